//! The GLL algorithm (Scott and Johnstone, 2010), in the form with call clusters and binary subtree sets (FUN-GLL:
//! van Binsbergen, Scott and Johnstone, 2020).
//!
//! GLL may take its descriptors in any order. Here they go by input position, so the sets that stop repeated work
//! need only cover one position, and a node's rejects can be known before it is returned.

use alloc::borrow::Cow;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::cmp::Reverse;

use spinney_tables::{Cohorts, FilterId, Id, ProductionId, SymbolId, SymbolKind};

use super::Positions;
use super::constraints::Measures;
use super::diagnose::Attempts;
use super::grammar::{Dot, Grammar, Terminal};
use super::lookahead::Set;
use super::vetoes::Vetoes;
use crate::NONE;
use crate::constraints::{Judge, Notes, TrailId};
use crate::error::{Limit, LimitError};
use crate::forest::raw::{RawForest, RawKind};
use crate::limits::{Budget, headroom};
use crate::map::{FastMap, clear_map};

/// A match of one of the symbols that a run began with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Answer {
    /// Its call.
    pub root: u32,
    pub end: u32,
    pub node: u32,
}

/// A slot, the call that its production answers, and the node of the symbols before the dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Descriptor {
    pub slot: u32,
    pub call: u32,
    pub node: u32,
}

/// A cluster: one symbol, called at one position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub symbol: SymbolId,
    pub start: u32,
    pub waiters: u32,
    /// The position that `node` and `rejected` are about.
    end: u32,
    node: u32,
    rejected: Cohorts,
}

/// A continuation: a descriptor whose next symbol was called.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiter {
    pub descriptor: Descriptor,
    pub next: u32,
    /// The last position at which it was resumed.
    resumed: u32,
}

enum Work {
    Descriptor(Descriptor),
    Return(Derived),
}

/// A call that a production answers at the current position. Layout constraints tell answers apart by their trails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Derived {
    call: u32,
    production: ProductionId,
    trail: TrailId,
}

/// In `seen`, in place of a slot: the node of a call, and a waiter that has been resumed.
const NODE: u32 = NONE;
const RESUMED: u32 = NONE - 1;

pub(super) struct Run<'a> {
    pub grammar: Cow<'a, Grammar>,
    pub positions: Positions<'a>,
    pub budget: &'a Budget,
    pub raw: RawForest,
    pub calls: Vec<Call>,
    pub waiters: Vec<Waiter>,
    pub at: u32,
    /// What the input has next, and what it has after any layout.
    next: (Set, Set),
    blanks_end: u32,
    /// Lookahead is not tested from this position on.
    pub blind_from: u32,
    /// Whether to leave out calls that need more input than is left.
    pub is_frugal: bool,
    work: Vec<Work>,
    /// Descriptors with the terminal that they matched, by the position after it.
    matched: BinaryHeap<Reverse<(u32, Descriptor, u32)>>,
    /// Returns that wait for rejects: the shortest first, then by the order of the symbols.
    delayed: BinaryHeap<(u32, Reverse<u32>, Derived)>,
    /// The descriptors of this position that have more than one symbol before the dot, or none after it.
    seen: FastMap<(u32, u32, TrailId), u32>,
    /// The empty derivations returned at this position, for later callers.
    empties: Vec<Derived>,
    /// For each symbol its latest call, and for each production the call that it last started for.
    latest: Vec<u32>,
    started: Vec<u32>,
    /// The calls below this number are the roots.
    pub roots: u32,
    pub answers: Vec<Answer>,
    pub attempts: Attempts,
    pub vetoes: Vetoes<'a>,
    pub judge: Judge<'a>,
    pub measures: Measures,
    steps: u32,
}

impl<'a> Run<'a> {
    pub fn new(grammar: &'a Grammar, positions: Positions<'a>, budget: &'a Budget, notes: &'a RefCell<Notes>) -> Self {
        Self {
            grammar: Cow::Borrowed(grammar),
            positions,
            budget,
            raw: RawForest::default(),
            calls: Vec::new(),
            waiters: Vec::new(),
            at: 0,
            next: (Set::ALL, Set::ALL),
            blanks_end: 0,
            blind_from: NONE,
            is_frugal: true,
            work: Vec::new(),
            matched: BinaryHeap::new(),
            delayed: BinaryHeap::new(),
            seen: FastMap::default(),
            empties: Vec::new(),
            latest: alloc::vec![NONE; grammar.terminals.len()],
            started: alloc::vec![NONE; grammar.first_slot.len()],
            roots: 0,
            answers: Vec::new(),
            attempts: Attempts::default(),
            vetoes: Vetoes::new(grammar),
            judge: Judge { needs: grammar.needs, text: positions.source.text, notes },
            measures: Measures::default(),
            steps: 0,
        }
    }

