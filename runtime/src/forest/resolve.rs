//! Reads a raw forest into a [`Graph`]: applies priorities, rejects, `prefer` and `avoid`, drops layout, merges
//! readings that differ only in layout, and unrolls cycles into the trees that have none.

use alloc::vec::Vec;
use core::cmp::Reverse;

use spinney_tables::{Cohorts, FilterId, ProductionId, Rank, SymbolId, SymbolKind, Syntax};

use super::first::{Compare, Readings};
use super::graph::{Alternative, Graph, Seed, Vertex, VertexKind, mix};
use super::raw::{RawForest, RawKind, Slot};
use super::sift::{Sieve, Sifted};
use crate::NONE;
use crate::error::LimitError;
use crate::interval::Interval;
use crate::limits::{Budget, headroom};
use crate::map::{FastMap, Map};
use crate::merit::Merit;
use crate::tree::records::Record;

// The outcomes that are no vertex. `NONE` is a node that no tree shows.
const UNKNOWN: u32 = NONE - 1;
/// No derivation is allowed.
const DEAD: u32 = NONE - 2;
/// Every allowed derivation repeats a node above it.
const CUT: u32 = NONE - 3;

/// Turns an engine's positions into byte offsets.
pub(crate) trait Offsets {
    fn bytes(&self, start: u32, end: u32) -> Interval;

    /// The span and rank of an entry of the LR stack.
    fn done(&self, _entry: u32) -> (Interval, Rank) {
        (Interval::empty_at(0), Rank::Neutral)
    }
}

/// A raw node in a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    node: u32,
    filter: FilterId,
    /// The set of cyclic symbols above it over the same span.
    above: u32,
}

struct Frame {
    key: Key,
    /// `key.above`, with this node's own symbol.
    below: u32,
    packed: u32,
    /// Where its candidates start.
    base: usize,
    looping: Option<(Merit, ProductionId)>,
}

#[derive(Clone, Copy)]
struct Candidate {
    alternative: Alternative,
    merit: Merit,
    endless: bool,
    /// Where its left child ends at the latest, and at the earliest.
    split: u32,
    earliest_split: u32,
    fingerprint: u64,
}

pub(crate) struct Resolver<'a> {
    syntax: &'a Syntax,
    raw: &'a RawForest,
    slots: &'a [Slot],
    offsets: &'a dyn Offsets,
    budget: &'a Budget,
    /// With it, only the first of the readings that have an order counts.
    compare: Option<Compare>,
    pub known: Known,
}

/// What a resolver has worked out. It holds for as long as the raw nodes that were read do not change.
#[derive(Default)]
pub(crate) struct Known {
    pub graph: Graph,
    /// Outcomes of the keys with no filter and nothing above, then of the others.
    plain: Vec<u32>,
    contextual: FastMap<Key, u32>,
    shared: FastMap<(u64, u32, u32), u32>,
    /// Sorted sets of symbols; the first is empty.
    sets: Vec<Vec<SymbolId>>,
    set_ids: Map<Vec<SymbolId>, u32>,
    set_bytes: usize,
    candidates: Vec<Candidate>,
    sifted: Sifted,
}

impl core::fmt::Debug for Known {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.graph.fmt(f)
    }
}

/// Puts the greatest merit first, then orders by production, then puts the longest left child first.
fn sort(candidates: &mut [Candidate]) {
    let group = |c: &Candidate| (Reverse(c.merit), c.alternative.production);
    // Engines find one production's derivations in the order of their splits, or its reverse. The stable sort keeps
    // that order, so the second has only to notice it.
    candidates.sort_by_key(group);
    for run in candidates.chunk_by_mut(|a, b| group(a) == group(b)) {
        run.sort_unstable_by_key(|c| (Reverse(c.split), c.fingerprint, !c.endless));
    }
}

impl<'a> Resolver<'a> {
    pub fn new(
        syntax: &'a Syntax,
        raw: &'a RawForest,
        slots: &'a [Slot],
        offsets: &'a dyn Offsets,
        budget: &'a Budget,
        compare: Option<Compare>,
        mut known: Known,
    ) -> Self {
        if known.sets.is_empty() {
            let likely = (raw.nodes.len() / 2).min(1 << 16);
            known.graph = Graph { vertices: Vec::with_capacity(likely), alternatives: Vec::with_capacity(likely) };
            known.shared.reserve(likely);
            known.sets.push(Vec::new());
        }
        known.plain.resize(raw.nodes.len(), UNKNOWN);
        Self { syntax, raw, slots, offsets, budget, compare, known }
    }

