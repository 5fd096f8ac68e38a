//! What each command prints, and its exit code.

use std::fs;
use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::common::root;
use crate::{call, folder_with, run};

const SAT: &str = "p cnf 3 2\n1 0\n-1 -3 0\n";
const UNSAT: &str = "p cnf 2 5\n1 2 0\n-1 2 0\n1 -1 0\n1 -2 0\n-1 -2 0\n";
const NAMED: &str = "c 1 car\nc 2 diesel\nc 3 heated seats\np cnf 3 2\n1 0\n-2 -1 0\n";

#[test]
fn solve_names_the_variables_in_order_of_appearance() {
    run("solve -e 'z & !a & (m <-> z)'").assert_answer(0, "sat\nz = true\na = false\nm = true\n");
    run("solve -e -a").assert_answer(0, "sat\na = false\n");
    run("solve -e 'a & !a'").assert_answer(1, "unsat\n");
    run("solve -e 'z & !a' --only-true").assert_answer(0, "sat\nz = true\n");
    run("solve -e 'z & !a' --json").assert_answer(
        0,
        "{\"result\":\"sat\",\"model\":{\"z\":true,\"a\":false}}\n",
    );
    run("solve -e false --json").assert_answer(1, "{\"result\":\"unsat\"}\n");
}

#[test]
fn dimacs_is_answered_as_solvers_answer_it() {
    call("solve --assume 2")
        .stdin(SAT)
        .run()
        .assert_answer(10, "s SATISFIABLE\nv 1 2 -3 0\n");
    call("")
        .stdin(UNSAT)
        .run()
        .assert_answer(20, "s UNSATISFIABLE\n");
    call("solve --format minisat --assume -2")
        .stdin(SAT)
        .run()
        .assert_answer(10, "SAT\n1 -2 -3 0\n");
    call("solve --format minisat")
        .stdin(UNSAT)
        .run()
        .assert_answer(20, "UNSAT\n");
    call("solve")
        .stdin("p cnf 0 0\n")
        .run()
        .assert_answer(10, "s SATISFIABLE\nv 0\n");
    let named = call("solve --format text --assume '\"heated seats\"'")
        .stdin(NAMED)
        .run();
    named.assert_answer(
        0,
        "sat\ncar = true\ndiesel = false\n\"heated seats\" = true\n",
    );
}

#[test]
fn value_lines_hold_every_variable_within_80_columns() {
    let ran = call("solve").stdin("p cnf 1500 0\n").run();
    let lines = || ran.stdout.lines().skip(1);
    assert!(lines().all(|line| line.starts_with("v ") && line.len() <= 80));
    let numbers = lines().flat_map(|line| line.split(' ').skip(1));
    assert!(
        numbers
            .map(|number| number.parse::<i32>().unwrap().abs())
            .eq((1..=1500).chain([0]))
    );
}

#[test]
fn a_premise_makes_valid_an_entailment() {
    run("valid -e 'p -> q'").assert_answer(1, "invalid\np = true\nq = false\n");
    run("valid -e q --assume 'p -> q' --assume p").assert_answer(0, "valid\n");
    assert_eq!(
        run("valid -e p --json").json(),
        json!({"result": "invalid", "counterexample": {"p": false}})
    );
}

#[test]
fn equiv_covers_both_sides_and_says_which_is_true() {
    run("equiv -e '!(a & b)' -e '!b | !a'").assert_answer(0, "equivalent\n");
    let folder = folder_with(&[
        ("both.prop", "a & b"),
        ("both.cnf", "c 1 b\nc 2 a\np cnf 2 2\n1 0 2 0\n"),
    ]);
    let compare = |inputs: &str| {
        call(&format!("equiv --json {inputs}"))
            .in_folder(&folder)
            .run()
    };
    let different = |first: bool| json!({"result": "different", "counterexample": {"a": true, "b": false}, "first": first, "second": !first});
    assert_eq!(compare("-e a both.prop").json(), different(true));
    assert_eq!(compare("both.prop -e a").json(), different(false));
    assert_eq!(compare("-e a both.cnf").json(), different(true));
    compare("both.cnf both.prop").assert_answer(0, "{\"result\":\"equivalent\"}\n");
    assert_eq!(compare("-e a both.prop --assume b").stderr, "");
    compare("-e a").assert_error("two inputs");
    compare("- -").assert_error("stdin");
}

