//! The views that are graphs.

use std::collections::{BTreeMap, BTreeSet};

use spinney_tables::{Automaton, Place, RuleId, SymbolId, SymbolKind};

use super::table::actions;
use super::{Subject, names};
use crate::diagram::Diagram;

/// A diagram of names. The first edge's start, or `first`, is the first node.
fn of_names<'a>(
    first: impl IntoIterator<Item = &'a str>,
    edges: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Diagram {
    let (mut diagram, mut places) = (Diagram::default(), BTreeMap::new());
    let mut place = |name: &'a str| {
        *places.entry(name).or_insert_with(|| {
            diagram.nodes.push((vec![name.to_owned()], false));
            diagram.nodes.len() - 1
        })
    };
    first.into_iter().for_each(|name| _ = place(name));
    let edges: BTreeSet<(usize, usize)> = edges.into_iter().map(|(from, to)| (place(from), place(to))).collect();
    diagram.edges = edges.into_iter().map(|(from, to)| (from, to, String::new())).collect();
    diagram
}

pub(super) fn modules(subject: &Subject<'_>) -> Diagram {
    of_names(
        [subject.analysis.top.as_str()],
        subject.analysis.normal.imports.iter().map(|(from, to)| (from.as_str(), to.as_str())),
    )
}

pub(super) fn sorts(subject: &Subject<'_>) -> Diagram {
    let syntax = subject.syntax;
    let is_sort = |id: SymbolId| syntax.is_named(id) && syntax.symbols[id].kind != SymbolKind::Literal;
    let name = |id: SymbolId| &*syntax.symbols[id].name;
    // The sorts in a symbol's productions, through lists, options, and a context-free sort's lexical namesake.
    let used_by = |sort: SymbolId| {
        let (mut pending, mut seen, mut found) = (vec![sort], BTreeSet::new(), Vec::new());
        while let Some(symbol) = pending.pop() {
            for child in syntax
                .productions_of(symbol)
                .flat_map(|production| syntax.visible(production))
                .filter(|&child| seen.insert(child))
            {
                if is_sort(child) && (child == sort || name(child) != name(sort)) { &mut found } else { &mut pending }
                    .push(child);
            }
        }
        found
    };
    let starts = used_by(syntax.entries[0].symbol);
    let (mut order, mut edges, mut next) = (starts.clone(), Vec::new(), 0);
    while let Some(&sort) = order.get(next) {
        for child in used_by(sort) {
            edges.push((name(sort), name(child)));
            order.extend((!order.contains(&child)).then_some(child));
        }
        next += 1;
    }
    let diagram = of_names(subject.sort.into_iter().chain(starts.into_iter().map(name)), edges);
    if subject.sort.is_some() { diagram.around(&[0], 1) } else { diagram }
}

/// The items. An edge marked ε predicts a rule.
pub(super) fn items(subject: &Subject<'_>, automaton: &Automaton) -> Diagram {
    let syntax = subject.syntax;
    let symbol = |rule: RuleId| automaton.classes[automaton.rules[rule].class].symbol;
    let (mut diagram, mut firsts) = (Diagram::default(), BTreeMap::<SymbolId, Vec<(RuleId, usize)>>::new());
    let rules: Vec<RuleId> = automaton.rules.ids().filter(|&rule| subject.has(symbol(rule))).collect();
    for &rule in &rules {
        firsts.entry(symbol(rule)).or_default().push((rule, diagram.nodes.len()));
        let dots = 0..=automaton.rules[rule].places.len() as u32;
        diagram.nodes.extend(dots.map(|dot| (vec![names::item(syntax, automaton, rule, Some(dot))], false)));
    }
    for &(rule, first) in firsts.values().flatten() {
        for (node, &place) in (first..).zip(&automaton.rules[rule].places) {
            diagram.edges.push((node, node + 1, names::place(syntax, automaton, place)));
            if let Place::Nonterminal { filter, shortest } = place {
                let allows = |other: RuleId| {
                    automaton.rules[other].production.is_none_or(|id| syntax.allows(filter, &syntax.productions[id]))
                };
                let plus = syntax
                    .productions_of(symbol(shortest))
                    .filter(|production| syntax.is_list_chain(production))
                    .map(|chain| chain.symbols[0]);
                let predicted = plus
                    .chain([symbol(shortest)])
                    .filter_map(|own| firsts.get(&own))
                    .flatten()
                    .filter(|&&(other, _)| allows(other));
                diagram.edges.extend(predicted.map(|&(_, start)| (node, start, "ε".to_owned())));
            }
        }
    }
    diagram
}

/// The item sets, by their kernels. Those with a conflict are marked.
pub(super) fn states(subject: &Subject<'_>, automaton: &Automaton) -> Diagram {
    let (syntax, mut diagram) = (subject.syntax, Diagram::default());
    let classes = names::classes(syntax, automaton);
    for (id, state) in automaton.states.pairs() {
        let items = state.items.iter().map(|&(rule, dot)| names::item(syntax, automaton, rule, Some(dot)));
        let has_conflict =
            actions(automaton, state).values().any(|(shifts, rules)| usize::from(*shifts) + rules.len() > 1);
        diagram.nodes.push(([format!("state {}", id.0)].into_iter().chain(items).collect(), has_conflict));
        let gotos = state.gotos.iter().map(|&(class, to)| (to, classes[class].clone()));
        let transitions =
            gotos.chain(state.shifts.iter().map(|&(terminal, to)| (to, names::terminal(syntax, automaton, terminal))));
        diagram.edges.extend(transitions.map(|(to, label)| (id.0 as usize, to.0 as usize, label)));
    }
    let chosen: Vec<usize> =
        automaton.states.ids().filter(|&id| subject.has_state(automaton, id)).map(|id| id.0 as usize).collect();
    if chosen.len() < diagram.nodes.len() { diagram.around(&chosen, 1) } else { diagram }
}
