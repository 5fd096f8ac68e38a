//! Which words may be slips for which, where the candidates are known.
//!
//! The less a wrong guess costs, the less likeness is asked for: [`is_misspelling`] raises a warning
//! by itself, [`is_near`] with the evidence of a set, and [`closest`] only words a hint.

use crate::formula::is_misspelling;
use crate::input::excerpt;

/// The candidate that `word` is most likely a slip for.
pub(super) fn closest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let lower = excerpt(word).to_lowercase();
    let distance = |other: &str| strsim::osa_distance(&lower, &excerpt(other).to_lowercase());
    let (distance, best) = candidates.map(|other| (distance(other), other)).min()?;
    (distance <= lower.len().div_ceil(3)).then_some(best)
}

/// Whether one symbol may be a slip for the other. Symbols are shorter than names.
pub(super) fn is_near(symbol: &str, other: &str) -> bool {
    let is_word = |text: &str| text.chars().all(char::is_alphabetic);
    let length = symbol.len().max(other.len());
    is_misspelling(symbol, other)
        || (3..=64).contains(&length)
            && is_word(symbol)
            && is_word(other)
            && strsim::osa_distance(symbol, other) <= length.div_ceil(6)
}
