//! The parts of the engine together, and the way in and out for clauses and models.

use fastrand::Rng;

use super::exchange::Exchange;
use super::inprocess::Inprocessing;
use super::learn::Analyzer;
use super::search::{
    History, Mode, Modes, Order, Phases, Reduction, Rephasing, Restarts, dive, lucky,
};
use super::store::{Kind, Names, Place, Store, Value};
use super::{Constraint, Options, Technique};
use crate::cnf::{Cnf, Lit, Model, Var, Verdict};
use crate::control::{Budget, CACHE_LINE_TICKS};

/// A callback that receives each learnt clause of at most `max_len` literals.
pub(crate) struct Listener {
    pub(crate) max_len: usize,
    pub(crate) callback: Callback,
}

type Callback = Box<dyn FnMut(&[Lit]) + Send>;

impl Listener {
    pub(super) fn hear(&mut self, names: &Names, clause: &[Lit]) {
        if clause.len() <= self.max_len {
            (self.callback)(&names.externals(clause));
        }
    }
}

pub(super) struct Engine {
    pub(super) options: Options,
    pub(super) store: Store,
    pub(super) analyzer: Analyzer,
    pub(super) order: Order,
    pub(super) phases: Phases,
    pub(super) history: History,
    pub(super) modes: Modes,
    pub(super) restarts: Restarts,
    pub(super) reduction: Reduction,
    pub(super) rephasing: Rephasing,
    pub(super) inprocessing: Inprocessing,
    pub(super) rng: Rng,
    /// The assumptions in force. Level `n + 1` belongs to assumption `n`.
    pub(super) assumptions: Vec<Lit>,
    /// The external assumptions that the last answer "unsat" rests on.
    pub(super) failed: Vec<Lit>,
    pub(super) listener: Option<Listener>,
    /// The connection to the other engines of a parallel run.
    pub(super) exchange: Option<Exchange>,
    /// A copy that has found the answer during this engine's simplification, and will take its place.
    pub(super) successor: Option<Box<Engine>>,
    /// Ticks spent on other things than search.
    aside_ticks: u64,
    /// The search ticks at which the current work outside search began, if there is such work.
    paused_at: Option<u64>,
    has_started: bool,
    scratch: Vec<Lit>,
}

impl Engine {
    pub(super) fn new(options: Options) -> Engine {
        Engine {
            store: Store::default(),
            analyzer: Analyzer::default(),
            order: Order::default(),
            phases: Phases::default(),
            history: History::new(),
            modes: Modes::new(&options),
            restarts: Restarts::new(),
            reduction: Reduction::new(&options),
            rephasing: Rephasing::new(&options),
            inprocessing: Inprocessing::new(&options),
            rng: Rng::with_seed(options.seed),
            assumptions: Vec::new(),
            failed: Vec::new(),
            listener: None,
            exchange: None,
            successor: None,
            aside_ticks: 0,
            paused_at: None,
            has_started: false,
            scratch: Vec::new(),
            options,
        }
    }

    /// Makes a copy, which goes on with search. The engine must be at the root.
    pub(super) fn fork(&mut self) -> Box<Engine> {
        Box::new(Engine {
            options: self.options.clone(),
            store: self.store.fork(),
            analyzer: self.analyzer.clone(),
            order: self.order.clone(),
            phases: self.phases.clone(),
            history: self.history.clone(),
            modes: self.modes.clone(),
            restarts: self.restarts.clone(),
            reduction: self.reduction.clone(),
            rephasing: self.rephasing.clone(),
            inprocessing: self.inprocessing.clone(),
            rng: self.rng.fork(),
            assumptions: Vec::new(),
            failed: Vec::new(),
            listener: None,
            exchange: None,
            successor: None,
            aside_ticks: self.store.meter.ticks() - self.search_ticks(),
            paused_at: None,
            scratch: Vec::new(),
            ..*self
        })
    }

    /// Lets the successor, if there is one, take this engine's place.
    pub(super) fn hand_over(&mut self) {
        if let Some(mut successor) = self.successor.take() {
            // The caller sees one clock, which must not go back.
            let lag = (self.store.meter.ticks()).saturating_sub(successor.store.meter.ticks());
            successor.aside(|it| it.store.meter.count_reported(lag));
            self.store.log.flush();
            *self = *successor;
        }
    }

    /// Makes copy number `index` of `count` search in its own way. The first keeps to stable mode, as the
    /// original will to focused mode. The others alternate, half of them out of step, from random
    /// phases and orders of variables.
    pub(super) fn diversify(&mut self, index: usize, count: usize) {
        self.store.names.take_fresh_lane(index, count);
        if index == 1 {
            return self.keep_to(Mode::Stable);
        }
        if index % 2 == 1 {
            self.switch_mode();
        }
        self.phases.reset(|_| self.rng.bool());
        self.order.shuffle(&mut self.rng);
    }

    #[inline]
    pub(super) fn conflicts(&self) -> u64 {
        self.store.meter.work.conflicts
    }

