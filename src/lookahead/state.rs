//! A residual formula as sets of clauses, and unit propagation on it.
//!
//! A [`Table`] has for each literal the set of clauses that hold it. A [`State`] has the length of
//! each open clause. Making a literal true closes its own clauses and takes one from the lengths
//! of its negation's, 512 clauses an instruction. The clauses of length 1 are the worklist. A state
//! is a kilobyte or two, so it is copied, never undone.

use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut, Range};

use super::bits::{Bits, Members};
use super::lengths::{self, Digits, Lengths};
use super::vector::{Portable, Vectors};
use crate::cnf::{Cnf, Lit, Var};

/// A power of two, so that a mask takes the place of a bounds check.
pub(super) const VAR_SLOTS: usize = 1024;

/// Two slots are taken by the padding and by the empty row.
pub(super) const MAX_VARS: usize = VAR_SLOTS - 2;

/// Fills clauses up to the same length. Its variable is assigned from the start.
const PADDING: Lit = Lit::from_code(2 * VAR_SLOTS as u32 - 2);

/// A number for each literal, in a table that needs no bounds checks.
#[derive(Clone)]
pub(super) struct PerLit([f32; 2 * VAR_SLOTS]);

impl PerLit {
    pub(super) fn new(value: f32) -> Box<PerLit> {
        Box::new(PerLit([value; 2 * VAR_SLOTS]))
    }

    /// Takes over the entries of the first `var_count` variables.
    pub(super) fn copy_from(&mut self, other: &PerLit, var_count: usize) {
        self.0[..2 * var_count].copy_from_slice(&other.0[..2 * var_count]);
    }
}

impl Index<Lit> for PerLit {
    type Output = f32;

    #[inline(always)]
    fn index(&self, lit: Lit) -> &f32 {
        &self.0[lit.index() % (2 * VAR_SLOTS)]
    }
}

impl IndexMut<Lit> for PerLit {
    #[inline(always)]
    fn index_mut(&mut self, lit: Lit) -> &mut f32 {
        &mut self.0[lit.index() % (2 * VAR_SLOTS)]
    }
}

/// Clauses of at most `K` literals, and where each literal occurs.
#[derive(Clone, Default)]
pub(super) struct Table<const K: usize> {
    clauses: Vec<[Lit; K]>,
    /// For each variable and block, the clauses with its positive and with its negative literal.
    rows: Vec<[Bits; 2]>,
    blocks: usize,
}

impl<const K: usize> Table<K> {
    #[inline(always)]
    pub(super) fn clause(&self, index: u32) -> &[Lit; K] {
        &self.clauses[index as usize]
    }

    #[inline(always)]
    pub(super) fn row(&self, var: Var) -> &[[Bits; 2]] {
        &self.rows[var.index() * self.blocks..][..self.blocks]
    }

    fn fill_rows(&mut self, var_count: usize) {
        self.blocks = self.clauses.len().div_ceil(Bits::COUNT);
        self.rows.clear();
        // After the variables come a row that stays empty, and one that takes the padding.
        self.rows
            .resize((var_count + 2) * self.blocks, [Bits::EMPTY; 2]);
        for (index, clause) in self.clauses.iter().enumerate() {
            for lit in clause {
                let row = lit.var().index().min(var_count + 1) * self.blocks;
                self.rows[row + index / Bits::COUNT][lit.index() & 1].insert(index);
            }
        }
    }
}

/// A set of literals: a byte for each variable, with a bit for each sign.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct LitSet([u8; VAR_SLOTS]);

impl LitSet {
    pub(super) const EMPTY: LitSet = LitSet([0; VAR_SLOTS]);

    #[inline(always)]
    fn bit(lit: Lit) -> u8 {
        1 + (lit.code() & 1) as u8
    }

    #[inline(always)]
    pub(super) fn contains(&self, lit: Lit) -> bool {
        self.0[lit.var().index() % VAR_SLOTS] & Self::bit(lit) != 0
    }

