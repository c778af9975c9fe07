//! Keeps the copies of symbols until all are known, and then puts into the grammar only those that differ.
//!
//! Different bans often come to the same. Between `then` and `else`, no `If` may stand in the left operand of a sum,
//! but with `Add > If` none could anyway. Were that operand a copy of its own, the parser would have to know at
//! `if a then b +` whether an `else` is to come.
//!
//! So *places* are merged as the states of an automaton are: all with one sort and one filter start out alike, and are
//! told apart only where their productions lead to places that are.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use spinney_tables::{FilterId, IdVec, Production, ProductionId, Symbol, SymbolId, SymbolKind, Syntax};

use crate::{Grammar, SymbolSource};

/// What stands at a position of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    pub symbol: SymbolId,
    pub filter: FilterId,
}

pub(super) struct Copies<'a> {
    /// The normal form without copies.
    base: &'a Syntax,
    /// For each symbol of `base`, itself; then for each copy, its original.
    originals: IdVec<SymbolId, SymbolId>,
    /// For a symbol or a copy, and a production of `base`: what that becomes there.
    pub forms: BTreeMap<(SymbolId, ProductionId), Vec<Production>>,
}

/// The productions that a copy must have for a place.
pub(super) fn needed(syntax: &Syntax, original: SymbolId, filter: FilterId) -> impl Iterator<Item = ProductionId> {
    let own = &syntax.symbols[original];
    // A list or an option is known by having all its productions.
    let is_needed =
        move |&id: &ProductionId| own.kind != SymbolKind::Sort || syntax.allows(filter, &syntax.productions[id]);
    own.productions.iter().copied().filter(is_needed)
}

fn places(production: &Production) -> impl Iterator<Item = Place> {
    production
        .symbols
        .iter()
        .enumerate()
        .map(|(position, &symbol)| Place { symbol, filter: production.filter(position) })
}

impl<'a> Copies<'a> {
    pub fn new(base: &'a Syntax) -> Self {
        let originals: Vec<SymbolId> = base.symbols.pairs().map(|(id, _)| id).collect();
        Self { base, originals: originals.into(), forms: BTreeMap::new() }
    }

    pub fn add(&mut self, original: SymbolId) -> SymbolId {
        self.originals.push(original)
    }

    /// `grammar` has the filters already, and nothing else that is new.
    pub fn install(mut self, grammar: &mut Grammar) {
        let stand_ins = self.merge(&grammar.syntax);
        for production in self.forms.values_mut().flatten() {
            let merged = places(production).map(|place| stand_ins.get(&place).copied().unwrap_or(place.symbol));
            production.symbols = merged.collect();
        }
        let used = self.used(&grammar.syntax);
        let mut numbers = self.originals.clone();
        let copies: BTreeSet<SymbolId> =
            used.iter().map(|&(symbol, _)| symbol).filter(|&id| self.is_copy(id)).collect();
        for copy in copies {
            let original = self.originals[copy];
            grammar.symbols.push(SymbolSource { original, ..grammar.symbols[original].clone() });
            let symbol = Symbol { productions: Vec::new(), ..self.base.symbols[original].clone() };
            numbers[copy] = grammar.syntax.symbols.push(symbol);
        }
        for (result, id) in used {
            for (index, mut production) in self.forms.remove(&(result, id)).into_iter().flatten().enumerate() {
                production.result = numbers[result];
                production.symbols.iter_mut().for_each(|symbol| *symbol = numbers[*symbol]);
                if index == 0 && !self.is_copy(result) {
                    grammar.syntax.productions[id] = production;
                } else {
                    grammar.syntax.add_production(production);
                }
            }
        }
    }

    fn is_copy(&self, symbol: SymbolId) -> bool {
        self.originals[symbol] != symbol
    }

    /// For each place whose sort has copies, the first symbol that has the same trees under its filter.
    fn merge(&self, syntax: &Syntax) -> FxHashMap<Place, SymbolId> {
        let copied: BTreeSet<SymbolId> = self.originals.iter().skip(self.base.symbols.len()).copied().collect();
        let in_use = self.forms.values().flatten().flat_map(places);
        let rivals: BTreeSet<Place> = in_use.filter(|place| copied.contains(&self.originals[place.symbol])).collect();
        let mut stand_ins: FxHashMap<Place, SymbolId> =
            rivals.iter().map(|&place| (place, self.originals[place.symbol])).collect();
        let mut groups = 0;
        loop {
            let mut firsts = FxHashMap::default();
            let mut stand_in = |place: Place| {
                let shape = (stand_ins[&place], place.filter, self.children(syntax, place, &stand_ins));
                *firsts.entry(shape).or_insert(place.symbol)
            };
            stand_ins = rivals.iter().map(|&place| (place, stand_in(place))).collect();
            if std::mem::replace(&mut groups, firsts.len()) == firsts.len() {
                return stand_ins;
            }
        }
    }

    /// The places of all productions at a place, each production ended by `None`.
    fn children(&self, syntax: &Syntax, place: Place, stand_ins: &FxHashMap<Place, SymbolId>) -> Vec<Option<Place>> {
        let merged = |own: Place| Place { symbol: stand_ins.get(&own).copied().unwrap_or(own.symbol), ..own };
        let productions = needed(syntax, self.originals[place.symbol], place.filter);
        let forms = productions.flat_map(|id| &self.forms[&(place.symbol, id)]);
        forms.flat_map(|form| places(form).map(merged).map(Some).chain([None])).collect()
    }

    /// The keys of the forms that the symbols of `base` lead to.
    fn used(&self, syntax: &Syntax) -> BTreeSet<(SymbolId, ProductionId)> {
        let mut pending: Vec<_> = self.base.productions.pairs().map(|(id, own)| (own.result, id)).collect();
        let mut used = BTreeSet::new();
        let mut seen = BTreeSet::new();
        while let Some(key) = pending.pop() {
            if used.insert(key) {
                let copies = self.forms[&key].iter().flat_map(places).filter(|place| self.is_copy(place.symbol));
                for Place { symbol, filter } in copies.filter(|&place| seen.insert(place)) {
                    pending.extend(needed(syntax, self.originals[symbol], filter).map(|id| (symbol, id)));
                }
            }
        }
        used
    }
}
