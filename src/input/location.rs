//! Places in a stream, with enough of the text to show them after the stream has moved on.

use std::fmt;
use std::ops::Range;

use super::text::decode_leniently;

/// How many characters are shown of a word, and on either side of it.
const SHOWN_CHARS: usize = 32;

/// Bytes that are sure to hold more than [`SHOWN_CHARS`] characters.
pub(super) const CONTEXT_BYTES: usize = 4 * (SHOWN_CHARS + 2);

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
    /// The place of `text[word]`, which is at `line` and `column`.
    pub(super) fn new(line: u64, column: u64, text: &[u8], word: Range<usize>) -> Location {
        let before = &text[word.start.saturating_sub(CONTEXT_BYTES)..word.start];
        let before = &before[memchr::memrchr(b'\n', before).map_or(0, |end| end + 1)..];
        let after = &text[word.end..text.len().min(word.end + CONTEXT_BYTES)];
        let after = &after[..memchr::memchr(b'\n', after).unwrap_or(after.len())];

        let reversed = shorten(String::from_utf8_lossy(before).chars().rev());
        let mut excerpt: String = reversed.chars().rev().collect();
        let start = excerpt.len();
        excerpt += &quote(&text[word]);
        let span = start..excerpt.len();
        excerpt += &shorten(String::from_utf8_lossy(after).chars());
        Location {
            line,
            column,
            excerpt,
            span,
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A word from a file, made short and safe enough for a message.
pub(crate) fn quote(word: &[u8]) -> String {
    if word.len() > CONTEXT_BYTES {
        return shorten(String::from_utf8_lossy(&word[..CONTEXT_BYTES]).chars());
    }
    shorten(decode_leniently(word, &mut None).chars())
}

fn shorten(mut characters: impl Iterator<Item = char>) -> String {
    let printable = |character: char| match character {
        '\t' => ' ',
        _ if character.is_control() || super::text::is_zero_width(character) => '\u{fffd}',
        _ => character,
    };
    let mut text: String = characters
        .by_ref()
        .take(SHOWN_CHARS)
        .map(printable)
        .collect();
    text.extend(characters.next().map(|_| '…'));
    text
}
