//! The `tollens` command.

fn main() {}
