//! Choice by order: of the trees of a phrase, only the first that a depth-first search would find counts.
//!
//! Two trees are compared from the top and from the left, and the first pair of productions that differ decides. Left
//! recursion stands for a loop, so it is compared from the bottom instead. With `List = Item | List Item`, the tree of
//! `a b c` is a *base*, `a`, and two *layers*, each of which puts one more item after all that is below it.

use super::{Production, Syntax};
use crate::stored::stored;

/// How a production stands among those of its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub growth: Growth,
    /// The lower is tried first.
    pub place: u32,
    /// How tightly it binds, if it is an operator.
    pub level: u32,
    /// The level that a layer must have to be greedy in its last child. In `e "*" e`, that of `"+"` is too low.
    pub floor: u32,
}
stored! { struct Order { growth, place, level, floor } }

impl Order {
    /// That of a production that is no operator.
    pub const fn new(growth: Growth, place: u32) -> Self {
        Self { growth, place, level: u32::MAX, floor: 0 }
    }
}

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
    /// None for a production of SDF, whose readings have no order.
    #[inline]
    pub fn order(&self, production: &Production) -> Option<Order> {
        *self.orders.get(production.origin.0 as usize)?
    }
}
