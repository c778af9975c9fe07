//! `spinney lsp`.

use std::path::PathBuf;
use std::process::ExitCode;

use spinney_lsp::internal::{LanguageService, serve_standard_streams};

use crate::editor::grammars::GrammarService;
use crate::editor::language::Watched;
use crate::options::{GrammarOptions, LayoutOptions};
use crate::shipped;
use crate::terminal::{Failure, Outcome, Status};

/// Be a language server: for grammars, or for the language that one defines
#[derive(clap::Args)]
#[command(after_help = "\
An editor starts it, and speaks the Language Server Protocol over standard input and output.

Examples:
  spinney lsp -I vendor/sdf
  spinney lsp Pico.sdf
  spinney lsp Go --rules rules.toml")]
pub struct Arguments {
    /// The grammar, table or shipped language whose texts are served [default: serve .sdf, .sdf3 and .def files]
    grammar: Option<PathBuf>,
    /// Show the matches of this file of rules too, with quick fixes
    #[arg(long, value_name = "FILE", requires = "grammar")]
    rules: Option<PathBuf>,
    /// Some editors add this flag, which says what holds anyway
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    layout: LayoutOptions,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let options = arguments.options.clone();
    let flags = arguments.layout.preferences();
    let status = match &arguments.grammar {
        None => serve_standard_streams(GrammarService::new(options, flags)),
        Some(path) => {
            // Errors in the grammar can be mended while the server runs, but a wrong path cannot.
            if shipped::language(path).is_none() {
                path.metadata().map_err(|error| {
                    Failure::about(path.display(), shipped::complaint(path).unwrap_or(error.to_string()))
                })?;
            }
            if let Some(rules) = &arguments.rules {
                rules.metadata().map_err(|error| Failure::about(rules.display(), error))?;
            }
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let service = LanguageService::new(name, Watched::new(path, options, arguments.rules.clone()));
            serve_standard_streams(service.with_flags(flags))
        }
    };
    Ok(if status == ExitCode::SUCCESS { Status::Success } else { Status::Refused })
}
