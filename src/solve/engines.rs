//! The engines at work on one formula: one turn of each, and what becomes of what it finds.

use std::sync::Mutex;

use super::alone::sink;
use super::schedule::{Prospects, Task, WalkProspects};
use super::workers::Workers;
use super::{Engine, EngineOptions, randomness, sums};
use crate::cdcl::{Options, Run, Solver, Technique};
use crate::circuit::is_circuit;
use crate::cnf::{Cnf, Outcome, ProofSink, Sum, scatter};
use crate::control::{Control, Meter, Stopped, Threads};
use crate::linear::Linear;
use crate::lookahead::Lookahead;
use crate::proof::{Kept, ProofWriter, Scope};
use crate::structure::{self, Finding, Snapshot, TruthTable};
use crate::walk::Walk;

/// Up to this many variables times clauses, the lookahead's tables take about a megabyte, and it
/// is worth a try on any formula.
const SMALL_TABLE: usize = 1 << 22;
/// A search of this many conflicts settles most easy formulas before anything else is set up.
const FIRST_TRY: f64 = 100.0;
/// The conflicts allowed for what remains of a formula once its parity constraints are solved.
const REST_CONFLICTS: u64 = 1000;
/// The least and the most ticks for the brief search that follows Gaussian elimination. Between
/// them, it gets what is left of the turn. Its first simplification of a large formula could
/// otherwise take as long as all other work.
const REST_TICKS: (u64, u64) = (30_000_000, 300_000_000);
/// A turn of the truth table with this many ticks for each thread, a millisecond or so, repays
/// starting them.
const SHARED_TABLE_TICKS: f64 = 2e5;

/// The engines that work on one formula. Each is set up on its first turn, which many runs never
/// reach, unless the schedule needs to know whether it takes part.
pub(super) struct Engines<'a> {
    cnf: &'a Cnf,
    sums: &'a [Sum],
    options: &'a Options,
    control: Control,
    /// The proof. The lookahead writes to it directly, and clause learning to a fork of it.
    proof: Option<&'a mut ProofWriter>,
    /// Keeps clause learning from deleting the input's clauses in the proof, since the other
    /// engines reason from them.
    kept: Option<Kept>,
    threads: Threads,
    search: Option<Run>,
    has_searched: bool,
    workers: Option<Workers>,
    lookahead: Option<Lookahead>,
    /// The formula as the structural techniques and local search read it.
    snapshot: Option<Snapshot>,
    table: Option<TruthTable>,
    walk: Option<Walk>,
    /// On a random formula, a walk from another seed for each further thread.
    other_walks: Vec<Walk>,
    linear: Option<Linear>,
    /// Whether there is known to be no model, which the proof has yet to show.
    is_refuted: bool,
}

