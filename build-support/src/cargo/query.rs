//! Has Cargo resolve a crate's dependencies.

use std::path::Path;

use spinney_front::Library;

use super::graph::{Graph, Platforms, offered};
use super::metadata::{Metadata, Package};
use super::script::Script;
use super::stand_in::StandIn;
use super::workspace::Workspace;
use super::{is_same_file, tool};

pub(super) struct Query<'a> {
    /// That of the crate, or of a workspace that is no crate and stands for all its members.
    pub manifest: &'a Path,
    pub script: Option<&'a Script>,
    pub workspace: &'a Workspace,
    pub offline: bool,
}

impl Query<'_> {
    /// The workspace cannot be resolved if its lock file is out of date, or the build did not download all that it can
    /// use. And its graph is not the build's if that gives the crate other features. Then a stand-in takes over.
    pub fn libraries(&self) -> Result<Vec<Library>, String> {
        let platforms = Platforms::of(self.script);
        if let Some(metadata) = self.resolve_workspace(&platforms) {
            let graph = Graph { metadata: &metadata, platforms: &platforms, guess: self.workspace.guess.as_deref() };
            let own = self.own_packages(&metadata);
            let features = self.script.and_then(|script| script.features.as_ref());
            if own.iter().all(|package| features.is_none_or(|features| graph.features(package) == *features)) {
                return Ok(graph.libraries(&own));
            }
        }
        let declarations = |manifest: &Path| self.run(manifest, ["--no-deps"].into_iter());
        match declarations(self.manifest) {
            Ok(declared) => self.of_stand_in(&self.own_packages(&declared), &platforms),
            Err(error) => {
                let copy = StandIn::copy_of(self.manifest, self.script)?;
                let declared = declarations(&copy.manifest()).map_err(|_| error)?;
                self.of_stand_in(&declared.members(), &platforms)
            }
        }
    }

    /// `None` also if the crate is not in it.
    fn resolve_workspace(&self, platforms: &Platforms) -> Option<Metadata> {
        self.workspace.lock.as_ref()?;
        let metadata = self.run(&self.workspace.manifest, platforms.options().chain(["--locked"])).ok()?;
        (!self.own_packages(&metadata).is_empty()).then_some(metadata)
    }

    fn of_stand_in(&self, own: &[&Package], platforms: &Platforms) -> Result<Vec<Library>, String> {
        let stand_in = StandIn::write(own, self.script, self.workspace)?;
        let metadata = self.run(&stand_in.manifest(), platforms.options())?;
        let graph = Graph { metadata: &metadata, platforms, guess: self.workspace.guess.as_deref() };
        let mut libraries = graph.libraries(&metadata.members());
        // The stand-in has only the dependencies of these packages, and not what they offer themselves.
        libraries.extend(own.iter().filter_map(|package| offered(package)).filter(|own| own.folder.is_dir()));
        libraries.sort_by(|a, b| (&a.name, &a.folder).cmp(&(&b.name, &b.folder)));
        libraries.dedup_by(|a, b| a.folder == b.folder);
        Ok(libraries)
    }

    fn own_packages<'a>(&self, metadata: &'a Metadata) -> Vec<&'a Package> {
        let is_own = |package: &&Package| is_same_file(&package.manifest, self.manifest);
        match metadata.packages.values().find(is_own) {
            Some(package) => vec![package],
            None if self.script.is_none() => metadata.members(),
            None => Vec::new(),
        }
    }

    fn run<'a>(&self, manifest: &Path, options: impl Iterator<Item = &'a str>) -> Result<Metadata, String> {
        let mut command = tool("cargo");
        command.args(["metadata", "--format-version=1", "--manifest-path"]).arg(manifest).args(options);
        command.args(self.offline.then_some("--offline"));
        command.args(self.workspace.configuration.iter().map(|value| format!("--config={value}")));
        command.current_dir(&self.workspace.folder);
        Metadata::run(command)
    }
}
