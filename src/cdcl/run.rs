//! Clause learning on one formula, to which the caller will add no clause or assumption.

use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::exchange::Exchange;
use super::search::Mode;
use super::store::Place;
use super::{Options, Technique};
use crate::cnf::{Cnf, Lit, Observer, Outcome, Step, Verdict, normalize};
use crate::control::{Budget, Control, Meter};
use crate::proof::ProofWriter;

/// A search that can be paused and taken up again. Unlike a [`Solver`](super::Solver) it may add
/// variables, and it forgets what only later clauses would need.
pub(crate) struct Run {
    engine: Box<Engine>,
    /// The variables of the formula, which a model covers.
    var_count: usize,
}

impl Run {
    pub(crate) fn new(
        cnf: &Cnf,
        options: &Options,
        control: &Control,
        proof: Option<ProofWriter>,
    ) -> Run {
        let mut run = Run::empty(cnf.var_count(), options.clone(), control, proof);
        run.engine.load(cnf);
        run
    }

    fn empty(
        var_count: usize,
        options: Options,
        control: &Control,
        proof: Option<ProofWriter>,
    ) -> Run {
        let mut engine = Box::new(Engine::new(options));
        engine.store.is_final = true;
        engine.store.log.writer = proof;
        engine.store.meter.start(control.clone());
        Run { engine, var_count }
    }

    /// Goes on for at most `conflicts` and about `ticks`, and passes its steps on to the proof.
    pub(crate) fn run(&mut self, conflicts: u64, ticks: u64) -> Outcome {
        let verdict = if self.engine.store.is_overloaded {
            Verdict::Unknown
        } else {
            self.engine.solve(conflicts, ticks)
        };
        self.end_turn(verdict)
    }

    fn end_turn(&mut self, verdict: Verdict) -> Outcome {
        self.engine.store.log.flush();
        match verdict {
            Verdict::Sat => Outcome::Sat(self.engine.model(self.var_count)),
            Verdict::Unsat => Outcome::Unsat,
            Verdict::Unknown => Outcome::Unknown,
        }
    }

    pub(crate) fn meter(&mut self) -> &mut Meter {
        &mut self.engine.store.meter
    }

    /// Returns whether the run cannot go on, because it was stopped, its proof failed or it ran out
    /// of room.
    pub(crate) fn is_stopped(&mut self) -> bool {
        self.engine.store.poll()
    }

    /// Returns whether the first round of simplification has run.
    pub(crate) fn is_simplified(&self) -> bool {
        !self.engine.inprocessing.is_untouched()
    }

