//! When each technique runs, and for how long.
//!
//! Each has an account, into which go an advance and a share of the ticks of search. An analysis
//! starts once its account covers the least that it could cost on a formula of this size, so large
//! formulas that search finds easy never pay for it. If it runs out, it is repeated when it can
//! have several times as much. Local search sets its own pace, unless the formula is large. The
//! truth table knows its price, and runs to the end once search has used a fraction of that.

use super::Finding;
use super::budget::Budget;
use super::counting::count_resources;
use super::snapshot::Snapshot;
use super::symmetry::break_symmetries;
use super::table::{TruthTable, is_circuit};
use super::walk::{Sallies, Walks};
use super::xor::eliminate_xors;
use crate::cdcl::cores::Cores;
use crate::cdcl::{Options, Technique};
use crate::cnf::Cnf;
use crate::control::{Control, Statistics};

/// How many of this module's ticks take as long as one of the engine's.
const TICKS_PER_ENGINE_TICK: u64 = 5;
/// Larger formulas are left alone: the copies would take more memory than the engine does.
const MOST_LITERALS: usize = 3_000_000;
/// An analysis that ran out is repeated with this many times the ticks.
const RETRY_FACTOR: u64 = 4;
/// The truth table runs once search has used its price divided by this.
const TABLE_PATIENCE: f64 = 10.0;
/// A turn of the truth table with this many ticks for each thread, a millisecond or so, repays
/// starting them.
const SHARED_TABLE_TICKS: f64 = 2e5;

/// An analysis and its terms.
struct Account {
    technique: Technique,
    percent: u64,
    advance: u64,
    spent: u64,
    /// The least budget with which it is worth starting.
    wanted: u64,
    /// It is given up rather than repeated with more than this.
    most: u64,
}

/// The techniques of this module, taking turns with the search on one formula.
pub(crate) struct Specialists<'a> {
    input: &'a Cnf,
    /// Whether only a model is of use, because nothing else comes with a proof.
    only_models: bool,
    snapshot: Option<Snapshot>,
    accounts: Vec<Account>,
    seed: u64,
    table: Option<TruthTable>,
    table_spent: u64,
    cores: Cores,
    /// From this many ticks on, a turn of the table takes all cores.
    shared_from: u64,
    walks: Option<Walks>,
    sallies: Sallies,
    ticks: u64,
}

