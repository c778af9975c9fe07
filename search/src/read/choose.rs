//! Takes trees from the forest of a pattern: the plainest for each production that the whole can have.
//!
//! A hole can be any phrase, so most patterns have very many trees. In Python's
//!
//! ```text
//! if $A:
//!     $B
//! $C
//! ```
//!
//! `$C` may be an `else` clause. Matching goes by tokens, so a choice loses little. The plainest tree has the fewest
//! tokens, then the fewest phrases and the highest holes, and so takes `$C` for the next statement.

use std::ops::Range;

use rustc_hash::FxHashMap;
use spinney::internal::{Interval, Record, Records, is_blank};
use spinney::{Forest, ForestNode, NodeKind};
use spinney_tables::{Id, ProductionId, Rank, SymbolId, Syntax};

use super::spelling::{FILLER, MARK, Marked};

/// The most children in all the ways to derive the nodes of a forest.
const MOST_CHILDREN: usize = 2_000_000;

const NODE: u64 = 1;
const HOLE_IN_PHRASE: u64 = 100;
const PHRASE: u64 = 300;
/// A way that `prefer` or `avoid` puts after another.
const OUTRANKED: u64 = 1 << 14;
const TOKEN: u64 = 1 << 20;
/// Each of these in a token costs more than a token of its own, so that no text is taken for the free text that some
/// languages allow anywhere.
const SELDOM_IN_TOKENS: [char; 10] = [' ', '(', ')', '[', ']', '{', '}', '=', ',', ';'];
/// A token that has swallowed a hole.
const SWALLOWED: u64 = 1 << 40;

pub(super) struct Choice<'a> {
    /// The root is first.
    vertices: Vec<Vertex<'a>>,
}

struct Vertex<'a> {
    node: ForestNode<'a>,
    ways: Vec<Way>,
    /// The least that is known, and the way that has it.
    cost: Option<u64>,
    best: usize,
}

/// One way to derive a vertex.
struct Way {
    production: ProductionId,
    rank: Rank,
    children: Vec<usize>,
    /// Without that of the children.
    cost: u64,
}

/// There are too many trees to choose from.
pub(super) struct TooMany;

