//! What a forest and the views of its nodes share.

use alloc::sync::Arc;
use alloc::vec::Vec;

use spinney_tables::Syntax;

use super::graph::{Graph, VertexKind};
use crate::limits::Limits;

#[derive(Clone)]
pub(super) struct ForestData<'input> {
    pub syntax: Arc<Syntax>,
    pub text: &'input str,
    pub graph: Graph,
    /// The vertices that some tree has, children first. The last is the entry's.
    pub live: Vec<u32>,
    pub top: u32,
    pub limits: Limits,
}

impl ForestData<'_> {
    pub fn is_leaf(&self, id: u32) -> bool {
        matches!(self.graph.vertex(id).kind, VertexKind::Leaf(_))
    }
}
