//! Matches tokens and layout straight from the normal form: for messages, comments and printing, and for what nests
//! deeper than a scanner can follow. It needs no tables, and is many times slower than a scanner.
//!
//! It finds *ends*, the offsets at which a symbol can end. In `abc1`, those of `[a-z]+` are 1, 2 and 3, and a
//! restriction `-/- [a-z]` leaves only 3.
//!
//! It is Earley's recogniser. A *call* is a symbol that is wanted from some offset on. One below a reject is a *probe*:
//! it matters only while a call that is none goes on. So `Raw ~[]* -> Raw {reject}` is not followed to the end of the
//! input.

mod rut;

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use self::rut::Rut;
use super::{CharClass, Enclosed, ProductionId, SymbolId, SymbolKind, Syntax};

/// The most characters that [`Matcher::longest`] sees.
const SIGHT: usize = 63;
/// The most items that are followed: so many in any case, and so many more for each byte and each production.
const STEPS: usize = 50_000;
const STEPS_EACH: usize = 100;
/// No offset, or no index.
const NONE: usize = usize::MAX;

/// Which declarations hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    All,
    NoRejects,
    NoRestrictions,
}

/// A declaration that refuses a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Reject(ProductionId),
    /// A symbol, and which of its restrictions.
    Restriction(SymbolId, usize),
}

pub struct Matcher<'a> {
    syntax: &'a Syntax,
    text: &'a str,
    strictness: Strictness,
    /// From how far the text has been read, to where every match must end. Restrictions do look past that.
    unread: Range<usize>,
    /// The first character of that.
    next: Option<char>,
    furthest_misfit: usize,
    chart: Chart,
    rut: Rut<'a>,
    notes_obstacles: bool,
    /// Those that [`Matcher::longest`] has met, each with an end that it refused.
    pub obstacles: Vec<(Obstacle, usize)>,
    /// Whether it has taken a production as plain that has priorities, a veto or the like.
    pub is_approximate: bool,
}

#[derive(Default)]
struct Chart {
    /// In the order of their starts. The first is the symbol that was asked about.
    calls: Vec<Call>,
    waiters: Vec<Waiter>,
    /// The items at this offset that have not been followed.
    pending: Vec<Item>,
    /// The calls with rejects that may end here. The shortest is last, and its rejects are all known by its turn.
    ending: Vec<Ending>,
    /// The items after a class or an enclosure, each with the offset at which it goes on.
    later: Vec<(Item, usize)>,
    ends: Vec<usize>,
}

struct Call {
    symbol: SymbolId,
    start: usize,
    is_probe: bool,
    has_rejects: bool,
    /// The newest of its waiters.
    waiter: usize,
    /// The last offset at which it has ended.
    ended: usize,
    /// The same for its rejects, with the first of those that end there.
    rejected: Option<(usize, Reverse<ProductionId>)>,
}

/// A call, so far into one of its productions. A class or an enclosure has none, and only ends.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    call: usize,
    production: Option<ProductionId>,
    dot: u32,
}

/// An item that goes on wherever a call ends.
struct Waiter {
    item: Item,
    earlier: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ending {
    start: usize,
    order: Reverse<u32>,
    call: usize,
}

impl Syntax {
    /// The first restriction of a symbol that forbids it to end where these characters come next.
    #[inline]
    pub fn restriction_on(&self, symbol: SymbolId, next: impl Iterator<Item = char> + Clone) -> Option<usize> {
        self.symbols[symbol].restrictions.iter().position(|classes| {
            let mut codes = next.clone().map(u32::from).chain([CharClass::END]);
            classes.iter().all(|class| codes.next().is_some_and(|code| class.contains(code)))
        })
    }

    /// The symbols for one piece of each layout: one space, or one comment. The line gap has only pieces of the first.
    pub fn layout_pieces(&self) -> Vec<SymbolId> {
        let piece = |layout| if self.is_gap(layout) { self.piece_of(layout) } else { Some(layout) };
        self.layouts().filter(|&layout| Some(layout) != self.line_gap()).filter_map(piece).collect()
    }
}

impl<'a> Matcher<'a> {
    pub fn new(syntax: &'a Syntax, text: &'a str, strictness: Strictness) -> Self {
        Self {
            syntax,
            text,
            strictness,
            unread: 0..0,
            next: None,
            furthest_misfit: 0,
            chart: Chart::default(),
            rut: Rut::default(),
            notes_obstacles: false,
            obstacles: Vec::new(),
            is_approximate: false,
        }
    }

