//! Turning the place where the parser stopped into a message and a hint.
//!
//! A hint that is followed must give the formula that was meant. So it shows the corrected line
//! only where there is one reading, and else names the choice.

mod grammar;
mod latex;
mod prose;
mod rewrite;
mod signs;
mod stop;
mod sums;
mod textbook;

use lalrpop_util::ParseError;

use super::Syntax;
use super::error::{Cause, Fault};
use super::hint::Hint;
use super::lexer::{Located, Token, is_invisible};
use super::slips::{TextbookReading, rebinding};
use super::span::{Span, count_line_breaks};
use crate::formula::{Keyword, continues_word};
use crate::input::character_hint;
use stop::Stop;

const SPLIT_HINT: &str = "an invisible character splits this word: delete it";
const DIMACS_HINT: &str =
    "this looks like DIMACS, which is known by a `p cnf` header with only `c` comments above it";

/// How far into a text a clause is looked for.
const OPENING_LINES: usize = 100;

/// The guesses at what was meant, the most specific first.
const STANDARD: &[fn(&Stop<'_>) -> Option<Hint>] = &[
    grammar::comment,
    sums::hint,
    prose::list_mark,
    latex::hint,
    prose::argument,
    signs::arrow,
    textbook::suggestion,
    rewrite::call,
    rewrite::conditional,
    rewrite::comparison,
    prose::sentence,
    signs::quotes,
    signs::sign,
    grammar::hint,
    |stop| stop.character_hint(),
];

const TEXTBOOK: &[fn(&Stop<'_>) -> Option<Hint>] = &[
    prose::list_mark,
    latex::hint,
    prose::argument,
    signs::arrow,
    textbook::hint,
    rewrite::comparison,
    signs::sign,
    grammar::mixed_connectives,
    |stop| stop.character_hint(),
];

pub(super) fn diagnose(
    error: ParseError<u32, Token, Box<Fault>>,
    text: &str,
    syntax: Syntax,
) -> Box<Fault> {
    let (found, expected) = match error {
        ParseError::User { error } => return with_cause_in_text(error, text),
        ParseError::UnrecognizedToken { token, expected } => (token, expected),
        ParseError::ExtraToken { token } => (token, Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => {
            ((location, Token::End, location), expected)
        }
        ParseError::InvalidToken { location } => ((location, Token::Stray, location), Vec::new()),
    };
    let stop = Stop::new(text, syntax, found, expected);
    let fault = Fault::new(Span(found.0, found.2), stop.message());
    let hint = match syntax {
        _ if stop.spelling(found).starts_with(is_invisible) => Some(SPLIT_HINT.into()),
        Syntax::Strict => stop.character_hint().or_else(|| stop.strict_hint()),
        _ if resembles_dimacs(text) => Some(DIMACS_HINT.into()),
        Syntax::Standard => STANDARD.iter().find_map(|hint| hint(&stop)),
        Syntax::Textbook => TEXTBOOK.iter().find_map(|hint| hint(&stop)),
        Syntax::Limboole => stop.character_hint().or_else(|| stop.limboole_hint()),
    };
    match hint.or_else(|| stop.general_hint()) {
        Some(hint) => fault.hint(hint),
        None => fault,
    }
}

/// Improves the hint on a fault that the builder has found.
fn with_cause_in_text(fault: Box<Fault>, text: &str) -> Box<Fault> {
    let at = fault.span();
    let is_joined = |c: char| continues_word(c) || "-/".contains(c);
    let whole = at.extended(text, is_joined);
    let is_word = |part: &str| part.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let mut parts = whole.of(text).split(['-', '/']);
    let before = text[..at.0 as usize]
        .trim_end()
        .strip_suffix('(')
        .unwrap_or_default()
        .trim_end();
    let word = &before[before
        .trim_end_matches(|c: char| c.is_ascii_alphabetic())
        .len()..];
    let is_bound = matches!(
        Keyword::of(word),
        Some(Keyword::AtMost | Keyword::AtLeast | Keyword::Exactly)
    );
    let is_hyphenated =
        whole.of(text).chars().all(is_joined) && parts.clone().count() > 1 && parts.all(is_word);
    let is_capital = at.of(text).starts_with(char::is_uppercase);
    let hint = match fault.cause {
        Some(Cause::Unbound(binding)) => rebinding(text, binding, at),
        Some(Cause::Symbol) if is_hyphenated => {
            Hint::quote("a symbol with `-` or `/` in it needs quotes", whole, text)
        }
        Some(Cause::Symbol) if is_capital && TextbookReading::of(text).is_some() => {
            "if the brackets group, this is textbook notation: pass `--syntax textbook`".into()
        }
        _ if is_bound && !is_capital && fault.message().starts_with("unknown constant") => {
            "the bound comes first, as in `atmost(1, a, b)`; a constant is declared before its use"
                .into()
        }
        _ => return fault,
    };
    fault.hint(hint)
}

/// Whether an early line is a clause of DIMACS, which no line of a formula can be.
fn resembles_dimacs(text: &str) -> bool {
    text.lines().take(OPENING_LINES).any(|line| {
        let literals = line.trim().strip_suffix(" 0");
        literals.is_some_and(|all| {
            all.split_whitespace()
                .all(|word| word.parse::<i32>().is_ok())
        })
    })
}

impl Stop<'_> {
    fn character_hint(&self) -> Option<Hint> {
        let first = self.spelling(self.found).chars().next();
        let hint = character_hint(first.filter(|_| self.found.1 == Token::Stray)?);
        hint.map(Hint::from)
    }

    fn strict_hint(&self) -> Option<Hint> {
        let found = self.spelling(self.found);
        let hint = match self.found.1 {
            Token::Stray if found.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                "a name has 10 characters at most"
            }
            Token::Stray => "the strict syntax has only names, `-`, `*`, `+` and parentheses",
            _ => return None,
        };
        Some(hint.into())
    }

    fn limboole_hint(&self) -> Option<Hint> {
        let hint = match self.found.1 {
            Token::ImpliesOnce | Token::ImpliedBy if self.wants_connective() => {
                "implications do not chain: add parentheses"
            }
            Token::Stray => {
                "the limboole syntax has names, `!`, `&`, `|`, `->`, `<-`, `<->` and parentheses"
            }
            _ => return None,
        };
        Some(hint.into())
    }

    fn general_hint(&self) -> Option<Hint> {
        let gap = &self.text[self.previous.2.min(self.found.0) as usize..self.found.0 as usize];
        let ends_bracket = self.found.1 == Token::End
            || self.found.1.closes() && self.previous.1.ends_operand()
            || self.lacks_operator() && count_line_breaks(gap) > 0;
        match self.bracket {
            None if self.found.1 == Token::Close => Some("no `(` is open here".into()),
            Some(bracket) if ends_bracket => Some(self.unclosed(bracket).into()),
            _ if self.lacks_operator() => Some(match self.syntax {
                Syntax::Strict => "put an operator such as `*` between the two".into(),
                Syntax::Standard => {
                    "put an operator such as `&` between the two; a name with a space needs quotes"
                        .into()
                }
                _ => "put an operator such as `&` between the two".into(),
            }),
            _ => None,
        }
    }

    fn unclosed(&self, bracket: Located) -> String {
        let place = Fault::new(Span(bracket.0, bracket.2), "").locate(self.text);
        let (line, column) = place.location().map_or((0, 0), |at| (at.line, at.column));
        format!(
            "the `{}` at line {line}, column {column} is not closed",
            self.spelling(bracket)
        )
    }
}
