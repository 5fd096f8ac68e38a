//! Gaussian elimination on the parity constraints among the clauses.
//!
//! Parity arguments are exponential for resolution (Urquhart) and cubic at worst for linear
//! algebra. The equations are read off the clauses and solved in two rounds. The first removes the
//! *private* variables, which no other clause mentions; what is left then says all that the
//! equations have to say about the rest of the formula. The second round reduces that, in search
//! of a contradiction, units and equivalences. If it comes out short, a brief search over the rest of
//! the formula may give a model, which the equations of the first round extend.
//!
//! [`reduce`] does the like for the equations that the encoder tells of, and keeps the models.

mod certificate;
mod extract;
mod history;
mod matrix;
mod reduce;
mod system;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::Finding;
use crate::cnf::{Cnf, Equation, Lit, Outcome, Renumbering, Var, VarMap};
use crate::control::{Meter, Stopped};
use crate::proof::certificate::Premise;
use crate::proof::{ProofWriter, Transcript};
use certificate::Certifier;
use extract::Extraction;
pub(crate) use matrix::Matrix;
pub(crate) use reduce::{Interest, Reducer, Reduction, has_parities, looks_like_parities};
use system::System;

/// Longer equations are cut into pieces before they are written as clauses.
const MAX_PIECE_LENGTH: usize = 4;
/// Search is lost among long equations; it is tried if they have at most this many variables in all.
const LONG_EQUATION_SIZE: usize = 1000;

/// A brief search for a model, which writes its steps to the proof if there is one.
pub(crate) type Search<'a> = &'a dyn Fn(&Cnf, Option<ProofWriter>, &mut Meter) -> Outcome;

/// Refutes `cnf`, solves it, or finds units and equivalences that it implies.
pub(crate) fn eliminate_xors(
    cnf: &Cnf,
    certifies: bool,
    has_tiny_limits: bool,
    meter: &mut Meter,
    search: Search<'_>,
) -> Result<Finding, Stopped> {
    let Extraction {
        mut equations,
        is_covered,
        products,
        scopes,
    } = extract::spelt_out(cnf, meter)?;
    let exactly_ones = extract::exactly_ones(cnf, meter)?;
    let spelt = if certifies {
        equations.clone()
    } else {
        Vec::new()
    };
    equations.extend(exactly_ones.iter().map(|lits| extract::equation_of(lits)));
    let var_count = cnf.var_count() + products.len();
    if equations.iter().all(|equation| equation.vars.len() <= 2) || var_count > Var::LIMIT {
        return Ok(Finding::Nothing);
    }
    let mut system = System::new(equations, var_count, has_tiny_limits, meter)?;
    system.history.keep_if(certifies);
    let mut definitions = Cnf::over(var_count);
    for (position, pair) in products.iter().enumerate() {
        let [product, left, right] =
            [Var::new(cnf.var_count() + position), pair[0], pair[1]].map(Var::positive);
        definitions.extend([[!product, left], [!product, right]]);
        definitions.add_clause(&[product, !left, !right]);
    }

    let uncovered = cnf.clause_ids().filter(|id| !is_covered[id.index()]);
    let mut rest = None;
    if 2 * uncovered.clone().count() <= cnf.clause_count() {
        let mut clauses = Cnf::of(var_count, uncovered.map(|id| cnf.clause(id)));
        clauses.extend(definitions.clauses());
        let mut is_private = VarMap::new(var_count, true);
        is_private.set_vars_of(clauses.lits(), false);
        system.eliminate(|var| is_private[var], meter)?;
        rest = Some(clauses);
    }
    let private_count = system.solved().len();
    system.eliminate(|_| true, meter)?;
    let short = system.take_short();

    let premise = |place: usize| match (spelt.get(place).cloned(), scopes.get(&place).cloned()) {
        (Some(equation), Some(cases)) => Premise::Spelt { equation, cases },
        (Some(equation), None) => Premise::linear(equation),
        (None, _) => Premise::exactly(1, exactly_ones[place - spelt.len()]),
    };
    let mut certifier = Certifier::new(&system.history, &premise, definitions, meter.control());
    if let Some(version) = system.contradiction() {
        return Ok(Finding::Refuted(certifier.contradiction(version)));
    }
    let public = system.solved().skip(private_count);
    if let Some((rest, cuts)) = rest.and_then(|rest| with_equations(rest, public)) {
        let transcript = Transcript::default();
        match search(&rest, certifies.then(|| transcript.writer()), meter) {
            Outcome::Sat(mut model) => {
                system.extend(&mut model);
                model.truncate(cnf.var_count());
                debug_assert!(model.satisfies(cnf));
                return Ok(Finding::Model(model));
            }
            Outcome::Unsat => {
                let versions = system.solved_versions().skip(private_count);
                for (cut, version) in cuts.iter().zip(versions) {
                    certifier.conclude(&cut.last, version, &cut.helpers);
                }
                return Ok(Finding::Refuted(certifier.refutation(transcript.lemmas())));
            }
            Outcome::Unknown => {}
        }
    }
    let (mut units, mut equivalences) = (Vec::new(), Vec::new());
    for (equation, version) in short {
        match equation.vars[..] {
            [.., last] if last.index() >= cnf.var_count() => continue,
            [var] => units.push(var.lit(equation.parity)),
            [one, other] => equivalences.push([one.positive(), other.lit(!equation.parity)]),
            _ => continue,
        }
        certifier.conclude(&equation, version, &[]);
    }
    Ok(if units.is_empty() && equivalences.is_empty() {
        Finding::Nothing
    } else {
        Finding::Implied {
            units,
            equivalences,
            certificate: certifier.finish(),
        }
    })
}

