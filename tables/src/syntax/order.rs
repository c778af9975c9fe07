//! Choice by order: of the trees of a phrase, only the first that a depth-first search would find counts.
//!
//! Two trees are compared from the top and from the left, and the first pair of productions that differ decides. Left
//! recursion stands for a loop, so it is compared from the bottom instead. With `List = Item | List Item`, the tree of
//! `a b c` is a *base*, `a`, and two *layers*, each of which puts one more item after all that is below it.

use super::Syntax;
use crate::stored::stored;

/// How a production stands among those of its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub growth: Growth,
    /// The lower is tried first.
    pub place: u32,
}
stored! { struct Order { growth, place } }

/// In the order in which a loop tries them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    /// A layer that is tried before the loop stops.
    Greedy,
    Base,
    /// A layer that is tried after that.
    Lazy,
}
stored! { enum Growth { Greedy, Base, Lazy } }

impl Syntax {
    /// Whether it has a rule of ANTLR or ABNF.
    #[inline]
    pub fn has_orders(&self) -> bool {
        self.productions.iter().any(|production| production.order.is_some())
    }
}
