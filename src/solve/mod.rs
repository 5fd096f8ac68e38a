//! From clauses to their answer: the one place that decides which engine runs, and for how long.
//!
//! The engines take turns on one formula until one of them answers. [`schedule`] says whose turn
//! it is and how many ticks it has, [`engines`] takes that turn, and [`workers`] keeps copies of
//! clause learning busy on the other threads. No engine schedules another.

mod alone;
mod engines;
#[cfg(test)]
mod model_based;
mod options;
mod randomness;
mod schedule;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use alone::{by_lookahead, observed};
pub use options::{Engine, EngineOptions};

use crate::cnf::{Cnf, Outcome};
use crate::control::{Control, Meter};
use crate::proof::ProofWriter;
use alone::credited;
use engines::Engines;
use schedule::{Schedule, Task};

/// Decides whether `cnf` has a model. On one thread, the same input and options give the same
/// model every time.
///
/// If there is a `proof`, an [`Outcome::Unsat`] leaves a DRAT refutation in it, which is whole
/// once [`ProofWriter::finish`] succeeds. The outcome is [`Outcome::Unknown`] if `control` stops
/// the search or the proof cannot be written.
pub(crate) fn solve(
    cnf: &Cnf,
    options: &EngineOptions,
    control: &Control,
    mut proof: Option<&mut ProofWriter>,
) -> Outcome {
    if let Some(ticks) = alone::dpll_ticks(cnf, options) {
        let outcome = alone::by_dpll(cnf, options, control, ticks, proof.as_deref_mut());
        if outcome != Outcome::Unknown || options.engine == Engine::Dpll {
            return outcome;
        }
    }
    take_turns(cnf, options, control, proof)
}

fn take_turns(
    cnf: &Cnf,
    options: &EngineOptions,
    control: &Control,
    proof: Option<&mut ProofWriter>,
) -> Outcome {
    // A worker that has an answer interrupts this control, and so whichever engine has the turn.
    let mut meter = Meter::new(&control.child(), u64::MAX);
    let mut schedule = Schedule::new(cnf, &options.cdcl, proof.is_some());
    let mut engines = Engines::new(cnf, options, proof, &mut meter);
    while meter.poll().is_ok() {
        let (task, ticks) = schedule.next_turn(&engines.prospects());
        let start = meter.ticks();
        let outcome = meter.within(ticks, |meter| engines.take_turn(task, meter));
        match outcome {
            Ok(Outcome::Unknown) | Err(_) => {
                schedule.end_turn(task, meter.ticks() - start, outcome.is_ok());
            }
            Ok(answer) => {
                engines.finish();
                return credited(answer, task.name(), control);
            }
        }
        if !schedule.has_analyses() {
            engines.end_analyses();
        }
    }
    credited(engines.finish(), Task::Search.name(), control)
}
