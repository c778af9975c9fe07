//! A production under way, and what part its next symbol plays.

use alloc::vec::Vec;

use spinney_tables::{FilterId, Production, ProductionId, SymbolId, SymbolKind, Syntax};

/// So many infix literals after the same symbol are operators, whatever the sorts are.
const FAMILY: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub production: ProductionId,
    /// How many of its symbols have been read, layout aside. Any greater number means all of them.
    pub child: usize,
}

/// In the order in which messages name them. The examples have a dot before the symbol that is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// A literal that a phrase cannot do without: `"(" Exp • ")"`, `"if" Exp • "then" Block`, `Exp • ";"`.
    Closer,
    /// `{Exp • ","}*`.
    Separator,
    /// Anything else: `"(" • Exp ")"`.
    Start,
    /// What makes a finished phrase longer: `Exp • "+" Exp`, `Exp • Arguments`.
    Operator,
}

impl Item {
    pub fn next(self, syntax: &Syntax) -> Option<SymbolId> {
        child(syntax, &syntax.productions[self.production], self.child).map(|(symbol, _)| symbol)
    }

    /// Whether just one symbol has been read, and that is a phrase.
    pub fn follows_phrase(self, syntax: &Syntax) -> bool {
        let first = syntax.productions[self.production].symbols.first();
        self.child == 1 && first.is_some_and(|&first| syntax.symbols[first].kind == SymbolKind::Sort)
    }

    pub fn role(self, syntax: &Syntax) -> Role {
        let production = &syntax.productions[self.production];
        let is_literal = |symbol: SymbolId| syntax.symbols[symbol].kind == SymbolKind::Literal;
        let Some((first, next)) = syntax.visible(production).next().zip(self.next(syntax)) else { return Role::Start };
        let kind = &syntax.symbols[production.result].kind;
        match (self.child, is_literal(next)) {
            (1, _) if *kind == SymbolKind::List && syntax.visible(production).count() == 3 => Role::Separator,
            (0, true) if *kind == SymbolKind::Group => Role::Separator,
            _ if *kind == SymbolKind::List => Role::Start,
            (1, _) if !is_literal(first) && is_operator(syntax, production, first) => Role::Operator,
            (1.., true) => Role::Closer,
            _ => Role::Start,
        }
    }
}

/// A symbol of a production, counted without layout, and its filter.
pub(super) fn child(syntax: &Syntax, production: &Production, index: usize) -> Option<(SymbolId, FilterId)> {
    let places = production.symbols.iter().enumerate().map(|(place, &symbol)| (symbol, production.filter(place)));
    places.filter(|&(symbol, _)| syntax.symbols[symbol].kind != SymbolKind::Layout).nth(index)
}

/// Copies of a symbol have its name.
pub(super) fn are_alike(syntax: &Syntax, a: SymbolId, b: SymbolId) -> bool {
    syntax.symbols[a].name == syntax.symbols[b].name
}

/// Whether a production is of the same sort as its first symbol, injections aside, or is one of a family.
fn is_operator(syntax: &Syntax, production: &Production, first: SymbolId) -> bool {
    let is_infix = |other: &&Production| {
        let literal = syntax.visible(other).nth(1).filter(|&second| syntax.symbols[second].kind == SymbolKind::Literal);
        literal.is_some() && are_alike(syntax, other.symbols[0], first)
    };
    injects(syntax, first, production.result)
        || injects(syntax, production.result, first)
        || syntax.productions_of(production.result).filter(is_infix).count() >= FAMILY
}

/// Whether a phrase of the sort `inner` is one of `outer` as it stands. A token is no such phrase.
fn injects(syntax: &Syntax, inner: SymbolId, outer: SymbolId) -> bool {
    let inward = |production: &Production| usize::from(syntax.is_injection(production));
    let is_inner = |&symbol: &SymbolId| are_alike(syntax, symbol, inner);
    syntax.symbols[inner].kind == SymbolKind::Sort && below(syntax, outer, inward).iter().any(is_inner)
}

/// The tokens that a symbol may start with, priorities aside.
pub(super) fn first_tokens(syntax: &Syntax, symbol: SymbolId) -> Vec<SymbolId> {
    let leaves = below(syntax, symbol, |production| front(syntax, production)).into_iter();
    leaves.filter(|&own| matches!(syntax.symbols[own].kind, SymbolKind::Literal | SymbolKind::Lexical)).collect()
}

/// How many symbols of a production can hold its first token.
pub(super) fn front(syntax: &Syntax, production: &Production) -> usize {
    let is_solid = |&symbol: &SymbolId| {
        syntax.symbols[symbol].kind != SymbolKind::Layout
            && syntax.productions_of(symbol).all(|own| !own.symbols.is_empty())
    };
    production.symbols.iter().position(is_solid).map_or(production.symbols.len(), |last| last + 1)
}

/// A symbol, and all that is found by going down into the first `width` symbols of each production, as far as leaves.
pub(super) fn below(syntax: &Syntax, top: SymbolId, width: impl Fn(&Production) -> usize) -> Vec<SymbolId> {
    let (mut found, mut pending) = (Vec::new(), alloc::vec![top]);
    while let Some(symbol) = pending.pop() {
        if crate::sorting::insert(&mut found, symbol) && !syntax.symbols[symbol].kind.is_leaf() {
            let productions = syntax.productions_of(symbol).filter(|production| !production.reject);
            pending.extend(productions.flat_map(|production| &production.symbols[..width(production)]));
        }
    }
    found
}
