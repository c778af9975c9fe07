//! `spinney check`.

use std::path::PathBuf;

use crate::options::GrammarOptions;
use crate::terminal::{self, Outcome, Status};

/// Report all of a grammar's errors and warnings
#[derive(clap::Args)]
#[command(after_help = "Example:\n  spinney check Calc.sdf --deny-warnings")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF or plain BNF
    grammar: PathBuf,
    /// Exit with status 2 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let warnings = arguments.options.grammar(&arguments.grammar)?.check()?;
    terminal::show(&warnings);
    if !warnings.is_empty() {
        terminal::say(format_args!(
            "{}: {} warning{}",
            arguments.grammar.display(),
            warnings.len(),
            if warnings.len() == 1 { "" } else { "s" }
        ));
    }
    Ok(if arguments.deny_warnings && !warnings.is_empty() { Status::Failed } else { Status::Success })
}
