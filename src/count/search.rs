//! The search: branch on a variable, split into components, and look each up before counting it.
//!
//! A branch is entered only once the [`Witness`] has a model of it. That is what makes learning
//! and caching safe together. Under an unsatisfiable assignment, learnt clauses can cut models
//! from a component that is fine by itself, and its wrong count would be found again later (Sang
//! and others, "Combining Component Caching and Clause Learning for Effective Model Counting").
//! Under a satisfiable one, all that they force in a component follows from that component alone.

use fastrand::Rng;

use super::branching::ACTIVITY_WEIGHT;
use super::cache::Cache;
use super::component::{Component, Components, Part};
use super::diagram::Diagram;
use super::formula::Formula;
use super::layers::Layers;
use super::scale::Scale;
use super::semiring::Semiring;
use super::witness::Witness;
use crate::cnf::{Lit, VarMap, Verdict};
use crate::control::{Budget, Meter, Stopped};

/// The ticks for each try at a [`Diagram`]. Before each, search gets [`SEARCH_FACTOR`] times as many.
const DIAGRAM_TICKS: [u64; 4] = [4_000_000, 16_000_000, 64_000_000, 128_000_000];
const SEARCH_FACTOR: u64 = 3;

/// A component that is being counted.
struct Frame<N> {
    component: Component,
    /// The literal of the first branch.
    decision: Lit,
    /// The count of the first branch, once the second is entered.
    first: Option<N>,
    /// Where the current branch's share of [`Search::waiting`] starts.
    waiting: usize,
    /// Where the current branch's share of [`Search::factors`] starts.
    factors: usize,
}

struct Search<'a, S: Semiring> {
    witness: Witness<'a>,
    components: Components,
    bonuses: VarMap<f64>,
    cache: Cache,
    scale: &'a Scale<S::Value>,
    /// The value of each variable when it is free. An entry that is `None` or missing stands for 2.
    free_values: Vec<Option<S::Value>>,
    ring: &'a mut S,
    meter: &'a mut Meter,
    frames: Vec<Frame<S::Value>>,
    /// The components of the open branches that are not counted yet.
    waiting: Vec<Component>,
    /// The weights and counts that the open branches have so far.
    factors: Vec<S::Value>,
}

/// Returns the summed weight of the models of `formula`.
pub(super) fn count<S: Semiring>(
    formula: &Formula,
    scale: &Scale<S::Value>,
    ring: &mut S,
    bonuses: VarMap<f64>,
    cache: Cache,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<S::Value, Stopped> {
    let witness = Witness::new(formula, meter)?;
    meter.poll()?;
    let (components, everything) = Components::new(formula);
    meter.poll()?;
    let (frames, waiting, factors) = Default::default();
    let mut search = Search {
        witness,
        components,
        bonuses,
        cache,
        scale,
        free_values: scale.sums(ring),
        ring,
        meter,
        frames,
        waiting,
        factors,
    };
    search.split(&everything, 0);
    for ticks in DIAGRAM_TICKS
        .into_iter()
        .filter(|_| Diagram::suits(formula))
    {
        if let Some(count) = search.run(Budget::new(search.meter, SEARCH_FACTOR * ticks))? {
            return Ok(count);
        }
        if let Ok(diagram) = search
            .meter
            .within(ticks, |meter| Diagram::of(formula, rng, meter))
        {
            return diagram.count(scale, usize::MAX, search.ring, search.meter);
        }
    }
    search.run(Budget::UNLIMITED)?.ok_or(Stopped)
}

impl<S: Semiring> Search<'_, S> {
    /// Goes on to the count, or pauses once `turn` is spent.
    fn run(&mut self, turn: Budget) -> Result<Option<S::Value>, Stopped> {
        while turn.lasts(self.meter) {
            self.meter
                .spend(10 + std::mem::take(&mut self.components.ticks))?;
            if self.waiting.len() > self.frames.last().map_or(0, |frame| frame.waiting) {
                self.start_component()?;
            } else if let Some(frame) = self.frames.pop() {
                self.finish_branch(frame)?;
            } else {
                return self
                    .ring
                    .product(&mut self.factors, 0, self.meter)
                    .map(Some);
            }
        }
        Ok(None)
    }

    fn start_component(&mut self) -> Result<(), Stopped> {
        let component = self.waiting.pop().expect("a component is waiting");
        if let Some(count) = self.cache.get::<S>(self.components.blocks(&component)) {
            self.components.release(&component);
            self.factors.push(count);
            return Ok(());
        }
        let bonus = |var| self.bonuses[var] + ACTIVITY_WEIGHT * self.witness.activity(var);
        let var = self.components.best_var(&component, bonus);
        // The branch that the witness is on needs no search.
        let decision = self.witness.true_lit(var);
        let (waiting, factors) = (self.waiting.len(), self.factors.len());
        let is_entered = self.enter(&component, decision)?;
        debug_assert!(is_entered);
        self.frames.push(Frame {
            component,
            decision,
            first: None,
            waiting,
            factors,
        });
        Ok(())
    }

    fn finish_branch(&mut self, frame: Frame<S::Value>) -> Result<(), Stopped> {
        let mut count = self
            .ring
            .product(&mut self.factors, frame.factors, self.meter)?;
        self.witness.retract();
        if let Some(first) = &frame.first {
            self.ring.add(&mut count, first);
        } else if self.enter(&frame.component, !frame.decision)? {
            self.frames.push(Frame {
                first: Some(count),
                ..frame
            });
            return Ok(());
        }
        self.cache
            .insert::<S>(self.components.blocks(&frame.component), &count);
        self.components.release(&frame.component);
        self.factors.push(count);
        Ok(())
    }

    /// Assumes `lit` and splits what is left of `component`, unless that has no model.
    fn enter(&mut self, component: &Component, lit: Lit) -> Result<bool, Stopped> {
        let known = self.witness.trail().len();
        let is_possible = self.witness.assume(lit, u64::MAX, self.meter)? == Verdict::Sat;
        if is_possible {
            self.split(component, known);
        }
        Ok(is_possible)
    }

    /// Splits `component` under the literals that follow the first `known` of the trail.
    fn split(&mut self, component: &Component, known: usize) {
        let mut doublings = 0;
        self.components.split(
            component,
            &self.witness.trail()[known..],
            |part| match part {
                Part::Assigned(lit) => self.factors.extend(self.scale.of_lit(lit).cloned()),
                Part::Free(var) => match self.free_values.get(var.index()) {
                    Some(Some(sum)) => self.factors.push(sum.clone()),
                    _ => doublings += 1,
                },
                Part::Component(child) => self.waiting.push(child),
            },
        );
        if doublings > 0 {
            self.factors.push(self.ring.power_of_two(doublings));
        }
    }
}
