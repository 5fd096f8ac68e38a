//! Whose turn it is, and for how many ticks.
//!
//! This file holds the shares and the lengths of turns, which the [`Scheduler`] then keeps to. No
//! engine that takes part ever has a share of nothing, so a wrong guess about the input costs a
//! constant factor.

use crate::cdcl::{Options, Technique};
use crate::cnf::{Cnf, Sum};
use crate::control::{Claim, Scheduler, Threads};
use crate::proof::ProofWriter;

/// The tasks that can have a turn, in order of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Task {
    /// Counting arguments over the sums that came with the clauses.
    Sums,
    Gauss,
    Counting,
    /// Recovering a circuit with few inputs, and estimating the cost of its truth table.
    Circuit,
    Table,
    Symmetry,
    /// Seeing whether local search suits a formula that does not look random.
    WalkSetUp,
    Walk,
    Lookahead,
    /// The searches that keep sums as they are.
    Linear,
    /// Clause learning.
    Search,
}

impl Task {
    pub(super) const ALL: [Task; 11] = [
        Task::Sums,
        Task::Gauss,
        Task::Counting,
        Task::Circuit,
        Task::Table,
        Task::Symmetry,
        Task::WalkSetUp,
        Task::Walk,
        Task::Lookahead,
        Task::Linear,
        Task::Search,
    ];

    /// Returns the name of the engine that the task belongs to.
    pub(super) fn name(self) -> &'static str {
        match self {
            Task::Gauss => Technique::Gauss.name(),
            Task::Sums | Task::Counting => Technique::Counting.name(),
            Task::Circuit | Task::Table => Technique::TruthTable.name(),
            Task::Symmetry => Technique::Symmetry.name(),
            Task::WalkSetUp | Task::Walk => Technique::Walk.name(),
            Task::Lookahead => "lookahead",
            Task::Linear => Technique::Linear.name(),
            Task::Search => "cdcl",
        }
    }
}

/// How the clock is divided.
struct Shares {
    search: f64,
    lookahead: f64,
    /// The share of local search on a random formula. On any other, it gets a part of search's
    /// share instead.
    walk: f64,
}

#[rustfmt::skip]
impl Shares {
    const STRUCTURED: Shares =           Shares { search: 0.985, lookahead: 0.015, walk: 0.0 };
    /// The lookahead forecasts an end within the horizon.
    const STRUCTURED_IN_REACH: Shares =  Shares { search: 0.2,   lookahead: 0.8,   walk: 0.0 };
    const RANDOM: Shares =               Shares { search: 0.02,  lookahead: 0.18,  walk: 0.8 };
    /// Local search has used [`WALK_TRIAL_SHARE`] of the lookahead's forecast without finding a
    /// model.
    const RANDOM_LIKELY_UNSAT: Shares =  Shares { search: 0.015, lookahead: 0.96,  walk: 0.025 };
    const RANDOM_OUT_OF_REACH: Shares =  Shares { search: 0.02,  lookahead: 0.03,  walk: 0.95 };
    const RANDOM_NO_LOOKAHEAD: Shares =  Shares { search: 0.2,   lookahead: 0.0,   walk: 0.8 };
}

/// The budget of an analysis, which is a task that ends once it has been through the formula. Most
/// end in their first pass over it, so a large formula that search finds easy never pays for them.
struct Analysis {
    task: Task,
    technique: Technique,
    /// The analysis's share of the clock, as a part of search's share: for its first try, in which
    /// it mostly ends at the cost of reading the formula once more, and for retries.
    shares: [f64; 2],
    /// The ticks that the analysis is given at the start.
    advance: f64,
    /// The least that the analysis could cost, in ticks per literal.
    pass: f64,
    /// The analysis is given up if a retry would need more ticks than this.
    max_ticks: f64,
}

