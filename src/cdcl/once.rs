//! Solving a formula once, when no clause or assumption will follow.

use super::engine::Engine;
use super::{Options, Technique};
use crate::cnf::{Cnf, Lit, Observer, Outcome, Step, Verdict};
use crate::control::Control;
use crate::proof::ProofWriter;

/// A run on one formula, with every technique that the options and the proof allow.
pub(crate) struct Once {
    engine: Box<Engine>,
    var_count: usize,
    is_loaded: bool,
}

impl Once {
    pub(crate) fn new(
        cnf: &Cnf,
        options: &Options,
        control: &Control,
        proof: Option<ProofWriter>,
    ) -> Once {
        let mut once = Once::empty(cnf, options.clone(), control, proof);
        once.is_loaded = once.engine.load(cnf);
        once
    }

    fn empty(cnf: &Cnf, options: Options, control: &Control, proof: Option<ProofWriter>) -> Once {
        let mut engine = Box::new(Engine::new(options));
        engine.store.is_final = true;
        engine.store.log.writer = proof;
        engine.store.meter.start(control.clone());
        Once {
            engine,
            var_count: cnf.var_count(),
            is_loaded: false,
        }
    }

    /// Goes on for about this many conflicts.
    pub(crate) fn run(&mut self, conflicts: u64) -> Outcome {
        let verdict = if self.is_loaded {
            self.engine.solve(conflicts)
        } else {
            Verdict::Unknown
        };
        self.outcome(verdict)
    }

    pub(crate) fn ticks(&self) -> u64 {
        self.engine.store.meter.ticks()
    }

    pub(crate) fn into_proof(self) -> Option<ProofWriter> {
        self.engine.store.log.writer
    }

    fn outcome(&mut self, verdict: Verdict) -> Outcome {
        self.engine.store.meter.report();
        match verdict {
            Verdict::Sat => Outcome::Sat(self.engine.model(self.var_count)),
            Verdict::Unsat => Outcome::Unsat,
            Verdict::Unknown => Outcome::Unknown,
        }
    }
}

/// A whole [`Once`] run.
pub(crate) fn solve_once(
    cnf: &Cnf,
    options: &Options,
    control: &Control,
    proof: &mut Option<ProofWriter>,
) -> Outcome {
    let mut once = Once::new(cnf, options, control, proof.take());
    let outcome = once.run(u64::MAX);
    *proof = once.into_proof();
    outcome
}

/// Solves as the textbook does, with no simplification, so that each step is about the given
/// clauses or those learnt in plain sight.
pub(crate) fn solve_observed(
    cnf: &Cnf,
    options: &Options,
    control: &Control,
    proof: &mut Option<ProofWriter>,
    observer: &mut impl Observer,
) -> Outcome {
    let options = Technique::ALL
        .iter()
        .fold(options.clone(), |options, &technique| {
            options.without(technique)
        });
    let mut once = Once::empty(cnf, options, control, proof.take());
    let engine = &mut once.engine;
    engine.simplification.disable();
    // Unit clauses are held back, so that the others are stored whole and show whole.
    let is_unit = |clause: &&[Lit]| clause.iter().all(|&lit| lit == clause[0]);
    for clause in cnf.clauses().filter(|clause| !is_unit(clause)) {
        engine.add_clause(clause);
    }
    engine.prepare();
    for clause in cnf.clauses().filter(is_unit) {
        match clause.first().map(|&lit| (lit, engine.fixed(lit))) {
            _ if engine.store.is_refuted() => {}
            Some((lit, None)) => observer.observe(Step::Unit {
                level: 0,
                lit,
                clause,
            }),
            Some((_, Some(true))) => {}
            _ => observer.observe(Step::Conflict { level: 0, clause }),
        }
        engine.add_clause(clause);
    }
    engine.grow();
    let verdict = engine.search(u64::MAX, observer);
    let outcome = once.outcome(verdict);
    *proof = once.into_proof();
    outcome
}
