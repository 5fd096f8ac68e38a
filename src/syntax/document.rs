//! What a text says, and which part of the text says what.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::span::{Span, count_line_breaks};
use super::{Orders, Warning};
use crate::formula::Formula;

/// A text that has been parsed.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) formula: Formula,
    pub(super) statements: Vec<Statement>,
    pub(super) premises: Option<Formula>,
    pub(super) objectives: Vec<Objective>,
    pub(super) has_objectives: bool,
    pub(crate) shown: Vec<String>,
    pub(super) warnings: Vec<Warning>,
    pub(super) has_doubtful_caret: bool,
    pub(crate) orders: Orders,
}

impl Document {
    /// The conjunction of its statements, or for an argument, that its premises imply its
    /// conclusion.
    pub fn formula(&self) -> Formula {
        self.formula
    }

    /// The parts whose conjunction is the formula, if the parser was told to
    /// [keep them](super::Parser::keep_statements).
    ///
    /// A text with just one statement is split at its top-level ands, and a `forall` into its
    /// instances. An argument is one part.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The conjunction of the premises, if the text is an argument such as `p, p -> q |- q`.
    pub fn premises(&self) -> Option<Formula> {
        self.premises
    }

    /// The objectives, the most important first, if the parser was told to
    /// [keep them](super::Parser::keep_objectives).
    pub fn objectives(&self) -> &[Objective] {
        &self.objectives
    }

    /// Whether the text has a `soft`, `minimize` or `maximize` statement, kept or not.
    pub fn has_objectives(&self) -> bool {
        self.has_objectives
    }

    /// What is legal but probably a slip, in the order of the text. Only the first few of each
    /// kind are given. The strict and Limboole syntaxes have none.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A remark on something that is legal but may not be what the writer meant.
    pub fn note(&self) -> Option<&str> {
        self.has_doubtful_caret
            .then_some("`^` is exclusive or; write `&` for and")
    }
}

/// A rule of a text, or one instance of a quantified rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub(super) formula: Formula,
    pub(super) label: Option<Arc<str>>,
    pub(super) line: usize,
    pub(super) text: Arc<str>,
    pub(super) bindings: Vec<(String, String)>,
}

impl Statement {
    /// What it says.
    pub fn formula(&self) -> Formula {
        self.formula
    }

    /// Its label, without quotes.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The line on which it starts, counted from 1.
    pub fn line(&self) -> u64 {
        self.line as u64
    }

    /// Its source text, without the label.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// For an instance of a `forall`: each index with its value, outermost first.
    pub fn bindings(&self) -> &[(String, String)] {
        &self.bindings
    }

    /// The label and the bindings, as in `rows [r=3]`, if it has either.
    pub fn title(&self) -> Option<String> {
        let pairs = self
            .bindings
            .iter()
            .map(|(name, value)| format!("{name}={value}"));
        let bindings = format!("[{}]", pairs.collect::<Vec<_>>().join(", "));
        match (self.label(), self.bindings.is_empty()) {
            (label, true) => label.map(str::to_owned),
            (Some(label), false) => Some(format!("{label} {bindings}")),
            (None, false) => Some(bindings),
        }
    }
}

/// A `minimize` or `maximize` statement, or all `soft` statements together.
#[derive(Clone, Debug)]
pub struct Objective {
    pub(super) name: String,
    pub(crate) is_maximised: bool,
    /// Its value is the weight of the formulas that are true.
    pub(crate) terms: Vec<(i64, Formula)>,
    /// For the soft statements: the one that each term says is broken.
    pub(crate) wishes: Vec<Statement>,
}

impl Objective {
    /// Asks for the least total weight of the formulas that are true.
    pub fn minimize(terms: Vec<(i64, Formula)>) -> Objective {
        Objective {
            name: "minimize".to_owned(),
            is_maximised: false,
            terms,
            wishes: Vec::new(),
        }
    }

