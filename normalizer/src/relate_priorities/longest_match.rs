//! `longest-match`: a list at the end of a production takes all the items that it can.
//!
//! In `match a with x -> match b with y -> c | z -> d`, the last case could be either list's. It is the inner one's
//! because no item but the last may end in a `match`. A list at the start of a production mirrors this.

use spinney_front::ast::Attribute;
use spinney_front::{Diagnostic, Diagnostics, Kind};
use spinney_tables::{Production, Shape, Side, SymbolId, SymbolKind, Syntax};

use crate::Grammar;
use crate::bans::{Ban, Forbidden, Reach};
use crate::edges::{Edges, inwards};

pub(super) fn forbid(grammar: &Grammar, edges: &Edges, forbidden: &mut Forbidden, diagnostics: &mut Diagnostics) {
    let syntax = &grammar.syntax;
    let is_marked =
        |production: &&Production| grammar.origins[production.origin].attributes.contains(&Attribute::LongestMatch);
    for production in syntax.productions.iter().filter(is_marked) {
        let visible: Vec<SymbolId> = syntax.visible(production).collect();
        let mut has_list = false;
        for (side, outermost) in [(Side::Left, visible.first()), (Side::Right, visible.last())] {
            if let Some(&list) = outermost.filter(|&&symbol| syntax.symbols[symbol].kind == SymbolKind::List) {
                has_list = true;
                let ban = Ban { origin: production.origin, reach: Reach::Edge(side) };
                ban_in_items(syntax, list, side, ban, forbidden);
            }
        }
        if let [.., before, list] = visible[..]
            && syntax.symbols[list].kind == SymbolKind::List
            && edges.emptiness(syntax, list).is_some()
            && edges.can_border(syntax, before, Side::Right, production.result)
        {
            forbidden.before_items.insert(production.origin);
        }
        if !has_list {
            let warning = Diagnostic::warning(Kind::IgnoredAttribute, "`longest-match` has no effect here");
            let label = "this neither starts nor ends with a context-free list";
            let help = "end a token with a follow restriction; for an optional end, write two productions and put the longer above the shorter";
            diagnostics.push(warning.label(grammar.origins[production.origin].span, label).help(help));
        }
    }
}

/// Puts a ban on each item of a list but the outermost on `side`.
fn ban_in_items(syntax: &Syntax, list: SymbolId, side: Side, ban: Ban, forbidden: &mut Forbidden) {
    let longer = |list| syntax.productions_of(list).filter(|production| production.shape == Shape::ListMore);
    // `A*` and `A 2+` are made of an `A+`.
    for more in longer(list).chain(longer(list).flat_map(|more| longer(more.symbols[0]))) {
        // The front of a list passes the ban on to its last item. On the left, every item after it is an inner one.
        let inner = inwards(more, side).skip(1);
        for position in inner.filter(|&at| !syntax.symbols[more.symbols[at]].kind.is_leaf()) {
            forbidden.add(more.origin, position, ban);
        }
    }
}
