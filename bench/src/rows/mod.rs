//! Each row prints its own figures.

pub mod ambiguous;
pub mod bibtex;
pub mod footprint;
pub mod java;
pub mod json;
pub mod priorities;
pub mod recovery;
pub mod scale;
