//! Makes an owned syntax tree from a tree's records.
//!
//! Postorder gives a node's children from the last to the first, so generated code reads its fields in that order. It
//! recurses, as the derived traits do, and so the depth is limited.

use alloc::vec::Vec;

use spinney_tables::{SymbolId, SymbolKind, Syntax};

use super::{Ast, Span};
use crate::limits::{Limit, LimitError};
use crate::tree::children::Backwards;
use crate::tree::records::{Content, Record, extent};
use crate::tree::typed::{Start, guaranteed};
use crate::tree::{Node, Tree};

/// The most generated types that may lie inside one another, unless the user says otherwise.
pub const DEPTH: usize = 256;

pub struct TooDeep;

struct Source<'tree> {
    syntax: &'tree Syntax,
    records: &'tree [Record],
    text: &'tree str,
}

/// A node that is to be read.
#[derive(Clone, Copy)]
pub struct Subtree<'tree> {
    source: &'tree Source<'tree>,
    index: u32,
    /// How many more generated types may be entered.
    room: u32,
}

/// A node of a generated type, whose fields are being read.
pub struct Phrase<'tree> {
    origin: u32,
    node: Subtree<'tree>,
    children: Backwards<'tree>,
}

/// Converts a node, or refuses it if more than `depth` generated types would lie inside one another.
pub fn to_ast<T: Ast>(node: Node<'_>, depth: usize) -> Result<T, LimitError> {
    let source = Source { syntax: &node.tree.syntax, records: &node.tree.records, text: &node.tree.text };
    let subtree = Subtree { source: &source, index: node.index, room: u32::try_from(depth).unwrap_or(u32::MAX) };
    T::read(subtree).map_err(|TooDeep| LimitError::new(Limit::Depth, depth))
}

pub fn tree_to_ast<S: Start, T: Ast>(tree: &Tree<'_, S>) -> Result<T, LimitError> {
    to_ast(if S::IS_CHOICE { tree.data.top() } else { tree.root_node() }, DEPTH)
}

impl<'tree> Subtree<'tree> {
    /// Enters a generated type, through any brackets. Each kind is an origin, and how many children follow the content.
    pub fn phrase(self, brackets: &[(u32, usize)]) -> Result<Phrase<'tree>, TooDeep> {
        let mut node = Self { room: self.room.checked_sub(1).ok_or(TooDeep)?, ..self.unwrapped() };
        loop {
            let origin = match node.record().content() {
                Content::Node(production) => self.source.syntax.productions[production].origin.0,
                _ => u32::MAX,
            };
            let mut phrase = Phrase { origin, node, children: node.backwards() };
            match brackets.iter().find(|bracket| bracket.0 == origin) {
                Some(&(_, after)) => node = phrase.child(after),
                None => return Ok(phrase),
            }
        }
    }

    #[inline]
    pub(super) fn text(self) -> &'tree str {
        self.source.text.get(self.unwrapped().span().range()).unwrap_or("")
    }

    /// From the last to the first, without the text that recovery skipped.
    #[inline]
    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.unwrapped().own_children()
    }

    /// Reads the items of a list, and hands over its separators, from the last to the first.
    pub(super) fn list<T: Ast>(
        self,
        mut on_separator: impl FnMut(Self) -> Result<(), TooDeep>,
    ) -> Result<Vec<T>, TooDeep> {
        let list = self.unwrapped();
        let is_separated = list.symbol().is_some_and(|symbol| self.source.syntax.has_separators(symbol));
        let mut children = list.own_children();
        let count = children.clone().count();
        let mut items = Vec::with_capacity(if is_separated { count.div_ceil(2) } else { count });
        while let Some(item) = children.next() {
            items.push(T::read(item)?);
            if is_separated && let Some(separator) = children.next() {
                on_separator(separator)?;
            }
        }
        items.reverse();
        Ok(items)
    }

    /// The children of a sequence that are no literals, in order.
    pub(super) fn members<const COUNT: usize>(self) -> [Self; COUNT] {
        let mut backwards = self.children().filter(Self::is_member);
        let mut members = [self; COUNT];
        members.iter_mut().rev().for_each(|member| *member = guaranteed(backwards.next()));
        members
    }

    /// A sequence with one symbol that is no literal stands for that symbol.
    #[inline]
    fn unwrapped(mut self) -> Self {
        while !self.record().is_leaf() && self.symbol().is_some_and(|symbol| self.source.syntax.is_plain_group(symbol))
        {
            let mut members = self.own_children().filter(Self::is_member);
            let (Some(only), None) = (members.next(), members.next()) else { break };
            self = only;
        }
        self
    }

    fn is_member(&self) -> bool {
        self.symbol().is_some_and(|symbol| !matches!(self.source.syntax.symbols[symbol].kind, SymbolKind::Literal))
    }

    #[inline]
    fn own_children(self) -> impl Iterator<Item = Self> + Clone {
        self.backwards().map(move |index| Self { index, ..self }).filter(|child| !child.record().is_skipped())
    }

    #[inline]
    fn backwards(self) -> Backwards<'tree> {
        Backwards::new(self.source.syntax, self.source.records, self.index)
    }

    #[inline]
    fn record(self) -> Record {
        self.source.records[self.index as usize]
    }

    #[inline]
    fn symbol(self) -> Option<SymbolId> {
        self.record().symbol(self.source.syntax)
    }

    #[inline]
    fn span(self) -> Span {
        let record = self.record();
        let records = &self.source.records[record.first(self.index) as usize..=self.index as usize];
        let (start, end) = extent(records).unwrap_or((record.end, record.end));
        Span { start, end }
    }
}

impl<'tree> Phrase<'tree> {
    #[inline]
    pub fn origin(&self) -> u32 {
        self.origin
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.node.span()
    }

    /// Reads the child before the last one read, after passing over so many.
    #[inline]
    pub fn field<T: Ast>(&mut self, passed: usize) -> Result<T, TooDeep> {
        T::read(self.child(passed))
    }

    #[inline]
    fn child(&mut self, passed: usize) -> Subtree<'tree> {
        let node = self.node;
        let children = self.children.by_ref().map(|index| Subtree { index, ..node });
        guaranteed(children.filter(|child| !child.record().is_skipped()).nth(passed))
    }
}