    /// The vertex for those derivations of `root` whose slot is `wanted`: `NONE` if it is hidden, `None` if it has
    /// none.
    pub fn resolve(&mut self, root: u32, wanted: &dyn Fn(u32) -> bool) -> Result<Option<u32>, LimitError> {
        let key = Key { node: root, filter: FilterId::OPEN, above: 0 };
        let mut outcome = self.without_children(root);
        let mut frames = Vec::new();
        if outcome == UNKNOWN {
            frames.push(self.frame(key));
        }
        let mut steps = 0u32;
        while let Some(mut frame) = frames.pop() {
            steps += 1;
            if steps.is_multiple_of(Budget::INTERVAL / 16) {
                self.check(size_of_val(frames.as_slice()))?;
            }
            let is_root = frames.is_empty();
            if let Some(child) = self.gather(&mut frame, is_root.then_some(wanted)) {
                // Should a damaged table hide a cycle, meeting a node that is under way cuts it.
                self.remember(child, CUT);
                frames.extend([frame, self.frame(child)]);
            } else {
                outcome = self.finish(&mut frame)?;
                if !is_root {
                    self.remember(frame.key, outcome);
                }
            }
        }
        // Empty nodes are shared, so a tree can be far larger than its graph.
        let nodes = self.known.graph.vertices.get(outcome as usize).map_or(0, |vertex| vertex.size as usize);
        self.budget.check(nodes.saturating_mul(size_of::<Record>()))?;
        Ok((outcome != DEAD && outcome != CUT).then_some(outcome))
    }

    fn check(&mut self, frames: usize) -> Result<(), LimitError> {
        let graph = headroom(&mut self.known.graph.vertices)? + headroom(&mut self.known.graph.alternatives)?;
        self.budget.check(graph + frames + self.known.set_bytes + 24 * self.known.contextual.len())
    }

    fn frame(&mut self, key: Key) -> Frame {
        let node = self.raw.node(key.node);
        let below = match node.kind {
            RawKind::Symbol(symbol) if self.syntax.symbols[symbol].cyclic => self.extend(key.above, symbol),
            _ => key.above,
        };
        Frame { key, below, packed: node.packed, base: self.known.candidates.len(), looping: None }
    }

    fn extend(&mut self, set: u32, symbol: SymbolId) -> u32 {
        let mut symbols = self.known.sets[set as usize].clone();
        symbols.insert(symbols.partition_point(|&other| other < symbol), symbol);
        *self.known.set_ids.get_or_make(symbols, |symbols| {
            self.known.set_bytes += 8 * symbols.len() + 64;
            self.known.sets.push(symbols.clone());
            self.known.sets.len() as u32 - 1
        })
    }

    fn remember(&mut self, key: Key, outcome: u32) {
        if key.filter == FilterId::OPEN && key.above == 0 {
            self.known.plain[key.node as usize] = outcome;
        } else {
            self.known.contextual.insert(key, outcome);
        }
    }

    /// The outcome of a child, or the key that must be resolved first.
    #[inline(always)]
    fn child(&mut self, frame: &Frame, node: u32, filter: FilterId) -> Result<u32, Key> {
        if node == NONE {
            return Ok(NONE);
        }
        let known = self.known.plain[node as usize];
        if known != UNKNOWN && filter == FilterId::OPEN && !self.may_repeat(frame, node) {
            return Ok(known);
        }
        self.child_in_context(frame, node, filter)
    }

    /// Whether a child could be, or lead to, a symbol that is above it over the same span.
    #[inline(always)]
    fn may_repeat(&self, frame: &Frame, child: u32) -> bool {
        let span = |node: u32| (self.raw.node(node).start, self.raw.node(node).end);
        frame.below != 0 && span(child) == span(frame.key.node)
    }

