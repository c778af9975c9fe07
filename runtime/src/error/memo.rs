//! What the wording of one error learns of the grammar, kept for the next. A text with many errors has few kinds.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{FilterId, ProductionId, SymbolId};

use super::expected::Expected;
use super::item::Item;
use crate::map::Map;

#[derive(Default)]
pub(crate) struct Memo {
    pub(super) expectations: Map<Juncture, Expectation>,
    /// By a production's first symbol and its result: whether it can start with a phrase of its own sort.
    pub(super) left_open: Map<(SymbolId, SymbolId), bool>,
    pub(super) first_tokens: Map<SymbolId, Vec<SymbolId>>,
    /// The productions that may not be a child with this filter, there or below injections.
    pub(super) banned: Map<(SymbolId, FilterId), Vec<ProductionId>>,
}

/// All that an [`Expectation`] depends on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Juncture {
    pub tokens: Vec<Option<SymbolId>>,
    pub items: Vec<Item>,
    pub missing: Option<SymbolId>,
}

/// What could have come next.
pub(super) struct Expectation {
    pub all: Vec<Expected>,
    /// What the message names.
    pub headline: Vec<String>,
}
