//! Runs `cargo metadata`, and picks out what the search needs of its answer.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// Cargo's name for one version of a package from one source.
pub(super) type PackageId = String;

pub(super) struct Metadata {
    pub packages: BTreeMap<PackageId, Package>,
    members: Vec<PackageId>,
    /// Empty after `--no-deps`.
    pub nodes: BTreeMap<PackageId, Node>,
}

pub(super) struct Package {
    pub id: PackageId,
    pub name: String,
    pub version: String,
    pub manifest: PathBuf,
    /// The folder that it offers, from that of its manifest.
    pub grammars: Option<String>,
    pub dependencies: Vec<Dependency>,
    /// What each feature turns on.
    pub features: BTreeMap<String, Vec<String>>,
}

/// A dependency as a manifest declares it.
pub(super) struct Dependency {
    pub package: String,
    /// What the manifest calls it.
    pub name: String,
    pub usage: Usage,
    pub is_optional: bool,
    pub has_default_features: bool,
    pub features: Vec<String>,
    pub requirement: String,
    pub path: Option<String>,
    pub source: Option<String>,
    pub registry: Option<String>,
}

/// The table of a manifest that a dependency is in.
pub(super) struct Usage {
    pub kind: Kind,
    /// A triple, or a condition such as `cfg(unix)`.
    pub platform: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Normal,
    Build,
    Development,
}

/// A package as it was resolved.
pub(super) struct Node {
    pub features: BTreeSet<String>,
    pub edges: Vec<(PackageId, Usage)>,
}

impl Metadata {
    pub fn run(mut command: Command) -> Result<Self, String> {
        let output = command.output().map_err(|error| format!("failed to start `cargo metadata`: {error}"))?;
        if !output.status.success() {
            let message = String::from_utf8_lossy(&output.stderr);
            return Err(format!("`cargo metadata` exited with an error: {}", message.trim()));
        }
        // A wrapper may print something first.
        let line = output.stdout.split(|&byte| byte == b'\n').find(|line| line.starts_with(b"{"));
        let answer: Value = serde_json::from_slice(line.unwrap_or_default())
            .map_err(|error| format!("cannot read what `cargo metadata` printed: {error}"))?;
        let mut metadata =
            Self { packages: BTreeMap::new(), members: texts(&answer["workspace_members"]), nodes: BTreeMap::new() };
        for package in items(&answer["packages"]) {
            metadata.packages.insert(text(&package["id"]), Package::new(package));
        }
        for node in items(&answer["resolve"]["nodes"]) {
            metadata.nodes.insert(text(&node["id"]), Node::new(node));
        }
        Ok(metadata)
    }

    pub fn members(&self) -> Vec<&Package> {
        self.members.iter().filter_map(|id| self.packages.get(id)).collect()
    }
}

impl Package {
    fn new(package: &Value) -> Self {
        let features = package["features"].as_object().into_iter().flatten();
        Self {
            id: text(&package["id"]),
            name: text(&package["name"]),
            version: text(&package["version"]),
            manifest: text(&package["manifest_path"]).into(),
            grammars: optional_text(&package["metadata"]["spinney"]["grammars"]),
            dependencies: items(&package["dependencies"]).iter().map(Dependency::new).collect(),
            features: features.map(|(name, enabled)| (name.clone(), texts(enabled))).collect(),
        }
    }
}

impl Dependency {
    fn new(declared: &Value) -> Self {
        Self {
            package: text(&declared["name"]),
            name: optional_text(&declared["rename"]).unwrap_or_else(|| text(&declared["name"])),
            usage: Usage::new(declared),
            is_optional: declared["optional"] == true,
            has_default_features: declared["uses_default_features"] == true,
            features: texts(&declared["features"]),
            requirement: text(&declared["req"]),
            path: optional_text(&declared["path"]),
            source: optional_text(&declared["source"]),
            registry: optional_text(&declared["registry"]),
        }
    }
}

impl Usage {
    fn new(usage: &Value) -> Self {
        let kind = match usage["kind"].as_str() {
            Some("build") => Kind::Build,
            Some("dev") => Kind::Development,
            _ => Kind::Normal,
        };
        Self { kind, platform: optional_text(&usage["target"]) }
    }
}

impl Node {
    fn new(node: &Value) -> Self {
        let mut edges = Vec::new();
        for dependency in items(&node["deps"]) {
            for usage in items(&dependency["dep_kinds"]) {
                edges.push((text(&dependency["pkg"]), Usage::new(usage)));
            }
        }
        Self { features: texts(&node["features"]).into_iter().collect(), edges }
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn optional_text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn text(value: &Value) -> String {
    optional_text(value).unwrap_or_default()
}

fn texts(list: &Value) -> Vec<String> {
    items(list).iter().map(text).collect()
}
