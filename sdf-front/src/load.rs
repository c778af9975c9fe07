//! Finds and reads the top module and all that it imports.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::ast::{Import, Module};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::dialect::{self, Dialect};
use crate::foreign::notations;
use crate::modular::Doubts;
use crate::search::{Found, Library, ListLibraries, SearchPath, Unsaved, implied_root};
use crate::source::{SourceFile, Sources};

/// The largest grammar file, in bytes.
const LARGEST: u64 = 16 << 20;

/// Where the top module is.
#[derive(Clone, Debug)]
pub enum Root {
    File(PathBuf),
    /// With the name that messages give it.
    Text(&'static str, String),
}

impl Root {
    pub fn text(text: String) -> Self {
        Self::Text("grammar.sdf", text)
    }

    /// Another text in place of this one's. What had a dialect by its extension keeps it.
    pub fn with_text(&self, text: String) -> Self {
        let own = match self {
            Self::File(path) => path,
            Self::Text(name, _) => Path::new(name),
        };
        let has_extension = |name: &&str| {
            Path::new(name).extension().zip(own.extension()).is_some_and(|(one, other)| one.eq_ignore_ascii_case(other))
        };
        let name = ["grammar.sdf3", "grammar.g4", "grammar.abnf"].into_iter().find(has_extension);
        Self::Text(name.unwrap_or("grammar.sdf"), text)
    }
}

pub struct Request<'a> {
    pub root: &'a Root,
    /// Folders to search, or `definition` files.
    pub include: &'a [PathBuf],
    /// More modules, in memory.
    pub texts: &'a [String],
    pub module: Option<&'a str>,
    pub encoding: Option<&'a str>,
    pub libraries: &'a ListLibraries<'a>,
    pub unsaved: &'a Unsaved,
}

#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub dialect: Dialect,
    pub top: String,
    pub modules: BTreeMap<String, Module>,
}