    /// Adds units and equivalences that hold in every model, as far as their variables are still in
    /// the formula. If there is a proof, it must have them already.
    pub(crate) fn add_implied(&mut self, units: &[Lit], equivalences: &[[Lit; 2]]) {
        self.engine.backtrack(0);
        let store = &mut self.engine.store;
        let names = &store.names;
        let present = |lit| {
            names
                .lookup(lit)
                .filter(|lit| names.place(lit.var()) != Place::Absent)
        };
        // Two variables that equal an eliminated one still equal each other.
        let mut stand_ins = FxHashMap::default();
        for (lit, other) in equivalences.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            if let (None, Some(other)) = (present(lit), present(other)) {
                stand_ins.extend([(lit, other), (!lit, !other)]);
            }
        }
        let stable = |&lit: &Lit| present(lit).or_else(|| stand_ins.get(&lit).copied());
        let halves = equivalences.iter().flat_map(|&[a, b]| [[a, !b], [!a, b]]);
        let clauses: Vec<Vec<Lit>> = (units.iter().map(|&unit| [unit, unit]).chain(halves))
            .filter_map(|clause| clause.iter().map(stable).collect())
            .collect();
        for mut clause in clauses {
            if normalize(&mut clause) {
                store.import(clause, 1);
            }
        }
    }

    /// Adds clauses that remove models of `cnf`, the formula of this run, but never all.
    ///
    /// Simplification may have eliminated their variables, or used the numbers of their fresh ones.
    /// Then the engine starts again from `cnf`, with all that it has learnt about its variables. It
    /// also does if there is a `proof`, which by now has nothing but `cnf` and `breakers`; then all is
    /// to be learnt again.
    pub(crate) fn add_breakers(&mut self, cnf: &Cnf, breakers: &Cnf, proof: Option<ProofWriter>) {
        if !self.is_simplified() && proof.is_none() {
            return self.engine.load(breakers);
        }
        self.engine.backtrack(0);
        let (lemmas, glues) = match proof {
            Some(_) => Default::default(),
            None => self.engine.store.lemmas(self.var_count),
        };
        let (options, control) = (self.engine.options.clone(), self.meter().control().clone());
        *self = Run::empty(self.var_count, options, &control, proof);
        self.engine.load(cnf);
        self.engine.load(breakers);
        let store = &mut self.engine.store;
        for (lemma, glue) in lemmas.clauses().zip(glues) {
            let stable: Option<Vec<Lit>> =
                lemma.iter().map(|&lit| store.names.lookup(lit)).collect();
            if let Some(lemma) = stable {
                store.import(lemma, glue);
            }
        }
    }

    /// Gives `start` copies that search differently and trade clauses with this run and each other,
    /// until they are `count` with this one or `start` turns one down.
    pub(crate) fn fork(&mut self, count: usize, mut start: impl FnMut(Run) -> bool) {
        let engine = &mut self.engine;
        engine.backtrack(0);
        engine.store.propagate_root();
        engine.reduction.shorten_interval();
        let mut exchanges = Exchange::network(count, &engine.store, &engine.options).into_iter();
        engine.exchange = exchanges.next();
        let mut has_company = false;
        for (index, exchange) in (1..).zip(exchanges) {
            let mut copy = engine.fork();
            copy.diversify(index, count);
            copy.exchange = Some(exchange);
            let (engine, var_count) = (copy, self.var_count);
            if !start(Run { engine, var_count }) {
                break;
            }
            has_company = true;
        }
        if has_company {
            engine.keep_to(Mode::Focused);
        }
        engine.store.names.take_fresh_lane(0, count);
    }
}

/// Solves as the textbook does, with no simplification, so that each step is about the given
/// clauses or those learnt in plain sight.
pub(crate) fn solve_observed(
    cnf: &Cnf,
    options: &Options,
    control: &Control,
    proof: Option<ProofWriter>,
    observer: &mut impl Observer,
) -> Outcome {
    let options = options.clone().without_all(Technique::ALL);
    let mut run = Run::empty(cnf.var_count(), options, control, proof);
    let engine = &mut run.engine;
    engine.inprocessing.disable();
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
    let verdict = engine.search(u64::MAX, Budget::UNLIMITED, None, observer);
    run.end_turn(verdict)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cnf::testing::{cnf, lit, random_cnf};

    /// Returns a run on `cnf` that is past its first simplification.
    fn simplified(cnf: &Cnf) -> Run {
        let mut run = Run::new(cnf, &Options::default(), &Control::new(), None);
        assert!(run.run(1500, u64::MAX) == Outcome::Unknown && run.is_simplified());
        run
    }

    #[test]
    fn late_breakers_cost_nothing_that_was_learnt() {
        let hard = random_cnf(&mut Rng::with_seed(1), 300, 1300, 3..=3);
        let mut run = simplified(&hard);
        let learnt = |run: &Run| {
            let (lemmas, _) = run.engine.store.lemmas(300);
            let long = lemmas.clauses().filter(|lemma| lemma.len() > 2);
            Vec::from_iter(long.map(<[_]>::to_vec))
        };
        let before = learnt(&run);
        run.add_breakers(&hard, &cnf(&[&[1, -2, 301]]), None);
        run.engine.prepare();
        assert!(before.len() > 500);
        assert_eq!(learnt(&run), before);
    }

    #[test]
    fn an_equivalence_through_an_eliminated_variable_is_kept() {
        let mut hard = random_cnf(&mut Rng::with_seed(1), 300, 1300, 3..=3);
        hard.add_clause(&[301, 1, 2].map(lit));
        let mut run = simplified(&hard);
        run.add_implied(&[lit(7)], &[[7, 301].map(lit), [-301, 8].map(lit)]);
        run.engine.store.propagate_root();
        assert_eq!(
            [301, 7, 8].map(|number| run.engine.fixed(lit(number))),
            [None, Some(true), Some(false)]
        );
    }
}