impl<'a> Specialists<'a> {
    /// Costs nothing: all work is left to [`Specialists::take_turn`].
    pub(crate) fn new(input: &'a Cnf, options: &Options, has_proof: bool) -> Specialists<'a> {
        // Technique, percent of search, advance, least ticks a literal, most ticks.
        const TERMS: [(Technique, u64, u64, u64, u64); 5] = [
            (Technique::Gauss, 1, 1_000_000, 8, 1 << 33),
            (Technique::Counting, 1, 1_000_000, 6, 1 << 26),
            (Technique::TruthTable, 4, 4_000_000, 25, 1 << 28),
            (Technique::Symmetry, 5, 3_000_000, 60, 1 << 29),
            (Technique::Walk, 10, 1_000_000, 40, 1 << 28),
        ];
        let is_allowed = |technique| {
            let needs_proof = matches!(technique, Technique::Counting | Technique::Symmetry);
            options.uses(technique)
                && !(has_proof && needs_proof)
                && input.lit_count() <= MOST_LITERALS
        };
        let accounts = TERMS.into_iter().filter(|terms| is_allowed(terms.0)).map(
            |(technique, percent, advance, per_literal, most)| Account {
                technique,
                percent,
                advance,
                spent: 0,
                wanted: per_literal * input.lit_count() as u64,
                most,
            },
        );
        let cores = Cores::new(options.threads);
        // Under a proof the engines are the better use of the cores.
        let shared_from = if cores.count() == 1 || has_proof {
            u64::MAX
        } else {
            options.interval(SHARED_TABLE_TICKS) * cores.count() as u64
        };
        Specialists {
            input,
            only_models: has_proof,
            snapshot: None,
            accounts: accounts.collect(),
            seed: options.seed,
            table: None,
            table_spent: 0,
            cores,
            shared_from,
            walks: None,
            sallies: Sallies::default(),
            ticks: 0,
        }
    }

    /// Does the work that is due when the engine has used `engine_ticks` in all, and reports it to
    /// `control`. Models and clauses are over the input's variables.
    pub(crate) fn take_turn(&mut self, engine_ticks: u64, control: &Control) -> Finding {
        let mut budget = Budget::new(u64::MAX, control);
        let flips = self.flips();
        let finding = self.work(
            engine_ticks.saturating_mul(TICKS_PER_ENGINE_TICK),
            &mut budget,
        );
        let ticks = budget.spent() / TICKS_PER_ENGINE_TICK;
        self.ticks += ticks;
        control.report(Statistics {
            ticks,
            flips: self.flips().saturating_sub(flips),
            ..Statistics::default()
        });
        let finding = match (finding, &self.snapshot) {
            (Finding::Refuted | Finding::Implied(_), _) if self.only_models => Finding::Nothing,
            (finding, Some(snapshot)) => snapshot.translate(finding),
            (finding, None) => finding,
        };
        if self.accounts.is_empty() && self.table.is_none() && self.walks.is_none() {
            self.snapshot = None;
        }
        finding
    }

    /// The threads of this run, on which engines must give way to the truth table.
    pub(in crate::cdcl) fn cores(&self) -> &Cores {
        &self.cores
    }

    /// The work of all turns so far, in the engine's ticks.
    pub(crate) fn ticks(&self) -> u64 {
        self.ticks
    }

    fn work(&mut self, searched: u64, budget: &mut Budget) -> Finding {
        let mut position = 0;
        while let Some(account) = self.accounts.get(position) {
            let credit =
                (account.advance + searched / 100 * account.percent).saturating_sub(account.spent);
            if credit < account.wanted {
                position += 1;
                continue;
            }
            if self.snapshot.is_none() {
                match Snapshot::new(self.input, budget) {
                    Ok(Some(snapshot)) => self.snapshot = Some(snapshot),
                    Ok(None) => return self.retire(Finding::Refuted),
                    Err(_) => return Finding::Nothing,
                }
            }
            let (technique, before) = (account.technique, budget.spent());
            let finding = budget.stage(credit, |budget| self.analyse(technique, budget));
            let account = &mut self.accounts[position];
            account.spent += budget.spent() - before;
            account.wanted = credit.saturating_mul(RETRY_FACTOR);
            if finding.is_some() || account.wanted > account.most {
                self.accounts.remove(position);
            }
            match finding {
                Some(Finding::Refuted) => return self.retire(Finding::Refuted),
                Some(Finding::Nothing) | None => {}
                Some(finding) => return finding,
            }
            // A cheap table makes the remaining analyses needless.
            if let finding @ (Finding::Refuted | Finding::Model(_)) =
                self.fill_table(searched, budget)
            {
                return finding;
            }
        }
        match self.fill_table(searched, budget) {
            Finding::Nothing => self
                .walks
                .as_mut()
                .and_then(|walks| walks.take_turn(searched, budget))
                .map_or(Finding::Nothing, Finding::Model),
            finding => finding,
        }
    }

    /// Stops all work for good, since there is no model to find.
    fn retire(&mut self, finding: Finding) -> Finding {
        self.accounts.clear();
        (self.table, self.walks) = (None, None);
        finding
    }

    /// `None` if it ran out of ticks.
    fn analyse(&mut self, technique: Technique, budget: &mut Budget) -> Option<Finding> {
        let cnf = &self.snapshot.as_ref()?.cnf;
        match technique {
            Technique::Gauss => return eliminate_xors(cnf, budget).ok(),
            Technique::Counting => return count_resources(cnf, budget).ok(),
            Technique::Symmetry => return break_symmetries(cnf, budget).ok(),
            Technique::TruthTable => self.table = TruthTable::new(cnf, budget).ok()?,
            // A walk cannot keep the gates of a circuit consistent.
            _ if is_circuit(cnf, budget).ok()? => {}
            _ => match Walks::new(cnf, self.seed) {
                None => return self.sallies.make(cnf, self.seed, budget),
                walks => self.walks = walks,
            },
        }
        Some(Finding::Nothing)
    }

    fn fill_table(&mut self, searched: u64, budget: &mut Budget) -> Finding {
        let (Some(table), Some(snapshot)) = (&mut self.table, &self.snapshot) else {
            return Finding::Nothing;
        };
        // Under a proof a table without a model is wasted, so it only gets a small share.
        let allowance = if self.only_models {
            searched / 20
        } else {
            (searched.saturating_add(1_000_000) as f64 * TABLE_PATIENCE) as u64
        };
        if table.estimate() > allowance as f64 {
            return Finding::Nothing;
        }
        // If the estimate was too low, the table goes on level with search.
        let limit = allowance.min(searched.saturating_add(2 * table.estimate() as u64));
        let before = budget.spent();
        let ticks = limit.saturating_sub(self.table_spent);
        let cores = (ticks.min(table.estimate() as u64) > self.shared_from).then_some(&self.cores);
        let finding = budget.stage(ticks, |budget| table.run(&snapshot.cnf, cores, budget));
        self.table_spent += budget.spent() - before;
        if finding == Finding::Refuted {
            self.retire(finding)
        } else {
            finding
        }
    }

    fn flips(&self) -> u64 {
        self.sallies.flips + self.walks.as_ref().map_or(0, Walks::flips)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::testing::*;
    use super::*;
    use crate::cdcl::Once;
    use crate::cnf::testing::random_cnf;
    use crate::cnf::{Lit, Outcome, Var};

    /// Options under which only `technique` runs.
    fn only(technique: Technique) -> Options {
        Technique::ALL
            .iter()
            .filter(|&&other| other != technique)
            .fold(Options::default(), |options, &other| options.without(other))
    }

    #[test]
    fn findings_hold_of_raw_input_with_units_and_gaps() {
        let mut rng = Rng::with_seed(1);
        let techniques = [
            Technique::Gauss,
            Technique::Counting,
            Technique::TruthTable,
            Technique::Symmetry,
            Technique::Walk,
        ];
        let mut found = [0; 5];
        for round in 0..1500 {
            let size = rng.usize(4..7);
            let mut dense = match rng.u8(..3) {
                0 => pigeonhole(
                    size - rng.usize(..2),
                    size - 1,
                    1,
                    Encoding::Subsets,
                    rng.bool(),
                ),
                1 => perfect_matching(size, &graph(size, |_, _| true)),
                _ => random_cnf(&mut rng, 8, 16, 1..=4),
            };
            let noise = rng.usize(..3);
            dense.extend(random_cnf(&mut rng, dense.var_count(), noise, 1..=2).clauses());
            let gap = [1, 2, 50][rng.usize(..3)];
            let spread = |lit: &Lit| Var::new(gap * lit.var().index()).lit(lit.is_positive());
            let cnf: Cnf = dense
                .clauses()
                .map(|clause| clause.iter().map(spread).collect::<Vec<_>>())
                .collect();
            for finding in findings(&cnf, &only(techniques[round % 5]), false) {
                assert_sound(&cnf, &finding);
                found[round % 5] += 1;
            }
        }
        assert!(found.iter().all(|&count| count > 50), "{found:?}");
    }

    #[test]
    fn a_formula_too_large_for_lasting_walks_still_gets_one() {
        let cnf = random_cnf(&mut Rng::with_seed(3), 12_000, 36_000, 3..=3);
        let mut specialists = Specialists::new(&cnf, &only(Technique::Walk), false);
        let found = specialists.take_turn(100_000_000, &Control::new());
        assert!(matches!(found, Finding::Model(model) if model.satisfies(&cnf)));
        assert!(specialists.walks.is_none());
    }

    #[test]
    fn search_takes_up_the_breakers_early_or_late() {
        let cnf = shuffled(
            &pigeonhole(13, 12, 1, Encoding::Subsets, false),
            &mut Rng::with_seed(2),
        );
        for is_hurried in [false, true] {
            let mut options = only(Technique::Symmetry);
            options.is_hurried = is_hurried;
            let mut once = Once::new(&cnf, &options, &Control::new(), None);
            assert_eq!(once.run(3000), Outcome::Unsat);
        }
    }

    #[test]
    fn an_interrupt_ends_every_analysis() {
        let cnf = pigeonhole(13, 12, 1, Encoding::Subsets, false);
        let control = Control::new();
        control.interrupt();
        let mut specialists = Specialists::new(&cnf, &Options::default(), false);
        assert_eq!(specialists.take_turn(u64::MAX, &control), Finding::Nothing);
        control.resume();
        assert_eq!(specialists.take_turn(0, &control), Finding::Refuted);
    }

    #[test]
    fn under_a_proof_only_models_are_reported() {
        let (crowded, roomy) = (
            pigeonhole(5, 4, 1, Encoding::Subsets, true),
            pigeonhole(4, 4, 1, Encoding::Subsets, true),
        );
        assert_eq!(
            findings(&crowded, &Options::default(), false),
            [Finding::Refuted]
        );
        assert_eq!(findings(&crowded, &Options::default(), true), []);
        assert!(matches!(
            findings(&roomy, &Options::default(), true)[..],
            [Finding::Model(_)]
        ));
    }
}
