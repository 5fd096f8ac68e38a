//! Integer expressions and conditions, compiled to postfix code.
//!
//! A failure is a value like any other until the whole expression is done. That lets `and` and
//! `or` drop one on their right, as in `d != 0 and n / d > 1`, with no jumps in the code.

use super::error::{Cause, Fallible, Fault};
use super::scope::{Constant, Scope, Value, Word};
use super::span::Span;
use crate::input::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Negate,
    Abs,
    Not,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Compare(Comparison),
    And,
    Or,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Integer(i64),
    Word(Word),
    Apply(Operator),
}

#[derive(Clone, Copy, Debug)]
struct Instruction {
    op: Op,
    /// Where the code of the expression that ends here starts.
    start: u32,
    span: Span,
}

/// A stretch of [`Arithmetic`]'s code that computes one value. A condition computes 0 or 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    start: u32,
    end: u32,
}

impl Expr {
    pub(super) fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[derive(Clone, Copy, Debug)]
enum Failure {
    Overflow,
    DivisionByZero,
    OnSymbol(Word),
    SetAsValue(Word),
    Unknown(Word),
}

/// A value, or a failure and the instruction at which it arose.
type Outcome = Result<Value, (Failure, u32)>;

#[derive(Debug, Default)]
pub(super) struct Arithmetic {
    code: Vec<Instruction>,
    stack: Vec<Outcome>,
}

impl Arithmetic {
    pub(super) fn clear(&mut self) {
        self.code.clear();
    }

    /// Appends an instruction, whose operands are all the code from `first` on.
    pub(super) fn push(&mut self, op: Op, first: Option<Expr>, span: Span) -> Expr {
        let start = first.map_or(self.code.len() as u32, |first| first.start);
        self.code.push(Instruction { op, start, span });
        self.ending_at(self.code.len() as u32)
    }

    fn ending_at(&self, end: u32) -> Expr {
        Expr {
            start: self.code[end as usize - 1].start,
            end,
        }
    }

    fn root(&self, expr: Expr) -> Instruction {
        self.code[expr.end as usize - 1]
    }

    pub(super) fn span(&self, expr: Expr) -> Span {
        self.root(expr).span
    }

    /// The word, if that is all of the expression.
    pub(super) fn as_word(&self, expr: Expr) -> Option<Word> {
        self.words(expr).next().filter(|_| expr.len() == 1)
    }

    /// The integer, if that is all of the expression.
    pub(super) fn as_integer(&self, expr: Expr) -> Option<i64> {
        match self.root(expr).op {
            Op::Integer(number) => Some(number),
            _ => None,
        }
    }

    pub(super) fn words(&self, expr: Expr) -> impl Iterator<Item = Word> {
        let code = &self.code[expr.start as usize..expr.end as usize];
        code.iter().filter_map(|instruction| match instruction.op {
            Op::Word(word) => Some(word),
            _ => None,
        })
    }

    /// The parts of a condition between its outermost `and`s, from left to right.
    pub(super) fn conjuncts(&self, condition: Expr) -> Vec<Expr> {
        let (mut parts, mut work) = (Vec::new(), vec![condition]);
        while let Some(expr) = work.pop() {
            if let Op::Apply(Operator::And) = self.root(expr).op {
                let right = self.ending_at(expr.end - 1);
                work.extend([right, self.ending_at(right.start)]);
            } else {
                parts.push(expr);
            }
        }
        parts
    }

    #[inline]
    pub(super) fn value(&mut self, expr: Expr, scope: &mut Scope) -> Fallible<Value> {
        self.run(expr, scope)
            .map_err(|failure| self.explain(failure, scope))
    }

    pub(super) fn integer(&mut self, expr: Expr, scope: &mut Scope) -> Fallible<i64> {
        match self.value(expr, scope)? {
            Value::Integer(number) => Ok(number),
            Value::Symbol(word) if self.is_unknown(expr, word, scope) => {
                Err(scope.unknown_constant(word, self.span(expr)))
            }
            Value::Symbol(word) => {
                let symbol = excerpt(scope.text(word));
                let message = format!("expected an integer, found the symbol `{symbol}`");
                Err(Fault::new(self.span(expr), message))
            }
        }
    }

    /// Whether `expr` is a bare `word` that nothing shows to be meant as a symbol.
    pub(super) fn is_unknown(&self, expr: Expr, word: Word, scope: &Scope) -> bool {
        self.as_word(expr) == Some(word) && !scope.meaning(word).is_listed
    }

    /// Whether a condition is false, as opposed to true or failing.
    pub(super) fn is_false(&mut self, condition: Expr, scope: &mut Scope) -> bool {
        matches!(self.run(condition, scope), Ok(Value::Integer(0)))
    }

