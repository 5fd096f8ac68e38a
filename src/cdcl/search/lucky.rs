//! Tries, before any search, to set all variables one way, from the front or from the back.
//!
//! With propagation this solves many formulas that have an obvious model, at the cost of a few
//! passes that mostly end at once.

use crate::cdcl::store::Store;
use crate::cnf::Var;

/// Returns whether it found a model, which is then on the trail.
pub(in crate::cdcl) fn try_uniform_phases(store: &mut Store) -> bool {
    let vars = Var::first(store.var_count());
    [true, false].into_iter().any(|value| {
        attempt(store, vars.clone(), value) || attempt(store, vars.clone().rev(), value)
    })
}

fn attempt(store: &mut Store, vars: impl Iterator<Item = Var>, value: bool) -> bool {
    for var in vars {
        if !store.trail.is_open(var) {
            continue;
        }
        let level = store.trail.level();
        let holds = [value, !value].into_iter().any(|value| {
            store.trail.backtrack(level);
            store.trail.decide(var.lit(value));
            store.meter.stats.decisions += 1;
            store.propagate().is_none()
        });
        if !holds || store.should_stop() {
            store.trail.backtrack(0);
            return false;
        }
    }
    true
}
