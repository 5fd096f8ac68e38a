//! The incremental solver, with the meaning that PySAT gives its methods.
//!
//! The methods that programs call in their inner loops are here; `tollens.Solver` adds the rest.
//! Arguments are read before the solver is locked, since reading them can run any Python code.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use tollens::cdcl;
use tollens::cnf::{Lit, Model, Verdict};
use tollens::control::Control;
use tollens::formula::{Arena, Formula, Relation};
use tollens::proof::{ProofFormat, ProofWriter};

use crate::failure::{Failure, Outcome};
use crate::helpers::Helpers;
use crate::literals::literals;
use crate::propagation::Propagation;
use crate::watch;

/// Between two looks for signals while clauses are added.
const CLAUSES_PER_LOOK: usize = 4096;

/// PySAT takes any value for a flag.
fn flag(value: &Bound<'_, PyAny>) -> PyResult<bool> {
    value.is_truthy()
}

/// What ends `solve_limited`. The search reads it while another thread may write it.
#[derive(Default)]
struct Limits {
    apply: AtomicBool,
    is_interrupted: AtomicBool,
    /// The count at which to stop, or 0 for none.
    propagations: AtomicU64,
}

/// Sends the proof from the solver, which owns its writer, to the session.
struct ProofSender(mpsc::Sender<Vec<u8>>);

impl Write for ProofSender {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Session {
    solver: cdcl::Solver,
    status: Option<bool>,
    /// The last model, once a new clause has made the solver forget it.
    kept: Option<Model>,
    /// The failed assumptions of the last call, in the caller's numbers.
    core: Vec<i32>,
    helpers: Helpers,
    /// How many clauses the caller has added.
    clause_count: usize,
    /// Under `with_proof`, the steps that have been asked for, and those written since.
    proof: Option<(Vec<u8>, mpsc::Receiver<Vec<u8>>)>,
    /// The count at which `solve_limited` stops.
    conflicts: Option<u64>,
    given: Propagation,
    /// Of the last call and of all, if they are measured.
    times: Option<(Duration, Duration)>,
}

impl Session {
    fn keep_model(&mut self) {
        if self.status == Some(true) && self.kept.is_none() {
            self.kept = self.solver.model().cloned();
        }
    }

    fn add(&mut self, clause: &mut [Lit]) -> Outcome<()> {
        self.helpers.import(clause)?;
        self.keep_model();
        self.solver.add_clause(clause);
        self.given.add_clause(clause);
        self.clause_count += 1;
        Ok(())
    }

    /// Adds the clauses of the formula that `build` makes of `lits`.
    fn require(
        &mut self,
        lits: &mut [Lit],
        build: impl FnOnce(&mut Arena, Vec<Formula>) -> Formula,
    ) -> Outcome<()> {
        if self.proof.is_some() {
            return Err(Failure::State(
                "a proof is about clauses, so a solver with `with_proof` takes nothing else",
            ));
        }
        self.helpers.import(lits)?;
        let cnf = self.helpers.encode(lits, self.solver.var_count(), build)?;
        self.keep_model();
        self.solver.add_cnf(&cnf);
        cnf.clauses().for_each(|it| self.given.add_clause(it));
        Ok(())
    }

    /// False if the clauses are seen to contradict without any search.
    fn is_consistent(&mut self) -> bool {
        self.keep_model();
        self.solver.set_time_limit(Some(Duration::ZERO));
        let is_refuted = self.solver.solve() == Verdict::Unsat;
        if is_refuted {
            self.status = Some(false);
        }
        !is_refuted
    }
}

/// The part of `tollens.Solver` that is written in Rust.
#[pyclass(frozen, subclass, module = "tollens._native")]
pub struct Solver {
    /// `None` before `_start` and after `delete`.
    session: Mutex<Option<Session>>,
    limits: Arc<Limits>,
}

impl Solver {
    #[inline]
    fn with<T>(&self, work: impl FnOnce(&mut Session) -> T) -> Outcome<T> {
        let mut session = watch::hold(&self.session)?;
        let deleted = || Failure::State("this solver has been deleted");
        session.as_mut().map(work).ok_or_else(deleted)
    }

