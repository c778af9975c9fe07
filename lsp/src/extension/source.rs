//! What an author's code is given.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use spinney::{Error, Tree};

use crate::document::{Desk, Document};
use crate::fault::lock;
use crate::language::{Language, Reading};
use crate::stamps::Stamps;
use crate::uri;

/// One version of a document, with its tree. All offsets count the bytes of its [text](Source::text).
#[derive(Clone)]
pub struct Source {
    pub(super) document: Arc<Document>,
    /// It has a tree.
    reading: Arc<Reading>,
    pub(super) scene: Scene,
}

/// What all sources of one question share.
#[derive(Clone)]
pub(super) struct Scene {
    pub language: Arc<Language>,
    pub desk: Arc<Desk>,
    pub shelf: Arc<Mutex<Shelf>>,
    pub cancel: Arc<AtomicBool>,
}

/// The files that an author's code has read, for as long as they stay the same.
#[derive(Default)]
pub(super) struct Shelf {
    /// None for one that cannot be read.
    documents: BTreeMap<PathBuf, Option<Arc<Document>>>,
    stamps: Stamps,
}

impl Source {
    /// Its text, without a byte-order mark.
    pub fn text(&self) -> &str {
        self.document.text()
    }

    /// Its tree. `descendants` and `Node::cast` give the generated types.
    ///
    /// If the text has syntax errors, the tree has [repairs](spinney::Node::has_errors). Tokens that are made up are
    /// empty.
    pub fn tree(&self) -> &Tree<'_> {
        self.reading.tree().expect("only a document with a tree becomes a source")
    }

    /// Its syntax errors and ambiguities, which the server shows by itself.
    pub fn errors(&self) -> &[Error] {
        &self.reading.errors
    }

    /// Its file. A text that has never been saved has none.
    pub fn path(&self) -> Option<&Path> {
        self.document.path()
    }

    /// The other documents that are open, but for old versions of files, as an editor shows in a diff.
    pub fn others(&self) -> impl Iterator<Item = Self> + use<'_> {
        self.other_documents().filter(|other| other.is_open()).filter_map(|other| self.scene.source(other))
    }

    /// Another file of the language, such as one that this imports: its text in the editor, or else on the disk.
    ///
    /// A relative path starts at this file's folder. When the file changes, diagnostics are made anew. It is None if
    /// the file cannot be read as UTF-8, or has no tree.
    pub fn read(&self, path: impl AsRef<Path>) -> Option<Self> {
        let own = self.document.original();
        let folder = own.as_deref().and_then(Path::parent).or(self.scene.desk.folders.first().map(PathBuf::as_path));
        let path = folder.unwrap_or(Path::new("")).join(path);
        let open = self.scene.desk.find(&uri::from_path(&path)).cloned();
        self.scene.source(&open.or_else(|| lock(&self.scene.shelf).read(&path))?)
    }

    /// Whether nobody waits for the answer any more. Slow code may then return anything.
    pub fn is_cancelled(&self) -> bool {
        self.scene.cancel.load(Ordering::Relaxed)
    }

    /// Those of the desk. An old version of a file stands in for that file.
    pub(super) fn other_documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        let own = self.document.original();
        let is_other = move |other: &&Arc<Document>| {
            other.file != self.document.file && !other.is_old_version() && (own.is_none() || other.original() != own)
        };
        self.scene.desk.documents.values().filter(is_other)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("uri", &self.document.uri).finish_non_exhaustive()
    }
}

impl Scene {
    /// None if the document has no tree.
    pub fn source(&self, document: &Arc<Document>) -> Option<Source> {
        let reading = document.reading(&self.language, &self.cancel);
        reading.tree()?;
        Some(Source { document: document.clone(), reading, scene: self.clone() })
    }
}

impl Shelf {
    fn read(&mut self, path: &Path) -> Option<Arc<Document>> {
        self.stamps.watch(path);
        let read = || {
            // A pipe or a device might never end.
            let text = path.is_file().then(|| std::fs::read_to_string(path))?.ok()?;
            Some(Arc::new(Document::saved(path, text)))
        };
        self.documents.entry(path.to_owned()).or_insert_with(read).clone()
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.documents.keys()
    }

    /// Forgets the files that have changed, and returns whether any has.
    pub fn update(&mut self) -> bool {
        let changed = self.stamps.changed();
        self.documents.retain(|path, _| !changed.contains(path));
        !changed.is_empty()
    }
}
