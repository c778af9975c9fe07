//! Makes every ban a filter on a direct child.
//!
//! A ban that reaches deeper, and matters there, gives the position a copy of its symbol whose productions pass the ban
//! on. Engines then need to know of nothing but filters.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::{Diagnostic, Kind};
use spinney_tables::{FilterId, IdVec, Origin, Production, ProductionId, Symbol, SymbolId, SymbolKind, Syntax};

use crate::relate_priorities::{Bans, Forbidden, Reach};
use crate::{Grammar, SymbolSource};

const MOST_COPIES: usize = 5000;

struct Refiner<'a> {
    /// The grammar before this pass.
    base: Syntax,
    grammar: &'a mut Grammar,
    forbidden: &'a Forbidden,
    filters: BTreeMap<Vec<Origin>, FilterId>,
    copies: BTreeMap<(SymbolId, Bans), SymbolId>,
    /// Productions to refine: the new one, the one in `base`, and the bans that it passes on.
    pending: Vec<(ProductionId, ProductionId, Bans)>,
}

pub(crate) fn run(grammar: &mut Grammar, forbidden: &Forbidden) -> Result<(), Diagnostic> {
    if forbidden.is_empty() {
        return Ok(());
    }
    let pending = grammar.syntax.productions.ids().rev().map(|id| (id, id, Bans::new())).collect();
    let filters = BTreeMap::from([(Vec::new(), FilterId::OPEN)]);
    let mut refiner =
        Refiner { base: grammar.syntax.clone(), grammar, forbidden, filters, copies: BTreeMap::new(), pending };
    while let Some((id, original, inherited)) = refiner.pending.pop() {
        refiner.refine(id, original, &inherited);
        if refiner.copies.len() > MOST_COPIES {
            let error = Diagnostic::error(
                Kind::Limit,
                format!("the priorities need more than {MOST_COPIES} variants of sorts"),
            );
            let span = refiner.grammar.origins[refiner.base.productions[original].origin].span;
            return Err(error
                .label(span, "the limit is passed here")
                .help("put the operators into one chain of priorities"));
        }
    }
    Ok(())
}

impl Refiner<'_> {
    fn refine(&mut self, id: ProductionId, original: ProductionId, inherited: &Bans) {
        let production = self.base.productions[original].clone();
        let mut filters = vec![FilterId::OPEN; production.symbols.len()];
        for (position, &symbol) in production.symbols.iter().enumerate() {
            let mut bans = self.forbidden.get(&(production.origin, position)).cloned().unwrap_or_default();
            bans.extend(inherited.iter().filter(|ban| self.passes_on(&production, ban.0) == Some(position)));
            if bans.is_empty() {
                continue;
            }
            filters[position] = self.filter(symbol, &bans);
            let deep = self.deep_bans(symbol, &bans);
            if !deep.is_empty() {
                self.grammar.syntax.productions[id].symbols[position] = self.copy(symbol, deep);
            }
        }
        if filters.iter().any(|&filter| filter != FilterId::OPEN) {
            self.grammar.syntax.productions[id].filters = filters;
        }
    }

    /// The position at which a production passes a ban on to its child.
    fn passes_on(&self, production: &Production, reach: Reach) -> Option<usize> {
        let is_written = self.grammar.origins[production.origin].span.is_some();
        match reach {
            _ if production.reject || production.symbols.is_empty() => None,
            Reach::Child => None,
            Reach::Injections => self.grammar.is_written_injection(production).then_some(0),
            // Lists and the like end where their last item does, but yacc would not have looked into them.
            Reach::LeftEdge => is_written.then_some(0),
            Reach::RightEdge => is_written.then_some(production.symbols.len() - 1),
        }
    }

    fn filter(&mut self, symbol: SymbolId, bans: &Bans) -> FilterId {
        let own: BTreeSet<Origin> = self.base.productions_of(symbol).filter(|p| !p.reject).map(|p| p.origin).collect();
        // What an instance or an argument will be made of is not known yet.
        let is_unknown = self.base.symbols[symbol].application.is_some()
            || matches!(self.base.symbols[symbol].kind, SymbolKind::Parameter(_));
        let origins: BTreeSet<Origin> =
            bans.iter().map(|ban| ban.1).filter(|origin| is_unknown || own.contains(origin)).collect();
        let filters: &mut IdVec<FilterId, _> = &mut self.grammar.syntax.filters;
        *self.filters.entry(origins.into_iter().collect()).or_insert_with_key(|origins| filters.push(origins.clone()))
    }

    /// The bans that forbid something below `symbol`'s own productions which is not forbidden there anyway.
    fn deep_bans(&self, symbol: SymbolId, bans: &Bans) -> Bans {
        let has = |bans: &Bans, origin| {
            [Reach::Child, Reach::Injections, Reach::LeftEdge, Reach::RightEdge]
                .iter()
                .any(|&reach| bans.contains(&(reach, origin)))
        };
        let mut deep = Bans::new();
        for reach in bans.iter().map(|ban| ban.0).collect::<BTreeSet<_>>() {
            let allowed = self.base.symbols[symbol]
                .productions
                .iter()
                .filter(|&&id| !has(bans, self.base.productions[id].origin));
            let mut pending: Vec<ProductionId> = allowed.copied().collect();
            let mut seen: BTreeSet<ProductionId> = pending.iter().copied().collect();
            while let Some(parent) = pending.pop().map(|id| &self.base.productions[id]) {
                let Some(position) = self.passes_on(parent, reach) else { continue };
                let own = self.forbidden.get(&(parent.origin, position));
                for &id in &self.base.symbols[parent.symbols[position]].productions {
                    let child = &self.base.productions[id];
                    if child.reject || own.is_some_and(|own| has(own, child.origin)) {
                    } else if bans.contains(&(reach, child.origin)) {
                        deep.insert((reach, child.origin));
                    } else if seen.insert(id) {
                        pending.push(id);
                    }
                }
            }
        }
        deep
    }

    fn copy(&mut self, original: SymbolId, bans: Bans) -> SymbolId {
        *self.copies.entry((original, bans)).or_insert_with_key(|(_, bans)| {
            let Grammar { syntax, symbols, .. } = &mut *self.grammar;
            let copy = syntax.symbols.push(Symbol { productions: Vec::new(), ..self.base.symbols[original].clone() });
            symbols.push(SymbolSource { original, ..symbols[original].clone() });
            for &id in &self.base.symbols[original].productions {
                let production =
                    syntax.add_production(Production { result: copy, ..self.base.productions[id].clone() });
                self.pending.push((production, id, bans.clone()));
            }
            copy
        })
    }
}
