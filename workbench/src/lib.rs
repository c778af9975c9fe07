//! Tools for writers of Spinney grammars. The `spinney` command is built on them; build scripts need none.
//!
//! - [`Inspection`] shows a grammar's normal form, sets, tables, conflicts and graphs.
//! - [`Check`] finds its flaws, and remedies that have been tried.
//! - [`Corpus`] runs files of inputs and expected trees, and [`assert_corpus`] does so in a `#[test]`.
//! - [`AmbiguitySearch`] generates sentences until it finds ambiguous ones.
//!
//! ```
//! use spinney_build::Grammar;
//! use spinney_workbench::{Inspection, View};
//!
//! let grammar = Grammar::from_text("sum -> sum + sum | n");
//! let conflicts = Inspection::new(View::Conflicts).run(&grammar)?;
//! assert!(conflicts.contains("n + n • +"));
//! # Ok::<(), spinney_workbench::Error>(())
//! ```

mod ambiguities;
mod check;
mod corpus;
mod diagram;
mod escape;
#[allow(missing_docs, reason = "its public items are internal")]
mod files;
mod inspect;
mod observe;
mod print;
#[allow(missing_docs, reason = "its public items are internal")]
mod statistics;

use std::fmt;

pub use self::ambiguities::{AmbiguitySearch, Finding, Findings};
pub use self::check::Check;
pub use self::corpus::{Corpus, Report, assert_corpus};
pub use self::inspect::{Format, Inspection, View};

/// Internal to the `spinney` command. Nothing here is promised to stay.
#[doc(hidden)]
pub mod internal {
    pub use crate::files::{Change, Encoded, line_end_of, overwrite};
    pub use crate::observe::trace;
    pub use crate::print::{Labels, Parse, Style, past_limit, print, print_compact, print_lisp};
    pub use crate::statistics::Statistics;
}

/// Why a tool could not do its work.
#[derive(Clone)]
#[non_exhaustive]
pub enum Error {
    /// The grammar has errors.
    Grammar(spinney_build::Error),
    /// A file could not be read or written, or the request makes no sense for this grammar.
    Other(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grammar(error) => error.fmt(f),
            Self::Other(message) => f.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl From<spinney_compiler::Refusal> for Error {
    fn from(refusal: spinney_compiler::Refusal) -> Self {
        Self::Grammar(refusal.into())
    }
}

impl From<spinney_build::Error> for Error {
    fn from(error: spinney_build::Error) -> Self {
        Self::Grammar(error)
    }
}
