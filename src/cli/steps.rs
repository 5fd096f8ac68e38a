//! `--steps` in JSON.

use tollens::query::{Derivation, Step};

use super::text::{json_list, json_string};

/// The field that a derivation adds to a command's answer.
pub fn json_field(derivation: &Derivation) -> String {
    let steps = derivation.steps().iter().map(to_json);
    format!(r#""steps":{}"#, json_list(steps))
}

fn to_json(step: &Step) -> String {
    let (law, formula) = (json_string(step.law), json_string(&step.formula));
    let mut fields = format!(r#""law":{law},"formula":{formula}"#);
    if let Some(subject) = &step.subject {
        fields += &format!(r#","subject":{}"#, json_string(subject));
    }
    if !step.clauses.is_empty() {
        let clauses = step.clauses.iter().map(|clause| json_string(clause));
        fields += &format!(r#","clauses":{}"#, json_list(clauses));
    }
    format!("{{{fields}}}")
}
