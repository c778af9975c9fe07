//! Each row prints its own figures.

pub mod advice;
pub mod ambiguous;
pub mod antlr;
pub mod bibtex;
pub mod cliffs;
pub mod damage;
pub mod editor;
pub mod footprint;
pub mod go;
pub mod java;
pub mod json;
pub mod layouts;
pub mod lua;
pub mod printing;
pub mod priorities;
pub mod python;
pub mod recovery;
pub mod scale;
pub mod search;
pub mod untuned;
