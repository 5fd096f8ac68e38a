//! Cuts a formula into independent parts, and takes their large sums out of their clauses.
//!
//! The helpers of a sum join all of its operands, so that nothing comes apart until the last has a
//! value. Without them the formula is *relaxed*: its models are counted by their totals, in a
//! [`Space`], and the bounds are applied at the end.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::formula::{Formula, Role};
use super::frontier::Frontier;
use super::space::{Space, height};
use crate::cdcl::Propagator;
use crate::cnf::{Bound, ClauseId, Cnf, Lit, Sum, UnionFind, Var, VarMap};
use crate::control::{Meter, Stopped};

/// Sums with fewer terms, or with fewer terms times height, are cheaper as clauses: those cost
/// something only near them, and an axis costs everywhere. Below the second size that is still so
/// if the states times the terms are more than [`LIGHT_WORK`].
const MIN_TERMS: usize = 8;
const MIN_SIZES: [u64; 2] = [64, 256];
const LIGHT_WORK: usize = 1 << 22;
/// The most sums that one part is relaxed by, and the most bits of their states.
const MAX_SUMS: usize = 4;
const MAX_BITS: u32 = 22;

/// A formula over some variables of another.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) formula: Formula,
    /// For each variable, its number in the other formula.
    pub(super) originals: VarMap<Var>,
}

pub(super) struct Part {
    pub(super) whole: Piece,
    pub(super) relaxed: Option<Attempt>,
    pub(super) frontier: Option<Frontier>,
}

/// One way to count a part.
pub(super) struct Attempt {
    pub(super) piece: Piece,
    /// The states of the relaxed sums, over the original variables.
    pub(super) space: Space,
    pub(super) ticks: u64,
    /// For a relaxed piece, about how many bits it takes to say which terms of the tightest sum are
    /// true. Clauses prune a search down to that many cases, and a relaxation does not.
    pub(super) freedom: Option<usize>,
    /// The plan to follow, if the piece is not to be counted by its clauses.
    pub(super) frontier: Option<Frontier>,
}

/// The open variables and unsatisfied clauses of a connected part, and its large sums.
#[derive(Default)]
struct Members {
    vars: Vec<Var>,
    clauses: Vec<ClauseId>,
    sums: Vec<Sum>,
}

struct Splitter<'a> {
    formula: &'a Formula,
    /// The value that unit propagation gives each variable, if any.
    values: VarMap<Option<bool>>,
    /// In how many unsatisfied clauses each variable is.
    occurrences: VarMap<usize>,
}

fn size(sum: &Sum) -> u64 {
    (sum.terms.len() as u64).saturating_mul(height(sum).0 + 1)
}

fn is_large(sum: &Sum) -> bool {
    sum.terms.len() >= MIN_TERMS && size(sum) >= MIN_SIZES[0]
}

/// Splits `formula`, in which `sums` and `parities` are spelt out, into parts whose counts multiply
/// to its count. Each condition of a sum must follow from its sum's terms. With `has_tiny_limits`,
/// no sum is too small.
pub(super) fn split(
    formula: Formula,
    (sums, parities): (&[Sum], &[Sum]),
    has_tiny_limits: bool,
    meter: &mut Meter,
) -> Result<Vec<Part>, Stopped> {
    let mut parts = Vec::new();
    if has_tiny_limits || sums.iter().any(is_large) {
        parts = Splitter::new(&formula, meter)?.split(sums, has_tiny_limits, meter)?;
    }
    if parts.is_empty() {
        let originals = formula.cnf.vars().collect();
        parts.push(Part {
            frontier: Frontier::plan(&formula, sums, parities),
            whole: Piece { formula, originals },
            relaxed: None,
        });
    }
    Ok(parts)
}

