//! The generated code of every grammar of the conformance suites.

#![warn(missing_docs)]

include!(concat!(env!("OUT_DIR"), "/all.rs"));
