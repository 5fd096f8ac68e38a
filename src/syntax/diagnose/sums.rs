//! Hints on sums, soft statements and objectives.

use super::stop::Stop;
use crate::syntax::hint::Hint;
use crate::syntax::lexer::Token;
use crate::syntax::span::Span;

const TERMS: &str =
    "each term of a sum is `WEIGHT if FORMULA`, as in `sum(3 if a, 1 if x[i] for i in 1..N)`";

pub(super) fn hint(stop: &Stop<'_>) -> Option<Hint> {
    let is_sign = |at: usize| stop.word(at).starts_with(['<', '>', '=', '≤', '≥']);
    let mut ahead = stop.at + 1..stop.tokens.len().min(stop.at + 4);
    if ahead.any(|at| stop.token(at) == Token::Sum && is_sign(at - 1)) {
        return Some(
            "the bound comes after the sum, and a range takes two: `sum(...) >= 2`".into(),
        );
    }
    let is_leading =
        |at: &usize| matches!(stop.token(*at), Token::Sum | Token::Soft | Token::Aim(_));
    let keyword = (0..stop.at).rfind(is_leading)?;
    let is_compared = |at: usize| at > 0 && matches!(stop.token(at - 1), Token::Compare(_));
    let wants_weight = stop.expects("if") && stop.expects("+")
        || stop.expects("integer") && matches!(stop.previous.1, Token::Open | Token::NextTerm);
    let follows_sum = stop.closing(keyword + 1) == Some(stop.at - 1);
    Some(match (stop.token(keyword), stop.found.1) {
        (_, Token::Stray)
            if stop.previous.1 == Token::Integer && stop.spelling(stop.found) == "." =>
        {
            "weights and bounds are whole numbers; multiply them all by the same factor".into()
        }
        (Token::Sum, _) if follows_sum && ["+", "-"].contains(&stop.spelling(stop.found)) => {
            "put all the terms in one sum, with commas between them".into()
        }
        (Token::Aim(_), _) => {
            "an objective takes a sum, as in `minimize sum(3 if a, 2 if b)`".into()
        }
        (Token::Soft, _)
            if !(keyword..stop.tokens.len()).any(|at| stop.token(at) == Token::Colon) =>
        {
            let end = stop.tokens[keyword].2;
            let has_weight = stop
                .word(keyword + 1)
                .starts_with(|c: char| c.is_ascii_digit());
            match has_weight {
                true => "a colon follows the weight, as in `soft 3: a | b`".into(),
                false => Hint::fix("a soft statement has a weight", Span(end, end), " 1:"),
            }
        }
        (Token::Sum, Token::Open)
            if stop.word(stop.at - 1).eq_ignore_ascii_case("sum") && is_compared(stop.at - 1) =>
        {
            "to compare two sums, move the terms of one into the other with negative weights".into()
        }
        (Token::Sum, Token::Define) if follows_sum && stop.expects("comparison") => {
            stop.fix("write `==` to compare", "==")
        }
        (Token::Sum, _) if follows_sum && stop.expects("comparison") => {
            "a sum is compared with an integer, which comes after it: `sum(...) <= 5`".into()
        }
        (Token::Sum, _)
            if wants_weight && stop.closing(keyword + 1).is_none_or(|end| end >= stop.at) =>
        {
            TERMS.into()
        }
        _ => return None,
    })
}
