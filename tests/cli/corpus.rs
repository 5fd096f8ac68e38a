//! Other people's files, and other people's solvers.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use tollens::cnf::{Cnf, Lit};
use tollens::query::Problem;

use crate::common::{answers, corpus};
use crate::{call, folder_with};

#[test]
#[ignore = "needs the corpus"]
fn the_original_suites_give_their_output_byte_for_byte() {
    for suite in ["suites/test0", "suites/test1"] {
        let expected = fs::read_to_string(corpus(&format!("{suite}.out"))).unwrap();
        call("batch")
            .arg(corpus(&format!("{suite}.in")))
            .run()
            .assert_answer(0, &expected);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_formula_gets_its_listed_answer() {
    for (file, row) in answers("formulas") {
        assert_eq!(
            call(&row[0]).arg(&file).run().verdict(),
            row[1],
            "{}",
            file.display()
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_satlib_file_gets_its_listed_answer() {
    for (file, row) in answers("satlib") {
        let code = match &*row[0] {
            "sat" => 10,
            "unsat" => 20,
            _ => 2,
        };
        assert_eq!(call("").arg(&file).run().code, code, "{}", file.display());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn miters_of_real_circuits_are_refuted_with_a_proof() {
    for name in [
        "iwls-miter--DSP-vs-remapped",
        "hw-equivalence--goldb-heqc-k2mul",
    ] {
        let file = corpus(&format!("application/{name}.cnf.xz"));
        assert_eq!(call("solve --certify").arg(file).run().code, 20, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_backbones_equal_the_listed_ones() {
    for (name, size) in [("large_formula", 43), ("small_formulas", 1812)] {
        let listed = fs::read_to_string(corpus(&format!("formulas/{name}.backbone"))).unwrap();
        let json = call("backbone --json")
            .arg(corpus(&format!("formulas/{name}.txt")))
            .run()
            .json();
        let lits = |key: &str, sign: &'static str| {
            let names = json[key].as_array().unwrap().iter();
            names.map(move |name| format!("{sign}{}", name.as_str().unwrap()))
        };
        let found: BTreeSet<String> = lits("true", "").chain(lits("false", "~")).collect();
        assert_eq!(found.len(), size);
        assert_eq!(found, listed.split_whitespace().map(String::from).collect());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_cores_of_satlib_files_are_minimal() {
    for name in [
        "aim--aim-100-1_6-no-1",
        "bf--bf2670-001",
        "jnh--jnh20",
        "ssa--ssa0432-003",
        "uuf50--uuf50-05",
    ] {
        let json = call("explain --json")
            .arg(corpus(&format!("satlib/{name}.cnf.xz")))
            .run()
            .json();
        let clause = |entry: &serde_json::Value| -> Vec<Lit> {
            let numbers = entry["text"].as_str().unwrap().split(' ');
            numbers
                .filter_map(|number| Lit::from_dimacs(number.parse().unwrap()))
                .collect()
        };
        let core: Vec<_> = json["core"]
            .as_array()
            .unwrap()
            .iter()
            .map(clause)
            .collect();
        for left_out in 0..=core.len() {
            let kept = core
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != left_out);
            let rest = Problem::from(kept.map(|(_, clause)| clause).collect::<Cnf>());
            assert_eq!(
                rest.solve().unwrap().is_some(),
                left_out < core.len(),
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_feature_model_has_as_many_models_as_its_listed_count() {
    let file = corpus("count/feature-models--FinancialServices01-Nieke2018-2017-05-22.cnf.xz");
    let listed = call("models --only-true").arg(file).run().stdout;
    assert_eq!(
        (
            listed.lines().count(),
            BTreeSet::from_iter(listed.lines()).len()
        ),
        (430, 430)
    );
}

#[test]
#[ignore = "needs minisat and cadical"]
fn the_answers_of_minisat_and_cadical_are_decoded() {
    for (formula, code, expected) in [
        (
            "(a & b | c & d) & !a & !b & (\"g++\" ^ c)",
            0,
            "sat\na = false\nb = false\nc = true\nd = true\n\"g++\" = false\n",
        ),
        ("(a ^ b) & (b ^ c) & (a ^ c)", 1, "unsat\n"),
    ] {
        let folder = folder_with(&[("f.prop", formula)]);
        call("cnf f.prop -o f.cnf")
            .in_folder(&folder)
            .run()
            .assert_answer(0, "");
        let peer = |program: &str, arguments: &[&str]| {
            let output = Command::new(program)
                .args(arguments)
                .current_dir(&folder)
                .output();
            output
                .unwrap_or_else(|error| panic!("cannot run {program}: {error}"))
                .stdout
        };
        let competition = peer("cadical", &["f.cnf"]);
        call("decode f.cnf")
            .in_folder(&folder)
            .stdin(competition)
            .run()
            .assert_answer(code, expected);
        peer("minisat", &["f.cnf", "answer"]);
        call("decode f.cnf answer")
            .in_folder(&folder)
            .run()
            .assert_answer(code, expected);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn no_formula_of_the_corpus_gets_a_warning() {
    let files = ["formulas", "cliffs"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(corpus(folder)).unwrap());
    let files = files.map(|entry| entry.unwrap().path());
    let is_formula = |name: &str| {
        [".boole", ".txt", ".prop"]
            .iter()
            .any(|kind| name.contains(kind))
    };
    let formulas: Vec<_> = files
        .filter(|path| is_formula(&path.to_string_lossy()))
        .collect();
    assert!(formulas.len() > 20);
    for file in formulas {
        let ran = call("cnf --deny-warnings --encoding polarity -o /dev/null")
            .arg(&file)
            .run();
        assert_eq!(ran.code, 0, "{}: {}", file.display(), ran.stderr);
    }
}
