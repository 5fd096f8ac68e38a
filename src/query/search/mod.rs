//! The algorithms behind the questions that take more than one solver call. They know variables
//! and clauses, but no names.

mod backbone;
mod enumeration;
mod neighbours;
mod parts;
mod rotation;
mod shrinking;

pub(super) use backbone::forced_literals;
pub(super) use enumeration::Enumeration;
pub(super) use parts::{Part, PartId, Parts};
pub(super) use shrinking::{Contradiction, minimal_core};
