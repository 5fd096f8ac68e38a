//! Puts together the argument for what elimination has found.

use rustc_hash::FxHashMap;

use super::history::{History, Version};
use crate::cnf::{Cnf, Equation};
use crate::control::{Control, Meter};
use crate::proof::argument::{Argument, Parity, Premise};

/// Each conclusion is traced and added up by itself, which could take quadratic time and room. So the
/// argument is given up after this many ticks, a second or so.
const TICKS: u64 = 300_000_000;
/// What a summand counts for, as it goes into the proof.
const SUMMAND_TICKS: usize = 100;

pub(super) struct Arguer<'a> {
    history: &'a History,
    /// The reason for each equation of the system, by its place.
    premise: &'a dyn Fn(usize) -> Premise,
    /// Where those that are used stand in the argument.
    places: FxHashMap<usize, usize>,
    /// `None` if none is wanted, or it was given up.
    argument: Option<Parity>,
    meter: Meter,
}

impl<'a> Arguer<'a> {
    pub(super) fn new(
        history: &'a History,
        premise: &'a dyn Fn(usize) -> Premise,
        definitions: Cnf,
        control: &Control,
    ) -> Arguer<'a> {
        Arguer {
            history,
            premise,
            places: FxHashMap::default(),
            argument: history.is_kept().then(|| Parity {
                definitions,
                ..Parity::default()
            }),
            meter: Meter::new(control, TICKS),
        }
    }

    /// `equation` is the sum of a row and of `helpers`, which each define their last variable.
    pub(super) fn conclude(&mut self, equation: &Equation, row: Version, helpers: &[Equation]) {
        self.argument = self.argument.take().and_then(|mut argument| {
            let mut summands = self.history.summands(row, &mut self.meter).ok()?;
            self.meter.spend(SUMMAND_TICKS * summands.len()).ok()?;
            let premises = &mut argument.premises;
            for summand in &mut summands {
                *summand = *self.places.entry(*summand).or_insert_with(|| {
                    premises.push((self.premise)(*summand));
                    premises.len() - 1
                });
            }
            for mut helper in helpers.iter().cloned() {
                helper.vars.reverse();
                argument.definitions.extend(helper.clauses());
                summands.push(premises.len());
                premises.push(Premise::linear(helper));
            }
            argument.conclusions.push((equation.clone(), summands));
            Some(argument)
        });
    }

    pub(super) fn finish(self) -> Option<Argument> {
        self.argument.map(Argument::Parity)
    }

    /// The argument, where the conclusions and then `lemmas` lead to a conflict.
    pub(super) fn refutation(mut self, lemmas: Cnf) -> Option<Argument> {
        self.argument.as_mut()?.refutation = Some(lemmas);
        self.finish()
    }
}