    /// Makes `lit` the only member with its variable.
    #[inline(always)]
    fn assign(&mut self, lit: Lit) {
        self.0[lit.var().index() % VAR_SLOTS] = Self::bit(lit);
    }

    /// Combines the entries of the first `var_count` variables, or more, with those of `other`.
    #[inline(always)]
    fn merge(&mut self, other: &LitSet, var_count: usize, combine: impl Fn(u8, u8) -> u8) {
        // Fixed lengths become a few vector moves, where a variable one would be a call.
        let mut merge = |range: Range<usize>| {
            for index in range {
                self.0[index] = combine(self.0[index], other.0[index]);
            }
        };
        merge(0..128);
        if var_count > 128 {
            merge(128..384);
        }
        if var_count > 384 {
            merge(384..VAR_SLOTS);
        }
    }
}

/// A partial assignment, and the clauses of a [`Table`] that it leaves open. `K` has `D`
/// binary digits.
#[derive(Clone)]
pub(super) struct State<const K: usize, const D: usize> {
    values: LitSet,
    pub(super) open: Vec<Digits<D>>,
    var_count: usize,
}

impl<const K: usize, const D: usize> State<K, D> {
    /// Builds the state and the table for normalised clauses of 1 to `K` literals, over at most
    /// [`MAX_VARS`] variables.
    pub(super) fn new(cnf: &Cnf) -> (State<K, D>, Table<K>) {
        let mut table = Table::default();
        let mut state = State {
            values: LitSet::EMPTY,
            open: vec![[Bits::EMPTY; D]; cnf.clause_count().div_ceil(Bits::COUNT)],
            var_count: cnf.var_count(),
        };
        state.values.assign(!PADDING);
        for (index, clause) in cnf.clauses().enumerate() {
            let mut padded = [PADDING; K];
            padded[..clause.len()].copy_from_slice(clause);
            table.clauses.push(padded);
            lengths::insert(&mut state.open, index, clause.len());
        }
        table.fill_rows(cnf.var_count());
        (state, table)
    }

    #[inline(always)]
    pub(super) fn copy_from(&mut self, v: impl Vectors, other: &State<K, D>) {
        self.values
            .merge(&other.values, self.var_count, |_, new| new);
        self.open.resize(other.open.len(), [Bits::EMPTY; D]);
        for (block, source) in self.open.iter_mut().zip(&other.open) {
            Lengths::load(v, source).store(block);
        }
    }

    #[inline(always)]
    pub(super) fn var_count(&self) -> usize {
        self.var_count
    }

    #[inline(always)]
    pub(super) fn is_free(&self, var: Var) -> bool {
        self.values.0[var.index() % VAR_SLOTS] == 0
    }

    /// Makes `set` the true literals.
    #[inline(always)]
    pub(super) fn copy_lits_to(&self, set: &mut LitSet) {
        set.merge(&self.values, self.var_count, |_, new| new);
    }

    /// Adds the true literals to `set`.
    #[inline(always)]
    pub(super) fn add_lits_to(&self, set: &mut LitSet) {
        set.merge(&self.values, self.var_count, |old, new| old | new);
    }

    /// Returns the variables that are true.
    pub(super) fn true_vars(&self) -> impl Iterator<Item = Var> {
        Var::first(self.var_count).filter(|var| self.values.contains(var.positive()))
    }

    /// Returns how many clauses are open.
    #[inline(always)]
    pub(super) fn open_count(&self, v: impl Vectors) -> usize {
        let mut tally = v.empty();
        for block in &self.open {
            tally = v.count(tally, Lengths::load(v, block).open(), 1);
        }
        v.total(tally) as usize
    }

    /// Returns one word of the set of unit clauses.
    #[inline(always)]
    fn units(&self, block: usize, word: usize) -> u64 {
        let digits = &self.open[block];
        digits[1..]
            .iter()
            .fold(digits[0].0[word], |units, digit| units & !digit.0[word])
    }

