//! Which variables look like the inputs of a circuit.

use std::cmp::Reverse;

use super::definitions::without;
use crate::cnf::lists::{Lists, occurrences};
use crate::cnf::{ClauseId, Cnf, Lit, LitMap, Var, VarMap};
use crate::control::{Meter, Stopped};

/// A formula is a circuit if one variable in this many is the output of a small gate.
const GATE_PART: usize = 8;

/// What the clauses of a variable suggest about it.
struct Role {
    var: Var,
    uses: usize,
    /// The length of the long clause of an and-gate with this output.
    conjunction: Option<usize>,
    is_choice: bool,
    /// How many and-gates read it.
    readers: usize,
}

fn roles(
    cnf: &Cnf,
    occurrences: &Lists<ClauseId>,
    meter: &mut Meter,
) -> Result<Vec<Role>, Stopped> {
    let clauses = |lit: Lit| occurrences[lit.index()].iter().map(|&id| cnf.clause(id));
    let mut marks = LitMap::new(cnf.var_count(), None);
    let mut readers = VarMap::new(cnf.var_count(), 0);
    let mut conjunction = |lit: Lit| {
        clauses(!lit)
            .filter(|clause| clause.len() == 2)
            .flatten()
            .for_each(|&implied| marks[!implied] = Some(lit));
        let is_gate = |clause: &&[Lit]| {
            clause.len() > 2 && clause.iter().all(|&other| marks[other] == Some(lit))
        };
        let gate = clauses(lit).find(is_gate)?;
        without(gate, lit.var()).for_each(|operand| readers[operand.var()] += 1);
        Some(gate.len())
    };
    let mut roles = Vec::new();
    for var in cnf.vars() {
        let (positive, negative) = (var.positive(), var.negative());
        let uses = clauses(positive).len() + clauses(negative).len();
        meter.spend(6 * uses)?;
        if uses > 0 {
            let conjunction = conjunction(positive).or_else(|| conjunction(negative));
            let is_choice =
                conjunction.is_none() && is_choice(var, clauses(positive), clauses(negative));
            roles.push(Role {
                var,
                uses,
                conjunction,
                is_choice,
                readers: 0,
            });
        }
    }
    roles
        .iter_mut()
        .for_each(|role| role.readers = readers[role.var]);
    Ok(roles)
}

/// Whether much of `cnf` is gates. A wide and-gate does not count: it is mostly an exactly-one.
pub(crate) fn is_circuit(cnf: &Cnf, meter: &mut Meter) -> Result<bool, Stopped> {
    meter.spend(2 * cnf.lit_count())?;
    let roles = roles(cnf, &occurrences(cnf), meter)?;
    let gates = roles
        .iter()
        .filter(|role| role.is_choice || role.conjunction == Some(3))
        .count();
    Ok(gates * GATE_PART > roles.len())
}

/// The variables that occur, in several orders that tend to start with the inputs: by number, as
/// most encoders have them; or the most used or most read first, and the outputs of gates whose
/// direction shows in their clauses last.
pub(super) fn likely_inputs_first(
    cnf: &Cnf,
    occurrences: &Lists<ClauseId>,
    meter: &mut Meter,
) -> Result<[Vec<Var>; 4], Stopped> {
    let mut roles = roles(cnf, occurrences, meter)?;
    meter.spend(10 * roles.len())?;
    let vars = |roles: &[Role]| roles.iter().map(|role| role.var).collect();
    let by_number = vars(&roles);
    roles.sort_by_key(|role| (role.conjunction.is_some(), Reverse(role.uses)));
    let conjunctions_last = vars(&roles);
    roles.sort_by_key(|role| role.conjunction.is_some() || role.is_choice);
    let outputs_last = vars(&roles);
    roles.sort_by_key(|role| {
        (
            role.conjunction.is_some() || role.is_choice,
            Reverse(role.readers),
        )
    });
    Ok([outputs_last, by_number, vars(&roles), conjunctions_last])
}

/// Whether `var` equals one variable under some condition and another under its negation.
fn is_choice<'a>(
    var: Var,
    positive: impl Iterator<Item = &'a [Lit]>,
    negative: impl Iterator<Item = &'a [Lit]>,
) -> bool {
    let both_ways = |clause: &[Lit]| {
        let mut rest = without(clause, var);
        let pair = rest.next().zip(rest.next()).filter(|_| clause.len() == 3);
        pair.into_iter()
            .flat_map(|(one, other)| [(one, other), (other, one)])
    };
    let mut halves: Vec<(Lit, Lit)> = positive.flat_map(both_ways).collect();
    halves.sort_unstable();
    let is_whole =
        |&(condition, value): &(Lit, Lit)| halves.binary_search(&(condition, !value)).is_ok();
    let mut branches: Vec<(Lit, Lit)> = negative.flat_map(both_ways).filter(is_whole).collect();
    branches.sort_unstable();
    branches
        .windows(2)
        .any(|pair| pair[0].0 == !pair[1].0 && pair[0].1.var() != pair[1].1.var())
}
