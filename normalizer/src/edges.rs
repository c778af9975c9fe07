//! What can stand at the two ends of a production.
//!
//! A sort is on a *cycle* of one side if its text can begin, or end, with a node of that same sort. A production's
//! *operand* on a side is its outermost symbol that is on the cycle of its sort, looking past those that can be empty.
//! `Exp.Let = "let" Binding "in" Exp` has only a right operand. So has `Exp.Match = "match" Case+`, if a `Case` ends in
//! an `Exp`.

use spinney_front::Dialect;
use spinney_tables::{IdVec, Origin, Production, Side, SymbolId, SymbolKind, Syntax};

use crate::Grammar;
use crate::classify_symbols::{components, deriving};

pub(crate) struct Edges {
    nullable: IdVec<SymbolId, bool>,
    /// For each side, the number of each symbol's cycle.
    cycles: [IdVec<SymbolId, Option<usize>>; 2],
    /// In 1987, an edge ends at a list or the like: Yacc would not have looked into it.
    like_yacc: bool,
}

/// The productions of a symbol that can be empty, by whether they are.
pub(crate) struct Emptiness {
    pub empty: Vec<Origin>,
    pub solid: Vec<Origin>,
}

impl Edges {
    pub fn new(grammar: &Grammar, dialect: Dialect) -> Self {
        let syntax = &grammar.syntax;
        let like_yacc = dialect == Dialect::Sdf1987;
        let mut edges = Self { nullable: deriving(syntax, |_| false), cycles: Default::default(), like_yacc };
        edges.cycles = Side::BOTH.map(|side| edges.find_cycles(syntax, side));
        edges
    }

    pub fn share_cycle(&self, side: Side, a: SymbolId, b: SymbolId) -> bool {
        let cycles = &self.cycles[side as usize];
        cycles[a].is_some() && cycles[a] == cycles[b]
    }

    /// The position of a production's operand.
    pub fn operand(&self, production: &Production, side: Side) -> Option<usize> {
        self.corners(production, side).find(|&at| self.share_cycle(side, production.symbols[at], production.result))
    }

    /// Whether a symbol's text can begin, or end, with a node of `inner`.
    pub fn can_border(&self, syntax: &Syntax, outer: SymbolId, side: Side, inner: SymbolId) -> bool {
        let mut seen = syntax.symbols.parallel(false);
        let mut pending = vec![outer];
        while let Some(symbol) = pending.pop() {
            if !std::mem::replace(&mut seen[symbol], true) {
                for production in syntax.productions_of(symbol).filter(|production| !production.reject) {
                    pending.extend(self.corners(production, side).map(|at| production.symbols[at]));
                }
            }
        }
        seen[inner]
    }

    /// The positions through which a node's edge can go on. It takes the first whose child is not empty.
    pub fn continuations(&self, grammar: &Grammar, production: &Production, side: Side) -> Vec<usize> {
        let syntax = &grammar.syntax;
        if production.reject || self.like_yacc && grammar.origins[production.origin].span.is_none() {
            return Vec::new();
        }
        let mut positions = Vec::new();
        for at in
            inwards(production, side).filter(|&at| syntax.symbols[production.symbols[at]].kind != SymbolKind::Layout)
        {
            positions.push(at);
            if self.like_yacc || self.emptiness(syntax, production.symbols[at]).is_none() {
                break;
            }
        }
        positions
    }

    /// `None` unless the symbol can be empty, and its production alone tells whether it is. It does for `A?` and `A*`.
    pub fn emptiness(&self, syntax: &Syntax, symbol: SymbolId) -> Option<Emptiness> {
        if !self.nullable[symbol] || syntax.symbols[symbol].kind.is_leaf() {
            return None;
        }
        let mut emptiness = Emptiness { empty: Vec::new(), solid: Vec::new() };
        for production in syntax.productions_of(symbol).filter(|production| !production.reject) {
            match &production.symbols[..] {
                [] => emptiness.empty.push(production.origin),
                symbols if symbols.iter().all(|&child| self.nullable[child]) => return None,
                _ => emptiness.solid.push(production.origin),
            }
        }
        Some(emptiness)
    }

    /// The positions from one end, up to the first whose symbol cannot be empty.
    fn corners(&self, production: &Production, side: Side) -> impl Iterator<Item = usize> {
        let mut is_open = true;
        inwards(production, side)
            .take_while(move |&at| std::mem::replace(&mut is_open, self.nullable[production.symbols[at]]))
    }

    fn find_cycles(&self, syntax: &Syntax, side: Side) -> IdVec<SymbolId, Option<usize>> {
        let productions = syntax.productions.iter().filter(|production| !production.reject);
        let corners = productions.flat_map(|p| self.corners(p, side).map(move |at| (p.result, p.symbols[at])));
        let mut cycles = syntax.symbols.parallel(None);
        for (number, component) in components(syntax, corners).into_iter().enumerate() {
            for member in component.nodes {
                cycles[member] = component.is_cycle.then_some(number);
            }
        }
        cycles
    }
}

/// A production's positions, from one end to the other.
pub(crate) fn inwards(production: &Production, side: Side) -> impl Iterator<Item = usize> + use<> {
    let length = production.symbols.len();
    (0..length).map(move |count| if side == Side::Left { count } else { length - 1 - count })
}
