//! No pass recurses on depth, and none blows up on sharing.

use tollens::encode::{Encoding, nnf, to_cnf};

use crate::oracle::{read, read_into};

/// Takes a text through every pass, and checks that what comes out is linear in it.
fn survives(text: &str, value_if_all_true: bool) {
    let (mut arena, formula) = read(text);
    assert_eq!(arena.evaluate(formula, |_| true), value_if_all_true);
    assert!(
        to_cnf(&arena, formula, Encoding::Full)
            .unwrap()
            .cnf
            .lit_count()
            <= 10 * text.len()
    );
    let normal = nnf(&mut arena, formula).unwrap();
    let printed = arena.display(normal).to_string();
    assert!(printed.len() <= 50 * text.len());
    assert_eq!(read_into(&mut arena, &printed), normal);
    assert!(arena.abbreviate(normal, 30).chars().count() <= 30);
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

#[test]
fn a_million_parentheses_or_negations_are_no_trouble() {
    survives(&nested("(", "a", ")", 1_000_000), true);
    survives(&nested("!", "a", "", 1_000_001), false);
    survives(&nested("!(", "a", ")", 1_000_000), true);
}

#[test]
fn every_construct_nests_deeper_than_the_stack_could() {
    const DEPTH: usize = 30_000;
    for open in [
        "a -> (",
        "a & (b | ",
        "a ^ (",
        "a <-> (",
        "ite(a, b, ",
        "atleast(1, a, ",
        "(forall i in 1..1: ",
    ] {
        survives(&nested(open, "c", ")", DEPTH), true);
    }
    survives(&format!("x[{}]", nested("-(1+", "1", ")", DEPTH)), true);
    survives(
        &format!(
            "exists i in 1..1 where {}: a",
            nested("i == 1 and (", "i > 0", ")", DEPTH)
        ),
        true,
    );
}

#[test]
fn abbreviations_that_double_at_each_step_stay_linear() {
    for operator in ["&", "|", "^"] {
        let steps = (1..=200)
            .map(|i| format!("let s{i} = (s{0} {operator} a{i}) {operator} s{0}\n", i - 1));
        survives(&(steps.collect::<String>() + "s200"), true);
    }
}
