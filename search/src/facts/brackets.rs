//! Finds the productions that only group.
//!
//! One has two literals around a phrase, which could stand alone in their place. Lua's `Prefix = "(" Exp ")"` is one,
//! since an `Exp` can be a `Prefix`. Other brackets than round ones often mean something, as in `"|" Exp "|"`. They
//! count only if the abstract syntax has no node for them, though it has for other productions of their sort.

use spinney_tables::{IdVec, Production, ProductionId, Shape, SymbolId, SymbolKind};

use super::{Shapes, Sort};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub open: String,
    pub close: String,
}

pub(super) struct Brackets {
    pub productions: IdVec<ProductionId, bool>,
    pub pairs: Vec<Pair>,
}

pub(super) fn find(shapes: &Shapes<'_>) -> Brackets {
    let mut origins = Vec::new();
    let mut pairs = Vec::new();
    for production in shapes.productions.iter().flatten() {
        if let Some(pair) = pair_of(shapes, production) {
            origins.push(production.origin);
            pairs.extend((!pairs.contains(&pair)).then_some(pair));
        }
    }
    pairs.sort_by_key(|pair| pair.open != "(");
    let productions = shapes.syntax.productions.iter().map(|own| origins.contains(&own.origin)).collect();
    Brackets { productions, pairs }
}

fn pair_of(shapes: &Shapes<'_>, production: &Production) -> Option<Pair> {
    let [open, inner, close] = shapes.members(production)[..] else { return None };
    let text = |literal| shapes.is_literal(literal).then(|| shapes.syntax.spelling(literal).collect::<String>());
    let pair = Pair { open: text(open)?, close: text(close)? };
    let is_round = pair.open == "(" && pair.close == ")";
    let has_constructors = || shapes.productions_of(production.result).iter().any(|own| own.constructor().is_some());
    let only_groups = is_round || production.shape == Shape::Plain && has_constructors();
    (only_groups && can_be(shapes, inner, shapes.sort(production.result))).then_some(pair)
}

/// Whether a phrase of a symbol can be one of a sort, with nothing more. A list of one item does not count.
fn can_be(shapes: &Shapes<'_>, symbol: SymbolId, wanted: Sort) -> bool {
    let mut seen = vec![shapes.sort(symbol)];
    let mut next = 0;
    while let Some(&Sort(sort)) = seen.get(next) {
        if Sort(sort) == wanted {
            return true;
        }
        next += 1;
        for production in shapes.productions_of(sort).iter().filter(|_| *shapes.kind(sort) != SymbolKind::List) {
            let mut members = shapes.members(production);
            if members.len() > 1 {
                members.retain(|&member| !shapes.symbols[member].is_optional);
            }
            if let [only] = members[..]
                && !seen.contains(&shapes.sort(only))
            {
                seen.push(shapes.sort(only));
            }
        }
    }
    false
}
