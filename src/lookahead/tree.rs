//! The search tree: a stack of nodes, one for each branch whose other side is still to come.
//!
//! When a first branch is refuted, its negation is assigned in the parent, which is then looked at
//! afresh. Deep in the tree most clauses are satisfied, so a node with much work below it packs
//! the open ones into a smaller table, which its descendants share.

use super::bits::Bits;
use super::look::{Finding, Log, Looker};
use super::state::{PerLit, State, Table};
use super::vector::Vectors;
use crate::cnf::{Cnf, Lit, Outcome, Var};
use crate::control::Meter;

/// Compacting costs about as much as a decision, so it takes a subtree of this many to repay it.
const WORTH_COMPACTING: u64 = 16;

/// A table may have this many blocks times variables, and one more for each decision so far. So a
/// search that is hardly run takes little memory.
const SMALL_TABLE: u64 = 512;

#[derive(Clone)]
struct Node<const K: usize, const D: usize> {
    state: State<K, D>,
    strengths: Box<PerLit>,
    /// The position of its table, which is no lower than its parent's.
    table: usize,
    /// Branches above it, first and second ones alike.
    depth: usize,
    /// The literal of the first branch below it, and the number of decisions before that.
    branch: Option<(Lit, u64)>,
}

pub(super) struct Tree<const K: usize, const D: usize> {
    /// The path is `nodes[..=top]`; the rest is kept for its memory.
    nodes: Vec<Node<K, D>>,
    top: usize,
    /// Each is at most four fifths of the one before, which bounds their memory.
    tables: Vec<Table<K>>,
    looker: Looker<K, D>,
    /// A literal to assign in the top node before it is looked at.
    pending: Option<Lit>,
    decisions: u64,
    /// For each depth, the decisions in the last subtree that was finished there.
    subtree_sizes: Vec<u64>,
    /// The share of all assignments that has been refuted.
    pub(super) progress: f64,
}

impl<const K: usize, const D: usize> Tree<K, D> {
    pub(super) fn new(cnf: &Cnf) -> Tree<K, D> {
        let (state, table) = State::new(cnf);
        Tree {
            looker: Looker::new(&state),
            pending: cnf
                .clauses()
                .find(|clause| clause.len() == 1)
                .map(|unit| unit[0]),
            nodes: vec![Node {
                state,
                strengths: PerLit::new(1.0),
                table: 0,
                depth: 0,
                branch: None,
            }],
            top: 0,
            tables: vec![table],
            decisions: 0,
            subtree_sizes: vec![u64::MAX; cnf.var_count() + 2],
            progress: 0.0,
        }
    }

    /// Returns the depth of the branch that [`Tree::split`] would give away, if there is one.
    pub(super) fn split_depth(&self) -> Option<usize> {
        (self.top > 0).then_some(self.nodes[0].depth)
    }

    /// Gives away the second side of the highest open branch, as a tree of its own.
    pub(super) fn split(&mut self) -> Tree<K, D> {
        let mut root = self.nodes.remove(0);
        self.top -= 1;
        Tree {
            pending: root.branch.take().map(|(lit, _)| !lit),
            tables: self.tables[..=root.table].to_vec(),
            looker: Looker::new(&root.state),
            nodes: vec![root],
            top: 0,
            decisions: self.decisions,
            subtree_sizes: self.subtree_sizes.clone(),
            progress: 0.0,
        }
    }

    /// Searches on from where it last stopped.
    pub(super) fn search(
        &mut self,
        v: impl Vectors,
        meter: &mut Meter,
        log: &mut Log<'_, '_>,
    ) -> Outcome {
        v.enable(
            #[inline(always)]
            || self.visit_nodes(v, meter, log),
        )
    }

    #[inline(always)]
    fn visit_nodes(
        &mut self,
        v: impl Vectors,
        meter: &mut Meter,
        log: &mut Log<'_, '_>,
    ) -> Outcome {
        while !meter.should_stop() && !log.proof.as_ref().is_some_and(|proof| proof.has_failed()) {
            let finding = self.visit(v, log);
            let state = &self.nodes[self.top].state;
            let assigned = std::mem::take(&mut self.looker.assigned);
            meter.work.propagations += assigned;
            meter.work.ticks +=
                (assigned + state.var_count() as u64) * (4 + (D * state.open.len()) as u64 / 2);
            match finding {
                Finding::Satisfied => {
                    return Outcome::Sat(log.formula.model(state.true_vars().map(Var::positive)));
                }
                Finding::Branch(lit) => {
                    meter.work.decisions += 1;
                    log.assume(lit);
                    self.descend(v, lit);
                }
                Finding::Unfinished => {}
                Finding::Refuted => {
                    meter.work.conflicts += 1;
                    log.refute();
                    if !self.ascend() {
                        return Outcome::Unsat;
                    }
                }
            }
        }
        Outcome::Unknown
    }

    #[inline(always)]
    fn visit(&mut self, v: impl Vectors, log: &mut Log<'_, '_>) -> Finding {
        let node = &mut self.nodes[self.top];
        let table = &self.tables[node.table];
        if let Some(lit) = self.pending.take()
            && !node.state.assign(v, table, lit, &mut self.looker.assigned)
        {
            return Finding::Refuted;
        }
        if self.subtree_sizes[node.depth] >= WORTH_COMPACTING
            && let blocks = node.state.open_count(v).div_ceil(Bits::COUNT)
            && 5 * blocks <= 4 * node.state.open.len()
            && (blocks * node.state.var_count()) as u64 <= SMALL_TABLE + self.decisions
        {
            node.table += 1;
            if node.table == self.tables.len() {
                self.tables.push(Table::default());
            }
            let (old, new) = self.tables.split_at_mut(node.table);
            let members = &mut self.looker.members;
            node.state
                .compact(&old[node.table - 1], &mut new[0], members);
        }
        let table = &self.tables[node.table];
        self.looker
            .look(v, &mut node.state, table, &mut node.strengths, log)
    }

    #[inline(always)]
    fn descend(&mut self, v: impl Vectors, lit: Lit) {
        if self.top + 1 == self.nodes.len() {
            self.nodes.push(self.nodes[self.top].clone());
        }
        let (above, below) = self.nodes.split_at_mut(self.top + 1);
        let (parent, child) = (&mut above[self.top], &mut below[0]);
        parent.branch = Some((lit, self.decisions));
        parent.depth += 1;
        child.state.copy_from(v, &parent.state);
        child
            .strengths
            .copy_from(&parent.strengths, parent.state.var_count());
        (child.table, child.depth) = (parent.table, parent.depth);
        self.top += 1;
        self.decisions += 1;
        self.pending = Some(lit);
    }

    /// Leaves a refuted node for the other side of the latest branch. False if there is none.
    fn ascend(&mut self) -> bool {
        self.progress += 0.5f64.powi(self.nodes[self.top].depth as i32);
        let Some(top) = self.top.checked_sub(1) else {
            return false;
        };
        self.top = top;
        let parent = &mut self.nodes[top];
        if let Some((lit, decisions_before)) = parent.branch.take() {
            self.subtree_sizes[parent.depth] = self.decisions - decisions_before;
            self.pending = Some(!lit);
        }
        true
    }
}
