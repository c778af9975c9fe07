//! The readings that count: a shared, binarised graph without cycles, layout or repeats.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use spinney_tables::{Production, ProductionId, Rank, SymbolId, SymbolKind, Syntax};

use super::frozen::Frozen;
use crate::NONE;
use crate::interval::Interval;
use crate::tree::records::Records;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VertexKind {
    Leaf(SymbolId),
    Symbol(SymbolId),
    /// Some of the children of a production, to be spliced into it.
    Part,
    /// An entry of the LR stack.
    Done(u32),
    /// A phrase whose tree is in [`Frozen`].
    Frozen {
        symbol: Option<SymbolId>,
        phrase: u32,
    },
}

impl VertexKind {
    pub fn symbol(self) -> Option<SymbolId> {
        match self {
            Self::Leaf(symbol) | Self::Symbol(symbol) => Some(symbol),
            Self::Frozen { symbol, .. } => symbol,
            Self::Part | Self::Done(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub kind: VertexKind,
    /// Byte offsets, from the first token to the last.
    pub start: u32,
    pub end: u32,
    /// Where the last token ends in the tree in which it ends first; 0 if a tree has none. This is less than `end` only
    /// if one reading takes for a token what another takes for layout.
    pub earliest_end: u32,
    pub alternatives: Range<u32>,
    pub rank: Rank,
    /// Whether it has more than one reading, not counting those inside the symbols below it.
    pub branching: bool,
    /// A production by which it derives a node above it, or itself, over the same span.
    pub looping: Option<ProductionId>,
    /// Whether it, or a vertex below it, is looping.
    pub endless: bool,
    /// The number of nodes in its largest tree.
    pub size: u32,
    /// Equal for vertices with the same trees, wherever in the layout their empty nodes lie.
    pub fingerprint: u64,
}

impl Vertex {
    #[inline]
    pub(super) fn childless(kind: VertexKind, Interval { start, end }: Interval, fingerprint: u64) -> Self {
        let end = end.max(start);
        Self {
            kind,
            start,
            end,
            earliest_end: end,
            alternatives: 0..0,
            rank: Rank::Neutral,
            branching: false,
            looping: None,
            endless: false,
            size: 1,
            fingerprint,
        }
    }
}

/// What a vertex has of its own, and not from its children.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub kind: VertexKind,
    pub rank: Rank,
    pub looping: Option<ProductionId>,
    /// Where it lies if it has no token.
    pub place: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    pub production: ProductionId,
    pub left: u32,
    pub right: u32,
}

impl Alternative {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = u32> + use<> {
        [self.left, self.right].into_iter().filter(|&child| child != NONE)
    }
}

/// Children come before their parents. Not every vertex is below a root.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub vertices: Vec<Vertex>,
    pub alternatives: Vec<Alternative>,
}

/// The choices of a depth-first walk at its ambiguous vertices, which count up like an odometer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    /// The choice made, and how many there are.
    digits: Vec<(u32, u32)>,
    read: usize,
}

impl Choices {
    pub fn choose(&mut self, count: u32) -> u32 {
        if self.read == self.digits.len() {
            self.digits.push((0, count));
        }
        self.read += 1;
        self.digits[self.read - 1].0
    }

    /// Prepares the next walk. Returns whether there is one.
    pub fn advance(&mut self) -> bool {
        self.read = 0;
        while let Some((choice, count)) = self.digits.pop() {
            if choice + 1 < count {
                self.digits.push((choice + 1, count));
                return true;
            }
        }
        false
    }
}

/// A production, and vertices for its children.
#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub production: ProductionId,
    pub children: Vec<u32>,
    /// Whether the first child is the front of this same list.
    pub has_prefix: bool,
}

/// How much of a list's front a [`Sequence`] spells out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prefixes {
    Unambiguous,
    All,
}

#[inline(always)]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ 0x9e37_79b9_7f4a_7c15) * u128::from(value.wrapping_add(0xd6e8_feb8_6659_fd93));
    (product as u64 ^ (product >> 64) as u64).wrapping_add(hash.rotate_left(23))
}

impl Graph {
    #[inline]
    pub fn vertex(&self, id: u32) -> &Vertex {
        &self.vertices[id as usize]
    }

    #[inline]
    pub fn alternatives_of(&self, id: u32) -> &[Alternative] {
        let range = &self.vertex(id).alternatives;
        &self.alternatives[range.start as usize..range.end as usize]
    }

    /// Where the last token of a vertex's trees can end; 0 for a tree without one.
    #[inline]
    pub(super) fn ends_of(&self, id: u32) -> RangeInclusive<u32> {
        match self.vertices.get(id as usize).filter(|vertex| vertex.start < vertex.end) {
            Some(vertex) => vertex.earliest_end..=vertex.end,
            None => 0..=0,
        }
    }

