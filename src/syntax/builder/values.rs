//! The actions for integers, tuples, sets and conditions.

use super::Builder;
use crate::input::unquote;
use crate::syntax::arithmetic::{Expr, Op, Operator};
use crate::syntax::clues::Source;
use crate::syntax::error::{Fallible, Fault};
use crate::syntax::span::Span;
use crate::syntax::template::{Set, SetId};
use crate::syntax::value::Word;

impl Builder<'_> {
    pub(in crate::syntax) fn set(&mut self, set: Set) -> SetId {
        let source = source!(self);
        match &set {
            Set::List(members) => self.clues.list(members, &source),
            _ => set.parts().for_each(|end| self.clues.value(end, &source)),
        }
        self.template.sets.push(set);
        SetId(self.template.sets.len() as u32 - 1)
    }

    pub(in crate::syntax) fn member(&mut self, member: Expr) {
        self.members.push(member);
    }

    pub(in crate::syntax) fn list(&mut self) -> SetId {
        let members = std::mem::take(&mut self.members);
        self.set(Set::List(members))
    }

    pub(in crate::syntax) fn tuple(&mut self, parts: usize, (first, span): (Expr, Span)) -> Expr {
        self.arithmetic
            .push(Op::Tuple(parts as u32), Some(first), span)
    }

    /// `value in set`, whose code stands in that order.
    pub(in crate::syntax) fn membership(
        &mut self,
        (value, span): (Expr, Span),
        is_in: bool,
        set: SetId,
    ) -> Fallible<Expr> {
        let set = self.template.sets.remove(set.0 as usize);
        self.clues.captures(&set, &source!(self));
        let op = match (&set, set.name(&self.arithmetic)) {
            (Set::Range(..), _) => Op::InRange,
            (Set::List(members), _) => Op::InList(members.len() as u32),
            (Set::Lone(_), Some(name)) => {
                self.arithmetic.pop();
                Op::InSet(name)
            }
            (&Set::Lone(other), None) => {
                return Err(
                    Fault::new(self.arithmetic.span(other), "expected a set after `in`")
                        .hint("a set is a range such as `1..N` or a list such as `{red, green}`"),
                );
            }
        };
        let test = self.arithmetic.push(op, Some(value), span);
        Ok(match is_in {
            true => test,
            false => self.operate(Operator::Not, (test, span)),
        })
    }

    pub(super) fn intern(&mut self, word: Span) -> Word {
        self.scope.word(&unquote(word.of(self.text)))
    }

    pub(in crate::syntax) fn word(&mut self, span: Span) -> Expr {
        let word = self.intern(span);
        self.arithmetic.push(Op::Word(word), None, span)
    }

    pub(in crate::syntax) fn integer(&mut self, span: Span) -> Fallible<Expr> {
        match span.of(self.text).parse() {
            Ok(number) => Ok(self.arithmetic.push(Op::Integer(number), None, span)),
            Err(_) => Err(Fault::new(span, "integer overflow").hint("integers have 64 bits")),
        }
    }

    pub(in crate::syntax) fn operate(
        &mut self,
        operator: Operator,
        (first, span): (Expr, Span),
    ) -> Expr {
        self.arithmetic.push(Op::Apply(operator), Some(first), span)
    }
}
