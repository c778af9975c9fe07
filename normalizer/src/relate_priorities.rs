//! Turns priorities and associativity into the productions that each position forbids.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use spinney_front::ast::{Associativity, Attribute};
use spinney_front::{Diagnostic, Diagnostics, Dialect, Kind};
use spinney_tables::{Origin, Production, Shape};

use crate::Grammar;
use crate::lower::{Group, Member, Subject};

/// How far below a position a production is forbidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    Child,
    /// As the child, and below a chain of injections.
    Injections,
    /// As the child, its first child, and so on down.
    LeftEdge,
    RightEdge,
}

pub(crate) type Bans = BTreeSet<(Reach, Origin)>;
pub(crate) type Forbidden = BTreeMap<(Origin, usize), Bans>;

struct Relations<'a> {
    grammar: &'a Grammar,
    like_yacc: bool,
    forbidden: Forbidden,
}

pub(crate) fn run(
    grammar: &Grammar,
    chains: &[Vec<Group>],
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) -> Forbidden {
    let mut relations = Relations { grammar, like_yacc: dialect == Dialect::Sdf1987, forbidden: Forbidden::new() };
    for production in grammar.syntax.productions.iter() {
        associativities(grammar, production).for_each(|side| relations.associate(production, production, side));
        relations.reserve_parentheses(production);
    }
    for group in chains.iter().flatten() {
        let members = || group.members.iter().filter_map(|member| production(grammar, member));
        for (p, q) in members().flat_map(|p| members().map(move |q| (p, q))) {
            // In 1987, members of a group have equal rank, and the earlier one's own attribute decides between them.
            let side =
                group.associativity.or_else(|| associativities(grammar, p).next().filter(|_| relations.like_yacc));
            let is_alone = group.members.len() == 1;
            side.filter(|_| p.origin != q.origin || is_alone)
                .into_iter()
                .for_each(|side| relations.associate(p, q, side));
        }
    }
    relations.close(chains, diagnostics);
    relations.forbidden
}

fn production<'a>(grammar: &'a Grammar, member: &Member) -> Option<&'a Production> {
    match member.subject {
        Subject::Production(id) => Some(&grammar.syntax.productions[id]),
        Subject::Absent(_) => None,
    }
}

fn associativities<'a>(grammar: &'a Grammar, production: &Production) -> impl Iterator<Item = Associativity> + use<'a> {
    grammar.origins[production.origin].attributes.iter().filter_map(|attribute| match attribute {
        Attribute::Associativity(side) => Some(*side),
        _ => None,
    })
}

