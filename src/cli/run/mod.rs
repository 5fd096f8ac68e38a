//! One run of a command: its output, its messages, its limits and its end.

mod memory;
mod output;
mod side_file;
mod start;
mod watchdog;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use tollens::control::Control;

use super::args::Strictness;
use super::failure::{Exit, Failure, Result};
use super::lock::lock;
use super::message::{Message, Severity};
use super::{stderr, unfinished};
use output::Output;
pub use output::Writer;
pub use side_file::SideFile;
pub use start::{Files, fail};

/// How long a streamed line may wait in the buffer.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// After a stop, for checking the best result so far, which takes up to a second, and writing it.
const TIME_TO_FINISH: Duration = Duration::from_secs(2);

/// Why a run was stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    TimeLimit,
    Signal,
}

/// What a command prints when it is stopped before it has an answer.
#[derive(Clone, Copy)]
pub struct Unknown {
    /// `None` if the output has no way to say so; a file named by `-o` is then left as it was.
    pub text: Option<&'static str>,
    pub exit: Exit,
}

impl Unknown {
    /// For output that is whole or absent.
    pub const SILENT: Unknown = Unknown {
        text: None,
        exit: Exit::UNKNOWN,
    };

    pub const fn saying(text: &'static str) -> Unknown {
        Unknown {
            text: Some(text),
            exit: Exit::UNKNOWN,
        }
    }
}

/// The state of the process, shared by the command and the watchdog.
pub struct Run {
    started: Instant,
    control: Control,
    is_quiet: bool,
    shows_statistics: bool,
    strictness: OnceLock<Strictness>,
    output: Mutex<Output>,
    unknown: Mutex<Unknown>,
    cause: Mutex<Option<Cause>>,
    phase: Mutex<&'static str>,
    /// What the command gets after a stop, besides the watchdog's usual grace.
    time_to_finish: Mutex<Duration>,
    /// Whether only tidying up is left, which takes a while if there is a large file to remove.
    has_answered: AtomicBool,
}

impl Run {
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Changes what is printed on a stop, once the kind of input is known.
    pub fn set_unknown(&self, unknown: Unknown) {
        *lock(&self.unknown) = unknown;
    }

    /// From now on, gives the command some time after a stop to answer with its best so far.
    pub fn allow_to_finish(&self) {
        *lock(&self.time_to_finish) = TIME_TO_FINISH;
    }

    /// Names what is going on, for the progress line.
    pub fn enter(&self, phase: &'static str) {
        *lock(&self.phase) = phase;
    }

    /// Prints a message that does not end the run, unless `--quiet`.
    pub fn tell(&self, message: &Message) {
        if !self.is_quiet {
            stderr::say(message);
        }
    }

    /// Says how [`Run::warn`] is to treat warnings from now on.
    pub fn set_strictness(&self, strictness: &Strictness) {
        self.strictness.get_or_init(|| strictness.clone());
    }

    /// Prints the warnings about an input that are not allowed, and fails if they are denied.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Message>) -> Result<()> {
        let Strictness {
            allow,
            deny_warnings,
        } = self.strictness.get_or_init(Strictness::default);
        let is_allowed =
            |warning: &Message| warning.name().is_some_and(|name| allow.contains(&name));
        let mut warnings: Vec<Message> = warnings
            .into_iter()
            .filter(|warning| !is_allowed(warning))
            .collect();
        let last = warnings.pop_if(|_| *deny_warnings);
        for warning in warnings {
            match deny_warnings {
                true => stderr::say(&warning.denied()),
                false => self.tell(&warning),
            }
        }
        last.map_or(Ok(()), |last| Err(last.denied().into()))
    }

    pub fn note(&self, message: &str) {
        self.tell(&Message::new(Severity::Note, message));
    }

    /// Writes the answer and ends the process, without taking the time to free anything.
    pub fn answer(&self, exit: Exit, text: impl FnOnce(&mut Writer) -> io::Result<()>) -> ! {
        self.enter("writing");
        let mut output = lock(&self.output);
        let written = output.write(text).and_then(|()| output.commit());
        match written.map_err(|error| output.failure(&error)) {
            Ok(()) | Err(Failure::ClosedPipe) => self.close(output, Ok(exit)),
            Err(failure) => self.close(output, Err(failure)),
        }
    }

    /// Writes one whole line of an answer that is streamed.
    pub fn record(&self, line: impl FnOnce(&mut Writer) -> io::Result<()>) -> Result<()> {
        self.with_output(|output| output.write(line))
    }

    pub fn flush(&self) -> Result<()> {
        self.with_output(Output::flush)
    }

    /// From now on, streamed lines reach the reader even while the next one takes long.
    pub fn keep_flushing(&'static self) {
        let flush = move || {
            loop {
                thread::sleep(FLUSH_INTERVAL);
                if let Err(failure) = self.flush() {
                    self.end(Err(failure));
                }
            }
        };
        // Without the thread, lines still go out whenever the buffer is full.
        let _ = thread::Builder::new().spawn(flush);
    }

    /// Ends the process with what was streamed so far, or with a failure.
    pub fn end(&self, result: Result<Exit>) -> ! {
        self.close(lock(&self.output), result)
    }

    fn close(&self, mut output: MutexGuard<'_, Output>, result: Result<Exit>) -> ! {
        let was_stopped = matches!(result, Err(Failure::Stopped));
        let unknown = *lock(&self.unknown);
        let (text, exit) = match result {
            Ok(exit) => (Some(""), exit),
            Err(Failure::Stopped) => (unknown.text, unknown.exit),
            Err(failure) => {
                output.abandon();
                failure.exit();
            }
        };
        if let Some(text) = text.filter(|_| !output.is_closed()) {
            let written = output.write(|out| out.write_all(text.as_bytes()));
            if let Err(error) = written.and_then(|()| output.commit())
                && let failure @ Failure::Error(_) = output.failure(&error)
            {
                failure.exit();
            }
        }
        output.abandon();
        stderr::end_progress();
        let cause = *lock(&self.cause);
        if was_stopped && text.is_none() {
            self.report_cut_off();
        }
        if self.shows_statistics || (was_stopped && cause == Some(Cause::Signal) && !self.is_quiet)
        {
            stderr::show_statistics(self.started.elapsed(), &self.control);
        }
        self.has_answered.store(true, Ordering::SeqCst);
        unfinished::discard_all_and_exit(exit.code())
    }

    /// Says on stderr what the output itself cannot.
    fn report_cut_off(&self) {
        stderr::end_progress();
        let cause = match *lock(&self.cause) {
            Some(Cause::Signal) => "interrupted",
            None if !self.control.should_stop() => "the search was given up",
            _ => "the time limit was reached",
        };
        let message = format!("{cause} before the output was complete");
        stderr::say(&Message::new(Severity::Warning, message));
    }

    fn with_output(&self, step: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
        let mut output = lock(&self.output);
        step(&mut output).map_err(|error| output.failure(&error))
    }
}
