//! The generated code of every grammar of the conformance suites, as `generate.py` leaves it.

#![warn(missing_docs)]

include!("../../../target/suites/all.rs");