impl<'a> Engines<'a> {
    pub(super) fn new(
        cnf: &'a Cnf,
        sums: &'a [Sum],
        options: &'a EngineOptions,
        proof: Option<&'a mut ProofWriter>,
        meter: &mut Meter,
    ) -> Engines<'a> {
        let (is_auto, options) = (options.engine == Engine::Auto, &options.cdcl);
        let is_random = is_auto && options.uses(Technique::Walk) && randomness::is_random_like(cnf);
        let is_small = cnf.var_count().saturating_mul(cnf.clause_count()) <= SMALL_TABLE;
        let snapshot = is_random.then(|| Snapshot::new(cnf, meter).ok()?).flatten();
        Engines {
            cnf,
            sums,
            options,
            control: meter.control().clone(),
            proof,
            kept: None,
            threads: Threads::new(options.threads),
            search: None,
            has_searched: false,
            workers: None,
            lookahead: (is_random || is_auto && is_small)
                .then(|| Lookahead::new(cnf))
                .flatten(),
            walk: snapshot
                .as_ref()
                .map(|snapshot| Walk::new(&snapshot.cnf, true, options.seed)),
            other_walks: Vec::new(),
            snapshot,
            table: None,
            linear: None,
            is_refuted: false,
        }
    }

    /// Keeps the input's clauses in the proof if an analysis or the lookahead may need them. It
    /// must be called before the first turn.
    pub(super) fn keep_input(&mut self, has_analyses: bool) {
        if has_analyses || self.lookahead.is_some() {
            self.kept = self.proof.as_mut().map(|proof| proof.keep(self.cnf));
        }
    }

    pub(super) fn prospects(&self) -> Prospects {
        Prospects {
            has_searched: self.has_searched,
            forecast: self.lookahead.as_ref().map(Lookahead::forecast),
            table_cost: self.table.as_ref().map(TruthTable::estimate),
            walk: self.walk.as_ref().map(|walk| WalkProspects {
                is_random: walk.is_random(),
                is_large: walk.is_large(),
                is_promising: walk.is_promising(),
            }),
        }
    }

    /// Runs one turn of `task` within the budget of `meter`.
    ///
    /// # Errors
    /// If an analysis was broken off. The other tasks go on where they stopped.
    pub(super) fn take_turn(&mut self, task: Task, meter: &mut Meter) -> Result<Outcome, Stopped> {
        Ok(match task {
            Task::Search => self.search(meter),
            Task::Lookahead => self.look_ahead(meter),
            Task::Linear => {
                sums::take_turn(&mut self.linear, self.cnf, self.sums, self.options, meter)
            }
            _ => {
                let finding = self.examine(task, meter)?;
                self.take_in(finding, meter)
            }
        })
    }

    /// Frees the snapshot and the input's clauses, unless a task that is no analysis still reads them.
    pub(super) fn end_analyses(&mut self) {
        if self.lookahead.is_none() {
            self.kept = None;
        }
        if self.table.is_none() && self.walk.is_none() {
            self.snapshot = None;
        }
    }

    /// Stops the other threads, and returns the answer of one that has any.
    pub(super) fn finish(&mut self) -> Outcome {
        self.workers
            .take()
            .map_or(Outcome::Unknown, Workers::finish)
    }

    fn search(&mut self, meter: &mut Meter) -> Outcome {
        let start = self
            .search
            .as_mut()
            .map_or(0, |search| search.meter().ticks());
        let search = self.search.get_or_insert_with(|| {
            let proof = self.proof.as_deref_mut().map(ProofWriter::fork);
            Run::new(self.cnf, self.options, &self.control, proof)
        });
        let first_try = self.options.interval(FIRST_TRY);
        let conflicts = if self.has_searched {
            u64::MAX
        } else {
            first_try - search.meter().work.conflicts
        };
        let outcome = search.run(conflicts, meter.left());
        meter.count_reported(search.meter().ticks() - start);
        self.has_searched |= search.meter().work.conflicts >= first_try;
        if search.is_stopped() {
            meter.stop();
        } else if outcome == Outcome::Unknown
            && self.threads.count() > 1
            && self.workers.is_none()
            && search.is_simplified()
        {
            self.workers = Some(Workers::start(search, &self.threads));
        }
        outcome
    }

    fn look_ahead(&mut self, meter: &mut Meter) -> Outcome {
        let Some(lookahead) = &mut self.lookahead else {
            return Outcome::Unknown;
        };
        // A proof has the lemmas of one branch after the other.
        if self.threads.count() > 1 && self.proof.is_none() {
            return lookahead.run_on(&self.threads, meter);
        }
        let outcome = lookahead.run(meter, &mut sink(self.proof.as_deref_mut()));
        if let Some(proof) = &mut self.proof {
            proof.drain();
            if proof.has_failed() {
                meter.stop();
            }
        }
        outcome
    }

    /// Runs one turn of a task that reads the snapshot, and returns its finding in the input's
    /// variables.
    fn examine(&mut self, task: Task, meter: &mut Meter) -> Result<Finding, Stopped> {
        if self.snapshot.is_none() && !self.is_refuted {
            let start = meter.ticks();
            self.snapshot = Snapshot::new(self.cnf, meter)?;
            // The snapshot serves every task, so it must not cut short the one that comes first.
            meter.budget.reward(meter.ticks() - start);
            self.is_refuted = self.snapshot.is_none();
        }
        let Some(snapshot) = &self.snapshot else {
            return Ok(Finding::Nothing);
        };
        let (cnf, options) = (&snapshot.cnf, self.options);
        let certifies = self.proof.is_some();
        let finding = match (task, &mut self.table, &mut self.walk) {
            (Task::Gauss, ..) => {
                let is_tiny = options.has_tiny_limits;
                structure::eliminate_xors(cnf, certifies, is_tiny, meter, &|rest, proof, meter| {
                    search_briefly(rest, options, proof, meter)
                })?
            }
            (Task::Sums, ..) => {
                structure::count_sums(snapshot, self.cnf, self.sums, certifies, meter)?
            }
            (Task::Counting, ..) => structure::count_resources(cnf, certifies, meter)?,
            (Task::Symmetry, ..) => structure::break_symmetries(cnf, certifies, meter)?,
            _ if self.is_refuted => Finding::Nothing,
            (Task::Circuit, table, _) => {
                *table = TruthTable::new(cnf, meter)?;
                Finding::Nothing
            }
            (Task::Table, Some(table), _) => {
                let count = self.threads.count() as u64;
                let is_long = meter.left().min(table.estimate() as u64)
                    > count * options.interval(SHARED_TABLE_TICKS);
                // Under a proof, clause learning is the better use of the threads.
                let is_shared = count > 1 && is_long && self.proof.is_none();
                table.run(cnf, is_shared.then_some(&self.threads), meter)
            }
            // A walk cannot keep the gates of a circuit consistent.
            (Task::WalkSetUp, _, walk @ None) if !is_circuit(cnf, meter)? => {
                *walk = Some(Walk::new(cnf, false, options.seed));
                Finding::Nothing
            }
            (Task::Walk, _, Some(walk)) if walk.is_random() && self.threads.count() > 1 => {
                let others = &mut self.other_walks;
                let seeds = (others.len() + 1..self.threads.count()).map(|it| scatter(it as u64));
                others.extend(seeds.map(|seed| Walk::new(cnf, true, seed ^ options.seed)));
                let walks = Mutex::new(std::iter::once(walk).chain(others));
                let model = self.threads.race(meter, |meter| {
                    let walk = walks.lock().ok()?.next();
                    walk?.run(meter)
                });
                model.map_or(Finding::Nothing, Finding::Model)
            }
            (Task::Walk, _, Some(walk)) => {
                let model = walk.run(meter);
                self.walk
                    .take_if(|walk| walk.is_large() && !walk.is_promising());
                model.map_or(Finding::Nothing, Finding::Model)
            }
            _ => Finding::Nothing,
        };
        Ok(snapshot.translate(finding))
    }

    fn take_in(&mut self, finding: Finding, meter: &mut Meter) -> Outcome {
        match self.prove(&finding) {
            Ok(true) => {}
            Ok(false) => {
                // A refutation ends the hunt for a model even so.
                if matches!(finding, Finding::Refuted(_)) {
                    (self.table, self.walk, self.is_refuted) = (None, None, true);
                }
                return Outcome::Unknown;
            }
            Err(Stopped) => {
                meter.stop();
                return Outcome::Unknown;
            }
        }
        match (finding, &mut self.search) {
            (Finding::Model(model), _) => return Outcome::Sat(model),
            (Finding::Refuted(_), _) => return Outcome::Unsat,
            (
                Finding::Implied {
                    units,
                    equivalences,
                    ..
                },
                Some(search),
            ) => search.add_implied(&units, &equivalences),
            (Finding::Breakers(breakers, _), Some(search)) => {
                let proof = self.proof.as_deref_mut().map(ProofWriter::fork);
                // The proof has lost the lookahead's lemmas.
                if proof.is_some() && self.lookahead.is_some() {
                    self.lookahead = Lookahead::new(self.cnf);
                }
                search.add_breakers(self.cnf, &breakers, proof);
            }
            _ => {}
        }
        Outcome::Unknown
    }

    /// Writes the certificate of `finding` to the proof, and returns whether the finding may be
    /// used. Under a proof, only a model may be used without a certificate.
    ///
    /// # Errors
    /// If a worker has an answer, or the proof was broken off.
    fn prove(&mut self, finding: &Finding) -> Result<bool, Stopped> {
        let mut step = None;
        if let (Some(proof), Some(snapshot)) = (&mut self.proof, &self.snapshot) {
            let (input, names) = (self.cnf, &snapshot.names);
            let scope = Scope { input, names };
            match finding.certificate() {
                Some(it) if proof.can_write(it, scope) => step = Some((proof, it, scope)),
                _ => return Ok(matches!(finding, Finding::Model(_))),
            }
        }
        // Search starts again with the breakers, and its copies with it.
        if matches!(finding, Finding::Breakers(..)) {
            if self.workers.as_mut().is_some_and(Workers::stop) {
                return Err(Stopped);
            }
            self.workers = None;
        }
        if let Some((proof, certificate, scope)) = step {
            proof.write(certificate, scope, &self.control)?;
        }
        Ok(true)
    }
}

