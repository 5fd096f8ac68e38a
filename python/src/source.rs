//! A text or a file that has been read, with all that it says besides its formula.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tollens::control::Control;
use tollens::dimacs::{self, Counting};
use tollens::formula::Arena;
use tollens::input::{self, Input};
use tollens::query::Problem;
use tollens::syntax::{Cell, Document, Parser, Syntax};

use crate::failure::{Failure, Message, Outcome, choose};
use crate::lowering::Lifter;
use crate::term::Term;
use crate::watch;

/// What took this long to read may take more than an instant to copy and to encode.
const LONG_READING: Duration = Duration::from_millis(2);
/// So may a model of this many variables, which a header declares in no time.
const MANY_VARIABLES: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text(Syntax),
    Dimacs,
    Wcnf,
}

const KINDS: [(&str, Kind); 6] = [
    ("standard", Kind::Text(Syntax::Standard)),
    ("textbook", Kind::Text(Syntax::Textbook)),
    ("strict", Kind::Text(Syntax::Strict)),
    ("limboole", Kind::Text(Syntax::Limboole)),
    ("dimacs", Kind::Dimacs),
    ("wcnf", Kind::Wcnf),
];

/// What is kept in reading. Statements cost memory, and objectives bring variables of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Formula,
    Statements,
    Objectives,
}

/// A cell that is neither of the others comes as a tuple with the reason.
#[derive(FromPyObject)]
enum GivenCell {
    Integer(i64),
    Symbol(String),
    Unusable((String,)),
}

#[derive(FromPyObject)]
enum Table {
    File(String, PyBackedBytes),
    Rows(String, Vec<String>, Vec<Vec<GivenCell>>),
}

/// The input, as one [`Keep`] has it.
pub struct Reading {
    pub problem: Problem,
    /// It knows the text's `let` and `const`.
    pub parser: Parser,
    /// The line of each clause, or for WCNF of each soft one.
    pub lines: Vec<u64>,
    pub counting: Result<Counting, Message>,
    warnings: Vec<Message>,
    has_objectives: bool,
    is_argument: bool,
}

/// All that it takes to read an input again.
pub struct Recipe {
    content: PyBackedBytes,
    pub origin: String,
    pub kind: Kind,
    is_lenient: bool,
    parser: Parser,
    readings: [OnceLock<Arc<Reading>>; 3],
}

impl Recipe {
    pub fn reading(&self, keep: Keep, control: &Control) -> Outcome<Arc<Reading>> {
        // Not `get_or_init`, which would wait for a thread that was left behind.
        let slot = &self.readings[keep as usize];
        if let Some(reading) = slot.get() {
            return Ok(Arc::clone(reading));
        }
        let input = Input::new(&self.content[..]).stop_when(|| control.should_stop());
        let reading = Arc::new(match self.kind {
            Kind::Text(syntax) => self.read_text(input, syntax, keep)?,
            _ => self.read_clauses(input, keep)?,
        });
        _ = slot.set(Arc::clone(&reading));
        Ok(reading)
    }

    fn read_text(&self, input: Input<'_>, syntax: Syntax, keep: Keep) -> Outcome<Reading> {
        let mut warnings = Vec::new();
        let text = decode(input, &self.origin, &mut warnings)?;
        let mut parser = (self.parser.clone())
            .keep_statements(keep == Keep::Statements)
            .keep_objectives(keep == Keep::Objectives);
        let mut arena = Arena::new();
        let parsed = parser.parse(&mut arena, &text, syntax);
        let document = parsed.map_err(|error| Message::of_syntax(&error, &self.origin))?;
        warnings.extend(remarks(&document, &self.origin));
        Ok(Reading {
            problem: Problem::from_document(arena, &document)?,
            parser,
            lines: Vec::new(),
            counting: Ok(Counting::default()),
            warnings,
            has_objectives: document.has_objectives(),
            is_argument: document.premises().is_some(),
        })
    }

