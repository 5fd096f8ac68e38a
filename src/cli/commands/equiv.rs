//! `tollens equiv`.

use std::collections::HashSet;
use std::path::PathBuf;

use clap::{ArgMatches, Args};
use indexmap::IndexSet;
use tollens::cnf::Var;
use tollens::formula::split_indices;
use tollens::query::{Comparison, Problem};

use crate::cli::answer::{ModelPrinter, write_verdict};
use crate::cli::args::{Format, Projection, Reading, Solving};
use crate::cli::failure::{Ended, Exit, Failure, Result};
use crate::cli::load::{Loader, Purpose};
use crate::cli::source::Source;

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens equiv -e '!(a & b)' -e '!a | !b'
  tollens equiv old.prop new.prop --assume '!legacy'
  tollens equiv ripple.prop lookahead.prop --project a,b,sum

Variables are matched by name. With --project, each input stands for the values of those
variables that its other variables can be fitted to.")]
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
    projection: Projection,
    #[command(flatten)]
    solving: Solving,
}

impl Equiv {
    pub fn run(&self, matches: &ArgMatches) -> Ended {
        let answering = &self.solving.answering;
        let options = self.solving.engine.options()?;
        let [first, second] = self.sources(matches)?;
        let (run, format) = answering.start(&self.reading.files([first, second]))?;
        let mut loader = Loader::new(run, &self.reading, Purpose::Other)?;
        let mut loaded = loader.load(first, |_| ())?;
        let is_projected = !self.projection.project.is_empty();
        if !is_projected {
            loaded.warn_of_unused_projection(run)?;
        }
        let other = loader.include(second, &mut loaded.problem, is_projected)?;
        loader.finish(&mut loaded)?;
        if is_projected {
            loaded.project(&self.projection)?;
        }
        let mut problem = loaded.problem;
        problem.set_options(options);
        problem.set_encoding(self.solving.encoding.encoding);
        let printer = ModelPrinter::new(&problem, format, &answering.showing)?;
        let comparison = match is_projected {
            true => problem.equiv_projected(other)?,
            false => problem.equiv(other)?,
        };
        let Comparison::Different {
            counterexample,
            input_is_true,
        } = comparison
        else {
            run.answer(Exit::YES, |out| write_verdict(out, format, "equivalent"))
        };
        if !is_projected
            && !answering.common.quiet
            && let Some(shared) = problem.shared_variables_agree(other, &counterexample)
        {
            run.note(&match shared[..] { [] => "the two inputs have no variable in common; names are matched letter for letter".to_owned(), _ => format!(
                "this difference lies in variables that only one input has; to compare over the others, add `--project {}`",
                projection_list(&problem, &shared) )});
        }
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

/// The sorted `vars` as `--project` takes them, with a whole family by its name.
fn projection_list(problem: &Problem, vars: &[Var]) -> String {
    const LONGEST: usize = 120;
    let family = |var: Var| Some(split_indices(&problem.name(var))?.0.to_owned());
    let others = problem
        .vars()
        .filter(|var| vars.binary_search(var).is_err());
    let mut partial: HashSet<String> = others.filter_map(family).collect();
    // A variable of that name would be taken in place of the family.
    partial.extend(
        problem
            .vars()
            .filter(|&var| family(var).is_none())
            .map(|var| problem.name(var).into_owned()),
    );
    let is_whole = |base: &String| !partial.contains(base) && !base.contains(',');
    let item = |&var: &Var| {
        family(var)
            .filter(is_whole)
            .unwrap_or_else(|| problem.spelling(var).into_owned())
    };
    let items: IndexSet<String> = vars.iter().map(item).collect();
    let list = Vec::from_iter(items).join(",");
    match list.len() {
        length if length >= LONGEST || list.contains('\'') => "NAMES".to_owned(),
        _ if list
            .chars()
            .all(|c| c.is_alphanumeric() || "_,.".contains(c)) =>
        {
            list
        }
        _ => format!("'{list}'"),
    }
}
