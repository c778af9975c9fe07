//! A language server for Pico. An editor starts it, as `docs/editors.md` says.

use std::process::ExitCode;

use spinney_grammars::pico;

fn main() -> ExitCode {
    spinney_lsp::Server::new(pico::parser()).printer(pico::printer()).name("pico").run()
}
