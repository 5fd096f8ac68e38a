//! Unit propagation for `Solver.propagate`, on the clauses as they were given.
//!
//! The solver's own may have lost variables to elimination, and with them their consequences.

use tollens::cdcl::Propagator;
use tollens::cnf::{Cnf, Lit};

use crate::failure::{Failure, Outcome};

/// A propagator takes memory for each variable up to the greatest, whether it is used or not.
const MAX_VARIABLES: usize = 1 << 25;

#[derive(Default)]
pub struct Propagation {
    /// The clauses that the propagator does not have yet.
    clauses: Cnf,
    /// Made on demand, since most programs never ask for it.
    propagator: Option<Box<Propagator>>,
}

impl Propagation {
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses.add_clause(clause);
    }

    /// Whether there is no conflict, and what holds up to it that does not hold at the root.
    pub fn propagate(&mut self, assumptions: &[Lit]) -> Outcome<(bool, Vec<Lit>)> {
        let counts = assumptions.iter().map(|lit| lit.var().index() + 1);
        if counts.fold(self.clauses.var_count(), usize::max) > MAX_VARIABLES {
            let message = format!("`propagate` takes variables up to {MAX_VARIABLES}");
            return Err(Failure::too_large(&message));
        }
        let clauses = std::mem::take(&mut self.clauses);
        if let Some(propagator) = &mut self.propagator {
            clauses.clauses().for_each(|it| propagator.add_clause(it));
        }
        let new = || Box::new(Propagator::new(&clauses));
        let propagator = self.propagator.get_or_insert_with(new);
        let root = propagator.trail().len();
        let holds = !propagator.is_refuted()
            && (assumptions.iter()).all(|&lit| propagator.decide(lit).is_ok());
        let implied = propagator.trail().iter().skip(root);
        let implied = implied.copied().collect();
        while propagator.level() > 0 {
            propagator.undo();
        }
        Ok((holds, implied))
    }
}