    /// Returns the ticks that search has used, against which all other work is budgeted.
    #[inline]
    pub(super) fn search_ticks(&self) -> u64 {
        self.paused_at
            .unwrap_or_else(|| self.store.meter.ticks() - self.aside_ticks)
    }

    /// Does work that does not count as search.
    pub(super) fn aside<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        let search_ticks = self.search_ticks();
        self.paused_at = Some(search_ticks);
        let result = work(self);
        self.paused_at = None;
        self.aside_ticks = self.store.meter.ticks() - search_ticks;
        result
    }

    /// Adds all clauses. If the run is stopped first, the store counts as overloaded.
    pub(super) fn load(&mut self, cnf: &Cnf) {
        self.store.names.declare(cnf.var_count());
        self.store
            .arena
            .reserve(cnf.clause_count(), cnf.lit_count());
        // With the units first, what they satisfy is never stored.
        let units = cnf.clauses().filter(|clause| clause.len() == 1);
        for clause in units.chain(cnf.clauses().filter(|clause| clause.len() != 1)) {
            self.add_clause(clause);
            self.store.meter.touch(1);
            self.aside_ticks += CACHE_LINE_TICKS;
            if self.store.should_stop() {
                self.store.is_overloaded = true;
                return;
            }
        }
    }

    /// Adds a clause of external literals, which a proof takes as given.
    #[inline]
    pub(super) fn add_clause(&mut self, clause: &[Lit]) {
        self.backtrack(0);
        let mut stable = std::mem::take(&mut self.scratch);
        stable.clear();
        stable.extend(clause.iter().map(|&lit| self.store.names.intern(lit)));
        self.restore(&stable);
        self.add_stable(&mut stable);
        self.scratch = stable;
    }

    /// Brings back those variables of the stable `lits` that were eliminated.
    #[inline]
    fn restore(&mut self, lits: &[Lit]) {
        let vars = lits.iter().map(|lit| lit.var());
        let wanted: Vec<Var> = vars
            .filter(|&var| self.store.extension.holds(var))
            .collect();
        if !wanted.is_empty() {
            assert!(!self.store.is_final, "a final store keeps too little");
            self.backtrack(0);
            for clause in self.store.extension.take(&wanted).clauses() {
                self.add_stable(&mut clause.to_vec());
            }
        }
    }

    /// Adds a clause without its repeated and false literals, unless it always holds.
    #[inline]
    fn add_stable(&mut self, lits: &mut Vec<Lit>) {
        let store = &mut self.store;
        let len = lits.len();
        let mut is_satisfied = false;
        lits.retain_mut(
            #[inline(always)]
            |lit| {
                let var = match store.names.place(lit.var()) {
                    Place::Inner(var) => var,
                    Place::Absent => store.activate(lit.var()),
                    Place::Fixed(value) => {
                        is_satisfied |= value == lit.is_positive();
                        return false;
                    }
                };
                *lit = var.lit(lit.is_positive());
                let (value, sign) = (store.trail.value(*lit), 1 << u8::from(lit.is_positive()));
                let marks = &mut store.trail.assignment_mut(var).marks;
                is_satisfied |= value == Value::True || *marks & !sign != 0;
                let is_kept = value == Value::Open && *marks == 0;
                if is_kept {
                    *marks = sign;
                }
                is_kept
            },
        );
        for lit in lits.iter() {
            store.trail.assignment_mut(lit.var()).marks = 0;
        }
        if is_satisfied || store.is_refuted() {
            return;
        }
        if store.arena.is_full() {
            store.is_overloaded = true;
        } else if lits.len() < len {
            store.derive(lits, Kind::Irredundant);
        } else {
            store.insert(lits, Kind::Irredundant);
        }
    }

    /// Returns the inner form of an external literal, and protects its variable from elimination.
    pub(super) fn freeze(&mut self, external: Lit) -> Lit {
        let lit = self.inner(external);
        self.store.flags[lit.var()].is_frozen = true;
        lit
    }

    /// Returns the inner form of an external literal, and restores its variable if that was removed.
    pub(super) fn inner(&mut self, external: Lit) -> Lit {
        let stable = self.store.names.intern(external);
        self.restore(&[stable]);
        let var = match self.store.names.place(stable.var()) {
            Place::Inner(var) => var,
            Place::Absent => self.store.activate(stable.var()),
            Place::Fixed(value) => {
                self.backtrack(0);
                let var = self.store.activate(stable.var());
                self.store.fix(var.lit(value));
                var
            }
        };
        self.phases.grow(self.store.var_count());
        var.lit(stable.is_positive())
    }

    /// Returns the value that an external literal has at the root.
    pub(super) fn fixed(&self, external: Lit) -> Option<bool> {
        let stable = self.store.names.lookup(external)?;
        Some(self.store.root_value(stable.var())? == stable.is_positive())
    }

    /// Tells the heuristics of the added variables.
    pub(super) fn grow(&mut self) {
        self.order.grow(self.store.var_count());
        self.phases.grow(self.store.var_count());
    }

    /// Makes the added clauses and variables ready for search.
    pub(super) fn prepare(&mut self) {
        self.grow();
        if self.store.trail.level() == 0 {
            self.store.attach();
        }
    }

    /// Sets the assumptions. The levels that they share with the last ones stay as they are.
    pub(super) fn set_assumptions(&mut self, external: &[Lit]) {
        let assumptions: Vec<Lit> = external.iter().map(|&lit| self.inner(lit)).collect();
        for lit in &self.assumptions {
            let flags = &mut self.store.flags[lit.var()];
            (flags.is_assumed, flags.try_eliminate) = (false, true);
        }
        for lit in &assumptions {
            self.store.flags[lit.var()].is_assumed = true;
        }
        let shared = assumptions
            .iter()
            .zip(&self.assumptions)
            .take_while(|(new, old)| new == old);
        self.backtrack(shared.count() as u32);
        self.analyzer.assumed_levels = assumptions.len() as u32;
        self.assumptions = assumptions;
    }

    /// Solves under the assumptions, for at most `conflicts` more conflicts and about `ticks`.
    pub(super) fn solve(&mut self, conflicts: u64, ticks: u64) -> Verdict {
        self.solve_under(None, conflicts, ticks)
    }

    pub(super) fn solve_under(
        &mut self,
        constraint: Option<&mut dyn Constraint>,
        conflicts: u64,
        ticks: u64,
    ) -> Verdict {
        let (budget, start) = (Budget::new(&self.store.meter, ticks), self.conflicts());
        self.failed.clear();
        self.prepare();
        self.clean_if_due();
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let verdict = if is_first && constraint.is_none() && self.aside(Engine::is_lucky) {
            Verdict::Sat
        } else {
            let limit = start.saturating_add(conflicts);
            self.search(limit, budget, constraint, &mut ())
        };
        if verdict != Verdict::Unknown {
            self.note_answer();
        }
        if verdict == Verdict::Sat && self.conflicts() == start {
            self.modes.end_stable_phase(self.order.mode());
        }
        self.store.meter.report();
        verdict
    }

    /// Tries the guesses that need no search, and returns whether one has left a model on the trail.
    fn is_lucky(&mut self) -> bool {
        let (store, options) = (&mut self.store, &self.options);
        self.assumptions.is_empty()
            && !self.phases.has_preferences()
            && store.may_continue(Budget::UNLIMITED)
            && (options.uses(Technique::Lucky) && lucky::try_uniform_phases(store)
                || options.uses(Technique::Dive) && dive::try_dives(store, &mut self.rng))
    }

    /// Returns the values of the first `var_count` external variables, when the trail is complete.
    pub(super) fn model(&self, var_count: usize) -> Model {
        let names = &self.store.names;
        let mut stable = Model::new(names.stable_count());
        for var in Var::first(names.stable_count()) {
            match names.place(var) {
                Place::Inner(inner) => {
                    stable.set(var.lit(self.store.trail.is_true(inner.positive())))
                }
                Place::Fixed(value) => stable.set(var.lit(value)),
                Place::Absent => {}
            }
        }
        self.store.extension.extend(&mut stable);
        let lits = stable.lits().map(|lit| names.stable_to_external(lit));
        Model::of(var_count, lits.filter(|lit| lit.var().index() < var_count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::testing::{cnf, lit};

    #[test]
    fn an_assumption_is_kept_from_elimination_only_while_it_is_one() {
        for (assumptions, is_eliminated) in [(&[lit(1)][..], false), (&[], true)] {
            let mut engine = Engine::new(Options::default());
            engine.load(&cnf(&[&[1, 2, 3], &[-1, 4, 5]]));
            (2..=5).for_each(|number| _ = engine.freeze(lit(number)));
            engine.set_assumptions(&[lit(1)]);
            engine.set_assumptions(assumptions);
            engine.prepare();
            engine.inprocess();
            assert_eq!(engine.store.extension.holds(lit(1).var()), is_eliminated);
        }
    }

    #[test]
    fn retired_selectors_leave_no_clauses_behind() {
        let mut engine = Engine::new(Options::default());
        for selector in (3..2000).map(lit) {
            engine.add_clause(&[!selector, lit(1), lit(2)]);
            engine.set_assumptions(&[selector]);
            assert_eq!(engine.solve(u64::MAX, u64::MAX), Verdict::Sat);
            engine.add_clause(&[!selector]);
        }
        assert!(engine.store.arena.refs().count() < 200 && engine.store.var_count() < 200);
    }

    /// Otherwise a technique would count the work of those before it as search, and the next round
    /// would find the clock gone back.
    #[test]
    fn search_ticks_stand_still_during_other_work() {
        let mut engine = Engine::new(Options::default());
        engine.store.meter.touch(5);
        let during = engine.aside(|engine| {
            engine.store.meter.touch(100);
            engine.search_ticks()
        });
        assert_eq!(
            (during, engine.search_ticks()),
            (5 * CACHE_LINE_TICKS, 5 * CACHE_LINE_TICKS)
        );
    }
}
