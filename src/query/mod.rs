//! Questions and their answers, in names.

mod engine;
mod trace;

pub use engine::*;
pub use trace::*;
