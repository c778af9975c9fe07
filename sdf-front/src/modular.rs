//! Tells the modules of the 1990s from those of SDF2, which took over their frame.
//!
//! Many a module is valid in both, so the grammar is judged as a whole. It is classic if its top module is no SDF2, or
//! if all its modules can be classic and one gives a reason: it is no SDF2, or has a class such as `[ \t\n]`, whose
//! space SDF2 would skip. Otherwise the grammar is SDF2, and a module that is not has a slip.

use std::collections::{BTreeMap, BTreeSet};

use spinney_tables::Notation;

use crate::ast::Module;
use crate::classic::{self, Frame};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::dialect::{Dialect, is_sdf3_file, name_after_file, recognize};
use crate::load::Definition;
use crate::source::{FileId, SourceFile, Sources, Span};

/// What only SDF2 has. A text with one of these is no classic module with a slip.
const MARKS_OF_SDF2: [&str; 3] = ["cons(", "start-symbols", "-/-"];

/// The files that only the classic reader takes, each with its error as SDF2.
#[derive(Default)]
pub(crate) struct Doubts(BTreeMap<FileId, Diagnostic>);

impl Doubts {
    /// Gives a file that could not be read a second chance. The module is good only for its name and its imports.
    pub fn admit(&mut self, file: FileId, source: &SourceFile, error: Diagnostic) -> Result<Module, Diagnostic> {
        if recognize(&source.text) != Dialect::Sdf2 || is_sdf3_file(&source.name) {
            return Err(error);
        }
        match classic::read(file, &source.text, Frame::Modular) {
            Ok(mut unlinked) => {
                self.0.insert(file, error);
                name_after_file(&mut unlinked.module, source);
                Ok(unlinked.module)
            }
            Err(other)
                if other.span() > error.span() && !MARKS_OF_SDF2.iter().any(|mark| source.text.contains(mark)) =>
            {
                let further = other.span().filter(|other| error.span().is_some_and(|first| other.start >= first.end));
                Err(error.label(further, format!("as SDF of 1989, it is read up to here: {}", other.message)))
            }
            Err(_) => Err(error),
        }
    }

    /// Reads the grammar again if it is classic, and else reports the errors.
    pub fn settle(mut self, definition: &mut Definition, sources: &Sources, diagnostics: &mut Diagnostics) {
        let files: BTreeSet<FileId> = definition.modules.values().map(|module| module.span.file).collect();
        self.0.retain(|file, _| files.contains(file));
        let spaces = diagnostics.iter().filter(|diagnostic| diagnostic.kind == Kind::IgnoredSpace);
        // Some SDF2 grammars write `~[ ]` for any character.
        let is_any = |span: &Span| {
            let text = &sources[span.file].text;
            text[..span.start].ends_with('~') && !text[span.start..span.end].contains('\\')
        };
        let has_space = spaces.filter_map(Diagnostic::span).any(|span| files.contains(&span.file) && !is_any(&span));
        if self.0.is_empty() && !has_space {
            return;
        }
        let mut classic = Vec::new();
        let mut only_modern = None;
        for module in definition.modules.values() {
            let text = &sources[module.span.file].text;
            match classic::read(module.span.file, text, Frame::Modular) {
                _ if sources[module.span.file].notation == Notation::Sdf3 => only_modern = only_modern.or(Some(module)),
                _ if recognize(text) != Dialect::Sdf2 => {}
                Ok(mut unlinked) => {
                    unlinked.module.name.clone_from(&module.name);
                    classic.push(unlinked);
                }
                Err(_) => only_modern = only_modern.or(Some(module)),
            }
        }
        let top = definition.modules[&definition.top].span.file;
        let is_classic = match only_modern {
            Some(_) => self.is_sure(top, sources),
            None => self.0.keys().any(|&file| self.is_sure(file, sources)) || has_space && self.0.is_empty(),
        };
        if !is_classic {
            let note = only_modern.map(|Module { name, span, .. }| {
                format!(
                    "this would be valid as SDF of 1989, but the module `{name}` is {}",
                    sources[span.file].notation
                )
            });
            diagnostics.extend(self.0.into_values().map(|error| note.iter().fold(error, Diagnostic::note)));
            return;
        }
        let is_read_again = |file: FileId| classic.iter().any(|unlinked| unlinked.module.span.file == file);
        diagnostics.retain(|earlier| earlier.is_error || earlier.span().is_none_or(|span| !is_read_again(span.file)));
        classic::link(classic, &mut definition.modules, diagnostics);
        definition.dialect = Dialect::Sdf1989;
    }

    /// `[^a]` is a class in classic SDF, but far more often a habit from regular expressions.
    fn is_sure(&self, file: FileId, sources: &Sources) -> bool {
        let text = &sources[file].text;
        let place = self.0.get(&file).and_then(Diagnostic::span);
        place.is_some_and(|place| !(text[..place.start].ends_with('[') && text[place.start..].starts_with('^')))
    }
}
