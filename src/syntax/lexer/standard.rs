//! The tokens of the standard syntax: lexemes read in their context.
//!
//! Two things depend on context. A line break may or may not end a statement. And `*`, `+`, `-`,
//! `<-`, `1` and some words mean one thing in a formula and another in arithmetic.

use logos::{Lexer, Logos};

use super::lexeme::{Lexeme, Mode, next_lexeme};
use super::{Located, Token};
use crate::formula::{Keyword, Relation};
use crate::syntax::arithmetic::Comparison;

pub(crate) struct Standard<'a> {
    lexer: Lexer<'a, Lexeme>,
    /// How many brackets of any kind are open.
    depth: usize,
    /// In arithmetic: the token that opened it, and the depth just after that token.
    arithmetic: (Token, usize),
    previous: Located,
    /// Whether the previous token can be the last of an operand.
    after_operand: bool,
    /// The second half of a lexeme that was split.
    queued: Option<Located>,
    has_caret: bool,
    has_and: bool,
}

impl<'a> Standard<'a> {
    pub(super) fn new(text: &'a str) -> Standard<'a> {
        Standard {
            lexer: Lexeme::lexer(text),
            depth: 0,
            arithmetic: (Token::End, 0),
            previous: (0, Token::End, 0),
            after_operand: false,
            queued: None,
            has_caret: false,
            has_and: false,
        }
    }

    pub(super) fn has_doubtful_caret(&self) -> bool {
        self.has_caret && !self.has_and
    }

    #[inline]
    pub(super) fn next_token(&mut self) -> Option<Located> {
        let located = match self.queued.take() {
            Some(located) => located,
            None => self.read()?,
        };
        self.track(located.1);
        self.previous = located;
        Some(located)
    }

    #[inline]
    fn read(&mut self) -> Option<Located> {
        let mut may_end = self.after_operand && self.depth == 0;
        loop {
            let lexeme = next_lexeme(&mut self.lexer)?;
            let (start, end) = (self.lexer.span().start as u32, self.lexer.span().end as u32);
            let token = match (lexeme, self.lexer.extras) {
                (Lexeme::LineBreak, _) => {
                    if std::mem::take(&mut may_end) && self.statement_ends_here() {
                        return Some((self.previous.2, Token::End, self.previous.2));
                    }
                    continue;
                }
                (_, Mode::Formula) => self.in_formula(lexeme),
                (Lexeme::Token(Token::ImpliedBy), _) if self.lexer.slice() == "<-" => {
                    self.queued = Some((start + 1, Token::Minus, end));
                    return Some((start, Token::Compare(Comparison::Less), start + 1));
                }
                (_, Mode::Arithmetic) => self.in_arithmetic(lexeme),
            };
            return Some((start, token, end));
        }
    }

    #[inline]
    fn in_formula(&mut self, lexeme: Lexeme) -> Token {
        self.has_caret |= lexeme == Lexeme::Caret;
        let token = formula_token(lexeme, self.lexer.slice());
        self.has_and |= matches!(token, Token::And);
        match token {
            // An index group touches its name; `a [b | c]` is a mistake for parentheses.
            Token::OpenIndex if self.previous.2 as usize != self.lexer.span().start => Token::Stray,
            _ => token,
        }
    }

    /// Words are operators only where an operator can stand, so nearly any can be a symbol.
    fn in_arithmetic(&self, lexeme: Lexeme) -> Token {
        let word = match lexeme {
            Lexeme::Token(token) => return token,
            Lexeme::Word => self.lexer.slice(),
            Lexeme::Caret | Lexeme::LineBreak => return Token::Stray,
        };
        let is = |other: &str| word.eq_ignore_ascii_case(other);
        match (Keyword::of(word), self.after_operand) {
            (Some(Keyword::Not), _) => Token::Not,
            (Some(keyword), true) => keyword_token(keyword),
            (None, true) if is("in") => Token::In,
            (None, true) if is("mod") => Token::Mod,
            (None, false) if is("abs") && self.peek().0 == Token::Open => Token::Abs,
            _ => Token::Name,
        }
    }

    /// The next token past any line breaks, as read in a formula, with its text.
    fn peek(&self) -> (Token, &'a str) {
        let mut ahead = self.lexer.clone();
        ahead.extras = Mode::Formula;
        loop {
            match next_lexeme(&mut ahead) {
                Some(Lexeme::LineBreak) => {}
                Some(lexeme) => {
                    let from_here = &ahead.source()[ahead.span().start..];
                    return (formula_token(lexeme, ahead.slice()), from_here);
                }
                None => return (Token::End, ""),
            }
        }
    }

    /// Whether a line break after a complete operand, outside all brackets, ends the statement.
    fn statement_ends_here(&self) -> bool {
        use Token::*;
        let (next, text) = self.peek();
        match (self.lexer.extras, self.arithmetic.0, next) {
            (Mode::Formula, _, next) => !matches!(
                next,
                And | Xor | Or | Implies | ImpliedBy | Iff | Define | Colon
            ),
            (_, Const, And | Or | Slash | Through | Define) => false,
            // `- 1` carries the arithmetic on, and `-a` starts a formula.
            (_, Const, Not) => !starts_with_signed_number(text),
            (_, Const, Name) => !text.get(..4).is_some_and(|word| {
                word.eq_ignore_ascii_case("mod ") && starts_integer(&text[4..])
            }),
            (_, opener, _) => opener == Const,
        }
    }

    /// Follows the brackets, and the tokens that lead into arithmetic and out of it.
    #[inline]
    fn track(&mut self, token: Token) {
        use Token::*;
        self.after_operand = false;
        match token {
            Name | Truth(_) | Integer => self.after_operand = true,
            Open | OpenIndex | OpenList => self.depth += 1,
            Close | CloseIndex | CloseList => {
                self.after_operand = true;
                self.depth = self.depth.saturating_sub(1);
            }
            _ => {}
        }
        if self.lexer.extras == Mode::Formula {
            let opens_bound = matches!((self.previous.1, token), (Count(_), Open));
            if opens_bound || matches!(token, OpenIndex | Const | Forall | Exists | For) {
                self.lexer.extras = Mode::Arithmetic;
                self.arithmetic = (token, self.depth);
            }
        } else {
            let (opener, depth) = self.arithmetic;
            let ends_bound = (opener, token) == (Open, Comma) && self.depth == depth;
            if ends_bound || self.depth < depth || matches!(token, Colon | End) {
                self.lexer.extras = Mode::Formula;
            }
        }
    }
}

fn starts_with_signed_number(text: &str) -> bool {
    let rest = text.strip_prefix(['-', '−']).map(str::trim_start);
    rest.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

fn starts_integer(text: &str) -> bool {
    let mut lexer = Lexeme::lexer(text);
    let token = next_lexeme(&mut lexer).map(|lexeme| formula_token(lexeme, lexer.slice()));
    matches!(
        token,
        Some(Token::Name | Token::Integer | Token::Truth(_) | Token::Open)
    )
}

#[inline]
fn formula_token(lexeme: Lexeme, text: &str) -> Token {
    match lexeme {
        Lexeme::Word => Keyword::of(text).map_or(Token::Name, keyword_token),
        Lexeme::Caret => Token::Xor,
        Lexeme::LineBreak => Token::End,
        Lexeme::Token(Token::Minus) => Token::Not,
        Lexeme::Token(Token::Times) => Token::And,
        Lexeme::Token(Token::Plus) => Token::Or,
        Lexeme::Token(Token::Integer) if matches!(text, "0" | "1") => Token::Truth(text == "1"),
        Lexeme::Token(token) => token,
    }
}

fn keyword_token(keyword: Keyword) -> Token {
    match keyword {
        Keyword::Not => Token::Not,
        Keyword::And => Token::And,
        Keyword::Xor => Token::Xor,
        Keyword::Or => Token::Or,
        Keyword::Implies => Token::Implies,
        Keyword::Iff => Token::Iff,
        Keyword::True => Token::Truth(true),
        Keyword::False => Token::Truth(false),
        Keyword::Let => Token::Let,
        Keyword::Const => Token::Const,
        Keyword::Forall => Token::Forall,
        Keyword::Exists => Token::Exists,
        Keyword::For => Token::For,
        Keyword::Where => Token::Where,
        Keyword::Ite => Token::Ite,
        Keyword::AtMost => Token::Count(Relation::AtMost),
        Keyword::AtLeast => Token::Count(Relation::AtLeast),
        Keyword::Exactly => Token::Count(Relation::Exactly),
    }
}
