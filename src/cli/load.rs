//! From files and flags to a [`Problem`].

use std::fmt;
use std::io::{self, IsTerminal};
use std::path::Path;

use tollens::dimacs::{self, Counting, Dimacs};
use tollens::formula::{Arena, Formula};
use tollens::input::{self, Input, Location};
use tollens::query::{self, Problem};
use tollens::syntax::{self, Parser, Syntax};

use super::args::{InputArgs, InputSyntax, Projection, Reading};
use super::failure::{Failure, Result};
use super::run::messages::Severity;
use super::run::{Files, Run};
use super::text::printable;

/// Where an input comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// `-` is stdin.
    File(&'a Path),
    /// The text of `-e`.
    Text(&'a str),
}

impl<'a> Source<'a> {
    pub fn file_or_stdin(path: Option<&'a Path>) -> Source<'a> {
        Source::File(path.unwrap_or(Path::new("-")))
    }

    pub fn path(self) -> Option<&'a Path> {
        match self {
            Source::File(path) => Some(path),
            Source::Text(_) => None,
        }
    }

    pub fn open(self, run: &'static Run) -> Result<Input<'a>> {
        let input = match self {
            Source::Text(text) => Input::new(text.as_bytes()),
            Source::File(path) if path == Path::new("-") => {
                if io::stdin().is_terminal() {
                    let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
                    run.note(&format!("reading from the keyboard; end with {end}"));
                }
                Input::new(io::stdin().lock())
            }
            Source::File(path) => Input::open(path).map_err(|error| self.unreadable(error))?,
        };
        Ok(input.stop_when(|| run.control().should_stop()))
    }

    /// The syntax that its name calls for, if any.
    pub fn syntax_by_name(self) -> Option<InputSyntax> {
        match input::extension(self.path()?)?.as_str() {
            "cnf" | "dimacs" => Some(InputSyntax::Dimacs),
            "boole" | "limboole" => Some(InputSyntax::Limboole),
            _ => None,
        }
    }

    pub fn unreadable(self, error: input::Error) -> Failure {
        match error {
            input::Error::Stopped => Failure::Stopped,
            error => Failure::about(self, error),
        }
    }

    pub fn malformed(self, error: &dimacs::Error) -> Failure {
        match (error.location(), error.hint()) {
            _ if error.is_stopped() => Failure::Stopped,
            (Some(at), hint) => Failure::Error(self.located(Severity::Error, error, at, hint)),
            (None, Some(hint)) => Failure::about(self, format!("{error}; {hint}")),
            (None, None) => Failure::about(self, error),
        }
    }

    pub fn located(
        self,
        severity: Severity,
        message: impl fmt::Display,
        at: &Location,
        hint: Option<&str>,
    ) -> String {
        severity.located(&message.to_string(), &self.to_string(), at, hint)
    }
}

impl fmt::Display for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            None => f.write_str("<formula>"),
            Some(path) if path == Path::new("-") => f.write_str("<stdin>"),
            Some(path) => f.write_str(&printable(&path.to_string_lossy())),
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

    pub fn files(&self) -> Files<'_> {
        Files {
            read: self.source().path().into_iter().collect(),
            written: Vec::new(),
        }
    }

    /// Whether it is known to be DIMACS before it is read.
    pub fn is_declared_dimacs(&self) -> bool {
        self.reading.syntax.or(self.source().syntax_by_name()) == Some(InputSyntax::Dimacs)
    }

    /// Reads the input and its premises.
    pub fn load(&self, run: &'static Run) -> Result<Loaded<'_>> {
        Loader::new(run, &self.reading, false)?.load_only(self.source(), |_| ())
    }
}

/// A problem, and what else its input said.
pub struct Loaded<'a> {
    pub problem: Problem,
    pub source: Source<'a>,
    /// `None` for a formula.
    pub counting: Option<std::result::Result<Counting, dimacs::Error>>,
    /// For `explain`: the line of each DIMACS clause.
    pub lines: Vec<u64>,
}

