//! Drops the stacks that order is sure to put after another.
//!
//! Two paths down from one node are *twins* if they meet again, and have the same states on the way. Whatever can
//! follow one can follow the other, and puts the same nodes above both. With `file : batch*` and `batch : line+`, after
//! three lines these are twins:
//!
//! ```text
//! batch+ [a]      line+ [b c]
//! batch+ [a b]    line+ [c]
//! ```
//!
//! Mostly the lowest phrases that differ decide between twins. But a list may be about to grow, and then its next
//! item counts too. So the productions under way are closed, with an unknown rest, in each way that the states allow.
//! If one twin comes first in all of those, the other goes. Without that, each line would add a stack.

use alloc::vec::Vec;
use core::cmp::Ordering;

use spinney_tables::{Growth, ProductionId, RuleId, SymbolId};

use super::Gss;
use super::flush::WithStack;
use super::graph::Edge;
use crate::NONE;
use crate::forest::first::{self, Decided};
use crate::limits::LimitError;
use crate::lr::machine::{Machine, is_row};
use crate::lr::scanning::input::Input;
use crate::lr::stack::View;
use crate::order::{self, Trees};

/// The most edges of a twin, and the most productions that are closed for one pair.
const LONGEST: usize = 12;
const MOST_CLOSINGS: usize = 100;
/// So many of a node's newest edges are compared.
const MOST_EDGES: usize = 8;

