//! What the flags say about DIMACS: how strictly it is read, and premises as lists of literals.

use tollens::dimacs;
use tollens::formula::{Arena, Formula};

use super::args::{Parsing, Reading};
use super::failure::{Failure, Result};
use super::message::{DIMACS, Message};
use super::run::Run;
use super::source::Source;
use super::stderr;

impl Reading {
    pub fn dimacs_reader(&self) -> dimacs::Reader {
        dimacs::Reader::new()
            .lenient(self.lenient || matches!(self.parsing, Parsing::Relaxed | Parsing::Forced))
            .pedantic(self.parsing != Parsing::Own)
    }

    /// Prints a reader's warnings, or fails on them.
    pub fn pass_on(
        &self,
        warnings: &[dimacs::Warning],
        source: Source<'_>,
        run: &Run,
    ) -> Result<()> {
        let mut warnings = warnings.iter().map(|warning| {
            Message::warning(DIMACS, warning)
                .about(source)
                .at(warning.location())
        });
        let strictness = &self.strictness;
        match self.parsing {
            _ if strictness.deny_warnings || strictness.allow.contains(&DIMACS) => {
                run.warn(warnings)
            }
            Parsing::Own | Parsing::Relaxed => run.warn(warnings),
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
    pub fn refuse_idle_dimacs_flags(&self, has_read_dimacs: bool) -> Result<()> {
        Err(Failure::new(match self.parsing {
            _ if has_read_dimacs => return Ok(()),
            _ if self.lenient => "--lenient applies only to DIMACS input",
            Parsing::Relaxed => "--relaxed applies only to DIMACS input",
            Parsing::Strict => {
                "--strict applies only to DIMACS input; for formulas there is `--syntax strict`"
            }
            Parsing::Own | Parsing::Forced => return Ok(()),
        }))
    }
}

/// The conjunction of a list of DIMACS literals, such as `3 -7` or `3,-7 0`, if `text` is one.
pub fn literals(text: &str, arena: &mut Arena) -> Option<Formula> {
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
