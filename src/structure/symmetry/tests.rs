use fastrand::Rng;

use super::super::testing::*;
use super::*;
use crate::cdcl::Solver;
use crate::cnf::Verdict;
use crate::cnf::testing::{all_models, random_cnf};

fn breakers(cnf: &Cnf) -> Finding {
    unlimited(|meter| break_symmetries(cnf, false, meter)).unwrap()
}

fn solver_with_breakers(cnf: &Cnf) -> Solver {
    let Finding::Breakers(breakers, _) = breakers(cnf) else {
        panic!("no symmetry in {cnf:?}");
    };
    let mut solver = Solver::new();
    solver.add_cnf(cnf);
    solver.add_cnf(&breakers);
    solver
}

#[test]
fn one_of_all_permutation_matrices_is_left() {
    let cnf = shuffled(
        &pigeonhole(4, 4, 1, Encoding::Subsets, true),
        &mut Rng::with_seed(1),
    );
    let mut solver = solver_with_breakers(&cnf);
    let is_left = |model: &crate::cnf::Model| {
        solver.solve_assuming(&model.lits().collect::<Vec<_>>()) == Verdict::Sat
    };
    assert_eq!(all_models(&cnf).filter(is_left).count(), 1);
}

#[test]
fn shuffled_pigeons_become_easy() {
    let mut solver = solver_with_breakers(&shuffled(
        &pigeonhole(16, 15, 1, Encoding::Subsets, false),
        &mut Rng::with_seed(2),
    ));
    solver.set_conflict_limit(Some(2000));
    assert_eq!(solver.solve(), Verdict::Unsat);
}

#[test]
fn a_formula_without_symmetry_gets_no_clauses() {
    assert_eq!(
        breakers(&normalised(&random_cnf(
            &mut Rng::with_seed(3),
            100,
            420,
            3..=3
        ))),
        Finding::Nothing
    );
}

#[test]
fn breaking_never_removes_the_last_model() {
    let mut rng = Rng::with_seed(4);
    let mut broken = 0;
    for round in 0..3000 {
        let size = rng.usize(3..7);
        let planted = match round % 6 {
            0 => colouring(size + 2, &graph(size + 2, |_, _| rng.bool()), 3),
            1 => pigeonhole(size, size, 1, Encoding::ALL[rng.usize(..5)], rng.bool()),
            2 => perfect_matching(6, &graph(6, |one, _| one == 0 || rng.u8(..4) > 0)),
            _ => symmetric(&mut rng),
        };
        let cnf = damaged(&planted, &mut rng);
        let finding = breakers(&cnf);
        assert_sound(&cnf, &finding);
        broken += usize::from(finding != Finding::Nothing && is_satisfiable(&cnf));
    }
    assert!(broken > 1000, "{broken}");
}
