//! Turning the place where the parser stopped into a message and a hint.

use lalrpop_util::ParseError;

use super::Syntax;
use super::arithmetic::Comparison;
use super::error::{Fault, Span, count_line_breaks};
use super::lexer::{Located, Token, Tokens, is_invisible};
use crate::formula::Keyword;
use crate::input::{character_hint, excerpt};

const SPLIT_HINT: &str = "an invisible character splits this word: delete it";
const DIMACS_HINT: &str =
    "this looks like DIMACS, which is known by a `p cnf` header with only `c` comments above it";

/// How far into a text a clause is looked for.
const OPENING_LINES: usize = 100;

pub(super) fn diagnose(
    error: ParseError<u32, Token, Box<Fault>>,
    text: &str,
    syntax: Syntax,
) -> Box<Fault> {
    let (found, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token, expected } => (token, expected),
        ParseError::ExtraToken { token } => (token, Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => {
            ((location, Token::End, location), expected)
        }
        ParseError::InvalidToken { location } => ((location, Token::Stray, location), Vec::new()),
    };
    let stop = Stop::new(text, syntax, found, expected);
    let message = format!("expected {}, found {}", stop.expectation(), stop.finding());
    let fault = Fault::new(Span(found.0, found.2), message);
    let hint = match syntax {
        _ if stop.spelling(found).starts_with(is_invisible) => Some(SPLIT_HINT.to_owned()),
        Syntax::Strict => stop.character_hint().or_else(|| stop.strict_hint()),
        _ if resembles_dimacs(text) => Some(DIMACS_HINT.to_owned()),
        Syntax::Standard => stop.standard_hint().or_else(|| stop.character_hint()),
        Syntax::Limboole => stop.character_hint().or_else(|| stop.limboole_hint()),
    };
    match hint.or_else(|| stop.general_hint()) {
        Some(hint) => fault.hint(hint),
        None => fault,
    }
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

/// Where the parser stopped.
struct Stop<'a> {
    text: &'a str,
    syntax: Syntax,
    found: Located,
    previous: Located,
    /// The innermost bracket that is open.
    bracket: Option<Located>,
    /// The terminals that could have come, in quotes.
    expected: Vec<String>,
}

impl<'a> Stop<'a> {
    fn new(text: &'a str, syntax: Syntax, found: Located, expected: Vec<String>) -> Stop<'a> {
        let (mut previous, mut brackets) = ((0, Token::End, 0), Vec::new());
        let mut tokens = Tokens::new(text, syntax);
        while let Some(located) = tokens.next_token().filter(|next| next.0 < found.0) {
            match located.1 {
                Token::Open | Token::OpenIndex | Token::OpenList => brackets.push(located),
                Token::Close | Token::CloseIndex | Token::CloseList => drop(brackets.pop()),
                _ => {}
            }
            previous = located;
        }
        Stop {
            text,
            syntax,
            found,
            previous,
            bracket: brackets.pop(),
            expected,
        }
    }

    fn spelling(&self, (start, _, end): Located) -> &'a str {
        Span(start, end).of(self.text)
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected
            .iter()
            .any(|quoted| quoted.trim_matches('"') == terminal)
    }

    fn expectation(&self) -> String {
        let mut choices = Vec::new();
        let is_standard = self.syntax == Syntax::Standard;
        if self.expects("truth value") {
            return "a formula".to_owned();
        } else if self.expects("integer") {
            choices.push(
                if self.expects("{") {
                    "a set or an integer"
                } else {
                    "an integer or a name"
                }
                .to_owned(),
            );
        } else if self.expects("name") {
            choices.push("a name".to_owned());
        } else if self.expects("comparison") {
            choices.push("a comparison".to_owned());
        } else if self.expects("&") || self.expects("+") {
            choices.push("an operator".to_owned());
        }
        let is_label_colon = self.expects(":") && self.expects("^");
        for sign in ["in", "=", ",", ")", "]", "}", ":"] {
            if self.expects(sign) && !(sign == ":" && is_label_colon) {
                choices.push(format!("`{sign}`"));
            }
        }
        if self.expects(";") {
            choices.push(
                if is_standard {
                    "the end of the statement"
                } else {
                    "the end"
                }
                .to_owned(),
            );
        }
        match choices.split_last() {
            None => "`(`".to_owned(),
            Some((only, [])) => only.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        }
    }

    fn finding(&self) -> String {
        let spelling = self.spelling(self.found);
        match spelling.chars().next() {
            None if self.text[self.found.0 as usize..].trim().is_empty() => {
                "the end of the input".to_owned()
            }
            None => "the end of the line".to_owned(),
            Some(c) if self.found.1 == Token::Stray && !c.is_ascii_graphic() => {
                format!("`{}` (U+{:04X})", excerpt(spelling), u32::from(c))
            }
            Some(_) => format!("`{}`", excerpt(spelling)),
        }
    }

    fn touches_previous(&self) -> bool {
        self.previous.2 == self.found.0
    }

    /// Whether an operand comes where an operator was due.
    fn lacks_operator(&self) -> bool {
        let starts_operand = matches!(
            self.found.1,
            Token::Name | Token::Truth(_) | Token::Open | Token::Not
        );
        starts_operand && self.expects("^")
    }