    #[inline]
    pub(super) fn fingerprint_of(&self, syntax: &Syntax, reading: &Alternative) -> u64 {
        let print = |id: u32| self.vertices.get(id as usize).map_or(0, |vertex| vertex.fingerprint);
        let Production { origin, order, .. } = &syntax.productions[reading.production];
        // Copies of an operator differ in whether they come last.
        let growth = order.map_or(0, |order| order.growth as u64);
        mix(mix(growth << 32 | u64::from(origin.0), print(reading.left)), print(reading.right))
    }

    /// The vertex that has the alternatives from `first` on.
    pub(super) fn vertex_of(&self, syntax: &Syntax, seed: Seed, first: usize) -> Vertex {
        let is_part = seed.kind == VertexKind::Part;
        let mut vertex = Vertex {
            kind: seed.kind,
            start: NONE,
            end: 0,
            earliest_end: NONE,
            alternatives: first as u32..self.alternatives.len() as u32,
            rank: seed.rank,
            branching: self.alternatives.len() > first + 1,
            looping: seed.looping,
            endless: seed.looping.is_some(),
            size: 0,
            fingerprint: is_part.into(),
        };
        for reading in &self.alternatives[first..] {
            vertex.fingerprint = mix(vertex.fingerprint, self.fingerprint_of(syntax, reading));
            let mut size = u32::from(!is_part);
            let mut earliest_end = 0;
            for child in reading.children().map(|child| self.vertex(child)) {
                size = size.saturating_add(child.size);
                vertex.endless |= child.endless;
                if child.start < child.end {
                    vertex.start = vertex.start.min(child.start);
                    vertex.end = vertex.end.max(child.end);
                    earliest_end = earliest_end.max(child.earliest_end);
                }
                if child.kind == VertexKind::Part {
                    vertex.branching |= child.branching;
                    vertex.looping = vertex.looping.or(child.looping);
                }
            }
            vertex.size = vertex.size.max(size);
            vertex.earliest_end = vertex.earliest_end.min(earliest_end);
        }
        if vertex.start == NONE {
            vertex.start = seed.place;
            vertex.end = seed.place;
        }
        vertex
    }

    fn pick(&self, id: u32, choose: &mut impl FnMut(u32) -> u32) -> Alternative {
        match self.alternatives_of(id) {
            [only] => *only,
            all => all[choose(all.len() as u32) as usize],
        }
    }

    /// The vertices at or below `roots`, children first.
    pub fn reachable(&self, roots: &[u32]) -> Vec<u32> {
        let mut marked = alloc::vec![false; self.vertices.len()];
        roots.iter().filter(|&&root| root != NONE).for_each(|&root| marked[root as usize] = true);
        for id in (0..self.vertices.len() as u32).rev() {
            if marked[id as usize] {
                self.alternatives_of(id).iter().flat_map(Alternative::children).for_each(|c| marked[c as usize] = true);
            }
        }
        (0..self.vertices.len() as u32).filter(|&id| marked[id as usize]).collect()
    }

    pub fn is_ambiguous(&self, id: u32) -> bool {
        let vertex = self.vertex(id);
        matches!(vertex.kind, VertexKind::Symbol(_)) && (vertex.branching || vertex.looping.is_some())
    }

    /// The shortest ambiguous vertex at or below `roots`.
    pub fn smallest_ambiguity(&self, roots: &[u32]) -> Option<u32> {
        (0..self.vertices.len() as u32).find(|&id| self.is_ambiguous(id))?;
        let ambiguous = self.reachable(roots).into_iter().filter(|&id| self.is_ambiguous(id));
        ambiguous.min_by_key(|&id| (self.vertex(id).end - self.vertex(id).start, self.vertex(id).start))
    }

    /// The readings of a symbol's vertex, in order.
    pub fn sequences(&self, syntax: &Syntax, id: u32, prefixes: Prefixes) -> impl Iterator<Item = Sequence> {
        let mut choices = Choices::default();
        let mut more = matches!(self.vertex(id).kind, VertexKind::Symbol(_));
        core::iter::from_fn(move || {
            let sequence = more.then(|| self.sequence(syntax, id, prefixes, &mut |count| choices.choose(count)))?;
            more = choices.advance();
            Some(sequence)
        })
    }

