//! An owned syntax tree of any depth. The generated types are plain, so all that is done to them recurses, and they
//! cannot have a `Drop` of their own without losing their patterns. So it is the stack that is fitted to the tree.

use alloc::format;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Deref;
use std::hash::DefaultHasher;
use std::thread;

use super::Ast;
use super::read::{DEPTH, to_ast};
use crate::error::LimitError;
use crate::tree::{Node, NodeKind, Visit};

/// The bytes of stack for each level. Serde takes 10 KiB for Java's expressions in a debug build, and all else less.
const STACK_PER_LEVEL: usize = 16 << 10;

/// An owned syntax tree of any depth, from a view's `to_deep_ast`.
///
/// It converts, clones, compares, hashes, prints with `Debug` and drops on a thread whose stack fits the tree, and
/// [`Deep::with`] runs your own recursion there. A tree within the usual limit needs no thread.
///
/// It dereferences to the root, for work that does not recurse.
pub struct Deep<T: Send + Sync> {
    /// None only while it is dropped.
    root: Option<T>,
    depth: usize,
}

/// Fails only if the system has no thread with such a stack, as WebAssembly has none.
pub fn to_deep_ast<T: Ast + Send + Sync>(node: Node<'_>) -> Result<Deep<T>, LimitError> {
    let too_deep = match to_ast(node, DEPTH) {
        Ok(root) => return Ok(Deep { root: Some(root), depth: DEPTH }),
        Err(too_deep) => too_deep,
    };
    let depth = depth_of(node);
    let root = with_room(depth, || to_ast(node, depth)).unwrap_or(Err(too_deep))?;
    Ok(Deep { root: Some(root), depth })
}

/// At least the number of generated types that lie inside one another.
fn depth_of(root: Node<'_>) -> usize {
    let can_be_type = |node: Node<'_>| !matches!(node.kind(), NodeKind::List | NodeKind::Option);
    let mut depth = 0;
    let mut greatest = 0;
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) => depth += usize::from(can_be_type(node)),
            Visit::Leave(node) => depth -= usize::from(can_be_type(node)),
        }
        greatest = greatest.max(depth);
    }
    greatest
}

/// Does some work on a stack that fits a tree of this depth. None if the system refuses the thread.
fn with_room<R: Send>(depth: usize, work: impl FnOnce() -> R + Send) -> Option<R> {
    if depth <= DEPTH {
        return Some(work());
    }
    let builder = thread::Builder::new().stack_size(depth.checked_mul(STACK_PER_LEVEL)?);
    thread::scope(|scope| {
        let outcome = builder.spawn_scoped(scope, work).ok()?.join();
        Some(outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

const HAD_ROOM: &str = "the system has no more room for the stack of a deep tree";
const HAS_ROOT: &str = "a tree has its root until it is dropped";

impl<T: Send + Sync> Deep<T> {
    /// Runs your code with 16 KiB of stack for each level of the tree: a visitor, an evaluator, serde or a printer.
    ///
    /// # Panics
    /// If the system refuses a thread like the one on which the tree was made.
    pub fn with<'tree, R: Send>(&'tree self, work: impl FnOnce(&'tree T) -> R + Send) -> R {
        with_room(self.depth, || work(self)).expect(HAD_ROOM)
    }

    /// The same for code that changes the tree. The stack stays that of the tree as it was parsed.
    ///
    /// # Panics
    /// As for [`Deep::with`].
    pub fn with_mut<R: Send>(&mut self, work: impl FnOnce(&mut T) -> R + Send) -> R {
        let root = self.root.as_mut().expect(HAS_ROOT);
        with_room(self.depth, || work(root)).expect(HAD_ROOM)
    }
}

impl<T: Send + Sync> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.root.as_ref().expect(HAS_ROOT)
    }
}

impl<T: Send + Sync> Drop for Deep<T> {
    fn drop(&mut self) {
        with_room(self.depth, || self.root = None);
        // If there was no room, a leak is better than an overflow.
        core::mem::forget(self.root.take());
    }
}

impl<T: Send + Sync + Clone> Clone for Deep<T> {
    fn clone(&self) -> Self {
        Self { root: Some(self.with(T::clone)), depth: self.depth }
    }
}

/// A comparison goes no deeper than either tree.
impl<T: Send + Sync + PartialEq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        self.with(|root| *root == **other)
    }
}

impl<T: Send + Sync + Eq> Eq for Deep<T> {}

/// The caller's hasher cannot go to another thread.
impl<T: Send + Sync + Hash> Hash for Deep<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut own = DefaultHasher::new();
        self.with(|root| root.hash(&mut own));
        state.write_u64(own.finish());
    }
}

/// A tree beyond the usual limit is printed on one line, since `{:#?}` would take the square of its depth.
impl<T: Send + Sync + fmt::Debug> fmt::Debug for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.depth <= DEPTH { T::fmt(self, f) } else { f.write_str(&self.with(|root| format!("{root:?}"))) }
    }
}
