//! Works out what engines need to know of each symbol: its rank, its order, and whether it is cyclic.

use std::ops::Range;

use spinney_tables::{Id, IdVec, Production, Rank, Symbol, SymbolId, SymbolKind, Syntax};

use crate::graph::{Component, Graph};

pub fn run(syntax: &mut Syntax) {
    let has_templates = !syntax.templates.is_empty();
    for (order, component) in (0..).zip(same_span_components(syntax, true)) {
        for id in component.nodes {
            let symbol = &mut syntax.symbols[id];
            symbol.order = order;
            symbol.cyclic = (component.is_cycle || has_templates) && !symbol.kind.is_leaf();
        }
    }
    let ranks = possible_ranks(syntax);
    for (symbol, &possible) in syntax.symbols.iter_mut().zip(ranks.iter()) {
        symbol.rank = match possible {
            _ if symbol.kind == SymbolKind::Layout => Some(Rank::Neutral),
            0 => Some(Rank::Neutral),
            _ => [Rank::Avoid, Rank::Neutral, Rank::Prefer].into_iter().find(|&rank| possible == 1 << rank as u8),
        };
    }
}

fn is_unknown(symbol: &Symbol) -> bool {
    symbol.is_pending() || matches!(symbol.kind, SymbolKind::Parameter(_))
}

/// The symbols that derive a string of `given` ones, by productions that are no rejects. Linear in the grammar.
pub(crate) fn deriving(syntax: &Syntax, given: impl Fn(SymbolId) -> bool) -> IdVec<SymbolId, bool> {
    let mut holds = syntax.symbols.parallel(false);
    let mut uses = syntax.symbols.parallel(Vec::new());
    let mut missing: Vec<usize> = syntax.productions.iter().map(|production| production.symbols.len()).collect();
    let mut pending: Vec<SymbolId> = syntax.symbols.ids().filter(|&id| given(id)).collect();
    for (id, production) in syntax.productions.pairs().filter(|(_, production)| !production.reject) {
        production.symbols.iter().for_each(|&symbol| uses[symbol].push(id));
        pending.extend(production.symbols.is_empty().then_some(production.result));
    }
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut holds[symbol], true) {
            for &id in &uses[symbol] {
                missing[id.index()] -= 1;
                pending.extend((missing[id.index()] == 0).then(|| syntax.productions[id].result));
            }
        }
    }
    holds
}

/// The symbols that may derive the empty text, restrictions and rejects aside.
pub fn nullable(syntax: &Syntax) -> IdVec<SymbolId, bool> {
    deriving(syntax, |id| is_unknown(&syntax.symbols[id]))
}

/// The symbols at or below `roots`.
pub fn reachable(syntax: &Syntax, roots: impl IntoIterator<Item = SymbolId>) -> IdVec<SymbolId, bool> {
    let mut seen = syntax.symbols.parallel(false);
    let mut pending: Vec<SymbolId> = roots.into_iter().collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut seen[id], true) {
            pending.extend(syntax.productions_of(id).flat_map(|own| own.symbols.iter().chain(&own.veto)));
            if let Some(application) = &syntax.symbols[id].application {
                pending.extend(application.arguments.iter().chain([&syntax.templates[application.template].pattern]));
            }
        }
    }
    seen
}

/// The strongly connected components of a relation on symbols, each after those that it leads to.
pub(crate) fn components(
    syntax: &Syntax,
    edges: impl Iterator<Item = (SymbolId, SymbolId)>,
) -> Vec<Component<SymbolId>> {
    Graph::new(syntax.symbols.len(), edges).components()
}

/// The positions of the children that can span all of a production's text, since the others can be empty.
pub(crate) fn spanning_positions(production: &Production, nullable: &IdVec<SymbolId, bool>) -> Range<usize> {
    let mut solid = (0..production.symbols.len()).filter(|&position| !nullable[production.symbols[position]]);
    match (solid.next(), solid.next()) {
        (None, _) => 0..production.symbols.len(),
        (Some(only), None) => only..only + 1,
        _ => 0..0,
    }
}

/// The components of "can have, over its whole span, a child that is".
pub(crate) fn same_span_components(syntax: &Syntax, with_rejects: bool) -> Vec<Component<SymbolId>> {
    // Engines must allow for what instances might turn out to be. A warning must not.
    let nullable = if with_rejects { nullable(syntax) } else { deriving(syntax, |_| false) };
    let productions = syntax.productions.iter().filter(|production| with_rejects || !production.reject);
    let written =
        productions.flat_map(|own| spanning_positions(own, &nullable).map(|at| (own.result, own.symbols[at])));
    let applications = syntax
        .symbols
        .pairs()
        .filter_map(|(id, symbol)| Some((id, symbol.application.as_ref().filter(|a| a.pending && with_rejects)?)));
    let applied = applications
        .flat_map(|(id, a)| a.arguments.iter().chain([&syntax.templates[a.template].pattern]).map(move |&to| (id, to)));
    components(syntax, written.chain(applied))
}

/// For each symbol, a bit for each rank that a reading of it may have.
fn possible_ranks(syntax: &Syntax) -> IdVec<SymbolId, u8> {
    let any_ranked = syntax.productions.iter().any(|production| production.rank != Rank::Neutral);
    let mut ranks: IdVec<SymbolId, u8> =
        syntax.symbols.iter().map(|symbol| if any_ranked && is_unknown(symbol) { 0b111 } else { 0 }).collect();
    let mut productions: Vec<&Production> = syntax.productions.iter().filter(|production| !production.reject).collect();
    productions.sort_by_key(|production| syntax.symbols[production.result].order);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &production in &productions {
            let inherits = production.rank == Rank::Neutral && syntax.is_injection(production);
            let added = if inherits { ranks[production.symbols[0]] } else { 1 << production.rank as u8 };
            changed |= added & !ranks[production.result] != 0;
            ranks[production.result] |= added;
        }
    }
    ranks
}
