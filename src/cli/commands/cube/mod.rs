//! `tollens cube`.

mod folder;
mod job;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use tollens::query::{Collected, Cubes};

use crate::cli::answer::{self, ModelPrinter, write_joined};
use crate::cli::args::{
    Answering, Common, EncodingArg, Format, InputArgs, OUTPUT, SOLVER_FORMATS, formats,
};
use crate::cli::failure::{Ended, Exit, Failure};
use crate::cli::load::{Loader, Purpose};
use crate::cli::message::{Message, Severity};
use crate::cli::run::{Files, Run, SideFile, Unknown};
use crate::cli::source::Source;
use folder::Folder;
pub use job::Job;

#[derive(Args)]
#[command(
    mut_arg("format", formats(SOLVER_FORMATS)),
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
    answering: Answering,
}

impl Cube {
    pub fn run(&self) -> Ended {
        let format = self.answering.format.or(Format::Text);
        match (&self.collect, &self.answering.common.output) {
            (Some(path), _) => self.collect(&Folder::at(path), format),
            _ if !self.answering.showing.is_plain()
                || !matches!(format, Format::Text | Format::Json) =>
            {
                Err(Failure::new(
                    "--only-true, --grid and the solvers' formats are for --collect",
                ))
            }
            (None, Some(path)) if path != Path::new("-") => self.split(&Folder::at(path), format),
            _ => Err(Failure::new("the cubes need a folder: -o DIR")),
        }
    }

    fn split(&self, folder: &Folder, format: Format) -> Ended {
        let common = Common {
            output: None,
            ..self.answering.common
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
        let run = Run::start(&self.answering.common, &files, unknown)?;
        let cubes = folder.read_cubes(run)?;
        let loader = Loader::new(run, &self.input.reading, Purpose::Other)?;
        let problem = loader.load_only(Source::File(&folder.cnf), |_| ())?.problem;
        let printer = ModelPrinter::new(&problem, format, &self.answering.showing)?;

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
            let warning = |text| Message::new(Severity::Warning, text);
            run.tell(&warning(format!(
                "results that are damaged, unreadable or for another cube do not count: {}{}",
                first.display(),
                match refused.count() {
                    0 => String::new(),
                    more => format!(" and {more} more"),
                }
            )));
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
