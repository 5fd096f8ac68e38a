//! The clause-learning engine.
//!
//! [`Solver`] is the incremental solver, and [`Propagator`] offers its propagation and learning to
//! other algorithms. Inside, `store` holds the clauses and the assignment, `learn` analyses
//! conflicts, `search` is the main loop with its heuristics, `simplify` rewrites the formula in
//! between, and `structure` has the arguments that clause learning cannot find.

mod cores;
mod engine;
mod exchange;
mod learn;
mod once;
mod options;
mod parallel;
mod propagator;
mod search;
mod simplify;
mod solver;
mod store;
pub(crate) mod structure;
#[cfg(test)]
mod tests;

#[cfg(feature = "ipasir")]
pub(crate) use engine::Listener;
pub(crate) use once::{Once, solve_observed, solve_once};
pub use options::{Options, Technique};
pub use propagator::{AssertingClause, Propagator};
pub use solver::Solver;
