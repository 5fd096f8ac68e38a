//! `tollens batch`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use tollens::formula::Arena;
use tollens::query::{EngineOptions, Problem};
use tollens::syntax::{self, Syntax};

use crate::cli::answer;
use crate::cli::args::{Common, EngineArgs, Format};
use crate::cli::failure::{Ended, Exit, Failure, Result};
use crate::cli::message::{Message, Severity};
use crate::cli::run::{Files, Run};
use crate::cli::source::Source;
use crate::cli::text::{counted, printable, shortened};

const INVALID: &str = "Error: invalid input";

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens batch test0.in
  tollens batch test0.in --expect test0.out

Each line gets `sat`, `unsat` or `Error: invalid input`.")]
pub struct Batch {
    /// The formulas; `-` or nothing is stdin
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Compare the answers with the lines of FILE, and print those that differ and a tally
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    engine: EngineArgs,
}

struct Suite<'a> {
    run: &'static Run,
    source: Source<'a>,
    options: EngineOptions,
}

impl Batch {
    pub fn run(&self) -> Ended {
        let options = self.engine.options()?;
        let source = Source::file_or_stdin(self.file.as_deref());
        let files = Files {
            read: source
                .path()
                .into_iter()
                .chain(self.expect.as_deref())
                .collect(),
            ..Files::default()
        };
        let run = Run::start(&self.common, &files, answer::incomplete(Format::Text))?;
        run.enter("solving");
        let suite = Suite {
            run,
            source,
            options,
        };
        run.end(match &self.expect {
            Some(expected) => suite.compare(Source::File(expected)),
            None => suite.answer_all(),
        })
    }
}

impl Suite<'_> {
    fn answer_all(&self) -> Result<Exit> {
        let mut input = self.source.open(self.run)?;
        let mut number = 0;
        while let Some(line) = input
            .read_line()
            .map_err(|error| self.source.unreadable(error))?
        {
            number += 1;
            let (answer, reason) = self.answer(&line, number)?;
            reason.inspect(|reason| self.run.tell(reason));
            self.run.record(|out| writeln!(out, "{answer}"))?;
            // The next line may take long to come, or to solve.
            self.run.flush()?;
        }
        if let Some(warning) = input.warning() {
            self.run
                .tell(&Message::new(Severity::Warning, warning).about(self.source));
        }
        Ok(Exit::YES)
    }

    fn compare(&self, expected: Source<'_>) -> Result<Exit> {
        let (lines, expected) = (self.lines(self.source)?, self.lines(expected)?);
        let total = lines.len().max(expected.len());
        let mut differing = 0;
        for number in 1..=total {
            let answered = lines.get(number - 1).map(|line| self.answer(line, number));
            let (answer, reason) = answered.transpose()?.unzip();
            let expected = expected.get(number - 1).map(|line| line.trim());
            if answer != expected {
                differing += 1;
                reason.flatten().inspect(|reason| self.run.tell(reason));
                let shown = |text: Option<&str>| {
                    text.map_or("nothing".into(), |text| {
                        format!("`{}`", printable(&shortened(text)))
                    })
                };
                let (expected, answer) = (shown(expected), shown(answer));
                let written = self.run.record(|out| {
                    writeln!(out, "line {number}: expected {expected}, got {answer}")
                });
                match written.and_then(|()| self.run.flush()) {
                    // Nobody reads the rest, but the exit code still gives the verdict.
                    Err(Failure::ClosedPipe) => return Ok(Exit::NO),
                    written => written?,
                }
            }
        }
        let (total, same) = (counted(total, "line"), total - differing);
        self.run
            .record(|out| writeln!(out, "{total}: {same} as expected, {differing} different"))?;
        Ok(if differing == 0 { Exit::YES } else { Exit::NO })
    }

    /// All lines but the blank ones at the end.
    fn lines(&self, source: Source<'_>) -> Result<Vec<String>> {
        let mut input = source.open(self.run)?;
        let mut lines = Vec::new();
        while let Some(line) = input
            .read_line()
            .map_err(|error| source.unreadable(error))?
        {
            lines.push(line);
        }
        while lines.pop_if(|line| line.trim().is_empty()).is_some() {}
        Ok(lines)
    }

    /// The answer, and if the line is invalid, the reason.
    fn answer(&self, line: &str, number: usize) -> Result<(&'static str, Option<Message>)> {
        let mut arena = Arena::new();
        let formula = match syntax::parse(&mut arena, line, Syntax::Strict) {
            Ok(formula) => formula,
            Err(error) => {
                let mut at = error.location().cloned();
                at.iter_mut().for_each(|at| at.line = number as u64);
                let reason = Message::error(error.message())
                    .about(self.source)
                    .at(at.as_ref());
                return Ok((INVALID, Some(reason.hint(error.hint()).brief())));
            }
        };
        let mut problem = Problem::new(arena, formula)?;
        problem.set_options(self.options.clone());
        problem.set_control(self.run.control().clone());
        Ok((
            if problem.solve()?.is_some() {
                "sat"
            } else {
                "unsat"
            },
            None,
        ))
    }
}
