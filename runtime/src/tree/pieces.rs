//! A tree's text, cut into leaves, comments and white space.

use core::ops::Range;

use super::comments::{is_continuation, tokens};
use super::data::TreeData;
use super::node::Node;

/// A stretch of a tree's text: a leaf, a comment, or layout.
#[derive(Clone, Debug)]
pub struct Piece<'tree> {
    text: &'tree str,
    span: Range<usize>,
    leaf: Option<Node<'tree>>,
    is_comment: bool,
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

    /// The leaf, or `None` for layout and comments.
    pub fn leaf(&self) -> Option<Node<'tree>> {
        self.leaf
    }

    /// Whether it is just one comment. [`Tree::pieces`](super::Tree::pieces) gives no such piece.
    pub fn is_comment(&self) -> bool {
        self.is_comment
    }

    fn layout(tree: &'tree TreeData<'tree>, span: Range<usize>) -> Self {
        Self { text: tree.text.get(span.clone()).unwrap_or(""), span, leaf: None, is_comment: false }
    }
}

pub(super) fn leaves<'tree>(tree: &'tree TreeData<'tree>) -> impl Iterator<Item = Piece<'tree>> {
    tokens(&tree.syntax, &tree.records, &tree.text).map(move |(index, span)| {
        let leaf = Node::new(tree, index as u32, tree.records[index].from);
        Piece { leaf: Some(leaf), ..Piece::layout(tree, span) }
    })
}

/// The comments among some remarks.
pub(super) fn comments<'tree>(
    tree: &'tree TreeData<'tree>,
    remarks: &'tree [Range<usize>],
) -> impl DoubleEndedIterator<Item = Piece<'tree>> {
    let pieces = remarks.iter().map(move |span| Piece { is_comment: true, ..Piece::layout(tree, span.clone()) });
    pieces.filter(|piece| !is_continuation(piece.text))
}

pub(super) fn leaves_and_comments<'tree>(tree: &'tree TreeData<'tree>) -> impl Iterator<Item = Piece<'tree>> {
    let mut leaves = leaves(tree).peekable();
    let mut comments = comments(tree, tree.remarks()).peekable();
    core::iter::from_fn(move || {
        let next_leaf = leaves.peek().map_or(usize::MAX, |leaf| leaf.span.start);
        comments.next_if(|comment| comment.span.start < next_leaf).or_else(|| leaves.next())
    })
}

/// Adds a piece for each stretch of the text that these leave out.
pub(super) fn with_layout<'tree>(
    tree: &'tree TreeData<'tree>,
    pieces: impl Iterator<Item = Piece<'tree>>,
) -> impl Iterator<Item = Piece<'tree>> {
    let mut covered = 0;
    pieces.map(Some).chain([None]).flat_map(move |piece| {
        let span = piece.as_ref().map_or(tree.text.len()..tree.text.len(), Piece::span);
        let gap = core::mem::replace(&mut covered, span.end)..span.start;
        (!gap.is_empty()).then(|| Piece::layout(tree, gap)).into_iter().chain(piece)
    })
}
