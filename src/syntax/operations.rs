//! The operations on values that are known: integers, decimals, symbols and tuples.

use super::decimal::Decimal;
use super::error::{Fallible, Fault};
use super::scope::Scope;
use super::span::Span;
use super::tree::{Comparison, Operator};
use super::value::{Members, Value, Word};
use crate::input::excerpt;

pub(super) fn on_tuple(at: Span) -> Box<Fault> {
    Fault::new(at, "expected an integer or a symbol, found a tuple")
        .hint("a binding unpacks it, and `_` skips a part: `(name, _) in Staff`")
}

/// Says what a value of so many parts is called.
pub(super) fn shape(parts: usize) -> String {
    match parts {
        1 => "a single value".to_owned(),
        _ => format!("a tuple of {parts}"),
    }
}

/// Fails unless two values have as many parts.
pub(super) fn check_shapes(left: Value, right: Value, scope: &Scope, at: Span) -> Fallible<()> {
    let [left, right] = [left, right].map(|value| scope.tuples.parts(&value).len());
    if left != right {
        let (left, right) = (shape(left), shape(right));
        return Err(Fault::new(at, format!("{left} is never equal to {right}")));
    }
    Ok(())
}

/// Says whether a set, which may have a `name`, has `value` as a member.
pub(super) fn contains(
    (name, members): (Option<Word>, &Members),
    value: Value,
    scope: &mut Scope,
    at: Span,
) -> Fallible<bool> {
    let Some(first) = members.get(0) else {
        return Ok(false);
    };
    // This fails on what could never be a member.
    are_equal(value, first, scope, at)?;
    let parts = scope.tuples.parts(&value);
    let has_decimal = parts.iter().any(|&part| scope.is_fraction(part));
    match *members {
        Members::Range(first, last) if has_decimal => {
            is_between(value, [first, last].map(Value::Integer), scope, at)
        }
        Members::List(ref list) if has_decimal || name.is_none() => {
            scope.indexes.work += list.len();
            is_listed(value, list, scope, at)
        }
        Members::List(ref list) if let (Some(name), Value::Tuple(tuple)) = (name, value) => {
            Ok(scope.indexes.has_tuple((name, list), tuple))
        }
        _ => {
            let key = parts.iter().copied().enumerate().collect();
            Ok(scope.find_members((name, members), &key).len() > 0)
        }
    }
}

pub(super) fn is_listed(
    value: Value,
    list: &[Value],
    scope: &mut Scope,
    at: Span,
) -> Fallible<bool> {
    (list.iter()).try_fold(false, |is, &it| Ok(are_equal(value, it, scope, at)? | is))
}

pub(super) fn is_between(
    value: Value,
    ends: [Value; 2],
    scope: &mut Scope,
    at: Span,
) -> Fallible<bool> {
    let mut holds = |sign, end| {
        apply(Operator::Compare(sign), value, end, scope, at).map(|it| it != Value::Integer(0))
    };
    Ok(holds(Comparison::AtLeast, ends[0])? & holds(Comparison::AtMost, ends[1])?)
}

/// Compares two values, which must have as many parts.
pub(super) fn are_equal(left: Value, right: Value, scope: &mut Scope, at: Span) -> Fallible<bool> {
    use Value::{Decimal, Integer, Symbol};
    check_shapes(left, right, scope, at)?;
    let mut are_equal = true;
    for part in 0..scope.tuples.parts(&left).len() {
        are_equal &= match (
            scope.tuples.parts(&left)[part],
            scope.tuples.parts(&right)[part],
        ) {
            // `i != M` with no `M` in sight would otherwise hold in silence.
            (Symbol(word), Integer(_) | Decimal(_)) | (Integer(_) | Decimal(_), Symbol(word))
                if !scope.meaning(word).is_listed =>
            {
                return Err(scope.unknown_constant(word, at));
            }
            (Symbol(word), Integer(_)) | (Integer(_), Symbol(word)) => {
                scope.compared_with_integers.insert(word);
                false
            }
            (Decimal(one), other) | (other, Decimal(one)) => scope.decimal(other) == Some(one),
            (one, other) => one == other,
        };
    }
    Ok(are_equal)
}

