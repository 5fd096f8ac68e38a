//! Answers to questions about propositional formulas.

pub mod cdcl;
pub mod cnf;
pub mod control;
pub mod count;
pub mod dimacs;
pub mod dpll;
pub mod encode;
pub mod formula;
pub mod input;
#[cfg(feature = "ipasir")]
mod ipasir;
pub mod proof;
pub mod query;
pub mod syntax;