impl Loaded<'_> {
    pub fn is_dimacs(&self) -> bool {
        self.counting.is_some()
    }

    /// The `c p` lines of a DIMACS file.
    pub fn counting(&self) -> Result<Option<&Counting>> {
        let counting = self.counting.as_ref().map(std::result::Result::as_ref);
        counting
            .transpose()
            .map_err(|error| self.source.malformed(error))
    }

    /// Applies `--project`, or else the file's `c p show` lines; says whether it was those.
    pub fn project(&mut self, projection: &Projection) -> Result<bool> {
        if projection.project.is_empty() {
            let Some(shown) = self.counting()?.and_then(|counting| counting.shown.clone()) else {
                return Ok(false);
            };
            self.problem.project(shown)?;
            return Ok(true);
        }
        let mut vars = Vec::new();
        for name in projection
            .project
            .iter()
            .flat_map(|list| syntax::split_names(list))
        {
            let var = self.problem.var(&name);
            vars.push(var.map_err(|unknown| Failure::about("--project", unknown))?);
        }
        if vars.is_empty() {
            return Err(Failure::new("--project needs at least one name"));
        }
        self.problem.project(vars)?;
        Ok(false)
    }

    /// [`Loaded::project`] for commands where a reader may not expect the file to have a say.
    pub fn project_with_note(&mut self, projection: &Projection, run: &Run) -> Result<()> {
        if self.project(projection)? {
            run.note("only the variables of the file's `c p show` lines are considered");
        }
        Ok(())
    }
}

enum Content {
    Dimacs(Box<Dimacs>),
    Text(String, Syntax),
}

/// Reads one or two inputs and then the premises, which may use their `let` and `const`.
pub struct Loader<'a> {
    run: &'static Run,
    reading: &'a Reading,
    parser: Parser,
    keeps_places: bool,
    has_read_dimacs: bool,
}