    /// The characters of the longest match at the start that is not empty, unless a longer one may be out of sight.
    pub fn longest(&mut self, symbol: SymbolId) -> Option<usize> {
        let limit = self.text.char_indices().nth(SIGHT).map_or(self.text.len(), |(at, _)| at);
        self.notes_obstacles = true;
        let &end = self.ends(symbol, 0..limit)?.last()?;
        Some(self.text[..end].chars().count()).filter(|length| (1..SIGHT).contains(length))
    }

    /// The ends of a symbol that starts where `span` does and stays within it; `None` if they are too hard to find.
    pub fn ends(&mut self, symbol: SymbolId, span: Range<usize>) -> Option<&[usize]> {
        let mut steps = STEPS.saturating_add(STEPS_EACH.saturating_mul(span.len() + self.syntax.productions.len()));
        self.ends_within(symbol, span, &mut steps)
    }

    /// The same, with so many steps, which it counts down. The ends ascend.
    pub fn ends_within(&mut self, symbol: SymbolId, span: Range<usize>, steps: &mut usize) -> Option<&[usize]> {
        self.next = self.text.get(span.clone())?.chars().next();
        self.unread = span;
        self.furthest_misfit = 0;
        self.chart.clear();
        self.rut.is_local = false;
        self.call(symbol, false);
        loop {
            if let Some(item) = self.chart.pending.pop() {
                *steps = steps.checked_sub(1)?;
                self.follow(item, steps);
            } else if let Some(ending) = self.chart.ending.pop() {
                self.end(ending.call);
            } else if !self.advance(steps) {
                return Some(&self.chart.ends);
            }
        }
    }

    /// Whether all of the text could be the start of a symbol.
    pub fn starts(&mut self, symbol: SymbolId) -> bool {
        self.ends(symbol, 0..self.text.len()).is_some() && self.reached() == self.text.len()
    }

    /// How far the last match has read.
    pub fn reached(&self) -> usize {
        self.unread.start.max(self.furthest_misfit)
    }

    /// Moves to the nearest end of a class or an enclosure. Returns whether there is any point in that.
    fn advance(&mut self, steps: &mut usize) -> bool {
        let Chart { calls, later, pending, .. } = &mut self.chart;
        if later.iter().all(|(item, _)| calls[item.call].is_probe) {
            return false;
        }
        let nearest = later.iter().fold(NONE, |nearest, &(_, end)| nearest.min(end));
        later.retain(|&(item, end)| {
            pending.extend((end == nearest).then_some(item));
            end != nearest
        });
        self.unread.start = self.leave_rut(nearest);
        *steps = steps.saturating_sub(self.unread.start - nearest);
        self.next = self.text[self.unread.clone()].chars().next();
        true
    }

    fn follow(&mut self, item: Item, steps: &mut usize) {
        let production = item.production.map(|id| &self.syntax.productions[id]);
        let is_reject = production.is_some_and(|production| production.reject);
        let Some(&symbol) = production.and_then(|production| production.symbols.get(item.dot as usize)) else {
            return self.finish(item, is_reject);
        };
        let next = Item { dot: item.dot + 1, ..item };
        let wanted = &self.syntax.symbols[symbol];
        if wanted.kind.is_primitive() && wanted.restrictions.is_empty() {
            return self.read(symbol, next);
        }
        let is_probe = self.chart.calls[item.call].is_probe || is_reject;
        self.rut.is_local = false;
        match self.misfit(symbol) {
            Some(_) if is_probe => {}
            Some(offset) => self.furthest_misfit = self.furthest_misfit.max(offset),
            None => {
                let call = self.call(symbol, is_probe);
                self.wait(call, next, steps);
            }
        }
    }

    /// Has an item go on after a class or an enclosure, if that is here.
    #[inline(always)]
    fn read(&mut self, symbol: SymbolId, next: Item) {
        let at = self.unread.start;
        let kind = &self.syntax.symbols[symbol].kind;
        self.rut.is_local &= matches!(kind, SymbolKind::Class(_));
        let end = match kind {
            SymbolKind::Class(class) => {
                let end = self.next.filter(|&next| class.contains(next.into())).map(|next| at + next.len_utf8());
                self.rut.answers.push((class, end.is_some()));
                end
            }
            SymbolKind::Enclosure(enclosure) => match enclosure.read(&self.text[..self.unread.end], at) {
                Enclosed::Closed(end) => Some(end),
                Enclosed::Unopened => None,
                Enclosed::Unclosed => {
                    self.furthest_misfit = self.unread.end;
                    None
                }
            },
            _ => None,
        };
        self.chart.later.extend(end.map(|end| (next, end)));
    }

