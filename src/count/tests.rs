//! All four kinds of count against truth tables, under every mix of the counter's techniques.

use std::collections::BTreeSet;
use std::marker::PhantomData;

use fastrand::Rng;
use num_bigint::BigInt;

use super::diagram::Diagram;
use super::formula::{Formula, Role};
use super::layers::Layers;
use super::scale::Scale;
use super::semiring::Numbers;
use super::*;
use crate::cnf::testing::{all_models, random_cnf};
use crate::cnf::{Lit, Model};

/// Draws clauses that each take their variables from a narrow window, so that components come apart.
fn banded(rng: &mut Rng, vars: usize) -> Cnf {
    let mut cnf = Cnf::over(vars);
    for _ in 0..rng.usize(..=2 * vars) {
        let start = rng.usize(..vars);
        let places = 0..rng.usize(2..=4);
        cnf.add_lits(places.map(|_| Var::new((start + rng.usize(..4)) % vars).lit(rng.bool())));
    }
    cnf
}

/// Draws gates with random truth tables, some only half defined, under a few constraints.
fn circuit(rng: &mut Rng, vars: usize) -> Cnf {
    let constraints = rng.usize(..5);
    let mut cnf = random_cnf(rng, vars, constraints, 1..=6);
    for output in (vars / 3).max(1)..vars {
        let inputs: Vec<Var> = (0..rng.usize(1..=3))
            .map(|_| Var::new(rng.usize(..output)))
            .collect();
        for row in 0..1 << inputs.len() {
            let lits = inputs
                .iter()
                .enumerate()
                .map(|(place, var)| var.lit(row >> place & 1 == 1));
            let clause: Vec<Lit> = lits.chain([Var::new(output).lit(rng.bool())]).collect();
            cnf.extend((rng.u8(..16) > 0).then_some(clause));
        }
    }
    cnf
}

/// Draws two dense halves that only the first variables join. Under some values of those, one half
/// has no model and propagation does not show it: the case in which learning can spoil a cache.
fn guarded(rng: &mut Rng, vars: usize) -> Cnf {
    let mut cnf = Cnf::over(vars);
    for half in [3..vars.midpoint(3), vars.midpoint(3)..vars] {
        for _ in 0..5 * half.len() {
            let mut clause: Vec<Lit> = rng
                .choose_multiple(half.clone(), 3)
                .into_iter()
                .map(|index| Var::new(index).lit(rng.bool()))
                .collect();
            clause.extend((rng.u8(..4) > 0).then(|| Var::new(rng.usize(..3)).lit(rng.bool())));
            cnf.add_clause(&clause);
        }
    }
    cnf
}

fn random_formula(rng: &mut Rng) -> Cnf {
    let vars = rng.usize(1..=12);
    let clauses = rng.usize(..=4 * vars);
    match rng.u8(..5) {
        0 => random_cnf(rng, vars, clauses / 2, 1..=8),
        1 => random_cnf(rng, vars, clauses, 3..=4),
        2 => banded(rng, vars),
        3 => circuit(rng, vars),
        _ => guarded(rng, 13),
    }
}

const NO_PASSES: Passes = Passes {
    probe: false,
    vivify: false,
    promote: false,
    eliminate: false,
    longest_clause: usize::MAX,
    narrow_width: 0,
    reduce: false,
    has_tiny_limits: false,
};

/// Returns counters with no preprocessing, all of it and a random part of it, each with a cache
/// that may be tiny or absent.
pub(crate) fn variants<'a>(counter: &Counter<'a>, rng: &mut Rng) -> [Counter<'a>; 3] {
    let some = Passes {
        probe: rng.bool(),
        vivify: rng.bool(),
        promote: rng.bool(),
        eliminate: rng.bool(),
        longest_clause: rng.usize(2..8),
        narrow_width: rng.usize(..16),
        reduce: rng.bool(),
        has_tiny_limits: rng.bool(),
    };
    let all = Passes {
        narrow_width: 0,
        ..Passes::default()
    };
    [NO_PASSES, all, some].map(|passes| {
        let cache = [0, 400, 2000, 1 << 20][rng.usize(..4)];
        Counter {
            passes: Passes {
                has_tiny_limits: passes.has_tiny_limits || counter.passes.has_tiny_limits,
                ..passes
            },
            ..counter.clone()
        }
        .with_cache_limit(cache)
        .with_seed(rng.u64(..))
    })
}

