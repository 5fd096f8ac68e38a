//! Every question, asked through the library and compared with a truth table.

use std::collections::BTreeSet;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tollens::cnf::{Cnf, Lit, Var};
use tollens::control::Control;
use tollens::dimacs::Names;
use tollens::encode::Encoding;
use tollens::formula::Arena;
use tollens::query::{
    Assignment, Comparison, Engine, EngineOptions, Error, Explanation, Problem, Reason, Validity,
};
use tollens::syntax::{self, Syntax};

const VARS: usize = 6;
const ROWS: usize = 1 << VARS;

/// A formula's text, with bit `row` of `table` set if it is true in that row. Variable `i` is
/// called `i + 1`, as in DIMACS, and is true in the rows that have bit `i`.
#[derive(Clone, Debug)]
struct Known {
    text: String,
    table: u64,
}

fn table_of(holds: impl Fn(usize) -> bool) -> u64 {
    (0..ROWS).map(|row| u64::from(holds(row)) << row).sum()
}

fn column(index: usize) -> u64 {
    table_of(|row| row >> index & 1 == 1)
}

fn formula() -> impl Strategy<Value = Known> {
    let variable = (0..VARS).prop_map(|index| Known {
        text: format!("\"{}\"", index + 1),
        table: column(index),
    });
    let constant = any::<bool>().prop_map(|value| Known {
        text: value.to_string(),
        table: table_of(|_| value),
    });
    prop_oneof![20 => variable, 1 => constant].prop_recursive(3, 10, 3, |inner| {
        (0..9, inner.clone(), inner.clone(), inner).prop_map(|(kind, a, b, c)| {
            let ((x, y, z), (a, b, c)) = ((a.text, b.text, c.text), (a.table, b.table, c.table));
            let (text, table) = match kind {
                0 => (format!("!{x}"), !a),
                1 => (format!("({x} & !{y})"), a & !b),
                2 => (format!("({x} | {y})"), a | b),
                3 => (format!("({x} -> {y})"), !a | b),
                4 => (format!("({x} <-> {y})"), !(a ^ b)),
                5 => (format!("({x} xor {y})"), a ^ b),
                6 => (format!("ite({x}, {y}, {z})"), a & b | !a & c),
                7 => (
                    format!("atmost(1, {x}, {y}, {z})"),
                    !(a & b | a & c | b & c),
                ),
                _ => (format!("!({x} & {y})"), !(a & b)),
            };
            Known { text, table }
        })
    })
}

/// Statements or clauses over all the variables.
#[derive(Clone, Debug)]
enum Input {
    Statements(Vec<Known>),
    Clauses(Vec<Vec<(usize, bool)>>),
}

fn input() -> impl Strategy<Value = Input> {
    let clause = prop::collection::vec((0..VARS, any::<bool>()), 1..=4);
    prop_oneof![
        prop::collection::vec(formula(), 1..8).prop_map(Input::Statements),
        prop::collection::vec(clause, 0..28).prop_map(Input::Clauses),
    ]
}

impl Input {
    fn parts(&self) -> Vec<u64> {
        match self {
            Input::Statements(statements) => statements.iter().map(|known| known.table).collect(),
            Input::Clauses(clauses) => {
                let lit = |&(index, value): &(usize, bool)| {
                    if value { column(index) } else { !column(index) }
                };
                let clause = |lits: &Vec<_>| lits.iter().map(lit).fold(0, |a, b| a | b);
                clauses.iter().map(clause).collect()
            }
        }
    }

    fn table(&self) -> u64 {
        self.parts().iter().fold(u64::MAX, |a, b| a & b)
    }

    /// Part `i` is on line `i + 2`, after a statement that only mentions the variables.
    fn text(statements: &[Known]) -> String {
        let mention: String = (1..=VARS)
            .map(|number| format!("\"{number}\" | "))
            .collect();
        let lines: String = statements
            .iter()
            .map(|known| format!("{};\n", known.text))
            .collect();
        format!("{mention}true;\n{lines}")
    }

    fn cnf(clauses: &[Vec<(usize, bool)>]) -> Cnf {
        let lit = |&(index, value): &(usize, bool)| var(index).lit(value);
        let mut cnf: Cnf = clauses
            .iter()
            .map(|lits| lits.iter().map(lit).collect::<Vec<_>>())
            .collect();
        cnf.declare(var(VARS - 1));
        cnf
    }
}

