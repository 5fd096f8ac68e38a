//! Tries, before any search, to set all variables one way, from the front or from the back.
//!
//! With propagation this solves many formulas that have an obvious model, at the cost of a few
//! passes that mostly end at once.

use crate::cdcl::store::Store;
use crate::cnf::{Lit, Var};

/// Tries the uniform assignments, and returns whether one gave a model, which is then on the trail.
pub(in crate::cdcl) fn try_uniform_phases(store: &mut Store) -> bool {
    let mut vars = Vec::from_iter(Var::first(store.var_count()));
    if try_order(store, &vars) {
        return true;
    }
    // The engine numbers variables as they first occur, but an encoder's own order often starts
    // with those that determine the rest.
    vars.sort_by_cached_key(|var| store.names.external(var.positive()));
    !vars.is_sorted() && try_order(store, &vars)
}

fn try_order(store: &mut Store, vars: &[Var]) -> bool {
    let vars = vars.iter().copied();
    [true, false].into_iter().any(|value| {
        attempt(store, vars.clone(), value) || attempt(store, vars.clone().rev(), value)
    })
}

fn attempt(store: &mut Store, mut vars: impl Iterator<Item = Var>, value: bool) -> bool {
    let is_model =
        vars.all(|var| !store.trail.is_open(var) || decide_either_way(store, var.lit(value)));
    if !is_model {
        store.trail.backtrack(0);
    }
    is_model
}

/// Decides `lit`, or its negation if that fails; returns whether one of them held.
pub(super) fn decide_either_way(store: &mut Store, lit: Lit) -> bool {
    let level = store.trail.level();
    let holds = [lit, !lit].into_iter().any(|lit| {
        store.trail.backtrack(level);
        store.trail.decide(lit);
        store.meter.work.decisions += 1;
        store.propagate().is_none()
    });
    holds && !store.should_stop()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cdcl::Options;
    use crate::cdcl::engine::Engine;
    use crate::cnf::testing::cnf;

    #[test]
    fn the_order_of_the_numbers_is_tried_after_that_of_the_clauses() {
        // Variable 1 implies four guards. A false guard leaves no values for 4, 5 and 6, which
        // propagation does not see, and a guard is the first variable to occur and the last.
        let mut clauses = Vec::new();
        for guards in [[-2, 3], [-7, 8]] {
            clauses.extend(guards.map(|guard| vec![guard, -1]));
            for (guard, signs) in guards.iter().flat_map(|&it| (0..8).map(move |n| (it, n))) {
                let signed = |var: i32| var * (1 - 2 * (signs >> (var - 4) & 1));
                clauses.push(vec![guard, signed(4), signed(5), signed(6)]);
            }
        }
        let clauses = Vec::from_iter(clauses.iter().map(Vec::as_slice));
        let mut engine = Engine::new(Options::default());
        engine.load(&cnf(&clauses));
        engine.prepare();
        let vars = Vec::from_iter(Var::first(engine.store.var_count()));
        assert!(!try_order(&mut engine.store, &vars));
        assert!(try_uniform_phases(&mut engine.store));
    }
}
