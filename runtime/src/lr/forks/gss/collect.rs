//! Keeps a long fork small: drops the stacks that have died, and freezes the phrases that have one reading.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::{Edge, Node};
use super::{Gss, Shift};
use crate::NONE;
use crate::error::LimitError;
use crate::forest::graph::VertexKind;
use crate::forest::raw::{Packed, RawForest, RawKind, RawNode};
use crate::forest::resolve::{Known, Resolver};
use crate::lr::context::Context;
use crate::lr::scanning::input::Input;
use crate::lr::stack::View;

/// How many nodes and derivations the forest may gain in any case before it is collected.
pub(super) const SLACK: usize = 1 << 14;
/// How much the forest must grow before the next collection: after one that halved it, and after one that did not.
const GROWTH: usize = 2;
const GROWTH_IN_VAIN: usize = 8;
/// A phrase of fewer nodes is not worth freezing.
const SMALL: u32 = 4;

impl Gss {
    /// Comes between the shifts of one position and the next level, when no forest node can gain a derivation.
    #[inline(never)]
    pub(super) fn collect(&mut self, view: View<'_>, input: &dyn Input) -> Result<(), LimitError> {
        // All that survives is copied, and most of it is read into a graph.
        if !view.context.budget.has_room_for(4 * self.memory()?) {
            self.collect_at = usize::MAX;
            return Ok(());
        }
        let mut shifts: Vec<Shift> = self.shifts.drain().map(|Reverse(shift)| shift).collect();
        self.drop_dead_stacks(&mut shifts);
        let roots = self.edges.iter_mut().map(|edge| &mut edge.child);
        let roots: Vec<&mut u32> = roots.chain(shifts.iter_mut().map(|shift| &mut shift.token)).collect();
        let mut freezer = Freezer::new(view, &self.raw, input);
        let mut survivors = Survivors::of(&self.raw);
        roots.into_iter().for_each(|root| *root = survivors.place(*root));
        // Each new node that is to be frozen, with its vertex.
        let mut freezing: Vec<(usize, u32)> = Vec::new();
        let mut next = 0;
        while let Some(&old) = survivors.origins.get(next) {
            match freezer.only_reading(old)? {
                Some(vertex) => freezing.push((next, vertex)),
                None => survivors.add_derivations(next),
            }
            next += 1;
        }
        let graph = freezer.resolver.known.graph;
        let mut new = survivors.new;
        new.frozen = core::mem::take(&mut self.raw.frozen);
        for (node, vertex) in freezing {
            new.nodes[node].kind = RawKind::Frozen(new.frozen.add(view.context.syntax, &graph, vertex));
        }
        let growth = if 2 * new.size() < self.raw.size() { GROWTH } else { GROWTH_IN_VAIN };
        self.raw = new;
        self.known = Known::default();
        self.raw.skip_regrouping();
        self.collect_at = growth * self.raw.size() + SLACK;
        shifts.into_iter().for_each(|shift| self.shifts.push(Reverse(shift)));
        Ok(())
    }

    /// Keeps the nodes and edges below the shifts. The top of the flat stack stays the first.
    fn drop_dead_stacks(&mut self, shifts: &mut [Shift]) {
        let old_nodes = core::mem::take(&mut self.nodes);
        let old_edges = core::mem::take(&mut self.edges);
        let mut places = alloc::vec![NONE; old_nodes.len()];
        let mut place = |nodes: &mut Vec<Node>, node: u32| {
            if places[node as usize] == NONE {
                places[node as usize] = nodes.len() as u32;
                nodes.push(old_nodes[node as usize]);
            }
            places[node as usize]
        };
        place(&mut self.nodes, 0);
        shifts.iter_mut().for_each(|shift| shift.from = place(&mut self.nodes, shift.from));
        let mut next = 0;
        while let Some(node) = self.nodes.get_mut(next) {
            let mut edge = node.edges;
            node.edges = if edge == NONE { NONE } else { self.edges.len() as u32 };
            while let Some(old) = old_edges.get(edge as usize) {
                let following = if old.next == NONE { NONE } else { self.edges.len() as u32 + 1 };
                self.edges.push(Edge { to: place(&mut self.nodes, old.to), child: old.child, next: following });
                edge = old.next;
            }
            next += 1;
        }
    }
}

