//! `tollens cube`, and the part of `solve --cube` that knows the folder.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use tollens::input::{self, Input};
use tollens::query::{Assignment, Collected, CubeError, Cubes, Problem};

use crate::cli::Ended;
use crate::cli::answer::{self, ModelPrinter, write_joined};
use crate::cli::args::{
    Common, EncodingArg, Format, FormatArgs, InputArgs, OUTPUT, Showing, formats,
};
use crate::cli::failure::{Exit, Failure, Result};
use crate::cli::load::{Loader, Source};
use crate::cli::run::{Files, Run, SideFile, Unknown};

#[derive(Args)]
#[command(
    mut_arg("format", formats(super::solve::FORMATS)),
    mut_arg("output", |arg| arg.value_name("DIR").required_unless_present("collect")
        .help("The folder for the clauses, cubes and results; with --collect, a file for the answer")),
    after_help = "\
Examples:
  tollens cube hard.cnf --cubes 256 -o work
  tollens solve --cube work/cubes.icnf:17
  tollens cube --collect work"
)]
pub struct Cube {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    encoding: EncodingArg,
    /// How many cubes to aim for
    #[arg(long, value_name = "N", default_value_t = 256, help_heading = OUTPUT,
          conflicts_with_all = ["only_true", "grid"],
          value_parser = clap::value_parser!(u32).range(1..=Cubes::LIMIT as i64))]
    cubes: u32,
    /// Give the verdict of the results in DIR, or list the cubes still to do
    #[arg(long, value_name = "DIR", help_heading = OUTPUT, conflicts_with_all =
          ["file", "expression", "syntax", "definitions", "assume", "lenient", "encoding", "cubes"])]
    collect: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    showing: Showing,
    #[command(flatten)]
    common: Common,
}

impl Cube {
    pub fn run(&self) -> Ended {
        let format = self.format.or(Format::Text);
        match (&self.collect, &self.common.output) {
            (Some(path), _) => self.collect(&Folder::at(path), format),
            _ if !self.showing.is_plain() || !matches!(format, Format::Text | Format::Json) => Err(
                Failure::new("--only-true, --grid and the solvers' formats are for --collect"),
            ),
            (None, Some(path)) if path != Path::new("-") => self.split(&Folder::at(path), format),
            _ => Err(Failure::new("the cubes need a folder: -o DIR")),
        }
    }

