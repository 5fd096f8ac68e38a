//! Local search: flip one variable of a full assignment at a time until no clause is false.

mod focused;
mod pair;
mod state;
#[cfg(test)]
mod tests;
mod weighted;

pub(crate) use focused::Walker;
pub(super) use pair::Walks;
pub(crate) use weighted::WeightedWalker;
