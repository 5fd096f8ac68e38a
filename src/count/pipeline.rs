//! From a part of a formula to its count: preprocess, decompose, and eliminate or search.

use std::marker::PhantomData;

use fastrand::Rng;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::branching::bonuses;
use super::buckets::Buckets;
use super::cache::Cache;
use super::decomposition::Decomposition;
use super::formula::{Formula, Role};
use super::layers::Layers;
use super::number::{Number, take_product};
use super::parts::{Attempt, Part, Piece};
use super::polynomial::Polynomials;
use super::preprocess;
use super::scale::Scale;
use super::semiring::{Numbers, Semiring};
use super::space::{NO_STEPS, Space, Steps};
use super::trace::Trace;
use super::{Counter, search};
use crate::cnf::{Var, VarMap};
use crate::control::{Meter, Stopped};

/// A relaxed formula that is wider than this, or than its sums leave freedom, may be far harder than
/// the whole. Its search is only tried: for so many ticks, and so many more for each literal.
const SAFE_WIDTH: usize = 24;
const TRIAL_TICKS: (u64, u64) = (200_000_000, 10_000);

/// Large weights can give a sum far more states than it has clauses. From this many bits on, the
/// clauses go first: for so many ticks a state, if that allows them so many a literal.
const HEAVY_BITS: u32 = 12;
const HEAD_START_TICKS: (u64, u64) = (1000, 500);

/// Where constraints cross, search may still be quick, as on a puzzle with few solutions. It goes
/// first for at most this many ticks, and the frontier is given up after the second figure.
const FRONTIER_TICKS: (u64, u64) = (40_000_000, 4_000_000_000);
/// The most states of the frontier at one point, and about how much memory each of them takes.
const MAX_STATES: usize = 1 << 20;
const STATE_BYTES: usize = 128;

/// Counts the parts of one task.
pub(super) struct Pipeline<'a, N> {
    pub(super) counter: &'a Counter<'a>,
    /// The weights of the task's variables.
    pub(super) weights: Scale<N>,
}

/// Returns the ways to count `part`, in order. The last is never given up.
fn attempts(part: Part) -> Vec<Attempt> {
    let whole = part.whole;
    let by_clauses = |piece, ticks| Attempt {
        piece,
        space: Space::default(),
        ticks,
        freedom: None,
        frontier: None,
    };
    let mut attempts = Vec::new();
    if let Some(frontier) = part.frontier {
        if frontier.worst_ticks() > FRONTIER_TICKS.0 {
            attempts.push(by_clauses(whole.clone(), FRONTIER_TICKS.0));
        }
        attempts.push(Attempt {
            frontier: Some(frontier),
            ..by_clauses(whole.clone(), FRONTIER_TICKS.1)
        });
    }
    if let Some(relaxed) = part.relaxed {
        let bits = relaxed.space.bits();
        let ticks = (HEAD_START_TICKS.0 << bits).min(TRIAL_TICKS.0);
        let least = HEAD_START_TICKS.1 * whole.formula.cnf.lit_count() as u64;
        if bits >= HEAVY_BITS && ticks >= least {
            attempts.push(by_clauses(whole.clone(), ticks));
        }
        attempts.push(relaxed);
    }
    attempts.push(by_clauses(whole, u64::MAX));
    attempts
}

/// Tries each way to count `part` in order, and returns the first result within its budget.
fn first_success<T>(
    part: Part,
    meter: &mut Meter,
    work: impl Fn(Attempt, &mut Meter) -> Result<T, Stopped>,
) -> Result<T, Stopped> {
    for attempt in attempts(part) {
        match meter.within(attempt.ticks, |meter| work(attempt, meter)) {
            Err(Stopped) => meter.poll()?,
            done => return done,
        }
    }
    Err(Stopped)
}

