//! Errors in loading a table.

use core::fmt;

use spinney_tables::{Fault, VERSION};

/// Why bytes could not be loaded as a parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableError {
    /// The bytes are not a Spinney table.
    Foreign,
    /// The table ends too soon.
    Truncated,
    /// The table has this format version, which only a later release reads.
    Newer(u32),
    /// The table was altered. The text names the part that is wrong, for people only.
    Damaged(&'static str),
    /// The table is for the GLL engine, and the `gll` feature is off.
    NeedsGll,
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => f.write_str("this is not a Spinney table"),
            Self::Truncated => f.write_str("the table is truncated; compile the grammar again"),
            Self::Newer(version) => write!(
                f,
                "the table has format version {version}, and this release reads up to {VERSION}; \
                 use a newer Spinney or compile the grammar again"
            ),
            Self::Damaged(part) => write!(f, "the table is damaged ({part} is wrong); compile the grammar again"),
            Self::NeedsGll => f.write_str("the table is for the GLL engine; turn on the `gll` feature of `spinney`"),
        }
    }
}

impl core::error::Error for TableError {}

impl TableError {
    pub(crate) fn new(fault: Fault) -> Self {
        match fault {
            Fault::Foreign => Self::Foreign,
            Fault::Truncated => Self::Truncated,
            Fault::Newer(version) => Self::Newer(version),
            Fault::Damaged(part) => Self::Damaged(part),
        }
    }
}
