//! Finds and reads the top module and all that it imports.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::ast::{Import, Module};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::dialect::{self, Dialect};
use crate::modular::Doubts;
use crate::source::{SourceFile, Sources};

/// The largest grammar file, in bytes.
const LARGEST: u64 = 16 << 20;

/// Where the top module is.
#[derive(Clone, Debug)]
pub enum Root {
    File(PathBuf),
    Text(String),
}

/// A folder of modules that a crate offers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Library {
    pub name: String,
    pub folder: PathBuf,
    /// Whether it is the crate being built, whose warnings are shown.
    pub is_own: bool,
}

pub struct Request<'a> {
    pub root: &'a Root,
    /// Folders to search, or `definition` files.
    pub include: &'a [PathBuf],
    /// More modules, in memory.
    pub texts: &'a [String],
    pub module: Option<&'a str>,
    pub encoding: Option<&'a str>,
    /// Called at most once, when an import is in none of the folders.
    pub libraries: &'a dyn Fn() -> Result<Vec<Library>, String>,
}

#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub dialect: Dialect,
    pub top: String,
    pub modules: BTreeMap<String, Module>,
}

/// Returns `None` after an error.
pub fn load(request: &Request<'_>, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Option<Definition> {
    let mut loader = Loader {
        request,
        sources,
        diagnostics,
        folders: Vec::new(),
        libraries: None,
        doubts: Doubts::default(),
        definition: Definition::default(),
    };
    loader.load_root()?;
    let mut pending = vec![loader.definition.top.clone()];
    let mut seen: BTreeSet<String> = pending.iter().cloned().collect();
    while let Some(name) = pending.pop() {
        let module = &loader.definition.modules[&name];
        let hidden = module.hiddens.imports.iter().filter(|_| name == loader.definition.top);
        for import in module.exports.imports.iter().chain(hidden).cloned().collect::<Vec<_>>() {
            if seen.insert(import.module.clone())
                && (loader.definition.modules.contains_key(&import.module) || loader.find(&import))
            {
                pending.push(import.module);
            }
        }
    }
    let Loader { mut definition, doubts, .. } = loader;
    definition.modules.retain(|name, _| seen.contains(name));
    doubts.settle(&mut definition, sources, diagnostics);
    diagnostics.iter().all(|diagnostic| !diagnostic.is_error).then_some(definition)
}

struct Loader<'a> {
    request: &'a Request<'a>,
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    folders: Vec<PathBuf>,
    libraries: Option<Result<Vec<Library>, String>>,
    doubts: Doubts,
    definition: Definition,
}

