//! Formulas in a normal form, in which parts that differ only in spelling are one node.
//!
//! Or and implication are negated ands, and iff is a negated xor. Ands and xors are flat and sorted,
//! no gate has a constant operand, and an xor has no negated one.

use std::ops::Range;

use rustc_hash::FxHashSet;

pub(super) use crate::encode::Images;
use crate::encode::{Gates, spell_out};
use crate::formula::{Arena, Connective, Formula, Name, NodeId, Relation};

/// A gate with more operands is not merged into its parent. This keeps the cost of a long chain
/// linear, and hides some repeated operands.
const MAX_MERGED_WIDTH: usize = 64;
/// A sum that takes more gates is far shorter as it is written than any rewriting could make them.
const MAX_SUM_GATES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    And,
    /// An exclusive or of any number of operands.
    Xor,
    Ite,
    Count(Relation, u32),
}

#[derive(Clone, Copy)]
struct Facts {
    gate: Gate,
    /// The occurrences of variables, with each shared part counted at every use. The count saturates.
    literals: u64,
    first_variable: Name,
}

/// Holds gates over the variables of another arena, whose names it does not know.
#[derive(Default)]
pub(crate) struct Circuit {
    store: Arena,
    facts: Vec<Facts>,
    /// The gates that spell out each large sum, in order.
    large_sums: Vec<Range<usize>>,
}

impl Circuit {
    /// Returns a circuit with all formulas of `source`, and a function that finds each of them in it.
    pub(crate) fn of(source: &Arena) -> (Circuit, impl Fn(Formula) -> Formula + use<>) {
        let image = |images: &[Formula], formula: Formula| match formula.node() {
            Some(id) => images[id.index()].negated_if(formula.is_negated()),
            None => formula,
        };
        let mut circuit = Circuit::default();
        let mut images = Vec::with_capacity(source.node_count());
        for id in source.node_ids() {
            let shape = source.shape(id);
            let operands: Vec<Formula> =
                shape.operands.iter().map(|&f| image(&images, f)).collect();
            images.push(match shape.connective {
                Connective::And => circuit.and(operands),
                Connective::Or => circuit.or(operands),
                Connective::Implies => circuit.or([!operands[0], operands[1]]),
                Connective::Xor => circuit.xor(operands),
                Connective::Iff => !circuit.xor(operands),
                Connective::Ite => circuit.build(Gate::Ite, operands),
                Connective::Count(relation, bound) => circuit.count(relation, bound, operands),
                Connective::Sum(sum) => {
                    let first = circuit.facts.len();
                    let spelt = spell_out(&mut circuit, source.sum(sum), &operands);
                    let gates = Some(first..circuit.facts.len());
                    (circuit.large_sums).extend(gates.filter(|it| it.len() > MAX_SUM_GATES));
                    spelt
                }
            });
        }
        (circuit, move |formula| image(&images, formula))
    }

    /// Returns the arena of the gates, for walks that do not look at what a gate means.
    pub(super) fn store(&self) -> &Arena {
        &self.store
    }

    /// Returns whether the gate is one of those that spell out a large sum.
    pub(super) fn is_in_large_sum(&self, id: NodeId) -> bool {
        let next = self.large_sums.partition_point(|it| it.end <= id.index());
        (self.large_sums.get(next)).is_some_and(|it| it.contains(&id.index()))
    }

    pub(super) fn has_large_sum(&self, formula: Formula) -> bool {
        let mut gates = self.store.nodes_under(formula);
        !self.large_sums.is_empty() && gates.any(|id| self.is_in_large_sum(id))
    }

    pub(super) fn gate(&self, id: NodeId) -> Gate {
        self.facts[id.index()].gate
    }

    pub(super) fn operands(&self, id: NodeId) -> &[Formula] {
        self.store.shape(id).operands
    }

    /// Returns the operands of `formula` if it is that gate, not negated, and not part of a large sum.
    pub(super) fn operands_of(&self, gate: Gate, formula: Formula) -> Option<&[Formula]> {
        let id = formula.node().filter(|_| !formula.is_negated())?;
        (self.gate(id) == gate && !self.is_in_large_sum(id)).then(|| self.operands(id))
    }

