//! Compares stacks by the order of the trees that they can become.
//!
//! A *future* of a stack is a tree in which the productions under way are closed, each with an unknown rest. The states
//! say which futures there are.
//!
//! - Two stacks are *twins* if they have the same states. Whatever can follow one can follow the other, so their futures
//!   come in pairs. If one comes first in each pair, the other is never needed.
//! - Otherwise, if all futures of one stack come before all those of the others, it wins if it reads the whole text. A
//!   *guess* drops the others. If the parse then fails, it is done again without guesses.
//!
//! With `file : batch*` and `batch : line+`, a line may go on with the batch or start the next, and neither way ever
//! dies. After `a b`, a guess keeps the first of these. After `a b c`, the last two are twins.
//!
//! ```text
//! line+ [a b]
//! batch+ [a]      line+ [b]        batch+ [a]      line+ [b c]
//!                                  batch+ [a b]    line+ [c]
//! ```

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use spinney_tables::{Growth, Order, Place, ProductionId, RuleId, SymbolId};

use crate::lr::machine::Machine;
use crate::order::{self, Trees};

/// The most entries on a stack that is compared.
pub(super) const DEEPEST: usize = 32;
/// Stacks that have more states than this in common at their tops have been compared before.
pub(super) const NEWEST: usize = 3;
/// The most productions that are closed on one.
const MOST_CLOSINGS: usize = 100;

/// A stack, or its top.
pub(super) struct Path<Phrase> {
    pub states: Vec<u32>,
    /// One between each two states.
    pub phrases: Vec<Phrase>,
}

/// Whether a guess for the stack with one state is all but sure to be right: it is about to read the next item of a
/// greedy list, and the stacks with all the others may be reading such a phrase too.
pub(super) fn is_likely(machine: &Machine, state: u32, all: impl Iterator<Item = u32> + Clone) -> bool {
    let automaton = &machine.automaton;
    let is_greedy_list =
        |(id, order): (ProductionId, Order)| machine.syntax.productions[id].is_list() && order.growth == Growth::Greedy;
    machine.state(state).items.iter().any(|&(rule, dot)| match automaton.rules[rule].places[..] {
        [_, Place::Nonterminal { shortest, .. }] if dot == 1 && machine.ordered(rule.0).is_some_and(is_greedy_list) => {
            all.clone().all(|other| machine.state(other).goto(automaton.rules[shortest].class).is_some())
        }
        _ => false,
    })
}

/// The place of the stack that a guess keeps. Each has all its entries, below some states that all have.
pub(super) fn guess<T: Trees>(machine: &Machine, trees: &T, stacks: &[Path<T::Node>]) -> Option<usize> {
    let mut futures = Futures::new(machine, trees, Reach::Root);
    let all: Vec<Vec<Node<T::Node>>> = stacks.iter().map(|stack| futures.of(stack)).collect::<Option<_>>()?;
    let is_before = |ours, theirs| order::compare(&machine.syntax, &futures, ours, theirs) == Some(Ordering::Less);
    let top = |stack: &Path<T::Node>| stack.states[stack.phrases.len()];
    (0..stacks.len()).find(|&own| {
        let mut others = (0..stacks.len()).filter(|&other| other != own).flat_map(|other| &all[other]);
        is_likely(machine, top(&stacks[own]), stacks.iter().map(top))
            && others.all(|&theirs| all[own].iter().all(|&ours| is_before(ours, theirs)))
    })
}

/// How one twin stands to another, if that is sure. They are given from where they part, whose state is not needed.
pub(super) fn compare_twins<T: Trees>(machine: &Machine, trees: &T, mut twins: [Path<T::Node>; 2]) -> Option<Ordering> {
    let mut pairs = twins[0].phrases.iter().zip(&twins[1].phrases);
    let lowest = pairs.position(|(&ours, &theirs)| !trees.are_same(ours, theirs))?;
    for Path { states, phrases } in &mut twins {
        states.drain(..lowest);
        phrases.drain(..lowest);
    }
    let mut futures = Futures::new(machine, trees, Reach::LowestPhrase);
    let pairs = futures.of(&twins[0])?.into_iter().zip(futures.of(&twins[1])?);
    let mut verdicts = pairs.map(|(ours, theirs)| order::compare(&machine.syntax, &futures, ours, theirs));
    let first = verdicts.next()?.filter(|verdict| verdict.is_ne());
    first.filter(|_| verdicts.all(|other| other == first))
}

/// How far up a future is made.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Root,
    /// The lowest phrase that differs, or with the layer that is under way on it.
    LowestPhrase,
}

