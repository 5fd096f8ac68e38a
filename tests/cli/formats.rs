//! What other programs read and what users keep: exit codes, JSON, the solvers' formats and saved
//! files. A case may be added here or to `tests/saved`, but never changed or taken away.

use std::fs;

use crate::common::root;
use crate::{call, run};

/// Each command line, and under it the exit code and the output. Where it shows a model, the input
/// allows no other.
const OUTPUTS: &str = r#"
$ solve -e 'a & !b' --json
0 {"result":"sat","model":{"a":true,"b":false}}
$ solve -e 'a & !a' --json
1 {"result":"unsat"}
$ solve -e a --time-limit 0 --json
3 {"result":"unknown"}
$ solve -e 'a &' --json
2
$ solve -e 'a & !b'
0 sat
a = true
b = false
$ solve -e 'a & !a'
1 unsat
$ solve -e a --time-limit 0
3 unknown
$ tests/saved/named.cnf
10 s SATISFIABLE
v -1 -2 -3 -4 5 0
$ tests/saved/unsat.cnf
20 s UNSATISFIABLE
$ tests/saved/unsat.cnf --time-limit 0
0 s UNKNOWN
$ solve -e 'a & !b' --format minisat
10 SAT
1 -2 0
$ solve -e 'a & !a' --format minisat
20 UNSAT
$ solve -e a --format minisat --time-limit 0
0 INDET
$ valid -e 'a | !a' --json
0 {"result":"valid"}
$ valid -e a --json
1 {"result":"invalid","counterexample":{"a":false}}
$ equiv -e a -e '!!a' --json
0 {"result":"equivalent"}
$ equiv -e 'a & b' -e a --json
1 {"result":"different","counterexample":{"a":true,"b":false},"first":false,"second":true}
$ models -e 'a & !b' --json
0 {"a":true,"b":false}
$ models -e 'a & !b'
0 a = true, b = false
$ models -e 'a & !a' --json
1
$ models -e a --time-limit 0 --json
3 {"result":"incomplete"}
$ count -e 'a | b' --json
0 {"count":"3"}
$ count -e 'a & !a'
0 0
$ count -e a --weight a=1/8 --json
0 {"count":"0.125"}
$ count -e a --time-limit 0 --json
3 {"result":"unknown"}
$ count tests/saved/named.cnf
0 s SATISFIABLE
c s type mc
c s log10-estimate 0
c s exact arb int 1
$ count -e 'a | b' --project a --weight a=0.1 --assume a --format competition
0 s SATISFIABLE
c s type pwmc
c s log10-estimate -1
c s exact double prec-sci 1e-01
$ backbone -e 'a & !b & (c | d)' --json
0 {"result":"sat","true":["a"],"false":["b"],"free":["c","d"]}
$ backbone -e 'a & !a' --json
1 {"result":"unsat"}
$ explain -e 'on: forall i in 1..2: x[i]; !x[2]' --json
0 {"result":"unsat","core":[{"label":"on [i=2]","line":1,"text":"forall i in 1..2: x[i]","bindings":{"i":"2"}},{"label":null,"line":1,"text":"!x[2]"}]}
$ explain -e a --json
1 {"result":"sat","model":{"a":true}}
$ table -e '!a' --json
0 {"assignment":{"a":false},"value":true}
{"assignment":{"a":true},"value":false}
$ table -e '!a' --format csv
0 a,value
0,1
1,0
$ decode tests/saved/unsat.cnf tests/saved/named.answer --json
2
$ decode tests/saved/named.cnf tests/saved/named.answer --json --only-true
0 {"result":"sat","model":{"дождь":true}}
$ solve tests/saved/named.cnf --json
0 {"result":"sat","model":{"g++":false,"a \"b\"":false,"q[1,ann]":false,"\u001b":false,"дождь":true}}
$ check tests/saved/unsat.cnf tests/saved/unsat.drat
0 s VERIFIED
$ check tests/saved/unsat.cnf tests/saved/unsat-text.drat
0 s VERIFIED
$ check tests/saved/unsat.cnf tests/saved/unsat.lrat --json
0 {"result":"verified"}
$ check tests/saved/unsat.cnf tests/saved/unsat.drat --time-limit 0
3 s UNKNOWN
$ check tests/saved/counters.prop tests/saved/counters.lrat
0 s VERIFIED
$ count -e 'a | b' --each --json
0 {"shares":{"a":0.6666666667,"b":0.6666666667}}
$ count -e 'a & !a' --each --json
1 {"shares":null}
$ count -e 'a & !b & (c ^ d)' --each
0 a = 1
b = 0
c = 0.5
d = 0.5
$ models -e 'a & !b' --random 2 --json
0 {"a":true,"b":false}
{"a":true,"b":false}
$ models -e 'a & !a' --random 2
1
$ cube --collect tests/saved/cubes-sat --json
0 {"result":"sat","model":{"a":false,"b":false,"c":false,"d":false,"e":true}}
$ cube --collect tests/saved/cubes-unsat --json
1 {"result":"unsat"}
"#;

