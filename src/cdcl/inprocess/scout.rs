//! Keeps a long fraiging from holding up a formula that search finds easy.
//!
//! Fraiging has to come before elimination, which hides the gates, and nothing tells whether its
//! merges will lead to the answer. So once it has run for a while, a copy of the engine, the *scout*,
//! goes ahead without it, and the two take turns. The scout is dropped when fraiging ends.

use crate::cdcl::engine::Engine;
use crate::cdcl::{Options, Technique};
use crate::cnf::Verdict;
use crate::control::Effort;

/// Fraiging has this many ticks to itself, about half a second, in which it settles most miters.
const HEAD_START: u64 = 150_000_000;
/// After that, the scout earns this many ticks for each one of fraiging.
const SHARE: f64 = 0.5;
/// The least ticks for a turn of the scout.
const TURN: u64 = 10_000_000;

pub(super) struct Scout {
    engine: Option<Box<Engine>>,
    effort: Effort,
    /// The ticks of the fraiging engine from which the scout earns its share.
    start: u64,
    has_answer: bool,
}

impl Scout {
    pub(super) fn new(main: &Engine) -> Scout {
        Scout {
            engine: None,
            effort: Effort::new(SHARE),
            start: main.store.meter.ticks() + main.options.limit(HEAD_START, 3000),
            has_answer: false,
        }
    }

    /// Gives the scout the turn that it has earned, if any, and returns whether it has an answer.
    pub(super) fn take_turn(&mut self, main: &mut Engine) -> bool {
        let clock = main.store.meter.ticks().saturating_sub(self.start);
        let Some(ticks) = self.effort.take(clock, main.options.limit(TURN, 100)) else {
            return false;
        };
        let scout = self.engine.get_or_insert_with(|| {
            let mut copy = main.fork();
            // Both engines would give the same numbers to their new variables, in one proof.
            copy.options =
                Options::without_all(copy.options, &[Technique::Fraig, Technique::Factor]);
            copy.inprocessing.opening = Some(0);
            copy
        });
        let before = scout.store.meter.ticks();
        self.has_answer = scout.solve(u64::MAX, ticks) != Verdict::Unknown;
        scout.store.log.flush();
        // A round of simplification is not cut short, so a turn can take more than it was given.
        (self.effort).pay((scout.store.meter.ticks() - before).saturating_sub(ticks));
        self.has_answer
    }

    /// Returns the scout's engine if it has an answer, which its next search gives at once.
    pub(super) fn into_winner(self) -> Option<Box<Engine>> {
        self.engine.filter(|_| self.has_answer)
    }
}
