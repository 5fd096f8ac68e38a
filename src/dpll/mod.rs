//! The DPLL engine: backtracking search with unit propagation, pure literals and a choice of
//! branching rules.
//!
//! This module holds the engine's settings; a [`Problem`](crate::query::Problem) runs it.
//!
//! ```
//! use tollens::dpll::Branching;
//! use tollens::query::{Engine, EngineOptions, Problem};
//!
//! let mut options = EngineOptions::default();
//! options.engine = Engine::Dpll;
//! options.dpll.branching = Branching::Lookahead;
//! let mut problem = Problem::parse("p ^ q; p <-> q")?;
//! problem.set_options(options);
//! assert!(problem.solve()?.is_none());
//! # Ok::<(), tollens::query::Error>(())
//! ```

mod brancher;
mod options;
mod probe;
mod quemap;
mod residual;
mod rules;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use brancher::{Brancher, Look};
pub use options::{Branching, Options};

use crate::cnf::{Cnf, DenseCnf, Observer, Outcome, Proof};
use crate::control::{Control, Meter};
use rules::{Balanced, First, JeroslowWang, Lookahead, ShortestClause};
use search::Search;

/// Solves `cnf`, or gives up once `budget` ticks are spent.
///
/// A run that gives up deletes its lemmas, so that another engine can go on with the same proof.
pub(crate) fn solve<O: Observer>(
    cnf: &Cnf,
    options: &Options,
    control: &Control,
    budget: u64,
    proof: Proof<'_>,
    observer: &mut O,
) -> Outcome {
    let Some(formula) = DenseCnf::new(cnf, &|| control.should_stop()) else {
        return Outcome::Unknown;
    };
    let meter = Meter::new(control, budget);
    let search = Search::new(&formula, options, meter, proof, observer);
    match options.branching {
        Branching::First => search.run(First::new(&formula)),
        Branching::JeroslowWang => search.run(JeroslowWang::new(&formula)),
        Branching::ShortestClause => search.run(ShortestClause::new(&formula, options)),
        Branching::Balanced => search.run(Balanced::new(&formula)),
        Branching::Lookahead => search.run(Lookahead::new(&formula)),
    }
}
