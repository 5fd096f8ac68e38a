//! `tollens decode`.

use std::path::PathBuf;

use clap::Args;
use tollens::dimacs::{self, Answer};

use crate::cli::answer::ModelPrinter;
use crate::cli::args::{Answering, Reading, SOLVER_FORMATS, formats};
use crate::cli::failure::{Ended, Failure};
use crate::cli::load::{Loader, Purpose};
use crate::cli::run::Files;
use crate::cli::source::Source;

#[derive(Args)]
#[command(
    mut_arg("format", formats(SOLVER_FORMATS)),
    after_help = "\
Examples:
  tollens cnf puzzle.prop -o puzzle.cnf
  cadical puzzle.cnf | tollens decode puzzle.cnf --only-true
  minisat puzzle.cnf answer.txt; tollens decode puzzle.cnf answer.txt"
)]
pub struct Decode {
    /// The DIMACS file that the solver was given
    #[arg(value_name = "CNF")]
    file: PathBuf,
    /// The solver's output, in the competition or the MiniSat format; `-` or nothing is stdin
    #[arg(value_name = "ANSWER")]
    answer: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    answering: Answering,
}

impl Decode {
    pub fn run(&self) -> Ended {
        let source = Source::file_or_stdin(self.answer.as_deref());
        let files = Files {
            read: [self.file.as_path()]
                .into_iter()
                .chain(source.path())
                .collect(),
            ..Files::default()
        };
        let (run, format) = self.answering.start(&files)?;
        let loader = Loader::new(run, &self.reading, Purpose::Other)?;
        let problem = loader.load_only(Source::File(&self.file), |_| ())?.problem;
        let printer = ModelPrinter::new(&problem, format, &self.answering.showing)?;
        run.enter("reading the answer");
        match dimacs::read_answer(source.open(run)?).map_err(|error| source.malformed(&error))? {
            Answer::Sat(lits) => {
                let model = problem
                    .decode(&lits)
                    .map_err(|error| Failure::about(source, error))?;
                printer.answer(run, Some(&model))
            }
            Answer::Unsat => {
                run.note(
                    "this is the solver's word; only a proof can be checked, by `tollens check`",
                );
                printer.answer(run, None)
            }
            _ => Err(Failure::Stopped),
        }
    }
}
