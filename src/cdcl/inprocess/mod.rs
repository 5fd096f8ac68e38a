//! Simplification before and between stretches of search, and its schedule.
//!
//! Every technique here keeps the models of the formula, but for the variables that it eliminates
//! or adds, and writes its steps to the proof.

mod congruence;
mod eliminate;
mod factor;
mod occurrences;
mod probe;
mod scout;
mod substitute;
mod subsume;
mod sweep;
mod transitive;
mod vivify;

use super::engine::Engine;
use super::search::{Tiers, growth};
use super::{Options, Technique};
use crate::control::{Budget, Effort};
use scout::Scout;
pub(crate) use sweep::{CircuitSweeper, Interruption, Patience};
use vivify::Tier;

/// The first round comes after this many conflicts. Many formulas are solved by then, in less time
/// than the round would take. It comes sooner if they take long for the size of the formula, but not
/// between easy calls, which would only bring back what it eliminates.
const OPENING_CONFLICTS: u64 = 400;
/// Conflicts before the first round of probing and of elimination; the gaps grow from there.
const PROBE_INTERVAL: f64 = 3000.0;
const ELIMINATE_INTERVAL: f64 = 10000.0;
/// The most clauses that eliminating a variable may ever add. Twice as many left too many for search
/// on an unrolled circuit, and made it no faster on others.
const MAX_BOUND: usize = 8;
/// Rounds of subsumption and elimination in one turn: each opens chances for the other.
const ELIMINATE_ROUNDS: usize = 2;
/// Variables are renumbered once fewer than this share of them are left.
const COMPACT_SHARE: f64 = 0.9;
/// Between calls, clauses are cleaned once so many variables are fixed, and one in so many.
const CLEANING_UNITS: f64 = 100.0;
const CLEANING_PART: usize = 16;
/// In the first round, each technique gets its share of this many ticks and so many passes over
/// the formula.
const OPENING_TICKS: u64 = 40_000_000;
const OPENING_PASSES: u64 = 50;

#[derive(Clone, Default)]
pub(super) struct Inprocessing {
    /// Until the first round: the conflict count at which it is due.
    opening: Option<u64>,
    /// Search ticks when a call last had an answer.
    last_answer: u64,
    /// The count of removed variables when the clauses were last cleaned.
    removed_when_cleaned: u64,
    probings: u64,
    next_probing: u64,
    eliminations: u64,
    next_elimination: u64,
    /// How many clauses eliminating a variable may add.
    bound: usize,
    /// Search ticks credited in advance, which pay for the first round.
    advance: u64,
    congruence: Effort,
    fraig: Effort,
    sweep: Effort,
    sweep_passes: u32,
    factor: Effort,
    eliminate: Effort,
    probe: Effort,
    next_probe: usize,
    transitive: Effort,
    next_transitive: usize,
    vivify: Effort,
}

impl Inprocessing {
    pub(super) fn new(options: &Options) -> Inprocessing {
        Inprocessing {
            opening: Some(options.limit(OPENING_CONFLICTS, 0)),
            next_probing: options.interval(PROBE_INTERVAL),
            next_elimination: options.interval(ELIMINATE_INTERVAL),
            congruence: Effort::new(0.1),
            fraig: Effort::new(0.2),
            sweep: Effort::new(0.1),
            factor: Effort::new(0.05),
            eliminate: Effort::new(0.2),
            probe: Effort::new(0.02),
            transitive: Effort::new(0.01),
            vivify: Effort::new(0.2),
            ..Inprocessing::default()
        }
    }

    pub(super) fn disable(&mut self) {
        (self.opening, self.next_probing, self.next_elimination) = (None, u64::MAX, u64::MAX);
    }

    /// Returns whether the formula is still as it was given.
    pub(super) fn is_untouched(&self) -> bool {
        self.opening.is_some()
    }
}

impl Engine {
    #[inline]
    pub(super) fn is_inprocessing_due(&self) -> bool {
        let plan = &self.inprocessing;
        match plan.opening {
            Some(conflicts) => {
                self.conflicts() >= conflicts
                    || self.search_ticks() - plan.last_answer
                        > OPENING_TICKS + self.store.pass_ticks()
            }
            None => self.conflicts() >= plan.next_probing.min(plan.next_elimination),
        }
    }

    pub(super) fn note_answer(&mut self) {
        self.inprocessing.last_answer = self.search_ticks();
    }

