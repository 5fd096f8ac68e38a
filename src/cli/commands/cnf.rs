//! `tollens cnf`.

use std::io::{self, Write};

use clap::Args;
use tollens::dimacs::{Counting, Factor};
use tollens::formula::Notation;

use crate::cli::args::{Common, EncodingArg, Format, FormatArgs, InputArgs, Working};
use crate::cli::failure::{Ended, Exit, Failure};
use crate::cli::run::{Run, Unknown, Writer};
use crate::cli::steps;
use crate::cli::text::printable;

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens cnf -e 'a & b | c'
  tollens cnf sudoku.prop --encoding polarity -o sudoku.cnf
  tollens cnf -e '(p -> q) -> r & s' --steps

For a CNF without helper variables, use `tollens simplify --form cnf`.")]
pub struct Cnf {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    working: Working,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
}

impl Cnf {
    pub fn run(&self) -> Ended {
        let (format, notation) = (self.format.or(Format::Text), &self.working.notation);
        if !self.working.steps && (format == Format::Json || notation.notation.is_some()) {
            return Err(Failure::new(
                "`cnf` prints DIMACS, so --notation and JSON need --steps; for a formula in \
                 conjunctive normal form, use `tollens simplify --form cnf`",
            ));
        }
        let run = Run::start(&self.common, &self.input.files(), Unknown::SILENT)?;
        let mut loaded = self.input.load(run)?;
        loaded.problem.set_encoding(self.encoding.encoding);
        run.enter("converting");
        if self.working.steps {
            loaded.problem.set_notation(notation.or(Notation::Standard));
            let derivation = loaded.problem.cnf_steps()?;
            run.answer(Exit::YES, |out| match format {
                Format::Json => writeln!(out, "{{{}}}", steps::json_field(&derivation)),
                _ => write!(out, "{derivation}"),
            })
        }
        let counting = loaded.counting()?;
        run.warn(loaded.doubts())?;
        let dimacs = loaded.problem.to_dimacs()?;
        run.answer(Exit::YES, |out| {
            dimacs.write_to(&mut *out)?;
            counting.map_or(Ok(()), |counting| write_counting(out, counting))
        })
    }
}

/// Passes on the lines that decide what the file's count is.
fn write_counting(out: &mut Writer, counting: &Counting) -> io::Result<()> {
    if let Some(shown) = &counting.shown {
        write!(out, "c p show")?;
        shown.iter().try_for_each(|var| write!(out, " {var}"))?;
        writeln!(out, " 0")?;
    }
    if let Some(Factor {
        text, doublings, ..
    }) = &counting.factor
    {
        let text = printable(text);
        match (&*text, doublings) {
            (_, 0) => writeln!(out, "c MUST MULTIPLY BY {text} 0"),
            ("1", _) => writeln!(out, "c MUST MULTIPLY BY 2**{doublings}"),
            _ => writeln!(out, "c MUST MULTIPLY BY {text}*2**{doublings}"),
        }?;
    }
    let mut weights = counting.weights.iter();
    weights.try_for_each(|weight| {
        writeln!(
            out,
            "c p weight {} {} 0",
            weight.lit,
            printable(&weight.text)
        )
    })
}
