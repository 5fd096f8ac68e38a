//! Linear equations over the field of two elements.
//!
//! Elimination is sparse for as long as it is cheap, the cheapest pivot first (Markowitz's rule),
//! and then goes on with rows of bits. Chains and graph-like systems never reach the second phase.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::history::{History, Origin, Version};
use crate::cnf::bits::{has, ones_in};
use crate::cnf::{Equation, Model, Var, VarMap};
use crate::control::{Meter, Stopped};

/// A variable in more equations than this waits for the dense phase, unless the pivot is short.
const SPARSE_OCCURRENCES: usize = 2;
/// The most variables that another sparse step may write into equations.
const SPARSE_FILL: usize = 200;
/// Up to this many equations go straight to the dense phase, which finds every unit.
const SMALL_SYSTEM: usize = 500;
/// Replaces [`SMALL_SYSTEM`] under tiny limits, so that tests reach both phases on small inputs.
const TINY_SYSTEM: usize = 4;
/// The largest matrix, in bits. Its reduced rows may take eight times that as lists.
const DENSE_BITS: usize = 1 << 26;

#[derive(Default)]
pub(super) struct System {
    /// The equations not yet solved for a variable; a solved one leaves `0 = 0` behind. The
    /// variables of each are sorted.
    rows: Vec<Equation>,
    /// For each row, the equation that it started as.
    origins: Vec<Origin>,
    /// The rows that hold each variable.
    columns: VarMap<Vec<usize>>,
    /// Each equation with the variable that it was solved for, which no later one mentions.
    solved: Vec<(Var, Equation, Version)>,
    /// Sums of equations that came out with one or two variables.
    short: Vec<(Equation, Version)>,
    pub(super) history: History,
    /// Up to this many equations skip the sparse phase.
    small: usize,
}

impl System {
    pub(super) fn new(
        rows: Vec<Equation>,
        var_count: usize,
        has_tiny_limits: bool,
        meter: &mut Meter,
    ) -> Result<System, Stopped> {
        let mut system = System {
            columns: VarMap::new(var_count, Vec::new()),
            small: if has_tiny_limits {
                TINY_SYSTEM
            } else {
                SMALL_SYSTEM
            },
            ..System::default()
        };
        for (place, row) in rows.into_iter().enumerate() {
            meter.spend(5 * row.vars.len())?;
            system.push(row, Origin::new(place));
        }
        Ok(system)
    }

    fn push(&mut self, row: Equation, origin: Origin) {
        row.vars
            .iter()
            .for_each(|&var| self.columns[var].push(self.rows.len()));
        self.rows.push(row);
        self.origins.push(origin);
    }

    /// Returns the row that says `0 = 1`, if that has been derived.
    pub(super) fn contradiction(&self) -> Option<Version> {
        let is_false = |row: &Equation| row.vars.is_empty() && row.parity;
        let place = self.rows.iter().position(is_false)?;
        Some(self.history.now(self.origins[place]))
    }

    /// Returns the equations that were solved for a variable, in that order.
    pub(super) fn solved(&self) -> impl ExactSizeIterator<Item = &Equation> + Clone {
        self.solved.iter().map(|(_, equation, _)| equation)
    }

    /// Returns the version in the history of each solved equation.
    pub(super) fn solved_versions(&self) -> impl Iterator<Item = Version> {
        self.solved.iter().map(|&(.., version)| version)
    }

    /// Takes out the solved equations, each with its variable.
    pub(super) fn take_solved(&mut self) -> Vec<(Var, Equation)> {
        let solved = self.solved.drain(..);
        solved.map(|(var, equation, _)| (var, equation)).collect()
    }

    pub(super) fn unsolved(&self) -> impl Iterator<Item = &Equation> {
        self.rows.iter().filter(|row| !row.vars.is_empty())
    }

    pub(super) fn take_short(&mut self) -> Vec<(Equation, Version)> {
        self.short.sort_unstable();
        self.short.dedup_by(|later, first| later.0 == first.0);
        std::mem::take(&mut self.short)
    }

