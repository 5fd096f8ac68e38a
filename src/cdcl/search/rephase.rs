//! Resets the saved phases now and then, so that stable mode looks elsewhere.
//!
//! It goes back to the best assignment met, lets local search improve on that, and in between tries
//! all false and all true (Cai, Zhang, Fleury and Biere, "Better decision heuristics in CDCL through
//! local search and target phases", 2022).

use super::{Mode, Steer, growth};
use crate::cdcl::engine::Engine;
use crate::cdcl::{Options, Technique};
use crate::control::Effort;
use crate::walk;

/// Conflicts before the first rephasing.
const INTERVAL: f64 = 1000.0;
/// Local search gets this share of the ticks that search has used since it last ran.
/// It is lost on a formula without a model.
const WALK_SHARE: f64 = 0.02;

/// Where the saved phases come from.
#[derive(Clone, Copy)]
enum Source {
    Best,
    Walk,
    All(bool),
}

const ORDER: [Source; 6] = [
    Source::Best,
    Source::Walk,
    Source::All(false),
    Source::Best,
    Source::Walk,
    Source::All(true),
];

#[derive(Clone)]
pub(in crate::cdcl) struct Rephasing {
    count: u64,
    next: u64,
    walk: Effort,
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
            walk: Effort::new(WALK_SHARE),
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
        match ORDER[self.rephasing.count as usize % ORDER.len()] {
            Source::Best => self.phases.reset_to_best(),
            Source::Walk => self.aside(Engine::walk),
            Source::All(value) => self.phases.reset(|_| value),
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
        let clock = self.search_ticks();
        let ticks = self.rephasing.walk.take(clock, 0).unwrap_or(0);
        self.warm_up();
        let (cnf, seed) = (self.store.snapshot(), self.rng.u64(..));
        let saved = |var| self.phases.saved(var);
        let best = self
            .store
            .meter
            .within(ticks, |meter| walk::improve(cnf, saved, seed, meter));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::testing::random_cnf;
    use crate::control::CACHE_LINE_TICKS;

    #[test]
    fn the_walk_gets_its_share_of_the_time_of_search() {
        let mut engine = Engine::new(Options::default());
        engine.load(&random_cnf(
            &mut fastrand::Rng::with_seed(1),
            100,
            900,
            3..=3,
        ));
        engine.prepare();
        engine.store.meter.touch(1_000_000);
        let before = engine.store.meter.ticks();
        engine.aside(Engine::walk);
        let lines = (engine.store.meter.ticks() - before) / CACHE_LINE_TICKS;
        assert!((20_000..22_000).contains(&lines), "{lines}");
    }
}
