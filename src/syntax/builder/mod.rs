//! The actions of the grammar.
//!
//! Outside quantifiers, cardinalities and the like each piece goes into the arena as soon as it is read, so
//! a huge plain formula needs no memory beyond its nodes. Inside them pieces are appended to a
//! template, which is expanded as soon as the outermost one closes. Either way variables are
//! numbered from left to right.

use rustc_hash::FxHashSet;

use super::Syntax;
use super::arithmetic::{Arithmetic, Comparison, Expr, Op, Operator};
use super::clues::{Clues, Source};
use super::document::{Document, Objective, Recorder};
use super::environment::Environment;
use super::error::{Fallible, Fault};
use super::expand::{Code, Context, Expansion, expand};
use super::lexer::latex::spelt_name;
use super::order::Orders;
use super::scope::Scope;
use super::span::Span;
use super::template::{
    Binding, Bound, IndexedName, Instruction, Loop, LoopId, Quantifier, Set, SetId, Template,
};
use super::value::Word;
use crate::formula::{Arena, Connective, Formula, Relation};
use crate::input::{excerpt, unquote};

/// A formula that has been read. Within a template it is a mere placeholder, as the code of an
/// operand is already in place when its operator arrives.
pub(crate) type Term = Formula;

const COMPILED: Term = Formula::TRUE;

/// The operands of an `and` or an `or` so far: where they start on the builder's stack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct List(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Reference {
    Plain(Span),
    /// A name in LaTeX or in the textbook syntax.
    Spelt(Span),
    /// The indexed name that was read last.
    Indexed(Span),
}

/// What the clues need to see of a builder, borrowed field by field.
macro_rules! source {
    ($builder:expr) => {
        Source {
            text: $builder.text,
            arithmetic: &$builder.arithmetic,
            scope: $builder.scope,
        }
    };
}

// After the macro, which they use.
mod definitions;
mod objectives;

#[derive(Default)]
struct Objectives {
    kept: Vec<Objective>,
    are_present: bool,
    /// Which of them has the soft statements.
    soft: Option<usize>,
    /// An offset in the text, and the line breaks before it.
    counted: (u32, usize),
}

/// A cardinality that is open.
struct Count {
    relation: Relation,
    bound: Expr,
    /// How many operands are written, with a `for` counted as many.
    operands: usize,
}

