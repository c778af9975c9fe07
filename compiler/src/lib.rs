//! Internal to Spinney; use `spinney-build`. Nothing here is promised to stay.
//!
//! A grammar and its options go in. Tables, Rust code and reports come out. It knows nothing of Cargo, and writes no
//! file.
//!
//! | Step | Makes | Where |
//! |---|---|---|
//! | [`Options::load`] | The modules, as they were read | `load` |
//! | [`Options::normalize`] | An [`Analysis`], with the normal form | `load` |
//! | [`Analysis::tables`] | The tables | `analysis` |
//! | [`codegen::generate`] | The Rust module | `codegen` |
//!
//! `report` and `allowances` choose the messages that users see, `amend` makes changed copies of a grammar, and `stack`
//! gives each step room to recurse.

#![doc(hidden)]

mod allowances;
mod amend;
mod analysis;
pub mod codegen;
mod load;
mod options;
mod report;
mod stack;

pub use spinney_tablegen::Lookahead;

pub use self::amend::Amendment;
pub use self::analysis::Analysis;
pub use self::load::{Inputs, Loaded, Purpose};
pub use self::options::{Engine, Lexer, Libraries, Options};
pub use self::report::{Refusal, Report};
pub use self::stack::with_room;
