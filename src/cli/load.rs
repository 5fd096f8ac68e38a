//! From files and flags to a [`Problem`].

use std::fmt;

use tollens::cnf::Cnf;
use tollens::dimacs::{Counting, Dimacs, Wcnf};
use tollens::formula::{Arena, Formula, spell};
use tollens::input::Input;
use tollens::query::{self, Problem, UnknownName};
use tollens::syntax::{self, Document, Parser, Syntax};

use super::args::{InputArgs, InputSyntax, Reading};
use super::clauses::literals;
use super::failure::{Failure, Result};
use super::loaded::{Loaded, unused_projection};
use super::message::{Message, TEXT_ENCODING, UNKNOWN_NAME};
use super::run::{Files, Run};
use super::source::Source;

impl Reading {
    /// The files of these inputs, and those of the data.
    pub fn files<'a>(&'a self, inputs: impl IntoIterator<Item = Source<'a>>) -> Files<'a> {
        let data = self.data.iter().map(|(_, path)| path.as_path());
        Files {
            read: inputs
                .into_iter()
                .filter_map(Source::path)
                .chain(data)
                .collect(),
            written: Vec::new(),
        }
    }
}

impl InputArgs {
    pub fn source(&self) -> Source<'_> {
        match &self.expression {
            Some(text) => Source::Text(text),
            None => Source::file_or_stdin(self.file.as_deref()),
        }
    }

    /// Whether the command line names it, if only as `-`.
    pub fn is_named(&self) -> bool {
        self.file.is_some() || self.expression.is_some()
    }

    pub fn files(&self) -> Files<'_> {
        self.reading.files([self.source()])
    }

    /// Whether it is known to be DIMACS before it is read.
    pub fn is_declared_dimacs(&self) -> bool {
        self.reading.syntax.or(self.source().syntax_by_name()) == Some(InputSyntax::Dimacs)
    }

    /// Reads the input and its premises.
    pub fn load(&self, run: &'static Run) -> Result<Loaded<'_>> {
        self.load_for(run, Purpose::Other)
    }

    pub fn load_for(&self, run: &'static Run, purpose: Purpose) -> Result<Loaded<'_>> {
        Loader::new(run, &self.reading, purpose)?.load_only(self.source(), |_| ())
    }
}

/// What an input is read for, where that matters to the reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Where each part stands is kept.
    Explain,
    /// The statements are kept.
    Simplify,
    /// An argument needs no note, and premises bring names of their own.
    Valid,
    /// An argument needs no note.
    Table,
    /// The same, and the input may consist of abbreviations alone.
    Columns,
    /// The objectives are kept, and the input may be WCNF.
    Optimize,
    /// DIMACS may have cubes.
    Solve,
    Other,
}

enum Content {
    Dimacs(Box<Dimacs>),
    Wcnf(Box<Wcnf>),
    Text(String, Syntax),
}

/// Reads one or two inputs and then the premises, which may use their `let` and `const`.
pub struct Loader<'a> {
    run: &'static Run,
    reading: &'a Reading,
    parser: Parser,
    purpose: Purpose,
    has_read_dimacs: bool,
}

