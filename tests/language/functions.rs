//! `let` with parameters and `if`, and the words that are keywords only in their place.

use tollens::formula::Arena;
use tollens::syntax::{Parser, Syntax};

use crate::oracle::{assert_refused, document, read, shown};

#[test]
fn a_call_stands_for_the_body_with_its_arguments() {
    for (text, meant) in [
        (
            "let w(p) = exists d in 1..2: on[p,d]\nw(ann) -> w(1+1)",
            "on[ann,1] | on[ann,2] -> on[2,1] | on[2,2]",
        ),
        ("let both(p, q) = p & q; both(rain, snow)", "rain & snow"),
        (
            "let f(n) = if n == 0 then a\n else x[n] xor f(n-1)\nf(2)",
            "x[2] xor (x[1] xor a)",
        ),
        (
            "forall i in 1..3: if i in {1} then a else if i > 2 then c else b",
            "a & b & c",
        ),
        ("let sum(i) = a[i] xor b[i]; sum(1)", "a[1] xor b[1]"),
        // The caller's `d` is not the body's.
        ("let f(p) = x[p,d]; forall d in 1..1: f(d)", "x[1,d]"),
    ] {
        assert_eq!(shown(text), meant, "{text}");
    }
}

#[test]
fn recursion_may_be_deep_and_each_call_is_built_once() {
    let deep = "let f(n) = if n == 0 then true else x[n] & f(n-1); f(200000)";
    let branching = "let f(n) = if n < 2 then x[n] else f(n-1) xor f(n-2) & y[n]; f(300)";
    assert_eq!(
        [deep, branching].map(|text| read(text).0.names().len()),
        [200_000, 301]
    );
}

#[test]
fn a_wrong_call_is_an_error() {
    for (text, words) in [
        ("let f(n) = x[n]; f(1, 2)", "takes 1 argument, not 2"),
        ("let f(n) = x[n]; f[1]", "in parentheses"),
        ("let f(n) = x[n]; f", "in parentheses"),
        ("let f(n, n) = x[n]; a", "comes twice"),
        ("let f(n) = x[n]; let f(m) = y[m]; a", "defined twice"),
        ("let f(n) = f(n); f(1)", "depends on itself"),
        ("let f(n) = f(n+1); f(1)", "needs a case that does not"),
        (
            "let f(n) = x[1/n]; forall i in 0..1: f(i)",
            "division by zero [i=0] in `f(0)`",
        ),
        ("if 1 == 1 then a\nb", "`else`"),
    ] {
        assert_refused(text, words);
    }
}

#[test]
fn a_later_text_can_call_and_its_errors_are_placed_in_it() {
    let (mut arena, mut parser) = (Arena::new(), Parser::new());
    let first = "a; # long enough that its places are beyond the next text\nlet f(n) = x[6/n]";
    parser.parse(&mut arena, first, Syntax::Standard).unwrap();
    let error = parser
        .parse_more(&mut arena, "b | f(0)", Syntax::Standard)
        .unwrap_err();
    assert_eq!(error.location().unwrap().to_string(), "1:5");
    let later = parser
        .parse_more(&mut arena, "f(2)", Syntax::Standard)
        .unwrap();
    assert_eq!(arena.display(later.formula()).to_string(), "x[3]");
    assert!(parser.parse(&mut arena, "f(2)", Syntax::Standard).is_err());
}

#[test]
fn each_new_word_is_still_a_name() {
    for word in [
        "sum", "if", "then", "else", "soft", "data", "show", "minimize", "maximise",
    ] {
        for (text, meant) in [
            ("W", "W"),
            ("W\n(a | b)", "W & (a | b)"),
            ("W\n-a", "W & !a"),
            ("W: a -> W", "a -> W"),
            ("W nand a", "!(W & a)"),
            ("W[1] + W", "W[1] | W"),
            ("let W = a; !W", "!a"),
            ("forall W in {p}: W", "p"),
            ("forall i in {W}: W | x[i]", "W | x[W]"),
        ] {
            assert_eq!(
                shown(&text.replace('W', word)),
                meant.replace('W', word),
                "{text}"
            );
        }
    }
}

#[test]
fn objectives_mention_no_variable_unless_they_are_kept() {
    let text = "a\nforall i in 1..2: soft i: x[i]\ngain: maximize sum(2 if b)\nsoft 1: c";
    let mut arena = Arena::new();
    let left_out = document(&mut arena, text, Syntax::Standard).unwrap();
    assert!(left_out.has_objectives() && left_out.objectives().is_empty());
    assert_eq!(arena.names().len(), 1);
    let kept = Parser::new()
        .keep_objectives(true)
        .parse(&mut arena, text, Syntax::Standard);
    let kept = kept.unwrap();
    let objectives = kept
        .objectives()
        .iter()
        .map(|it| (it.name(), it.is_maximised()));
    assert_eq!(
        Vec::from_iter(objectives),
        [("soft", false), ("gain", true)]
    );
    assert_eq!(kept.formula(), left_out.formula());
    assert_refused("exists i in 1..2: soft 1: x[i]", "put `soft` first");
    assert_refused("on[1]; show no", "no variable or family `no`");
}
