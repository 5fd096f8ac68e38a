use fastrand::Rng;

use super::super::Budget;
use super::super::testing::*;
use super::*;
use crate::cnf::testing::random_cnf;
use crate::cnf::{Cnf, Model};
use crate::control::Control;

fn falsified(cnf: &Cnf, model: &Model) -> usize {
    cnf.clauses()
        .filter(|clause| !clause.iter().any(|&lit| model.holds(lit)))
        .count()
}

/// The first model found in many short runs.
fn in_slices(mut run: impl FnMut(&mut Budget) -> Option<Model>) -> Option<Model> {
    let control = Control::new();
    (0..2000).find_map(|_| run(&mut Budget::new(1000, &control)))
}

#[test]
fn both_walks_find_models_of_random_formulas() {
    let mut rng = Rng::with_seed(1);
    for (length, clauses) in [(2, 25), (3, 190), (4, 400), (5, 750), (7, 2000)] {
        let cnf = std::iter::repeat_with(|| {
            normalised(&random_cnf(&mut rng, 50, clauses, length..=length))
        })
        .find(is_satisfiable)
        .unwrap();
        let (mut focused, mut weighted) = (
            Walker::new(&cnf.clone().into(), |_| false, 0),
            WeightedWalker::new(&cnf.clone().into(), |_| true, 0),
        );
        assert!(
            in_slices(|budget| focused.run(budget))
                .unwrap()
                .satisfies(&cnf)
        );
        assert!(
            in_slices(|budget| weighted.run(budget))
                .unwrap()
                .satisfies(&cnf)
        );
    }
}

#[test]
fn the_best_assignment_is_kept() {
    let cnf = shuffled(
        &pigeonhole(7, 6, 1, Encoding::Subsets, true),
        &mut Rng::with_seed(2),
    );
    let mut walker = Walker::new(&cnf.clone().into(), |_| true, 0);
    assert!(walker.best().lits().all(|lit| lit.is_positive()));
    assert_eq!(in_slices(|budget| walker.run(budget)), None);
    assert_eq!(falsified(&cnf, &walker.best()), 1);
}

#[test]
fn an_interrupt_ends_a_walk_without_a_limit() {
    let cnf = pigeonhole(5, 4, 1, Encoding::Subsets, false);
    let control = Control::new();
    control.interrupt();
    assert_eq!(
        Walker::new(&cnf.clone().into(), |_| false, 0).run(&mut Budget::new(u64::MAX, &control)),
        None
    );
    assert_eq!(
        WeightedWalker::new(&cnf.clone().into(), |_| false, 0)
            .run(&mut Budget::new(u64::MAX, &control)),
        None
    );
}

#[test]
fn the_walk_over_choices_only_returns_models() {
    let mut rng = Rng::with_seed(3);
    let (mut accepted, mut solved) = (0, 0);
    for _ in 0..600 {
        let planted = colouring(9, &graph(9, |_, _| rng.u8(..3) == 0), rng.usize(2..5));
        let cnf = damaged(&planted, &mut rng);
        if let Some(mut walker) = super::choices::ChoiceWalker::new(&cnf, 0) {
            accepted += 1;
            if let Some(model) = walker.run(&mut Budget::new(20_000, &Control::new())) {
                assert!(model.satisfies(&cnf), "{cnf:?}");
                solved += 1;
            }
        }
    }
    assert!(accepted > 300 && solved > 200, "{accepted} {solved}");
}

#[test]
fn the_walk_over_choices_finds_a_planted_colouring() {
    let mut rng = Rng::with_seed(4);
    let edges = graph(100, |one, other| one % 5 != other % 5 && rng.u8(..3) == 0);
    let cnf = shuffled(&colouring(100, &edges, 5), &mut rng);
    let mut walker = super::choices::ChoiceWalker::new(&cnf, 0).unwrap();
    assert!(
        in_slices(|budget| walker.run(budget))
            .unwrap()
            .satisfies(&cnf)
    );
}
