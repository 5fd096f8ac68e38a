//! A problem that has been read, and what becomes of its input's lines for counting.

use tollens::cnf::Cnf;
use tollens::dimacs::{self, Counting};
use tollens::query::Problem;

use super::args::Projection;
use super::failure::Result;
use super::message::{COUNTING, Message};
use super::names;
use super::run::Run;
use super::source::Source;

/// The note that a file's own projection is applied.
pub const OWN_PROJECTION: &str =
    "only the variables of the file's `c p show` or `c ind` lines are considered";

/// A problem, and what else its input said.
pub struct Loaded<'a> {
    pub problem: Problem,
    pub source: Source<'a>,
    /// `None` for a formula.
    pub counting: Option<std::result::Result<Counting, dimacs::Error>>,
    /// The line of each DIMACS clause for `explain`, or of each soft clause of WCNF.
    pub lines: Vec<u64>,
    /// Those of a `p inccnf` file, which only `solve` reads.
    pub cubes: Cnf,
    pub is_wcnf: bool,
    /// Whether it has no statement, or just `true`.
    pub says_nothing: bool,
}

impl Loaded<'_> {
    pub fn is_dimacs(&self) -> bool {
        self.counting.is_some()
    }

    /// The `c p` lines of a DIMACS file.
    pub fn counting(&self) -> Result<Option<&Counting>> {
        let counting = self.counting.as_ref().map(std::result::Result::as_ref);
        counting
            .transpose()
            .map_err(|error| self.source.malformed(error))
    }

    /// Applies `--project`, or else the file's `c p show` lines; says whether it was those.
    pub fn project(&mut self, projection: &Projection) -> Result<bool> {
        if projection.project.is_empty() {
            let Some(shown) = self.counting()?.and_then(|counting| counting.shown.clone()) else {
                return Ok(false);
            };
            self.problem.project(shown)?;
            return Ok(true);
        }
        let vars = names::listed(&self.problem, "--project", &projection.project)?;
        self.problem.project(vars)?;
        Ok(false)
    }

    /// What is doubtful about the lines for counting.
    pub fn doubts(&self) -> impl Iterator<Item = Message> {
        let doubts = self
            .counting
            .iter()
            .flatten()
            .flat_map(|counting| &counting.warnings);
        doubts.map(|doubt| {
            Message::warning(COUNTING, doubt)
                .about(self.source)
                .at(doubt.location())
        })
    }

    /// For commands that have no use for the file's projection.
    pub fn warn_of_unused_projection(&self, run: &Run) -> Result<()> {
        run.warn(self.counting.iter().flatten().filter_map(|counting| {
            unused_projection(counting, self.problem.var_count(), self.source)
        }))
    }

    /// [`Loaded::project`] for commands where a reader may not expect the file to have a say.
    pub fn project_with_note(&mut self, projection: &Projection, run: &Run) -> Result<()> {
        if self.project(projection)? {
            run.note(OWN_PROJECTION);
            run.warn(self.doubts())?;
        }
        let factor = self
            .counting
            .iter()
            .flatten()
            .filter_map(|counting| counting.factor.as_ref());
        run.warn(factor.map(|factor| {
            let text = "a preprocessor has taken models away, which only `count` makes up for";
            Message::warning(COUNTING, text)
                .about(self.source)
                .at(&factor.location)
        }))
    }
}

pub fn unused_projection(
    counting: &Counting,
    var_count: usize,
    source: Source<'_>,
) -> Option<Message> {
    let text =
        "the lines that list variables to project on are not applied here; all variables count";
    let shown = counting
        .shown
        .as_ref()
        .filter(|shown| shown.len() < var_count);
    shown.map(|_| Message::warning(COUNTING, text).about(source))
}
