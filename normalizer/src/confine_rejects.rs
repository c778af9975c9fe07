//! Divides sorts into cohorts, which say how far their rejects reach.
//!
//! A reject spares a production if priorities forbid exactly one of the two as the first child of a left-recursive
//! production. In the reference tools the two then lead to different LR states and never meet, and real grammars rely
//! on it. So the *standing* of a production is the set of those places that forbid it, and a cohort is the productions
//! of one standing.

use std::collections::BTreeSet;

use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Cohort, Production, ProductionId, SymbolId, Syntax};

use crate::Grammar;
use crate::bans::{Bans, Forbidden};
use crate::classify_symbols::components;
use crate::graph::Component;

pub(crate) fn run(grammar: &mut Grammar, forbidden: &Forbidden) -> Result<(), Diagnostic> {
    if forbidden.always.is_empty() {
        return Ok(());
    }
    let first_children = grammar.syntax.productions.iter().filter_map(|p| Some((p.result, *p.symbols.first()?)));
    for cycle in components(&grammar.syntax, first_children).into_iter().filter_map(Component::into_cycle) {
        for &sort in &cycle {
            if grammar.syntax.productions_of(sort).any(|production| production.reject) {
                let places = first_places(grammar, forbidden, &cycle, sort);
                divide(grammar, sort, &places)?;
            }
        }
    }
    Ok(())
}

/// The bans at each place where a node of `sort` is the first child of a production on its left-recursive cycle.
fn first_places<'a>(grammar: &Grammar, forbidden: &'a Forbidden, cycle: &[SymbolId], sort: SymbolId) -> Vec<&'a Bans> {
    let takes_sort = |production: &Production| {
        let first = production.symbols[0];
        first == sort || production.result == sort && cycle.contains(&first) && injects(grammar, sort, first)
    };
    let productions = cycle.iter().flat_map(|&member| grammar.syntax.productions_of(member));
    let bans = |production: &Production| forbidden.at(production.origin, 0).filter(|_| takes_sort(production));
    productions.filter_map(bans).collect()
}

/// Whether a chain of written injections makes an `outer` of an `inner`.
fn injects(grammar: &Grammar, inner: SymbolId, outer: SymbolId) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![outer];
    while let Some(symbol) = pending.pop() {
        let injections = grammar.syntax.productions_of(symbol).filter(|p| grammar.is_written_injection(p));
        pending.extend(injections.map(|injection| injection.symbols[0]).filter(|&child| seen.insert(child)));
    }
    seen.contains(&inner)
}

fn standing(syntax: &Syntax, places: &[&Bans], production: ProductionId) -> Vec<bool> {
    places.iter().map(|bans| bans.has(syntax.productions[production].origin)).collect()
}

fn divide(grammar: &mut Grammar, sort: SymbolId, places: &[&Bans]) -> Result<(), Diagnostic> {
    let syntax = &grammar.syntax;
    let productions = syntax.symbols[sort].productions.clone();
    let standings: Vec<Vec<bool>> = productions.iter().map(|&id| standing(syntax, places, id)).collect();
    if standings.iter().all(|standing| *standing == standings[0]) {
        return Ok(());
    }
    let rejects = productions.iter().zip(&standings).filter(|&(&id, _)| syntax.productions[id].reject);
    let rejected: BTreeSet<&Vec<bool>> = rejects.map(|(_, standing)| standing).collect();
    // The last cohort is for all that no reject reaches.
    let most = usize::from(Cohort::LAST.0) - 1;
    if rejected.len() > most {
        let name = &syntax.symbols[sort].name;
        let message = format!("the rejects of `{name}` stand at more than {most} levels of priority");
        let error = Diagnostic::error(Kind::Limit, message).label(grammar.span_of(sort), "");
        return Err(error.help("put some of them on one level"));
    }
    for (id, standing) in productions.into_iter().zip(&standings) {
        let index = rejected.iter().position(|&other| other == standing);
        grammar.syntax.productions[id].cohort = index.map_or(Cohort::LAST, |index| Cohort(index as u8 + 1));
    }
    Ok(())
}
