//! What Cargo tells a build script.

use std::collections::BTreeSet;
use std::env::{split_paths, var, var_os, vars_os};
use std::path::{Component, Path, PathBuf};

use spinney_front::Library;

pub(super) struct Script {
    pub manifest: PathBuf,
    pub name: String,
    pub version: String,
    /// None if Cargo is too old to tell.
    pub features: Option<BTreeSet<String>>,
    pub out: PathBuf,
    pub host: String,
    pub target: String,
}

impl Script {
    /// `None` outside a build script. Tests and `cargo run` get some of these variables too, but not all.
    pub fn running() -> Option<Self> {
        let names = |list: String| list.split(',').filter(|name| !name.is_empty()).map(str::to_owned).collect();
        Some(Self {
            manifest: PathBuf::from(var_os("CARGO_MANIFEST_DIR")?).join("Cargo.toml"),
            name: var("CARGO_PKG_NAME").ok()?,
            version: var("CARGO_PKG_VERSION").ok()?,
            features: var("CARGO_CFG_FEATURE").ok().map(names),
            out: without_detours(var_os("OUT_DIR")?.as_ref()),
            host: var("HOST").ok()?,
            target: var("TARGET").ok()?,
        })
    }

    /// The dependencies whose build scripts print `cargo::metadata=spinney_grammars=FOLDER`.
    pub fn linked_libraries(&self) -> Vec<Library> {
        let mut libraries = Vec::new();
        for (key, folders) in vars_os() {
            let links = key.to_str().and_then(|key| key.strip_prefix("DEP_")?.strip_suffix("_SPINNEY_GRAMMARS"));
            let Some(name) = links.map(str::to_lowercase) else { continue };
            let library = |folder| Library { name: name.clone(), folder, is_own: false, guess: None };
            libraries.extend(split_paths(&folders).map(library));
        }
        libraries.sort_by(|a, b| a.folder.cmp(&b.folder));
        libraries.dedup_by(|a, b| a.folder == b.folder);
        libraries
    }

    /// The target's configuration, as `rustc --print cfg` has it.
    pub fn target_configuration(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (key, values) in vars_os() {
            let key = key.to_str().and_then(|key| key.strip_prefix("CARGO_CFG_")).map(str::to_lowercase);
            let Some((key, values)) = key.zip(values.to_str()) else { continue };
            lines.extend(values.split(',').map(|value| format!("{key}={value:?}")));
            lines.extend(values.is_empty().then_some(key));
        }
        lines
    }
}

/// With `--target-dir ../shared`, the path starts with the workspace's folder, though it lies outside.
fn without_detours(path: &Path) -> PathBuf {
    let has_detour = path.components().any(|part| part == Component::ParentDir);
    path.canonicalize().ok().filter(|_| has_detour).unwrap_or_else(|| path.to_owned())
}