    /// If a symbol starts with classes that do not fit the text: where that shows. It spares a call for each keyword
    /// that is not here, and there may be many thousands.
    fn misfit(&self, symbol: SymbolId) -> Option<usize> {
        let [only] = self.syntax.symbols[symbol].productions[..] else { return None };
        let mut rest = &self.text[self.unread.clone()];
        for &part in &self.syntax.productions[only].symbols {
            let SymbolKind::Class(class) = &self.syntax.symbols[part].kind else { return None };
            match rest.strip_prefix(|character: char| class.contains(character.into())) {
                Some(after) => rest = after,
                None => return Some(self.unread.end - rest.len()),
            }
        }
        None
    }

    fn call(&mut self, symbol: SymbolId, is_probe: bool) -> usize {
        let start = self.unread.start;
        let mut here = self.chart.calls.iter().enumerate().rev().take_while(|(_, own)| own.start == start);
        if let Some((known, _)) = here.find(|(_, own)| own.symbol == symbol && own.is_probe == is_probe) {
            return known;
        }
        let call = self.chart.calls.len();
        let mut has_rejects = false;
        self.read(symbol, Item { call, production: None, dot: 0 });
        for &id in &self.syntax.symbols[symbol].productions {
            let production = &self.syntax.productions[id];
            self.is_approximate |= production.needs_parser();
            if !production.reject || self.strictness != Strictness::NoRejects {
                has_rejects |= production.reject;
                self.chart.pending.push(Item { call, production: Some(id), dot: 0 });
            }
        }
        self.chart.calls.push(Call { symbol, start, is_probe, has_rejects, waiter: NONE, ended: NONE, rejected: None });
        call
    }

    fn wait(&mut self, call: usize, item: Item, steps: &mut usize) {
        /// So many waiters are looked at in the time of a step.
        const PER_STEP: usize = 16;
        let Chart { calls, waiters, pending, .. } = &mut self.chart;
        let call = &mut calls[call];
        let mut looks = 0;
        let mut earlier = core::iter::successors(waiters.get(call.waiter), |own| waiters.get(own.earlier));
        let is_known = earlier.any(|own| {
            looks += 1;
            own.item == item
        });
        *steps = steps.saturating_sub(looks / PER_STEP);
        if !is_known {
            waiters.push(Waiter { item, earlier: call.waiter });
            call.waiter = waiters.len() - 1;
            pending.extend((call.ended == self.unread.start).then_some(item));
        }
    }

    fn finish(&mut self, item: Item, is_reject: bool) {
        let at = self.unread.start;
        let call = &mut self.chart.calls[item.call];
        if let Some(reject) = item.production.filter(|_| is_reject) {
            call.rejected = call.rejected.max(Some((at, Reverse(reject))));
            return;
        }
        if !call.has_rejects {
            return self.end(item.call);
        }
        let ending =
            Ending { start: call.start, order: Reverse(self.syntax.symbols[call.symbol].order), call: item.call };
        if let Err(place) = self.chart.ending.binary_search(&ending) {
            self.chart.ending.insert(place, ending);
        }
    }

    #[inline(always)]
    fn end(&mut self, index: usize) {
        let at = self.unread.start;
        let call = &self.chart.calls[index];
        if call.ended == at {
            return;
        }
        let (obstacle, is_probe) = (self.obstacle_to(call), call.is_probe);
        self.note_restrictions(call.symbol);
        if let Some(obstacle) = obstacle {
            self.obstacles.extend((self.notes_obstacles && !is_probe).then_some((obstacle, at)));
            return;
        }
        let Chart { calls, waiters, pending, ends, .. } = &mut self.chart;
        calls[index].ended = at;
        ends.extend((index == 0).then_some(at));
        let mut waiter = calls[index].waiter;
        while let Some(&Waiter { item, earlier }) = waiters.get(waiter) {
            pending.push(item);
            waiter = earlier;
        }
    }

    /// What keeps a call from ending here.
    #[inline(always)]
    fn obstacle_to(&self, call: &Call) -> Option<Obstacle> {
        if let Some((_, Reverse(reject))) = call.rejected.filter(|&(end, _)| end == self.unread.start) {
            return Some(Obstacle::Reject(reject));
        }
        if self.strictness == Strictness::NoRestrictions || self.syntax.symbols[call.symbol].restrictions.is_empty() {
            return None;
        }
        let index = self.syntax.restriction_on(call.symbol, self.text[self.unread.start..].chars())?;
        Some(Obstacle::Restriction(call.symbol, index))
    }
}

impl Chart {
    fn clear(&mut self) {
        self.calls.clear();
        self.waiters.clear();
        self.pending.clear();
        self.ending.clear();
        self.later.clear();
        self.ends.clear();
    }
}
