//! Chooses an engine and runs it.
