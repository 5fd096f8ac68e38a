//! Formulas that are built in Rust.

use tollens::formula::{Arena, Formula, Relation, View};
use tollens::query::{Comparison, Explanation, Problem, Reason};
use tollens::syntax::{self, Cell, Objective, Parser, Syntax};

#[test]
fn each_operator_builds_what_its_text_does() {
    let mut arena = Arena::new();
    let built = arena.build(|b| {
        let [p, q, r] = ["p", "q", "r"].map(|name| b.variable(name));
        b.and([
            p | q ^ r & !p,
            p.implies(q).iff(r),
            b.ite(p, q, b.term(false)),
            b.or([p, q, r]),
            b.at_most(1, [p, q]),
            b.at_least(2, [q, r]),
            b.exactly(1, [p, r]),
        ])
    });
    let text = "p | q ^ r & !p; p -> q <-> r; ite(p, q, false); p | q | r
                atmost(1, p, q); atleast(2, q, r); exactly(1, p, r)";
    let parsed = syntax::parse(&mut arena, text, Syntax::Standard).unwrap();
    let [built, parsed] = [built, parsed].map(|formula| arena.display(formula).to_string());
    assert_eq!(built, parsed);
}

#[test]
fn handles_from_before_the_problem_serve_as_premises_comparisons_and_reasons() {
    let mut arena = Arena::new();
    let [p, q, r] = ["p", "q", "r"].map(|name| arena.variable(name));
    let rules = arena.build(|b| {
        let [p, q, r] = [p, q, r].map(|formula| b.term(formula));
        p.implies(q) & r & !q
    });
    let short = arena.and(&[!p, !q, r]);
    let mut problem = Problem::new(arena, rules).unwrap();
    assert!(matches!(problem.equiv(short), Ok(Comparison::Equivalent)));
    let different = problem.equiv(Formula::FALSE);
    assert!(matches!(different, Ok(Comparison::Different { .. })));

    problem.assume_with(|_| Ok(p)).unwrap();
    let Ok(Explanation::Core(core)) = problem.explain() else {
        panic!("p contradicts the rules");
    };
    let shown = core.into_iter().map(|reason| match reason {
        Reason::Formula(formula) => problem.arena().display(formula).to_string(),
        other => panic!("{other:?}"),
    });
    assert_eq!(Vec::from_iter(shown), ["p -> q", "!q"]);
}

#[test]
fn a_view_shows_each_connective_as_it_was_written() {
    let mut arena = Arena::new();
    let [p, q] = ["p", "q"].map(|name| arena.variable(name));
    let views = [
        ("false", View::Constant(false)),
        ("p", View::Variable(arena.find("p").unwrap())),
        ("!p", View::Not(p)),
        ("p & q & p", View::And(&[p, q, p])),
        ("p | !q", View::Or(&[p, !q])),
        ("q xor p", View::Xor(q, p)),
        ("q <-> p", View::Iff(q, p)),
        ("q -> p", View::Implies(q, p)),
        ("ite(p, q, true)", View::Ite(p, q, Formula::TRUE)),
        (
            "atleast(1, p, q)",
            View::Count(&[p, q], Relation::AtLeast, 1),
        ),
        (
            "sum(2 if p, -3 if q) <= 1",
            View::Sum(&[2, -3], &[p, q], Relation::AtMost, 1),
        ),
    ];
    for (text, view) in views {
        let formula = syntax::parse(&mut arena, text, Syntax::Standard).unwrap();
        assert_eq!(arena.view(formula), view, "{text}");
    }
    let built = arena.weighted(&[(2, p), (-3, q)], Relation::AtMost, 1);
    assert_eq!(arena.view(built), views[10].1);
}

#[test]
fn a_clone_of_a_problem_takes_premises_and_objectives_of_its_own() {
    let original = Problem::parse("a | b; minimize sum(1 if a)").unwrap();
    let mut clone = original.clone();
    clone.assume("!b").unwrap();
    let a = clone.arena().find("a").unwrap().into();
    clone
        .set_objectives(vec![Objective::maximize(vec![(5, a)])])
        .unwrap();
    let value = |problem: &Problem| problem.optimize().unwrap().unwrap().values()[0];
    assert_eq!((value(&original), value(&clone)), (0, 5));
    let (arena, whole) = clone.to_formula();
    assert_eq!(arena.display(whole).to_string(), "(a | b) & !b");

    let foreign = vec![Objective::minimize(vec![(1, whole)])];
    assert!(
        Problem::parse("a")
            .unwrap()
            .set_objectives(foreign)
            .is_err()
    );
}

#[test]
fn rows_go_by_their_headings_and_only_declared_columns_must_be_usable() {
    let read = |columns: &str, headings: &[&str]| {
        let (mut arena, mut parser) = (Arena::new(), Parser::new());
        let row = vec![
            Cell::Integer(3),
            Cell::Unusable("no value".into()),
            Cell::Symbol("ann".into()),
        ];
        let headings = headings.iter().map(|&heading| heading.into()).collect();
        parser.supply_rows("Away", "rows", headings, vec![row]);
        let text = format!("data Away({columns}); forall (p, d) in Away: on[p,d]");
        match parser.parse(&mut arena, &text, Syntax::Standard) {
            Ok(document) => arena.display(document.formula()).to_string(),
            Err(error) => error.message().to_owned(),
        }
    };
    let headings = ["Day", "note", "Name"];
    assert_eq!(read("name, day", &headings), "on[ann,3]");
    assert_eq!(
        read("name, note", &headings),
        "rows, row 1, column `note`: no value"
    );
    assert_eq!(
        read("name, week", &headings),
        "rows: there is no column `week`"
    );
    assert_eq!(
        read("name, day", &[]),
        "rows, row 1: its length is 3, not 2"
    );
}