    fn standard_hint(&self) -> Option<String> {
        let (found, previous) = (self.spelling(self.found), self.spelling(self.previous));
        let after_name = self.previous.1 == Token::Name;
        let in_formula = self.expects("^") || self.expects("truth value");
        let name = excerpt(previous);
        let reserved = |word: &str| {
            format!("`{word}` is a reserved word; as a name it needs quotes: \"{word}\"")
        };
        let hint = match (self.found.1, found) {
            (_, "v" | "V") if self.lacks_operator() => "write `|` or `∨` for or, not the letter",
            (_, "'" | "′" | "’") if self.touches_previous() && after_name => {
                return Some(format!(
                    "write `!{name}` for a negation, or \"{name}'\" in quotes for a name"
                ));
            }
            (_, "“" | "”" | "„" | "‘" | "’" | "«" | "»" | "'" | "`") => {
                "names are quoted with straight double quotes: \"...\""
            }
            (Token::Stray, _) if found.starts_with('"') => "this quote is not closed on its line",
            (_, "#") => "`#` starts a comment only after a space; a name with it needs quotes",
            (_, "–" | "—" | "‐" | "‑") => "write a plain `-`, as in `->` and `-a`",
            (_, "≡" | "⟷" | "⟺") => "write `<->` for equivalence",
            (_, "⊃" | "⟶" | "⟹") => "write `->` for implication",
            (Token::Not, "-" | "−") if self.lacks_operator() => {
                "`-` is not: write `a & -b` for \"a and not b\", or \"a-b\" in quotes for a name"
            }
            (Token::Define, _) if self.expects("comparison") => "write `==` to compare",
            (Token::Define | Token::Compare(Comparison::Equal), _) if self.expects("^") => {
                "write `<->` for equivalence, or `let name = formula` for an abbreviation"
            }
            (Token::Compare(comparison), _) if self.expects("^") => match comparison {
                Comparison::AtMost => {
                    "write `<-` for a reversed implication, or `<=>` for equivalence"
                }
                Comparison::Unequal => "write `^` or `xor` to say that two formulas differ",
                _ => "write `->` for implication; integers are compared only after `where`",
            },
            (Token::Compare(_), _) if self.expects("&") => {
                "comparisons do not chain: write `a < b and b < c`"
            }
            (Token::Stray | Token::OpenIndex, "[" | "［") if after_name => {
                "an index follows its name with no space; formulas are grouped with `(` and `)`"
            }
            (Token::Stray | Token::OpenIndex | Token::OpenList, "[" | "［" | "{" | "｛")
                if in_formula =>
            {
                "formulas are grouped with `(` and `)`"
            }
            (Token::Implies | Token::ImpliedBy, _) if self.expects("^") => {
                "`<-` does not chain or mix with `->`: add parentheses"
            }
            (Token::Integer, _) if in_formula => {
                "the only numbers in a formula are 0 and 1; a name that starts with a digit needs quotes"
            }
            (Token::Slash, _) if in_formula => "write `|` or `\\/` for or, and `//` for a comment",
            (Token::Comma, _) if self.expects("^") => {
                "write `&` for and, or put each statement on its own line"
            }
            (Token::Forall | Token::Exists, _) if self.expects("truth value") => {
                "put a quantifier that follows an operator in parentheses"
            }
            (Token::For, _) if self.expects("^") => {
                "`for` belongs in the last argument of `atmost`, `atleast` or `exactly`"
            }
            (Token::For, _) if !in_formula => {
                "separate bindings with commas: `for i in 1..N, j in 1..N`"
            }
            (Token::Open, _) if after_name && self.touches_previous() && in_formula => {
                return Some(format!(
                    "indices go in square brackets, as in `{name}[1]`; for and, write `&`"
                ));
            }
            _ if self.expects("truth value") && Keyword::of(found).is_some() => {
                return Some(reserved(found));
            }
            _ if Keyword::of(previous).is_some()
                && !after_name
                && !in_formula
                && self.previous.1 != Token::Where =>
            {
                return Some(reserved(previous));
            }
            _ if self.expects("]") && self.expects("+") && self.found.1 != Token::End => {
                "an index is an integer expression or a symbol; any other name needs quotes"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }

    fn character_hint(&self) -> Option<String> {
        let first = self.spelling(self.found).chars().next();
        let hint = character_hint(first.filter(|_| self.found.1 == Token::Stray)?);
        hint.map(str::to_owned)
    }

    fn strict_hint(&self) -> Option<String> {
        let found = self.spelling(self.found);
        let hint = match self.found.1 {
            Token::Stray if found.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                "a name has 10 characters at most"
            }
            Token::Stray => "the strict syntax has only names, `-`, `*`, `+` and parentheses",
            _ => return None,
        };
        Some(hint.to_owned())
    }

    fn limboole_hint(&self) -> Option<String> {
        let hint = match self.found.1 {
            Token::ImpliesOnce | Token::ImpliedBy if self.expects("^") => {
                "implications do not chain: add parentheses"
            }
            Token::Stray => {
                "the limboole syntax has names, `!`, `&`, `|`, `->`, `<-`, `<->` and parentheses"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }

    fn general_hint(&self) -> Option<String> {
        let gap = &self.text[self.previous.2.min(self.found.0) as usize..self.found.0 as usize];
        match (self.found.1, self.bracket) {
            (Token::Close, None) => Some("no `(` is open here".to_owned()),
            (Token::End, Some(bracket)) => Some(self.unclosed(bracket)),
            (_, Some(bracket)) if self.lacks_operator() && count_line_breaks(gap) > 0 => {
                Some(self.unclosed(bracket))
            }
            _ if self.lacks_operator() => {
                let and = if self.syntax == Syntax::Strict {
                    "*"
                } else {
                    "&"
                };
                let quotes = if self.syntax == Syntax::Standard {
                    "; a name with a space needs quotes"
                } else {
                    ""
                };
                Some(format!(
                    "put an operator such as `{and}` between the two{quotes}"
                ))
            }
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
