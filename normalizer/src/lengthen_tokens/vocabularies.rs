//! Finds the tokens of the modules that ask for the longest match, and puts a copy in the place of each.
//!
//! A literal or a list may also be used by another module, or inside a token. So only named sorts are changed in place.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use spinney_front::Diagnostic;
use spinney_front::ast::{Attribute, Term};
use spinney_tables::{Production, SymbolId, SymbolKind, Syntax};

use crate::lower::is_open;
use crate::{Grammar, reachable};

pub(super) struct Vocabulary {
    pub gap: SymbolId,
    pub piece: Option<SymbolId>,
    pub tokens: Vec<SymbolId>,
    /// Those that are nobody's rivals: only `{-/- …}` names them, or only an entry for a sort that is no start symbol.
    pub others: Vec<SymbolId>,
}

/// A symbol where it is used.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Use {
    symbol: SymbolId,
    /// The layout that holds there.
    gap: SymbolId,
    /// Whether the module that uses it asks for the longest match.
    asks: bool,
    is_in_veto: bool,
}

struct Finder<'a> {
    grammar: &'a mut Grammar,
    /// What takes the place of each.
    placed: FxHashMap<Use, SymbolId>,
    /// The phrases whose productions are still to be gone through.
    pending: Vec<Use>,
    vocabularies: BTreeMap<SymbolId, Vocabulary>,
    finds_rivals: bool,
}

/// The rivals are the tokens below `roots`, so they are the same for every entry and engine.
pub(super) fn find(
    grammar: &mut Grammar,
    roots: &[SymbolId],
    asks_for_entries: bool,
) -> Result<Vec<Vocabulary>, Diagnostic> {
    let Some(gap) = grammar.syntax.layout else { return Ok(Vec::new()) };
    let before = grammar.syntax.clone();
    let at_top = |symbol| Use { symbol, gap, asks: asks_for_entries, is_in_veto: false };
    let mut finder = Finder {
        grammar,
        placed: FxHashMap::default(),
        pending: Vec::new(),
        vocabularies: BTreeMap::new(),
        finds_rivals: true,
    };
    for &root in roots {
        finder.place(at_top(root));
    }
    finder.rewrite_pending(&before);
    finder.finds_rivals = false;
    finder.pending.extend(before.entries.iter().map(|entry| at_top(entry.symbol)));
    finder.rewrite_pending(&before);
    let mut vocabularies: Vec<Vocabulary> = finder.vocabularies.into_values().collect();
    let used = reachable(&grammar.syntax, before.entries.iter().map(|entry| entry.symbol));
    let children =
        grammar.syntax.productions.iter().filter(|own| used[own.result] && !is_open(&grammar.symbols[own.result].term));
    children.flat_map(|own| &own.symbols).try_for_each(|&child| grammar.require_expanded(child, "longest-match"))?;
    for vocabulary in &mut vocabularies {
        vocabulary.others.retain(|token| !vocabulary.tokens.contains(token));
        vocabulary.piece = copy_piece(grammar, vocabulary.gap);
    }
    Ok(vocabularies)
}

/// Gives a gap a piece of its own, unless that is a class.
fn copy_piece(grammar: &mut Grammar, gap: SymbolId) -> Option<SymbolId> {
    let piece = grammar.syntax.piece_of(gap)?;
    if grammar.syntax.symbols[piece].kind.is_primitive() {
        return Some(piece);
    }
    let copy = grammar.add_copy(piece);
    let list = grammar.syntax.productions_of(gap).find_map(|production| production.symbols.first().copied())?;
    for id in grammar.syntax.symbols[list].productions.clone() {
        grammar.syntax.productions[id].symbols.iter_mut().filter(|own| **own == piece).for_each(|own| *own = copy);
    }
    Some(copy)
}

impl Finder<'_> {
    /// `before` is the normal form as it was.
    fn rewrite_pending(&mut self, before: &Syntax) {
        while let Some(phrase) = self.pending.pop() {
            let result = self.placed.get(&phrase).copied().unwrap_or(phrase.symbol);
            for &id in &before.symbols[phrase.symbol].productions {
                let production = Production { result, ..self.rewrite(&before.productions[id], phrase) };
                if result == phrase.symbol {
                    self.grammar.syntax.productions[id] = production;
                } else {
                    self.grammar.syntax.add_production(production);
                }
            }
        }
    }

    fn rewrite(&mut self, production: &Production, outer: Use) -> Production {
        let declaration = &self.grammar.origins[production.origin];
        let gap = declaration.gap.unwrap_or(outer.gap);
        let asks = match declaration.span {
            // The injection of a sort's lexical productions goes with its others.
            None if self.is_named(outer.symbol) => {
                self.grammar.syntax.productions_of(outer.symbol).any(|own| self.asks(own))
            }
            _ => outer.asks || self.asks(production),
        };
        let mut symbols = Vec::new();
        for &symbol in &production.symbols {
            // A production's own layout holds only after its first token.
            let is_first_token = symbols.is_empty() && self.grammar.syntax.symbols[symbol].kind.is_leaf();
            symbols.push(self.place(Use { symbol, gap: if is_first_token { outer.gap } else { gap }, asks, ..outer }));
        }
        let veto = production.veto.map(|symbol| self.place(Use { symbol, asks, is_in_veto: true, ..outer }));
        Production { symbols, veto, ..production.clone() }
    }

    fn asks(&self, production: &Production) -> bool {
        self.grammar.origins[production.origin].attributes.contains(&Attribute::LongestTokens)
    }

    fn is_named(&self, symbol: SymbolId) -> bool {
        self.grammar.syntax.symbols[symbol].kind == SymbolKind::Sort
            && matches!(self.grammar.symbols[symbol].term, Term::Sort(_))
    }

    fn place(&mut self, mut used: Use) -> SymbolId {
        let kind = self.grammar.syntax.symbols[used.symbol].kind.clone();
        if kind.is_leaf() {
            let is_token = used.asks && !kind.is_primitive() && kind != SymbolKind::Layout;
            return if is_token { self.place_token(used) } else { used.symbol };
        }
        used.asks &= !self.is_named(used.symbol);
        *self.placed.entry(used).or_insert_with(|| {
            self.pending.push(used);
            if used.asks { self.grammar.add_bare_copy(used.symbol) } else { used.symbol }
        })
    }

    fn place_token(&mut self, used: Use) -> SymbolId {
        let Use { symbol, gap, .. } = used;
        let copy =
            *self.placed.entry(Use { is_in_veto: false, ..used }).or_insert_with(|| self.grammar.add_copy(symbol));
        let empty = || Vocabulary { gap, piece: None, tokens: Vec::new(), others: Vec::new() };
        let vocabulary = self.vocabularies.entry(gap).or_insert_with(empty);
        let list = if self.finds_rivals && !used.is_in_veto { &mut vocabulary.tokens } else { &mut vocabulary.others };
        if let Err(place) = list.binary_search(&copy) {
            list.insert(place, copy);
        }
        copy
    }
}
