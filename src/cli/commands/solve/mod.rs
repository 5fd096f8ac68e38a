//! `tollens solve`, and `tollens FILE.cnf [PROOF]`.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Parser};
use tollens::input::{self, Input};
use tollens::proof::{Checker, ProofFormat, ProofWriter, Report};
use tollens::query::{Problem, Trace};

use super::cube::Job;
use crate::cli::answer::{self, ModelPrinter};
use crate::cli::args::{
    Format, InputArgs, InputSyntax, SEARCH, SOLVER_FORMATS, Solving, formats, one_of,
};
use crate::cli::failure::{Ended, Failure, Result};
use crate::cli::load::{Loader, Purpose};
use crate::cli::run::{Run, SideFile};
use crate::cli::source::Source;
use crate::cli::stderr;

const EVIDENCE: &str = "Proofs and traces";

#[derive(Args)]
#[command(
    mut_arg("format", formats(SOLVER_FORMATS)),
    after_help = "\
Examples:
  tollens solve -e '(a | b) & !a'
  tollens solve queens.prop -D N=12 --grid q
  tollens solve problem.cnf.xz --time-limit 60 --proof proof.drat
  tollens solve rules.prop --branch first --trace

DIMACS input is answered in the competition format unless another is asked for."
)]
pub struct Solve {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    solving: Solving,
    /// Solve only the K-th cube, from 1, and save the result; INPUT defaults to the clauses beside FILE
    #[arg(long, value_name = "FILE:K", value_parser = Job::parse, help_heading = SEARCH)]
    cube: Option<Job>,
    /// Write a DRAT proof about the clauses that `tollens cnf` prints
    #[arg(long, value_name = "FILE", help_heading = EVIDENCE)]
    proof: Option<PathBuf>,
    /// The proof's spelling [default: binary]
    #[arg(long, value_name = "FORMAT", help_heading = EVIDENCE,
          value_parser = one_of(&[ProofFormat::Binary, ProofFormat::Text], proof_format_name))]
    proof_format: Option<ProofFormat>,
    /// Answer unsat only once a proof of it has been checked
    #[arg(long, help_heading = EVIDENCE)]
    certify: bool,
    /// Print each step of the search to stderr
    #[arg(long, help_heading = EVIDENCE)]
    trace: bool,
    #[arg(long, value_name = "FILE.dot", help_heading = EVIDENCE,
          help = format!("Draw the search tree for Graphviz, up to {} nodes", Trace::TREE_NODE_LIMIT))]
    tree: Option<PathBuf>,
}

/// Solves INPUT, as `tollens solve` does
#[derive(Parser)]
#[command(name = "tollens", version, max_term_width = 100)]
pub struct Shorthand {
    #[command(flatten)]
    solve: Solve,
    /// Where to write a DRAT proof
    #[arg(value_name = "PROOF", conflicts_with = "proof")]
    proof_file: Option<PathBuf>,
}

impl Shorthand {
    pub fn run(mut self) -> Ended {
        if let Some(path) = self.proof_file {
            // `tollens *.cnf` must not write a proof over the second file.
            let is_input = Source::File(&path).syntax_by_name().is_some()
                || input::extension(&path).is_some_and(|extension| extension == "prop");
            if is_input {
                let reason = "this looks like a second input, but the second file is for the proof";
                return Err(Failure::about(path.display(), reason));
            }
            self.solve.proof = Some(path);
        }
        self.solve.run()
    }
}

