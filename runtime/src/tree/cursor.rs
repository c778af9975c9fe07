//! Moving through a tree without recursion.

use alloc::vec::Vec;

use super::children::Children;
use super::node::Node;

impl<'tree> Node<'tree> {
    /// A cursor that starts here and can move anywhere below.
    pub fn cursor(&self) -> Cursor<'tree> {
        Cursor::new(*self)
    }

    /// Visits this node and all below it, parents first.
    pub fn walk(&self) -> Walk<'tree> {
        Walk::new(*self)
    }
}

/// A place in a tree that can move to its parent, its children and its siblings.
///
/// Each move returns whether there was such a node; if not, the cursor stays.
#[derive(Clone, Debug)]
pub struct Cursor<'tree> {
    root: Node<'tree>,
    /// For each level below the root: the siblings, and which of them is on the path.
    path: Vec<(Children<'tree>, usize)>,
}

impl<'tree> Cursor<'tree> {
    fn new(root: Node<'tree>) -> Self {
        Self { root, path: Vec::new() }
    }

    /// The node that it is on.
    pub fn node(&self) -> Node<'tree> {
        self.path.last().and_then(|(siblings, position)| siblings.get(*position)).unwrap_or(self.root)
    }

    /// How far it is below the node that it started on.
    pub fn depth(&self) -> usize {
        self.path.len()
    }

    /// Moves to the first child.
    pub fn goto_first_child(&mut self) -> bool {
        let children = self.node().children();
        let any = children.len() > 0;
        if any {
            self.path.push((children, 0));
        }
        any
    }

    /// Moves to the next sibling.
    pub fn goto_next_sibling(&mut self) -> bool {
        self.move_sideways(1)
    }

    /// Moves to the previous sibling.
    pub fn goto_previous_sibling(&mut self) -> bool {
        self.move_sideways(-1)
    }

    /// Moves to the parent.
    pub fn goto_parent(&mut self) -> bool {
        self.path.pop().is_some()
    }

    fn move_sideways(&mut self, step: isize) -> bool {
        let Some((siblings, position)) = self.path.last_mut() else { return false };
        let target = position.checked_add_signed(step).filter(|&target| target < siblings.len());
        *position = target.unwrap_or(*position);
        target.is_some()
    }
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<'tree> {
    /// Comes before the node's children.
    Enter(Node<'tree>),
    /// Comes after them.
    Leave(Node<'tree>),
}

/// A depth-first walk that enters and leaves each node.
#[derive(Clone, Debug)]
pub struct Walk<'tree> {
    /// The last comes next.
    pending: Vec<Visit<'tree>>,
}

impl<'tree> Walk<'tree> {
    fn new(root: Node<'tree>) -> Self {
        Self { pending: alloc::vec![Visit::Enter(root)] }
    }

    pub(super) fn below(parent: Node<'tree>) -> Self {
        Self { pending: parent.children().rev().map(Visit::Enter).collect() }
    }

    /// Only the nodes, each as it is entered.
    pub fn nodes(self) -> impl Iterator<Item = Node<'tree>> {
        self.filter_map(|visit| match visit {
            Visit::Enter(node) => Some(node),
            Visit::Leave(_) => None,
        })
    }
}

impl<'tree> Iterator for Walk<'tree> {
    type Item = Visit<'tree>;

    fn next(&mut self) -> Option<Visit<'tree>> {
        let visit = self.pending.pop()?;
        if let Visit::Enter(node) = visit {
            self.pending.push(Visit::Leave(node));
            self.pending.extend(node.children().rev().map(Visit::Enter));
        }
        Some(visit)
    }
}
