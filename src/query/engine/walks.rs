//! Local search on a random-like formula.
//!
//! The plain focused walk is the best on uniform formulas, but a planted solution can be hidden
//! from it. The walk with clause weights is harder to mislead, so it gets some of the turns.

use std::sync::Arc;

use crate::cdcl::structure::{Budget, Walker, WeightedWalker};
use crate::cnf::{Cnf, Lit, Model, normalize};
use crate::control::{Control, Statistics};

/// One turn in this many goes to the weighted walk.
const WEIGHTED_TURN: u64 = 3;

/// On larger formulas the weighted walk's steps are too dear to repay its memory.
const MOST_WEIGHTED_LITS: usize = 100_000;

pub(super) struct Walks {
    plain: Walker,
    weighted: Option<WeightedWalker>,
    turns: u64,
}

impl Walks {
    /// For a formula without the empty clause.
    pub(super) fn new(cnf: &Cnf, seed: u64) -> Walks {
        let mut clean: Cnf = cnf.clauses().filter_map(cleaned).collect();
        if let Some(last) = cnf.vars().next_back() {
            clean.declare(last);
        }
        let clean = Arc::new(clean);
        let is_small = clean.lit_count() <= MOST_WEIGHTED_LITS;
        Walks {
            plain: Walker::new(&clean, |_| false, seed),
            weighted: is_small.then(|| WeightedWalker::new(&clean, |_| false, seed)),
            turns: 0,
        }
    }

    /// Walks on for about `ticks`.
    pub(super) fn take_turn(&mut self, ticks: u64, control: &Control) -> Option<Model> {
        self.turns += 1;
        let (flips_before, mut budget) = (self.flips(), Budget::new(ticks, control));
        let model = match &mut self.weighted {
            Some(walker) if self.turns.is_multiple_of(WEIGHTED_TURN) => walker.run(&mut budget),
            _ => self.plain.run(&mut budget),
        };
        control.report(Statistics {
            flips: self.flips() - flips_before,
            ticks: budget.spent(),
            ..Statistics::default()
        });
        model
    }

    fn flips(&self) -> u64 {
        self.plain.flips() + self.weighted.as_ref().map_or(0, WeightedWalker::flips)
    }
}

/// The clause without repeated literals, or `None` for a tautology.
fn cleaned(clause: &[Lit]) -> Option<Vec<Lit>> {
    let mut lits = clause.to_vec();
    normalize(&mut lits).then_some(lits)
}