impl<'a> Loader<'a> {
    /// `keeps_places` is for `explain`, which shows where each part of the input stands.
    pub fn new(run: &'static Run, reading: &'a Reading, keeps_places: bool) -> Result<Loader<'a>> {
        let mut parser = Parser::new().keep_statements(keeps_places);
        for (name, value) in &reading.definitions {
            parser
                .define(name, value)
                .map_err(|error| invalid(&error, "-D"))?;
        }
        Ok(Loader {
            run,
            reading,
            parser,
            keeps_places,
            has_read_dimacs: false,
        })
    }

    /// Reads the one input and the premises. `on_kind` hears early whether it is DIMACS.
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
        let (mut problem, counting, lines) = match self.read(source, on_kind)? {
            Content::Dimacs(file) => {
                let Dimacs {
                    cnf,
                    names,
                    counting,
                    lines,
                    ..
                } = *file;
                (Problem::from_cnf(cnf, names), Some(counting), lines)
            }
            Content::Text(text, syntax) => {
                let mut arena = Arena::new();
                let parsed = self.parser.parse(&mut arena, &text, syntax);
                let document = parsed.map_err(|error| invalid(&error, source))?;
                drop(text);
                document.note().inspect(|note| self.run.note(note));
                (Problem::from_document(arena, &document)?, None, Vec::new())
            }
        };
        problem.set_control(self.run.control().clone());
        Ok(Loaded {
            problem,
            source,
            counting,
            lines,
        })
    }

    /// Reads a second input, as a formula over the variables of the first.
    pub fn include(&mut self, source: Source<'_>, problem: &mut Problem) -> Result<Formula> {
        let (text, syntax) = match self.read(source, |_| ())? {
            Content::Dimacs(file) => return Ok(problem.include_cnf(&file.cnf, &file.names)?),
            Content::Text(text, syntax) => (text, syntax),
        };
        let included = problem.include(|arena| {
            let document = self.parser.parse(arena, &text, syntax)?;
            document.note().inspect(|note| self.run.note(note));
            Ok(document.formula())
        });
        included.map_err(|error| located(error, source))
    }

    /// Adds the premises, and refuses the flags that found no use.
    pub fn finish(mut self, loaded: &mut Loaded<'_>) -> Result<()> {
        let is_dimacs = loaded.is_dimacs();
        for text in &self.reading.assume {
            let assumed = loaded.problem.assume_with(|arena| {
                if let Some(literals) = is_dimacs.then(|| literals(text, arena)).flatten() {
                    return Ok(literals);
                }
                let document = self.parser.parse_more(arena, text, Syntax::Standard)?;
                Ok(document.formula())
            });
            for unknown in assumed.map_err(|error| located(error, "--assume"))? {
                self.run.warn(&format!("--assume: {unknown}"));
            }
        }
        if let Some(error) = self.parser.unused_definition() {
            return Err(invalid(&error, "-D"));
        }
        if self.reading.lenient && !self.has_read_dimacs {
            return Err(Failure::new("--lenient applies only to DIMACS input"));
        }
        self.run.enter("solving");
        Ok(())
    }

    fn read(&mut self, source: Source<'_>, on_kind: impl FnOnce(bool)) -> Result<Content> {
        let mut input = source.open(self.run)?;
        let syntax = match (self.reading.syntax, source.syntax_by_name()) {
            (Some(syntax), _) | (None, Some(syntax @ InputSyntax::Dimacs)) => syntax,
            _ if input
                .is_dimacs()
                .map_err(|error| source.unreadable(error))? =>
            {
                InputSyntax::Dimacs
            }
            (None, by_name) => by_name.unwrap_or(InputSyntax::Standard),
        };
        on_kind(syntax == InputSyntax::Dimacs);
        let syntax = match syntax {
            InputSyntax::Dimacs => return self.read_dimacs(source, input),
            InputSyntax::Standard => Syntax::Standard,
            InputSyntax::Strict => Syntax::Strict,
            InputSyntax::Limboole => Syntax::Limboole,
        };
        let text = input
            .read_text()
            .map_err(|error| source.unreadable(error))?;
        if let Some(warning) = input.warning() {
            self.run.warn(&format!("{source}: {warning}"));
        }
        Ok(Content::Text(text, syntax))
    }

    fn read_dimacs(&mut self, source: Source<'_>, input: Input<'_>) -> Result<Content> {
        self.has_read_dimacs = true;
        let reader = dimacs::Reader::new()
            .lenient(self.reading.lenient)
            .keep_lines(self.keeps_places);
        let file = reader
            .read(input)
            .map_err(|error| source.malformed(&error))?;
        for warning in &file.warnings {
            match warning.location() {
                Some(at) => self
                    .run
                    .tell(&source.located(Severity::Warning, warning, at, None)),
                None => self.run.warn(&format!("{source}: {warning}")),
            }
        }
        Ok(Content::Dimacs(Box::new(file)))
    }
}

/// The conjunction of a list of DIMACS literals, such as `3 -7` or `3,-7 0`, if `text` is one.
fn literals(text: &str, arena: &mut Arena) -> Option<Formula> {
    let words = text
        .split([' ', '\t', ',', '&'])
        .filter(|word| !word.is_empty());
    let numbers = words.map(|word| word.replacen(['!', '~'], "-", 1).parse().ok());
    let numbers: Vec<i32> = numbers.collect::<Option<_>>()?;
    let numbers = numbers.strip_suffix(&[0]).unwrap_or(&numbers);
    if numbers.is_empty() || numbers.contains(&0) {
        return None;
    }
    let literal = |number: &i32| {
        let variable = arena.variable(&number.unsigned_abs().to_string());
        if *number > 0 { variable } else { !variable }
    };
    let literals: Vec<Formula> = numbers.iter().map(literal).collect();
    Some(arena.and(&literals))
}

fn invalid(error: &syntax::Error, origin: impl fmt::Display) -> Failure {
    Failure::Error(
        error
            .render(&origin.to_string(), true)
            .trim_end()
            .to_owned(),
    )
}

fn located(error: query::Error, origin: impl fmt::Display) -> Failure {
    match error {
        query::Error::Syntax(error) => invalid(&error, origin),
        error => error.into(),
    }
}
