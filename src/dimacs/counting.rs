//! The comment lines of the Model Counting Competition: `c t`, `c p show` and `c p weight`.

use super::Error;
use super::error::expect_lit;
use crate::cnf::{Lit, Var};
use crate::input::{Location, Scanner};

/// What a file asks of a model counter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counting {
    /// What the `c t` line says, if there is one.
    pub kind: Option<CountKind>,
    /// The variables of all `c p show` lines, sorted; `None` if there is no such line.
    pub shown: Option<Vec<Var>>,
    /// The `c p weight` lines, in the order of the file.
    pub weights: Vec<WeightLine>,
}

/// The kinds of count that a `c t` line can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CountKind {
    /// `mc`
    Plain,
    /// `pmc`
    Projected,
    /// `wmc`
    Weighted,
    /// `pwmc`
    ProjectedWeighted,
}

/// A `c p weight` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightLine {
    /// The literal that is weighed, whose variable is declared.
    pub lit: Lit,
    /// The weight as written, which may be any word.
    pub text: String,
    /// Where `text` stands.
    pub location: Location,
}

/// Gathers those lines, and keeps the first fault in them for whoever counts.
#[derive(Default)]
pub(super) struct CountingLines {
    counting: Counting,
    /// The greatest variable that is shown, and where its line ends.
    greatest_shown: Option<(Var, Location)>,
    fault: Option<Error>,
}

impl CountingLines {
    /// Reads on after `c t`.
    pub(super) fn read_kind(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        let kind = match scanner.word()? {
            b"mc" => CountKind::Plain,
            b"pmc" => CountKind::Projected,
            b"wmc" => CountKind::Weighted,
            b"pwmc" | b"wpmc" => CountKind::ProjectedWeighted,
            _ => return Ok(()),
        };
        if self
            .counting
            .kind
            .replace(kind)
            .is_some_and(|old| old != kind)
        {
            let message = "an earlier `c t` line asks for another kind of count";
            self.fault
                .get_or_insert_with(|| Error::at(scanner, message));
        }
        Ok(())
    }

    /// Reads on after `c p`.
    pub(super) fn read_parameter(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        let outcome = match scanner.word()? {
            b"show" => self.read_shown(scanner),
            b"weight" => self.read_weight(scanner),
            _ => Ok(()),
        };
        match outcome {
            Err(fault) if fault.is_in_content() => {
                self.fault.get_or_insert(fault);
                Ok(())
            }
            _ => outcome,
        }
    }

    fn read_shown(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        let shown = self.counting.shown.get_or_insert_default();
        let mut greatest = None;
        while let Some(lit) = read_lit(scanner)? {
            if !lit.is_positive() {
                return Err(Error::expected(scanner, "a variable, without a sign"));
            }
            shown.push(lit.var());
            greatest = greatest.max(Some(lit.var()));
        }
        if greatest > self.greatest_shown.as_ref().map(|known| known.0) {
            self.greatest_shown = greatest.map(|var| (var, scanner.location()));
        }
        expect_line_end(scanner)
    }

    fn read_weight(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Error> {
        let lit = read_lit(scanner)?.ok_or_else(|| Error::expected(scanner, "a literal"))?;
        let text = String::from_utf8_lossy(scanner.word()?).into_owned();
        if text.is_empty() {
            return Err(Error::expected(scanner, "a weight"));
        }
        let location = scanner.location();
        self.counting.weights.push(WeightLine {
            lit,
            text,
            location,
        });
        match scanner.word()? {
            b"" | b"0" => expect_line_end(scanner),
            _ => Err(Error::expected(scanner, "0 after the weight")),
        }
    }

    pub(super) fn finish(self, var_count: usize) -> Result<Counting, Error> {
        let mut counting = self.fault.map_or(Ok(self.counting), Err)?;
        let shown = self
            .greatest_shown
            .iter()
            .map(|(var, location)| (*var, location));
        let weighed = counting
            .weights
            .iter()
            .map(|weight| (weight.lit.var(), &weight.location));
        if let Some((var, location)) = shown
            .chain(weighed)
            .find(|(var, _)| var.index() >= var_count)
        {
            let message =
                format!("this line names variable {var}, but the formula has only {var_count}");
            return Err(Error::new(message, Some(location.clone())));
        }
        if let Some(shown) = &mut counting.shown {
            shown.sort_unstable();
            shown.dedup();
        }
        Ok(counting)
    }
}

fn read_lit(scanner: &mut Scanner<'_>) -> Result<Option<Lit>, Error> {
    scanner.word()?;
    expect_lit(scanner)
}

fn expect_line_end(scanner: &mut Scanner<'_>) -> Result<(), Error> {
    match scanner.word()? {
        b"" => Ok(()),
        _ => Err(Error::expected(scanner, "the end of the line")),
    }
}
