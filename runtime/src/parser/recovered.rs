//! What a parse with recovery gives.

use alloc::vec::Vec;
use core::fmt;

use crate::error::Error;
use crate::tree::typed::Untyped;
use crate::tree::{OwnedTree, Tree};

/// A tree for a text that may have had errors.
///
/// The tree is always a derivation in the grammar, so every typed accessor works. Skipped text is in nodes of kind
/// [`Error`](crate::NodeKind::Error), and a token that was made up [is missing](crate::Node::is_missing) and has no
/// text. A token that breaks off, such as a string without its closing quote, may be kept as it stands; it then
/// [has errors](crate::Node::has_errors).
pub struct Recovered<'input, S = Untyped> {
    pub(super) tree: Tree<'input, S>,
    pub(super) errors: Vec<Error>,
}

impl<'input, S> Recovered<'input, S> {
    /// The tree. Where the text is ambiguous, it has the first reading.
    pub fn tree(&self) -> &Tree<'input, S> {
        &self.tree
    }

    /// The syntax errors and ambiguities, in the order of the text.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The tree and the errors.
    pub fn into_parts(self) -> (Tree<'input, S>, Vec<Error>) {
        (self.tree, self.errors)
    }

    /// The tree, with a copy of its text, and the errors.
    pub fn into_owned(self) -> (OwnedTree<S>, Vec<Error>) {
        (self.tree.into_owned(), self.errors)
    }
}

impl<S> fmt::Debug for Recovered<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovered").field("tree", &self.tree).field("errors", &self.errors).finish()
    }
}
