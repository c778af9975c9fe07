//! Each tier hands over to the next where it cannot be sure, and the first takes over again as soon as one stack is
//! left.
//!
//! | Tier | Runs while | What holds when it hands back |
//! |---|---|---|
//! | `stack` | One action applies | |
//! | `lookahead` | A fork is like those before it | The way that is right has been replayed onto the stack |
//! | `threads` | A fork is young, and the lookahead cannot tell; and for recovery | The surviving thread has been replayed onto the stack |
//! | `gss` | Readings stay alive or merge; and for whole forests | One path through the graph has been flushed onto the stack |

mod extents;
pub(super) mod gss;
pub(super) mod lookahead;
pub(super) mod stack;
pub(super) mod threads;

/// Which tiers may run before the last. Any of them can be left out, and the result is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiers {
    pub stack: bool,
    pub lookahead: bool,
    pub threads: bool,
}

impl Tiers {
    pub const ALL: Self = Self { stack: true, lookahead: true, threads: true };
}
