//! Local search: flip one variable of a full assignment at a time until no clause is false.

mod choices;
mod focused;
mod state;
mod team;
#[cfg(test)]
mod tests;
mod weighted;

pub(crate) use focused::Walker;
pub(super) use team::{Sallies, Walks};
pub(crate) use weighted::WeightedWalker;
