//! Formats a grammar in SDF2 or SDF3: an item a line, sections indented, and the `=`, `->` or `-/-` of neighbours lined
//! up. The line ends inside an item stay its author's.
//!
//! It works on the reader's own tree, and not on the shipped grammars of SDF, so that it takes all that the reader
//! does. `words` cuts the text and says what goes between the pieces, and `lines` writes them.

mod lines;
mod words;

use std::ops::Range;

use spinney_tables::Notation;

use super::node::{self, Node, Rule};
use crate::classic::{self, Frame};
use crate::diagnostic::{Diagnostic, Kind};
use crate::dialect::{self, Dialect};
use crate::foreign::notations;
use crate::source::{FileId, SourceFile};

/// How a formatted grammar is laid out.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The columns of one step of indentation, and whether that is a tab.
    pub indent: usize,
    pub has_tabs: bool,
    /// Items are not lined up with each other where that would make a line longer than this.
    pub width: usize,
}

impl Default for Shape {
    fn default() -> Self {
        Self { indent: 2, has_tabs: false, width: 120 }
    }
}

/// The new text of a file. With a range of its bytes, only the items that this touches change.
pub fn tidy(name: &str, text: &str, shape: Shape, range: Option<Range<usize>>) -> Result<String, Diagnostic> {
    let source = SourceFile::new(name, None, text);
    let mark = &text[..text.len() - source.text.len()];
    let (notation, modules) = parse(&source)?;
    let words = words::cut(&source.text, &modules, notation);
    let page = lines::write(&source.text, &words, shape);
    let new = match range {
        Some(range) => {
            page.within(&source.text, range.start.saturating_sub(mark.len())..range.end.saturating_sub(mark.len()))
        }
        None => page.text,
    };
    let is_same = node::parse(FileId(0), &new, notation).is_ok_and(|read| are_alike(&modules, &read));
    if !is_same || !solid(&source.text).eq(solid(&new)) {
        return Err(Diagnostic::error(Kind::Unsupported, "no layout was found that keeps this grammar as it is"));
    }
    Ok([mark, &new].concat())
}

fn parse(source: &SourceFile) -> Result<(Notation, Vec<Node<'_>>), Diagnostic> {
    let parse = |notation| node::parse(FileId(0), &source.text, notation).map(|modules| (notation, modules));
    if dialect::is_sdf3_file(&source.name) {
        return parse(Notation::Sdf3);
    }
    let is_sdf2 = notations::recognize(source).unwrap_or_else(|| dialect::recognize(&source.text)) == Dialect::Sdf2;
    match parse(Notation::Sdf2) {
        Err(_) if !is_sdf2 || classic::read(FileId(0), &source.text, Frame::Modular).is_ok() => {
            Err(Diagnostic::error(Kind::Unsupported, "this is neither SDF2 nor SDF3, and only those can be formatted"))
        }
        Err(_) if dialect::defines_sort(&source.text) => parse(Notation::Sdf3),
        result => result,
    }
}

fn solid(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| !c.is_whitespace())
}

fn are_alike(old: &[Node<'_>], new: &[Node<'_>]) -> bool {
    let is_alike = |(old, new): (&Node<'_>, &Node<'_>)| {
        let has_text = old.children.is_empty() && old.rule != Rule::space;
        old.rule == new.rule
            && are_alike(&old.children, &new.children)
            && (!has_text || solid(old.text).eq(solid(new.text)))
    };
    old.len() == new.len() && old.iter().zip(new).all(is_alike)
}
