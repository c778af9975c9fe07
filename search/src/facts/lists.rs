//! Finds the sorts that are lists under another name, and the containers.

use spinney_tables::{IdVec, Production, SymbolId, SymbolKind};

use super::{Form, Leaf, Shapes};

/// How far below a production a list is looked for, in options and groups.
const DEEPEST: usize = 8;

pub(super) struct Lists<'a> {
    shapes: &'a Shapes<'a>,
    /// By sort.
    sequences: IdVec<SymbolId, bool>,
    containers: IdVec<SymbolId, bool>,
}

impl<'a> Lists<'a> {
    pub fn new(shapes: &'a Shapes<'a>) -> Self {
        let sorts = || shapes.symbols.ids();
        let sequences = sorts().map(|id| is_sequence(shapes, &shapes.productions[id])).collect();
        let containers = sorts().map(|id| is_container(shapes, &shapes.productions[id])).collect();
        Self { shapes, sequences, containers }
    }

    pub fn form(&self, production: &Production) -> Form {
        let shapes = self.shapes;
        let sort = shapes.sort(production.result);
        // `Exp ";" Exp` is an operator, and `Items "," Item` a list.
        let is_recursive = shapes.syntax.visible(production).filter(|&member| shapes.sort(member) == sort).count() == 1;
        let has_list = || shapes.syntax.visible(production).any(|member| holds_list(shapes, member, DEEPEST));
        match shapes.kind(production.result) {
            SymbolKind::List => Form::List,
            SymbolKind::Option => Form::Option,
            SymbolKind::Group | SymbolKind::Alternative | SymbolKind::Start => Form::Nameless,
            _ if self.sequences[sort.0] => Form::Sequence,
            _ if is_recursive || has_list() => Form::Enumeration,
            _ => Form::Named,
        }
    }

    pub fn is_container(&self, symbol: SymbolId) -> bool {
        self.containers[self.shapes.sort(symbol).0]
    }

    pub fn has_spare_separator(&self, production: &Production) -> bool {
        let shapes = self.shapes;
        if shapes.kind(production.result).is_leaf() {
            return false;
        }
        let sorts = |own: &Production| shapes.members(own).into_iter().map(|id| shapes.sort(id)).collect::<Vec<_>>();
        let mut without = sorts(production);
        let [_, .., items, separator, _] = without[..] else { return false };
        let is_list = |own: &&Production| matches!(self.form(own), Form::List | Form::Enumeration | Form::Sequence);
        without.remove(without.len() - 2);
        matches!(shapes.symbols[separator.0].leaf, Leaf::Comma | Leaf::Semicolon)
            && shapes.productions_of(items.0).iter().any(is_list)
            && shapes.productions_of(production.result).iter().any(|other| sorts(other) == without)
    }
}

fn holds_list(shapes: &Shapes<'_>, symbol: SymbolId, depth: usize) -> bool {
    let has_one = |own: &&Production| own.symbols.iter().any(|&member| holds_list(shapes, member, depth - 1));
    match shapes.kind(symbol) {
        SymbolKind::List => true,
        SymbolKind::Option | SymbolKind::Group | SymbolKind::Alternative => {
            depth > 0 && shapes.productions_of(symbol).iter().any(has_one)
        }
        _ => false,
    }
}

/// Whether each production is a list, and what may be left out after it.
fn is_sequence(shapes: &Shapes<'_>, productions: &[&Production]) -> bool {
    productions.iter().all(|production| match shapes.members(production).split_first() {
        Some((&list, rest)) => {
            *shapes.kind(list) == SymbolKind::List && rest.iter().all(|&member| shapes.symbols[member].is_optional)
        }
        None => true,
    })
}

fn is_container(shapes: &Shapes<'_>, productions: &[&Production]) -> bool {
    let ends = |production: &&Production| match shapes.members(production)[..] {
        [open, .., close] if shapes.is_literal(open) && shapes.is_literal(close) => {
            Some([shapes.sort(open), shapes.sort(close)])
        }
        _ => None,
    };
    let [first, _, ..] = productions else { return false };
    ends(first).is_some_and(|first| productions.iter().all(|other| ends(other) == Some(first)))
}
