//! The actions for `soft`, `minimize` and `maximize`.

use super::{Builder, Objectives};
use crate::syntax::document::{Instance, Objective, Statement};
use crate::syntax::error::{Fallible, Fault};
use crate::syntax::expand::Expansion;
use crate::syntax::lexer::Aim;
use crate::syntax::span::{Span, count_line_breaks};
use crate::syntax::template::{LoopId, Quantifier};

impl Builder<'_> {
    /// Closes a quantifier round a soft statement.
    pub(in crate::syntax) fn repeat_wish(&mut self, id: LoopId) -> Fallible<()> {
        let of = &self.template.loops[id.0 as usize];
        if of.quantifier != Some(Quantifier::Forall) {
            return Err(Fault::new(
                of.bindings[0].span,
                "a soft statement cannot stand under `exists`",
            )
            .hint("put `soft` first, as in `soft 1: exists i in 1..N: x[i]`"));
        }
        self.end_loop(id);
        self.nesting -= 1;
        Ok(())
    }

    /// Ends a statement that starts at `start` with its label, and has `span` without.
    pub(in crate::syntax) fn end_goal(&mut self, aim: Aim, start: u32, span: Span) -> Fallible<()> {
        self.nesting -= 1;
        self.objectives.are_present = true;
        if self.environment.keeps_objectives {
            let is_quantified = self.template.leading_foralls() > 0;
            let expansion = self.expand(span, aim == Aim::Wishes)?;
            match aim {
                Aim::Wishes => self.add_wishes(expansion, is_quantified, (start, span)),
                _ => self.add_objective(expansion, aim == Aim::Greatest),
            }
        }
        self.clues.goal(span);
        self.template.clear();
        self.arithmetic.clear();
        self.label = None;
        Ok(())
    }

    fn add_objective(&mut self, sum: Expansion, is_maximised: bool) {
        let terms = sum.weights.into_iter().zip(sum.formulas).collect();
        let mut objective = match is_maximised {
            true => Objective::maximize(terms),
            false => Objective::minimize(terms),
        };
        objective.name = self.label.take().unwrap_or(objective.name);
        self.objectives.kept.push(objective);
    }

    fn add_wishes(&mut self, mut wish: Expansion, is_quantified: bool, (start, span): (u32, Span)) {
        let Objectives {
            kept,
            soft,
            counted,
            ..
        } = &mut self.objectives;
        *counted = (
            start,
            counted.1 + count_line_breaks(Span(counted.0, start).of(self.text)),
        );
        let whole = Statement {
            formula: wish.formulas[0],
            label: self.label.take().map(Into::into),
            line: counted.1 + 1,
            text: span.of(self.text).into(),
            bindings: Vec::new(),
        };
        if !is_quantified {
            let (formula, bindings) = (whole.formula, Vec::new());
            wish.instances.push(Instance { formula, bindings });
        }
        let at = *soft.get_or_insert_with(|| {
            kept.push(Objective {
                name: "soft".to_owned(),
                is_maximised: false,
                terms: Vec::new(),
                wishes: Vec::new(),
            });
            kept.len() - 1
        });
        for (Instance { formula, bindings }, weight) in wish.instances.into_iter().zip(wish.weights)
        {
            kept[at].terms.push((weight, !formula));
            kept[at].wishes.push(Statement {
                formula,
                bindings,
                ..whole.clone()
            });
        }
    }
}
