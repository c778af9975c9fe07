//! Grammars through the whole pipeline, and what their parsers do. Where it can be, each point is tried on both
//! engines.

mod attributes;
mod characters;
mod common;
mod constraints;
mod diagnostics;
mod dialects;
mod enclosures;
mod errors;
mod forests;
mod formatting;
mod layouts;
mod libraries;
mod limits;
mod lists;
mod modular;
mod priorities;
mod recovery;
mod rejects;
mod renamings;
mod sdf2;
mod sdf3;
mod tables;
mod tokens;
mod trees;
mod vetoes;
