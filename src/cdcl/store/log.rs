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

    pub(in crate::cdcl) fn has_failed(&self) -> bool {
        self.writer.as_ref().is_some_and(ProofWriter::has_failed)
    }

    #[inline]
    pub(in crate::cdcl) fn add(&mut self, names: &Names, clause: &[Lit]) {
        self.write(names, clause, ProofWriter::add);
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
