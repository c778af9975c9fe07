//! `spinney compile`.

use std::path::PathBuf;

use crate::options::GrammarOptions;
use crate::terminal::{self, Failure, Outcome, Status};

/// Compile a grammar into a table file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  spinney compile Java.sdf -I lib --start CompilationUnit -o java.tbl")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF, ANTLR 4, ABNF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// The table file, which is replaced in one step
    #[arg(short, long, value_name = "TABLE")]
    output: PathBuf,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(Arguments { grammar: path, output, options }: &Arguments) -> Outcome {
    if output.canonicalize().is_ok_and(|output| path.canonicalize().is_ok_and(|grammar| grammar == output)) {
        return Err(Failure::about(output.display(), "the table would overwrite its own grammar"));
    }
    let grammar = options.grammar(path)?;
    let compiled = terminal::with_progress("compiling", None, |_| grammar.compile())?;
    terminal::show(compiled.warnings());
    spinney_build::internal::replace(output, compiled.bytes())
        .map_err(|error| Failure::about(format_args!("cannot write {}", output.display()), error))?;
    Ok(Status::Success)
}
