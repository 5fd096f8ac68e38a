//! The part of `solve --cube` that knows the folder.

use std::io::Write;
use std::path::Path;

use tollens::query::{Assignment, Cubes, Problem};

use super::folder::Folder;
use crate::cli::args::{Format, InputArgs};
use crate::cli::failure::Result;
use crate::cli::run::{Files, Run, SideFile};
use crate::cli::source::Source;

/// The value of `solve --cube`.
#[derive(Clone)]
pub struct Job {
    folder: Folder,
    index: usize,
}

impl Job {
    /// Parses `FILE:K`.
    pub fn parse(text: &str) -> std::result::Result<Job, &'static str> {
        const EXPECTED: &str = "expected a file and a number from 1, as in work/cubes.icnf:17";
        let (file, number) = text.rsplit_once(':').ok_or(EXPECTED)?;
        let index = number.parse().ok().and_then(|k: usize| k.checked_sub(1));
        let file = Path::new(file);
        let folder = Folder {
            cubes: file.to_owned(),
            ..Folder::at(file.parent().ok_or(EXPECTED)?)
        };
        Ok(Job {
            folder,
            index: index.ok_or(EXPECTED)?,
        })
    }

    /// The input that was named, or else the clauses beside the cubes.
    pub fn source<'a>(&'a self, input: &'a InputArgs) -> Source<'a> {
        match input.file.is_some() || input.expression.is_some() {
            true => input.source(),
            false => Source::File(&self.folder.cnf),
        }
    }

    pub fn files<'a>(&'a self, input: &'a InputArgs) -> Files<'a> {
        let own = [&*self.folder.cubes, &*self.folder.cnf].map(Source::File);
        input
            .reading
            .files([self.source(input)].into_iter().chain(own))
    }

    /// Narrows `problem` to the cube.
    pub fn start(&self, problem: &mut Problem, run: &'static Run) -> Result<Started<'_>> {
        let cubes = self.folder.read_cubes(run)?;
        let whole = std::mem::replace(problem, tollens::cnf::Cnf::new().into());
        let part = cubes.restrict(whole, self.index);
        *problem = part.map_err(|error| self.folder.failure(error))?;
        if cubes.has_results() {
            self.folder.prepare_results()?;
        }
        Ok(Started { job: self, cubes })
    }
}

/// A cube that is being solved.
pub struct Started<'a> {
    job: &'a Job,
    cubes: Cubes,
}

impl Started<'_> {
    /// Saves the answer, all or nothing, and gives the model as `format` shows it.
    pub fn finish<'p>(
        &self,
        model: Option<Assignment<'p>>,
        format: Format,
    ) -> Result<Option<Assignment<'p>>> {
        let Job { folder, index } = self.job;
        if let Some(text) = self.cubes.result(*index, model.as_ref()) {
            let path = folder.result(*index);
            let file = SideFile::open(&path)?;
            let written = file.writer()?.write_all(text.as_bytes());
            file.commit(written)?;
        }
        Ok(match format {
            Format::Text | Format::Json => model.map(|model| self.cubes.without_helpers(model)),
            _ => model,
        })
    }
}
