//! Verdicts and models in each output format.

use std::collections::BTreeSet;
use std::io::{self, Write};

use tollens::cnf::{Lit, Var};
use tollens::query::{Assignment, Problem};

use super::args::{Answering, Format, Showing};
use super::failure::{Exit, Failure, Result};
use super::grid::Grids;
use super::names;
use super::rows::Rows;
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
        Format::Csv => Unknown::SILENT,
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

/// Ends the run with the answer of `solve` that there is a model, without showing it.
pub fn bare_sat(run: &Run, format: Format) -> ! {
    match format {
        Format::Competition => run.answer(Exit::SOLVER_SAT, |out| writeln!(out, "s SATISFIABLE")),
        Format::Minisat => run.answer(Exit::SOLVER_SAT, |out| writeln!(out, "SAT")),
        _ => run.answer(Exit::YES, |out| write_verdict(out, format, "sat")),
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
    /// `None` is all.
    shown: Option<BTreeSet<Var>>,
    grids: Grids,
    /// In the CSV format.
    pub rows: Option<Rows>,
}

impl<'a> ModelPrinter<'a> {
    pub fn new(problem: &'a Problem, format: Format, showing: &Showing) -> Result<Self> {
        let grids = Grids::new(problem, &showing.grids, format)?;
        if matches!(format, Format::Competition | Format::Minisat) && !showing.is_plain() {
            let flag = if showing.only_true {
                "--only-true"
            } else {
                "--show"
            };
            return Err(Failure::new(format!(
                "{flag} is only for the text, JSON and CSV formats"
            )));
        }
        let shown = match (&showing.show[..], problem.shown()) {
            ([], []) => None,
            ([], own) => Some(
                own.iter()
                    .flat_map(|name| names::members(problem, name))
                    .collect(),
            ),
            (lists, _) => Some(names::listed(problem, "--show", lists)?),
        };
        let is_shown = |var: &Var| {
            shown
                .as_ref()
                .is_none_or(|shown: &BTreeSet<_>| shown.contains(var))
        };
        let rows = (format == Format::Csv)
            .then(|| Rows::new(problem, problem.projected_vars().filter(is_shown)));
        Ok(ModelPrinter {
            problem,
            format,
            only_true: showing.only_true,
            rows: rows.transpose()?,
            shown,
            grids,
        })
    }

    /// Ends the run with the answer of `solve`.
    pub fn answer(&self, run: &Run, model: Option<&Assignment<'_>>) -> ! {
        let exit = match (self.format, model) {
            (Format::Competition | Format::Minisat, Some(_)) => Exit::SOLVER_SAT,
            (Format::Competition | Format::Minisat, None) => Exit::SOLVER_UNSAT,
            (_, Some(_)) => Exit::YES,
            (_, None) => Exit::NO,
        };
        if let Some(rows) = &self.rows {
            if model.is_none() {
                run.note("there is no model");
            }
            run.answer(exit, |out| rows.write_table(out, model));
        }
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
        write!(out, r#"{{"result":"{verdict}","{key}":"#)?;
        self.write_object(out, model)?;
        writeln!(out, "{more}}}")
    }

    /// Writes a model as a JSON object.
    pub fn write_object(&self, out: &mut Writer, model: &Assignment<'_>) -> io::Result<()> {
        out.write_all(b"{")?;
        write_joined(out, self.shown(model), ",", |out, lit| {
            out.write_all(self.entry(lit).as_bytes())
        })?;
        out.write_all(b"}")
    }

    /// Whether some of the variables of a model are left out, other than for being false.
    pub fn hides_variables(&self) -> bool {
        let is_hidden = |var| !self.is_shown(var) && !self.grids.contain(var);
        self.shown.is_some() && self.problem.projected_vars().any(is_hidden)
    }

    fn is_shown(&self, var: Var) -> bool {
        self.shown.as_ref().is_none_or(|shown| shown.contains(&var))
    }

    /// Writes the grids, and then a line for each other variable.
    pub fn write_lines(&self, out: &mut Writer, model: &Assignment<'_>) -> io::Result<()> {
        let values = || model.lits().map(|lit| (lit.var(), Some(lit.is_positive())));
        self.grids.write(out, values)?;
        let mut others = self
            .shown(model)
            .filter(|lit| !self.grids.contain(lit.var()));
        others.try_for_each(|lit| writeln!(out, "{}", self.entry(lit)))
    }

    pub fn shown(&self, model: &Assignment<'_>) -> impl Iterator<Item = Lit> {
        model
            .lits()
            .filter(|lit| (lit.is_positive() || !self.only_true) && self.is_shown(lit.var()))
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
