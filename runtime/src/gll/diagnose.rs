//! Says what went wrong. Lookahead hides what was expected, so the end of the parse is run again without it.

use alloc::vec::Vec;

use spinney_tables::{ProductionId, SymbolId, SymbolKind, Syntax};

use super::descriptors::{Call, Descriptor, Run};
use super::grammar::Dot;
use crate::error::{Failure, Item, LimitError, is_word, unclosed_bracket};
use crate::interval::Interval;

/// How far up the callers to look.
const DEEPEST: usize = 256;

/// Where the parse last wanted a token.
#[derive(Debug, Default)]
pub(super) struct Attempts {
    at: u32,
    /// The position of the attempts before those. Whatever lookahead hid, it hid after this.
    previous: u32,
    /// Kept only while lookahead is off.
    descriptors: Vec<Descriptor>,
    /// The productions that were finished meanwhile, in the order of their ends.
    finished: Vec<Finished>,
    /// The last descriptor that matched a terminal.
    pub last: Option<Descriptor>,
    /// Where a piece of layout last ended.
    pub after_layout: u32,
    /// The last descriptor whose enclosure lacked a closer, and `after_layout` at the time.
    pub unclosed: Option<(Descriptor, u32)>,
}

#[derive(Clone, Copy, Debug)]
struct Finished {
    production: ProductionId,
    call: u32,
    end: u32,
}

/// A token or a comment that a parse died inside.
pub(super) struct Unfinished {
    pub symbol: SymbolId,
    start: u32,
    pub died: u32,
}

impl Attempts {
    #[inline]
    pub fn note(&mut self, syntax: &Syntax, descriptor: Descriptor, dot: &Dot, at: u32, keep: bool) {
        let is_layout = |symbol: SymbolId| syntax.symbols[symbol].kind == SymbolKind::Layout;
        if syntax.symbols[syntax.productions[dot.production].result].kind.is_leaf() || dot.next.is_some_and(is_layout) {
            return;
        }
        if at != self.at {
            self.previous = self.at;
            self.at = at;
            self.descriptors.clear();
        }
        self.descriptors.extend(keep.then_some(descriptor));
    }

    #[cold]
    pub fn note_finished(&mut self, syntax: &Syntax, production: ProductionId, call: u32, end: u32) {
        let is_phrase = !syntax.symbols[syntax.productions[production].result].kind.is_leaf();
        self.finished.extend(is_phrase.then_some(Finished { production, call, end }));
    }
}

