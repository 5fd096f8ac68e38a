//! Counts a projection through a binary decision diagram (Bryant, 1986).
//!
//! Search cannot branch on hidden variables. If those tie the counted ones together, as the carries
//! of a comparison do, nothing comes apart, and equal remainders are written differently and so miss
//! the cache. A diagram has one form for each function, and can quantify the hidden variables away.
//! It is small only for formulas that are long and thin, so it is tried within a budget.

use std::collections::BinaryHeap;

use fastrand::Rng;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::formula::Formula;
use super::layers::Layers;
use crate::cnf::lists::occurrences;
use crate::cnf::{Lit, Var, VarMap};
use crate::control::{Meter, Stopped};

/// The operations recurse once for each variable, so this bounds the stack.
const MAX_VARS: usize = 1000;
/// The ticks for one step of an operation, which looks into two hash tables and may make a node.
const STEP_TICKS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeId(u32);

const FALSE: NodeId = NodeId(0);
const TRUE: NodeId = NodeId(1);

/// The place of a node's variable in the order, and the nodes for its values false and true.
type Node = (usize, [NodeId; 2]);

pub(super) struct Diagram {
    nodes: IndexSet<Node, FxBuildHasher>,
    /// The results of the operation that is under way, by its constant and its operands.
    results: FxHashMap<[NodeId; 3], NodeId>,
    /// The counted variables, each with its place in the order.
    counted: Vec<(usize, Var)>,
    root: NodeId,
}

impl Diagram {
    pub(super) fn suits(formula: &Formula) -> bool {
        formula.vars().count() <= MAX_VARS && formula.vars().any(|var| formula.is_hidden(var))
    }

    /// Builds the diagram from the last variable up, and quantifies each hidden one as soon as all
    /// of its clauses are in.
    pub(super) fn of(formula: &Formula, rng: &mut Rng, meter: &mut Meter) -> Result<Self, Stopped> {
        let order = order(formula, rng, meter)?;
        let mut places = VarMap::new(formula.cnf.var_count(), 0);
        (order.iter().enumerate()).for_each(|(place, &var)| places[var] = place);
        let counted = order.iter().copied().enumerate();
        let mut this = Diagram {
            nodes: IndexSet::from_iter([FALSE, TRUE].map(|it| (usize::MAX, [it; 2]))),
            results: FxHashMap::default(),
            counted: counted.filter(|it| !formula.is_hidden(it.1)).collect(),
            root: TRUE,
        };
        let mut clauses = Vec::from_iter(formula.cnf.clauses().map(<[Lit]>::to_vec));
        (clauses.iter_mut()).for_each(|it| it.sort_unstable_by_key(|lit| places[lit.var()]));
        clauses.sort_by_key(|clause| places[clause[0].var()]);
        let mut waiting = VarMap::new(places.len(), 0);
        (formula.cnf.lits()).for_each(|lit| waiting[lit.var()] += 1);
        for group in clauses.chunk_by(|a, b| a[0].var() == b[0].var()).rev() {
            // The clauses that start at one variable are joined first, to pass the large diagram once.
            let mut joined = TRUE;
            for clause in group {
                let chain = clause.iter().rfold(FALSE, |rest, lit| {
                    let sides = if lit.is_positive() {
                        [rest, TRUE]
                    } else {
                        [TRUE, rest]
                    };
                    this.node(places[lit.var()], sides)
                });
                joined = this.join(FALSE, [joined, chain], meter)?;
            }
            this.root = this.join(FALSE, [this.root, joined], meter)?;
            for var in group.iter().flatten().map(|lit| lit.var()) {
                waiting[var] -= 1;
                this.results = FxHashMap::default();
                if waiting[var] == 0 && formula.is_hidden(var) {
                    this.root = this.exists(places[var], this.root, meter)?;
                }
            }
        }
        Ok(this)
    }

    fn node(&mut self, place: usize, sides: [NodeId; 2]) -> NodeId {
        match sides[0] == sides[1] {
            true => sides[0],
            false => NodeId(self.nodes.insert_full((place, sides)).0 as u32),
        }
    }

    fn place(&self, node: NodeId) -> usize {
        self.nodes[node.0 as usize].0
    }

