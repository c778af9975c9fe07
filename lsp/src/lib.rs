//! A language server for any language that has a Spinney parser. This is a whole program:
//!
//! ```no_run
//! use spinney_grammars::pico;
//!
//! fn main() -> std::process::ExitCode {
//!     spinney_lsp::Server::new(pico::parser()).printer(pico::printer()).name("pico").run()
//! }
//! ```
//!
//! An editor that starts it gets all syntax errors and ambiguities, colours, folding, selection ranges, the keywords
//! that may come next, and formatting, of a range too.

// `protocol` speaks to the editor, and asks a `service` about a `document`. `language` is the service for a parser;
// the `spinney` command has another, for grammars. Only `protocol` knows JSON, lines and columns.

#[allow(missing_docs, reason = "its public items are internal")]
mod document;
#[allow(missing_docs, reason = "its public items are internal")]
mod language;
#[allow(missing_docs, reason = "its public items are internal")]
mod preferences;
mod protocol;
mod server;
#[allow(missing_docs, reason = "its public items are internal")]
mod service;
mod uri;

pub use self::server::Server;

/// Internal to the `spinney` command. Nothing here is promised to stay.
#[doc(hidden)]
pub mod internal {
    pub use crate::document::{Desk, Document, Place};
    pub use crate::language::{Language, LanguageService, Supplier};
    pub use crate::preferences::Preferences;
    pub use crate::protocol::serve_standard_streams;
    pub use crate::service::{
        Answer, Change, Colour, Coloured, Completion, Completions, Depth, Edit, Feature, Fix, Fold, Heading, Hover,
        Kind, Layout, Move, News, Problem, Query, Remark, Service,
    };
}