#[rustfmt::skip]
const ANALYSES: [Analysis; 6] = [
    Analysis { task: Task::Sums,      technique: Technique::Counting,   shares: [0.25, 0.25],  advance: 2e6, pass: 6.0,  max_ticks: 2e9 },
    Analysis { task: Task::Gauss,     technique: Technique::Gauss,      shares: [0.2,  0.012], advance: 1e6, pass: 24.0, max_ticks: 8e9 },
    Analysis { task: Task::Counting,  technique: Technique::Counting,   shares: [0.05, 0.03],  advance: 1e6, pass: 6.0,  max_ticks: 7e7 },
    Analysis { task: Task::Circuit,   technique: Technique::TruthTable, shares: [0.05, 0.05],  advance: 4e6, pass: 25.0, max_ticks: 3e8 },
    Analysis { task: Task::Symmetry,  technique: Technique::Symmetry,   shares: [0.06, 0.06],  advance: 3e6, pass: 60.0, max_ticks: 6e8 },
    Analysis { task: Task::WalkSetUp, technique: Technique::Walk,       shares: [0.12, 0.12],  advance: 1e6, pass: 40.0, max_ticks: 3e8 },
];

/// Larger formulas get no analysis of their clauses: its copies would take more memory than clause learning does.
const MAX_LITERALS: usize = 3_000_000;
/// Counting is tried at any size if clauses have at most this many literals on average. Exclusions
/// that are written in pairs make even a small problem large.
const NEARLY_BINARY: f64 = 2.1;
/// An analysis that ran out starts again with this many times the ticks, which wastes at most a
/// third of the last try.
const RETRY_FACTOR: f64 = 4.0;

/// A turn of local search or the lookahead, and the longest of search: a few milliseconds.
const TURN: f64 = 2e6;
/// Local search and the lookahead may start a turn with this part of [`TURN`], so that each has its
/// first one early. A turn of search or the table is this part of all its ticks so far, up to a
/// whole turn.
const TURN_PART: f64 = 0.125;

/// On a structured formula, the lookahead is in reach if it forecasts two seconds or so.
const HORIZON: f64 = 5e8;
/// The horizon widens to this many times the work done so far: the longer clause learning has tried
/// in vain, the more a lookahead that is sure to end is worth.
const PATIENCE: f64 = 10.0;
/// With a forecast of this many ticks, half an hour or so, the lookahead gets only a minimal share.
const OUT_OF_REACH: f64 = 5e11;
/// Local search has the largest share until it has used this part of the lookahead's forecast. More
/// would find models sooner and refutations later.
const WALK_TRIAL_SHARE: f64 = 0.02;

/// The parts of search's share that local search has on a structured formula. It is eager while a
/// model looks near, patient once it has run for [`LONG_WALK`] or if the formula is large, and
/// otherwise idle.
const EAGER_WALK_SHARE: f64 = 0.6;
const PATIENT_WALK_SHARE: f64 = 0.12;
const IDLE_WALK_SHARE: f64 = 0.012;
/// Most formulas that a walk solves at all take fewer ticks than this: about half a second.
const LONG_WALK: f64 = 1.2e8;

/// The truth table runs to its end once search has used the table's estimated cost divided by this:
/// by the first figure up to [`SHORT_TABLE`], and by the second beyond. A wait of less than a second
/// matters little, but a longer table must not keep search from an answer that is near.
const TABLE_PATIENCE: (f64, f64) = (12.0, 1.6);
/// The ticks of a truth table that takes about a second.
const SHORT_TABLE: f64 = 3e8;
/// Search counts as having had this many ticks more, so that a cheap table runs at once.
const TABLE_ADVANCE: f64 = 1e6;
/// Under a proof a table without a model is wasted, so it waits until this part of search's share
/// covers its whole cost.
const PROVED_TABLE_SHARE: f64 = 0.06;

/// The parts of search's share that the linear searches have: if some sum has unequal weights, if
/// some cardinality allows several literals, and otherwise. Clauses suit the last kind well.
const LINEAR_SHARES: [f64; 3] = [1.0, 0.2, 0.03];
/// The ticks for setting up the linear searches, for each literal of the clauses.
const LINEAR_SET_UP: f64 = 20.0;

/// The engines' estimates of their own chances, by which the clock is divided.
#[derive(Default)]
pub(super) struct Prospects {
    /// Whether search has had its first try, which settles most easy formulas.
    pub(super) has_searched: bool,
    /// The ticks that the lookahead expects to need in all; infinite before it can tell.
    pub(super) forecast: Option<f64>,
    /// The ticks that the whole truth table should take.
    pub(super) table_cost: Option<f64>,
    pub(super) walk: Option<WalkProspects>,
}

#[derive(Clone, Copy)]
pub(super) struct WalkProspects {
    pub(super) is_random: bool,
    pub(super) is_large: bool,
    pub(super) is_promising: bool,
}

