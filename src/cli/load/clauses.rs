//! Reads DIMACS and WCNF as strictly as the flags say, and lists of DIMACS literals.

use tollens::dimacs;
use tollens::formula::{Arena, Formula};
use tollens::input::Input;

use super::{Content, Loader, Purpose};
use crate::cli::args::Parsing;
use crate::cli::failure::{Failure, Result};
use crate::cli::message::{DIMACS, Message};
use crate::cli::source::Source;
use crate::cli::stderr;

impl Loader<'_> {
    pub(super) fn read_dimacs(&mut self, source: Source<'_>, input: Input<'_>) -> Result<Content> {
        self.has_read_dimacs = true;
        let parsing = self.reading.parsing;
        let reader = dimacs::Reader::new()
            .lenient(self.reading.lenient || matches!(parsing, Parsing::Relaxed | Parsing::Forced))
            .pedantic(parsing != Parsing::Own)
            .parities(true)
            .cubes(self.purpose == Purpose::Solve)
            .keep_lines(self.purpose == Purpose::Explain);
        let file = reader
            .read(input)
            .map_err(|error| source.malformed(&error))?;
        self.pass_on(&file.warnings, source)?;
        Ok(Content::Dimacs(Box::new(file)))
    }

    pub(super) fn read_wcnf(&mut self, source: Source<'_>, input: Input<'_>) -> Result<Content> {
        self.has_read_dimacs = true;
        let reader = dimacs::Reader::new().lenient(self.reading.lenient);
        let file = (reader.read_wcnf(input)).map_err(|error| source.malformed(&error))?;
        self.pass_on(&file.warnings, source)?;
        Ok(Content::Wcnf(Box::new(file)))
    }

    fn pass_on(&self, warnings: &[dimacs::Warning], source: Source<'_>) -> Result<()> {
        let mut warnings = warnings.iter().map(|warning| {
            Message::warning(DIMACS, warning)
                .about(source)
                .at(warning.location())
        });
        let strictness = &self.reading.strictness;
        match self.reading.parsing {
            _ if strictness.deny_warnings || strictness.allow.contains(&DIMACS) => {
                self.run.warn(warnings)
            }
            Parsing::Own | Parsing::Relaxed => self.run.warn(warnings),
            Parsing::Strict => warnings
                .next()
                .map_or(Ok(()), |first| Err(first.denied().into())),
            Parsing::Forced => {
                warnings.for_each(|warning| stderr::say(&warning));
                Ok(())
            }
        }
    }

    /// Refuses the flags about DIMACS if there was none.
    pub(super) fn refuse_idle_dimacs_flags(&self) -> Result<()> {
        Err(Failure::new(match self.reading.parsing {
            _ if self.has_read_dimacs => return Ok(()),
            _ if self.reading.lenient => "--lenient applies only to DIMACS input",
            Parsing::Relaxed => "--relaxed applies only to DIMACS input",
            Parsing::Strict => {
                "--strict applies only to DIMACS input; for formulas there is `--syntax strict`"
            }
            Parsing::Own | Parsing::Forced => return Ok(()),
        }))
    }
}

/// The conjunction of a list of DIMACS literals, such as `3 -7` or `3,-7 0`, if `text` is one.
pub(super) fn literals(text: &str, arena: &mut Arena) -> Option<Formula> {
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
