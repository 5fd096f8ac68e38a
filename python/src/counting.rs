//! Counts and shares, and what the lines of a DIMACS file say about them.

use pyo3::prelude::*;
use tollens::count::{Weight, Weights};
use tollens::dimacs::{CountKind, Counting};
use tollens::input::Location;

use crate::failure::{Failure, Message, Outcome};
use crate::problem::State;

/// A count as the library writes it, which no Python number would hold in every case.
#[derive(IntoPyObject)]
pub struct Total {
    text: String,
    is_weighted: bool,
}

impl State {
    pub fn counting(&self) -> Outcome<Option<&Counting>> {
        let lines = self.source.as_ref().map(|it| it.1.counting.as_ref());
        Ok(lines.transpose().map_err(Message::clone)?)
    }

    fn about_file(&self, text: impl std::fmt::Display, at: Option<&Location>) -> Message {
        let origin = self.source.as_ref().map_or("", |it| &it.0.origin);
        Message::new(text).named("counting").at(origin, at)
    }

    pub fn project_as_written(&mut self) -> Outcome<bool> {
        let Some(counting) = self.counting()? else {
            return Ok(false);
        };
        let doubts = counting.warnings.iter();
        let doubts = Vec::from_iter(doubts.map(|it| self.about_file(it, it.location())));
        if let Some(shown) = counting.shown.clone() {
            self.problem.project(shown)?;
        }
        self.warnings.extend(doubts);
        Ok(self.problem.is_projected())
    }

    pub fn weigh(&mut self, given: &[(String, String)]) -> Outcome<()> {
        let counting = self.counting()?.cloned().unwrap_or_default();
        let mut weights = self.file_weights(&counting)?;
        for (name, text) in given {
            let weight = text.parse().ok().filter(Weight::is_probability);
            let refusal = || format!("the weight of {name:?} is a number from 0 to 1; not {text}");
            let weight = weight.ok_or_else(|| Failure::input(refusal()))?;
            weights.insert_probability(self.problem.var(name)?, weight);
        }
        if let (Some(first), false) = (weights.complete().first(), counting.has_probabilities) {
            let text = format!(
                "only one sign has a weight W for some variables (the first is {}); the other sign gets 1-W",
                first.var()
            );
            self.warnings.push(self.about_file(text, None));
        }
        let is_lone = |lit| weights.get(lit).is_some() && weights.get(!lit).is_none();
        if let Some(line) = counting.weights.iter().find(|line| is_lone(line.lit)) {
            let text = format!(
                "literal {} has no weight, and this one is not from 0 to 1; so it gets 1, not 1-W",
                !line.lit
            );
            self.warnings
                .push(self.about_file(text, Some(&line.location)));
        }
        if self.problem.is_projected() {
            let projected = Vec::from_iter(self.problem.projected_vars());
            let outside = weights
                .vars()
                .filter(|it| projected.binary_search(it).is_err());
            if let Some(name) = outside.min().map(|var| self.problem.spelling(var)) {
                let text =
                    format!("weights outside the projection, such as that of {name}, are ignored");
                self.warnings.push(Message::new(text).named("counting"));
            }
        }
        let is_declared = matches!(
            counting.kind,
            Some(CountKind::Weighted | CountKind::ProjectedWeighted)
        );
        self.weights = (is_declared || !weights.is_empty()).then_some(weights);
        Ok(())
    }

    fn file_weights(&self, counting: &Counting) -> Outcome<Weights> {
        let mut weights = Weights::new();
        for line in &counting.weights {
            let weight = self.weight(&line.text, &line.location)?;
            if let Some(earlier) = weights.insert(line.lit, weight.clone())
                && earlier != weight
            {
                let text = format!("literal {} already has the weight {earlier}", line.lit);
                return Err(self.about_file(text, Some(&line.location)).into());
            }
        }
        Ok(weights)
    }

    fn weight(&self, text: &str, at: &Location) -> Outcome<Weight> {
        (text.parse()).map_err(|error| self.about_file(error, Some(at)).into())
    }

    /// With `is_scaled`, the file's factor is applied.
    pub fn count(&self, is_scaled: bool) -> Outcome<Total> {
        let factor = self.counting()?.and_then(|it| it.factor.as_ref());
        let factor = match factor.filter(|_| is_scaled) {
            Some(it) => Some((self.weight(&it.text, &it.location)?, it.doublings)),
            None => None,
        };
        let mut count = match &self.weights {
            Some(weights) => self.problem.count_weighted(weights)?,
            None => self.problem.count()?,
        };
        if let Some((factor, doublings)) = factor {
            count = count.scaled(&factor, doublings);
        }
        Ok(Total {
            text: count.to_string(),
            is_weighted: count.is_weighted(),
        })
    }

    pub fn shares(&self) -> Outcome<Option<Vec<(String, f64)>>> {
        let named = |(var, share)| (self.problem.name(var).into_owned(), share);
        let shares = self.problem.shares(self.weights.as_ref())?;
        Ok(shares.map(|shares| shares.iter().map(named).collect()))
    }
}
