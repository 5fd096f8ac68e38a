//! Parities and sums at sizes that their clauses alone would put out of reach, and the questions
//! that rest on counting.

use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::common::{Ran, answers};
use crate::{call, run};

fn ask(arguments: &str, text: &str) -> Ran {
    call(&format!("{arguments} --json")).stdin(text).run()
}

fn count(arguments: &str, text: &str) -> BigUint {
    let answer = ask(&format!("count {arguments}"), text).json();
    answer["count"].as_str().unwrap().parse().unwrap()
}

fn choose(all: u32, some: u32) -> BigUint {
    (0..some).fold(1u8.into(), |ways: BigUint, taken| {
        ways * (all - taken) / (taken + 1)
    })
}

fn distinct_lines(ran: &Ran) -> usize {
    std::collections::BTreeSet::from_iter(ran.stdout.lines()).len()
}

/// Independent equations over 120 variables: each has one that no earlier one has.
fn equations() -> Vec<Vec<usize>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |last: usize| (1..last).filter(|_| rng.bool()).chain([last]).collect();
    (41..=120).map(row).collect()
}

fn joined(row: &[usize], prefix: &str, separator: &str) -> String {
    Vec::from_iter(row.iter().map(|var| format!("{prefix}{var}"))).join(separator)
}

#[test]
fn every_question_eliminates_parities_whether_written_as_formulas_x_lines_or_clauses() {
    let formula = String::from_iter(
        equations()
            .iter()
            .map(|row| joined(row, "x", " xor ") + "\n"),
    );
    let lines = String::from_iter(
        equations()
            .iter()
            .map(|row| format!("x {} 0\n", joined(row, "", " "))),
    );
    let clauses = call("cnf").stdin(&formula).run().stdout;
    for text in [&formula, &format!("p cnf 120 80\n{lines}"), &clauses] {
        assert_eq!(count("", text), BigUint::from(1u64 << 40));
        assert_eq!(distinct_lines(&ask("models --limit 50", text)), 50);
        assert_eq!(ask("backbone", text).json()["false"], json!([]));
    }
    let rules = String::from_iter((1..=40).map(|i| format!("x{i} | x{} | !x{}\n", i + 40, i + 80)));
    assert_eq!(
        distinct_lines(&ask("models --limit 50", &(formula.clone() + &rules))),
        50
    );

    // The sum of three equations, denied.
    let sum = joined(&equations()[77..].concat(), "x", " xor ");
    let core = ask("explain", &format!("{formula}!({sum})")).json();
    let lines = core["core"]
        .as_array()
        .unwrap()
        .iter()
        .map(|part| &part["line"]);
    assert!(lines.eq(&[78, 79, 80, 81].map(Value::from)), "{core}");
}

#[test]
fn large_sums_are_counted_as_one_constraint() {
    let few = "atmost(20, x[i] for i in 1..2000)";
    let up_to = |all, most| (0..=most).map(|some| choose(all, some)).sum::<BigUint>();
    assert_eq!(count("", few), up_to(2000, 20));
    assert_eq!(
        count("--assume 'x[1] -> x[2]'", few),
        up_to(2000, 20) - up_to(1998, 19)
    );
    assert_eq!(
        count("", &format!("on -> {few}")),
        up_to(2000, 20) + (BigUint::from(1u8) << 2000)
    );
    let spaced = "exactly(10, s[i] for i in 1..500); forall i in 1..499: !(s[i] & s[i+1])";
    assert_eq!(count("", spaced), choose(491, 10));
    let hidden = "exactly(40, b, c, a[i] for i in 1..300)";
    assert_eq!(
        count("--project a", hidden),
        up_to(300, 40) - up_to(300, 37)
    );
}

