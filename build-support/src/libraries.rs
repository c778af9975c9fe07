//! Finds the grammar libraries among a crate's dependencies.
//!
//! A build script is not told how Cargo was run, and may not change its crate's folder. So Cargo is asked in ways that
//! write nothing there, those that need no network first.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::{Dependency, DependencyKind, Metadata, MetadataCommand, Package};
use spinney_front::Library;

pub(crate) struct Finder {
    folder: Option<PathBuf>,
    /// Whether the crate is the one that Cargo is building now.
    building: bool,
    consulted: RefCell<Vec<PathBuf>>,
}

impl Finder {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, building: false, consulted: RefCell::default() }
    }

    pub fn for_build_script(folder: Option<PathBuf>) -> Self {
        let building = folder.is_none();
        Self { building, ..Self::new(folder.or(std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from))) }
    }

    /// The manifests and lock files that the answer came from.
    pub fn consulted(&self) -> Vec<PathBuf> {
        self.consulted.borrow().iter().filter(|path| path.is_file()).cloned().collect()
    }

    pub fn libraries(&self) -> Result<Vec<Library>, String> {
        let folder = self.folder.as_ref().map(|folder| std::path::absolute(folder).unwrap_or_else(|_| folder.clone()));
        let Some(manifest) = folder.and_then(|folder| manifests_above(&folder).next()) else { return Ok(Vec::new()) };
        self.consulted.borrow_mut().push(manifest.clone());
        let features = std::env::var("CARGO_CFG_FEATURE").ok().filter(|_| self.building);
        let own = |flags: &[&str]| {
            let selection = features.iter().flat_map(|features| ["--no-default-features", "--features", features]);
            let metadata = self.ask(&manifest, &manifest, flags.iter().copied().chain(selection))?;
            let roots = metadata.root_package().map_or_else(|| metadata.workspace_packages(), |root| vec![root]);
            Ok::<_, String>(self.collect(&metadata, &roots))
        };
        let offline = ["--locked", "--offline"];
        own(&offline)
            .or_else(|error| self.ask_enclosing_builds(&manifest, &offline).ok_or(error))
            .or_else(|_| self.ask_about_copy(&manifest, features.as_deref(), &["--offline"]))
            .or_else(|_| own(&["--locked"]))
            .or_else(|error| self.ask_about_copy(&manifest, features.as_deref(), &[]).map_err(|_| error))
    }

    /// Cargo's configuration is that of the crate's own folder.
    fn ask<'a>(
        &self,
        manifest: &Path,
        crate_manifest: &Path,
        flags: impl Iterator<Item = &'a str>,
    ) -> Result<Metadata, String> {
        let mut options: Vec<String> = flags.map(str::to_owned).collect();
        // Dependencies for other platforms have not been downloaded.
        let platform = std::env::var("TARGET").ok().filter(|_| self.building).or_else(host_platform);
        options.extend(platform.into_iter().flat_map(|platform| ["--filter-platform".to_owned(), platform]));
        let folder = crate_manifest.parent().unwrap_or(Path::new("."));
        let metadata = MetadataCommand::new().manifest_path(manifest).current_dir(folder).other_options(options).exec();
        metadata.map_err(|error| error.to_string().trim().to_owned())
    }

    /// A dependency, or a package being verified, is built for a workspace that knows its dependencies better than it
    /// does. That workspace is usually above the target folder, or is where the user stands.
    fn ask_enclosing_builds(&self, manifest: &Path, flags: &[&str]) -> Option<Vec<Library>> {
        let variable = |name| std::env::var(name).ok().filter(|_| self.building);
        let (name, version) = (variable("CARGO_PKG_NAME")?, variable("CARGO_PKG_VERSION")?);
        let mut seen = BTreeSet::from([manifest.to_owned()]);
        let candidates =
            self.surroundings().into_iter().flat_map(|folder| manifests_above(&folder).collect::<Vec<_>>());
        candidates.filter(|other| seen.insert(other.clone())).find_map(|other| {
            let metadata = self.ask(&other, &other, flags.iter().copied()).ok()?;
            let package = metadata
                .packages
                .iter()
                .find(|package| *package.name == name && package.version.to_string() == version)?;
            Some(self.collect(&metadata, &[package]))
        })
    }

    fn surroundings(&self) -> Vec<PathBuf> {
        ["OUT_DIR", "PWD"]
            .into_iter()
            .filter(|_| self.building)
            .filter_map(std::env::var_os)
            .map(PathBuf::from)
            .collect()
    }

    /// Without a lock file that may be kept, or with dev-dependencies that were never downloaded, a stand-in crate with
    /// the same dependencies is resolved in a folder of its own.
    fn ask_about_copy(&self, manifest: &Path, features: Option<&str>, flags: &[&str]) -> Result<Vec<Library>, String> {
        let plain =
            MetadataCommand::new().manifest_path(manifest).no_deps().other_options(["--offline".to_owned()]).exec();
        let plain = plain.map_err(|error| error.to_string())?;
        // A virtual manifest stands for all the members of its workspace.
        let named = plain.packages.iter().find(|package| package.manifest_path == manifest);
        let own: Vec<&Package> = named.map_or_else(|| plain.packages.iter().collect(), |package| vec![package]);
        let is_on = |package: &Package, dependency: &Dependency| {
            let name = dependency.rename.as_ref().unwrap_or(&dependency.name);
            let enabled =
                features.unwrap_or("default").split(',').filter_map(|feature| package.features.get(feature)).flatten();
            !dependency.optional
                || enabled
                    .map(|entry| entry.trim_start_matches("dep:"))
                    .any(|entry| entry.split('/').next() == Some(name))
        };
        let needed = own.iter().flat_map(|&package| {
            package.dependencies.iter().filter(move |d| d.kind != DependencyKind::Development && is_on(package, d))
        });
        let mut text = String::from(
            "[package]\nname = \"spinney-stand-in\"\nversion = \"0.0.0\"\nedition = \"2021\"\n[lib]\npath = \"lib.rs\"\n[workspace]\n",
        );
        text.extend(needed.map(declaration).collect::<BTreeSet<_>>());
        let workspace = std::fs::read_to_string(plain.workspace_root.join("Cargo.toml")).unwrap_or_default();
        text.push_str(&patches(&workspace, plain.workspace_root.as_std_path()));

        let base = std::env::var_os("OUT_DIR").filter(|_| self.building).map_or_else(std::env::temp_dir, PathBuf::from);
        let unique = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), std::process::id());
        let folder = base.join(format!("spinney-libraries-{unique:016x}"));
        std::fs::create_dir(&folder).map_err(|error| error.to_string())?;
        let above = self.surroundings().into_iter().take(1).chain([manifest.to_owned()]);
        let lock = above
            .flat_map(|start| start.ancestors().map(|folder| folder.join("Cargo.lock")).collect::<Vec<_>>())
            .find(|lock| lock.is_file());
        let written = lock.map_or(Ok(()), |lock| std::fs::write(folder.join("Cargo.lock"), std::fs::read(lock)?));
        let written =
            written.and_then(|()| std::fs::write(folder.join("Cargo.toml"), text)).map_err(|error| error.to_string());
        let metadata = written.and_then(|()| self.ask(&folder.join("Cargo.toml"), manifest, flags.iter().copied()));
        _ = std::fs::remove_dir_all(&folder);
        let metadata = metadata?;
        let mut libraries = self.collect(&metadata, &metadata.workspace_packages());
        libraries.retain(|library| own.iter().all(|package| offered(package, false).as_ref() != Some(library)));
        libraries.extend(own.iter().filter_map(|package| offered(package, true)));
        Ok(libraries)
    }

    /// The libraries among `roots` and all that they need for a build.
    fn collect(&self, metadata: &Metadata, roots: &[&Package]) -> Vec<Library> {
        self.consulted.borrow_mut().push(metadata.workspace_root.join("Cargo.lock").into());
        let nodes = metadata.resolve.as_ref().map_or(&[][..], |resolve| &resolve.nodes);
        let mut pending: Vec<_> = roots.iter().map(|root| &root.id).collect();
        let mut seen: BTreeSet<_> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            let dependencies = nodes.iter().filter(|node| node.id == *id).flat_map(|node| &node.deps);
            let needed = dependencies
                .filter(|dependency| dependency.dep_kinds.iter().any(|info| info.kind != DependencyKind::Development));
            pending.extend(needed.map(|dependency| &dependency.pkg).filter(|&id| seen.insert(id)));
        }
        let packages = metadata.packages.iter().filter(|package| seen.contains(&package.id));
        let mut libraries: Vec<Library> =
            packages.filter_map(|package| offered(package, matches!(roots, [root] if root.id == package.id))).collect();
        libraries.sort_by(|a, b| a.name.cmp(&b.name));
        libraries
    }
}