/// An equation in short pieces, which add up to it.
struct Cut {
    /// Each defines its last variable.
    helpers: Vec<Equation>,
    last: Equation,
}

/// Adds the clauses of `equations` to `rest`, and returns it with how each was cut, unless they are
/// too long for search.
fn with_equations<'a>(
    mut rest: Cnf,
    equations: impl Iterator<Item = &'a Equation> + Clone,
) -> Option<(Cnf, Vec<Cut>)> {
    let lengths = equations.clone().map(|equation| equation.vars.len());
    let long = lengths.filter(|&length| length > MAX_PIECE_LENGTH);
    if long.sum::<usize>() > LONG_EQUATION_SIZE {
        return None;
    }
    let cuts = equations.map(|equation| add_equation(equation, &mut rest));
    let cuts = cuts.collect::<Option<_>>()?;
    Some((rest, cuts))
}

/// Adds the clauses of `equation`; `None` if there are no numbers left for its helpers.
fn add_equation(equation: &Equation, cnf: &mut Cnf) -> Option<Cut> {
    let (mut vars, mut helpers) = (VecDeque::from(equation.vars.clone()), Vec::new());
    while vars.len() > MAX_PIECE_LENGTH {
        let mut piece = Vec::from(vars.split_off(vars.len() + 1 - MAX_PIECE_LENGTH));
        let sum = cnf.new_var()?;
        piece.push(sum);
        helpers.push(Equation {
            vars: piece,
            parity: false,
        });
        vars.push_front(sum);
    }
    let last = Equation {
        vars: vars.into(),
        parity: equation.parity,
    };
    cnf.extend(helpers.iter().chain([&last]).flat_map(Equation::clauses));
    Some(Cut { helpers, last })
}

/// Refutes that the literals of each row sum to its parity, or finds nothing. `premise` gives the
/// reason for a row by its place, if a certificate is wanted.
pub(super) fn refute_rows(
    rows: impl Iterator<Item = (Vec<Lit>, bool)>,
    premise: Option<&dyn Fn(usize) -> Premise>,
    meter: &mut Meter,
) -> Result<Finding, Stopped> {
    let mut numbers = Renumbering::default();
    let equations = Vec::from_iter(rows.map(|(lits, parity)| {
        Equation::new(lits.into_iter().map(|lit| numbers.insert(lit)), parity)
    }));
    let mut system = System::new(equations, numbers.len(), false, meter)?;
    system.history.keep_if(premise.is_some());
    system.eliminate(|_| true, meter)?;
    let Some(version) = system.contradiction() else {
        return Ok(Finding::Nothing);
    };
    Ok(Finding::Refuted(premise.and_then(|premise| {
        Certifier::new(&system.history, premise, Cnf::new(), meter.control()).contradiction(version)
    })))
}
