//! `--weight`, and the weights of a DIMACS file.

use clap::Args;
use tollens::count::{Weight, Weights};
use tollens::dimacs::CountKind;
use tollens::input::Location;
use tollens::syntax;

use super::args::setting;
use super::failure::{Failure, Result};
use super::loaded::Loaded;
use super::message::{COUNTING, Message};
use super::run::Run;
use super::text::counted;

#[derive(Args)]
pub struct Weighing {
    /// Give NAME the weight P and its negation 1-P; repeatable
    #[arg(long, value_name = "NAME=P", value_parser = setting, help_heading = "Input")]
    pub weight: Vec<(String, String)>,
}

impl Weighing {
    /// The file's weights, overridden by the flags'; `None` for a plain count.
    pub fn weights(&self, loaded: &Loaded<'_>, run: &Run) -> Result<Option<Weights>> {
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

/// The note for an empty answer.
pub fn no_model(weights: Option<&Weights>) -> &'static str {
    match weights {
        Some(_) => "there is no model with a weight above 0",
        None => "there is no model",
    }
}

pub fn refuse_line(loaded: &Loaded<'_>, reason: impl std::fmt::Display, at: &Location) -> Failure {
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
