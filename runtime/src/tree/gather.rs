//! Finds the nodes of a field, for generated code. In ANTLR and ABNF those may lie inside subrules and loops.
//!
//! A *route* is the origin of a production, the position of a child, and then one number for each group or alternative
//! on the way down: the position of a member, or the number of a side. Options and lists take none. In production 7,
//! `call : ID '(' (arg (',' arg)*)? ')'`, the routes to `arg` are `[7, 2, 0]` and `[7, 2, 1, 1]`.

use alloc::vec::{IntoIter, Vec};

use spinney_tables::{SymbolKind, Syntax};

use super::children::Backwards;
use super::node::Node;
use super::records::{Content, Record};
use super::typed::{FromNode, guaranteed};

pub type Routes = &'static [&'static [u32]];

struct Search<'tree> {
    syntax: &'tree Syntax,
    records: &'tree [Record],
    found: Vec<u32>,
}

/// The records at the ends of some routes, in the order of the text.
#[inline]
pub(crate) fn gather(syntax: &Syntax, records: &[Record], parent: u32, routes: Routes) -> Vec<u32> {
    let mut search = Search { syntax, records, found: Vec::new() };
    let Content::Node(production) = records[parent as usize].content() else { return search.found };
    for route in routes {
        if let [origin, position, rest @ ..] = route
            && *origin == syntax.productions[production].origin.0
        {
            search.enter_child(parent, *position, rest);
        }
    }
    crate::sorting::sort(&mut search.found);
    search.found
}

impl<'tree> Search<'tree> {
    /// From the last to the first.
    #[inline]
    fn children(&self, parent: u32) -> impl Iterator<Item = u32> + Clone + use<'tree> {
        let records = self.records;
        Backwards::new(self.syntax, records, parent).filter(move |&child| !records[child as usize].is_skipped())
    }

    #[inline]
    fn enter_child(&mut self, parent: u32, position: u32, route: &[u32]) {
        let later = self.children(parent).count().checked_sub(position as usize + 1);
        if let Some(child) = later.and_then(|later| self.children(parent).nth(later)) {
            self.enter(child, route);
        }
    }

    /// It recurses as deep as brackets nest in the grammar.
    #[inline]
    fn enter(&mut self, node: u32, route: &[u32]) {
        let Content::Node(id) = self.records[node as usize].content() else { return self.found.push(node) };
        let symbol = &self.syntax.symbols[self.syntax.productions[id].result];
        match (&symbol.kind, route) {
            (SymbolKind::Option | SymbolKind::List, _) => self.children(node).for_each(|item| self.enter(item, route)),
            (_, []) => self.found.push(node),
            (SymbolKind::Alternative, [side, rest @ ..]) => {
                if symbol.productions.get(*side as usize) == Some(&id) {
                    self.enter_child(node, 0, rest);
                }
            }
            (_, [position, rest @ ..]) => self.enter_child(node, *position, rest),
        }
    }
}

#[inline]
fn nodes<'tree>(parent: Node<'tree>, routes: Routes) -> impl DoubleEndedIterator<Item = Node<'tree>> {
    let floor = parent.span().start as u32;
    let found = gather(&parent.tree.syntax, &parent.tree.records, parent.index, routes);
    found.into_iter().map(move |index| Node::new(parent.tree, index, floor))
}

/// The last node at the end of some routes, of which there is at least one.
pub fn one<'tree, T: FromNode<'tree>>(parent: Node<'tree>, routes: Routes) -> T {
    guaranteed(optional(parent, routes))
}

/// The last node at the end of some routes.
pub fn optional<'tree, T: FromNode<'tree>>(parent: Node<'tree>, routes: Routes) -> Option<T> {
    nodes(parent, routes).next_back().map(T::from_node)
}

/// All the nodes at the ends of some routes.
pub fn each<'tree, T: FromNode<'tree>>(parent: Node<'tree>, routes: Routes) -> IntoIter<T> {
    nodes(parent, routes).map(T::from_node).collect::<Vec<T>>().into_iter()
}

/// Whether there is a node at the end of any route.
#[inline]
pub fn flag(parent: Node<'_>, routes: Routes) -> bool {
    nodes(parent, routes).next().is_some()
}
