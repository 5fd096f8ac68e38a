//! The incremental solver.

use std::cell::OnceCell;
use std::fmt;
use std::time::Duration;

use super::engine::{Engine, Listener};
use super::{Constraint, Options, Technique};
use crate::cnf::{Cnf, Lit, Model, Outcome, Var, Verdict};
use crate::control::{Control, Statistics, Terminator};
use crate::proof::ProofWriter;

/// A SAT solver that keeps what it has learnt from one call to the next.
///
/// Clauses can be added between calls, and each call can assume literals that hold for it alone.
/// Any variable can be used at any time. A call that a limit or an interrupt ends leaves the
/// solver ready to go on. After a call that panics, as a proof's writer may, every answer is
/// [`Verdict::Unknown`].
///
/// ```
/// use tollens::cdcl::Solver;
/// use tollens::cnf::Verdict;
///
/// let mut solver = Solver::new();
/// let [rain, wet] = [(); 2].map(|()| solver.new_var().unwrap().positive());
/// solver.add_clause(&[!rain, wet]);
///
/// assert_eq!(solver.solve_assuming(&[rain]), Verdict::Sat);
/// assert!(solver.model().unwrap().holds(wet));
///
/// solver.add_clause(&[!wet]);
/// assert_eq!(solver.solve_assuming(&[rain]), Verdict::Unsat);
/// assert_eq!(solver.failed_assumptions(), [rain]);
/// ```
pub struct Solver {
    engine: Box<Engine>,
    control: Control,
    conflict_limit: Option<u64>,
    time_limit: Option<Duration>,
    /// After the answer sat, the number of variables and the model. That is read off the trail only
    /// when it is asked for, or before the trail changes.
    model: Option<(usize, OnceCell<Model>)>,
    /// Whether a change is under way, or was broken off by a panic. That may have left a watch half
    /// moved, and propagation does not check its indices.
    is_poisoned: bool,
}

impl Default for Solver {
    fn default() -> Solver {
        Solver::with_options(Options::default())
    }
}

impl Solver {
    /// Creates a solver with no clauses.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// Creates a solver with no clauses and these settings.
    pub fn with_options(options: Options) -> Solver {
        Solver {
            engine: Box::new(Engine::new(options)),
            control: Control::new(),
            conflict_limit: None,
            time_limit: None,
            model: None,
            is_poisoned: false,
        }
    }

    /// Creates a solver that writes all that it derives to `proof`.
    ///
    /// After the answer unsat, that is a proof for all the clauses added. If assumptions
    /// failed, it is one for the clauses together with these as unit clauses, but for the last
    /// step, the empty clause. Each call passes its steps on before it returns. Once a write fails,
    /// calls end with [`Verdict::Unknown`].
    pub fn with_proof(options: Options, proof: ProofWriter) -> Solver {
        let mut solver = Solver::with_options(options);
        solver.engine.store.log.writer = Some(proof);
        solver
    }

    /// Creates a solver that has the clauses of `cnf` and answers to `control`.
    pub(crate) fn of(cnf: &Cnf, options: &Options, control: &Control) -> Solver {
        let mut solver = Solver::with_options(options.clone());
        solver.set_control(control.clone());
        solver.add_cnf(cnf);
        solver
    }

    /// Gives the proof back, for [`ProofWriter::finish`].
    pub fn into_proof(self) -> Option<ProofWriter> {
        self.engine.store.log.writer
    }

    /// Returns one more than the index of the greatest variable used or declared so far.
    pub fn var_count(&self) -> usize {
        self.engine.store.names.external_count()
    }

    /// Declares the next variable; `None` at [`Var::LIMIT`].
    pub fn new_var(&mut self) -> Option<Var> {
        let var = Var::from_index(self.var_count())?;
        self.engine.store.names.declare(var.index() + 1);
        Some(var)
    }

    /// Declares the next variable, and freezes it.
    pub(crate) fn new_frozen(&mut self) -> Lit {
        let var = self.new_var().expect("memory ends before the variables do");
        self.freeze(var);
        var.positive()
    }

