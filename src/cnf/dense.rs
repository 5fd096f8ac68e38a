//! The input as a tree search reads it: dense variables, clean clauses and occurrence lists.

use super::{ClauseId, Cnf, Lit, LitMap, Model, Renumbering, Var};

/// Clauses read between two looks at the clock.
const POLL_CLAUSES: usize = 1 << 14;

/// A formula in which no clause mentions a variable twice. It does not change during a search.
///
/// Only the variables that occur have a number, and they keep the order of the input's.
#[derive(Debug)]
pub(crate) struct DenseCnf {
    pub(crate) cnf: Cnf,
    numbers: Renumbering,
    declared: usize,
    /// Where each literal's run in `occurrences` starts, and where the last one ends.
    starts: Vec<usize>,
    occurrences: Vec<ClauseId>,
}

impl DenseCnf {
    /// `None` if `should_stop` says so.
    pub(crate) fn new(input: &Cnf, should_stop: &dyn Fn() -> bool) -> Option<DenseCnf> {
        let goes_on = |id: ClauseId| {
            let is_due = (id.index() + 1).is_multiple_of(POLL_CLAUSES);
            (!is_due || !should_stop()).then_some(id)
        };

        let mut seen = Renumbering::default();
        for id in input.clause_ids() {
            for &lit in input.clause(goes_on(id)?) {
                seen.insert(lit);
            }
        }
        let mut used: Vec<Lit> = Var::first(seen.len())
            .map(|var| seen.original(var.positive()))
            .collect();
        used.sort_unstable();
        let mut numbers = Renumbering::default();
        let mut cnf = Cnf::new();
        for lit in used {
            cnf.declare(numbers.insert(lit).var());
        }

        let mut is_in_clause = LitMap::new(cnf.var_count(), false);
        let mut starts = vec![0; 2 * cnf.var_count() + 1];
        let mut clause = Vec::new();
        for id in input.clause_ids() {
            clause.clear();
            for &lit in input.clause(goes_on(id)?) {
                let lit = numbers.insert(lit);
                if !std::mem::replace(&mut is_in_clause[lit], true) {
                    clause.push(lit);
                }
            }
            if clause.iter().all(|&lit| !is_in_clause[!lit]) {
                cnf.add_clause(&clause);
                clause.iter().for_each(|lit| starts[lit.index()] += 1);
            }
            clause.iter().for_each(|&lit| is_in_clause[lit] = false);
        }

        // A counting sort: each run is filled from its end, which leaves its start behind.
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut occurrences = vec![ClauseId::new(0); cnf.lit_count()];
        for id in (0..cnf.clause_count()).rev().map(ClauseId::new) {
            for lit in cnf.clause(goes_on(id)?) {
                starts[lit.index()] -= 1;
                occurrences[starts[lit.index()]] = id;
            }
        }
        Some(DenseCnf {
            cnf,
            numbers,
            declared: input.var_count(),
            starts,
            occurrences,
        })
    }

    /// A table with `value` for each literal.
    pub(crate) fn lit_map<T: Clone>(&self, value: T) -> LitMap<T> {
        LitMap::new(self.cnf.var_count(), value)
    }

    /// The clauses that hold `lit`, in order.
    #[inline]
    pub(crate) fn clauses_with(&self, lit: Lit) -> &[ClauseId] {
        &self.occurrences[self.starts[lit.index()]..self.starts[lit.index() + 1]]
    }

    /// The input's literal that `lit` stands for.
    pub(crate) fn original(&self, lit: Lit) -> Lit {
        self.numbers.original(lit)
    }

    /// A clause in the input's literals.
    pub(crate) fn original_clause(&self, id: ClauseId) -> Vec<Lit> {
        let lits = self.cnf.clause(id).iter();
        lits.map(|&lit| self.original(lit)).collect()
    }

    /// The assignment to the input's variables in which `lits` hold and all else is false.
    pub(crate) fn model(&self, lits: impl Iterator<Item = Lit>) -> Model {
        let mut model = Model::new(self.declared);
        lits.for_each(|lit| model.set(self.original(lit)));
        model
    }
}
