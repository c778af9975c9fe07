//! Picks the grammar libraries out of a resolved graph of dependencies.

use std::collections::BTreeSet;

use cargo_platform::Cfg;
use spinney_front::Library;

use super::metadata::{Kind, Metadata, Package, PackageId, Usage};
use super::output_of;
use super::script::Script;

/// What a package is compiled for. Build-dependencies, and all below them, are for the host.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Target,
    Host,
}

struct Platform {
    triple: String,
    /// Only needed to tell two platforms apart.
    configuration: Vec<Cfg>,
}

/// The target; and if a build is for another machine, the host too.
pub(super) struct Platforms(Vec<Platform>);

impl Platforms {
    pub fn of(script: Option<&Script>) -> Self {
        let platform = |triple: &str, lines: &[String]| Platform {
            triple: triple.to_owned(),
            configuration: lines.iter().filter_map(|line| line.parse().ok()).collect(),
        };
        Self(match script {
            Some(script) if script.host == script.target => vec![platform(&script.host, &[])],
            Some(script) => {
                let printed = output_of("rustc", &["--print=cfg".as_ref()]).unwrap_or_default();
                let host: Vec<String> = printed.lines().map(str::to_owned).collect();
                vec![platform(&script.target, &script.target_configuration()), platform(&script.host, &host)]
            }
            None => {
                let printed = output_of("cargo", &["-vV".as_ref()]).unwrap_or_default();
                printed.lines().filter_map(|line| Some(platform(line.strip_prefix("host: ")?, &[]))).collect()
            }
        })
    }

    /// Keeps Cargo to these platforms. The dependencies of others have not been downloaded.
    pub fn options(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|platform| ["--filter-platform", &platform.triple])
    }

    /// The side that a dependency of a package is compiled for, if it is compiled at all.
    fn side(&self, usage: &Usage, dependent: Side) -> Option<Side> {
        let side = match usage.kind {
            Kind::Development => return None,
            Kind::Build => Side::Host,
            Kind::Normal => dependent,
        };
        let ([target, host], Some(condition)) = (&self.0[..], &usage.platform) else { return Some(side) };
        let platform = if side == Side::Host { host } else { target };
        let condition: cargo_platform::Platform = condition.parse().ok()?;
        condition.matches(&platform.triple, &platform.configuration).then_some(side)
    }
}

pub(super) struct Graph<'a> {
    pub metadata: &'a Metadata,
    pub platforms: &'a Platforms,
    /// Why its versions may not be those of the build.
    pub guess: Option<&'a str>,
}

impl<'a> Graph<'a> {
    pub fn features(&self, package: &Package) -> BTreeSet<String> {
        self.metadata.nodes.get(&package.id).map(|node| node.features.clone()).unwrap_or_default()
    }

    /// The libraries among `roots` and all that they need for a build.
    pub fn libraries(&self, roots: &[&'a Package]) -> Vec<Library> {
        // A path leaves no choice of version.
        let is_by_path = |dependent: &Package, package: &Package| {
            dependent.dependencies.iter().any(|declared| declared.package == package.name && declared.path.is_some())
        };
        let certain = self.reached(roots, is_by_path);
        let library = |id: &PackageId| {
            let guess = self.guess.filter(|_| !certain.contains(id)).map(str::to_owned);
            Some(Library { guess, ..offered(&self.metadata.packages[id])? })
        };
        let mut libraries: Vec<Library> = self.reached(roots, |_, _| true).into_iter().filter_map(library).collect();
        libraries.sort_by(|a, b| a.name.cmp(&b.name));
        libraries
    }

    fn reached(&self, roots: &[&'a Package], follows: impl Fn(&Package, &Package) -> bool) -> BTreeSet<&'a PackageId> {
        let Metadata { nodes, packages, .. } = self.metadata;
        let mut pending: Vec<(&PackageId, Side)> = roots.iter().map(|root| (&root.id, Side::Target)).collect();
        let mut seen = BTreeSet::new();
        while let Some((id, side)) = pending.pop() {
            let Some(node) = nodes.get(id).filter(|_| seen.insert((id, side))) else { continue };
            for (dependency, usage) in &node.edges {
                if follows(&packages[id], &packages[dependency])
                    && let Some(side) = self.platforms.side(usage, side)
                {
                    pending.push((dependency, side));
                }
            }
        }
        seen.into_iter().map(|(id, _)| id).collect()
    }
}

pub(super) fn offered(package: &Package) -> Option<Library> {
    Some(Library {
        name: format!("{} {}", package.name, package.version),
        folder: package.manifest.parent()?.join(package.grammars.as_ref()?),
        is_own: false,
        guess: None,
    })
}
