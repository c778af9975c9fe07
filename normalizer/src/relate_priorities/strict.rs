//! SDF2's priorities: a lower production is no child of a higher one, even where the text has no other reading.

use spinney_front::ast::Associativity;
use spinney_tables::{Shape, Syntax};

use super::pairs::{Pair, Relation};
use crate::bans::{Ban, Forbidden, Reach};

pub(super) fn relate(syntax: &Syntax, pair: &Pair<'_>, forbidden: &mut Forbidden) {
    let length = pair.parent.symbols.len();
    let last = length.wrapping_sub(1);
    let positions = match pair.relation {
        Relation::Above => (0..length).collect(),
        Relation::AboveAt(position) => vec![position],
        Relation::Associate(Associativity::Left | Associativity::NonNested) => vec![last],
        Relation::Associate(Associativity::Right) => vec![0],
        Relation::Associate(Associativity::Neither) => vec![0, last],
    };
    positions.into_iter().for_each(|position| forbid(syntax, pair, position, Reach::Injections, forbidden));
}

/// Bans the child at one position of the parent, if it could stand there.
pub(super) fn forbid(syntax: &Syntax, pair: &Pair<'_>, position: usize, reach: Reach, forbidden: &mut Forbidden) {
    let Pair { parent, child, .. } = pair;
    // Nothing but a leaf can be inside a leaf.
    let can_hold = |&symbol: &_| !syntax.symbols[symbol].kind.is_leaf() || syntax.symbols[child.result].kind.is_leaf();
    // `E+ E+ -> E+` has lists for children, so its bans say nothing of the items of its counterpart.
    if parent.shape != Shape::ListMore && parent.symbols.get(position).is_some_and(can_hold) {
        forbidden.add(parent.origin, position, Ban { origin: child.origin, reach });
    }
}