    fn child_in_context(&mut self, frame: &Frame, node: u32, filter: FilterId) -> Result<u32, Key> {
        let simple = self.without_children(node);
        if simple != UNKNOWN {
            return Ok(simple);
        }
        let child = self.raw.node(node);
        let mut key = Key { node, filter, above: 0 };
        if self.may_repeat(frame, node) {
            let set = &self.known.sets[frame.below as usize];
            match child.kind {
                RawKind::Symbol(symbol) if set.binary_search(&symbol).is_ok() => return Ok(CUT),
                RawKind::Symbol(symbol) if !self.syntax.may_share_cycle(symbol, set[0]) => {}
                _ => key.above = frame.below,
            }
        }
        // A filter that removes nothing here must not keep the node from being shared.
        let allowed = |slot: u32| self.allows(filter, slot);
        let derivations = || self.raw.derivations(node);
        if child.kind == RawKind::Part || derivations().nth(8).is_none() && derivations().all(|p| allowed(p.slot)) {
            key.filter = FilterId::OPEN;
        }
        let known = match key {
            Key { filter: FilterId::OPEN, above: 0, .. } => self.known.plain[node as usize],
            _ => self.known.contextual.get(&key).copied().unwrap_or(UNKNOWN),
        };
        if known == UNKNOWN { Err(key) } else { Ok(known) }
    }

    fn allows(&self, filter: FilterId, slot: u32) -> bool {
        let production = self.slots[slot as usize].production;
        production.is_some_and(|production| self.syntax.allows(filter, &self.syntax.productions[production]))
    }

    /// The outcome of a node whose derivations need no reading; else `UNKNOWN`.
    fn without_children(&mut self, id: u32) -> u32 {
        let node = *self.raw.node(id);
        let symbols = &self.syntax.symbols;
        let (kind, span, rank, identity) = match node.kind {
            _ if node.rejected == Cohorts::ALL => return DEAD,
            RawKind::Part => return UNKNOWN,
            RawKind::Symbol(symbol) if !symbols[symbol].kind.is_leaf() => return UNKNOWN,
            _ if self.known.plain[id as usize] != UNKNOWN => return self.known.plain[id as usize],
            RawKind::Symbol(symbol) if symbols[symbol].kind != SymbolKind::Layout => {
                let span = self.offsets.bytes(node.start, node.end);
                let place = if node.start == node.end { 0 } else { u64::from(node.start) << 32 | u64::from(node.end) };
                (VertexKind::Leaf(symbol), span, self.leaf_rank(id), mix(u64::from(symbol.0), place))
            }
            RawKind::Done(entry) => {
                let (span, rank) = self.offsets.done(entry);
                (VertexKind::Done(entry), span, rank, mix(u64::MAX, u64::from(entry)))
            }
            RawKind::Frozen(phrase) => return self.add_childless(id, self.raw.frozen.vertex(phrase)),
            RawKind::Symbol(_) | RawKind::Hidden => {
                self.known.plain[id as usize] = NONE;
                return NONE;
            }
        };
        self.add_childless(id, Vertex { rank, ..Vertex::childless(kind, span, identity) })
    }

    fn add_childless(&mut self, id: u32, vertex: Vertex) -> u32 {
        self.known.graph.vertices.push(vertex);
        self.known.plain[id as usize] = self.known.graph.vertices.len() as u32 - 1;
        self.known.plain[id as usize]
    }

    /// The best rank among the derivations inside a leaf.
    fn leaf_rank(&self, leaf: u32) -> Rank {
        let fixed = |id: u32| match self.raw.node(id).kind {
            RawKind::Symbol(symbol) => self.syntax.symbols[symbol].rank,
            _ => Some(Rank::Neutral),
        };
        if let Some(rank) = fixed(leaf) {
            return rank;
        }
        let (mut best, mut seen, mut next) = (None, alloc::vec![leaf], 0);
        while let Some(&id) = seen.get(next) {
            next += 1;
            for packed in self.raw.derivations(id) {
                let production = self.slots[packed.slot as usize].production.map(|id| &self.syntax.productions[id]);
                if production.is_some_and(|production| self.raw.node(id).rejected.contains(production.cohort)) {
                    continue;
                }
                let only = packed.left.min(packed.right);
                let child = || if only == NONE { Some(Rank::Neutral) } else { fixed(only) };
                let rank = production.map_or(Some(Rank::Neutral), |own| Merit::of(self.syntax, own, child).rank);
                if rank.is_none() && !seen.contains(&only) {
                    seen.push(only);
                }
                best = best.max(rank);
            }
        }
        best.unwrap_or_default()
    }

