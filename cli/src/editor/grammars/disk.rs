//! What is remembered of the file system, until it changes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spinney_build::internal::Finder;
use spinney_compiler::Libraries;
use spinney_front::sketch::Sketch;
use spinney_front::{Found, SearchPath, SourceFile, Unsaved, identity, implied_root, read_text};
use spinney_lsp::internal::{Document, Stamps, files_below};
use spinney_tables::Notation;

use crate::editor::script::{Recipe, SCRIPT, Scripts};
use crate::options::GrammarOptions;

const EXTENSIONS: [&str; 3] = ["sdf", "sdf3", "def"];
/// Molecules and databases have the same extension. A larger file is read only if it is opened or imported.
const LARGEST_LISTED: u64 = 1 << 20;

/// A grammar file, open or not.
pub struct File {
    pub document: Arc<Document>,
    pub sketch: Sketch,
    /// Its [identity], or its URI if it has no path.
    pub key: PathBuf,
    /// Where its imports are looked for, if it is a top. None if it is no version of any file.
    pub root: Option<PathBuf>,
}

/// Where the imports of one top are looked for.
pub struct Context {
    /// The folders and `definition` files that its build script and `-I` name.
    pub included: Vec<PathBuf>,
    pub root: PathBuf,
    pub finder: Arc<Finder>,
}

/// The file of an imported module.
#[derive(Clone)]
pub struct Target {
    pub path: PathBuf,
    pub key: PathBuf,
    pub is_dependency: bool,
    /// Its text, if it is built in. It is then saved at its path only when the editor is sent there.
    pub built_in: Option<&'static str>,
}

/// The grammar files and build scripts below some folders.
#[derive(Default, PartialEq)]
pub struct Listing {
    roots: BTreeSet<PathBuf>,
    pub files: BTreeSet<PathBuf>,
    scripts: BTreeSet<PathBuf>,
}

pub struct Disk {
    pub options: GrammarOptions,
    listing: Listing,
    /// The folders that the listed files are in.
    folders: Stamps,
    /// All else that has been read, or looked for.
    stamps: Stamps,
    /// By path. None if it cannot be read.
    saved: BTreeMap<PathBuf, Option<Arc<File>>>,
    /// By URI.
    open: BTreeMap<String, Arc<File>>,
    /// By the folder of a top. Tops of one crate share a finder.
    finders: BTreeMap<PathBuf, Arc<Finder>>,
    scripts: Scripts,
    targets: BTreeMap<Import, Option<Target>>,
}

/// All that decides which file an import leads to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Import {
    root: PathBuf,
    included: Vec<PathBuf>,
    module: String,
    is_in_sdf3: bool,
}

/// The name whose suffix tells its dialect.
pub fn name_of(document: &Document) -> std::borrow::Cow<'_, str> {
    document.path().map_or_else(|| document.uri().into(), Path::to_string_lossy)
}

pub fn sketch_of(document: &Document) -> Sketch {
    let name = name_of(document);
    // A second byte-order mark would be taken off, and shift every offset.
    Sketch::new(&SourceFile::new(&name, None, &format!("\u{feff}{}", document.text())))
}

impl File {
    pub fn new(document: Arc<Document>) -> Arc<Self> {
        let sketch = sketch_of(&document);
        let key = document.path().map_or_else(|| document.uri().into(), identity);
        let root = document.original().map(|path| implied_root(&path, &sketch.modules[0].name));
        Arc::new(Self { document, sketch, key, root })
    }
}

impl Context {
    /// In the order in which they are searched.
    pub fn folders(&self) -> Vec<PathBuf> {
        self.included.iter().filter(|path| !path.is_file()).chain([&self.root]).cloned().collect()
    }
}

impl Listing {
    pub fn of(roots: BTreeSet<PathBuf>) -> Self {
        let is_grammar = |path: &PathBuf| {
            path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own == *known))
                && path.metadata().is_ok_and(|own| own.is_file() && own.len() <= LARGEST_LISTED)
        };
        let all: Vec<PathBuf> = roots.iter().flat_map(|root| files_below(root)).collect();
        let scripts = all.iter().filter(|path| path.ends_with(SCRIPT)).cloned().collect();
        Self { roots, files: all.into_iter().filter(is_grammar).collect(), scripts }
    }
}

impl Disk {
    pub fn new(options: GrammarOptions) -> Self {
        Self {
            options,
            listing: Listing::default(),
            folders: Stamps::default(),
            stamps: Stamps::default(),
            saved: BTreeMap::new(),
            open: BTreeMap::new(),
            finders: BTreeMap::new(),
            scripts: Scripts::default(),
            targets: BTreeMap::new(),
        }
    }

