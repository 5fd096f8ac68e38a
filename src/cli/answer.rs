//! Verdicts and models in each output format.

use std::io::{self, Write};

use tollens::cnf::{Lit, Var};
use tollens::query::{Assignment, Problem};

use super::args::{Answering, Format, Showing};
use super::failure::{Exit, Failure, Result};
use super::grid::Grids;
use super::run::{Files, Run, Unknown, Writer};
use super::text::json_string;

/// The competition's limit on the length of a `v` line.
const COLUMNS: usize = 80;

/// What a command that gives a verdict prints when it has none.
pub fn unknown(format: Format) -> Unknown {
    let solver = |text| Unknown {
        text: Some(text),
        exit: Exit::SOLVER_UNKNOWN,
    };
    match format {
        Format::Competition => solver("s UNKNOWN\n"),
        Format::Minisat => solver("INDET\n"),
        Format::Json => Unknown::saying("{\"result\":\"unknown\"}\n"),
        _ => Unknown::saying("unknown\n"),
    }
}

/// The last line of a list that was cut short.
pub fn incomplete(format: Format) -> Unknown {
    match format {
        Format::Json => Unknown::saying("{\"result\":\"incomplete\"}\n"),
        _ => Unknown::saying("incomplete\n"),
    }
}

/// Writes `items` with `separator` between them.
pub fn write_joined<T>(
    out: &mut Writer,
    items: impl IntoIterator<Item = T>,
    separator: &str,
    mut write: impl FnMut(&mut Writer, T) -> io::Result<()>,
) -> io::Result<()> {
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            out.write_all(separator.as_bytes())?;
        }
        write(out, item)?;
    }
    Ok(())
}

/// Writes a verdict that has nothing to go with it, in text or JSON.
pub fn write_verdict(out: &mut Writer, format: Format, verdict: &str) -> io::Result<()> {
    match format {
        Format::Json => writeln!(out, r#"{{"result":"{verdict}"}}"#),
        _ => writeln!(out, "{verdict}"),
    }
}

impl Answering {
    /// Starts a run that ends in a verdict, in text unless another format is asked for.
    pub fn start(&self, files: &Files) -> Result<(&'static Run, Format)> {
        let format = self.format.or(Format::Text);
        Ok((Run::start(&self.common, files, unknown(format))?, format))
    }
}

/// Writes models of one problem in the chosen format.
pub struct ModelPrinter<'a> {
    problem: &'a Problem,
    format: Format,
    only_true: bool,
    grids: Grids,
}

impl<'a> ModelPrinter<'a> {
    pub fn new(problem: &'a Problem, format: Format, showing: &Showing) -> Result<Self> {
        if !showing.grid.is_empty() && format != Format::Text {
            return Err(Failure::new("--grid is only for the text format"));
        }
        if showing.only_true && !matches!(format, Format::Text | Format::Json) {
            return Err(Failure::new(
                "--only-true is only for the text and JSON formats",
            ));
        }
        Ok(ModelPrinter {
            problem,
            format,
            only_true: showing.only_true,
            grids: Grids::new(problem, &showing.grid)?,
        })
    }

    /// Ends the run with the answer of `solve`.
    pub fn answer(&self, run: &Run, model: Option<&Assignment<'_>>) -> ! {
        let exit = match (self.format, model) {
            (Format::Text | Format::Json, Some(_)) => Exit::YES,
            (Format::Text | Format::Json, None) => Exit::NO,
            (_, Some(_)) => Exit::SOLVER_SAT,
            (_, None) => Exit::SOLVER_UNSAT,
        };
        run.answer(exit, |out| match (self.format, model) {
            (Format::Competition, Some(model)) => {
                out.write_all(b"s SATISFIABLE\nv ")?;
                write_numbers(out, model.lits(), COLUMNS)
            }
            (Format::Competition, None) => writeln!(out, "s UNSATISFIABLE"),
            (Format::Minisat, Some(model)) => {
                writeln!(out, "SAT")?;
                write_numbers(out, model.lits(), usize::MAX)
            }
            (Format::Minisat, None) => writeln!(out, "UNSAT"),
            (_, Some(model)) => self.write_verdict(out, "sat", "model", model, ""),
            (_, None) => write_verdict(out, self.format, "unsat"),
        })
    }

    /// Writes a verdict and its model in text or JSON, where the model goes under `key`. `more`
    /// follows the model: further lines, or further fields.
    pub fn write_verdict(
        &self,
        out: &mut Writer,
        verdict: &str,
        key: &str,
        model: &Assignment<'_>,
        more: &str,
    ) -> io::Result<()> {
        if self.format != Format::Json {
            writeln!(out, "{verdict}")?;
            self.write_lines(out, model)?;
            return out.write_all(more.as_bytes());
        }
        write!(out, r#"{{"result":"{verdict}","{key}":{{"#)?;
        write_joined(out, self.shown(model), ",", |out, lit| {
            out.write_all(self.entry(lit).as_bytes())
        })?;
        writeln!(out, "}}{more}}}")
    }

    /// Writes the grids, and then a line for each other variable.
    pub fn write_lines(&self, out: &mut Writer, model: &Assignment<'_>) -> io::Result<()> {
        self.grids.write(out, model)?;
        let mut others = self
            .shown(model)
            .filter(|lit| !self.grids.contain(lit.var()));
        others.try_for_each(|lit| writeln!(out, "{}", self.entry(lit)))
    }

    pub fn shown(&self, model: &Assignment<'_>) -> impl Iterator<Item = Lit> {
        model
            .lits()
            .filter(|lit| lit.is_positive() || !self.only_true)
    }

    /// `name = true`, or `"name":true`.
    pub fn entry(&self, lit: Lit) -> String {
        let separator = if self.format == Format::Json {
            ":"
        } else {
            " = "
        };
        let value = if lit.is_positive() { "true" } else { "false" };
        [
            &name(self.problem, lit.var(), self.format),
            separator,
            value,
        ]
        .concat()
    }
}

/// The name of `var` in JSON or in text.
pub fn name(problem: &Problem, var: Var, format: Format) -> String {
    match format {
        Format::Json => json_string(&problem.name(var)),
        _ => problem.spelling(var).into_owned(),
    }
}

/// Writes the literals and a final 0, going on in a new `v` line at `columns`.
fn write_numbers(
    out: &mut Writer,
    lits: impl Iterator<Item = Lit>,
    columns: usize,
) -> io::Result<()> {
    const PREFIX: &[u8] = b"\nv ";
    let mut digits = itoa::Buffer::new();
    let mut used = PREFIX.len() - 1;
    let mut separator: &[u8] = b"";
    for number in lits.map(Lit::to_dimacs).chain([0]) {
        let number = digits.format(number).as_bytes();
        used += separator.len() + number.len();
        if used > columns {
            separator = PREFIX;
            used = PREFIX.len() - 1 + number.len();
        }
        out.write_all(separator)?;
        out.write_all(number)?;
        separator = b" ";
    }
    out.write_all(b"\n")
}
