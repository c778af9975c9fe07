//! Lends the top of the graph to a flat stack, for a detour, and takes it back.
//!
//! That stack writes among the frozen records. A phrase that it is lent is frozen too, and one record stands for it.

use alloc::vec::Vec;

use spinney_tables::Id;

use super::Gss;
use super::flush::WithStack;
use super::graph::Edge;
use crate::NONE;
use crate::error::LimitError;
use crate::forest::graph::VertexKind;
use crate::lr::machine::Machine;
use crate::lr::scanning::input::Input;
use crate::lr::stack::{Stack, View};

/// The most edges that are lent.
const LONGEST: usize = 12;

impl Gss {
    /// Makes `side` the edges that all stacks have below the only top. Returns the node below those.
    #[inline]
    pub fn lend(&mut self, view: View<'_>, input: &dyn Input, top: u32, side: &mut Stack) -> Result<u32, LimitError> {
        let context = view.context;
        let offsets = WithStack { input, view };
        let mut resolver = context.resolver(&self.raw, &offsets, core::mem::take(&mut self.known));
        // Each edge, with the state above it and its vertex.
        let mut path: Vec<(u32, Edge, u32)> = Vec::with_capacity(LONGEST);
        let mut bottom = top;
        while let Some(&edge) = self.edges.get(self.nodes[bottom as usize].edges as usize)
            && edge.next == NONE
            && self.nodes[edge.to as usize].depth == NONE
            && path.len() < LONGEST
        {
            let state = self.nodes[bottom as usize].state;
            let Some(vertex) = self.resolve_edge(context.machine, &mut resolver, state, edge)? else { break };
            path.push((state, edge, vertex));
            bottom = edge.to;
        }
        self.known = resolver.known;
        side.reset(self.nodes[bottom as usize].state);
        side.at = self.at;
        core::mem::swap(&mut side.records.items, &mut self.raw.frozen.records);
        for (state, edge, vertex) in path.into_iter().rev() {
            let own = *self.raw.node(edge.child);
            side.push(state, side.records.len(), own.start);
            let span = input.bytes(own.start, own.end);
            side.records.end = span.end;
            match self.known.graph.vertices.get(vertex as usize).map(|vertex| vertex.kind) {
                Some(VertexKind::Leaf(token)) => side.records.leaf(token, span),
                Some(VertexKind::Frozen { phrase, .. }) => side.records.frozen(phrase),
                Some(_) => side.records.frozen(self.raw.frozen.add(context.syntax, &self.known.graph, vertex)),
                None => {}
            }
        }
        side.records.end = input.bytes(self.at, self.at).end;
        Ok(bottom)
    }

    /// Puts the entries of `side` on the node that [`Self::lend`] has returned, and goes on from there.
    #[inline]
    pub fn take_back(&mut self, machine: &Machine, input: &dyn Input, mut top: u32, side: &mut Stack) {
        core::mem::swap(&mut side.records.items, &mut self.raw.frozen.records);
        // The tops that could not go on are then still needed, to explain an error.
        if side.at == self.at {
            return;
        }
        let entries = &side.entries[..side.depth];
        for (index, entry) in entries.iter().enumerate() {
            let next = entries.get(index + 1);
            let end = next.map_or(side.at, |next| next.start);
            let records = entry.first..next.map_or(self.raw.frozen.records.len() as u32, |next| next.first);
            let kind = self.raw.frozen.adopt(&machine.syntax, records, input.bytes(entry.start, end));
            let child = self.raw.add(kind, entry.start, end);
            let node = self.add_node(side.state_at(index + 1), NONE);
            self.add_edge(node, top, child);
            top = node;
        }
        self.at = side.at;
        self.level.clear();
        self.level.push(top);
        self.shifted = 1;
        self.by_state[machine.id(side.state).index()] = top;
        self.begin_level();
    }
}
