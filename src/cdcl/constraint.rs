//! A constraint that is not kept as clauses, and is asked before each decision whether it can
//! still be met. When it cannot, it names the literals at fault, and search learns from those as
//! from any conflict.

use super::engine::Engine;
use super::store::{Clause, Kind, Store};
use crate::cnf::Lit;

/// Its literals are those that [`Solver::constrain`](super::Solver::constrain) has given.
pub(crate) trait Constraint {
    /// Whether it is violated, in which case `clause` is left with false literals, each once, that
    /// every solution has one of. With a complete assignment the answer must be exact.
    fn is_violated(&mut self, probe: &mut Probe<'_>, clause: &mut Vec<Lit>) -> bool;
}

/// The assignment, and a way to try further literals on top of it that search does not see.
pub(crate) struct Probe<'a> {
    store: &'a mut Store,
    /// The decisions of search.
    base: u32,
    conflict: Option<Clause>,
}

impl Probe<'_> {
    pub(crate) fn var_count(&self) -> usize {
        self.store.var_count()
    }

    #[inline]
    pub(crate) fn value(&self, lit: Lit) -> Option<bool> {
        self.store.trail.truth(lit)
    }

    /// The true literals, in order.
    #[inline]
    pub(crate) fn trail(&self) -> &[Lit] {
        self.store.trail.lits()
    }

    /// The level of search at which an assigned literal got its value, or else which of the tried
    /// literals, counted from 0, it has followed.
    #[inline]
    pub(crate) fn origin(&self, lit: Lit) -> Result<u32, usize> {
        let level = self.store.trail.level_of(lit);
        match level.checked_sub(self.base + 1) {
            None => Ok(level),
            Some(tried) => Err(tried as usize),
        }
    }

    /// Makes an open literal true, and says whether that propagates without a conflict.
    #[inline]
    pub(crate) fn try_literal(&mut self, lit: Lit) -> bool {
        self.store.trail.decide(lit);
        self.conflict = self.store.propagate();
        self.conflict.is_none()
    }

    /// The clause that the last try has made false.
    pub(crate) fn conflict(&self) -> &[Lit] {
        (self.conflict.as_ref()).map_or(&[], |clause| clause.lits(&self.store.arena))
    }

    /// Adds to `out` the other literals of the clause that has forced the true `lit`, if any has.
    #[inline]
    pub(crate) fn reason(&self, lit: Lit, out: &mut Vec<Lit>) -> bool {
        let Some(reason) = self.store.trail.reason(lit) else {
            return false;
        };
        let lits = reason.lits(&self.store.arena).iter();
        out.extend(lits.filter(|&&other| other != lit));
        true
    }

    /// How long the trail was before the try with this number.
    pub(crate) fn start_of(&self, tried: usize) -> usize {
        self.store.trail.start_of(self.base + 1 + tried as u32)
    }

    /// Undoes all tries but the first `kept`.
    #[inline]
    pub(crate) fn undo(&mut self, kept: usize) {
        self.store.trail.backtrack(self.base + kept as u32);
    }

    #[inline]
    pub(crate) fn spend(&mut self, ticks: usize) {
        self.store.meter.work.ticks += ticks as u64;
    }

    pub(crate) fn ticks(&self) -> u64 {
        self.store.meter.ticks()
    }

    pub(crate) fn should_stop(&mut self) -> bool {
        self.store.should_stop()
    }
}

impl Engine {
    /// Asks the constraint, and says whether search has something else to do than to decide.
    pub(super) fn enforce(&mut self, constraint: &mut dyn Constraint) -> bool {
        let (base, assigned) = (self.store.trail.level(), self.store.trail.lits().len());
        let mut clause = Vec::new();
        let mut probe = Probe {
            store: &mut self.store,
            base,
            conflict: None,
        };
        let is_violated = constraint.is_violated(&mut probe, &mut clause);
        probe.undo(0);
        if is_violated {
            self.learn_from_violation(clause);
        }
        // A try can turn up a literal that a step back in search had left unpropagated.
        is_violated || self.store.trail.lits().len() > assigned
    }

    fn learn_from_violation(&mut self, mut lits: Vec<Lit>) {
        let trail = &self.store.trail;
        lits.retain(|&lit| trail.level_of(lit) > 0);
        lits.sort_unstable_by_key(|&lit| std::cmp::Reverse(trail.level_of(lit)));
        let levels = lits.chunk_by(|&a, &b| trail.level_of(a) == trail.level_of(b));
        let glue = levels.count().saturating_sub(1) as u32;
        if lits.len() < 2 {
            self.backtrack(0);
        }
        let Some(conflict) = self.store.derive(&lits, Kind::Redundant { glue }) else {
            return;
        };
        self.learn_from(conflict, &mut ());
        // What was learnt from it is shorter.
        if let Clause::Long(clause) = conflict
            && !self.store.arena.header(clause).is_garbage()
            && self.store.forced_by(clause).is_none()
        {
            self.store.delete(clause);
        }
    }
}
