//! The folder that holds a split and its results.

use std::path::{Path, PathBuf};
use std::{fs, io};

use tollens::input::{self, Input};
use tollens::query::{CubeError, Cubes};

use crate::cli::failure::{Failure, Result};
use crate::cli::run::Run;
use crate::cli::source::Source;

/// The files of a split.
#[derive(Clone)]
pub struct Folder {
    pub cnf: PathBuf,
    pub cubes: PathBuf,
    pub results: PathBuf,
}

impl Folder {
    pub fn at(path: &Path) -> Folder {
        Folder {
            cnf: path.join("problem.cnf"),
            cubes: path.join("cubes.icnf"),
            results: path.join("results"),
        }
    }

    pub fn result(&self, index: usize) -> PathBuf {
        self.results.join(format!("{}.result", index + 1))
    }

    pub fn read_cubes(&self, run: &'static Run) -> Result<Cubes> {
        Cubes::read(Source::File(&self.cubes).open(run)?).map_err(|error| self.failure(error))
    }

    /// An earlier split may be replaced, but not a file that merely has the same name.
    pub fn refuse_other_files(&self) -> Result<()> {
        let Some(taken) = [&self.cubes, &self.cnf]
            .into_iter()
            .find(|path| path.exists())
        else {
            return Ok(());
        };
        match Input::open(&self.cubes).map(Cubes::read) {
            Ok(Ok(cubes)) if cubes.has_results() => Ok(()),
            Ok(Err(CubeError::Incomplete)) => Ok(()),
            _ => Err(Failure::new(format!(
                "will not write {}: it is not part of an earlier split",
                taken.display()
            ))),
        }
    }

    /// Called before the work, so that a folder that cannot be written does not cost an hour's.
    pub fn prepare_results(&self) -> Result<()> {
        let tried =
            fs::create_dir_all(&self.results).and_then(|()| tempfile::tempfile_in(&self.results));
        let cannot_write = |error: io::Error| Failure::cannot_write(&self.results, &error);
        tried.map(drop).map_err(cannot_write)
    }

    pub fn failure(&self, error: CubeError) -> Failure {
        let file = Source::File(&self.cubes);
        match error {
            CubeError::Query(error) => error.into(),
            CubeError::Input(input::Error::Stopped) => Failure::Stopped,
            CubeError::Dimacs(error) => file.malformed(&error),
            CubeError::Malformed { line, reason, .. } => {
                Failure::about(format!("{file}:{line}"), reason)
            }
            error => Failure::about(file, error),
        }
    }
}