/// [`prune`]. Only a parser whose grammar may have orders names that, so no other has the code.
pub(in crate::lr) type Prune = fn(&mut Gss, View<'_>, &dyn Input) -> Result<(), LimitError>;

/// Comes between the reductions and the shifts of a position.
pub(in crate::lr) fn prune(gss: &mut Gss, view: View<'_>, input: &dyn Input) -> Result<(), LimitError> {
    let has_choice = |&node: &u32| gss.edges_of(node).nth(1).is_some();
    if !gss.level[gss.shifted..].iter().any(has_choice) {
        return Ok(());
    }
    for node in gss.surviving(view.context.machine) {
        while let Some(loser) = gss.beaten_edge(view, input, node)? {
            gss.remove_edge(node, loser);
        }
        // The edge that is left may lead to a node that was made later.
        gss.nodes[node as usize].linear = gss.is_linear(node);
    }
    Ok(())
}

/// The edges of two twins, from the top down, each pair with the state above it.
type Twins = Vec<(u32, [Edge; 2])>;

impl Gss {
    fn edges_of(&self, node: u32) -> impl Iterator<Item = u32> {
        let at = |edge: u32| Some(edge).filter(|&edge| edge != NONE);
        core::iter::successors(at(self.nodes[node as usize].edges), move |&edge| at(self.edges[edge as usize].next))
    }

    /// The nodes of this position that will shift, or are below one that will. The lowest come first.
    fn surviving(&self, machine: &Machine) -> Vec<u32> {
        let shifts = |&node: &u32| {
            let state = self.nodes[node as usize].state;
            self.lexemes.iter().any(|lexeme| machine.actions(state, lexeme.terminal).next().is_some_and(is_row))
        };
        let mut nodes: Vec<u32> = self.level.iter().copied().filter(shifts).collect();
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            for below in self.edges_of(node).map(|edge| self.edges[edge as usize].to) {
                if below >= self.level[0] && self.nodes[below as usize].depth == NONE && !nodes.contains(&below) {
                    nodes.push(below);
                }
            }
            next += 1;
        }
        nodes.reverse();
        nodes
    }

    fn beaten_edge(&mut self, view: View<'_>, input: &dyn Input, node: u32) -> Result<Option<u32>, LimitError> {
        let mut edges = [NONE; MOST_EDGES];
        let count = edges.iter_mut().zip(self.edges_of(node)).map(|(slot, edge)| *slot = edge).count();
        for (index, &ours) in edges[..count].iter().enumerate() {
            for &theirs in &edges[..index] {
                let Some(twins) = self.twins(view, node, [ours, theirs]) else { continue };
                if let Some(verdict) = self.judge(view, input, &twins)? {
                    return Ok(Some(if verdict.is_le() { theirs } else { ours }));
                }
            }
        }
        Ok(None)
    }

    fn remove_edge(&mut self, node: u32, edge: u32) {
        let next = self.edges[edge as usize].next;
        let newer = self.edges_of(node).find(|&other| self.edges[other as usize].next == edge);
        match newer {
            Some(newer) => self.edges[newer as usize].next = next,
            None => self.nodes[node as usize].edges = next,
        }
    }

    /// Neither may branch.
    fn twins(&mut self, view: View<'_>, mut node: u32, mut edges: [u32; 2]) -> Option<Twins> {
        let mut twins = Twins::new();
        while twins.len() < LONGEST {
            let [ours, theirs] = edges.map(|edge| self.edges[edge as usize]);
            if self.nodes[ours.to as usize].state != self.nodes[theirs.to as usize].state {
                break;
            }
            twins.push((self.nodes[node as usize].state, [ours, theirs]));
            if ours.to == theirs.to {
                return Some(twins);
            }
            node = ours.to;
            edges = [ours.to, theirs.to].map(|below| self.first_edge(view, below));
            if !edges.iter().all(|&edge| self.edges.get(edge as usize).is_some_and(|only| only.next == NONE)) {
                break;
            }
        }
        None
    }

    /// How the first twin stands to the second, if that is sure.
    fn judge(&mut self, view: View<'_>, input: &dyn Input, twins: &Twins) -> Result<Option<Ordering>, LimitError> {
        let context = view.context;
        let offsets = WithStack { input, view };
        let mut resolver = context.resolver(&self.raw, &offsets, core::mem::take(&mut self.known));
        let mut phrases: Vec<[u32; 2]> = Vec::new();
        let mut states = alloc::vec![self.nodes[twins[twins.len() - 1].1[0].to as usize].state];
        for &(state, [ours, theirs]) in twins.iter().rev() {
            let mut vertex = |edge| self.resolve_edge(context.machine, &mut resolver, state, edge);
            phrases.push([vertex(ours)?.unwrap_or(NONE), vertex(theirs)?.unwrap_or(NONE)]);
            states.push(state);
        }
        self.known = resolver.known;
        if phrases.as_flattened().contains(&NONE) {
            return Ok(None);
        }
        let decided = Decided { syntax: context.syntax, graph: &self.known.graph };
        let differs = |pair: &[u32; 2]| !decided.are_same(first::Node::Vertex(pair[0]), first::Node::Vertex(pair[1]));
        let Some(lowest) = phrases.iter().position(differs) else { return Ok(None) };
        let (phrases, states) = (&phrases[lowest..], &states[lowest..]);
        Ok(Closings { machine: context.machine, decided, phrases, states, all: Vec::new(), verdict: None }.verdict())
    }
}

/// A production under way on both twins.
#[derive(Clone, Copy)]
struct Closing {
    production: ProductionId,
    symbol: SymbolId,
    /// The phrases that are its first children.
    start: usize,
    end: usize,
    /// The child after those, if that is under way too.
    inner: Option<usize>,
}

struct Closings<'a> {
    machine: &'a Machine,
    decided: Decided<'a>,
    /// The vertices of both twins, from the lowest that differ upwards, and the states around them.
    phrases: &'a [[u32; 2]],
    states: &'a [u32],
    all: Vec<Closing>,
    verdict: Option<Ordering>,
}

#[derive(Clone, Copy)]
enum Node {
    Known(first::Node),
    Closed { closing: usize, twin: usize },
    Unknown,
}

