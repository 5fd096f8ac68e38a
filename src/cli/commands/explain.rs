//! `tollens explain`.

use std::io::{self, Write};

use clap::Args;
use tollens::cnf::Lit;
use tollens::query::{Explanation, Problem, Reason};
use unicode_width::UnicodeWidthStr;

use crate::cli::answer::{ModelPrinter, write_joined};
use crate::cli::args::{Answering, Format, InputArgs, Tuning};
use crate::cli::failure::{Ended, Exit};
use crate::cli::load::{Loaded, Loader, Purpose};
use crate::cli::run::Writer;
use crate::cli::text::{counted, json_string, padding, printable};

/// Longer labels stand out of their column, so that one does not push all the others aside.
const WIDEST_LABEL: usize = 40;

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens explain rules.prop
  tollens explain car.prop --assume 'electric & towbar'

Exits with 0 if it finds a contradiction, and with 1 and a model if there is none.")]
pub struct Explain {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    answering: Answering,
    #[command(flatten)]
    tuning: Tuning,
}

/// A statement or a clause, as it is shown.
struct Entry<'a> {
    /// With the bindings, as in `rows [r=3]`.
    label: Option<String>,
    line: u64,
    text: String,
    bindings: &'a [(String, String)],
}

impl Explain {
    pub fn run(&self) -> Ended {
        let (run, format) = self.answering.start(&self.input.files())?;
        let loader = Loader::new(run, &self.input.reading, Purpose::Explain)?;
        let mut loaded = loader.load_only(self.input.source(), |_| ())?;
        loaded.problem.set_options(self.tuning.options());
        let printer = ModelPrinter::new(&loaded.problem, format, &self.answering.showing)?;
        let core = match loaded.problem.explain()? {
            Explanation::Core(core) => core,
            Explanation::Sat(model) => run.answer(Exit::NO, |out| {
                printer.write_verdict(out, "sat", "model", &model, "")
            }),
        };
        let mut entries: Vec<Entry> = core.iter().map(|reason| entry(reason, &loaded)).collect();
        entries.sort_by_key(|entry| entry.line);
        run.answer(Exit::YES, |out| match format {
            Format::Json => write_json(out, &entries),
            _ => self.write_text(
                out,
                &entries,
                if loaded.is_dimacs() {
                    "clause"
                } else {
                    "statement"
                },
            ),
        })
    }

    fn write_text(&self, out: &mut Writer, entries: &[Entry], noun: &str) -> io::Result<()> {
        writeln!(out, "unsat")?;
        let premises = &self.input.reading.assume;
        for premise in premises {
            writeln!(out, "Assumed: {}", printable(premise))?;
        }
        let these = counted(entries.len(), noun);
        match (entries.len(), premises.is_empty()) {
            (0, _) => writeln!(out, "That is impossible whatever the input says."),
            (1, true) => writeln!(out, "This {noun} can never hold:"),
            (1, false) => writeln!(out, "This {noun} rules that out:"),
            (_, true) => writeln!(
                out,
                "These {these} contradict, and each is needed for that:"
            ),
            (_, false) => writeln!(
                out,
                "These {these} rule that out, and each is needed for that:"
            ),
        }?;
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
            for line in entry.text.lines() {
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
}

fn entry<'a>(reason: &Reason<'a>, loaded: &Loaded<'_>) -> Entry<'a> {
    match *reason {
        Reason::Statement(statement) => Entry {
            label: statement.title(),
            line: statement.line(),
            text: statement.text().to_owned(),
            bindings: statement.bindings(),
        },
        Reason::Clause(id, lits) => Entry {
            label: Some(format!("clause {}", id.index() + 1)),
            line: loaded.lines[id.index()],
            text: clause_text(lits, ("", " | "), &loaded.problem),
            bindings: &[],
        },
        Reason::Parity(parity, _) => Entry {
            label: Some("parity".to_owned()),
            line: parity.line,
            text: clause_text(&parity.lits, ("x ", " xor "), &loaded.problem),
            bindings: &[],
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

fn write_json(out: &mut Writer, entries: &[Entry]) -> io::Result<()> {
    write!(out, r#"{{"result":"unsat","core":["#)?;
    write_joined(out, entries, ",", |out, entry| {
        let label = entry.label.as_deref().map_or("null".into(), json_string);
        let (line, text) = (entry.line, json_string(&entry.text));
        write!(out, r#"{{"label":{label},"line":{line},"text":{text}"#)?;
        if !entry.bindings.is_empty() {
            write!(out, r#","bindings":{{"#)?;
            write_joined(out, entry.bindings, ",", |out, (name, value)| {
                write!(out, "{}:{}", json_string(name), json_string(value))
            })?;
            write!(out, "}}")?;
        }
        write!(out, "}}")
    })?;
    writeln!(out, "]}}")
}
