//! Compiles SDF grammars into parsers for the [`spinney`] runtime.
//!
//! In a build script, [`Grammar::build`] writes the tables and a typed syntax tree for `spinney::include_grammar!`:
//!
//! ```no_run
//! spinney_build::Grammar::new("grammar/Calc.sdf").build().unwrap();
//! ```
//!
//! [`Grammar::generate`] makes the same as files to check in, which need no build script.
//!
//! At run time, [`Grammar::parser`] returns a parser at once, from a file, from text or from [`Rules`]:
//!
//! ```
//! let parser = spinney_build::Grammar::from_text("list -> item list | item").parser()?;
//! assert_eq!(parser.parse("item item")?.to_aterm(), r#"list("item",list("item"))"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cargo;
mod compile;
mod diagnostics;
mod files;
mod generated;
mod grammar;
mod output;
mod rules;
mod script;

pub use self::compile::Compiled;
pub use self::diagnostics::{Diagnostic, Error, Location};
pub use self::generated::Generated;
pub use self::grammar::{Engine, Grammar, Lexer, Lookahead, Priorities};
pub use self::rules::{Rule, Rules, Symbol};

/// Internal to Spinney's crates. Nothing here is promised to stay.
#[doc(hidden)]
pub mod internal {
    pub use crate::cargo::Finder;
    pub use crate::diagnostics::diagnostics;
    pub use crate::files::replace;
}