impl<'a> Splitter<'a> {
    fn new(formula: &'a Formula, meter: &mut Meter) -> Result<Splitter<'a>, Stopped> {
        let cnf = &formula.cnf;
        let mut values = VarMap::new(cnf.var_count(), None);
        for lit in Propagator::new(cnf).trail() {
            values[lit.var()] = Some(lit.is_positive());
        }
        meter.spend(10 * cnf.lit_count())?;
        let mut this = Splitter {
            formula,
            values,
            occurrences: VarMap::default(),
        };
        let mut occurrences = VarMap::new(cnf.var_count(), 0);
        for lit in cnf.clause_ids().flat_map(|id| this.open_lits(id)) {
            occurrences[lit.var()] += 1;
        }
        this.occurrences = occurrences;
        Ok(this)
    }

    fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.var()].map(|value| value == lit.is_positive())
    }

    /// Returns the unassigned literals of a clause, or none if it is satisfied.
    fn open_lits(&self, id: ClauseId) -> impl Iterator<Item = Lit> {
        let clause = self.formula.cnf.clause(id);
        let is_satisfied = clause.iter().any(|&lit| self.value(lit) == Some(true));
        let lits = if is_satisfied { &[] } else { clause };
        (lits.iter().copied()).filter(|&lit| self.value(lit).is_none())
    }

    /// Makes a part of each component that can be relaxed, and one more of the rest. It makes none
    /// if no component can be relaxed.
    fn split(
        &self,
        sums: &[Sum],
        has_tiny_limits: bool,
        meter: &mut Meter,
    ) -> Result<Vec<Part>, Stopped> {
        let cnf = &self.formula.cnf;
        let mut sums = Sum::merged(sums, |lit| self.value(lit));
        for sum in &mut sums {
            let plain = height(sum).0;
            sum.mirror();
            if height(sum).0 >= plain {
                sum.mirror();
            }
        }
        sums.retain(|sum| is_large(sum) || has_tiny_limits && !sum.terms.is_empty());
        let mut connected = UnionFind::new(cnf.var_count());
        let mut unite = |lits: &mut dyn Iterator<Item = Lit>| {
            lits.map(Lit::var).reduce(|first, var| {
                connected.join(var.positive(), first.positive());
                first
            })
        };
        let firsts = Vec::from_iter(cnf.clause_ids().map(|id| unite(&mut self.open_lits(id))));
        sums.iter().for_each(|sum| _ = unite(&mut sum.lits()));
        meter.spend(6 * cnf.lit_count())?;

        let root = |var: Var| connected.root(var.positive()).var();
        let mut components: IndexMap<Var, Members, FxBuildHasher> = IndexMap::default();
        for sum in sums {
            let leader = root(sum.terms[0].0.var());
            components.entry(leader).or_default().sums.push(sum);
        }
        let mut rest = Members::default();
        for var in cnf.vars() {
            let own = components.get_mut(&root(var));
            own.unwrap_or(&mut rest).vars.push(var);
        }
        for (id, first) in cnf.clause_ids().zip(firsts) {
            if let Some(first) = first {
                let own = components.get_mut(&root(first));
                own.unwrap_or(&mut rest).clauses.push(id);
            }
        }
        let mut parts = Vec::new();
        for mut members in components.into_values() {
            meter.spend(20 * members.clauses.len())?;
            if let Some(relaxed) = self.relax(&mut members) {
                parts.push(Part {
                    whole: self.piece(members.vars, members.clauses.into_iter()),
                    relaxed: Some(relaxed),
                    frontier: None,
                });
            } else {
                rest.vars.extend(members.vars);
                rest.clauses.extend(members.clauses);
            }
        }
        if !parts.is_empty() {
            rest.vars.sort_unstable();
            parts.push(Part {
                whole: self.piece(rest.vars, rest.clauses.into_iter()),
                relaxed: None,
                frontier: None,
            });
        }
        Ok(parts)
    }

    /// Returns the formula of these clauses, with a unit clause for each of the sorted `vars` that
    /// has a value.
    fn piece(&self, vars: Vec<Var>, clauses: impl Iterator<Item = ClauseId>) -> Piece {
        let names: FxHashMap<Var, Var> = vars.iter().copied().zip(Var::first(vars.len())).collect();
        let mut cnf = Cnf::over(vars.len());
        for (new, &old) in Var::first(vars.len()).zip(&vars) {
            cnf.extend(self.values[old].map(|value| [new.lit(value)]));
        }
        for id in clauses {
            cnf.add_lits((self.open_lits(id)).map(|lit| names[&lit.var()].lit(lit.is_positive())));
        }
        Piece {
            formula: self.formula.restricted(&vars, cnf),
            originals: vars.into_iter().collect(),
        }
    }

    /// Returns the component without its largest sums, if a few stand out from the others or are all.
    fn relax(&self, members: &mut Members) -> Option<Attempt> {
        let sums = &mut members.sums;
        sums.sort_by_key(|sum| std::cmp::Reverse(sum.terms.len()));
        let sizes = Vec::from_iter(sums.iter().map(|sum| sum.terms.len()));
        let shown = sums
            .iter()
            .take(MAX_SUMS)
            .map_while(|sum| self.shown_part(sum));
        let shown = Vec::from_iter(shown);
        let stand_out = |&count: &usize| {
            sizes
                .get(count)
                .is_none_or(|next| 2 * next <= sizes[count - 1])
        };
        let (chosen, space) = (1..=shown.len())
            .rev()
            .filter(stand_out)
            .find_map(|count| {
                let chosen = Vec::from_iter(&shown[..count]);
                let space = Space::new(&chosen, MAX_BITS)?;
                let is_light = sizes[0] << space.bits() <= LIGHT_WORK;
                (is_light || sums[..count].iter().all(|sum| size(sum) >= MIN_SIZES[1]))
                    .then_some((chosen, space))
            })?;

        let mut ranges = Vec::from_iter(chosen.iter().flat_map(|sum| &sum.clauses));
        ranges.retain(|range| !range.is_empty());
        ranges.sort_unstable_by_key(|range| range.start);
        let is_replaced = |id: &ClauseId| {
            let next = ranges.partition_point(|range| range.end <= id.index());
            ranges
                .get(next)
                .is_some_and(|range| range.contains(&id.index()))
        };
        let (replaced, clauses): (Vec<ClauseId>, Vec<ClauseId>) =
            members.clauses.iter().copied().partition(is_replaced);
        // Helpers go with their clauses. The terms and conditions stay, and are told apart.
        let mut roles: FxHashMap<Var, Role> = FxHashMap::default();
        let helpers = replaced.iter().flat_map(|&id| self.open_lits(id));
        roles.extend(helpers.map(|lit| (lit.var(), Role::Removed)));
        let tracked = chosen.iter().flat_map(|sum| sum.lits());
        roles.extend(tracked.map(|lit| (lit.var(), Role::Uneven)));
        let stays = |var: &Var| roles.get(var) != Some(&Role::Removed);
        let vars = members.vars.iter().copied().filter(stays).collect();
        let mut piece = self.piece(vars, clauses.into_iter());
        for (role, var) in piece.formula.roles.iter_mut().zip(piece.originals.iter()) {
            *role = roles.get(var).copied().unwrap_or(*role);
        }
        let freedom = |sum: &&Sum| sum.most_true() * (sum.terms.len() + 1).ilog2() as usize;
        Some(Attempt {
            ticks: u64::MAX,
            freedom: Some(chosen.iter().map(freedom).min()?),
            piece,
            space,
            frontier: None,
        })
    }

    /// Projects `sum` onto its counted terms, if the result is a sum too. Hidden terms are allowed
    /// if they weigh 1 and are in no other clause, since they can then make up any shortfall, up to
    /// their number.
    fn shown_part(&self, sum: &Sum) -> Option<Sum> {
        let is_hidden = |term: &(Lit, u64)| self.formula.is_hidden(term.0.var());
        let (hidden, terms): (Vec<_>, Vec<_>) = sum.terms.iter().copied().partition(is_hidden);
        let mut sum = sum.clone();
        if hidden.is_empty() {
            return Some(sum);
        }
        let mut outside = FxHashMap::from_iter(hidden.iter().map(|term| {
            let var = term.0.var();
            (var, self.occurrences[var])
        }));
        let own = sum.clauses.iter().flat_map(Clone::clone).map(ClauseId::new);
        for lit in own.flat_map(|id| self.open_lits(id)) {
            outside.entry(lit.var()).and_modify(|count| *count -= 1);
        }
        let is_slack = hidden
            .iter()
            .all(|term| term.1 == 1 && outside[&term.0.var()] == 0);
        if !is_slack || sum.bounds.iter().any(|bound| bound.condition.is_some()) {
            return None;
        }
        let (least, most) = sum.range();
        sum.terms = terms;
        sum.bounds = vec![Bound {
            condition: None,
            least: least.saturating_sub(hidden.len() as u64),
            most: most.min(sum.total()),
        }];
        Some(sum)
    }
}
