//! A language server for any language that has a Spinney parser. This is a whole program:
//!
//! ```no_run
//! use spinney_grammars::calc::{self, exp};
//! use spinney_lsp::{Diagnostic, Server, Source};
//!
//! fn zeros(source: &Source) -> Vec<Diagnostic> {
//!     let divisors = source.tree().descendants::<exp::Div>().map(|division| division.right());
//!     divisors.filter(|exp| exp.text() == "0").map(|exp| Diagnostic::error(exp, "division by zero")).collect()
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     Server::new(calc::parser()).name("calc").diagnostics(zeros).run()
//! }
//! ```
//!
//! From the parser alone, an editor gets all syntax errors and ambiguities, colours, folding, selection ranges and the
//! keywords that may come next. [`Server`] has a method for each thing that you can add.

// `protocol` speaks to the editor, and asks a `service` about a `document`. `language` is the service for a parser, and
// `extension` adds an author's code to that; the `spinney` command has another, for grammars. Only `protocol` knows
// JSON, lines and columns.

mod answers;
#[allow(missing_docs, reason = "its public items are internal")]
mod document;
mod extension;
mod fault;
#[allow(missing_docs, reason = "its public items are internal")]
mod language;
mod listing;
#[allow(missing_docs, reason = "its public items are internal")]
mod preferences;
mod protocol;
mod server;
#[allow(missing_docs, reason = "its public items are internal")]
mod service;
#[allow(missing_docs, reason = "its public items are internal")]
mod stamps;
mod uri;

pub use self::answers::{Completion, Heading, Hover, Kind};
pub use self::extension::{Diagnostic, Mention, Source};
pub use self::server::Server;

/// Internal to the `spinney` command. Nothing here is promised to stay.
#[doc(hidden)]
pub mod internal {
    pub use crate::document::{Desk, Document, Place};
    pub use crate::fault::lock;
    pub use crate::language::{Language, LanguageService, Supplier};
    pub use crate::listing::files_below;
    pub use crate::preferences::Preferences;
    pub use crate::protocol::serve_standard_streams;
    pub use crate::service::{
        Answer, Change, Colour, Coloured, Completions, Depth, Edit, Feature, Fix, Fold, Highlight, Layout, Move, News,
        Problem, Query, Remark, Service,
    };
    pub use crate::stamps::Stamps;
}
