//! Notation that means one thing where it was copied from and another here.

use crate::input::excerpt;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Located, Token, span};
use crate::syntax::read::Read;
use crate::syntax::span::{Span, line_around};
use crate::syntax::warning::{Findings, Slip};

/// Checks that go through the tokens again are for texts up to this many bytes: those that
/// someone may have pasted or typed.
pub(super) const LONGEST_PASTE: usize = 1 << 16;

pub(super) struct Check<'a> {
    pub(super) text: &'a str,
    pub(super) read: &'a Read<'a>,
    pub(super) tokens: &'a [Located],
    pub(super) findings: &'a mut Findings,
}

/// Makes the checks that hold in any syntax, with one more of `each` statement.
pub(super) fn check<'a>(
    read: &'a Read<'a>,
    tokens: &'a [Located],
    findings: &'a mut Findings,
    each: fn(&mut Check<'a>, &[Located]),
) -> Check<'a> {
    let mut check = Check {
        text: read.text,
        read,
        tokens,
        findings,
    };
    let is_argument = tokens.iter().any(|token| token.1 == Token::Turnstile);
    let statements = tokens.split(|token| matches!(token.1, Token::End | Token::Turnstile));
    let statements: Vec<&[Located]> = statements.filter(|tokens| !tokens.is_empty()).collect();
    for statement in &statements {
        check.chains(statement);
        check.soft_label(statement);
        each(&mut check, statement);
    }
    if !is_argument && statements.len() > 1 {
        check.conclusion(&statements);
    }
    check.latex();
    check
}