#[derive(Clone, Copy)]
enum Node<Phrase> {
    Known(Phrase),
    Closed(usize),
    Unknown,
}

struct Futures<'a, T: Trees> {
    machine: &'a Machine,
    trees: &'a T,
    reach: Reach,
    closed: Vec<(ProductionId, Range<usize>)>,
    children: Vec<Node<T::Node>>,
    /// Of the stack that is being closed: the symbols on the way up and where they start, and its futures so far.
    chain: Vec<(SymbolId, usize)>,
    found: Vec<Node<T::Node>>,
    allowance: usize,
}

impl<'a, T: Trees> Futures<'a, T> {
    fn new(machine: &'a Machine, trees: &'a T, reach: Reach) -> Self {
        let (closed, children, chain, found) = Default::default();
        Self { machine, trees, reach, closed, children, chain, found, allowance: 0 }
    }

    /// None if there are too many, or if a production has no order.
    fn of(&mut self, path: &Path<T::Node>) -> Option<Vec<Node<T::Node>>> {
        let machine = self.machine;
        let top = path.phrases.len();
        self.allowance = MOST_CLOSINGS;
        for &(rule, dot) in &machine.state(path.states[top]).items {
            if dot < machine.reductions[rule.0 as usize].length {
                self.close(path, rule, dot as usize, top, None)?;
            }
        }
        Some(core::mem::take(&mut self.found)).filter(|found| !found.is_empty())
    }

    /// Closes a rule that has `count` phrases before `end` and then `inner`, and all that can be around it.
    fn close(
        &mut self,
        path: &Path<T::Node>,
        rule: RuleId,
        count: usize,
        end: usize,
        inner: Option<Node<T::Node>>,
    ) -> Option<()> {
        let machine = self.machine;
        let facts = &machine.facts[rule.0 as usize];
        let (production, Order { growth, .. }) = machine.ordered(rule.0)?;
        self.allowance = self.allowance.checked_sub(1)?;
        if self.reach == Reach::LowestPhrase && (count > end || count == end && growth == Growth::Base) {
            self.found.push(Node::Known(path.phrases[0]));
            return Some(());
        }
        let start = end.checked_sub(count)?;
        // One more layer on a phrase that is under way would only add to what is unknown.
        if self.chain.contains(&(facts.symbol, start)) {
            return Some(());
        }
        let node = self.node(production, &path.phrases[start..end], inner);
        if facts.is_start || self.reach == Reach::LowestPhrase && start == 0 {
            self.found.push(node);
            return Some(());
        }
        self.chain.push((facts.symbol, start));
        let after = machine.goto(path.states[start], &machine.reductions[rule.0 as usize])?;
        for &(parent, dot) in &machine.state(after).items {
            self.close(path, parent, (dot as usize).checked_sub(1)?, start, Some(node))?;
        }
        self.chain.pop().map(drop)
    }

    fn node(&mut self, production: ProductionId, phrases: &[T::Node], inner: Option<Node<T::Node>>) -> Node<T::Node> {
        let syntax = &self.machine.syntax;
        if syntax.is_list_chain(&syntax.productions[production]) {
            return inner.unwrap_or(Node::Unknown);
        }
        let first = self.children.len();
        self.children.extend(phrases.iter().map(|&phrase| Node::Known(phrase)).chain(inner).chain([Node::Unknown]));
        self.closed.push((production, first..self.children.len()));
        Node::Closed(self.closed.len() - 1)
    }
}

impl<T: Trees> Trees for Futures<'_, T> {
    type Node = Node<T::Node>;

    fn are_same(&self, a: Self::Node, b: Self::Node) -> bool {
        matches!((a, b), (Node::Known(a), Node::Known(b)) if self.trees.are_same(a, b))
    }

    fn size(&self, node: Self::Node) -> u32 {
        if let Node::Known(node) = node { self.trees.size(node) } else { u32::MAX }
    }

    fn production(&self, node: Self::Node) -> Option<ProductionId> {
        match node {
            Node::Known(node) => self.trees.production(node),
            Node::Closed(index) => Some(self.closed[index].0),
            Node::Unknown => None,
        }
    }

    fn children(&self, node: Self::Node, add: &mut impl FnMut(Self::Node)) {
        match node {
            Node::Known(node) => self.trees.children(node, &mut |child| add(Node::Known(child))),
            Node::Closed(index) => self.children[self.closed[index].1.clone()].iter().copied().for_each(add),
            Node::Unknown => {}
        }
    }

    fn compare_closed(&self, a: Self::Node, b: Self::Node) -> Option<Ordering> {
        let (Node::Known(a), Node::Known(b)) = (a, b) else { return None };
        self.trees.compare_closed(a, b)
    }
}
