//! Finds the workspace whose lock file says which versions a crate is built with.
//!
//! That need not be the crate's own. A dependency is built for someone else's workspace, whatever lock file it came with.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::invocation::Invocation;
use super::script::Script;
use super::{manifests_above, output_of, toml_file};

/// The subcommands that build the workspace of the working folder, or of `--manifest-path`.
const BUILDING: [&str; 14] =
    ["b", "bench", "build", "c", "check", "d", "doc", "fix", "r", "run", "rustc", "rustdoc", "t", "test"];

pub(super) struct Workspace {
    /// That of its root.
    pub manifest: PathBuf,
    /// None if the build keeps to no lock file.
    pub lock: Option<PathBuf>,
    /// Where to run Cargo, and with which `--config` values, for it to be configured as it is in the build.
    pub folder: PathBuf,
    pub configuration: Vec<String>,
    /// If it may be the wrong one: why it was chosen.
    pub guess: Option<String>,
}

impl Workspace {
    /// The one that a manifest belongs to.
    pub fn of(member: &Path) -> Self {
        let options = ["locate-project", "--workspace", "--message-format=plain", "--manifest-path"].map(AsRef::as_ref);
        let root = output_of("cargo", &[&options[..], &[member.as_os_str()]].concat());
        let manifest = root.map_or_else(|| member.to_owned(), |root| root.trim_end_matches(['\r', '\n']).into());
        let lock = Some(manifest.with_file_name("Cargo.lock")).filter(|lock| lock.is_file());
        Self { manifest, lock, folder: member.with_file_name(""), configuration: Vec::new(), guess: None }
    }

    pub fn being_built(script: &Script) -> Self {
        let Some(invocation) = Invocation::current() else { return Self::likely(script) };
        let workspace = Self::invoked(script, &invocation).unwrap_or_else(|| Self::likely(script));
        let configuration = invocation.values("--config").map(str::to_owned).collect();
        Self { configuration, folder: invocation.folder, ..workspace }
    }

    /// The one that Cargo's command line names.
    fn invoked(script: &Script, invocation: &Invocation) -> Option<Self> {
        let manifest = match invocation.subcommand()? {
            "install" => return Some(Self::installed(script, invocation)),
            // A package is verified in a folder of its own, with the lock file that it ships.
            "package" | "publish" if script.manifest.parent()?.parent()?.ends_with("package") => {
                script.manifest.clone()
            }
            subcommand if BUILDING.contains(&subcommand) => {
                invocation.path("--manifest-path").or_else(|| manifests_above(&invocation.folder).next())?
            }
            _ => return None,
        };
        Some(Self::of(&manifest)).filter(|workspace| workspace.builds(script))
    }

    /// `cargo install` writes no lock file, and reads one only with `--locked`.
    fn installed(script: &Script, invocation: &Invocation) -> Self {
        let is_named = invocation.has(&script.name) || invocation.has(&format!("{}@{}", script.name, script.version));
        let root = invocation.path("--path").map(|folder| folder.join("Cargo.toml"));
        let root = root.or_else(|| is_named.then(|| script.manifest.clone()));
        let workspace = Self::of(root.as_ref().unwrap_or(&script.manifest));
        if root.is_some() && (invocation.has("--locked") || invocation.has("--frozen")) && workspace.builds(script) {
            return workspace;
        }
        let guess = "`cargo install` does not say which versions it chose; this is the newest that is downloaded";
        Self { lock: None, guess: Some(guess.to_owned()), ..workspace }
    }

    /// Judges by where the build's output goes, and else by where the user stands.
    fn likely(script: &Script) -> Self {
        let above =
            |folder: &Path| manifests_above(folder).map(|manifest| Self::of(&manifest)).find(|w| w.builds(script));
        let is_plain = |workspace: &Self| {
            std::env::var_os("CARGO_TARGET_DIR").is_none()
                && script.out.starts_with(workspace.manifest.with_file_name("target"))
        };
        let around_output = match above(&script.out) {
            Some(workspace) if is_plain(&workspace) => return workspace,
            other => other,
        };
        let around_user = std::env::var_os("PWD").and_then(|folder| above(folder.as_ref()));
        let workspace = around_user.or(around_output).unwrap_or_else(|| Self::of(&script.manifest));
        let source = workspace
            .lock
            .as_ref()
            .map_or("the newest that is downloaded".to_owned(), |lock| format!("the one in {}", lock.display()));
        let guess = format!("Cargo does not tell a build script which workspace it builds; this version is {source}");
        Self { guess: Some(guess), ..workspace }
    }

    /// Whether its lock file has the script's crate.
    fn builds(&self, script: &Script) -> bool {
        let lock = self.lock.as_deref().and_then(|lock| toml_file::read(lock).ok()).unwrap_or_default();
        let mut packages = lock["package"].as_array().into_iter().flatten();
        packages.any(|entry| is_entry_of(entry, &script.name, &script.version))
    }
}

/// Whether an entry of a lock file is that of a package.
pub(super) fn is_entry_of(entry: &Value, name: &str, version: &str) -> bool {
    entry["name"] == name && entry["version"] == version
}
