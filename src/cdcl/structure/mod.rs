//! Reasoning that resolution is bad at.
//!
//! Each technique reads a plain [`Cnf`] in which no clause repeats a variable, works within a
//! [`Budget`], and gives up early on a formula that lacks the structure that it looks for.
//! [`Specialists`] runs them between slices of search.

mod budget;
mod chains;
mod clause_set;
mod counting;
mod schedule;
mod snapshot;
mod symmetry;
mod table;
#[cfg(test)]
mod testing;
mod walk;
mod xor;

pub(crate) use budget::Budget;
pub(crate) use schedule::Specialists;
pub(crate) use walk::{Walker, WeightedWalker};

use crate::cnf::{Cnf, Model};

/// What a technique found out about a formula.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Nothing,
    /// The formula has no model.
    Refuted,
    Model(Model),
    /// Clauses that every model satisfies.
    Implied(Cnf),
    /// Clauses that remove models, but never all. Variables from the formula's `var_count` on are
    /// fresh.
    Breakers(Cnf),
}
