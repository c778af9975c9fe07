//! The line gap, and the terminator that can be a line end.

use rustc_hash::FxHashMap;
use spinney_front::ast::Term;
use spinney_tables::{CharClass, CloserPart, IdVec, Production, Shape, SymbolId, SymbolKind, Syntax};

use crate::graph::Graph;
use crate::{Grammar, reachable};

/// Adds the gap that takes all the pieces of layout that lie within the line. None if no piece has a line end.
pub(super) fn add_line_gap(grammar: &mut Grammar, main: SymbolId) -> Option<SymbolId> {
    let piece = grammar.syntax.piece_of(main)?;
    let inline = *add_inline_copies(grammar, piece).get(&piece)?;
    let list = grammar.add_helper("LAYOUT in a line", SymbolKind::Layout);
    grammar.add_production(list, vec![inline], Shape::ListStart);
    grammar.add_production(list, vec![list, inline], Shape::ListMore);
    let veto = grammar.add_helper("more LAYOUT in a line", SymbolKind::Alternative);
    grammar.add_production(veto, vec![inline], Shape::Choice);
    let gap = grammar.add_bare_copy(main);
    grammar.syntax.symbols[gap].restrictions.clear();
    for (symbols, shape) in [(Vec::new(), Shape::None), (vec![list], Shape::Some)] {
        let production = grammar.add_production(gap, symbols, shape);
        grammar.syntax.productions[production].veto = Some(veto);
    }
    grammar.syntax.other_layouts.push(gap);
    Some(gap)
}

/// For each symbol at or below `top` that can hold a line end, adds a copy that cannot.
fn add_inline_copies(grammar: &mut Grammar, top: SymbolId) -> FxHashMap<SymbolId, SymbolId> {
    let tall = tall_symbols(&grammar.syntax, &reachable(&grammar.syntax, [top]));
    let mut copies = FxHashMap::default();
    for &symbol in &tall {
        let copy = match grammar.syntax.symbols[symbol].kind.clone() {
            SymbolKind::Class(class) => grammar.add_class(class.difference(&CharClass::of(['\n']))),
            SymbolKind::Enclosure(mut enclosure) => {
                enclosure.closer.push(CloserPart::SameLine);
                let name = format!("{} in a line", grammar.syntax.symbols[symbol].name);
                grammar.add_symbol(Term::Enclosure(enclosure.clone(), name), SymbolKind::Enclosure(enclosure))
            }
            _ => grammar.add_bare_copy(symbol),
        };
        grammar.syntax.symbols[copy].restrictions = grammar.syntax.symbols[symbol].restrictions.clone();
        copies.insert(symbol, copy);
    }
    for symbol in tall {
        for id in grammar.syntax.symbols[symbol].productions.clone() {
            let mut production = Production { result: copies[&symbol], ..grammar.syntax.productions[id].clone() };
            if !production.reject {
                production.symbols.iter_mut().for_each(|child| *child = *copies.get(child).unwrap_or(child));
            }
            grammar.syntax.add_production(production);
        }
    }
    copies
}

/// Those among some symbols that can hold a line end.
fn tall_symbols(syntax: &Syntax, among: &IdVec<SymbolId, bool>) -> Vec<SymbolId> {
    let productions = syntax.productions.iter().filter(|production| among[production.result] && !production.reject);
    let uses = productions.flat_map(|production| production.symbols.iter().map(|&child| (child, production.result)));
    let is_tall = |&id: &SymbolId| match &syntax.symbols[id].kind {
        SymbolKind::Class(class) => class.contains('\n'.into()),
        kind => matches!(kind, SymbolKind::Enclosure(_)),
    };
    let primitives = syntax.symbols.ids().filter(|&id| among[id]).filter(is_tall).collect();
    Graph::new(syntax.symbols.len(), uses).reached_from(primitives)
}

/// Adds a token that is the terminator, a piece of layout, or the end of the input. After the line gap, any piece has a
/// line end.
pub(super) fn add_armed_terminator(grammar: &mut Grammar, terminator: SymbolId, piece: SymbolId) -> SymbolId {
    let armed = grammar.add_bare_copy(terminator);
    grammar.syntax.symbols[armed].restrictions.clear();
    let at_end = grammar.add_helper("end of the input", SymbolKind::Lexical);
    grammar.add_production(at_end, Vec::new(), Shape::Plain);
    grammar.syntax.symbols[at_end].restrictions.push(vec![CharClass::default().complement()]);
    for side in [terminator, piece, at_end] {
        grammar.add_production(armed, vec![side], Shape::Plain);
    }
    armed
}
