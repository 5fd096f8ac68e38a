//! What the builder notes as it goes: the few things that the formula no longer shows, and that the
//! search for [slips](super::slips) rests on. A slip that is plain at once is noted here.

mod binders;
mod families;
mod indices;
mod values;

use super::arithmetic::Arithmetic;
use super::scope::Scope;
use super::span::Span;
use super::value::Word;
use super::warning::Findings;
use crate::formula::{Formula, Name};
pub(super) use binders::Binder;
use binders::Binders;
pub(super) use families::{Extent, Families, FamilyId, Index, Origin, Site};
pub(super) use values::{ONE_OPERAND, captured};

/// The pieces of a text that is being read.
pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    pub(super) arithmetic: &'a Arithmetic,
    pub(super) scope: &'a Scope,
}

#[derive(Default)]
pub(super) struct Clues {
    pub(super) findings: Findings,
    pub(super) families: Families,
    pub(super) binders: Binders,
    pub(super) statements: Vec<Outline>,
    /// The statements that are nothing but a name in quotes.
    pub(super) quoted: Vec<(Name, Span)>,
    /// The names that are the only operand of a cardinality.
    pub(super) lone_operands: Vec<Span>,
    /// The name of each `const` and `data`.
    pub(super) sets: Vec<(Word, Span)>,
    /// Each `let`, with where it ends.
    pub(super) abbreviations: Vec<(String, u32)>,
}

/// What is kept of a statement.
pub(super) struct Outline {
    end: u32,
    /// Whether it is a variable or its negation.
    pub(super) is_fact: bool,
}

impl Clues {
    #[inline]
    pub(super) fn statement(&mut self, text: &str, formula: Formula, span: Span) {
        let name = formula.name();
        self.statements.push(Outline {
            end: span.1,
            is_fact: name.is_some(),
        });
        if let Some(name) = name.filter(|_| span.of(text).starts_with('"')) {
            self.quoted.push((name, span));
        }
    }

    /// Notes a soft statement or an objective.
    pub(super) fn goal(&mut self, span: Span) {
        self.statements.push(Outline {
            end: span.1,
            is_fact: false,
        });
    }

    pub(super) fn abbreviation(&mut self, name: &str, end: u32) {
        self.abbreviations.push((name.to_owned(), end));
    }

    /// The position of the statement that holds the offset `at`.
    pub(super) fn statement_at(&self, at: u32) -> usize {
        self.statements
            .partition_point(|statement| statement.end <= at)
    }
}