    fn search(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        is_limited: bool,
        time_limit: Option<f64>,
    ) -> PyResult<Option<bool>> {
        let mut assumptions = assumptions.map(literals).transpose()?.unwrap_or_default();
        let time_limit = watch::duration(time_limit)?;
        self.with(|session| {
            session.helpers.import(&mut assumptions)?;
            session.core.clear();
            (session.status, session.kept) = (None, None);
            self.limits.apply.store(is_limited, Relaxed);
            if !is_limited {
                session.conflicts = None;
                self.limits.propagations.store(0, Relaxed);
            }
            let solver = &mut session.solver;
            let spent = solver.statistics().conflicts;
            solver.set_conflict_limit(session.conflicts.map(|end| end.saturating_sub(spent)));
            solver.set_time_limit(time_limit);
            let started = session.times.map(|_| Instant::now());
            let verdict = watch::here(py, || Ok(solver.solve_assuming(&assumptions)))?;
            if let Some(((last, all), started)) = session.times.as_mut().zip(started) {
                *last = started.elapsed();
                *all += *last;
            }
            session.status = (verdict != Verdict::Unknown).then_some(verdict == Verdict::Sat);
            if verdict == Verdict::Unsat {
                let failed = session.solver.failed_assumptions();
                session.core = session.helpers.export(failed.iter().copied());
            }
            Ok(session.status)
        })?
    }
}

#[pymethods]
impl Solver {
    /// The arguments are for the subclass's `__init__`.
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyAny>, _keywords: Option<&Bound<'_, PyAny>>) -> Solver {
        Solver {
            session: Mutex::new(None),
            limits: Arc::default(),
        }
    }

    /// Makes a solver with no clauses, and says so, unless there is one.
    fn _start(&self, seed: u64, use_timer: bool, with_proof: bool) -> Outcome<bool> {
        let mut session = watch::hold(&self.session)?;
        if session.is_some() {
            return Ok(false);
        }
        let mut options = cdcl::Options::default();
        options.seed = seed;
        let (sender, steps) = mpsc::channel();
        let writer = ProofWriter::new(ProofSender(sender), ProofFormat::Text);
        let mut solver = match with_proof {
            true => cdcl::Solver::with_proof(options, writer),
            false => cdcl::Solver::with_options(options),
        };
        self.clear_interrupt();
        self.limits.propagations.store(0, Relaxed);
        let (work, limits) = (Control::new(), Arc::clone(&self.limits));
        solver.set_control(work.clone().stop_when(move || {
            let is_spent = |end| end > 0 && work.statistics().propagations >= end;
            watch::is_signalled()
                || limits.apply.load(Relaxed)
                    && (limits.is_interrupted.load(Relaxed)
                        || is_spent(limits.propagations.load(Relaxed)))
        }));
        *session = Some(Session {
            solver,
            status: None,
            kept: None,
            core: Vec::new(),
            helpers: Helpers::default(),
            clause_count: 0,
            proof: with_proof.then(|| (Vec::new(), steps)),
            conflicts: None,
            given: Propagation::default(),
            times: use_timer.then(Default::default),
        });
        Ok(true)
    }

    /// Frees the solver's memory. Any later question is an error.
    fn delete(&self) -> Outcome<()> {
        watch::hold(&self.session).map(|mut session| *session = None)
    }

    /// Adds a clause, such as `[1, -2]`, for good.
    ///
    /// With `no_return=False`, it returns False if the clauses now contradict without any search.
    #[pyo3(signature = (clause, no_return = true))]
    fn add_clause(
        &self,
        clause: &Bound<'_, PyAny>,
        #[pyo3(from_py_with = flag)] no_return: bool,
    ) -> PyResult<Option<bool>> {
        let mut clause = literals(clause)?;
        self.with(|session| {
            session.add(&mut clause)?;
            Ok((!no_return).then(|| session.is_consistent()))
        })?
    }

