//! The nodes and edges of the graph-structured stack.

use spinney_tables::Id;

use super::Gss;
use crate::NONE;
use crate::forest::raw::RawKind;
use crate::lr::machine::Machine;
use crate::lr::stack::View;

#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Node {
    pub state: u32,
    pub(super) edges: u32,
    /// If it stands for a part of the flat stack, the depth of that; else `NONE`.
    pub depth: u32,
    /// The reductions that have reached it, valid if `stamp` is the current one.
    pub(super) memo: u32,
    pub(super) stamp: u32,
    pub(super) waiters: u32,
    /// Whether there is one path from it to the flat stack.
    pub(super) linear: bool,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Edge {
    pub to: u32,
    pub child: u32,
    pub(super) next: u32,
}

impl Gss {
    pub(super) fn is_linear(&self, node: u32) -> bool {
        let node = &self.nodes[node as usize];
        let only = self.edges.get(node.edges as usize).filter(|edge| edge.next == NONE);
        node.depth != NONE || only.is_some_and(|edge| self.nodes[edge.to as usize].linear)
    }

    /// The node of a state at the current position, and whether it is new.
    pub(super) fn node_for(&mut self, machine: &Machine, state: u32) -> (u32, bool) {
        let index = machine.id(state).index();
        let known = self.by_state[index];
        let is_current = self.level.first().is_some_and(|&first| known >= first)
            && self.nodes.get(known as usize).is_some_and(|node| node.state == state && node.depth == NONE);
        if !is_current {
            self.by_state[index] = self.add_node(state, NONE);
            self.level.push(self.by_state[index]);
        }
        (self.by_state[index], !is_current)
    }

    pub(super) fn add_node(&mut self, state: u32, depth: u32) -> u32 {
        let stamp = self.stamp.wrapping_sub(1);
        self.nodes.push(Node { state, edges: NONE, depth, memo: NONE, stamp, waiters: NONE, linear: depth != NONE });
        self.nodes.len() as u32 - 1
    }

    pub(super) fn add_edge(&mut self, from: u32, to: u32, child: u32) {
        self.edges.push(Edge { to, child, next: self.nodes[from as usize].edges });
        self.nodes[from as usize].edges = self.edges.len() as u32 - 1;
    }

    /// The newest edge of a node. The flat stack becomes nodes and edges only as far down as reductions reach.
    #[inline]
    pub(super) fn first_edge(&mut self, view: View<'_>, node: u32) -> u32 {
        let Node { state, edges, depth, .. } = self.nodes[node as usize];
        if edges == NONE && depth != NONE && depth > 0 {
            let stack = view.stack;
            let index = depth as usize - 1;
            let end = if index + 1 < stack.depth { stack.entries[index + 1].start } else { stack.at };
            let kind = match view.context.machine.entered_by(state) {
                Some((symbol, true)) => RawKind::Symbol(symbol),
                _ => RawKind::Done(depth - 1),
            };
            let child = self.raw.add(kind, stack.entries[index].start, end);
            let below = self.add_node(stack.entries[index].state, depth - 1);
            self.add_edge(node, below, child);
        }
        self.nodes[node as usize].edges
    }

    /// The oldest edge of a node. Following those always leads to the bottom of the stack.
    pub fn oldest_edge(&mut self, view: View<'_>, node: u32) -> Option<Edge> {
        let first = self.first_edge(view, node);
        core::iter::successors(self.edges.get(first as usize), |edge| self.edges.get(edge.next as usize))
            .last()
            .copied()
    }
}
