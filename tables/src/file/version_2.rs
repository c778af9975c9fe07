//! Version 2 of the format, as it was released, and its conversion to today's.
//!
//! The types here never change. Those that they take from today's are still as they were: before one of those changes,
//! it must be copied here.

use alloc::vec::Vec;

use super::version_3::Automaton;
use crate::stored::decoded;
use crate::{Entry, File, Lexicon, Margin, Misuse, Origin, Production, Symbol, SymbolId, Template};

pub(super) struct Tables {
    syntax: Syntax,
    automata: Vec<Automaton>,
}
decoded! { struct Tables { syntax, automata } }

struct Syntax {
    symbols: Vec<Symbol>,
    productions: Vec<Production>,
    filters: Vec<Vec<Origin>>,
    misuses: Vec<Misuse>,
    entries: Vec<Entry>,
    lexicon: Lexicon,
    tokens: Vec<SymbolId>,
    layout: Option<SymbolId>,
    other_layouts: Vec<SymbolId>,
    templates: Vec<Template>,
    files: Vec<File>,
}
decoded! { struct Syntax {
    symbols, productions, filters, misuses, entries, lexicon, tokens, layout, other_layouts, templates, files
} }

impl From<Tables> for crate::Tables {
    #[inline]
    fn from(Tables { syntax: old, automata }: Tables) -> Self {
        let syntax = crate::Syntax {
            symbols: old.symbols.into(),
            productions: old.productions.into(),
            filters: old.filters.into(),
            misuses: old.misuses,
            entries: old.entries,
            lexicon: old.lexicon,
            tokens: old.tokens,
            layout: old.layout,
            other_layouts: old.other_layouts,
            margin: Margin::default(),
            templates: old.templates.into(),
            files: old.files,
            titles: Vec::new(),
            lexer: None,
        };
        Self { syntax, automata: automata.into_iter().map(Into::into).collect() }
    }
}
