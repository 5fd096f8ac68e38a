//! The SAT primitives: decide, propagate, learn and undo, for building other algorithms.

mod steps;

use std::fmt;
use std::sync::OnceLock;

use super::Options;
use super::learn::Analyzer;
use super::search::Reduction;
use super::store::{Clause, Kind, Lists, Store};
use crate::cnf::{ClauseId, Cnf, Lit, LitMap, Var, normalize};
use crate::control::Statistics;

/// A clause learnt from a conflict, which forces its first literal at its assertion level.
///
/// The clauses imply it. It is empty if they have no model. After a decision that was already
/// false, its first literal is true at that level; and an old clause that is asserted late may come
/// back, with all its literals false there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AssertingClause {
    lits: Vec<Lit>,
    level: u32,
    glue: u32,
}

impl AssertingClause {
    const EMPTY: AssertingClause = AssertingClause {
        lits: Vec::new(),
        level: 0,
        glue: 0,
    };

    /// Returns the clause's literals, the asserted one first.
    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// Returns the lowest level at which all its literals but the first are false.
    pub fn assertion_level(&self) -> usize {
        self.level as usize
    }
}

/// A formula under a stack of decisions, with unit resolution and first-UIP learning.
///
/// This is the propagation and conflict analysis of [`Solver`](super::Solver) with the search left
/// to the caller. After a conflict, [`undo`](Propagator::undo) until the clause's assertion level
/// and [`assert_clause`](Propagator::assert_clause) it, or drop the clause and undo at least once.
/// Learnt clauses that have long been of no use are forgotten.
///
/// Its memory grows with [`Cnf::var_count`]. A variable beyond that count is in no clause.
pub struct Propagator {
    cnf: Cnf,
    store: Store,
    analyzer: Analyzer,
    reduction: Reduction,
    /// Under each positive literal, the clauses with its variable. Made on first use.
    occurrences: OnceLock<Lists<ClauseId>>,
    /// The level of a conflict that has not been undone, and what was learnt from it.
    conflict: Option<(u32, AssertingClause)>,
    /// The work that [`Propagator::take_work`] has handed out.
    taken: Statistics,
}

impl Propagator {
    /// Takes a copy of `cnf` and propagates its unit clauses.
    pub fn new(cnf: &Cnf) -> Propagator {
        let mut store = Store::default();
        store.reset(cnf.var_count());
        store.detach();
        let mut lits = Vec::new();
        for clause in cnf.clauses() {
            lits.clear();
            lits.extend(clause);
            if normalize(&mut lits) {
                store.insert(&lits, Kind::Irredundant);
            }
        }
        store.attach();
        Propagator {
            cnf: cnf.clone(),
            store,
            analyzer: Analyzer::default(),
            reduction: Reduction::new(&Options::default()),
            occurrences: OnceLock::new(),
            conflict: None,
            taken: Statistics::default(),
        }
    }

