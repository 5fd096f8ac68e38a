//! Refutation by counting: more is needed than there is room for.
//!
//! Resolution takes exponentially many steps to see that eleven pigeons do not fit into ten holes
//! (Haken), or that dominoes do not cover a board with two corners cut off. Here a *demand* is a
//! set of literals of which some number must be true, and a *resource* a set of which at most some
//! number can be. If no literal serves two demands, a model is a matching of demands to resources;
//! so where there is no such matching, there is no model.
//!
//! The matching is the easy part. The other files choose which demands and resources to put to it:
//!
//! - [`pigeons`] grows them outwards from one clause, with resources found by propagation;
//! - [`rivals`] first picks clauses that all compete with one another, as a clique's vertices do
//!   for colours;
//! - [`counters`] finds resources with room for several behind their helper variables;
//! - [`subsets`] finds cardinality constraints that are spelt out clause by clause;
//! - [`sums`] takes them from the encoder.
//!
//! A poor choice misses a refutation but never makes a wrong one.

mod confirm;
mod counters;
mod matching;
mod pigeons;
mod probe;
mod rivals;
mod subsets;
mod sums;
#[cfg(test)]
mod tests;
mod totalizer;

use super::Finding;
use super::chains::join_chains;
use crate::cnf::Cnf;
use crate::control::{Meter, Stopped};
use crate::proof::certificate::{Certificate, Counting};
use confirm::confirmed;
use probe::{Probe, Reach};
pub(crate) use sums::count_sums;

/// Refutes `cnf` by a counting certificate, or finds nothing.
pub(crate) fn count_resources(
    cnf: &Cnf,
    certifies: bool,
    meter: &mut Meter,
) -> Result<Finding, Stopped> {
    type Attempt = fn(&mut Probe, bool, &mut Meter) -> Result<Finding, Stopped>;
    const ATTEMPTS: [(Attempt, Reach); 5] = [
        (
            |probe, _, meter| pigeons::refute(probe, meter).map(finding),
            Reach::Direct,
        ),
        (
            |probe, _, meter| rivals::refute(probe, meter).map(finding),
            Reach::Direct,
        ),
        (by_subsets, Reach::Direct),
        (
            |probe, _, meter| pigeons::refute(probe, meter).map(finding),
            Reach::Propagation,
        ),
        (
            |probe, _, meter| counters::refute(probe, meter).map(finding),
            Reach::Propagation,
        ),
    ];

    let (cnf, chains) = join_chains(cnf, meter)?;
    let cnf = &*cnf;
    meter.spend(2 * cnf.lit_count())?;
    let mut probe = Probe::new(cnf);
    // No attempt may starve those after it.
    let mut outcome = Ok(Finding::Nothing);
    for (attempt, reach) in ATTEMPTS {
        probe.set_reach(reach);
        match meter.within(meter.left() / 2, |meter| {
            attempt(&mut probe, certifies, meter)
        }) {
            Ok(Finding::Refuted(certificate)) => {
                let lemmas = chains.joined;
                let certificate = match certificate.filter(|_| certifies) {
                    Some(Certificate::Counting(it)) => {
                        Some(Certificate::Counting(Counting { lemmas, ..it }))
                    }
                    // No other certificate has a place for the joined clauses.
                    other => other.filter(|_| lemmas.clause_count() == 0),
                };
                let confirm = |certificate| {
                    confirmed(certificate, &|_| None, &mut probe.values, meter.control())
                };
                return Ok(Finding::Refuted(certificate.and_then(confirm)));
            }
            Ok(_) => {}
            Err(Stopped) => outcome = Err(Stopped),
        }
    }
    outcome
}

fn finding(overflow: Option<Counting>) -> Finding {
    let certificate = overflow.map(Certificate::Counting);
    certificate.map_or(Finding::Nothing, |it| Finding::Refuted(Some(it)))
}

fn by_subsets(probe: &mut Probe, certifies: bool, meter: &mut Meter) -> Result<Finding, Stopped> {
    let cardinalities = subsets::find(probe, meter)?;
    if cardinalities.is_empty() {
        return Ok(Finding::Nothing);
    }
    match finding(subsets::overflow(&cardinalities, probe, meter)?) {
        Finding::Nothing => subsets::odd_total(&cardinalities, certifies, meter),
        refuted => Ok(refuted),
    }
}
