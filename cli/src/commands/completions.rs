//! `spinney completions`.

use std::io::Write;

use clap::CommandFactory;

use crate::terminal::{Outcome, Status};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(spinney completions bash)")]
pub struct Arguments {
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut crate::Cli::command(), "spinney", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(Status::Success)
}