impl Closings<'_> {
    fn verdict(mut self) -> Option<Ordering> {
        let machine = self.machine;
        let top = self.phrases.len();
        for &(rule, dot) in &machine.state(self.states[top]).items {
            if dot < machine.reductions[rule.0 as usize].length {
                self.close(rule, dot as usize, top, None)?;
            }
        }
        self.verdict
    }

    /// Closes a rule that has so many phrases before `end`, and then all that can be around it.
    fn close(&mut self, rule: RuleId, phrases: usize, end: usize, inner: Option<usize>) -> Option<()> {
        let (machine, syntax) = (self.machine, self.decided.syntax);
        let production = machine.automaton.rules[rule].production.filter(|_| self.all.len() < MOST_CLOSINGS)?;
        let order = syntax.order(&syntax.productions[production])?;
        if phrases > end || phrases == end && order.growth == Growth::Base {
            return self.agree(self.phrases[0].map(|vertex| Node::Known(first::Node::Vertex(vertex))));
        }
        let own =
            Closing { production, symbol: machine.facts[rule.0 as usize].symbol, start: end - phrases, end, inner };
        // One more layer on a phrase that is under way would only add to what is unknown.
        let mut below = core::iter::successors(inner, |&closing| self.all[closing].inner).map(|at| self.all[at]);
        if below.any(|other| (other.symbol, other.start) == (own.symbol, own.start)) {
            return Some(());
        }
        let closing = self.all.len();
        self.all.push(own);
        if own.start == 0 {
            return self.agree([0, 1].map(|twin| Node::Closed { closing, twin }));
        }
        let after = machine.goto(self.states[own.start], &machine.reductions[rule.0 as usize])?;
        let mut parents = machine.state(after).items.iter();
        parents
            .try_for_each(|&(parent, dot)| self.close(parent, (dot as usize).checked_sub(1)?, own.start, Some(closing)))
    }

    /// None if the two cannot be compared, or if another closing has said otherwise.
    fn agree(&mut self, [ours, theirs]: [Node; 2]) -> Option<()> {
        let verdict = order::compare(self.decided.syntax, self, ours, theirs).filter(|verdict| verdict.is_ne())?;
        (*self.verdict.get_or_insert(verdict) == verdict).then_some(())
    }

    /// The chain from `A*` to `A+` is no node.
    fn past_chain(&self, closing: usize, twin: usize) -> Node {
        let Closing { production, inner, .. } = self.all[closing];
        let is_chain = self.decided.syntax.is_list_chain(&self.decided.syntax.productions[production]);
        Node::Closed { closing: inner.filter(|_| is_chain).unwrap_or(closing), twin }
    }
}

impl Trees for Closings<'_> {
    type Node = Node;

    fn are_same(&self, a: Node, b: Node) -> bool {
        matches!((a, b), (Node::Known(a), Node::Known(b)) if self.decided.are_same(a, b))
    }

    fn size(&self, node: Node) -> u32 {
        if let Node::Known(node) = node { self.decided.size(node) } else { u32::MAX }
    }

    fn production(&self, node: Node) -> Option<ProductionId> {
        match node {
            Node::Known(node) => self.decided.production(node),
            Node::Closed { closing, .. } => Some(self.all[closing].production),
            Node::Unknown => None,
        }
    }

    fn children(&self, node: Node, add: &mut impl FnMut(Node)) {
        match node {
            Node::Known(node) => self.decided.children(node, &mut |child| add(Node::Known(child))),
            Node::Closed { closing, twin } => {
                let Closing { start, end, inner, .. } = self.all[closing];
                self.phrases[start..end].iter().for_each(|pair| add(Node::Known(first::Node::Vertex(pair[twin]))));
                inner.into_iter().for_each(|inner| add(self.past_chain(inner, twin)));
                add(Node::Unknown);
            }
            Node::Unknown => {}
        }
    }

    fn compare_closed(&self, a: Node, b: Node) -> Option<Ordering> {
        let (Node::Known(a), Node::Known(b)) = (a, b) else { return None };
        self.decided.compare_closed(a, b)
    }
}