    /// The files of these documents. All others count as closed from now on.
    pub fn open<'a>(&mut self, documents: impl Iterator<Item = &'a Arc<Document>>) -> Vec<Arc<File>> {
        let earlier = std::mem::take(&mut self.open);
        for document in documents {
            let known = earlier.get(document.uri()).filter(|file| Arc::ptr_eq(&file.document, document));
            self.open.insert(document.uri().to_owned(), known.cloned().unwrap_or_else(|| File::new(document.clone())));
            // While it is open, saving it changes nothing.
            if let Some(path) = document.path().filter(|path| self.saved.remove(*path).is_some()) {
                self.stamps.forget(path);
            }
        }
        if !earlier.keys().eq(self.open.keys()) {
            self.targets.clear();
        }
        self.open.values().cloned().collect()
    }

    pub fn list(&mut self, roots: BTreeSet<PathBuf>) -> Vec<PathBuf> {
        if roots != self.listing.roots {
            self.keep(Listing::of(roots));
        }
        self.listing.files.iter().cloned().collect()
    }

    pub fn read(&mut self, path: &Path, built_in: Option<&str>) -> Option<Arc<File>> {
        let read = || {
            let text = built_in.map(str::to_owned).or_else(|| {
                self.stamps.watch(path);
                read_text(path, self.options.encoding.as_deref(), &mut Vec::new())
            });
            Some(File::new(Arc::new(Document::saved(path, text?))))
        };
        self.saved.entry(path.to_owned()).or_insert_with(read).clone()
    }

    pub fn recipe_for(&mut self, top: &Path) -> Option<Arc<Recipe>> {
        self.scripts.recipe_for(top, &self.listing.scripts, &mut self.stamps)
    }

    pub fn context(&mut self, root: &Path, folder: &Path, recipe: Option<&Recipe>) -> Context {
        if !self.finders.contains_key(folder) {
            let new = Finder::new(Some(folder.to_owned()));
            let known = self.finders.values().find(|finder| finder.manifest() == new.manifest()).cloned();
            self.finders.insert(folder.to_owned(), known.unwrap_or_else(|| Arc::new(new)));
        }
        let included = recipe.into_iter().flat_map(Recipe::included).chain(&self.options.include).cloned().collect();
        Context { included, root: root.to_owned(), finder: self.finders[folder].clone() }
    }

    pub fn find(&mut self, context: &Context, module: &str, importer: Notation, unsaved: &Unsaved) -> Option<Target> {
        let key = Import {
            root: context.root.clone(),
            included: context.included.clone(),
            module: module.to_owned(),
            is_in_sdf3: importer == Notation::Sdf3,
        };
        if let Some(known) = self.targets.get(&key) {
            return known.clone();
        }
        let folders = context.folders();
        let search = SearchPath { folders: &folders, libraries: &|names| context.finder.to_search(names), unsaved };
        let mut missed = BTreeSet::new();
        let target =
            |path: PathBuf, is_dependency, built_in| Target { key: identity(&path), path, is_dependency, built_in };
        let found = match search.find(module, importer, &mut missed) {
            Found::InFolder { name, folder } => Some(target(folder.join(name), false, None)),
            Found::InLibrary { name, library } => Some(target(library.folder.join(name), !library.is_own, None)),
            Found::BuiltIn { name, text, .. } => Some(target(cache_folder().join(name), true, Some(text))),
            Found::InSeveral(_) | Found::Nowhere { .. } => None,
        };
        missed.into_iter().chain(context.finder.consulted()).for_each(|path| self.stamps.watch(&path));
        self.targets.insert(key, found.clone());
        found
    }

    /// The folders to list anew, if there is a reason to.
    pub fn roots_to_list(&mut self, is_urged: bool) -> Option<BTreeSet<PathBuf>> {
        (!self.folders.changed().is_empty() || is_urged).then(|| self.listing.roots.clone())
    }

    /// Forgets what is out of date, and returns whether anything was.
    pub fn update(&mut self, listing: Option<Listing>) -> bool {
        let changed = self.stamps.changed();
        let listing = listing.filter(|new| new.roots == self.listing.roots && *new != self.listing);
        if changed.is_empty() && listing.is_none() {
            return false;
        }
        if let Some(listing) = listing {
            self.keep(listing);
        }
        self.saved.retain(|path, _| !changed.contains(path));
        self.finders.retain(|_, finder| finder.consulted().iter().all(|path| !changed.contains(path)));
        self.scripts.forget(&changed);
        self.targets.clear();
        true
    }

    fn keep(&mut self, listing: Listing) {
        self.folders = Stamps::default();
        let folders = listing.files.iter().filter_map(|file| file.parent());
        folders.chain(listing.roots.iter().map(PathBuf::as_path)).for_each(|folder| self.folders.watch(folder));
        self.listing = listing;
    }
}

/// Where the built-in modules are saved for the editor to show.
fn cache_folder() -> PathBuf {
    let named = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache =
        named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA")).or_else(|| Some(named("HOME")?.join(".cache")));
    cache.unwrap_or_else(std::env::temp_dir).join("spinney").join(env!("CARGO_PKG_VERSION"))
}