impl Solve {
    pub fn run(&self) -> Ended {
        let answering = &self.solving.answering;
        let options = self.solving.engine.options()?;
        if self.solving.engine.threads != 1 && (self.trace || self.tree.is_some()) {
            return Err(Failure::new(
                "--trace and --tree follow one search, so they do not go with --threads",
            ));
        }
        if self.proof_format.is_some() && self.proof.is_none() {
            return Err(Failure::new("--proof-format needs a proof file to write"));
        }
        let format = |is_dimacs: bool| match is_dimacs && answering.showing.is_plain() {
            true => answering.format.or(Format::Competition),
            false => answering.format.or(Format::Text),
        };
        let job = self.cube.as_ref();
        let source = job.map_or(self.input.source(), |job| job.source(&self.input));
        let mut files = job.map_or_else(|| self.input.files(), |job| job.files(&self.input));
        files.written.extend(
            self.proof
                .as_deref()
                .into_iter()
                .chain(self.tree.as_deref()),
        );
        let syntax = self.input.reading.syntax.or(source.syntax_by_name());
        let unknown = answer::unknown(format(syntax == Some(InputSyntax::Dimacs)));
        let run = Run::start(&answering.common, &files, unknown)?;

        let on_kind = |is_dimacs| run.set_unknown(answer::unknown(format(is_dimacs)));
        let loader = Loader::new(run, &self.input.reading, Purpose::Other)?;
        let mut loaded = loader.load_only(source, on_kind)?;
        loaded.problem.set_options(options);
        loaded.problem.set_encoding(self.solving.encoding.encoding);
        let cube = job
            .map(|job| job.start(&mut loaded.problem, run))
            .transpose()?;
        let problem = &loaded.problem;
        let printer = ModelPrinter::new(problem, format(loaded.is_dimacs()), &answering.showing)?;

        let proof = Proof::open(self.proof.as_deref(), self.certify)?;
        let mut writer = proof.writer(self.proof_format.unwrap_or_default())?;
        let tree = self.tree.as_deref().map(SideFile::open).transpose()?;
        let mut trace = self.trace(tree.as_ref())?;
        let solved = problem.solve_with(writer.as_mut(), trace.as_mut());
        // A failed write stops the search, so it is reported before the lack of an answer.
        if let Some(writer) = writer {
            writer.finish().map_err(|error| proof.failure(&error))?;
        }
        match (trace.map_or(Ok(()), Trace::finish), tree) {
            (Err(error), _) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(Failure::ClosedPipe);
            }
            (written, Some(tree)) => tree.commit(written)?,
            (written, None) => {
                written.map_err(|error| Failure::about("cannot write the trace", error))?
            }
        }
        let mut model = solved?;
        if model.is_none() {
            proof.certify(problem, run)?;
        }
        proof.file.map_or(Ok(()), |file| file.commit(Ok(())))?;
        if let Some(cube) = cube {
            model = cube.finish(model, format(loaded.is_dimacs()))?;
        }
        printer.answer(run, model.as_ref())
    }

    fn trace(&self, tree: Option<&SideFile<'_>>) -> Result<Option<Trace<'static>>> {
        let mut trace = Trace::new();
        if self.trace {
            stderr::end_progress();
            trace = trace.with_text(io::stderr());
        }
        if let Some(tree) = tree {
            trace = trace.with_tree(tree.writer()?);
        }
        Ok((self.trace || tree.is_some()).then_some(trace))
    }
}

fn proof_format_name(format: ProofFormat) -> &'static str {
    if format == ProofFormat::Text {
        "text"
    } else {
        "binary"
    }
}

/// Where the proof goes: the user's file, a nameless one to be checked, both or neither.
struct Proof<'a> {
    path: Option<&'a Path>,
    file: Option<SideFile<'a>>,
    copy: Option<File>,
}

impl<'a> Proof<'a> {
    fn open(path: Option<&'a Path>, is_checked: bool) -> Result<Proof<'a>> {
        Ok(Proof {
            path,
            file: path.map(SideFile::open).transpose()?,
            copy: is_checked
                .then(tempfile::tempfile)
                .transpose()
                .map_err(no_copy)?,
        })
    }

    fn writer(&self, format: ProofFormat) -> Result<Option<ProofWriter>> {
        let mut outputs = Vec::from_iter(self.file.as_ref().map(SideFile::writer).transpose()?);
        if let Some(copy) = &self.copy {
            outputs.push(Box::new(copy.try_clone().map_err(no_copy)?));
        }
        Ok((!outputs.is_empty()).then(|| ProofWriter::new(Tee(outputs), format)))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        self.path
            .map_or_else(|| no_copy(error), |path| Failure::cannot_write(path, error))
    }

    fn certify(&self, problem: &Problem, run: &Run) -> Result<()> {
        let Some(mut copy) = self.copy.as_ref() else {
            return Ok(());
        };
        run.enter("checking the proof");
        copy.rewind().map_err(no_copy)?;
        let cnf = problem.to_cnf()?;
        let checker = Checker::new(&cnf).with_control(run.control().clone());
        match checker.check(Input::new(copy)).map_err(no_copy)? {
            Report::Verified(_) => {
                run.note("the proof was verified");
                Ok(())
            }
            Report::Refused(refusal) => Err(Failure::new(format!(
                "internal error: the proof of unsat was refused ({refusal}); please report this"
            ))),
            _ => Err(Failure::Stopped),
        }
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
