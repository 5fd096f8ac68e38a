//! Values that are not what they look like: dates, captured symbols, a sum in a cardinality.

use super::{Clues, Source};
use crate::formula::Connective;
use crate::input::excerpt;
use crate::syntax::Syntax;
use crate::syntax::arithmetic::Expr;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Token, Tokens};
use crate::syntax::span::Span;
use crate::syntax::template::{Binding, Instruction, Set};
use crate::syntax::value::{Constant, Members, Value};
use crate::syntax::warning::Slip;

impl Clues {
    /// Looks at an index, a constant or the end of a range.
    #[inline]
    pub(in crate::syntax) fn value(&mut self, expr: Expr, source: &Source<'_>) {
        if expr.len() >= 3 {
            let at = source.arithmetic.span(expr);
            if is_date(at.of(source.text), false) {
                self.findings
                    .add(Slip::DateArithmetic, at, || date(at, &[at], source.text));
            }
        }
    }

    /// Looks at the members of a list.
    pub(in crate::syntax) fn list(&mut self, members: &[Expr], source: &Source<'_>) {
        let spans = members.iter().filter(|member| member.len() >= 3);
        let spans = spans.map(|&member| source.arithmetic.span(member));
        let dates: Vec<Span> = spans
            .filter(|at| is_date(at.of(source.text), true))
            .collect();
        if let Some(&first) = dates.first() {
            self.findings.add(Slip::DateArithmetic, first, || {
                date(first, &dates, source.text)
            });
        }
    }

    /// Warns of an integer constant or an index in a list that otherwise has symbols.
    pub(in crate::syntax) fn captures(&mut self, set: &Set, source: &Source<'_>) {
        let Set::List(members) = set else {
            return;
        };
        let (mut taken, mut symbols) = (Vec::new(), 0);
        for &member in members {
            let Some(word) = source.arithmetic.as_word(member) else {
                return;
            };
            match source.scope.meaning(word).constant {
                _ if self.binders.is_bound(word) => taken.push((member, word, "index")),
                None => symbols += 1,
                Some(Constant::Value(value)) if value.is_integer() => {
                    taken.push((member, word, "constant"))
                }
                Some(_) => {}
            }
        }
        // An index may well stand beside one symbol, as in `{p, nobody}`.
        taken.retain(|&(.., role)| symbols > usize::from(role == "index"));
        for (member, word, role) in taken {
            let at = source.arithmetic.span(member);
            self.findings.add(Slip::CapturedSymbol, at, || {
                captured(source.scope.text(word), role)
            });
        }
    }

    /// Warns of `(ann, day) in Away`, which binds `ann` and does not look for her.
    pub(super) fn pattern(&mut self, binding: &Binding, set: &Set, source: &Source<'_>) {
        let scope = source.scope;
        let members = set.name(source.arithmetic).and_then(|name| scope.set(name));
        let (Some(Members::List(members)), 2..) = (members, binding.arity) else {
            return;
        };
        for index in &binding.indices {
            let (name, symbol) = (scope.text(index.word), Value::Symbol(index.word));
            let has_it = |member| scope.tuples.parts(member).get(index.part) == Some(&symbol);
            if scope.meaning(index.word).is_listed && name.len() > 1 && members.iter().any(has_it) {
                self.findings.add(Slip::CapturedSymbol, index.span, || {
                    let name = excerpt(name);
                    let message = format!("`{name}` is a new index here, which takes every value");
                    (
                        message,
                        format!("to pick by it, bind another name and add `where other == {name}`"),
                    )
                });
            }
        }
    }

    /// Looks at the only operand of a cardinality, whose code ends in `last`.
    pub(in crate::syntax) fn only_operand(
        &mut self,
        last: &Instruction,
        is_quantified: bool,
        at: Span,
        text: &str,
    ) {
        let hint = match *last {
            Instruction::Plain(..) => return self.lone_operands.push(at),
            Instruction::Apply(Connective::And | Connective::Or | Connective::Xor, _) => None,
            Instruction::Indexed(..) if is_quantified => Some(
                "to count over an index, bind it with `for` inside, as in `x[i] for i in 1..N`",
            ),
            Instruction::Repeat => {
                Some("to count the instances, list them as in `x[i] for i in 1..N`")
            }
            _ => return,
        };
        self.findings.add(Slip::SingleOperand, at, || {
            let hint = hint.map_or_else(|| with_commas(at, text), Hint::from);
            (ONE_OPERAND, hint)
        });
    }
}

pub(in crate::syntax) const ONE_OPERAND: &str =
    "this is a single operand, so the count is only ever 0 or 1";

/// Whether an expression is numerals with dashes or slashes between them that nobody would write
/// for their difference or quotient. In a list any such is doubtful.
fn is_date(text: &str, is_listed: bool) -> bool {
    let parts = || text.split(['-', '−', '/']).map(str::trim);
    let is_numeral = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    if !text.starts_with(|c: char| c.is_ascii_digit()) || !parts().all(is_numeral) {
        return false;
    }
    let numbers: Vec<u64> = parts().map(|part| part.parse().unwrap_or(0)).collect();
    let is_padded = parts().any(|part| part.len() > 1 && part.starts_with('0'));
    let rises = matches!(numbers[..], [first, second] if first < second);
    match text.contains(' ') {
        true => is_padded || is_listed && rises,
        false => {
            is_padded
                || is_listed
                || rises
                || numbers.len() > 2
                || text.contains('/') && numbers[0].checked_rem(numbers[1]) != Some(0)
        }
    }
}

fn date(at: Span, all: &[Span], text: &str) -> (String, Hint) {
    let written = excerpt(at.of(text));
    let operation = if written.contains('/') {
        "division"
    } else {
        "subtraction"
    };
    let hint = match (all, written.split_once('-')) {
        ([_], Some((first, last)))
            if text[..at.0 as usize].trim_end().ends_with('{') && !last.contains('-') =>
        {
            format!("a range is `{first}..{last}`, without braces; a slot goes in quotes").into()
        }
        _ => Hint::from("a date or a slot goes in quotes"),
    };
    let quoted = |hint: Hint, &span: &Span| hint.and(span, format!("\"{}\"", span.of(text)));
    let message = format!("`{written}` is a {operation}, and stands for its result");
    (message, all.iter().fold(hint, quoted))
}

pub(in crate::syntax) fn captured(name: &str, role: &str) -> (String, String) {
    let name = excerpt(name);
    let message = format!("`{name}` is the {role} of that name here, not a symbol like the others");
    let hint = format!("rename the {role} `{name}`, or this symbol");
    (message, hint)
}

/// The advice to put commas in place of the loosest connective of an operand.
fn with_commas(at: Span, text: &str) -> Hint {
    let hint = Hint::from("put commas between the things to be counted");
    let mut depth = 0;
    let mut signs = Vec::new();
    for (start, token, end) in Tokens::new(at.of(text), Syntax::Standard) {
        depth += token.nesting();
        if depth == 0 && token.is_infix() {
            let start = at.of(text)[..start as usize].trim_end().len() as u32;
            signs.push((token, Span(at.0 + start, at.0 + end)));
        }
    }
    let mut loosest = [Token::Or, Token::Xor, Token::And].into_iter();
    let loosest = loosest.find(|&token| signs.iter().any(|sign| sign.0 == token));
    let signs = signs.into_iter().filter(|sign| Some(sign.0) == loosest);
    signs.fold(hint, |hint, (_, span)| hint.and(span, ","))
}