fn var(index: usize) -> Var {
    Var::from_index(index).unwrap()
}

#[derive(Clone, Debug)]
struct Case {
    input: Input,
    premises: Vec<Known>,
    /// A bit for each projected variable.
    projection: Option<usize>,
    engine: Engine,
    encoding: Encoding,
}

prop_compose! {
    fn case()(
        input in input(),
        premises in prop::collection::vec(formula(), 0..3),
        projection in prop::option::of(0..ROWS),
        engine in prop::sample::select(Engine::ALL),
        encoding in prop::sample::select(&[Encoding::Full, Encoding::Polarity][..]),
    ) -> Case {
        Case { input, premises, projection, engine, encoding }
    }
}

impl Case {
    fn problem(&self) -> Problem {
        let mut problem = match &self.input {
            Input::Statements(statements) => Problem::parse(&Input::text(statements)).unwrap(),
            Input::Clauses(clauses) => Problem::from(Input::cnf(clauses)),
        };
        for premise in &self.premises {
            assert_eq!(problem.assume(&premise.text).unwrap(), []);
        }
        if self.projection.is_some() {
            problem.project(self.projected().map(var)).unwrap();
        }
        let mut options = EngineOptions::default();
        options.engine = self.engine;
        problem.set_options(options);
        problem.set_encoding(self.encoding);
        problem
    }

    fn mask(&self) -> usize {
        self.projection.unwrap_or(ROWS - 1)
    }

    fn projected(&self) -> impl Iterator<Item = usize> {
        (0..VARS).filter(|index| self.mask() >> index & 1 == 1)
    }

    fn premises(&self) -> u64 {
        self.premises
            .iter()
            .fold(u64::MAX, |table, premise| table & premise.table)
    }

    fn models(&self) -> u64 {
        self.input.table() & self.premises()
    }

    fn projected_models(&self) -> BTreeSet<usize> {
        let models = self.models();
        (0..ROWS)
            .filter(|&row| has(models, row))
            .map(|row| row & self.mask())
            .collect()
    }
}

fn has(table: u64, row: usize) -> bool {
    table >> row & 1 == 1
}

/// The row of an assignment, which must name exactly the variables of `mask`.
fn row_within(assignment: &Assignment, mask: usize) -> usize {
    let bit = |name: &str| 1 << (name.parse::<usize>().unwrap() - 1);
    assert_eq!(
        assignment.iter().map(|(name, _)| bit(&name)).sum::<usize>(),
        mask
    );
    assignment
        .iter()
        .filter(|&(_, value)| value)
        .map(|(name, _)| bit(&name))
        .sum()
}

