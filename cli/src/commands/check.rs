//! `spinney check`.

use std::path::PathBuf;

use spinney_workbench::Check;

use crate::options::GrammarOptions;
use crate::shipped;
use crate::terminal::{self, Failure, Outcome, Status};

/// Report a grammar's errors and warnings, with remedies that have been tried
#[derive(clap::Args)]
#[command(after_help = "\
No remedy is shown that loses a tree of the files, or of the folder `corpus` beside the grammar.

Examples:
  spinney check Calc.sdf --deny-warnings
  spinney check Lua.sdf3 samples/*.lua --fix")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF, ANTLR 4, ABNF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// Texts of the language, or folders of them
    files: Vec<PathBuf>,
    /// Add the remedies that need no choice to the grammar's file
    #[arg(long)]
    fix: bool,
    /// Exit with status 2 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (grammar, name) = (arguments.options.grammar(&arguments.grammar)?, arguments.grammar.display());
    let is_shipped = shipped::language(&arguments.grammar).is_some();
    if is_shipped && arguments.fix {
        return Err(Failure::about(name, "`--fix` needs a file of your own, and this language comes with Spinney"));
    }
    let check = if is_shipped { Check::new() } else { Check::beside(&arguments.grammar) };
    let check = arguments.files.iter().fold(check, Check::file);
    if arguments.fix {
        let added = terminal::with_progress("fixing", None, |_| check.fix(&grammar))?;
        added.iter().for_each(|declaration| terminal::say(format_args!("{name}: added `{declaration}`")));
        if added.is_empty() {
            terminal::say(format_args!("{name}: nothing to fix without a choice"));
        }
    }
    let warnings = terminal::with_progress("checking", None, |_| check.run(&grammar))?;
    terminal::show(&warnings);
    if !warnings.is_empty() {
        terminal::say(format_args!("{name}: {} warning{}", warnings.len(), if warnings.len() == 1 { "" } else { "s" }));
    }
    Ok(if arguments.deny_warnings && !warnings.is_empty() { Status::Failed } else { Status::Success })
}