    /// Drops the clauses that the caller's units have retired, once these are many. Calls without
    /// conflicts never come to a round that would.
    pub(super) fn clean_if_due(&mut self) {
        let fixed =
            self.store.meter.work.removed_variables - self.inprocessing.removed_when_cleaned;
        let due = self
            .options
            .interval(CLEANING_UNITS)
            .max((self.store.var_count() / CLEANING_PART) as u64);
        if !self.store.is_final && self.options.uses(Technique::Compact) && fixed > due {
            self.aside(|engine| engine.at_root(|_| {}));
        }
    }

    /// Runs the round of inprocessing that is due.
    pub(super) fn inprocess(&mut self) {
        let conflicts = self.conflicts();
        let plan = &mut self.inprocessing;
        if plan.opening.take().is_some() {
            let for_size = OPENING_PASSES * self.store.pass_ticks();
            // A scout opens a second time, and its clock must not go back.
            plan.advance = plan.advance.max(OPENING_TICKS + for_size);
            // Vivification is mainly for learnt clauses, of which a large formula has no more.
            plan.vivify
                .pay((for_size as f64 * plan.vivify.share) as u64);
            self.at_root(|engine| {
                engine.merge_equivalents();
                engine.factor();
                engine.eliminate();
            });
            self.probe_binaries();
        } else if conflicts >= plan.next_probing {
            plan.probings += 1;
            let gap = PROBE_INTERVAL * growth(plan.probings, 3);
            plan.next_probing = conflicts + self.options.interval(gap);
            self.at_root(|engine| {
                engine.merge_equivalents();
                engine.factor();
            });
            self.probe_binaries();
            self.vivify();
        } else {
            plan.eliminations += 1;
            let gap = ELIMINATE_INTERVAL * growth(plan.eliminations, 2);
            plan.next_elimination = conflicts + self.options.interval(gap);
            self.at_root(Engine::eliminate);
        }
    }

    /// Runs `work` on the detached store, and makes the engine ready for search again.
    fn at_root(&mut self, work: impl FnOnce(&mut Engine)) {
        self.backtrack(0);
        self.history.forget_clauses();
        self.store.propagate_root();
        if !self.store.may_continue(Budget::UNLIMITED) {
            return;
        }
        self.store.detach();
        work(self);
        self.order.grow_behind(self.store.var_count());
        self.phases.grow(self.store.var_count());
        self.compact_vars();
        self.store.attach();
        self.inprocessing.removed_when_cleaned = self.store.meter.work.removed_variables;
    }

    fn compact_vars(&mut self) {
        let is_worthwhile = |kept: usize, all: usize| (kept as f64) < COMPACT_SHARE * all as f64;
        if !self.options.uses(Technique::Compact)
            || !is_worthwhile(self.store.needed_vars().len(), self.store.var_count())
        {
            return;
        }
        // A unit found while cleaning would leave its variable in clauses that were already passed.
        let units = self.store.trail.lits().len();
        self.store.clean_all();
        if self.store.trail.lits().len() > units || self.store.is_refuted() {
            return;
        }
        let kept = self.store.needed_vars();
        let external = self.store.names.externals(&self.assumptions);
        self.store.compact_vars(&kept);
        self.order.compact_vars(&kept);
        self.phases.compact_vars(&kept);
        self.assumptions = external.into_iter().map(|lit| self.inner(lit)).collect();
    }

    /// Returns the budget that `technique` may spend now, if it is on and has earned a turn.
    fn turn(
        &mut self,
        technique: Technique,
        effort: fn(&mut Inprocessing) -> &mut Effort,
    ) -> Option<Budget> {
        if !self.options.uses(technique)
            || self.successor.is_some()
            || !self.store.may_continue(Budget::UNLIMITED)
        {
            return None;
        }
        let search_ticks = self.search_ticks() + self.inprocessing.advance;
        let effort = effort(&mut self.inprocessing);
        let ticks = if effort.is_retired {
            return None;
        } else if self.options.has_tiny_limits {
            self.rng.u64(..80_000)
        } else {
            effort.take(search_ticks, self.store.pass_ticks() / 2)?
        };
        Some(Budget::new(&self.store.meter, ticks))
    }

    fn substitute(&mut self) {
        if !self.options.uses(Technique::Fraig) {
            self.store.names.forget_merges();
        }
        if self.options.uses(Technique::Substitute) && self.store.may_continue(Budget::UNLIMITED) {
            substitute::substitute(&mut self.store);
        }
    }

