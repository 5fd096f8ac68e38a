//! Text to tokens, with one logos lexer for each syntax.

mod classic;
mod lexeme;
mod standard;

pub(super) use classic::{Limboole, Strict, next_classic};
pub(super) use standard::Standard;

use std::ops::Range;

use logos::Logos;

use super::Syntax;
use super::arithmetic::Comparison;
use super::error::Fault;
use crate::formula::{Relation, continues_word};
use crate::input::is_zero_width;

/// A terminal of the grammar. Its text is found from its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Name,
    Truth(bool),
    Not,
    And,
    Xor,
    Or,
    Implies,
    /// An implication that does not chain.
    ImpliesOnce,
    ImpliedBy,
    Iff,
    Open,
    Close,
    OpenIndex,
    CloseIndex,
    OpenList,
    CloseList,
    Comma,
    Colon,
    /// A semicolon, or a line break that ends a statement.
    End,
    Define,
    Let,
    Const,
    Ite,
    Count(Relation),
    Forall,
    Exists,
    For,
    In,
    Where,
    Integer,
    Through,
    Plus,
    Minus,
    Times,
    Slash,
    Mod,
    Abs,
    Compare(Comparison),
    /// Text that is no token here. No rule takes it, so the parser stops and says what it expected.
    Stray,
}

/// A token between the byte offsets of its start and end.
pub(super) type Located = (u32, Token, u32);

/// The tokens of a text in any syntax.
pub(super) enum Tokens<'a> {
    Standard(Standard<'a>),
    Strict(logos::Lexer<'a, Strict>),
    Limboole(logos::Lexer<'a, Limboole>),
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, syntax: Syntax) -> Tokens<'a> {
        match syntax {
            Syntax::Standard => Tokens::Standard(Standard::new(text)),
            Syntax::Strict => Tokens::Strict(Strict::lexer(text)),
            Syntax::Limboole => Tokens::Limboole(Limboole::lexer(text)),
        }
    }

    /// Whether the tokens so far had a `^` and no and-operator.
    pub(super) fn has_doubtful_caret(&self) -> bool {
        matches!(self, Tokens::Standard(tokens) if tokens.has_doubtful_caret())
    }

    #[inline]
    pub(super) fn next_token(&mut self) -> Option<Located> {
        match self {
            Tokens::Standard(tokens) => tokens.next_token(),
            Tokens::Strict(lexer) => next_classic(lexer),
            Tokens::Limboole(lexer) => next_classic(lexer),
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Result<Located, Box<Fault>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_token().map(Ok)
    }
}

pub(super) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether `c` separates tokens although it takes no room on the page.
pub(super) fn is_invisible(c: char) -> bool {
    // Variation selectors come along when a sign such as `↔` is pasted.
    is_zero_width(c) || matches!(c, '\u{fe00}'..='\u{fe0f}')
}

/// Whether `text[span]` is space between two tokens.
///
/// An invisible character within a word is not: `notable` with a soft hyphen would be `not able`.
fn is_gap(text: &str, span: Range<usize>) -> bool {
    let is_letter = |c: Option<char>| c.is_some_and(|c| c != '.' && continues_word(c));
    let splits_word = || {
        is_letter(text[..span.start].chars().next_back())
            && is_letter(text[span.end..].chars().find(|&c| !is_invisible(c)))
    };
    let mut characters = text[span.clone()].chars();
    characters.all(|c| c.is_whitespace() || is_invisible(c) && !splits_word())
}

/// The length of `text` up to its first line break.
pub(super) fn line_length(text: &str) -> usize {
    text.find(is_line_break).unwrap_or(text.len())
}
