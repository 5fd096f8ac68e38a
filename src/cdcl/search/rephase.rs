//! Resets the saved phases now and then, so that stable mode looks elsewhere.
//!
//! It goes back to the best assignment met, lets local search improve on that, and in between tries
//! all false and all true (Cai, Zhang, Fleury and Biere, "Better decision heuristics in CDCL through
//! local search and target phases", 2022).

use super::{Mode, Steer, growth};
use crate::cdcl::engine::Engine;
use crate::cdcl::structure::{Budget, Walker};
use crate::cdcl::{Options, Technique};

/// Conflicts before the first rephasing.
const INTERVAL: f64 = 1000.0;
/// Local search gets this share of the ticks that search has used since it last ran.
const WALK_EFFORT: f64 = 0.08;

#[derive(Clone)]
pub(in crate::cdcl) struct Rephasing {
    count: u64,
    next: u64,
    /// Search ticks at the last walk.
    last_walk: u64,
}

impl Rephasing {
    pub(in crate::cdcl) fn new(options: &Options) -> Rephasing {
        let next = if options.uses(Technique::Rephase) {
            options.interval(INTERVAL)
        } else {
            u64::MAX
        };
        Rephasing {
            count: 0,
            next,
            last_walk: 0,
        }
    }

    #[inline]
    pub(super) fn is_due(&self, conflicts: u64, mode: Mode) -> bool {
        mode == Mode::Stable && conflicts >= self.next
    }
}

impl Engine {
    pub(super) fn rephase(&mut self) {
        self.note_consistent(self.store.trail.lits().len());
        self.backtrack(0);
        self.store.propagate_root();
        match self.rephasing.count % 6 {
            0 | 3 => self.phases.reset_to_best(),
            1 | 4 => self.aside(Engine::walk),
            step => self.phases.reset(|_| step == 5),
        }
        self.rephasing.count += 1;
        self.rephasing.next = self.conflicts()
            + self
                .options
                .interval(INTERVAL * growth(self.rephasing.count, 3));
    }

    fn walk(&mut self) {
        if self.store.is_refuted() || !self.options.uses(Technique::Walk) {
            return;
        }
        let now = self.search_ticks();
        let ticks =
            (now - std::mem::replace(&mut self.rephasing.last_walk, now)) as f64 * WALK_EFFORT;
        self.warm_up();
        let mut walker = Walker::new(
            &self.store.snapshot().into(),
            |var| self.phases.saved(var),
            self.rng.u64(..),
        );
        let mut budget = Budget::new(ticks as u64, self.store.meter.control());
        let best = walker.run(&mut budget).unwrap_or_else(|| walker.best());
        let spent = budget.spent();
        self.store.meter.stats.ticks += spent;
        self.store.meter.stats.flips += walker.flips();
        self.phases.reset(|var| best.value(var));
    }

    /// Completes the target phases by propagation, straight through any conflict. Local search is
    /// bad at following chains of implications, and so starts with them followed.
    fn warm_up(&mut self) {
        while let Some(var) = self.order.next(&self.store.trail) {
            self.store
                .trail
                .decide(self.phases.choose(var, Steer::Target));
            while self.store.propagate().is_some() {}
        }
        self.backtrack(0);
    }
}
