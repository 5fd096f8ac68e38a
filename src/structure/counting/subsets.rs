//! Cardinality constraints without helper variables.
//!
//! If every `m` out of `n` literals form a clause, at least `n - m + 1` of them are true. Such sets
//! are grown from one clause, a literal at a time, as in Biere, Le Berre, Lonca and Manthey's
//! syntactic detection. They and the remaining clauses are the demands; the resources are the
//! variables, each of which can make only one of its two literals true. A set with an exact
//! value also has a known parity.

use rustc_hash::FxHashMap;

use super::super::Finding;
use super::super::clause_set::{ClauseSet, LOOKUP_TICKS};
use super::super::xor::refute_rows;
use super::matching::Matching;
use super::probe::Probe;
use crate::cnf::{Lit, LitMap};
use crate::control::{Meter, Stopped};
use crate::proof::certificate::{Counting, Premise};

/// Pairs are left to the pigeons, and longer subsets are too many to be written out.
const SUBSET_SIZES: std::ops::RangeInclusive<usize> = 3..=8;

/// At least `need` of `lits`, which are sorted, are true.
pub(super) struct Cardinality {
    lits: Vec<Lit>,
    need: usize,
}

/// Finds the cardinality constraints that take more than one clause.
pub(super) fn find(probe: &Probe, meter: &mut Meter) -> Result<Vec<Cardinality>, Stopped> {
    let cnf = probe.cnf;
    let clauses = ClauseSet::new(cnf, |clause| SUBSET_SIZES.contains(&clause.len()), meter)?;
    let mut found: Vec<Cardinality> = Vec::new();
    let mut found_with = FxHashMap::<Lit, Vec<usize>>::default();
    for &id in clauses.distinct() {
        let clause = cnf.clause(id);
        let earlier = found_with.get(&clause[0]).map_or(&[][..], Vec::as_slice);
        meter.spend(earlier.len() * clause.len())?;
        let covers = |&at: &usize| clause.iter().all(|lit| found[at].lits.contains(lit));
        if earlier.iter().any(covers) {
            continue;
        }
        let mut lits = clause.to_vec();
        let occurrences = clause.iter().map(|&lit| probe.values.clauses_with(lit));
        let rarest = occurrences.min_by_key(|list| list.len());
        for &neighbour in rarest.unwrap_or_default() {
            let neighbour = cnf.clause(neighbour);
            meter.spend(2 + clause.len())?;
            let mut new = neighbour.iter().filter(|lit| !clause.contains(lit));
            if neighbour.len() == clause.len()
                && let (Some(&lit), None) = (new.next(), new.next())
                && !lits.contains(&lit)
                && has_all_subsets(&clauses, &mut vec![lit], &lits, clause.len(), meter)?
            {
                lits.push(lit);
            }
        }
        if lits.len() > clause.len() {
            lits.sort_unstable();
            (lits.iter()).for_each(|&lit| found_with.entry(lit).or_default().push(found.len()));
            let need = lits.len() - clause.len() + 1;
            found.push(Cardinality { lits, need });
        }
    }
    Ok(found)
}

/// Looks for more demands among the `cardinalities` and the clauses than the variables can meet.
pub(super) fn overflow(
    cardinalities: &[Cardinality],
    probe: &Probe,
    meter: &mut Meter,
) -> Result<Option<Counting>, Stopped> {
    let cnf = probe.cnf;
    meter.spend(cnf.lit_count())?;
    let mut matching = Matching::default();
    let variables: Vec<_> = cnf.vars().map(|_| matching.add_resource(1)).collect();
    let mut is_used = LitMap::new(cnf.var_count(), false);
    let demands = cardinalities.iter().map(|it| (it.need, &it.lits[..]));
    for (need, lits) in demands.chain(probe.longest_first(0).map(|it| (1, it.1))) {
        if lits.iter().all(|&lit| !is_used[lit]) {
            is_used.set_all(lits, true);
            let offers = lits.iter().map(|&lit| (lit, variables[lit.var().index()]));
            matching.add_demand(need, offers);
        }
    }
    matching.overflow(meter)
}

/// Tries to refute by parity the `cardinalities` that have an exact value, because the negations of
/// their literals make up the rest.
pub(super) fn odd_total(
    cardinalities: &[Cardinality],
    certifies: bool,
    meter: &mut Meter,
) -> Result<Finding, Stopped> {
    let needs = FxHashMap::from_iter(cardinalities.iter().map(|it| (&it.lits, it.need)));
    let exact = Vec::from_iter(cardinalities.iter().filter(|Cardinality { lits, need }| {
        let negations = Vec::from_iter(lits.iter().map(|&lit| !lit));
        lits[0].is_positive() && needs.get(&negations) == Some(&(lits.len() - need))
    }));
    let premise = |place: usize| Premise::exactly(exact[place].need, &exact[place].lits);
    let rows = exact.iter().map(|it| (it.lits.clone(), it.need % 2 == 1));
    refute_rows(rows, certifies.then_some(&premise), meter)
}

/// Returns whether each way to fill `chosen` up to `size` literals from `rest` gives a clause. It
/// recurses at most `size` deep.
fn has_all_subsets(
    clauses: &ClauseSet,
    chosen: &mut Vec<Lit>,
    rest: &[Lit],
    size: usize,
    meter: &mut Meter,
) -> Result<bool, Stopped> {
    meter.spend(LOOKUP_TICKS)?;
    if chosen.len() == size {
        return Ok(clauses.find(chosen).is_some());
    }
    for (position, &lit) in rest.iter().enumerate() {
        chosen.push(lit);
        if !has_all_subsets(clauses, chosen, &rest[position + 1..], size, meter)? {
            return Ok(false);
        }
        chosen.pop();
    }
    Ok(true)
}
