//! Local search: flip one variable of a full assignment at a time until no clause is false.

mod focused;
mod state;

pub(crate) use focused::Walker;
