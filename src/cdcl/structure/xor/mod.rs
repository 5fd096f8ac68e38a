//! Gaussian elimination on the parity constraints among the clauses.
//!
//! Parity arguments are exponential for resolution (Urquhart) and cubic at worst for linear
//! algebra. The equations are read off the clauses and solved in two rounds. The first removes the
//! *private* variables, which no other clause mentions; what is left then says all that the
//! equations have to say about the rest of the formula. The second round reduces that, in search
//! of a contradiction, units and equivalences. If it comes out short, a brief search over the rest of
//! the formula may give a model, which the equations of the first round extend.

mod extract;
mod system;
#[cfg(test)]
mod tests;

use super::Finding;
use super::budget::{Budget, Exhausted};
use crate::cdcl::Solver;
use crate::cnf::{Cnf, Lit, Model, Outcome, Var, VarMap, Verdict};
use extract::Extraction;
use system::{Equation, System};

/// Longer equations are cut into pieces before they are written as clauses.
const LONGEST_PIECE: usize = 4;
/// Search is lost among long equations; it is tried if they have at most this many variables in all.
const LONG_EQUATION_SIZE: usize = 1000;
/// The search over the rest of the formula is worth this many conflicts.
const REST_CONFLICTS: u64 = 1000;

/// Refutes `cnf`, solves it, or finds units and equivalences that it implies.
pub(super) fn eliminate_xors(cnf: &Cnf, budget: &mut Budget) -> Result<Finding, Exhausted> {
    let Extraction {
        mut equations,
        is_covered,
        products,
    } = extract::spelt_out(cnf, budget)?;
    equations.extend(extract::exactly_ones(cnf, budget)?);
    let var_count = cnf.var_count() + products.len();
    if equations.iter().all(|equation| equation.vars.len() <= 2) || var_count > Var::LIMIT {
        return Ok(Finding::Nothing);
    }
    let mut system = System::new(equations, var_count, budget)?;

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
        system.eliminate(|var| is_private[var], budget)?;
        rest = Some(clauses);
    }
    let private_count = system.solved().len();
    system.eliminate(|_| true, budget)?;
    if system.is_contradictory() {
        return Ok(Finding::Refuted);
    }
    match rest.and_then(|rest| solve_rest(rest, system.solved().skip(private_count), budget)) {
        Some(Outcome::Sat(mut extended)) => {
            system.extend(&mut extended);
            let mut model = Model::new(cnf.var_count());
            extended
                .lits()
                .take(cnf.var_count())
                .for_each(|lit| model.set(lit));
            debug_assert!(model.satisfies(cnf));
            return Ok(Finding::Model(model));
        }
        Some(Outcome::Unsat) => return Ok(Finding::Refuted),
        Some(Outcome::Unknown) | None => {}
    }
    let mut implied = Cnf::new();
    for equation in system.short_consequences() {
        if equation
            .vars
            .iter()
            .all(|var| var.index() < cnf.var_count())
        {
            encode(&equation.vars, equation.parity, &mut implied);
        }
    }
    Ok(if implied.clause_count() == 0 {
        Finding::Nothing
    } else {
        Finding::Implied(implied)
    })
}

/// What a short search says about `rest` and `equations` together.
fn solve_rest<'a>(
    mut rest: Cnf,
    equations: impl Iterator<Item = &'a Equation> + Clone,
    budget: &Budget,
) -> Option<Outcome> {
    let lengths = equations.clone().map(|equation| equation.vars.len());
    if lengths
        .filter(|&length| length > LONGEST_PIECE)
        .sum::<usize>()
        > LONG_EQUATION_SIZE
    {
        return None;
    }
    for equation in equations {
        let mut vars = equation.vars.clone();
        while vars.len() > LONGEST_PIECE {
            let mut piece = vars.split_off(vars.len() + 1 - LONGEST_PIECE);
            let sum = rest.new_var()?;
            piece.push(sum);
            encode(&piece, false, &mut rest);
            vars.insert(0, sum);
        }
        encode(&vars, equation.parity, &mut rest);
    }
    // The solver reports its own ticks.
    let mut solver = Solver::new();
    solver.set_control(budget.control().clone());
    solver.set_conflict_limit(Some(REST_CONFLICTS));
    solver.add_cnf(&rest);
    match solver.solve() {
        Verdict::Sat => solver.model().cloned().map(Outcome::Sat),
        Verdict::Unsat => Some(Outcome::Unsat),
        Verdict::Unknown => None,
    }
}

/// Adds the clauses that say that `vars` sum to `parity`.
fn encode(vars: &[Var], parity: bool, cnf: &mut Cnf) {
    for row in (0..1u32 << vars.len()).filter(|row| (row.count_ones() % 2 == 1) != parity) {
        let differs = |(bit, var): (usize, &Var)| var.lit(row >> bit & 1 == 0);
        cnf.add_clause(&vars.iter().enumerate().map(differs).collect::<Vec<Lit>>());
    }
}
