//! Finds all the mentions that mean the same as one.
//!
//! A sort *passes* from a module that has it to each module that imports that, unless the import renames it or gives
//! an argument for it. Its *scope* is all that it is joined to in this way, up or down. So if `Main` imports `A` and
//! `B[Exp => Term]`, the `Exp` of `Main` is that of `A`, and not that of `B`. A constructor goes with its sort, under
//! whatever name.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use spinney_build::internal::replace;
use spinney_front::sketch::{Home, Mention, Name, Usage};
use spinney_lsp::internal::{Answer, Document, Place};

use super::project::{Link, Member, ModuleId, Project, closure};

/// A mention, with the module that it is in.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub project: &'a Project,
    pub module: ModuleId,
    pub mention: &'a Mention,
}

/// A sort, by its name in one module.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local<'a> {
    pub module: ModuleId,
    pub sort: &'a str,
}

/// Whether a sort passes an import that gives it another name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Renamings {
    Stop,
    Pass,
}

impl<'a> Site<'a> {
    /// A cursor right after a name is on it.
    pub fn at(project: &'a Project, document: &Arc<Document>, offset: usize) -> Option<Self> {
        let mut sites = project.modules_of(project.index_of(document)).flat_map(|module| sites_in(project, module));
        sites.find(|site| site.mention.span.start <= offset && offset <= site.mention.span.end)
    }

    pub fn member(self) -> &'a Member {
        &self.project.files[self.module.file]
    }

    pub fn place(self) -> Place {
        self.member().file.document.place(self.mention.span.clone())
    }

    /// Its place, in a file that the editor can open.
    pub fn visit(self) -> Answer<Place> {
        let document = &self.member().file.document;
        let is_saved = |path| std::fs::read_to_string(path).is_ok_and(|text| text == document.text());
        if let Some(path) = document.path().filter(|&path| self.member().is_built_in && !is_saved(path)) {
            let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
            let saved = folder.and_then(|()| replace(path, document.text().as_bytes()));
            saved.map_err(|error| format!("the built-in module cannot be saved as {}: {error}", path.display()))?;
        }
        Ok(self.place())
    }

    pub fn is_use(self) -> bool {
        self.mention.usage == Usage::Use
    }

    /// All that mean the same, itself among them.
    pub fn all(self) -> Vec<Self> {
        let project = self.project;
        match &self.mention.name {
            Name::Module(_) => {
                let meant = self.modules();
                let is_same = |site: &Self| {
                    matches!(site.mention.name, Name::Module(_)) && site.modules().iter().any(|own| meant.contains(own))
                };
                let importers = project.links.iter().filter(|link| meant.contains(&link.imported));
                let near: BTreeSet<_> = importers.map(|link| link.importer).chain(meant.iter().copied()).collect();
                near.into_iter().flat_map(|module| sites_in(project, module)).filter(is_same).collect()
            }
            name => {
                let renamings = if matches!(name, Name::Sort(_)) { Renamings::Stop } else { Renamings::Pass };
                let scope = self.scope(renamings);
                let is_alike = |site: &Self| {
                    std::mem::discriminant(&site.mention.name) == std::mem::discriminant(name)
                        && site.mention.name.text() == name.text()
                };
                let sites = project.modules().flat_map(|module| sites_in(project, module)).filter(is_alike);
                sites.filter(|site| site.locals().iter().any(|local| scope.contains(local))).collect()
            }
        }
    }

    /// The first definition in each module that has any; else the declarations.
    pub fn definitions(self) -> Vec<Self> {
        let mut sites = self.all();
        let is_defined = sites.iter().any(|site| site.mention.usage == Usage::Definition);
        let wanted = if is_defined { Usage::Definition } else { Usage::Declaration };
        sites.retain(|site| site.mention.usage == wanted);
        sites.dedup_by_key(|site| site.module);
        sites
    }

    /// Of its sort.
    pub fn scope(self, renamings: Renamings) -> BTreeSet<Local<'a>> {
        let own = self.locals();
        let mut sorts: BTreeSet<&str> = own.iter().map(|local| local.sort).collect();
        if renamings == Renamings::Pass {
            // Any sort that an import gives another name may turn out to be this one.
            for link in &self.project.links {
                sorts.extend(self.project.import(link).renamings.iter().map(|(from, _)| &**from));
                sorts.extend(self.project.module(link.imported).parameters.iter().map(|own| &**own));
            }
        }
        let upwards = passages(self.project, &sorts, renamings);
        closure(own, &upwards.iter().flat_map(|&(inner, outer)| [(inner, outer), (outer, inner)]).collect())
    }

    /// Its sort, where it means it.
    fn locals(self) -> Vec<Local<'a>> {
        let (Name::Sort(sort) | Name::Constructor { sort, .. }) = &self.mention.name else { return Vec::new() };
        let imported = |import| self.links().filter(move |link| link.import == import).map(|link| link.imported);
        let modules = match self.mention.home {
            Home::Own => return vec![Local { module: self.module, sort }],
            Home::Imported(import) => imported(import).collect(),
            Home::Below(import) => {
                let downwards = self.project.links.iter().map(|link| (link.importer, link.imported)).collect();
                let mut below = closure(imported(import), &downwards);
                below.retain(|&module| sites_in(self.project, module).any(|site| site.mention.name.text() == sort));
                below
            }
        };
        let mut locals: Vec<_> = modules.into_iter().map(|module| Local { module, sort }).collect();
        // Without its module, the mention is all there is.
        locals.extend(locals.is_empty().then_some(Local { module: self.module, sort }));
        locals
    }

    /// What the mention of a module means. An import can mean another one under each top.
    pub fn modules(self) -> Vec<ModuleId> {
        if !self.is_use() {
            return vec![self.module];
        }
        let links = self.links().filter(|link| self.project.import(link).module == self.mention.name.text());
        links.map(|link| link.imported).collect()
    }

    fn links(self) -> impl Iterator<Item = &'a Link> {
        self.project.links.iter().filter(move |link| link.importer == self.module)
    }
}

