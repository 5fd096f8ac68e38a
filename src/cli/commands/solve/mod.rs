//! `tollens solve`.

mod proof;

use std::io;
use std::path::PathBuf;

use clap::Args;
use tollens::cdcl::{self, Technique};
use tollens::control::Control;
use tollens::proof::ProofFormat;
use tollens::query::{Assignment, Engine, EngineOptions, Problem, Trace};

use super::cube::Job;
use crate::cli::answer::{self, ModelPrinter};
use crate::cli::args::{
    Format, InputArgs, InputSyntax, SEARCH, SOLVER_FORMATS, Solving, formats, one_of,
};
use crate::cli::failure::{Ended, Failure, Result};
use crate::cli::load::{Loader, Purpose};
use crate::cli::message::{Message, Severity};
use crate::cli::run::{Run, SideFile};
use crate::cli::source::Source;
use crate::cli::stderr;
use proof::Proof;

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
    pub input: InputArgs,
    #[command(flatten)]
    pub solving: Solving,
    /// Solve only the K-th cube, from 1, and save the result; INPUT defaults to the clauses in or beside FILE
    #[arg(long, value_name = "FILE:K", value_parser = Job::parse, help_heading = SEARCH)]
    cube: Option<Job>,
    /// Write a proof about the clauses that `tollens cnf` prints
    #[arg(long, value_name = "FILE", help_heading = EVIDENCE)]
    pub proof: Option<PathBuf>,
    /// DRAT in binary or as text, or VeriPB, which covers more techniques [default: binary]
    #[arg(long, value_name = "FORMAT", help_heading = EVIDENCE,
          value_parser = one_of(&[ProofFormat::Binary, ProofFormat::Text, ProofFormat::VeriPb], proof_format_name))]
    pub proof_format: Option<ProofFormat>,
    /// Answer unsat only once a proof of it has been checked
    #[arg(long, help_heading = EVIDENCE)]
    pub certify: bool,
    /// Print each step of the search to stderr
    #[arg(long, help_heading = EVIDENCE)]
    trace: bool,
    #[arg(long, value_name = "FILE.dot", help_heading = EVIDENCE,
          help = format!("Draw the search tree for Graphviz, up to {} nodes", Trace::TREE_NODE_LIMIT))]
    tree: Option<PathBuf>,
}

/// What only the flags of other solvers ask for.
#[derive(Default)]
pub struct Requests {
    pub hides_model: bool,
    pub conflict_limit: Option<u64>,
    pub decision_limit: Option<u64>,
    pub is_lrat: bool,
    /// Unless an engine is named.
    pub is_cdcl_alone: bool,
    pub without: Vec<Technique>,
    pub warnings: Vec<String>,
}

impl Requests {
    fn tune(&self, mut options: EngineOptions) -> EngineOptions {
        if self.is_cdcl_alone && options.engine == Engine::Auto {
            options.engine = Engine::Cdcl;
        }
        options.cdcl = (self.without.iter().copied()).fold(options.cdcl, cdcl::Options::without);
        options
    }

    /// The control for the search alone, so that an answer at the limit is still checked.
    fn limit(&self, control: &Control) -> Control {
        let control =
            (self.conflict_limit.into_iter()).fold(control.clone(), Control::with_conflict_limit);
        (self.decision_limit.into_iter()).fold(control, Control::with_decision_limit)
    }
}

impl Solve {
    pub fn run(&self) -> Ended {
        self.run_with(&Requests::default())
    }

