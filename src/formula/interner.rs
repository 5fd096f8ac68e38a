//! Numbers for strings, with all the text in one buffer.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

/// Numbers distinct strings 0, 1, 2, ... with no allocation for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    text: String,
    ends: Vec<usize>,
    table: IndexTable,
}

impl Interner {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |last| self.ends[last]);
        &self.text[start..self.ends[index]]
    }

    pub(crate) fn find(&self, text: &str) -> Option<usize> {
        self.table.find(hash(text), |index| self.get(index) == text)
    }

    #[inline]
    pub(crate) fn intern(&mut self, text: &str) -> usize {
        let hash = hash(text);
        let known = self.table.find(hash, |index| self.get(index) == text);
        known.unwrap_or_else(|| {
            self.table.insert(hash, self.ends.len());
            self.text.push_str(text);
            self.ends.push(self.text.len());
            self.ends.len() - 1
        })
    }
}

#[inline]
fn hash(text: &str) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(text.as_bytes());
    hasher.finish() as u32
}

/// A hash set of positions in some other store.
///
/// Each entry carries its hash, so that growing the table never visits the store.
#[derive(Clone, Debug, Default)]
pub(super) struct IndexTable(HashTable<(u32, u32)>);

impl IndexTable {
    #[inline]
    pub(super) fn find(&self, hash: u32, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let is_it = |&(other, index): &(u32, u32)| other == hash && matches(index as usize);
        Some(self.0.find(widen(hash), is_it)?.1 as usize)
    }

    #[inline]
    pub(super) fn insert(&mut self, hash: u32, index: usize) {
        let entry = (hash, index as u32);
        self.0.insert_unique(widen(hash), entry, |old| widen(old.0));
    }
}

/// The table takes its bucket from the low bits and its tag from the high ones.
#[inline]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
