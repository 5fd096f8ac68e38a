//! The small inputs of tests/cases/, through every command that reaches them.

use std::collections::BTreeSet;
use std::fs;

use regex::Regex;
use serde_json::Value;

use crate::common::{Ran, root, tollens};
use crate::{call, folder_with};

fn check_all(name: &str, file: &str) {
    for case in cases(name) {
        let folder = folder_with(&[(file, case["input"].as_str().unwrap())]);
        let run = |command: &str| call(command).arg(file).in_folder(&folder).run();
        let solved = run("solve --json");
        println!("{case}\n{solved:?}");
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

fn cases(name: &str) -> Vec<Value> {
    let lines = fs::read_to_string(root().join("tests/cases").join(name)).unwrap();
    lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn every_reading_case_holds() {
    for case in cases("reading.jsonl") {
        let folder = folder_with(&[("case.prop", case["input"].as_str().unwrap())]);
        let syntax = case["syntax"].as_str().unwrap_or("standard");
        let given = case.get("syntax").map(|_| format!("--syntax={syntax}"));
        let run = |command: &str| {
            let flags = given.as_deref().unwrap_or_default();
            call(&format!("{command} {flags} case.prop"))
                .in_folder(&folder)
                .run()
        };
        let ran = run("solve --message-format json");
        println!("{case}\n{ran:?}");
        if let Some(meant) = case["same_as"].as_str() {
            // JSON objects are equal whatever the order of their names.
            let rows = |ran: Ran| {
                assert_eq!((ran.code, &*ran.stderr), (0, ""));
                let rows = ran
                    .stdout
                    .lines()
                    .map(|row| serde_json::from_str::<Value>(row).unwrap());
                rows.map(|row| row.to_string()).collect::<BTreeSet<_>>()
            };
            let expected = call("table --json --allow notation -e").arg(meant).run();
            assert_eq!(rows(run("table --json")), rows(expected));
        } else if let Some(line) = case.get("warns_at") {
            let first: Value = serde_json::from_str(ran.stderr.lines().next().unwrap()).unwrap();
            assert_eq!(
                (&first["severity"], &first["line"]),
                (&"warning".into(), line)
            );
            assert!(first["hint"].is_string() && ran.code < 2);
            let allowed = run(&format!("solve --allow {}", first["name"]));
            assert_eq!((&*allowed.stderr, allowed.stdout), ("", ran.stdout));
            run("solve --deny-warnings").assert_error(first["message"].as_str().unwrap());
        } else if let Some(words) = case["error_mentions"].as_str() {
            run("solve").assert_error(words);
        } else {
            assert_eq!((&case["quiet"], &*ran.stderr), (&true.into(), ""));
        }
    }
}

#[test]
fn every_dialect_case_holds_also_after_conversion() {
    for case in cases("dialects.jsonl") {
        let run = |command: &str| call(command).stdin(case["input"].as_str().unwrap()).run();
        let counted = run("count --json");
        println!("{case}\n{counted:?}");
        assert_eq!(
            counted.stderr.contains("warning: "),
            case.get("warns").is_some()
        );
        if let Some(count) = case.get("count") {
            assert_eq!(&counted.json()["count"], count);
            let converted = call("count --json").stdin(run("cnf").stdout).run();
            assert_eq!(&converted.json()["count"], count);
        }
    }
}

/// Runs each case of a file of whole commands, and reports all that fail.
fn check_commands(name: &str) {
    let failures = cases(name).into_iter().filter_map(|case| {
        let files = case["files"].as_object().into_iter().flatten();
        let files = Vec::from_iter(files.map(|(name, text)| (&**name, text.as_str().unwrap())));
        let folder = folder_with(&files);
        let ran = tollens(&texts(&case["args"])).in_folder(&folder).run();
        (!holds(&case, &ran)).then(|| format!("{case}\n{ran:?}\n"))
    });
    let failures = Vec::from_iter(failures);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn texts(list: &Value) -> Vec<&str> {
    let members = list.as_array().into_iter().flatten();
    members.map(|it| it.as_str().unwrap()).collect()
}

fn holds(case: &Value, ran: &Ran) -> bool {
    let warns = ran.stderr.contains("warning: ") || ran.stderr.contains("error: ");
    let mut fields = case.as_object().unwrap().iter();
    fields.all(|(field, value)| match (&**field, value.as_str()) {
        ("case" | "args" | "files" | "or_warns", _) => true,
        ("answer", Some(text)) => ran.verdict() == text || warns && case["or_warns"] == true,
        ("contains", _) => texts(value).iter().all(|it| ran.stdout.contains(it)),
        ("matches", Some(pattern)) => Regex::new(pattern).unwrap().is_match(&ran.stdout),
        ("never", Some(text)) => {
            ran.code != 2 && !ran.stdout.contains(text) && !ran.stderr.contains(text)
        }
        ("lines", _) => ran.code == 0 && *value == ran.stdout.lines().count(),
        ("quiet", _) => !warns,
        ("warns", _) => warns,
        ("error_mentions", Some(text)) => ran.code == 2 && ran.stderr.contains(text),
        _ => panic!("unknown field {field}"),
    })
}

#[test]
fn every_case_on_circuits_holds() {
    check_commands("circuits.jsonl");
}

#[test]
fn every_case_on_meaning_holds() {
    check_commands("meaning.jsonl");
}

#[test]
fn every_case_on_numbers_holds() {
    check_commands("numbers.jsonl");
}

#[test]
fn every_case_on_linear_problems_holds() {
    check_commands("linear.jsonl");
}

#[test]
fn every_case_on_features_and_covers_holds() {
    check_commands("features.jsonl");
}

#[test]
fn every_case_on_teaching_holds() {
    check_commands("teaching.jsonl");
}

#[test]
fn every_case_on_speed_holds() {
    check_commands("speed.jsonl");
}