pub(super) struct Schedule {
    scheduler: Scheduler,
    /// For each analysis that has yet to end, and for the linear searches, the least that a turn costs.
    least: [Option<f64>; Task::ALL.len()],
    linear_share: f64,
    has_proof: bool,
    turn: f64,
    /// The number of threads. The lookahead and a walk on a random formula take a turn on each.
    threads: f64,
    horizon: f64,
}

impl Schedule {
    pub(super) fn new(
        cnf: &Cnf,
        sums: &[Sum],
        options: &Options,
        proof: Option<&ProofWriter>,
    ) -> Schedule {
        let mut scheduler = Scheduler::new(Task::ALL.len());
        let mut least = [None; Task::ALL.len()];
        let is_nearly_binary = cnf.lit_count() as f64 <= NEARLY_BINARY * cnf.clause_count() as f64;
        for analysis in &ANALYSES {
            let takes_part = options.uses(analysis.technique)
                && (analysis.task != Task::Symmetry
                    || proof.is_none_or(ProofWriter::has_dominance))
                && match analysis.task {
                    Task::Sums => !sums.is_empty(),
                    Task::Counting if is_nearly_binary => true,
                    _ => cnf.lit_count() <= MAX_LITERALS,
                };
            least[analysis.task as usize] =
                takes_part.then_some(analysis.pass * cnf.lit_count() as f64);
            scheduler.advance(analysis.task as usize, analysis.advance);
        }
        let (turn, horizon) = options.limit((TURN, HORIZON), (1000.0, 0.0));
        // The linear searches write no proof.
        if !sums.is_empty() && proof.is_none() && options.uses(Technique::Linear) {
            least[Task::Linear as usize] =
                Some(options.limit(LINEAR_SET_UP, 0.0) * cnf.lit_count() as f64);
        }
        let kinds = sums
            .iter()
            .map(|sum| match sum.total() > sum.terms.len() as u64 {
                true => 0,
                false
                    if sum
                        .bounds
                        .iter()
                        .any(|it| it.least > 1 || (2..sum.total()).contains(&it.most)) =>
                {
                    1
                }
                false => 2,
            });
        Schedule {
            scheduler,
            least,
            linear_share: kinds.min().map_or(0.0, |kind| LINEAR_SHARES[kind]),
            has_proof: proof.is_some(),
            turn,
            threads: Threads::new(options.threads).count() as f64,
            horizon,
        }
    }

    pub(super) fn has_analyses(&self) -> bool {
        ANALYSES
            .iter()
            .any(|it| self.least[it.task as usize].is_some())
    }

    /// Returns the task that goes next, and its budget.
    pub(super) fn next_turn(&mut self, prospects: &Prospects) -> (Task, u64) {
        let shares = self.shares(prospects);
        let is_random = prospects.walk.is_some_and(|walk| walk.is_random);
        let claims = Task::ALL.map(|task| Claim {
            share: self.share(task, &shares, prospects),
            least: self.least(task, prospects),
            // Only the main engines set the pace of the clock.
            leads: matches!(task, Task::Search | Task::Lookahead)
                || task == Task::Walk && is_random,
        });
        let task = Task::ALL[self.scheduler.next(&claims)];
        (task, self.budget(task, prospects) as u64)
    }

    /// Takes note that `task` has spent `ticks`, and whether an analysis came to its end with them.
    pub(super) fn end_turn(&mut self, task: Task, ticks: u64, has_ended: bool) {
        if let Some(analysis) = ANALYSES.iter().find(|analysis| analysis.task == task) {
            let least = RETRY_FACTOR * self.scheduler.credit(task as usize).max(1.0);
            self.least[task as usize] =
                (!has_ended && least <= analysis.max_ticks).then_some(least);
        } else if task == Task::Linear {
            self.least[task as usize] = Some(self.turn);
        }
        self.scheduler.pay(task as usize, ticks);
    }

    fn spent(&self, task: Task) -> f64 {
        self.scheduler.spent(task as usize)
    }