    fn split(&self, folder: &Folder, format: Format) -> Ended {
        let common = Common {
            output: None,
            ..self.common
        };
        let mut files = self.input.files();
        files.written.extend([&*folder.cubes, &*folder.cnf]);
        let run = Run::start(&common, &files, Unknown::SILENT)?;
        folder.refuse_other_files()?;
        let mut problem = self.input.load(run)?.problem;
        problem.set_encoding(self.encoding.encoding);
        folder.prepare_results()?;
        let (cube_file, cnf_file) = (SideFile::open(&folder.cubes)?, SideFile::open(&folder.cnf)?);

        run.enter("splitting");
        let cubes = problem.split(self.cubes as usize)?;
        run.enter("writing");
        // Both are written before either takes its place, so a full disk leaves an old split whole.
        Cubes::write_cnf(&problem, cnf_file.writer()?)
            .map_err(|error| Failure::cannot_write(&folder.cnf, &error))?;
        let written = cubes.write_to(cube_file.writer()?);
        cube_file.commit(written)?;
        cnf_file.commit(Ok(()))?;

        let count = cubes.len();
        if count < self.cubes as usize {
            run.note("there are fewer cubes than asked for, since lookahead alone decides each");
        }
        run.answer(Exit::YES, |out| match format {
            Format::Json => writeln!(out, r#"{{"cubes":{count}}}"#),
            _ => writeln!(out, "{count} cube{}", if count == 1 { "" } else { "s" }),
        })
    }

    fn collect(&self, folder: &Folder, format: Format) -> Ended {
        let files = Files {
            read: vec![&folder.cubes, &folder.cnf],
            ..Files::default()
        };
        let unknown = answer::unknown(format);
        let run = Run::start(&self.common, &files, unknown)?;
        let cubes = folder.read_cubes(run)?;
        let loader = Loader::new(run, &self.input.reading, false)?;
        let problem = loader.load_only(Source::File(&folder.cnf), |_| ())?.problem;
        let printer = ModelPrinter::new(&problem, format, &self.showing)?;

        run.enter("collecting");
        let collected = cubes.collect(&problem, |index| fs::read(folder.result(index)).ok());
        let to_do = match collected.map_err(|error| folder.failure(error))? {
            Collected::Sat(model) => printer.answer(run, Some(&model)),
            Collected::Unsat => printer.answer(run, None),
            Collected::Unknown(to_do) => to_do,
        };
        let results = to_do.iter().map(|&index| folder.result(index));
        let mut refused = results.filter(|path| path.exists());
        if let Some(first) = refused.next() {
            run.warn(&format!(
                "results that are damaged, unreadable or for another cube do not count: {}{}",
                first.display(),
                match refused.count() {
                    0 => String::new(),
                    more => format!(" and {more} more"),
                }
            ));
        }
        run.note(&format!(
            "cubes still to do: {} of {}",
            to_do.len(),
            cubes.len()
        ));
        let mut numbers = to_do.iter().map(|index| index + 1);
        run.answer(unknown.exit, |out| {
            if format == Format::Json {
                let count = cubes.len();
                write!(out, r#"{{"result":"unknown","cubes":{count},"todo":["#)?;
                write_joined(out, numbers, ",", |out, number| write!(out, "{number}"))?;
                return writeln!(out, "]}}");
            }
            out.write_all(unknown.text.unwrap_or_default().as_bytes())?;
            match format {
                Format::Text => numbers.try_for_each(|number| writeln!(out, "{number}")),
                Format::Competition => {
                    numbers.try_for_each(|number| writeln!(out, "c todo {number}"))
                }
                _ => Ok(()),
            }
        })
    }
}

/// The files of a split.
#[derive(Clone)]
struct Folder {
    cnf: PathBuf,
    cubes: PathBuf,
    results: PathBuf,
}

impl Folder {
    fn at(path: &Path) -> Folder {
        Folder {
            cnf: path.join("problem.cnf"),
            cubes: path.join("cubes.icnf"),
            results: path.join("results"),
        }
    }

    fn result(&self, index: usize) -> PathBuf {
        self.results.join(format!("{}.result", index + 1))
    }

    fn read_cubes(&self, run: &'static Run) -> Result<Cubes> {
        Cubes::read(Source::File(&self.cubes).open(run)?).map_err(|error| self.failure(error))
    }

    /// An earlier split may be replaced, but not a file that merely has the same name.
    fn refuse_other_files(&self) -> Result<()> {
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
    fn prepare_results(&self) -> Result<()> {
        let tried =
            fs::create_dir_all(&self.results).and_then(|()| tempfile::tempfile_in(&self.results));
        let cannot_write = |error: io::Error| Failure::cannot_write(&self.results, &error);
        tried.map(drop).map_err(cannot_write)
    }

    fn failure(&self, error: CubeError) -> Failure {
        let file = Source::File(&self.cubes);
        match error {
            CubeError::Query(error) => error.into(),
            CubeError::Input(input::Error::Stopped) => Failure::Stopped,
            CubeError::Malformed { line, reason, .. } => {
                Failure::about(format!("{file}:{line}"), reason)
            }
            error => Failure::about(file, error),
        }
    }
}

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

    pub fn files<'a>(&'a self, source: Source<'a>) -> Files<'a> {
        let own = [&*self.folder.cubes, &*self.folder.cnf];
        Files {
            read: source.path().into_iter().chain(own).collect(),
            ..Files::default()
        }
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
