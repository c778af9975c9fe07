//! All that is peculiar to Cargo. [`Finder`] finds the grammar libraries among a crate's dependencies, and the compiler
//! sees only its trait. `watch` has a build script run again when a missing file appears.
//!
//! A library that names its folder in `links` metadata is known exactly, and at no cost. For the others Cargo is asked,
//! in ways that write nothing into the crate's folder and, in a build script, download nothing:
//!
//! 1. `workspace` finds the workspace that is being built, whose lock file has the versions;
//! 2. `query` has Cargo resolve that workspace or, failing that, the crate that `stand_in` makes;
//! 3. `graph` picks the libraries out of the answer.

mod graph;
mod invocation;
mod metadata;
mod query;
mod script;
mod stand_in;
mod toml_file;
pub(crate) mod watch;
mod workspace;

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use spinney_compiler::Libraries;
use spinney_front::Library;

use self::query::Query;
use self::script::Script;
use self::workspace::Workspace;

/// Each answer of Cargo's is kept for as long as the finder is.
pub struct Finder {
    /// That of the crate whose libraries are wanted.
    manifest: Option<PathBuf>,
    /// Set if Cargo is building that very crate, and this is its build script.
    script: Option<Script>,
    may_download: bool,
    /// Each is found when it is first needed.
    exact: OnceLock<Vec<Library>>,
    listing: OnceLock<Listing>,
}

/// What Cargo said.
struct Listing {
    libraries: Result<Vec<Library>, String>,
    /// The manifests and lock files that the answer came from.
    consulted: Vec<PathBuf>,
    may_be_shared: bool,
}

impl fmt::Debug for Finder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder").field("manifest", &self.manifest).finish_non_exhaustive()
    }
}

impl Libraries for Finder {
    fn to_search(&self, files: &[String]) -> Result<Vec<Library>, String> {
        let Some(manifest) = &self.manifest else { return Ok(Vec::new()) };
        let exact = self.exact.get_or_init(|| self.exact_libraries(manifest));
        if exact.iter().any(|library| files.iter().any(|file| library.folder.join(file).is_file())) {
            return Ok(exact.clone());
        }
        let listed = self.listing.get_or_init(|| self.list(manifest)).libraries.clone()?;
        let is_new = |library: &Library| exact.iter().all(|known| !is_same_file(&known.folder, &library.folder));
        Ok(exact.iter().cloned().chain(listed.into_iter().filter(is_new)).collect())
    }

    fn consulted(&self) -> Vec<PathBuf> {
        let own = self.exact.get().and(self.manifest.as_ref());
        let asked = self.listing.get().into_iter().flat_map(|listing| &listing.consulted);
        own.into_iter().chain(asked).filter(|path| path.is_file()).cloned().collect()
    }
}

impl Finder {
    /// For the crate in or above a folder.
    pub fn new(folder: Option<PathBuf>) -> Self {
        let manifest = folder.and_then(|folder| manifests_above(&folder).next());
        let script = Script::running();
        let may_download = script.is_none();
        let script = script.filter(|script| manifest.as_ref().is_some_and(|own| is_same_file(own, &script.manifest)));
        Self { manifest, script, may_download, exact: OnceLock::new(), listing: OnceLock::new() }
    }

    pub(crate) fn for_build_script(folder: Option<PathBuf>) -> Self {
        Self { may_download: false, ..Self::new(folder.or_else(Self::running_crate)) }
    }

    /// The folder of the crate whose script, test or program Cargo is running.
    pub(crate) fn running_crate() -> Option<PathBuf> {
        std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from)
    }

    /// That of its crate, if it has one.
    pub fn manifest(&self) -> Option<&Path> {
        self.manifest.as_deref()
    }

    /// All the crate's libraries if a module has been looked for in any; else none, and Cargo is not asked.
    pub(crate) fn all_if_used(&self) -> Vec<&Library> {
        let Some((exact, manifest)) = self.exact.get().zip(self.manifest.as_ref()) else { return Vec::new() };
        let listed = &self.listing.get_or_init(|| self.list(manifest)).libraries;
        exact.iter().chain(listed.iter().flatten()).collect()
    }

    /// Whether Cargo may reuse this build's output for another workspace, with other versions. It does so for a
    /// dependency, if the two have one target folder.
    pub(crate) fn may_be_shared(&self) -> bool {
        self.listing.get().is_some_and(|listing| listing.may_be_shared)
    }

    /// Those that are known without Cargo: the crate's own, and those in `links` metadata.
    fn exact_libraries(&self, manifest: &Path) -> Vec<Library> {
        own_library(manifest).into_iter().chain(self.script.iter().flat_map(Script::linked_libraries)).collect()
    }

    fn list(&self, manifest: &Path) -> Listing {
        let workspace = match &self.script {
            Some(script) => Workspace::being_built(script),
            None => Workspace::of(manifest),
        };
        let query = |offline| Query { manifest, script: self.script.as_ref(), workspace: &workspace, offline };
        let mut libraries = query(true).libraries();
        if libraries.is_err() && self.may_download {
            libraries = query(false).libraries();
        }
        let root = workspace.manifest.with_file_name("");
        let is_outside = |script: &Script| !script.manifest.starts_with(&root) && !script.out.starts_with(&root);
        let may_be_shared =
            self.script.as_ref().is_some_and(is_outside) && libraries.as_ref().is_ok_and(|found| !found.is_empty());
        Listing {
            libraries,
            consulted: [workspace.manifest].into_iter().chain(workspace.lock).collect(),
            may_be_shared,
        }
    }
}

fn own_library(manifest: &Path) -> Option<Library> {
    let document = toml_file::read(manifest).ok()?;
    let folder = document["package"]["metadata"]["spinney"]["grammars"].as_str()?;
    let name = document["package"]["name"].as_str()?.to_owned();
    Some(Library { name, folder: manifest.with_file_name("").join(folder), is_own: true, guess: None })
}

/// The nearest comes first.
fn manifests_above(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let manifests: Vec<PathBuf> = folder.ancestors().map(|folder| folder.join("Cargo.toml")).collect();
    manifests.into_iter().filter(|manifest| manifest.is_file())
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// One of Rust's tools. Cargo names those of the running build in `CARGO` and `RUSTC`.
fn tool(name: &str) -> Command {
    Command::new(std::env::var_os(name.to_uppercase()).unwrap_or_else(|| name.into()))
}

/// What a tool prints, if it succeeds.
fn output_of(name: &str, arguments: &[&std::ffi::OsStr]) -> Option<String> {
    let output = tool(name).args(arguments).output().ok()?;
    String::from_utf8(output.stdout).ok().filter(|_| output.status.success())
}
