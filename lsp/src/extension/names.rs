//! From the mentions that an author lists in each document, to all mentions of one thing.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spinney::Spanned;

use super::Hooks;
use super::source::Source;
use crate::document::{Document, FileKey};
use crate::fault::lock;
use crate::listing::files_below;
use crate::uri;

/// A token that defines or uses something. Mentions with one *key* are of the same thing.
///
/// Where a document has one scope, the name itself is a key. Where scopes nest, take the offset of the definition:
///
/// ```
/// use spinney_lsp::Mention;
///
/// // let x = 1 in let x = x in x
/// let outer = [Mention::definition(4..5, 4), Mention::usage(21..22, 4)];
/// let inner = [Mention::definition(17..18, 17), Mention::usage(26..27, 17)];
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Mention {
    pub(super) span: Range<usize>,
    pub(super) key: String,
    pub(super) is_definition: bool,
    pub(super) is_shared: bool,
}

impl Mention {
    /// A name where it is declared or defined.
    pub fn definition(place: impl Spanned, key: impl Display) -> Self {
        Self { span: place.byte_range(), key: key.to_string(), is_definition: true, is_shared: false }
    }

    /// A name where it is used. List those that have no definition too, so that no rename captures them.
    pub fn usage(place: impl Spanned, key: impl Display) -> Self {
        Self { is_definition: false, ..Self::definition(place, key) }
    }

    /// Makes its key hold in all files, and not just in its own. Put into the key all that tells such things apart:
    /// `type geometry::Point`.
    pub fn shared(self) -> Self {
        Self { is_shared: true, ..self }
    }
}

/// A source with its mentions, in order. Each has text.
pub(super) struct Indexed {
    pub source: Source,
    pub mentions: Vec<Mention>,
}

/// One mention, and the files in which its thing may be mentioned.
pub(super) struct Search {
    pub target: Mention,
    /// The first has the target.
    pub files: Vec<Indexed>,
    /// Those that have the name somewhere, but no tree.
    pub unreadable: Vec<Arc<Document>>,
}

impl Indexed {
    pub fn new(hooks: &Hooks, source: Source) -> Self {
        let mut mentions = hooks.names.as_ref().map(|names| names(&source)).unwrap_or_default();
        mentions.retain(|mention| source.text().get(mention.span.clone()).is_some_and(|text| !text.is_empty()));
        mentions.sort_by_key(|mention| (mention.span.start, mention.span.end));
        Self { source, mentions }
    }
}

impl Search {
    /// Within one source. A cursor right after a name is in that name.
    pub fn at(hooks: &Hooks, source: Source, offset: usize) -> Option<Self> {
        let own = Indexed::new(hooks, source);
        let target = own.mentions.iter().rfind(|own| own.span.start <= offset && offset <= own.span.end)?.clone();
        Some(Self { target, files: vec![own], unreadable: Vec::new() })
    }

    pub fn name(&self) -> &str {
        &self.files[0].source.text()[self.target.span.clone()]
    }

    /// For a shared key, takes in the other files whose text has the name, or another one, in any case.
    pub fn widened(mut self, hooks: &Hooks, other_name: Option<&str>) -> Self {
        if !self.target.is_shared {
            return self;
        }
        let names: Vec<&str> = [self.name()].into_iter().chain(other_name).collect();
        let own = self.files[0].source.clone();
        let has_a_name = |neighbour: &Neighbour| names.iter().any(|name| has_name(neighbour.document.text(), name));
        let neighbours: Vec<Neighbour> = neighbours(&own).filter(has_a_name).collect();
        for Neighbour { document, is_utf8 } in neighbours {
            match is_utf8.then(|| own.scene.source(&document)).flatten() {
                Some(source) => self.files.push(Indexed::new(hooks, source)),
                None => self.unreadable.push(document),
            }
        }
        self
    }

    pub fn is_of_target(&self, mention: &Mention) -> bool {
        mention.key == self.target.key && mention.is_shared == self.target.is_shared
    }

    /// All mentions of the target's thing, each with its document.
    pub fn found(&self) -> impl Iterator<Item = (&Arc<Document>, &Mention)> {
        let all = self.files.iter().flat_map(|file| file.mentions.iter().map(|own| (&file.source.document, own)));
        all.filter(|(_, mention)| self.is_of_target(mention))
    }
}

pub(super) fn has_name(text: &str, name: &str) -> bool {
    text.contains(name) || text.to_lowercase().contains(&name.to_lowercase())
}

struct Neighbour {
    document: Arc<Document>,
    /// If not, its text only roughly is that of the file.
    is_utf8: bool,
}

/// The other open documents; the files that the author's code has read; and the relatives of all those.
fn neighbours(source: &Source) -> impl Iterator<Item = Neighbour> {
    let desk = &source.scene.desk;
    let mut paths: BTreeSet<PathBuf> = lock(&source.scene.shelf).paths().cloned().collect();
    let own = source.document.original();
    let known = desk.documents.values().filter_map(|document| document.path()).chain(own.as_deref());
    let extensions: BTreeSet<_> = known.filter_map(Path::extension).collect();
    let is_relative = |path: &PathBuf| path.extension().is_some_and(|extension| extensions.contains(extension));
    paths.extend(surroundings(&desk.folders, own.as_deref()).into_iter().filter(is_relative));

    let mut seen: BTreeSet<_> = desk.documents.values().map(|document| document.file.clone()).collect();
    let key_of = |path: &Path| FileKey::of(&uri::from_path(path));
    seen.extend(own.as_deref().map(key_of));
    paths.retain(|path| path.is_file() && seen.insert(key_of(path)));
    let closed = paths.into_iter().filter(|_| !source.is_cancelled()).filter_map(read);
    let open = source.other_documents().map(|document| Neighbour { document: document.clone(), is_utf8: true });
    open.chain(closed)
}

/// The files of the workspace; or for a file outside that, those beside it.
fn surroundings(folders: &[PathBuf], file: Option<&Path>) -> Vec<PathBuf> {
    let outside = file.filter(|file| !folders.iter().any(|folder| file.starts_with(folder)));
    match outside.and_then(Path::parent) {
        Some(folder) => folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect(),
        None => folders.iter().flat_map(|folder| files_below(folder)).collect(),
    }
}

fn read(path: PathBuf) -> Option<Neighbour> {
    let bytes = std::fs::read(&path).ok()?;
    let document = Arc::new(Document::saved(&path, String::from_utf8_lossy(&bytes).into_owned()));
    Some(Neighbour { document, is_utf8: std::str::from_utf8(&bytes).is_ok() })
}