    fn _add_atmost(&self, lits: &Bound<'_, PyAny>, weights: Vec<i64>, bound: i64) -> PyResult<()> {
        let mut lits = literals(lits)?;
        let build = |arena: &mut Arena, operands| {
            let terms = Vec::from_iter(weights.into_iter().zip(operands));
            arena.weighted(&terms, Relation::AtMost, bound)
        };
        Ok(self.with(|session| session.require(&mut lits, build))??)
    }

    /// Adds for good that an odd number of the literals are true, or with `value=False` an even one.
    #[pyo3(signature = (lits, value = true))]
    fn add_xor_clause(
        &self,
        lits: &Bound<'_, PyAny>,
        #[pyo3(from_py_with = flag)] value: bool,
    ) -> PyResult<()> {
        let mut lits = literals(lits)?;
        let build = |arena: &mut Arena, operands: Vec<Formula>| {
            let odd = operands.into_iter().reduce(|a, b| arena.xor(a, b));
            let odd = odd.unwrap_or(Formula::FALSE);
            if value { odd } else { !odd }
        };
        Ok(self.with(|session| session.require(&mut lits, build))??)
    }

    fn _add_all(&self, clauses: &Bound<'_, PyAny>, no_return: bool) -> PyResult<Option<bool>> {
        for (done, clause) in clauses.try_iter()?.enumerate() {
            self.add_clause(&clause?, true)?;
            if done % CLAUSES_PER_LOOK == 0 {
                clauses.py().check_signals()?;
            }
        }
        Ok(self.with(|session| (!no_return).then(|| session.is_consistent()))?)
    }

    /// Whether the clauses have a model in which the assumptions hold.
    ///
    /// It lifts the budgets and takes no notice of `interrupt`. After `time_limit` seconds it raises
    /// `TimeLimitError`, and the solver can go on, as it can after Ctrl-C.
    #[pyo3(signature = (assumptions = None, *, time_limit = None))]
    fn solve(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        time_limit: Option<f64>,
    ) -> PyResult<bool> {
        let status = self.search(py, assumptions, false, time_limit)?;
        status.ok_or_else(|| match time_limit {
            Some(_) => Failure::STOPPED.into(),
            None => Failure::too_large("the clauses are more than the solver can hold").into(),
        })
    }

    /// Like `solve`, but gives None after a budget, an `interrupt` or `time_limit` seconds.
    ///
    /// It can always be interrupted, whatever `expect_interrupt` is.
    #[pyo3(signature = (assumptions = None, expect_interrupt = false, *, time_limit = None))]
    fn solve_limited(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        #[pyo3(from_py_with = flag)] expect_interrupt: bool,
        time_limit: Option<f64>,
    ) -> PyResult<Option<bool>> {
        _ = expect_interrupt;
        self.search(py, assumptions, true, time_limit)
    }

    /// Whether unit propagation from the assumptions meets no conflict, and the literals that it sets.
    ///
    /// Literals that hold without any assumption are left out. The propagation uses no learnt clause,
    /// and takes no notice of `phase_saving`.
    #[pyo3(signature = (assumptions = None, phase_saving = 0))]
    fn propagate(
        &self,
        py: Python<'_>,
        assumptions: Option<&Bound<'_, PyAny>>,
        phase_saving: i32,
    ) -> PyResult<(bool, Vec<i32>)> {
        _ = phase_saving;
        let mut assumptions = assumptions.map(literals).transpose()?.unwrap_or_default();
        self.with(|session| {
            session.helpers.import(&mut assumptions)?;
            let (holds, implied) = watch::here(py, || session.given.propagate(&assumptions))?;
            Ok((holds, session.helpers.export(implied.into_iter())))
        })?
    }

