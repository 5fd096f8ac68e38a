//! `tollens valid`.

use clap::Args;
use tollens::query::Validity;

use crate::cli::answer::{ModelPrinter, write_verdict};
use crate::cli::args::{InputArgs, Solving};
use crate::cli::failure::{Ended, Exit};
use crate::cli::load::Purpose;

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens valid -e '(p -> q) & !q -> !p'
  tollens valid -e 'p -> q, p |- q'
  tollens valid -e '!wet -> !rain' --assume 'rain -> wet'")]
pub struct Valid {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solving: Solving,
}

impl Valid {
    pub fn run(&self) -> Ended {
        let answering = &self.solving.answering;
        let options = self.solving.engine.options()?;
        let (run, format) = answering.start(&self.input.files())?;
        let loaded = self.input.load_for(run, Purpose::Valid)?;
        loaded.warn_of_unused_projection(run)?;
        let mut problem = loaded.problem;
        problem.set_options(options);
        problem.set_encoding(self.solving.encoding.encoding);
        let printer = ModelPrinter::new(&problem, format, &answering.showing)?;
        match problem.valid()? {
            Validity::Valid => {
                if !answering.common.quiet && problem.premises_contradict() {
                    run.note(
                        "the premises contradict each other, so any conclusion follows from them",
                    );
                }
                run.answer(Exit::YES, |out| write_verdict(out, format, "valid"))
            }
            Validity::Invalid(model) => run.answer(Exit::NO, |out| {
                printer.write_verdict(out, "invalid", "counterexample", &model, "")
            }),
        }
    }
}
