//! What a tree and all its nodes share.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::{Deref, Range};
use core::panic::RefUnwindSafe;

use once_cell::race::OnceBox;
use spinney_tables::Syntax;

use super::links::Links;
use super::node::Node;
use super::records::Record;

/// A tree, whatever the type of its root.
///
/// Nodes see the caches as a trait object. Clippy would otherwise find their atomics, and warn every user who makes a
/// node the key of a map.
#[derive(Clone)]
pub(crate) struct TreeData<'input, C: ?Sized = dyn Borrow<Caches> + Send + Sync + RefUnwindSafe> {
    pub syntax: Arc<Syntax>,
    pub text: Text<'input>,
    /// Never empty. The last is the hidden node of the entry, above the root.
    pub records: Vec<Record>,
    pub caches: C,
}

#[derive(Clone)]
pub(crate) enum Text<'input> {
    Borrowed(&'input str),
    Shared(Arc<str>),
}

/// What is worked out when a tool first asks for it.
#[derive(Clone, Default)]
pub(crate) struct Caches {
    links: OnceBox<Vec<Links>>,
    remarks: OnceBox<Vec<Range<usize>>>,
    /// The tokens that a lexer with modes has hidden, white space aside.
    pub(super) hidden: Vec<Range<usize>>,
    /// Set by recovery, so that no other tree is searched for them.
    pub may_have_repairs: bool,
}

impl<'input> TreeData<'input, Caches> {
    /// The hidden node above the root.
    pub fn top(&self) -> Node<'_> {
        Node::new(self, self.records.len() as u32 - 1, 0)
    }

    /// The same tree over a copy of its text.
    pub fn with_text(self, text: Arc<str>) -> TreeData<'static, Caches> {
        TreeData { syntax: self.syntax, text: Text::Shared(text), records: self.records, caches: self.caches }
    }
}

impl<'tree> TreeData<'tree> {
    /// One for each record.
    pub fn links(&'tree self) -> &'tree [Links] {
        self.caches.borrow().links.get_or_init(|| Box::new(Links::of(self)))
    }

    pub(super) fn hidden(&self) -> &[Range<usize>] {
        &self.caches.borrow().hidden
    }

    /// The indices of those among some records that recovery made.
    pub fn repairs(&self, among: Range<u32>) -> Vec<u32> {
        let among = if self.caches.borrow().may_have_repairs { among } else { 0..0 };
        among.filter(|&index| self.records[index as usize].is_repair()).collect()
    }

    /// The spans of all comments and line continuations, in order.
    pub fn remarks(&self) -> &[Range<usize>] {
        self.caches.borrow().remarks.get_or_init(|| Box::new(super::comments::find_remarks(self, core::iter::empty())))
    }
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Borrowed(text) => text,
            Self::Shared(text) => text,
        }
    }
}
