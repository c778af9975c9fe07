//! What an engine records: every derivation it finds, binarised and shared, before `prefer`, `avoid` and cycles count.
//!
//! A node holds the derivations of all contexts. Priorities are therefore applied again when it is read.

use alloc::vec::Vec;

use spinney_tables::{Cohorts, FilterId, ProductionId, SymbolId};

use super::frozen::Frozen;
use crate::NONE;
use crate::error::LimitError;
use crate::limits::headroom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawKind {
    Symbol(SymbolId),
    /// Some of the symbols of a production.
    Part,
    /// An entry of the LR stack, whose subtree is already in the tree.
    Done(u32),
    /// A phrase of [`RawForest::frozen`].
    Frozen(u32),
    /// Something that no tree shows.
    Hidden,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RawNode {
    pub kind: RawKind,
    pub start: u32,
    pub end: u32,
    /// The newest derivation.
    pub packed: u32,
    /// Its derivations by productions of these cohorts do not count.
    pub rejected: Cohorts,
}

/// One derivation: up to two children, each a symbol or a part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    pub slot: u32,
    pub left: u32,
    pub right: u32,
    pub next: u32,
}

/// A place in a production, with the filters on the two children of a derivation made there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub production: Option<ProductionId>,
    pub left: FilterId,
    pub right: FilterId,
}

#[derive(Debug, Default)]
pub(crate) struct RawForest {
    pub nodes: Vec<RawNode>,
    pub packed: Vec<Packed>,
    pub frozen: Frozen,
    /// The numbers of nodes and of derivations at the last [`RawForest::regroup`].
    grouped: (usize, usize),
    scratch: Vec<Packed>,
    owners: Vec<u32>,
}

impl RawForest {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.packed.clear();
        self.frozen.clear();
        self.grouped = (0, 0);
    }

    /// Its nodes and derivations.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.packed.len()
    }

    /// Notes that the derivations of each node so far are next to each other already.
    pub fn skip_regrouping(&mut self) {
        self.grouped = (self.nodes.len(), self.packed.len());
    }

    /// Puts the derivations of each new node next to each other. Engines call it after each position, while those are
    /// still in the cache; reading them from scattered lists later would take ten times as long.
    pub fn regroup(&mut self) {
        let (nodes, base) = core::mem::replace(&mut self.grouped, (self.nodes.len(), self.packed.len()));
        let (nodes, stretch) = (&mut self.nodes[nodes..], &mut self.packed[base..]);
        if stretch.len() < 256 {
            return;
        }
        // A counting sort, because following one list at a time waits for each link. Each derivation learns its
        // owner from the newer one that links to it.
        let (scratch, owners) = (&mut self.scratch, &mut self.owners);
        owners.clear();
        owners.resize(stretch.len(), NONE);
        for (owner, node) in (0..).zip(&*nodes).filter(|(_, node)| node.packed != NONE) {
            owners[node.packed as usize - base] = owner;
        }
        let mut places = alloc::vec![0u32; nodes.len()];
        for (index, derivation) in stretch.iter().enumerate().rev() {
            let owner = owners[index];
            // An older node has gained a derivation. It points into this stretch, which must then stay as it is.
            let Some(count) = places.get_mut(owner as usize) else { return };
            *count += 1;
            if derivation.next != NONE {
                owners[derivation.next as usize - base] = owner;
            }
        }
        let mut first = base as u32;
        for (node, place) in nodes.iter_mut().zip(&mut places).filter(|(_, count)| **count > 0) {
            node.packed = first;
            let count = core::mem::replace(place, first);
            first += count;
        }
        // `places` now holds where each node's next derivation goes.
        scratch.clear();
        scratch.extend_from_slice(stretch);
        for (&derivation, &owner) in scratch.iter().zip(&*owners).rev() {
            let place = &mut places[owner as usize];
            let next = if derivation.next == NONE { NONE } else { *place + 1 };
            stretch[*place as usize - base] = Packed { next, ..derivation };
            *place += 1;
        }
    }

    pub fn add(&mut self, kind: RawKind, start: u32, end: u32) -> u32 {
        self.nodes.push(RawNode { kind, start, end, packed: NONE, rejected: Cohorts::NONE });
        self.nodes.len() as u32 - 1
    }

    #[inline]
    pub fn node(&self, id: u32) -> &RawNode {
        &self.nodes[id as usize]
    }

    /// Adds a derivation. Repeats come close together and are mostly caught here; reading removes the rest.
    #[inline]
    pub fn pack(&mut self, node: u32, slot: u32, left: u32, right: u32) {
        let node = &mut self.nodes[node as usize];
        let mut recent = node.packed;
        for _ in 0..2 {
            let Some(packed) = self.packed.get(recent as usize) else { break };
            if (packed.slot, packed.left, packed.right) == (slot, left, right) {
                return;
            }
            recent = packed.next;
        }
        self.packed.push(Packed { slot, left, right, next: node.packed });
        node.packed = self.packed.len() as u32 - 1;
    }

    pub fn derivations(&self, node: u32) -> impl Iterator<Item = &Packed> {
        let at = |index: u32| self.packed.get(index as usize);
        core::iter::successors(at(self.node(node).packed), move |packed| at(packed.next))
    }

    pub fn memory(&mut self) -> Result<usize, LimitError> {
        Ok(headroom(&mut self.nodes)? + headroom(&mut self.packed)? + self.frozen.memory()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lists(raw: &RawForest) -> Vec<Vec<(u32, u32, u32)>> {
        let list = |node| raw.derivations(node).map(|packed| (packed.slot, packed.left, packed.right)).collect();
        (0..raw.nodes.len() as u32).map(list).collect()
    }

    #[test]
    fn regrouping_keeps_every_list_and_joins_those_of_new_nodes() {
        let mut raw = RawForest::default();
        for touches_an_older_node in [false, true, false] {
            let first = raw.nodes.len() as u32;
            (0..8).for_each(|_| _ = raw.add(RawKind::Part, 0, 0));
            // Some of the nodes get no derivation.
            (0..300).for_each(|index| raw.pack(first + index * index % 7, index % 3, index, first));
            if touches_an_older_node {
                raw.pack(0, 9, 9, 9);
            }
            let before = lists(&raw);
            raw.regroup();
            assert_eq!(lists(&raw), before);
            let mut new = (0..).zip(&raw.packed).skip(raw.packed.len() - 300);
            assert_eq!(new.all(|(index, packed)| [index + 1, NONE].contains(&packed.next)), !touches_an_older_node);
        }
    }
}