fn offered(package: &Package, is_own: bool) -> Option<Library> {
    let folder = package.metadata.get("spinney")?.get("grammars")?.as_str()?;
    Some(Library {
        name: format!("{} {}", package.name, package.version),
        folder: package.manifest_path.parent()?.join(folder).into(),
        is_own,
    })
}

fn manifests_above(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder
        .ancestors()
        .map(|folder| folder.join("Cargo.toml"))
        .filter(|manifest| manifest.is_file())
        .collect::<Vec<_>>()
        .into_iter()
}

fn host_platform() -> Option<String> {
    let cargo = std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let output = std::process::Command::new(cargo).arg("-vV").output().ok()?;
    String::from_utf8_lossy(&output.stdout).lines().find_map(|line| Some(line.strip_prefix("host: ")?.to_owned()))
}

fn toml_string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A dependency as a manifest has it.
fn declaration(dependency: &Dependency) -> String {
    let target = dependency
        .target
        .as_ref()
        .map_or_else(String::new, |target| format!("target.{}.", toml_string(&target.to_string())));
    let table = if dependency.kind == DependencyKind::Build { "build-dependencies" } else { "dependencies" };
    let name = dependency.rename.as_ref().unwrap_or(&dependency.name);
    let mut fields = vec![("package", dependency.name.clone())];
    let git = dependency.source.as_ref().and_then(|source| source.repr.strip_prefix("git+"));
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
    let fields: String = fields.iter().map(|(key, value)| format!("{key} = {}\n", toml_string(value))).collect();
    format!(
        "[{target}{table}.{name}]\n{fields}default-features = {}\nfeatures = {:?}\n",
        dependency.uses_default_features, dependency.features
    )
}

/// The `[patch]` tables of a workspace's manifest, with their paths made absolute.
fn patches(manifest: &str, root: &Path) -> String {
    let mut inside = false;
    let lines = manifest.lines().filter(|line| {
        inside = if line.trim_start().starts_with('[') { line.trim_start().starts_with("[patch") } else { inside };
        inside
    });
    let absolute = |line: &str| {
        let (before, rest) = line.split_once("path")?;
        let (path, after) = rest.trim_start().strip_prefix('=')?.trim_start().strip_prefix('"')?.split_once('"')?;
        Some(format!("{before}path = {}{after}", toml_string(&root.join(path).to_string_lossy())))
    };
    lines.map(|line| absolute(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}
