//! Makes an owned syntax tree from a tree's records.
//!
//! Read from its end, postorder gives a node and then its children from the last to the first. So one cursor goes once
//! through the records, and generated code reads its fields in that order. It recurses, as the derived traits do, and so
//! the depth is limited.

use alloc::vec::Vec;

use spinney_tables::{Production, Shape, SymbolId, SymbolKind, Syntax};

use super::{Ast, Lexeme, Span};
use crate::error::LimitError;
use crate::interval::Interval;
use crate::tree::children::Backwards;
use crate::tree::gather::{Routes, gather};
use crate::tree::records::{Content, Record, extent};
use crate::tree::typed::{Start, guaranteed};
use crate::tree::{Node, Tree};

/// The most generated types that may lie inside one another, unless the user says otherwise.
pub const DEPTH: usize = 256;

/// The node that has no room is then the reader's next.
pub struct TooDeep;

/// Reads the fields of a node that has been entered, given its origin.
pub type ReadVariant<T> = fn(&mut AstReader<'_>, Entered, u32) -> Result<T, TooDeep>;

pub struct AstReader<'tree> {
    syntax: &'tree Syntax,
    records: &'tree [Record],
    text: &'tree str,
    /// The number of records that have not been read. The last of them is the next node.
    unread: u32,
    /// How many more generated types may be entered.
    room: usize,
    /// The records that recovery made, in order.
    repairs: Vec<u32>,
    /// The list that was last asked about, and whether it has separators.
    last_list: Option<(SymbolId, bool)>,
}

/// A node whose children are being read.
#[derive(Clone, Copy)]
pub struct Entered {
    /// Its record, inside any sequences and brackets.
    index: u32,
    /// The records that are unread after it and those.
    rest: u32,
}

/// Converts a node, or refuses it if more than `depth` generated types would lie inside one another.
pub fn to_ast<T: Ast>(node: Node<'_>, depth: usize) -> Result<T, LimitError> {
    let mut reader = AstReader::new(node, depth);
    T::read(&mut reader).map_err(|TooDeep| {
        let next = reader.take().index;
        LimitError::too_deep(depth, reader.text, reader.span(next).range())
    })
}

pub fn tree_to_ast<S: Start, T: Ast>(tree: &Tree<'_, S>) -> Result<T, LimitError> {
    to_ast(if S::IS_CHOICE { tree.data.top() } else { tree.root_node() }, DEPTH)
}

impl<'tree> AstReader<'tree> {
    fn new(node: Node<'tree>, room: usize) -> Self {
        let tree = node.tree;
        let index = node.index;
        let records = &tree.records[..];
        let repairs = tree.repairs(records[index as usize].first(index)..index + 1);
        Self { syntax: &tree.syntax, records, text: &tree.text, unread: index + 1, room, repairs, last_list: None }
    }

    /// Enters a generated type, through any brackets. Each kind is an origin, and how many children follow the content.
    #[inline(always)]
    pub fn enter_phrase(&mut self, brackets: &[(u32, usize)]) -> Result<Entered, TooDeep> {
        self.room = self.room.checked_sub(1).ok_or(TooDeep)?;
        let mut node = self.enter();
        while let Some(&(_, after)) = brackets.iter().find(|bracket| bracket.0 == self.origin(node)) {
            self.pass(after);
            node.index = self.enter().index;
        }
        Ok(node)
    }

    #[inline]
    pub fn origin(&self, node: Entered) -> u32 {
        self.production(node.index).map_or(u32::MAX, |production| production.origin.0)
    }

    /// Reads the child at a position, of a node that has so many left to read.
    #[inline]
    pub fn field<T: Ast>(&mut self, unread: &mut usize, position: usize) -> Result<T, TooDeep> {
        self.pass(*unread - 1 - position);
        *unread = position;
        T::read(self)
    }

    /// This and the next three read a field by its routes, as `gather` has them.
    pub fn one<T: Ast>(&mut self, node: Entered, routes: Routes) -> Result<T, TooDeep> {
        self.optional(node, routes).map(guaranteed)
    }

    pub fn optional<T: Ast>(&mut self, node: Entered, routes: Routes) -> Result<Option<T>, TooDeep> {
        gather(self.syntax, self.records, node.index, routes).pop().map(|record| self.member(record)).transpose()
    }

    pub fn each<T: Ast>(&mut self, node: Entered, routes: Routes) -> Result<Vec<T>, TooDeep> {
        let mut items = Vec::new();
        for record in gather(self.syntax, self.records, node.index, routes) {
            items.push(self.member(record)?);
        }
        Ok(items)
    }

    #[inline]
    pub fn flag(&mut self, node: Entered, routes: Routes) -> Result<bool, TooDeep> {
        Ok(!gather(self.syntax, self.records, node.index, routes).is_empty())
    }

    #[inline]
    pub fn leave_phrase(&mut self, node: Entered) -> Span {
        self.leave(node);
        self.span_of(node)
    }

    #[inline]
    pub fn leave(&mut self, node: Entered) {
        self.room += 1;
        self.unread = node.rest;
    }

    #[inline]
    pub fn span_of(&self, node: Entered) -> Span {
        self.span(node.index)
    }

