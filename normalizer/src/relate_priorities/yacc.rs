//! The priorities of 1987, which settle conflicts between shifting and reducing as Yacc's do.

use spinney_front::ast::{Associativity, Attribute};
use spinney_tables::{Production, Side};

use super::pairs::{Pair, Relation};
use crate::Grammar;
use crate::bans::{Ban, Forbidden, Reach};

pub(super) fn relate(&Pair { parent, child, relation, .. }: &Pair<'_>, forbidden: &mut Forbidden) {
    match relation {
        Relation::Above | Relation::AboveAt(_) => {
            settle(parent, child, true, forbidden);
            settle(child, parent, false, forbidden);
        }
        Relation::Associate(Associativity::Left) => settle(parent, child, true, forbidden),
        Relation::Associate(Associativity::Right) => settle(parent, child, false, forbidden),
        Relation::Associate(Associativity::Neither | Associativity::NonNested) => {}
    }
}

/// Settles the conflict between reducing `done` and shifting the next symbol of `going`.
///
/// It forbids only trees that can be rotated into the other reading, so no sentence is refused.
fn settle(done: &Production, going: &Production, reduce: bool, forbidden: &mut Forbidden) {
    let sort = done.result;
    if going.result != sort || done.symbols.len() < 2 || done.symbols.last() != Some(&sort) {
        return;
    }
    let mut forbid = |parent: &Production, position, side, child: &Production| {
        forbidden.add(parent.origin, position, Ban { origin: child.origin, reach: Reach::Edge(side) });
    };
    let last = done.symbols.len() - 1;
    if going.symbols.len() > 1 && going.symbols[0] == sort {
        match reduce {
            true => forbid(done, last, Side::Left, going),
            false => forbid(going, 0, Side::Right, done),
        }
    } else if going.symbols.len() > done.symbols.len() && going.symbols.starts_with(&done.symbols) {
        // The dangling else.
        match reduce {
            true => forbid(done, last, Side::Right, going),
            false => forbid(going, last, Side::Right, done),
        }
    }
}

/// The parentheses that `par` made hold only the functions marked so.
pub(super) fn reserve_parentheses(Grammar { syntax, origins, .. }: &Grammar, forbidden: &mut Forbidden) {
    let has = |production: &Production, attribute| origins[production.origin].attributes.contains(&attribute);
    let is_made = |production: &&Production| production.place.is_none() && has(production, Attribute::Bracket);
    for parentheses in syntax.productions.iter().filter(is_made) {
        for other in syntax.productions_of(parentheses.result).filter(|other| !has(other, Attribute::Par)) {
            let ban = Ban { origin: other.origin, reach: Reach::Child };
            forbidden.add(parentheses.origin, parentheses.symbols.len() / 2, ban);
        }
    }
}
