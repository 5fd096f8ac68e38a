//! The small inputs of tests/cases/, through every command that reaches them.

use std::fs;

use serde_json::Value;

use crate::common::root;
use crate::{call, folder_with};

fn check_all(cases: &str, file: &str) {
    let cases = fs::read_to_string(root().join("tests/cases").join(cases)).unwrap();
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let folder = folder_with(&[(file, case["input"].as_str().unwrap())]);
        let run = |command: &str| call(command).arg(file).in_folder(&folder).run();
        let solved = run("solve --json");
        println!("{line}\n{solved:?}");
        let Some(models) = case.get("models").map(Value::to_string) else {
            let place = case["error_at"]
                .as_str()
                .map_or(String::new(), |at| format!(":{at}"));
            solved.assert_error(&format!("{file}{place}"));
            continue;
        };
        assert_eq!(solved.code, i32::from(models == "0"));
        assert_eq!(
            solved.stderr.contains("warning: "),
            case.get("warning").is_some()
        );
        if let (Some(model), Some(count)) = (
            solved.json()["model"].as_object(),
            case["variables"].as_u64(),
        ) {
            assert_eq!(model.len() as u64, count);
        }
        assert_eq!(run("count --json").json()["count"], models);
        assert_eq!(
            call("count --json").stdin(run("cnf").stdout).run().json()["count"],
            models
        );
        if models.len() < 5 {
            assert_eq!(
                run("models --json").stdout.lines().count().to_string(),
                models
            );
        }
    }
}

#[test]
fn every_formula_case_holds() {
    check_all("formulas.jsonl", "case.prop");
}

#[test]
fn every_dimacs_case_holds() {
    check_all("dimacs.jsonl", "case.cnf");
}