    fn read_clauses(&self, input: Input<'_>, keep: Keep) -> Outcome<Reading> {
        let reader = dimacs::Reader::new().lenient(self.is_lenient);
        let malformed = |error| Failure::malformed(&error, &self.origin);
        let mut counting = Ok(Counting::default());
        let (lines, doubts, problem) = if self.kind == Kind::Wcnf {
            let mut file = reader.read_wcnf(input).map_err(malformed)?;
            let lines = std::mem::take(&mut file.lines);
            (lines, file.warnings.clone(), Problem::from_wcnf(file))
        } else {
            let reader = reader.parities(true).keep_lines(keep == Keep::Statements);
            let mut file = reader.read(input).map_err(malformed)?;
            std::mem::swap(&mut counting, &mut file.counting);
            let lines = std::mem::take(&mut file.lines);
            (lines, file.warnings.clone(), Problem::from_dimacs(file)?)
        };
        let warning = |doubt: &dimacs::Warning| {
            let message = Message::new(doubt).named("dimacs");
            message.at(&self.origin, doubt.location())
        };
        Ok(Reading {
            problem,
            parser: self.parser.clone(),
            lines,
            counting: counting.map_err(|error| Message::of_dimacs(&error, &self.origin)),
            warnings: doubts.iter().map(warning).collect(),
            has_objectives: self.kind == Kind::Wcnf,
            is_argument: false,
        })
    }
}

/// What is doubtful about a text.
pub fn remarks(document: &Document, origin: &str) -> Vec<Message> {
    let warnings = document.warnings().iter().map(|warning| {
        let message = Message::new(warning.message()).named(warning.name());
        message.hint(warning.hint()).at(origin, warning.location())
    });
    warnings.chain(document.note().map(Message::new)).collect()
}

fn decode(mut input: Input<'_>, origin: &str, warnings: &mut Vec<Message>) -> Outcome<String> {
    let text = (input.read_text()).map_err(|error| Failure::unreadable(error, origin))?;
    let guess = input.warning().map(Message::new);
    warnings.extend(guess.map(|guess| guess.named("text-encoding").at(origin, None)));
    Ok(text)
}

/// The kind that the name of a file and the start of its content call for.
fn recognise(content: &[u8], path: Option<&Path>) -> Result<Kind, input::Error> {
    let by_name = match path.and_then(input::extension).as_deref() {
        Some("cnf" | "dimacs") => return Ok(Kind::Dimacs),
        Some("boole" | "limboole") => Syntax::Limboole,
        _ => Syntax::Standard,
    };
    // Only an input that is opened by its name knows what that says against it.
    let mut input = match path.filter(|path| path.is_file()) {
        Some(path) => Input::open(path)?,
        None => Input::new(content),
    };
    match input.is_dimacs() {
        Ok(true) => Ok(Kind::Dimacs),
        Ok(false) => Ok(Kind::Text(by_name)),
        Err(input::Error::Unsupported(_)) if input.is_wcnf()? => Ok(Kind::Wcnf),
        Err(error) => Err(error),
    }
}

fn supply(parser: &mut Parser, name: &str, table: Table) -> Outcome<Vec<Message>> {
    let mut warnings = Vec::new();
    match table {
        Table::File(origin, content) => {
            let text = decode(Input::new(&content[..]), &origin, &mut warnings)?;
            parser.supply(name, &origin, &text);
        }
        Table::Rows(origin, headings, rows) => {
            let cell = |cell| match cell {
                GivenCell::Integer(number) => Cell::Integer(number),
                GivenCell::Symbol(text) => Cell::Symbol(text),
                GivenCell::Unusable((reason,)) => Cell::Unusable(reason),
            };
            let rows = (rows.into_iter()).map(|row| row.into_iter().map(cell).collect());
            parser.supply_rows(name, &origin, headings, rows.collect());
        }
    }
    Ok(warnings)
}

/// An input that has been read.
#[pyclass(frozen, module = "tollens._native")]
pub struct Source {
    pub recipe: Arc<Recipe>,
    pub is_large: bool,
    #[pyo3(get)]
    warnings: Vec<Message>,
    #[pyo3(get)]
    has_objectives: bool,
    #[pyo3(get)]
    is_argument: bool,
    /// Whether it has lines that project, weigh or scale a count.
    #[pyo3(get)]
    has_counting: bool,
    #[pyo3(get)]
    var_count: usize,
}

