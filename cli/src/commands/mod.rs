//! One module for each command: its arguments, and `run`.

pub mod ambiguities;
pub mod check;
pub mod compile;
pub mod completions;
pub mod format;
pub mod generate;
pub mod inspect;
pub mod lsp;
pub mod parse;
pub mod playground;
pub mod rewrite;
pub mod search;
pub mod test;