pub fn sites_in(project: &Project, module: ModuleId) -> impl Iterator<Item = Site<'_>> {
    project.module(module).mentions.iter().map(move |mention| Site { project, module, mention })
}

/// The modules that have a sort of this name, of their own or from an import.
pub fn modules_with(project: &Project, sort: &str) -> BTreeSet<ModuleId> {
    let sorts = BTreeSet::from([sort]);
    let passed = passages(project, &sorts, Renamings::Stop).into_iter().map(|(_, outer)| outer);
    mentioned(project, &sorts).into_iter().chain(passed).map(|local| local.module).collect()
}

fn mentioned<'a>(project: &'a Project, sorts: &BTreeSet<&str>) -> BTreeSet<Local<'a>> {
    let sites = project.modules().flat_map(|module| sites_in(project, module));
    let is_wanted = |site: &Site<'_>| matches!(&site.mention.name, Name::Sort(sort) if sorts.contains(&**sort));
    sites.filter(is_wanted).flat_map(Site::locals).collect()
}

/// Each way in which one of these sorts passes, from an imported module to its importer.
fn passages<'a>(
    project: &'a Project,
    sorts: &BTreeSet<&str>,
    renamings: Renamings,
) -> BTreeSet<(Local<'a>, Local<'a>)> {
    let mut importers = BTreeMap::<ModuleId, Vec<&Link>>::new();
    project.links.iter().for_each(|link| importers.entry(link.imported).or_default().push(link));
    let mut seen = mentioned(project, sorts);
    let mut pending: Vec<Local<'a>> = seen.iter().copied().collect();
    let mut passages = BTreeSet::new();
    while let Some(inner) = pending.pop() {
        for link in importers.get(&inner.module).into_iter().flatten() {
            if let Some(sort) = image(project, link, inner.sort, renamings) {
                let outer = Local { module: link.importer, sort };
                passages.insert((inner, outer));
                pending.extend(seen.insert(outer).then_some(outer));
            }
        }
    }
    passages
}

/// The sort that an importer has for one of the imported module. None if it does not pass, or becomes another symbol.
fn image<'a>(project: &'a Project, link: &Link, sort: &'a str, renamings: Renamings) -> Option<&'a str> {
    let import = project.import(link);
    let replaced = |new: &'a Option<String>| new.as_deref().filter(|_| renamings == Renamings::Pass);
    let mut arguments = project.module(link.imported).parameters.iter().zip(&import.arguments);
    let sort = arguments.find(|(parameter, _)| *parameter == sort).map_or(Some(sort), |(_, own)| replaced(own))?;
    import.renamings.iter().find(|(from, _)| from == sort).map_or(Some(sort), |(_, to)| replaced(to))
}
