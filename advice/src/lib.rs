//! Internal to Spinney; use `spinney-build` and `spinney-workbench`. Nothing here is promised to stay.
//!
//! All advice that comes from parsing texts. A compiled grammar goes in, and warnings come out.
//!
//! - `flaws` makes sentences of the grammar, and tells from their readings what is wrong. A build runs a few probes.
//! - `remedies` runs many more, and tries changes on copies of the grammar. `spinney check` does that.

#![doc(hidden)]

pub mod flaws;
#[cfg(feature = "remedies")]
pub mod remedies;

pub use self::flaws::probe;
