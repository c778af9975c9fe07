//! Matches tokens and layout straight from the normal form, for messages, comments and printing. It needs no tables,
//! and is many times slower than a scanner.
//!
//! It works with *ends*, the offsets at which a symbol can end. In `abc1`, those of `[a-z]+` are 1, 2 and 3, and a
//! restriction `-/- [a-z]` leaves only 3.

use alloc::vec::Vec;
use core::ops::Range;

use super::{CharClass, Enclosed, Production, ProductionId, Symbol, SymbolId, SymbolKind, Syntax};

/// The most characters that [`Matcher::longest`] sees.
const SIGHT: usize = 63;
/// The most symbols that are followed down.
const DEEPEST: usize = 200;
/// The most symbols that are tried: so many in any case, and so many more for each byte and each production.
const STEPS: usize = 50_000;
const STEPS_EACH: usize = 100;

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
    /// No match goes past this offset. Restrictions do look past it.
    limit: usize,
    /// Sets of ends, one above the other. Each ascends.
    stack: Vec<usize>,
    /// The symbols that are being matched, each with its start.
    active: Vec<(SymbolId, usize)>,
    steps: usize,
    /// Whether some ends may not have been found.
    is_partial: bool,
    notes_obstacles: bool,
    /// Those that [`Matcher::longest`] has met, each with an end that it refused.
    pub obstacles: Vec<(Obstacle, usize)>,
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

    /// The symbols for one piece of each layout: one space, or one comment.
    pub fn layout_pieces(&self) -> Vec<SymbolId> {
        let inside = |symbol| self.productions_of(symbol).find_map(|production| production.symbols.first().copied());
        // A gap is an optional list of pieces.
        let piece = |layout| if self.is_gap(layout) { inside(inside(layout)?) } else { Some(layout) };
        self.layouts().filter_map(piece).collect()
    }
}

impl<'a> Matcher<'a> {
    pub fn new(syntax: &'a Syntax, text: &'a str, strictness: Strictness) -> Self {
        Self {
            syntax,
            text,
            strictness,
            limit: 0,
            stack: Vec::new(),
            active: Vec::new(),
            steps: 0,
            is_partial: false,
            notes_obstacles: false,
            obstacles: Vec::new(),
        }
    }

    /// The characters of the longest match at the start that is not empty, unless a longer one may be out of sight.
    pub fn longest(&mut self, symbol: SymbolId) -> Option<usize> {
        let limit = self.text.char_indices().nth(SIGHT).map_or(self.text.len(), |(at, _)| at);
        self.notes_obstacles = true;
        self.ends(symbol, 0..limit);
        let length = self.text[..*self.stack.last()?].chars().count();
        (1..SIGHT).contains(&length).then_some(length)
    }

    /// The ends of a symbol that starts where `span` does and stays within it; `None` if they are too hard to find.
    pub fn ends(&mut self, symbol: SymbolId, span: Range<usize>) -> Option<&[usize]> {
        self.text.get(span.clone())?;
        self.limit = span.end;
        self.steps = STEPS.saturating_add(STEPS_EACH.saturating_mul(span.len() + self.syntax.productions.len()));
        self.is_partial = false;
        self.stack.clear();
        self.push_ends(symbol, span.start);
        (!self.is_partial).then_some(&self.stack)
    }

    fn push_ends(&mut self, symbol: SymbolId, start: usize) {
        if self.steps == 0 {
            self.is_partial = true;
            return;
        }
        self.steps -= 1;
        let base = self.stack.len();
        let own = &self.syntax.symbols[symbol];
        match &own.kind {
            SymbolKind::Class(class) => {
                let next = self.text[start..self.limit].chars().next().filter(|&c| class.contains(c.into()));
                self.stack.extend(next.map(|c| start + c.len_utf8()));
            }
            SymbolKind::Enclosure(enclosure) => {
                if let Enclosed::Closed(end) = enclosure.read(&self.text[..self.limit], start) {
                    self.stack.push(end);
                }
            }
            _ => self.derive(symbol, start),
        }
        if !own.restrictions.is_empty() && self.strictness != Strictness::NoRestrictions {
            self.refuse(base, |matcher, end| {
                let index = matcher.syntax.restriction_on(symbol, matcher.text[end..].chars())?;
                Some(Obstacle::Restriction(symbol, index))
            });
        }
    }

