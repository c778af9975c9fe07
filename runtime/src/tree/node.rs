//! The untyped view of a node.

use core::hash::{Hash, Hasher};
use core::ops::Range;

use spinney_tables::{SymbolId, SymbolKind};

use super::data::TreeData;
use super::production::Production;
use super::records::{Content, Record, extent};
use crate::interval::Interval;

/// A node of a [`Tree`](super::Tree): a cheap view that generic tools can walk without knowing the grammar.
///
/// Two nodes are equal when they are the same node of the same tree.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    pub(crate) tree: &'tree TreeData<'tree>,
    pub(crate) index: u32,
    /// Where the parent's text starts. An empty node lies no earlier.
    pub(super) floor: u32,
}

/// What sort of thing a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A production of a sort.
    Sort,
    /// `A*`, `A+` or a separated list. Its children are all the items and separators.
    List,
    /// `A?`, with one child or none.
    Option,
    /// A sequence or a tuple.
    Group,
    /// `A | B`, with one child.
    Alternative,
    /// A lexical sort.
    Token,
    /// A literal.
    Literal,
    /// One character of a character class.
    Character,
    /// A variable that stands for a phrase.
    Variable,
    /// Text that recovery skipped.
    Error,
}

impl NodeKind {
    /// Its name in lower case, as the JSON and XML formats have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sort => "sort",
            Self::List => "list",
            Self::Option => "option",
            Self::Group => "group",
            Self::Alternative => "alternative",
            Self::Token => "token",
            Self::Literal => "literal",
            Self::Character => "character",
            Self::Variable => "variable",
            Self::Error => "error",
        }
    }

    /// Whether nodes of this kind are text, with no production or children.
    pub fn is_leaf(self) -> bool {
        matches!(self, Self::Token | Self::Literal | Self::Character | Self::Variable | Self::Error)
    }

    pub(crate) fn of(kind: &SymbolKind) -> Self {
        match kind {
            SymbolKind::Class(_) | SymbolKind::Enclosure(_) => Self::Character,
            SymbolKind::Literal => Self::Literal,
            SymbolKind::Lexical | SymbolKind::Layout | SymbolKind::End => Self::Token,
            SymbolKind::Variable => Self::Variable,
            SymbolKind::List => Self::List,
            SymbolKind::Option => Self::Option,
            SymbolKind::Group => Self::Group,
            SymbolKind::Alternative => Self::Alternative,
            SymbolKind::Sort | SymbolKind::Start | SymbolKind::Parameter(_) => Self::Sort,
        }
    }
}

impl<'tree> Node<'tree> {
    /// What sort of thing it is.
    pub fn kind(&self) -> NodeKind {
        self.symbol().map_or(NodeKind::Error, |symbol| NodeKind::of(&self.tree.syntax.symbols[symbol].kind))
    }

    /// Its symbol as the grammar writes it: `Exp`, `"+"`, `{Exp ","}*`. An `A*` with items is an `A+`.
    /// An error node has none.
    pub fn sort(&self) -> &'tree str {
        self.symbol().map_or("", |symbol| &self.tree.syntax.symbols[symbol].name)
    }

    /// The production that made it; `None` for a leaf.
    #[inline]
    pub fn production(&self) -> Option<Production<'tree>> {
        match self.record().content() {
            Content::Node(production) => Some(Production::new(&self.tree.syntax, production)),
            _ => None,
        }
    }

    /// The name in its production's `cons` attribute.
    pub fn constructor(&self) -> Option<&'tree str> {
        self.production()?.constructor()
    }

    /// Its byte offsets, from its first token to its last.
    pub fn span(&self) -> Range<usize> {
        let empty = self.record().end.max(self.floor);
        let Interval { start, end } = extent(self.subtree()).unwrap_or(Interval::empty_at(empty));
        start as usize..end as usize
    }

    /// Its text, with the layout inside it.
    pub fn text(&self) -> &'tree str {
        self.tree.text.get(self.span()).unwrap_or("")
    }

    /// Whether it is a token that recovery made up. Such a token has no text.
    pub fn is_missing(&self) -> bool {
        let record = self.record();
        record.is_repair() && !record.is_skipped() && record.from == record.end
    }

    /// Whether recovery skipped text, made up a token or took a broken one for whole, anywhere in it. Takes time in
    /// proportion to its size.
    pub fn has_errors(&self) -> bool {
        self.subtree().iter().any(|record| record.is_repair())
    }

    /// A number that no other node of the tree has.
    pub fn id(&self) -> usize {
        self.index as usize
    }

    #[inline]
    pub(crate) fn new(tree: &'tree TreeData<'tree>, index: u32, floor: u32) -> Self {
        Self { tree, index, floor }
    }

    #[inline]
    pub(super) fn record(&self) -> Record {
        self.tree.records[self.index as usize]
    }

    pub(crate) fn symbol(&self) -> Option<SymbolId> {
        self.record().symbol(&self.tree.syntax)
    }

    fn subtree(&self) -> &'tree [Record] {
        &self.tree.records[self.record().first(self.index) as usize..=self.index as usize]
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::addr_eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
