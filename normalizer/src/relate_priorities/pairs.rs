//! Lists what attributes, groups and chains say of each two productions.

use std::collections::BTreeMap;

use spinney_front::ast::Associativity;
use spinney_front::{Diagnostic, Diagnostics, FileId, Kind};
use spinney_tables::{IdVec, Production, ids};

use crate::Grammar;
use crate::graph::{Component, Graph};
use crate::lower::{Chain, Member, Subject};

ids!(MemberId);

pub(super) struct Pair<'a> {
    pub parent: &'a Production,
    pub child: &'a Production,
    pub relation: Relation,
    /// The file that declares it.
    pub file: FileId,
}

#[derive(Clone, Copy)]
pub(super) enum Relation {
    /// `parent > child`.
    Above,
    /// `parent <1> > child`, with the position in the normal form.
    AboveAt(usize),
    Associate(Associativity),
}

pub(super) fn all<'a>(
    grammar: &'a Grammar,
    chains: &[Chain],
    like_yacc: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Pair<'a>> {
    let mut pairs = Vec::new();
    let associativities = |production: &Production| &grammar.origins[production.origin].associativities;
    for own in grammar.syntax.productions.iter() {
        for &(side, file) in associativities(own) {
            pairs.push(Pair { parent: own, child: own, relation: Relation::Associate(side), file });
        }
    }
    for (group, file) in chains.iter().flat_map(|chain| chain.groups.iter().map(|group| (group, chain.file))) {
        let members = || group.members.iter().filter_map(|member| production(grammar, member));
        let is_alone = group.members.iter().all(|member| member.span == group.members[0].span);
        for (parent, child) in members().flat_map(|p| members().map(move |q| (p, q))) {
            // In 1987, members of a group have equal rank, and the earlier one's own attribute decides between them.
            let own = associativities(parent).first().filter(|_| like_yacc).map(|&(side, _)| side);
            if let Some(side) = group.associativity.or(own)
                && (parent.origin != child.origin || is_alone)
            {
                pairs.push(Pair { parent, child, relation: Relation::Associate(side), file });
            }
        }
    }
    let order = Order::new(chains);
    order.close(grammar, chains, &mut pairs);
    diagnostics.extend(order.cycles(grammar));
    pairs
}

fn production<'a>(grammar: &'a Grammar, member: &Member) -> Option<&'a Production> {
    match member.subject {
        Subject::Production(id) => Some(&grammar.syntax.productions[id]),
        Subject::Absent(_) | Subject::Unknown(_) => None,
    }
}

/// The transitive links of all chains.
struct Order {
    graph: Graph<MemberId>,
    members: IdVec<MemberId, Member>,
    nodes: BTreeMap<Subject, MemberId>,
}

impl Order {
    fn new(chains: &[Chain]) -> Self {
        let mut members = IdVec::default();
        let mut edges = Vec::new();
        let mut nodes = BTreeMap::new();
        for &member in chains.iter().flat_map(|chain| &chain.groups).flat_map(|group| &group.members) {
            nodes.entry(member.subject).or_insert_with(|| members.push(member));
        }
        for link in chains.iter().flat_map(|chain| chain.groups.windows(2)).filter(|link| !link[0].non_transitive) {
            let (high, low) = (&link[0], &link[1]);
            for (p, q) in high.members.iter().flat_map(|p| low.members.iter().map(move |q| (p, q))) {
                // `p <0> > p` is the usual way to write an associativity, and makes no cycle.
                if p.subject != q.subject || high.positions.is_none() {
                    edges.push((nodes[&p.subject], nodes[&q.subject]));
                }
            }
        }
        Self { graph: Graph::new(members.len(), edges), members, nodes }
    }

    /// Adds a pair for each path. It has the positions and the dialect of its first link.
    fn close<'a>(&self, grammar: &'a Grammar, chains: &[Chain], pairs: &mut Vec<Pair<'a>>) {
        for (link, file) in chains.iter().flat_map(|chain| chain.groups.windows(2).map(|link| (link, chain.file))) {
            let (high, low) = (&link[0], &link[1]);
            let below = if high.non_transitive { low.members.clone() } else { self.at_or_below(&low.members) };
            for member in &high.members {
                let Some(parent) = production(grammar, member) else { continue };
                let above_at = |&written: &u32| Relation::AboveAt((written as usize).saturating_mul(member.stride));
                let relations =
                    high.positions.as_ref().map_or(vec![Relation::Above], |all| all.iter().map(above_at).collect());
                for child in below.iter().filter_map(|member| production(grammar, member)) {
                    pairs.extend(relations.iter().map(|&relation| Pair { parent, child, relation, file }));
                }
            }
        }
    }

    fn at_or_below(&self, members: &[Member]) -> Vec<Member> {
        let starts = members.iter().map(|member| self.nodes[&member.subject]).collect();
        self.graph.reached_from(starts).into_iter().map(|node| self.members[node]).collect()
    }

    fn cycles(&self, grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
        self.graph.components().into_iter().filter_map(Component::into_cycle).filter_map(move |cycle| {
            let first = cycle.iter().find_map(|&node| production(grammar, &self.members[node]))?;
            let first = grammar.syntax.mention(first, grammar.notation_at(Some(self.members[cycle[0]].span)));
            let warning =
                Diagnostic::warning(Kind::PriorityCycle, format!("the priorities put `{first}` above itself"));
            let warning = cycle
                .iter()
                .take(6)
                .fold(warning, |warning, &node| warning.label(self.members[node].span, "on the cycle"));
            Some(warning.help("remove one link, or make it non-transitive with `. >`"))
        })
    }
}