impl<'a> Check<'a> {
    pub(super) fn spelling(&self, token: Located) -> &'a str {
        span(token).of(self.text)
    }

    pub(super) fn warn(&mut self, at: Span, message: impl Into<String>, hint: impl Into<Hint>) {
        self.findings.add(Slip::Notation, at, || (message, hint));
    }

    fn soft_label(&mut self, statement: &[Located]) {
        if let [label, (_, Token::Colon, _), ..] = *statement
            && self.spelling(label).eq_ignore_ascii_case("soft")
        {
            let hint = Hint::fix(
                "a soft statement has a weight",
                Span(label.2, label.2),
                " 1",
            );
            let message = "without a weight `soft` is only a label, so this rule must hold";
            self.warn(span(label), message, hint);
        }
    }

    /// `A = B = C`, and a double arrow that is meant to bind looser than the single ones.
    fn chains(&mut self, statement: &[Located]) {
        let mut depth = 0;
        let mut arrows = Vec::new();
        for (at, &token) in statement.iter().enumerate() {
            depth += token.1.nesting();
            if depth == 0 && matches!(token.1, Token::Implies | Token::Iff) {
                arrows.push((at, token));
            }
        }
        let is_equality = |sign: &str| matches!(sign, "=" | "≡" | "\\equiv");
        let mut equalities = arrows
            .iter()
            .filter(|(_, token)| is_equality(self.spelling(*token)));
        if let (Some(_), Some(&(_, second))) = (equalities.next(), equalities.next())
            && (self.spelling(second) == "=" || statement.len() > 2 * arrows.len() + 1)
        {
            let sign = self.spelling(second);
            let message = format!(
                "a chain of `{sign}` is read as `(a {sign} b) {sign} c`, not as \"all are equal\""
            );
            let hint = "write each step as a statement of its own, or add the parentheses";
            self.warn(span(second), message, hint);
        }
        let is_double = |token: Located| {
            let sign = self.spelling(token);
            sign.contains(['⇒', '⟹', '⇔', '⟺', '≡', '=', 'R', 'L'])
                || ["\\implies", "\\iff", "\\equiv"].contains(&sign)
        };
        if let [(_, left), (at, middle), (_, right)] = arrows[..]
            && middle.1 == Token::Implies
            && [left, middle, right].map(is_double) == [false, true, false]
            && !statement.iter().any(|token| token.1 == Token::Colon)
        {
            let sign = self.spelling(middle);
            let message = format!("`{sign}` binds no looser than the arrows on each side of it");
            let edge = |at: u32| Span(at, at);
            let hint = Hint::fix("put each side in parentheses", edge(statement[0].0), "(")
                .and(edge(statement[at - 1].2), ")")
                .and(edge(statement[at + 1].0), "(")
                .and(edge(statement[statement.len() - 1].2), ")");
            self.warn(span(middle), message, hint);
        }
    }

    /// A conclusion that is marked by an arrow, a word or a label, such as `C` beside `P1`.
    fn conclusion(&mut self, statements: &[&[Located]]) {
        let last = statements[statements.len() - 1];
        let last_line = line_around(self.text, last[last.len() - 1].0);
        if let Some(&arrow) = last.iter().skip(1).find(|token| token.0 == last_line.0)
            && matches!(
                self.spelling(arrow),
                "=>" | "⇒" | "==>" | "⟹" | "\\implies" | "\\Rightarrow"
            )
        {
            let hint = Hint::fix(
                "indent it if that is meant; a conclusion follows `∴`",
                span(arrow),
                "∴",
            );
            self.warn(
                span(arrow),
                "this arrow carries on the line above alone",
                hint,
            );
        }
        if let [word] = *statements[statements.len() - 2]
            && ["therefore", "conclusion", "hence", "thus"]
                .contains(&&*self.spelling(word).to_lowercase())
        {
            let hint = Hint::fix("a conclusion follows `∴` or `|-`", span(word), "∴");
            self.warn(span(word), "this word is read as a variable", hint);
        }
        let labels = statements.iter().filter_map(|statement| match **statement {
            [label, colon @ (_, Token::Colon, _), ..] => {
                let word = self
                    .spelling(label)
                    .trim_matches(|c: char| !c.is_alphabetic());
                Some((word.to_lowercase(), label, colon))
            }
            _ => None,
        });
        let labels: Vec<_> = labels.collect();
        let has_premise = labels
            .iter()
            .any(|(word, ..)| matches!(&**word, "p" | "premise" | "premiss"));
        let mut conclusions = labels.iter().filter(|(word, ..)| match &**word {
            "conclusion" | "therefore" | "hence" | "thus" | "so" | "prove" => true,
            "c" | "concl" | "goal" | "show" => has_premise,
            _ => false,
        });
        if let (Some(&(_, label, colon)), None) = (conclusions.next(), conclusions.next()) {
            let name = excerpt(self.spelling(label));
            let message = format!("`{name}` is only a label, so this is one more premise");
            let at = Span(label.0, colon.2);
            let hint = match statements[statements.len() - 1][0] == label {
                true => Hint::fix("a conclusion follows `∴` or `|-`", at, "∴"),
                false => "a conclusion comes last, after `∴` or `|-`".into(),
            };
            self.warn(at, message, hint);
        }
    }

    /// `|-` that lacks a space, and so is "or not".
    pub(super) fn turnstiles(&mut self) {
        let is_minus = |token: &Located| self.spelling(*token) == "-";
        let negations = || self.tokens.iter().filter(|token| token.1 == Token::Not);
        let is_only_minus = negations().filter(|token| is_minus(token)).count() == 1;
        let negates_otherwise = is_only_minus && !negations().all(is_minus);
        let has_arrow = self.tokens.iter().any(|token| token.1 == Token::Implies);
        for pair in self.tokens.windows(2) {
            let at = Span(pair[0].0, pair[1].2).extended(self.text, |c| c == '-');
            let is_longer = at.of(self.text) != "|-";
            let shaft = at.of(self.text).trim_start_matches('|');
            if (pair[0].1, pair[1].1) != (Token::Or, Token::Not) || shaft.contains(|c| c != '-') {
                continue;
            }
            let space_before = self.text[..at.0 as usize].ends_with(char::is_whitespace);
            let space_after = self.text[at.1 as usize..].starts_with(char::is_whitespace);
            let is_doubtful =
                space_after || negates_otherwise || space_before && has_arrow && is_only_minus;
            if is_doubtful && (!is_longer || space_after && has_arrow) {
                let spaced = [
                    (!space_before).then_some(" "),
                    Some("|-"),
                    (!space_after).then_some(" "),
                ];
                let spaced: String = spaced.into_iter().flatten().collect();
                let hint = Hint::fix("a turnstile is `|-` with a space on each side", at, spaced);
                let message = format!(
                    "this `{}` is an or and a negation, not a turnstile",
                    excerpt(at.of(self.text))
                );
                self.warn(at, message, hint);
            }
        }
    }

    /// `~` as LaTeX's space, and two commands for one Greek letter.
    fn latex(&mut self) {
        let is_delimited = ["$", "\\(", "\\["]
            .iter()
            .any(|open| self.text.trim_start().starts_with(open));
        let has_command = self.tokens.iter().any(|&token| {
            self.spelling(token)
                .strip_prefix('\\')
                .is_some_and(|name| name != "/")
        });
        for pair in self.tokens.windows(2).filter(|_| has_command) {
            let touches_command = pair[0].2 == pair[1].0
                && self.spelling(pair[0]).starts_with('\\')
                && self.spelling(pair[0]) != "\\/";
            if self.spelling(pair[1]) == "~" && (is_delimited || touches_command) {
                let message = "`~` is read as \"not\", but in LaTeX it is a space";
                let hint = Hint::fix(
                    "write `\\neg` for not, or else a plain space",
                    span(pair[1]),
                    " ",
                );
                self.warn(span(pair[1]), message, hint);
            }
        }
        for &token in self.tokens.iter().filter(|_| has_command) {
            if token.1 == Token::Name && self.spelling(token).ends_with('$') {
                let hint = Hint::fix(
                    "a closing `$` needs an opening one",
                    Span(token.2 - 1, token.2),
                    "",
                );
                self.warn(span(token), "the `$` is part of this name", hint);
            }
        }
        for letter in ["phi", "epsilon"] {
            let first = |command: String| {
                self.tokens
                    .iter()
                    .copied()
                    .find(|&token| self.spelling(token) == command)
            };
            if let (Some(_), Some(variant)) = (
                first(format!("\\{letter}")),
                first(format!("\\var{letter}")),
            ) {
                let message = format!("`\\var{letter}` and `\\{letter}` are the same variable");
                self.warn(
                    span(variant),
                    message,
                    "if they are two, use another letter for one",
                );
            }
        }
    }
}
