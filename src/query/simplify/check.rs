//! Checks a result against the input, with none of the code that found it.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::Work;
use crate::cdcl::Solver;
use crate::cnf::{Cnf, Lit, Var, Verdict};
use crate::control::Control;
use crate::encode::Encoding;
use crate::formula::{Arena, Connective, Formula};
use crate::query::{Comparison, Error, Problem};
use crate::simplify;

/// What the check of the best result so far may take after a stop.
const CHECK_AFTER_STOP: Duration = Duration::from_secs(1);
/// After a case that takes more, the rest go to the whole portfolio, which also knows about parity.
const CASE_CONFLICTS: u64 = 2000;

impl Work<'_> {
    /// Whether the search was cut short, given whether its result is known to be final.
    pub(super) fn was_stopped(&self, is_final: bool) -> bool {
        !is_final && self.problem.control.should_stop()
    }

    /// Fails unless `result`, of the arena, is seen to be right.
    pub(super) fn check(&self, result: Formula) -> Result<(), Error> {
        let mut checker = Problem::new(self.arena.clone(), self.input)?;
        checker.premises.clone_from(&self.problem.premises);
        checker.set_options(self.problem.options.clone());
        checker.set_encoding(Encoding::Polarity);
        checker.set_control(self.problem.control.clone());
        if let Some(shown) = self
            .problem
            .projection
            .as_ref()
            .filter(|_| self.is_projected)
        {
            let is_shown = |own: &Var| shown.binary_search(&self.vars[own.index()]).is_ok();
            checker.project(checker.vars().filter(is_shown))?;
        }
        match checker.confirm(result) {
            Err(Error::Stopped) => {
                checker.set_control(Control::new().with_time_limit(CHECK_AFTER_STOP));
                checker.confirm(result)
            }
            checked => checked,
        }
    }
}

impl Problem {
    fn confirm(&self, result: Formula) -> Result<(), Error> {
        let agrees = match self.is_projected() {
            true => matches!(self.equiv_projected(result)?, Comparison::Equivalent),
            false => self.exclude(self.formula, !result)? && self.exclude(!self.formula, result)?,
        };
        agrees.then_some(()).ok_or(Error::WrongFormula)
    }

    /// Whether the two never hold together under the premises.
    ///
    /// The one with more disjuncts is split into them. One call for all would leave the solver to
    /// find the few that have changed, in rules that may be hard to satisfy.
    fn exclude(&self, first: Formula, second: Formula) -> Result<bool, Error> {
        let arena = &self.arena;
        let mut sides = [first, second].map(|side| (side, factors(arena, !side)));
        sides.sort_by_key(|(_, denials)| denials.len());
        let [(fixed, _), (_, denials)] = sides;
        let said = factors(arena, fixed).into_iter();
        let said = FxHashSet::from_iter(said.map(|factor| factors(arena, !factor)));
        let cases = denials.into_iter().map(|denial| factors(arena, !denial));
        let cases = Vec::from_iter(cases.filter(|case| !said.contains(case)));
        if cases.is_empty() || first == !second {
            return Ok(true);
        }
        let (mut solver, assumptions) = self.solver_for(fixed, &cases)?;
        for (at, lits) in assumptions.iter().enumerate() {
            match solver.solve_assuming(lits) {
                Verdict::Unsat => {}
                Verdict::Sat => return Ok(false),
                Verdict::Unknown => {
                    let mut arena = arena.clone();
                    let open = Vec::from_iter(cases[at..].iter().map(|case| arena.and(case)));
                    let open = arena.or(&open);
                    let goal = arena.and(&[fixed, open]);
                    return Ok(self
                        .find_under_premises(&arena, &self.vars, goal)?
                        .is_none());
                }
            }
        }
        Ok(true)
    }

    /// A solver that holds the premises and `fixed`, and the assumptions that add each conjunction.
    fn solver_for(
        &self,
        fixed: Formula,
        cases: &[Vec<Formula>],
    ) -> Result<(Solver, Vec<Vec<Lit>>), Error> {
        let mut encoder = self.encoder(&self.arena, &self.vars, Cnf::new(), self.encoding)?;
        for &formula in self.premises.iter().chain([&fixed]) {
            encoder.assert(formula)?;
        }
        let mut lit = |&factor: &Formula| match factor.name() {
            Some(name) => Ok(self.vars[name.index()].lit(!factor.is_negated())),
            None => encoder.selector(factor),
        };
        let assumptions = cases.iter().map(|case| case.iter().map(&mut lit).collect());
        let assumptions = assumptions.collect::<Result<_, _>>()?;
        let mut solver = Solver::with_options(simplify::options_for_many_calls());
        solver.set_control(self.control.clone());
        solver.set_conflict_limit(Some(CASE_CONFLICTS));
        solver.add_cnf(&encoder.finish().cnf);
        Ok((solver, assumptions))
    }
}

/// The parts whose conjunction is `formula`, in an order that does not depend on the written one.
fn factors(arena: &Arena, formula: Formula) -> Vec<Formula> {
    let (mut parts, mut work, mut seen) = (Vec::new(), vec![formula], FxHashSet::default());
    while let Some(formula) = work.pop() {
        let Some(id) = formula.node() else {
            parts.push(formula);
            continue;
        };
        let shape = arena.shape(id);
        match (shape.connective, formula.is_negated()) {
            _ if arena.is_shared(id) && !seen.insert(formula) => {}
            (Connective::And, false) => work.extend(shape.operands),
            (Connective::Or, true) => work.extend(shape.operands.iter().map(|&f| !f)),
            (Connective::Implies, true) => work.extend([shape.operands[0], !shape.operands[1]]),
            _ => parts.push(formula),
        }
    }
    parts.sort_unstable_by_key(|part| (part.name(), part.node(), part.is_negated()));
    parts.dedup();
    parts
}
