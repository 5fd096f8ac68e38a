//! The part of `solve --cube` that knows the folder.

use std::io::Write;
use std::path::Path;

use tollens::query::{Assignment, Cubes};

use super::folder::Folder;
use crate::cli::args::{Format, InputArgs};
use crate::cli::failure::{Failure, Result};
use crate::cli::loaded::Loaded;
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
        match input.is_named() {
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

    pub fn open(&self, run: &'static Run) -> Result<Opened<'_>> {
        let cubes = self.folder.read_cubes(run)?;
        Ok(Opened { job: self, cubes })
    }
}

/// A job whose cube file has been read.
pub struct Opened<'a> {
    job: &'a Job,
    cubes: Cubes,
}

impl<'a> Opened<'a> {
    /// As [`Job::source`], but the cube file may have the clauses itself.
    pub fn source(&self, input: &'a InputArgs) -> Source<'a> {
        match self.cubes.has_clauses() && !input.is_named() {
            true => Source::File(&self.job.folder.cubes),
            false => self.job.source(input),
        }
    }

    /// Narrows the problem to the cube.
    pub fn narrow(&self, loaded: &mut Loaded<'_>) -> Result<()> {
        let Job { folder, index } = self.job;
        if loaded.cubes.clause_count() > 0 && !loaded.cubes.clauses().eq(self.cubes.iter()) {
            let reason = "it has cubes of its own, which are not those of --cube";
            return Err(Failure::about(loaded.source, reason));
        }
        let whole = std::mem::replace(&mut loaded.problem, tollens::cnf::Cnf::new().into());
        let part = self.cubes.restrict(whole, *index);
        loaded.problem = part.map_err(|error| folder.failure(error))?;
        match self.cubes.has_results() {
            true => folder.prepare_results(),
            false => Ok(()),
        }
    }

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
