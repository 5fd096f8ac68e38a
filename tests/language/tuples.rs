//! Tuples, membership, and the lookups that must find just what a scan would.

use fastrand::Rng;
use tollens::formula::Arena;
use tollens::syntax::Syntax;

use crate::oracle::{assert_refused, document, shown};

#[test]
fn a_binding_unpacks_a_tuple_and_a_condition_tests_membership() {
    let sets = "const E = {(a, 1), (b, 2), (a, 3)}; const Odd = {1, 3}; const Start = (a, 3);";
    for (rule, meant) in [
        ("forall (p, d) in E: x[p,d]", "x[a,1] & x[b,2] & x[a,3]"),
        ("exists (_, d) in E where d in Odd: x[d]", "x[1] | x[3]"),
        ("forall (p, d) in E where d not in Odd: x[p]", "x[b]"),
        ("forall i in 1..3 where (a, i) ∉ E: x[i]", "x[2]"),
        (
            "forall i in 1..9 where i in 2..3 or i in {7}: x[i]",
            "x[2] & x[3] & x[7]",
        ),
        (
            "forall (p, d) in E where (p, d) != Start and p == a: x[d]",
            "x[1]",
        ),
        (
            "forall i in 1..2, (j, _) in {(i+1, 0)}: x[i,j]",
            "x[1,2] & x[2,3]",
        ),
        ("forall i in 1..2 where not i in {}: x[i]", "x[1] & x[2]"),
    ] {
        assert_eq!(shown(&format!("{sets} {rule}")), meant, "{rule}");
    }
}

#[test]
fn what_could_never_match_is_an_error() {
    let sets = "const E = {(a, 1), (b, 2)}; const N = 3; const Many = 1..100;";
    for (rule, words) in [
        ("forall (p, d, e) in E: x[p]", "unpacks a tuple of 3"),
        ("forall (p, d) in 1..N: x[p]", "is a single value"),
        ("forall p in E: x[p]", "found a tuple"),
        (
            "forall i in 1..N where i in E: x[i]",
            "never equal to a tuple of 2",
        ),
        ("forall i in Many where (i, 1, 1) in E: x[i]", "never equal"),
        ("forall i in 1..N where i in N: x[i]", "`N` is not a set"),
        (
            "forall i in 1..N where i in F: x[i]",
            "unknown constant `F`",
        ),
        (
            "forall i in Many where i == M: x[i]",
            "unknown constant `M`",
        ),
        (
            "forall p in {a}: forall (p, d) in E: x[p,d]",
            "bound already",
        ),
        ("const F = {1, (2, 3)}; x", "the first is a single value"),
        ("const F = {(1, (2, 3))}; x", "not tuples"),
    ] {
        assert_refused(&format!("{sets} {rule}"), words);
    }
}

#[test]
fn a_symbol_in_a_pattern_or_nearly_in_a_set_gets_a_warning() {
    let sets = "const People = {ann, bo, cy}; const Away = {(ann, 1), (bo, 2)};";
    for (rule, names) in [
        (
            "forall (ann, d) in Away: x[ann,d]",
            &["captured-symbol"][..],
        ),
        ("const Clash = {(Ann, bo)}; x", &["similar-names"]),
        ("forall (p, day) in Away: x[p]", &[]),
        (
            "forall p in People, d in 1..2 where (p, d) in Away: x[p]",
            &[],
        ),
    ] {
        let text = format!("{sets} {rule}");
        let found = document(&mut Arena::new(), &text, Syntax::Standard).unwrap();
        assert_eq!(
            Vec::from_iter(found.warnings().iter().map(|w| w.name())),
            names,
            "{rule}"
        );
    }
}

fn random_test(rng: &mut Rng) -> String {
    let mut term = || ["a", "b", "c", "a+1", "3", "b-c"][rng.usize(..6)];
    let [x, y, z] = [term(), term(), term()];
    match rng.usize(..8) {
        0 | 1 => format!("{x} == {y}"),
        2 => format!("({x}, {y}) in E"),
        3 => format!("{x} in L"),
        4 => format!("{x} in {{{y}, {z}}}"),
        5 => format!("{x} in {y}..{z}+2"),
        6 => format!("({x}, {y}) == ({z}, 2)"),
        _ => format!("({x}, {y}) not in E"),
    }
}

#[test]
fn a_lookup_gives_the_instances_of_a_scan_in_their_order() {
    let mut rng = Rng::with_seed(1);
    let mut with_instances = 0;
    for _ in 0..400 {
        let pairs =
            Vec::from_iter((0..30).map(|_| format!("({}, {})", rng.u8(..12), rng.u8(..12))));
        let list = Vec::from_iter((0..20).map(|_| rng.u8(..14).to_string()));
        let sets = format!(
            "const E = {{{}}}; const L = {{{}}};",
            pairs.join(", "),
            list.join(", ")
        );
        let bindings = [
            "a in L, (b, c) in E",
            "(a, b) in E, c in 0..12",
            "c in 1..11, b in L, a in -2..9",
            "(c, _) in E, (a, b) in E",
        ][rng.usize(..4)];
        let mut condition = random_test(&mut rng);
        for _ in 0..rng.usize(..4) {
            let (sign, test) = (["and", "or"][rng.usize(..2)], random_test(&mut rng));
            condition = format!("{test} {sign} ({condition})");
        }
        let [looked_up, scanned] = ["", "not not "].map(|guard| {
            shown(&format!(
                "{sets} forall {bindings} where {guard}({condition}): x[a,b,c]"
            ))
        });
        assert_eq!(looked_up, scanned, "{bindings} where {condition}");
        with_instances += usize::from(scanned != "true");
    }
    assert!(with_instances > 200, "{with_instances}");
}

/// Scanned, each of these would pass the limit on steps.
#[test]
fn a_large_graph_is_looked_up() {
    let pairs = Vec::from_iter((1..=10_000).map(|node| format!("({node}, {})", node % 10_000 + 1)));
    for (rule, names) in [
        (
            "forall v in V: exists (a, b) in E where a == v: x[a,b]",
            10_000,
        ),
        (
            "forall v in V: exists (a, b) in E where a == v or b == v: x[a,b]",
            10_000,
        ),
        (
            "forall a in V, b in V where (a, b) in E or (b, a) in E: x[a,b]",
            20_000,
        ),
        ("forall a in V, b in V where b == a + 1: x[a,b]", 9_999),
    ] {
        let text = format!(
            "const V = 1..10000; const E = {{{}}}; {rule}",
            pairs.join(", ")
        );
        assert_eq!(crate::oracle::read(&text).0.names().len(), names, "{rule}");
    }
}
