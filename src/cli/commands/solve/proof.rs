//! Where the proof of `solve` goes: to the user's file, through the checker, both or neither.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use tollens::input::Input;
use tollens::proof::{self, Checker, ProofFormat, ProofWriter, Report};
use tollens::query::Problem;

use crate::cli::failure::{Failure, Result};
use crate::cli::run::{Run, SideFile};

pub struct Proof<'a> {
    file: Option<SideFile<'a>>,
    format: ProofFormat,
    /// Whether the file gets the checker's LRAT, rather than the engines' own proof.
    is_lrat: bool,
    /// A nameless file, for the checker.
    copy: Option<File>,
    is_certified: bool,
}

impl<'a> Proof<'a> {
    pub fn open(
        path: Option<&'a Path>,
        format: ProofFormat,
        is_lrat: bool,
        is_certified: bool,
    ) -> Result<Proof<'a>> {
        let is_lrat = is_lrat && path.is_some();
        let copy = (is_lrat || is_certified).then(tempfile::tempfile);
        Ok(Proof {
            file: path.map(SideFile::open_packed).transpose()?,
            format,
            is_lrat,
            copy: copy.transpose().map_err(no_copy)?,
            is_certified,
        })
    }

    /// The user's file, if the engines write to it.
    fn direct_file(&self) -> Option<&SideFile<'a>> {
        self.file.as_ref().filter(|_| !self.is_lrat)
    }

    pub fn writer(&self) -> Result<Option<ProofWriter>> {
        let mut outputs = Vec::from_iter(self.direct_file().map(SideFile::writer).transpose()?);
        if let Some(copy) = &self.copy {
            outputs.push(Box::new(copy.try_clone().map_err(no_copy)?));
        }
        let format = self
            .direct_file()
            .map_or(ProofFormat::Binary, |_| self.format);
        Ok((!outputs.is_empty()).then(|| ProofWriter::new(Tee(outputs), format)))
    }

    /// What an error of the [writer](Proof::writer) means.
    pub fn failure(&self, error: &io::Error) -> Failure {
        self.direct_file()
            .map_or_else(|| no_copy(error), |file| file.failure(error))
    }

    /// Checks a refutation and writes it as LRAT, as far as either was asked for.
    pub fn check(&self, problem: &Problem, run: &Run) -> Result<()> {
        let Some(mut copy) = self.copy.as_ref() else {
            return Ok(());
        };
        run.enter("checking the proof");
        copy.rewind().map_err(no_copy)?;
        let cnf = problem.to_cnf()?;
        let file = self.file.as_ref().filter(|_| self.is_lrat);
        let mut lrat = file.map(SideFile::writer).transpose()?;
        let checker = Checker::new(&cnf).with_control(run.control().clone());
        let checker = match (lrat.as_deref_mut(), self.format) {
            (Some(out), ProofFormat::Text) => checker.with_lrat(out),
            (Some(out), _) => checker.with_binary_lrat(out),
            (None, _) => checker,
        };
        let report = checker
            .check(Input::new(copy))
            .map_err(|error| match (error, file) {
                (proof::Error::Output(error), Some(file)) => file.failure(&error),
                (proof::Error::Input(error), _) => no_copy(error),
                (error, _) => Failure::new(error),
            });
        match report? {
            Report::Verified(_) => {
                if self.is_certified {
                    run.note("the proof was verified");
                }
                Ok(())
            }
            Report::Refused(refusal) => Err(Failure::new(format!(
                "internal error: the proof of unsat was refused ({refusal}); please report this"
            ))),
            _ => Err(Failure::Stopped),
        }
    }

    pub fn commit(self) -> Result<()> {
        self.file.map_or(Ok(()), |file| file.commit(Ok(())))
    }
}

fn no_copy(error: impl std::fmt::Display) -> Failure {
    Failure::about("cannot keep the proof in a temporary file", error)
}

/// Writes the same to several outputs.
struct Tee(Vec<Box<dyn Write + Send>>);

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.iter_mut().try_for_each(|out| out.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.iter_mut().try_for_each(Write::flush)
    }
}
