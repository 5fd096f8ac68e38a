//! Recovers the circuit that clauses encode: its inputs, and its gates in topological order.

mod definitions;
mod guesses;

pub(crate) use definitions::{Definitions, Support};
pub(crate) use guesses::{is_circuit, likely_inputs_first};
