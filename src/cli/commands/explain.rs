//! `tollens explain`.

use std::io::{self, Write};

use clap::Args;
use tollens::query::{Assignment, Explanation, Reason};

use crate::cli::answer::ModelPrinter;
use crate::cli::args::{Answering, Format, InputArgs, SEARCH, Tuning};
use crate::cli::failure::{Ended, Exit};
use crate::cli::load::{Loader, Purpose};
use crate::cli::loaded::Loaded;
use crate::cli::run::{Run, Writer};
use crate::cli::statements::{self, Entry};
use crate::cli::text::{counted, printable};

const IMPOSSIBLE: &str = "That is impossible whatever the input says.";

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens explain rules.prop
  tollens explain car.prop --assume 'electric & towbar'
  tollens explain rules.prop --fix

Exits with 0 if it finds a contradiction, and with 1 and a model if there is none.")]
pub struct Explain {
    #[command(flatten)]
    input: InputArgs,
    /// Find the fewest statements to drop so that the rest hold, and a model of the rest
    #[arg(long, help_heading = SEARCH)]
    fix: bool,
    #[command(flatten)]
    answering: Answering,
    #[command(flatten)]
    tuning: Tuning,
}

/// What the answer is written with.
struct Writing<'a> {
    run: &'a Run,
    format: Format,
    loaded: &'a Loaded<'a>,
    printer: ModelPrinter<'a>,
    premises: &'a [String],
}

impl Explain {
    pub fn run(&self) -> Ended {
        let (run, format) = self.answering.start(&self.input.files())?;
        let loader = Loader::new(run, &self.input.reading, Purpose::Explain)?;
        let mut loaded = loader.load_only(self.input.source(), |_| ())?;
        loaded.problem.set_options(self.tuning.options());
        let writing = Writing {
            run,
            format,
            loaded: &loaded,
            printer: ModelPrinter::new(&loaded.problem, format, &self.answering.showing)?,
            premises: &self.input.reading.assume,
        };
        if self.fix {
            writing.fix()
        } else {
            writing.core()
        }
    }
}

impl Writing<'_> {
    fn core(&self) -> Ended {
        let entries = match self.loaded.problem.explain()? {
            Explanation::Core(core) => self.entries(&core),
            Explanation::Sat(model) => self.answer_sat(&model),
        };
        self.run.answer(Exit::YES, |out| {
            if self.format == Format::Json {
                write!(out, r#"{{"result":"unsat","core":"#)?;
                statements::write_json(out, &entries)?;
                return writeln!(out, "}}");
            }
            self.write_opening(out)?;
            let (noun, these) = (self.noun(), counted(entries.len(), self.noun()));
            match (entries.len(), self.premises.is_empty()) {
                (0, _) => writeln!(out, "{IMPOSSIBLE}"),
                (1, true) => writeln!(out, "This {noun} can never hold:"),
                (1, false) => writeln!(out, "This {noun} rules that out:"),
                (_, true) => writeln!(
                    out,
                    "These {these} contradict, and each is needed for that:"
                ),
                (_, false) => writeln!(
                    out,
                    "These {these} rule that out, and each is needed for that:"
                ),
            }?;
            statements::write_text(out, &entries)
        })
    }

    fn fix(&self) -> Ended {
        self.run.allow_to_finish();
        let Some(fix) = self.loaded.problem.fix()? else {
            self.run.answer(Exit::YES, |out| match self.format {
                Format::Json => writeln!(out, r#"{{"result":"unsat","drop":null}}"#),
                _ => self
                    .write_opening(out)
                    .and_then(|()| writeln!(out, "{IMPOSSIBLE}")),
            })
        };
        let entries = self.entries(fix.dropped());
        if entries.is_empty() {
            self.answer_sat(fix.model());
        }
        let (exit, remark) = match fix.is_minimal() {
            true => (Exit::YES, "no fewer will do"),
            false => (Exit::UNKNOWN, "the search was stopped, so fewer may do"),
        };
        self.run.answer(exit, |out| {
            if self.format == Format::Json {
                write!(out, r#"{{"result":"unsat","drop":"#)?;
                statements::write_json(out, &entries)?;
                write!(out, r#","model":"#)?;
                self.printer.write_object(out, fix.model())?;
                let more = if fix.is_minimal() {
                    ""
                } else {
                    r#","minimal":false"#
                };
                return writeln!(out, "{more}}}");
            }
            self.write_opening(out)?;
            match entries.len() {
                1 => writeln!(out, "Drop this {}:", self.noun()),
                count => writeln!(out, "Drop these {}; {remark}:", counted(count, self.noun())),
            }?;
            statements::write_text(out, &entries)?;
            writeln!(out, "Then the rest hold, as here:")?;
            self.printer.write_lines(out, fix.model())
        })
    }

    fn answer_sat(&self, model: &Assignment<'_>) -> ! {
        (self.run).answer(Exit::NO, |out| {
            self.printer.write_verdict(out, "sat", "model", model, "")
        })
    }

    fn entries<'r>(&self, reasons: &[Reason<'r>]) -> Vec<Entry<'r>> {
        statements::entries(reasons.iter().map(|&reason| (reason, None)), self.loaded)
    }

    fn noun(&self) -> &'static str {
        if self.loaded.is_dimacs() {
            "clause"
        } else {
            "statement"
        }
    }

    fn write_opening(&self, out: &mut Writer) -> io::Result<()> {
        writeln!(out, "unsat")?;
        (self.premises.iter())
            .try_for_each(|premise| writeln!(out, "Assumed: {}", printable(premise)))
    }
}
