//! Finds the file of an imported module.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spinney_tables::Notation;

use crate::built_in::built_in;

/// A folder of modules that a crate offers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Library {
    pub name: String,
    pub folder: PathBuf,
    /// Whether it is the crate being built, whose warnings are shown.
    pub is_own: bool,
    /// If the running build may use another version of it: what the choice of this one rests on.
    pub guess: Option<String>,
}

/// Lists the libraries to search for a module, given the names that its file may have.
pub type ListLibraries<'a> = dyn Fn(&[String]) -> Result<Vec<Library>, String> + 'a;

/// Texts that count in place of what their files hold. The files need not exist.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unsaved(BTreeMap<PathBuf, Arc<str>>);

impl Unsaved {
    pub fn insert(&mut self, path: &Path, text: &str) {
        self.0.insert(identity(path), text.into());
    }

    pub fn get(&self, path: &Path) -> Option<&str> {
        if self.0.is_empty() { None } else { self.0.get(&identity(path)).map(|text| &**text) }
    }
}

/// The one path that all paths of a file have in common, whether or not it exists yet.
pub fn identity(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_its_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    absolute.canonicalize().ok().or_else(in_its_folder).unwrap_or(absolute)
}

pub struct SearchPath<'a> {
    pub folders: &'a [PathBuf],
    pub libraries: &'a ListLibraries<'a>,
    pub unsaved: &'a Unsaved,
}

/// Where a module is. Each `name` is that of its file, from the folder that it is in.
pub enum Found {
    InFolder {
        name: String,
        folder: PathBuf,
    },
    InLibrary {
        name: String,
        library: Library,
    },
    BuiltIn {
        name: String,
        text: &'static str,
        /// Why the libraries, which come first, could not be listed.
        failure: Option<String>,
    },
    InSeveral(Vec<Library>),
    Nowhere {
        names: Vec<String>,
        searched: Result<Vec<Library>, String>,
    },
}

impl SearchPath<'_> {
    /// Folders come first, then libraries, and last the built-in modules. In each of the three, the extension of the
    /// importing dialect comes first. SDF takes ABNF only if none has SDF.
    ///
    /// `missed` gets the files that would have been taken, had they been there.
    pub fn find(&self, module: &str, importer: Notation, missed: &mut BTreeSet<PathBuf>) -> Found {
        let extensions = match importer {
            Notation::Antlr => return self.find_with(module, &["g4"], missed),
            Notation::Sdf3 => ["sdf3", "sdf"],
            _ => ["sdf", "sdf3"],
        };
        match self.find_with(module, &extensions, missed) {
            nowhere @ Found::Nowhere { .. } => match self.find_with(module, &["abnf"], missed) {
                Found::Nowhere { .. } => nowhere,
                found => found,
            },
            found => found,
        }
    }

    fn find_with(&self, module: &str, extensions: &[&str], missed: &mut BTreeSet<PathBuf>) -> Found {
        // A module name has no `..`, so these stay inside the folder.
        let name = |extension| format!("{}.{extension}", module.trim_start_matches('/'));
        let names: Vec<String> = extensions.iter().map(name).collect();
        for name in &names {
            for folder in self.folders {
                if self.is_file(&folder.join(name)) {
                    return Found::InFolder { name: name.clone(), folder: folder.clone() };
                }
                missed.insert(folder.join(name));
            }
        }
        let listed = (self.libraries)(&names);
        let all = listed.as_deref().unwrap_or_default();
        let offers = |library: &Library, name: &str| self.is_file(&library.folder.join(name));
        let offered = |own_only: bool| {
            names.iter().find(|name| all.iter().any(|library| (library.is_own || !own_only) && offers(library, name)))
        };
        let name = offered(true).or(offered(false)).or(names.iter().find(|name| built_in(name).is_some()));
        let name = name.unwrap_or(&names[0]).clone();
        let offering: Vec<&Library> = all.iter().filter(|library| offers(library, &name)).collect();
        let paths = all.iter().flat_map(|library| names.iter().map(|name| library.folder.join(name)));
        missed.extend(paths.filter(|path| !path.is_file()));
        match (offering.iter().find(|library| library.is_own), &offering[..], built_in(&name)) {
            (Some(&library), ..) | (None, &[library], _) => Found::InLibrary { name, library: library.clone() },
            (None, [], Some(text)) => Found::BuiltIn { name, text, failure: listed.err() },
            (None, [], None) => Found::Nowhere { names, searched: listed },
            (None, several, _) => Found::InSeveral(several.iter().copied().cloned().collect()),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file() || self.unsaved.get(path).is_some()
    }
}

/// The folder in which module `a/b/C` would be this file: the one above `a`. Else the file's own folder.
pub fn implied_root(path: &Path, module: &str) -> PathBuf {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let inner = Path::new(module.trim_start_matches('/')).parent().unwrap_or(Path::new(""));
    let strip = |folder: &Path| {
        folder.ends_with(inner).then(|| folder.ancestors().nth(inner.components().count()).map(Path::to_owned))?
    };
    let root = strip(folder).or_else(|| strip(&folder.canonicalize().ok()?)).unwrap_or_else(|| folder.to_owned());
    if root.as_os_str().is_empty() { PathBuf::from(".") } else { root }
}
