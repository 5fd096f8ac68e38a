//! What the library can do, one capability a file.

mod count;
mod dimacs;
mod ipasir;
mod primitives;
mod questions;