impl<N: Number> Pipeline<'_, N> {
    /// Returns the product of the parts' counts, or zero if there are no parts.
    pub(super) fn product(&self, parts: Vec<Part>, meter: &mut Meter) -> Result<N, Stopped> {
        if parts.is_empty() {
            return Ok(N::zero());
        }
        let counts = parts.into_iter().map(|part| self.count(part, meter));
        Ok(take_product(&mut counts.collect::<Result<_, _>>()?, 0))
    }

    pub(super) fn traces(
        &self,
        parts: Vec<Part>,
        meter: &mut Meter,
    ) -> Result<Vec<Trace<N>>, Stopped> {
        parts.into_iter().map(|it| self.trace(it, meter)).collect()
    }

    fn count(&self, part: Part, meter: &mut Meter) -> Result<N, Stopped> {
        first_success(part, meter, |attempt, meter| {
            if attempt.freedom.is_none() {
                return self.sum(attempt, &mut Numbers(PhantomData), meter);
            }
            let mut ring = Polynomials::new(attempt.space.clone());
            let total = self.sum(attempt, &mut ring, meter)?;
            Ok(ring.accepted(&total))
        })
    }

    /// Builds a trace of the count, with leaves for the variables that are [`Role::Uneven`].
    pub(super) fn trace(&self, part: Part, meter: &mut Meter) -> Result<Trace<N>, Stopped> {
        first_success(part, meter, |attempt, meter| {
            let mut trace = Trace::new(attempt.space.clone());
            let root = self.sum(attempt, &mut trace, meter)?;
            Ok(trace.finish(root))
        })
    }

    /// Returns the summed value of the models.
    fn sum<S: Semiring<Weight = N>>(
        &self,
        attempt: Attempt,
        ring: &mut S,
        meter: &mut Meter,
    ) -> Result<S::Value, Stopped> {
        let (counter, mut factors) = (self.counter, Vec::new());
        let (mut formula, mut scale) =
            self.value(attempt.piece, &attempt.space, &mut factors, ring, meter)?;
        if let Some(frontier) = attempt.frontier {
            factors.push(frontier.count(
                &scale,
                MAX_STATES.min(counter.cache_limit / STATE_BYTES),
                ring,
                meter,
            )?);
            return ring.product(&mut factors, 0, meter);
        }
        let removals = preprocess::prepare(&mut formula, counter.passes, meter)?;
        scale.apply(&removals, &mut factors, ring, meter)?;
        if let Some((narrow, buckets)) = Buckets::of(&formula, counter.passes.narrow_width, meter)?
        {
            factors.push(buckets.count(&narrow, &scale, ring, meter)?);
            return ring.product(&mut factors, 0, meter);
        }
        let removals = preprocess::simplify(&mut formula, counter.passes, meter)?;
        scale.apply(&removals, &mut factors, ring, meter)?;
        let rng = &mut Rng::with_seed(counter.seed);
        let decomposition = Decomposition::new(&formula, rng, meter)?;
        let formula = formula.renumbered(&decomposition.order);
        let scale = scale.renumbered(&decomposition.order);
        let ticks = match attempt.freedom {
            Some(freedom) if decomposition.width > freedom.min(SAFE_WIDTH) => {
                TRIAL_TICKS.0 + TRIAL_TICKS.1 * formula.cnf.lit_count() as u64
            }
            _ => u64::MAX,
        };
        let (bonuses, cache) = (bonuses(&decomposition), Cache::new(counter.cache_limit));
        let count = meter.within(ticks, |meter| {
            search::count(&formula, &scale, ring, bonuses, cache, rng, meter)
        });
        factors.push(count?);
        ring.product(&mut factors, 0, meter)
    }

    /// Returns the formula and the values of its literals, less the variables that are in sums
    /// alone, whose values go to `factors`.
    fn value<S: Semiring<Weight = N>>(
        &self,
        piece: Piece,
        space: &Space,
        factors: &mut Vec<S::Value>,
        ring: &mut S,
        meter: &mut Meter,
    ) -> Result<(Formula, Scale<S::Value>), Stopped> {
        let (mut formula, originals) = (piece.formula, piece.originals);
        let mut is_used = VarMap::new(formula.cnf.var_count(), false);
        is_used.set_vars_of(formula.cnf.lits(), true);
        let mut scale = Scale::unweighted();
        let mut groups: IndexMap<Steps, Vec<Var>, FxBuildHasher> = IndexMap::default();
        for (var, &original) in formula.cnf.vars().zip(originals.iter()) {
            let (weights, steps) = (self.weights.pair(original), space.steps(original));
            if steps != NO_STEPS && weights.is_none() && !is_used[var] {
                groups.entry(steps).or_default().push(original);
                formula.roles[var] = Role::Removed;
            } else if (weights.is_some() || formula.roles[var] == Role::Uneven)
                && let Some(values) = ring.literals(original, weights, steps)
            {
                scale.set(var, values);
            }
            meter.spend(10)?;
        }
        for (steps, vars) in groups {
            factors.push(ring.free(&vars, steps, meter)?);
        }
        Ok((formula, scale))
    }
}