    /// Finds every derivation of each of `roots`, which differ, from `start`.
    pub fn parse(&mut self, roots: &[SymbolId], start: u32) -> Result<(), LimitError> {
        self.raw.clear();
        self.calls.clear();
        self.measures.trails.clear();
        self.waiters.clear();
        self.answers.clear();
        self.work.clear();
        self.matched.clear();
        self.delayed.clear();
        self.started.fill(NONE);
        self.roots = roots.len() as u32;
        self.blanks_end = 0;
        self.attempts = Attempts::default();
        self.move_to(start);
        roots.iter().for_each(|&root| _ = self.cluster(root));
        for (call, &root) in (0..).zip(roots) {
            match self.grammar.terminals[root] {
                Terminal::No => self.expand(call, FilterId::OPEN)?,
                _ => self.answers.extend(self.positions.matches(&self.grammar, root, start).map(|end| Answer {
                    root: call,
                    end,
                    node: NONE,
                })),
            }
        }
        loop {
            self.drain()?;
            self.raw.regroup();
            let Some(&Reverse((end, ..))) = self.matched.peek() else { return Ok(()) };
            self.move_to(end);
            while let Some(&Reverse((_, descriptor, child))) = self.matched.peek().filter(|next| next.0.0 == end) {
                self.matched.pop();
                self.attempts.last = Some(descriptor);
                self.advance(descriptor, child);
            }
        }
    }

    fn move_to(&mut self, at: u32) {
        self.at = at;
        clear_map(&mut self.seen);
        self.empties.clear();
        let (next, grammar) = (self.positions.peek(at), &*self.grammar);
        if next.meets(grammar.blanks) && self.blanks_end <= at {
            self.blanks_end = (at..).find(|&at| !self.positions.peek(at).meets(grammar.blanks)).unwrap_or(at);
        }
        let past =
            if next.meets(grammar.blanks) { self.positions.peek(self.blanks_end) | grammar.blanks } else { next };
        self.next = (next, if past.meets(grammar.comments) { Set::ALL } else { past });
    }

    #[inline]
    fn passes(&self, dot: &Dot) -> bool {
        dot.select.meets(self.next.0)
            || dot.select.meets(Set::LAYOUT) && dot.select.meets(self.next.1)
            || self.at >= self.blind_from
    }

    fn drain(&mut self) -> Result<(), LimitError> {
        loop {
            match self.work.pop().or_else(|| self.delayed.pop().map(|(.., derived)| Work::Return(derived))) {
                Some(Work::Descriptor(descriptor)) => self.process(descriptor)?,
                Some(Work::Return(derived)) => self.answer(derived),
                None => return self.vetoes.error.take().map_or(Ok(()), Err),
            }
            self.steps += 1;
            if self.steps >= Budget::INTERVAL {
                self.steps = 0;
                let calls = headroom(&mut self.calls)? + headroom(&mut self.waiters)?;
                self.budget.check(
                    calls
                        + self.raw.memory()?
                        + self.measures.trails.memory()
                        + 32 * (self.matched.len() + self.seen.len())
                        + 160 * self.grammar.dots.len(),
                )?;
            }
        }
    }

    /// Matches or calls the symbol after the dot.
    fn process(&mut self, descriptor: Descriptor) -> Result<(), LimitError> {
        let dot = self.grammar.dots[descriptor.slot as usize];
        let Some(symbol) = dot.next else { return Ok(()) };
        self.attempts.note(&self.grammar.syntax, descriptor, &dot, self.at, self.at >= self.blind_from);
        let grammar = &*self.grammar;
        if grammar.plain_gaps.contains(&symbol) && !self.next.0.meets(grammar.blanks | grammar.comments) {
            if self.positions.may_end(&grammar.syntax.symbols[symbol], self.at) {
                // All layout is hidden, so one node serves for every empty stretch of it.
                let hidden = self
                    .raw
                    .nodes
                    .last()
                    .filter(|node| node.kind == RawKind::Hidden)
                    .map(|_| self.raw.nodes.len() as u32 - 1);
                let child = hidden.unwrap_or_else(|| self.raw.add(RawKind::Hidden, self.at, self.at));
                self.advance(descriptor, child);
            }
        } else if let Terminal::No = grammar.terminals[symbol] {
            self.call(descriptor, symbol, dot.filter)?;
        } else {
            let (end, empty) = (
                self.positions.matches(grammar, symbol, self.at),
                self.positions.is_empty_token(grammar, symbol, self.at),
            );
            if end.is_none() && self.positions.is_unclosed(grammar, symbol, self.at) {
                self.attempts.unclosed = Some((descriptor, self.attempts.after_layout));
            }
            let mut node = |end| if dot.recorded { self.raw.add(RawKind::Symbol(symbol), self.at, end) } else { NONE };
            self.matched.extend(end.map(|end| Reverse((end, descriptor, node(end)))));
            if empty {
                let child = node(self.at);
                self.advance(descriptor, child);
            }
        }
        Ok(())
    }

