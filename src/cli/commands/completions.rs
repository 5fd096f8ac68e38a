//! `tollens completions`.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::cli::args::Common;
use crate::cli::failure::Exit;
use crate::cli::run::{Files, Run, Unknown};
use crate::cli::{Cli, Ended};

#[derive(Args)]
#[command(after_help = "\
Examples:
  tollens completions bash > ~/.local/share/bash-completion/completions/tollens
  tollens completions fish > ~/.config/fish/completions/tollens.fish")]
pub struct Completions {
    /// The shell
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Ended {
        let run = Run::start(&Common::default(), &Files::default(), Unknown::SILENT)?;
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "tollens", &mut script);
        run.answer(Exit::YES, |out| out.write_all(&script))
    }
}
