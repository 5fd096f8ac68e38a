//! The keyword arguments that steer a search, as the library's options.

use pyo3::prelude::*;
use tollens::cdcl::Technique;
use tollens::dpll::Branching;
use tollens::encode::Encoding;
use tollens::query::{self, Engine, EngineOptions};

use crate::failure::{Outcome, choose, named};
use crate::term::notation_named;

/// The fields of `tollens._settings.Settings`, which has checked that they go together.
#[derive(FromPyObject)]
pub struct Settings {
    engine: String,
    branch: Option<String>,
    alpha: Option<f64>,
    beta: Option<f64>,
    no_pure: bool,
    pub threads: usize,
    without: Vec<String>,
    seed: u64,
    encoding: String,
    cache_mb: Option<usize>,
    notation: String,
}

impl Settings {
    pub fn apply(&self, problem: &mut query::Problem) -> Outcome<()> {
        let mut options = EngineOptions::default().with_seed(self.seed);
        options.engine = choose("engine", &self.engine, named(Engine::ALL, Engine::name))?;
        if let Some(rule) = &self.branch {
            let rules = named(Branching::ALL, Branching::name);
            options.dpll.branching = choose("branch", rule, rules)?;
        }
        options.dpll.alpha = self.alpha.unwrap_or(options.dpll.alpha);
        options.dpll.beta = self.beta.unwrap_or(options.dpll.beta);
        options.dpll.pure_literals = !self.no_pure;
        options.cdcl.threads = self.threads;
        for name in &self.without {
            let techniques = named(Technique::ALL, Technique::name);
            options.cdcl = options.cdcl.without(choose("without", name, techniques)?);
        }
        problem.set_options(options);
        let encodings = [("full", Encoding::Full), ("polarity", Encoding::Polarity)];
        problem.set_encoding(choose("encoding", &self.encoding, encodings)?);
        problem.set_notation(notation_named(&self.notation)?);
        if let Some(megabytes) = self.cache_mb {
            problem.set_cache_limit(megabytes.saturating_mul(1 << 20));
        }
        Ok(())
    }
}