impl<'a> Choice<'a> {
    /// `is_variable` says whether a leaf is one of the grammar's own variables.
    pub fn new(
        forest: &'a Forest<'_>,
        pattern: &Marked,
        language: &Syntax,
        is_variable: impl Fn(SymbolId, &str) -> bool,
    ) -> Result<Self, TooMany> {
        let vertex = |node: ForestNode<'a>| {
            let cost = match node.symbol_id() {
                _ if !node.kind().is_leaf() => None,
                _ if pattern.hole_at(node.span()).is_some() => Some(NODE),
                _ if node.text().contains([MARK, FILLER]) => Some(SWALLOWED),
                Some(symbol) if is_variable(symbol, node.text()) => Some(NODE),
                _ if !is_solid(node) => Some(NODE),
                _ if node.kind() == NodeKind::Literal => Some(TOKEN),
                _ => Some(TOKEN * (1 + 2 * node.text().matches(SELDOM_IN_TOKENS).count() as u64)),
            };
            Vertex { node, ways: Vec::new(), cost, best: 0 }
        };
        let mut vertices = vec![vertex(forest.root())];
        let mut known = FxHashMap::from_iter([(forest.root().id(), 0)]);
        let mut size = 0;
        let mut next = 0;
        while let Some(&Vertex { node, .. }) = vertices.get(next) {
            let holes = node.text().matches(MARK).count() as u64;
            for reading in node.readings() {
                size += 1 + reading.children().len();
                if size > MOST_CHILDREN {
                    return Err(TooMany);
                }
                let is_phrase =
                    node.kind() == NodeKind::Sort && reading.children().filter(|&own| is_solid(own)).count() > 1;
                let index = |child: ForestNode<'a>| {
                    *known.entry(child.id()).or_insert_with(|| {
                        vertices.push(vertex(child));
                        vertices.len() - 1
                    })
                };
                let children = reading.children().map(index).collect();
                let cost = if is_phrase { PHRASE + holes * HOLE_IN_PHRASE } else { NODE };
                let production = reading.production_id();
                let rank = language.productions.get(production.index()).map_or(Rank::Neutral, |own| own.rank);
                vertices[next].ways.push(Way { production, rank, children, cost });
            }
            next += 1;
        }
        let mut choice = Self { vertices };
        choice.find_costs();
        Ok(choice)
    }

    /// Shorter nodes come first, so one round does it unless nodes of one span depend on each other.
    fn find_costs(&mut self) {
        let mut order: Vec<usize> = (0..self.vertices.len()).rev().collect();
        order.sort_by_key(|&index| self.vertices[index].node.span().len());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &index in &order {
                let vertex = &self.vertices[index];
                let costs = self.costs_of(vertex);
                if let Some((cost, best)) = costs.min().filter(|&(cost, _)| vertex.cost.is_none_or(|old| cost < old)) {
                    self.vertices[index].cost = Some(cost);
                    self.vertices[index].best = best;
                    has_changed = true;
                }
            }
        }
    }

    /// The cost and the index of each way that has a cost so far.
    fn costs_of(&self, vertex: &Vertex<'_>) -> impl Iterator<Item = (u64, usize)> {
        let rank = vertex.ways.iter().map(|way| way.rank).max();
        let add = |sum: u64, &child: &usize| Some(sum.saturating_add(self.vertices[child].cost?));
        let own = move |way: &Way| way.cost + if Some(way.rank) < rank { OUTRANKED } else { 0 };
        let ways = vertex.ways.iter().zip(0..);
        ways.filter_map(move |(way, index)| Some((way.children.iter().try_fold(own(way), add)?, index)))
    }

    /// The symbols that some text is in any tree.
    pub fn symbols_at(&self, span: Range<usize>) -> impl Iterator<Item = SymbolId> {
        self.vertices.iter().filter(move |vertex| vertex.node.span() == span).filter_map(|own| own.node.symbol_id())
    }

    /// The plainest first.
    pub fn trees(&self, entry: SymbolId) -> impl Iterator<Item = Vec<Record>> {
        let top = &self.vertices[0];
        let roots: Vec<usize> = match top.node.symbol_id() == Some(entry) {
            true => top.ways.iter().flat_map(|way| way.children.first().copied()).collect(),
            false => vec![0],
        };
        let mut starts = Vec::new();
        for root in roots {
            let vertex = &self.vertices[root];
            let mut ways: Vec<_> = self.costs_of(vertex).map(|(cost, way)| (cost, root, way)).collect();
            ways.sort_by_key(|&(cost, _, way)| (vertex.ways[way].production, cost));
            ways.dedup_by_key(|&mut (_, _, way)| vertex.ways[way].production);
            starts.extend(ways);
            starts.extend(vertex.cost.filter(|_| vertex.ways.is_empty()).map(|cost| (cost, root, 0)));
        }
        starts.sort_unstable();
        starts.into_iter().map(|(_, root, way)| self.tree(root, way))
    }

    fn tree(&self, root: usize, way: usize) -> Vec<Record> {
        enum Task {
            Enter { vertex: usize, way: usize },
            Leave { production: ProductionId, first: u32 },
        }
        let mut records = Records::default();
        let mut tasks = vec![Task::Enter { vertex: root, way }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Leave { production, first } => records.node(production, first),
                Task::Enter { vertex, way } => match (&self.vertices[vertex], self.vertices[vertex].ways.get(way)) {
                    (_, Some(way)) => {
                        tasks.push(Task::Leave { production: way.production, first: records.items.len() as u32 });
                        let enter = |&vertex: &usize| Task::Enter { vertex, way: self.vertices[vertex].best };
                        tasks.extend(way.children.iter().rev().map(enter));
                    }
                    (Vertex { node, .. }, None) => {
                        let span = Interval { start: node.span().start as u32, end: node.span().end as u32 };
                        node.symbol_id().into_iter().for_each(|symbol| records.leaf(symbol, span));
                    }
                },
            }
        }
        records.items
    }
}

fn is_solid(node: ForestNode<'_>) -> bool {
    !node.text().chars().all(is_blank)
}