    /// Adds a clause for good. It may be empty, repeat literals or contradict earlier clauses.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.model = None;
        self.change(|engine| engine.add_clause(clause));
    }

    /// Adds the clause of `lits`.
    pub(crate) fn add_lits(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.add_clause(&Vec::from_iter(lits));
    }

    /// Adds every clause of `cnf`, and declares its variables.
    pub fn add_cnf(&mut self, cnf: &Cnf) {
        self.engine.store.names.declare(cnf.var_count());
        cnf.clauses().for_each(|clause| self.add_clause(clause));
    }

    /// Decides whether the clauses have a model.
    pub fn solve(&mut self) -> Verdict {
        self.solve_assuming(&[])
    }

    /// Decides whether the clauses have a model in which all `assumptions` hold.
    ///
    /// A call is cheapest when its assumptions start as those of the last call did.
    pub fn solve_assuming(&mut self, assumptions: &[Lit]) -> Verdict {
        self.solve_within(assumptions, None, u64::MAX)
    }

    /// Solves under `assumptions` for about `ticks`, and under `constraint` if there is one. What
    /// is learnt from the constraint is kept, so later calls must pass it too, or a stronger one.
    pub(crate) fn solve_within(
        &mut self,
        assumptions: &[Lit],
        constraint: Option<&mut dyn Constraint>,
        ticks: u64,
    ) -> Verdict {
        let limit = self.time_limit.unwrap_or(Duration::MAX);
        let control = self.control.clone().with_time_limit(limit);
        self.engine.store.meter.start(control);
        self.model = None;
        let conflicts = self.conflict_limit.unwrap_or(u64::MAX);
        let verdict = self.change(|engine| {
            engine.set_assumptions(assumptions);
            let verdict = engine.solve_under(constraint, conflicts, ticks);
            engine.store.log.flush();
            verdict
        });
        let verdict = verdict.unwrap_or(Verdict::Unknown);
        self.model = (verdict == Verdict::Sat).then(|| (self.var_count(), OnceCell::new()));
        verdict
    }

    /// Does `work` on the engine, unless earlier work did not come to its end.
    #[inline]
    fn change<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> Option<T> {
        self.model();
        if std::mem::replace(&mut self.is_poisoned, true) {
            return None;
        }
        let result = work(&mut self.engine);
        self.is_poisoned = false;
        Some(result)
    }

    /// Returns the model, if the last call found one and no clause was added since.
    pub fn model(&self) -> Option<&Model> {
        let (var_count, model) = self.model.as_ref()?;
        Some(model.get_or_init(|| self.engine.model(*var_count)))
    }

    /// Returns `verdict`, that of the last call, with its model.
    pub(crate) fn outcome(&self, verdict: Verdict) -> Outcome {
        match (verdict, self.model()) {
            (_, Some(model)) => Outcome::Sat(model.clone()),
            (Verdict::Unsat, _) => Outcome::Unsat,
            _ => Outcome::Unknown,
        }
    }

    /// Returns, after the answer unsat, some of the assumptions that together contradict the
    /// clauses. None are needed if the clauses contradict each other. The set need not be minimal.
    pub fn failed_assumptions(&self) -> &[Lit] {
        &self.engine.failed
    }

    /// Returns the value of `lit`, if the solver has already found it to be the same in every model.
    pub fn fixed(&self, lit: Lit) -> Option<bool> {
        self.engine.fixed(lit).filter(|_| !self.is_poisoned)
    }

    /// Says that later clauses or assumptions will use `var`, so that it is not eliminated only to
    /// be brought back. This changes no answer.
    pub fn freeze(&mut self, var: Var) {
        self.change(|engine| engine.freeze(var.positive()));
    }

    /// Freezes `lit`, and gives the literal by which a [`Constraint`] knows it from now on.
    pub(crate) fn constrain(&mut self, lit: Lit) -> Lit {
        self.model();
        self.engine.options = self.engine.options.clone().without(Technique::Compact);
        self.engine.freeze(lit)
    }

    /// Starts the next search from the values of `model`.
    pub(crate) fn aim_at(&mut self, model: &Model) {
        self.change(|engine| {
            engine.backtrack(0);
            engine.grow();
            let names = &engine.store.names;
            (engine.phases).reset(|var| model.holds(names.external(var.positive())));
        });
    }

    /// Makes `lit` true from now on whenever search has the choice. This also freezes its variable.
    pub fn prefer(&mut self, lit: Lit) {
        self.change(|engine| {
            let lit = engine.freeze(lit);
            engine.phases.prefer(lit);
        });
    }

    /// Returns the control that calls obey. A clone of it can interrupt them from another thread;
    /// call [`Control::resume`] before going on.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Puts later calls under `control`.
    pub fn set_control(&mut self, control: Control) {
        self.control = control;
    }

    /// Ends each later call with [`Verdict::Unknown`] after about this many conflicts.
    pub fn set_conflict_limit(&mut self, conflicts: Option<u64>) {
        self.conflict_limit = conflicts;
    }

    /// Ends each later call with [`Verdict::Unknown`] after this long.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// Returns the work of all calls so far.
    pub fn statistics(&self) -> Statistics {
        self.engine.store.meter.work
    }

    /// Sets a function that is asked every millisecond or so whether to stop.
    pub(crate) fn set_terminator(&mut self, terminator: Option<Terminator>) {
        self.engine.store.meter.terminator = terminator;
    }

    #[cfg_attr(not(feature = "ipasir"), expect(dead_code))]
    pub(crate) fn set_listener(&mut self, listener: Option<Listener>) {
        self.engine.listener = listener;
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("var_count", &self.var_count())
            .field("statistics", &self.statistics())
            .finish_non_exhaustive()
    }
}