fn check_against_truth_tables(is_projected: bool, is_weighted: bool) {
    let control = Control::new();
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let cnf = random_formula(rng);
        let shown: Vec<Var> = cnf
            .vars()
            .filter(|_| !is_projected || rng.u8(..3) > 0)
            .collect();
        // In tenths, so that the expected sum is an exact integer.
        let least = [1, 0, -9][rng.usize(..3)];
        let mut tenths = vec![10; 2 * cnf.var_count()];
        let mut weights = Weights::new();
        for var in cnf.vars().filter(|_| is_weighted) {
            let pair = [rng.i128(least..13), rng.i128(least..13)];
            for (lit, weight) in var.lits().into_iter().zip([pair[0], pair[rng.usize(..2)]]) {
                if rng.u8(..8) > 0 {
                    tenths[lit.index()] = weight;
                    weights.insert(lit, format!("{weight}/10").parse().unwrap());
                }
            }
        }
        let restrict = |model: Model| shown.iter().map(|&var| model.lit(var)).collect();
        let rows: BTreeSet<Vec<Lit>> = all_models(&cnf).map(restrict).collect();
        let weight: i128 = rows
            .iter()
            .map(|row| row.iter().map(|lit| tenths[lit.index()]).product::<i128>())
            .sum();
        let weight = weight as f64 / 10f64.powi(shown.len() as i32);

        let mut counter = Counter::new(&cnf);
        if is_projected {
            counter = counter.with_projection(shown.iter().copied());
        }
        if is_weighted {
            counter = counter.with_weights(&weights);
        }
        for counter in variants(&counter, rng) {
            let count = counter.with_control(control.clone()).count().unwrap();
            assert_eq!(count.is_satisfiable(), !rows.is_empty(), "seed {seed}");
            if is_weighted {
                let printed: f64 = count.to_string().parse().unwrap();
                for found in [count.to_f64(), printed] {
                    assert!(
                        (found - weight).abs() <= 1e-14 * weight.abs(),
                        "seed {seed}: {found}, not {weight}"
                    );
                }
            } else {
                assert_eq!(count.to_u128(), Some(rows.len() as u128), "seed {seed}");
            }
        }
    }
    assert!(
        control.statistics().conflicts > 300,
        "learning was hardly tried"
    );
}

#[test]
fn plain_counts_match_truth_tables() {
    check_against_truth_tables(false, false);
}

#[test]
fn projected_counts_match_truth_tables() {
    check_against_truth_tables(true, false);
}

#[test]
fn weighted_counts_match_truth_tables() {
    check_against_truth_tables(false, true);
}

#[test]
fn projected_weighted_counts_match_truth_tables() {
    check_against_truth_tables(true, true);
}

/// Returns the different `shown` parts of the models, by listing them with a solver.
pub(crate) fn projected_models(cnf: &Cnf, shown: &[Var]) -> BTreeSet<Vec<Lit>> {
    let mut solver = crate::cdcl::Solver::new();
    solver.add_cnf(cnf);
    let mut rows = BTreeSet::new();
    while solver.solve() == crate::cnf::Verdict::Sat {
        let row = Vec::from_iter(shown.iter().map(|&var| solver.model().unwrap().lit(var)));
        solver.add_lits(row.iter().map(|&lit| !lit));
        rows.insert(row);
    }
    rows
}

#[test]
fn counts_stay_exact_through_thousands_of_learnt_clauses() {
    let control = Control::new();
    for seed in 0..9 {
        let rng = &mut Rng::with_seed(seed);
        let (cnf, shown) = match seed % 3 {
            0 => (random_cnf(rng, 60, 255, 3..=3), 60),
            1 => (random_cnf(rng, 110, 440, 3..=3), 10),
            _ => (guarded(rng, 90), 9),
        };
        let shown: Vec<Var> = Var::first(shown).collect();
        let expected = projected_models(&cnf, &shown).len() as u128;
        for counter in variants(&Counter::new(&cnf).with_projection(shown), rng) {
            let count = counter.with_control(control.clone()).count().unwrap();
            assert_eq!(count.to_u128(), Some(expected), "seed {seed}");
        }
    }
    assert!(control.statistics().conflicts > 3000);
}

#[test]
fn a_diagram_counts_projections_as_the_solver_lists_them() {
    let mut compared = 0;
    for mut rng in (0..400).map(Rng::with_seed) {
        let cnf = crate::cnf::shapes::normalised(&random_formula(&mut rng));
        let Some(model) = all_models(&cnf).next() else {
            continue;
        };
        let role = |_| [Role::Hidden, Role::Even][rng.usize(..2)];
        let roles = cnf.vars().map(role).collect();
        let formula = Formula { cnf, roles, model };
        let shown = Vec::from_iter(formula.vars().filter(|&var| !formula.is_hidden(var)));
        let (meter, ring) = (&mut Meter::default(), &mut Numbers::<BigInt>(PhantomData));
        let diagram = Diagram::of(&formula, &mut rng, meter).unwrap();
        let count = diagram.count(&Scale::unweighted(), usize::MAX, ring, meter);
        assert_eq!(
            count,
            Ok(projected_models(&formula.cnf, &shown).len().into())
        );
        compared += 1;
    }
    assert!(compared > 200, "{compared}");
}
