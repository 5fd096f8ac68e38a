//! The SAT primitives, and the solver that the example builds on them.

use fastrand::Rng;
use tollens::cnf::{Model, Var};

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/primitives.rs"]
mod example;

use tollens::cdcl::Propagator;
use tollens::cnf::{Cnf, Lit};

fn lit(number: i32) -> Lit {
    Lit::from_dimacs(number).unwrap()
}

fn lits(numbers: &[i32]) -> Vec<Lit> {
    numbers.iter().map(|&number| lit(number)).collect()
}

fn random_lit(rng: &mut Rng, vars: usize) -> Lit {
    Var::from_index(rng.usize(..vars)).unwrap().lit(rng.bool())
}

fn random_cnf(rng: &mut Rng, vars: usize) -> Cnf {
    let mut clause = |_| {
        (0..rng.usize(2..=4))
            .map(|_| random_lit(rng, vars))
            .collect::<Vec<_>>()
    };
    (0..vars * 3).map(&mut clause).collect()
}

fn models(cnf: &Cnf, vars: usize) -> Vec<Model> {
    let row = |bits: u32| {
        let mut model = Model::new(vars);
        (0..vars).for_each(|index| {
            model.set(Var::from_index(index).unwrap().lit(bits >> index & 1 == 1))
        });
        model
    };
    (0..1 << vars)
        .map(row)
        .filter(|model| model.satisfies(cnf))
        .collect()
}

#[test]
fn a_conflict_gives_the_first_uip_clause() {
    let cnf: Cnf = [
        lits(&[-3, 4]),
        lits(&[-4, 5]),
        lits(&[-1, -4, 6]),
        lits(&[-5, -6]),
        lits(&[2, 7]),
    ]
    .into_iter()
    .collect();
    let mut state = Propagator::new(&cnf);
    state.decide(lit(1)).unwrap();
    state.decide(lit(2)).unwrap();
    let learnt = state.decide(lit(3)).unwrap_err();
    assert_eq!(
        (learnt.lits(), learnt.assertion_level()),
        (&lits(&[-4, -1])[..], 1)
    );
    state.undo();
    assert!(!state.is_at_assertion_level(&learnt));
    state.undo();
    assert!(state.is_at_assertion_level(&learnt));
    state.assert_clause(learnt).unwrap();

    let three = lit(3).var();
    assert_eq!(
        (state.value(lit(3)), state.level_of(three)),
        (Some(false), Some(1))
    );
    assert_eq!(state.reason(three), Some(lits(&[-3, 4])));
    assert_eq!(state.reason(lit(1).var()), None);
    let with_four = state.clauses_with(lit(4).var());
    assert_eq!(
        with_four.iter().map(|id| id.index()).collect::<Vec<_>>(),
        [0, 1, 2]
    );
    let satisfied: Vec<bool> = cnf.clause_ids().map(|id| state.is_satisfied(id)).collect();
    assert_eq!(satisfied, [true, true, true, false, false]);
}

#[test]
fn the_example_solver_agrees_with_truth_tables() {
    for seed in 0..500 {
        let cnf = random_cnf(&mut Rng::with_seed(seed), 9);
        let found = example::solve(&cnf);
        assert_eq!(found.is_some(), !models(&cnf, 9).is_empty(), "seed {seed}");
        if let Some(found) = found {
            assert!(
                cnf.clauses()
                    .all(|clause| clause.iter().any(|lit| found.contains(lit)))
            );
        }
    }
}

#[test]
fn calls_in_any_order_give_only_implied_clauses() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let cnf = random_cnf(&mut rng, 9);
        let models = models(&cnf, 10);
        let mut state = Propagator::new(&cnf);
        let mut learnt: Vec<tollens::cdcl::AssertingClause> = Vec::new();
        for _ in 0..100 {
            let result = match rng.u32(..5) {
                0 | 1 => state.decide(random_lit(&mut rng, 10)),
                2 if !learnt.is_empty() => {
                    state.assert_clause(learnt[rng.usize(..learnt.len())].clone())
                }
                _ => {
                    state.undo();
                    Ok(())
                }
            };
            if let Err(clause) = result {
                let holds = |model: &Model| clause.lits().iter().any(|&lit| model.holds(lit));
                assert!(models.iter().all(holds), "seed {seed}");
                learnt.push(clause);
            }
        }
    }
}

#[test]
fn clauses_that_are_added_later_propagate_as_if_they_had_been_there() {
    let mut rng = Rng::with_seed(7);
    let consequences = |propagator: &mut Propagator, lit| {
        let holds = propagator.decide(lit).is_ok();
        holds.then(|| std::collections::BTreeSet::from_iter(propagator.trail().to_vec()))
    };
    for _ in 0..100 {
        let (mut cnf, mut grown) = (Cnf::new(), Propagator::new(&Cnf::new()));
        for vars in 2..20 {
            let clause = Vec::from_iter((0..rng.usize(1..=4)).map(|_| random_lit(&mut rng, vars)));
            cnf.add_clause(&clause);
            grown.add_clause(&clause);
            let (lit, fresh) = (random_lit(&mut rng, vars + 2), &mut Propagator::new(&cnf));
            assert_eq!(consequences(&mut grown, lit), consequences(fresh, lit));
        }
    }
}
