//! Changes to a text that leave the rest of it alone.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::error::Position;
use crate::tree::typed::View;
use crate::tree::{Node, Piece};

/// What has a place in a text: a node, a generated view, a piece, or byte offsets.
pub trait Spanned {
    /// Its byte offsets.
    fn byte_range(&self) -> Range<usize>;
}

impl Spanned for Range<usize> {
    fn byte_range(&self) -> Range<usize> {
        self.clone()
    }
}

impl Spanned for Node<'_> {
    fn byte_range(&self) -> Range<usize> {
        self.span()
    }
}

impl Spanned for Piece<'_> {
    fn byte_range(&self) -> Range<usize> {
        self.span()
    }
}

impl<'tree, T: View<'tree>> Spanned for T {
    fn byte_range(&self) -> Range<usize> {
        self.viewed().span()
    }
}

/// Changes to a text, made in any order and applied at once. Every other byte stays as it is.
///
/// ```
/// let tree = spinney_grammars::calc::parse("pi  *  r")?;
/// let mut edits = spinney::Edits::new(tree.text());
/// edits.replace(tree.node_at(0).unwrap(), "3.14");
/// edits.insert_after(tree.root(), "^2");
/// assert_eq!(edits.apply()?, "3.14  *  r^2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Edits<'text> {
    text: &'text str,
    edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
struct Edit {
    span: Range<usize>,
    role: Role,
    text: String,
}

/// In the order that edits at one offset have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    After,
    Before,
    Instead,
}

impl<'text> Edits<'text> {
    /// No changes yet to the text of a tree.
    pub fn new(text: &'text str) -> Self {
        Self { text, edits: Vec::new() }
    }

    /// Puts a text in the place of something.
    pub fn replace(&mut self, place: impl Spanned, text: impl Into<String>) {
        self.edits.push(Edit { span: place.byte_range(), role: Role::Instead, text: text.into() });
    }

    /// Removes something. The layout around it stays.
    pub fn delete(&mut self, place: impl Spanned) {
        self.replace(place, "");
    }

    /// Puts a text right before something, and after what was inserted there earlier.
    pub fn insert_before(&mut self, place: impl Spanned, text: impl Into<String>) {
        let start = place.byte_range().start;
        self.edits.push(Edit { span: start..start, role: Role::Before, text: text.into() });
    }

    /// Puts a text right after something, and after what was inserted after it earlier.
    pub fn insert_after(&mut self, place: impl Spanned, text: impl Into<String>) {
        let end = place.byte_range().end;
        self.edits.push(Edit { span: end..end, role: Role::After, text: text.into() });
    }

    /// Whether there are no changes.
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// The new text.
    ///
    /// # Errors
    /// Two edits overlap, or one does not lie between characters of the text. Edits may touch.
    pub fn apply(&self) -> Result<String, EditError> {
        let mut edits: Vec<&Edit> = self.edits.iter().collect();
        crate::sorting::sort_by_key(&mut edits, |edit| (edit.span.start, edit.span.end, edit.role));
        let mut result = String::with_capacity(self.text.len());
        let mut last = 0..0;
        for Edit { span, text, .. } in edits {
            let error = |other| EditError { position: Position::of(self.text, span.start), span: span.clone(), other };
            self.text.get(span.clone()).ok_or_else(|| error(None))?;
            result.push_str(self.text.get(last.end..span.start).ok_or_else(|| error(Some(last.clone())))?);
            result.push_str(text);
            last = span.clone();
        }
        result.push_str(&self.text[last.end..]);
        Ok(result)
    }
}

/// Why [`Edits`] cannot be applied.
#[derive(Clone, PartialEq, Eq)]
pub struct EditError {
    position: Position,
    span: Range<usize>,
    other: Option<Range<usize>>,
}

impl EditError {
    /// The byte offsets of the edit that does not fit.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Those of the edit that it overlaps, if that is the fault.
    pub fn overlaps(&self) -> Option<Range<usize>> {
        self.other.clone()
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { position, span, other } = self;
        match other {
            Some(other) => write!(f, "{position}: the edit of bytes {span:?} overlaps that of bytes {other:?}"),
            None => write!(f, "the edit of bytes {span:?} does not lie between characters of the text"),
        }
    }
}

impl fmt::Debug for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for EditError {}