impl Run<'_> {
    pub(super) fn diagnose(&mut self, root: SymbolId) -> Result<Failure, LimitError> {
        // The error lies where the text stops fitting, even if it is too short for what it began.
        self.blind_from = self.attempts.previous;
        self.is_frugal = false;
        if self.parse(&[root], 0).is_err() {
            self.is_frugal = true;
            self.parse(&[root], 0)?;
        }
        let (syntax, dots) = (&*self.grammar.syntax, &self.grammar.dots);
        let ended = self.answers.last().map(|answer| answer.end).filter(|&end| end >= self.attempts.at);
        let mut failure = Failure { at: ended.unwrap_or(self.attempts.at), ..Failure::default() };
        // One that an earlier token showed only ended a wrong reading.
        let is_last = |&(at, _): &(u32, _)| at > self.attempts.previous || at >= failure.at;
        failure.violation = self.measures.violation.filter(is_last).map(|(_, violation)| violation);
        let attempts = if failure.at == self.attempts.at { &self.attempts.descriptors[..] } else { &[] };
        for descriptor in attempts {
            let dot = &dots[descriptor.slot as usize];
            let Some(symbol) = dot.next else { continue };
            let is_first = self.calls[descriptor.call as usize].start == failure.at && descriptor.call > 0;
            failure.items.extend((!is_first).then_some(Item { production: dot.production, child: dot.child as usize }));
            let owner = syntax.productions[dot.production].result;
            match syntax.symbols[symbol].kind {
                SymbolKind::Literal | SymbolKind::Lexical => failure.tokens.push(Some(symbol)),
                SymbolKind::Class(_) if syntax.is_named(owner) => failure.tokens.push(Some(owner)),
                SymbolKind::End => failure.tokens.push(None),
                _ => {}
            }
        }
        failure.tokens.extend(ended.map(|_| None));
        let before = if failure.at == self.attempts.at { self.attempts.previous } else { self.attempts.at };
        let finished = self.attempts.finished.iter().filter(|own| own.end > before);
        failure.items.extend(finished.clone().map(|own| Item { production: own.production, child: usize::MAX }));
        failure.refused = finished.clone().map(|own| own.end).max().filter(|&end| end > failure.at);
        if failure.refused.is_some() {
            // The token was read, and a reject or a restriction removed the phrase that it ends.
            failure.tokens.clear();
            failure.end = failure.refused.filter(|_| self.positions.source.tokens.is_none());
        }
        let calls = finished.map(|own| &self.calls[own.call as usize]);
        let start = calls.clone().map(|call| call.start).min();
        for waiter in calls.filter(|call| Some(call.start) == start).flat_map(|call| self.waiters_of(call)) {
            let dot = &dots[waiter.slot as usize];
            failure
                .waiting
                .extend((dot.child > 0).then_some(Item { production: dot.production, child: dot.child as usize }));
        }
        let at_end = failure.at == self.positions.length();
        let bracket = attempts.iter().find_map(|&descriptor| self.open_bracket(descriptor));
        failure.bracket = bracket.filter(|b| at_end || failure.tokens.contains(&Some(b.2))).map(|b| (b.0, b.1));
        if let Some(window) = self.positions.source.tokens {
            window.locate(failure.at, self.positions.source.text, &mut failure);
        } else if let Some(inside) = self.unfinished().filter(|inside| inside.start >= failure.at) {
            failure.at = inside.died;
            failure.end = None;
            failure.inside = Some((inside.symbol, inside.start));
        }
        Ok(failure)
    }

    /// The newest comes first.
    fn waiters_of(&self, call: &Call) -> impl Iterator<Item = Descriptor> {
        let at = |index: u32| self.waiters.get(index as usize);
        core::iter::successors(at(call.waiters), move |waiter| at(waiter.next)).map(|waiter| waiter.descriptor)
    }

    /// A descriptor, then the first caller of each call above it.
    fn callers(&self, descriptor: Descriptor) -> impl Iterator<Item = Descriptor> {
        let caller = |descriptor: &Descriptor| self.waiters_of(&self.calls[descriptor.call as usize]).last();
        core::iter::successors(Some(descriptor), caller).take(DEEPEST)
    }

    pub(super) fn unfinished(&self) -> Option<Unfinished> {
        let symbols = &self.grammar.syntax.symbols;
        let (last, after_layout, died) = match self.attempts.unclosed {
            Some((descriptor, after_layout)) => (descriptor, after_layout, self.positions.length()),
            None => (self.attempts.last?, self.attempts.after_layout, self.at),
        };
        let calls = self.callers(last).map(|descriptor| self.calls[descriptor.call as usize]);
        let outermost = calls.take_while(|call| symbols[call.symbol].kind.is_leaf()).last()?;
        let is_layout = symbols[outermost.symbol].kind == SymbolKind::Layout;
        let start = if is_layout { outermost.start.max(after_layout) } else { outermost.start };
        let read = self.positions.source.text.get(start as usize..died as usize)?;
        (start < died && !is_word(read)).then_some(Unfinished { symbol: outermost.symbol, start, died })
    }

    /// The innermost bracket that is still open: its symbol, its bytes, and the symbol that would close it.
    fn open_bracket(&self, descriptor: Descriptor) -> Option<(SymbolId, Interval, SymbolId)> {
        let syntax = &*self.grammar.syntax;
        self.callers(descriptor).find_map(|Descriptor { slot, mut node, .. }| {
            let dot = &self.grammar.dots[slot as usize];
            let symbols: Vec<_> = syntax.productions[dot.production].symbols.iter().copied().map(Some).collect();
            let (position, closer) =
                unclosed_bracket(syntax, &symbols, dot.position as usize).filter(|_| dot.recorded)?;
            for _ in position + 1..dot.position as usize {
                node = self.raw.derivations(node).next()?.left;
            }
            let node = self.raw.node(if position == 0 { node } else { self.raw.derivations(node).next()?.right });
            Some((
                symbols[position]?,
                crate::forest::resolve::Offsets::bytes(&self.positions, node.start, node.end),
                closer,
            ))
        })
    }
}
