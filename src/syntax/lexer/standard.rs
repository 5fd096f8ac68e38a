//! The tokens of the standard syntax: lexemes read in their context.
//!
//! A line break or a comma may or may not end a statement. `nand` is a connective only after an
//! operand. And `*`, `+`, `-`, `<-`, `1` and some words mean one thing in a formula and another in
//! arithmetic.

use logos::{Lexer, Logos};

use super::lexeme::{Lexeme, Mode, is_argument, is_at_boundary, next_lexeme};
use super::marks::{Comment, Marks};
use super::token::{Located, Token, infix_word};
use crate::formula::{Keyword, Relation};
use crate::syntax::arithmetic::Comparison;
use crate::syntax::span::Span;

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
    is_argument: Option<bool>,
    /// Where the last `:` of a quantifier ends.
    body_start: u32,
    pub(super) marks: Marks,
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
            is_argument: None,
            body_start: 0,
            marks: Marks::new(text),
        }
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
            let token = match (lexeme, self.lexer.extras.mode) {
                (Lexeme::LineBreak, _) => {
                    self.marks.line(self.lexer.source(), end as usize);
                    if std::mem::take(&mut may_end) && self.statement_ends_here() {
                        return Some((self.previous.2, Token::End, self.previous.2));
                    }
                    continue;
                }
                (Lexeme::Comment | Lexeme::Space | Lexeme::Delimiter, _) => {
                    if self.skips(lexeme) {
                        continue;
                    }
                    Token::Stray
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

    /// Passes over what is no token, unless it is a delimiter in the wrong place.
    #[inline(never)]
    fn skips(&mut self, lexeme: Lexeme) -> bool {
        let (start, end) = (self.lexer.span().start, self.lexer.span().end);
        if lexeme == Lexeme::Comment && self.after_operand {
            let comment = Comment {
                span: Span(start as u32, end as u32),
                operand: Span(self.previous.0, self.previous.2),
                mode: self.lexer.extras.mode,
            };
            self.marks.comment(self.lexer.source(), comment);
        }
        lexeme != Lexeme::Delimiter || is_at_boundary(self.previous.1, &self.lexer)
    }

    #[inline]
    fn in_formula(&mut self, lexeme: Lexeme) -> Token {
        let Lexeme::Token(token) = lexeme else {
            let token = formula_token(lexeme, self.lexer.slice());
            match token {
                Token::Name if self.after_operand => {
                    return infix_word(self.lexer.slice()).unwrap_or(token);
                }
                Token::And => self.marks.has_and = true,
                Token::Xor if lexeme == Lexeme::Caret => {
                    self.marks.has_caret = true;
                    // In LaTeX `p^{1}` and `$p^1$` have an exponent.
                    let rest = self.lexer.remainder();
                    let is_number = rest.starts_with(|c: char| c.is_ascii_digit());
                    if rest.starts_with('{') || is_number && self.lexer.extras.math.is_some() {
                        return Token::Stray;
                    }
                }
                _ => {}
            }
            return token;
        };
        let touches = || self.previous.2 as usize == self.lexer.span().start;
        match token {
            Token::And | Token::Times => self.marks.has_and = true,
            Token::Plus => self.marks.has_plus = true,
            Token::Minus if matches!(self.previous.1, Token::ImpliedBy | Token::Colon) => {
                if touches() && self.previous.2 != self.body_start {
                    self.marks.signs_before_minus.push(self.previous);
                }
            }
            Token::OpenIndex if !(self.after_operand && touches()) => return Token::OpenGroup,
            Token::Comma if self.depth == 0 && is_argument(&mut self.is_argument, &self.lexer) => {
                return Token::End;
            }
            Token::Minus | Token::Integer => {}
            _ => return token,
        }
        formula_token(lexeme, self.lexer.slice())
    }

    /// Words are operators only where an operator can stand, so nearly any can be a symbol.
    fn in_arithmetic(&self, lexeme: Lexeme) -> Token {
        let word = match lexeme {
            Lexeme::Token(token) => return token,
            Lexeme::Word => self.lexer.slice(),
            _ => return Token::Stray,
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

    /// The next token past any line breaks, as read in a formula, and a lexer that has read it.
    fn peek(&self) -> (Token, Lexer<'a, Lexeme>) {
        let mut ahead = self.lexer.clone();
        ahead.extras.mode = Mode::Formula;
        loop {
            match next_lexeme(&mut ahead) {
                Some(Lexeme::LineBreak | Lexeme::Comment | Lexeme::Space | Lexeme::Delimiter) => {}
                Some(lexeme) => return (formula_token(lexeme, ahead.slice()), ahead),
                None => return (Token::End, ahead),
            }
        }
    }

    /// Whether a line break after a complete operand, outside all brackets, ends the statement.
    fn statement_ends_here(&self) -> bool {
        use Token::*;
        let (next, ahead) = self.peek();
        let text = &ahead.source()[ahead.span().start..];
        match (self.lexer.extras.mode, self.arithmetic.0, next) {
            (Mode::Formula, _, Name) => {
                infix_word(ahead.slice()).is_none() || !is_before_operand(ahead)
            }
            (Mode::Formula, _, next) => !next.is_infix() && !matches!(next, Define | Colon),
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
            Name | Spelt | Truth(_) | Integer => self.after_operand = true,
            Open | OpenIndex | OpenGroup | OpenList => self.depth += 1,
            Close | CloseIndex | CloseList => {
                self.after_operand = true;
                self.depth = self.depth.saturating_sub(1);
            }
            _ => {}
        }
        if self.lexer.extras.mode == Mode::Formula {
            let opens_bound = matches!((self.previous.1, token), (Count(_), Open));
            if opens_bound || matches!(token, OpenIndex | Const | Forall | Exists | For) {
                self.lexer.extras.mode = Mode::Arithmetic;
                self.arithmetic = (token, self.depth);
            }
        } else {
            let (opener, depth) = self.arithmetic;
            let ends_bound = (opener, token) == (Open, Comma) && self.depth == depth;
            if ends_bound || self.depth < depth || token.is_boundary() {
                self.lexer.extras.mode = Mode::Formula;
                self.body_start = self.lexer.span().end as u32;
            }
        }
    }
}

/// Whether an operand follows on this line, so that the word just read cannot be a name.
#[cold]
fn is_before_operand(mut lexer: Lexer<'_, Lexeme>) -> bool {
    let end = lexer.span().end;
    let Some(lexeme) = next_lexeme(&mut lexer) else {
        return false;
    };
    match formula_token(lexeme, lexer.slice()) {
        Token::OpenIndex => lexer.span().start > end,
        // In `nor nand b` the first word is the name.
        Token::Name => infix_word(lexer.slice()).is_none(),
        token => token.starts_operand(),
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
pub(super) fn formula_token(lexeme: Lexeme, text: &str) -> Token {
    match lexeme {
        Lexeme::Word => Keyword::of(text).map_or(Token::Name, keyword_token),
        Lexeme::Caret => Token::Xor,
        Lexeme::LineBreak | Lexeme::Comment => Token::End,
        Lexeme::Space | Lexeme::Delimiter => Token::Stray,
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
