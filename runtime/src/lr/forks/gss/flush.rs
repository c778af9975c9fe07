//! Leaves the graph-structured stack: turns one path through it into entries and records of the flat stack.

use alloc::vec::Vec;

use spinney_tables::{Rank, RuleId};

use super::Gss;
use super::graph::Edge;
use crate::NONE;
use crate::error::{AmbiguityError, LimitError, Stop};
use crate::forest::graph::{DoneCursor, Graph};
use crate::forest::resolve::{Offsets, Resolver};
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::lr::machine::Machine;
use crate::lr::scanning::input::Input;
use crate::lr::stack::{Stack, View};

/// Where the ambiguities that a flush passes over go. The tree gets the first reading of each.
#[derive(Debug, Default)]
pub(crate) struct Ambiguities {
    pub found: Vec<AmbiguityError>,
    pub keep: Keep,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Keep {
    #[default]
    Smallest,
    All,
    None,
}

impl Ambiguities {
    fn note(&mut self, context: &Context<'_>, graph: &Graph, roots: &[u32], text: &str) {
        let Some(id) = (self.keep != Keep::None).then(|| graph.smallest_ambiguity(roots)).flatten() else { return };
        if self.keep == Keep::Smallest {
            let length = (graph.vertex(id).end - graph.vertex(id).start) as usize;
            if self.found.iter().any(|known| known.span().len() <= length) {
                return;
            }
            self.found.clear();
        }
        self.found.push(AmbiguityError::new(context.syntax, graph, id, text));
    }
}

pub(super) struct WithStack<'a> {
    pub input: &'a dyn Input,
    pub view: View<'a>,
}

impl Offsets for WithStack<'_> {
    fn bytes(&self, start: u32, end: u32) -> Interval {
        self.input.bytes(start, end)
    }

    fn done(&self, entry: u32) -> (Interval, Rank) {
        let View { context, stack } = self.view;
        // Only the top entry can be all of a new node, and that is a terminal, whose rank is fixed.
        let symbol = context.machine.entered_by(stack.state_at(entry as usize + 1));
        let rank = symbol.and_then(|(symbol, _)| context.syntax.symbols[symbol].rank).unwrap_or_default();
        (stack.bytes_of(entry as usize).unwrap_or(Interval::empty_at(stack.records.end)), rank)
    }
}

impl Gss {
    /// The vertex of an edge from a node with some state, as [`Resolver::resolve`] gives it.
    pub(super) fn resolve_edge(
        &self,
        machine: &Machine,
        resolver: &mut Resolver<'_>,
        state: u32,
        edge: Edge,
    ) -> Result<Option<u32>, LimitError> {
        // The forest node also has the readings of other contexts. This edge has those that lead to its state.
        let below = machine.state(self.nodes[edge.to as usize].state);
        let class = |slot: u32| machine.automaton.rules[RuleId(machine.slot_rules[slot as usize])].class;
        let wanted = |slot| below.goto(class(slot)) == Some(machine.id(state));
        let is_silent = machine.entered_by(state).is_some_and(|(_, silent)| silent);
        if is_silent { Ok(Some(NONE)) } else { resolver.resolve(edge.child, &wanted) }
    }

    /// The graph of all the readings of `root`, and its vertex.
    pub(in crate::lr) fn resolve(
        &mut self,
        view: View<'_>,
        input: &dyn Input,
        root: u32,
    ) -> Result<Option<(Graph, u32)>, Stop> {
        let context = view.context;
        let offsets = WithStack { input, view };
        let mut resolver = context.resolver(&self.raw, &offsets, core::mem::take(&mut self.known));
        let top = resolver.resolve(root, &|_| true)?.filter(|&top| top != NONE);
        Ok(top.map(|top| (resolver.known.graph, top)))
    }

    /// Finishes the tree of an accepted input. Returns whether it has one.
    pub(in crate::lr) fn flush_root(
        &mut self,
        context: &Context<'_>,
        stack: &mut Stack,
        input: &dyn Input,
        root: u32,
        ambiguities: &mut Ambiguities,
    ) -> Result<bool, Stop> {
        let Some((graph, top)) = self.resolve(View { context, stack }, input, root)? else { return Ok(false) };
        ambiguities.note(context, &graph, &[top], input.text());
        // Recovery may have skipped text before the first entry.
        let entries = &stack.entries[..stack.depth];
        let first_of = |entry: usize| entries.get(entry).map(|entry| entry.first);
        let mut done = DoneCursor { first_of: &first_of, next: 0, frozen: Some(&self.raw.frozen) };
        graph.emit(context.syntax, top, &mut stack.records, &mut done, |_| 0);
        if let Some(top) = stack.records.items.last_mut() {
            top.from = 0;
        }
        Ok(true)
    }

    /// Makes the flat stack the oldest path from `top`. Returns whether every edge of that has a reading.
    pub(in crate::lr) fn flush(
        &mut self,
        context: &Context<'_>,
        stack: &mut Stack,
        input: &dyn Input,
        mut top: u32,
        ambiguities: &mut Ambiguities,
    ) -> Result<bool, Stop> {
        let machine = context.machine;
        let view = View { context, stack };
        let mut path = Vec::new();
        while self.nodes[top as usize].depth == NONE {
            let Some(edge) = self.oldest_edge(view, top) else { return Ok(false) };
            path.push((self.nodes[top as usize].state, edge));
            top = edge.to;
        }
        path.reverse();
        let offsets = WithStack { input, view };
        let mut resolver = context.resolver(&self.raw, &offsets, core::mem::take(&mut self.known));
        let mut roots = Vec::with_capacity(path.len());
        for &(state, edge) in &path {
            let Some(root) = self.resolve_edge(machine, &mut resolver, state, edge)? else { return Ok(false) };
            roots.push(root);
        }
        let graph = resolver.known.graph;
        ambiguities.note(context, &graph, &roots, input.text());
        let depth = self.nodes[top as usize].depth as usize;
        let firsts: Vec<u32> = stack.entries[depth..stack.depth].iter().map(|entry| entry.first).collect();
        let first_of = |entry: usize| firsts.get(entry.wrapping_sub(depth)).copied();
        let mut done = DoneCursor { first_of: &first_of, next: depth, frozen: Some(&self.raw.frozen) };
        stack.pop_to(depth);
        debug_assert_eq!(stack.state, self.nodes[top as usize].state, "the stack has changed under the graph");
        for ((state, edge), root) in path.into_iter().zip(roots) {
            let first = graph.emit(context.syntax, root, &mut stack.records, &mut done, |_| 0);
            stack.push(state, first, self.raw.node(edge.child).start);
            done.next = usize::MAX;
        }
        stack.at = self.at;
        Ok(true)
    }
}
