//! `tollens models`.

use std::io::{self, Write};

use clap::Args;
use tollens::query::{Assignment, Problem};

use crate::cli::answer::{self, ModelPrinter, write_joined};
use crate::cli::args::{Answering, Format, InputArgs, OUTPUT, Projection, Tuning, formats};
use crate::cli::failure::{Ended, Exit};
use crate::cli::run::{Run, Writer};
use crate::cli::weights::{Weighing, no_model};

#[derive(Args)]
#[command(mut_arg("format", formats(&[Format::Text, Format::Json, Format::Csv])), mut_arg("weight", |arg| arg.requires("random")), after_help = "\
Examples:
  tollens models -e 'a | b'
  tollens models car.prop --project engine,gearbox --json
  tollens models queens.prop --grid q --limit 3
  tollens models car.prop --random 5 --seed 7

A list that a time limit or Ctrl-C cut short ends with the line `incomplete`.")]
pub struct Models {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    projection: Projection,
    /// Stop after N models
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = OUTPUT)]
    limit: Option<u64>,
    /// Draw N models at random, each equally likely, or by weight if there are weights
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), conflicts_with = "limit", help_heading = OUTPUT)]
    random: Option<u64>,
    #[command(flatten)]
    weighing: Weighing,
    #[command(flatten)]
    answering: Answering,
    #[command(flatten)]
    tuning: Tuning,
}

impl Models {
    pub fn run(&self) -> Ended {
        let answering = &self.answering;
        let format = answering.format.or(Format::Text);
        let run = Run::start(
            &answering.common,
            &self.input.files(),
            answer::incomplete(format),
        )?;
        let mut loaded = self.input.load(run)?;
        loaded.project_with_note(&self.projection, run)?;
        loaded.problem.set_options(self.tuning.options());
        let weights = match self.random {
            Some(_) => self.weighing.weights(&loaded, run)?,
            None => None,
        };
        let problem = &loaded.problem;
        let mut lines = Lines {
            printer: ModelPrinter::new(problem, format, &answering.showing)?,
            entries: Vec::new(),
            is_json: format == Format::Json,
        };
        if lines.printer.hides_variables() && self.random.is_none() {
            run.note("models that differ only in what is not shown look alike; `--project` lists each once");
        }
        run.enter("listing models");
        if let Some(rows) = &lines.printer.rows {
            run.record(|out| rows.write_headings(out, Some("model")))?;
        }
        run.keep_flushing();
        let mut listed = 0;
        let mut models: Box<dyn Iterator<Item = _>> = match self.random {
            Some(_) => Box::new(problem.random_models(weights.as_ref())?),
            None => Box::new(problem.models()?),
        };
        for model in &mut models {
            let model = model?;
            if listed == 0 {
                lines.spell(problem);
            }
            run.record(
                |out| match (answering.showing.grids.grid.is_empty(), listed) {
                    _ if let Some(rows) = &lines.printer.rows => {
                        rows.write(out, Some(&(listed + 1).to_string()), &model)
                    }
                    (true, _) => lines.write(out, &model),
                    (false, 0) => lines.printer.write_lines(out, &model),
                    (false, _) => {
                        writeln!(out).and_then(|()| lines.printer.write_lines(out, &model))
                    }
                },
            )?;
            listed += 1;
            if self.random == Some(listed) {
                break;
            } else if self.limit == Some(listed) {
                run.flush()?;
                run.note(&format!(
                    "stopped at --limit {listed}; there may be more models"
                ));
                break;
            }
        }
        if listed == 0 {
            run.note(no_model(weights.as_ref()));
        }
        run.end(Ok(if listed == 0 { Exit::NO } else { Exit::YES }))
    }
}

/// Writes a model as one line, from pieces that are spelt only once.
struct Lines<'a> {
    printer: ModelPrinter<'a>,
    /// By literal.
    entries: Vec<String>,
    is_json: bool,
}

impl Lines<'_> {
    /// Beyond this many variables, names are spelt each time rather than kept.
    const MOST_KEPT: usize = 1 << 16;

    fn spell(&mut self, problem: &Problem) {
        let vars = problem.vars().take(Lines::MOST_KEPT);
        let lits = vars.flat_map(|var| [var.positive(), var.negative()]);
        self.entries = lits.map(|lit| self.printer.entry(lit)).collect();
    }

    fn write(&self, out: &mut Writer, model: &Assignment<'_>) -> io::Result<()> {
        let [start, separator, end] = if self.is_json {
            ["{", ",", "}\n"]
        } else {
            ["", ", ", "\n"]
        };
        out.write_all(start.as_bytes())?;
        write_joined(
            out,
            self.printer.shown(model),
            separator,
            |out, lit| match self.entries.get(lit.index()) {
                Some(entry) => out.write_all(entry.as_bytes()),
                None => out.write_all(self.printer.entry(lit).as_bytes()),
            },
        )?;
        out.write_all(end.as_bytes())
    }
}
