//! One reading of a text, with nothing of the text lost.

mod aterm;
pub(crate) mod children;
pub(crate) mod comments;
mod cursor;
pub(crate) mod data;
pub(crate) mod gather;
mod links;
mod node;
mod owned;
mod pieces;
mod production;
#[allow(missing_docs, reason = "its public items are internal")]
pub(crate) mod records;
mod serialize;
pub(crate) mod typed;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use spinney_tables::Syntax;

pub(crate) use self::aterm::{Brackets, write_leaf};
pub use self::children::Children;
pub use self::cursor::{Cursor, Visit, Walk};
use self::data::{Caches, Text, TreeData};
pub use self::node::{Node, NodeKind};
pub use self::owned::OwnedTree;
pub use self::pieces::Piece;
pub use self::production::Production;
use self::records::Record;
use self::typed::{FromNode, Start, Untyped, View};

/// One reading of a text. It borrows the text, and loses none of it: see [`Tree::pieces`]. An [`OwnedTree`] owns it.
///
/// `S` says what [`Tree::root`] returns: a generated type, or an untyped [`Node`].
///
/// Displaying a tree prints its abstract syntax as an ATerm.
pub struct Tree<'input, S = Untyped> {
    text: &'input str,
    pub(crate) data: TreeData<'input, Caches>,
    start: PhantomData<fn() -> S>,
}

/// The methods that [`Tree`] and [`OwnedTree`] have alike.
macro_rules! tree_methods {
    () => {
        /// The root, as the type of the start symbol.
        pub fn root(&self) -> S::Root<'_>
        where
            S: Start,
        {
            FromNode::from_node(if S::IS_CHOICE { self.data.top() } else { self.root_node() })
        }

        /// The root, untyped.
        pub fn root_node(&self) -> Node<'_> {
            self.data.top().child(0).unwrap_or(self.data.top())
        }

        /// Visits every node, parents first. Text that recovery skipped before or after the root is visited too.
        pub fn walk(&self) -> Walk<'_> {
            Walk::below(self.data.top())
        }

        /// All nodes of one generated type, parents first: `tree.descendants::<exp::Add>()`.
        pub fn descendants<'tree, T: View<'tree>>(&'tree self) -> impl Iterator<Item = T> {
            self.root_node().descendants()
        }

        /// The smallest node that has the byte at an offset: a leaf, or in layout the node around that. There is none
        /// in the layout around the root.
        pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
            $crate::tree::links::node_at(&self.data, offset)
        }

        /// The node that a part of this tree's owned syntax tree was made from, which has its comments and its parent.
        /// None for a span that you have made.
        pub fn node(&self, span: $crate::Span) -> Option<Node<'_>> {
            let id = span.id().filter(|&id| id < self.data.records.len())?;
            Some(Node::new(&self.data, id as u32, span.range().start as u32)).filter(|node| node.span() == span.range())
        }

        /// The text cut into leaves and the layout between them. Joined, the pieces are the text.
        pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
            $crate::tree::pieces::with_layout(&self.data, $crate::tree::pieces::leaves(&self.data))
        }

        /// The same, with each comment as a piece of its own.
        pub fn pieces_with_comments(&self) -> impl Iterator<Item = Piece<'_>> {
            $crate::tree::pieces::with_layout(&self.data, $crate::tree::pieces::leaves_and_comments(&self.data))
        }

        /// The comments, in order: the pieces of layout that are neither white space nor a backslash before a line end.
        /// The line end after a comment is no part of it.
        pub fn comments(&self) -> impl DoubleEndedIterator<Item = Piece<'_>> {
            $crate::tree::pieces::comments(&self.data, self.data.top().tree.remarks())
        }

        /// The abstract syntax as an ATerm, such as `Add(Int("1"),Int("2"))`.
        pub fn to_aterm(&self) -> String {
            self.root_node().to_aterm()
        }
    };
}
use tree_methods;

impl<'input, S> Tree<'input, S> {
    pub(crate) fn new(syntax: Arc<Syntax>, text: &'input str, records: Vec<Record>) -> Self {
        let data = TreeData { syntax, text: Text::Borrowed(text), records, caches: Caches::default() };
        Self { text, data, start: PhantomData }
    }

    pub(crate) fn note_hidden(&mut self, tokens: &[core::ops::Range<usize>]) {
        self.data.caches.hidden = tokens.to_vec();
    }

    /// Makes the text from `start` on that of `EOF`, if that is the last leaf.
    pub(crate) fn give_rest_to_end(&mut self, start: u32) {
        let TreeData { syntax, records, .. } = &mut self.data;
        let is_end = |symbol| syntax.symbols[symbol].kind == spinney_tables::SymbolKind::End;
        let last = records.iter().rposition(|record| record.is_leaf());
        if let Some(last) = last.filter(|&last| records[last].symbol(syntax).is_some_and(is_end)) {
            records[last].from = start;
            records[last..].iter_mut().for_each(|record| record.end = self.text.len() as u32);
        }
    }

    /// Internal. Its storage, in which a node's index is its `id`.
    #[doc(hidden)]
    pub fn records(&self) -> &[Record] {
        &self.data.records
    }

    /// Internal. The node of a record.
    #[doc(hidden)]
    pub fn node_of(&self, record: u32) -> Node<'_> {
        Node::new(&self.data, record, 0)
    }

    /// Internal. The parser's normal form, with the instances that the GLL engine has made.
    #[doc(hidden)]
    pub fn syntax(&self) -> &Syntax {
        &self.data.syntax
    }

    /// The whole text, with the layout around the root.
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// Forgets the type of the root.
    pub fn untyped(self) -> Tree<'input> {
        Tree { text: self.text, data: self.data, start: PhantomData }
    }

    tree_methods!();
}

impl<S> Clone for Tree<'_, S> {
    fn clone(&self) -> Self {
        Self { text: self.text, data: self.data.clone(), start: PhantomData }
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