/// Returns whether parity or counting shows within `ticks` that `cnf`, in which `sums` hold, has no
/// model.
pub(crate) fn is_refuted_by_structure(
    cnf: &Cnf,
    sums: &[Sum],
    options: &Options,
    control: &Control,
    ticks: u64,
) -> bool {
    let options = EngineOptions::cdcl(options.clone());
    let mut meter = Meter::new(control, ticks);
    let mut engines = Engines::new(cnf, sums, &options, None, &mut meter);
    let techniques = [
        (Task::Sums, Technique::Counting),
        (Task::Counting, Technique::Counting),
        (Task::Gauss, Technique::Gauss),
    ];
    techniques.into_iter().any(|(task, technique)| {
        let attempt = |meter: &mut Meter| engines.take_turn(task, meter);
        options.cdcl.uses(technique)
            && meter.within(meter.left() / 2, attempt) == Ok(Outcome::Unsat)
    })
}

fn search_briefly(
    cnf: &Cnf,
    options: &Options,
    proof: Option<ProofWriter>,
    meter: &mut Meter,
) -> Outcome {
    let mut solver = match proof {
        Some(proof) => Solver::with_proof(options.clone(), proof),
        None => Solver::with_options(options.clone()),
    };
    let control = meter.control().clone();
    let end = control.statistics().ticks + meter.left().clamp(REST_TICKS.0, REST_TICKS.1);
    solver.set_control(control.clone());
    solver.set_terminator(Some(Box::new(move || control.statistics().ticks > end)));
    solver.set_conflict_limit(Some(REST_CONFLICTS));
    solver.add_cnf(cnf);
    let verdict = solver.solve();
    meter.count_reported(solver.statistics().ticks);
    let outcome = solver.outcome(verdict);
    solver.into_proof().iter_mut().for_each(ProofWriter::drain);
    outcome
}