    #[inline]
    fn run(&mut self, expr: Expr, scope: &mut Scope) -> Outcome {
        // The top of the stack is kept apart, so a lone word or number never touches it.
        let mut top = Ok(Value::Integer(0));
        for at in expr.start..expr.end {
            let leaf = match self.code[at as usize].op {
                Op::Integer(number) => Ok(Value::Integer(number)),
                Op::Word(word) => look_up(word, scope).map_err(|failure| (failure, at)),
                Op::Apply(operator) => {
                    let left = match operator {
                        Operator::Negate | Operator::Abs | Operator::Not => None,
                        _ => self.stack.pop(),
                    };
                    top = match (operator, left.unwrap_or(Ok(Value::Integer(0)))) {
                        (Operator::And, left @ Ok(Value::Integer(0))) => left,
                        (Operator::Or, left @ Ok(Value::Integer(1))) => left,
                        (_, Err(failure)) => Err(failure),
                        (_, Ok(left)) => top.and_then(|right| {
                            let result = apply(operator, left, right, scope);
                            result.map(Value::Integer).map_err(|failure| (failure, at))
                        }),
                    };
                    continue;
                }
            };
            if at > expr.start {
                self.stack.push(top);
            }
            top = leaf;
        }
        top
    }

    #[cold]
    fn explain(&self, (failure, at): (Failure, u32), scope: &Scope) -> Box<Fault> {
        let span = self.code[at as usize].span;
        let text = |word| excerpt(scope.text(word));
        match failure {
            Failure::Overflow => Fault::new(span, "integer overflow").hint("integers have 64 bits"),
            Failure::DivisionByZero => Fault::new(span, "division by zero"),
            Failure::Unknown(word) => scope.unknown_constant(word, span),
            Failure::SetAsValue(word) => Fault::new(
                span,
                format!("`{}` is a set, not a single value", text(word)),
            ),
            Failure::OnSymbol(word) if scope.meaning(word).is_listed => {
                Fault::new(span, format!("arithmetic on the symbol `{}`", text(word)))
                    .hint("symbols can only be compared with `==` and `!=`")
                    .caused_by(Some(Cause::Symbol))
            }
            Failure::OnSymbol(word) => scope
                .unknown_constant(word, span)
                .context("makes this arithmetic on a symbol")
                .caused_by(Some(Cause::Symbol)),
        }
    }
}

#[inline]
fn look_up(word: Word, scope: &mut Scope) -> Result<Value, Failure> {
    let meaning = scope.meaning_mut(word);
    match (meaning.bound, &meaning.constant) {
        (Some(value), _) | (None, &Some(Constant::Value(value))) => Ok(value),
        (None, Some(Constant::Set(_))) => Err(Failure::SetAsValue(word)),
        (None, None) => {
            meaning.is_symbol = true;
            Ok(Value::Symbol(word))
        }
    }
}

/// The left operand of a unary operator is 0.
fn apply(operator: Operator, left: Value, right: Value, scope: &Scope) -> Result<i64, Failure> {
    let (x, y) = match (left, right) {
        (Value::Integer(x), Value::Integer(y)) => (x, y),
        (Value::Symbol(word), other) | (other, Value::Symbol(word)) => {
            let wants_equal = match operator {
                Operator::Compare(Comparison::Equal) => true,
                Operator::Compare(Comparison::Unequal) => false,
                _ => return Err(Failure::OnSymbol(word)),
            };
            // `i != M` with no `M` in sight would otherwise hold in silence.
            if matches!(other, Value::Integer(_)) && !scope.meaning(word).is_listed {
                return Err(Failure::Unknown(word));
            }
            return Ok(((left == right) == wants_equal).into());
        }
    };
    // Rust rounds toward zero; this is whether rounding down differs from that.
    let rounds_up = || x.wrapping_rem(y) != 0 && (x < 0) != (y < 0);
    let result = match operator {
        Operator::Divide | Operator::Modulo if y == 0 => return Err(Failure::DivisionByZero),
        Operator::Divide => x
            .checked_div(y)
            .map(|quotient| quotient - i64::from(rounds_up())),
        Operator::Modulo => Some(x.wrapping_rem(y) + if rounds_up() { y } else { 0 }),
        Operator::Add => x.checked_add(y),
        Operator::Subtract | Operator::Negate => x.checked_sub(y),
        Operator::Multiply => x.checked_mul(y),
        Operator::Abs => y.checked_abs(),
        Operator::Not => Some(1 - y),
        Operator::And | Operator::Or => Some(y),
        Operator::Compare(comparison) => Some(i64::from(match comparison {
            Comparison::Equal => x == y,
            Comparison::Unequal => x != y,
            Comparison::Less => x < y,
            Comparison::AtMost => x <= y,
            Comparison::Greater => x > y,
            Comparison::AtLeast => x >= y,
        })),
    };
    result.ok_or(Failure::Overflow)
}
