//! Reasoning that resolution is bad at.
//!
//! Each technique reads a [`Snapshot`] of the formula, stops when its meter says so, and gives up
//! early on a formula that lacks the structure that it looks for. One that *argues* also gives the
//! [`Certificate`] for what it has found, unless that would be too long.

mod chains;
mod clause_set;
mod counting;
mod propagation;
mod snapshot;
mod symmetry;
mod table;
#[cfg(test)]
pub(crate) mod testing;
mod xor;

pub(crate) use counting::{count_resources, count_sums};
pub(crate) use snapshot::Snapshot;
pub(crate) use symmetry::{break_symmetries, break_symmetries_of_sums};
pub(crate) use table::TruthTable;
pub(crate) use xor::{
    Interest, Matrix, Reducer, Reduction, eliminate_xors, has_parities, looks_like_parities,
};

use crate::cnf::{Cnf, Lit, Model};
use crate::proof::certificate::Certificate;

/// The result of running a technique on a formula.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    Nothing,
    /// The formula has no model.
    Refuted(Option<Certificate>),
    Model(Model),
    /// Literals that hold, and pairs that are equal, in every model.
    Implied {
        units: Vec<Lit>,
        equivalences: Vec<[Lit; 2]>,
        certificate: Option<Certificate>,
    },
    /// Clauses that remove models, but never all. Variables from the formula's `var_count` on are
    /// fresh.
    Breakers(Cnf, Option<Certificate>),
}

impl Finding {
    /// Returns the finding's certificate, which is always in the variables of the snapshot.
    pub(crate) fn certificate(&self) -> Option<&Certificate> {
        match self {
            Finding::Nothing | Finding::Model(_) => None,
            Finding::Refuted(certificate)
            | Finding::Implied { certificate, .. }
            | Finding::Breakers(_, certificate) => certificate.as_ref(),
        }
    }
}
