//! `tollens valid`.

use clap::Args;
use tollens::query::Validity;

use crate::cli::Ended;
use crate::cli::answer::{self, ModelPrinter, write_verdict};
use crate::cli::args::{Common, EncodingArg, EngineArgs, Format, FormatArgs, InputArgs, Showing};
use crate::cli::failure::Exit;
use crate::cli::run::Run;

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens valid -e '(p -> q) & !q -> !p'
  tollens valid -e '!wet -> !rain' --assume 'rain -> wet'")]
pub struct Valid {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    showing: Showing,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Valid {
    pub fn run(&self) -> Ended {
        let options = self.engine.options()?;
        let format = self.format.or(Format::Text);
        let run = Run::start(&self.common, &self.input.files(), answer::unknown(format))?;
        let mut problem = self.input.load(run)?.problem;
        problem.set_options(options);
        problem.set_encoding(self.encoding.encoding);
        let printer = ModelPrinter::new(&problem, format, &self.showing)?;
        match problem.valid()? {
            Validity::Valid => run.answer(Exit::YES, |out| write_verdict(out, format, "valid")),
            Validity::Invalid(model) => run.answer(Exit::NO, |out| {
                printer.write_verdict(out, "invalid", "counterexample", &model, "")
            }),
        }
    }
}
