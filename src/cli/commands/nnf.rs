//! `tollens nnf`.

use std::io::Write;

use clap::Args;
use tollens::formula::Notation;

use crate::cli::args::{Common, Format, FormatArgs, InputArgs, Working};
use crate::cli::failure::{Ended, Exit};
use crate::cli::run::{Run, Unknown};
use crate::cli::steps;
use crate::cli::text::json_string;

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens nnf -e '!(a -> b & c)'
  tollens nnf -e '!(p <-> q)' --steps --notation unicode")]
pub struct Nnf {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    working: Working,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
}

impl Nnf {
    pub fn run(&self) -> Ended {
        let run = Run::start(&self.common, &self.input.files(), Unknown::SILENT)?;
        let loaded = self.input.load(run)?;
        loaded.warn_of_unused_projection(run)?;
        let mut problem = loaded.problem;
        problem.set_notation(self.working.notation.or(Notation::Standard));
        run.enter("converting");
        let format = self.format.or(Format::Text);
        let field = |formula: &str| format!(r#""formula":{}"#, json_string(formula));
        if self.working.steps {
            let derivation = problem.nnf_steps()?;
            let last = derivation.steps().last().map_or("", |step| &step.formula);
            run.answer(Exit::YES, |out| match format {
                Format::Json => writeln!(
                    out,
                    "{{{},{}}}",
                    field(last),
                    steps::json_field(&derivation)
                ),
                _ => write!(out, "{derivation}"),
            })
        }
        let nnf = problem.to_nnf()?;
        run.answer(Exit::YES, |out| match format {
            Format::Json => writeln!(out, "{{{}}}", field(&nnf.to_string())),
            _ => writeln!(out, "{nnf}"),
        })
    }
}
