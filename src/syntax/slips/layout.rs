//! Marks that were meant for the eye and are read as logic, and the reverse.

use crate::formula::{continues_word, starts_word};
use crate::input::excerpt;
use crate::syntax::Syntax;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Comment, Mode, Token, Tokens};
use crate::syntax::read::Read;
use crate::syntax::span::{Span, indentation, line_around};
use crate::syntax::warning::{Findings, Slip};

pub(super) const LONG_ARROW: &str = "`<--` is `<-` and a negation, not one long arrow";

/// Bullets that are also connectives, with what they are read as.
const BULLETS: [(&str, &str); 6] = [
    ("-", "not"),
    ("−", "not"),
    ("*", "and"),
    ("+", "or"),
    ("·", "and"),
    ("•", "and"),
];

/// Warns of bullets, and of a line that is drawn across the page.
pub(super) fn check_line_starts(read: &Read<'_>, findings: &mut Findings) {
    let text = read.text;
    let mut items: [Vec<Span>; BULLETS.len()] = Default::default();
    for &start in &read.marks.marked_lines {
        let rest = &text[start as usize..];
        let drawn = Span(start, start).extended(text, |c| matches!(c, '-' | '_'));
        if drawn.1 > start + 1 {
            check_rule_line(text, drawn, findings);
        }
        for ((mark, _), items) in BULLETS.iter().zip(&mut items) {
            if rest
                .strip_prefix(mark)
                .is_some_and(|rest| rest.starts_with([' ', '\t', '\u{a0}']))
            {
                items.push(Span(start, start + mark.len() as u32));
            }
        }
    }
    for ((mark, meaning), items) in BULLETS.into_iter().zip(items) {
        if !are_bullets(read, mark, &items) {
            continue;
        }
        for at in items {
            findings.add(Slip::Bullet, at, || {
                let message = format!("this `{mark}` is read as \"{meaning}\", not as a bullet");
                let advice = match meaning {
                    "not" => "a negation is clearer as `!`; delete a bullet",
                    _ => "delete it",
                };
                (message, Hint::fix(advice, at, ""))
            });
        }
    }
}

/// Whether these marks, each at the start of a line and before a space, make a list.
fn are_bullets(read: &Read<'_>, mark: &str, items: &[Span]) -> bool {
    /// The first few show the writer's habit.
    const SAMPLE: usize = 20;
    let lines = items
        .iter()
        .take(SAMPLE)
        .map(|at| at.rest_of_line(read.text));
    let has_arrow = |line: &&str| {
        let mut depth = 0;
        Tokens::new(line, read.syntax).any(|(_, token, _)| {
            depth += token.nesting();
            depth == 0 && matches!(token, Token::Implies | Token::Iff)
        })
    };
    match mark {
        _ if items.is_empty() => false,
        "•" => {
            lines.clone().any(|line| has_arrow(&line))
                || items.len() > 1
                || indentation(read.text, items[0].0) == Some(0)
        }
        // Whoever writes `- a | - b` spaces every negation, and `| - b` carries a formula on.
        "-" | "−" => {
            let carries_on = |at: &Span| {
                let before = read.text[..at.0 as usize].trim_end();
                before.ends_with(['&', '|', '(', '>', '*', '+', ',', '∧', '∨', '→'])
            };
            // One alone is as likely a negation before a parenthesis, or in a line of algebra.
            let is_doubtful = |line: &str| {
                line.trim_start().starts_with('(')
                    || read.text.trim().lines().nth(1).is_none() && !has_arrow(&line)
            };
            !(items.len() == 1 && lines.clone().any(is_doubtful))
                && 2 * lines
                    .filter(|line| line.contains(&format!("{mark} ")))
                    .count()
                    < items.len().min(SAMPLE)
                && !items.iter().take(SAMPLE).any(carries_on)
        }
        // A line that carries a sum or a product on has no arrow of its own.
        _ => {
            let before = read.text[..items[0].0 as usize].trim_end();
            let before = line_around(read.text, before.len() as u32).of(read.text);
            lines.chain([before]).filter(has_arrow).count() > 1
        }
    }
}

fn check_rule_line(text: &str, at: Span, findings: &mut Findings) {
    let (drawn, rest) = (at.of(text), at.rest_of_line(text));
    let is_alone = rest.trim().is_empty();
    let (message, hint) = match drawn {
        "--" if !is_alone && rest.starts_with(' ') => (
            "`--` is a double negation, not the start of a comment",
            Hint::fix("a comment starts with `#`", at, "#"),
        ),
        _ if !is_alone || drawn == "__" => return,
        _ => (
            match drawn.starts_with('-') {
                true => "each `-` of this line negates what follows",
                false => "this line is the name of a variable",
            },
            Hint::fix(
                "delete it, or if a conclusion follows, put this in its place",
                at,
                "∴",
            ),
        ),
    };
    findings.add(Slip::Bullet, at, || (message, hint));
}

/// Warns of a comment whose text carries the statement on.
pub(super) fn check_comments(read: &Read<'_>, findings: &mut Findings) {
    for comment in &read.marks.comments {
        let (mark, rest) = comment.parts(read.text);
        let is_slip = match comment.mode {
            Mode::Arithmetic => {
                mark != "#"
                    && is_arithmetic(read, rest)
                    && !explains(rest, comment.operand.of(read.text))
            }
            Mode::Formula => carries_formula_on(read.text, comment),
        };
        if is_slip {
            let at = Span(comment.span.0, comment.span.0 + mark.len() as u32);
            findings.add(Slip::SwallowedOperator, at, || {
                let rest = excerpt(rest.trim());
                let message = format!("`{mark}` starts a comment, so `{rest}` is not read");
                (message, comment.hint(read.text))
            });
        }
    }
}

