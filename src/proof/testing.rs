//! A proof kept in memory and checked there, for unit tests.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use super::{Checker, ProofFormat, ProofWriter, Report};
use crate::cnf::{Cnf, Outcome};
use crate::input::Input;

#[derive(Clone, Default)]
pub(crate) struct Recording(Arc<Mutex<Vec<u8>>>);

impl Write for Recording {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Recording {
    pub(crate) fn writer(&self) -> ProofWriter {
        ProofWriter::new(self.clone(), ProofFormat::Text)
    }

    /// Checks the model, or else that this is a refutation.
    pub(crate) fn assert_certifies(&self, cnf: &Cnf, outcome: &Outcome) {
        match outcome {
            Outcome::Sat(model) => {
                assert!(model.satisfies(cnf) && model.var_count() == cnf.var_count())
            }
            Outcome::Unsat => {
                let proof = self.0.lock().unwrap();
                assert!(proof.split(|&byte| byte == b'\n').any(|line| line == b"0"));
                drop(proof);
                self.assert_refutes(cnf);
            }
            Outcome::Unknown => panic!("nothing limits this run"),
        }
    }

    pub(crate) fn assert_refutes(&self, cnf: &Cnf) {
        // A proof under assumptions lacks only the empty clause.
        let proof = [self.0.lock().unwrap().as_slice(), b"0\n"].concat();
        let report = Checker::new(cnf).check(Input::new(&proof[..])).unwrap();
        assert!(matches!(report, Report::Verified(_)), "{report:?}");
    }
}
