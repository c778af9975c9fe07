//! Layout constraints on the graph-structured stack. Reductions walk from right to left, and so do their trails.

use alloc::vec::Vec;

use spinney_tables::SymbolKind;

use super::Gss;
use super::graph::{Edge, Node};
use super::reduce::Children;
use crate::NONE;
use crate::constraints::{Extent, TrailId, Trails};
use crate::forest::raw::RawKind;
use crate::lr::forks::climb::{Climber, Link, Shifting, Stacks};
use crate::lr::scanning::input::{Input, Lexeme};
use crate::lr::stack::View;

#[derive(Debug, Default)]
pub(super) struct Measures {
    pub trails: Trails,
    children: Vec<Extent>,
    climber: Climber,
}

struct GraphStacks<'a> {
    gss: &'a mut Gss,
    view: View<'a>,
    input: &'a dyn Input,
}

impl Stacks for GraphStacks<'_> {
    fn state(&self, top: u32) -> u32 {
        self.gss.nodes[top as usize].state
    }

    fn link(&mut self, top: u32, previous: u32) -> Option<Link> {
        let edge = if previous == NONE { self.gss.first_edge(self.view, top) } else { previous };
        let edge = *self.gss.edges.get(edge as usize)?;
        Some(Link { below: edge.to, extent: self.gss.extent_of(self.view, self.input, edge.child), next: edge.next })
    }
}

impl Gss {
    /// The stacks with the top `from` that may shift a lexeme to `target`: that node, or a copy with fewer edges.
    pub(super) fn shifting(
        &mut self,
        view: View<'_>,
        input: &dyn Input,
        from: u32,
        target: u32,
        lexeme: Lexeme,
    ) -> Option<u32> {
        let Node { state, edges, .. } = self.nodes[from as usize];
        let judge = view.context.judge;
        let is_watched = view.context.machine.guard(state, lexeme.terminal).is_some()
            || judge.newcomer(input.bytes(lexeme.start, lexeme.end)).starts_line;
        if !is_watched || self.edges.get(edges as usize).is_none_or(|edge| edge.next == NONE) {
            return (!is_watched || self.may_shift(view, input, from, target, lexeme)).then_some(from);
        }
        let at = |index: u32| self.edges.get(index as usize).copied();
        let mut kept: Vec<Edge> = core::iter::successors(at(edges), |edge| at(edge.next)).collect();
        let count = kept.len();
        let copy = self.add_node(state, NONE);
        kept.retain(|edge| {
            self.nodes[copy as usize].edges = NONE;
            self.add_edge(copy, edge.to, edge.child);
            self.may_shift(view, input, copy, target, lexeme)
        });
        self.work += count as u32;
        if kept.is_empty() || kept.len() == count {
            return kept.first().map(|_| from);
        }
        self.nodes[copy as usize].edges = NONE;
        kept.iter().rev().for_each(|edge| self.add_edge(copy, edge.to, edge.child));
        self.nodes[copy as usize].linear = self.is_linear(copy);
        Some(copy)
    }

    fn may_shift(&mut self, view: View<'_>, input: &dyn Input, top: u32, target: u32, lexeme: Lexeme) -> bool {
        let mut climber = core::mem::take(&mut self.measures.climber);
        let shift = Shifting { top, target, lexeme, bytes: input.bytes(lexeme.start, lexeme.end) };
        let may = climber.may_shift(view.context, &mut GraphStacks { gss: self, view, input }, shift);
        self.measures.climber = climber;
        may
    }

    /// The trail of a reduction that has come to `slot`, with the nodes of the child there and of those after it.
    #[inline(never)]
    pub(super) fn trail(
        &mut self,
        view: View<'_>,
        input: &dyn Input,
        slot: u32,
        Children { child, suffix }: Children,
    ) -> TrailId {
        let context = view.context;
        let rule = view.context.machine.slot_rules[slot as usize];
        let facts = &context.machine.facts[rule as usize];
        let Some(production) = facts.measured.map(|id| &context.syntax.productions[id]) else { return TrailId::EMPTY };
        // One child alone is its own node.
        let is_part = suffix != NONE && self.raw.node(suffix).kind == RawKind::Part;
        let mut trail = if is_part { self.measures.trails.of_node(suffix) } else { TrailId::EMPTY };
        let place = slot - facts.slot;
        for (place, node) in [(place + 1, if is_part { NONE } else { suffix }), (place, child)] {
            if let Some(child) = (node != NONE).then(|| context.machine.child_at(rule, place)).flatten() {
                let child = (child, self.extent_of(view, input, node));
                trail = self.measures.trails.extend(context.judge, (trail, true), production, child);
            }
        }
        trail
    }

    /// What the phrases around a finished rule see of it; none if it breaks a constraint.
    #[inline(never)]
    pub(super) fn finish_trail(&mut self, view: View<'_>, rule: u32, trail: TrailId) -> Option<TrailId> {
        let context = view.context;
        let Measures { trails, children, .. } = &mut self.measures;
        let facts = &context.machine.facts[rule as usize];
        let Some(id) = facts.measured else { return Some(TrailId::EMPTY) };
        let production = &context.syntax.productions[id];
        if facts.is_constrained {
            trails.spell(trail, production.symbols.len(), children);
            context.judge.allows(context.syntax, id, children, trails.whole(trail)).then_some(())?;
        }
        Some(trails.finish(trail, production))
    }

    fn extent_of(&self, view: View<'_>, input: &dyn Input, id: u32) -> Extent {
        let node = self.raw.node(id);
        let trails = &self.measures.trails;
        match node.kind {
            RawKind::Done(entry) => view.stack.extent_of(view.context, entry as usize, view.stack.depth),
            RawKind::Symbol(symbol) => match &view.context.syntax.symbols[symbol].kind {
                SymbolKind::Layout => Extent::HOLLOW,
                kind if kind.is_leaf() => view.context.judge.token(input.bytes(node.start, node.end)),
                _ => trails.whole(trails.of_node(id)),
            },
            RawKind::Part | RawKind::Frozen(_) | RawKind::Hidden => Extent::HOLLOW,
        }
    }
}
