//! Internal to Spinney; use `spinney-build`. Nothing here is promised to stay.
//!
//! Grammar text of any dialect goes in. One syntax tree with spans comes out, for the top module and all that it
//! imports.
//!
//! - `dialect` and `modular` tell the languages apart;
//! - `modern` (SDF2 and SDF3), `classic` and `bnf` read them into `ast`, within the bound of `nesting`;
//! - `foreign` reads ANTLR and ABNF;
//! - `peg` runs their pest grammars;
//! - `escape` and `unicode` give characters their meaning;
//! - `load` reads the modules that `search` finds, last among those of `built_in`;
//! - `sketch` reads any text, for an editor, under the feature of that name;
//! - `diagnostic` and `source` serve every later stage too.

#![doc(hidden)]

pub mod ast;
mod bnf;
mod built_in;
mod classic;
mod diagnostic;
mod dialect;
mod escape;
pub mod foreign;
mod load;
mod modern;
mod modular;
mod nesting;
mod peg;
mod search;
#[cfg(feature = "sketch")]
pub mod sketch;
mod source;
mod syntax_error;
mod unicode;

pub use self::built_in::{built_in, built_in_names};
pub use self::diagnostic::{Diagnostic, Diagnostics, Fix, Kind};
pub use self::dialect::{Dialect, read};
pub use self::escape::quote;
pub use self::load::{Definition, Request, Root, load, read_text};
#[cfg(feature = "tidy")]
pub use self::modern::tidy::{Shape, tidy};
pub use self::modern::tokens;
pub use self::nesting::DEEPEST;
pub use self::search::{Found, Library, SearchPath, Unsaved, identity, implied_root};
pub use self::source::{FileId, SourceFile, Sources, Span};
pub use self::unicode::{cases, show};
