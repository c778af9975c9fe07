//! Matches lexical symbols against the start of a text, straight from the normal form. It is for messages: it is slow,
//! and sees only a few characters.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{CharClass, ProductionId, SymbolId, SymbolKind, Syntax};

/// The most characters that are seen, and the most symbols that are followed down.
const SIGHT: usize = 63;
const DEEPEST: usize = 100;

/// A set of lengths in characters, one bit each.
pub type Lengths = u64;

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
    text: Vec<char>,
    strictness: Strictness,
    /// Where a symbol that starts at a position can end.
    ends: BTreeMap<(SymbolId, usize), Lengths>,
    /// Those met so far, each with the ends that it refused.
    pub obstacles: Vec<(Obstacle, Lengths)>,
}

impl Syntax {
    /// The first restriction of a symbol that forbids it to end where these characters come next.
    pub fn restriction_on(&self, symbol: SymbolId, next: impl Iterator<Item = char> + Clone) -> Option<usize> {
        self.symbols[symbol].restrictions.iter().position(|classes| {
            let mut codes = next.clone().map(u32::from).chain([CharClass::END]);
            classes.iter().all(|class| codes.next().is_some_and(|code| class.contains(code)))
        })
    }
}

impl<'a> Matcher<'a> {
    pub fn new(syntax: &'a Syntax, text: &str, strictness: Strictness) -> Self {
        let text = text.chars().take(SIGHT + 8).collect();
        Self { syntax, text, strictness, ends: BTreeMap::new(), obstacles: Vec::new() }
    }

    /// The length of the longest match that is not empty, unless a longer one may be out of sight.
    pub fn longest(&mut self, symbol: SymbolId) -> Option<usize> {
        let length = self.ends(symbol, 0, 0).checked_ilog2()? as usize;
        (1..SIGHT).contains(&length).then_some(length)
    }

    fn ends(&mut self, symbol: SymbolId, start: usize, depth: usize) -> Lengths {
        if let Some(&known) = self.ends.get(&(symbol, start)).or((depth > DEEPEST).then_some(&0)) {
            return known;
        }
        let mut ends = match &self.syntax.symbols[symbol].kind {
            SymbolKind::Class(class) if self.text.get(start).is_some_and(|&c| class.contains(c.into())) => 2 << start,
            _ => self.derive(symbol, start, depth),
        };
        let is_restricted = self.strictness != Strictness::NoRestrictions;
        for end in each(ends).filter(|_| is_restricted) {
            if let Some(index) = self.syntax.restriction_on(symbol, self.text[end..].iter().copied()) {
                self.obstacles.push((Obstacle::Restriction(symbol, index), 1 << end));
                ends ^= 1 << end;
            }
        }
        self.ends.insert((symbol, start), ends);
        ends
    }

    /// Left recursion sees the ends so far, until there are no more.
    fn derive(&mut self, symbol: SymbolId, start: usize, depth: usize) -> Lengths {
        let syntax = self.syntax;
        let mut found = 0;
        loop {
            self.ends.insert((symbol, start), found);
            let (mut accepted, mut rejected, mut recurs) = (found, 0, false);
            for &id in &syntax.symbols[symbol].productions {
                let production = &syntax.productions[id];
                let mut ends: Lengths = 1 << start;
                for &next in &production.symbols {
                    ends = each(ends).fold(0, |all, at| all | self.ends(next, at, depth + 1));
                }
                if !production.reject {
                    accepted |= ends;
                } else if self.strictness != Strictness::NoRejects && ends != 0 {
                    self.obstacles.push((Obstacle::Reject(id), ends));
                    rejected |= ends;
                }
                recurs |= production.symbols.first() == Some(&symbol);
            }
            if accepted == found || !recurs {
                return accepted & !rejected;
            }
            found = accepted;
        }
    }
}

fn each(mut lengths: Lengths) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let length = (lengths != 0).then(|| lengths.trailing_zeros() as usize)?;
        lengths &= lengths - 1;
        Some(length)
    })
}
