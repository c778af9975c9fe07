//! From a node to its parent and siblings, and from an offset to a node.
//!
//! Records lead only downwards, so the first such question indexes the whole tree.

use alloc::vec::Vec;

use super::data::TreeData;
use super::node::Node;
use crate::NONE;

/// The indices of the records around one, or `NONE`.
#[derive(Clone, Copy)]
pub(crate) struct Links {
    parent: u32,
    previous: u32,
    next: u32,
    /// Where the parent's text starts.
    floor: u32,
}

impl Links {
    pub(super) fn of<'tree>(tree: &'tree TreeData<'tree>) -> Vec<Self> {
        let mut all = alloc::vec![Self { parent: NONE, previous: NONE, next: NONE, floor: 0 }; tree.records.len()];
        let top = tree.records.len() as u32 - 1;
        let mut pending = alloc::vec![Node::new(tree, top, 0)];
        while let Some(node) = pending.pop() {
            let parent = if node.index == top { NONE } else { node.index };
            let mut previous = NONE;
            for child in node.children() {
                all[child.id()] = Self { parent, previous, next: NONE, floor: child.floor };
                if let Some(before) = all.get_mut(previous as usize) {
                    before.next = child.index;
                }
                previous = child.index;
                pending.extend((!child.record().is_leaf()).then_some(child));
            }
        }
        all
    }
}

impl<'tree> Node<'tree> {
    /// The node that it is a child of; `None` for the root.
    ///
    /// The first call of this or a method for siblings indexes the tree, at 16 bytes a node. Later ones take constant time.
    pub fn parent(&self) -> Option<Self> {
        linked(self.tree, self.links().parent)
    }

    /// Its parent, that one's parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Node<'tree>> + use<'tree> {
        core::iter::successors(self.parent(), Node::parent)
    }

    /// The child of its parent that comes before it. Literals and separators count.
    pub fn previous_sibling(&self) -> Option<Self> {
        linked(self.tree, self.links().previous)
    }

    /// The child of its parent that comes after it. Literals and separators count.
    pub fn next_sibling(&self) -> Option<Self> {
        linked(self.tree, self.links().next)
    }

    fn links(&self) -> Links {
        self.tree.links()[self.id()]
    }
}

fn linked<'tree>(tree: &'tree TreeData<'tree>, index: u32) -> Option<Node<'tree>> {
    tree.links().get(index as usize).map(|links| Node::new(tree, index, links.floor))
}

pub(super) fn node_at<'tree>(tree: &'tree TreeData<'tree>, offset: usize) -> Option<Node<'tree>> {
    // The ends of records ascend, and only a leaf raises them.
    let index = tree.records.partition_point(|record| record.end as usize <= offset);
    core::iter::successors(linked(tree, index as u32), Node::parent).find(|node| node.span().start <= offset)
}
