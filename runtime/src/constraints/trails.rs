//! Names for what constraints need to know of some children of a production.
//!
//! The graph-structured stack and the GLL engine share a node among all derivations of one span. Under constraints,
//! they share it only among those with one *trail*: the same joined extent, and the same for each measured child.

use alloc::vec::Vec;

use spinney_tables::Production;

use super::{Extent, Judge};
use crate::map::{FastMap, clear_map};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TrailId(u32);

impl TrailId {
    /// That of no children, and the only one in a grammar without constraints.
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Trail {
    whole: Extent,
    measured: Option<Measured>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Measured {
    child: u32,
    extent: Extent,
    /// Has the other measured children.
    rest: TrailId,
}

#[derive(Debug, Default)]
pub(crate) struct Trails {
    /// From the second on.
    all: Vec<Trail>,
    ids: FastMap<Trail, TrailId>,
    /// For each node of the raw forest that has been given one.
    of_nodes: Vec<TrailId>,
}

impl Trails {
    const EMPTY: Trail = Trail { whole: Extent::HOLLOW, measured: None };

    pub fn clear(&mut self) {
        self.all.clear();
        self.of_nodes.clear();
        clear_map(&mut self.ids);
    }

    pub fn memory(&self) -> usize {
        3 * size_of::<Trail>() * self.all.len()
    }

    pub fn whole(&self, id: TrailId) -> Extent {
        self.get(id).whole
    }

    /// A trail with one more child, on its left or on its right. `child` counts without layout.
    pub fn extend(
        &mut self,
        judge: Judge<'_>,
        (id, is_on_left): (TrailId, bool),
        production: &Production,
        (child, extent): (u32, Extent),
    ) -> TrailId {
        if extent.is_hollow() {
            return id;
        }
        let Trail { whole, measured } = self.get(id);
        let whole = if is_on_left { judge.join(extent, whole) } else { judge.join(whole, extent) };
        let measured = if production.measures(child) { Some(Measured { child, extent, rest: id }) } else { measured };
        self.intern(Trail { whole, measured })
    }

    /// What the phrases around a finished production see of it.
    pub fn finish(&mut self, id: TrailId, production: &Production) -> TrailId {
        let whole = self.whole(id);
        if production.ignores_layout { TrailId::EMPTY } else { self.intern(Trail { whole, measured: None }) }
    }

    /// Makes `children` the first `count`. Those that are not measured are hollow.
    pub fn spell(&self, id: TrailId, count: usize, children: &mut Vec<Extent>) {
        children.clear();
        children.resize(count, Extent::HOLLOW);
        for measured in core::iter::successors(self.get(id).measured, |measured| self.get(measured.rest).measured) {
            if let Some(child) = children.get_mut(measured.child as usize) {
                *child = measured.extent;
            }
        }
    }

    pub fn of_node(&self, node: u32) -> TrailId {
        self.of_nodes.get(node as usize).copied().unwrap_or(TrailId::EMPTY)
    }

    #[inline]
    pub fn give(&mut self, node: u32, id: TrailId) {
        if id != TrailId::EMPTY {
            self.of_nodes.resize(self.of_nodes.len().max(node as usize + 1), TrailId::EMPTY);
            self.of_nodes[node as usize] = id;
        }
    }

    fn get(&self, id: TrailId) -> Trail {
        self.all.get((id.0 as usize).wrapping_sub(1)).copied().unwrap_or(Self::EMPTY)
    }

    fn intern(&mut self, trail: Trail) -> TrailId {
        if trail == Self::EMPTY {
            return TrailId::EMPTY;
        }
        *self.ids.entry(trail).or_insert_with(|| {
            self.all.push(trail);
            TrailId(self.all.len() as u32)
        })
    }
}
