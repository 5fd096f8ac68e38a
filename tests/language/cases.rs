//! The cases in `tests/cases/formulas.jsonl`.

use serde_json::Value;

use crate::oracle::{count, error, read};

#[test]
fn every_listed_case_holds() {
    let cases = include_str!("../cases/formulas.jsonl").lines();
    for case in cases.map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let input = case["input"].as_str().unwrap();
        if let Some(place) = case["error_at"].as_str() {
            let at = error(input).location().cloned().unwrap();
            let (line, column) = (at.line, at.column);
            assert_eq!(format!("{line}:{column}"), place, "{case}");
            continue;
        }
        let (arena, formula) = read(input);
        let (variables, models) = (
            case["variables"].as_u64().unwrap(),
            case["models"].as_u64().unwrap(),
        );
        assert_eq!(arena.names().len() as u64, variables, "{case}");
        assert_eq!(count(&arena, formula), models, "{case}");
        let holds = |row: &u64| arena.evaluate(formula, |name| row >> name.index() & 1 == 1);
        assert_eq!(
            (0..1 << variables).filter(holds).count() as u64,
            models,
            "{case}"
        );
    }
}
