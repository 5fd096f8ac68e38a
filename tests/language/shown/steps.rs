//! Derivations of random formulas, marked line by line.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use tollens::control::Control;
use tollens::encode::Encoding;
use tollens::formula::Notation;
use tollens::query::{Derivation, Error, Form, Problem};

use super::laws::{Claim, USES};
use super::tree::{Op, Tree, join, not};

const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const NOTHING: Tree = Tree::Const(true);

fn random(seed: u64, largest: usize) -> (Tree, Problem) {
    let mut rng = Rng::with_seed(seed);
    let size = rng.usize(1..=largest);
    let tree = Tree::random(&mut rng, &NAMES, size);
    let problem = Problem::parse(&tree.to_string()).unwrap();
    (tree, problem)
}

fn has_count(tree: &Tree) -> bool {
    (tree.parts().iter()).any(|part| matches!(part, Tree::Op(op, _) if *op > Op::Ite))
}

/// Checks each line, adds its law to `laws`, and gives the last.
fn mark(
    derivation: &Derivation,
    (given, premise): (&Tree, &Tree),
    laws: &mut BTreeSet<&'static str>,
) -> String {
    let steps = derivation.steps();
    assert_eq!(
        (steps[0].law, &Tree::read(&steps[0].formula)),
        ("given", given)
    );
    let where_it_matters = |tree: &Tree| join(Op::And, [tree.clone(), premise.clone()]);
    let names = ["a", "b", "c", "d", "e"];
    let table = where_it_matters(given).table(&names);
    for (before, step) in steps.iter().zip(&steps[1..]) {
        let (law, subject) = (step.law, step.subject.as_deref());
        let claim = Claim {
            law,
            subject,
            premise,
        };
        assert!(
            claim.holds(&before.formula, &step.formula),
            "`{}` does not follow by {law} in\n{derivation}",
            step.formula
        );
        let line = where_it_matters(&Tree::read(&step.formula));
        assert_eq!(line.table(&names), table, "{derivation}");
        laws.insert(law);
    }
    steps[steps.len() - 1].formula.clone()
}

#[test]
fn each_step_to_the_negation_normal_form_follows_by_its_law_and_the_last_is_that_form() {
    let mut laws = BTreeSet::new();
    for seed in 0..600 {
        let (tree, problem) = random(seed, 9);
        let last = mark(&problem.nnf_steps().unwrap(), (&tree, &NOTHING), &mut laws);
        let last = Tree::read(&last);
        for part in last.parts() {
            match part {
                Tree::Not(inner) => assert!(matches!(**inner, Tree::Var(_)), "{last}"),
                Tree::Op(op, _) => assert!(matches!(op, Op::And | Op::Or), "{last}"),
                _ => assert!(matches!(part, Tree::Var(_)) || *part == last, "{last}"),
            }
        }
        let normal = problem.to_nnf().unwrap().to_string();
        if !has_count(&tree) && !normal.contains("let") {
            assert_eq!(last, Tree::read(&normal).flat(false), "{tree}");
        }
    }
    assert_eq!(laws.len(), 10, "{laws:?}");
}

/// A sum of random terms, of which some will need a long chain of consensus.
fn random_sum(rng: &mut Rng, names: &[&str]) -> Tree {
    let length = rng.usize(2..=names.len());
    let terms = (0..rng.usize(2..12)).map(|_| {
        let variables = rng.choose_multiple(names, length).into_iter();
        let variables = variables.map(|name| Tree::Var(name.to_string()));
        join(
            Op::And,
            variables.map(|v| if rng.bool() { not(&v) } else { v }),
        )
    });
    join(Op::Or, terms)
}

#[test]
fn each_step_to_the_smallest_form_follows_by_its_law_and_the_last_is_that_form() {
    let (mut laws, mut refused) = (BTreeSet::new(), 0);
    for seed in 0..900 {
        let mut rng = Rng::with_seed(!seed);
        let (tree, form) = match (seed % 3, rng.bool()) {
            (0, true) => (random_sum(&mut rng, &NAMES), Form::Dnf),
            (0, false) => (not(&random_sum(&mut rng, &NAMES)), Form::Cnf),
            (_, true) => (random(seed, 8).0, Form::Dnf),
            (_, false) => (random(seed, 8).0, Form::Cnf),
        };
        let mut problem = Problem::parse(&tree.to_string()).unwrap();
        let mut premise = NOTHING;
        if seed % 4 == 0 {
            premise = Tree::random(&mut rng, &["a", "b", "c", "e"], 3);
            problem.assume(&premise.to_string()).unwrap();
        }
        match problem.simplify_steps(form.into()) {
            Err(Error::TooLongToShow) => refused += 1,
            Err(error) => panic!("{error}: {tree} under {premise}"),
            Ok((_, derivation)) => {
                let last = mark(&derivation, (&tree, &premise), &mut laws);
                let result = problem.simplify(form.into()).unwrap();
                assert_eq!(last, result.arena().display(result.formula()).to_string());
            }
        }
    }
    assert_eq!(laws, BTreeSet::from(USES.map(|law| law.0)));
    assert!(refused < 10, "{refused} were too long");
}

