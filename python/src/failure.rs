//! Errors and warnings on their way to Python, where `tollens._errors` gives them their form.

use std::fmt::Display;
use std::io;

use pyo3::prelude::*;
use tollens::input::{self, Location};
use tollens::{dimacs, encode, formula, query, syntax};

pub type Outcome<T> = Result<T, Failure>;

/// What an error or a warning says, and about which place.
#[derive(Clone, Default, IntoPyObject)]
pub struct Message {
    message: String,
    /// That of a warning.
    name: Option<&'static str>,
    hint: Option<String>,
    origin: Option<String>,
    /// The line, the column, and the text before, in and after the marked part.
    place: Option<(u64, u64, [String; 3])>,
}

impl Message {
    pub fn new(message: impl Display) -> Message {
        Message {
            message: message.to_string(),
            ..Message::default()
        }
    }

    pub fn named(mut self, name: &'static str) -> Message {
        self.name = Some(name);
        self
    }

    pub fn hint(mut self, hint: Option<&str>) -> Message {
        self.hint = hint.map(str::to_owned);
        self
    }

    pub fn at<'a>(mut self, origin: &str, location: impl Into<Option<&'a Location>>) -> Message {
        self.origin = Some(origin.to_owned());
        self.place = location.into().map(|at| {
            let (text, span) = (&at.excerpt, at.span.clone());
            let parts = [&text[..span.start], &text[span.clone()], &text[span.end..]];
            (at.line, at.column, parts.map(str::to_owned))
        });
        self
    }

    pub fn of_syntax(error: &syntax::Error, origin: &str) -> Message {
        let message = Message::new(error.message()).hint(error.hint());
        message.at(origin, error.location())
    }

    pub fn of_dimacs(error: &dimacs::Error, origin: &str) -> Message {
        let message = Message::new(error).hint(error.hint());
        message.at(origin, error.location())
    }
}

/// Why there is no answer. Unlike a [`PyErr`], it can be made without the GIL.
pub enum Failure {
    /// The name of an exception in `tollens._errors`, and what it says.
    Raise(&'static str, Box<Message>),
    Io(io::Error),
    Stopped,
}

impl Failure {
    fn of(class: &'static str, message: impl Display) -> Failure {
        Failure::Raise(class, Box::new(Message::new(message)))
    }

    pub fn input(message: impl Display) -> Failure {
        Message::new(message).into()
    }

    pub fn state(message: &str) -> Failure {
        Failure::of("StateError", message)
    }

    pub fn too_large(message: &str) -> Failure {
        Failure::of("TooLargeError", message)
    }

    pub fn internal(what: impl Display) -> Failure {
        let message = format!("internal error: {what}; please report this");
        Failure::of("InternalError", message)
    }

    pub fn unreadable(error: input::Error, origin: &str) -> Failure {
        match error {
            input::Error::Stopped => Failure::Stopped,
            input::Error::Io(error) => Failure::Io(error),
            error => Message::new(error).at(origin, None).into(),
        }
    }

    pub fn malformed(error: &dimacs::Error, origin: &str) -> Failure {
        match error.is_stopped() {
            true => Failure::Stopped,
            false => Message::of_dimacs(error, origin).into(),
        }
    }
}

/// The one of `choices` that has the name `given`.
pub fn choose<T: Copy>(
    keyword: &str,
    given: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Outcome<T> {
    let (names, values): (Vec<_>, Vec<_>) = choices.into_iter().unzip();
    let found = names.iter().position(|&name| name == given);
    found.map(|at| values[at]).ok_or_else(|| {
        let names = names.join(", ");
        Failure::input(format!("{keyword} is one of {names}; not {given:?}"))
    })
}

/// Each of the library's `values` with its name, for [`choose`].
pub fn named<T: Copy>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl Iterator<Item = (&'static str, T)> {
    values.iter().map(move |&value| (name(value), value))
}

impl From<Message> for Failure {
    fn from(message: Message) -> Failure {
        Failure::Raise("InputError", Box::new(message))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Io(error)
    }
}

impl From<query::Error> for Failure {
    fn from(error: query::Error) -> Failure {
        use query::Error::*;
        let class = match error {
            Stopped => return Failure::Stopped,
            UnknownName(_) => "UnknownNameError",
            WrongModel | WrongFormula | Encode(encode::Error::ForeignFormula) => "InternalError",
            Encode(_) | TooManyVariables | TableTooLarge(_) | FormTooLarge(_)
            | ProjectionTooLarge | MapTooLarge(_) | TooLongToShow => "TooLargeError",
            _ => "InputError",
        };
        Failure::of(class, error)
    }
}

impl From<query::UnknownName> for Failure {
    fn from(error: query::UnknownName) -> Failure {
        query::Error::from(error).into()
    }
}

impl From<formula::NotationError> for Failure {
    fn from(error: formula::NotationError) -> Failure {
        query::Error::from(error).into()
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> PyErr {
        let (class, message) = match failure {
            Failure::Raise(class, message) => (class, *message),
            Failure::Io(error) => return error.into(),
            Failure::Stopped => {
                let message = "the time limit was reached before the answer was found";
                ("TimeLimitError", Message::new(message))
            }
        };
        Python::attach(|py| {
            let class = py.import("tollens._errors")?.getattr(class)?;
            class.call_method1("_of", (message,)).map(PyErr::from_value)
        })
        .unwrap_or_else(|error| error)
    }
}