fn row(assignment: &Assignment) -> usize {
    row_within(assignment, ROWS - 1)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn solve_finds_a_true_row_if_there_is_one(case in case()) {
        match case.problem().solve().unwrap() {
            Some(model) => assert!(has(case.models(), row(&model))),
            None => assert_eq!(case.models(), 0),
        }
    }

    #[test]
    fn valid_finds_a_false_row_under_the_premises_if_there_is_one(case in case()) {
        let counterexamples = case.premises() & !case.input.table();
        match case.problem().valid().unwrap() {
            Validity::Invalid(model) => assert!(has(counterexamples, row(&model))),
            Validity::Valid => assert_eq!(counterexamples, 0),
        }
    }

    #[test]
    fn equiv_finds_a_differing_row_and_its_true_side(case in case(), other in prop::option::of(input())) {
        let other = other.unwrap_or_else(|| match case.input.clone() {
            Input::Statements(parts) => Input::Statements(parts.into_iter().rev().collect()),
            Input::Clauses(parts) => Input::Clauses(parts.into_iter().skip(1).collect()),
        });
        let mut problem = case.problem();
        let included = match &other {
            Input::Statements(statements) => {
                problem.include(|arena| syntax::parse(arena, &Input::text(statements), Syntax::Standard))
            }
            Input::Clauses(clauses) => problem.include_cnf(&Input::cnf(clauses), &Names::default()),
        };
        let differing = case.premises() & (case.input.table() ^ other.table());
        match problem.equiv(included.unwrap()).unwrap() {
            Comparison::Equivalent => assert_eq!(differing, 0),
            Comparison::Different { counterexample, input_is_true } => {
                assert!(has(differing, row(&counterexample)));
                assert_eq!(input_is_true, has(case.input.table(), row(&counterexample)));
            }
        }
    }

    #[test]
    fn projected_equiv_compares_the_projected_models(case in case(), other in input()) {
        let mut problem = case.problem();
        let included = match &other {
            Input::Statements(statements) => {
                problem.include(|arena| syntax::parse(arena, &Input::text(statements), Syntax::Standard))
            }
            Input::Clauses(clauses) => problem.include_cnf(&Input::cnf(clauses), &Names::default()),
        };
        let first = case.projected_models();
        let second = Case { input: other, ..case.clone() }.projected_models();
        match problem.equiv_projected(included.unwrap()).unwrap() {
            Comparison::Equivalent => assert_eq!(first, second),
            Comparison::Different { counterexample, input_is_true } => {
                let row = row_within(&counterexample, case.mask());
                assert_eq!((first.contains(&row), second.contains(&row)), (input_is_true, !input_is_true));
            }
        }
    }

    #[test]
    fn models_are_the_projected_true_rows_once_each_and_the_same_when_asked_again(case in case()) {
        let problem = case.problem();
        let list = || -> Vec<usize> {
            problem.models().unwrap().map(|model| row_within(&model.unwrap(), case.mask())).collect()
        };
        let mut listed = list();
        assert_eq!(listed, list());
        listed.sort_unstable();
        assert_eq!(listed, Vec::from_iter(case.projected_models()));
    }

    #[test]
    fn count_is_the_number_of_projected_true_rows(case in case()) {
        let count = case.problem().count().unwrap();
        assert_eq!(count.to_string(), case.projected_models().len().to_string());
    }

    #[test]
    fn the_backbone_is_what_all_true_rows_agree_on(case in case()) {
        let (problem, models) = (case.problem(), case.models());
        let backbone = problem.backbone().unwrap();
        assert_eq!(backbone.is_some(), models != 0);
        if let Some(backbone) = backbone {
            let able = |to_be: (bool, bool)| {
                let can = move |&index: &usize| (models & column(index) != 0, models & !column(index) != 0) == to_be;
                case.projected().filter(can).map(var)
            };
            assert!(backbone.forced(true).eq(able((true, false))));
            assert!(backbone.forced(false).eq(able((false, true))));
            assert!(backbone.free().eq(able((true, true))));
        }
    }

    #[test]
    fn a_core_contradicts_and_needs_each_of_its_parts(case in case()) {
        let (problem, parts) = (case.problem(), case.input.parts());
        match problem.explain().unwrap() {
            Explanation::Sat(model) => assert!(has(case.models(), row(&model))),
            Explanation::Core(core) => {
                let table = |reason: &Reason| match reason {
                    Reason::Statement(statement) => parts[statement.line() as usize - 2],
                    Reason::Clause(id, _) => parts[id.index()],
                    other => panic!("unexpected {other:?}"),
                };
                let without = |left_out: usize| {
                    let kept = core.iter().enumerate().filter(|&(index, _)| index != left_out);
                    kept.fold(case.premises(), |rows, (_, reason)| rows & table(reason))
                };
                assert_eq!(without(core.len()), 0);
                assert!((0..core.len()).all(|index| without(index) != 0));
            }
        }
    }

    #[test]
    fn the_table_has_each_row_of_the_premises_with_its_value(case in case()) {
        let problem = case.problem();
        let rows = problem.table().unwrap().map(Result::unwrap).map(|(model, value)| (row(&model), value));
        let counting_up = (0..ROWS).map(|count| count.reverse_bits() >> (usize::BITS as usize - VARS));
        let expected = counting_up.filter(|&row| has(case.premises(), row));
        assert!(rows.eq(expected.map(|row| (row, has(case.input.table(), row)))));
    }

    #[test]
    fn decode_accepts_just_the_true_rows(case in case(), given in 0..ROWS) {
        let lits: Vec<Lit> = (0..VARS).map(|index| var(index).lit(given >> index & 1 == 1)).collect();
        let decoded = case.problem().decode(&lits).map(|model| row(&model)).ok();
        assert_eq!(decoded, has(case.models(), given).then_some(given));
    }

    #[test]
    fn the_normal_forms_have_the_same_true_rows(case in case()) {
        let mut problem = case.problem();
        problem.project(problem.vars()).unwrap();
        let mut of_cnf = Problem::from(problem.to_cnf().unwrap().into_owned());
        of_cnf.project(problem.vars()).unwrap();
        let nnf = Known { text: problem.to_nnf().unwrap().to_string(), table: 0 };
        let of_nnf = Problem::parse(&Input::text(&[nnf])).unwrap();
        for converted in [of_cnf, of_nnf] {
            let rows = converted.models().unwrap().map(|model| 1 << row(&model.unwrap()));
            assert_eq!(rows.sum::<u64>(), case.models());
        }
    }
}

