//! Solving a formula once, when no clause or assumption will follow.

use super::engine::Engine;
use super::parallel::Crew;
use super::structure::{Finding, Specialists};
use super::{Options, Technique};
use crate::cnf::{Cnf, Lit, Observer, Outcome, Step, Verdict};
use crate::control::Control;
use crate::proof::ProofWriter;

/// A search of this many conflicts settles most easy formulas before anything else is set up.
const FIRST_SLICE: f64 = 100.0;
/// Between two turns of the specialists, search has this many conflicts and a part of all so far.
const SLICE: (u64, u64) = (300, 8);

/// A run on one formula, with every technique that the options and the proof allow.
pub(crate) struct Once<'a> {
    cnf: &'a Cnf,
    engine: Box<Engine>,
    specialists: Specialists<'a>,
    /// The conflict count at which the specialists have their next turn.
    next_turn: u64,
    is_loaded: bool,
    /// The ticks of an engine that was replaced.
    earlier_ticks: u64,
    /// The other threads, from the end of preprocessing on. They also run between calls.
    crew: Option<Crew>,
}

impl<'a> Once<'a> {
    pub(crate) fn new(
        cnf: &'a Cnf,
        options: &Options,
        control: &Control,
        proof: Option<ProofWriter>,
    ) -> Once<'a> {
        let specialists = Specialists::new(cnf, options, proof.is_some());
        let mut engine = final_engine(options.clone(), control, proof);
        let is_loaded = engine.load(cnf);
        Once {
            cnf,
            engine,
            specialists,
            next_turn: options.interval(FIRST_SLICE),
            is_loaded,
            earlier_ticks: 0,
            crew: None,
        }
    }

    /// Goes on for about this many conflicts.
    pub(crate) fn run(&mut self, conflicts: u64) -> Outcome {
        let own = self.advance(conflicts);
        let is_answered = own != Outcome::Unknown;
        let crew = self.crew.take_if(|crew| is_answered || crew.is_over());
        match crew.map(|crew| crew.finish(&mut self.engine)) {
            Some(theirs) if !is_answered => theirs,
            _ => own,
        }
    }

    /// The calling thread's part of a run.
    fn advance(&mut self, mut conflicts: u64) -> Outcome {
        while self.is_loaded {
            let start = self.engine.conflicts();
            let slice = conflicts.min(self.next_turn.saturating_sub(start));
            let verdict = self.engine.solve(slice);
            let now = self.engine.conflicts();
            if verdict != Verdict::Unknown || now < self.next_turn {
                return self.engine.outcome(verdict, self.cnf.var_count());
            }
            self.next_turn = now
                + self
                    .engine
                    .options
                    .interval((SLICE.0 + now / SLICE.1) as f64);
            if let Some(answer) = self.consult() {
                return answer;
            }
            let cores = self.specialists.cores();
            if cores.count() > 1
                && self.crew.is_none()
                && !self.engine.simplification.is_untouched()
            {
                self.crew = Some(Crew::start(&mut self.engine, cores, self.cnf.var_count()));
            }
            conflicts = conflicts.saturating_sub(now - start);
            if conflicts == 0 {
                break;
            }
        }
        self.engine.outcome(Verdict::Unknown, self.cnf.var_count())
    }

    /// Gives the specialists their turn.
    fn consult(&mut self) -> Option<Outcome> {
        self.engine.store.meter.report();
        loop {
            let control = self.engine.store.meter.control().clone();
            let is_untouched = self.engine.simplification.is_untouched();
            let searched = self.earlier_ticks + self.engine.store.meter.ticks();
            match self.specialists.take_turn(searched, &control) {
                Finding::Nothing => break,
                Finding::Refuted => return Some(Outcome::Unsat),
                Finding::Model(model) => return Some(Outcome::Sat(model)),
                Finding::Implied(clauses) if is_untouched => {
                    self.is_loaded &= self.engine.load(&clauses)
                }
                // They are not worth what the engine has learnt.
                Finding::Implied(_) => {}
                Finding::Breakers(clauses) => {
                    // The old engine may have eliminated their variables, or used their numbers.
                    if !is_untouched {
                        match self.crew.take().map(|crew| crew.finish(&mut self.engine)) {
                            None | Some(Outcome::Unknown) => {}
                            answer => return answer,
                        }
                        let control = self.engine.store.meter.control().clone();
                        self.earlier_ticks = searched;
                        self.engine = final_engine(self.engine.options.clone(), &control, None);
                        self.is_loaded &= self.engine.load(self.cnf);
                        self.next_turn = self.engine.options.interval(SLICE.0 as f64);
                    }
                    self.is_loaded &= self.engine.load(&clauses);
                }
            }
        }
        None
    }

    pub(crate) fn ticks(&self) -> u64 {
        self.earlier_ticks + self.engine.store.meter.ticks() + self.specialists.ticks()
    }

    pub(crate) fn into_proof(self) -> Option<ProofWriter> {
        self.engine.store.log.writer
    }
}

/// An engine that will be asked one question only.
fn final_engine(options: Options, control: &Control, proof: Option<ProofWriter>) -> Box<Engine> {
    let mut engine = Box::new(Engine::new(options));
    engine.store.is_final = true;
    engine.store.log.writer = proof;
    engine.store.meter.start(control.clone());
    engine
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
    let mut engine = final_engine(options, control, proof.take());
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
    let outcome = engine.outcome(verdict, cnf.var_count());
    *proof = engine.store.log.writer;
    outcome
}