    /// Returns what is left of `node` once the variable at `place`, which is no lower, has `value`.
    fn side(&self, node: NodeId, place: usize, value: bool) -> NodeId {
        let (own, sides) = self.nodes[node.0 as usize];
        if own == place {
            sides[usize::from(value)]
        } else {
            node
        }
    }

    /// Returns the conjunction of `pair` if the constant that `dominates` is false, and else the
    /// disjunction.
    fn join(
        &mut self,
        dominates: NodeId,
        pair: [NodeId; 2],
        meter: &mut Meter,
    ) -> Result<NodeId, Stopped> {
        let (first, second) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        if pair.contains(&dominates) {
            return Ok(dominates);
        } else if first <= TRUE || first == second {
            return Ok(second);
        } else if let Some(&known) = self.results.get(&[dominates, first, second]) {
            return Ok(known);
        }
        meter.spend(STEP_TICKS)?;
        let place = self.place(first).min(self.place(second));
        let [low, high] = [false, true].map(|value| pair.map(|it| self.side(it, place, value)));
        let sides = [
            self.join(dominates, low, meter)?,
            self.join(dominates, high, meter)?,
        ];
        let joined = self.node(place, sides);
        self.results.insert([dominates, first, second], joined);
        Ok(joined)
    }

    /// Quantifies away the variable at the place `hidden`.
    fn exists(
        &mut self,
        hidden: usize,
        node: NodeId,
        meter: &mut Meter,
    ) -> Result<NodeId, Stopped> {
        let (place, [low, high]) = self.nodes[node.0 as usize];
        if place > hidden {
            return Ok(node);
        } else if place == hidden {
            return self.join(TRUE, [low, high], meter);
        } else if let Some(&known) = self.results.get(&[node; 3]) {
            return Ok(known);
        }
        meter.spend(STEP_TICKS)?;
        let sides = [
            self.exists(hidden, low, meter)?,
            self.exists(hidden, high, meter)?,
        ];
        let rest = self.node(place, sides);
        self.results.insert([node; 3], rest);
        Ok(rest)
    }
}

impl Layers for Diagram {
    type State = NodeId;

    fn start(&self) -> NodeId {
        self.root
    }

    fn vars(&self) -> impl Iterator<Item = Var> {
        self.counted.iter().map(|it| it.1)
    }

    fn pass(&self, layer: usize, node: NodeId, value: bool) -> Option<NodeId> {
        Some(self.side(node, self.counted[layer].0, value)).filter(|&side| side != FALSE)
    }
}

/// Orders the variables so that those of a clause are close. The next is always the one that the
/// placed variables pull most. Long clauses and variables in many clauses pull little, since they
/// would lead all over the formula.
fn order(formula: &Formula, rng: &mut Rng, meter: &mut Meter) -> Result<Vec<Var>, Stopped> {
    let (cnf, occurrences) = (&formula.cnf, occurrences(&formula.cnf));
    let clauses = |var: Var| {
        var.lits()
            .into_iter()
            .flat_map(|lit| &occurrences[lit.index()])
    };
    let degrees: VarMap<usize> = cnf.vars().map(|var| clauses(var).count()).collect();
    // The scores are whole numbers, so that every machine gets the same order.
    let mut scores: VarMap<Option<u64>> = cnf.vars().map(|_| Some(rng.u64(..1000))).collect();
    let mut queue = BinaryHeap::from_iter(formula.vars().map(|var| (scores[var], var)));
    let mut order = Vec::new();
    while let Some((_, var)) = queue.pop() {
        if scores[var].take().is_none() {
            continue;
        }
        order.push(var);
        for clause in clauses(var).map(|&id| cnf.clause(id)) {
            meter.spend(10 * clause.len())?;
            for other in clause.iter().map(|lit| lit.var()) {
                if let Some(score) = &mut scores[other] {
                    let spread = [degrees[var], degrees[other], (clause.len() - 1).pow(2)];
                    *score += spread.iter().fold(1 << 50, |pull, &it| pull / it as u64);
                    queue.push((Some(*score), other));
                }
            }
        }
    }
    Ok(order)
}
