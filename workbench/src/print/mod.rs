//! Prints trees and forests. A node with several parents is printed once, so a forest takes polynomial space.

mod compact;
mod lisp;
mod picture;
mod text;
mod walk;

use std::io::{self, Write};

use spinney::{Forest, NodeKind, Tree};

pub use self::compact::{Labels, print_compact};
pub use self::lisp::print_lisp;
use self::walk::Item;

/// What a parse gave.
#[derive(Debug)]
pub enum Parse<'input> {
    /// One reading.
    Tree(Tree<'input>),
    /// All of them.
    Forest(Forest<'input>),
}

/// An output format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Indented, for people.
    Outline,
    /// A flat list of nodes.
    Json,
    /// Nested elements.
    Xml,
    /// For Graphviz.
    Dot,
    /// A picture.
    Svg,
}

/// Stops with an error after `limit` bytes.
pub fn print(parse: &Parse<'_>, style: Style, limit: usize, out: &mut dyn Write) -> io::Result<()> {
    let (root, tops) = match parse {
        Parse::Forest(forest) => (Item::Forest(forest.root()), vec![Item::Forest(forest.root())]),
        Parse::Tree(tree) => {
            // Text that recovery skipped may lie before and after the root.
            let (root, span) = (tree.root_node(), tree.root_node().span());
            let skipped = tree.pieces().filter_map(|piece| piece.leaf()).filter(|leaf| leaf.kind() == NodeKind::Error);
            let mut tops: Vec<_> =
                skipped.filter(|leaf| leaf.id() > root.id() || leaf.span().end <= span.start).chain([root]).collect();
            tops.sort_by_key(spinney::Node::id);
            (Item::Tree(root), tops.into_iter().map(Item::Tree).collect())
        }
    };
    let out = &mut Bounded { out, limit, written: 0 };
    match style {
        Style::Outline => text::outline(&tops, limit, out),
        Style::Json => text::json(root, &tops, limit, out),
        Style::Xml => text::xml(&tops, limit, out),
        Style::Dot => picture::dot(&tops, limit, out),
        Style::Svg => picture::svg(&tops, limit, out),
    }
}

/// The error for an output that is too long.
pub fn past_limit(limit: usize) -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, format!("the output is longer than the output limit of {limit} bytes"))
}

struct Bounded<'a> {
    out: &'a mut dyn Write,
    limit: usize,
    written: usize,
}

impl Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written = self.written.saturating_add(bytes.len());
        if self.written > self.limit {
            return Err(past_limit(self.limit));
        }
        self.out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
