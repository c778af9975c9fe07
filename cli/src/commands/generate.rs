//! `spinney generate`.

use std::path::PathBuf;

use spinney_build::{Grammar, Lexer};
use spinney_front::Kind;

use crate::options::GrammarOptions;
use crate::terminal::{self, Outcome, Status};

/// Write a parser as Rust files to check in, which need only the runtime
#[derive(clap::Args)]
#[command(after_help = "\
For Json.sdf it writes json.rs, json.tbl and json.style. Keep all three, declare `mod json;`, and depend on `spinney`.

Examples:
  spinney generate grammar/Json.sdf -o src
  spinney generate grammar/Json.sdf -o src --check")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF, ANTLR 4, ABNF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// The folder for the files
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write nothing; name each file that is stale or missing, and then exit with status 1
    #[arg(long)]
    check: bool,
    /// The name of the module [default: that of the grammar's file, in lower case]
    #[arg(long)]
    name: Option<String>,
    /// Also generate the module `ast`, with an owned syntax tree and visitors
    #[arg(long)]
    ast: bool,
    /// The same, with serde's Serialize and Deserialize
    #[arg(long)]
    ast_with_serde: bool,
    /// Take tokens from your own lexer
    #[arg(long, conflicts_with = "lexer")]
    external_lexer: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let grammar = arguments.apply(arguments.options.grammar(&arguments.grammar)?);
    let generated = terminal::with_progress("generating", None, |_| grammar.generate())?;
    terminal::show(generated.warnings());
    let result = if arguments.check { generated.check(&arguments.output) } else { generated.write(&arguments.output) };
    match result {
        Ok(()) => Ok(Status::Success),
        Err(error) if error.diagnostics().iter().all(|own| own.kind() == Kind::Stale.code()) => {
            terminal::show(error.diagnostics());
            Ok(Status::Refused)
        }
        Err(error) => Err(error.into()),
    }
}

impl Arguments {
    fn apply(&self, mut grammar: Grammar) -> Grammar {
        if let Some(name) = &self.name {
            grammar = grammar.name(name);
        }
        if self.ast {
            grammar = grammar.ast();
        }
        if self.ast_with_serde {
            grammar = grammar.ast_with_serde();
        }
        if self.external_lexer {
            grammar = grammar.lexer(Lexer::External);
        }
        grammar
    }
}
