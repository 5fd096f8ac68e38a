//! Passes the engine's steps to a proof, in the caller's variables.

use super::Names;
use crate::cnf::{Lit, ProofSink};
use crate::proof::ProofWriter;

#[derive(Default)]
pub(in crate::cdcl) struct Log {
    pub(in crate::cdcl) writer: Option<ProofWriter>,
    external: Vec<Lit>,
}

impl Log {
    #[inline]
    pub(in crate::cdcl) fn is_on(&self) -> bool {
        self.writer.is_some()
    }

    /// Passes on what is buffered, so that the steps of other threads can build on it.
    pub(in crate::cdcl) fn flush(&mut self) {
        self.writer.iter_mut().for_each(ProofWriter::drain);
    }

    pub(super) fn fork(&mut self) -> Log {
        Log {
            writer: self.writer.as_mut().map(ProofWriter::fork),
            external: Vec::new(),
        }
    }

    pub(in crate::cdcl) fn has_failed(&self) -> bool {
        self.writer.as_ref().is_some_and(ProofWriter::has_failed)
    }

    #[inline]
    pub(in crate::cdcl) fn add(&mut self, names: &Names, clause: &[Lit]) {
        self.write(names, clause, ProofWriter::add);
    }

    pub(in crate::cdcl) fn define(&mut self, names: &Names, clause: &[Lit]) {
        self.write(names, clause, ProofWriter::define);
    }

    #[inline]
    pub(in crate::cdcl) fn delete(&mut self, names: &Names, clause: &[Lit]) {
        self.write(names, clause, ProofWriter::delete);
    }

    #[inline]
    fn write(&mut self, names: &Names, clause: &[Lit], step: fn(&mut ProofWriter, &[Lit])) {
        if let Some(writer) = &mut self.writer {
            self.external.clear();
            self.external
                .extend(clause.iter().map(|&lit| names.external(lit)));
            step(writer, &self.external);
        }
    }
}
