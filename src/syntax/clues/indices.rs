//! Follows the indices through the loops of a text, and warns of those that are never used.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::binders::Binder;
use super::families::Origin;
use super::{Clues, Source};
use crate::input::excerpt;
use crate::syntax::arithmetic::Expr;
use crate::syntax::hint::Hint;
use crate::syntax::span::Span;
use crate::syntax::template::{IndexedName, Instruction, Loop, Quantifier, Set, Template};
use crate::syntax::value::{Constant, Members, Value, Word};
use crate::syntax::warning::Slip;

const BRACKETS: &str = "an index goes in square brackets";

impl Clues {
    /// Follows the indices through a template that is about to be expanded, and gives each of its
    /// names a [probe](crate::syntax::template::Probe).
    pub(in crate::syntax) fn template(&mut self, template: &mut Template, source: &Source<'_>) {
        self.follow(template, false, source);
    }

    /// The same for the body of a `let`, whose parameters are indices with any values.
    pub(in crate::syntax) fn function(
        &mut self,
        parameters: impl Iterator<Item = (Word, Span)> + Clone,
        body: &mut Template,
        source: &Source<'_>,
    ) {
        for (word, span) in parameters.clone() {
            let binder = self.binder(None, span, false);
            let open = self.binders.open.entry(word).or_default();
            open.push((binder, Origin::Computed));
        }
        self.follow(body, true, source);
        parameters.for_each(|(word, _)| _ = self.binders.open.remove(&word));
        self.binders.subscripted.clear();
    }

    fn binder(&self, quantifier: Option<Quantifier>, span: Span, has_symbols: bool) -> Binder {
        Binder {
            quantifier,
            span,
            statement: self.statements.len(),
            is_used: false,
            is_used_as_formula: false,
            has_symbols,
        }
    }

    fn follow(&mut self, template: &mut Template, has_parameters: bool, source: &Source<'_>) {
        let arithmetic = source.arithmetic;
        let statement = self.statements.len();
        let mut loops = Vec::new();
        for at in 0..template.code.len() {
            match &mut template.code[at] {
                Instruction::Enter(id) => {
                    let id = id.0 as usize;
                    self.enter(&template.loops[id], template, source);
                    loops.push(id);
                }
                Instruction::Repeat => {
                    if let Some(id) = loops.pop() {
                        self.leave(&template.loops[id], template, source);
                    }
                }
                Instruction::Plain(word, span) if has_parameters || !loops.is_empty() => {
                    match self.binders.use_word(*word) {
                        Some(binder) => binder.is_used_as_formula = true,
                        None => self.subscripted_name(*word, *span, source),
                    }
                }
                Instruction::Indexed(name, span) => {
                    self.indexed_name(name, *span, source);
                    let indices = name.indices.iter();
                    let origins = indices
                        .filter(|_| has_parameters || !loops.is_empty())
                        .map(|index| self.binders.origin(index.0, arithmetic));
                    name.probe = self
                        .families
                        .add_site(name, origins.collect(), *span, statement);
                }
                Instruction::Count(_, expr)
                | Instruction::Sum(_, expr)
                | Instruction::Weigh(expr)
                | Instruction::Branch(expr, _) => _ = self.binders.use_all(*expr, arithmetic),
                Instruction::Call(call, _) => {
                    (call.1.iter()).for_each(|&expr| _ = self.binders.use_all(expr, arithmetic));
                }
                _ => {}
            }
        }
    }

    /// Warns of `x_i` where `i` is bound.
    fn subscripted_name(&mut self, word: Word, at: Span, source: &Source<'_>) {
        let name = source.scope.text(word);
        if let Some((family, index)) = name.rsplit_once('_')
            && index.len() == 1
            && !at.of(source.text).starts_with('"')
            && let Some(bound) = source.scope.find(index)
            && let Some(&(binder, _)) = self.binders.open.get(&bound).and_then(|open| open.last())
        {
            // So the warning stands at the binding if that has no other use.
            self.binders
                .subscripted
                .push((binder.span, at, format!("{family}[{index}]")));
        }
    }

