//! The files of a grammar, and places in them.

use std::path::PathBuf;

use spinney_tables::{IdVec, Notation, ids};

use crate::peg::Pair;

ids!(FileId);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub(crate) fn of(file: FileId, pair: &Pair<'_>) -> Self {
        let start = pair.as_span().start();
        Self { file, start, end: start + pair.as_str().trim_end().len() }
    }
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// Its name from its search folder, which is the same on every machine.
    pub name: String,
    /// None for text that was given in memory.
    pub path: Option<PathBuf>,
    pub text: String,
    pub is_dependency: bool,
    /// Known once the file is read.
    pub notation: Notation,
    line_starts: Vec<usize>,
}

pub type Sources = IdVec<FileId, SourceFile>;

impl SourceFile {
    pub fn new(name: &str, path: Option<PathBuf>, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        // A lone carriage return ends a line too, and this keeps every offset.
        let bytes = text.as_bytes();
        let lone = |(at, c)| if c == '\r' && bytes.get(at + 1) != Some(&b'\n') { '\n' } else { c };
        let text: String = text.char_indices().map(lone).collect();
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { name: name.to_owned(), path, text, is_dependency: false, notation: Notation::Sdf2, line_starts }
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// What messages call it.
    pub fn shown(&self) -> String {
        self.path.as_ref().map_or_else(|| self.name.clone(), |path| path.display().to_string())
    }
}
