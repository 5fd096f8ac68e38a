//! `tollens equiv`.

use std::path::PathBuf;

use clap::{ArgMatches, Args};
use tollens::query::Comparison;

use crate::cli::Ended;
use crate::cli::answer::{self, ModelPrinter, write_verdict};
use crate::cli::args::{Common, EncodingArg, EngineArgs, Format, FormatArgs, Reading, Showing};
use crate::cli::failure::{Exit, Failure, Result};
use crate::cli::load::{Loader, Source};
use crate::cli::run::{Files, Run};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens equiv -e '!(a & b)' -e '!a | !b'
  tollens equiv old.prop new.prop --assume '!legacy'

Variables are matched by name.")]
pub struct Equiv {
    /// Formula or DIMACS files; `-` is stdin
    #[arg(value_name = "INPUT")]
    files: Vec<PathBuf>,
    /// Take an input from the command line; may be given twice
    #[arg(
        short,
        long = "expression",
        value_name = "FORMULA",
        allow_hyphen_values = true,
        help_heading = "Input"
    )]
    expressions: Vec<String>,
    #[command(flatten)]
    reading: Reading,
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

impl Equiv {
    pub fn run(&self, matches: &ArgMatches) -> Ended {
        let options = self.engine.options()?;
        let format = self.format.or(Format::Text);
        let [first, second] = self.sources(matches)?;
        let files = Files {
            read: first.path().into_iter().chain(second.path()).collect(),
            ..Files::default()
        };
        let run = Run::start(&self.common, &files, answer::unknown(format))?;
        let mut loader = Loader::new(run, &self.reading, false)?;
        let mut loaded = loader.load(first, |_| ())?;
        let other = loader.include(second, &mut loaded.problem)?;
        loader.finish(&mut loaded)?;
        let mut problem = loaded.problem;
        problem.set_options(options);
        problem.set_encoding(self.encoding.encoding);
        let printer = ModelPrinter::new(&problem, format, &self.showing)?;
        let Comparison::Different {
            counterexample,
            input_is_true,
        } = problem.equiv(other)?
        else {
            run.answer(Exit::YES, |out| write_verdict(out, format, "equivalent"))
        };
        let (first, second) = (input_is_true, !input_is_true);
        let sides = match format {
            Format::Json => format!(r#","first":{first},"second":{second}"#),
            _ => format!("Here the first input is {first} and the second is {second}.\n"),
        };
        run.answer(Exit::NO, |out| {
            printer.write_verdict(out, "different", "counterexample", &counterexample, &sides)
        })
    }

    /// The two inputs, in the order in which they were given.
    fn sources(&self, matches: &ArgMatches) -> Result<[Source<'_>; 2]> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = places("files").zip(self.files.iter().map(|path| Source::File(path)));
        let texts =
            places("expressions").zip(self.expressions.iter().map(|text| Source::Text(text)));
        let mut sources: Vec<_> = files.chain(texts).collect();
        sources.sort_by_key(|&(place, _)| place);
        match sources[..] {
            [(_, first), (_, second)] => Ok([first, second]),
            _ => Err(Failure::new(format!(
                "equiv needs two inputs, each a file, `-` or `-e FORMULA`, but got {}",
                sources.len()
            ))),
        }
    }
}
