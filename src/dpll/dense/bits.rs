//! Sets of clauses, 512 at a time.

const WORDS: usize = 8;

/// One cache line of a set.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Bits(pub(super) [u64; WORDS]);

impl Bits {
    pub(super) const COUNT: usize = 64 * WORDS;

    #[inline(always)]
    pub(super) fn insert(&mut self, index: usize) {
        self.0[index / 64 % WORDS] |= 1 << (index % 64);
    }
}

/// Room for listing the members of a set.
pub(super) struct Members(Vec<u32>);

impl Members {
    /// Members written out a word whether or not it has as many: wasted stores against
    /// mispredicted branches.
    const BATCH: usize = 4;

    pub(super) fn new(blocks: usize) -> Members {
        Members(vec![0; blocks * Bits::COUNT + Self::BATCH])
    }

    #[inline(always)]
    pub(super) fn list(&mut self, set: impl Iterator<Item = Bits>) -> &[u32] {
        let (mut count, mut base) = (0, 0);
        for block in set {
            for mut word in block.0 {
                let mut end = count;
                count += word.count_ones() as usize;
                loop {
                    for slot in &mut self.0[end..end + Self::BATCH] {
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
        }
        &self.0[..count]
    }
}
