//! A crate that has just the dependencies that a build needs of another, with its workspace's lock file and patches.
//!
//! It stands in a folder of its own, so Cargo may write its lock file, and needs nothing that the build did not download.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::metadata::{Dependency, Kind, Package};
use super::script::Script;
use super::toml_file;
use super::workspace::{Workspace, is_entry_of};

/// Its folder goes when it is dropped.
pub(super) struct StandIn {
    folder: PathBuf,
}

impl StandIn {
    pub fn write(own: &[&Package], script: Option<&Script>, workspace: &Workspace) -> Result<Self, String> {
        let (name, version) = match own {
            [only] => (only.name.clone(), only.version.clone()),
            _ => ("spinney-stand-in".to_owned(), "0.0.0".to_owned()),
        };
        let mut manifest = overrides(&workspace.manifest)?;
        manifest["workspace"] = json!({"resolver": "2"});
        manifest["lib"] = json!({"path": "lib.rs"});
        manifest["package"] = json!({"name": name, "version": version});
        for package in own {
            declare_dependencies(&mut manifest, package, script.and_then(|script| script.features.as_ref()));
        }

        let stand_in = Self::create(&manifest, script)?;
        if let Some(lock) = &workspace.lock {
            toml_file::write(
                &stand_in.folder.join("Cargo.lock"),
                &taken_over(toml_file::read(lock)?, &name, &version),
            )?;
        }
        Ok(stand_in)
    }

    /// A packaged crate's manifest, as a workspace of its own. Where the crate is vendored or being verified, it may
    /// stand in a workspace without being a member, and Cargo will then not read it.
    pub fn copy_of(manifest: &Path, script: Option<&Script>) -> Result<Self, String> {
        let mut copy = toml_file::read(manifest)?;
        copy["workspace"] = json!({});
        copy["lib"] = json!({"path": "lib.rs"});
        Self::create(&copy, script)
    }

    fn create(manifest: &Value, script: Option<&Script>) -> Result<Self, String> {
        let base = script.map_or_else(std::env::temp_dir, |script| script.out.clone());
        let folder = base.join(format!("spinney-libraries-{:016x}", RandomState::new().hash_one(std::process::id())));
        std::fs::create_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        let stand_in = Self { folder };
        toml_file::write(&stand_in.manifest(), manifest)?;
        Ok(stand_in)
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }
}

impl Drop for StandIn {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.folder);
    }
}

/// The `[patch]` and `[replace]` tables of a workspace's manifest, with their paths made absolute.
fn overrides(manifest: &Path) -> Result<Value, String> {
    fn anchor(table: &mut Value, root: &Path) {
        for (key, value) in table.as_object_mut().into_iter().flatten() {
            match value {
                Value::String(path) if key == "path" => *path = root.join(&path).to_string_lossy().into_owned(),
                inner => anchor(inner, root),
            }
        }
    }
    let mut document = toml_file::read(manifest)?;
    remove_keys(&mut document, |key| key != "patch" && key != "replace");
    anchor(&mut document, &manifest.with_file_name(""));
    Ok(document)
}

/// Makes the crate's entry in a lock file that of the stand-in, which so gets the very versions that the crate has.
fn taken_over(mut lock: Value, name: &str, version: &str) -> Value {
    let entries = lock.get_mut("package").and_then(Value::as_array_mut).into_iter().flatten();
    let mut own: Vec<&mut Value> = entries.filter(|entry| is_entry_of(entry, name, version)).collect();
    if let [only] = &mut own[..] {
        remove_keys(only, |key| key == "source" || key == "checksum");
    }
    lock
}

fn remove_keys(table: &mut Value, is_unwanted: fn(&str) -> bool) {
    if let Value::Object(table) = table {
        table.retain(|key, _| !is_unwanted(key));
    }
}

/// All that some features turn on, as `[features]` has it: `name`, `dep:name`, `name/feature` or `name?/feature`.
fn enabled<'a>(package: &'a Package, features: Option<&'a BTreeSet<String>>) -> BTreeSet<&'a str> {
    let mut pending: Vec<&str> = features.map_or(vec!["default"], |names| names.iter().map(String::as_str).collect());
    let mut all = BTreeSet::new();
    while let Some(entry) = pending.pop() {
        if all.insert(entry) {
            pending.extend(package.features.get(entry).into_iter().flatten().map(String::as_str));
        }
    }
    all
}

fn declare_dependencies(manifest: &mut Value, package: &Package, features: Option<&BTreeSet<String>>) {
    let enabled = enabled(package, features);
    for dependency in package.dependencies.iter().filter(|declared| declared.usage.kind != Kind::Development) {
        let name = &dependency.name;
        let turns_on =
            |entry: &&str| entry.strip_prefix("dep:").or(entry.split_once('/').map(|(own, _)| own)) == Some(name);
        if dependency.is_optional && !enabled.iter().any(turns_on) {
            continue;
        }
        let passed_on = enabled.iter().filter_map(|entry| entry.split_once('/'));
        let passed_on = passed_on.filter(|(own, _)| own.trim_end_matches('?') == name).map(|(_, feature)| feature);
        let features: Vec<&str> = dependency.features.iter().map(String::as_str).chain(passed_on).collect();
        let mut fields = source(dependency);
        fields["package"] = json!(dependency.package);
        fields["default-features"] = json!(dependency.has_default_features);
        fields["features"] = json!(features);

        let kind = if dependency.usage.kind == Kind::Build { "build-dependencies" } else { "dependencies" };
        match &dependency.usage.platform {
            Some(platform) => manifest["target"][platform][kind][name] = fields,
            None => manifest[kind][name] = fields,
        }
    }
}

/// The fields of a manifest that say where a dependency comes from.
fn source(dependency: &Dependency) -> Value {
    if let Some(path) = &dependency.path {
        return json!({"path": path});
    }
    if let Some(git) = dependency.source.as_ref().and_then(|source| source.strip_prefix("git+")) {
        let (url, reference) = git.split_once('?').unwrap_or((git, ""));
        return match reference.split_once('=') {
            Some((kind, name)) => json!({"git": url, kind: name.replace("%2F", "/")}),
            None => json!({"git": url}),
        };
    }
    match &dependency.registry {
        Some(index) => json!({"version": dependency.requirement, "registry-index": index}),
        None => json!({"version": dependency.requirement}),
    }
}
