//! Walks over one formula, at a cost that follows its own size rather than the arena's.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Arena, Connective, Formula, Name, NodeId};

impl Arena {
    /// Returns the truth value of `formula` where each variable has the given value.
    pub fn evaluate(&self, formula: Formula, value: impl Fn(Name) -> bool) -> bool {
        let mut shared: FxHashMap<NodeId, bool> = FxHashMap::default();
        let mut values: SmallVec<[bool; 64]> = SmallVec::new();
        // Each formula comes up twice: to be opened, and once its operands have values.
        let root = formula.node();
        let mut work: SmallVec<[(Formula, bool); 32]> = smallvec![(formula, false)];
        while let Some((formula, is_open)) = work.pop() {
            let result = match formula.node() {
                None => formula.name().is_none_or(&value),
                Some(id) if is_open => {
                    let shape = self.shape(id);
                    let start = values.len() - shape.operands.len();
                    let result = shape.connective.evaluate(&values[start..], self);
                    values.truncate(start);
                    if self.is_shared(id) && Some(id) != root {
                        shared.insert(id, result);
                    }
                    result
                }
                Some(id) if self.is_shared(id) && shared.contains_key(&id) => shared[&id],
                Some(id) => {
                    work.push((formula, true));
                    work.extend(self.shape(id).operands.iter().rev().map(|&f| (f, false)));
                    continue;
                }
            };
            values.push(result != formula.is_negated());
        }
        values[0]
    }

    /// Builds `formula` again in `target`, with each variable replaced by what `replace` gives for
    /// it.
    pub(crate) fn substitute(
        &self,
        formula: Formula,
        target: &mut Arena,
        mut replace: impl FnMut(&mut Arena, Name) -> Formula,
    ) -> Formula {
        let mut nodes: Vec<NodeId> = self.nodes_under(formula).collect();
        nodes.sort_unstable();
        let mut copies: FxHashMap<NodeId, Formula> = FxHashMap::default();
        let mut copy = |formula: Formula, copies: &FxHashMap<_, Formula>, target: &mut Arena| {
            let plain = match (formula.node(), formula.name()) {
                (Some(id), _) => copies[&id],
                (None, Some(name)) => replace(target, name),
                (None, None) => Formula::TRUE,
            };
            plain.negated_if(formula.is_negated())
        };
        for id in nodes {
            let shape = self.shape(id);
            let operands = shape.operands.iter().map(|&f| copy(f, &copies, target));
            let operands: SmallVec<[Formula; 8]> = operands.collect();
            let connective = match shape.connective {
                Connective::Sum(sum) => target.intern_sum(self.sum(sum).clone()),
                other => other,
            };
            copies.insert(id, target.apply(connective, &operands));
        }
        copy(formula, &copies, target)
    }

    /// Returns the variables that occur in `formula`, in the arena's order.
    pub(crate) fn variables(&self, formula: Formula) -> Vec<Name> {
        let operands = self
            .nodes_under(formula)
            .flat_map(|id| self.shape(id).operands);
        let mut names: Vec<Name> = operands
            .chain([&formula])
            .filter_map(|f| f.name())
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Returns the parts of `formula` between its outermost ands, from left to right.
    pub(crate) fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        self.conjuncts_up_to(formula, |_| false)
    }

    /// Returns the [conjuncts](Arena::conjuncts) of `formula`, without opening an and that `is_whole`.
    pub(crate) fn conjuncts_up_to(
        &self,
        formula: Formula,
        is_whole: impl Fn(NodeId) -> bool,
    ) -> Vec<Formula> {
        let (mut parts, mut work, mut seen) = (Vec::new(), vec![formula], FxHashSet::default());
        while let Some(formula) = work.pop() {
            match formula.node().filter(|_| !formula.is_negated()) {
                Some(id) if self.is_shared(id) && !seen.insert(id) => {}
                Some(id) if self.shape(id).connective == Connective::And && !is_whole(id) => {
                    work.extend(self.shape(id).operands.iter().rev());
                }
                _ if formula == Formula::TRUE => {}
                _ => parts.push(formula),
            }
        }
        parts
    }

    /// Returns each node of `formula`, once.
    pub(crate) fn nodes_under(&self, formula: Formula) -> impl Iterator<Item = NodeId> {
        let mut seen = FxHashSet::default();
        let mut work = Vec::from_iter(formula.node());
        std::iter::from_fn(move || {
            let id = work.pop()?;
            let operands = self.shape(id).operands.iter().filter_map(|f| f.node());
            work.extend(operands.filter(|&id| !self.is_shared(id) || seen.insert(id)));
            Some(id)
        })
    }
}

impl Connective {
    fn evaluate(self, values: &[bool], arena: &Arena) -> bool {
        match self {
            Connective::And => !values.contains(&false),
            Connective::Or => values.contains(&true),
            Connective::Xor => values[0] != values[1],
            Connective::Iff => values[0] == values[1],
            Connective::Implies => !values[0] || values[1],
            Connective::Ite => values[if values[0] { 1 } else { 2 }],
            Connective::Sum(sum) => arena.sum(sum).holds(values),
            Connective::Count(relation, bound) => {
                let (least, most) = relation.range(bound, values.len());
                (least..=most).contains(&values.iter().filter(|&&value| value).count())
            }
        }
    }
}
