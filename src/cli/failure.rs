//! The ways in which a run ends, and their exit codes.

use std::fmt::Display;
use std::io::{self, Write};
use std::panic::PanicHookInfo;
use std::path::Path;

use tollens::query;

use super::destination::is_stdout;
use super::message::Message;
use super::stderr;
use super::text::printable;
use super::unfinished::{discard_all, discard_all_and_exit};

pub type Result<T> = std::result::Result<T, Failure>;

/// What a command returns: on success it has already ended the process.
pub type Ended = Result<std::convert::Infallible>;

/// An exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit(u8);

impl Exit {
    pub const YES: Exit = Exit(0);
    pub const NO: Exit = Exit(1);
    pub const ERROR: Exit = Exit(2);
    pub const UNKNOWN: Exit = Exit(3);
    /// The codes that SAT and MaxSAT solvers have agreed on.
    pub const SOLVER_SAT: Exit = Exit(10);
    pub const SOLVER_UNSAT: Exit = Exit(20);
    pub const SOLVER_OPTIMUM: Exit = Exit(30);
    pub const SOLVER_UNKNOWN: Exit = Exit(0);

    pub fn code(self) -> u8 {
        self.0
    }
}

/// Why a command has no answer.
#[derive(Debug)]
pub enum Failure {
    /// A limit or an interrupt came first.
    Stopped,
    /// Nobody reads the output any more.
    ClosedPipe,
    Error(Box<Message>),
}

impl Failure {
    /// An error of one line.
    pub fn new(message: impl Display) -> Failure {
        Message::error(message).into()
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Failure {
        let reason = without_code(error);
        if is_stdout(path) {
            Failure::new(format!("cannot write to stdout: {reason}"))
        } else {
            Failure::new(format!("cannot write {}: {reason}", path.display()))
        }
    }

    /// An error about a file as a whole.
    pub fn about(file: impl Display, error: impl Display) -> Failure {
        Message::error(without_code(error)).about(file).into()
    }

    /// Reports it and ends the process.
    pub fn exit(self) -> ! {
        stderr::end_progress();
        let exit = match self {
            Failure::Stopped => Exit::UNKNOWN,
            Failure::ClosedPipe => Exit::YES,
            Failure::Error(message) => {
                stderr::say(&message);
                Exit::ERROR
            }
        };
        discard_all_and_exit(exit.code())
    }
}

impl From<Message> for Failure {
    fn from(message: Message) -> Failure {
        Failure::Error(Box::new(message))
    }
}

impl From<query::Error> for Failure {
    fn from(error: query::Error) -> Failure {
        match error {
            query::Error::Stopped => Failure::Stopped,
            query::Error::TooLongToShow => {
                let hint = "the result alone needs neither `--steps` nor `--parts`";
                Message::error(error).hint(hint).into()
            }
            error => Failure::new(error),
        }
    }
}

/// Ends the process on a panic in any thread. It waits for no lock, since that thread may hold it.
pub fn report_panic(panic: &PanicHookInfo<'_>) {
    let what = printable(panic.payload_as_str().unwrap_or("a panic"));
    let place = panic
        .location()
        .map_or(String::new(), |place| format!(" at {place}"));
    let message = format!("internal error{place}: {what}; please report this");
    let _ = match stderr::is_json() {
        true => writeln!(io::stderr(), "{}", Message::error(message).to_json()),
        false => writeln!(io::stderr(), "error: {message}"),
    };
    discard_all();
    std::process::exit(Exit::ERROR.code().into())
}

/// The message without the system's number for it.
pub fn without_code(error: impl Display) -> String {
    let mut message = error.to_string();
    message.truncate(message.rfind(" (os error").unwrap_or(message.len()));
    message
}
