//! What becomes of a handle, a variable or a setting that makes no sense where it is used.

use tollens::cdcl::{Propagator, Solver};
use tollens::cnf::{Cnf, Lit, Var, Verdict};
use tollens::count::Weights;
use tollens::dpll::Branching;
use tollens::encode::{self, Encoder, Encoding};
use tollens::formula::{Arena, Formula};
use tollens::query::{Engine, EngineOptions, Error, Problem};
use tollens::syntax::{Parser, Syntax};
use tollens::{dimacs, input::Input};

/// An arena with a single name, and a name and a node that it lacks.
fn arena_and_strangers() -> (Arena, [Formula; 2]) {
    let mut arena = Arena::new();
    let a = arena.variable("a");
    let mut larger = arena.clone();
    let b = larger.variable("b");
    (arena, [b, larger.and(&[a, b])])
}

fn var(number: i32) -> Var {
    Var::from_dimacs(number).unwrap()
}

#[track_caller]
fn assert_foreign<T: std::fmt::Debug>(result: Result<T, impl Into<Error>>) {
    let error = result.map_err(Into::into).unwrap_err();
    let is_foreign = matches!(error, Error::Encode(encode::Error::ForeignFormula));
    assert!(is_foreign, "{error}");
}

#[test]
fn a_formula_of_another_arena_is_an_error_that_leaves_the_problem_whole() {
    let (mut arena, strangers) = arena_and_strangers();
    for stranger in strangers {
        assert_foreign(encode::to_cnf(&arena, stranger, Encoding::Full));
        assert_foreign(encode::nnf(&mut arena, stranger));
        let mut encoder = Encoder::new(&arena, Encoding::Full).unwrap();
        assert_foreign(encoder.selector(stranger));
        assert_foreign(Problem::new(arena.clone(), stranger));

        let mut problem = Problem::new(arena.clone(), Formula::TRUE).unwrap();
        assert_foreign(problem.equiv(stranger));
        assert_foreign(problem.assume_with(|_| Ok(stranger)));
        assert_foreign(problem.include(|_| Ok(stranger)));
        assert_foreign(problem.include(|arena| {
            *arena = Arena::new();
            Ok(Formula::TRUE)
        }));
        assert_eq!(problem.count().unwrap().to_u128(), Some(2));
    }
    let document = Parser::new().parse(&mut Arena::new(), "p | q", Syntax::Standard);
    assert_foreign(Problem::from_document(arena, &document.unwrap()));
}

#[test]
#[should_panic = "belongs to another arena"]
fn an_arena_refuses_to_store_a_name_that_it_lacks() {
    let (mut arena, [stranger, _]) = arena_and_strangers();
    arena.xor(Formula::TRUE, stranger);
}

#[test]
fn a_name_from_after_the_encoding_has_no_variable() {
    let mut arena = Arena::new();
    let formula = arena.build(|b| b.variable("a") & b.variable("b") | b.variable("c"));
    let map = encode::to_cnf(&arena, formula, Encoding::Full).unwrap().map;
    arena.variable("late");
    let vars = Vec::from_iter(arena.names().map(|name| map.var(name)));
    assert_eq!(vars, [Some(var(1)), Some(var(2)), Some(var(3)), None]);
    assert_eq!(map.describe(&Arena::new(), var(4).positive(), 80), None);
}

#[test]
fn the_number_of_a_helper_variable_cannot_be_weighed_or_projected_on() {
    let mut problem = Problem::parse("a & b | c").unwrap();
    let helper = var(4);
    assert_eq!(problem.to_cnf().unwrap().var_count(), 4);
    let mut weights = Weights::new();
    weights.insert_probability(helper, "0.5".parse().unwrap());
    let errors = [
        problem.count_weighted(&weights).unwrap_err(),
        problem.project([helper]).unwrap_err(),
    ];
    for error in errors {
        assert!(matches!(error, Error::ForeignVariable(var) if var == helper));
    }
    assert_eq!(problem.count().unwrap().to_u128(), Some(5));
}

#[test]
fn a_named_variable_that_the_clauses_lack_is_a_variable_of_its_own() {
    let file = dimacs::read(Input::new(&b"c 1 a\nc 2 b\np cnf 2 0\n"[..])).unwrap();
    let mut problem = Problem::from_cnf(Cnf::new(), file.names);
    problem.assume("a & !new").unwrap();
    assert_eq!(problem.count().unwrap().to_u128(), Some(2));
}

#[test]
fn a_premise_past_the_limit_of_variables_leaves_the_problem_whole() {
    let mut cnf = Cnf::new();
    cnf.declare(Var::from_index(Var::LIMIT - 2).unwrap());
    let mut problem = Problem::from(cnf);
    let refused = problem.assume("one & two");
    assert!(matches!(refused, Err(Error::TooManyVariables)));
    assert_eq!(problem.var_count(), Var::LIMIT - 1);
    assert!(problem.var("one").is_err() && problem.var("two").is_err());
}

#[test]
fn a_variable_that_an_engine_has_never_seen_is_free() {
    let cnf = Cnf::from_iter([[var(1).positive()]]);
    let stranger: Lit = var(1000).negative();

    let mut solver = Solver::new();
    solver.add_cnf(&cnf);
    assert_eq!(solver.fixed(stranger), None);
    assert_eq!(solver.solve_assuming(&[stranger]), Verdict::Sat);
    assert!(solver.model().unwrap().holds(stranger));

    let mut propagator = Propagator::new(&cnf);
    assert_eq!(propagator.value(stranger), None);
    assert_eq!(propagator.reason(stranger.var()), None);
    assert_eq!(propagator.clauses_with(stranger.var()), []);
    assert_eq!(propagator.decide(stranger), Ok(()));
    assert_eq!(propagator.level_of(stranger.var()), Some(1));
}

#[test]
fn weights_of_a_branching_rule_that_are_no_numbers_change_no_verdict() {
    let mut problem = Problem::parse("a ^ b; b ^ c; c ^ a").unwrap();
    let mut options = EngineOptions::default();
    options.engine = Engine::Dpll;
    options.dpll.branching = Branching::ShortestClause;
    (options.dpll.alpha, options.dpll.beta) = (f64::NAN, f64::NEG_INFINITY);
    problem.set_options(options);
    assert!(problem.solve().unwrap().is_none());
}