    fn shares(&self, prospects: &Prospects) -> Shares {
        let walked = self.spent(Task::Walk);
        let horizon = self.horizon.max(PATIENCE * self.scheduler.clock());
        match (
            prospects.walk.is_some_and(|walk| walk.is_random),
            prospects.forecast,
        ) {
            (true, None) => Shares::RANDOM_NO_LOOKAHEAD,
            (true, Some(forecast)) if walked >= WALK_TRIAL_SHARE * forecast => {
                Shares::RANDOM_LIKELY_UNSAT
            }
            (true, Some(forecast)) if forecast.is_finite() && forecast > OUT_OF_REACH => {
                Shares::RANDOM_OUT_OF_REACH
            }
            (true, Some(_)) => Shares::RANDOM,
            (false, Some(forecast)) if forecast <= horizon => Shares::STRUCTURED_IN_REACH,
            (false, _) => Shares::STRUCTURED,
        }
    }

    fn share(&self, task: Task, shares: &Shares, prospects: &Prospects) -> f64 {
        let is_fresh = self.spent(Task::Walk) < LONG_WALK;
        let of_search = match (task, prospects.walk) {
            (Task::Lookahead, _) => return shares.lookahead,
            (Task::Walk, Some(walk)) if walk.is_random => return shares.walk,
            (Task::Walk, Some(walk)) if !walk.is_promising => IDLE_WALK_SHARE,
            (Task::Walk, Some(walk)) if is_fresh && !walk.is_large => EAGER_WALK_SHARE,
            (Task::Walk, _) => PATIENT_WALK_SHARE,
            (Task::Linear, _) => self.linear_share,
            (Task::Table, _) if self.has_proof => PROVED_TABLE_SHARE,
            _ => ANALYSES
                .iter()
                .find(|analysis| analysis.task == task)
                .map_or(1.0, |it| it.shares[usize::from(self.spent(task) > 0.0)]),
        };
        of_search * shares.search
    }

    /// Returns the credit that `task` needs for a turn, or `None` while it takes no part.
    fn least(&self, task: Task, prospects: &Prospects) -> Option<f64> {
        let spent = self.spent(task);
        let part = TURN_PART * self.turn;
        match task {
            Task::Search => Some(part),
            Task::Lookahead => prospects.forecast.map(|_| part),
            Task::Walk => prospects.walk.map(|walk| match walk {
                _ if walk.is_random => part,
                // It is judged by each turn, so each must be long enough to show progress.
                _ if walk.is_large => part.max((RETRY_FACTOR - 1.0) * spent),
                _ => TURN_PART * part,
            }),
            Task::Table => prospects.table_cost.map(|cost| match cost {
                _ if spent > 0.0 => part.max(TURN_PART * spent),
                _ if self.has_proof => cost,
                _ => {
                    let long = (cost - SHORT_TABLE).max(0.0);
                    (cost - long) / TABLE_PATIENCE.0 + long / TABLE_PATIENCE.1 - TABLE_ADVANCE
                }
            }),
            _ => self.least[task as usize].filter(|_| prospects.has_searched),
        }
    }

    fn budget(&mut self, task: Task, prospects: &Prospects) -> f64 {
        let spent = self.spent(task);
        match (task, prospects.table_cost) {
            (Task::Search, _) => (TURN_PART * spent).clamp(TURN_PART * self.turn, self.turn),
            (Task::Lookahead, _) if self.has_proof => self.turn,
            (Task::Lookahead, _) => self.threads * self.turn,
            (Task::Walk, _) if prospects.walk.is_some_and(|walk| walk.is_random) => {
                self.threads * self.turn
            }
            // If twice its cost is not enough, the table goes on level with search.
            (Task::Table, Some(cost)) if spent == 0.0 && !self.has_proof => {
                self.scheduler.advance(task as usize, 2.0 * cost);
                self.scheduler.credit(task as usize)
            }
            _ => self.scheduler.credit(task as usize),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cnf::Var;

    #[test]
    fn a_large_formula_is_analysed_only_by_counting_and_only_if_it_is_pairs() {
        for (width, expected) in [(2, vec![Task::Counting]), (3, vec![])] {
            let clause = Vec::from_iter(Var::first(width).map(Var::negative));
            let cnf = Cnf::from_iter(std::iter::repeat_n(&clause, MAX_LITERALS / width + 1));
            let schedule = Schedule::new(&cnf, &[], &Options::default(), None);
            let takes_part = |&task: &Task| schedule.least[task as usize].is_some();
            assert_eq!(
                Vec::from_iter(Task::ALL.into_iter().filter(takes_part)),
                expected
            );
        }
    }
}
