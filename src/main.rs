//! The `tollens` command.

mod cli;

fn main() {
    cli::main()
}
