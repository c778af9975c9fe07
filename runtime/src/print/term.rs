//! An owned syntax tree without its Rust types.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{IdVec, Origin, ids};

use crate::ast::Ast;

ids!(PartId);

/// Internal. One level of an owned syntax tree, as generated code shows it.
pub enum Term<'a> {
    Text(Cow<'a, str>),
    /// Whether an optional literal is there.
    Flag(bool),
    Option(Option<&'a dyn Ast>),
    /// Without separators if they are literals.
    List {
        items: Vec<&'a dyn Ast>,
        separators: Option<Vec<&'a dyn Ast>>,
    },
    Tuple(Vec<&'a dyn Ast>),
    /// It is made by any of these productions. Each field has its position among the children.
    Phrase {
        origins: &'static [u32],
        fields: Vec<(usize, &'a dyn Ast)>,
    },
}

impl<'a> Term<'a> {
    /// The last field comes first.
    pub fn phrase(origins: &'static [u32], fields: &[(usize, &'a dyn Ast)]) -> Self {
        Self::Phrase { origins, fields: fields.iter().rev().copied().collect() }
    }
}

/// A term whose children are numbered.
#[derive(Clone)]
pub(super) enum Part<'a> {
    Text(Cow<'a, str>),
    Flag(bool),
    Option(Option<PartId>),
    List {
        items: Range<u32>,
        separators: Option<Range<u32>>,
    },
    Tuple(Range<u32>),
    Phrase {
        origins: &'static [u32],
        fields: Vec<(usize, PartId)>,
    },
    /// A production that the printer has put around another part: brackets, or an injection on the way to them.
    Wrapper {
        origin: Origin,
        position: usize,
        inner: PartId,
    },
}

/// The root is the first.
pub(super) fn flatten(root: &dyn Ast) -> IdVec<PartId, Part<'_>> {
    let mut values = alloc::vec![root];
    let mut parts = IdVec::default();
    while let Some(value) = values.get(parts.len()) {
        let term = value.term();
        let mut add = |children: &[_]| {
            values.extend_from_slice(children);
            (values.len() - children.len()) as u32..values.len() as u32
        };
        parts.push(match term {
            Term::Text(text) => Part::Text(text),
            Term::Flag(is_there) => Part::Flag(is_there),
            Term::Option(item) => Part::Option(item.map(|item| PartId(add(&[item]).start))),
            Term::List { items, separators } => {
                Part::List { items: add(&items), separators: separators.map(|own| add(&own)) }
            }
            Term::Tuple(members) => Part::Tuple(add(&members)),
            Term::Phrase { origins, fields } => {
                let fields = fields.into_iter().map(|(position, field)| (position, PartId(add(&[field]).start)));
                Part::Phrase { origins, fields: fields.collect() }
            }
        });
    }
    parts
}