fn saved(name: &str) -> String {
    fs::read_to_string(root().join("tests/saved").join(name)).unwrap()
}

#[test]
fn each_command_keeps_its_exit_codes_and_its_output() {
    for case in OUTPUTS.split("\n$ ").skip(1) {
        let (arguments, expected) = case.split_once('\n').unwrap();
        let ran = run(arguments);
        let printed = format!("{} {}", ran.code, ran.stdout);
        assert_eq!(printed.trim_end(), expected.trim_end(), "{arguments}");
    }
}

#[test]
fn a_refused_proof_has_a_verdict_and_a_reason_in_any_words() {
    let check = "check tests/saved/named.cnf tests/saved/unsat.drat";
    let (text, json) = (run(check), run(&format!("{check} --json")));
    assert_eq!((text.code, text.verdict()), (1, "s NOT VERIFIED"));
    assert_eq!(json.code, 1);
    assert_eq!(json.json()["result"], "not verified");
    assert!(json.json()["reason"].is_string());
}

#[test]
fn a_count_with_too_many_digits_is_refused_with_its_value() {
    let ran = call("count").stdin("p cnf 200000000 1\n1 2 0\n").run();
    ran.assert_error("3 * 2^199999998, which is past the limit of 10000000 digits");
}

#[test]
fn names_are_written_as_in_the_saved_file() {
    let formula = r#""g++" | !"a ""b"""; q[1,ann] -> "\u{1b}"; дождь; !"g++"; !"\u{1b}""#;
    let written = call("cnf -e").arg(formula).run();
    written.assert_answer(0, &saved("named.cnf"));
}

#[test]
fn a_saved_split_can_be_finished_and_a_new_one_starts_alike() {
    let old = tempfile::tempdir().unwrap();
    fs::create_dir(old.path().join("results")).unwrap();
    for name in ["problem.cnf", "cubes.icnf", "results/1.result"] {
        fs::write(old.path().join(name), saved(&format!("cubes-unsat/{name}"))).unwrap();
    }
    let run = |arguments| call(arguments).in_folder(&old).run();
    let read = |name| fs::read_to_string(old.path().join(name)).unwrap();
    let to_do = "{\"result\":\"unknown\",\"cubes\":2,\"todo\":[2]}\n";
    run("cube --collect . --json").assert_answer(3, to_do);
    run("solve --cube cubes.icnf:2").assert_answer(20, "s UNSATISFIABLE\n");
    assert_eq!(
        read("results/2.result"),
        saved("cubes-unsat/results/2.result")
    );

    run("cube problem.cnf --cubes 2 -o new --json").assert_answer(0, "{\"cubes\":2}\n");
    assert_eq!(read("new/problem.cnf"), read("problem.cnf"));
    let [new, old] = ["new/cubes.icnf", "cubes.icnf"].map(read);
    assert!(new.lines().take(3).eq(old.lines().take(3)), "{new}");
}

#[test]
fn a_split_from_before_counters_were_shared_still_takes_its_formula() {
    let files =
        ["problem.cnf", "cubes.icnf"].map(|name| (name, saved(&format!("cubes-counters/{name}"))));
    let old = crate::folder_with(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
    fs::create_dir(old.path().join("results")).unwrap();
    let job = |formula| {
        call("solve --cube cubes.icnf:1 -e")
            .arg(formula)
            .in_folder(&old)
            .run()
    };
    assert_eq!(
        job("atmost(2, a, b, c, d, e) xor atleast(3, e, a, d, b, c)").code,
        2
    );
    assert_eq!(
        job("atmost(2, a, b, c, d, e) xor atleast(2, e, a, d, b, c)").verdict(),
        "sat"
    );
    assert_eq!(
        call("cube --collect . --json").in_folder(&old).run().code,
        0
    );
}

#[test]
fn a_suite_that_differs_exits_with_1_although_nobody_reads_why() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut batch = call("batch tests/suites/test0.in --expect tests/suites/test1.out");
    batch.command.stdout(writer);
    assert_eq!(batch.run().code, 1);
}