impl<'a> Loader<'a> {
    pub fn new(run: &'static Run, reading: &'a Reading, purpose: Purpose) -> Result<Loader<'a>> {
        run.set_strictness(&reading.strictness);
        let mut parser = Parser::new()
            .keep_statements(matches!(purpose, Purpose::Explain | Purpose::Simplify))
            .keep_objectives(purpose == Purpose::Optimize)
            .require_statement(purpose != Purpose::Columns);
        for (name, value) in &reading.definitions {
            parser
                .define(name, value)
                .map_err(|error| invalid(&error, "-D"))?;
        }
        for (at, (name, path)) in reading.data.iter().enumerate() {
            if reading.data[..at].iter().any(|(other, _)| other == name) {
                return Err(Failure::about("--data", format!("`{name}` is given twice")));
            }
            let source = Source::File(path);
            let text = read_text(source, source.open(run)?, run)?;
            parser.supply(name, &source.to_string(), &text);
        }
        Ok(Loader {
            run,
            reading,
            parser,
            purpose,
            has_read_dimacs: false,
        })
    }

    /// Reads the one input and the premises. `on_kind` hears early whether it is in the format of
    /// the command's competition: DIMACS, or for `optimize` WCNF.
    pub fn load_only<'s>(
        mut self,
        source: Source<'s>,
        on_kind: impl FnOnce(bool),
    ) -> Result<Loaded<'s>> {
        let mut loaded = self.load(source, on_kind)?;
        self.finish(&mut loaded)?;
        Ok(loaded)
    }

    pub fn load<'s>(
        &mut self,
        source: Source<'s>,
        on_kind: impl FnOnce(bool),
    ) -> Result<Loaded<'s>> {
        let (mut says_nothing, mut is_wcnf) = (false, false);
        let mut cubes = Cnf::new();
        let (mut problem, counting, lines) = match self.read(source, on_kind)? {
            Content::Dimacs(mut file) => {
                let counting = std::mem::replace(&mut file.counting, Ok(Counting::default()));
                let lines = std::mem::take(&mut file.lines);
                cubes = std::mem::take(&mut file.cubes);
                (Problem::from_dimacs(*file)?, Some(counting), lines)
            }
            Content::Wcnf(mut file) => {
                let lines = std::mem::take(&mut file.lines);
                is_wcnf = true;
                (
                    Problem::from_wcnf(*file),
                    Some(Ok(Counting::default())),
                    lines,
                )
            }
            Content::Text(text, syntax) => {
                let mut arena = Arena::new();
                let parsed = self.parser.parse(&mut arena, &text, syntax);
                let document = parsed.map_err(|error| invalid(&error, source))?;
                drop(text);
                says_nothing = document.formula() == Formula::TRUE;
                self.report(&document, source)?;
                (Problem::from_document(arena, &document)?, None, Vec::new())
            }
        };
        problem.set_control(self.run.control().clone());
        Ok(Loaded {
            problem,
            source,
            counting,
            lines,
            cubes,
            is_wcnf,
            says_nothing,
        })
    }

    /// Reads a second input, as a formula over the variables of the first.
    pub fn include(
        &mut self,
        source: Source<'_>,
        problem: &mut Problem,
        is_projected: bool,
    ) -> Result<Formula> {
        let (text, syntax) = match self.read(source, |_| ())? {
            Content::Dimacs(file) => {
                let counting = file.counting.iter().filter(|_| !is_projected);
                let var_count = file.cnf.var_count();
                self.run.warn(
                    counting.filter_map(|counting| unused_projection(counting, var_count, source)),
                )?;
                return Ok(problem.include_dimacs(&file)?);
            }
            Content::Wcnf(_) => unreachable!("only `optimize` reads it, which has one input"),
            Content::Text(text, syntax) => (text, syntax),
        };
        let mut read = None;
        let included = problem.include(|arena| {
            Ok(read
                .insert(self.parser.parse(arena, &text, syntax)?)
                .formula())
        });
        let included = included.map_err(|error| located(error, source))?;
        read.iter()
            .try_for_each(|document| self.report(document, source))?;
        Ok(included)
    }

    /// What a `let` of the input stands for.
    pub fn abbreviation(&mut self, name: &str, problem: &mut Problem) -> Result<Formula> {
        let (spelling, known) = (spell(name), problem.var_count());
        let read = problem.include(|arena| {
            let document = self.parser.parse_more(arena, &spelling, Syntax::Standard)?;
            Ok(document.formula())
        });
        // Any other name has just become a variable, or is a constant.
        let formula = read.ok().filter(|_| problem.var_count() == known);
        let reason = || format!("the input has no `let {spelling} = ...`");
        formula.ok_or_else(|| Failure::about("--column", reason()))
    }

    /// Passes on what is doubtful about a text.
    fn report(&self, document: &Document, origin: impl fmt::Display) -> Result<()> {
        let warnings = document.warnings().iter();
        self.run
            .warn(warnings.map(|warning| Message::slip(warning, &origin)))?;
        document.note().inspect(|note| self.run.note(note));
        if document.has_objectives() && self.purpose != Purpose::Optimize {
            self.run.note(
                "soft statements and objectives are left out here; `tollens optimize` heeds them",
            );
        }
        if document.premises().is_some()
            && !matches!(
                self.purpose,
                Purpose::Valid | Purpose::Table | Purpose::Columns
            )
        {
            self.run.note("an argument stands for \"the premises imply the conclusion\", and the answer is about that; `tollens valid` says whether it holds");
        }
        Ok(())
    }

    /// Adds the premises, and refuses the flags that found no use.
    pub fn finish(mut self, loaded: &mut Loaded<'_>) -> Result<()> {
        self.parser = self.parser.require_statement(true);
        let is_dimacs = loaded.is_dimacs();
        let syntax = match self.reading.syntax {
            Some(InputSyntax::Textbook) => Syntax::Textbook,
            _ => Syntax::Standard,
        };
        for text in &self.reading.assume {
            let mut read = None;
            let assumed = loaded.problem.assume_with(|arena| {
                if let Some(literals) = is_dimacs.then(|| literals(text, arena)).flatten() {
                    return Ok(literals);
                }
                Ok(read
                    .insert(self.parser.parse_more(arena, text, syntax)?)
                    .formula())
            });
            let mut unknown = assumed.map_err(|error| located(error, "--assume"))?;
            if read.as_ref().is_some_and(Document::has_objectives) {
                let reason =
                    "a premise always holds; soft statements and objectives go in the input";
                return Err(Failure::about("--assume", reason));
            }
            read.iter()
                .try_for_each(|document| self.report(document, "--assume"))?;
            // A conclusion seldom mentions all that its premises do.
            let premises = &self.reading.assume;
            let is_slip = |unknown: &UnknownName| {
                let is_once = premises
                    .iter()
                    .filter(|other| mentions(other, &unknown.name))
                    .count()
                    <= 1;
                let is_beside = unknown
                    .closest
                    .as_ref()
                    .is_some_and(|closest| mentions(text, closest));
                unknown.is_misspelt() && is_once && !is_beside
            };
            unknown.retain(|name| self.purpose != Purpose::Valid || is_dimacs || is_slip(name));
            let warning = |name| Message::warning(UNKNOWN_NAME, name).about("--assume");
            self.run.warn(unknown.iter().map(warning))?;
        }
        if let Some(error) = self.parser.unused_definition() {
            return Err(invalid(&error, "-D"));
        }
        if let Some(error) = self.parser.unused_data() {
            return Err(invalid(&error, "--data"));
        }
        self.reading
            .refuse_idle_dimacs_flags(self.has_read_dimacs)?;
        self.run.enter("solving");
        Ok(())
    }

    fn read(&mut self, source: Source<'_>, on_kind: impl FnOnce(bool)) -> Result<Content> {
        let mut input = source.open(self.run)?;
        let (is_optimizing, unreadable) = (self.purpose == Purpose::Optimize, |error| {
            source.unreadable(error)
        });
        let syntax = match (self.reading.syntax, source.syntax_by_name()) {
            (Some(syntax), _) | (None, Some(syntax @ InputSyntax::Dimacs)) => syntax,
            _ if is_optimizing && input.is_wcnf().map_err(unreadable)? => InputSyntax::Wcnf,
            _ if input.is_dimacs().map_err(unreadable)? => InputSyntax::Dimacs,
            (None, by_name) => by_name.unwrap_or(InputSyntax::Standard),
        };
        on_kind(
            syntax
                == if is_optimizing {
                    InputSyntax::Wcnf
                } else {
                    InputSyntax::Dimacs
                },
        );
        let syntax = match syntax {
            InputSyntax::Dimacs => return self.read_dimacs(source, input),
            InputSyntax::Wcnf if is_optimizing => return self.read_wcnf(source, input),
            InputSyntax::Wcnf => return Err(Failure::about(source, "only `optimize` reads WCNF")),
            InputSyntax::Standard => Syntax::Standard,
            InputSyntax::Textbook => Syntax::Textbook,
            InputSyntax::Strict => Syntax::Strict,
            InputSyntax::Limboole => Syntax::Limboole,
        };
        Ok(Content::Text(read_text(source, input, self.run)?, syntax))
    }

    fn read_dimacs(&mut self, source: Source<'_>, input: Input<'_>) -> Result<Content> {
        self.has_read_dimacs = true;
        let reader = (self.reading.dimacs_reader())
            .parities(true)
            .cubes(self.purpose == Purpose::Solve)
            .keep_lines(self.purpose == Purpose::Explain);
        let file = reader
            .read(input)
            .map_err(|error| source.malformed(&error))?;
        self.reading.pass_on(&file.warnings, source, self.run)?;
        Ok(Content::Dimacs(Box::new(file)))
    }

    fn read_wcnf(&mut self, source: Source<'_>, input: Input<'_>) -> Result<Content> {
        self.has_read_dimacs = true;
        let reader = self.reading.dimacs_reader();
        let file = (reader.read_wcnf(input)).map_err(|error| source.malformed(&error))?;
        self.reading.pass_on(&file.warnings, source, self.run)?;
        Ok(Content::Wcnf(Box::new(file)))
    }
}

fn read_text(source: Source<'_>, mut input: Input<'_>, run: &Run) -> Result<String> {
    let text = input
        .read_text()
        .map_err(|error| source.unreadable(error))?;
    let warning = input
        .warning()
        .map(|warning| Message::warning(TEXT_ENCODING, warning));
    run.warn(warning.map(|warning| warning.about(source)))?;
    Ok(text)
}

/// Whether `name` stands in `text` other than as part of a longer word.
fn mentions(text: &str, name: &str) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    text.match_indices(name).any(|(at, _)| {
        !text[..at].ends_with(is_in_word) && !text[at + name.len()..].starts_with(is_in_word)
    })
}

fn invalid(error: &syntax::Error, origin: impl fmt::Display) -> Failure {
    Message::syntax_error(error, origin).into()
}

fn located(error: query::Error, origin: impl fmt::Display) -> Failure {
    match error {
        query::Error::Syntax(error) => invalid(&error, origin),
        error => error.into(),
    }
}
