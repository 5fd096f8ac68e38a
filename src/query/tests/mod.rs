//! Tests that need an engine's private settings.

mod constraints;
mod tuning;
