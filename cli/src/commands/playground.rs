//! `spinney playground`.

use std::path::PathBuf;

use spinney_build::Grammar;

use crate::options::{Engine, GrammarOptions};
use crate::playground::{Own, Setup, serve, work};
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
    let blank = || arguments.options.apply(Grammar::from_text(""));
    let grammar = arguments.grammar.as_ref().map_or_else(|| Ok(blank()), |path| arguments.options.grammar(path));
    let (text, grammar) = match grammar.and_then(|grammar| Ok(grammar.pinned()?)) {
        // The file may have gone since the server started. The page still has its text.
        Err(_) if arguments.worker => blank().pinned()?,
        pinned => pinned?,
    };
    let is_gll = arguments.options.engine == Some(Engine::Gll);
    let own = arguments.grammar.as_ref().map(|path| Own::new(path, text, arguments.options.encoding.clone(), is_gll));
    let setup = Setup { own, grammar };
    if arguments.worker { work(&setup) } else { serve(&setup, arguments.port) }
}
