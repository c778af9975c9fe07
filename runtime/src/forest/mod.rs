//! All the readings of a text, shared and packed.

mod aterm;
mod count;
mod data;
pub(crate) mod first;
mod fold;
pub(crate) mod frozen;
pub(crate) mod graph;
pub(crate) mod raw;
pub(crate) mod resolve;
mod sift;
mod view;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use spinney_tables::Syntax;

pub use self::count::Count;
use self::data::ForestData;
pub use self::fold::Fold;
use self::graph::{Choices, DoneCursor, Graph};
pub use self::view::{ForestNode, Reading};
use crate::error::{AmbiguityError, Error, LimitError};
use crate::limits::Limits;
use crate::tree::Tree;
use crate::tree::records::Records;
use crate::tree::typed::Untyped;

/// All the readings of a text, in space polynomial in its length. It has at least one tree.
///
/// Priorities, rejects, `prefer` and `avoid` have already been applied. Where the grammar has a cycle, the
/// [count](Forest::count) is infinite and the trees listed are those that do not go round it.
///
/// Readings are ordered by production, and then with the longer first child first.
pub struct Forest<'input, S = Untyped> {
    data: ForestData<'input>,
    start: PhantomData<fn() -> S>,
}

impl<'input, S> Forest<'input, S> {
    pub(crate) fn new(syntax: Arc<Syntax>, text: &'input str, graph: Graph, top: u32, limits: Limits) -> Self {
        let live = graph.reachable(&[top]);
        Self { data: ForestData { syntax, text, graph, live, top, limits }, start: PhantomData }
    }

    /// The whole text.
    pub fn text(&self) -> &'input str {
        self.data.text
    }

    /// Internal. The parser's normal form, with the instances that the GLL engine has made.
    #[doc(hidden)]
    pub fn syntax(&self) -> &Arc<Syntax> {
        &self.data.syntax
    }

    /// The node of the start symbol. Where several start symbols fit, a node `<START>` with a reading for each.
    pub fn root(&self) -> ForestNode<'_> {
        ForestNode::new(&self.data, self.data.graph.below_entry(&self.data.syntax, self.data.top))
    }

    /// The exact number of trees, found in one pass over the forest.
    pub fn count(&self) -> Count {
        Count::of(&self.data.graph, &self.data.live)
    }

    /// Whether there is more than one tree.
    pub fn is_ambiguous(&self) -> bool {
        self.data.live.iter().any(|&id| self.data.graph.is_ambiguous(id))
    }

    /// The nodes with more than one reading or with a cycle, from left to right, the outer before the inner.
    pub fn ambiguities(&self) -> impl Iterator<Item = ForestNode<'_>> {
        let graph = &self.data.graph;
        let mut ambiguous: Vec<u32> = self.data.live.iter().copied().filter(|&id| graph.is_ambiguous(id)).collect();
        crate::sorting::sort_by_key(&mut ambiguous, |&id| (graph.vertex(id).start, !graph.vertex(id).end, !id));
        ambiguous.into_iter().map(|id| ForestNode::new(&self.data, id))
    }

    /// The first tree.
    pub fn first(&self) -> Tree<'input, S> {
        self.tree(|_| 0)
    }

    /// The trees, each built when it is asked for.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'input, S>> {
        let (mut choices, mut more) = (Choices::default(), true);
        core::iter::from_fn(move || {
            let tree = more.then(|| self.tree(|count| choices.choose(count)))?;
            more = choices.advance();
            Some(tree)
        })
    }

    /// The tree that [`Forest::trees`] gives after `index` others, without building those.
    pub fn nth(&self, index: u128) -> Option<Tree<'input, S>> {
        let graph = &self.data.graph;
        // A count too large to hold is still larger than any index.
        let mut counts = alloc::vec![1u128; graph.vertices.len()];
        let count = |counts: &[u128], child: u32| counts.get(child as usize).copied().unwrap_or(1);
        for &id in self.data.live.iter().filter(|&&id| !graph.alternatives_of(id).is_empty()) {
            let each = graph
                .alternatives_of(id)
                .iter()
                .map(|a| count(&counts, a.left).saturating_mul(count(&counts, a.right)));
            counts[id as usize] = each.fold(0, u128::saturating_add);
        }
        if index >= counts[self.data.top as usize] {
            return None;
        }
        let mut choices = Vec::new();
        let mut pending = alloc::vec![(self.data.top, index)];
        while let Some((id, mut index)) = pending.pop() {
            let alternatives = if count(&counts, id) > 1 { graph.alternatives_of(id) } else { &[] };
            for (choice, alternative) in (0..).zip(alternatives) {
                let right = count(&counts, alternative.right);
                let trees = count(&counts, alternative.left).saturating_mul(right);
                if index < trees {
                    choices.extend((alternatives.len() > 1).then_some(choice));
                    pending.extend([(alternative.right, index % right), (alternative.left, index / right)]);
                    break;
                }
                index -= trees;
            }
        }
        let mut choices = choices.into_iter();
        Some(self.tree(|_| choices.next().unwrap_or(0)))
    }

    /// The only tree.
    ///
    /// # Errors
    /// [`Error::Ambiguity`] if there are more.
    pub fn to_tree(&self) -> Result<Tree<'input, S>, Error> {
        let ForestData { syntax, text, graph, top, .. } = &self.data;
        match graph.smallest_ambiguity(&[*top]) {
            Some(id) => {
                Err(AmbiguityError::new(syntax, graph, id, text).located(&mut crate::error::Lines::new(text)).into())
            }
            None => Ok(self.first()),
        }
    }

    /// Computes a value for each node once, children first and from left to right, and returns the root's.
    ///
    /// Returns `None` if every reading was vetoed.
    pub fn fold<'forest, F: Fold<'forest>>(&'forest self, folder: &mut F) -> Option<F::Value> {
        fold::run(self.root(), folder)
    }

    /// The abstract syntax as an ATerm, with `amb([…])` around the readings of each ambiguous node.
    ///
    /// # Errors
    /// An ATerm shares nothing, so it can be exponentially long: past [`Limits::output`] this stops at once.
    pub fn to_aterm(&self) -> Result<String, LimitError> {
        aterm::print(&self.data)
    }

    fn tree(&self, choose: impl FnMut(u32) -> u32) -> Tree<'input, S> {
        let mut records = Records::default();
        self.data.graph.emit(&self.data.syntax, self.data.top, &mut records, &mut DoneCursor::none(), choose);
        Tree::new(self.data.syntax.clone(), self.data.text, records.items)
    }
}

impl<S> Clone for Forest<'_, S> {
    fn clone(&self) -> Self {
        Self { data: self.data.clone(), start: PhantomData }
    }
}

impl<S> fmt::Debug for Forest<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("root", &self.root()).field("ambiguous", &self.is_ambiguous()).finish()
    }
}
