//! All kinds of walk on one formula, for a share of the time that follows their prospects.

use std::sync::Arc;

use super::super::{Budget, Finding};
use super::choices::ChoiceWalker;
use super::state::Formula;
use super::{Walker, WeightedWalker};
use crate::cnf::{Cnf, Model};

/// Walks that have come within this many false clauses may well get there.
const CLOSE: usize = 4;
/// The percentages of search that walks get if they are close or still getting closer, the same
/// after [`LONG_TICKS`], and otherwise.
const PERCENT: (u64, u64, u64) = (50, 10, 1);
/// Most formulas that a walk solves at all take less than this: about half a second.
const LONG_TICKS: u64 = 120_000_000;
/// On a formula with more literals, the tables of a walk on variables are too large to keep.
const MOST_LASTING_LITS: usize = 100_000;

enum Partner {
    Weighted(Box<WeightedWalker>),
    Choices(Box<ChoiceWalker>),
}

impl Partner {
    fn run(&mut self, budget: &mut Budget) -> Option<Model> {
        match self {
            Partner::Weighted(walker) => walker.run(budget),
            Partner::Choices(walker) => walker.run(budget),
        }
    }

    /// Its flips, and the fewest false clauses that it has met.
    fn progress(&self) -> (u64, usize) {
        match self {
            Partner::Weighted(walker) => (walker.flips(), walker.fewest_falsified()),
            Partner::Choices(walker) => (walker.flips(), walker.fewest_falsified()),
        }
    }
}

pub(in super::super) struct Walks {
    focused: Walker,
    /// Where there are choices, their walk replaces the weighted one.
    partner: Partner,
    /// The ticks of search that have been paid for.
    searched: u64,
    spent: u64,
    fewest_falsified: usize,
    /// What had been spent when that last fell.
    improved_at: u64,
}

impl Walks {
    /// `None` if the formula is too large, and one for [`Sallies`].
    pub(in super::super) fn new(cnf: &Arc<Cnf>, seed: u64) -> Option<Walks> {
        let choices = ChoiceWalker::new(cnf, seed);
        if choices.is_none() && cnf.lit_count() > MOST_LASTING_LITS {
            return None;
        }
        let formula = Arc::new(Formula::new(cnf));
        Some(Walks {
            focused: Walker::over(formula.clone(), |_| false, seed),
            partner: match choices {
                Some(walker) => Partner::Choices(Box::new(walker)),
                None => Partner::Weighted(Box::new(WeightedWalker::over(formula, |_| false, seed))),
            },
            searched: 0,
            spent: 0,
            fewest_falsified: usize::MAX,
            improved_at: 0,
        })
    }

    /// Walks for what is due when search has used `searched` ticks in all.
    pub(in super::super) fn take_turn(
        &mut self,
        searched: u64,
        budget: &mut Budget,
    ) -> Option<Model> {
        let is_promising = self.fewest_falsified <= CLOSE || 3 * self.improved_at >= 2 * self.spent;
        let percent = match is_promising {
            true if self.spent < LONG_TICKS => PERCENT.0,
            true => PERCENT.1,
            false => PERCENT.2,
        };
        let ticks = searched.saturating_sub(std::mem::replace(&mut self.searched, searched)) / 100
            * percent;
        // The one that has come closer gets three quarters.
        let quarters = if self.focused.fewest_falsified() < self.partner.progress().1 {
            3
        } else {
            1
        };
        let focused_ticks = ticks / 4 * quarters;
        let model = budget
            .stage(focused_ticks, |budget| self.focused.run(budget))
            .or_else(|| budget.stage(ticks - focused_ticks, |budget| self.partner.run(budget)));
        self.spent += ticks;
        let fewest = self
            .focused
            .fewest_falsified()
            .min(self.partner.progress().1);
        if fewest < self.fewest_falsified {
            (self.fewest_falsified, self.improved_at) = (fewest, self.spent);
        }
        model
    }

    pub(in super::super) fn flips(&self) -> u64 {
        self.focused.flips() + self.partner.progress().0
    }
}

/// Weighted walks that each start afresh and leave no tables behind.
#[derive(Default)]
pub(in super::super) struct Sallies {
    /// The fewest false clauses that the last one met.
    fewest_falsified: Option<usize>,
    pub(in super::super) flips: u64,
}

impl Sallies {
    /// Walks for the whole budget. `None` if a longer walk is worth a try.
    pub(in super::super) fn make(
        &mut self,
        cnf: &Arc<Cnf>,
        seed: u64,
        budget: &mut Budget,
    ) -> Option<Finding> {
        let mut walker = WeightedWalker::new(cnf, |_| false, seed.wrapping_add(self.flips));
        let model = walker.run(budget);
        self.flips += walker.flips();
        let fewest = walker.fewest_falsified();
        let before = self.fewest_falsified.replace(fewest);
        match model {
            Some(model) => Some(Finding::Model(model)),
            None if fewest <= CLOSE || before.is_none_or(|before| 2 * fewest <= before) => None,
            None => Some(Finding::Nothing),
        }
    }
}
