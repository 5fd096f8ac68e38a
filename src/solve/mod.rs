//! From clauses to their answer: the one place that decides which engine runs, and for how long.
//!
//! The engines take turns on one formula until one of them answers. [`schedule`] says whose turn
//! it is and how many ticks it has, [`engines`] takes that turn, and [`workers`] keeps copies of
//! clause learning busy on the other threads. No engine schedules another.

mod alone;
#[cfg(test)]
mod certificate_tests;
mod engines;
mod miter;
#[cfg(test)]
mod model_based;
mod neighbours;
mod options;
mod randomness;
mod schedule;
mod sums;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use alone::{by_lookahead, observed};
pub(crate) use engines::is_refuted_by_structure;
pub(crate) use miter::{Miter, Premises};
pub(crate) use neighbours::{Found, Input, Neighbours};
pub use options::{Engine, EngineOptions};

use crate::cdcl::Technique;
use crate::cnf::{Cnf, Constraints, Model, Outcome, Sum};
use crate::control::{Control, Meter, Stopped};
use crate::proof::ProofWriter;
use crate::structure::{Interest, Reducer, Reduction, has_parities, looks_like_parities};
use alone::credited;
use engines::Engines;
use schedule::{Schedule, Task};

/// Solves clauses that come with the parities and sums that they spell out. It tries eliminating
/// the parities first, and otherwise calls [`solve`]. Under a proof, no sum may be deferred.
pub(crate) fn solve_constrained(
    cnf: &Cnf,
    constraints: &Constraints,
    options: &EngineOptions,
    control: &Control,
    proof: Option<&mut ProofWriter>,
) -> Outcome {
    if !constraints.deferred.is_empty() {
        return sums::solve_deferred(cnf, constraints, options, control);
    }
    if (has_parities(constraints, options.cdcl.has_tiny_limits) || looks_like_parities(cnf))
        && let Some(outcome) = solve_reduced(cnf, constraints, options, control)
        // A reduction writes no proof, so then only a model counts.
        && (outcome != Outcome::Unsat || proof.is_none())
    {
        return outcome;
    }
    solve(cnf, &constraints.sums, options, control, proof)
}

/// Solves with the parities eliminated, or returns `None` if that gains nothing or is turned off.
pub(crate) fn solve_reduced(
    cnf: &Cnf,
    constraints: &Constraints,
    options: &EngineOptions,
    control: &Control,
) -> Option<Outcome> {
    if options.engine == Engine::Dpll || !options.cdcl.uses(Technique::Gauss) {
        return None;
    }
    let reduce = |meter: &mut Meter| -> Result<Option<Reduction>, Stopped> {
        let reducer = Reducer::new(cnf, constraints, options.cdcl.has_tiny_limits, meter)?;
        reducer.map_or(Ok(None), |it| it.reduce(&|_| Interest::Hidden, meter))
    };
    let Ok(reduction) = reduce(&mut Meter::new(control, u64::MAX)) else {
        return Some(Outcome::Unknown);
    };
    let reduction = reduction?;
    let mut outcome = match reduction.dense {
        Some(_) => by_matrix(&reduction, options, control),
        None => solve(&reduction.cnf, &reduction.sums, options, control, None),
    };
    if let Outcome::Sat(model) = &mut outcome {
        reduction.extend(model);
        model.truncate(cnf.var_count());
    }
    let is_settled =
        reduction.cnf.clause_count() == 0 || reduction.cnf.clauses().any(<[_]>::is_empty);
    Some(match is_settled {
        true => credited(outcome, Task::Gauss.name(), control),
        false => outcome,
    })
}

/// Searches while propagating the dense parities that are left, and falls back on [`solve`].
fn by_matrix(reduction: &Reduction, options: &EngineOptions, control: &Control) -> Outcome {
    let input = Input::reduced(reduction);
    let (mut search, _) = Neighbours::new(input, [].into_iter(), &options.cdcl, control);
    let outcome = match search.find() {
        Ok(Found::Model) => {
            let lits = search.model().lits().map(|lit| search.original(lit));
            Outcome::Sat(Model::of(reduction.cnf.var_count(), lits))
        }
        Ok(Found::Nothing { .. }) => Outcome::Unsat,
        Err(Stopped) => Outcome::Unknown,
    };
    credited(outcome, Task::Gauss.name(), control)
}

/// Decides whether `cnf`, in which `sums` hold, has a model. On one thread, the same input and
/// options give the same model every time.
///
/// If there is a `proof`, an [`Outcome::Unsat`] leaves a refutation in it, which is whole
/// once [`ProofWriter::finish`] succeeds. The outcome is [`Outcome::Unknown`] if `control` stops
/// the search or the proof cannot be written.
pub(crate) fn solve(
    cnf: &Cnf,
    sums: &[Sum],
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
    Solving::new(cnf, sums, options, control, proof).run(u64::MAX)
}

/// The engines taking turns on one formula, which can be paused and taken up again.
pub(crate) struct Solving<'a> {
    schedule: Schedule,
    engines: Engines<'a>,
    meter: Meter,
    control: Control,
}

impl<'a> Solving<'a> {
    pub(crate) fn new(
        cnf: &'a Cnf,
        sums: &'a [Sum],
        options: &'a EngineOptions,
        control: &Control,
        proof: Option<&'a mut ProofWriter>,
    ) -> Solving<'a> {
        // A worker that has an answer interrupts this control, and so whichever engine has the turn.
        let mut meter = Meter::new(&control.child(), u64::MAX);
        let schedule = Schedule::new(cnf, sums, &options.cdcl, proof.as_deref());
        let mut engines = Engines::new(cnf, sums, options, proof, &mut meter);
        engines.keep_input(schedule.has_analyses());
        Solving {
            schedule,
            engines,
            meter,
            control: control.clone(),
        }
    }

    pub(crate) fn ticks(&self) -> u64 {
        self.meter.ticks()
    }

    /// Gives out turns until there is an answer, the control stops, or `ticks` more are used.
    pub(crate) fn run(&mut self, ticks: u64) -> Outcome {
        let (schedule, engines, meter) = (&mut self.schedule, &mut self.engines, &mut self.meter);
        let end = meter.ticks().saturating_add(ticks);
        while meter.poll().is_ok() {
            if meter.ticks() >= end {
                return Outcome::Unknown;
            }
            let (task, ticks) = schedule.next_turn(&engines.prospects());
            let start = meter.ticks();
            let outcome = meter.within(ticks, |meter| engines.take_turn(task, meter));
            match outcome {
                Ok(Outcome::Unknown) | Err(_) => {
                    schedule.end_turn(task, meter.ticks() - start, outcome.is_ok());
                }
                Ok(answer) => {
                    engines.finish();
                    meter.report();
                    return credited(answer, task.name(), &self.control);
                }
            }
            if !schedule.has_analyses() {
                engines.end_analyses();
            }
        }
        credited(engines.finish(), Task::Search.name(), &self.control)
    }
}

/// Returns the model of `outcome`, or none if there is none.
pub(crate) fn model_of(outcome: Outcome) -> Result<Option<Model>, Stopped> {
    match outcome {
        Outcome::Sat(model) => Ok(Some(model)),
        Outcome::Unsat => Ok(None),
        Outcome::Unknown => Err(Stopped),
    }
}
