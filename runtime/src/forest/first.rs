//! Compares readings by their order, when all below them have been decided.

use alloc::vec::Vec;
use core::cmp::Ordering;

use spinney_tables::{ProductionId, Syntax};

use super::graph::{Alternative, Graph, VertexKind};
use crate::NONE;
use crate::order::{self, Trees};

/// [`compare`]. Only a parser whose grammar may have orders names that, so no other has the code.
pub(crate) type Compare = fn(&Syntax, &Graph, Readings) -> Ordering;

/// Two readings of one phrase, or of one part of a production.
#[derive(Clone, Copy)]
pub(crate) struct Readings {
    pub ours: Alternative,
    pub theirs: Alternative,
    pub is_part: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Vertex(u32),
    /// One that has no vertex yet.
    Reading(Alternative),
}

pub(crate) struct Decided<'a> {
    pub syntax: &'a Syntax,
    pub graph: &'a Graph,
}

/// The lesser comes first.
pub(crate) fn compare(syntax: &Syntax, graph: &Graph, Readings { ours, theirs, is_part }: Readings) -> Ordering {
    let trees = Decided { syntax, graph };
    let verdict = match is_part {
        true => order::compare_rows(syntax, &trees, &trees.row(ours), &trees.row(theirs)),
        false => order::compare(syntax, &trees, trees.node(ours), trees.node(theirs)),
    };
    verdict.unwrap_or(Ordering::Equal)
}

impl Decided<'_> {
    fn node(&self, reading: Alternative) -> Node {
        let is_chain = self.syntax.is_list_chain(&self.syntax.productions[reading.production]);
        if is_chain { Node::Vertex(reading.left) } else { Node::Reading(reading) }
    }

    fn row(&self, reading: Alternative) -> Vec<Node> {
        let mut row = Vec::new();
        self.children(Node::Reading(reading), &mut |child| row.push(child));
        row
    }

    fn part(&self, id: u32) -> Option<Alternative> {
        self.graph.vertices.get(id as usize).filter(|vertex| vertex.kind == VertexKind::Part)?;
        self.reading(Node::Vertex(id))
    }

    fn add_vertex(&self, id: u32, add: &mut impl FnMut(Node)) {
        if id != NONE {
            add(Node::Vertex(id));
        }
    }

    fn reading(&self, node: Node) -> Option<Alternative> {
        match node {
            Node::Vertex(id) => self.graph.alternatives_of(id).first().copied(),
            Node::Reading(reading) => Some(reading),
        }
    }
}

impl Trees for Decided<'_> {
    type Node = Node;

    fn are_same(&self, a: Node, b: Node) -> bool {
        let print = |id| self.graph.vertex(id).fingerprint;
        matches!((a, b), (Node::Vertex(a), Node::Vertex(b)) if print(a) == print(b))
    }

    fn size(&self, node: Node) -> u32 {
        if let Node::Vertex(id) = node { self.graph.vertex(id).size } else { u32::MAX }
    }

    fn production(&self, node: Node) -> Option<ProductionId> {
        self.reading(node).map(|reading| reading.production)
    }

    /// The LR engine has a part as the last child, and the GLL engine as the first.
    fn children(&self, node: Node, add: &mut impl FnMut(Node)) {
        let mut later: Vec<u32> = Vec::new();
        let mut next = self.reading(node);
        while let Some(Alternative { left, right, .. }) = next {
            next = self.part(left);
            if next.is_some() {
                later.push(right);
                continue;
            }
            self.add_vertex(left, add);
            next = self.part(right);
            if next.is_none() {
                self.add_vertex(right, add);
            }
        }
        later.into_iter().rev().for_each(|child| self.add_vertex(child, add));
    }

    /// A run takes more before less.
    fn compare_closed(&self, a: Node, b: Node) -> Option<Ordering> {
        let (Node::Vertex(a), Node::Vertex(b)) = (a, b) else { return None };
        let length = |id| self.graph.vertex(id).end - self.graph.vertex(id).start;
        Some(length(b).cmp(&length(a)))
    }
}
