//! Chooses an engine and runs it.

mod options;
mod portfolio;
mod randomness;
#[cfg(test)]
mod tests;
mod walks;

pub use options::{Engine, EngineOptions};

use super::trace::Trace;
use crate::cnf::{Cnf, Outcome, ProofSink, Var};
use crate::control::Control;
use crate::proof::ProofWriter;
use crate::{cdcl, dpll};
use portfolio::Schedule;

/// Up to this many literals, DPLL is often done before CDCL has set itself up.
const SMALL_LITS: usize = 2_000;

/// What DPLL may spend on a small input: a fraction of a millisecond.
const SMALL_TICKS: u64 = 50_000;

/// Decides whether `cnf` has a model. The same input and options give the same model every time.
///
/// If there is a `proof`, an [`Outcome::Unsat`] leaves a DRAT refutation in it, which is whole
/// once [`ProofWriter::finish`] succeeds. The outcome is [`Outcome::Unknown`] if `control` stops
/// the search or the proof cannot be written.
pub(crate) fn solve_cnf(
    cnf: &Cnf,
    options: &EngineOptions,
    control: &Control,
    proof: &mut Option<ProofWriter>,
) -> Outcome {
    let mut run_dpll =
        |budget| dpll::solve(cnf, &options.dpll, control, budget, sink(proof), &mut ());
    match options.engine {
        Engine::Dpll => return run_dpll(u64::MAX),
        Engine::Cdcl => {}
        Engine::Auto => {
            if is_small(cnf) {
                let outcome = run_dpll(SMALL_TICKS);
                if outcome != Outcome::Unknown {
                    return outcome;
                }
            }
            if let Some(outcome) =
                portfolio::solve(cnf, &options.cdcl, control, proof, Schedule::DEFAULT)
            {
                return outcome;
            }
        }
    }
    cdcl::solve_once(cnf, &options.cdcl, control, proof)
}

/// As [`solve_cnf`], with every step shown to `trace`, on the clauses as they are given.
///
/// `name` gives a variable's name, or in parentheses the subformula that it stands for.
pub(crate) fn solve_traced(
    cnf: &Cnf,
    options: &EngineOptions,
    control: &Control,
    proof: &mut Option<ProofWriter>,
    trace: &mut Trace<'_>,
    name: &dyn Fn(Var) -> String,
) -> Outcome {
    let takes_dpll = match options.engine {
        Engine::Dpll => true,
        Engine::Cdcl => false,
        // A silent trial, so that the trace shows one search from start to end.
        Engine::Auto => {
            let (quiet, budget) = (Control::new(), SMALL_TICKS);
            is_small(cnf)
                && dpll::solve(cnf, &options.dpll, &quiet, budget, None, &mut ())
                    != Outcome::Unknown
        }
    };
    let observer = &mut trace.observer(name);
    if takes_dpll {
        dpll::solve(cnf, &options.dpll, control, u64::MAX, sink(proof), observer)
    } else {
        cdcl::solve_observed(cnf, &options.cdcl, control, proof, observer)
    }
}

fn is_small(cnf: &Cnf) -> bool {
    cnf.lit_count() <= SMALL_LITS
}

fn sink(proof: &mut Option<ProofWriter>) -> Option<&mut dyn ProofSink> {
    proof.as_mut().map(|proof| proof as &mut dyn ProofSink)
}