    #[inline]
    pub(super) fn lexeme(&mut self) -> Lexeme {
        let node = self.enter();
        self.unread = node.rest;
        Lexeme::within(self.text, self.span(node.index))
    }

    #[inline]
    pub(super) fn option<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, TooDeep>,
    ) -> Result<Option<T>, TooDeep> {
        let node = self.enter();
        let is_there = self.production(node.index).is_some_and(|own| matches!(own.shape, Shape::Some));
        let item = if is_there { Some(read(self)?) } else { None };
        self.unread = node.rest;
        Ok(item)
    }

    /// Reads the items of a list. Each separator, from the last to the first, is the next node when `on_separator` is called.
    #[inline]
    pub(super) fn list<T: Ast>(
        &mut self,
        mut on_separator: impl FnMut(&mut Self) -> Result<(), TooDeep>,
    ) -> Result<Vec<T>, TooDeep> {
        let node = self.enter();
        let mut children = self.children(node.index);
        let is_separated = self.has_separators(node.index);
        let mut items = Vec::new();
        while let Some(item) = children.next() {
            self.unread = item + 1;
            items.push(T::read(self)?);
            if is_separated && let Some(separator) = children.next() {
                self.unread = separator + 1;
                on_separator(self)?;
            }
        }
        items.reverse();
        self.unread = node.rest;
        Ok(items)
    }

    /// Reads a sequence. `read` gets the records of the children that are no literals, in order, for `member`.
    pub(super) fn tuple<const COUNT: usize, T>(
        &mut self,
        read: impl FnOnce(&mut Self, [u32; COUNT]) -> Result<T, TooDeep>,
    ) -> Result<T, TooDeep> {
        let node = self.enter();
        let mut members = [node.index; COUNT];
        members.iter_mut().rev().zip(self.members(node.index)).for_each(|(slot, member)| *slot = member);
        let tuple = read(self, members)?;
        self.unread = node.rest;
        Ok(tuple)
    }

    pub(super) fn member<T: Ast>(&mut self, record: u32) -> Result<T, TooDeep> {
        self.unread = record + 1;
        T::read(self)
    }

    /// Takes the next node, so that its last child comes next. Text that recovery skipped is no node.
    #[inline(always)]
    fn take(&mut self) -> Entered {
        loop {
            self.unread -= 1;
            let record = self.records[self.unread as usize];
            if !record.is_skipped() {
                return Entered { index: self.unread, rest: record.first(self.unread) };
            }
        }
    }

    #[inline(always)]
    fn pass(&mut self, nodes: usize) {
        (0..nodes).for_each(|_| self.unread = self.take().rest);
    }

    /// The same, but a sequence with one symbol that is no literal stands for that symbol.
    #[inline(always)]
    fn enter(&mut self) -> Entered {
        let mut node = self.take();
        if self
            .production(node.index)
            .is_some_and(|own| matches!(self.syntax.symbols[own.result].kind, SymbolKind::Group))
        {
            self.unread = self.inside_sequences(node.index);
            node.index = self.unread;
        }
        node
    }

    #[inline(never)]
    fn inside_sequences(&self, mut index: u32) -> u32 {
        while self.production(index).is_some_and(|own| self.syntax.is_plain_group(own.result)) {
            let mut members = self.members(index);
            let (Some(only), None) = (members.next(), members.next()) else { break };
            index = only;
        }
        index
    }

    /// From the last to the first.
    #[inline(always)]
    fn children(&self, parent: u32) -> impl Iterator<Item = u32> + Clone + use<'tree> {
        let records = self.records;
        Backwards::new(self.syntax, records, parent).filter(move |&child| !records[child as usize].is_skipped())
    }

    fn members(&self, parent: u32) -> impl Iterator<Item = u32> {
        let is_literal = |symbol: SymbolId| matches!(self.syntax.symbols[symbol].kind, SymbolKind::Literal);
        self.children(parent)
            .filter(move |&child| !self.records[child as usize].symbol(self.syntax).is_some_and(is_literal))
    }

    #[inline]
    fn has_separators(&mut self, list: u32) -> bool {
        let Some(symbol) = self.production(list).map(|production| production.result) else { return false };
        if self.last_list.is_none_or(|(last, _)| last != symbol) {
            self.last_list = Some((symbol, self.syntax.has_separators(symbol)));
        }
        self.last_list.is_some_and(|(_, has_separators)| has_separators)
    }

    #[inline(always)]
    fn production(&self, index: u32) -> Option<&'tree Production> {
        match self.records[index as usize].content() {
            Content::Node(production) => Some(&self.syntax.productions[production]),
            _ => None,
        }
    }

    #[inline(always)]
    fn span(&self, index: u32) -> Span {
        let record = self.records[index as usize];
        let first = record.first(index);
        let interval = extent(&self.records[first as usize..=index as usize]).unwrap_or(Interval::empty_at(record.end));
        Span::of_record(index, interval, !self.repairs.is_empty() && self.has_repair(first, index))
    }

    #[cold]
    #[inline(never)]
    fn has_repair(&self, first: u32, last: u32) -> bool {
        let next = self.repairs.partition_point(|&repair| repair < first);
        self.repairs.get(next).is_some_and(|&repair| repair <= last)
    }
}
