//! Nestings that parse, and are then refused.
//!
//! Under complete priorities, `a == b == c` is read as if `==` were left-associative. That one `==` is the first child
//! of the other is a *misuse* of `non-assoc`. The error can then say what to put in brackets, and recovery keeps the
//! tree.

use super::{Origin, Syntax};
use crate::stored::stored;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Left,
    Right,
}
stored! { enum Side { Left, Right } }

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// `child` may not be the outermost child of `parent` on one side, even below injections.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misuse {
    pub parent: Origin,
    pub side: Side,
    pub child: Origin,
}
stored! { struct Misuse { parent, side, child } }

impl Syntax {
    pub fn is_misuse(&self, parent: Origin, side: Side, child: Origin) -> bool {
        self.misuses.binary_search(&Misuse { parent, side, child }).is_ok()
    }
}
