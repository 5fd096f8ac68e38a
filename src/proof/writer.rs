//! Writes DRAT proofs.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::cnf::{Lit, ProofSink};

/// Large enough that system calls do not show in a profile.
const BUFFER_BYTES: usize = 1 << 16;

/// The two spellings of a DRAT proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofFormat {
    /// Variable-length integers, less than half the size of text.
    #[default]
    Binary,
    /// One DIMACS clause a line, deletions after a `d`.
    Text,
}

/// Takes an engine's DRAT proof and writes it out.
///
/// The first failed write stops the engine and is returned by [`ProofWriter::finish`]; a proof is
/// whole only if that succeeds.
pub struct ProofWriter {
    output: Arc<Mutex<Output>>,
    format: ProofFormat,
    /// Whole steps only, so that the writers of several threads can take turns.
    buffer: Vec<u8>,
    has_failed: bool,
}

struct Output {
    out: Box<dyn Write + Send>,
    error: Option<io::Error>,
}

impl ProofWriter {
    /// A writer to `out`, which needs no buffer of its own.
    pub fn new(out: impl Write + Send + 'static, format: ProofFormat) -> ProofWriter {
        let output = Arc::new(Mutex::new(Output {
            out: Box::new(out),
            error: None,
        }));
        ProofWriter {
            output,
            format,
            buffer: Vec::new(),
            has_failed: false,
        }
    }

    /// Writes what is still buffered.
    ///
    /// # Errors
    /// The first error of any write since the start.
    pub fn finish(mut self) -> io::Result<()> {
        self.drain();
        let mut output = self.output();
        output.error.take().map_or_else(|| output.out.flush(), Err)
    }

    /// A writer for another thread, whose steps come after all written so far.
    pub(crate) fn fork(&mut self) -> ProofWriter {
        self.drain();
        ProofWriter {
            output: Arc::clone(&self.output),
            buffer: Vec::new(),
            ..*self
        }
    }

    fn output(&self) -> MutexGuard<'_, Output> {
        self.output.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn step(&mut self, is_deletion: bool, clause: &[Lit]) {
        match self.format {
            ProofFormat::Binary => {
                self.buffer.push(if is_deletion { b'd' } else { b'a' });
                for lit in clause {
                    let mut rest = lit.code() + 2;
                    while rest >= 0x80 {
                        self.buffer.push(rest as u8 | 0x80);
                        rest >>= 7;
                    }
                    self.buffer.push(rest as u8);
                }
                self.buffer.push(0);
            }
            ProofFormat::Text => {
                if is_deletion {
                    self.buffer.extend(b"d ");
                }
                let mut digits = itoa::Buffer::new();
                for lit in clause {
                    self.buffer
                        .extend(digits.format(lit.to_dimacs()).as_bytes());
                    self.buffer.push(b' ');
                }
                self.buffer.extend(b"0\n");
            }
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.drain();
        }
    }

    pub(crate) fn drain(&mut self) {
        self.has_failed = {
            let mut output = self.output();
            if output.error.is_none() {
                output.error = output.out.write_all(&self.buffer).err();
            }
            output.error.is_some()
        };
        self.buffer.clear();
    }
}

impl ProofSink for ProofWriter {
    fn add(&mut self, clause: &[Lit]) {
        self.step(false, clause);
    }

    fn delete(&mut self, clause: &[Lit]) {
        self.step(true, clause);
    }

    fn has_failed(&self) -> bool {
        self.has_failed
    }
}

impl fmt::Debug for ProofWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProofWriter")
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
