//! Shares one thread among lookahead, local search and clause learning.
//!
//! All three can be paused, so they take turns, and each gets a share of the ticks. No share is
//! ever nothing, so a wrong guess about the input costs a constant factor. The shares follow the
//! lookahead's *forecast*: its tree tells it what part of all assignments it has refuted, and so,
//! within milliseconds, whether it will be done in seconds or never.
//!
//! A proof can only be one engine's, as clause learning deletes clauses that the lookahead needs.
//! It is the lookahead's; should clause learning win, it runs again, alone, to write its own.

use std::io;

use super::walks::Walks;
use super::{randomness, sink};
use crate::cdcl::{self, Once, Technique};
use crate::cnf::{Cnf, Outcome};
use crate::control::Control;
use crate::dpll::DenseLookahead;
use crate::proof::{ProofFormat, ProofWriter};

/// The lengths of turns, and when the lookahead counts as promising.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    pub(super) turn_ticks: u64,
    pub(super) turn_conflicts: u64,
    /// On a structured formula, the lookahead is favoured if it forecasts at most this many ticks.
    pub(super) horizon: f64,
}

impl Schedule {
    /// Turns of a few milliseconds, and a horizon of about two seconds.
    pub(super) const DEFAULT: Schedule = Schedule {
        turn_ticks: 2_000_000,
        turn_conflicts: 500,
        horizon: 5e8,
    };
}

/// The horizon widens to this many times the work done so far: the longer clause learning has
/// tried in vain, the longer a sure way is worth taking.
const PATIENCE: f64 = 10.0;

/// Up to this many variables times clauses, the lookahead's tables take about a megabyte, and it
/// is worth a try on any formula.
const SMALL_TABLE: usize = 1 << 22;

/// Local search leads until it has had this part of the lookahead's forecast: models found sooner
/// against refutations found later.
const WALK_PREMIUM: f64 = 0.02;

/// With a forecast of this many ticks, half an hour or so, the lookahead is only kept alive.
const HOPELESS: f64 = 5e11;

/// Clause learning waits for memory more, so its ticks take about this many times as long.
const LEARNING_TICK: u64 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Member {
    Walk,
    Lookahead,
    Learning,
}

/// What one member has had.
#[derive(Clone, Copy, Default)]
struct Account {
    ticks: u64,
    /// Each turn's ticks over the share at that time, summed. The lowest goes next.
    charge: f64,
}

struct Portfolio<'a> {
    cnf: &'a Cnf,
    options: &'a cdcl::Options,
    control: &'a Control,
    schedule: Schedule,
    walks: Option<Walks>,
    lookahead: Option<DenseLookahead>,
    /// Set up on its first turn, which many runs never reach.
    learner: Option<Once<'a>>,
    accounts: [Account; 3],
}

/// `None` if the formula is one for clause learning alone, which then takes over the proof.
pub(super) fn solve(
    cnf: &Cnf,
    options: &cdcl::Options,
    control: &Control,
    proof: &mut Option<ProofWriter>,
    schedule: Schedule,
) -> Option<Outcome> {
    let is_random = options.uses(Technique::Walk) && randomness::is_random_like(cnf);
    let walks = is_random.then(|| Walks::new(cnf, options.seed));
    let is_small = cnf.var_count().saturating_mul(cnf.clause_count()) <= SMALL_TABLE;
    let lookahead = (walks.is_some() || is_small)
        .then(|| DenseLookahead::new(cnf))
        .flatten();
    if walks.is_none() && lookahead.is_none() {
        return None;
    }
    let mut portfolio = Portfolio {
        cnf,
        options,
        control,
        schedule,
        walks,
        lookahead,
        learner: None,
        accounts: Default::default(),
    };
    let outcome = portfolio.run(proof);
    if let Some(lookahead) = portfolio.lookahead {
        lookahead.abandon(&mut sink(proof));
    }
    outcome
}

