//! Lists of statements or clauses, each with its line and label.

use std::io::{self, Write};

use tollens::cnf::Lit;
use tollens::query::{Problem, Reason};
use unicode_width::UnicodeWidthStr;

use super::answer::write_joined;
use super::loaded::Loaded;
use super::run::Writer;
use super::text::{json_string, padding, printable};

/// Longer labels stand out of their column, so that one does not push all the others aside.
const WIDEST_LABEL: usize = 40;

/// A statement or a clause, as it is shown.
pub struct Entry<'a> {
    /// With the bindings, as in `rows [r=3]`.
    label: Option<String>,
    line: u64,
    text: String,
    bindings: &'a [(String, String)],
    /// What it costs to break, if it is soft.
    weight: Option<i128>,
}

/// In the order of their lines.
pub fn entries<'a>(
    reasons: impl IntoIterator<Item = (Reason<'a>, Option<i128>)>,
    loaded: &Loaded<'_>,
) -> Vec<Entry<'a>> {
    let weighed = |(reason, weight)| Entry {
        weight,
        ..entry(&reason, loaded)
    };
    let mut entries = Vec::from_iter(reasons.into_iter().map(weighed));
    entries.sort_by_key(|entry| entry.line);
    entries
}

pub fn write_text(out: &mut Writer, entries: &[Entry]) -> io::Result<()> {
    let label = |entry: &Entry| {
        entry
            .label
            .as_ref()
            .map_or(String::new(), |label| format!("{}: ", printable(label)))
    };
    let widths = entries.iter().map(|entry| label(entry).width());
    let width = widths
        .filter(|&width| width <= WIDEST_LABEL)
        .max()
        .unwrap_or(0);
    let digits = entries
        .iter()
        .map(|entry| entry.line)
        .max()
        .unwrap_or(0)
        .to_string()
        .len();
    for entry in entries {
        let label = label(entry);
        let mut margin = format!(
            "  line {:>digits$}  {label}{}",
            entry.line,
            padding(&label, width)
        );
        let cost = entry.weight.map(|weight| format!("costs {weight}"));
        // A label says enough of a soft statement, which may be broken many times.
        let text = match (&entry.label, cost) {
            (_, None) => entry.text.clone(),
            (Some(label), Some(cost)) if !label.starts_with('[') => cost,
            (_, Some(cost)) => format!("{}  # {cost}", entry.text),
        };
        for line in text.lines() {
            writeln!(
                out,
                "{margin}{}",
                printable(&line.trim().replace('\t', " "))
            )?;
            margin = " ".repeat("  line   ".len() + digits + width + 2);
        }
    }
    Ok(())
}

/// Writes a JSON array.
pub fn write_json(out: &mut Writer, entries: &[Entry]) -> io::Result<()> {
    write!(out, "[")?;
    write_joined(out, entries, ",", |out, entry| {
        let label = entry.label.as_deref().map_or("null".into(), json_string);
        let (line, text) = (entry.line, json_string(&entry.text));
        write!(out, r#"{{"label":{label},"line":{line},"text":{text}"#)?;
        if let Some(weight) = entry.weight {
            write!(out, r#","weight":{weight}"#)?;
        }
        if !entry.bindings.is_empty() {
            write!(out, r#","bindings":{{"#)?;
            write_joined(out, entry.bindings, ",", |out, (name, value)| {
                write!(out, "{}:{}", json_string(name), json_string(value))
            })?;
            write!(out, "}}")?;
        }
        write!(out, "}}")
    })?;
    write!(out, "]")
}

fn entry<'a>(reason: &Reason<'a>, loaded: &Loaded<'_>) -> Entry<'a> {
    match *reason {
        Reason::Statement(statement) => Entry {
            label: statement.title(),
            line: statement.line(),
            text: statement.text().to_owned(),
            bindings: statement.bindings(),
            weight: None,
        },
        Reason::Clause(id, lits) => Entry {
            label: Some(format!(
                "{}clause {}",
                if loaded.is_wcnf { "soft " } else { "" },
                id.index() + 1
            )),
            line: loaded.lines[id.index()],
            text: clause_text(lits, ("", " | "), &loaded.problem),
            bindings: &[],
            weight: None,
        },
        Reason::Parity(parity, _) => Entry {
            label: Some("parity".to_owned()),
            line: parity.line,
            text: clause_text(&parity.lits, ("x ", " xor "), &loaded.problem),
            bindings: &[],
            weight: None,
        },
        _ => unreachable!("the loader keeps every statement"),
    }
}

/// A clause in names and with its connective if it has names, and else as in DIMACS after `mark`.
fn clause_text(lits: &[Lit], (mark, connective): (&str, &str), problem: &Problem) -> String {
    if lits
        .iter()
        .all(|lit| problem.name(lit.var()) == lit.var().to_string())
    {
        let numbers: String = lits.iter().map(|lit| format!("{lit} ")).collect();
        return format!("{mark}{numbers}0");
    }
    let sign = |lit: &Lit| if lit.is_positive() { "" } else { "!" };
    let named = lits
        .iter()
        .map(|lit| format!("{}{}", sign(lit), problem.spelling(lit.var())));
    named.collect::<Vec<_>>().join(connective)
}
