//! Local search: change a full assignment a little at a time until no clause is false.
//!
//! The [`focused`] walk is the best on uniform random formulas, but a planted solution can be hidden
//! from it, and structure defeats it. So a [`Walk`] gives it a partner: the [`weighted`] walk, or
//! the one over [`choices`] where the formula consists of such. A [`SoftWalk`] looks for a cheap model
//! instead. No clause may repeat a variable.

mod choices;
mod focused;
mod soft;
mod state;
#[cfg(test)]
mod tests;
mod weighted;

use std::sync::Arc;

use crate::cnf::{Cnf, Model, Var};
use crate::control::Meter;
use choices::ChoiceWalker;
use focused::FocusedWalker;
pub(crate) use soft::SoftWalk;
use state::Formula;
use weighted::WeightedWalker;

/// On a formula with more literals, the tables of a second walk take too much memory.
const LARGE_LITS: usize = 100_000;
/// A walk that has come within this many false clauses may well get there.
const CLOSE: usize = 4;
/// The focused walk's part of the ticks on a random formula.
const RANDOM_PART: f64 = 2.0 / 3.0;
/// On other formulas, the part of the walk that has come closer.
const LEADER_PART: f64 = 0.75;

/// One algorithm of local search.
trait Walker: Send {
    /// Takes a step from an assignment that is no model, and returns its cost in ticks.
    fn step(&mut self, flips: &mut u64) -> usize;

    /// Returns the fewest false clauses that it has met. It takes no step once that is 0.
    fn fewest_falsified(&self) -> usize;

    /// Returns the assignment, which is a model if no clause is false.
    fn model(&self) -> Model;

    /// Walks on until it meets a model or `meter` stops it.
    fn run(&mut self, meter: &mut Meter) -> Option<Model> {
        while self.fewest_falsified() > 0 && !meter.should_stop() {
            meter.work.ticks += self.step(&mut meter.work.flips) as u64;
        }
        (self.fewest_falsified() == 0).then(|| self.model())
    }
}

/// Returns the assignment with the fewest false clauses that a walk from `phases` meets.
pub(crate) fn improve(
    cnf: Cnf,
    phases: impl Fn(Var) -> bool,
    seed: u64,
    meter: &mut Meter,
) -> Model {
    let mut walker = FocusedWalker::new(&Formula::new(&Arc::new(cnf)), phases, seed);
    walker.run(meter).unwrap_or_else(|| walker.model())
}

/// A search for a model that can be paused and taken up again.
pub(crate) struct Walk {
    first: Box<dyn Walker>,
    partner: Option<Box<dyn Walker>>,
    is_random: bool,
    ticks: u64,
    /// The fewest false clauses before the last turn, and the ticks by which they last fell.
    fewest_before: usize,
    improved_at: u64,
}

impl Walk {
    /// Sets up the walks for a formula without the empty clause. `is_random` says whether it looks
    /// random.
    pub(crate) fn new(cnf: &Arc<Cnf>, is_random: bool, seed: u64) -> Walk {
        let formula = Formula::new(cnf);
        let focused = || Box::new(FocusedWalker::new(&formula, |_| false, seed));
        let weighted = || Box::new(WeightedWalker::new(&formula, seed));
        let choices = (!is_random).then(|| ChoiceWalker::new(cnf, seed));
        let (first, partner): (Box<dyn Walker>, Option<Box<dyn Walker>>) = match choices.flatten() {
            Some(choices) => (focused(), Some(Box::new(choices))),
            None if cnf.lit_count() <= LARGE_LITS => (focused(), Some(weighted())),
            None if is_random => (focused(), None),
            None => (weighted(), None),
        };
        Walk {
            first,
            partner,
            is_random,
            ticks: 0,
            fewest_before: usize::MAX,
            improved_at: 0,
        }
    }

    /// Walks on until it meets a model or the budget of `meter` is spent.
    pub(crate) fn run(&mut self, meter: &mut Meter) -> Option<Model> {
        let start = meter.ticks();
        self.fewest_before = self.fewest_falsified();
        let part = match &self.partner {
            None => 1.0,
            Some(_) if self.is_random => RANDOM_PART,
            Some(partner) if self.first.fewest_falsified() < partner.fewest_falsified() => {
                LEADER_PART
            }
            Some(_) => 1.0 - LEADER_PART,
        };
        let model = meter.within((meter.left() as f64 * part) as u64, |meter| {
            self.first.run(meter)
        });
        let model = model.or_else(|| self.partner.as_mut()?.run(meter));
        self.ticks += meter.ticks() - start;
        if self.fewest_falsified() < self.fewest_before {
            self.improved_at = self.ticks;
        }
        model
    }

    pub(crate) fn is_random(&self) -> bool {
        self.is_random
    }

    /// Returns whether the walk's tables are so large that they should go as soon as it stalls.
    pub(crate) fn is_large(&self) -> bool {
        !self.is_random && self.partner.is_none()
    }

    /// Returns whether the walk is close to a model or still getting closer: within the last third
    /// of its time, or if it is large, by half in its last turn.
    pub(crate) fn is_promising(&self) -> bool {
        let fewest = self.fewest_falsified();
        let is_gaining = if self.is_large() {
            2 * fewest <= self.fewest_before
        } else {
            3 * self.improved_at >= 2 * self.ticks
        };
        fewest <= CLOSE || is_gaining
    }

    fn fewest_falsified(&self) -> usize {
        let walkers = self.partner.iter().chain([&self.first]);
        walkers.fold(usize::MAX, |fewest, walker| {
            fewest.min(walker.fewest_falsified())
        })
    }
}
