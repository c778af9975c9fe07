//! Drops the stacks that order puts after another, as `futures` has it: twins for sure, and others by a guess.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::Gss;
use super::flush::WithStack;
use super::graph::Edge;
use crate::NONE;
use crate::error::LimitError;
use crate::forest::first::{Decided, Node};
use crate::lr::forks::futures::{self, DEEPEST, NEWEST, Path, is_likely};
use crate::lr::machine::{Machine, is_row};
use crate::lr::scanning::input::Input;
use crate::lr::stack::View;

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

/// Some edges in a row, from the top down, each with the state above it.
type Steps = Vec<(u32, Edge)>;

impl Gss {
    fn edges_of(&self, node: u32) -> impl Iterator<Item = u32> + Clone {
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

    /// The two ways down from a node, to where they meet again. Neither may branch.
    fn twins(&mut self, view: View<'_>, mut node: u32, mut edges: [u32; 2]) -> Option<[Steps; 2]> {
        let mut twins = [Steps::new(), Steps::new()];
        while twins[0].len() < DEEPEST {
            let [ours, theirs] = edges.map(|edge| self.edges[edge as usize]);
            if self.nodes[ours.to as usize].state != self.nodes[theirs.to as usize].state {
                break;
            }
            twins[0].push((self.nodes[node as usize].state, ours));
            twins[1].push((self.nodes[node as usize].state, theirs));
            if ours.to == theirs.to {
                return Some(twins);
            }
            node = ours.to;
            edges = [self.only_edge(view, ours.to)?, self.only_edge(view, theirs.to)?];
        }
        None
    }

    fn only_edge(&mut self, view: View<'_>, node: u32) -> Option<u32> {
        let edge = self.first_edge(view, node);
        self.edges.get(edge as usize).filter(|only| only.next == NONE).map(|_| edge)
    }

    /// How the first twin stands to the second, if that is sure.
    fn judge(&mut self, view: View<'_>, input: &dyn Input, twins: &[Steps; 2]) -> Result<Option<Ordering>, LimitError> {
        let paths = self.path(view, input, &twins[0])?.zip(self.path(view, input, &twins[1])?);
        let decided = Decided { syntax: view.context.syntax, graph: &self.known.graph };
        Ok(paths.and_then(|paths| futures::compare_twins(view.context.machine, &decided, paths.into())))
    }

    /// None if there is no edge, or if one has no tree.
    fn path(
        &mut self,
        view: View<'_>,
        input: &dyn Input,
        steps: &[(u32, Edge)],
    ) -> Result<Option<Path<Node>>, LimitError> {
        let offsets = WithStack { input, view };
        let mut resolver = view.context.resolver(&self.raw, &offsets, core::mem::take(&mut self.known));
        let bottom = steps.last().map(|(_, edge)| self.nodes[edge.to as usize].state);
        let mut path = Path { states: Vec::from_iter(bottom), phrases: Vec::new() };
        for &(state, edge) in steps.iter().rev() {
            let vertex = self.resolve_edge(view.context.machine, &mut resolver, state, edge)?;
            path.phrases.extend(vertex.filter(|&vertex| vertex != NONE).map(Node::Vertex));
            path.states.push(state);
        }
        self.known = resolver.known;
        Ok(Some(path).filter(|path| !steps.is_empty() && path.phrases.len() == steps.len()))
    }

    /// Leaves one stack below a node that has been shifted to, if a guess can. Returns whether it has.
    #[inline]
    pub fn guess(&mut self, view: View<'_>, input: &dyn Input, mut top: u32) -> Result<bool, LimitError> {
        let machine = view.context.machine;
        for _ in 0..NEWEST {
            top = self.only_edge(view, top).map_or(top, |edge| self.edges[edge as usize].to);
        }
        let states = self.edges_of(top).map(|edge| self.nodes[self.edges[edge as usize].to as usize].state);
        if states.clone().nth(1).is_none() || !states.clone().any(|state| is_likely(machine, state, states.clone())) {
            return Ok(false);
        }
        drop(states);
        let Some(ways) = self.ways_down(view, top) else { return Ok(false) };
        let mut stacks = Vec::new();
        for way in &ways {
            let Some(stack) = self.path(view, input, &self.steps(top, way)[1..])? else { return Ok(false) };
            stacks.push(stack);
        }
        let decided = Decided { syntax: view.context.syntax, graph: &self.known.graph };
        let Some(winner) = futures::guess(machine, &decided, &stacks) else { return Ok(false) };
        let mut node = top;
        for &edge in &ways[winner] {
            self.edges[edge as usize].next = NONE;
            self.nodes[node as usize].edges = edge;
            node = self.edges[edge as usize].to;
        }
        Ok(true)
    }

    /// The edges of each way from a node to the first state, unless they are too many or too long.
    fn ways_down(&mut self, view: View<'_>, top: u32) -> Option<Vec<Vec<u32>>> {
        let mut whole = Vec::new();
        let mut pending = alloc::vec![Vec::new()];
        while let Some(way) = pending.pop() {
            let node = way.last().map_or(top, |&edge: &u32| self.edges[edge as usize].to);
            if way.len() > DEEPEST || whole.len() + pending.len() > MOST_EDGES {
                return None;
            }
            if self.first_edge(view, node) == NONE {
                whole.push(way);
                continue;
            }
            pending.extend(self.edges_of(node).map(|edge| [&way[..], &[edge]].concat()));
        }
        Some(whole)
    }

    fn steps(&self, mut node: u32, way: &[u32]) -> Steps {
        let step = |&edge: &u32| {
            let edge = self.edges[edge as usize];
            (self.nodes[core::mem::replace(&mut node, edge.to) as usize].state, edge)
        };
        way.iter().map(step).collect()
    }
}
