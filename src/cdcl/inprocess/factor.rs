//! Bounded variable addition: the opposite of elimination.
//!
//! Where each of m literals is joined with each of n remainders, the m times n clauses become m plus
//! n with one new variable (Manthey, Heule and Biere, "Automated reencoding of Boolean formulas",
//! 2012). Pairwise at-most-one constraints shrink from quadratic to linear, and search can then
//! learn about groups of literals at once. The new clauses are RAT on the new variable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::occurrences::Occurrences;
use crate::cdcl::store::{ClauseRef, Store};
use crate::cnf::{Lit, LitMap, without};
use crate::control::Budget;

/// Longer clauses rarely form such a grid.
const MAX_CLAUSE_LEN: usize = 5;
/// The part of its ticks that variable addition always gets. It earns the rest at [`REWARD`] ticks
/// for each clause saved.
const SURE_PART: f64 = 0.125;
const REWARD: u64 = 2_000;
/// While it keeps saving clauses, it may use this many times its share. Search is slow on a formula
/// that is only partly factored, and what it learns there is soon out of date.
const MAX_OVERDRAFT: f64 = 10.0;

/// Clauses that differ only in their factor: one row for each remainder, one column for each factor.
struct Grid {
    factors: Vec<Lit>,
    rows: Vec<Vec<ClauseRef>>,
}

fn saving(factors: usize, rows: usize) -> isize {
    (factors * rows) as isize - (factors + rows) as isize
}

struct Factorer<'a> {
    store: &'a mut Store,
    occurrences: Occurrences,
    /// Literals by their count of clauses when they were queued.
    queue: BinaryHeap<(usize, Lit)>,
    marks: LitMap<bool>,
    /// A literal that could be the next factor, a row that has it, and the clause for that row.
    matches: Vec<(Lit, u32, ClauseRef)>,
    /// Scratch counts for each literal, all zero between uses.
    tallies: LitMap<u32>,
    budget: Budget,
}

/// Adds variables to a detached, final store within `budget`. A variable is added only if it saves
/// more than `bound` clauses, since elimination would take it away again.
pub(super) fn factor(store: &mut Store, bound: usize, budget: Budget) {
    let mut factorer = Factorer {
        occurrences: Occurrences::new(store),
        queue: BinaryHeap::new(),
        marks: LitMap::new(store.var_count(), false),
        tallies: LitMap::new(store.var_count(), 0),
        matches: Vec::new(),
        budget: budget
            .scaled(SURE_PART)
            .capped(budget.scaled(MAX_OVERDRAFT)),
        store,
    };
    factorer.store.lits().for_each(|lit| factorer.schedule(lit));
    while factorer.store.may_continue(factorer.budget)
        && let Some((count, lit)) = factorer.queue.pop()
    {
        if count != factorer.occurrences.count(lit) {
            factorer.schedule(lit);
        } else if std::mem::take(factorer.flag(lit)) {
            let grid = factorer.largest_grid(lit);
            let saved = saving(grid.factors.len(), grid.rows.len());
            if saved > bound as isize {
                factorer.budget.reward(REWARD * saved as u64);
                factorer.replace(&grid);
            }
        }
    }
}

