//! The commands, one a file.

mod backbone;
mod batch;
mod check;
mod cnf;
mod completions;
mod decode;
mod equiv;
mod man;
mod models;
mod nnf;
mod solve;
mod table;
mod valid;

use clap::{ArgMatches, Subcommand};

use super::Ended;
pub use solve::Shorthand;

#[derive(Subcommand)]
pub enum Command {
    Solve(solve::Solve),
    Valid(valid::Valid),
    Equiv(equiv::Equiv),
    Models(models::Models),
    Backbone(backbone::Backbone),
    Table(table::Table),
    Nnf(nnf::Nnf),
    Cnf(cnf::Cnf),
    Decode(decode::Decode),
    Batch(batch::Batch),
    Check(check::Check),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub fn run(&self, matches: &ArgMatches) -> Ended {
        match self {
            Command::Solve(command) => command.run(),
            Command::Valid(command) => command.run(),
            Command::Equiv(command) => {
                command.run(matches.subcommand().map_or(matches, |(_, own)| own))
            }
            Command::Models(command) => command.run(),
            Command::Backbone(command) => command.run(),
            Command::Table(command) => command.run(),
            Command::Nnf(command) => command.run(),
            Command::Cnf(command) => command.run(),
            Command::Decode(command) => command.run(),
            Command::Batch(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Completions(command) => command.run(),
            Command::Man(command) => command.run(),
        }
    }
}
