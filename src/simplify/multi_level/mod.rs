//! The shortest formula that can be found, at any depth.
//!
//! Three passes take turns while they shorten it: [`rewrite`] factors each gate and synthesises
//! small parts afresh, [`merge`] replaces a part by a shorter equivalent, and [`prune`] removes what
//! its surroundings make redundant. They then start again from the two-level forms.

mod factor;
mod merge;
mod prune;
mod rewrite;
mod style;
mod synthesize;

pub(crate) use style::write_out;

use super::Thoroughness;
use super::circuit::Circuit;
use super::length::Length;
use super::sat::Sat;
use super::two_level::Function;
use crate::control::{Meter, Stopped};
use crate::formula::{Formula, Name};

/// The ticks for shortening all rules, each by itself; for dropping those that the others imply;
/// and for shortening the whole. Each is about two seconds.
const RULES_TICKS: u64 = 600_000_000;
const IMPLIED_TICKS: u64 = 600_000_000;
const WHOLE_TICKS: u64 = 600_000_000;
/// The ticks for each fresh start: a two-level form, or synthesis from the truth table.
const START_TICKS: u64 = 30_000_000;
/// A two-level form is given up at so many terms for each literal of the best formula so far.
const TERMS_PER_LITERAL: usize = 4;

/// Shortens formulas, which need keep their value only where `care` holds.
pub(crate) struct Shortener<'a> {
    circuit: &'a mut Circuit,
    care: Formula,
    thoroughness: Thoroughness,
}

