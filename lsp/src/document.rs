//! Texts, and places in them. Neither ever changes, so any thread may hold on to them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use spinney::LineIndex;

use crate::language::{Language, Memo, Reading};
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
    pub(crate) file: FileKey,
    path: Option<PathBuf>,
    lines: OnceLock<LineIndex>,
    reading: Memo,
}

/// The same for all URIs of one file, such as `a(1)` and `a%281%29`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FileKey {
    Path(PathBuf),
    /// For a text that is in no file.
    Uri(String),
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

impl FileKey {
    pub fn of(uri: &str) -> Self {
        match uri::to_path(uri) {
            Some(path) => Self::Path(path.canonicalize().unwrap_or(path)),
            None => Self::Uri(uri.to_owned()),
        }
    }
}

impl Desk {
    /// The open document of a URI, however that is spelled.
    pub(crate) fn find(&self, uri: &str) -> Option<&Arc<Document>> {
        self.documents.get(uri).or_else(|| {
            let file = FileKey::of(uri);
            self.documents.values().find(|document| document.file == file)
        })
    }
}

impl Document {
    pub(crate) fn new(uri: String, version: Option<i32>, text: String) -> Self {
        Self {
            file: FileKey::of(&uri),
            path: uri::to_path(&uri),
            uri,
            version,
            whole: text,
            lines: OnceLock::new(),
            reading: Memo::default(),
        }
    }

    /// A file that is not open.
    pub fn saved(path: &Path, text: String) -> Self {
        Self { path: Some(path.to_owned()), ..Self::new(uri::from_path(path), None, text) }
    }

    pub fn is_open(&self) -> bool {
        self.version.is_some()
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

    /// Its path; or for a text that is in no file, that of the file which it seems to be another version of.
    pub fn original(&self) -> Option<PathBuf> {
        self.path.clone().or_else(|| uri::to_original(&self.uri).filter(|path| path.is_file()))
    }

    /// Whether it is only another version of a file, such as the old side of a diff.
    pub(crate) fn is_old_version(&self) -> bool {
        self.path.is_none() && self.original().is_some()
    }

    pub(crate) fn reading(&self, language: &Arc<Language>, cancel: &Arc<AtomicBool>) -> Arc<Reading> {
        self.reading.get(language, self.text(), cancel)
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
