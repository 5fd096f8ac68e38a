//! Lookahead for formulas with few variables and short clauses, such as hard random ones.
//!
//! The search is that of DPLL's lookahead rule, in the manner of satz, kcnfs and march, but on a
//! representation made for probing: sets of clauses as bit vectors, with no occurrence lists to
//! walk and nothing to undo. It does not look for pure literals, which such formulas hardly have.
//!
//! The search is compiled once for each width of vector and chosen when it runs, so that the
//! build stays portable. All versions take the same steps.

mod bits;
mod lengths;
mod look;
mod state;
#[cfg(test)]
mod tests;
mod tree;
mod vector;
mod weights;

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cnf::{Cnf, DenseCnf, Lemmas, Model, Outcome, Proof};
use crate::control::{Meter, Threads};
use look::Log;
use state::MAX_VARS;
use tree::Tree;

/// Every assignment passes over all clauses, so with more of them occurrence lists are faster.
const MAX_CLAUSES: usize = 1 << 15;

const MAX_CLAUSE_LEN: usize = 15;

/// With several threads, each turn starts with this many trees for each, since some end early.
const TREES_A_THREAD: usize = 3;

/// A search that can be run in instalments.
pub(crate) struct Lookahead {
    formula: DenseCnf,
    lemmas: Lemmas,
    forest: Mutex<Forest>,
    ticks: u64,
    /// Two earlier points of the search, the second after at least twice the ticks of the first.
    milestones: [Milestone; 2],
}

/// The parts of the search that are still open. There is one, unless threads share the work.
struct Forest {
    trees: Vec<Box<dyn Resumable>>,
    /// The share of all assignments that was refuted by trees that have ended.
    progress: f64,
}

#[derive(Clone, Copy, Default)]
struct Milestone {
    ticks: u64,
    /// The share of all assignments refuted.
    progress: f64,
}

impl Lookahead {
    /// Sets up the search, or returns `None` if `cnf` does not suit the lookahead.
    pub(crate) fn new(cnf: &Cnf) -> Option<Lookahead> {
        let lengths = cnf.clauses().map(<[_]>::len);
        if cnf.clause_count() > MAX_CLAUSES
            || !lengths
                .clone()
                .all(|length| (1..=MAX_CLAUSE_LEN).contains(&length))
        {
            return None;
        }
        let formula = DenseCnf::new(cnf, &|| false)?;
        if formula.cnf.var_count() > MAX_VARS {
            return None;
        }
        let tree: Box<dyn Resumable> = match lengths.max()? {
            ..=3 => Box::new(Tree::<3, 2>::new(&formula.cnf)),
            4..=5 => Box::new(Tree::<5, 3>::new(&formula.cnf)),
            6..=7 => Box::new(Tree::<7, 3>::new(&formula.cnf)),
            _ => Box::new(Tree::<MAX_CLAUSE_LEN, 4>::new(&formula.cnf)),
        };
        Some(Lookahead {
            formula,
            lemmas: Lemmas::default(),
            forest: Mutex::new(Forest {
                trees: vec![tree],
                progress: 0.0,
            }),
            ticks: 0,
            milestones: Default::default(),
        })
    }

    /// Searches on until `meter` stops it. Only an unknown outcome may be followed by another call,
    /// and every call must get the same proof.
    pub(crate) fn run(&mut self, meter: &mut Meter, proof: &mut Proof<'_>) -> Outcome {
        let log = &mut Log {
            formula: &self.formula,
            lemmas: &mut self.lemmas,
            proof,
        };
        let start = meter.ticks();
        let model = search(&self.forest, meter, log);
        self.end_turn(model, meter.ticks() - start)
    }

