//! The spellings of the standard syntax, before their context gives them a meaning.

use logos::{Filter, Lexer, Logos};

use super::{Token, is_gap, is_invisible, is_line_break, line_length};
use crate::formula::{continues_word, starts_word};
use crate::syntax::arithmetic::Comparison;

/// Whether the text at hand is logic or arithmetic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Formula,
    /// An index, a bound, a set or a condition.
    Arithmetic,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Mode)]
#[logos(skip r"[ \t]+")]
pub(super) enum Lexeme {
    /// A name, a symbol or a keyword.
    #[regex("[A-Za-z_@][A-Za-z0-9_@$]*", finish_word)]
    Word,

    #[regex("[\n\r\u{85}\u{2028}\u{2029}]")]
    LineBreak,

    #[token("^")]
    Caret,

    #[regex("[!~¬]", |_| Token::Not)]
    #[regex(r"&&?|/\\|∧|·", |_| Token::And)]
    #[regex("[⊕⊻]", |_| Token::Xor)]
    #[regex(r"\|\|?|\\/|∨", |_| Token::Or)]
    #[regex("->|=>|→|⇒", |_| Token::Implies)]
    #[regex("<-|←", |_| Token::ImpliedBy)]
    #[regex("<->|<=>|↔|⇔", |_| Token::Iff)]
    #[token("⊤", |_| Token::Truth(true))]
    #[token("⊥", |_| Token::Truth(false))]
    #[regex(r"\$[A-Za-z0-9_]*", dollar_word)]
    #[token("\"", finish_quoted)]
    #[regex("[0-9]+", |_| Token::Integer)]
    #[regex("[(（]", |_| Token::Open)]
    #[regex("[)）]", |_| Token::Close)]
    #[regex(r"[\[［]", |_| Token::OpenIndex)]
    #[regex(r"[\]］]", |_| Token::CloseIndex)]
    #[regex("[{｛]", |_| Token::OpenList)]
    #[regex("[}｝]", |_| Token::CloseList)]
    #[regex("[,，]", |_| Token::Comma)]
    #[regex("[:：]", |_| Token::Colon)]
    #[regex("[;；]", |_| Token::End)]
    #[token("=", |_| Token::Define)]
    #[token("∀", |_| Token::Forall)]
    #[token("∃", |_| Token::Exists)]
    #[token("∈", |_| Token::In)]
    #[token("..", |_| Token::Through)]
    #[token("+", |_| Token::Plus)]
    #[regex("[-−]", |_| Token::Minus)]
    #[token("*", |_| Token::Times)]
    #[token("/", |_| Token::Slash)]
    #[token("==", |_| Token::Compare(Comparison::Equal))]
    #[regex("!=|≠", |_| Token::Compare(Comparison::Unequal))]
    #[token("<", |_| Token::Compare(Comparison::Less))]
    #[regex("<=|≤", |_| Token::Compare(Comparison::AtMost))]
    #[token(">", |_| Token::Compare(Comparison::Greater))]
    #[regex(">=|≥", |_| Token::Compare(Comparison::AtLeast))]
    #[regex("//|%|#", comment)]
    Token(Token),
}

/// The next lexeme. Letters and spaces outside ASCII are told apart here rather than by the
/// automaton, which keeps that small and leaves one definition of a word.
#[inline]
pub(super) fn next_lexeme(lexer: &mut Lexer<'_, Lexeme>) -> Option<Lexeme> {
    loop {
        match lexer.next()? {
            Ok(lexeme) => return Some(lexeme),
            Err(()) if is_gap(lexer.source(), lexer.span()) => {}
            Err(()) if lexer.slice().starts_with(starts_word) => {
                finish_word(lexer);
                return Some(Lexeme::Word);
            }
            Err(()) => return Some(Lexeme::Token(Token::Stray)),
        }
    }
}

/// Takes in dots and further letters. In arithmetic `..` ends the word, as in `M..N`.
#[inline]
fn finish_word(lexer: &mut Lexer<'_, Lexeme>) {
    let rest = lexer.remainder();
    if rest
        .bytes()
        .next()
        .is_some_and(|b| b.is_ascii() && !continues_word(b.into()))
    {
        return;
    }
    let stops_at_range = lexer.extras == Mode::Arithmetic;
    let ends = |&(at, c): &(usize, char)| {
        !continues_word(c) || stops_at_range && rest[at..].starts_with("..")
    };
    lexer.bump(
        rest.char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at),
    );
}

fn dollar_word(lexer: &mut Lexer<'_, Lexeme>) -> Token {
    let spells = |word: &str| lexer.slice().eq_ignore_ascii_case(word);
    match (spells("$true"), spells("$false")) {
        (false, false) => Token::Stray,
        (value, _) => Token::Truth(value),
    }
}

fn finish_quoted(lexer: &mut Lexer<'_, Lexeme>) -> Token {
    loop {
        let rest = lexer.remainder();
        let stop = rest.find(|c| c == '"' || is_line_break(c));
        let Some(quote) = stop.filter(|&at| rest[at..].starts_with('"')) else {
            return Token::Stray;
        };
        let is_doubled = rest[quote + 1..].starts_with('"');
        lexer.bump(quote + 1 + usize::from(is_doubled));
        if !is_doubled {
            return Token::Name;
        }
    }
}

fn comment(lexer: &mut Lexer<'_, Lexeme>) -> Filter<Token> {
    let before = lexer.source()[..lexer.span().start]
        .chars()
        .rfind(|&c| !is_invisible(c));
    if lexer.slice() == "#" && !before.is_none_or(char::is_whitespace) {
        return Filter::Emit(Token::Stray);
    }
    lexer.bump(line_length(lexer.remainder()));
    Filter::Skip
}