    pub fn run_with(&self, requests: &Requests) -> Ended {
        let answering = &self.solving.answering;
        let options = requests.tune(self.solving.engine.options()?);
        if self.solving.engine.threads != 1 && (self.trace || self.tree.is_some()) {
            return Err(Failure::new(
                "--trace and --tree follow one search, so they do not go with --threads",
            ));
        }
        if self.proof_format.is_some() && self.proof.is_none() {
            return Err(Failure::new("--proof-format needs a proof file to write"));
        }
        if self.proof_format == Some(ProofFormat::VeriPb) && (self.certify || requests.is_lrat) {
            return Err(Failure::new(
                "--certify and --lrat need DRAT, so they do not go with --proof-format veripb; \
                 the program `veripb` checks that format",
            ));
        }
        if requests.hides_model && self.format(true) == Format::Csv {
            return Err(Failure::new(
                "CSV has only the model, so it does not go with -n",
            ));
        }
        let run = self.start()?;
        for warning in &requests.warnings {
            run.tell(&Message::new(Severity::Warning, warning));
        }

        let job = self.cube.as_ref().map(|job| job.open(run)).transpose()?;
        let source = job
            .as_ref()
            .map_or(self.input.source(), |job| job.source(&self.input));
        let on_kind = |is_dimacs| run.set_unknown(answer::unknown(self.format(is_dimacs)));
        let loader = Loader::new(run, &self.input.reading, Purpose::Solve)?;
        let mut loaded = loader.load_only(source, on_kind)?;
        let format = self.format(loaded.is_dimacs());
        let has_cubes = loaded.cubes.clause_count() > 0;
        if has_cubes && job.is_none() {
            self.refuse_for_cubes(source, &options)?;
        }
        loaded.problem.set_options(options);
        loaded.problem.set_encoding(self.solving.encoding.encoding);
        loaded.problem.set_control(requests.limit(run.control()));
        if let Some(job) = &job {
            job.narrow(&mut loaded)?;
        }
        let problem = &loaded.problem;
        let printer = ModelPrinter::new(problem, format, &answering.showing)?;
        let model = match &job {
            Some(job) => job.finish(self.search(problem, requests, run)?, format)?,
            None if has_cubes => problem.solve_cubes(&loaded.cubes)?,
            None => self.search(problem, requests, run)?,
        };
        match model {
            Some(_) if requests.hides_model => answer::bare_sat(run, format),
            model => printer.answer(run, model.as_ref()),
        }
    }

    fn format(&self, is_dimacs: bool) -> Format {
        let answering = &self.solving.answering;
        match is_dimacs && answering.showing.is_plain() {
            true => answering.format.or(Format::Competition),
            false => answering.format.or(Format::Text),
        }
    }

    fn start(&self) -> Result<&'static Run> {
        let job = self.cube.as_ref();
        let source = job.map_or(self.input.source(), |job| job.source(&self.input));
        let mut files = job.map_or_else(|| self.input.files(), |job| job.files(&self.input));
        files.written.extend(
            [&self.proof, &self.tree]
                .into_iter()
                .flatten()
                .map(PathBuf::as_path),
        );
        let syntax = self.input.reading.syntax.or(source.syntax_by_name());
        let unknown = answer::unknown(self.format(syntax == Some(InputSyntax::Dimacs)));
        Run::start(&self.solving.answering.common, &files, unknown)
    }

    /// The cubes of a `p inccnf` file go to the incremental solver, which has none of these.
    fn refuse_for_cubes(&self, source: Source<'_>, options: &EngineOptions) -> Result<()> {
        let uses = [
            (self.proof.is_some() || self.certify, "a proof"),
            (self.trace || self.tree.is_some(), "a trace"),
            (options.engine == Engine::Dpll, "DPLL"),
            (self.solving.engine.threads != 1, "--threads"),
        ];
        let Some((_, what)) = uses.into_iter().find(|&(is_used, _)| is_used) else {
            return Ok(());
        };
        let reason =
            format!("{what} is for one cube at a time; choose the K-th with `--cube FILE:K`");
        Err(Failure::about(source, reason))
    }

    /// The answer, once the proof and the trace are in place.
    fn search<'p>(
        &self,
        problem: &'p Problem,
        requests: &Requests,
        run: &Run,
    ) -> Result<Option<Assignment<'p>>> {
        let format = self.proof_format.unwrap_or_default();
        let proof = Proof::open(
            self.proof.as_deref(),
            format,
            requests.is_lrat,
            self.certify,
        )?;
        let mut writer = proof.writer()?;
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
        let model = solved?;
        if model.is_none() {
            proof.check(problem, run)?;
        }
        proof.commit()?;
        Ok(model)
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
    match format {
        ProofFormat::Text => "text",
        ProofFormat::VeriPb => "veripb",
        _ => "binary",
    }
}
