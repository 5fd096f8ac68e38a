//! Warnings: legal text that probably does not say what was meant.

use std::fmt;

use annotate_snippets::Level;
use rustc_hash::FxHashSet;

use super::error::{Error, Fault, Report};
use super::hint::Hint;
use super::span::Span;
use crate::input::Location;

/// So many warnings of one kind are given in full; the last says how many more there are.
const MOST_OF_A_KIND: usize = 3;

/// The kinds of warning, in the order of [`Warning::NAMES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    UnusedIndex,
    UnboundIndex,
    StrayMember,
    SimilarNames,
    DateArithmetic,
    CapturedSymbol,
    SwallowedOperator,
    Bullet,
    SingleOperand,
    QuotedRule,
    Notation,
    Data,
}

/// Something that is legal, but probably not what the writer meant.
///
/// `Display` gives one line; [`Warning::render`] gives the full report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    slip: Slip,
    report: Report,
}

impl Warning {
    /// Every [name](Warning::name). Later releases may add to them.
    pub const NAMES: &[&str] = &[
        "unused-index",
        "unbound-index",
        "stray-member",
        "similar-names",
        "date-arithmetic",
        "captured-symbol",
        "swallowed-operator",
        "bullet",
        "single-operand",
        "quoted-rule",
        "notation",
        "data",
    ];

    /// The name of its kind, which stays the same from release to release.
    pub fn name(&self) -> &'static str {
        Warning::NAMES[self.slip as usize]
    }

    /// How the text was read.
    pub fn message(&self) -> &str {
        &self.report.message
    }

    /// How to say what was probably meant.
    pub fn hint(&self) -> Option<&str> {
        self.report.hint.as_deref()
    }

    /// Where it is. A warning about a [definition](super::Parser::define) has no place.
    pub fn location(&self) -> Option<&Location> {
        self.report.place.as_ref()
    }

    /// As [`Error::render`](super::Error::render), with the name after the message.
    pub fn render(&self, origin: &str, colour: bool) -> String {
        self.report
            .render(Level::WARNING, &self.title(), origin, colour)
    }

    fn title(&self) -> String {
        format!("{} [{}]", self.message(), self.name())
    }

    /// The same warning about a text that the user has not seen, which `subject` describes.
    pub(super) fn unplaced(mut self, subject: &str) -> Warning {
        self.report.message = format!("{subject}: {}", self.report.message);
        self.report.place = None;
        self
    }
}

/// For a caller who tolerates none.
impl From<Warning> for Error {
    fn from(warning: Warning) -> Error {
        let message = warning.title();
        Error(Box::new(Report {
            message,
            ..warning.report
        }))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(f)
    }
}

/// The slips that were found in a text.
#[derive(Default)]
pub(super) struct Findings {
    first: Vec<(Slip, Box<Fault>)>,
    counts: [usize; Warning::NAMES.len()],
    starts: FxHashSet<u32>,
}

impl Findings {
    /// Counts a slip, and asks for its message and hint if it will be shown. A place gets one
    /// warning at most, so the more telling kinds are looked for first.
    pub(super) fn add<M: Into<String>, H: Into<Hint>>(
        &mut self,
        slip: Slip,
        at: Span,
        describe: impl FnOnce() -> (M, H),
    ) {
        if self.starts.insert(at.0) {
            self.add_another(slip, at, describe);
        }
    }

    /// The same for a place that stands for many, as a `data` statement does.
    pub(super) fn add_another<M: Into<String>, H: Into<Hint>>(
        &mut self,
        slip: Slip,
        at: Span,
        describe: impl FnOnce() -> (M, H),
    ) {
        self.counts[slip as usize] += 1;
        if self.counts[slip as usize] <= MOST_OF_A_KIND {
            let (message, hint) = describe();
            self.first.push((slip, Fault::new(at, message).hint(hint)));
        }
    }

    /// The warnings, in the order of the text.
    pub(super) fn finish(mut self, text: &str) -> Vec<Warning> {
        self.first.sort_by_key(|(_, fault)| fault.span().0);
        let mut shown = [0; Warning::NAMES.len()];
        let warning = |(slip, mut fault): (Slip, Box<Fault>)| {
            shown[slip as usize] += 1;
            let more = self.counts[slip as usize].saturating_sub(MOST_OF_A_KIND);
            if shown[slip as usize] == MOST_OF_A_KIND && more > 0 {
                fault = fault.context(&format!("(and {more} more of this kind)"));
            }
            let report = fault.report(text);
            Warning { slip, report }
        };
        self.first.into_iter().map(warning).collect()
    }
}
