//! Gives a meaning to rejects that need their own sort.
//!
//! `A -> A {reject}` asks whether a text is an `A` in order to say that it is none. Such a reject is *circular*: its
//! child can span all its text, and can itself be made of the sort that it rejects. It is to remove what it would match
//! if it were not there, so its child becomes a copy `A'` that has all productions but the circular rejects.

use std::collections::BTreeMap;

use spinney_tables::{IdVec, Production, ProductionId, Symbol, SymbolId, Syntax};

use crate::Grammar;
use crate::classify_symbols::{components, deriving, spanning_positions};
use crate::graph::Component;

/// Symbols that can all stand for each other over one span, with some rejects on the way round.
pub(crate) struct Circle {
    members: Vec<SymbolId>,
    pub rejects: Vec<ProductionId>,
}

pub(crate) fn circles(syntax: &Syntax) -> Vec<Circle> {
    let nullable = deriving(syntax, |_| false);
    let children = |production: &Production| -> Vec<SymbolId> {
        spanning_positions(production, &nullable).map(|position| production.symbols[position]).collect()
    };
    let edges = syntax.productions.iter().flat_map(|own| children(own).into_iter().map(|child| (own.result, child)));
    let mut circles = Vec::new();
    for members in components(syntax, edges).into_iter().filter_map(Component::into_cycle) {
        let is_circular = |&id: &ProductionId| {
            let production = &syntax.productions[id];
            production.reject && children(production).iter().any(|child| members.binary_search(child).is_ok())
        };
        let productions = members.iter().flat_map(|&member| syntax.symbols[member].productions.iter().copied());
        let rejects: Vec<ProductionId> = productions.filter(is_circular).collect();
        if !rejects.is_empty() {
            circles.push(Circle { members, rejects });
        }
    }
    circles
}

pub(crate) fn run(grammar: &mut Grammar) {
    if !grammar.syntax.productions.iter().any(|production| production.reject) {
        return;
    }
    let nullable = deriving(&grammar.syntax, |_| false);
    for Circle { members, rejects } in circles(&grammar.syntax) {
        let copies: BTreeMap<SymbolId, SymbolId> = members.iter().map(|&own| (own, add_copy(grammar, own))).collect();
        let syntax = &mut grammar.syntax;
        for member in members {
            for id in syntax.symbols[member].productions.clone() {
                let production = with_copies(&syntax.productions[id], &copies, &nullable);
                if rejects.contains(&id) {
                    syntax.productions[id] = production;
                } else {
                    syntax.add_production(Production { result: copies[&member], ..production });
                }
            }
        }
    }
}

fn add_copy(grammar: &mut Grammar, symbol: SymbolId) -> SymbolId {
    grammar.symbols.push(grammar.symbols[symbol].clone());
    grammar.syntax.symbols.push(Symbol { productions: Vec::new(), ..grammar.syntax.symbols[symbol].clone() })
}

/// A production with a copy for each child that can span all its text.
fn with_copies(
    production: &Production,
    copies: &BTreeMap<SymbolId, SymbolId>,
    nullable: &IdVec<SymbolId, bool>,
) -> Production {
    let mut changed = production.clone();
    for position in spanning_positions(production, nullable) {
        let child = &mut changed.symbols[position];
        *child = copies.get(child).copied().unwrap_or(*child);
    }
    changed
}