#[test]
fn shortcuts_give_way_where_clauses_are_easier() {
    // Two numbers of 20 bits: a million totals, but a few hundred clauses.
    let number = |name| {
        Vec::from_iter((0..20).map(|bit| format!("{} if {name}[{bit}]", 1 << bit))).join(", ")
    };
    let digits = |name| format!("forall i in 0..18: {name}[i] | {name}[i+1]");
    let text = format!(
        "sum({}, {}) <= 1500000; {}; {}",
        number("a"),
        number("b"),
        digits("a"),
        digits("b")
    );
    let values = Vec::from_iter((0..1u32 << 20).filter(|n| !(n | n >> 1) & ((1 << 19) - 1) == 0));
    let pairs: usize = values
        .iter()
        .map(|a| values.partition_point(|b| a + b <= 1_500_000))
        .sum();
    assert_eq!(count("", &text), pairs.into());

    // A dense core at the end of a chain, whose long count each of its rows would hold.
    let core =
        "forall a in 1..19, b in 1..a-1: y[a] | y[b] | x[1]; forall i in 1..19999: x[i] | x[i+1]";
    let step = |(a, b): (BigUint, BigUint), _| (&a + b, a);
    let (with, without) = (1..20_000).fold((1u8.into(), 1u8.into()), step);
    assert_eq!(count("", core), (with << 19) + without * 20u8);
}

#[test]
fn each_user_of_a_shared_counter_has_a_definition() {
    let steps =
        run("cnf --steps -e 'x | atleast(2, a, b, c, d); y | atmost(2, a, b, c, d)'").stdout;
    assert_eq!(steps.matches("definition").count(), 2, "{steps}");
}

#[test]
fn counting_arguments_see_through_the_encoding() {
    for text in [
        "forall v in 1..41: exactly(1, e[v+w,v*w] for w in 1..41 where w != v)",
        "forall d in 1..30: atleast(5, on[p,d] for p in 1..21)\nforall p in 1..21: atmost(7, on[p,d] for d in 1..30)",
        "forall i in 1..40: exactly(1, at[i,b] for b in 1..9)\nforall b in 1..9: sum(i if at[i,b] for i in 1..40) <= 91",
    ] {
        assert_eq!(ask("solve", text).json()["result"], "unsat", "{text}");
    }
    // Each hole is taken, which takes an argument for each.
    let pigeons = "forall p in 1..20: exactly(1, at[p,h] for h in 1..20)
        forall h in 1..20: atmost(1, at[p,h] for p in 1..20) & (taken[h] <-> (exists p in 1..20: at[p,h]))";
    let backbone = ask("backbone --project taken", pigeons).json();
    assert_eq!(backbone["true"].as_array().unwrap().len(), 20);
}

#[test]
fn cardinalities_are_networks_and_share_them() {
    let clauses = |flags: &str, text: &str| -> usize {
        let cnf = call(&format!("cnf {flags}")).stdin(text).run().stdout;
        let header = cnf.lines().find(|line| line.starts_with('p')).unwrap();
        header.rsplit(' ').next().unwrap().parse().unwrap()
    };
    // A plain cardinality network takes 26,876 in one direction.
    let half = "atleast(200, x[i] for i in 1..400)";
    assert!(clauses("--encoding polarity", half) < 26_876);
    let both = format!("{half}; a -> atmost(199, x[401-i] for i in 1..400)");
    assert!(clauses("", half) < 2 * 26_876 && clauses("", &both) < clauses("", half) + 10);
}

#[test]
fn shares_are_never_rounded_to_a_certainty() {
    let shares = ask("count --each", "a | (forall i in 1..100: x[i]); b -> !a").json();
    assert_eq!(shares["shares"]["a"].as_f64(), Some(0.9999999999));
    assert_eq!(shares["shares"]["b"].as_f64(), Some(7.888609052e-31));
    let negative = "p cnf 1 0\nc p weight 1 -1 0\nc p weight -1 2 0\n";
    for command in ["count --each", "models --random 1"] {
        call(command)
            .stdin(negative)
            .run()
            .assert_error("a weight is negative");
    }
    let ignored = ask("count --each", &format!("{negative}c p show 0\n"));
    assert_eq!(ignored.json(), json!({"shares": {}}));
    run("count --each --format competition -e a").assert_error("text and JSON");
}

