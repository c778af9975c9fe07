//! The two services of `spinney lsp`: one for `grammars`, and one for the `language` of a grammar.

pub mod grammars;
pub mod language;
mod lints;
mod script;
