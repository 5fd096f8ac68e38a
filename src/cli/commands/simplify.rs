//! `tollens simplify`.

use std::io::{self, Write};

use clap::Args;
use tollens::formula::Notation;
use tollens::query::{self, Form, Problem, Simplified, SimplifyOptions};
use tollens::syntax::Statement;

use crate::cli::args::{
    Common, Format, FormatArgs, InputArgs, OUTPUT, Projection, SEARCH, Working, one_of,
};
use crate::cli::failure::{Ended, Exit, Failure};
use crate::cli::load::Purpose;
use crate::cli::message::Message;
use crate::cli::run::{Run, Unknown, Writer};
use crate::cli::steps;
use crate::cli::text::{json_list, json_string, printable};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens simplify -e 'a & b | a & c | a & b & d'
  tollens simplify --syntax textbook -e \"AB + A'C + BC\" --form dnf
  tollens simplify -e '(p -> q) -> r' --form cnf --steps --notation unicode
  tollens simplify car.prop --form cnf --project towbar,electric,sunroof

Where a premise from --assume is false, the result may have either value.")]
pub struct Simplify {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    projection: Projection,
    /// The shape of the result: any, a smallest DNF or CNF, all prime implicants, or a canonical form
    #[arg(long, default_value_t, value_parser = one_of(Form::ALL, Form::name), help_heading = OUTPUT)]
    form: Form,
    /// Lift the budget of work, so that a DNF or CNF is proved minimal however long that takes
    #[arg(long, help_heading = SEARCH)]
    exact: bool,
    #[command(flatten)]
    working: Working,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    common: Common,
}

impl Simplify {
    pub fn run(&self) -> Ended {
        if self.working.steps && !matches!(self.form, Form::Dnf | Form::Cnf) {
            return Err(Failure::new("--steps needs `--form dnf` or `--form cnf`"));
        }
        let run = Run::start(&self.common, &self.input.files(), Unknown::SILENT)?;
        let mut loaded = self.input.load_for(run, Purpose::Simplify)?;
        loaded.project_with_note(&self.projection, run)?;
        let (mut problem, notation) =
            (loaded.problem, self.working.notation.or(Notation::Standard));
        problem.set_notation(notation);
        let mut options = SimplifyOptions::from(self.form);
        options.exact = self.exact;
        run.enter("simplifying");
        run.allow_to_finish();
        let worked = match self.working.steps {
            true => (problem.simplify_steps(options)).map(|(result, steps)| (result, Some(steps))),
            false => problem.simplify(options).map(|result| (result, None)),
        };
        let (simplified, derivation) = worked.map_err(with_way_out)?;
        let text = simplified.to_string();
        self.remark(run, &problem, &simplified);
        let exit = match simplified.was_stopped() {
            true => Exit::UNKNOWN,
            false => Exit::YES,
        };
        run.answer(exit, |out| {
            match (self.format.or(Format::Text), &derivation) {
                (Format::Json, Some(derivation)) => {
                    let fields = json_fields(&simplified, &text);
                    writeln!(out, "{{{fields},{}}}", steps::json_field(derivation))
                }
                (Format::Json, None) => writeln!(out, "{{{}}}", json_fields(&simplified, &text)),
                (_, Some(derivation)) => write!(out, "{derivation}"),
                (_, None) => {
                    writeln!(out, "{text}")?;
                    self.write_dropped(out, &simplified, notation)
                }
            }
        })
    }

    fn remark(&self, run: &Run, problem: &Problem, simplified: &Simplified<'_>) {
        if simplified.was_stopped() {
            run.note("the search was stopped; this is the best so far");
        } else if matches!(self.form, Form::Dnf | Form::Cnf) && !simplified.is_minimal() {
            run.note(match self.exact {
                true => "a smaller one may exist: the proof would need too much memory",
                false => "a smaller one may exist; `--exact` searches until that is settled",
            });
        }
        if !self.common.quiet
            && !simplified.was_stopped()
            && dropped(simplified).next().is_some()
            && contradicts(simplified)
        {
            run.note("the rules that are left contradict each other, and so imply any other rule");
        }
        let has_premises = !self.input.reading.assume.is_empty();
        let is_constant = || simplified.literals() == 0;
        if has_premises && !self.common.quiet && is_constant() && problem.premises_contradict() {
            run.note("the premises contradict each other, so any formula agrees with the input");
        }
    }

    fn write_dropped(
        &self,
        out: &mut Writer,
        simplified: &Simplified<'_>,
        notation: Notation,
    ) -> io::Result<()> {
        let comment = match notation {
            Notation::Latex => "%",
            Notation::C => "//",
            _ => "#",
        };
        if dropped(simplified).next().is_some() {
            let reason = match self.input.reading.assume.is_empty() {
                true => "the rules above",
                false => "the premises and the rules above",
            };
            writeln!(out, "{comment} Dropped, since {reason} imply them:")?;
        }
        for rule in dropped(simplified) {
            let title = rule.title().map(|title| title + ": ").unwrap_or_default();
            let text = Vec::from_iter(rule.text().lines().map(str::trim)).join(" ");
            let entry = (title + &text).replace('\t', " ");
            writeln!(
                out,
                "{comment}   line {}  {}",
                rule.line(),
                printable(&entry)
            )?;
        }
        Ok(())
    }
}

fn dropped<'a>(simplified: &Simplified<'a>) -> impl Iterator<Item = &'a Statement> {
    let rules = simplified.rules().iter();
    rules.filter_map(|&(statement, kept)| kept.is_none().then_some(statement))
}

/// Whether a brief search shows that the result is never true.
fn contradicts(simplified: &Simplified<'_>) -> bool {
    Problem::new(simplified.arena().clone(), true.into()).is_ok_and(|mut problem| {
        problem.assume_with(|_| Ok(simplified.formula())).is_ok() && problem.premises_contradict()
    })
}

fn json_fields(simplified: &Simplified<'_>, text: &str) -> String {
    let (literals, minimal) = (simplified.literals(), simplified.is_minimal());
    let formula = json_string(text);
    let mut fields = format!(r#""formula":{formula},"literals":{literals},"minimal":{minimal}"#);
    if let Some(terms) = simplified.terms() {
        fields += &format!(r#","terms":{}"#, terms.len());
    }
    if !simplified.rules().is_empty() {
        let rules = dropped(simplified).map(|rule| {
            let label = rule.title().as_deref().map_or("null".into(), json_string);
            format!(r#"{{"label":{label},"line":{}}}"#, rule.line())
        });
        fields += &format!(r#","dropped":{}"#, json_list(rules));
    }
    fields
}

fn with_way_out(error: query::Error) -> Failure {
    let hint = match error {
        query::Error::FormTooLarge(Form::Cnf) => {
            "`tollens cnf` stays small by adding helper variables; or leave out `--form`, or narrow the \
             question with `--project` or `--assume`"
        }
        query::Error::FormTooLarge(Form::Minterms) => {
            "`tollens models` lists them without a limit, and `tollens count` counts them"
        }
        query::Error::FormTooLarge(_) => {
            "leave out `--form` for a short formula of any shape, or narrow the question with \
             `--project` or `--assume`"
        }
        query::Error::ProjectionTooLarge => {
            "project on fewer variables, or list their values with `tollens models --project`"
        }
        error => return error.into(),
    };
    Message::error(error).hint(hint).into()
}