    /// Returns the open clauses of this length.
    #[inline(always)]
    pub(super) fn list<'m>(
        &self,
        v: impl Vectors,
        length: usize,
        members: &'m mut Members,
    ) -> &'m [u32] {
        members.clear();
        for block in &self.open {
            members.append(v.store(Lengths::load(v, block).exactly(length)));
        }
        members.as_slice()
    }

    /// Returns the only unassigned literal of a unit clause.
    #[inline(always)]
    fn unit_of(&self, clause: &[Lit; K]) -> Lit {
        let mut unit = clause[0];
        for &lit in &clause[1..] {
            unit = select_unpredictable(self.is_free(lit.var()), lit, unit);
        }
        unit
    }

    /// Makes the unassigned `lit` true and propagates, counting each literal in `assigned`.
    /// False on a conflict, after which the state is of no use.
    ///
    /// It is compiled once for each kind of state, not for each of its callers.
    #[inline(always)]
    pub(super) fn assign(
        &mut self,
        v: impl Vectors,
        table: &Table<K>,
        lit: Lit,
        assigned: &mut u64,
    ) -> bool {
        v.enable(
            #[inline(always)]
            || self.propagate(v, table, lit, assigned),
        )
    }

    /// Propagates `lit` in rounds. A round must wait for the one before it, so it takes two units,
    /// the first and the last, in hardly more time than one.
    #[inline(always)]
    fn propagate(
        &mut self,
        v: impl Vectors,
        table: &Table<K>,
        lit: Lit,
        assigned: &mut u64,
    ) -> bool {
        let (mut a, mut b) = (lit, lit);
        loop {
            *assigned += 1 + u64::from(a != b);
            self.values.assign(a);
            self.values.assign(b);
            let second_row = select_unpredictable(a == b, Var::new(self.var_count), b.var());
            let rows = table.row(a.var()).iter().zip(table.row(second_row));
            let mut emptied = v.empty();
            // A block's position above a byte for its used words; 0 while no unit has been seen.
            let (mut first, mut last) = (0, 0);
            for (index, (open, (of_a, of_b))) in self.open.iter_mut().zip(rows).enumerate() {
                let mut lengths = Lengths::load(v, open);
                emptied = v.or(emptied, lengths.assign(a, of_a));
                emptied = v.or(emptied, lengths.assign(b, of_b));
                lengths.store(open);
                let words = v.used_words(lengths.exactly(1)) as usize;
                last = select_unpredictable(words != 0, index << 8 | words, last);
                first = select_unpredictable(first == 0, last, first);
            }
            if v.used_words(emptied) != 0 {
                return false;
            }
            if first == 0 {
                return true;
            }
            let (block, word) = (first >> 8, first.trailing_zeros() as usize % 8);
            let bit = self.units(block, word).trailing_zeros() as usize;
            a = self.unit_of(&table.clauses[block * Bits::COUNT + 64 * word + bit]);
            let (block, word) = (last >> 8, (last as u8 | 1).ilog2() as usize);
            let bit = (self.units(block, word) | 1).ilog2() as usize;
            b = self.unit_of(&table.clauses[block * Bits::COUNT + 64 * word + bit]);
            if a == !b {
                return false;
            }
        }
    }

    /// Moves the open clauses from `old` to `new`, where they fill fewer blocks.
    pub(super) fn compact(&mut self, old: &Table<K>, new: &mut Table<K>, members: &mut Members) {
        new.clauses.clear();
        let mut ends = [0; K];
        for (length, end) in ends.iter_mut().enumerate() {
            let indices = self.list(Portable, length + 1, members);
            new.clauses
                .extend(indices.iter().map(|&index| *old.clause(index)));
            *end = new.clauses.len();
        }
        new.fill_rows(self.var_count);
        self.open.clear();
        self.open.resize(new.blocks, [Bits::EMPTY; D]);
        let mut start = 0;
        for (length, end) in ends.into_iter().enumerate() {
            for index in start..end {
                lengths::insert(&mut self.open, index, length + 1);
            }
            start = end;
        }
    }
}
