//! What the order of productions means: which of two trees a depth-first search would find first.
//!
//! [`spinney_tables::Order`] has the words. The trees are of one symbol and start in one place, but may end in two.

use alloc::vec::Vec;
use core::cmp::Ordering;

use spinney_tables::{Growth, Order, Origin, ProductionId, Syntax};

/// Trees, in whatever form a tier has them. The chain from `A*` to `A+` is no node of them.
pub(crate) trait Trees {
    type Node: Copy;

    fn are_same(&self, a: Self::Node, b: Self::Node) -> bool;

    /// A node is larger than any below it.
    fn size(&self, node: Self::Node) -> u32;

    /// None for a token, and for a phrase whose inside is not known.
    fn production(&self, node: Self::Node) -> Option<ProductionId>;

    /// From left to right.
    fn children(&self, node: Self::Node, add: &mut impl FnMut(Self::Node));

    /// For two nodes of which one has no production. None if that cannot be told.
    fn compare_closed(&self, a: Self::Node, b: Self::Node) -> Option<Ordering>;
}

enum Task<Node> {
    Trees(Node, Node),
    Bases(Node, Node),
    /// The next layer of each, unless it stops.
    Layers(Option<Node>, Option<Node>),
}

/// A choice of the search. The lesser is made first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    growth: Growth,
    place: u32,
    origin: Origin,
}

const STOP: Choice = Choice { growth: Growth::Base, place: 0, origin: Origin(0) };

struct Comparison<'a, T: Trees> {
    syntax: &'a Syntax,
    trees: &'a T,
    /// The last comes first.
    tasks: Vec<Task<T::Node>>,
    ours: Vec<T::Node>,
    theirs: Vec<T::Node>,
}

/// The lesser is found first. None if that depends on what is not known.
pub(crate) fn compare<T: Trees>(syntax: &Syntax, trees: &T, a: T::Node, b: T::Node) -> Option<Ordering> {
    let tasks = alloc::vec![Task::Trees(a, b)];
    let mut comparison = Comparison { syntax, trees, tasks, ours: Vec::new(), theirs: Vec::new() };
    while let Some(task) = comparison.tasks.pop() {
        let verdict = comparison.perform(task)?;
        if verdict.is_ne() {
            return Some(verdict);
        }
    }
    Some(Ordering::Equal)
}

/// The same for the children of two readings by one production.
pub(crate) fn compare_rows<T: Trees>(syntax: &Syntax, trees: &T, a: &[T::Node], b: &[T::Node]) -> Option<Ordering> {
    let mut verdicts = a.iter().zip(b).map(|(&a, &b)| compare(syntax, trees, a, b));
    verdicts.find(|&verdict| verdict != Some(Ordering::Equal)).unwrap_or(Some(Ordering::Equal))
}

impl<T: Trees> Comparison<'_, T> {
    fn perform(&mut self, task: Task<T::Node>) -> Option<Ordering> {
        match task {
            Task::Trees(a, b) => self.peel(a, b),
            Task::Bases(a, b) => {
                let Some((ours, theirs)) = self.choice(a).zip(self.choice(b)) else {
                    return self.trees.compare_closed(a, b);
                };
                if ours != theirs {
                    return Some(ours.cmp(&theirs));
                }
                self.descend(a, b, 0);
            }
            Task::Layers(a, b) => {
                let choice = |layer: Option<T::Node>| layer.and_then(|own| self.choice(own)).unwrap_or(STOP);
                match a.zip(b) {
                    Some((a, b)) if choice(Some(a)) == choice(Some(b)) => self.descend(a, b, 1),
                    _ => return Some(choice(a).cmp(&choice(b))),
                }
            }
        }
        Some(Ordering::Equal)
    }

    /// A production of SDF that has been added to a rule comes last.
    fn choice(&self, node: T::Node) -> Option<Choice> {
        let production = &self.syntax.productions[self.trees.production(node)?];
        let Order { growth, place } = production.order.unwrap_or(Order { growth: Growth::Base, place: u32::MAX });
        Some(Choice { growth, place, origin: production.origin })
    }

    /// What a layer lies on.
    fn beneath(&self, node: T::Node) -> Option<T::Node> {
        self.choice(node).filter(|choice| choice.growth != Growth::Base)?;
        let mut first = None;
        self.trees.children(node, &mut |child| _ = first.get_or_insert(child));
        first
    }

    /// Takes layers off two trees, the larger first, until what is left is the same or has none.
    fn peel(&mut self, mut a: T::Node, mut b: T::Node) {
        self.ours.clear();
        self.theirs.clear();
        let mut below_a = self.beneath(a);
        let mut below_b = self.beneath(b);
        while !self.trees.are_same(a, b) {
            match (below_a, below_b) {
                (Some(below), other) if other.is_none() || self.trees.size(a) >= self.trees.size(b) => {
                    self.ours.push(core::mem::replace(&mut a, below));
                    below_a = self.beneath(a);
                }
                (_, Some(below)) => {
                    self.theirs.push(core::mem::replace(&mut b, below));
                    below_b = self.beneath(b);
                }
                _ => break,
            }
        }
        let shared = self.ours.len().min(self.theirs.len());
        let rounds = shared + usize::from(self.ours.len() != self.theirs.len());
        let layer = |layers: &[T::Node], round: usize| layers.iter().rev().nth(round).copied();
        for round in (0..rounds).rev() {
            self.tasks.push(Task::Layers(layer(&self.ours, round), layer(&self.theirs, round)));
        }
        if !self.trees.are_same(a, b) {
            self.tasks.push(Task::Bases(a, b));
        }
    }

    /// Goes on with the children of two nodes of one production, but for the first `skipped`.
    fn descend(&mut self, a: T::Node, b: T::Node, skipped: usize) {
        self.ours.clear();
        self.theirs.clear();
        self.trees.children(a, &mut |child| self.ours.push(child));
        self.trees.children(b, &mut |child| self.theirs.push(child));
        for (&ours, &theirs) in self.ours.iter().zip(&self.theirs).skip(skipped).rev() {
            self.tasks.push(Task::Trees(ours, theirs));
        }
    }
}