/// Gives the number that a value stands for in arithmetic.
pub(super) fn decimal(value: Value, scope: &mut Scope, at: Span) -> Fallible<Decimal> {
    scope.decimal(value).ok_or_else(|| match value {
        Value::Symbol(word) if !scope.meaning(word).is_listed => {
            (scope.unknown_constant(word, at)).context("makes this arithmetic on a symbol")
        }
        Value::Symbol(word) => {
            let message = format!("arithmetic on the symbol `{}`", excerpt(scope.text(word)));
            let fault = Fault::new(at, message).about(word);
            fault.hint("symbols can only be compared with `==` and `!=`")
        }
        _ => on_tuple(at),
    })
}

/// Applies an operator. The left operand of a unary one is 0.
#[inline]
pub(super) fn apply(
    sign: Operator,
    left: Value,
    right: Value,
    scope: &mut Scope,
    at: Span,
) -> Fallible<Value> {
    use {Comparison::*, Operator::*};
    match (left, right) {
        (Value::Integer(x), Value::Integer(y)) => on_integers(sign, x, y, at).map(Value::Integer),
        _ if matches!(sign, Compare(Equal | Unequal)) => {
            let holds = are_equal(left, right, scope, at)? == (sign == Compare(Equal));
            Ok(Value::Integer(holds.into()))
        }
        (Value::Tuple(_), _) | (_, Value::Tuple(_)) => Err(on_tuple(at)),
        _ => on_decimals(
            sign,
            decimal(left, scope, at)?,
            decimal(right, scope, at)?,
            at,
        ),
    }
}

#[inline]
fn on_integers(sign: Operator, x: i64, y: i64, at: Span) -> Fallible<i64> {
    use Operator::*;
    // Rust rounds toward zero; this is 1 where rounding down differs from that.
    let excess = || i64::from(x.wrapping_rem(y) != 0 && (x < 0) != (y < 0));
    let result = match sign {
        Divide | Modulo if y == 0 => return Err(Fault::new(at, "division by zero")),
        Divide => x.checked_div(y).map(|quotient| quotient - excess()),
        Modulo => Some(x.wrapping_rem(y) + excess() * y),
        Add => x.checked_add(y),
        Subtract | Negate => x.checked_sub(y),
        Multiply => x.checked_mul(y),
        Abs => y.checked_abs(),
        Not => Some(1 - y),
        And | Or => Some(y),
        Compare(sign) => Some(sign.holds(x.into(), y.into()).into()),
    };
    result.ok_or_else(|| Fault::overflow(at))
}

fn on_decimals(sign: Operator, x: Decimal, y: Decimal, at: Span) -> Fallible<Value> {
    use Operator::*;
    let places = x.places.max(y.places);
    let (left, right) = (x.scaled(places), y.scaled(places));
    let result = match sign {
        Compare(sign) => return Ok(Value::Integer(sign.holds(left, right).into())),
        Add => Decimal::new(left + right, places),
        Subtract | Negate => Decimal::new(left - right, places),
        Abs => Decimal::new(right.abs(), places),
        Multiply => Decimal::new(
            i128::from(x.units) * i128::from(y.units),
            x.places + y.places,
        ),
        _ => return Err(inexact(at)),
    };
    result.map(Value::from).ok_or_else(|| too_many_digits(at))
}

pub(super) fn inexact(at: Span) -> Box<Fault> {
    Fault::new(at, "`/` and `mod` take integers, not decimals")
        .hint("`/` rounds down; multiply instead, as in `x * 0.25`, or multiply the other side")
}

pub(super) fn too_many_digits(at: Span) -> Box<Fault> {
    Fault::new(at, "this decimal has too many digits").hint("a decimal has 18 digits at most")
}
