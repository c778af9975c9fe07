//! Phrases that have one reading, packed tight while the fork around them lasts.
//!
//! Where `Chunk` and `Block` are both start symbols, a fork can last from the first token to the last. As nodes of a
//! forest, each statement would take over a hundred times its length. *Frozen*, it takes a quarter of what it will in
//! the tree: it is that tree in preorder, in numbers of seven bits a byte.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{ProductionId, SymbolId, Syntax};

use super::graph::{Graph, Vertex, VertexKind, mix};
use super::raw::RawKind;
use crate::NONE;
use crate::error::LimitError;
use crate::interval::Interval;
use crate::limits::headroom;
use crate::tree::records::{Content, Record, Records};

/// The low two bits of a number say what starts there, and the others which one.
const TAG_BITS: u32 = 2;
/// A production. Its children follow, and then `END`.
const NODE: u64 = 0;
/// A symbol. Its distance from the leaf before it follows, and then its length.
const LEAF: u64 = 1;
/// A phrase that was frozen earlier.
const PHRASE: u64 = 2;
const END: u64 = 3;

#[derive(Debug, Default)]
pub(crate) struct Frozen {
    bytes: Vec<u8>,
    phrases: Vec<Phrase>,
    /// What the flat stack has made of the text while all ways had one top.
    pub records: Vec<Record>,
}

#[derive(Debug)]
struct Phrase {
    vertex: Vertex,
    /// One of the two is empty.
    bytes: Range<usize>,
    records: Range<u32>,
}

/// How far a phrase has been read.
struct Reading {
    bytes: Range<usize>,
    records: Range<u32>,
    /// The end of its last leaf.
    offset: u32,
    /// How many places the phrases around it have.
    places: usize,
}

impl Frozen {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.phrases.clear();
        self.records.clear();
    }

    /// Keeps the first tree of a vertex, which has no entry of the stack in it. Returns its number.
    pub fn add(&mut self, syntax: &Syntax, graph: &Graph, root: u32) -> u32 {
        let vertex = graph.vertex(root);
        let (first, mut offset) = (self.bytes.len(), vertex.start);
        // `NONE` stands for the end of a node.
        let mut pending = alloc::vec![root];
        while let Some(id) = pending.pop() {
            let Some(&Vertex { kind, start, end, .. }) = graph.vertices.get(id as usize) else {
                self.write(END);
                continue;
            };
            if let VertexKind::Frozen { phrase, .. } = kind {
                self.write(u64::from(phrase) << TAG_BITS | PHRASE);
            } else if let VertexKind::Leaf(symbol) = kind {
                self.write(u64::from(symbol.0) << TAG_BITS | LEAF);
                self.write(start.wrapping_sub(offset).into());
                self.write((end - start).into());
                offset = end;
            } else if let Some(alternative) = graph.alternatives_of(id).first() {
                if graph.leaves_node(syntax, id, alternative) {
                    self.write(u64::from(alternative.production.0) << TAG_BITS | NODE);
                    pending.push(NONE);
                }
                pending.extend(alternative.children().rev());
            }
        }
        let phrase = self.phrases.len() as u32;
        let vertex =
            Vertex { kind: VertexKind::Frozen { symbol: vertex.kind.symbol(), phrase }, alternatives: 0..0, ..*vertex };
        self.phrases.push(Phrase { vertex, bytes: first..self.bytes.len(), records: 0..0 });
        phrase
    }

    /// What stands for some of the records in a raw forest. They are one tree over `span`.
    #[inline]
    pub fn adopt(&mut self, syntax: &Syntax, records: Range<u32>, span: Interval) -> RawKind {
        let Some(&root) = self.records[records.start as usize..records.end as usize].last() else {
            return RawKind::Hidden;
        };
        let symbol = match (root.as_frozen(), root.content()) {
            (Some(phrase), _) => return RawKind::Frozen(phrase),
            (_, Content::Leaf(token)) => return RawKind::Symbol(token),
            _ => root.symbol(syntax),
        };
        let phrase = self.phrases.len() as u32;
        let vertex = Vertex::childless(VertexKind::Frozen { symbol, phrase }, span, mix(u64::MAX - 1, phrase.into()));
        self.phrases.push(Phrase { vertex, bytes: 0..0, records });
        RawKind::Frozen(phrase)
    }

    pub fn vertex(&self, phrase: u32) -> Vertex {
        self.phrases[phrase as usize].vertex.clone()
    }

    /// Appends the tree of a phrase to `records`.
    pub fn thaw(&self, phrase: u32, records: &mut Records) {
        let mut readings = alloc::vec![self.reading(phrase, 0)];
        let mut open: Vec<(ProductionId, u32)> = Vec::new();
        // For each record that has been read, of the phrases that are under way: where its tree starts in `records`.
        let mut places: Vec<u32> = Vec::new();
        while let Some(reading) = readings.last_mut() {
            let inner = if !reading.bytes.is_empty() {
                self.thaw_number(reading, &mut open, records)
            } else if let Some(index) = reading.records.next() {
                places.push(records.len());
                let place = |old: u32| places[places.len() - 1 - (index - old) as usize];
                records.copy(self.records[index as usize], place)
            } else {
                places.truncate(reading.places);
                readings.pop();
                None
            };
            readings.extend(inner.map(|phrase| self.reading(phrase, places.len())));
        }
    }

    /// Reads one number. Returns the phrase that it stands for, if it does.
    #[inline]
    fn thaw_number(
        &self,
        reading: &mut Reading,
        open: &mut Vec<(ProductionId, u32)>,
        records: &mut Records,
    ) -> Option<u32> {
        let number = self.read(reading);
        let which = (number >> TAG_BITS) as u32;
        match number & ((1 << TAG_BITS) - 1) {
            NODE => open.push((ProductionId(which), records.len())),
            LEAF => {
                let start = reading.offset.wrapping_add(self.read(reading) as u32);
                reading.offset = start + self.read(reading) as u32;
                records.leaf(SymbolId(which), Interval::new(start, reading.offset));
            }
            PHRASE => return Some(which),
            _ => open.pop().into_iter().for_each(|(production, first)| records.node(production, first)),
        }
        None
    }

    pub fn memory(&mut self) -> Result<usize, LimitError> {
        Ok(headroom(&mut self.bytes)? + headroom(&mut self.phrases)?)
    }

    fn reading(&self, phrase: u32, places: usize) -> Reading {
        let Phrase { vertex, bytes, records } = &self.phrases[phrase as usize];
        Reading { bytes: bytes.clone(), records: records.clone(), offset: vertex.start, places }
    }

    fn write(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn read(&self, reading: &mut Reading) -> u64 {
        let mut number = 0;
        for (shift, at) in (0..).step_by(7).zip(&mut reading.bytes) {
            number |= u64::from(self.bytes[at] & 0x7f) << shift;
            if self.bytes[at] < 0x80 {
                break;
            }
        }
        number
    }
}
