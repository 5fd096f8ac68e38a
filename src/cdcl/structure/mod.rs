//! Reasoning that resolution is bad at.
//!
//! Each technique reads a plain [`Cnf`] in which no clause repeats a variable, works within a
//! [`Budget`], and gives up early on a formula that lacks the structure that it looks for.

mod budget;
mod lists;
mod walk;

pub(crate) use budget::Budget;
pub(crate) use walk::Walker;

use crate::cnf::{Cnf, Model};

/// What a technique found out about a formula.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Nothing,
    /// The formula has no model.
    Refuted,
    Model(Model),
    /// Clauses to add. Variables from the formula's `var_count` on are fresh.
    Clauses(Cnf),
}
