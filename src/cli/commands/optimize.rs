//! `tollens optimize`.

use std::io::{self, Write};

use clap::Args;
use tollens::query::Optimum;

use crate::cli::answer::{self, ModelPrinter};
use crate::cli::args::{Answering, EncodingArg, Format, InputArgs, InputSyntax, Tuning, formats};
use crate::cli::failure::{Ended, Exit, Failure};
use crate::cli::load::{Loader, Purpose};
use crate::cli::loaded::Loaded;
use crate::cli::run::{Run, Writer};
use crate::cli::statements::{self, Entry};
use crate::cli::text::{json_list, printable};

const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Competition, Format::Csv];

#[derive(Args)]
#[command(
    mut_arg("format", formats(FORMATS)),
    after_help = "\
Examples:
  tollens optimize -e 'tea | coffee; minimize sum(3 if tea, 2 if coffee)'
  tollens optimize rota.prop --data Staff=staff.csv --format csv -o rota.csv
  tollens optimize problem.wcnf.xz --time-limit 60

After a time limit or Ctrl-C it prints the best model so far, and exits with 3.
WCNF is answered as in the MaxSAT Evaluation: exit 30 optimum, 20 unsat, 10 a model, 0 unknown."
)]
pub struct Optimize {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    answering: Answering,
    #[command(flatten)]
    tuning: Tuning,
}

impl Optimize {
    pub fn run(&self) -> Ended {
        let (answering, source) = (&self.answering, self.input.source());
        let format = |is_wcnf: bool| match is_wcnf && answering.showing.is_plain() {
            true => answering.format.or(Format::Competition),
            false => answering.format.or(Format::Text),
        };
        let syntax = self.input.reading.syntax.or(source.syntax_by_name());
        let unknown = answer::unknown(format(syntax == Some(InputSyntax::Wcnf)));
        let run = Run::start(&answering.common, &self.input.files(), unknown)?;
        let on_kind = |is_wcnf| run.set_unknown(answer::unknown(format(is_wcnf)));
        let loader = Loader::new(run, &self.input.reading, Purpose::Optimize)?;
        let mut loaded = loader.load_only(source, on_kind)?;
        loaded.problem.set_options(self.tuning.options());
        loaded.problem.set_encoding(self.encoding.encoding);
        let (problem, format) = (&loaded.problem, format(loaded.is_wcnf));
        if format == Format::Competition && !loaded.is_wcnf {
            return Err(Failure::new("here the competition format is only for WCNF"));
        } else if !loaded.is_wcnf && problem.objectives().is_empty() {
            run.note("the input has no `soft W: ...`, `minimize` or `maximize`, so every model is optimal");
        }
        let printer = ModelPrinter::new(problem, format, &answering.showing)?;

        run.enter("optimising");
        run.allow_to_finish();
        let Some(best) = problem.optimize()? else {
            printer.answer(run, None)
        };
        let broken = best
            .broken()
            .iter()
            .map(|&(reason, weight)| (reason, Some(weight)));
        let answer = Answer {
            best: &best,
            broken: statements::entries(broken.filter(|_| format != Format::Competition), &loaded),
            loaded: &loaded,
        };
        let exit = match (format, best.is_optimal()) {
            (Format::Competition, true) => Exit::SOLVER_OPTIMUM,
            (Format::Competition, false) => Exit::SOLVER_SAT,
            (_, true) => Exit::YES,
            (_, false) => Exit::UNKNOWN,
        };
        if format == Format::Csv {
            run.note(
                &[vec![answer.verdict().to_owned()], answer.values()]
                    .concat()
                    .join("; "),
            );
        }
        run.answer(exit, |out| match (format, &printer.rows) {
            (_, Some(rows)) => rows.write_table(out, Some(best.model())),
            (Format::Competition, _) => answer.write_competition(out),
            (Format::Json, _) => answer.write_json(out, &printer),
            _ => answer.write_text(out, &printer),
        })
    }
}

struct Answer<'a> {
    best: &'a Optimum<'a>,
    broken: Vec<Entry<'a>>,
    loaded: &'a Loaded<'a>,
}

impl Answer<'_> {
    fn verdict(&self) -> &'static str {
        if self.best.is_optimal() {
            "optimal"
        } else {
            "feasible"
        }
    }

    /// Each as in `wages: 1240`, and the first with its bound unless all is proved.
    fn values(&self) -> Vec<String> {
        let value = |(at, value): (usize, &i128)| {
            let objective = self.loaded.problem.objectives().get(at);
            let name = printable(objective.map_or("soft", |objective| objective.name()));
            let (bound, is_maximised) = (
                self.best.bound(),
                objective.is_some_and(|it| it.is_maximised()),
            );
            match at > 0 || self.best.is_optimal() {
                true => format!("{name}: {value}"),
                false if is_maximised => {
                    format!("{name}: {value} (no model has more than {bound})")
                }
                false => format!("{name}: {value} (no model has less than {bound})"),
            }
        };
        self.best.values().iter().enumerate().map(value).collect()
    }

    fn write_text(&self, out: &mut Writer, printer: &ModelPrinter<'_>) -> io::Result<()> {
        writeln!(out, "{}", self.verdict())?;
        self.values()
            .iter()
            .try_for_each(|value| writeln!(out, "{value}"))?;
        if !self.broken.is_empty() {
            writeln!(out, "Broken:")?;
            statements::write_text(out, &self.broken)?;
        }
        printer.write_lines(out, self.best.model())
    }

    fn write_json(&self, out: &mut Writer, printer: &ModelPrinter<'_>) -> io::Result<()> {
        let values = json_list(self.best.values().iter().map(i128::to_string));
        write!(out, r#"{{"result":"{}","values":{values},"#, self.verdict())?;
        if !self.best.is_optimal() {
            write!(out, r#""bound":{},"#, self.best.bound())?;
        }
        write!(out, r#""broken":"#)?;
        statements::write_json(out, &self.broken)?;
        write!(out, r#","model":"#)?;
        printer.write_object(out, self.best.model())?;
        writeln!(out, "}}")
    }

    fn write_competition(&self, out: &mut Writer) -> io::Result<()> {
        let verdict = match self.best.is_optimal() {
            true => "OPTIMUM FOUND",
            false => writeln!(out, "c bound {}", self.best.bound()).map(|()| "SATISFIABLE")?,
        };
        write!(out, "o {}\ns {verdict}\nv ", self.best.values()[0])?;
        for lit in self.best.model().lits() {
            out.write_all(if lit.is_positive() { b"1" } else { b"0" })?;
        }
        writeln!(out)
    }
}
