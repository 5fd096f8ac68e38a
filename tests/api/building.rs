//! Formulas that are built in Rust.

use tollens::formula::{Arena, Formula};
use tollens::query::{Comparison, Explanation, Problem, Reason};
use tollens::syntax::{self, Syntax};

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
