//! `tollens table`.

use std::io::{self, Write};

use clap::Args;
use tollens::query::{Assignment, Problem};
use unicode_width::UnicodeWidthStr;

use crate::cli::answer;
use crate::cli::args::{Common, Format, FormatArgs, InputArgs, formats};
use crate::cli::failure::{Ended, Exit};
use crate::cli::load::Purpose;
use crate::cli::run::{Run, Writer};
use crate::cli::text::{json_string, printable};

/// The heading of the last column.
const VALUE: &str = "value";

#[derive(Args)]
#[command(
    mut_arg("format", formats(&[Format::Text, Format::Markdown, Format::Csv, Format::Json])),
    after_help = "\
Examples:
  tollens table -e 'p -> q'
  tollens table -e 'a ^ b ^ c' --format csv -o parity.csv

With --assume, only the rows in which the premises hold are shown."
)]
pub struct Table {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
}

impl Table {
    pub fn run(&self) -> Ended {
        let format = self.format.or(Format::Text);
        let run = Run::start(
            &self.common,
            &self.input.files(),
            answer::incomplete(format),
        )?;
        let loaded = self.input.load_for(run, Purpose::Table)?;
        loaded.warn_of_unused_projection(run)?;
        let problem = loaded.problem;
        let rows = problem.table()?;
        let layout = Layout::new(&problem, format);
        run.keep_flushing();
        run.record(|out| out.write_all(layout.heading.as_bytes()))?;
        for row in rows {
            let (assignment, value) = row?;
            run.record(|out| layout.write_row(out, &assignment, value))?;
        }
        run.end(Ok(Exit::YES))
    }
}

/// A row is each column's prefix and value, and then `end`.
struct Layout {
    heading: String,
    prefixes: Vec<String>,
    /// False and true.
    values: [&'static str; 2],
    end: &'static str,
}

impl Layout {
    fn new(problem: &Problem, format: Format) -> Layout {
        let names = || problem.vars().map(|var| problem.name(var).into_owned());
        let headings = || names().chain([VALUE.to_owned()]);
        match format {
            Format::Json => Layout::json(names()),
            Format::Csv => Layout::csv(headings().map(|name| spreadsheet_text(&name)).collect()),
            Format::Markdown => {
                Layout::markdown(headings().map(|name| markdown_text(&name)).collect())
            }
            _ => Layout::text(
                problem
                    .vars()
                    .map(|var| problem.spelling(var).into_owned())
                    .collect(),
            ),
        }
    }

    fn text(names: Vec<String>) -> Layout {
        let left: String = names.iter().map(|name| format!("{name} ")).collect();
        let rule = format!(
            "{}+{}",
            "-".repeat(left.width()),
            "-".repeat(VALUE.len() + 1)
        );
        let mut prefixes = vec![String::new()];
        prefixes.extend(names.iter().map(|name| " ".repeat(name.width())));
        prefixes[names.len()] += "| ";
        Layout::of_digits(format!("{left}| {VALUE}\n{rule}\n"), prefixes, "\n")
    }

    fn markdown(headings: Vec<String>) -> Layout {
        let heading = format!(
            "| {} |\n|{}\n",
            headings.join(" | "),
            "---|".repeat(headings.len())
        );
        let mut prefixes = vec![" | ".to_owned(); headings.len()];
        prefixes[0].remove(0);
        Layout::of_digits(heading, prefixes, " |\n")
    }

    fn csv(headings: Vec<String>) -> Layout {
        let mut heading = Vec::new();
        let written = csv::Writer::from_writer(&mut heading).write_record(&headings);
        written.expect("writing to memory does not fail");
        let mut prefixes = vec![",".to_owned(); headings.len()];
        prefixes[0].clear();
        Layout::of_digits(
            String::from_utf8_lossy(&heading).into_owned(),
            prefixes,
            "\n",
        )
    }

    fn json(names: impl Iterator<Item = String>) -> Layout {
        let mut prefixes: Vec<String> = names
            .map(|name| format!(",{}:", json_string(&name)))
            .collect();
        prefixes.push(format!("}},\"{VALUE}\":"));
        prefixes[0] = format!("{{\"assignment\":{{{}", prefixes[0].trim_start_matches(','));
        Layout {
            heading: String::new(),
            prefixes,
            values: ["false", "true"],
            end: "}\n",
        }
    }

    fn of_digits(heading: String, prefixes: Vec<String>, end: &'static str) -> Layout {
        Layout {
            heading,
            prefixes,
            values: ["0", "1"],
            end,
        }
    }

    fn write_row(
        &self,
        out: &mut Writer,
        assignment: &Assignment<'_>,
        value: bool,
    ) -> io::Result<()> {
        let values = assignment
            .lits()
            .map(|lit| lit.is_positive())
            .chain([value]);
        for (prefix, value) in self.prefixes.iter().zip(values) {
            out.write_all(prefix.as_bytes())?;
            out.write_all(self.values[usize::from(value)].as_bytes())?;
        }
        out.write_all(self.end.as_bytes())
    }
}

/// `name` with a backslash before all that Markdown could take for a table, a link or emphasis.
fn markdown_text(name: &str) -> String {
    let mut text = String::new();
    for c in printable(name).chars() {
        if r"\|`*_~<>&($".contains(c) {
            text.push('\\');
        }
        text.push(c);
    }
    text
}

/// `name` after an apostrophe if a spreadsheet would run it as a formula.
fn spreadsheet_text(name: &str) -> String {
    let text = printable(name);
    let is_formula = text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
