//! `tollens check`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use tollens::proof::{Checker, Report};

use crate::cli::answer;
use crate::cli::args::{Common, EncodingArg, Format, FormatArgs, InputArgs, OUTPUT};
use crate::cli::failure::{Ended, Exit, Failure};
use crate::cli::run::{Run, SideFile, Unknown};
use crate::cli::source::Source;
use crate::cli::text::json_string;
use crate::cli::text::printable;

#[derive(Args)]
#[command(
    allow_missing_positional = true,
    after_help = "\
Examples:
  tollens check problem.cnf proof.drat
  tollens check problem.cnf proof.drat.xz --lrat proof.lrat

For a formula, the proof is about the clauses that `tollens cnf` prints with the same flags."
)]
pub struct Check {
    #[command(flatten)]
    input: InputArgs,
    /// The proof, from any solver, perhaps compressed; `-` is stdin
    #[arg(value_name = "PROOF")]
    proof: PathBuf,
    #[command(flatten)]
    encoding: EncodingArg,
    /// Write the verified proof, trimmed and with hints, as LRAT
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    lrat: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
}

impl Check {
    pub fn run(&self) -> Ended {
        let is_json = self.format.or(Format::Text) == Format::Json;
        let mut files = self.input.files();
        files.read.push(&self.proof);
        files.written.extend(self.lrat.as_deref());
        let unknown = if is_json {
            answer::unknown(Format::Json)
        } else {
            Unknown::saying("s UNKNOWN\n")
        };
        let run = Run::start(&self.common, &files, unknown)?;
        let source = Source::File(&self.proof);
        let mut problem = self.input.load(run)?.problem;
        problem.set_encoding(self.encoding.encoding);
        let cnf = problem.to_cnf()?;
        run.enter("checking");

        let lrat = self
            .lrat
            .as_deref()
            .map(SideFile::open_packed)
            .transpose()?;
        let mut writer = lrat
            .as_ref()
            .map(SideFile::writer)
            .transpose()?
            .map(BufWriter::new);
        let mut check = |cnf| {
            let mut checker = Checker::new(cnf).with_control(run.control().clone());
            if let Some(writer) = &mut writer {
                checker = checker.with_lrat(writer);
            }
            (checker.check(source.open(run)?)).map_err(|error| Failure::about(source, error))
        };
        let mut report = check(&cnf)?;
        // A pipe cannot be read again.
        let may_be_older = matches!(report, Report::Refused(_)) && self.proof.is_file();
        let earlier = may_be_older
            .then(|| problem.to_earlier_cnf())
            .transpose()?
            .flatten();
        if let Some(earlier) = &earlier {
            match check(earlier)? {
                Report::Refused(_) => {}
                other => {
                    run.note("the proof is not about the clauses that `cnf` prints, so it was checked against those of the first release");
                    report = other;
                }
            }
        }
        match report {
            Report::Verified(_) => {
                if let Some((lrat, mut writer)) = lrat.zip(writer) {
                    lrat.commit(writer.flush())?;
                }
                let verdict = if is_json {
                    r#"{"result":"verified"}"#
                } else {
                    "s VERIFIED"
                };
                run.answer(Exit::YES, |out| writeln!(out, "{verdict}"))
            }
            Report::Refused(refusal) => run.answer(Exit::NO, |out| {
                let reason = refusal.to_string();
                match is_json {
                    true => writeln!(
                        out,
                        r#"{{"result":"not verified","reason":{}}}"#,
                        json_string(&reason)
                    ),
                    false => writeln!(out, "s NOT VERIFIED\nc {}", printable(&reason)),
                }
            }),
            _ => Err(Failure::Stopped),
        }
    }
}
