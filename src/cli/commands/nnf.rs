//! `tollens nnf`.

use std::io::Write;

use clap::Args;

use crate::cli::args::{Common, InputArgs};
use crate::cli::failure::{Ended, Exit};
use crate::cli::run::{Run, Unknown};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens nnf -e '!(a -> b & c)'")]
pub struct Nnf {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    common: Common,
}

impl Nnf {
    pub fn run(&self) -> Ended {
        let run = Run::start(&self.common, &self.input.files(), Unknown::SILENT)?;
        let loaded = self.input.load(run)?;
        loaded.warn_of_unused_projection(run)?;
        let problem = loaded.problem;
        run.enter("converting");
        let nnf = problem.to_nnf()?;
        run.answer(Exit::YES, |out| writeln!(out, "{nnf}"))
    }
}
