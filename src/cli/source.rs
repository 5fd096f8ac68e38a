//! Where an input comes from, and complaints about it.

use std::fmt;
use std::io::{self, IsTerminal};
use std::path::Path;

use tollens::dimacs;
use tollens::input::{self, Input};

use super::args::InputSyntax;
use super::failure::{Failure, Result, without_code};
use super::message::Message;
use super::run::Run;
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
            Source::File(path) => Input::open(path).map_err(|error| {
                let hint = expression_hint(&path.to_string_lossy()).filter(|_| !path.exists());
                Message::error(without_code(error))
                    .about(self)
                    .hint(hint.as_deref())
            })?,
        };
        Ok(input.stop_when(|| run.control().should_stop()))
    }

    /// The syntax that its name calls for, if any.
    pub fn syntax_by_name(self) -> Option<InputSyntax> {
        match input::extension(self.path()?)?.as_str() {
            "cnf" | "dimacs" => Some(InputSyntax::Dimacs),
            "wcnf" => Some(InputSyntax::Wcnf),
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
        if error.is_stopped() {
            return Failure::Stopped;
        }
        let message = Message::error(without_code(error)).about(self);
        message.at(error.location()).hint(error.hint()).into()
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

/// The advice to use `-e`, if an argument that was taken for a file looks like a formula.
pub fn expression_hint(argument: &str) -> Option<String> {
    let is_sign = |c: char| "&|!~^*+()<>='".contains(c) || !c.is_ascii() && !c.is_alphanumeric();
    let is_word = |word: &str| {
        ["and", "or", "not", "xor", "implies", "iff", "v"].contains(&&*word.to_lowercase())
    };
    let is_latex = argument.contains(" \\") || argument.starts_with(['\\', '$']);
    let is_logic = argument.contains(is_sign) || is_latex || argument.split(' ').any(is_word);
    let extension = argument.rsplit_once('.').map(|(_, extension)| extension);
    let has_extension = extension
        .is_some_and(|text| text.len() > 1 && text.chars().all(|c| c.is_ascii_lowercase()));
    let is_flag = argument.starts_with("--") && !argument.contains(' ');
    (is_logic && !has_extension && !is_flag && argument.contains(char::is_alphanumeric)).then(
        || {
            let quote = if argument.contains('\'') { '"' } else { '\'' };
            format!("a formula goes after `-e`: -e {quote}{argument}{quote}")
        },
    )
}
