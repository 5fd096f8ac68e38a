//! Local search: flip one variable of a full assignment at a time until no clause is false.

mod focused;
mod state;
#[cfg(test)]
mod tests;
mod weighted;

pub(crate) use focused::Walker;
pub(crate) use weighted::WeightedWalker;
