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
mod dense;
mod formula;
mod lemmas;
mod options;
mod probe;
mod quemap;
mod residual;
mod rules;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use brancher::{Brancher, Look};
pub(crate) use dense::DenseLookahead;
pub use options::{Branching, Options};

use crate::cnf::{Cnf, Observer, Outcome, ProofSink};
use crate::control::{Control, Meter};
use formula::Formula;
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
    mut proof: Option<&mut dyn ProofSink>,
    observer: &mut O,
) -> Outcome {
    // Its probes leave no reasons behind, so it has no steps to show.
    if options.branching == Branching::Lookahead
        && !O::IS_WATCHING
        && let Some(mut search) = DenseLookahead::new(cnf)
    {
        let outcome = search.run(budget, control, &mut proof);
        search.abandon(&mut proof);
        return outcome;
    }
    let Some(formula) = Formula::new(cnf, control) else {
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
