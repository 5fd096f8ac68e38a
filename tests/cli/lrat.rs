//! LRAT in binary, and clauses that repeat a literal.

use std::fs;

use crate::common::root;
use crate::{call, folder_with, random_dimacs, run};

/// Text LRAT in binary.
pub fn to_binary(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for line in text.lines() {
        let numbers = line.split(' ').filter_map(|word| word.parse::<i64>().ok());
        let mut numbers = Vec::from_iter(numbers.map(|n| 2 * n.unsigned_abs() + u64::from(n < 0)));
        if line.contains('d') {
            bytes.push(b'd');
            numbers.remove(0);
        } else {
            bytes.push(b'a');
        }
        for mut number in numbers {
            while number > 127 {
                bytes.push(128 + (number % 128) as u8);
                number /= 128;
            }
            bytes.push(number as u8);
        }
    }
    bytes
}

fn check(cnf: &str, proof: &[u8]) -> (i32, String) {
    let folder = folder_with(&[("f.cnf", cnf)]);
    let ran = call("check f.cnf -").stdin(proof).in_folder(&folder).run();
    (ran.code, ran.stdout)
}

#[test]
fn cadicals_binary_lrat_is_verified_whole_and_refused_when_cut_off() {
    let saved = |name| fs::read(root().join("tests/saved").join(name)).unwrap();
    let cnf = String::from_utf8(saved("pigeons.cnf")).unwrap();
    let proof = saved("pigeons-cadical.lrat");
    assert_eq!(check(&cnf, &proof), (0, "s VERIFIED\n".into()));
    for length in [1, 2, 7, proof.len() / 2, proof.len() - 1] {
        assert_eq!(check(&cnf, &proof[..length]).0, 1, "{length}");
    }
    let weaker = cnf.replace("1 2 3 4 0", "1 2 3 4 21 0");
    let (code, answer) = check(&weaker, &proof);
    assert!(code == 1 && answer.contains("is not shown"), "{answer}");
}

#[test]
fn hints_that_are_spelt_like_a_deletion_do_not_pass_for_drat() {
    // Clause 50 is the byte `d`.
    let cnf = format!(
        "p cnf 3 53\n{}3 0\n1 2 -3 0\n1 -2 -3 0\n-1 -3 0\n",
        "1 2 3 0\n".repeat(49)
    );
    for proof in [
        "54 1 0 50 51 52 0\n55 0 50 54 53 0\n",
        "54 0 50 53 51 52 0\n",
    ] {
        assert_eq!(check(&cnf, &to_binary(proof)).0, 0, "{proof}");
    }
    let (code, answer) = check(&cnf, &to_binary("54 0 50 51 0\n"));
    assert!(
        code == 1 && answer.contains("clause 51 is neither unit"),
        "{answer}"
    );
}

#[test]
fn drat_whose_literals_look_like_clause_numbers_is_still_drat() {
    let cnf = "p cnf 9 4\n8 9 0\n8 -9 0\n-8 9 0\n-8 -9 0\n";
    for proof in [
        &b"a\x10\0a\0"[..],
        b"a\x10\0d\x10\x12\0a\x12\0a\0s UNSATISFIABLE\n",
    ] {
        assert_eq!(check(cnf, proof).0, 0, "{proof:?}");
    }
}

#[test]
fn a_clause_that_repeats_a_literal_is_copied_before_it_is_a_hint() {
    let folder = folder_with(&[("f.cnf", "p cnf 2 3\n-1 0\n1 2 2 0\n1 -2 0\n")]);
    let ran = call("check f.cnf - --lrat out")
        .stdin("0\n")
        .in_folder(&folder)
        .run();
    ran.assert_answer(0, "s VERIFIED\n");
    let lrat = fs::read_to_string(folder.path().join("out")).unwrap();
    assert!(lrat.starts_with("4 1 2 0 2 0\n4 d 2 0\n"), "{lrat}");
}

#[test]
fn cnf_repeats_no_literal_of_a_formula_and_leaves_dimacs_as_it_is() {
    let last_line = |arguments| run(arguments).stdout.lines().last().unwrap().to_owned();
    assert_eq!(last_line("cnf -e 'a | a | b'"), "1 2 0");
    assert_eq!(last_line("cnf -e 'b | !a | b | !a | a'"), "1 -2 2 0");
    let long = last_line("cnf -e 'exists i in 1..40, j in 1..2: x[i]'");
    assert_eq!(long.split(' ').count(), 41);
    call("cnf")
        .stdin("p cnf 2 1\n1 1 2 0\n")
        .run()
        .assert_answer(0, "p cnf 2 1\n1 1 2 0\n");
}

#[test]
fn what_was_saved_while_cnf_repeated_literals_still_opens() {
    for proof in ["drat", "lrat"] {
        let ran = run(&format!(
            "check tests/saved/repeats.prop tests/saved/repeats.{proof}"
        ));
        assert_eq!((ran.code, &*ran.stderr), (0, ""));
    }
    run("cube --collect tests/saved/cubes-repeats").assert_answer(1, "unsat\n");
    let saved = |name: &str| fs::read_to_string(root().join("tests/saved").join(name)).unwrap();
    let old = folder_with(&[
        ("cubes.icnf", &saved("cubes-repeats/cubes.icnf")),
        ("f", &saved("repeats.prop")),
    ]);
    call("solve f --cube cubes.icnf:1")
        .in_folder(&old)
        .run()
        .assert_answer(1, "unsat\n");
    let result = fs::read_to_string(old.path().join("results/1.result")).unwrap();
    assert_eq!(result, saved("cubes-repeats/results/1.result"));
}

#[test]
fn the_flag_lrat_gives_the_same_proof_in_either_spelling() {
    let cnf = random_dimacs(1, 60, 400);
    let folder = folder_with(&[("f.cnf", &cnf)]);
    let proof = |flags| {
        let ran = call(&format!("{flags} f.cnf proof"))
            .in_folder(&folder)
            .run();
        assert_eq!((ran.code, &*ran.stderr), (20, ""));
        fs::read(folder.path().join("proof")).unwrap()
    };
    let text = String::from_utf8(proof("--lrat --no-binary")).unwrap();
    assert!(text.starts_with("400 d "), "{text}");
    assert_eq!(proof("--lrat"), to_binary(&text));
    assert_eq!(proof("--lrat=1 --proof-format text"), text.as_bytes());
    assert_eq!(proof("--lrat --no-lrat"), proof(""));
    assert_eq!(check(&cnf, &proof("--lrat")).0, 0);
}
