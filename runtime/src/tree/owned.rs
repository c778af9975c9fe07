//! A tree that owns its text.

use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use core::marker::PhantomData;

use super::data::{Caches, TreeData};
use super::typed::{FromNode, Start, Untyped, View};
use super::{Node, Piece, Tree, Walk, aterm};
use crate::error::Error;
use crate::parser::Parser;

/// A [`Tree`] that owns its text, so that it can be stored, returned and sent to other threads. It has the same views.
///
/// ```
/// use spinney_grammars::calc;
///
/// struct Document {
///     tree: spinney::OwnedTree<calc::starts::Exp>,
/// }
///
/// let document = Document { tree: calc::parser().parse_owned(String::from("1 + 2"))? };
/// let is_sum = std::thread::spawn(move || matches!(document.tree.root(), calc::Exp::Add(_)));
/// assert!(is_sum.join().unwrap());
/// # Ok::<(), spinney::Error>(())
/// ```
pub struct OwnedTree<S = Untyped> {
    data: TreeData<'static, Caches>,
    start: PhantomData<fn() -> S>,
}

impl<S> Parser<S> {
    /// Parses like [`Parser::parse`], to a tree that owns the text: a `String`, an `Arc<str>`, or a copy of a `&str`.
    ///
    /// # Errors
    /// As for [`Parser::parse`].
    pub fn parse_owned(&self, text: impl Into<Arc<str>>) -> Result<OwnedTree<S>, Error> {
        let text: Arc<str> = text.into();
        let data = self.parse(&text)?.data.with_text(text.clone());
        Ok(OwnedTree { data, start: PhantomData })
    }
}

impl<S> Tree<'_, S> {
    /// The same tree with a copy of its text. This serves any tree: a recovered one, or one from a forest or of tokens.
    pub fn into_owned(self) -> OwnedTree<S> {
        OwnedTree { data: self.data.with_text(self.text.into()), start: PhantomData }
    }
}

impl<S> OwnedTree<S> {
    /// The whole text, with the layout around the root.
    pub fn text(&self) -> &str {
        &self.data.text
    }

    /// Forgets the type of the root.
    pub fn untyped(self) -> OwnedTree {
        OwnedTree { data: self.data, start: PhantomData }
    }

    super::tree_methods!();
}

impl<S> Clone for OwnedTree<S> {
    fn clone(&self) -> Self {
        Self { data: self.data.clone(), start: PhantomData }
    }
}

impl<S> fmt::Display for OwnedTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        aterm::write(self.root_node(), f)
    }
}

impl<S> fmt::Debug for OwnedTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