/// The fields of `tollens._reading.Recipe`.
#[derive(FromPyObject)]
struct Given {
    content: PyBackedBytes,
    origin: String,
    syntax: Option<String>,
    define: Vec<(String, String)>,
    data: Vec<(String, Table)>,
    lenient: bool,
}

impl Source {
    fn read(given: Given, path: Option<&Path>, control: &Control) -> Outcome<Source> {
        let started = Instant::now();
        let kind = match &given.syntax {
            Some(name) => choose("syntax", name, KINDS)?,
            None => recognise(&given.content, path)
                .map_err(|error| Failure::unreadable(error, &given.origin))?,
        };
        if given.lenient && matches!(kind, Kind::Text(_)) {
            return Err(Failure::input("lenient applies only to DIMACS input"));
        }
        let (mut parser, mut warnings) = (Parser::new(), Vec::new());
        for (name, value) in &given.define {
            (parser.define(name, value)).map_err(|error| Message::of_syntax(&error, "define"))?;
        }
        for (name, table) in given.data {
            warnings.extend(supply(&mut parser, &name, table)?);
        }
        let recipe = Recipe {
            content: given.content,
            origin: given.origin,
            kind,
            is_lenient: given.lenient,
            parser,
            readings: Default::default(),
        };
        let mut reading = recipe.reading(Keep::Formula, control)?;
        if reading.has_objectives && kind != Kind::Wcnf {
            // They may have errors and slips of their own.
            reading = recipe.reading(Keep::Objectives, control)?;
        }
        if let Some(error) = reading.parser.unused_definition() {
            return Err(Message::of_syntax(&error, "define").into());
        } else if let Some(error) = reading.parser.unused_data() {
            return Err(Message::of_syntax(&error, "data").into());
        }
        warnings.extend_from_slice(&reading.warnings);
        let var_count = reading.problem.var_count();
        Ok(Source {
            recipe: Arc::new(recipe),
            is_large: started.elapsed() >= LONG_READING || var_count >= MANY_VARIABLES,
            var_count,
            warnings,
            has_objectives: reading.has_objectives,
            is_argument: reading.is_argument,
            has_counting: reading.counting.as_ref().map_or(true, |lines| {
                lines.shown.is_some() || lines.factor.is_some() || !lines.weights.is_empty()
            }),
        })
    }
}

#[pymethods]
impl Source {
    #[new]
    fn new(
        py: Python<'_>,
        recipe: Given,
        path: Option<PathBuf>,
        time_limit: Option<f64>,
    ) -> PyResult<Source> {
        let control = watch::control(time_limit)?;
        // However short a text is, its quantifiers may expand for seconds.
        watch::aside(py, &control.clone(), Duration::ZERO, move || {
            Source::read(recipe, path.as_deref(), &control)
        })
    }

    #[getter]
    fn syntax(&self) -> Option<&'static str> {
        let mut kinds = KINDS.iter();
        kinds.find(|it| it.1 == self.recipe.kind).map(|it| it.0)
    }

    /// Its formula. A variable that is only declared comes as `x | !x`, so that it still counts.
    fn term(&self, py: Python<'_>) -> PyResult<Term> {
        let (recipe, control) = (Arc::clone(&self.recipe), watch::control(None)?);
        let limits = (&control.clone(), Duration::ZERO);
        watch::run(py, self.is_large, limits, move || {
            let problem = &recipe.reading(Keep::Formula, &control)?.problem;
            let (arena, formula) = problem.to_formula();
            let mut lifter = Lifter::new(&arena);
            let term = lifter.lift(formula)?;
            let names = problem.vars().map(|var| problem.name(var));
            let unused = names.filter(|name| !lifter.has_met(name)).map(|name| {
                let variable = Term::named(&name);
                Term::chain(false, [variable.clone(), variable.negated()])
            });
            Ok(Term::chain(true, [term].into_iter().chain(unused)))
        })
    }
}
