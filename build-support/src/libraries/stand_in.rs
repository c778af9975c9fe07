//! A crate that has just the dependencies that a build needs of another, with its workspace's lock file and patches.
//!
//! It stands in a folder of its own, so Cargo may write its lock file, and needs nothing that the build did not download.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use cargo_metadata::{Dependency, DependencyKind, Package};
use toml::{Table, Value};

use super::read_toml;
use super::script::Script;
use super::workspace::{Workspace, is_entry_of};

/// Its folder goes when it is dropped.
pub(super) struct StandIn {
    folder: PathBuf,
}

impl StandIn {
    pub fn write(own: &[&Package], script: Option<&Script>, workspace: &Workspace) -> Result<Self, String> {
        let (name, version) = match own {
            [only] => (only.name.clone(), only.version.to_string()),
            _ => ("spinney-stand-in".to_owned(), "0.0.0".to_owned()),
        };
        let mut manifest = overrides(&workspace.manifest)?;
        table_at(&mut manifest, &["workspace"]).insert("resolver".into(), "2".into());
        table_at(&mut manifest, &["lib"]).insert("path".into(), "lib.rs".into());
        table_at(&mut manifest, &["package"]).insert("name".into(), name.as_str().into());
        table_at(&mut manifest, &["package"]).insert("version".into(), version.as_str().into());
        for package in own {
            declare_dependencies(&mut manifest, package, script.and_then(|script| script.features.as_ref()));
        }

        let stand_in = Self::create(&manifest, script)?;
        if let Some(lock) = &workspace.lock {
            stand_in.add("Cargo.lock", &taken_over(read_toml(lock)?, &name, &version))?;
        }
        Ok(stand_in)
    }

    /// A packaged crate's manifest, as a workspace of its own. Where the crate is vendored or being verified, it may
    /// stand in a workspace without being a member, and Cargo will then not read it.
    pub fn copy_of(manifest: &Path, script: Option<&Script>) -> Result<Self, String> {
        let mut copy = read_toml(manifest)?;
        copy.insert("workspace".into(), Table::new().into());
        copy.insert("lib".into(), Table::from_iter([("path".into(), "lib.rs".into())]).into());
        Self::create(&copy, script)
    }

    fn create(manifest: &Table, script: Option<&Script>) -> Result<Self, String> {
        let base = script.map_or_else(std::env::temp_dir, |script| script.out.clone());
        let folder = base.join(format!("spinney-libraries-{:016x}", RandomState::new().hash_one(std::process::id())));
        std::fs::create_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        let stand_in = Self { folder };
        stand_in.add("Cargo.toml", manifest)?;
        Ok(stand_in)
    }

    fn add(&self, file: &str, table: &Table) -> Result<(), String> {
        let path = self.folder.join(file);
        std::fs::write(&path, table.to_string()).map_err(|error| format!("{}: {error}", path.display()))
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

/// The table under these keys, which is made if it is not there.
fn table_at<'a>(table: &'a mut Table, keys: &[&str]) -> &'a mut Table {
    keys.iter().fold(table, |table, &key| {
        let inner = table.entry(key).or_insert_with(|| Table::new().into());
        inner.as_table_mut().expect("only tables are put under these keys")
    })
}

/// The `[patch]` and `[replace]` tables of a workspace's manifest, with their paths made absolute.
fn overrides(manifest: &Path) -> Result<Table, String> {
    fn anchor(table: &mut Table, root: &Path) {
        for (key, value) in table.iter_mut() {
            match value {
                Value::String(path) if key == "path" => *path = root.join(&path).to_string_lossy().into_owned(),
                Value::Table(inner) => anchor(inner, root),
                _ => {}
            }
        }
    }
    let mut table = read_toml(manifest)?;
    table.retain(|key, _| key == "patch" || key == "replace");
    anchor(&mut table, &manifest.with_file_name(""));
    Ok(table)
}

/// Makes the crate's entry in a lock file that of the stand-in, which so gets the very versions that the crate has.
fn taken_over(mut lock: Table, name: &str, version: &str) -> Table {
    let entries = lock.get_mut("package").and_then(Value::as_array_mut).into_iter().flatten();
    let mut own: Vec<&mut Table> =
        entries.filter(|entry| is_entry_of(entry, name, version)).filter_map(Value::as_table_mut).collect();
    if let [only] = &mut own[..] {
        only.retain(|key, _| key != "source" && key != "checksum");
    }
    lock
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

fn declare_dependencies(manifest: &mut Table, package: &Package, features: Option<&BTreeSet<String>>) {
    let enabled = enabled(package, features);
    for dependency in package.dependencies.iter().filter(|declared| declared.kind != DependencyKind::Development) {
        let name = dependency.rename.as_ref().unwrap_or(&dependency.name);
        let turns_on =
            |entry: &&str| entry.strip_prefix("dep:").or(entry.split_once('/').map(|(own, _)| own)) == Some(name);
        if dependency.optional && !enabled.iter().any(turns_on) {
            continue;
        }
        let passed_on = enabled.iter().filter_map(|entry| entry.split_once('/'));
        let passed_on = passed_on.filter(|(own, _)| own.trim_end_matches('?') == name).map(|(_, feature)| feature);
        let features: Vec<&str> = dependency.features.iter().map(String::as_str).chain(passed_on).collect();
        let mut fields = source(dependency);
        fields.insert("package".into(), dependency.name.as_str().into());
        fields.insert("default-features".into(), dependency.uses_default_features.into());
        fields.insert("features".into(), features.into());

        let kind = if dependency.kind == DependencyKind::Build { "build-dependencies" } else { "dependencies" };
        let table = match &dependency.target {
            Some(platform) => table_at(manifest, &["target", &platform.to_string(), kind]),
            None => table_at(manifest, &[kind]),
        };
        table.insert(name.clone(), fields.into());
    }
}

/// The fields of a manifest that say where a dependency comes from.
fn source(dependency: &Dependency) -> Table {
    let mut fields = Vec::new();
    let git = dependency.source.as_ref().and_then(|source| source.strip_prefix("git+"));
    match (&dependency.path, git.map(|git| git.split_once('?').unwrap_or((git, "")))) {
        (Some(path), _) => fields.push(("path", path.to_string())),
        (None, Some((url, reference))) => {
            fields.push(("git", url.to_owned()));
            fields.extend(reference.split_once('=').map(|(kind, name)| (kind, name.replace("%2F", "/"))));
        }
        (None, None) => {
            fields.push(("version", dependency.req.to_string()));
            fields.extend(dependency.registry.clone().map(|index| ("registry-index", index)));
        }
    }
    fields.into_iter().map(|(key, value)| (key.to_owned(), value.into())).collect()
}