/// Finds the phrases that can be frozen.
struct Freezer<'a> {
    view: View<'a>,
    raw: &'a RawForest,
    resolver: Resolver<'a>,
    /// For each vertex that has one tree, and none of the flat stack in it: its vertices that are not frozen yet.
    sizes: Vec<Option<u32>>,
    /// How many more vertices may be frozen. What several phrases share is frozen once for each.
    allowance: usize,
}

impl<'a> Freezer<'a> {
    fn new(view: View<'a>, raw: &'a RawForest, input: &'a dyn Input) -> Self {
        let resolver = view.context.resolver(raw, input.offsets(), Known::default());
        Self { view, raw, resolver, sizes: Vec::new(), allowance: 2 * raw.nodes.len() }
    }

    /// The vertex of a node, if that is a phrase with the same one tree wherever it stands.
    fn only_reading(&mut self, id: u32) -> Result<Option<u32>, LimitError> {
        let Context { syntax, machine, .. } = self.view.context;
        let node = self.raw.node(id);
        let RawKind::Symbol(symbol) = node.kind else { return Ok(None) };
        let symbol = &syntax.symbols[symbol];
        // Order is decided by the insides of phrases.
        if self.view.context.compare.is_some() {
            return Ok(None);
        }
        // Priorities and cycles choose among its derivations by what is above it.
        let mut productions = self.raw.derivations(id).map(|packed| machine.slots[packed.slot as usize].production);
        let has_one_production = productions.next().is_some_and(|first| productions.all(|other| other == first));
        if !has_one_production || symbol.cyclic || symbol.kind.is_leaf() || node.start < self.view.stack.at {
            return Ok(None);
        }
        let Some(vertex) = self.resolver.resolve(id, &|_| true)? else { return Ok(None) };
        self.measure_new_vertices();
        let size = self.sizes.get(vertex as usize).copied().flatten().filter(|&size| size >= SMALL);
        let Some(left) = size.and_then(|size| self.allowance.checked_sub(size as usize)) else { return Ok(None) };
        self.allowance = left;
        Ok(Some(vertex))
    }

    fn measure_new_vertices(&mut self) {
        let graph = &self.resolver.known.graph;
        for id in self.sizes.len() as u32..graph.vertices.len() as u32 {
            let vertex = graph.vertex(id);
            let add = |all: u32, child: u32| all.checked_add(self.sizes[child as usize]?);
            let size = match graph.alternatives_of(id) {
                _ if vertex.endless || matches!(vertex.kind, VertexKind::Done(_)) => None,
                [] => Some(1),
                [only] => only.children().try_fold(1, add),
                _ => None,
            };
            self.sizes.push(size);
        }
    }
}

/// The part of a forest that is still in use, being copied from the roots down.
struct Survivors<'a> {
    old: &'a RawForest,
    new: RawForest,
    /// The new number of each old node, and the old number of each new one.
    places: Vec<u32>,
    origins: Vec<u32>,
}

impl<'a> Survivors<'a> {
    fn of(old: &'a RawForest) -> Self {
        Self { old, new: RawForest::default(), places: alloc::vec![NONE; old.nodes.len()], origins: Vec::new() }
    }

    fn place(&mut self, node: u32) -> u32 {
        let Some(place) = self.places.get_mut(node as usize) else { return NONE };
        if *place == NONE {
            *place = self.origins.len() as u32;
            self.origins.push(node);
            self.new.nodes.push(RawNode { packed: NONE, ..*self.old.node(node) });
        }
        *place
    }

    fn add_derivations(&mut self, node: usize) {
        let first = self.new.packed.len() as u32;
        for packed in self.old.derivations(self.origins[node]) {
            let left = self.place(packed.left);
            let right = self.place(packed.right);
            let next = if packed.next == NONE { NONE } else { self.new.packed.len() as u32 + 1 };
            self.new.packed.push(Packed { slot: packed.slot, left, right, next });
            self.new.nodes[node].packed = first;
        }
    }
}