    fn enter(&mut self, of: &Loop, template: &Template, source: &Source<'_>) {
        for binding in &of.bindings {
            let set = &template.sets[binding.set.0 as usize];
            for expr in set.parts() {
                self.binders.use_all(expr, source.arithmetic);
            }
            self.captures(set, source);
            let list = (self.listed_values(set, source)).filter(|_| binding.arity == 1);
            let first = list.as_ref().and_then(|list| list.first());
            let has_symbols = first.is_some_and(|value| matches!(value, Value::Symbol(_)));
            for index in &binding.indices {
                let binder = self.binder(of.quantifier, index.span, has_symbols);
                let origin = list.clone().map_or(Origin::Bound, Origin::List);
                let open = self.binders.open.entry(index.word).or_default();
                open.push((binder, origin));
            }
            self.pattern(binding, set, source);
        }
        // A condition uses an outer index, and one of its own that it solves for, as in `j*j == i`.
        let conjuncts = of.condition.iter();
        let conjuncts = conjuncts.flat_map(|&condition| source.arithmetic.conjuncts(condition));
        let start = of.bindings[0].span.0;
        for conjunct in conjuncts {
            let at = source.arithmetic.span(conjunct);
            let words = source.arithmetic.words(conjunct);
            let (words, free): (FxHashSet<Word>, FxHashSet<Word>) =
                words.partition(|&word| self.binders.is_bound(word));
            let free = free
                .into_iter()
                .filter(|&word| source.scope.meaning(word).constant.is_none());
            self.binders
                .compared
                .extend(free.min().map(|word| (word, at)));
            let solves = words.len() > 1
                && (of.quantifier == Some(Quantifier::Exists) || at.of(source.text).contains("=="));
            // So does a test of membership, and any test on the parts of a tuple.
            let joins = of.bindings.iter().take(8).any(|binding| binding.arity > 1)
                || at.of(source.text).contains(['∈', '∉'])
                || at.of(source.text).contains(" in ");
            for word in &words {
                if let Some((binder, _)) =
                    self.binders.open.get_mut(word).and_then(|o| o.last_mut())
                {
                    let is_own = (start..=of.bindings[of.bindings.len() - 1].span.1)
                        .contains(&binder.span.0);
                    binder.is_used |= solves || !is_own || joins;
                }
            }
        }
    }

    /// The members of a set that is a list of plain values, or a constant that is a list.
    fn listed_values(&self, set: &Set, source: &Source<'_>) -> Option<Arc<[Value]>> {
        let free = |expr| {
            source
                .arithmetic
                .as_word(expr)
                .filter(|&word| !self.binders.is_bound(word))
        };
        let value = |&member: &Expr| match free(member)
            .map(|word| (word, &source.scope.meaning(word).constant))
        {
            Some((word, None)) => Some(Value::Symbol(word)),
            Some((_, Some(Constant::Value(value)))) => Some(*value),
            _ => source.arithmetic.as_integer(member).map(Value::Integer),
        };
        match *set {
            Set::List(ref members) => members.iter().map(value).collect(),
            Set::Lone(name) => match &source.scope.meaning(free(name)?).constant {
                Some(Constant::Set(Members::List(values))) => Some(values.clone()),
                _ => None,
            },
            Set::Range(..) => None,
        }
    }

