//! Directed graphs, and their strongly connected components by Kosaraju's method.

use spinney_tables::{Id, IdVec};

/// The edges of each node, in the order in which they were added.
#[derive(Debug)]
pub struct Graph<Node> {
    successors: IdVec<Node, Vec<Node>>,
    predecessors: IdVec<Node, Vec<Node>>,
}

/// Nodes that all lead to each other.
#[derive(Debug)]
pub struct Component<Node> {
    /// Ascending.
    pub nodes: Vec<Node>,
    /// False for one node without an edge to itself.
    pub is_cycle: bool,
}

impl<Node> Component<Node> {
    /// Its nodes, if it is a cycle.
    pub fn into_cycle(self) -> Option<Vec<Node>> {
        self.is_cycle.then_some(self.nodes)
    }
}

impl<Node: Id + Ord> Graph<Node> {
    /// A graph with so many nodes.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (Node, Node)>) -> Self {
        let mut successors: IdVec<Node, Vec<Node>> = vec![Vec::new(); nodes].into();
        let mut predecessors = successors.parallel(Vec::new());
        for (from, to) in edges {
            successors[from].push(to);
            predecessors[to].push(from);
        }
        Self { successors, predecessors }
    }

    /// These nodes and all that they lead to, depth first.
    pub fn reached_from(&self, starts: Vec<Node>) -> Vec<Node> {
        self.search(starts, &mut self.successors.parallel(false))
    }

    /// Each comes after those that it leads to.
    pub fn components(&self) -> Vec<Component<Node>> {
        let mut is_seen = self.successors.parallel(false);
        let mut components = Vec::new();
        for first in self.backwards_in_postorder().into_iter().rev() {
            if !is_seen[first] {
                let mut nodes = self.search(vec![first], &mut is_seen);
                nodes.sort_unstable();
                components
                    .push(Component { is_cycle: nodes.len() > 1 || self.successors[first].contains(&first), nodes });
            }
        }
        components
    }

    fn search(&self, mut pending: Vec<Node>, is_seen: &mut IdVec<Node, bool>) -> Vec<Node> {
        let mut found = Vec::new();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                found.push(node);
                pending.extend(self.successors[node].iter().rev());
            }
        }
        found
    }

    /// All nodes, as a depth-first search against the edges leaves them.
    fn backwards_in_postorder(&self) -> Vec<Node> {
        let mut is_seen = self.predecessors.parallel(false);
        let mut order = Vec::new();
        // Each node of the path, with the edges that are still to be followed.
        let mut path = Vec::new();
        for root in self.predecessors.ids() {
            if !std::mem::replace(&mut is_seen[root], true) {
                path.push((root, self.predecessors[root].iter()));
            }
            while let Some((node, edges)) = path.last_mut() {
                if let Some(&next) = edges.find(|&&next| !is_seen[next]) {
                    is_seen[next] = true;
                    path.push((next, self.predecessors[next].iter()));
                } else {
                    order.push(*node);
                    path.pop();
                }
            }
        }
        order
    }
}

#[test]
fn components_come_after_those_that_they_lead_to() {
    use spinney_tables::SymbolId;
    let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (3, 3), (4, 0)].map(|(from, to)| (SymbolId(from), SymbolId(to)));
    let plain = |own: Component<SymbolId>| (own.nodes.iter().map(|node| node.0).collect(), own.is_cycle);
    let components: Vec<(Vec<u32>, bool)> = Graph::new(5, edges).components().into_iter().map(plain).collect();
    assert_eq!(components, [(vec![3], true), (vec![1, 2], true), (vec![0], false), (vec![4], false)]);
}