impl Shortener<'_> {
    pub(crate) fn new(
        circuit: &mut Circuit,
        care: Formula,
        thoroughness: Thoroughness,
    ) -> Shortener<'_> {
        Shortener {
            circuit,
            care,
            thoroughness,
        }
    }

    /// Returns a short equivalent of `formula`.
    pub(crate) fn whole(&mut self, mut formula: Formula, meter: &mut Meter) -> Formula {
        let conjuncts = self.circuit.conjuncts(formula);
        if conjuncts.len() > 1 && !self.is_plainly_minimal(formula) {
            let rules = self.rules(&conjuncts, meter);
            let rules = self.circuit.and(rules.into_iter().flatten());
            formula = self.shorter(formula, rules);
        }
        let thoroughness = self.thoroughness;
        thoroughness.within(WHOLE_TICKS, meter, |meter| self.shorten(formula, meter))
    }

    /// Returns for each rule a short equivalent, or `None` if the rules that are kept imply it.
    pub(crate) fn rules(&mut self, rules: &[Formula], meter: &mut Meter) -> Vec<Option<Formula>> {
        let (mut rules, thoroughness) = (rules.to_vec(), self.thoroughness);
        thoroughness.within(RULES_TICKS, meter, |meter| {
            // The short ones first, so that the long ones get what those leave of their shares.
            let mut order = Vec::from_iter(0..rules.len());
            order.sort_by_key(|&at| self.circuit.literals(rules[at]));
            for (done, at) in order.into_iter().enumerate() {
                let share = meter.left() / (rules.len() - done) as u64;
                rules[at] = meter.within(share, |meter| self.shorten(rules[at], meter));
            }
        });
        thoroughness.within(IMPLIED_TICKS, meter, |meter| {
            prune::drop_implied(self.circuit, &rules, self.care, meter)
        })
    }

    /// Returns whether it is proved that no formula has fewer literals: each of its variables
    /// occurs once, and no formula can do without any of them.
    pub(crate) fn is_minimal(&mut self, formula: Formula, meter: &mut Meter) -> bool {
        let names = self.circuit.variables(&[formula]);
        if self.circuit.literals(formula) != names.len() as u64 {
            return false;
        }
        self.care == Formula::TRUE
            || self.thoroughness.within(START_TICKS, meter, |meter| {
                let mut sat = Sat::new(self.circuit, &[], &[self.care]);
                let mut matters = |&name| self.matters(name, formula, &mut sat, meter) == Ok(true);
                names.iter().all(&mut matters)
            })
    }

    fn is_plainly_minimal(&self, formula: Formula) -> bool {
        let literals = self.circuit.literals(formula);
        literals == 0
            || self.care == Formula::TRUE
                && literals == self.circuit.variables(&[formula]).len() as u64
    }

    /// Returns whether `formula` differs at two points of the care set that differ in `name` alone.
    fn matters(
        &mut self,
        name: Name,
        formula: Formula,
        sat: &mut Sat,
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        let flip = |other: Name| (other == name).then_some(!Formula::from(name));
        meter.spend(10 * self.length(self.care).literals)?;
        let [flipped, care] = [formula, self.care].map(|f| self.circuit.substitute(f, flip));
        let assumptions = [formula, !flipped, care].map(|f| sat.lit(self.circuit, f));
        sat.solve(&assumptions, meter)
    }

    fn shorten(&mut self, mut formula: Formula, meter: &mut Meter) -> Formula {
        if self.circuit.has_large_sum(formula) {
            // Such a sum can only be dropped whole, since its gates are no match for it.
            formula = prune::prune(self.circuit, formula, self.care, meter);
            if self.circuit.has_large_sum(formula) {
                return formula;
            }
        }
        let mut best = self.polish(formula, meter);
        let starts = [Start::Table, Start::Sum, Start::Product];
        for start in starts {
            if meter.should_stop() || self.is_plainly_minimal(best) {
                break;
            }
            let find = |meter: &mut Meter| self.start(start, best, meter);
            let Some(fresh) = meter.within(START_TICKS, find) else {
                continue;
            };
            // Polishing seldom halves what has been factored.
            if fresh != best && self.length(fresh).literals < 2 * self.length(best).literals {
                let polished = self.polish(fresh, meter);
                best = self.shorter(best, polished);
            }
        }
        best
    }

    /// Returns an equivalent that owes nothing to the way in which `formula` is written.
    fn start(&mut self, start: Start, formula: Formula, meter: &mut Meter) -> Option<Formula> {
        let names = self.circuit.variables(&[formula, self.care]);
        meter.spend(10 * names.len()).ok()?;
        if start == Start::Table {
            let is_small = names.len() <= synthesize::MAX_VARIABLES;
            let build = || synthesize::afresh(self.circuit, formula, self.care, &names, meter).ok();
            return is_small.then(build).flatten();
        }
        let function = Function {
            circuit: self.circuit,
            formula: formula.negated_if(start == Start::Product),
            care: self.care,
            names: &names,
        };
        let most = TERMS_PER_LITERAL * self.length(formula).literals;
        let cover = function.minimize(most, Thoroughness::Brief, meter).ok()?;
        let sum = factor::cover(self.circuit, &cover.terms, &names, meter).ok()?;
        Some(sum.negated_if(start == Start::Product))
    }

    /// Runs the passes until none helps.
    fn polish(&mut self, mut formula: Formula, meter: &mut Meter) -> Formula {
        type Pass = fn(&mut Circuit, Formula, Formula, &mut Meter) -> Formula;
        const PASSES: [Pass; 3] = [prune::prune, rewrite::rewrite, merge::merge];
        let mut idle = 0;
        for pass in PASSES.iter().cycle() {
            if idle == PASSES.len() || meter.should_stop() || self.is_plainly_minimal(formula) {
                break;
            }
            // No pass may starve the others.
            let run = |meter: &mut Meter| pass(self.circuit, formula, self.care, meter);
            let result = meter.within(meter.left() / 3, run);
            let better = self.shorter(formula, result);
            idle = if better == formula { idle + 1 } else { 0 };
            formula = better;
        }
        formula
    }

    fn length(&self, formula: Formula) -> Length {
        Length::of(self.circuit.store(), &[formula])
    }

    /// Returns `first`, unless `second` has fewer literals.
    fn shorter(&self, first: Formula, second: Formula) -> Formula {
        match first != second && self.length(second).literals < self.length(first).literals {
            true => second,
            false => first,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Table,
    Sum,
    Product,
}