impl Relations<'_> {
    fn forbid(&mut self, parent: &Production, position: usize, reach: Reach, child: &Production) {
        // Nothing but a leaf can be inside a leaf.
        let symbols = &self.grammar.syntax.symbols;
        let has_declared = |&symbol: &_| !symbols[symbol].kind.is_leaf() || symbols[child.result].kind.is_leaf();
        // `E+ E+ -> E+` has lists for children, so its bans say nothing of the items of its counterpart.
        if parent.shape != Shape::ListMore && parent.symbols.get(position).is_some_and(has_declared) {
            self.forbidden.entry((parent.origin, position)).or_default().insert((reach, child.origin));
        }
    }

    fn associate(&mut self, p: &Production, q: &Production, side: Associativity) {
        if self.like_yacc {
            if side != Associativity::Neither {
                self.settle(p, q, side == Associativity::Left);
            }
            return;
        }
        if side != Associativity::Right {
            self.forbid(p, p.symbols.len().wrapping_sub(1), Reach::Injections, q);
        }
        if side != Associativity::Left {
            self.forbid(p, 0, Reach::Injections, q);
        }
    }

    fn outrank(&mut self, high: &Production, positions: Option<&[usize]>, low: &Production) {
        if self.like_yacc {
            self.settle(high, low, true);
            self.settle(low, high, false);
            return;
        }
        for position in
            (0..high.symbols.len()).filter(|position| positions.is_none_or(|listed| listed.contains(position)))
        {
            self.forbid(high, position, Reach::Injections, low);
        }
    }

    /// Settles, as yacc would, the conflict between reducing `done` and shifting the next symbol of `going`.
    ///
    /// It forbids only trees that can be rotated into the other reading, so no sentence is refused.
    fn settle(&mut self, done: &Production, going: &Production, reduce: bool) {
        let sort = done.result;
        if going.result != sort || done.symbols.len() < 2 || done.symbols.last() != Some(&sort) {
            return;
        }
        let last = done.symbols.len() - 1;
        if going.symbols.len() > 1 && going.symbols[0] == sort {
            match reduce {
                true => self.forbid(done, last, Reach::LeftEdge, going),
                false => self.forbid(going, 0, Reach::RightEdge, done),
            }
        } else if going.symbols.len() > done.symbols.len() && going.symbols.starts_with(&done.symbols) {
            // The dangling else.
            match reduce {
                true => self.forbid(done, last, Reach::RightEdge, going),
                false => self.forbid(going, last, Reach::RightEdge, done),
            }
        }
    }

    /// The parentheses that `par` made hold only the functions marked so.
    fn reserve_parentheses(&mut self, production: &Production) {
        let Grammar { syntax, origins, .. } = self.grammar;
        let declaration = &origins[production.origin];
        if declaration.span.is_none() && declaration.attributes.contains(&Attribute::Bracket) {
            for other in syntax
                .productions_of(production.result)
                .filter(|other| !origins[other.origin].attributes.contains(&Attribute::Par))
            {
                self.forbid(production, production.symbols.len() / 2, Reach::Child, other);
            }
        }
    }

    /// The transitive closure of `>`. A path forbids at the positions of its first link.
    fn close(&mut self, chains: &[Vec<Group>], diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        let mut graph: DiGraph<Member, ()> = DiGraph::new();
        let mut nodes: BTreeMap<Subject, NodeIndex> = BTreeMap::new();
        for &member in chains.iter().flatten().flat_map(|group| &group.members) {
            nodes.entry(member.subject).or_insert_with(|| graph.add_node(member));
        }
        let links = || chains.iter().flat_map(|chain| chain.windows(2)).map(|pair| (&pair[0], &pair[1]));
        for (high, low) in links().filter(|(high, _)| !high.non_transitive) {
            for (p, q) in high.members.iter().flat_map(|p| low.members.iter().map(move |q| (p, q))) {
                // `p <0> > p` is the usual way to write an associativity, and makes no cycle.
                if p.subject != q.subject || high.positions.is_none() {
                    graph.add_edge(nodes[&p.subject], nodes[&q.subject], ());
                }
            }
        }
        for (high, low) in links() {
            let mut below = low.members.clone();
            if !high.non_transitive {
                let mut search = Dfs::empty(&graph);
                search.stack.extend(below.drain(..).map(|member| nodes[&member.subject]));
                below.extend(std::iter::from_fn(|| search.next(&graph)).map(|node| graph[node]));
            }
            for p in high.members.iter().filter_map(|member| production(grammar, member)) {
                for q in below.iter().filter_map(|member| production(grammar, member)) {
                    self.outrank(p, high.positions.as_deref(), q);
                }
            }
        }
        for mut cycle in
            kosaraju_scc(&graph).into_iter().filter(|cycle| cycle.len() > 1 || graph.contains_edge(cycle[0], cycle[0]))
        {
            cycle.sort_unstable();
            let Some(first) = cycle.iter().find_map(|&node| production(grammar, &graph[node])) else { continue };
            let first = grammar.syntax.describe(first);
            let warning =
                Diagnostic::warning(Kind::PriorityCycle, format!("the priorities put `{first}` above itself"));
            let warning =
                cycle.iter().take(6).fold(warning, |warning, &node| warning.label(graph[node].span, "on the cycle"));
            diagnostics.push(warning.help("remove one link, or make it non-transitive with `. >`"));
        }
    }
}