    /// Undoes all decisions, adds a clause, and runs unit resolution.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.store.trail.backtrack(0);
        self.conflict = None;
        self.cnf.add_clause(clause);
        self.occurrences.take();
        if self.cnf.var_count() > self.store.var_count() {
            self.store.resize(self.cnf.var_count());
        }
        let (trail, mut lits) = (&self.store.trail, clause.to_vec());
        if normalize(&mut lits) && !lits.iter().any(|&lit| trail.is_true(lit)) {
            lits.retain(|&lit| !trail.is_false(lit));
            self.store.insert(&lits, Kind::Irredundant);
            self.store.propagate_root();
        }
    }

    /// Returns whether the clauses are known to have no model.
    pub fn is_refuted(&self) -> bool {
        self.store.is_refuted()
    }

    /// Returns the number of decisions in force.
    pub fn level(&self) -> usize {
        self.store.trail.level() as usize
    }

    /// Returns the true literals, in the order in which they were assigned.
    pub fn trail(&self) -> &[Lit] {
        self.store.trail.lits()
    }

    /// Opens a level, whatever the result, in which `lit` holds, and runs unit resolution.
    ///
    /// # Errors
    /// The first-UIP clause of a conflict. If `lit` was already false, a clause of `!lit` and the
    /// negated decisions that it follows from. While a conflict stands, its clause again.
    pub fn decide(&mut self, lit: Lit) -> Result<(), AssertingClause> {
        if lit.var().index() >= self.store.var_count() {
            self.store.resize(lit.var().index() + 1);
        }
        if self.conflict.is_none() {
            self.reduce_if_due();
        }
        let standing = self.check();
        if standing.is_ok() && self.store.trail.is_open(lit.var()) {
            self.store.meter.work.decisions += 1;
            self.store.trail.decide(lit);
            return self.propagate();
        }
        self.store.trail.open_level();
        standing?;
        if self.store.trail.is_true(lit) {
            return Ok(());
        }
        self.analyzer.trace_to_decisions(&mut self.store, &[lit]);
        let mut lits = vec![!lit];
        lits.extend(self.analyzer.clause());
        let glue = lits.len() as u32;
        self.fail(lits, self.store.trail.level_of(lit), glue)
    }

    /// Undoes the last decision and all that followed from it. At the root it does nothing.
    pub fn undo(&mut self) {
        let level = self.store.trail.level().saturating_sub(1);
        self.store.trail.backtrack(level);
        self.conflict
            .take_if(|(conflict_level, _)| *conflict_level > level);
    }

    /// Returns whether the current level is the one at which to assert `clause`.
    pub fn is_at_assertion_level(&self, clause: &AssertingClause) -> bool {
        self.store.trail.level() == clause.level
    }

    /// Learns a clause that this propagator gave, and runs unit resolution.
    ///
    /// At the assertion level, its first literal holds until that level is undone. Above it, the
    /// literal is taken to follow at the current level, and goes with that. A clause of another
    /// propagator is believed too, unless it has a variable that this one lacks.
    ///
    /// # Errors
    /// The clause of the next conflict, which is empty if that is at the root.
    pub fn assert_clause(&mut self, clause: AssertingClause) -> Result<(), AssertingClause> {
        self.check()?;
        let AssertingClause { mut lits, glue, .. } = clause;
        let trail = &self.store.trail;
        let is_tautology = matches!(*lits, [a, b] if a == !b);
        if is_tautology
            || lits
                .iter()
                .any(|lit| lit.var().index() >= trail.var_count() || trail.is_true(*lit))
        {
            return Ok(());
        }
        lits.sort_by_key(|&lit| {
            std::cmp::Reverse(if trail.is_false(lit) {
                trail.level_of(lit)
            } else {
                u32::MAX
            })
        });
        let open = lits.iter().take_while(|&&lit| !trail.is_false(lit)).count();
        let level = trail.level();
        if open == 0 {
            // A stale clause that is false: it is a conflict at the level of its first literal.
            let highest = lits.first().map_or(0, |&lit| trail.level_of(lit));
            return match lits.len() {
                0 => Ok(()),
                _ if highest == 0 => self.refute(),
                1 => self.fail(lits, 0, glue),
                _ if highest < level => self.fail(lits, highest, glue),
                _ => self
                    .store
                    .derive(&lits, Kind::Redundant { glue })
                    .map_or(Ok(()), |clause| self.analyze(clause)),
            };
        }
        match *lits {
            [unit] if level == 0 => self.store.fix(unit),
            [unit] => {
                if let Some(&first) = trail.lits().get(trail.start_of(level)) {
                    // Analysis needs a reason, and any true literal implies a unit.
                    self.store
                        .force_at(unit, Clause::Binary([unit, !first]), level);
                } else {
                    self.store.trail.backtrack(level - 1);
                    self.store.trail.decide(unit);
                }
            }
            _ => {
                if let (Some(reason), 1) =
                    (self.store.derive(&lits, Kind::Redundant { glue }), open)
                {
                    self.store.force_at(lits[0], reason, level);
                }
            }
        }
        self.propagate()
    }

    fn refute(&mut self) -> Result<(), AssertingClause> {
        self.store.refute();
        Err(AssertingClause::EMPTY)
    }

    fn analyze(&mut self, conflict: Clause) -> Result<(), AssertingClause> {
        self.store.meter.work.conflicts += 1;
        if self.store.trail.level() == 0 {
            return self.refute();
        }
        self.analyzer.learn(&mut self.store, conflict);
        let (level, glue) = (self.analyzer.assertion_level(), self.analyzer.glue());
        self.fail(self.analyzer.clause().to_vec(), level, glue)
    }

    fn check(&self) -> Result<(), AssertingClause> {
        match &self.conflict {
            _ if self.is_refuted() => Err(AssertingClause::EMPTY),
            Some((_, clause)) => Err(clause.clone()),
            None => Ok(()),
        }
    }

    fn fail(&mut self, lits: Vec<Lit>, level: u32, glue: u32) -> Result<(), AssertingClause> {
        let clause = AssertingClause { lits, level, glue };
        self.conflict = Some((self.store.trail.level(), clause.clone()));
        Err(clause)
    }

    fn propagate(&mut self) -> Result<(), AssertingClause> {
        match self.store.propagate() {
            None => Ok(()),
            Some(conflict) => self.analyze(conflict),
        }
    }

    /// Returns the value of `lit`, if it has one.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        if lit.var().index() < self.store.var_count() {
            self.store.trail.truth(lit)
        } else {
            None
        }
    }

    /// Returns the level at which `var` was assigned; 0 is the root.
    pub fn level_of(&self, var: Var) -> Option<usize> {
        self.value(var.positive())?;
        Some(self.store.trail.assignment(var).level as usize)
    }

    /// Returns the clause that forced `var`, without its literals that were false from the start.
    /// It is `None` for a decision and an open variable, and the literal alone at the root.
    pub fn reason(&self, var: Var) -> Option<Vec<Lit>> {
        let lit = var.lit(self.value(var.positive())?);
        match self.store.trail.reason(lit) {
            Some(reason) => Some(reason.lits(&self.store.arena).to_vec()),
            None => (self.store.trail.level_of(lit) == 0).then(|| vec![lit]),
        }
    }

    /// Returns the given clauses that mention `var`, in order.
    pub fn clauses_with(&self, var: Var) -> &[ClauseId] {
        if var.index() >= self.cnf.var_count() {
            return &[];
        }
        &self.occurrences.get_or_init(|| list_occurrences(&self.cnf))[var.positive()]
    }

    /// Returns the literals of a given clause.
    ///
    /// # Panics
    /// If `id` comes from another formula that has more clauses.
    pub fn clause(&self, id: ClauseId) -> &[Lit] {
        self.cnf.clause(id)
    }

    /// Returns whether a given clause has a true literal. It panics where [`Propagator::clause`]
    /// does.
    pub fn is_satisfied(&self, id: ClauseId) -> bool {
        self.clause(id)
            .iter()
            .any(|&lit| self.store.trail.is_true(lit))
    }
}

fn list_occurrences(cnf: &Cnf) -> Lists<ClauseId> {
    let mut counts = LitMap::new(cnf.var_count(), 0);
    for lit in cnf.lits() {
        counts[lit.var().positive()] += 1;
    }
    let mut lists = Lists::with_room(&counts);
    for id in cnf.clause_ids() {
        for key in cnf.clause(id).iter().map(|lit| lit.var().positive()) {
            if lists[key].last() != Some(&id) {
                lists.push(key, id);
            }
        }
    }
    lists
}

impl fmt::Debug for Propagator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Propagator")
            .field("level", &self.level())
            .field("trail", &self.trail())
            .finish_non_exhaustive()
    }
}