#[test]
fn models_come_one_a_line() {
    let sorted = |arguments| {
        let mut lines: Vec<String> = run(arguments).stdout.lines().map(String::from).collect();
        lines.sort();
        lines
    };
    assert_eq!(
        sorted("models -e 'a xor b'"),
        ["a = false, b = true", "a = true, b = false"]
    );
    assert_eq!(
        sorted("models -e 'a | b | c' --project b --json"),
        [r#"{"b":false}"#, r#"{"b":true}"#]
    );
    assert_eq!(
        sorted("models -e 'a xor b' --only-true"),
        ["a = true", "b = true"]
    );
    assert_eq!(sorted("models -e 'a | b | c' --limit 5").len(), 5);
    run("models -e 'a & !a'").assert_answer(1, "");
    run("models -e true --json").assert_answer(0, "{}\n");
}

#[test]
fn the_show_lines_of_a_file_project_unless_the_flag_does() {
    let file = "p cnf 3 1\nc p show 1 0\n1 2 3 0\n";
    for (flags, count) in [("", 2), ("--project 1,2", 4)] {
        assert_eq!(
            call(&format!("models {flags}"))
                .stdin(file)
                .run()
                .stdout
                .lines()
                .count(),
            count
        );
        call(&format!("count --format text {flags}"))
            .stdin(file)
            .run()
            .assert_answer(0, &format!("{count}\n"));
    }
    let copy = call("cnf").stdin(file).run().stdout;
    assert_eq!(
        call("count --json").stdin(copy).run().json(),
        json!({"count": "2"})
    );
}

#[test]
fn count_takes_weights_from_flags_and_files() {
    run("count -e '(a & b) | (c & d)'").assert_answer(0, "7\n");
    run("count -e 'exists i in 1..30: a[i] & b[i]'").assert_answer(0, "1152715613474752327\n");
    run("count -e 'a & !a'").assert_answer(0, "0\n");
    run("count -e 'a | b' --weight a=0.25 --weight b=1/2").assert_answer(0, "0.625\n");
    let one_sign = call("count")
        .stdin("p cnf 2 1\nc p weight 1 0.25 0\nc p weight 2 0.5 0\n1 2 0\n")
        .run();
    assert!(
        one_sign.stdout.starts_with("s SATISFIABLE\nc s type wmc\n"),
        "{one_sign:?}"
    );
    assert!(one_sign.code == 0 && one_sign.stderr.contains("1-W"));
    run("count -e a --weight a=2").assert_error("from 0 to 1");
    run("count -e rain --weight rian=0.5").assert_error("did you mean `rain`");
    let twice = "p cnf 1 0\nc p weight 1 0.5 0\nc p weight 1 0.6 0\n";
    call("count").stdin(twice).run().assert_error("<stdin>:3:");
}

#[test]
fn the_backbone_of_a_feature_model_is_its_core_and_dead_features() {
    call("backbone")
        .stdin(NAMED)
        .run()
        .assert_answer(0, "sat\ntrue: car\nfalse: diesel\nfree: \"heated seats\"\n");
    let expected = json!({"result": "sat", "true": ["b"], "false": [], "free": []});
    assert_eq!(
        run("backbone -e 'a -> b' --assume a --project b --json").json(),
        expected
    );
    run("backbone -e false").assert_answer(1, "unsat\n");
}

#[test]
fn explain_gives_label_line_and_text() {
    let core = |arguments: &str, input: &str| {
        let ran = call(&format!("explain --json {arguments}"))
            .stdin(input)
            .run();
        assert_eq!((ran.code, &ran.json()["result"]), (0, &json!("unsat")));
        ran.json()["core"].clone()
    };
    assert_eq!(
        core("", "r1: a\nb\n\n!a"),
        json!([{"label": "r1", "line": 1, "text": "a"}, {"label": null, "line": 4, "text": "!a"}])
    );
    assert_eq!(core("", "a & b & !a").as_array().unwrap().len(), 2);
    assert_eq!(
        core("--assume a --assume '!b'", "c; r: a -> b"),
        json!([{"label": "r", "line": 1, "text": "a -> b"}])
    );
    assert_eq!(core("--assume 'a & !a'", "a"), json!([]));
    assert_eq!(
        core("--assume diesel", NAMED),
        json!([{"label": "clause 1", "line": 5, "text": "car"}, {"label": "clause 2", "line": 6, "text": "!diesel | !car"}])
    );
    assert_eq!(
        core("", UNSAT)[2],
        json!({"label": "clause 4", "line": 5, "text": "1 -2 0"})
    );
    let instance = &core("--assume '!x[3]'", "rows: forall r in 1..5: x[r]")[0];
    assert_eq!(
        (&instance["label"], &instance["bindings"]),
        (&json!("rows [r=3]"), &json!({"r": "3"}))
    );
    run("explain -e a").assert_answer(1, "sat\na = true\n");
}

#[test]
fn names_stay_text_in_a_table() {
    let table = |flags: &str| {
        run(&format!(
            r#"table -e '"a|b" & "=1,2"' --assume '"a|b"' {flags}"#
        ))
    };
    table("--format csv").assert_answer(0, "a|b,\"'=1,2\",value\n1,0,0\n1,1,1\n");
    table("--format markdown").assert_answer(
        0,
        "| a\\|b | =1,2 | value |\n|---|---|---|\n| 1 | 0 | 0 |\n| 1 | 1 | 1 |\n",
    );
    run("table -e '雨 & b' --assume 雨")
        .assert_answer(0, "雨 b | value\n-----+------\n1  0 | 0\n1  1 | 1\n");
    assert_eq!(
        run("table -e true --json").json(),
        json!({"assignment": {}, "value": true})
    );
    run("table -e 'exists i in 1..21: x[i]'").assert_error("limit is 20");
}

#[test]
fn decode_checks_a_model_and_hides_the_helpers() {
    let folder = folder_with(&[("f.cnf", "c 1 a\nc 2 b\np cnf 3 2\n3 0\n-3 1 0\n")]);
    let decode = |answer: &str| call("decode f.cnf").in_folder(&folder).stdin(answer).run();
    decode("c chatter\ns SATISFIABLE\nv 1 -2\nv 3 0\n")
        .assert_answer(0, "sat\na = true\nb = false\n");
    decode("SAT\n1 2 3 0\n").assert_answer(0, "sat\na = true\nb = true\n");
    decode("s UNSATISFIABLE\n").assert_answer(1, "unsat\n");
    decode("INDET\n").assert_answer(3, "unknown\n");
    decode("SAT\n-1 2 3 0\n").assert_error("clause 2");
    decode("SAT\n1 2 3 4 0\n").assert_error("variable 4");
}

#[test]
fn a_grid_shows_marks_or_last_indices() {
    run("solve -e 'q[2,1] & !q[1,1] & !q[2,10] & z' --grid q")
        .assert_answer(0, "sat\nq   1 10\n1   .\n2   X  .\nz = true\n");
    run("solve -e 'c[a,1,7] & !c[a,1,8] & c[b,1,8]' --grid c")
        .assert_answer(0, "sat\nc  1\na  7\nb  8\n");
    run("solve -e 'q[1,1]' --grid p").assert_error("it has `q`");
}

#[test]
fn an_unknown_name_is_an_error_to_project_and_a_warning_to_assume() {
    run("models -e 'engine | towbar' --project Engin").assert_error("did you mean `engine`?");
    let ran = run("solve -e towbar --assume towbra");
    ran.assert_answer(0, "sat\ntowbar = true\ntowbra = true\n");
    assert!(ran.stderr.starts_with("warning: ") && ran.stderr.contains("did you mean `towbar`?"));
    assert_eq!(run("solve -e towbar --assume towbra --quiet").stderr, "");
}

#[test]
fn constants_can_be_overridden_and_used_in_premises() {
    let input = "-e 'const N = 2; exactly(1, x[i] for i in 1..N)'";
    run(&format!("count {input} -D N=5 --assume '!x[N]'")).assert_answer(0, "4\n");
    run(&format!("count {input} -D M=5")).assert_error("M");
}

#[test]
fn proofs_are_written_checked_and_certified() {
    let folder = folder_with(&[
        ("unsat.cnf", UNSAT),
        ("sat.cnf", SAT),
        ("f.prop", "(a ^ b) & (b ^ c) & (a ^ c)"),
    ]);
    let run = |arguments: &str| call(arguments).in_folder(&folder).run();
    run("unsat.cnf proof").assert_answer(20, "s UNSATISFIABLE\n");
    run("check unsat.cnf proof --lrat hints").assert_answer(0, "s VERIFIED\n");
    run("check unsat.cnf hints").assert_answer(0, "s VERIFIED\n");
    let refused = run("check sat.cnf proof --lrat none");
    assert_eq!((refused.code, refused.verdict()), (1, "s NOT VERIFIED"));
    assert!(!folder.path().join("none").exists());
    for engine in ["dpll", "cdcl"] {
        let solved = run(&format!(
            "solve f.prop --engine {engine} --certify --proof p --proof-format text"
        ));
        solved.assert_answer(1, "unsat\n");
        assert!(solved.stderr.contains("verified"));
        run("cnf f.prop -o f.cnf").assert_answer(0, "");
        run("check f.cnf p").assert_answer(0, "s VERIFIED\n");
    }
    run("check -e 'a & !a' p --json").assert_answer(0, "{\"result\":\"verified\"}\n");
}

#[test]
fn the_suites_give_their_expected_output() {
    for suite in ["tests/suites/test0", "tests/suites/test1"] {
        let expected = fs::read_to_string(root().join(format!("{suite}.out"))).unwrap();
        run(&format!("batch {suite}.in")).assert_answer(0, &expected);
    }
}

#[test]
fn batch_goes_on_after_an_invalid_line_and_says_why() {
    let ran = call("batch").stdin("a\t*\tb\r\n\r\na b\r\na*-a").run();
    ran.assert_answer(
        0,
        "sat\nError: invalid input\nError: invalid input\nunsat\n",
    );
    assert!(ran.stderr.contains("<stdin>:3:3: "), "{}", ran.stderr);
}

#[test]
fn batch_answers_a_line_before_it_waits_for_the_next() {
    let mut child = call("batch").command.spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, answer) in [("a", "sat"), ("a*-a", "unsat")] {
        writeln!(child.stdin.as_mut().unwrap(), "{line}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn batch_reports_the_lines_that_are_not_as_expected() {
    let folder = folder_with(&[("out", "sat\r\nsat\n\n\n")]);
    let compare = |input: &str| {
        call("batch --expect out")
            .in_folder(&folder)
            .stdin(input)
            .run()
    };
    compare("a\nb\n\n").assert_answer(0, "2 lines: 2 as expected, 0 different\n");
    compare("a\nb*-b\nc").assert_answer(
        1,
        "line 2: expected `sat`, got `unsat`\nline 3: expected nothing, got `sat`\n3 lines: 1 as expected, 2 different\n",
    );
}

#[test]
fn a_number_that_a_premise_adds_to_dimacs_is_printed_like_the_others() {
    let ran = call("solve --format text --quiet --assume 2")
        .stdin("p cnf 1 1\n1 0\n")
        .run();
    ran.assert_answer(0, "sat\n1 = true\n2 = true\n");
}

#[test]
fn threads_give_the_verdict_of_one_and_a_valid_proof() {
    let pigeons = "forall p in 1..7: exists h in 1..6: x[p,h]\n\
                   forall h in 1..6: atmost(1, x[p,h] for p in 1..7)";
    for threads in ["0", "2", "8"] {
        let solve = call("solve --engine cdcl --certify --quiet --threads").arg(threads);
        solve.stdin(pigeons).run().assert_answer(1, "unsat\n");
    }
}
