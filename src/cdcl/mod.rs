//! The clause-learning engine.

mod structure;
