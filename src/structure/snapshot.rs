//! The input in the form that the techniques expect, and the way back.

use std::sync::Arc;

use super::Finding;
use super::propagation::Propagation;
use crate::cnf::{Cnf, Lit, LitMap, Model, Renumbering, Sum, Var};
use crate::control::{Meter, Stopped};

/// A formula over dense variables, with its unit clauses propagated, in which no clause repeats a
/// variable or has fewer than two.
pub(crate) struct Snapshot {
    pub(crate) cnf: Arc<Cnf>,
    pub(crate) names: Renumbering,
    pub(super) units: Vec<Lit>,
    input_var_count: usize,
}

impl Snapshot {
    /// Takes a snapshot of `input`, or returns `None` if propagation refutes it.
    pub(crate) fn new(input: &Cnf, meter: &mut Meter) -> Result<Option<Snapshot>, Stopped> {
        let (mut cnf, mut names) = (Cnf::new(), Renumbering::default());
        // Unless the numbers are far apart, their order is kept, since it hints at a circuit's.
        if input.var_count() <= input.lit_count() {
            let counts = input.lit_counts();
            let used = (input.vars()).filter(|var| var.lits().iter().any(|&lit| counts[lit] > 0));
            used.for_each(|var| _ = names.insert(var.positive()));
        }
        for lits in input.clauses() {
            meter.spend(2 * lits.len())?;
            cnf.add_normalized(lits.iter().map(|&lit| names.insert(lit)));
        }
        let mut units = Vec::new();
        if cnf.clauses().any(|clause| clause.len() < 2) {
            let Some(simpler) = propagated(&cnf, meter)? else {
                return Ok(None);
            };
            (units, cnf) = simpler;
        }
        // So the fresh variables of a finding are those that have no name.
        cnf.declare_first(names.len());
        Ok(Some(Snapshot {
            cnf: Arc::new(cnf),
            names,
            units,
            input_var_count: input.var_count(),
        }))
    }

    /// Returns the input's `sums` as they stand here, [merged](Sum::merged).
    pub(super) fn sums(&self, sums: &[Sum]) -> Vec<Sum> {
        let mut is_true = LitMap::new(self.names.len(), false);
        is_true.set_all(&self.units, true);
        let renamed = sums
            .iter()
            .filter_map(|sum| sum.renamed(|lit| self.names.get(lit)));
        let value = |lit: Lit| (is_true[lit] || is_true[!lit]).then_some(is_true[lit]);
        Sum::merged(&Vec::from_iter(renamed), value)
    }

    /// Translates a finding about the snapshot into the input's variables.
    pub(crate) fn translate(&self, mut finding: Finding) -> Finding {
        let original = |lit| self.names.original(lit);
        match &mut finding {
            Finding::Nothing | Finding::Refuted(_) => {}
            Finding::Model(model) => {
                let lits = model.lits().chain(self.units.iter().copied());
                *model = Model::of(self.input_var_count, lits.map(original));
            }
            Finding::Implied {
                units,
                equivalences,
                ..
            } => {
                let lits = units.iter_mut().chain(equivalences.as_flattened_mut());
                lits.for_each(|lit| *lit = original(*lit));
            }
            Finding::Breakers(clauses, _) => match self.renamed(clauses) {
                Some(renamed) => *clauses = renamed,
                None => return Finding::Nothing,
            },
        }
        finding
    }

    /// Renames `clauses` into the input's variables, or returns `None` if no numbers are left for
    /// the fresh ones.
    fn renamed(&self, clauses: &Cnf) -> Option<Cnf> {
        let rename = |&lit: &Lit| match lit.var().index().checked_sub(self.cnf.var_count()) {
            None => Some(self.names.original(lit)),
            Some(fresh) => {
                Some(Var::from_index(self.input_var_count + fresh)?.lit(lit.is_positive()))
            }
        };
        clauses
            .clauses()
            .map(|clause| clause.iter().map(rename).collect::<Option<Vec<Lit>>>())
            .collect()
    }
}

/// Propagates the unit clauses of `cnf`. Returns the true literals and the clauses that remain, or
/// `None` on a conflict.
fn propagated(cnf: &Cnf, meter: &mut Meter) -> Result<Option<(Vec<Lit>, Cnf)>, Stopped> {
    meter.spend(3 * cnf.lit_count())?;
    let mut values = Propagation::new(cnf);
    for clause in cnf.clauses().filter(|clause| clause.len() < 2) {
        if clause.is_empty() || !values.assume(clause[0], meter)? {
            return Ok(None);
        }
    }
    let mut rest = Cnf::new();
    for clause in cnf.clauses() {
        if clause.iter().all(|&lit| !values.is_true[lit]) {
            rest.add_lits(clause.iter().copied().filter(|&lit| !values.is_true[!lit]));
        }
    }
    Ok(Some((values.trail, rest)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::testing::cnf;

    #[test]
    fn variables_keep_their_order_and_unused_ones_get_no_number() {
        let input = cnf(&[&[6, -2, 4], &[-6, 2, 4]]);
        let snapshot = Snapshot::new(&input, &mut Meter::default());
        let renumbered = snapshot.unwrap().unwrap().cnf;
        assert_eq!(*renumbered, cnf(&[&[-1, 2, 3], &[1, 2, -3]]));
    }
}