    pub(crate) fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        (self.store).conjuncts_up_to(formula, |id| self.is_in_large_sum(id))
    }

    /// Returns how many occurrences of variables `formula` has when it is written out.
    pub(super) fn literals(&self, formula: Formula) -> u64 {
        match formula.node() {
            Some(id) => self.facts[id.index()].literals,
            None => formula.name().is_some().into(),
        }
    }

    pub(super) fn total_literals(&self, formulas: &[Formula]) -> u64 {
        let each = formulas.iter().map(|&formula| self.literals(formula));
        each.fold(0, u64::saturating_add)
    }

    /// Returns the variables that occur in any of `roots`, in order.
    pub(crate) fn variables(&self, roots: &[Formula]) -> Vec<Name> {
        let nodes = nodes(&self.store, roots);
        let operands = nodes.iter().flat_map(|&id| self.operands(id)).chain(roots);
        let names: FxHashSet<Name> = operands.filter_map(|f| f.name()).collect();
        let mut names = Vec::from_iter(names);
        names.sort_unstable();
        names
    }

    /// Sorts operands by their first variable, which is how they read best, and puts each next to
    /// its negation.
    pub(super) fn order(&self, formula: Formula) -> impl Ord + Copy + use<> {
        let first = self.first_variable(formula);
        (first, formula.node(), formula.is_negated())
    }

    fn first_variable(&self, formula: Formula) -> Option<Name> {
        let of_node = |id: NodeId| self.facts[id.index()].first_variable;
        formula.node().map(of_node).or(formula.name())
    }

    pub(super) fn build(&mut self, gate: Gate, operands: Vec<Formula>) -> Formula {
        match gate {
            Gate::And => self.and(operands),
            Gate::Xor => self.xor(operands),
            Gate::Ite => self.ite(operands[0], operands[1], operands[2]),
            Gate::Count(relation, bound) => self.count(relation, bound, operands),
        }
    }

    /// Returns the gate of `id` over the images of its operands.
    pub(super) fn rebuild(&mut self, id: NodeId, image: impl Fn(Formula) -> Formula) -> Formula {
        let operands: Vec<Formula> = self.operands(id).iter().map(|&f| image(f)).collect();
        if operands == self.operands(id) {
            return id.formula();
        }
        self.build(self.gate(id), operands)
    }

    /// Returns `formula` with each variable replaced by the formula that `replace` gives for it, if
    /// any.
    pub(super) fn substitute(
        &mut self,
        formula: Formula,
        replace: impl Fn(Name) -> Option<Formula>,
    ) -> Formula {
        let mut images = Images::default();
        let image = |images: &Images, formula: Formula| match formula.name().and_then(&replace) {
            Some(replacement) => replacement.negated_if(formula.is_negated()),
            None => images.of(formula),
        };
        for id in nodes(&self.store, &[formula]) {
            let rebuilt = self.rebuild(id, |operand| image(&images, operand));
            images.insert(id, rebuilt);
        }
        image(&images, formula)
    }

    pub(crate) fn and(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for operand in operands {
            match self.mergeable(Gate::And, operand) {
                Some(inner) => flat.extend(inner),
                None if operand == Formula::FALSE => return Formula::FALSE,
                None if operand == Formula::TRUE => {}
                None => flat.push(operand),
            }
        }
        flat.sort_unstable_by_key(|&operand| self.order(operand));
        flat.dedup();
        let has = |wanted: &Formula| {
            let found = flat.binary_search_by_key(&self.order(*wanted), |&f| self.order(f));
            found.is_ok()
        };
        let is_denied = |&operand: &Formula| {
            let denied = self.mergeable(Gate::And, !operand);
            denied.is_some_and(|denied| denied.iter().all(has))
        };
        if flat.windows(2).any(|pair| pair[0] == !pair[1]) || flat.iter().any(is_denied) {
            return Formula::FALSE;
        }
        match flat[..] {
            [] => Formula::TRUE,
            [only] => only,
            _ => self.intern(Gate::And, &flat),
        }
    }

    pub(super) fn or(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(operands.into_iter().map(|operand| !operand))
    }

    pub(super) fn xor(&mut self, operands: impl IntoIterator<Item = Formula>) -> Formula {
        let (mut flat, mut is_negated) = (Vec::new(), false);
        for operand in operands {
            let plain = operand.negated_if(operand.is_negated());
            is_negated ^= operand.is_negated() != (plain == Formula::TRUE);
            match self.mergeable(Gate::Xor, plain) {
                Some(inner) => flat.extend(inner),
                None if plain == Formula::TRUE => {}
                None => flat.push(plain),
            }
        }
        flat.sort_unstable_by_key(|&operand| self.order(operand));
        let odd_runs = flat
            .chunk_by(|a, b| a == b)
            .filter(|run| run.len() % 2 == 1);
        let flat: Vec<Formula> = odd_runs.map(|run| run[0]).collect();
        let sum = match flat[..] {
            [] => Formula::FALSE,
            [only] => only,
            _ => self.intern(Gate::Xor, &flat),
        };
        sum.negated_if(is_negated)
    }

    fn ite(&mut self, condition: Formula, then: Formula, otherwise: Formula) -> Formula {
        let (condition, then, otherwise) = match condition.is_negated() {
            true => (!condition, otherwise, then),
            false => (condition, then, otherwise),
        };
        if condition == Formula::TRUE || then == otherwise {
            then
        } else if then == !otherwise {
            self.xor([condition, otherwise])
        } else if then == Formula::TRUE || then == condition {
            self.or([condition, otherwise])
        } else if then == Formula::FALSE || then == !condition {
            self.and([!condition, otherwise])
        } else if otherwise == Formula::TRUE || otherwise == !condition {
            self.or([!condition, then])
        } else if otherwise == Formula::FALSE || otherwise == condition {
            self.and([condition, then])
        } else {
            self.intern(Gate::Ite, &[condition, then, otherwise])
        }
    }

    /// Builds a cardinality gate. The operands keep their order, since two counters over different
    /// orders are hard to compare.
    fn count(&mut self, relation: Relation, bound: u32, mut operands: Vec<Formula>) -> Formula {
        let (least, most) = relation.range(bound, operands.len());
        let given = operands.iter().filter(|&&f| f == Formula::TRUE).count();
        operands.retain(|&f| f != Formula::TRUE && f != Formula::FALSE);
        let total = operands.len();
        if most < given || least > most || least > given + total {
            return Formula::FALSE;
        }
        let (least, most) = (least.saturating_sub(given), total.min(most - given));
        match (least, total - most) {
            (0, 0) => Formula::TRUE,
            (1, 0) => self.or(operands),
            (0, 1) => !self.and(operands),
            _ if most == 0 => !self.or(operands),
            _ if least == total => self.and(operands),
            _ if total == 2 => self.xor(operands),
            _ => self.intern(Gate::Count(relation, bound - given as u32), &operands),
        }
    }

    fn mergeable(&self, gate: Gate, formula: Formula) -> Option<&[Formula]> {
        let operands = self.operands_of(gate, formula)?;
        (operands.len() <= MAX_MERGED_WIDTH).then_some(operands)
    }

    fn intern(&mut self, gate: Gate, operands: &[Formula]) -> Formula {
        let connective = match gate {
            Gate::And => Connective::And,
            Gate::Xor => Connective::Xor,
            Gate::Ite => Connective::Ite,
            Gate::Count(relation, bound) => Connective::Count(relation, bound),
        };
        let formula = self.store.apply(connective, operands);
        if self.facts.len() < self.store.node_count() {
            let firsts = operands.iter().filter_map(|&f| self.first_variable(f));
            self.facts.push(Facts {
                gate,
                literals: self.total_literals(operands),
                first_variable: firsts.min().expect("no operand is constant"),
            });
        }
        formula
    }
}

impl Gates for Circuit {
    type Wire = Formula;
    const TRUE: Formula = Formula::TRUE;

    fn and(&mut self, left: Formula, right: Formula) -> Formula {
        Circuit::and(self, [left, right])
    }

    fn xor(&mut self, left: Formula, right: Formula) -> Formula {
        Circuit::xor(self, [left, right])
    }
}

/// Returns each node under `roots` once, operands first.
pub(super) fn nodes(arena: &Arena, roots: &[Formula]) -> Vec<NodeId> {
    let mut seen = FxHashSet::default();
    let roots = roots.iter().filter_map(|root| root.node());
    let mut found: Vec<NodeId> = roots.filter(|&id| seen.insert(id)).collect();
    let mut opened = 0;
    while let Some(&id) = found.get(opened) {
        let below = arena.shape(id).operands.iter().filter_map(|f| f.node());
        found.extend(below.filter(|&id| seen.insert(id)));
        opened += 1;
    }
    found.sort_unstable();
    found
}