#[test]
fn homework_takes_no_more_lines_than_in_class() {
    for (text, form, laws) in [
        ("a & b | a & !b", Form::Dnf, "combining"),
        ("(a | b) & (a | c)", Form::Dnf, "distribution"),
        ("a & b | a & c", Form::Cnf, "distribution"),
        ("a & b | !a & c | b & c", Form::Dnf, "consensus"),
        ("(a & b | c) & (b & a | c)", Form::Dnf, "idempotence"),
        ("a | !a & b", Form::Dnf, "redundancy"),
        ("a & (a -> b)", Form::Dnf, "implication, redundancy"),
        (
            "a & b -> a | b",
            Form::Cnf,
            "implication, De Morgan, complement",
        ),
    ] {
        let problem = Problem::parse(text).unwrap();
        let (_, derivation) = problem.simplify_steps(form.into()).unwrap();
        let used = Vec::from_iter(derivation.steps()[1..].iter().map(|step| step.law));
        assert_eq!(used.join(", "), laws, "{derivation}");
    }
}

#[test]
fn the_steps_of_cnf_have_its_very_clauses_and_each_line_says_what_its_clauses_say() {
    let mut laws = BTreeSet::new();
    for seed in 0..600 {
        let (tree, mut problem) = random(seed, 10);
        problem.set_encoding([Encoding::Full, Encoding::Polarity][seed as usize % 2]);
        let (derivation, cnf) = (problem.cnf_steps().unwrap(), problem.to_cnf().unwrap());
        let name = |var: tollens::cnf::Var| match var.index() < problem.var_count() {
            true => problem.name(var).into_owned(),
            false => format!("t{var}"),
        };
        let clauses = cnf.clauses().map(|clause| {
            let sign = |lit: &tollens::cnf::Lit| if lit.is_positive() { "" } else { "!" };
            let literals = clause
                .iter()
                .map(|lit| sign(lit).to_owned() + &name(lit.var()));
            join(Op::Or, literals.map(|literal| Tree::read(&literal)))
        });
        let shown = derivation.steps().iter().flat_map(|step| &step.clauses);
        assert!(
            shown.map(|text| Tree::read(text)).eq(clauses),
            "{derivation}"
        );

        let mut meanings: BTreeMap<String, Tree> = BTreeMap::new();
        for step in &derivation.steps()[1..] {
            laws.insert(step.law);
            let claim = Tree::read(&step.formula);
            let clauses = join(Op::And, step.clauses.iter().map(|text| Tree::read(text)));
            // The counters of a cardinality are variables that the claim does not have.
            let (outer, all) = (
                claim.names(),
                join(Op::And, [claim.clone(), clauses.clone()]),
            );
            let (all, inner) = (all.names(), all.names().len() - outer.len());
            assert!(inner == 0 || has_count(&claim), "{derivation}");
            if inner == 0 || inner < 8 && seed % 2 == 0 && claim.names().len() < 6 {
                let table = clauses.table(&all);
                let possible = table.chunks(1 << inner).map(|rows| rows.contains(&true));
                assert!(
                    possible.eq(claim.table(&outer)),
                    "{}\n{derivation}",
                    step.formula
                );
            }
            if let ("definition", Tree::Op(Op::Iff, sides)) = (step.law, &claim) {
                let meaning = step.subject.as_deref().map_or(sides[1].clone(), Tree::read);
                assert!(tree.parts().contains(&&meaning), "{derivation}");
                assert!(meanings.insert(sides[0].to_string(), meaning).is_none());
            }
        }
    }
    assert_eq!(Vec::from_iter(laws), ["assertion", "definition"]);
}

#[test]
fn a_helper_never_takes_the_name_of_a_variable() {
    let derivation = Problem::parse("t4 & h4 | c").unwrap().cnf_steps().unwrap();
    assert_eq!(derivation.steps()[1].formula, "x4 <-> t4 & h4");
}

#[test]
fn code_has_no_line_for_an_implication_since_it_has_no_sign_for_one() {
    let mut problem = Problem::parse("!a -> b").unwrap();
    problem.set_notation(Notation::Python);
    assert_eq!(
        problem.nnf_steps().unwrap().to_string(),
        "  not not a or b    given\n= a or b            double negation\n"
    );
}

#[test]
fn more_than_homework_is_refused_and_a_stop_is_obeyed() {
    let parity = Vec::from_iter((0..12).map(|i| format!("x{i}"))).join(" xor ");
    let deep = format!("{}a{}", "!(b & ".repeat(30_000), ")".repeat(30_000));
    for text in [&parity, &deep, "atleast(100, x[i] for i in 1..200)"] {
        let problem = Problem::parse(text).unwrap();
        assert!(matches!(problem.nnf_steps(), Err(Error::TooLongToShow)));
        assert_eq!(problem.cnf_steps().is_ok(), text == parity);
    }
    let (mut problem, control) = (Problem::parse("a -> b").unwrap(), Control::new());
    control.interrupt();
    problem.set_control(control);
    assert!(matches!(problem.nnf_steps(), Err(Error::Stopped)));
    assert!(matches!(problem.cnf_steps(), Err(Error::Stopped)));
}
