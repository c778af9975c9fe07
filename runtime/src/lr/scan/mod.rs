//! Finds the terminals that a state can use at a position.
//!
//! The tiers see only `input`, which is text or tokens. For text it runs a `scanner`, whose loops are `runs`. The
//! generated `lexer` uses a scanner too, ahead of the parse.

pub(super) mod input;
pub(super) mod lexer;
mod runs;
pub(super) mod scanner;