    /// Searches on as [`Lookahead::run`] does, but on all `threads`, and without a proof.
    pub(crate) fn run_on(&mut self, threads: &Threads, meter: &mut Meter) -> Outcome {
        lock(&self.forest).split(TREES_A_THREAD * threads.count());
        let start = meter.ticks();
        let model = threads.race(meter, |meter| {
            let log = &mut Log {
                formula: &self.formula,
                lemmas: &mut Lemmas::default(),
                proof: &mut None,
            };
            search(&self.forest, meter, log)
        });
        self.end_turn(model, meter.ticks() - start)
    }

    fn end_turn(&mut self, model: Option<Model>, ticks: u64) -> Outcome {
        self.ticks += ticks;
        if self.ticks > 2 * self.milestones[1].ticks {
            self.milestones = [self.milestones[1], self.now()];
        }
        match model {
            Some(model) => Outcome::Sat(model),
            None if lock(&self.forest).trees.is_empty() => Outcome::Unsat,
            None => Outcome::Unknown,
        }
    }

    /// Returns the ticks that the whole search will take, to judge by its recent pace; infinite at
    /// first. Early forecasts tend to be high, because the larger side of each branch is searched
    /// first.
    pub(crate) fn forecast(&self) -> f64 {
        // The early part is left out: one easy branch near the root says nothing about the rest.
        let (now, then) = (self.now(), self.milestones[0]);
        let pace = (now.progress - then.progress) / (now.ticks - then.ticks).max(1) as f64;
        now.ticks as f64 + (1.0 - now.progress).max(f64::EPSILON) / pace
    }

    fn now(&self) -> Milestone {
        let forest = lock(&self.forest);
        let open = forest.trees.iter().map(|tree| tree.progress());
        Milestone {
            ticks: self.ticks,
            progress: forest.progress + open.sum::<f64>(),
        }
    }
}

impl Forest {
    /// Splits off the highest branches until there are `wanted` trees, or no branch is left.
    fn split(&mut self, wanted: usize) {
        while self.trees.len() < wanted
            && let trees = self.trees.iter_mut()
            && let Some((_, tree)) =
                (trees.filter_map(|it| Some((it.split_depth()?, it)))).min_by_key(|it| it.0)
        {
            // The new tree is taken last, so that the likelier first sides keep their turn.
            let other = tree.split();
            self.trees.insert(0, other);
        }
    }
}

fn lock(forest: &Mutex<Forest>) -> MutexGuard<'_, Forest> {
    forest.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes trees out of the forest and searches them. The one that it does not see to its end goes back.
fn search(forest: &Mutex<Forest>, meter: &mut Meter, log: &mut Log<'_, '_>) -> Option<Model> {
    loop {
        let mut tree = lock(forest).trees.pop()?;
        let model = match tree.resume(meter, log) {
            Outcome::Unsat => {
                lock(forest).progress += tree.progress();
                continue;
            }
            Outcome::Sat(model) => Some(model),
            Outcome::Unknown => None,
        };
        lock(forest).trees.push(tree);
        return model;
    }
}

/// A [`Tree`] for any clause length.
trait Resumable: Send {
    fn resume(&mut self, meter: &mut Meter, log: &mut Log<'_, '_>) -> Outcome;
    fn progress(&self) -> f64;
    fn split_depth(&self) -> Option<usize>;
    fn split(&mut self) -> Box<dyn Resumable>;
}

impl<const K: usize, const D: usize> Resumable for Tree<K, D> {
    fn resume(&mut self, meter: &mut Meter, log: &mut Log<'_, '_>) -> Outcome {
        #[cfg(target_arch = "x86_64")]
        if let Some(v) = vector::Avx512::detect() {
            return self.search(v, meter, log);
        } else if let Some(v) = vector::Avx2::detect() {
            return self.search(v, meter, log);
        }
        self.search(vector::Portable, meter, log)
    }

    fn progress(&self) -> f64 {
        self.progress
    }

    fn split_depth(&self) -> Option<usize> {
        Tree::split_depth(self)
    }

    fn split(&mut self) -> Box<dyn Resumable> {
        Box::new(Tree::split(self))
    }
}
