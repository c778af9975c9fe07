//! Semantic actions over a forest.

use alloc::vec::Vec;

use super::view::{ForestNode, Reading};

/// Semantic actions for [`Forest::fold`](super::Forest::fold), which may veto readings and choose among them.
///
/// A node may have many parents, so they borrow its value. Make values cheap to clone.
pub trait Fold<'forest> {
    /// What is computed for each node.
    type Value;

    /// The value of a token, literal, character or variable.
    fn leaf(&mut self, leaf: ForestNode<'forest>) -> Self::Value;

    /// The value of one reading, from those of [its children](Reading::children), or `None` to veto it.
    ///
    /// It is not called for a reading with a child that has lost all its readings.
    fn reading(&mut self, reading: &Reading<'forest>, children: &[&Self::Value]) -> Option<Self::Value>;

    /// The value of a node that has two or more readings left, from theirs, in order; or `None` to veto them all.
    fn choose(&mut self, node: ForestNode<'forest>, values: Vec<Self::Value>) -> Option<Self::Value>;
}

pub(super) fn run<'forest, F: Fold<'forest>>(root: ForestNode<'forest>, folder: &mut F) -> Option<F::Value> {
    let forest = root.forest;
    let live = &forest.live[..forest.live.partition_point(|&id| id <= root.id)];
    // Parts, and the unambiguous fronts of lists, are spliced into their parents and get no value of their own.
    let mut needed = alloc::vec![false; root.id as usize + 1];
    needed[root.id as usize] = true;
    for &id in live.iter().rev() {
        if needed[id as usize] {
            for reading in ForestNode::new(forest, id).readings() {
                reading.sequence.children.iter().for_each(|&child| needed[child as usize] = true);
            }
        }
    }
    let mut values: Vec<Option<F::Value>> = core::iter::repeat_with(|| None).take(needed.len()).collect();
    for &id in live.iter().filter(|&&id| needed[id as usize]) {
        let node = ForestNode::new(forest, id);
        let evaluate = |reading: Reading<'forest>| {
            let children = reading.sequence.children.iter().map(|&child| values[child as usize].as_ref());
            folder.reading(&reading, &children.collect::<Option<Vec<_>>>()?)
        };
        let mut left: Vec<F::Value> = node.readings().filter_map(evaluate).collect();
        values[id as usize] = match left.len() {
            0 if forest.is_leaf(id) => Some(folder.leaf(node)),
            0 | 1 => left.pop(),
            _ => folder.choose(node, left),
        };
    }
    let value = values.pop().flatten();
    // Parents go first, so values that hold their children by `Rc` drop one at a time, not recursively.
    while values.pop().is_some() {}
    value
}
