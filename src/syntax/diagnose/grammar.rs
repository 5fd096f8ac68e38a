//! Hints on our own constructs, where one is misplaced or incomplete.

use super::stop::Stop;
use crate::formula::Keyword;
use crate::input::excerpt;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::{Mode, Token, span};
use crate::syntax::span::Span;

pub(super) const PREDICATE_HINT: &str = "a quantifier runs over a finite set, and a predicate is a \
    family, as in `forall x in {ann, bo}: P[x]`";

/// A comment that has taken the rest of an expression with it.
pub(super) fn comment(stop: &Stop<'_>) -> Option<Hint> {
    let comment = stop.comment?;
    let (mark, rest) = comment.parts(stop.text);
    let is_slip = match comment.mode {
        Mode::Arithmetic => mark != "#" && rest.contains([':', ']', ')', '}', '=']),
        Mode::Formula => comment.operand.1 == comment.span.0 && rest.contains(')'),
    };
    is_slip.then(|| comment.hint(stop.text))
}

/// Connectives that need parentheses to stand together.
pub(super) fn mixed_connectives(stop: &Stop<'_>) -> Option<Hint> {
    let hint = match stop.found.1 {
        _ if !stop.wants_connective() || !stop.found.1.is_infix() => return None,
        Token::Implies | Token::ImpliedBy => {
            "`<-` does not chain or mix with `->`: add parentheses"
        }
        _ => "nand and nor do not chain, or mix with and, or and xor: add parentheses",
    };
    Some(hint.into())
}

pub(super) fn hint(stop: &Stop<'_>) -> Option<Hint> {
    match stop.wants_connective() || stop.wants_formula() {
        true => mixed_connectives(stop).or_else(|| in_formula(stop)),
        false => in_arithmetic(stop),
    }
    .or_else(|| reserved_word(stop))
}

fn in_formula(stop: &Stop<'_>) -> Option<Hint> {
    let (found, previous) = (stop.spelling(stop.found), stop.spelling(stop.previous));
    let after_name = stop.previous.1 == Token::Name;
    let (at, next) = (stop.at, stop.token(stop.at + 1));
    let edge = |at: u32| Span(at, at);
    Some(match (stop.found.1, found) {
        (_, "#") => "`#` starts a comment only after a space; a name with it needs quotes".into(),
        (Token::Not, "-" | "−") if stop.lacks_operator() => {
            let (left, right) = (excerpt(previous), excerpt(stop.word(at + 1)));
            match after_name && next == Token::Name {
                true => format!("`-` is not: write `{left} & -{right}` for \"and not\", or \"{left}-{right}\" in quotes for a name"),
                false => "`-` is not: write `a & -b` for \"a and not b\", or \"a-b\" in quotes for a name".to_owned(),
            }
            .into()
        }
        (Token::OpenGroup, _) if after_name => {
            Hint::fix("an index follows its name with no space", Span(stop.previous.2, stop.found.0), "")
        }
        (Token::Integer, _) => {
            "the only numbers in a formula are 0 and 1; a name that starts with a digit needs quotes".into()
        }
        (Token::Slash, _) => "write `|` or `\\/` for or, `!` for not, and `//` for a comment".into(),
        (Token::Comma, _) if stop.wants_connective() => return Some(bracketed_operands(stop).unwrap_or_else(|| comma(stop))),
        (Token::For, _) if next == Token::Name && stop.wants_formula() => stop.fix("a rule starts with `forall`", "forall"),
        (Token::Forall | Token::Exists, _) if stop.wants_formula() && next == Token::Name => {
            let close = stop.enclosing().map_or(stop.tokens.len(), |(_, close)| close);
            let end = stop.stretch(at..close).1;
            let advice = "put a quantifier that follows an operator in parentheses";
            Hint::fix(advice, edge(stop.found.0), "(").and(edge(end), ")")
        }
        (Token::For, _) if stop.wants_connective() => {
            "`for` belongs in the last argument of `atmost`, `atleast` or `exactly`, or in a `sum`; a rule starts with `forall`".into()
        }
        (Token::If, _) if stop.wants_formula() => "put an `if` that follows an operator in parentheses, with its `else`".into(),
        (Token::Let, _) if next == Token::Name => return Some(misplaced_let(stop)),
        (Token::Const, _) if next == Token::Name => {
            "a `const` is a statement of its own, outside any quantifier; write its expression in place".into()
        }
        (Token::Open, _) if after_name && stop.touches_previous() => return applied_name(stop),
        _ => return None,
    })
}

