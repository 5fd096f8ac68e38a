//! Checks a proof that was kept in memory, for unit tests.

use super::{Checker, Report, Transcript};
use crate::cnf::{Cnf, Outcome};
use crate::input::Input;

impl Transcript {
    /// Checks the model, or else that this is a refutation.
    pub(crate) fn assert_certifies(&self, cnf: &Cnf, outcome: &Outcome) {
        match outcome {
            Outcome::Sat(model) => {
                assert!(model.satisfies(cnf) && model.var_count() == cnf.var_count())
            }
            Outcome::Unsat => {
                assert!(self.text().lines().any(|line| line == "0"));
                self.assert_refutes(cnf);
            }
            Outcome::Unknown => panic!("nothing limits this run"),
        }
    }

    pub(crate) fn assert_refutes(&self, cnf: &Cnf) {
        // A proof under assumptions lacks only the empty clause.
        let proof = self.text() + "0\n";
        let report = Checker::new(cnf).check(Input::new(proof.as_bytes()));
        assert!(matches!(report, Ok(Report::Verified(_))), "{report:?}");
    }
}
