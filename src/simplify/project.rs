//! Eliminates variables: a formula that holds just where they have values that make the input true.
//!
//! A variable in few and short conjuncts goes by Shannon's expansion, and one that a conjunct defines
//! by substitution. For the rest, the solver finds values under which the input has a model that
//! the result so far lacks, and all that the input allows under those values joins the result
//! (Ganai, Gupta and Ashar's circuit cofactoring).

use rustc_hash::{FxHashMap, FxHashSet};

use super::Halt;
use super::circuit::{Circuit, Gate, nodes};
use super::sat::Sat;
use crate::control::{Meter, Stopped};
use crate::formula::{Formula, Name};

/// Conjuncts with more operands than this in all are not expanded, which may double them.
const MOST_EXPANDED_OPERANDS: usize = 400;
/// The most operands that the cofactors may have in all. It bounds the memory.
const MOST_COFACTOR_OPERANDS: usize = 2_000_000;

/// `formula` with the variables that are hidden eliminated.
pub(crate) fn project(
    circuit: &mut Circuit,
    formula: Formula,
    is_hidden: &dyn Fn(Name) -> bool,
    meter: &mut Meter,
) -> Result<Formula, Halt> {
    let mut conjuncts = Conjuncts {
        circuit,
        is_hidden,
        all: Vec::new(),
        occurrences: FxHashMap::default(),
    };
    conjuncts.add(formula, meter)?;
    let mut hidden = Vec::from_iter(conjuncts.occurrences.keys().copied());
    hidden.sort_unstable_by_key(|name| (conjuncts.occurrences[name].len(), *name));
    for name in hidden {
        conjuncts.eliminate(name, meter)?;
    }
    let mut parts = Vec::new();
    for group in conjuncts.groups() {
        parts.push(join_cofactors(circuit, group, is_hidden, meter)?);
    }
    Ok(circuit.and(parts))
}

struct Conjunct {
    formula: Formula,
    hidden: Vec<Name>,
}

struct Conjuncts<'a> {
    circuit: &'a mut Circuit,
    is_hidden: &'a dyn Fn(Name) -> bool,
    /// `None` for one that has been replaced.
    all: Vec<Option<Conjunct>>,
    /// The positions of the conjuncts that have, or had, each hidden variable.
    occurrences: FxHashMap<Name, Vec<usize>>,
}

impl Conjuncts<'_> {
    fn add(&mut self, formula: Formula, meter: &mut Meter) -> Result<(), Stopped> {
        for formula in self.circuit.conjuncts(formula) {
            let mut hidden = self.circuit.variables(&[formula]);
            meter.spend(10 * (1 + hidden.len()))?;
            hidden.retain(|&name| (self.is_hidden)(name));
            for &name in &hidden {
                self.occurrences
                    .entry(name)
                    .or_default()
                    .push(self.all.len());
            }
            self.all.push(Some(Conjunct { formula, hidden }));
        }
        Ok(())
    }

    /// Eliminates `name` if that is cheap.
    fn eliminate(&mut self, name: Name, meter: &mut Meter) -> Result<(), Stopped> {
        let places = self.occurrences[&name].clone();
        let holding = places.iter().filter_map(|&at| self.all[at].as_ref());
        let formulas: Vec<Formula> = holding.map(|conjunct| conjunct.formula).collect();
        let size = operand_count(self.circuit, &formulas);
        meter.spend(20 * size)?;
        let circuit = &mut *self.circuit;
        let whole = circuit.and(formulas.iter().copied());
        let definition = formulas.iter().find_map(|&f| definition(circuit, f, name));
        let mut with = |value| circuit.substitute(whole, |other| (other == name).then_some(value));
        let eliminated = match definition {
            Some(definition) => with(definition),
            None if size <= MOST_EXPANDED_OPERANDS => {
                let cofactors = [Formula::FALSE, Formula::TRUE].map(with);
                either(circuit, cofactors)
            }
            None => return Ok(()),
        };
        places.iter().for_each(|&at| self.all[at] = None);
        self.add(eliminated, meter)
    }

    /// The conjunction of each set of conjuncts that hidden variables link.
    fn groups(mut self) -> Vec<Formula> {
        let mut groups = Vec::new();
        for first in 0..self.all.len() {
            let (mut members, mut work) = (Vec::new(), vec![first]);
            while let Some(at) = work.pop() {
                let Some(Conjunct { formula, hidden }) = self.all[at].take() else {
                    continue;
                };
                members.push(formula);
                let linked = hidden
                    .iter()
                    .filter_map(|name| self.occurrences.remove(name));
                work.extend(linked.flatten());
            }
            groups.push(self.circuit.and(members));
        }
        groups
    }
}

/// What `conjunct` says that `name` is equal to, if it is that variable or an xor with it.
fn definition(circuit: &mut Circuit, conjunct: Formula, name: Name) -> Option<Formula> {
    let plain = conjunct.negated_if(conjunct.is_negated());
    let is_operand = |operands: &[Formula]| operands.contains(&name.into());
    if plain != name.into()
        && !circuit
            .operands_of(Gate::Xor, plain)
            .is_some_and(is_operand)
    {
        return None;
    }
    let value = circuit.xor([!conjunct, name.into()]);
    (!circuit.variables(&[value]).contains(&name)).then_some(value)
}

/// The disjunction of two formulas, with the conjuncts that they share kept apart.
fn either(circuit: &mut Circuit, sides: [Formula; 2]) -> Formula {
    let [left, right] = sides.map(|side| circuit.conjuncts(side));
    let mut shared: FxHashSet<Formula> = left.iter().copied().collect();
    shared = right
        .iter()
        .copied()
        .filter(|f| shared.contains(f))
        .collect();
    let rests = [left, right].map(|side| side.into_iter().filter(|f| !shared.contains(f)));
    let rests = rests.map(|rest| circuit.and(rest));
    let choice = circuit.or(rests);
    circuit.and(shared.into_iter().chain([choice]))
}

fn operand_count(circuit: &Circuit, roots: &[Formula]) -> usize {
    let nodes = nodes(circuit.store(), roots).into_iter();
    nodes.map(|id| circuit.operands(id).len()).sum()
}

fn join_cofactors(
    circuit: &mut Circuit,
    formula: Formula,
    is_hidden: &dyn Fn(Name) -> bool,
    meter: &mut Meter,
) -> Result<Formula, Halt> {
    let mut hidden = circuit.variables(&[formula]);
    hidden.retain(|&name| is_hidden(name));
    if hidden.is_empty() {
        return Ok(formula);
    }
    let size = operand_count(circuit, &[formula]);
    let most_operands = circuit.store().written_size() + MOST_COFACTOR_OPERANDS;
    let mut sat = Sat::new(circuit, &hidden, &[formula]);
    let mut cofactors = Vec::new();
    while sat.solve(&[], meter)? {
        let point = sat.point(hidden.len());
        let value = |name| {
            Some(
                point[hidden.binary_search(&name).ok()?]
                    .is_positive()
                    .into(),
            )
        };
        let cofactor = circuit.substitute(formula, value);
        sat.assert(circuit, !cofactor);
        cofactors.push(cofactor);
        meter.spend(5 * size)?;
        if circuit.store().written_size() > most_operands {
            return Err(Halt::TooLarge);
        }
    }
    Ok(circuit.or(cofactors))
}