    /// Turns a model of the unsolved equations into one of all, changing only eliminated variables.
    pub(super) fn extend(&self, model: &mut Model) {
        for (pivot, row, _) in self.solved.iter().rev() {
            row.satisfy(*pivot, model);
        }
    }

    /// Removes the chosen variables from the unsolved equations.
    pub(super) fn eliminate(
        &mut self,
        is_chosen: impl Fn(Var) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        if self.unsolved().count() > self.small {
            self.eliminate_sparse(&is_chosen, meter)?;
        }
        if self.contradiction().is_some() {
            Ok(())
        } else {
            self.eliminate_dense(&is_chosen, meter)
        }
    }

    /// Returns the work of eliminating `var` and the row to do it with, if it suits the sparse phase.
    fn sparse_pivot(&self, var: Var) -> Option<(usize, usize)> {
        let column = &self.columns[var];
        if column.len() > SPARSE_FILL {
            return None;
        }
        let length = |row: usize| self.rows[row].vars.len();
        let pivot = column.iter().copied().min_by_key(|&row| length(row))?;
        let fill = (column.len() - 1).saturating_mul(length(pivot));
        let others = column.iter().map(|&row| length(row)).sum::<usize>() - length(pivot);
        let work = fill.saturating_add(others);
        (column.len() <= SPARSE_OCCURRENCES || fill <= SPARSE_FILL).then_some((work, pivot))
    }

    fn eliminate_sparse(
        &mut self,
        is_chosen: impl Fn(Var) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let var_count = self.columns.len();
        // A variable in very many rows is no pivot in this phase. Its column would be slow to keep
        // up, so it stays empty until the end.
        let is_tracked: VarMap<bool> = (self.columns.iter_mut())
            .map(|column| {
                let is_tracked = column.len() <= SPARSE_FILL;
                column.retain(|_| is_tracked);
                is_tracked
            })
            .collect();
        let mut is_queued = VarMap::new(var_count, false);
        let mut queue = BinaryHeap::new();
        for var in Var::first(var_count).filter(|&var| is_chosen(var)) {
            if let Some((work, _)) = self.sparse_pivot(var) {
                is_queued[var] = true;
                queue.push(Reverse((work, var)));
            }
        }
        // Priorities go stale; one that has grown much is put back when its turn comes.
        while let Some(Reverse((expected, var))) = queue.pop() {
            meter.spend(20 + self.columns[var].len())?;
            is_queued[var] = false;
            let Some((work, pivot)) = self.sparse_pivot(var) else {
                continue;
            };
            if work > 2 * expected {
                is_queued[var] = true;
                queue.push(Reverse((work, var)));
                continue;
            }
            let (row, origin) = (std::mem::take(&mut self.rows[pivot]), self.origins[pivot]);
            for &other in &row.vars {
                meter.spend(2 + self.columns[other].len() / 4)?;
                self.columns[other].retain(|&holder| holder != pivot);
            }
            for target in self.columns[var].clone() {
                self.history.add(origin, self.origins[target]);
                self.add_to(target, &row, &is_tracked, meter)?;
            }
            for &other in row.vars.iter().filter(|&&other| is_chosen(other)) {
                if !is_queued[other]
                    && let Some((work, _)) = self.sparse_pivot(other)
                {
                    is_queued[other] = true;
                    queue.push(Reverse((work, other)));
                }
            }
            self.solved.push((var, row, self.history.now(origin)));
        }
        for (place, row) in self.rows.iter().enumerate() {
            let untracked = row.vars.iter().filter(|&&var| !is_tracked[var]);
            untracked.for_each(|&var| self.columns[var].push(place));
        }
        Ok(())
    }

