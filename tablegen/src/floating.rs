//! Finds where it matters at which place in a stretch of layout an empty phrase lies.
//!
//! A symbol *floats* if it can start or end with an empty phrase, as `Modifier* "class" Id` does. Mostly that phrase
//! may lie anywhere in the layout next to it. But a floating symbol is *watched* if it is restricted, rejected, ranked
//! against others or cyclic, since those go by its span. `Modifier*` is then *pinned*.

use spinney_normalizer::patterns::Patterns;
use spinney_normalizer::{nullable, reachable};
use spinney_tables::{IdVec, Production, SymbolId, SymbolKind, Syntax};

pub(crate) struct Floating<'a> {
    syntax: &'a Syntax,
    nullable: IdVec<SymbolId, bool>,
    /// Only symbols that are in use, and no gaps.
    floats: IdVec<SymbolId, bool>,
    /// The productions that are parsed, not scanned.
    parsed: Vec<&'a Production>,
}

impl<'a> Floating<'a> {
    pub fn new(syntax: &'a Syntax, patterns: &Patterns<'_>) -> Self {
        let used = reachable(syntax, syntax.entries.iter().map(|entry| entry.symbol));
        let is_parsed = |own: &&Production| used[own.result] && patterns.exact(own.result).is_none();
        let parsed: Vec<&Production> = syntax.productions.iter().filter(is_parsed).collect();
        let nullable = nullable(syntax);
        let mut floats = nullable.clone();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Production { result, symbols, .. } in &parsed {
                let mut edges = [symbols.first(), symbols.last()].into_iter().flatten();
                let is_floating = symbols.is_empty() || edges.any(|&edge| floats[edge]);
                changed |= is_floating && !std::mem::replace(&mut floats[*result], true);
            }
        }
        for (id, symbol) in syntax.symbols.pairs() {
            floats[id] &= used[id] && !syntax.is_gap(id) && symbol.kind != SymbolKind::Start;
        }
        Self { syntax, nullable, floats, parsed }
    }

    pub fn watched(&self) -> impl Iterator<Item = SymbolId> {
        let is_watched = |&id: &SymbolId| {
            let symbol = &self.syntax.symbols[id];
            !symbol.restrictions.is_empty()
                || symbol.rank.is_none()
                || symbol.cyclic
                || self.syntax.productions_of(id).any(|production| production.reject || production.veto.is_some())
        };
        self.syntax.symbols.ids().filter(|&id| self.floats[id]).filter(is_watched)
    }

    /// The symbols at the edges of those that are watched, or that touch a neighbour with no gap between them.
    pub fn pinned(&self) -> IdVec<SymbolId, bool> {
        let neighbours = self.parsed.iter().flat_map(|production| production.symbols.windows(2));
        let touching = neighbours.filter(|pair| !pair.iter().any(|&own| self.syntax.is_gap(own))).flatten();
        let mut pending: Vec<SymbolId> =
            touching.copied().filter(|&id| self.floats[id]).chain(self.watched()).collect();
        let mut pinned = self.syntax.symbols.parallel(false);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut pinned[id], true) {
                continue;
            }
            for Production { symbols, .. } in self.syntax.productions_of(id) {
                let first = symbols.iter().position(|&child| !self.nullable[child]).unwrap_or(symbols.len());
                let last = symbols.iter().rposition(|&child| !self.nullable[child]).unwrap_or(0);
                pending.extend(symbols.iter().take(first + 1).chain(&symbols[last..]));
            }
        }
        pinned
    }
}
