//! `tollens count`.

use std::io::Write;

use clap::Args;
use tollens::count::{self, Counter, Weight, Weights};
use tollens::dimacs::CountKind;
use tollens::input::Location;
use tollens::query::EngineOptions;
use tollens::syntax;

use crate::cli::answer;
use crate::cli::args::{
    Common, Format, FormatArgs, InputArgs, Projection, SEARCH, formats, setting,
};
use crate::cli::failure::{Ended, Exit, Failure, Result};
use crate::cli::load::{Loader, Purpose};
use crate::cli::loaded::Loaded;
use crate::cli::message::{COUNTING, Message};
use crate::cli::run::{Run, Unknown};
use crate::cli::text::counted;

const MEGABYTE: usize = 1 << 20;

#[derive(Args)]
#[command(
    mut_arg("format", formats(&[Format::Text, Format::Json, Format::Competition])),
    after_help = "\
Examples:
  tollens count queens.prop
  tollens count car.prop --project engine,gearbox
  tollens count -e 'rain | sprinkler' --weight rain=0.2 --weight sprinkler=1/3

DIMACS input is answered in the competition format unless another is asked for, and its
lines that project, weigh or scale the count apply."
)]
pub struct Count {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    projection: Projection,
    /// Give NAME the weight P and its negation 1-P; repeatable
    #[arg(long, value_name = "NAME=P", value_parser = setting, help_heading = "Input")]
    weight: Vec<(String, String)>,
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
            self.format.or(if is_dimacs {
                Format::Competition
            } else {
                Format::Text
            })
        };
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
        loaded.project(&self.projection)?;
        loaded
            .problem
            .set_options(EngineOptions::default().with_seed(self.seed));
        let weights = self.weights(&loaded, run)?;
        let factor = self.factor(&loaded, run)?;
        run.enter("counting");
        let problem = &mut loaded.problem;
        problem.set_cache_limit(self.cache_mb.saturating_mul(MEGABYTE));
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
        let doubt = match self.weight.is_empty() && self.input.reading.assume.is_empty() {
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

    /// The file's weights, overridden by the flags'; `None` for a plain count.
    fn weights(&self, loaded: &Loaded<'_>, run: &Run) -> Result<Option<Weights>> {
        let mut weights = file_weights(loaded)?;
        for (name, text) in &self.weight {
            let refuse =
                |reason: &dyn std::fmt::Display| Failure::about(format!("--weight {name}"), reason);
            let [name] = &syntax::split_names(name)[..] else {
                return Err(refuse(&"expected one name"));
            };
            let var = loaded
                .problem
                .var(name)
                .map_err(|unknown| refuse(&unknown))?;
            let weight: Weight = text.parse().map_err(|error| refuse(&error))?;
            if !weight.is_probability() {
                return Err(refuse(&"the weight must be from 0 to 1"));
            }
            weights.insert_probability(var, weight);
        }
        let counting = loaded.counting()?;
        let about_file = |text: String| Message::warning(COUNTING, text).about(loaded.source);
        let mut warnings: Vec<Message> = loaded.doubts().collect();
        let lines = counting.map_or(&[][..], |counting| &counting.weights);
        if let completed @ [first, ..] = &weights.complete()[..]
            && !counting.is_some_and(|counting| counting.has_probabilities)
        {
            let variables = counted(completed.len(), "variable");
            warnings.push(about_file(format!(
                "only one sign has a weight W for {variables} (the first is {}); the other sign gets 1-W",
                first.var()
            )));
        }
        let is_lone = |lit| weights.get(lit).is_some() && weights.get(!lit).is_none();
        if let Some(line) = lines.iter().find(|line| is_lone(line.lit)) {
            let text = format!(
                "literal {} has no weight, and this one is not from 0 to 1; so it gets 1, not 1-W",
                !line.lit
            );
            warnings.push(
                about_file(text)
                    .at(&line.location)
                    .hint("give both signs a weight"),
            );
        }
        if !weights.is_empty() && loaded.problem.is_projected() {
            let projected: Vec<_> = loaded.problem.projected_vars().collect();
            let outside = weights
                .vars()
                .filter(|var| projected.binary_search(var).is_err());
            if let Some(var) = outside.min() {
                let name = loaded.problem.spelling(var);
                let text =
                    format!("weights outside the projection, such as that of {name}, are ignored");
                warnings.push(Message::warning(COUNTING, text));
            }
        }
        run.warn(warnings)?;
        let kind = counting.and_then(|counting| counting.kind);
        let is_declared = matches!(
            kind,
            Some(CountKind::Weighted | CountKind::ProjectedWeighted)
        );
        Ok((is_declared || !weights.is_empty()).then_some(weights))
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

fn refuse_line(loaded: &Loaded<'_>, reason: impl std::fmt::Display, at: &Location) -> Failure {
    Message::error(reason).about(loaded.source).at(at).into()
}

fn file_weights(loaded: &Loaded<'_>) -> Result<Weights> {
    let mut weights = Weights::new();
    for line in loaded
        .counting()?
        .map_or(&[][..], |counting| &counting.weights)
    {
        let refuse = |reason: String| refuse_line(loaded, reason, &line.location);
        let weight = line
            .text
            .parse::<Weight>()
            .map_err(|error| refuse(error.to_string()))?;
        if let Some(earlier) = weights
            .insert(line.lit, weight.clone())
            .filter(|earlier| *earlier != weight)
        {
            return Err(refuse(format!(
                "literal {} already has the weight {earlier}",
                line.lit
            )));
        }
    }
    Ok(weights)
}
