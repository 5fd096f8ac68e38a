//! The depth-first pass over the inputs that do not fit into a word, on one thread or many.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::program::Program;
use crate::control::{Meter, Threads};

/// Branches differ much in cost, so each thread should have many to even that out.
const BRANCHES_A_THREAD: usize = 64;

/// The value of each input, by its number, in a row that breaks no clause.
pub(super) type Row = Vec<(usize, bool)>;

/// The rows still to try among those that agree on the first outer inputs.
#[derive(Default)]
struct Branch {
    /// The values of the outer inputs that lead to the next step.
    path: Vec<bool>,
    /// How many of them all rows agree on.
    fixed: usize,
}

enum End {
    Found(Row),
    Empty,
    Paused,
}

impl Branch {
    fn explore(&mut self, program: &mut Program, meter: &mut Meter) -> End {
        // The program may have been in another branch.
        let mut above = 0..self.path.len();
        if !above.all(|level| program.step(level, self.path[..level].last() == Some(&true))) {
            return End::Empty;
        }
        loop {
            let level = self.path.len();
            if !program.step(level, self.path.last() == Some(&true)) {
                let Some(turn) = self.last_turn() else {
                    return End::Empty;
                };
                self.path.truncate(turn);
                self.path.push(true);
            } else if level == program.last_level() {
                return End::Found(program.surviving_row(&self.path).collect());
            } else {
                self.path.push(false);
            }
            if meter.spend(program.ticks(level)).is_err() {
                return End::Paused;
            }
        }
    }

    /// Returns the last position in the path whose other value is still to try.
    fn last_turn(&self) -> Option<usize> {
        (self.fixed..self.path.len()).rfind(|&position| !self.path[position])
    }

    /// Gives up the larger half of the rows, unless there is only one step left.
    fn split(&mut self, last_level: usize) -> Option<Branch> {
        let turn = (self.fixed..last_level).find(|&at| self.path.get(at) != Some(&true))?;
        if turn == self.path.len() {
            self.path.push(false);
        }
        self.fixed = turn + 1;
        Some(Branch {
            path: [&self.path[..turn], &[true]].concat(),
            fixed: self.fixed,
        })
    }
}

/// All rows that are still to try.
pub(super) struct Branches(VecDeque<Branch>);

impl Branches {
    pub(super) fn whole() -> Branches {
        Branches(VecDeque::from([Branch::default()]))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Goes on until a row passes, none is left or the budget is spent.
    pub(super) fn explore(&mut self, program: &mut Program, meter: &mut Meter) -> Option<Row> {
        work(&Mutex::new(&mut self.0), program, meter)
    }

    /// Explores as [`Branches::explore`] does, on all `threads`, each with a copy of the program
    /// and a part of the budget.
    pub(super) fn explore_on(
        &mut self,
        threads: &Threads,
        program: &Program,
        meter: &mut Meter,
    ) -> Option<Row> {
        self.split(BRANCHES_A_THREAD * threads.count(), program.last_level());
        let queue = Mutex::new(&mut self.0);
        threads.race(meter, |meter| work(&queue, &mut program.clone(), meter))
    }

    /// Halves every branch until there are `wanted`, or none can be halved.
    fn split(&mut self, wanted: usize, last_level: usize) {
        while self.0.len() < wanted {
            let branches = self.0.iter_mut();
            let halves: Vec<_> = branches.filter_map(|one| one.split(last_level)).collect();
            if halves.is_empty() {
                break;
            }
            self.0.extend(halves);
        }
    }
}

/// Takes branches from the queue, and puts back the one that it does not see to its end.
fn work(
    queue: &Mutex<&mut VecDeque<Branch>>,
    program: &mut Program,
    meter: &mut Meter,
) -> Option<Row> {
    let queue = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    loop {
        let mut branch = queue().pop_front()?;
        let row = match branch.explore(program, meter) {
            // A branch that fails at once spends nothing, so the budget would not notice a stop.
            End::Empty if meter.control().should_stop() => return None,
            End::Empty => continue,
            End::Found(row) => Some(row),
            End::Paused => None,
        };
        queue().push_front(branch);
        return row;
    }
}
