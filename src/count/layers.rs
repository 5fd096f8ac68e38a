//! Counts by giving the variables their values in one fixed order.
//!
//! Assignments that leave the same state are counted together, so the time depends on the number of
//! states and not on the number of models.

use std::hash::Hash;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::scale::Scale;
use super::semiring::Semiring;
use crate::cnf::Var;
use crate::control::{Meter, Stopped};

/// The ticks for carrying one state past one variable.
pub(super) const STATE_TICKS: usize = 30;

/// A satisfiable formula as a machine that reads one variable in each layer, and has one last state.
pub(super) trait Layers {
    type State: Copy + Eq + Hash;

    fn start(&self) -> Self::State;

    fn vars(&self) -> impl Iterator<Item = Var>;

    /// Returns the state after the variable of `layer` gets `value`, unless that leaves no model.
    fn pass(&self, layer: usize, state: Self::State, value: bool) -> Option<Self::State>;

    /// Returns the summed value of the models.
    ///
    /// # Errors
    /// If the meter stops, or a layer has more than `max_states`.
    fn count<S: Semiring>(
        &self,
        scale: &Scale<S::Value>,
        max_states: usize,
        ring: &mut S,
        meter: &mut Meter,
    ) -> Result<S::Value, Stopped> {
        let mut states: IndexMap<Self::State, S::Value, FxBuildHasher> = IndexMap::default();
        let (mut next, mut factors) = (states.clone(), Vec::new());
        states.insert(self.start(), ring.power_of_two(0));
        for (layer, var) in self.vars().enumerate() {
            for (state, count) in states.drain(..) {
                meter.spend(STATE_TICKS)?;
                for value in [true, false] {
                    let Some(after) = self.pass(layer, state, value) else {
                        continue;
                    };
                    factors.push(count.clone());
                    factors.extend(scale.of_lit(var.lit(value)).cloned());
                    let count = ring.product(&mut factors, 0, meter)?;
                    match next.entry(after) {
                        Entry::Occupied(sum) => ring.add(sum.into_mut(), &count),
                        Entry::Vacant(place) => _ = place.insert(count),
                    }
                }
                if next.len() > max_states {
                    return Err(Stopped);
                }
            }
            std::mem::swap(&mut states, &mut next);
        }
        Ok(states.pop().expect("the formula has a model").1)
    }
}