#[test]
fn random_models_follow_the_seed_and_the_weights() {
    let draw = |flags: &str| run(&format!("models -e 'a | b' --random 3000 {flags}")).stdout;
    assert_eq!(draw("--seed 1"), draw("--seed 1"));
    assert_ne!(draw("--seed 1"), draw("--seed 2"));
    // Two thirds, and 0.1 over 0.55; the margin is four standard deviations.
    for (flags, expected) in [
        ("", 2000),
        ("--weight a=0.1 --weight b=0.5", 545),
        ("--project a", 1500),
    ] {
        let found = draw(flags).matches("a = true").count();
        assert!(found.abs_diff(expected) < 110, "{found} with {flags}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_cliff_gets_its_listed_answer() {
    for (file, row) in answers("cliffs") {
        let ran = call(&format!("{} --json", row[0])).arg(&file).run();
        let length = |value: &Value| value.as_array().unwrap().len();
        let answer = match &*row[0] {
            "count" => ran.json()["count"].as_str().unwrap().to_owned(),
            "backbone" => format!(
                "{} forced",
                length(&ran.json()["true"]) + length(&ran.json()["false"])
            ),
            "solve" | "valid" => ran.json()["result"].as_str().unwrap().to_owned(),
            _ => format!("{} models", distinct_lines(&ran)),
        };
        assert_eq!(answer, row[1], "{}", file.display());
    }
}

#[test]
fn sums_that_cross_are_counted_row_by_row() {
    let lines = |side, each| {
        format!(
            "forall r in 1..{side}: exactly({each}, x[r,c] for c in 1..{side})
             forall c in 1..{side}: exactly({each}, x[r,c] for r in 1..{side})"
        )
    };
    // OEIS A001499 and A000166.
    assert_eq!(count("", &lines(8, 2)), 187_530_840u64.into());
    let derangements = lines(14, 1) + "\nforall r in 1..14: !x[r,r]";
    assert_eq!(count("", &derangements), 32_071_101_049u64.into());
    assert_eq!(distinct_lines(&ask("models --random 5", &derangements)), 5);
}

#[test]
fn crossing_sums_parities_and_rules_count_as_their_truth_table_does() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..60 {
        let mut statement = || {
            let length = rng.usize(4..11);
            let vars = rng.choose_multiple(0..11, length).into_iter();
            let lits =
                Vec::from_iter(vars.map(|it| format!("{}x{it}", ["!", "", ""][rng.usize(..3)])));
            let (list, bound) = (lits.join(", "), length / 2 + rng.usize(..2));
            match rng.u8(..8) {
                0 => format!("atmost({bound}, {list})"),
                1 => format!("atleast({}, {list})", bound - 1),
                2 => format!("exactly({bound}, {list}, {} & x11)", lits[0]),
                3 => format!("x11 -> atmost({bound}, {list})"),
                4 => format!("sum(3 if {}) <= {}", lits.join(", 2 if "), 2 * bound),
                5 => lits.join(" | "),
                _ => lits.join(" xor "),
            }
        };
        let text =
            Vec::from_iter((0..5).map(|_| statement())).join("\n") + ["", "\nx3"][rng.usize(..2)];
        let rows = ask("table", &text).stdout;
        let models = rows.lines().filter(|row| row.contains(r#""value":true"#));
        assert_eq!(count("", &text), models.count().into(), "{text}");
    }
}

#[test]
fn dense_parities_are_solved_as_plain_clauses_too() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut row = || Vec::from_iter((1..=300).filter(|_| rng.bool()));
    let text = String::from_iter((0..290).map(|_| joined(&row(), "x", " xor ") + "\n"));
    let clauses = call("cnf").stdin(text).run().stdout;
    let solved = call("solve --stats").stdin(clauses).run();
    assert_eq!(solved.verdict(), "s SATISFIABLE");
    assert!(solved.stderr.contains("gauss"), "{}", solved.stderr);
}

#[test]
fn a_large_sum_is_kept_whole_while_the_rest_is_shortened() {
    let sum = "sum(1 + i * 7919 mod 50 if x[i] for i in 1..100) <= 500";
    let shortened = |text: String| call("simplify").stdin(text).run().stdout;
    let beside = shortened(format!("{sum}\n(a & b) | (a & !b)"));
    assert!(
        beside.contains("sum(20 if x[1], ") && !beside.contains('b'),
        "{beside}"
    );
    assert_eq!(shortened(format!("a & (a | ({sum}))")), "a\n");
}
