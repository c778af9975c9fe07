//! Views of a forest's nodes and readings.

use alloc::string::String;
use core::fmt;
use core::ops::Range;

use spinney_tables::{ProductionId, Symbol, SymbolId};

use super::data::ForestData;
use super::graph::{Prefixes, Sequence};
use crate::error::bracketed;
use crate::tree::{NodeKind, Production};

/// A symbol over a span of the text, shared by all the readings that have it.
#[derive(Clone, Copy)]
pub struct ForestNode<'forest> {
    pub(super) forest: &'forest ForestData<'forest>,
    pub(super) id: u32,
}

impl<'forest> ForestNode<'forest> {
    pub(super) fn new(forest: &'forest ForestData<'forest>, id: u32) -> Self {
        Self { forest, id }
    }

    /// A number that no other node of the forest has.
    pub fn id(&self) -> usize {
        self.id as usize
    }

    /// What sort of thing it is.
    pub fn kind(&self) -> NodeKind {
        self.symbol().map_or(NodeKind::Error, |symbol| NodeKind::of(&symbol.kind))
    }

    /// Its symbol as the grammar writes it.
    pub fn sort(&self) -> &'forest str {
        self.symbol().map_or("", |symbol| &symbol.name)
    }

    /// Its byte offsets, from its first token to its last.
    pub fn span(&self) -> Range<usize> {
        let vertex = self.forest.graph.vertex(self.id);
        vertex.start as usize..vertex.end as usize
    }

    /// Its text.
    pub fn text(&self) -> &'forest str {
        self.forest.text.get(self.span()).unwrap_or("")
    }

    /// Whether it has more than one reading of its own, or a cycle. Its children may be ambiguous even if it is not.
    pub fn is_ambiguous(&self) -> bool {
        self.forest.graph.is_ambiguous(self.id)
    }

    /// Its readings, in order; none for a leaf.
    pub fn readings(&self) -> impl Iterator<Item = Reading<'forest>> + use<'forest> {
        let node = *self;
        let sequences = self.forest.graph.sequences(&self.forest.syntax, self.id, Prefixes::Unambiguous);
        sequences.map(move |sequence| Reading { node, sequence })
    }

    /// Internal. Its symbol in the normal form.
    #[doc(hidden)]
    pub fn symbol_id(&self) -> Option<SymbolId> {
        self.forest.graph.vertex(self.id).kind.symbol()
    }

    fn symbol(&self) -> Option<&'forest Symbol> {
        self.symbol_id().map(|symbol| &self.forest.syntax.symbols[symbol])
    }
}

impl fmt::Debug for ForestNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.sort(), self.span())
    }
}

/// One way to derive a [`ForestNode`]: a production and its children.
///
/// It displays as its text with brackets around the children: `[1 + 2] + 3`.
#[derive(Clone)]
pub struct Reading<'forest> {
    node: ForestNode<'forest>,
    pub(super) sequence: Sequence,
}

impl<'forest> Reading<'forest> {
    /// The node that it is a reading of.
    pub fn node(&self) -> ForestNode<'forest> {
        self.node
    }

    /// Its production.
    pub fn production(&self) -> Production<'forest> {
        Production::new(&self.node.forest.syntax, self.sequence.production)
    }

    /// The name in its production's `cons` attribute.
    pub fn constructor(&self) -> Option<&'forest str> {
        self.production().constructor()
    }

    /// Its children, literals included. A list has all its items and separators, but see [`Reading::continues_list`].
    pub fn children(&self) -> impl ExactSizeIterator<Item = ForestNode<'forest>> + DoubleEndedIterator {
        self.sequence.children.iter().map(|&id| ForestNode::new(self.node.forest, id))
    }

    /// Whether the first child is no item but the front of this list, kept apart because it is ambiguous.
    pub fn continues_list(&self) -> bool {
        self.sequence.has_prefix
    }

    /// Internal. Its production in the normal form.
    #[doc(hidden)]
    pub fn production_id(&self) -> ProductionId {
        self.sequence.production
    }

    fn bracketed(&self) -> String {
        let forest = self.node.forest;
        bracketed(&forest.syntax, &forest.graph, &self.sequence, forest.text, false)
    }
}

impl fmt::Display for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.bracketed())
    }
}

impl fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {}", self.bracketed(), self.production())
    }
}