/// `exactly(1, {a, b})`.
fn bracketed_operands(stop: &Stop<'_>) -> Option<Hint> {
    let (open, close) = stop.enclosing()?;
    let is_counted = stop.tokens[..open]
        .iter()
        .any(|token| matches!(token.1, Token::Count(_)));
    (is_counted && stop.token(open - 1) == Token::Comma).then(|| {
        let hint = Hint::fix("the operands need no brackets", span(stop.tokens[open]), "");
        hint.and(span(stop.tokens[close]), "")
    })
}

fn comma(stop: &Stop<'_>) -> Hint {
    let commas = stop
        .outermost(stop.at..stop.tokens.len())
        .filter(|&at| stop.token(at) == Token::Comma);
    let commas = commas.map(|at| span(stop.tokens[at]));
    let neck = (1..stop.at).find(|&at| (stop.word(at), stop.word(at + 1)) == (":", "-"));
    match (stop.bracket, neck) {
        (None, Some(neck)) => {
            let mut hint = Hint::fix(
                "write `<-` for \"if\" and `&` for and",
                stop.stretch(neck..neck + 2),
                "<-",
            );
            let end = stop.stretch(0..stop.tokens.len()).1;
            if stop.text[..end as usize].ends_with('.') {
                hint = hint.and(Span(end - 1, end), "");
            }
            commas.fold(hint, |hint, comma| hint.and(comma, " &"))
        }
        _ if stop.bracket.is_some() || stop.tokens.iter().any(|token| token.1 == Token::Forall) => {
            "write `&` for and, with parentheses round each part that has a looser connective"
                .into()
        }
        _ => {
            let advice = "commas separate the premises before `|-`; other statements end in `;` or with their line";
            commas.fold(advice.into(), |hint, comma| hint.and(comma, ";"))
        }
    }
}

fn misplaced_let(stop: &Stop<'_>) -> Hint {
    let equals = (stop.at..stop.tokens.len()).find(|&at| stop.token(at) == Token::Define);
    let is_body = stop.previous.1 == Token::Colon && stop.bracket.is_none();
    match equals.filter(|&at| is_body && at + 1 < stop.tokens.len()) {
        Some(equals) if equals == stop.at + 2 => {
            let name = excerpt(stop.word(stop.at + 1));
            format!("a `let` cannot stand under a quantifier or a label; define a variable for each index, as in `{name}[i] <-> ...`, and use that").into()
        }
        Some(equals) => {
            let advice =
                "a `let` cannot stand under a quantifier or a label; define variables with `<->`";
            let name = stop.stretch(stop.at + 1..equals).of(stop.text);
            let body = equals + 1..stop.tokens.len();
            let body = match stop.token(body.start) {
                Token::Forall | Token::Exists => format!("({})", stop.stretch(body).of(stop.text)),
                _ => stop.stretch(body).of(stop.text).to_owned(),
            };
            Hint::fix(
                advice,
                stop.stretch(stop.at..stop.tokens.len()),
                format!("{name} <-> {body}"),
            )
        }
        None => "a `let` is a statement of its own, on a line before its use".into(),
    }
}

