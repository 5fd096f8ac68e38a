//! Turns a very long clause into a balanced tree of short ones.
//!
//! Its variables would all share one bag, and the search would take them off one at a time, in
//! quadratic time and memory. Each helper is the disjunction of a few literals, which keeps the count.

use super::Preprocessor;
use crate::cnf::{Lit, Var};
use crate::count::formula::{Role, add_normalised, empty_cnf};

/// How many literals one helper stands for.
const FAN_IN: usize = 4;

impl Preprocessor<'_> {
    /// Splits the clauses of more than `longest` literals.
    pub(super) fn split_long_clauses(&mut self, longest: usize) {
        let formula = &mut *self.formula;
        let long = formula
            .cnf
            .clauses()
            .map(<[Lit]>::len)
            .filter(|&length| length > longest);
        // A tree has fewer helpers than leaves.
        if !(1..=Var::LIMIT - formula.cnf.var_count()).contains(&long.sum()) {
            return;
        }
        let mut cnf = empty_cnf(formula.cnf.var_count());
        for clause in formula.cnf.clauses() {
            let mut lits = clause.to_vec();
            while clause.len() > longest && lits.len() > FAN_IN {
                let name = |group: &[Lit]| {
                    let helper = Var::new(formula.roles.len());
                    let is_hidden = group
                        .iter()
                        .any(|lit| formula.roles[lit.var()] == Role::Hidden);
                    formula.roles.resize(
                        helper.index() + 1,
                        if is_hidden { Role::Hidden } else { Role::Even },
                    );
                    formula
                        .model
                        .set(helper.lit(group.iter().any(|&lit| formula.model.holds(lit))));
                    add_normalised(&mut cnf, &mut [group, &[helper.negative()]].concat());
                    // A hidden helper needs no definition, which would spoil the purity of its inputs.
                    cnf.extend(
                        group
                            .iter()
                            .filter(|_| !is_hidden)
                            .map(|&lit| [!lit, helper.positive()]),
                    );
                    helper.positive()
                };
                lits = lits.chunks(FAN_IN).map(name).collect();
            }
            cnf.add_clause(&lits);
        }
        formula.cnf = cnf;
    }
}