    /// Pushes the ends of a symbol's productions. Those that start with the symbol itself go on from each end so far.
    fn derive(&mut self, symbol: SymbolId, start: usize) {
        let mut here = self.active.iter().rev().take_while(|&&(_, at)| at == start);
        if self.active.len() > DEEPEST || here.any(|&(other, _)| other == symbol) {
            self.is_partial = true;
            return;
        }
        self.active.push((symbol, start));
        let base = self.stack.len();
        let productions = self.syntax.productions_of(symbol).filter(|production| !production.reject);
        let recurs = |production: &&Production| production.symbols.first() == Some(&symbol);
        for production in productions.clone().filter(|production| !recurs(production)) {
            self.add_sequence(base, &production.symbols, start);
        }
        let steps = productions.filter(recurs).map(|production| &production.symbols[1..]);
        if self.stack.len() > base && steps.clone().next().is_some() {
            self.repeat(base, steps);
        }
        if self.stack.len() > base && self.strictness != Strictness::NoRejects {
            self.apply_rejects(symbol, start, base);
        }
        self.active.pop();
    }

    /// Adds to the top set, which begins at `set`, the ends of any number of steps from those that it has.
    fn repeat(&mut self, set: usize, steps: impl Iterator<Item = &'a [SymbolId]> + Clone) {
        // Most of the text of most comments is a run of one class.
        let mut all = steps.clone();
        if let (Some(&[only]), None, &[start]) = (all.next(), all.next(), &self.stack[set..])
            && let Symbol { kind: SymbolKind::Class(class), restrictions, .. } = &self.syntax.symbols[only]
            && restrictions.is_empty()
        {
            let rest = &self.text[start..self.limit];
            let run = &rest[..rest.find(|c: char| !class.contains(c.into())).unwrap_or(rest.len())];
            let ends = start + 1..start + run.len() + 1;
            match run.is_ascii() {
                true => self.stack.extend(ends),
                false => self.stack.extend(ends.filter(|&end| self.text.is_char_boundary(end))),
            }
            self.steps = self.steps.saturating_sub(self.stack.len() - set);
            return;
        }
        let mut next = set;
        while let Some(&from) = self.stack.get(next) {
            steps.clone().for_each(|step| self.add_sequence(next, step, from));
            next += 1;
        }
    }

    fn apply_rejects(&mut self, symbol: SymbolId, start: usize, base: usize) {
        let syntax = self.syntax;
        for &id in syntax.symbols[symbol].productions.iter().filter(|&&id| syntax.productions[id].reject) {
            let top = self.stack.len();
            self.add_sequence(top, &syntax.productions[id].symbols, start);
            let rejected = self.stack.split_off(top);
            if !rejected.is_empty() {
                self.refuse(base, |_, end| rejected.binary_search(&end).ok().map(|_| Obstacle::Reject(id)));
            }
        }
    }

    /// Adds the ends of a sequence to the top set, which begins at `set`.
    fn add_sequence(&mut self, set: usize, symbols: &[SymbolId], start: usize) {
        let base = self.stack.len();
        self.stack.push(start);
        for &symbol in symbols {
            let top = self.stack.len();
            for slot in base..top {
                let added = self.stack.len();
                self.push_ends(symbol, self.stack[slot]);
                self.merge(top, added);
            }
            self.stack.drain(base..top);
            if self.stack.len() == base {
                return;
            }
        }
        self.merge(set, base);
    }

    /// Makes one set of the top two, which begin at `lower` and `upper`.
    fn merge(&mut self, lower: usize, upper: usize) {
        if lower == upper || self.stack.get(upper).is_none_or(|&first| first > self.stack[upper - 1]) {
            return;
        }
        let added = self.stack.split_off(upper);
        self.steps = self.steps.saturating_sub(added.len());
        for end in added {
            if let Err(at) = self.stack[lower..].binary_search(&end) {
                self.stack.insert(lower + at, end);
            }
        }
    }

    /// Takes the ends that meet an obstacle out of the top set.
    fn refuse(&mut self, set: usize, obstacle_at: impl Fn(&Self, usize) -> Option<Obstacle>) {
        self.steps = self.steps.saturating_sub(self.stack.len() - set);
        let mut kept = set;
        for slot in set..self.stack.len() {
            let end = self.stack[slot];
            match obstacle_at(self, end) {
                Some(obstacle) if self.notes_obstacles => self.obstacles.push((obstacle, end)),
                Some(_) => {}
                None => {
                    self.stack[kept] = end;
                    kept += 1;
                }
            }
        }
        self.stack.truncate(kept);
    }
}
