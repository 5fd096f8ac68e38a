//! Proofs of unsatisfiability.

mod writer;

pub use writer::{ProofFormat, ProofWriter};
