//! Text to tokens, with one logos lexer for each syntax.

mod ahead;
mod classic;
pub(super) mod latex;
mod lexeme;
mod marks;
mod standard;
mod textbook;
mod token;

use logos::Logos;

use super::Syntax;
use classic::{Limboole, Strict, next_classic};
pub(super) use lexeme::Mode;
pub(super) use marks::{Comment, Marks};
use standard::Standard;
use textbook::Textbook;
pub(super) use textbook::{is_vee, is_wedge};
pub(crate) use token::Aim;
pub(super) use token::{Located, Token, is_invisible, span};

/// The tokens of a text in any syntax.
pub(super) enum Tokens<'a> {
    Standard(Standard<'a>),
    Textbook(Textbook<'a>),
    Strict(logos::Lexer<'a, Strict>),
    Limboole(logos::Lexer<'a, Limboole>),
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, syntax: Syntax) -> Tokens<'a> {
        match syntax {
            Syntax::Standard => Tokens::Standard(Standard::new(text)),
            Syntax::Textbook => Tokens::Textbook(Textbook::new(text)),
            Syntax::Strict => Tokens::Strict(Strict::lexer(text)),
            Syntax::Limboole => Tokens::Limboole(Limboole::lexer(text)),
        }
    }

    /// The same, where an earlier text has defined these functions.
    pub(super) fn knowing<'n>(mut self, functions: impl Iterator<Item = &'n str>) -> Tokens<'a> {
        if let Tokens::Standard(tokens) = &mut self {
            tokens.functions.extend(functions.map(Box::from));
        }
        self
    }

    /// What was seen beside the tokens so far.
    pub(super) fn into_marks(self) -> Marks {
        match self {
            Tokens::Standard(tokens) => tokens.marks,
            Tokens::Textbook(tokens) => tokens.marks,
            _ => Marks::default(),
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Located;

    #[inline]
    fn next(&mut self) -> Option<Located> {
        match self {
            Tokens::Standard(tokens) => tokens.next_token(),
            Tokens::Textbook(tokens) => tokens.next_token(),
            Tokens::Strict(lexer) => next_classic(lexer, |Strict::Token(token)| token),
            Tokens::Limboole(lexer) => next_classic(lexer, |Limboole::Token(token)| token),
        }
    }
}
