//! Why bytes are no valid table.

/// The runtime's `TableError` words these for users.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Foreign,
    Truncated,
    /// With the format's version.
    Newer(u32),
    /// With the part that is wrong.
    Damaged(&'static str),
}

pub(crate) fn require(holds: bool, part: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Damaged(part)) }
}