/// Returns `None` after an error. `missed` gets the files that would have been read, had they been there.
pub fn load(
    request: &Request<'_>,
    sources: &mut Sources,
    missed: &mut BTreeSet<PathBuf>,
    diagnostics: &mut Diagnostics,
) -> Option<Definition> {
    let mut loader = Loader {
        request,
        sources,
        missed,
        diagnostics,
        folders: Vec::new(),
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
    missed: &'a mut BTreeSet<PathBuf>,
    diagnostics: &'a mut Diagnostics,
    folders: Vec<PathBuf>,
    doubts: Doubts,
    definition: Definition,
}

impl Loader<'_> {
    fn load_root(&mut self) -> Option<()> {
        let file_name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let (source, path) = match self.request.root {
            Root::File(path) => (self.read_file(path, &file_name(path))?, Some(path)),
            Root::Text(name, text) => (SourceFile::new(name, None, text), None),
        };
        let (dialect, modules) = self.parse(source)?;
        self.definition.top = self.choose_top(&modules)?;
        self.definition.dialect = dialect;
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
        let source = |text: &str| SourceFile::new(name, Some(path.to_owned()), text);
        let saved = || read_text(path, self.request.encoding, self.diagnostics).map(|text| source(&text));
        self.request.unsaved.get(path).map(source).or_else(saved)
    }

    fn parse(&mut self, source: SourceFile) -> Option<(Dialect, Vec<Module>)> {
        let file = self.sources.push(source);
        let source = &self.sources[file];
        let mut read = dialect::read(file, source, self.diagnostics);
        if notations::recognize(source).is_none() {
            read = read.or_else(|error| Ok((Dialect::Sdf2, vec![self.doubts.admit(file, source, error)?])));
            read = read
                .or_else(|error| Ok((Dialect::Sdf3, dialect::read_as_sdf3(file, source, error, self.diagnostics)?)))
                .map_err(|error| notations::refusal(file, source).unwrap_or(error));
        }
        let (dialect, modules) = read.map_err(|error| self.diagnostics.push(error)).ok()?;
        self.sources[file].notation = dialect.notation();
        Some((dialect, modules))
    }

    /// Loads an imported module. Returns whether it is there now.
    fn find(&mut self, import: &Import) -> bool {
        let Some(source) = self.look_up(import) else { return false };
        let Some((_, mut modules)) = self.parse(source) else { return false };
        // The file's place names the module, whatever its first line says.
        if modules.iter().all(|module| module.name != import.module) {
            modules.iter_mut().take(1).for_each(|module| module.name.clone_from(&import.module));
        }
        self.add(modules);
        true
    }

    fn look_up(&mut self, import: &Import) -> Option<SourceFile> {
        let Request { libraries, unsaved, .. } = *self.request;
        let search = SearchPath { folders: &self.folders, libraries, unsaved };
        let notation = self.sources[import.span.file].notation;
        let error = match search.find(&import.module, notation, self.missed) {
            Found::InFolder { name, folder } => return self.read_file(&folder.join(&name), &name),
            Found::InLibrary { name, library } => return self.read_from(&library, import, &name),
            Found::BuiltIn { name, text, failure } => {
                if let Some(error) = failure {
                    let note = format!("grammar libraries could not be listed: {error}");
                    let help = "if none of them offers this module, all is well; else mend what stops Cargo";
                    self.warn_of_guess(import, "Spinney's own modules", note, help);
                }
                let mut source = SourceFile::new(&name, None, text);
                source.is_dependency = true;
                return Some(source);
            }
            Found::Nowhere { names, searched } => self.missing(import, &names.join(" or "), &searched),
            Found::InSeveral(libraries) => {
                let names: Vec<&str> = libraries.iter().map(|library| library.name.as_str()).collect();
                let message = format!("the module `{}` is offered by {}", import.module, names.join(" and by "));
                Diagnostic::error(Kind::ConflictingModule, message)
                    .help("depend on only one of them, or choose by naming its folder with `-I` or `Grammar::include`")
            }
        };
        self.diagnostics.push(error.label(import.span, "imported here"));
        None
    }

    fn read_from(&mut self, library: &Library, import: &Import, name: &str) -> Option<SourceFile> {
        let earlier = self.diagnostics.len();
        let mut source = self.read_file(&library.folder.join(name), name)?;
        source.is_dependency = !library.is_own;
        if source.is_dependency {
            self.diagnostics.truncate(earlier);
        }
        if let Some(guess) = &library.guess {
            let help = "to be exact, have the library name its folder in `links` metadata, or depend on it by path";
            self.warn_of_guess(import, &library.name, guess.clone(), help);
        }
        Some(source)
    }

    /// Warns once of each source. The import is not shown if it stands in a dependency, since that would hide the
    /// warning.
    fn warn_of_guess(&mut self, import: &Import, source: &str, note: String, help: &str) {
        let message = format!("modules are taken from {source}, which is a guess at what this build uses");
        if self.diagnostics.iter().all(|earlier| *earlier.message != *message) {
            let span = Some(import.span).filter(|span| !self.sources[span.file].is_dependency);
            let warning = Diagnostic::warning(Kind::GuessedLibrary, message).label(span, "for this import");
            self.diagnostics.push(warning.note(note).help(help));
        }
    }

    fn missing(&self, import: &Import, name: &str, listed: &Result<Vec<Library>, String>) -> Diagnostic {
        let folders = self.folders.iter().map(|folder| format!("searched {}", folder.display()));
        let crates = listed.iter().flatten().map(|library| format!("searched the grammar library {}", library.name));
        let failure = listed.as_ref().err().map(|error| format!("grammar libraries could not be listed: {error}"));
        let error = Diagnostic::error(Kind::MissingModule, format!("cannot find the module `{}`", import.module));
        let help = format!(
            "put {name} in one of these folders, add its folder with `-I` or `Grammar::include`, \
             or depend on a crate that offers it"
        );
        folders.chain(crates).chain(failure).fold(error.help(help), Diagnostic::note)
    }
}

/// The text of a grammar file; `None` after an error.
pub fn read_text(path: &Path, encoding: Option<&str>, diagnostics: &mut Diagnostics) -> Option<String> {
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
    let bytes = read().map_err(|error| diagnostics.push(failure(Kind::File, error))).ok()?;
    let sure = spinney_decode::decode(&bytes, None).ok().filter(|decoded| decoded.warning.is_none());
    let decoded = sure.map_or_else(|| spinney_decode::decode(&bytes, encoding), Ok);
    let decoded = decoded.map_err(|error| diagnostics.push(failure(Kind::Encoding, error))).ok()?;
    if let Some(warning) = decoded.warning {
        let warning = Diagnostic::warning(Kind::Encoding, format!("{}:{warning}", path.display()));
        diagnostics.push(
            warning.help("save the file as UTF-8, or name its encoding with `--encoding` or `Grammar::encoding`"),
        );
    }
    Some(decoded.text.into_owned())
}
