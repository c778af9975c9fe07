//! The storage of a tree: its nodes in postorder, twelve bytes each.
//!
//! Postorder is the order of an LR parser's shifts and reductions, so building a tree is only appending.

use alloc::vec::Vec;

use spinney_tables::{ProductionId, SymbolId, Syntax};

use crate::interval::Interval;

pub(crate) const LEAF: u32 = 1 << 31;
/// With `LEAF`: a token that recovery made up; or, if it has text, one that it took for whole.
pub(crate) const MISSING: u32 = 1 << 30;
/// Text that recovery skipped.
const SKIPPED: u32 = u32::MAX;
const FROZEN: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    /// A production, or a symbol with flags.
    pub tag: u32,
    /// Of a leaf, the offset of its first byte. Of a node, the index of the first record below it.
    pub from: u32,
    /// The offset after the last token up to here.
    pub end: u32,
}

#[derive(Clone, Copy)]
pub enum Content {
    Node(ProductionId),
    Leaf(SymbolId),
    Skipped,
}

impl Record {
    /// An empty leaf is put at `last_end`, right after the last token, wherever in the layout it was found.
    #[inline(always)]
    pub(crate) fn leaf(tag: u32, Interval { start, end }: Interval, last_end: u32) -> Self {
        if start < end { Self { tag, from: start, end } } else { Self { tag, from: last_end, end: last_end } }
    }

    #[inline]
    pub fn content(self) -> Content {
        match self.tag {
            SKIPPED => Content::Skipped,
            tag if tag & LEAF != 0 => Content::Leaf(SymbolId(tag & !(LEAF | MISSING))),
            tag => Content::Node(ProductionId(tag)),
        }
    }

    /// None for skipped text.
    #[inline]
    pub fn symbol(self, syntax: &Syntax) -> Option<SymbolId> {
        match self.content() {
            Content::Node(production) => Some(syntax.productions[production].result),
            Content::Leaf(symbol) => Some(symbol),
            Content::Skipped => None,
        }
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.tag & LEAF != 0
    }

    #[inline]
    pub fn as_frozen(self) -> Option<u32> {
        (self.tag == FROZEN).then_some(self.from)
    }

    #[inline]
    pub fn is_skipped(self) -> bool {
        self.tag == SKIPPED
    }

    /// Whether recovery made it: skipped text, or a missing or broken token.
    #[inline]
    pub fn is_repair(self) -> bool {
        self.tag & MISSING != 0
    }

    /// The first record of the subtree that this one, at `index`, is the root of.
    #[inline]
    pub fn first(self, index: u32) -> u32 {
        if self.is_leaf() { index } else { self.from.min(index) }
    }
}

/// The bytes that the tokens among `records` cover, if any.
#[inline]
pub(crate) fn extent(records: &[Record]) -> Option<Interval> {
    let first = records.iter().find(|record| record.is_leaf() && record.from < record.end)?;
    Some(Interval::new(first.from, records.last()?.end.max(first.from)))
}

#[derive(Clone, Debug, Default)]
pub struct Records {
    pub items: Vec<Record>,
    /// The offset after the last token.
    pub end: u32,
}

impl Records {
    /// The most records of one tree, which keeps their indices within `u32`.
    pub const MOST: usize = 1 << 31;

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.items.len() as u32
    }

    #[inline]
    pub fn node(&mut self, production: ProductionId, first: u32) {
        self.items.push(Record { tag: production.0, from: first, end: self.end });
    }

    #[inline]
    pub fn leaf(&mut self, symbol: SymbolId, bytes: Interval) {
        let record = Record::leaf(symbol.0 | LEAF, bytes, self.end);
        self.items.push(record);
        self.end = record.end;
    }

    /// Adds a record that stands for a frozen phrase. No finished tree has one.
    #[inline]
    pub fn frozen(&mut self, phrase: u32) {
        self.items.push(Record { tag: FROZEN, from: phrase, end: self.end });
    }

    /// Adds one of other records, or else returns the phrase that it stands for. `place` turns their indices into ours.
    #[inline]
    pub fn copy(&mut self, record: Record, place: impl Fn(u32) -> u32) -> Option<u32> {
        match record.content() {
            _ if record.as_frozen().is_some() => return record.as_frozen(),
            Content::Node(production) => self.node(production, place(record.from)),
            Content::Leaf(symbol) => self.leaf(symbol, Interval::new(record.from, record.end)),
            Content::Skipped => {}
        }
        None
    }

    pub fn missing(&mut self, symbol: SymbolId) {
        self.items.push(Record { tag: symbol.0 | LEAF | MISSING, from: self.end, end: self.end });
    }

    pub fn broken(&mut self, symbol: SymbolId, Interval { start: from, end }: Interval) {
        self.items.push(Record { tag: symbol.0 | LEAF | MISSING, from, end });
        self.end = end;
    }

    pub fn skipped(&mut self, Interval { start: from, end }: Interval) {
        self.items.push(Record { tag: SKIPPED, from, end });
        self.end = end;
    }
}
