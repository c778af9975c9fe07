//! Internal to Spinney; use `spinney` and `spinney-build`. Nothing here is promised to stay.
//!
//! What the generator writes and the runtime reads. Neither needs the other for it.
//!
//! - `syntax` is the normal form of a grammar;
//! - `automaton` is an LR automaton with its scanners;
//! - `lexer` is a lexer with modes;
//! - `file` turns those into bytes and back, and converts the formats of earlier releases;
//! - `packed` keeps the states of those as bytes until they are used;
//! - `stored` implements serde's traits for those;
//! - `style` is what a printer needs besides;
//! - `text` names places and characters for messages;
//! - `ids` has the index types that all of Spinney's crates use.
//!
//! Whatever is loaded is validated before it is used: every index in it is in range.

#![doc(hidden)]
#![no_std]

extern crate alloc;

#[cfg(not(target_has_atomic = "ptr"))]
compile_error!("spinney needs a target with atomic pointers: parsers and trees share their tables through `Arc`");

mod automaton;
mod fault;
mod file;
mod ids;
mod lexer;
mod packed;
mod stored;
mod style;
mod syntax;
mod text;

pub use self::automaton::*;
pub use self::fault::Fault;
pub use self::file::{Embedded, MAGIC, STYLE_MAGIC, Tables, VERSION, checksum, reseal};
pub use self::ids::{Id, IdVec};
pub use self::lexer::*;
pub use self::packed::Packed;
pub use self::style::*;
pub use self::syntax::*;
pub use self::text::{Directive, LineColumn, invisible, is_word_character, shared_length};
