//! Reads and, xor and if-then-else gates off the irredundant clauses.

use rustc_hash::FxHashMap;

use super::super::occurrences::Occurrences;
use super::{Gates, Operator};
use crate::cdcl::store::Store;
use crate::cnf::{Lit, LitMap, Var};
use crate::control::Budget;

/// The lengths of clauses from which wide xors are read; n variables take 2^(n-1) clauses.
const XOR_LENS: std::ops::RangeInclusive<usize> = 4..=5;
/// Bounds the gates of one output and condition, which would otherwise be quadratic.
const MAX_BRANCHES: usize = 2;

pub(super) fn extract(store: &mut Store) -> Gates {
    let mut occurrences = Occurrences::new(store);
    let mut gates = Gates::default();
    // The output that each literal was last seen to follow from.
    let mut follows_from = LitMap::new(store.var_count(), None);
    let mut pairs: [Vec<(Lit, Lit)>; 2] = Default::default();
    for var in Var::first(store.var_count()) {
        if !store.may_continue(Budget::UNLIMITED) {
            return Gates::default();
        }
        store.meter.touch(occurrences.total(var));
        for (pairs, output) in pairs.iter_mut().zip([var.positive(), var.negative()]) {
            pairs.clear();
            let mut binaries = 0;
            for &clause in occurrences.of(store, !output) {
                match *store.arena.lits(clause) {
                    [a, b] => {
                        follows_from[if a == !output { b } else { a }] = Some(output);
                        binaries += 1;
                    }
                    [a, b, c] => {
                        let (a, b) = if a == !output {
                            (b, c)
                        } else if b == !output {
                            (a, c)
                        } else {
                            (a, b)
                        };
                        pairs.extend([(!a, b), (!b, a)]);
                    }
                    _ => {}
                }
            }
            for &clause in if binaries < 2 {
                &[]
            } else {
                occurrences.of(store, output)
            } {
                let lits = store.arena.lits(clause);
                let inputs = lits.iter().filter(|&&lit| lit != output).map(|&lit| !lit);
                if lits.len() > 2
                    && inputs
                        .clone()
                        .all(|input| follows_from[input] == Some(output))
                {
                    gates.push(Operator::And, output, inputs);
                }
            }
        }
        extract_ites(var, &mut pairs, &mut gates);
    }
    extract_wide_xors(store, &mut gates);
    gates
}

/// `pairs` has, for the output and then its negation, each `(c, t)` where it and `c` imply `t`.
/// Binary xors come out as the gates whose branches are opposite.
fn extract_ites(output: Var, pairs: &mut [Vec<(Lit, Lit)>; 2], gates: &mut Gates) {
    let [equal, opposite] = pairs;
    if equal.len() < 4 || opposite.len() < 4 {
        return;
    }
    opposite.sort_unstable();
    // Now each pair says: under `c`, the output equals `t`.
    equal.retain(|&(condition, branch)| opposite.binary_search(&(condition, !branch)).is_ok());
    equal.sort_unstable();
    for group in equal.chunk_by(|a, b| a.0.var() == b.0.var()) {
        let (thens, elses) = group.split_at(group.partition_point(|pair| pair.0.is_positive()));
        for &(condition, then) in thens.iter().take(MAX_BRANCHES) {
            for &(_, otherwise) in elses.iter().take(MAX_BRANCHES) {
                let is_mirrored_xor = then == !otherwise && then < condition;
                if !is_mirrored_xor {
                    gates.push(
                        Operator::Ite,
                        output.positive(),
                        [condition, then, otherwise],
                    );
                }
            }
        }
    }
}

fn extract_wide_xors(store: &Store, gates: &mut Gates) {
    // For each set of variables, one bit for each pattern of signs that has a clause.
    let mut patterns: FxHashMap<[Option<Var>; *XOR_LENS.end()], u32> = FxHashMap::default();
    let mut lits = Vec::new();
    for clause in store
        .arena
        .irredundant()
        .filter(|&clause| XOR_LENS.contains(&store.arena.lits(clause).len()))
    {
        lits.clear();
        lits.extend_from_slice(store.arena.lits(clause));
        lits.sort_unstable();
        let pattern = lits
            .iter()
            .fold(0u32, |bits, lit| bits << 1 | u32::from(!lit.is_positive()));
        let seen = patterns
            .entry(std::array::from_fn(|index| {
                lits.get(index).map(|lit| lit.var())
            }))
            .or_default();
        let is_new = *seen >> pattern & 1 == 0;
        *seen |= 1 << pattern;
        let mut same_parity =
            (0u32..1 << lits.len()).filter(|other| (other ^ pattern).count_ones() % 2 == 0);
        if is_new && same_parity.all(|other| *seen >> other & 1 == 1) {
            // An odd number of the literals is true.
            for &output in &lits {
                gates.push(
                    Operator::Xor,
                    !output,
                    lits.iter().copied().filter(|&lit| lit != output),
                );
            }
        }
    }
}