    /// Asks for the greatest.
    pub fn maximize(terms: Vec<(i64, Formula)>) -> Objective {
        Objective {
            name: "maximize".to_owned(),
            is_maximised: true,
            ..Objective::minimize(terms)
        }
    }

    /// Its label, or else `minimize`, `maximize` or `soft`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether a greater value is better.
    pub fn is_maximised(&self) -> bool {
        self.is_maximised
    }
}

/// The body of the outermost `forall`s under one binding.
#[derive(Debug)]
pub(super) struct Instance {
    pub(super) formula: Formula,
    pub(super) bindings: Vec<(String, String)>,
}

/// A stretch of the text and what it says.
struct Part {
    label: Option<Arc<str>>,
    /// Where it starts, with its label.
    start: u32,
    formula: Formula,
    span: Span,
}

/// Collects the statements while the builder works.
#[derive(Default)]
pub(super) struct Recorder<'a> {
    text: &'a str,
    parts: Vec<Part>,
    /// The operands of the conjunctions that are open.
    conjuncts: Vec<(Formula, Span)>,
    /// The conjunction that was closed last, with its operands.
    conjunction: Option<(Formula, Vec<(Formula, Span)>)>,
    /// The conjuncts of the first statement, if it is a conjunction.
    first_conjuncts: Vec<(Formula, Span)>,
    /// The expanded `forall`s by where they start.
    expansions: BTreeMap<u32, (Formula, Vec<Instance>)>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(text: &'a str) -> Recorder<'a> {
        Recorder {
            text,
            ..Recorder::default()
        }
    }

    pub(super) fn conjunct(&mut self, formula: Formula, span: Span) {
        self.conjuncts.push((formula, span));
    }

    pub(super) fn conjunction(&mut self, formula: Formula, length: usize) {
        let operands = self
            .conjuncts
            .drain(self.conjuncts.len() - length..)
            .collect();
        self.conjunction = Some((formula, operands));
    }

    pub(super) fn expansion(&mut self, formula: Formula, span: Span, instances: Vec<Instance>) {
        if !instances.is_empty() {
            self.expansions.insert(span.0, (formula, instances));
        }
    }

    pub(super) fn statement(
        &mut self,
        label: Option<String>,
        start: u32,
        formula: Formula,
        span: Span,
    ) {
        if let Some((conjunction, operands)) = self.conjunction.take()
            && self.parts.is_empty()
            && conjunction == formula
            && operands[0].1.0 >= span.0
        {
            self.first_conjuncts = operands;
        }
        self.parts.push(Part {
            label: label.map(Arc::from),
            start,
            formula,
            span,
        });
    }

    /// Makes one part of all so far, which end at `end`.
    pub(super) fn argument(&mut self, formula: Formula, end: u32) {
        let start = self.parts.first().map_or(0, |first| first.start);
        *self = Recorder::new(self.text);
        self.statement(None, start, formula, Span(start, end));
    }

    pub(super) fn finish(mut self) -> Vec<Statement> {
        if let ([only], [_, ..]) = (&self.parts[..], &self.first_conjuncts[..]) {
            let part = |&(formula, span): &(Formula, Span)| Part {
                label: only.label.clone(),
                start: span.0,
                formula,
                span,
            };
            self.parts = self.first_conjuncts.iter().map(part).collect();
        }
        let mut statements = Vec::new();
        let (mut line, mut counted) = (1, 0);
        for part in self.parts {
            let (formula, span) = (part.formula, part.span);
            line += count_line_breaks(Span(counted, part.start).of(self.text));
            counted = part.start;
            let text = span.of(self.text).into();
            let whole = Statement {
                formula,
                label: part.label,
                line,
                text,
                bindings: Vec::new(),
            };
            match self.expansions.range_mut(span.0..span.1).next() {
                Some((_, (expanded, instances))) if *expanded == formula => {
                    statements.extend(instances.drain(..).map(|Instance { formula, bindings }| {
                        Statement {
                            formula,
                            bindings,
                            ..whole.clone()
                        }
                    }));
                }
                _ => statements.push(whole),
            }
        }
        statements
    }
}