impl Loader<'_> {
    fn load_root(&mut self) -> Option<()> {
        let file_name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let (source, path) = match self.request.root {
            Root::File(path) => (self.read_file(path, &file_name(path))?, Some(path)),
            Root::Text(text) => (SourceFile::new("grammar.sdf", None, text), None),
        };
        let (dialect, modules) = self.parse(source)?;
        (self.definition.dialect, self.definition.top) = (dialect, self.choose_top(&modules)?);
        self.add(modules);
        for (index, text) in self.request.texts.iter().enumerate() {
            let modules = self.parse(SourceFile::new(&format!("text-{}.sdf", index + 1), None, text));
            self.add(modules.unwrap_or_default().1);
        }
        for path in self.request.include {
            if path.is_file() {
                let modules = self.read_file(path, &file_name(path)).and_then(|source| self.parse(source));
                self.add(modules.unwrap_or_default().1);
            } else {
                self.folders.push(path.clone());
            }
        }
        self.folders.extend(
            path.map(|path| implied_root(path, &self.definition.top))
                .filter(|root| !self.request.include.contains(root)),
        );
        Some(())
    }

    fn choose_top(&mut self, modules: &[Module]) -> Option<String> {
        let imports = modules
            .iter()
            .flat_map(|m| m.exports.imports.iter().chain(&m.hiddens.imports).filter(|i| i.module != m.name));
        let imported: BTreeSet<&str> = imports.map(|import| import.module.as_str()).collect();
        let names: Vec<&str> = modules.iter().map(|module| module.name.as_str()).collect();
        let unimported: Vec<&str> = names.iter().copied().filter(|name| !imported.contains(name)).collect();
        let (message, choices) = match (self.request.module, &unimported[..]) {
            (Some(name), _) if names.contains(&name) => return Some(name.to_owned()),
            (Some(name), _) => (format!("the file has no module `{name}`"), &names),
            (None, _) if names.contains(&"Main") => return Some("Main".to_owned()),
            (None, [only]) => return Some((*only).to_owned()),
            (None, []) => ("each module of the file is imported by another, so none is the top one".to_owned(), &names),
            (None, _) => ("several modules of the file could be the top one".to_owned(), &unimported),
        };
        let help =
            format!("choose one with `--module` or `Grammar::module`: {}", choices[..choices.len().min(20)].join(", "));
        self.diagnostics
            .push(Diagnostic::error(Kind::TopModule, message).label(modules.first().map(|m| m.span), "").help(help));
        None
    }

    /// The first module of a name wins.
    fn add(&mut self, modules: Vec<Module>) {
        modules.into_iter().for_each(|module| _ = self.definition.modules.entry(module.name.clone()).or_insert(module));
    }

    fn read_file(&mut self, path: &Path, name: &str) -> Option<SourceFile> {
        let read = || -> Result<Vec<u8>, String> {
            let (file, mut bytes) = (std::fs::File::open(path).map_err(|error| error.to_string())?, Vec::new());
            std::io::Read::read_to_end(&mut std::io::Read::take(file, LARGEST + 1), &mut bytes)
                .map_err(|error| error.to_string())?;
            if bytes.len() as u64 > LARGEST {
                Err(format!("it is larger than the limit of {LARGEST} bytes"))
            } else {
                Ok(bytes)
            }
        };
        let failure = |kind, error| Diagnostic::error(kind, format!("cannot read {}: {error}", path.display()));
        let bytes = read().map_err(|error| self.diagnostics.push(failure(Kind::File, error))).ok()?;
        let sure = spinney::decode(&bytes, None).ok().filter(|decoded| decoded.warning().is_none());
        let decoded = sure.map_or_else(|| spinney::decode(&bytes, self.request.encoding), Ok);
        let decoded =
            decoded.map_err(|error| self.diagnostics.push(failure(Kind::Encoding, error.to_string()))).ok()?;
        if let Some(warning) = decoded.warning() {
            let warning = Diagnostic::warning(Kind::Encoding, format!("{}:{warning}", path.display()));
            self.diagnostics.push(
                warning.help("save the file as UTF-8, or name its encoding with `--encoding` or `Grammar::encoding`"),
            );
        }
        Some(SourceFile::new(name, Some(path.to_owned()), decoded.text()))
    }

    fn parse(&mut self, source: SourceFile) -> Option<(Dialect, Vec<Module>)> {
        let file = self.sources.push(source);
        let source = &self.sources[file];
        let read = dialect::read(file, source, self.diagnostics);
        let read = read.or_else(|error| Ok((Dialect::Sdf2, vec![self.doubts.admit(file, source, error)?])));
        read.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// Loads an imported module. Returns whether it is there now.
    fn find(&mut self, import: &Import) -> bool {
        // A module name has no `..`, so this stays inside the folder.
        let name = format!("{}.sdf", import.module.trim_start_matches('/'));
        let local = self.folders.iter().map(|folder| (folder.join(&name), false)).find(|(path, _)| path.is_file());
        let Some((path, is_dependency)) = local.or_else(|| self.in_libraries(import, &name)) else { return false };
        let warnings = self.diagnostics.len();
        let Some(mut source) = self.read_file(&path, &name) else { return false };
        source.is_dependency = is_dependency;
        self.diagnostics.truncate(if is_dependency { warnings } else { usize::MAX });
        let Some((_, mut modules)) = self.parse(source) else { return false };
        // The file's place names the module, whatever its first line says.
        if modules.iter().all(|module| module.name != import.module) {
            modules.iter_mut().take(1).for_each(|module| module.name.clone_from(&import.module));
        }
        self.add(modules);
        true
    }

    fn in_libraries(&mut self, import: &Import, name: &str) -> Option<(PathBuf, bool)> {
        let libraries = self.libraries.get_or_insert_with(self.request.libraries);
        let all = libraries.as_deref().unwrap_or_default();
        let offering: Vec<&Library> = all.iter().filter(|library| library.folder.join(name).is_file()).collect();
        let error = match (offering.iter().find(|library| library.is_own), &offering[..]) {
            (Some(library), _) | (None, [library]) => return Some((library.folder.join(name), !library.is_own)),
            (None, []) => {
                let folders = self.folders.iter().map(|folder| format!("searched {}", folder.display()));
                let crates = all.iter().map(|library| format!("searched the grammar library {}", library.name));
                let failure =
                    libraries.as_ref().err().map(|error| format!("grammar libraries could not be listed: {error}"));
                let error =
                    Diagnostic::error(Kind::MissingModule, format!("cannot find the module `{}`", import.module));
                let error = error.help(format!("put {name} in one of these folders, add its folder with `-I` or `Grammar::include`, or depend on a crate that offers it"));
                folders.chain(crates).chain(failure).fold(error, Diagnostic::note)
            }
            (None, several) => {
                let names: Vec<&str> = several.iter().map(|library| library.name.as_str()).collect();
                Diagnostic::error(
                    Kind::ConflictingModule,
                    format!("the module `{}` is offered by {}", import.module, names.join(" and by ")),
                )
                .help("depend on only one of them, or choose by naming its folder with `-I` or `Grammar::include`")
            }
        };
        self.diagnostics.push(error.label(import.span, "imported here"));
        None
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
