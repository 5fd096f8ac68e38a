//! Showing the work: notations, derivations, the parts of a table, and Karnaugh maps.

mod laws;
mod notations;
mod steps;
mod tables;
mod tree;