    fn call(&mut self, descriptor: Descriptor, symbol: SymbolId, filter: FilterId) -> Result<(), LimitError> {
        let shortest = self.grammar.instances.shortest.get(symbol.index()).copied().unwrap_or(0);
        if shortest > self.positions.length() - self.at && self.is_frugal {
            return Ok(());
        }
        let call = self.cluster(symbol);
        let waiter = self.waiters.len() as u32;
        let next = core::mem::replace(&mut self.calls[call as usize].waiters, waiter);
        self.waiters.push(Waiter { descriptor, next, resumed: NONE });
        // A caller with the same filter has already started the same productions.
        let previous =
            self.waiters.get(next as usize).map(|other| self.grammar.dots[other.descriptor.slot as usize].filter);
        if previous != Some(filter) && previous != Some(FilterId::OPEN) {
            self.expand(call, filter)?;
        }
        // A call that is new has returned nothing yet.
        let is_new = next == NONE && call >= self.roots;
        for index in 0..if is_new { 0 } else { self.empties.len() } {
            if self.empties[index].call == call {
                self.resume(waiter, self.empties[index]);
            }
        }
        Ok(())
    }

    fn cluster(&mut self, symbol: SymbolId) -> u32 {
        let latest = &mut self.latest[symbol.index()];
        if self.calls.get(*latest as usize).is_none_or(|call| (call.symbol, call.start) != (symbol, self.at)) {
            *latest = self.calls.len() as u32;
            self.calls.push(Call {
                symbol,
                start: self.at,
                waiters: NONE,
                end: NONE,
                node: NONE,
                rejected: Cohorts::NONE,
            });
        }
        *latest
    }

    /// Starts those productions of a call that the filter allows and that have not started yet.
    fn expand(&mut self, call: u32, filter: FilterId) -> Result<(), LimitError> {
        let symbol = self.calls[call as usize].symbol;
        if self.grammar.syntax.symbols[symbol].is_pending() {
            let (grammar, most) = (self.grammar.to_mut(), self.budget.limits.instances);
            grammar.instantiate(symbol, self.positions.length());
            self.latest.resize(grammar.terminals.len(), NONE);
            self.started.resize(grammar.first_slot.len(), NONE);
            if grammar.instances.made > most {
                return Err(LimitError::new(Limit::Instances, most));
            }
        }
        for index in (0..self.grammar.syntax.symbols[symbol].productions.len()).rev() {
            let syntax = &self.grammar.syntax;
            let production = syntax.symbols[symbol].productions[index];
            let slot = self.grammar.first_slot[production];
            let dot = &self.grammar.dots[slot as usize];
            if self.passes(dot)
                && self.started[production.index()] != call
                && syntax.allows(filter, &syntax.productions[production])
            {
                self.started[production.index()] = call;
                match dot.next {
                    Some(_) => self.work.push(Work::Descriptor(Descriptor { slot, call, node: NONE })),
                    None => self.finish(slot, call, (NONE, NONE), TrailId::EMPTY),
                }
            }
        }
        Ok(())
    }

    /// Moves a descriptor's dot over a symbol that ends here.
    #[inline]
    fn advance(&mut self, descriptor: Descriptor, child: u32) {
        let Descriptor { slot, call, node } = descriptor;
        let slot = slot + 1;
        let dot = self.grammar.dots[slot as usize];
        self.steps += 1;
        let Some(trail) = (if dot.is_measured { self.trail_past(descriptor, child) } else { Some(TrailId::EMPTY) })
        else {
            return;
        };
        if !self.passes(&dot) {
            return;
        }
        if dot.next.is_none() {
            if self.at >= self.blind_from {
                self.attempts.note_finished(&self.grammar.syntax, dot.production, call, self.at);
            }
            return self.finish(slot, call, (node, child), trail);
        }
        if dot.position == 1 {
            return self.work.push(Work::Descriptor(Descriptor { slot, call, node: child }));
        }
        // Empty layout adds nothing, but other derivations may join this descriptor, so it still gets a node.
        let part = *self.seen.entry((slot, call, trail)).or_insert_with(|| {
            let node =
                if dot.recorded { self.raw.add(RawKind::Part, self.calls[call as usize].start, self.at) } else { NONE };
            self.work.push(Work::Descriptor(Descriptor { slot, call, node }));
            node
        });
        self.measures.trails.give(part, trail);
        if dot.recorded {
            self.raw.pack(part, slot, node, child);
        }
    }