pub(crate) struct Builder<'a> {
    text: &'a str,
    syntax: Syntax,
    arena: &'a mut Arena,
    scope: &'a mut Scope,
    environment: &'a mut Environment,
    recorder: Option<Recorder<'a>>,
    objectives: Objectives,
    /// The names after `show`.
    shown: Vec<(String, Span)>,
    clues: Clues,
    statements: Vec<Formula>,
    premises: Option<Formula>,
    label: Option<String>,
    /// The name in the `let` that is being read.
    abbreviation: (String, Span),
    operands: Vec<Formula>,
    indexed: IndexedName,
    /// The text of the last indexed name outside a template.
    name: String,

    template: Template,
    arithmetic: Arithmetic,
    /// How many constructs that are compiled are open, and where the outermost starts.
    nesting: usize,
    template_start: u32,
    counts: Vec<Count>,
    /// The operand of a cardinality that was read last.
    operand: Span,
    /// The bindings and the condition that are being read.
    header: Loop,
    header_words: FxHashSet<Word>,
    members: Vec<Expr>,
    steps: u64,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        (text, syntax): (&'a str, Syntax),
        arena: &'a mut Arena,
        scope: &'a mut Scope,
        environment: &'a mut Environment,
    ) -> Self {
        Builder {
            text,
            syntax,
            arena,
            scope,
            recorder: environment.keeps_statements.then(|| Recorder::new(text)),
            environment,
            objectives: Objectives::default(),
            shown: Vec::new(),
            clues: Clues::default(),
            statements: Vec::new(),
            premises: None,
            label: None,
            abbreviation: Default::default(),
            operands: Vec::new(),
            indexed: IndexedName::default(),
            name: String::new(),
            template: Template::default(),
            arithmetic: Arithmetic::default(),
            nesting: 0,
            template_start: 0,
            counts: Vec::new(),
            operand: Span::default(),
            header: Loop::default(),
            header_words: FxHashSet::default(),
            members: Vec::new(),
            steps: 0,
        }
    }

    /// The document, as yet without warnings, unless there is no statement.
    pub(super) fn finish(self, has_doubtful_caret: bool) -> Fallible<(Option<Document>, Clues)> {
        self.check_shown()?;
        let has_objectives = self.objectives.are_present;
        let document = (!self.statements.is_empty() || has_objectives).then(|| Document {
            formula: self.arena.and(&self.statements),
            statements: self.recorder.map(Recorder::finish).unwrap_or_default(),
            premises: self.premises,
            objectives: self.objectives.kept,
            has_objectives,
            shown: self.shown.into_iter().map(|(name, _)| name).collect(),
            warnings: Vec::new(),
            has_doubtful_caret,
            orders: Orders::new(&self.clues.families, self.scope, self.text),
        });
        Ok((document, self.clues))
    }

    // Statements

    pub(super) fn label(&mut self, name: Reference) -> Fallible<()> {
        self.label = Some(self.spelt_out(name)?.0);
        Ok(())
    }

    pub(super) fn statement(&mut self, start: u32, formula: Term, span: Span) {
        self.statements.push(formula);
        self.clues.statement(self.text, formula, span);
        let label = self.label.take();
        if let Some(recorder) = &mut self.recorder {
            recorder.statement(label, start, formula, span);
        }
    }

    /// Makes one statement of all: that the others imply the last.
    pub(super) fn end_argument(&mut self, end: u32) {
        let conclusion = self.statements.pop().unwrap_or(Formula::TRUE);
        let premises = self.arena.and(&self.statements);
        let formula = match self.statements.is_empty() {
            true => conclusion,
            false => self.arena.implies(premises, conclusion),
        };
        (self.statements, self.premises) = (vec![formula], Some(premises));
        if let Some(recorder) = &mut self.recorder {
            recorder.argument(formula, end);
        }
    }

    pub(super) fn begin_abbreviation(&mut self, name: Reference) -> Fallible<()> {
        self.abbreviation = self.spelt_out(name)?;
        Ok(())
    }

    pub(super) fn define_abbreviation(&mut self, formula: Term, end: u32) -> Fallible<()> {
        let (name, span) = &self.abbreviation;
        self.clues.abbreviation(name, end);
        self.scope
            .define_abbreviation(self.arena, (name, *span), formula)
    }

    pub(super) fn define_constant(&mut self, name: Span, value: SetId) -> Fallible<()> {
        let word = self.intern(name);
        let set = &self.template.sets[value.0 as usize];
        self.clues.captures(set, &source!(self));
        self.clues.sets.push((word, name));
        let constant = set.evaluate(&self.arithmetic, self.scope)?;
        self.template.clear();
        self.arithmetic.clear();
        self.scope
            .define_constant(self.arena, (word, name), constant)
    }

    // Connectives

    #[inline]
    fn is_compiling(&self) -> bool {
        self.nesting > 0
    }

    fn compile(&mut self, instruction: Instruction) -> Term {
        self.template.code.push(instruction);
        COMPILED
    }

    pub(super) fn constant(&mut self, value: bool) -> Term {
        if self.is_compiling() {
            self.compile(Instruction::Constant(value.into()))
        } else {
            value.into()
        }
    }

    #[inline]
    pub(super) fn negate(&mut self, operand: Term) -> Term {
        if self.is_compiling() {
            self.compile(Instruction::Not)
        } else {
            !operand
        }
    }

    pub(super) fn apply(&mut self, connective: Connective, operands: &[Term]) -> Term {
        if self.is_compiling() {
            return self.compile(Instruction::Apply(connective, operands.len() as u32));
        }
        self.arena.apply(connective, operands)
    }

    /// Nand or nor.
    pub(super) fn deny(&mut self, connective: Connective, operands: &[Term]) -> Term {
        let formula = self.apply(connective, operands);
        self.negate(formula)
    }

    pub(super) fn implied_by(&mut self, conclusion: Term, premise: Term) -> Term {
        if self.is_compiling() {
            self.compile(Instruction::Swap);
        }
        self.apply(Connective::Implies, &[premise, conclusion])
    }

    #[inline]
    pub(super) fn begin_list(&mut self, first: Term, second: Term) -> List {
        self.operands.extend([first, second]);
        List(self.operands.len() as u32 - 2)
    }

    #[inline]
    pub(super) fn extend_list(&mut self, list: List, next: Term) -> List {
        self.operands.push(next);
        list
    }

    #[inline]
    pub(super) fn begin_conjunction(&mut self, first: (Term, Span), second: (Term, Span)) -> List {
        let list = List(self.operands.len() as u32);
        self.extend_conjunction(list, first);
        self.extend_conjunction(list, second)
    }

    #[inline]
    pub(super) fn extend_conjunction(&mut self, list: List, (next, span): (Term, Span)) -> List {
        if let (Some(recorder), 0) = (&mut self.recorder, self.nesting) {
            recorder.conjunct(next, span);
        }
        self.extend_list(list, next)
    }

    pub(super) fn end_list(&mut self, connective: Connective, List(start): List) -> Term {
        let mut operands = std::mem::take(&mut self.operands);
        let length = operands.len() - start as usize;
        let formula = self.apply(connective, &operands[start as usize..]);
        operands.truncate(start as usize);
        self.operands = operands;
        if let (Some(recorder), 0, Connective::And) = (&mut self.recorder, self.nesting, connective)
        {
            recorder.conjunction(formula, length);
        }
        formula
    }

    // Names

    #[inline]
    pub(super) fn variable(&mut self, name: Reference) -> Fallible<Term> {
        match (name, self.is_compiling()) {
            (Reference::Plain(span), false) => {
                self.scope
                    .resolve(self.arena, &unquote(span.of(self.text)), span)
            }
            (Reference::Spelt(span), is_compiling) => {
                let name = self.spelt_out(name)?.0;
                if is_compiling {
                    let word = self.scope.word(&name);
                    return Ok(self.compile(Instruction::Plain(word, span)));
                }
                self.scope.resolve(self.arena, &name, span)
            }
            (Reference::Indexed(span), false) => {
                self.clues.indexed_name(&self.indexed, span, &source!(self));
                self.evaluate_indices()?;
                self.scope.resolve(self.arena, &self.name, span)
            }
            (Reference::Plain(span), true) => {
                let word = self.intern(span);
                Ok(self.compile(Instruction::Plain(word, span)))
            }
            (Reference::Indexed(span), true) => {
                let name = Box::new(std::mem::take(&mut self.indexed));
                Ok(self.compile(Instruction::Indexed(name, span)))
            }
        }
    }

    fn spelt_out(&mut self, name: Reference) -> Fallible<(String, Span)> {
        Ok(match name {
            Reference::Plain(span) => (unquote(span.of(self.text)).into_owned(), span),
            Reference::Spelt(span) => {
                let has_overbars = self.syntax == Syntax::Textbook;
                (spelt_name(span.of(self.text), has_overbars), span)
            }
            Reference::Indexed(span) => {
                self.evaluate_indices()?;
                (self.name.clone(), span)
            }
        })
    }

    fn evaluate_indices(&mut self) -> Fallible<()> {
        self.indexed
            .write(&self.arithmetic, self.scope, &mut self.name, |_, _| ())?;
        self.arithmetic.clear();
        Ok(())
    }

    pub(super) fn begin_family(&mut self, family: Span) {
        self.indexed.indices.clear();
        self.indexed.family.clear();
        self.indexed.family.push_str(&unquote(family.of(self.text)));
    }

    pub(super) fn index(&mut self, index: Expr) {
        self.clues.value(index, &source!(self));
        self.indexed.indices.push((index, false));
    }

    pub(super) fn end_index_group(&mut self) {
        if let Some((_, ends_group)) = self.indexed.indices.last_mut() {
            *ends_group = true;
        }
    }

    // Quantifiers and cardinalities

    pub(super) fn nest(&mut self, start: u32) {
        if !self.is_compiling() {
            self.template_start = start;
        }
        self.nesting += 1;
    }

    fn unnest(&mut self, end: u32) -> Fallible<Term> {
        self.nesting -= 1;
        if self.is_compiling() {
            return Ok(COMPILED);
        }
        let span = Span(self.template_start, end);
        let expansion = self.expand(span, self.recorder.is_some())?;
        let formula = expansion.formulas[0];
        if let Some(recorder) = &mut self.recorder {
            recorder.expansion(formula, span, expansion.instances);
        }
        Ok(formula)
    }

    /// Runs the template, and starts a new one.
    fn expand(&mut self, span: Span, keep_instances: bool) -> Fallible<Expansion> {
        self.clues.template(&mut self.template, &source!(self));
        let context = Context {
            code: Code {
                template: &self.template,
                arithmetic: &self.arithmetic,
            },
            functions: &self.environment.functions,
            inherited: self.environment.inherited,
            calls: &mut self.environment.calls,
            data: &self.environment.data,
            scope: self.scope,
            arena: self.arena,
            families: &mut self.clues.families,
            steps: &mut self.steps,
            span,
            label: self.label.as_deref(),
        };
        let expansion = expand(context, keep_instances)?;
        self.template.clear();
        self.arithmetic.clear();
        Ok(expansion)
    }

    /// Makes a loop of the header just read, entered from the room left at `enter`.
    fn begin_loop(&mut self, quantifier: Option<Quantifier>, enter: u32) -> LoopId {
        let id = LoopId(self.template.loops.len() as u32);
        let header = std::mem::take(&mut self.header);
        self.header_words.clear();
        self.template.loops.push(Loop {
            quantifier,
            enter: enter as usize,
            ..header
        });
        self.template.code[enter as usize] = Instruction::Enter(id);
        id
    }

    fn end_loop(&mut self, id: LoopId) {
        self.template.loops[id.0 as usize].repeat = self.template.code.len();
        self.compile(Instruction::Repeat);
    }

    pub(super) fn begin_quantifier(&mut self, quantifier: Quantifier, start: u32) -> LoopId {
        self.nest(start);
        let enter = self.leave_room();
        self.begin_loop(Some(quantifier), enter)
    }

    pub(super) fn end_quantifier(&mut self, id: LoopId, end: u32) -> Fallible<Term> {
        self.end_loop(id);
        self.unnest(end)
    }

    pub(super) fn begin_count(&mut self, relation: Relation, bound: Expr, start: u32) {
        self.nest(start);
        self.counts.push(Count {
            relation,
            bound,
            operands: 0,
        });
        self.compile(Instruction::Mark);
    }

    pub(super) fn begin_operand(&mut self) -> u32 {
        self.count_operands(1);
        self.leave_room()
    }

    pub(super) fn end_operand(&mut self, span: Span) {
        self.operand = span;
    }

    fn count_operands(&mut self, more: usize) {
        if let Some(count) = self.counts.last_mut() {
            count.operands += more;
        }
    }

    pub(super) fn leave_room(&mut self) -> u32 {
        self.compile(Instruction::Nothing);
        self.template.code.len() as u32 - 1
    }

    pub(super) fn comprehension(&mut self, operand: u32) {
        self.count_operands(2);
        self.repeat_operand(operand);
    }

    pub(super) fn repeat_operand(&mut self, operand: u32) {
        let id = self.begin_loop(None, operand);
        self.end_loop(id);
    }

    pub(super) fn end_count(&mut self, end: u32) -> Fallible<Term> {
        if let Some(count) = self.counts.pop() {
            if let (1, Some(last)) = (count.operands, self.template.code.last()) {
                let is_quantified = self.nesting > 1;
                self.clues
                    .only_operand(last, is_quantified, self.operand, self.text);
            }
            self.compile(Instruction::Count(count.relation, count.bound));
        }
        self.unnest(end)
    }

    /// A binding of one word, or of the parts of a tuple.
    pub(super) fn binding(&mut self, words: &[Span], set: SetId) -> Fallible<()> {
        let mut indices = smallvec::SmallVec::new();
        for (part, &span) in words.iter().enumerate() {
            if words.len() > 1 && span.of(self.text) == "_" {
                continue;
            }
            let word = self.intern(span);
            if !self.header_words.insert(word) {
                let name = excerpt(span.of(self.text));
                let message = format!("`{name}` is bound twice in one list");
                return Err(Fault::new(span, message));
            }
            self.scope.meaning_mut(word).binding = Some(span);
            indices.push(Bound { word, span, part });
        }
        self.header.bindings.push(Binding {
            indices,
            arity: words.len(),
            span: Span(words[0].0, words[words.len() - 1].1),
            set,
            filters: Vec::new(),
            lookups: Vec::new(),
        });
        Ok(())
    }

    pub(super) fn filter(&mut self, condition: Expr) {
        self.header.filter(condition, &self.arithmetic);
    }

    // Sums and conditionals

    pub(super) fn begin_sum(&mut self, start: u32) {
        self.nest(start);
        self.compile(Instruction::Mark);
    }

    pub(super) fn weigh(&mut self, weight: Expr) {
        self.compile(Instruction::Weigh(weight));
    }

    pub(super) fn end_sum(&mut self, sign: Comparison, bound: Expr, end: u32) -> Fallible<Term> {
        self.compile(Instruction::Sum(sign, bound));
        self.unnest(end)
    }

    /// Returns the position of its branch.
    pub(super) fn begin_conditional(&mut self, start: u32, condition: Expr) -> u32 {
        self.nest(start);
        self.compile(Instruction::Branch(condition, 0));
        self.template.code.len() as u32 - 1
    }

    /// Returns the position of the jump over what follows.
    pub(super) fn begin_else(&mut self, branch: u32) -> u32 {
        let jump = self.leave_room();
        if let Instruction::Branch(_, target) = &mut self.template.code[branch as usize] {
            *target = jump as usize;
        }
        jump
    }

    pub(super) fn end_conditional(&mut self, jump: u32, _: Term, end: u32) -> Fallible<Term> {
        self.template.code[jump as usize] = Instruction::Jump(self.leave_room() as usize);
        self.unnest(end)
    }

    // Sets and integers

    pub(super) fn set(&mut self, set: Set) -> SetId {
        let source = source!(self);
        match &set {
            Set::List(members) => self.clues.list(members, &source),
            _ => set.parts().for_each(|end| self.clues.value(end, &source)),
        }
        self.template.sets.push(set);
        SetId(self.template.sets.len() as u32 - 1)
    }

    pub(super) fn member(&mut self, member: Expr) {
        self.members.push(member);
    }

    pub(super) fn list(&mut self) -> SetId {
        let members = std::mem::take(&mut self.members);
        self.set(Set::List(members))
    }

    pub(super) fn tuple(&mut self, parts: usize, (first, span): (Expr, Span)) -> Expr {
        self.arithmetic
            .push(Op::Tuple(parts as u32), Some(first), span)
    }

    /// `value in set`, whose code stands in that order.
    pub(super) fn membership(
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

    fn intern(&mut self, word: Span) -> Word {
        self.scope.word(&unquote(word.of(self.text)))
    }

    pub(super) fn word(&mut self, span: Span) -> Expr {
        let word = self.intern(span);
        self.arithmetic.push(Op::Word(word), None, span)
    }

    pub(super) fn integer(&mut self, span: Span) -> Fallible<Expr> {
        match span.of(self.text).parse() {
            Ok(number) => Ok(self.arithmetic.push(Op::Integer(number), None, span)),
            Err(_) => Err(Fault::new(span, "integer overflow").hint("integers have 64 bits")),
        }
    }

    pub(super) fn operate(&mut self, operator: Operator, (first, span): (Expr, Span)) -> Expr {
        self.arithmetic.push(Op::Apply(operator), Some(first), span)
    }
}