    fn sequence(&self, syntax: &Syntax, id: u32, prefixes: Prefixes, choose: &mut impl FnMut(u32) -> u32) -> Sequence {
        let top = self.pick(id, choose);
        let continues = |production| syntax.productions[production].shape == spinney_tables::Shape::ListMore;
        let mut expects_prefix = continues(top.production);
        let mut sequence = Sequence { production: top.production, children: Vec::new(), has_prefix: false };
        let mut pending: Vec<u32> = top.children().rev().collect();
        while let Some(child) = pending.pop() {
            let vertex = self.vertex(child);
            let is_prefix = expects_prefix && matches!(vertex.kind, VertexKind::Symbol(_));
            if vertex.kind == VertexKind::Part || is_prefix && (prefixes == Prefixes::All || !self.is_ambiguous(child))
            {
                let alternative = self.pick(child, choose);
                if is_prefix {
                    expects_prefix = continues(alternative.production);
                }
                pending.extend(alternative.children().rev());
            } else {
                sequence.has_prefix |= is_prefix;
                expects_prefix = false;
                sequence.children.push(child);
            }
        }
        sequence
    }

    /// Whether a tree has a node for a reading of a vertex, and not only its children.
    #[inline]
    pub fn leaves_node(&self, syntax: &Syntax, id: u32, reading: &Alternative) -> bool {
        self.vertex(id).kind != VertexKind::Part && !syntax.is_list_chain(&syntax.productions[reading.production])
    }

    /// Appends one tree of `root` to `records`, and returns the index of its first record.
    pub fn emit(
        &self,
        syntax: &Syntax,
        root: u32,
        records: &mut Records,
        done: &mut DoneCursor<'_>,
        mut choose: impl FnMut(u32) -> u32,
    ) -> u32 {
        enum Task {
            Enter(u32),
            Leave(ProductionId, u32),
        }
        let first = done.first(records);
        let mut tasks = alloc::vec![Task::Enter(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(NONE) => {}
                Task::Enter(id) => match self.vertex(id).kind {
                    VertexKind::Done(entry) => done.next = entry as usize + 1,
                    VertexKind::Frozen { phrase, .. } => {
                        if let Some(frozen) = done.frozen {
                            frozen.thaw(phrase, records);
                        }
                        done.next = usize::MAX;
                    }
                    VertexKind::Leaf(symbol) => {
                        // Text that recovery skipped inside a leaf is part of the leaf.
                        records.items.truncate(done.first(records) as usize);
                        records.leaf(symbol, Interval::new(self.vertex(id).start, self.vertex(id).end));
                        done.next = usize::MAX;
                    }
                    VertexKind::Symbol(_) | VertexKind::Part => {
                        let alternative = self.pick(id, &mut choose);
                        if self.leaves_node(syntax, id, &alternative) {
                            tasks.push(Task::Leave(alternative.production, done.first(records)));
                        }
                        tasks.extend([Task::Enter(alternative.right), Task::Enter(alternative.left)]);
                    }
                },
                Task::Leave(production, first) => {
                    records.node(production, first);
                    done.next = usize::MAX;
                }
            }
        }
        first
    }

    /// Up to `most` tokens of the first tree of `children`, left to right.
    pub fn leaves(&self, children: &[u32], most: usize) -> Vec<u32> {
        let mut pending: Vec<u32> = children.iter().rev().copied().collect();
        let mut leaves = Vec::new();
        while let Some(id) = pending.pop().filter(|_| leaves.len() < most) {
            match self.alternatives_of(id).first() {
                _ if self.vertex(id).start == self.vertex(id).end => {}
                Some(alternative) => pending.extend(alternative.children().rev()),
                None => leaves.push(id),
            }
        }
        leaves
    }

    /// Skips the hidden node of the entry, when it has one reading.
    pub fn below_entry(&self, syntax: &Syntax, id: u32) -> u32 {
        let is_entry =
            matches!(self.vertex(id).kind, VertexKind::Symbol(s) if syntax.symbols[s].kind == SymbolKind::Start);
        let only = || self.sequences(syntax, id, Prefixes::Unambiguous).next()?.children.first().copied();
        if is_entry && !self.is_ambiguous(id) { only().unwrap_or(id) } else { id }
    }
}

/// Follows a walk over the stack entries that it covers. They come first in the walk, and in order.
pub(crate) struct DoneCursor<'stack> {
    pub first_of: &'stack dyn Fn(usize) -> Option<u32>,
    pub next: usize,
    /// The other phrases that are done.
    pub frozen: Option<&'stack Frozen>,
}

impl DoneCursor<'_> {
    pub fn none() -> Self {
        Self { first_of: &|_| None, next: usize::MAX, frozen: None }
    }

    fn first(&self, records: &Records) -> u32 {
        (self.first_of)(self.next).unwrap_or(records.len())
    }
}
