//! A bare solver for the small formulas that sweeping cuts out: no restarts and no forgetting.

use fastrand::Rng;

use crate::cdcl::learn::Analyzer;
use crate::cdcl::search::Queue;
use crate::cdcl::store::{Kind, Store, Value};
use crate::cnf::{Cnf, Lit, Var, VarMap, Verdict};

/// A question that takes more conflicts is not what sweeping is for.
const MAX_CONFLICTS: u32 = 1000;

#[derive(Default)]
pub(super) struct Oracle {
    store: Store,
    analyzer: Analyzer,
    queue: Queue,
    phases: VarMap<bool>,
    /// The learnt clauses since these were last taken. Each follows by propagation.
    pub(super) lemmas: Cnf,
}

impl Oracle {
    pub(super) fn load(&mut self, cnf: &Cnf) {
        self.store.reset(cnf.var_count());
        for clause in cnf.clauses() {
            self.store.insert(clause, Kind::Irredundant);
        }
        self.store.meter.touch(cnf.clause_count());
        self.queue
            .set_order(&cnf.vars().rev().collect::<Vec<Var>>());
        self.phases.resize(cnf.var_count(), true);
        self.lemmas = Cnf::new();
    }

    /// The ticks used since the last call.
    pub(super) fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.store.meter.work.ticks)
    }

    /// Whether `lit` holds in the model just found.
    #[inline]
    pub(super) fn holds(&self, lit: Lit) -> bool {
        self.store.trail.is_true(lit)
    }

    /// Looks for a model, from random phases so that it differs from the last.
    pub(super) fn solve(&mut self, assumptions: &[Lit], rng: &mut Rng) -> Verdict {
        self.backtrack(0);
        self.phases.fill_with(|| rng.bool());
        let mut conflicts = 0;
        while !self.store.is_refuted() {
            let level = self.store.trail.level();
            if let Some(conflict) = self.store.propagate() {
                if level == 0 {
                    self.store.refute();
                    break;
                }
                self.analyzer.learn(&mut self.store, conflict);
                self.queue.bump(self.analyzer.seen());
                self.backtrack(self.analyzer.assertion_level());
                self.analyzer.assert_clause(&mut self.store);
                self.lemmas.add_clause(self.analyzer.clause());
                conflicts += 1;
            } else if conflicts > MAX_CONFLICTS {
                return Verdict::Unknown;
            } else if let Some(&assumption) = assumptions.get(level as usize) {
                match self.store.trail.value(assumption) {
                    Value::False => break,
                    Value::True => self.store.trail.open_level(),
                    Value::Open => self.store.trail.decide(assumption),
                }
            } else if let Some(var) = self.queue.next(&self.store.trail) {
                self.store.trail.decide(var.lit(self.phases[var]));
            } else {
                return Verdict::Sat;
            }
        }
        Verdict::Unsat
    }

    fn backtrack(&mut self, level: u32) {
        self.store.trail.backtrack_with(level, |lit| {
            self.phases[lit.var()] = lit.is_positive();
            self.queue.unassign(lit.var());
        });
    }
}