/// Large enough for the solver to work hard, so that fresh calls take over from the incremental solver.
#[test]
fn cores_of_larger_random_formulas_are_minimal() {
    let mut rng = fastrand::Rng::with_seed(6);
    for vars in [40, 70, 100] {
        let mut clause = || [(); 3].map(|()| var(rng.usize(..vars)).lit(rng.bool()));
        let problem = Problem::from((0..vars * 6).map(|_| clause()).collect::<Cnf>());
        let Explanation::Core(core) = problem.explain().unwrap() else {
            panic!("six clauses a variable leave no model");
        };
        for left_out in 0..=core.len() {
            let kept = core
                .iter()
                .enumerate()
                .filter_map(|(index, reason)| match reason {
                    Reason::Clause(_, lits) => (index != left_out).then_some(lits),
                    other => panic!("unexpected {other:?}"),
                });
            let rest = Problem::from(kept.collect::<Cnf>());
            assert_eq!(rest.solve().unwrap().is_some(), left_out < core.len());
        }
    }
}

#[test]
fn a_formula_built_in_rust_is_explained_by_its_conjuncts() {
    let mut arena = Arena::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| arena.variable(name));
    let rule = arena.implies(a, b);
    let all = arena.and(&[a, c, rule, !b]);
    let problem = Problem::new(arena, all).unwrap();
    let Explanation::Core(core) = problem.explain().unwrap() else {
        panic!("there is no model");
    };
    assert_eq!(core.len(), 3);
    for needed in [a, rule, !b] {
        assert!(
            core.iter()
                .any(|reason| matches!(reason, Reason::Formula(part) if *part == needed))
        );
    }
}

#[test]
fn a_premise_that_cannot_be_read_leaves_no_trace() {
    let mut problem = Problem::parse("a | b").unwrap();
    assert!(matches!(problem.assume("c & (d"), Err(Error::Syntax(_))));
    assert_eq!(problem.models().unwrap().count(), 3);
}

#[test]
fn a_list_that_is_stopped_ends_with_that_error() {
    let mut problem = Problem::parse("exists i in 1..40: x[i]").unwrap();
    let control = Control::new();
    problem.set_control(control.clone());
    let mut models = problem.models().unwrap();
    assert!(models.by_ref().take(100).all(|model| model.is_ok()));
    control.interrupt();
    assert!(matches!(models.last(), Some(Err(Error::Stopped))));
}

#[test]
fn no_question_gives_a_partial_answer_when_its_time_is_up() {
    let pigeons = "forall p in 1..6: exists h in 1..5: at[p,h]
                   forall h in 1..5: atmost(1, at[p,h] for p in 1..6)";
    let mut problem = Problem::parse(pigeons).unwrap();
    problem.set_control(Control::new().with_time_limit(Duration::ZERO));
    assert!(matches!(problem.backbone(), Err(Error::Stopped)));
    assert!(matches!(problem.explain(), Err(Error::Stopped)));
    assert!(matches!(
        problem.models().unwrap().next(),
        Some(Err(Error::Stopped))
    ));
}

#[test]
fn models_are_listed_without_a_search_over_the_variables_in_no_clause() {
    let last = Lit::from_dimacs(200_000_000).unwrap();
    let unsat = Problem::from(Cnf::from_iter([[last], [!last]]));
    assert!(unsat.models().unwrap().next().is_none());

    let sat = Problem::from(Cnf::from_iter([[last]]));
    let values = sat.models().unwrap().take(4).map(|model| {
        let model = model.unwrap();
        ["1", "2", "200000000"].map(|name| model.get(name).unwrap())
    });
    let expected = [[false, false], [true, false], [false, true], [true, true]];
    assert!(values.eq(expected.map(|[first, second]| [first, second, true])));
}
