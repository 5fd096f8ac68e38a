//! All that goes to stderr: errors, warnings, statistics and the progress line.

use std::borrow::Cow;
use std::io::Write;
use std::sync::Mutex;
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use indicatif::{ProgressBar, ProgressStyle};
use tollens::control::Statistics;
use tollens::input::Location;

use super::lock;
use crate::cli::text::{grouped, printable, shortened};

enum Progress {
    NotYet,
    Shown(ProgressBar),
    Ended,
}

static PROGRESS: Mutex<Progress> = Mutex::new(Progress::NotYet);

/// Writes lines that may be coloured; the colour is dropped where it is not wanted.
pub fn say(lines: &str) {
    let lines = lines.split('\n').map(fitted).collect::<Vec<_>>().join("\n");
    // With stderr gone there is nobody left to tell.
    let write = || drop(writeln!(anstream::stderr(), "{lines}"));
    match &*lock(&PROGRESS) {
        Progress::Shown(bar) => bar.suspend(write),
        _ => write(),
    }
}

/// A line may repeat a name or an argument of any length. It loses its colours before it is cut,
/// so that no escape sequence is.
fn fitted(line: &str) -> Cow<'_, str> {
    match shortened(&anstream::adapter::strip_str(line).to_string()) {
        Cow::Owned(short) => short.into(),
        Cow::Borrowed(_) => line.into(),
    }
}

/// How much a message matters.
#[derive(Clone, Copy)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Severity {
    fn level(self) -> Level<'static> {
        match self {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        }
    }

    /// A message of one line.
    pub fn line(self, message: &str) -> String {
        let title = self.level().primary_title(printable(message));
        Renderer::styled().render(&[annotate_snippets::Group::with_title(title)])
    }

    /// A message that shows its place in `file`.
    pub fn located(self, message: &str, file: &str, at: &Location, hint: Option<&str>) -> String {
        let title = format!("{file}:{}:{}: {message}", at.line, at.column);
        let source = Snippet::source(&at.excerpt)
            .line_start(usize::try_from(at.line).unwrap_or(usize::MAX))
            .annotation(AnnotationKind::Primary.span(at.span.clone()));
        let group = self
            .level()
            .primary_title(printable(&title))
            .element(source)
            .elements(hint.map(|hint| Level::HELP.with_name("hint").message(printable(hint))));
        Renderer::styled().render(&[group])
    }
}

/// Draws the progress line, unless it was ended.
pub fn show_progress(elapsed: Duration, phase: &str, work: &Statistics) {
    let mut progress = lock(&PROGRESS);
    if matches!(*progress, Progress::NotYet) {
        let style = ProgressStyle::with_template("{spinner} {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
        *progress = Progress::Shown(ProgressBar::new_spinner().with_style(style));
    }
    if let Progress::Shown(bar) = &*progress {
        let mut line = format!("{:.0} s  {phase}", elapsed.as_secs_f64().floor());
        let counts = [(work.conflicts, "conflicts"), (work.decisions, "decisions")];
        for (count, what) in counts.into_iter().filter(|&(count, _)| count > 0) {
            line += &format!("  {} {what}", grouped(count));
        }
        bar.set_message(line);
        bar.tick();
    }
}

/// Takes the progress line away for good.
pub fn end_progress() {
    if let Progress::Shown(bar) = std::mem::replace(&mut *lock(&PROGRESS), Progress::Ended) {
        bar.finish_and_clear();
    }
}

/// Prints one `name: value` line for each figure.
pub fn show_statistics(elapsed: Duration, work: &Statistics) {
    let mut lines = String::new();
    for (name, count) in work.counts() {
        lines += &format!("{:<19}{count:>14}\n", format!("{name}:"));
    }
    lines += &format!("{:<19}{:>14.3}", "seconds:", elapsed.as_secs_f64());
    say(&lines);
}
