//! Errors with a place in the text.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::hint::Hint;
use super::span::{Span, count_line_breaks, is_line_break, line_length};
use crate::input::{Location, printable};

/// An error before its line and column are worked out.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    span: Span,
    message: String,
    hint: Option<Hint>,
    pub(super) cause: Option<Cause>,
    /// The symbol that stood where an integer was due.
    pub(super) symbol: Option<String>,
}

/// What a fault comes from, where a better hint takes a look at the text.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    /// An index is used outside the loop that bound it at this place.
    Unbound(Span),
    /// There is arithmetic on a symbol.
    Symbol,
}

pub(super) type Fallible<T> = Result<T, Box<Fault>>;

impl Fault {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Box<Fault> {
        Box::new(Fault {
            span,
            message: message.into(),
            hint: None,
            cause: None,
            symbol: None,
        })
    }

    pub(super) fn hint(mut self: Box<Fault>, hint: impl Into<Hint>) -> Box<Fault> {
        self.hint = Some(hint.into());
        self
    }

    pub(super) fn caused_by(mut self: Box<Fault>, cause: Option<Cause>) -> Box<Fault> {
        self.cause = self.cause.or(cause);
        self
    }

    pub(super) fn about_symbol(mut self: Box<Fault>, symbol: &str) -> Box<Fault> {
        self.symbol = Some(symbol.to_owned());
        self
    }

    /// The same fault, from another text, at the place in this one that has led to it.
    pub(super) fn moved_to(mut self: Box<Fault>, span: Span) -> Box<Fault> {
        (self.span, self.cause) = (span, None);
        self
    }

    /// Adds the circumstances to the message.
    pub(super) fn context(mut self: Box<Fault>, context: &str) -> Box<Fault> {
        self.message = format!("{} {context}", self.message);
        self
    }

    pub(super) fn message(&self) -> &str {
        &self.message
    }

    pub(super) fn span(&self) -> Span {
        self.span
    }

    pub(super) fn locate(self, text: &str) -> Error {
        Error(Box::new(self.report(text)))
    }

    pub(super) fn report(self, text: &str) -> Report {
        let (before, after) = text.split_at(self.span.0 as usize);
        let line = 1 + count_line_breaks(before) as u64;
        let before = before.rsplit(is_line_break).next().unwrap_or("");
        let column = 1 + before.chars().count() as u64;
        let after = &after[..line_length(after)];
        let (marked, after) = after.split_at(after.len().min(self.span.of(text).len()));
        let place = Some(Location::new(line, column, [before, marked, after]));
        Report {
            message: self.message,
            hint: self.hint.map(|hint| hint.finish(text)),
            place,
        }
    }
}

/// Why a text is not a formula, and where.
///
/// `Display` gives one line; [`Error::render`] gives the full report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(super) Box<Report>);

/// What an error or a warning says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Report {
    pub(super) message: String,
    pub(super) hint: Option<String>,
    pub(super) place: Option<Location>,
}

impl Error {
    pub(super) fn unplaced(message: String, hint: Option<String>) -> Error {
        Error(Box::new(Report {
            message,
            hint,
            place: None,
        }))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to put it right, where that can be guessed. It often ends in the corrected line.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Where the fault is. An error about a whole text or about a
    /// [definition](super::Parser::define) has no place.
    pub fn location(&self) -> Option<&Location> {
        self.0.place.as_ref()
    }

    /// The message, `origin:line:column`, the source line with a marker, and the hint.
    /// With `colour` it has ANSI escapes.
    pub fn render(&self, origin: &str, colour: bool) -> String {
        self.0.render(Level::ERROR, self.message(), origin, colour)
    }
}

impl Report {
    pub(super) fn render(&self, level: Level, title: &str, origin: &str, colour: bool) -> String {
        let mut heading = Group::with_title(level.clone().primary_title(title));
        let mut source = None;
        if let Some(place) = &self.place {
            let (line, column) = (place.line as usize, place.column as usize);
            // The place stands apart from the snippet, which would count columns in the window.
            let origin = Origin::path(origin.chars().map(printable).collect::<String>());
            heading = heading.element(origin.line(line).char_column(column));
            let snippet = Snippet::source(&place.excerpt)
                .line_start(line)
                .annotation(AnnotationKind::Primary.span(place.span.clone()));
            source = Some(Group::with_level(level).element(snippet));
        }
        let mut groups: Vec<Group<'_>> = [heading].into_iter().chain(source).collect();
        let hint = self
            .hint
            .as_deref()
            .map(|hint| Level::HELP.with_name("hint").message(hint));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        let last = groups.pop().map(|group| group.elements(hint));
        groups.extend(last);
        let report = renderer.render(&groups);
        // After the message and the place, both groups draw an empty gutter line.
        let mut lines: Vec<&str> = report.lines().collect();
        if self.place.is_some() && lines.len() > 3 {
            lines.remove(3);
        }
        lines.join("\n")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.place {
            write!(f, "{location}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
