//! Says why an owned syntax tree has no derivation.

use alloc::format;
use alloc::string::String;

use spinney_tables::{Origin, Production, SymbolKind};

use super::derive::{Deriver, Goal};
use super::term::Part;

/// Follows goals that were not reached down to one that has no way at all.
pub(super) fn explain(deriver: &mut Deriver<'_>, mut goal: Goal) -> String {
    let syntax = deriver.syntax;
    let mut parent: Option<&Production> = None;
    loop {
        let ways = deriver.ways(goal);
        let is_choice = syntax.symbols[goal.symbol].kind == SymbolKind::Alternative && ways.len() > 1;
        let Some(way) = ways.last().filter(|_| !is_choice) else { break };
        let is_missed = |own: &&Goal| deriver.solved.get(*own).is_some_and(Option::is_none);
        let Some(&next) = way.goals.iter().find(is_missed) else { break };
        parent = way.production.map(|id| &syntax.productions[id]).filter(|own| own.place.is_some()).or(parent);
        goal = next;
    }
    let name = &syntax.symbols[goal.symbol].name;
    let place = parent.map_or(String::new(), |parent| format!(" in `{}`", syntax.describe(parent)));
    match goal.part.map(|id| &deriver.parts[id]) {
        Some(Part::Text(text)) => format!("{text:?} is no {name}{place}"),
        Some(Part::List { items, separators: Some(own) }) if own.len() != items.len().saturating_sub(1) => {
            format!("the list {name}{place} has {} items and {} separators", items.len(), own.len())
        }
        Some(Part::List { items, .. }) => format!("the list {name}{place} cannot have {} items", items.len()),
        Some(&Part::Phrase { origins: &[origin, ..], .. }) => {
            let own = syntax.productions.iter().find(|own| own.origin == Origin(origin));
            let own = own.map_or(String::new(), |own| syntax.describe(own));
            let lack = if deriver.wrappings(goal.symbol).is_empty() { "the grammar has no" } else { "it fits no" };
            format!("the priorities forbid `{own}`{place}, and {lack} `{{bracket}}` production for {name}")
        }
        _ => format!("the priorities forbid this {name}{place}"),
    }
}