    fn leave(&mut self, of: &Loop, template: &Template, source: &Source<'_>) {
        let mut unused = FxHashSet::default();
        let indices = of.bindings.iter().flat_map(|binding| {
            let is_part = binding.arity > 1;
            binding.indices.iter().map(move |index| (index, is_part))
        });
        for (binding, is_part) in indices {
            let open = self.binders.open.get_mut(&binding.word);
            let Some((binder, _)) = open.and_then(SmallVec::pop) else {
                continue;
            };
            self.binders.closed.insert(binding.word, binder);
            let index = source.scope.text(binding.word);
            // A part of a tuple may be named only to say what it is.
            if !binder.is_used && !index.starts_with('_') && !is_part {
                self.findings.add(Slip::UnusedIndex, binder.span, || {
                    let body = &template.code[of.enter..of.repeat];
                    let message = format!(
                        "`{}` is never used, so each of its values gives the same formula",
                        excerpt(index)
                    );
                    (message, use_of(index, body, source))
                });
                unused.insert(binder.span.0);
            }
        }
        let start = of.bindings[0].span.0;
        let is_own = |&mut (binding, ..): &mut (Span, Span, String)| {
            (start..=of.bindings[of.bindings.len() - 1].span.1).contains(&binding.0)
        };
        while let Some((binding, at, meant)) = self.binders.subscripted.pop_if(|last| is_own(last))
        {
            if !unused.contains(&binding.0) {
                self.findings.add(Slip::UnusedIndex, at, || {
                    let message = format!(
                        "`{}` is one variable, whatever the index is",
                        excerpt(at.of(source.text))
                    );
                    (message, Hint::fix(BRACKETS, at, meant))
                });
            }
        }
    }

    /// Looks for indices of an earlier loop in a name.
    #[inline]
    pub(in crate::syntax) fn indexed_name(
        &mut self,
        name: &IndexedName,
        at: Span,
        source: &Source,
    ) {
        let words = || {
            name.indices
                .iter()
                .flat_map(|index| source.arithmetic.words(index.0))
        };
        let statement = self.statements.len();
        for word in words() {
            let meaning = source.scope.meaning(word);
            if meaning.binding.is_none() && !self.binders.is_bound(word) {
                let is_counter = |word: Word| matches!(source.scope.text(word), "i" | "j" | "k");
                match meaning.constant {
                    Some(_)
                        if name.indices.len() == 1
                            && name.indices[0].0.len() == 1
                            && source.scope.text(word).len() == 1 =>
                    {
                        self.binders.lettered_constants.push((word, at))
                    }
                    None if is_counter(word)
                        && words()
                            .take(8)
                            .any(|other| is_counter(other) && self.binders.is_bound(other)) =>
                    {
                        self.binders.never_bound.push((word, at))
                    }
                    _ => {}
                }
                continue;
            }
            let binder = self.binders.closed.get(&word).copied();
            let Some(binder) = binder.filter(|_| !self.binders.is_bound(word)) else {
                continue;
            };
            // In `edge[b,c]` the one is as much a symbol as the other.
            let is_free_letter = |other: Word| {
                source.scope.text(other).len() == 1
                    && source.scope.meaning(other).constant.is_none()
                    && !self.binders.closed.contains_key(&other)
                    && !self.binders.is_bound(other)
            };
            let follows = statement <= binder.statement + 1;
            if binder.indents(at, source.text) || follows && !words().take(8).any(is_free_letter) {
                let binder = Binder {
                    statement,
                    ..binder
                };
                self.binders.closed.insert(word, binder);
                self.binders.uses_outside.push((word, at, binder));
            }
        }
    }
}

/// How to use an index that the body does not.
fn use_of(index: &str, body: &[Instruction], source: &Source<'_>) -> Hint {
    let mut hint = None;
    for instruction in body {
        let Instruction::Plain(word, span) = *instruction else {
            continue;
        };
        let name = source.scope.text(word);
        let family = name
            .strip_suffix(index)
            .filter(|family| family.ends_with(['_', '.']) || family.chars().count() == 1);
        if let Some(family) = family {
            let advice = hint.unwrap_or_else(|| Hint::from(BRACKETS));
            let family = family.trim_end_matches(['_', '.']);
            hint = Some(advice.and(span, format!("{family}[{index}]")));
        }
    }
    let index = excerpt(index);
    hint.unwrap_or_else(|| {
        format!("use it as in `x[{index}]`, or call it `_` if the repetition is meant").into()
    })
}
