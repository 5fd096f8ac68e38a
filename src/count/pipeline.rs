//! From a part of a formula to its count: preprocess, decompose, and eliminate or search.

use std::marker::PhantomData;

use fastrand::Rng;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::branching::Branching;
use super::buckets::Buckets;
use super::cache::Cache;
use super::decomposition::Decomposition;
use super::formula::{Formula, Role};
use super::number::Number;
use super::parts::{Part, Piece};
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

/// Counts the parts of one task.
pub(super) struct Pipeline<'a, N> {
    pub(super) counter: &'a Counter<'a>,
    /// By the task's variables.
    pub(super) weights: Scale<N>,
    pub(super) meter: &'a mut Meter,
}

impl<N: Number> Pipeline<'_, N> {
    pub(super) fn count(&mut self, part: Part) -> Result<N, Stopped> {
        if let Some(relaxed) = part.relaxed {
            let mut ring = Polynomials::new(relaxed.space.clone());
            let freedom = Some(relaxed.freedom);
            if let Some(total) = self.sum(relaxed.piece, &relaxed.space, freedom, &mut ring)? {
                return Ok(ring.accepted(&total));
            }
        }
        let ring = &mut Numbers(PhantomData);
        (self.sum(part.whole, &Space::default(), None, ring)?).ok_or(Stopped)
    }

    /// A trace of the count, with leaves for the variables that are [`Role::Uneven`].
    pub(super) fn trace(&mut self, part: Part) -> Result<Trace<N>, Stopped> {
        let relaxed = (part.relaxed).map(|it| (it.piece, it.space, Some(it.freedom)));
        for (piece, space, freedom) in
            relaxed
                .into_iter()
                .chain([(part.whole, Space::default(), None)])
        {
            let mut trace = Trace::new(space.clone());
            if let Some(root) = self.sum(piece, &space, freedom, &mut trace)? {
                return Ok(trace.finish(root));
            }
        }
        Err(Stopped)
    }

    /// The summed value of the models. A relaxed piece, which has a `freedom`, may be given up.
    fn sum<S: Semiring<Weight = N>>(
        &mut self,
        piece: Piece,
        space: &Space,
        freedom: Option<usize>,
        ring: &mut S,
    ) -> Result<Option<S::Value>, Stopped> {
        let mut factors = Vec::new();
        let (mut formula, mut scale) = self.value(piece, space, &mut factors, ring)?;
        let Pipeline { counter, meter, .. } = self;
        let removals = preprocess::prepare(&mut formula, counter.passes, meter)?;
        scale.apply(&removals, &mut factors, ring, meter)?;
        if let Some((narrow, buckets)) = Buckets::of(&formula, counter.passes.narrow_width, meter)?
        {
            factors.push(buckets.count(&narrow, &scale, ring, meter)?);
            return ring.product(&mut factors, 0, meter).map(Some);
        }
        let removals = preprocess::simplify(&mut formula, counter.passes, meter)?;
        scale.apply(&removals, &mut factors, ring, meter)?;
        let decomposition = Decomposition::new(&formula, &mut Rng::with_seed(counter.seed), meter)?;
        let formula = formula.renumbered(&decomposition.order);
        let scale = scale.renumbered(&decomposition.order);
        let ticks = match freedom {
            Some(freedom) if decomposition.width > freedom.min(SAFE_WIDTH) => {
                TRIAL_TICKS.0 + TRIAL_TICKS.1 * formula.cnf.lit_count() as u64
            }
            _ => u64::MAX,
        };
        let (branching, cache) = (
            Branching::new(&decomposition),
            Cache::new(counter.cache_limit),
        );
        let count = meter.within(ticks, |meter| {
            search::count(&formula, &scale, ring, branching, cache, meter)
        });
        meter.poll()?;
        let Ok(count) = count else {
            return Ok(None);
        };
        factors.push(count);
        ring.product(&mut factors, 0, meter).map(Some)
    }

    /// The formula and the values of its literals, less the variables that are in sums alone, whose
    /// values go to `factors`.
    fn value<S: Semiring<Weight = N>>(
        &mut self,
        piece: Piece,
        space: &Space,
        factors: &mut Vec<S::Value>,
        ring: &mut S,
    ) -> Result<(Formula, Scale<S::Value>), Stopped> {
        let Piece {
            mut formula,
            originals,
        } = piece;
        let mut is_used = VarMap::new(formula.cnf.var_count(), false);
        (formula.cnf.clauses().flatten()).for_each(|lit| is_used[lit.var()] = true);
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
            self.meter.spend(10)?;
        }
        for (steps, vars) in groups {
            factors.push(ring.free(&vars, steps, self.meter)?);
        }
        Ok((formula, scale))
    }
}