    fn add_to(
        &mut self,
        target: usize,
        row: &Equation,
        is_tracked: &VarMap<bool>,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let old = &self.rows[target];
        meter.spend(10 + old.vars.len() / 2 + 3 * row.vars.len())?;
        let mut vars = Vec::with_capacity(old.vars.len() + row.vars.len());
        let mut rest = &old.vars[..];
        for &var in &row.vars {
            let (before, after) =
                rest.split_at(rest.iter().take_while(|&&other| other < var).count());
            vars.extend_from_slice(before);
            rest = after;
            if after.first() == Some(&var) {
                rest = &after[1..];
                meter.spend(self.columns[var].len() / 4)?;
                self.columns[var].retain(|&holder| holder != target);
            } else {
                vars.push(var);
                self.columns[var].extend(is_tracked[var].then_some(target));
            }
        }
        vars.extend_from_slice(rest);
        let sum = Equation {
            vars,
            parity: old.parity ^ row.parity,
        };
        if (1..=2).contains(&sum.vars.len()) {
            let version = self.history.now(self.origins[target]);
            self.short.push((sum.clone(), version));
        }
        self.rows[target] = sum;
        Ok(())
    }

    /// Runs gauss-Jordan elimination on rows of bits, in which the bit after the last variable is
    /// the parity.
    fn eliminate_dense(
        &mut self,
        is_chosen: impl Fn(Var) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let present = Var::first(self.columns.len()).filter(|&var| !self.columns[var].is_empty());
        let (mut vars, others): (Vec<Var>, Vec<Var>) = present.partition(|&var| is_chosen(var));
        let chosen = vars.len();
        if chosen == 0 {
            return Ok(());
        }
        vars.extend(others);
        let (height, words) = (self.unsolved().count(), vars.len() / 64 + 1);
        if height.saturating_mul(64 * words) > DENSE_BITS {
            return Err(Stopped);
        }
        meter.spend(height * words)?;
        let mut column_of = VarMap::new(self.columns.len(), 0);
        vars.iter()
            .enumerate()
            .for_each(|(column, &var)| column_of[var] = column);
        let to_bits = |row: &Equation| {
            let mut bits = vec![0u64; words];
            let columns = row.vars.iter().map(|&var| column_of[var]);
            let columns = columns.chain(row.parity.then_some(vars.len()));
            columns.for_each(|column| bits[column / 64] |= 1 << (column % 64));
            bits
        };
        let mut matrix: Vec<Vec<u64>> = self.unsolved().map(to_bits).collect();
        let rows = self.rows.iter().zip(&self.origins);
        let mut origins = Vec::from_iter(rows.filter(|it| !it.0.vars.is_empty()).map(|it| *it.1));

        let mut pivots = Vec::new();
        for (column, &var) in vars.iter().enumerate().take(chosen) {
            meter.spend(height / 2)?;
            let Some(found) = (pivots.len()..height).find(|&row| has(&matrix[row], column)) else {
                continue;
            };
            matrix.swap(pivots.len(), found);
            origins.swap(pivots.len(), found);
            let pivot = matrix[pivots.len()].clone();
            for (row, bits) in matrix
                .iter_mut()
                .enumerate()
                .filter(|(row, bits)| *row != pivots.len() && has(bits, column))
            {
                meter.spend(2 + (words - column / 64) / 8)?;
                self.history.add(origins[pivots.len()], origins[row]);
                bits.iter_mut()
                    .zip(&pivot)
                    .skip(column / 64)
                    .for_each(|(word, other)| *word ^= other);
            }
            pivots.push(var);
        }

        self.rows.clear();
        self.origins.clear();
        vars.iter().for_each(|&var| self.columns[var].clear());
        for (row, bits) in matrix.iter().enumerate() {
            meter.spend(vars.len() / 4)?;
            let columns = ones_in(bits.iter().copied());
            let mut held = Vec::from_iter(columns.filter_map(|column| vars.get(column).copied()));
            held.sort_unstable();
            let equation = Equation {
                vars: held,
                parity: has(bits, vars.len()),
            };
            let version = self.history.now(origins[row]);
            if (1..=2).contains(&equation.vars.len()) {
                self.short.push((equation.clone(), version));
            }
            match pivots.get(row) {
                Some(&pivot) => self.solved.push((pivot, equation, version)),
                None => self.push(equation, origins[row]),
            }
        }
        Ok(())
    }
}
