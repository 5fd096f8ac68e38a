//! Exact model counting: plain, projected and weighted.
//!
//! ```
//! use tollens::cnf::{Cnf, Lit};
//! use tollens::count::{Counter, Weights};
//!
//! let [a, b] = [1, 2].map(|number| Lit::from_dimacs(number).unwrap());
//! let cnf = Cnf::from_iter([[a, b]]);
//! let count = |counter: Counter| counter.count().unwrap().to_string();
//! assert_eq!(count(Counter::new(&cnf)), "3");
//! assert_eq!(count(Counter::new(&cnf).with_projection([a.var()])), "2");
//!
//! let mut weights = Weights::new();
//! weights.insert_probability(a.var(), "0.25".parse()?);
//! weights.insert_probability(b.var(), "1/2".parse()?);
//! assert_eq!(count(Counter::new(&cnf).with_weights(&weights)), "0.625");
//! # Ok::<(), tollens::count::ParseWeightError>(())
//! ```

mod answer;
mod bits;
mod branching;
mod buckets;
mod cache;
mod component;
mod decomposition;
mod diagram;
mod float;
mod formula;
mod frontier;
mod layers;
mod number;
mod parts;
mod pipeline;
mod polynomial;
mod preprocess;
mod questions;
mod scale;
mod search;
mod semiring;
mod space;
mod task;
#[cfg(test)]
pub(crate) mod tests;
mod trace;
mod weight;
mod witness;

pub use answer::Count;
pub(crate) use questions::{Sampler, forced_if_narrow};
pub use weight::{ParseWeightError, Weight, Weights};

use crate::cnf::{Cnf, Constraints, Var};
use crate::control::{Control, Meter, Stopped};
use preprocess::Passes;

/// A counting question about a formula, and the means to answer it.
///
/// By itself it counts the assignments to all declared variables that satisfy the formula.
#[derive(Clone, Debug)]
#[must_use]
pub struct Counter<'a> {
    cnf: &'a Cnf,
    constraints: Option<&'a Constraints>,
    /// The projected variables, sorted and without repeats.
    projection: Option<Vec<Var>>,
    weights: Option<&'a Weights>,
    cache_limit: usize,
    seed: u64,
    control: Control,
    passes: Passes,
}

impl<'a> Counter<'a> {
    /// The bytes that the cache may take unless [`Counter::with_cache_limit`] says otherwise: 1 GiB,
    /// or 256 MiB where addresses have 32 bits.
    pub const DEFAULT_CACHE_LIMIT: usize = if usize::BITS < 64 { 1 << 28 } else { 1 << 30 };

    /// Asks for the number of models of `cnf`.
    pub fn new(cnf: &'a Cnf) -> Counter<'a> {
        Counter {
            cnf,
            constraints: None,
            projection: None,
            weights: None,
            cache_limit: Counter::DEFAULT_CACHE_LIMIT,
            seed: 0,
            control: Control::new(),
            passes: Passes::default(),
        }
    }

    /// Tells the counter which parities and sums the clauses spell out under the full encoding.
    /// With `has_tiny_limits`, which is for tests, it takes every shortcut, however small the gain.
    pub(crate) fn with_constraints(
        mut self,
        constraints: &'a Constraints,
        has_tiny_limits: bool,
    ) -> Self {
        (self.constraints, self.passes.has_tiny_limits) = (Some(constraints), has_tiny_limits);
        self
    }

    /// Counts the assignments to `vars` that extend to a model. Several calls are united.
    ///
    /// A variable that the formula does not declare is free, like any other that is in no clause.
    pub fn with_projection(mut self, vars: impl IntoIterator<Item = Var>) -> Counter<'a> {
        let projection = self.projection.get_or_insert_default();
        projection.extend(vars);
        projection.sort();
        projection.dedup();
        self
    }

    /// Sums, over the assignments counted, the product of the weights of their literals.
    ///
    /// The result has a relative error far below 1e-12, whatever its size and the signs of the
    /// weights. Weights are ignored on variables that are not counted: those outside the
    /// projection or, if there is none, those that the formula does not declare.
    pub fn with_weights(mut self, weights: &'a Weights) -> Counter<'a> {
        self.weights = Some(weights);
        self
    }

    /// Bounds the memory for the counts of components. Less may cost time, but never exactness.
    pub fn with_cache_limit(mut self, bytes: usize) -> Counter<'a> {
        self.cache_limit = bytes;
        self
    }

    /// Sets the seed for breaking ties, which may change the time taken.
    pub fn with_seed(mut self, seed: u64) -> Counter<'a> {
        self.seed = seed;
        self
    }

    /// Gives up when `control` says so.
    pub fn with_control(mut self, control: Control) -> Counter<'a> {
        self.control = control;
        self
    }

    /// Counts the models, or returns `None` if the control stops the work first.
    pub fn count(&self) -> Option<Count> {
        self.total(&mut self.meter().ok()?).ok()
    }

    fn meter(&self) -> Result<Meter, Stopped> {
        let mut meter = Meter::new(&self.control, u64::MAX);
        meter.poll().map(|()| meter)
    }
}