    /// Gives the later calls of `solve_limited` so many conflicts in all; 0 or less lifts this.
    #[pyo3(signature = (budget = -1))]
    fn conf_budget(&self, budget: i64) -> Outcome<()> {
        self.with(|it| it.conflicts = end_of(budget, it.solver.statistics().conflicts))
    }

    /// The same for propagations, which are looked at about every millisecond.
    #[pyo3(signature = (budget = -1))]
    fn prop_budget(&self, budget: i64) -> Outcome<()> {
        let end = self.with(|it| end_of(budget, it.solver.statistics().propagations))?;
        self.limits.propagations.store(end.unwrap_or(0), Relaxed);
        Ok(())
    }

    /// Ends `solve_limited`, from another thread. It holds until `clear_interrupt`.
    fn interrupt(&self) {
        self.limits.is_interrupted.store(true, Relaxed);
    }

    /// Takes back an `interrupt`.
    fn clear_interrupt(&self) {
        self.limits.is_interrupted.store(false, Relaxed);
    }

    /// What the last call answered, or None.
    fn get_status(&self) -> Outcome<Option<bool>> {
        self.with(|session| session.status)
    }

    /// If the last call answered True, the true literal of each variable from 1 on; else None.
    fn get_model(&self) -> Outcome<Option<Vec<i32>>> {
        self.with(|session| {
            let model = session.kept.as_ref().or(session.solver.model());
            let model = model.filter(|_| session.status == Some(true))?;
            Some(session.helpers.export(model.lits()))
        })
    }

    /// If the last call answered False, some of its assumptions that are to blame; else None.
    ///
    /// It is also None if the clauses are found to contradict without any.
    fn get_core(&self) -> Outcome<Option<Vec<i32>>> {
        self.with(|session| Some(session.core.clone()).filter(|core| !core.is_empty()))
    }

    /// Under `with_proof`, the lines of a DRAT proof of all that the calls so far have derived.
    fn get_proof(&self) -> Outcome<Option<Vec<String>>> {
        self.with(|session| {
            let (text, steps) = session.proof.as_mut()?;
            text.extend(steps.try_iter().flatten());
            let text = String::from_utf8_lossy(text);
            Some(text.lines().map(str::to_owned).collect())
        })
    }

    /// From now on, makes these literals true whenever the search has the choice.
    #[pyo3(signature = (literals = None))]
    fn set_phases(&self, literals: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let mut lits = literals
            .map(self::literals)
            .transpose()?
            .unwrap_or_default();
        self.with(|session| {
            session.helpers.import(&mut lits)?;
            lits.iter().for_each(|&lit| session.solver.prefer(lit));
            Ok(())
        })?
    }

    /// The greatest variable so far.
    fn nof_vars(&self) -> Outcome<usize> {
        self.with(|session| session.solver.var_count() - session.helpers.count())
    }

    /// How many clauses were added.
    fn nof_clauses(&self) -> Outcome<usize> {
        self.with(|session| session.clause_count)
    }

    /// The restarts, conflicts, decisions and propagations of all calls.
    fn accum_stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let work = self.with(|session| session.solver.statistics())?;
        let counts = [
            ("restarts", work.restarts),
            ("conflicts", work.conflicts),
            ("decisions", work.decisions),
            ("propagations", work.propagations),
        ];
        counts.into_py_dict(py)
    }

    /// The seconds that the last call took, under `use_timer`.
    fn time(&self) -> Outcome<f64> {
        self.with(|session| session.times.unwrap_or_default().0.as_secs_f64())
    }

    /// The seconds that all calls took, under `use_timer`.
    fn time_accum(&self) -> Outcome<f64> {
        self.with(|session| session.times.unwrap_or_default().1.as_secs_f64())
    }
}

/// The count at which a budget that starts at `spent` is used up.
fn end_of(budget: i64, spent: u64) -> Option<u64> {
    (budget > 0).then(|| spent.saturating_add(budget.unsigned_abs()))
}
