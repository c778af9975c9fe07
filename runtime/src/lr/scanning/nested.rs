//! Matches one token, or one stretch of layout, that nests deeper than its scanner can follow.
//!
//! It is Earley's recogniser, on the normal form. A *call* is a symbol that is wanted from some offset on. One below a
//! reject is a *probe*: it matters only while a call that is none goes on. So `Raw ~[]* -> Raw {reject}` is not
//! followed to the end of the input.

use alloc::vec::Vec;
use core::cmp::Reverse;

use spinney_tables::{Enclosed, ProductionId, SymbolId, SymbolKind, Syntax};

use crate::{Map, NONE, clear_map, sorting};

/// The most steps for one match, during which no limit is checked.
const MOST_STEPS: u64 = 1 << 21;

pub(super) struct Match {
    /// Ascending.
    pub ends: Vec<u32>,
    /// How far the text was read.
    pub reached: u32,
}

/// Takes its steps from `allowance`. Returns `None` if that runs out, or if it takes a parser to match the symbol.
pub(super) fn find(syntax: &Syntax, text: &str, symbol: SymbolId, at: u32, allowance: &mut u64) -> Option<Match> {
    let mut chart = Chart { syntax, text, at, steps: 0, own: Lists::default() };
    chart.call(symbol, false)?;
    let mut ends = Vec::new();
    loop {
        chart.finish_offset(allowance)?;
        ends.extend((chart.own.calls[0].ended == chart.at).then_some(chart.at));
        if !chart.next_offset() {
            return Some(Match { ends, reached: chart.at });
        }
    }
}

struct Call {
    symbol: SymbolId,
    start: u32,
    is_probe: bool,
    /// The newest of the items that wait for it.
    waiters: u32,
    /// The last offsets at which it has ended, and at which a reject of it has.
    ended: u32,
    rejected: u32,
}

/// A call, so far into one of its productions. A class or an enclosure has none, and only ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    call: u32,
    production: Option<ProductionId>,
    dot: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Item(Item),
    Call { symbol: SymbolId, is_probe: bool },
}

#[derive(Default)]
struct Lists {
    calls: Vec<Call>,
    /// Each with the one before it.
    waiters: Vec<(Item, u32)>,
    /// What there is at this offset; of a call, its number.
    known: Map<Key, u32>,
    pending: Vec<Item>,
    /// The calls that may end here, sorted so that the shortest is last. Its rejects are then all known.
    ending: Vec<(u32, Reverse<u32>, u32)>,
    /// Classes and enclosures that have matched, each with its end.
    later: Vec<(u32, u32)>,
}

struct Chart<'a> {
    syntax: &'a Syntax,
    text: &'a str,
    at: u32,
    steps: u64,
    own: Lists,
}

impl Chart<'_> {
    fn finish_offset(&mut self, allowance: &mut u64) -> Option<()> {
        loop {
            if let Some(item) = self.own.pending.pop() {
                self.steps += 1;
                *allowance = allowance.checked_sub(1).filter(|_| self.steps < MOST_STEPS)?;
                self.follow(item)?;
            } else if let Some((_, _, call)) = self.own.ending.pop() {
                self.end(call);
            } else {
                return Some(());
            }
        }
    }

    /// Moves to the nearest end of a class or an enclosure. Returns whether there is any point in that.
    fn next_offset(&mut self) -> bool {
        let Lists { calls, later, known, pending, .. } = &mut self.own;
        if later.iter().all(|&(call, _)| calls[call as usize].is_probe) {
            return false;
        }
        self.at = later.iter().fold(NONE, |nearest, &(_, end)| nearest.min(end));
        clear_map(known);
        let arrived = later.extract_if(.., |&mut (_, end)| end == self.at);
        pending.extend(arrived.map(|(call, _)| Item { call, production: None, dot: 0 }));
        true
    }

    fn follow(&mut self, item: Item) -> Option<()> {
        if self.own.known.insert(Key::Item(item), 0).is_some() {
            return Some(());
        }
        let production = item.production.map(|id| &self.syntax.productions[id]);
        let is_reject = production.is_some_and(|production| production.reject);
        let caller = &mut self.own.calls[item.call as usize];
        match production.and_then(|production| production.symbols.get(item.dot as usize)) {
            Some(&symbol) => {
                let is_probe = caller.is_probe || is_reject;
                let call = self.call(symbol, is_probe)?;
                self.wait(call, Item { dot: item.dot + 1, ..item });
            }
            None if is_reject => caller.rejected = self.at,
            None => {
                let entry = (caller.start, Reverse(self.syntax.symbols[caller.symbol].order), item.call);
                sorting::insert(&mut self.own.ending, entry);
            }
        }
        Some(())
    }

    fn call(&mut self, symbol: SymbolId, is_probe: bool) -> Option<u32> {
        let call = self.own.calls.len() as u32;
        let known = *self.own.known.entry(Key::Call { symbol, is_probe }).or_insert(call);
        if known != call {
            return Some(known);
        }
        self.own.calls.push(Call { symbol, start: self.at, is_probe, waiters: NONE, ended: NONE, rejected: NONE });
        let (own, at) = (&self.syntax.symbols[symbol], self.at as usize);
        let end = match &own.kind {
            SymbolKind::Class(class) => {
                self.text.get(at..)?.chars().next().filter(|&c| class.contains(c.into())).map(|c| at + c.len_utf8())
            }
            SymbolKind::Enclosure(enclosure) => match enclosure.read(self.text, at) {
                Enclosed::Closed(end) => Some(end),
                Enclosed::Unopened | Enclosed::Unclosed => None,
            },
            _ => None,
        };
        self.own.later.extend(end.map(|end| (call, end as u32)));
        for &id in &own.productions {
            if self.syntax.productions[id].needs_parser() {
                return None;
            }
            self.own.pending.push(Item { call, production: Some(id), dot: 0 });
        }
        Some(call)
    }

    fn wait(&mut self, call: u32, next: Item) {
        let call = &mut self.own.calls[call as usize];
        self.own.waiters.push((next, call.waiters));
        call.waiters = self.own.waiters.len() as u32 - 1;
        if call.ended == self.at {
            self.own.pending.push(next);
        }
    }

    fn end(&mut self, call: u32) {
        let call = &mut self.own.calls[call as usize];
        let rest = self.text.get(self.at as usize..).unwrap_or_default();
        if [call.ended, call.rejected].contains(&self.at)
            || self.syntax.restriction_on(call.symbol, rest.chars()).is_some()
        {
            return;
        }
        call.ended = self.at;
        let mut waiter = call.waiters;
        while let Some(&(item, earlier)) = self.own.waiters.get(waiter as usize) {
            self.own.pending.push(item);
            waiter = earlier;
        }
    }
}
