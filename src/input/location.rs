//! Places in a stream, with enough of the text to show them after the stream has moved on.

use std::fmt;
use std::ops::Range;

use super::characters::{decode_leniently, excerpt, shorten};

/// How many characters of a long line are shown on each side of a place.
const WINDOW: usize = 48;

/// Bytes that are sure to hold more than [`WINDOW`] characters.
pub(super) const CONTEXT_BYTES: usize = 4 * (WINDOW + 2);

/// A place in a file. It shows as `line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line, counted from 1.
    pub line: u64,
    /// The column, counted in characters from 1.
    pub column: u64,
    /// The line, or a window of it if it is long, free of control characters.
    pub excerpt: String,
    /// The bytes of `excerpt` to mark.
    pub span: Range<usize>,
}

impl Location {
    /// The place of `marked`, given with the text on either side of it on its line.
    pub(crate) fn new(line: u64, column: u64, [before, marked, after]: [&str; 3]) -> Location {
        let reversed = shorten(before.chars().rev(), WINDOW);
        let mut excerpt: String = reversed.chars().rev().collect();
        let start = excerpt.len();
        excerpt += &shorten(marked.chars(), WINDOW);
        let span = start..excerpt.len();
        if let Some(room) = WINDOW.checked_sub(marked.chars().count()) {
            excerpt += &shorten(after.chars(), room);
        }
        Location {
            line,
            column,
            excerpt,
            span,
        }
    }

    /// The place of `text[word]`, where `text` is not yet decoded and may have many lines.
    pub(super) fn of_word(line: u64, column: u64, text: &[u8], word: Range<usize>) -> Location {
        let before = &text[word.start.saturating_sub(CONTEXT_BYTES)..word.start];
        let before = &before[memchr::memrchr(b'\n', before).map_or(0, |end| end + 1)..];
        let after = &text[word.end..text.len().min(word.end + CONTEXT_BYTES)];
        let after = &after[..memchr::memchr(b'\n', after).unwrap_or(after.len())];
        let [before, after] = [before, after].map(String::from_utf8_lossy);
        let marked = decode_leniently(&text[word], &mut None);
        Location::new(line, column, [&before, &marked, &after])
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A word from a file, made short and safe enough for a message.
pub(crate) fn word_excerpt(word: &[u8]) -> String {
    excerpt(&decode_leniently(word, &mut None))
}