impl Portfolio<'_> {
    fn run(&mut self, proof: &mut Option<ProofWriter>) -> Option<Outcome> {
        // The likeliest winner starts, and the others as if they had had part of a turn.
        for (member, share) in self.shares() {
            self.accounts[member as usize].charge = self.schedule.turn_ticks as f64 / share / 8.0;
        }
        while !self.control.should_stop() && !sink(proof).is_some_and(|proof| proof.has_failed()) {
            let charge = |&(member, _): &(Member, f64)| self.accounts[member as usize].charge;
            let shares = self.shares();
            let (member, _) = shares.min_by(|a, b| charge(a).total_cmp(&charge(b)))?;
            let (outcome, ticks) = match member {
                Member::Walk => self.walk()?,
                Member::Lookahead => self.look(proof)?,
                Member::Learning => self.learn(proof.is_some()),
            };
            match outcome {
                Outcome::Unknown => {}
                Outcome::Unsat if member == Member::Learning && proof.is_some() => return None,
                outcome => return Some(outcome),
            }
            self.accounts[member as usize].ticks += ticks;
            let (_, share) = self.shares().find(|&(other, _)| other == member)?;
            self.accounts[member as usize].charge += ticks as f64 / share;

            // Clause learning will most likely win, and should not have to run twice.
            let is_unlikely =
                self.walks.is_none() && self.forecast() > PATIENCE * self.schedule.horizon;
            if proof.is_some() && member == Member::Lookahead && is_unlikely {
                return None;
            }
        }
        Some(Outcome::Unknown)
    }

    /// The ticks that the lookahead expects to need in all; infinite before it can tell.
    fn forecast(&self) -> f64 {
        self.lookahead
            .as_ref()
            .map_or(f64::INFINITY, DenseLookahead::forecast)
    }

    fn is_promising(&self) -> bool {
        let spent: u64 = self.accounts.iter().map(|account| account.ticks).sum();
        self.forecast() <= self.schedule.horizon.max(PATIENCE * spent as f64)
    }

    /// The members that take part, each with its share of the ticks.
    fn shares(&self) -> impl Iterator<Item = (Member, f64)> + use<> {
        let walked = self.accounts[Member::Walk as usize].ticks as f64;
        let forecast = self.forecast();
        let shares = match (&self.walks, &self.lookahead) {
            (Some(_), None) => [0.8, 0.0, 0.2],
            (Some(_), Some(_)) if walked >= WALK_PREMIUM * forecast => [0.025, 0.96, 0.015],
            (Some(_), Some(_)) if forecast.is_finite() && forecast > HOPELESS => [0.95, 0.03, 0.02],
            (Some(_), Some(_)) => [0.8, 0.18, 0.02],
            (None, _) if self.is_promising() => [0.0, 0.8, 0.2],
            (None, _) => [0.0, 0.015, 0.985],
        };
        let members = [Member::Walk, Member::Lookahead, Member::Learning];
        members
            .into_iter()
            .zip(shares)
            .filter(|&(_, share)| share > 0.0)
    }

    fn walk(&mut self) -> Option<(Outcome, u64)> {
        let ticks = self.schedule.turn_ticks;
        let model = self.walks.as_mut()?.take_turn(ticks, self.control);
        Some((model.map_or(Outcome::Unknown, Outcome::Sat), ticks))
    }

    fn look(&mut self, proof: &mut Option<ProofWriter>) -> Option<(Outcome, u64)> {
        let ticks = self.schedule.turn_ticks;
        let outcome = self
            .lookahead
            .as_mut()?
            .run(ticks, self.control, &mut sink(proof));
        Some((outcome, ticks))
    }

    fn learn(&mut self, wants_proof: bool) -> (Outcome, u64) {
        let learner = self.learner.get_or_insert_with(|| {
            // A proof that goes nowhere keeps it to the techniques that a second run can use.
            let proof = wants_proof.then(|| ProofWriter::new(io::sink(), ProofFormat::Binary));
            Once::new(self.cnf, self.options, self.control, proof)
        });
        let before = learner.ticks();
        let outcome = learner.run(self.schedule.turn_conflicts);
        (outcome, LEARNING_TICK * (1 + learner.ticks() - before))
    }
}
