//! The bound on nesting, which lets every stage recurse on a grammar's terms.

use crate::diagnostic::{Diagnostic, Kind};
use crate::source::Span;

/// How deep brackets and operators may nest in a grammar.
pub const DEEPEST: usize = 64;

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(Kind::Limit, format!("the grammar nests more than {DEEPEST} levels deep"))
        .label(span, "the limit is passed here")
        .help("give the inner part a sort of its own")
}
