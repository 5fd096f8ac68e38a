//! Sets of clauses, 512 at a time.

const WORDS: usize = 8;

/// One cache line of a set.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Bits(pub(super) [u64; WORDS]);

impl Bits {
    pub(super) const EMPTY: Bits = Bits([0; WORDS]);
    pub(super) const COUNT: usize = 64 * WORDS;

    #[inline(always)]
    pub(super) fn insert(&mut self, index: usize) {
        self.0[index / 64 % WORDS] |= 1 << (index % 64);
    }
}

/// The members of a set, listed block by block.
pub(super) struct Members {
    slots: Vec<u32>,
    count: usize,
    /// The first index of the next word.
    base: u32,
}

impl Members {
    /// Members written out a word whether or not it has as many: wasted stores against
    /// mispredicted branches.
    const BATCH: usize = 4;

    pub(super) fn new(blocks: usize) -> Members {
        Members {
            slots: vec![0; blocks * Bits::COUNT + Self::BATCH],
            count: 0,
            base: 0,
        }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        (self.count, self.base) = (0, 0);
    }

    #[inline(always)]
    pub(super) fn append(&mut self, block: Bits) {
        let (slots, mut count, mut base) = (&mut self.slots[..], self.count, self.base);
        for mut word in block.0 {
            let mut end = count;
            count += word.count_ones() as usize;
            loop {
                for slot in &mut slots[end..end + Self::BATCH] {
                    *slot = base + word.trailing_zeros();
                    word &= word.wrapping_sub(1);
                }
                end += Self::BATCH;
                if word == 0 {
                    break;
                }
            }
            base += 64;
        }
        (self.count, self.base) = (count, base);
    }

    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[u32] {
        &self.slots[..self.count]
    }
}