    /// Touches the children of a node with many derivations. They are scattered, and in a loop this short the processor
    /// fetches many at once.
    fn warm(&self, first: u32) {
        let together =
            self.raw.packed.get(first as usize..).unwrap_or_default().iter().zip(first.saturating_add(1)..NONE);
        let vertex = |node: u32| self.known.graph.vertices.get(*self.known.plain.get(node as usize)? as usize);
        let children = together
            .take_while(|&(packed, next)| packed.next == next)
            .flat_map(|(packed, _)| [packed.left, packed.right]);
        core::hint::black_box(
            children.filter_map(vertex).fold(0, |all, vertex| all ^ vertex.fingerprint ^ u64::from(vertex.size)),
        );
    }

    /// Collects the frame's derivations as candidates, until one has a child that must be resolved first.
    fn gather(&mut self, frame: &mut Frame, wanted: Option<&dyn Fn(u32) -> bool>) -> Option<Key> {
        let node = *self.raw.node(frame.key.node);
        let is_symbol = node.kind != RawKind::Part;
        if frame.packed == node.packed {
            self.warm(frame.packed);
        }
        while let Some(&packed) = self.raw.packed.get(frame.packed as usize) {
            let slot = self.slots[packed.slot as usize];
            if let Some(id) = slot.production
                && self.syntax.allows(frame.key.filter, &self.syntax.productions[id])
                && !node.rejected.contains(self.syntax.productions[id].cohort)
                && wanted.is_none_or(|wanted| wanted(packed.slot))
            {
                let left = match self.child(frame, packed.left, slot.left) {
                    Ok(left) => left,
                    Err(key) => return Some(key),
                };
                let right = match self.child(frame, packed.right, slot.right) {
                    Ok(right) => right,
                    Err(key) => return Some(key),
                };
                self.consider(frame, is_symbol, Alternative { production: id, left, right });
            }
            frame.packed = packed.next;
        }
        None
    }

    #[inline]
    fn consider(&mut self, frame: &mut Frame, is_symbol: bool, mut alternative: Alternative) {
        let Alternative { left, right, .. } = alternative;
        if left == DEAD || right == DEAD {
            return;
        }
        let production = &self.syntax.productions[alternative.production];
        let merit = |child| {
            if is_symbol {
                Merit::of(self.syntax, production, || Some(child))
            } else {
                Merit::neutral(Some(Rank::Neutral))
            }
        };
        if left == CUT || right == CUT {
            // An injection that loops has the rank of the best reading, whichever that is.
            frame.looping = frame.looping.max(Some((merit(Rank::Prefer), alternative.production)));
            return;
        }
        if left == NONE {
            alternative.left = right;
            alternative.right = NONE;
        }
        let vertex = |id: u32| self.known.graph.vertices.get(id as usize);
        let (left, right) = (vertex(alternative.left), vertex(alternative.right));
        let merit = merit(left.map_or(Rank::Neutral, |only| only.rank));
        let fingerprint = self.known.graph.fingerprint_of(self.syntax, &alternative);
        let (earliest_split, split) = self.known.graph.ends_of(alternative.left).into_inner();
        let endless = left.is_some_and(|left| left.endless) || right.is_some_and(|right| right.endless);
        self.known.candidates.push(Candidate { alternative, merit, endless, split, earliest_split, fingerprint });
    }

