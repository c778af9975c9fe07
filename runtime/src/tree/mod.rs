//! One reading of a text, with nothing of the text lost.

mod aterm;
mod children;
mod cursor;
mod node;
mod production;
pub(crate) mod records;
mod serialize;
pub(crate) mod typed;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use spinney_tables::Syntax;

pub(crate) use self::aterm::{Brackets, write_leaf};
pub use self::children::Children;
pub use self::cursor::{Cursor, Visit, Walk};
pub use self::node::{Node, NodeKind};
pub use self::production::Production;
use self::records::{Record, TreeData};
use self::typed::{FromNode, Start, Untyped};

/// One reading of a text. It borrows the text, and loses none of it: see [`Tree::pieces`].
///
/// `S` says what [`Tree::root`] returns: a generated type, or an untyped [`Node`].
///
/// Displaying a tree prints its abstract syntax as an ATerm.
pub struct Tree<'input, S = Untyped> {
    pub(crate) data: TreeData<'input>,
    start: PhantomData<fn() -> S>,
}

impl<'input, S> Tree<'input, S> {
    pub(crate) fn new(syntax: Arc<Syntax>, text: &'input str, records: Vec<Record>) -> Self {
        Self { data: TreeData { syntax, text, records }, start: PhantomData }
    }

    /// The root, as the type of the start symbol.
    pub fn root(&self) -> S::Root<'_>
    where
        S: Start,
    {
        FromNode::from_node(if S::IS_CHOICE { self.top() } else { self.root_node() })
    }

    /// The root, untyped.
    pub fn root_node(&self) -> Node<'_> {
        let top = self.top();
        top.children().find(|child| child.kind() != NodeKind::Error).unwrap_or(top)
    }

    /// The whole text, with the layout around the root.
    pub fn text(&self) -> &'input str {
        self.data.text
    }

    /// Visits every node, parents first. Text that recovery skipped before or after the root is visited too.
    pub fn walk(&self) -> Walk<'_> {
        Walk::below(self.top())
    }

    /// The text cut into leaves and the layout between them. Joined, the pieces are the text.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let data = &self.data;
        let leaves = data.records.iter().zip(0..).filter(|(record, _)| record.is_leaf() && record.from < record.end);
        let leaves = leaves.map(move |(record, index)| Some(Node::new(data, index, record.from)));
        let mut covered = 0;
        leaves.chain([None]).flat_map(move |leaf| {
            let span = leaf.map_or(data.text.len()..data.text.len(), |leaf| leaf.span());
            let gap = core::mem::replace(&mut covered, span.end)..span.start;
            let piece =
                |span: Range<usize>, leaf| Piece { text: data.text.get(span.clone()).unwrap_or(""), span, leaf };
            let layout = (!gap.is_empty()).then(|| piece(gap, None));
            layout.into_iter().chain(leaf.map(|leaf| piece(span, Some(leaf))))
        })
    }

    /// The abstract syntax as an ATerm, such as `Add(Int("1"),Int("2"))`.
    pub fn to_aterm(&self) -> String {
        self.root_node().to_aterm()
    }

    /// Forgets the type of the root.
    pub fn untyped(self) -> Tree<'input> {
        Tree { data: self.data, start: PhantomData }
    }

    fn top(&self) -> Node<'_> {
        Node::new(&self.data, self.data.records.len() as u32 - 1, 0)
    }
}

impl<S> Clone for Tree<'_, S> {
    fn clone(&self) -> Self {
        Self { data: self.data.clone(), start: PhantomData }
    }
}

impl<S> fmt::Display for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        aterm::write(self.root_node(), f)
    }
}

impl<S> fmt::Debug for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A stretch of a tree's text: a leaf, or the layout and comments between two leaves.
#[derive(Clone, Debug)]
pub struct Piece<'tree> {
    text: &'tree str,
    span: Range<usize>,
    leaf: Option<Node<'tree>>,
}

impl<'tree> Piece<'tree> {
    /// Its text.
    pub fn text(&self) -> &'tree str {
        self.text
    }

    /// Its byte offsets.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The leaf, or `None` for layout.
    pub fn leaf(&self) -> Option<Node<'tree>> {
        self.leaf
    }
}