    fn merge_equivalents(&mut self) {
        self.substitute();
        if self
            .turn(Technique::Congruence, |plan| &mut plan.congruence)
            .is_some()
        {
            let has_found = congruence::close(&mut self.store);
            self.inprocessing.congruence.update_delay(has_found);
            if has_found {
                self.substitute();
            }
        }
        if let Some(budget) = self.turn(Technique::Fraig, |plan| &mut plan.fraig) {
            let has_scout = self.store.is_final && self.store.var_count() <= scout::MAX_VARS;
            let mut scout = has_scout.then(|| Scout::new(self));
            let goes_on = |main: &mut Engine| !scout.as_mut().is_some_and(|it| it.take_turn(main));
            let found = sweep::fraig(self, budget, goes_on);
            self.successor = scout.and_then(Scout::into_winner);
            self.inprocessing.fraig.update_delay(found > 0);
            if found > 0 {
                self.substitute();
            }
            if self.store.is_final {
                // No gates will be added, and elimination is about to hide these.
                self.inprocessing.fraig.is_retired = true;
                self.store.names.forget_merges();
            }
        }
        if let Some(budget) = self.turn(Technique::Sweep, |plan| &mut plan.sweep) {
            let found = sweep::sweep(
                &mut self.store,
                &mut self.rng,
                &mut self.inprocessing.sweep_passes,
                budget,
            );
            self.inprocessing.sweep.update_delay(found > 0);
            if found > 0 {
                self.substitute();
            }
        }
    }

    fn factor(&mut self) {
        if self.store.is_final
            && let Some(budget) = self.turn(Technique::Factor, |plan| &mut plan.factor)
        {
            factor::factor(&mut self.store, self.inprocessing.bound, budget);
        }
    }

    fn eliminate(&mut self) {
        let technique = if self.options.uses(Technique::Subsume) {
            Technique::Subsume
        } else {
            Technique::Eliminate
        };
        let Some(budget) = self.turn(technique, |plan| &mut plan.eliminate) else {
            return;
        };
        let ticks = budget.left(&self.store.meter);
        let mut is_complete = false;
        for _ in 0..ELIMINATE_ROUNDS {
            if self.options.uses(Technique::Subsume) {
                let budget = Budget::new(&self.store.meter, ticks / 6);
                subsume::subsume(&mut self.store, budget);
            }
            if !self.options.uses(Technique::Eliminate)
                || !self.store.may_continue(Budget::UNLIMITED)
            {
                return;
            }
            let removed = self.store.meter.work.removed_variables;
            let (bound, gates) = (self.inprocessing.bound, self.options.uses(Technique::Gates));
            let budget = Budget::new(&self.store.meter, ticks);
            is_complete = eliminate::eliminate(&mut self.store, bound, gates, budget);
            if !is_complete || self.store.meter.work.removed_variables == removed {
                break;
            }
        }
        if is_complete && self.inprocessing.bound < MAX_BOUND {
            self.inprocessing.bound = (2 * self.inprocessing.bound).max(1);
            self.store
                .flags
                .iter_mut()
                .for_each(|flags| flags.try_eliminate = true);
        }
    }

    fn probe_binaries(&mut self) {
        if let Some(budget) = self.turn(Technique::Probe, |plan| &mut plan.probe) {
            probe::probe(
                &mut self.store,
                &mut self.analyzer,
                &mut self.inprocessing.next_probe,
                budget,
            );
        }
        if let Some(budget) = self.turn(Technique::Transitive, |plan| &mut plan.transitive) {
            transitive::reduce_transitively(
                &mut self.store,
                &mut self.inprocessing.next_transitive,
                budget,
            );
        }
    }

    fn vivify(&mut self) {
        let Some(budget) = self.turn(Technique::Vivify, |plan| &mut plan.vivify) else {
            return;
        };
        let Tiers { first, second } = self.reduction.tiers;
        // Each tier may work until this part of the budget is used, so that what one leaves
        // goes to the next.
        let tiers = [
            (Tier::Glue(0..=first), 0.3),
            (Tier::Glue(first + 1..=second), 0.7),
            (Tier::Glue(second + 1..=u32::MAX), 0.8),
            (Tier::Irredundant, 1.0),
        ];
        for (tier, part) in tiers {
            vivify::vivify(
                &mut self.store,
                &mut self.analyzer,
                self.exchange.as_mut(),
                &tier,
                budget.scaled(part),
            );
        }
    }
}
