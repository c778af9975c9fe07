//! The traits of the typed syntax tree. Generated types are views: each is a [`Node`] with a known production.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::children::Children;
use super::node::{Node, NodeKind};

/// Names a start symbol, and through it the type of a tree's root. Only generated code implements it.
pub trait Start {
    /// The type of the root.
    type Root<'tree>: FromNode<'tree>;

    /// Internal. Whether the root's type says which of several start symbols was found.
    #[doc(hidden)]
    const IS_CHOICE: bool = false;
}

/// The [`Start`] of parsers without generated types: the root is a [`Node`].
#[derive(Clone, Copy, Debug)]
pub enum Untyped {}

impl Start for Untyped {
    type Root<'tree> = Node<'tree>;
}

/// A type that generated accessors return. Only Spinney and generated code implement it.
pub trait FromNode<'tree>: Sized {
    /// Internal. Panics if the node is not of this type.
    #[doc(hidden)]
    fn from_node(node: Node<'tree>) -> Self;
}

/// A generated type: that of a sort, or of one of its constructors. Only generated code implements it.
pub trait View<'tree>: Sized {
    /// Internal. The brackets that it looks through, as `inside_brackets` takes them.
    #[doc(hidden)]
    const BRACKETS: &'static [(u32, usize)] = &[];

    /// Internal. The node as this type, if it is one.
    #[doc(hidden)]
    fn viewing(node: Node<'tree>) -> Option<Self>;

    /// Internal. The untyped node.
    #[doc(hidden)]
    fn viewed(&self) -> Node<'tree>;
}

impl<'tree> Node<'tree> {
    /// This node as a generated type of its grammar, if it is one: `node.cast::<exp::Add>()`.
    pub fn cast<T: View<'tree>>(self) -> Option<T> {
        T::viewing(self)
    }

    /// Those of this node and all below it that are of one generated type, parents first.
    pub fn descendants<T: View<'tree>>(&self) -> impl Iterator<Item = T> + use<'tree, T> {
        let is_bracket = |node: &Node<'_>| T::BRACKETS.iter().any(|bracket| bracket.0 == origin(*node));
        self.walk().nodes().filter(move |node| !is_bracket(node)).filter_map(T::viewing)
    }
}

impl<'tree> FromNode<'tree> for Node<'tree> {
    fn from_node(node: Node<'tree>) -> Self {
        node
    }
}

impl<'tree> FromNode<'tree> for &'tree str {
    fn from_node(node: Node<'tree>) -> Self {
        unwrap(node).text()
    }
}

/// The span of a token.
impl FromNode<'_> for Range<usize> {
    fn from_node(node: Node<'_>) -> Self {
        unwrap(node).span()
    }
}

impl<'tree> FromNode<'tree> for char {
    fn from_node(node: Node<'tree>) -> Self {
        unwrap(node).text().chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

impl<'tree> FromNode<'tree> for () {
    fn from_node(_: Node<'tree>) -> Self {}
}

impl<'tree, T: FromNode<'tree>> FromNode<'tree> for Option<T> {
    fn from_node(node: Node<'tree>) -> Self {
        unwrap(node).child(0).map(T::from_node)
    }
}

macro_rules! tuples {
    ($last:ident) => {};
    ($first:ident $($rest:ident)+) => {
        impl<'tree, $first: FromNode<'tree>, $($rest: FromNode<'tree>),+> FromNode<'tree> for ($first, $($rest),+) {
            fn from_node(node: Node<'tree>) -> Self {
                let mut members = members(unwrap(node));
                let mut next = || guaranteed(members.next());
                ($first::from_node(next()), $($rest::from_node(next())),+)
            }
        }
        tuples!($($rest)+);
    };
}
tuples!(A B C D E F G H I J K L);

/// What the grammar says a tree must have.
#[inline]
pub fn guaranteed<T>(value: Option<T>) -> T {
    value.expect("a tree is a derivation in its grammar")
}

/// The node inside any brackets. Each kind of bracket is the origin of its production and the position of its content.
#[inline]
pub fn inside_brackets<'tree>(mut node: Node<'tree>, brackets: &[(u32, usize)]) -> Node<'tree> {
    while let Some(&(_, position)) = brackets.iter().find(|bracket| bracket.0 == origin(node)) {
        node = child(node, position);
    }
    node
}

fn members<'tree>(node: Node<'tree>) -> impl Iterator<Item = Node<'tree>> {
    node.children().filter(|child| !matches!(child.kind(), NodeKind::Literal | NodeKind::Error))
}

/// A sequence with one symbol that is no literal has that symbol's type.
pub fn unwrap(mut node: Node<'_>) -> Node<'_> {
    while node.symbol().is_some_and(|symbol| node.tree.syntax.is_plain_group(symbol)) {
        let mut members = members(node);
        let (Some(only), None) = (members.next(), members.next()) else { break };
        node = only;
    }
    node
}

/// The child at `position`, literals counted.
#[inline]
pub fn child<'tree, T: FromNode<'tree>>(node: Node<'tree>, position: usize) -> T {
    T::from_node(guaranteed(node.child(position)))
}

/// Which production made a node, in the numbers that generated code knows; `u32::MAX` for a leaf.
#[inline]
pub fn origin(node: Node<'_>) -> u32 {
    node.production().map_or(u32::MAX, |production| production.data.origin.0)
}

/// The node, if it is of a sort and has one of some origins.
pub fn made_by<'tree>(node: Node<'tree>, sort: &str, origins: &[u32]) -> Option<Node<'tree>> {
    (origins.contains(&origin(node)) && node.sort() == sort).then_some(node)
}

/// The items of a list, typed. It is an iterator; ask the parent again for a fresh one.
pub struct List<'tree, T> {
    node: Node<'tree>,
    children: Children<'tree>,
    separated: bool,
    remaining: usize,
    item: PhantomData<fn() -> T>,
}

impl<'tree, T> List<'tree, T> {
    /// The whole list, untyped. Its children have the spans of the items, and include the separators.
    pub fn node(&self) -> Node<'tree> {
        self.node
    }

    /// Whether no items remain.
    pub fn is_empty(&self) -> bool {
        self.remaining == 0
    }

    fn take_item(&mut self, next: fn(&mut Children<'tree>) -> Option<Node<'tree>>) -> Option<Node<'tree>> {
        self.remaining = self.remaining.checked_sub(1)?;
        let mut nodes = core::iter::from_fn(|| next(&mut self.children)).filter(|node| node.kind() != NodeKind::Error);
        let item = nodes.next();
        if self.separated {
            nodes.next();
        }
        item
    }
}

impl<'tree, T> FromNode<'tree> for List<'tree, T> {
    fn from_node(node: Node<'tree>) -> Self {
        let node = unwrap(node);
        let separated = node.symbol().is_some_and(|list| node.tree.syntax.has_separators(list));
        let children = node.children();
        let count = children.clone().filter(|child| child.kind() != NodeKind::Error).count();
        Self {
            node,
            children,
            separated,
            remaining: if separated { count.div_ceil(2) } else { count },
            item: PhantomData,
        }
    }
}

impl<'tree, T: FromNode<'tree>> Iterator for List<'tree, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.take_item(Children::next).map(T::from_node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<'tree, T: FromNode<'tree>> DoubleEndedIterator for List<'tree, T> {
    fn next_back(&mut self) -> Option<T> {
        self.take_item(Children::next_back).map(T::from_node)
    }
}

impl<'tree, T: FromNode<'tree>> ExactSizeIterator for List<'tree, T> {}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        Self { children: self.children.clone(), ..*self }
    }
}

impl<T> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node.fmt(f)
    }
}
