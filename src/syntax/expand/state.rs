//! Where an expansion stands: its code, and the loops and calls that are under way.

use crate::syntax::arithmetic::Arithmetic;
use crate::syntax::span::Span;
use crate::syntax::template::{Binding, FunctionId, Loop, Template};
use crate::syntax::value::{Members, Positions, Tuples, Value, Values, Word};

/// A template with its expressions.
#[derive(Clone, Copy)]
pub(in crate::syntax) struct Code<'a> {
    pub(in crate::syntax) template: &'a Template,
    pub(in crate::syntax) arithmetic: &'a Arithmetic,
}

/// A binding that is going through its set.
pub(super) struct Cursor<'a> {
    pub(super) binding: &'a Binding,
    /// The set, and its name if it has one.
    pub(super) members: Members,
    pub(super) name: Option<Word>,
    /// The members that it tries, and how many of them it has.
    pub(super) positions: Positions,
    pub(super) next: u64,
    pub(super) first_hidden: usize,
}

/// A loop that is running.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) of: &'a Loop,
    pub(super) first_cursor: usize,
    pub(super) first_operand: usize,
}

impl Cursor<'_> {
    /// The position of the member at hand.
    #[inline]
    pub(super) fn position(&self) -> Option<u64> {
        self.positions.get(self.next.checked_sub(1)?)
    }

    #[inline]
    pub(super) fn member(&self) -> Option<Value> {
        self.members.get(self.position()?)
    }

    #[inline]
    pub(super) fn part(&self, member: Value, part: usize, tuples: &Tuples) -> Value {
        match self.binding.arity {
            1 => member,
            _ => tuples.parts(&member)[part],
        }
    }
}

/// A call that is under way.
pub(super) struct Activation<'a> {
    pub(super) call: (FunctionId, Values),
    pub(super) caller: Code<'a>,
    pub(super) next: usize,
    pub(super) first_hidden: usize,
}

/// The outermost call under way of a function from an earlier text.
pub(super) struct Inherited {
    pub(super) span: Span,
    pub(super) depth: usize,
    pub(super) first_mentions: usize,
}