/// `p(x)` or `p(q | r)`.
fn applied_name(stop: &Stop<'_>) -> Option<Hint> {
    let name = excerpt(stop.spelling(stop.previous));
    let close = stop.closing(stop.at)?;
    let lower = name.to_lowercase().replace('_', "");
    let count = [
        ("atmostone", "atmost"),
        ("atleastone", "atleast"),
        ("exactlyone", "exactly"),
        ("oneof", "exactly"),
    ];
    if let Some((_, word)) = count.into_iter().find(|(known, _)| *known == lower) {
        let call = Span(stop.previous.0, stop.found.2);
        return Some(Hint::fix(
            "the bound is the first argument",
            call,
            format!("{word}(1, "),
        ));
    }
    if matches!(&*lower, "atmost" | "atleast") {
        return Some(Hint::fix("this is one word", span(stop.previous), lower));
    }
    let is_index = |at: usize| {
        matches!(
            stop.token(at),
            Token::Name | Token::Comma | Token::Integer | Token::Truth(_)
        ) || matches!(stop.word(at), "+" | "-")
            && stop.word(at + 1).starts_with(|c: char| c.is_ascii_digit())
    };
    Some(
        match (stop.at + 1..close).all(is_index) && close > stop.at + 1 {
            true => {
                let advice = format!("indices go in square brackets, as in `{name}[1]`");
                stop.fix(&advice, "[").and(span(stop.tokens[close]), "]")
            }
            false
                if stop
                    .outermost(stop.at + 1..close)
                    .any(|at| stop.token(at) == Token::Comma) =>
            {
                "the only functions are `ite`, `atmost`, `atleast`, `exactly`, `sum` and those of an earlier `let f(i, j) = ...`".into()
            }
            false => Hint::fix("write `&` for and", Span(stop.found.0, stop.found.0), " & "),
        },
    )
}

fn in_arithmetic(stop: &Stop<'_>) -> Option<Hint> {
    let found = stop.spelling(stop.found);
    let is_quantified =
        stop.at > 1 && matches!(stop.token(stop.at - 2), Token::Forall | Token::Exists);
    Some(match stop.found.1 {
        Token::Define if stop.expects("comparison") => stop.fix("write `==` to compare", "=="),
        Token::Define if stop.expects("in") => stop.fix("an index is bound by `in`", " in "),
        Token::Comma if stop.expects("in") => {
            "each index has its own set: `i in 1..N, j in 1..N`".into()
        }
        _ if stop.expects("in") && is_quantified => PREDICATE_HINT.into(),
        Token::Compare(_) if stop.expects("&") => {
            "comparisons do not chain: write `a < b and b < c`".into()
        }
        Token::For
            if stop.tokens[..stop.at]
                .iter()
                .any(|token| token.1 == Token::For) =>
        {
            Hint::fix(
                "separate bindings with commas",
                Span(stop.previous.2, stop.found.2),
                ",",
            )
        }
        Token::Name if found == "if" && stop.expects("where") => {
            stop.fix("a condition follows `where`", "where")
        }
        Token::Through if stop.expects("}") => {
            "a range has no braces: write `1..3`, or list every member".into()
        }
        Token::OpenIndex | Token::Open
            if stop.previous.1 == Token::In || stop.spelling(stop.previous) == "range" =>
        {
            "a set is a list in braces, such as `{1, 2, 3}`, or an inclusive range, such as `1..3`"
                .into()
        }
        Token::Stray if found == "." && stop.previous.1 == Token::Through => {
            stop.fix("a range has two dots", "")
        }
        Token::End => return None,
        _ if stop.expects("+") && (stop.expects("]") || stop.expects("}")) => {
            "an index or a member is an integer expression or a symbol; any other name needs quotes"
                .into()
        }
        _ => return None,
    })
}

/// A keyword where a name would fit.
fn reserved_word(stop: &Stop<'_>) -> Option<Hint> {
    let is_keyword =
        |at: usize| Keyword::of(stop.word(at)).is_some() && stop.token(at) != Token::Name;
    let could_follow_name = |at: usize| {
        let token = stop.token(at);
        token.is_infix()
            || token.closes()
            || matches!(
                token,
                Token::End | Token::Comma | Token::Colon | Token::OpenGroup | Token::Define
            )
    };
    let is_operand_place = |at: usize| at == 0 || !stop.token(at - 1).ends_operand();
    let at = [Some(stop.at), stop.at.checked_sub(1)]
        .into_iter()
        .flatten();
    let mut at =
        at.filter(|&at| is_keyword(at) && is_operand_place(at) && could_follow_name(at + 1));
    let at = at.next()?;
    let word = stop.word(at);
    let advice = format!("`{word}` is a reserved word; as a name it needs quotes");
    Some(Hint::quote(advice, span(stop.tokens[at]), stop.text))
}
