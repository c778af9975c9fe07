//! Finds the terminals that a state can use at a position.
//!
//! The tiers see only `input`, which is `text` or tokens. Text runs a `scanner`, whose loops are `runs`, and leaves
//! to `nested` what is too deep for that. The generated `lexer` uses a scanner too, ahead of the parse.

pub(super) mod input;
pub(super) mod lexer;
mod nested;
mod runs;
pub(super) mod scanner;
pub(super) mod text;
