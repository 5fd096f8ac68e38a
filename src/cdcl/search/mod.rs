//! The search loop, and one file for each thing that it schedules.

mod average;
mod conflict;
pub(super) mod dive;
mod heap;
pub(super) mod lucky;
mod mode;
mod order;
mod phases;
mod queue;
mod reduce;
mod rephase;
mod restart;

pub(super) use conflict::History;
pub(crate) use heap::Heap;
pub(super) use mode::{Mode, Modes};
pub(super) use order::Order;
pub(super) use phases::Phases;
use phases::Steer;
pub(super) use queue::Queue;
pub(super) use reduce::{Reduction, Tiers};
pub(super) use rephase::Rephasing;
pub(super) use restart::Restarts;
pub(crate) use restart::luby;

use super::engine::Engine;
use super::store::{Clause, Value};
use super::{Constraint, Technique};
use crate::cnf::{Lit, Observer, Step, Verdict};
use crate::control::Budget;

/// Returns `count` times a power of its logarithm, which is how the gaps between rarer steps grow.
pub(super) fn growth(count: u64, power: i32) -> f64 {
    count as f64 * (count as f64 + 9.0).log10().powi(power)
}

impl Engine {
    /// Searches until there is an answer, a stop, the end of `budget`, or `conflict_limit` conflicts
    /// in all. The budget does not cut a round of simplification short.
    pub(super) fn search<O: Observer>(
        &mut self,
        conflict_limit: u64,
        budget: Budget,
        mut constraint: Option<&mut dyn Constraint>,
        observer: &mut O,
    ) -> Verdict {
        loop {
            let (conflicts, mode) = (self.conflicts(), self.order.mode());
            if self.store.is_refuted() {
                return Verdict::Unsat;
            } else if let Some(conflict) = self.propagate(observer) {
                self.learn_from(conflict, observer);
            } else if conflicts >= conflict_limit
                || !budget.lasts(&self.store.meter)
                || self.store.should_stop()
            {
                return Verdict::Unknown;
            } else if self.reduction.is_due(&self.store) {
                self.history.forget_clauses();
                self.reduction
                    .reduce(&mut self.store, &self.analyzer, &self.options);
            } else if self.is_switch_due() {
                self.start_over(Engine::switch_mode, observer);
            } else if self.is_restart_due() {
                self.start_over(Engine::restart, observer);
            } else if self.rephasing.is_due(conflicts, mode) {
                self.start_over(Engine::rephase, observer);
            } else if self.is_inprocessing_due() {
                self.aside(Engine::inprocess);
                self.hand_over();
            } else if constraint.as_mut().is_some_and(|it| self.enforce(*it)) {
                continue;
            } else if let Some(verdict) = self.decide(observer) {
                return verdict;
            }
        }
    }

    #[inline]
    fn propagate<O: Observer>(&mut self, observer: &mut O) -> Option<Clause> {
        if !O::IS_WATCHING {
            return self.store.propagate();
        }
        let start = self.store.trail.lits().len();
        let conflict = self.store.propagate();
        self.store.show_units(start, observer);
        conflict
    }

    /// Takes a step that undoes decisions, and tells the observer if it did.
    fn start_over(&mut self, step: fn(&mut Engine), observer: &mut impl Observer) {
        let level = self.store.trail.level();
        step(self);
        if self.store.trail.level() < level {
            observer.observe(Step::Restart);
        }
    }

    /// Opens a level with the next assumption or the best variable. If there is none left, or the
    /// assumption is false, that is the answer.
    fn decide<O: Observer>(&mut self, observer: &mut O) -> Option<Verdict> {
        let level = self.store.trail.level() as usize;
        if let Some(&assumption) = self.assumptions.get(level) {
            return self.assume(assumption);
        }
        let Some(var) = self.order.next(&self.store.trail) else {
            observer.observe(Step::Satisfied { level });
            return Some(Verdict::Sat);
        };
        let steer = match self.order.mode() {
            Mode::Focused => self.modes.focused_steer(),
            Mode::Stable if self.options.uses(Technique::Target) => Steer::Target,
            Mode::Stable => Steer::Saved,
        };
        let lit = self.phases.choose(var, steer);
        self.store.meter.work.decisions += 1;
        self.store.trail.decide(lit);
        if O::IS_WATCHING {
            observer.observe(Step::Decide {
                level: level + 1,
                lit: self.store.names.external(lit),
            });
        }
        None
    }

    fn assume(&mut self, assumption: Lit) -> Option<Verdict> {
        match self.store.trail.value(assumption) {
            Value::True => self.store.trail.open_level(),
            Value::Open => self.store.trail.decide(assumption),
            Value::False => {
                self.analyzer
                    .trace_to_decisions(&mut self.store, &[assumption]);
                let culprits = self
                    .analyzer
                    .clause()
                    .iter()
                    .map(|&lit| !lit)
                    .chain([assumption]);
                self.failed = culprits.map(|lit| self.store.names.external(lit)).collect();
                return Some(Verdict::Unsat);
            }
        }
        None
    }

    /// Returns the last of the levels that assumptions hold.
    fn assumed_level(&self) -> u32 {
        self.store.trail.level().min(self.assumptions.len() as u32)
    }

    /// Undoes the levels above `level`, and saves their phases.
    #[inline]
    pub(super) fn backtrack(&mut self, level: u32) {
        self.store.trail.backtrack_with(level, |lit| {
            self.phases.save(lit);
            self.order.unassign(lit.var());
        });
    }

    /// Takes note that the first `len` literals of the trail propagate without a conflict.
    fn note_consistent(&mut self, len: usize) {
        if self.order.mode() == Mode::Stable {
            self.phases.note_consistent(&self.store.trail.lits()[..len]);
        }
    }
}
