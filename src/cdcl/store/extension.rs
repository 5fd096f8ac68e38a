//! The clauses that left with eliminated variables.
//!
//! They serve twice: to extend a model to those variables, and to bring a variable back when a later
//! clause or assumption mentions it (Fazekas, Biere and Scholl, "Incremental inprocessing in SAT
//! solving", 2019). Each is kept in stable literals with its eliminated literal first, and mentions
//! no variable that was eliminated before it. A final store brings nothing back, and so keeps only
//! the clauses with one sign of the variable, and the other sign as a unit.

use crate::cnf::{ClauseId, Cnf, Lit, Model, Var, VarMap};

#[derive(Clone, Default)]
pub(in crate::cdcl) struct Extension {
    clauses: Cnf,
    has_clauses: VarMap<bool>,
}

impl Extension {
    pub(super) fn push(&mut self, clause: &[Lit]) {
        self.clauses.add_clause(clause);
        self.has_clauses.resize(self.clauses.var_count(), false);
        self.has_clauses[clause[0].var()] = true;
    }

    /// Whether clauses have to come back before `stable` is used again.
    #[inline]
    pub(in crate::cdcl) fn holds(&self, stable: Var) -> bool {
        self.has_clauses.get(stable.index()) == Some(&true)
    }

    /// Turns a model of the remaining clauses into one of all.
    pub(in crate::cdcl) fn extend(&self, model: &mut Model) {
        for index in (0..self.clauses.clause_count()).rev() {
            let clause = self.clauses.clause(ClauseId::new(index));
            if !clause.iter().any(|&lit| model.holds(lit)) {
                model.set(clause[0]);
            }
        }
    }

    /// Takes out the clauses of the `wanted` variables, and of all that these mention in turn.
    pub(in crate::cdcl) fn take(&mut self, wanted: &[Var]) -> Cnf {
        for &var in wanted {
            self.has_clauses[var] = false;
        }
        let (mut taken, mut kept) = (Cnf::new(), Cnf::new());
        for clause in self.clauses.clauses() {
            if self.has_clauses[clause[0].var()] {
                kept.add_clause(clause);
            } else {
                taken.add_clause(clause);
                for lit in clause {
                    self.has_clauses[lit.var()] = false;
                }
            }
        }
        self.clauses = kept;
        taken
    }
}
