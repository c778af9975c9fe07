//! Texts, and places in them. Neither ever changes, so any thread may hold on to them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use spinney::LineIndex;

use crate::uri;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// One version of a text that is open in the editor, or the text of a file that is not.
#[derive(Debug)]
pub struct Document {
    pub(crate) uri: String,
    /// The editor's number for it; none if it is not open.
    pub(crate) version: Option<i32>,
    /// With the byte-order mark, if the editor sent one.
    pub(crate) whole: String,
    path: Option<PathBuf>,
    lines: OnceLock<LineIndex>,
}

/// Byte offsets into the [text](Document::text) of a document.
#[derive(Clone, Debug)]
pub struct Place {
    pub document: Arc<Document>,
    pub span: Range<usize>,
}

/// All that the editor has open at one moment.
#[derive(Clone, Debug, Default)]
pub struct Desk {
    /// By URI.
    pub documents: BTreeMap<String, Arc<Document>>,
    pub folders: Vec<PathBuf>,
}

impl Document {
    pub(crate) fn open(uri: String, version: i32, text: String) -> Self {
        Self { path: uri::to_path(&uri), uri, version: Some(version), whole: text, lines: OnceLock::new() }
    }

    /// A file that is not open.
    pub fn saved(path: &Path, text: String) -> Self {
        let path_buffer = Some(path.to_owned());
        Self { uri: uri::from_path(path), version: None, whole: text, path: path_buffer, lines: OnceLock::new() }
    }

    /// Without a byte-order mark.
    pub fn text(&self) -> &str {
        self.whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.whole)
    }

    pub fn uri(&self) -> &str {
        &self.uri
    }

    /// None for a text that is in no file.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn place(self: &Arc<Self>, span: Range<usize>) -> Place {
        Place { document: self.clone(), span }
    }

    /// The length of its byte-order mark.
    pub(crate) fn margin(&self) -> usize {
        self.whole.len() - self.text().len()
    }

    /// Those of the whole text.
    pub(crate) fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.whole))
    }
}