    /// Records a derivation by a whole production.
    fn finish(&mut self, slot: u32, id: u32, (left, right): (u32, u32), trail: TrailId) {
        let dot = self.grammar.dots[slot as usize];
        if self.grammar.syntax.productions[dot.production].veto.is_some_and(|veto| self.is_vetoed(veto)) {
            return;
        }
        let Some(trail) = (if dot.is_measured { self.finish_trail(slot, trail) } else { Some(trail) }) else { return };
        let (syntax, derived) = (&self.grammar.syntax, Derived { call: id, production: dot.production, trail });
        let call = &mut self.calls[id as usize];
        let symbol = &syntax.symbols[call.symbol];
        if call.end != self.at {
            call.end = self.at;
            call.node = NONE;
            call.rejected = if self.positions.may_end(symbol, self.at) { Cohorts::NONE } else { Cohorts::ALL };
        }
        let production = &syntax.productions[dot.production];
        if production.reject {
            call.rejected.insert(production.cohort);
        }
        if call.rejected.contains(production.cohort) {
            if let Some(node) = self.raw.nodes.get_mut(call.node as usize) {
                node.rejected = call.rejected;
            }
            return;
        }
        if self.seen.insert((slot, id, trail), NONE).is_none() {
            if self.grammar.rejectable[call.symbol] {
                self.delayed.push((call.start, Reverse(symbol.order), derived));
            } else {
                self.work.push(Work::Return(derived));
            }
        }
        if dot.recorded {
            let node = self.node_of(derived);
            self.raw.pack(node, slot, left, right);
        }
    }

    fn node_of(&mut self, Derived { call: id, trail, .. }: Derived) -> u32 {
        let call = &mut self.calls[id as usize];
        let (kind, start) = (RawKind::Symbol(call.symbol), call.start);
        let node =
            if trail == TrailId::EMPTY { &mut call.node } else { self.seen.entry((NODE, id, trail)).or_insert(NONE) };
        if *node == NONE {
            *node = self.raw.add(kind, start, self.at);
            self.measures.trails.give(*node, trail);
        }
        *node
    }

    /// Returns a derivation to the callers that allow its production.
    fn answer(&mut self, derived: Derived) {
        let Call { symbol, start, mut waiters, rejected, .. } = self.calls[derived.call as usize];
        if derived.trail != TrailId::EMPTY {
            let node = self.node_of(derived);
            self.raw.nodes[node as usize].rejected = rejected;
        }
        if rejected.contains(self.grammar.syntax.productions[derived.production].cohort) {
            return;
        }
        if start == self.at {
            self.empties.push(derived);
        }
        if self.grammar.syntax.symbols[symbol].kind == SymbolKind::Layout {
            self.attempts.after_layout = self.at;
        }
        if derived.call < self.roots {
            let node = self.node_of(derived);
            self.answers.push(Answer { root: derived.call, end: self.at, node });
        }
        while let Some(waiter) = self.waiters.get(waiters as usize) {
            let current = core::mem::replace(&mut waiters, waiter.next);
            self.resume(current, derived);
        }
    }

    #[inline]
    fn resume(&mut self, id: u32, derived: Derived) {
        let waiter = &mut self.waiters[id as usize];
        let (dot, syntax) = (&self.grammar.dots[waiter.descriptor.slot as usize], &self.grammar.syntax);
        if !syntax.allows(dot.filter, &syntax.productions[derived.production]) {
            return;
        }
        let is_new = match derived.trail {
            TrailId::EMPTY => core::mem::replace(&mut waiter.resumed, self.at) != self.at,
            trail => self.seen.insert((RESUMED, id, trail), NONE).is_none(),
        };
        if is_new {
            let descriptor = waiter.descriptor;
            let child = if dot.recorded { self.node_of(derived) } else { NONE };
            self.advance(descriptor, child);
        }
    }
}
