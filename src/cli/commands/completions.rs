//! `tollens completions`.

use std::io::Write;

use clap::{Args, Command};
use clap_complete::Shell;

use crate::cli::args::Common;
use crate::cli::failure::{Ended, Exit};
use crate::cli::run::{Files, Run, Unknown};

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
    pub fn run(&self, mut tollens: Command) -> Ended {
        let run = Run::start(&Common::default(), &Files::default(), Unknown::SILENT)?;
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut tollens, "tollens", &mut script);
        run.answer(Exit::YES, |out| out.write_all(&script))
    }
}
