//! Internal to Spinney; use `spinney-build`. Nothing here is promised to stay.
//!
//! Grammar text of any dialect goes in. One syntax tree with spans comes out, for the top module and all that it imports.
//!
//! - `dialect` and `modular` tell the languages apart, and `nesting` refuses text that would overflow the stack;
//! - `sdf2`, `classic` and `bnf` each read one language into `ast`;
//! - `escape` and `unicode` give characters their meaning;
//! - `load` finds modules, last among those of `built_in`;
//! - `diagnostic` and `source` serve every later stage too.

#![doc(hidden)]

pub mod ast;
mod bnf;
mod built_in;
mod classic;
mod diagnostic;
mod dialect;
mod escape;
mod load;
mod modular;
mod nesting;
mod sdf2;
mod source;
mod syntax_error;
mod unicode;

pub use self::built_in::built_in;
pub use self::diagnostic::{Diagnostic, Diagnostics, Kind};
pub use self::dialect::{Dialect, read};
pub use self::escape::quote;
pub use self::load::{Definition, Library, Request, Root, implied_root, load};
pub use self::nesting::DEEPEST;
pub use self::sdf2::tokens;
pub use self::source::{FileId, SourceFile, Sources, Span};
pub use self::unicode::{cases, show};
