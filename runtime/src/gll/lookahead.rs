//! FIRST and FOLLOW, for the test that each descriptor must pass.
//!
//! The sets look past gaps, and FOLLOW is kept for each production so that priorities narrow it. Without either,
//! right recursion would take quadratic time.

use alloc::vec::Vec;
use core::ops::{BitOr, BitOrAssign};

use spinney_tables::{CharClass, FilterId, IdVec, Production, ProductionId, SymbolId, SymbolKind, Syntax};

use super::grammar::Terminal;
use crate::map::FastMap;

/// ASCII characters, or token kinds modulo 128; and three flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Set {
    bits: u128,
    flags: u8,
}

impl Set {
    pub const EMPTY: Self = Self { bits: 0, flags: 0 };
    pub const WIDE: Self = Self { bits: 0, flags: 1 };
    pub const END: Self = Self { bits: 0, flags: 2 };
    /// Layout may come before the members.
    pub const LAYOUT: Self = Self { bits: 0, flags: 4 };
    pub const ALL: Self = Self { bits: !0, flags: 3 };

    pub fn one(member: u32) -> Self {
        Self { bits: 1 << (member % 128), flags: 0 }
    }

    pub fn of_byte(byte: Option<&u8>) -> Self {
        byte.map_or(Self::END, |&byte| if byte < 128 { Self::one(byte.into()) } else { Self::WIDE })
    }

    fn of_class(class: &CharClass) -> Self {
        let wide = class.ranges().last().is_some_and(|range| range.1 >= 128);
        let ascii = class.ranges().iter().flat_map(|&(low, high)| low..=high.min(127));
        ascii.map(Self::one).fold(if wide { Self::WIDE } else { Self::EMPTY }, Self::bitor)
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.bits & other.bits != 0 || self.flags & other.flags != 0
    }

    /// Returns whether that added anything.
    fn absorb(&mut self, other: Self) -> bool {
        core::mem::replace(self, *self | other) != *self
    }
}

impl BitOr for Set {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { bits: self.bits | other.bits, flags: self.flags | other.flags }
    }
}

impl BitOrAssign for Set {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

pub(super) struct Lookahead {
    first: IdVec<SymbolId, Set>,
    pub nullable: IdVec<SymbolId, bool>,
    follow: IdVec<ProductionId, Set>,
    gaps: Vec<SymbolId>,
    /// The characters that are a whole piece of layout and start no other.
    pub blanks: Set,
    /// The other characters that can start layout.
    pub comments: Set,
}

impl Lookahead {
    /// `roots` are the symbols that a parse may start with, and what follows them.
    pub fn new(syntax: &Syntax, terminals: &[Terminal], roots: (&[SymbolId], Set)) -> Self {
        let (first, nullable) = (syntax.symbols.parallel(Set::EMPTY), syntax.symbols.parallel(false));
        let follow = syntax.productions.parallel(if syntax.templates.is_empty() { Set::EMPTY } else { Set::ALL });
        let gaps = syntax.gaps().collect();
        let mut sets = Self { first, nullable, follow, gaps, blanks: Set::EMPTY, comments: Set::EMPTY };
        sets.find_first(syntax, terminals);
        sets.find_follow(syntax, roots);
        sets.split_layout(syntax);
        sets
    }

    /// What can come next at each position of a production, the one at its end included.
    pub fn select(&self, id: ProductionId, production: &Production) -> Vec<Set> {
        let mut sets = alloc::vec![self.follow[id]];
        for &symbol in production.symbols.iter().rev() {
            sets.push(self.before(symbol, sets[sets.len() - 1]));
        }
        sets.reverse();
        sets
    }

    fn before(&self, symbol: SymbolId, rest: Set) -> Set {
        let own = if self.gaps.contains(&symbol) { Set::LAYOUT } else { self.first[symbol] };
        if self.nullable[symbol] { own | rest } else { own }
    }

    fn first_of(&self, production: &Production) -> Set {
        production.symbols.iter().rev().fold(Set::EMPTY, |rest, &symbol| self.before(symbol, rest))
    }

    fn find_first(&mut self, syntax: &Syntax, terminals: &[Terminal]) {
        for ((id, symbol), terminal) in syntax.symbols.pairs().zip(terminals) {
            (self.first[id], self.nullable[id]) = match terminal {
                Terminal::Characters(classes) => (classes.first().map_or(Set::EMPTY, Set::of_class), false),
                Terminal::Enclosure(enclosure) => (Set::of_class(&enclosure.first()), false),
                Terminal::Token(kind) => (Set::one(*kind), false),
                Terminal::No if symbol.is_pending() => (Set::ALL, true),
                Terminal::No => (Set::EMPTY, false),
            };
        }
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for production in syntax.productions.iter().rev().filter(|production| !production.reject) {
                let (result, first) = (production.result, self.first_of(production));
                let nullable = production.symbols.iter().all(|&symbol| self.nullable[symbol]);
                changed |= nullable && !core::mem::replace(&mut self.nullable[result], true);
                changed |= matches!(terminals[result.0 as usize], Terminal::No) && self.first[result].absorb(first);
            }
        }
    }

    fn find_follow(&mut self, syntax: &Syntax, (roots, after): (&[SymbolId], Set)) {
        let mut contexts: FastMap<(SymbolId, FilterId), Set> = FastMap::default();
        let mut pending: Vec<ProductionId> = syntax.productions.ids().rev().collect();
        let mut queued = syntax.productions.parallel(true);
        roots.iter().flat_map(|&root| &syntax.symbols[root].productions).for_each(|&id| self.follow[id] |= after);
        let vetoes = syntax.productions.iter().filter_map(|production| production.veto);
        vetoes.flat_map(|veto| &syntax.symbols[veto].productions).for_each(|&id| self.follow[id] = Set::ALL);
        while let Some(id) = pending.pop() {
            queued[id] = false;
            let production = &syntax.productions[id];
            let mut rest = self.follow[id];
            for (position, &symbol) in production.symbols.iter().enumerate().rev() {
                let filter = production.filter(position);
                if contexts.entry((symbol, filter)).or_default().absorb(rest) {
                    for &child in &syntax.symbols[symbol].productions {
                        let grew = syntax.allows(filter, &syntax.productions[child]) && self.follow[child].absorb(rest);
                        pending.extend((grew && !core::mem::replace(&mut queued[child], true)).then_some(child));
                    }
                }
                rest = self.before(symbol, rest);
            }
        }
    }

    fn split_layout(&mut self, syntax: &Syntax) {
        let mut seen = syntax.symbols.parallel(false);
        let mut pending = self.gaps.clone();
        let first = self.gaps.iter().fold(Set::EMPTY, |all, &gap| all | self.first[gap]);
        self.comments = Set { bits: 0, flags: first.flags & Set::WIDE.flags };
        while let Some(symbol) = pending.pop() {
            if syntax.symbols[symbol].is_pending() {
                self.comments = Set::ALL;
            }
            if let SymbolKind::Enclosure(_) = syntax.symbols[symbol].kind {
                self.comments |= self.first[symbol];
            }
            for production in syntax.productions_of(symbol).filter(|production| !production.reject) {
                if production.symbols.len() == 1 || production.is_list() {
                    pending.extend(production.symbols.iter().filter(|&&s| !core::mem::replace(&mut seen[s], true)));
                } else {
                    self.comments |= self.first_of(production);
                }
            }
        }
        self.blanks = Set { bits: first.bits & !self.comments.bits, flags: 0 };
    }
}
