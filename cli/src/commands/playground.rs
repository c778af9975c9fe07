//! `spinney playground`.

use std::path::PathBuf;

use spinney_build::Grammar;

use crate::options::{Engine, GrammarOptions};
use crate::playground::{Setup, serve, work};
use crate::terminal::Outcome;

/// Edit a grammar and try it, in a browser
#[derive(clap::Args)]
#[command(
    after_help = "It listens on 127.0.0.1 only, and writes no files.\n\nExample:\n  spinney playground Calc.sdf --port 8080"
)]
pub struct Arguments {
    /// The grammar to start with [default: an example]
    grammar: Option<PathBuf>,
    /// 0 takes any free port [default: 7878, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Internal: answer the server's requests on standard input
    #[arg(long, hide = true)]
    worker: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let grammar = match &arguments.grammar {
        Some(path) => arguments.options.grammar(path)?,
        None => arguments.options.apply(Grammar::from_text("")),
    };
    let (text, grammar) = grammar.pinned()?;
    let name =
        arguments.grammar.as_ref().map(|path| path.file_name().unwrap_or_default().to_string_lossy().into_owned());
    let setup =
        Setup { own: name.map(|name| (name, text)), grammar, gll: arguments.options.engine == Some(Engine::Gll) };
    if arguments.worker { work(&setup) } else { serve(&setup, arguments.port) }
}
