//! The types in which version 1 differs from today's format. It has no cohorts: a reject reaches its whole sort.

use alloc::vec::Vec;

use serde::Deserialize;

use super::automaton::Automaton;
use crate::ids::IdVec;
use crate::syntax::{
    self, Cohort, Entry, FilterId, Lexicon, Name, Origin, Rank, Shape, Symbol, SymbolId, Template, TemplateId,
};

#[derive(Deserialize)]
pub(super) struct Tables {
    symbols: IdVec<SymbolId, Symbol>,
    productions: Vec<Production>,
    filters: IdVec<FilterId, Vec<Origin>>,
    entries: Vec<Entry>,
    lexicon: Lexicon,
    tokens: Vec<SymbolId>,
    layout: Option<SymbolId>,
    templates: IdVec<TemplateId, Template>,
    files: Vec<Name>,
    automata: Vec<Automaton>,
}

#[derive(Deserialize)]
struct Production {
    result: SymbolId,
    symbols: Vec<SymbolId>,
    filters: Vec<FilterId>,
    shape: Shape,
    rank: Rank,
    reject: bool,
    origin: Origin,
    place: Option<(u32, u32)>,
    attributes: Vec<Name>,
}

impl From<Tables> for super::Tables {
    fn from(old: Tables) -> Self {
        let Tables { symbols, productions, filters, entries, lexicon, tokens, layout, templates, files, automata } =
            old;
        let productions = productions.into_iter().map(Into::into).collect();
        let syntax =
            syntax::Syntax { symbols, productions, filters, entries, lexicon, tokens, layout, templates, files };
        Self { syntax, automata }
    }
}

impl From<Production> for syntax::Production {
    fn from(old: Production) -> Self {
        let Production { result, symbols, filters, shape, rank, reject, origin, place, attributes } = old;
        Self { result, symbols, filters, shape, rank, reject, cohort: Cohort::WHOLE, origin, place, attributes }
    }
}
