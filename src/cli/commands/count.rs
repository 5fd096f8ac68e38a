//! `tollens count`.

use std::io::Write;

use clap::Args;
use tollens::count::{self, Counter, Weight, Weights};
use tollens::query::{EngineOptions, Problem};

use crate::cli::answer::{self, write_joined};
use crate::cli::args::{
    Common, Format, FormatArgs, InputArgs, OUTPUT, Projection, SEARCH, formats,
};
use crate::cli::failure::{Ended, Exit, Failure, Result};
use crate::cli::load::{Loader, Purpose};
use crate::cli::loaded::{Loaded, OWN_PROJECTION};
use crate::cli::message::{COUNTING, Message};
use crate::cli::run::{Run, Unknown};
use crate::cli::weights::{Weighing, no_model, refuse_line};

const MEGABYTE: usize = 1 << 20;

#[derive(Args)]
#[command(
    mut_arg("format", formats(&[Format::Text, Format::Json, Format::Competition])),
    after_help = "\
Examples:
  tollens count queens.prop
  tollens count car.prop --project engine,gearbox
  tollens count car.prop --each
  tollens count -e 'rain | sprinkler' --weight rain=0.2 --weight sprinkler=1/3

DIMACS input is answered in the competition format unless another is asked for, and its
lines that project, weigh or scale the count apply."
)]
pub struct Count {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    projection: Projection,
    #[command(flatten)]
    weighing: Weighing,
    /// Instead of the count, give each variable's share of the models: how often it is true
    #[arg(long, help_heading = OUTPUT)]
    each: bool,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
    /// The most memory for the cache of components, in MiB
    #[arg(long, value_name = "N", default_value_t = Counter::DEFAULT_CACHE_LIMIT / MEGABYTE, help_heading = SEARCH)]
    cache_mb: usize,
    /// Seed the random choices; the same seed gives the same run
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = SEARCH)]
    seed: u64,
}

impl Count {
    pub fn run(&self) -> Ended {
        let format = |is_dimacs| {
            self.format.or(if is_dimacs && !self.each {
                Format::Competition
            } else {
                Format::Text
            })
        };
        if self.each && format(false) == Format::Competition {
            return Err(Failure::new("--each is only for the text and JSON formats"));
        }
        // Any count exits with 0, so the lack of one must not.
        let unknown = |is_dimacs| Unknown {
            exit: Exit::UNKNOWN,
            ..answer::unknown(format(is_dimacs))
        };
        let run = Run::start(
            &self.common,
            &self.input.files(),
            unknown(self.input.is_declared_dimacs()),
        )?;
        let loader = Loader::new(run, &self.input.reading, Purpose::Other)?;
        let mut loaded = loader.load_only(self.input.source(), |is_dimacs| {
            run.set_unknown(unknown(is_dimacs))
        })?;
        if loaded.project(&self.projection)? && self.each {
            run.note(OWN_PROJECTION);
        }
        loaded
            .problem
            .set_options(EngineOptions::default().with_seed(self.seed));
        let weights = self.weighing.weights(&loaded, run)?;
        let factor = self.factor(&loaded, run)?;
        run.enter("counting");
        let problem = &mut loaded.problem;
        problem.set_cache_limit(self.cache_mb.saturating_mul(MEGABYTE));
        if self.each {
            return answer_shares(run, problem, weights.as_ref(), format(false));
        }
        let mut count = match &weights {
            Some(weights) => problem.count_weighted(weights)?,
            None => problem.count()?,
        };
        if let Some((factor, doublings)) = factor {
            count = count.scaled(&factor, doublings);
        }
        if count.is_too_long() {
            return Err(too_long(&count));
        }
        // Spelt out first, as a number of millions of digits takes long and must obey the limit.
        let text = match format(loaded.is_dimacs()) {
            Format::Competition => count.competition().to_string(),
            Format::Json => format!("{{\"count\":\"{count}\"}}\n"),
            _ => format!("{count}\n"),
        };
        run.answer(Exit::YES, |out| out.write_all(text.as_bytes()))
    }

    /// What the file says that its count must be multiplied by.
    fn factor(&self, loaded: &Loaded<'_>, run: &Run) -> Result<Option<(Weight, u32)>> {
        let Some(factor) = loaded
            .counting()?
            .and_then(|counting| counting.factor.as_ref())
        else {
            return Ok(None);
        };
        let weight = factor
            .text
            .parse()
            .map_err(|error| refuse_line(loaded, error, &factor.location))?;
        let is_projected = !self.projection.project.is_empty();
        let doubt = match self.weighing.weight.is_empty() && self.input.reading.assume.is_empty() {
            _ if self.each => {
                Some("a preprocessor has taken models away; the shares are of those left")
            }
            _ if is_projected => Some(
                "this factor is for the file's own projection, and is not applied under --project",
            ),
            false => Some("this factor is applied, but may not hold under --assume or --weight"),
            true => None,
        };
        run.warn(doubt.map(|text| {
            Message::warning(COUNTING, text)
                .about(loaded.source)
                .at(&factor.location)
        }))?;
        Ok((!is_projected).then_some((weight, factor.doublings)))
    }
}

/// Ends the run with the answer of `--each`.
fn answer_shares(run: &Run, problem: &Problem, weights: Option<&Weights>, format: Format) -> Ended {
    let Some(shares) = problem.shares(weights)? else {
        run.note(no_model(weights));
        run.answer(Exit::NO, |out| match format {
            Format::Json => writeln!(out, r#"{{"shares":null}}"#),
            _ => Ok(()),
        });
    };
    let entries =
        (shares.iter()).map(|(var, share)| (answer::name(problem, var, format), rounded(share)));
    run.answer(Exit::YES, |out| {
        if format != Format::Json {
            return { entries }.try_for_each(|(name, share)| writeln!(out, "{name} = {share}"));
        }
        out.write_all(br#"{"shares":{"#)?;
        write_joined(out, entries, ",", |out, (name, share)| {
            write!(out, "{name}:{share}")
        })?;
        out.write_all(b"}}\n")
    })
}

/// To ten digits, and never up to a certainty that is none.
fn rounded(share: f64) -> String {
    const NEARLY_ONE: f64 = 0.999_999_999_9;
    let share = if share < 1.0 {
        share.min(NEARLY_ONE)
    } else {
        share
    };
    match format!("{share:.9e}").parse().unwrap_or(share) {
        small if small > 0.0 && small < 1e-5 => format!("{small:e}"),
        share => share.to_string(),
    }
}

/// Gives the count in a short form: exactly if that fits on a line.
fn too_long(count: &count::Count) -> Failure {
    const MOST_CHARACTERS: usize = 60;
    let exact = Some(count.to_string()).filter(|text| text.len() <= MOST_CHARACTERS);
    Failure::new(format!(
        "the count is {}, which is past the limit of {} digits; --project leaves variables out",
        exact.unwrap_or_else(|| format!("about 10^{:.3}", count.log10())),
        count::Count::DIGIT_LIMIT
    ))
}
