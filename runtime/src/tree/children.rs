//! Finds a node's children. Postorder gives them last to first, so they are gathered before the first is returned.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Shape, Syntax};

use super::data::TreeData;
use super::node::Node;
use super::records::{Content, Record};

/// All but long lists fit without an allocation.
const INLINE: usize = 10;

/// The children of a [`Node`], in order.
#[derive(Clone)]
pub struct Children<'tree> {
    tree: &'tree TreeData<'tree>,
    floor: u32,
    /// Record indices, last child first, continued in `spilled`.
    inline: [u32; INLINE],
    spilled: Vec<u32>,
    remaining: Range<usize>,
}

/// The record indices of a node's children, from the last to the first.
#[derive(Clone)]
pub(crate) struct Backwards<'tree> {
    syntax: &'tree Syntax,
    records: &'tree [Record],
    /// The records that have not been passed.
    remaining: Range<u32>,
    /// Whether they start with a shorter list, whose children count in its place.
    has_prefix: bool,
}

impl<'tree> Backwards<'tree> {
    #[inline]
    pub fn new(syntax: &'tree Syntax, records: &'tree [Record], parent: u32) -> Self {
        let record = records[parent as usize];
        Self { syntax, records, remaining: record.first(parent)..parent, has_prefix: continues_list(syntax, record) }
    }
}

impl Iterator for Backwards<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        loop {
            let child = self.remaining.next_back()?;
            let record = self.records[child as usize];
            let first = record.first(child);
            if !self.has_prefix || first > self.remaining.start || record.is_leaf() {
                self.remaining.end = first;
                return Some(child);
            }
            self.has_prefix = continues_list(self.syntax, record);
        }
    }
}

#[inline]
fn continues_list(syntax: &Syntax, record: Record) -> bool {
    matches!(record.content(), Content::Node(production) if matches!(syntax.productions[production].shape, Shape::ListMore))
}

impl<'tree> Node<'tree> {
    /// Its children in order, literals and error nodes included.
    pub fn children(&self) -> Children<'tree> {
        Children::of(*self)
    }

    /// The child at `position`, error nodes not counted. Not for lists.
    pub(crate) fn child(&self, position: usize) -> Option<Self> {
        self.children().filter(|child| !child.record().is_skipped()).nth(position)
    }
}

impl<'tree> Children<'tree> {
    fn of(parent: Node<'tree>) -> Self {
        let tree = parent.tree;
        let floor = parent.span().start as u32;
        let mut children = Self { tree, floor, inline: [0; INLINE], spilled: Vec::new(), remaining: 0..0 };
        Backwards::new(&tree.syntax, &tree.records, parent.index).for_each(|child| children.push(child));
        children
    }

    fn push(&mut self, index: u32) {
        match self.inline.get_mut(self.remaining.end) {
            Some(slot) => *slot = index,
            None => self.spilled.push(index),
        }
        self.remaining.end += 1;
    }

    fn at(&self, slot: usize) -> Node<'tree> {
        let index = if slot < INLINE { self.inline[slot] } else { self.spilled[slot - INLINE] };
        Node::new(self.tree, index, self.floor)
    }

    /// The remaining child at `position`.
    pub(super) fn get(&self, position: usize) -> Option<Node<'tree>> {
        self.remaining.clone().nth_back(position).map(|slot| self.at(slot))
    }
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Node<'tree>;

    fn next(&mut self) -> Option<Node<'tree>> {
        self.remaining.next_back().map(|slot| self.at(slot))
    }

    fn nth(&mut self, n: usize) -> Option<Node<'tree>> {
        self.remaining.nth_back(n).map(|slot| self.at(slot))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.remaining.next().map(|slot| self.at(slot))
    }
}

impl ExactSizeIterator for Children<'_> {}

impl core::fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