/// Whether a comment says where a number comes from, as `24*7` or `1-5` may.
fn explains(comment: &str, number: &str) -> bool {
    let numbers = |sign| {
        comment
            .split(sign)
            .map(|part| part.trim().parse::<u64>().ok())
    };
    let product = numbers('*').try_fold(1u64, |product, factor| product.checked_mul(factor?));
    let sum = numbers('+').try_fold(0u64, |sum, term| sum.checked_add(term?));
    let is_result = |result: Option<u64>| result.is_some() && result == number.parse().ok();
    comment.contains(['*', '+']) && (is_result(product) || is_result(sum))
        || comment.contains('-')
            && !comment.trim().contains(' ')
            && numbers('-').all(|n| n.is_some())
}

/// Whether `text` is an expression of numbers and constants.
fn is_arithmetic(read: &Read<'_>, text: &str) -> bool {
    let text = text.split(['#']).next().unwrap_or(text);
    let is_known = |word: &str| {
        let constant = |word| read.scope.meaning(word).constant.is_some();
        word.bytes().all(|b| b.is_ascii_digit()) || read.scope.find(word).is_some_and(constant)
    };
    let mut operands = text
        .split(['+', '-', '*', '/', '%'])
        .map(|operand| operand.trim_matches(|c: char| c.is_whitespace() || "()".contains(c)));
    operands
        .next()
        .is_some_and(|first| !first.is_empty() && is_known(first))
        && operands
            .flat_map(|operand| operand.split(".."))
            .all(is_known)
}

/// Whether a connective follows the name that the mark seems part of.
fn carries_formula_on(text: &str, comment: &Comment) -> bool {
    let (mark, rest) = comment.parts(text);
    let rest = &rest[comment.name_end(text) as usize - comment.span.0 as usize - mark.len()..];
    let next = || {
        Tokens::new(rest, Syntax::Standard)
            .take(2)
            .collect::<Vec<_>>()
    };
    matches!(next()[..], [(start, sign, _), (_, operand, _)]
            if sign.is_infix() && operand.starts_operand()
                && (comment.operand.1 == comment.span.0 || !rest[start as usize..].starts_with(char::is_alphabetic)))
}

impl Comment {
    /// Its mark and its text.
    pub(in crate::syntax) fn parts<'a>(&self, text: &'a str) -> (&'a str, &'a str) {
        let comment = self.span.of(text);
        comment.split_at(if comment.starts_with('/') { 2 } else { 1 })
    }

    /// Where the word that touches the mark ends.
    fn name_end(&self, text: &str) -> u32 {
        let rest = self.parts(text).1.trim_start_matches(continues_word);
        self.span.1 - rest.len() as u32
    }

    /// How to write what the mark was meant for.
    pub(in crate::syntax) fn hint(&self, text: &str) -> Hint {
        let (mark, rest) = self.parts(text);
        let operator = Span(self.operand.1, self.span.1 - rest.trim_start().len() as u32);
        match (self.mode, mark) {
            (Mode::Arithmetic, "%") => Hint::fix(
                "`%` starts a comment; the remainder is `mod`",
                operator,
                " mod ",
            ),
            (Mode::Arithmetic, _) => Hint::fix(
                "`//` starts a comment; `/` divides and rounds down",
                operator,
                " / ",
            ),
            (Mode::Formula, _) => {
                let name = Span(self.operand.0, self.name_end(text));
                let advice = format!("a name with `{mark}` goes in quotes");
                match self.operand.of(text).starts_with(starts_word) {
                    true => Hint::quote(advice, name, text),
                    false => advice.into(),
                }
            }
        }
    }
}

/// Warns of `<--` and `:-`, whose last character is read as a negation.
pub(super) fn check_signs(read: &Read<'_>, findings: &mut Findings) {
    for &(start, token, end) in &read.marks.signs_before_minus {
        let (before, after) = (&read.text[..start as usize], &read.text[end as usize..]);
        let Some(after) = after.strip_prefix('-') else {
            continue;
        };
        let is_spaced = before.ends_with(' ') || after.starts_with(char::is_whitespace);
        // With nothing round it, `r1:-a|b` is a label unless it has Prolog's looks.
        let is_prolog = || {
            let body = after.trim_start_matches(continues_word);
            !before.ends_with(|c: char| c.is_ascii_digit() || c == '"')
                && body.chars().next().is_none_or(|c| matches!(c, '\n' | '\r'))
        };
        let at = Span(start, end).extended(read.text, |c| c == '-');
        let message = match token {
            Token::Colon if is_spaced || is_prolog() => {
                "`:-` is a label and a negation, not \"if\""
            }
            Token::ImpliedBy if at.of(read.text).starts_with("<-") => LONG_ARROW,
            _ => continue,
        };
        findings.add(Slip::Notation, at, || {
            let mut hint = Hint::fix("write `<-` for \"is implied by\"", at, "<-");
            let line = line_around(read.text, at.0);
            if token == Token::Colon && line.of(read.text).contains(';') {
                hint =
                    "write `<-` for \"if\", `&` for `,` and `|` for `;`, and no full stop".into();
            } else if let Some(rule) = line.of(read.text).trim_end().strip_suffix('.') {
                let stop = line.0 + rule.len() as u32;
                hint = hint.and(Span(stop, stop + 1), "");
            }
            (message, hint)
        });
    }
}
