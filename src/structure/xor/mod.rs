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

mod extract;
mod matrix;
mod reduce;
mod system;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::Finding;
use crate::cnf::{Cnf, Lit, Outcome, Renumbering, Var, VarMap};
use crate::control::{Meter, Stopped};
use extract::Extraction;
pub(crate) use matrix::Matrix;
pub(crate) use reduce::{Interest, Reducer, Reduction, has_parities};
use system::{Equation, System};

/// Longer equations are cut into pieces before they are written as clauses.
const LONGEST_PIECE: usize = 4;
/// Search is lost among long equations; it is tried if they have at most this many variables in all.
const LONG_EQUATION_SIZE: usize = 1000;

/// Refutes `cnf`, solves it, or finds units and equivalences that it implies. `search` is a brief
/// search for a model.
pub(crate) fn eliminate_xors(
    cnf: &Cnf,
    meter: &mut Meter,
    search: &dyn Fn(&Cnf, &mut Meter) -> Outcome,
) -> Result<Finding, Stopped> {
    let Extraction {
        mut equations,
        is_covered,
        products,
    } = extract::spelt_out(cnf, meter)?;
    equations.extend(extract::exactly_ones(cnf, meter)?);
    let var_count = cnf.var_count() + products.len();
    if equations.iter().all(|equation| equation.vars.len() <= 2) || var_count > Var::LIMIT {
        return Ok(Finding::Nothing);
    }
    let mut system = System::new(equations, var_count, meter)?;

    let uncovered = cnf.clause_ids().filter(|id| !is_covered[id.index()]);
    let mut rest = None;
    if 2 * uncovered.clone().count() <= cnf.clause_count() {
        let mut clauses: Cnf = uncovered.map(|id| cnf.clause(id)).collect();
        clauses.declare(Var::new(var_count - 1));
        for (position, pair) in products.iter().enumerate() {
            let [product, left, right] =
                [Var::new(cnf.var_count() + position), pair[0], pair[1]].map(Var::positive);
            clauses.extend([
                &[!product, left][..],
                &[!product, right],
                &[product, !left, !right],
            ]);
        }
        let mut is_private = VarMap::new(var_count, true);
        clauses
            .clauses()
            .flatten()
            .for_each(|lit| is_private[lit.var()] = false);
        system.eliminate(|var| is_private[var], meter)?;
        rest = Some(clauses);
    }
    let private_count = system.solved().len();
    system.eliminate(|_| true, meter)?;
    if system.is_contradictory() {
        return Ok(Finding::Refuted);
    }
    let rest = rest.and_then(|rest| with_equations(rest, system.solved().skip(private_count)));
    match rest.map(|rest| search(&rest, meter)) {
        Some(Outcome::Sat(mut model)) => {
            system.extend(&mut model);
            model.truncate(cnf.var_count());
            debug_assert!(model.satisfies(cnf));
            return Ok(Finding::Model(model));
        }
        Some(Outcome::Unsat) => return Ok(Finding::Refuted),
        Some(Outcome::Unknown) | None => {}
    }
    let (mut units, mut equivalences) = (Vec::new(), Vec::new());
    for Equation { vars, parity } in system.short_consequences() {
        match vars[..] {
            _ if vars.iter().any(|var| var.index() >= cnf.var_count()) => {}
            [var] => units.push(var.lit(parity)),
            [one, other] => equivalences.push([one.positive(), other.lit(!parity)]),
            _ => {}
        }
    }
    Ok(if units.is_empty() && equivalences.is_empty() {
        Finding::Nothing
    } else {
        Finding::Implied {
            units,
            equivalences,
        }
    })
}

/// `rest` and the clauses of `equations`, unless those are too long for search.
fn with_equations<'a>(
    mut rest: Cnf,
    equations: impl Iterator<Item = &'a Equation> + Clone,
) -> Option<Cnf> {
    let lengths = equations.clone().map(|equation| equation.vars.len());
    if lengths
        .filter(|&length| length > LONGEST_PIECE)
        .sum::<usize>()
        > LONG_EQUATION_SIZE
    {
        return None;
    }
    for equation in equations {
        add_equation(equation, &mut rest)?;
    }
    Some(rest)
}

/// Adds the clauses of `equation`; `None` if there are no numbers left for its helpers.
fn add_equation(equation: &Equation, cnf: &mut Cnf) -> Option<()> {
    let mut vars = VecDeque::from(equation.vars.clone());
    while vars.len() > LONGEST_PIECE {
        let mut piece = Vec::from(vars.split_off(vars.len() + 1 - LONGEST_PIECE));
        let sum = cnf.new_var()?;
        piece.push(sum);
        encode(&piece, false, cnf);
        vars.push_front(sum);
    }
    encode(vars.make_contiguous(), equation.parity, cnf);
    Some(())
}

/// Whether the literals of each row cannot all sum to its parity.
pub(super) fn is_contradictory(
    rows: impl Iterator<Item = (Vec<Lit>, bool)>,
    meter: &mut Meter,
) -> Result<bool, Stopped> {
    let mut numbers = Renumbering::default();
    let equations = Vec::from_iter(rows.map(|(lits, parity)| {
        Equation::new(lits.into_iter().map(|lit| numbers.insert(lit)), parity)
    }));
    let mut system = System::new(equations, numbers.len(), meter)?;
    system.eliminate(|_| true, meter)?;
    Ok(system.is_contradictory())
}

/// Adds the clauses that say that `vars` sum to `parity`.
fn encode(vars: &[Var], parity: bool, cnf: &mut Cnf) {
    for row in (0..1u32 << vars.len()).filter(|row| (row.count_ones() % 2 == 1) != parity) {
        let differs = |(bit, var): (usize, &Var)| var.lit(row >> bit & 1 == 0);
        cnf.add_clause(&vars.iter().enumerate().map(differs).collect::<Vec<Lit>>());
    }
}