    /// Keeps the best of the frame's candidates, in a fixed order, and makes their vertex.
    fn finish(&mut self, frame: &mut Frame) -> Result<u32, LimitError> {
        if let Some(compare) = self.compare {
            self.keep_first(frame, compare);
        }
        let candidates = &mut self.known.candidates[frame.base..];
        sort(candidates);
        let Some(&best) = candidates.first() else { return Ok(if frame.looping.is_some() { CUT } else { DEAD }) };
        let inner_loop = self.loop_in_parts(frame.base);
        let first = self.add_best(frame.base)?;
        let node = self.raw.node(frame.key.node);
        let kind = if let RawKind::Symbol(symbol) = node.kind { VertexKind::Symbol(symbol) } else { VertexKind::Part };
        if let [Alternative { production, left, right: NONE }] = self.known.graph.alternatives[first..]
            && (kind == VertexKind::Part || self.syntax.is_list_chain(&self.syntax.productions[production]))
            && frame.looping.is_none()
            && inner_loop
                .is_none_or(|_| self.known.graph.vertices.get(left as usize).is_some_and(|own| own.looping.is_some()))
        {
            self.known.graph.alternatives.truncate(first);
            return Ok(left);
        }
        let looping = frame.looping.filter(|&(merit, _)| merit >= best.merit).map(|(_, production)| production);
        let looping = looping.or(inner_loop);
        let place = self.offsets.bytes(node.start, node.start).start;
        let vertex = self.known.graph.vertex_of(
            self.syntax,
            Seed { kind, rank: best.merit.rank.unwrap_or_default(), looping, place },
            first,
        );
        let id = self.known.graph.vertices.len() as u32;
        let identity = (vertex.fingerprint ^ u64::from(vertex.endless), vertex.start, vertex.end);
        let known = if kind == VertexKind::Part { id } else { *self.known.shared.entry(identity).or_insert(id) };
        if known == id {
            self.known.graph.vertices.push(vertex);
        } else {
            self.known.graph.alternatives.truncate(first);
        }
        Ok(known)
    }

    /// If all the frame's candidates have an order, drops all but the first. No search finds a tree with a loop.
    fn keep_first(&mut self, frame: &mut Frame, compare: Compare) {
        let is_ordered = |production: ProductionId| self.syntax.productions[production].order.is_some();
        let candidates = &self.known.candidates[frame.base..];
        if candidates.is_empty() || !candidates.iter().all(|own| is_ordered(own.alternative.production)) {
            return;
        }
        let is_part = self.raw.node(frame.key.node).kind == RawKind::Part;
        let mut first = candidates[0];
        for &other in &candidates[1..] {
            let readings = Readings { ours: other.alternative, theirs: first.alternative, is_part };
            if other.fingerprint != first.fingerprint && compare(self.syntax, &self.known.graph, readings).is_lt() {
                first = other;
            }
        }
        self.known.candidates.truncate(frame.base);
        self.known.candidates.push(first);
        frame.looping = None;
    }

    /// A loop in a part of one of the best candidates. Sifting may do without that part.
    fn loop_in_parts(&self, base: usize) -> Option<ProductionId> {
        let best = self.known.candidates[base].merit;
        let endless =
            self.known.candidates[base..].iter().take_while(|own| own.merit == best).filter(|own| own.endless);
        let children = endless.flat_map(|own| own.alternative.children()).map(|child| self.known.graph.vertex(child));
        children.filter(|child| child.kind == VertexKind::Part).find_map(|part| part.looping)
    }

    /// Takes the sorted candidates from `base` on, and adds alternatives that have each tree of the best ones once.
    /// Returns the index of the first.
    fn add_best(&mut self, base: usize) -> Result<usize, LimitError> {
        let first = self.known.graph.alternatives.len();
        let best = self.known.candidates[base].merit;
        let mut previous: Option<&Candidate> = None;
        let mut may_overlap = false;
        for candidate in self.known.candidates[base..].iter().take_while(|candidate| candidate.merit == best) {
            match previous.replace(candidate) {
                Some(other) if other.fingerprint == candidate.fingerprint => continue,
                Some(other) if other.alternative.production == candidate.alternative.production => {
                    may_overlap |= candidate.split >= other.earliest_split;
                }
                _ => {}
            }
            self.known.graph.alternatives.push(candidate.alternative);
        }
        self.known.candidates.truncate(base);
        if !may_overlap {
            return Ok(first);
        }
        let readings = self.known.graph.alternatives.split_off(first);
        let mut sieve = Sieve { syntax: self.syntax, graph: &mut self.known.graph, sifted: &mut self.known.sifted };
        let united = sieve.unite(&readings, self.budget)?;
        let first = self.known.graph.alternatives.len();
        self.known.graph.alternatives.extend(united);
        Ok(first)
    }
}
