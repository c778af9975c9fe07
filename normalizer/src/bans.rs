//! What priorities come to: at each position of a production, the productions that are *banned*, and how deep.

use std::collections::{BTreeMap, BTreeSet};

use spinney_tables::{Origin, Side};

/// How far below a position a production is banned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reach {
    Child,
    /// As the child, and below a chain of injections.
    Injections,
    /// As the child, its first or last child, and so on down. The right edge of `a + -b` is the sum, `-b` and `b`.
    Edge(Side),
    /// As the child, its operands on both sides, theirs, and so on down: wherever no literals enclose it.
    Operands,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ban {
    pub origin: Origin,
    pub reach: Reach,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bans(pub BTreeSet<Ban>);

impl Bans {
    /// Whether a production is banned as the child, as it is by every reach.
    pub fn has(&self, origin: Origin) -> bool {
        self.0.range(Ban { origin, reach: Reach::Child }..).next().is_some_and(|ban| ban.origin == origin)
    }
}

#[derive(Default)]
pub(crate) struct Forbidden {
    /// By production and position.
    pub always: BTreeMap<(Origin, usize), Bans>,
    /// The productions that end in `A B*` and are banned from the right edge of the `A`, unless the list is empty.
    pub before_items: BTreeSet<Origin>,
}

impl Forbidden {
    pub fn add(&mut self, parent: Origin, position: usize, ban: Ban) {
        self.always.entry((parent, position)).or_default().0.insert(ban);
    }

    pub fn at(&self, parent: Origin, position: usize) -> Option<&Bans> {
        self.always.get(&(parent, position))
    }

    pub fn has(&self, parent: Origin, position: usize, child: Origin) -> bool {
        self.at(parent, position).is_some_and(|bans| bans.has(child))
    }
}
