//! `tollens table`.

mod karnaugh;
mod layout;

use std::io::Write;

use clap::Args;
use tollens::formula::{Formula, Notation};
use tollens::query::Problem;
use tollens::syntax::split_names;

use crate::cli::answer;
use crate::cli::args::{Common, Format, FormatArgs, InputArgs, NotationArg, OUTPUT, formats};
use crate::cli::failure::{Ended, Exit, Failure, Result};
use crate::cli::load::{Loader, Purpose};
use crate::cli::run::{Run, Unknown};
use layout::{Heading, Layout};

const FORMATS: &[Format] = &[
    Format::Text,
    Format::Markdown,
    Format::Csv,
    Format::Json,
    Format::Latex,
    Format::Svg,
];

#[derive(Args)]
#[command(
    mut_arg("format", formats(FORMATS)),
    after_help = "\
Examples:
  tollens table -e 'p -> q'
  tollens table -e 'a ^ b ^ c' --format csv -o parity.csv
  tollens table -e '(p -> q) & !q -> !p' --parts --format latex
  tollens table -e 'let sum = a xor b; let carry = a & b' --column sum,carry
  tollens table --syntax textbook -e \"AB + A'C + BC\" --karnaugh -o map.svg

With --assume, only the rows in which the premises hold are shown; in a map the rest are don't-cares."
)]
pub struct Table {
    #[command(flatten)]
    input: InputArgs,
    /// Add a column for each subformula
    #[arg(long, help_heading = OUTPUT)]
    parts: bool,
    /// Add a column for the `let` of this name; repeatable
    #[arg(long, value_name = "NAME", help_heading = OUTPUT)]
    column: Vec<String>,
    /// Draw the Karnaugh map and a smallest cover, for up to 6 variables; as text, JSON or SVG
    #[arg(long, conflicts_with = "parts", help_heading = OUTPUT)]
    karnaugh: bool,
    #[command(flatten)]
    notation: NotationArg,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
}

/// A name or a subformula as it is shown, and what it stands for.
type Column = (String, Formula);

impl Table {
    pub fn run(&self) -> Ended {
        let (format, notation) = self.choose_output()?;
        let unknown = match format {
            Format::Svg => Unknown::SILENT,
            _ if self.karnaugh => answer::unknown(format),
            _ => answer::incomplete(format),
        };
        let run = Run::start(&self.common, &self.input.files(), unknown)?;
        let (mut problem, named, has_value) = self.load(run)?;
        problem.set_notation(notation);
        if self.karnaugh {
            return karnaugh::answer(run, &problem, &named, format);
        }
        // Too many variables is the first thing to hear of.
        problem.table()?;
        let parts = match self.parts {
            true => problem.parts()?,
            false => Vec::new(),
        };
        // The last part is the input itself.
        let has_value = has_value && (parts.is_empty() || format == Format::Json);
        let names = named.iter().map(|column| Heading::Name(&column.0));
        let headings = names
            .chain(parts.iter().map(|part| Heading::Part(&part.0)))
            .chain(has_value.then_some(Heading::Value));
        let layout = Layout::new(&problem, &Vec::from_iter(headings), format, notation)?;
        run.keep_flushing();
        run.record(|out| out.write_all(layout.heading.as_bytes()))?;
        for row in problem.table()? {
            let (row, value) = row?;
            let columns = named.iter().chain(&parts);
            let values = (row.lits().map(|lit| lit.is_positive()))
                .chain(columns.map(|column| row.evaluate(column.1) == Some(true)))
                .chain(has_value.then_some(value));
            run.record(|out| layout.write_row(out, values))?;
        }
        run.answer(Exit::YES, |out| out.write_all(layout.footing.as_bytes()))
    }

    fn choose_output(&self) -> Result<(Format, Notation)> {
        let extension = self.common.output.as_ref().and_then(|to| to.extension());
        let is_drawn = self.karnaugh && extension.is_some_and(|e| e.eq_ignore_ascii_case("svg"));
        let format = (self.format).or(if is_drawn { Format::Svg } else { Format::Text });
        let notation = self.notation.or(match format {
            Format::Latex => Notation::Latex,
            _ => Notation::Standard,
        });
        let fault = match (format, self.karnaugh) {
            (Format::Svg, false) => "`--format svg` is only for --karnaugh",
            (Format::Markdown | Format::Csv | Format::Latex, true) => {
                "--karnaugh is only for the text, JSON and SVG formats"
            }
            (Format::Latex, _) if !matches!(notation, Notation::Latex | Notation::Textbook) => {
                "`--format latex` is only for the latex and the textbook notation"
            }
            _ => return Ok((format, notation)),
        };
        Err(Failure::new(fault))
    }

    /// The problem, the columns that are asked for, and whether the input has a value of its own.
    fn load(&self, run: &'static Run) -> Result<(Problem, Vec<Column>, bool)> {
        let mut names = Vec::from_iter(self.column.iter().flat_map(|list| split_names(list)));
        let purpose = match (self.column.is_empty(), names.is_empty()) {
            (true, _) => Purpose::Table,
            (false, true) => return Err(Failure::new("--column needs a name")),
            (false, false) => Purpose::Columns,
        };
        names = indexmap::IndexSet::<String>::from_iter(names)
            .into_iter()
            .collect();
        let mut loader = Loader::new(run, &self.input.reading, purpose)?;
        let mut loaded = loader.load(self.input.source(), |_| ())?;
        let column = |name: String| {
            let formula = loader.abbreviation(&name, &mut loaded.problem)?;
            Ok((name, formula))
        };
        let named = names.into_iter().map(column).collect::<Result<_>>()?;
        loader.finish(&mut loaded)?;
        loaded.warn_of_unused_projection(run)?;
        let has_value = purpose == Purpose::Table || !loaded.says_nothing;
        Ok((loaded.problem, named, has_value))
    }
}
