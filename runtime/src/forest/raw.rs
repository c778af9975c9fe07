//! What an engine records: every derivation it finds, binarised and shared, before `prefer`, `avoid` and cycles count.
//!
//! A node holds the derivations of all contexts. Priorities are therefore applied again when it is read.

use alloc::vec::Vec;

use crate::ids::NONE;
use crate::limits::{LimitError, headroom};
use crate::syntax::{FilterId, ProductionId, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawKind {
    Symbol(SymbolId),
    /// Some of the symbols of a production.
    Part,
    /// An entry of the LR stack, whose subtree is already in the tree.
    Done(u32),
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
    pub rejected: bool,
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
    /// The numbers of nodes and of derivations at the last [`RawForest::regroup`].
    grouped: (usize, usize),
    scratch: Vec<Packed>,
}

impl RawForest {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.packed.clear();
        self.grouped = (0, 0);
    }

    /// Puts the derivations of each new node next to each other. Engines call it after each position, while those are
    /// still in the cache; reading them from scattered lists later would take ten times as long.
    pub fn regroup(&mut self) {
        let (nodes, packed) = core::mem::replace(&mut self.grouped, (self.nodes.len(), self.packed.len()));
        if self.packed.len() - packed < 256 {
            return;
        }
        let mut grouped = core::mem::take(&mut self.scratch);
        grouped.clear();
        let mut heads = Vec::with_capacity(self.nodes.len() - nodes);
        for node in nodes..self.nodes.len() {
            let first = grouped.len();
            for &derivation in self.derivations(node as u32) {
                grouped.push(Packed { next: (packed + grouped.len() + 1) as u32, ..derivation });
            }
            let last = grouped[first..].last_mut().map(|last| last.next = NONE);
            heads.push(last.map_or(NONE, |()| (packed + first) as u32));
        }
        // If an older node has gained a derivation, it points into this stretch, which must then stay as it is.
        if grouped.len() == self.packed.len() - packed {
            self.packed[packed..].copy_from_slice(&grouped);
            self.nodes[nodes..].iter_mut().zip(heads).for_each(|(node, head)| node.packed = head);
        }
        self.scratch = grouped;
    }

    pub fn add(&mut self, kind: RawKind, start: u32, end: u32) -> u32 {
        self.nodes.push(RawNode { kind, start, end, packed: NONE, rejected: false });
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
        Ok(headroom(&mut self.nodes)? + headroom(&mut self.packed)?)
    }
}
