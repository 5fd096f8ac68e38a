//! Shrinks a contradicting set of parts to a minimal one.
//!
//! Each part is switched on by a selector literal in one incremental solver, and is tried in
//! turn. If the others still contradict, it is dropped, and with it all that the solver did not
//! use (core refinement). If not, it is necessary, and the model goes to [`Rotation`] to find
//! more such parts. Either way the selector becomes a unit clause.

use super::Stopped;
use super::parts::{Part, PartId, Parts};
use super::rotation::{Rotation, Status};
use crate::cdcl::{self, Solver};
use crate::cnf::{Cnf, Lit, Verdict};
use crate::control::Control;

/// The solver's ticks that buy one step of the random walk.
const TICKS_PER_FLIP: u64 = 200;
/// A refinement pays if it drops this many parts.
const GOOD_REFINEMENT: usize = 3;
/// After this many in a row that do not, the solver is told to falsify the clause under test.
/// That makes calls much quicker, but their cores useless.
const MOST_POOR_REFINEMENTS: u32 = 3;

/// A minimal subset of the first `selectors.len()` parts that contradicts the other parts, which
/// are premises. All of them together must contradict. In `cnf`, the premises hold and each
/// selector implies its part.
pub(in crate::query) fn minimal_core(
    cnf: &Cnf,
    selectors: &[Lit],
    parts: &Parts<'_>,
    options: &cdcl::Options,
    control: &Control,
) -> Result<Vec<PartId>, Stopped> {
    let mut solver = Solver::with_options(options.clone());
    solver.set_control(control.clone());
    selectors.iter().for_each(|lit| solver.freeze(lit.var()));
    solver.add_cnf(cnf);
    let mut status = vec![Status::Open; selectors.len()];
    status.resize(parts.ids().len(), Status::Premise);
    let mut shrinking = Shrinking {
        solver,
        selectors,
        parts,
        rotation: Rotation::new(parts, status, options.seed, control),
        open: parts.ids().take(selectors.len()).collect(),
        usual_ticks: 0,
        poor_refinements: 0,
    };
    while let Some(part) = shrinking.open.pop() {
        shrinking.test(part)?;
        shrinking.settle();
    }
    let is_necessary = |part: &PartId| shrinking.rotation.status[part.index()] == Status::Necessary;
    Ok(parts.ids().filter(is_necessary).collect())
}

struct Shrinking<'a> {
    solver: Solver,
    selectors: &'a [Lit],
    parts: &'a Parts<'a>,
    rotation: Rotation<'a>,
    /// The parts still to be tried. The last goes first, so earlier statements tend to stay.
    open: Vec<PartId>,
    /// A moving average of what a solver call costs.
    usual_ticks: u64,
    poor_refinements: u32,
}

impl Shrinking<'_> {
    /// Decides whether `part` is necessary or dropped.
    fn test(&mut self, part: PartId) -> Result<(), Stopped> {
        let flips = self.usual_ticks / TICKS_PER_FLIP;
        if flips > self.open.len() as u64 && self.rotation.walk(part, flips) {
            return Ok(());
        }
        let selectors = self.open.iter().map(|open| self.selectors[open.index()]);
        let mut assumptions: Vec<Lit> = selectors.collect();
        let falsified = match self.parts.get(part) {
            Part::Clause(lits) if self.poor_refinements >= MOST_POOR_REFINEMENTS => lits,
            _ => &[],
        };
        assumptions.extend(falsified.iter().map(|&lit| !lit));
        let before = self.solver.statistics().ticks;
        let verdict = self.solver.solve_assuming(&assumptions);
        self.usual_ticks = (3 * self.usual_ticks + self.solver.statistics().ticks - before) / 4;
        match (verdict, self.solver.model()) {
            (Verdict::Sat, Some(model)) => self.rotation.rotate_from(part, model),
            (Verdict::Unsat, _) => self.refine(part, falsified),
            _ => return Err(Stopped),
        }
        Ok(())
    }

    /// Drops `part`, and the open parts that the contradiction did without.
    fn refine(&mut self, part: PartId, falsified: &[Lit]) {
        let mut failed = self.solver.failed_assumptions().to_vec();
        failed.sort_unstable();
        let is_used = |lit: Lit| failed.binary_search(&lit).is_ok();
        let mut dropped = vec![part];
        // A contradiction that needs the clause to be false shows only that the others imply it.
        if !falsified.iter().any(|&lit| is_used(!lit)) {
            let unused = |open: &&PartId| !is_used(self.selectors[open.index()]);
            dropped.extend(self.open.iter().filter(unused));
        }
        self.poor_refinements = match dropped.len() {
            ..GOOD_REFINEMENT => self.poor_refinements + 1,
            _ => 0,
        };
        for part in dropped {
            self.rotation.status[part.index()] = Status::Dropped;
            self.solver.add_clause(&[!self.selectors[part.index()]]);
        }
    }

    fn settle(&mut self) {
        for part in self.rotation.found.drain(..) {
            self.solver.add_clause(&[self.selectors[part.index()]]);
        }
        self.open
            .retain(|part| self.rotation.status[part.index()] == Status::Open);
    }
}
