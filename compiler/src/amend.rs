//! Copies of a grammar with a change, for trying a remedy.

use std::sync::Arc;

use spinney_front::ast::Attribute;
use spinney_front::{FileId, SourceFile, Span};
use spinney_tables::Notation;

use crate::analysis::Analysis;
use crate::load::{Loaded, Purpose};

/// A change to a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amendment {
    /// One more section in the top module, in its notation.
    Declare {
        /// Such as `lexical restrictions`.
        section: &'static str,
        /// Such as `Id -/- [a-z]`.
        declaration: String,
    },
    /// One more attribute on the production that is written at a place.
    Attach {
        /// Its place.
        production: Span,
        /// Such as associativity to the left.
        attribute: Attribute,
        /// Such as `left`.
        written: String,
    },
    /// Priorities mean what they do in SDF3, in every module.
    CompletePriorities,
}

impl Analysis {
    /// The grammar with a change, unless that makes an error of it. No file is read or written.
    pub fn amended(&self, amendment: &Amendment) -> Option<Self> {
        let mut options = self.options.clone();
        let mut definition = (*self.definition).clone();
        let mut sources = self.sources.clone();
        match amendment {
            Amendment::Declare { section, declaration } => {
                let notation = self.top_file().notation;
                let (name, head) =
                    if notation == Notation::Sdf3 { ("remedy.sdf3", "") } else { ("remedy.sdf", "exports") };
                let mut source =
                    SourceFile::new(name, None, &format!("module Remedy {head}\n{section}\n{declaration}\n"));
                source.notation = notation;
                let file = Arc::make_mut(&mut sources).push(source);
                let (_, mut modules) = spinney_front::read(file, &sources[file], &mut Vec::new()).ok()?;
                definition.modules.get_mut(&self.top)?.exports.append(modules.pop()?.exports);
            }
            Amendment::Attach { production: span, attribute, .. } => {
                let sections = definition.modules.values_mut().flat_map(|own| [&mut own.exports, &mut own.hiddens]);
                let mut productions = sections.flat_map(|own| &mut own.productions);
                let (_, production) = productions.find(|(_, production)| production.span == *span)?;
                production.attributes.push(attribute.clone());
            }
            Amendment::CompletePriorities => options.has_complete_priorities = true,
        }
        let loaded = Loaded { sources, definition: Some(definition), diagnostics: Vec::new() };
        options.normalize(loaded, Purpose::Parsing).ok()
    }

    /// The grammar if one of its files has another text, unless that makes an error of it.
    pub fn with_text(&self, file: FileId, text: &str, purpose: Purpose) -> Option<Self> {
        let mut options = self.options.clone();
        match &self.sources[file].path {
            Some(path) => options.unsaved.insert(path, text),
            None if file == FileId(0) => options.root = options.root.with_text(text.to_owned()),
            None => return None,
        }
        options.analyze(purpose).ok()
    }
}
