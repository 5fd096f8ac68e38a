//! Choosing a branching rule, and watching the search.

use std::process::Command;

use crate::common::{answers, tollens};
use tollens::dpll::Branching;

/// What `--trace` writes.
fn trace(arguments: &[&str]) -> String {
    tollens(&[&["solve", "--trace"], arguments].concat())
        .run()
        .stderr
}

#[test]
fn every_rule_finds_the_one_model_and_refutes_the_ninth_clause() {
    for rule in Branching::ALL {
        let solve = |file| tollens(&["solve", file, "--branch", rule.name()]).run();
        let model = "sat\np = false\ns = true\nr = true\nq = false\nt = true\n";
        solve("examples/one-model.prop").assert_answer(0, model);
        solve("examples/no-model.prop").assert_answer(1, "unsat\n");
    }
}

#[test]
fn the_trace_of_the_one_model_fails_on_p_and_succeeds_on_its_negation() {
    let expected = "  decide p
  unit !s from !p | !s
  unit !r from !p | !r
  unit q from q | s
  unit t from r | t
  conflict in !q | !t
backtrack to level 0
  flip to !p
  unit r from p | r
  unit s from p | s
  unit t from !s | t
  unit !q from !q | !t
  satisfied
";
    assert_eq!(
        trace(&["examples/one-model.prop", "--branch", "first"]),
        expected
    );
}

#[test]
fn the_trace_of_the_contradiction_has_one_decision_and_a_conflict_in_each_branch() {
    let expected = "  decide p
  unit !s from !p | !s
  unit !r from !p | !r
  unit q from q | s
  unit t from r | t
  conflict in !q | !t
backtrack to level 0
  flip to !p
  unit r from p | r
  unit s from p | s
  unit q from q | !r
  unit t from !s | t
  conflict in !q | !t
";
    assert_eq!(
        trace(&["examples/no-model.prop", "--branch", "first"]),
        expected
    );
}

#[test]
fn pure_literals_show_unless_they_are_turned_off() {
    let arguments = ["-e", "(a | b) & (a | !b)", "--branch", "first", "--no-pure"];
    assert_eq!(trace(&arguments[..4]), "pure a\nsatisfied\n");
    assert_eq!(trace(&arguments), "  decide a\n  satisfied\n");
}

#[test]
fn lookahead_shows_its_failed_literals() {
    let text = trace(&["examples/one-model.prop", "--branch", "lookahead"]);
    assert!(
        text.starts_with("failed literal p, so !p\n") && !text.contains("decide"),
        "{text}"
    );
}

#[test]
fn a_helper_variable_shows_as_its_subformula() {
    let text = trace(&[
        "-e",
        "(a & b | c & d) & !c",
        "--engine",
        "dpll",
        "--no-pure",
    ]);
    assert!(text.contains("unit (a & b) from "), "{text}");
}

#[test]
#[ignore = "needs the corpus"]
fn every_rule_gives_the_listed_answers_on_uf50_uuf50_and_jnh() {
    let mut files = answers("satlib");
    files.retain(|(path, _)| {
        let name = path.file_name().unwrap().to_string_lossy();
        ["uf50-", "uuf50-", "jnh-"]
            .iter()
            .any(|family| name.starts_with(family))
    });
    assert_eq!(files.len(), 12);
    for (path, row) in files {
        for rule in Branching::ALL {
            let ran = tollens(&["solve", "--branch", rule.name()])
                .arg(&path)
                .run();
            let expected = if row[0] == "sat" { 10 } else { 20 };
            assert_eq!(ran.code, expected, "{rule} on {}", path.display());
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_odd_names_as_they_are() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tree.dot");
    let formula = r#"let x = "a\\N&lt;""]"; (x | b) & (x | !b) & (!x | b) & (!x | !b)"#;
    for engine in ["dpll", "cdcl"] {
        let call = tollens(&["solve", "-e", formula, "--engine", engine, "--tree"]);
        call.arg(&file).run().assert_answer(1, "unsat\n");
        let drawn = Command::new("dot")
            .arg("-Tsvg")
            .arg(&file)
            .output()
            .unwrap();
        let svg = String::from_utf8(drawn.stdout).unwrap();
        assert!(
            drawn.status.success() && svg.contains(r"\N&amp;lt;&quot;&quot;]"),
            "{svg}"
        );
    }
}