impl Factorer<'_> {
    fn flag(&mut self, lit: Lit) -> &mut bool {
        &mut self.store.flags[lit.var()].try_factor[usize::from(lit.is_positive())]
    }

    fn schedule(&mut self, lit: Lit) {
        let count = self.occurrences.count(lit);
        if count > 2 && *self.flag(lit) {
            self.queue.push((count, lit));
        }
    }

    /// Adds factors greedily while that saves more, and there are ticks.
    fn largest_grid(&mut self, first: Lit) -> Grid {
        let clauses = self.occurrences.of(self.store, first).iter();
        let short =
            clauses.filter(|&&clause| self.store.arena.lits(clause).len() <= MAX_CLAUSE_LEN);
        let mut grid = Grid {
            factors: vec![first],
            rows: short.map(|&clause| vec![clause]).collect(),
        };
        self.matches.clear();
        for (index, row) in grid.rows.iter().enumerate() {
            if self.store.may_continue(self.budget.at_best()) {
                self.find_matches(first, index as u32, row[0]);
            }
        }
        let mut row_count = grid.rows.len();
        let mut is_live = vec![true; row_count];
        while self.store.may_continue(self.budget.at_best())
            && let Some((next, count)) = self.most_matched()
            && saving(grid.factors.len() + 1, count) > saving(grid.factors.len(), row_count)
        {
            grid.factors.push(next);
            row_count = count;
            is_live.fill(false);
            for &(_, row, clause) in self.matches.iter().filter(|entry| entry.0 == next) {
                is_live[row as usize] = true;
                grid.rows[row as usize].push(clause);
            }
            self.matches
                .retain(|&(lit, row, _)| is_live[row as usize] && lit.var() != next.var());
        }
        grid.rows.retain(|row| row.len() == grid.factors.len());
        grid
    }

    /// Finds the clauses that are `clause` with some other literal for `first`, one for each. A
    /// repeat of an earlier clause gets none.
    fn find_matches(&mut self, first: Lit, row: u32, clause: ClauseRef) {
        let lits = self.store.arena.lits(clause);
        let remainder = lits.iter().copied().filter(|&lit| lit != first);
        let Some(rarest) = remainder
            .clone()
            .min_by_key(|&lit| self.occurrences.count(lit))
        else {
            return;
        };
        self.marks.set_all(remainder.clone(), true);
        let start = self.matches.len();
        let mut is_repeat = false;
        for &other in self.occurrences.of(self.store, rarest) {
            let other_lits = self.store.arena.lits(other);
            let mut unmarked = other_lits.iter().filter(|&&lit| !self.marks[lit]);
            if other_lits.len() == lits.len()
                && let (Some(&lit), None) = (unmarked.next(), unmarked.next())
            {
                is_repeat |= lit == first && other < clause;
                if lit.var() != first.var() && std::mem::replace(&mut self.tallies[lit], 1) == 0 {
                    self.matches.push((lit, row, other));
                }
            }
        }
        self.marks.set_all(remainder, false);
        let matched = self.matches[start..].iter().map(|entry| entry.0);
        self.tallies.set_all(matched, 0);
        if is_repeat {
            self.matches.truncate(start);
        }
        self.store.meter.touch(1 + self.occurrences.count(rarest));
    }

    fn most_matched(&mut self) -> Option<(Lit, usize)> {
        self.store.meter.touch(self.matches.len() / 4);
        let lits = self.matches.iter().map(|entry| entry.0);
        self.tallies.count(lits.clone());
        let tallies = lits.map(|lit| (std::mem::take(&mut self.tallies[lit]), Reverse(lit)));
        tallies.max().map(|(count, lit)| (lit.0, count as usize))
    }

    fn replace(&mut self, grid: &Grid) {
        let Some(var) = self.store.new_var() else {
            return;
        };
        self.occurrences.grow(var.index() + 1);
        self.marks.resize(var.index() + 1, false);
        self.tallies.resize(var.index() + 1, 0);
        for &factor in &grid.factors {
            self.occurrences
                .define(self.store, &[var.positive(), factor]);
        }
        for row in &grid.rows {
            let remainder = without(self.store.arena.lits(row[0]), grid.factors[0].var());
            let lits = Vec::from_iter([var.negative()].into_iter().chain(remainder));
            self.occurrences.define(self.store, &lits);
            lits[1..].iter().for_each(|&lit| self.schedule(lit));
        }
        for &clause in grid.rows.iter().flatten() {
            self.occurrences.delete(self.store, clause);
        }
        for &lit in grid.factors.iter().chain(&var.lits()) {
            self.schedule(lit);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cdcl::Options;
    use crate::cdcl::engine::Engine;
    use crate::cnf::testing::cnf;
    use crate::cnf::{Cnf, Var};

    /// Runs variable addition on `cnf`, and returns the number of clauses left and the ticks spent.
    fn factored(cnf: &Cnf, ticks: u64) -> (usize, u64) {
        let mut engine = Engine::new(Options::default());
        engine.store.is_final = true;
        engine.load(cnf);
        let start = engine.store.meter.ticks();
        let budget = Budget::new(&engine.store.meter, ticks);
        factor(&mut engine.store, 0, budget);
        let store = &engine.store;
        (store.arena.refs().count(), store.meter.ticks() - start)
    }

    fn at_most_one(count: usize) -> Cnf {
        let pairs = |a: Var| Var::first(a.index()).map(move |b| [a.negative(), b.negative()]);
        Var::first(count).flat_map(pairs).collect()
    }

    #[test]
    fn pairwise_exclusions_become_linear() {
        assert!(factored(&at_most_one(40), u64::MAX / 2).0 <= 3 * 40);
    }

    #[test]
    fn one_large_grid_keeps_to_the_limit() {
        assert!(factored(&at_most_one(300), 4_000).1 < 80_000);
    }

    #[test]
    fn repeated_clauses_are_no_saving() {
        let repeats = cnf(&[&[1, 3, 4], &[1, 3, 4], &[1, 3, 4], &[2, 3, 4]]);
        assert_eq!(factored(&repeats, 40_000).0, 4);
    }
}
