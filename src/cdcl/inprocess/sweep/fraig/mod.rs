//! Functional reduction, or *fraiging*: sweeps a whole circuit as equivalence checkers do.
//!
//! Random simulation sorts the gates into classes that have always agreed. From the inputs up, each
//! gate is then proved equal to the first of its class, or a counterexample is simulated, which splits
//! many classes at once (Mishchenko, Chatterjee, Jiang and Brayton, "FRAIGs", 2005). As all that
//! lies below a gate is merged by then, most proofs are local, however deep the circuit is.
//!
//! A gate that equals an earlier one loses its clauses, so that elimination can take what only it
//! used. That changes no model: the proof took only those clauses and earlier gates, so the value
//! that they give it, and there is one if the gate is total, is that of the earlier gate.

mod netlist;
mod prover;
mod sides;
mod simulation;
mod sweeper;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use crate::cdcl::engine::Engine;
use crate::cdcl::store::{Kind, Store};
use crate::cnf::{Lit, Var, Verdict};
use crate::control::Budget;
use netlist::Netlist;
use prover::Prover;
use simulation::{Candidate, Simulation};
pub(crate) use sweeper::{CircuitSweeper, Interruption, Patience};

/// Random simulation ends after this many runs, or so many in a row that split nothing.
const MAX_RUNS: u32 = 256;
const IDLE_RUNS: u32 = 8;
/// The further ticks that each merged gate earns.
const REWARD: u64 = 100_000;
/// The sweep ends once this many pairs are undecided. Merges pay mostly when they reach the
/// outputs, which is unlikely by then.
const MAX_UNDECIDED: u32 = 4;

/// Sweeps the circuit in a detached store within `budget`, which each merge extends. Returns how
/// many units and equivalences it found; the latter are left as binary clauses. It ends
/// early if simulation meets a model.
///
/// Between two pairs of gates it asks `goes_on`, which may copy the engine but not change its clauses.
pub(in crate::cdcl::inprocess) fn fraig(
    engine: &mut Engine,
    mut budget: Budget,
    mut goes_on: impl FnMut(&mut Engine) -> bool,
) -> usize {
    let store = &mut engine.store;
    // Cleaning may find units, which earlier clauses still have.
    let mut units = usize::MAX;
    while units != store.trail.lits().len() && store.may_continue(budget) {
        units = store.trail.lits().len();
        store.compact();
        store.meter.work.ticks += store.pass_ticks() / 8;
    }
    let Some(truth) = Var::from_index(store.var_count()).map(Var::positive) else {
        return 0;
    };
    let Some(netlist) = store
        .may_continue(budget)
        .then(|| Netlist::recover(store))
        .flatten()
    else {
        return 0;
    };
    let mut simulation = Simulation::new(&netlist, store, truth);
    if simulate_at_random(&mut simulation, engine, budget) {
        return 0;
    }
    let mut prover = Prover::new(&netlist, &mut engine.store, truth);
    let (mut merged, mut undecided) = (Vec::new(), 0);
    while undecided < MAX_UNDECIDED
        && engine.store.may_continue(budget)
        && let Some(&candidate) = simulation.candidates.front()
        && goes_on(engine)
    {
        let Engine { store, rng, .. } = engine;
        let Candidate { lit, head } = candidate;
        match prove(&mut prover, store, candidate, truth, budget) {
            Verdict::Sat => {
                simulation.refine(|var| near(prover.value(var), rng), &mut store.meter);
                if aim_at_model(&mut simulation, engine) {
                    break;
                } else if simulation.separates(candidate) {
                    continue;
                }
            }
            Verdict::Unsat => {
                prover.merge(lit, head);
                merged.push(lit.var());
                budget.reward(REWARD);
            }
            Verdict::Unknown => undecided += 1,
        }
        simulation.candidates.pop_front();
    }
    let store = &mut engine.store;
    prover.forget(store);
    for &var in &merged {
        if netlist.is_total(store, var) {
            netlist
                .definition(var)
                .iter()
                .for_each(|&clause| store.delete(clause));
        }
    }
    merged.len()
}

/// If the last run has met a model, makes that the phases of search, and returns true. Only a final
/// store is asked, since other callers want a model of their assumptions too.
fn aim_at_model(simulation: &mut Simulation, engine: &mut Engine) -> bool {
    let model = (engine.store.is_final).then(|| simulation.model(&engine.store));
    model.flatten().map(|it| engine.phases.reset(it)).is_some()
}

/// Simulates random inputs, and returns whether one of them is a model.
fn simulate_at_random(simulation: &mut Simulation, engine: &mut Engine, budget: Budget) -> bool {
    let mut idle = 0;
    for run in 0..MAX_RUNS {
        let input = |_| random_word(&mut engine.rng, run);
        let has_split = simulation.refine(input, &mut engine.store.meter) > 0;
        if aim_at_model(simulation, engine) {
            return true;
        }
        idle = if has_split { 0 } else { idle + 1 };
        if idle == IDLE_RUNS
            || simulation.candidates.is_empty()
            || !engine.store.may_continue(budget)
        {
            break;
        }
    }
    false
}

/// Draws an input's word for a random run. Unbiased bits seldom make a wide gate true, so in most
/// runs each input is biased one way.
fn random_word(rng: &mut Rng, run: u32) -> u64 {
    match run % 4 {
        0 => rng.u64(..),
        1 => sparse(rng, 4) ^ u64::from(rng.bool()).wrapping_neg(),
        2 => sparse(rng, 1 + run / 4 % 6),
        _ => !sparse(rng, 1 + run / 4 % 6),
    }
}

/// Draws a word in which each bit is set with a chance of one in 2^`rarity`.
fn sparse(rng: &mut Rng, rarity: u32) -> u64 {
    (0..rarity).fold(!0, |word, _| word & rng.u64(..))
}

/// Draws an input's word for simulating a counterexample. The lowest bits keep `value`, and the
/// others give nearby assignments.
fn near(value: Option<bool>, rng: &mut Rng) -> u64 {
    const KEPT: u64 = 0xffff;
    match value {
        None => rng.u64(..),
        Some(value) => u64::from(value).wrapping_neg() ^ sparse(rng, 5) & !KEPT,
    }
}

/// Asks whether the candidate and the head of its class can differ, and gives the store each half
/// of their equivalence that holds.
fn prove(
    prover: &mut Prover,
    store: &mut Store,
    candidate: Candidate,
    truth: Lit,
    budget: Budget,
) -> Verdict {
    let Candidate { lit, head } = candidate;
    prover.move_on(store);
    let halves: &[&[Lit]] = if head == truth {
        &[&[lit]]
    } else {
        &[&[lit, !head], &[!lit, head]]
    };
    for &clause in halves {
        let assumptions = [!clause[0], clause.get(1).map_or(truth, |&other| !other)];
        match prover.ask(store, assumptions, budget) {
            Verdict::Unsat => _ = store.derive(clause, Kind::Irredundant),
            verdict => return verdict,
        }
    }
    Verdict::Unsat
}
