//! All grammar files at one moment, and which module imports which.
//!
//! What an import names depends on the top that leads to it, whose folder is searched. So every file is tried as a
//! top, and each *link* from an import to a module says under which tops it holds.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spinney_front::sketch::{ImportSketch, ModuleSketch, Topic};
use spinney_front::{Unsaved, identity};
use spinney_lsp::internal::{Desk, Document};

use super::disk::{Context, Disk, File};
use crate::editor::script::Recipe;

pub struct Project {
    /// The open ones come first, and the guest counts as one.
    pub files: Vec<Member>,
    pub links: Vec<Link>,
    pub unsaved: Unsaved,
    /// The number of open files.
    open: usize,
    /// The index of each file, by its key.
    indices: BTreeMap<PathBuf, usize>,
    contexts: Vec<Context>,
}

pub struct Member {
    pub file: Arc<File>,
    /// The index of its context as a top. None if it is only known from an import.
    context: Option<usize>,
    /// How a build script builds it, if one does.
    pub recipe: Option<Arc<Recipe>>,
    /// Whether it is a dependency's, and not in the workspace.
    pub is_foreign: bool,
    pub is_built_in: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModuleId {
    pub file: usize,
    /// Among those of its file.
    pub module: usize,
}

pub struct Link {
    pub importer: ModuleId,
    /// Which of its imports it is.
    pub import: usize,
    pub imported: ModuleId,
    /// It holds for the tops that have this context.
    context: usize,
    is_dependency: bool,
}

impl Project {
    pub fn new(disk: &mut Disk, desk: &Desk, guest: Option<&Arc<Document>>) -> Self {
        let mut project = Self {
            files: Vec::new(),
            links: Vec::new(),
            unsaved: Unsaved::default(),
            open: 0,
            indices: BTreeMap::new(),
            contexts: Vec::new(),
        };
        let is_in_workspace = |path: &Path| desk.folders.iter().any(|folder| path.starts_with(folder));
        let mut roots: BTreeSet<PathBuf> = desk.folders.iter().cloned().collect();
        let open = disk.open(desk.documents.values().filter(|document| document.path().is_some()));
        for file in open.into_iter().chain(guest.cloned().map(File::new)) {
            if let Some(path) = file.document.path() {
                project.unsaved.insert(path, file.document.text());
            }
            roots.extend(file.root.clone().filter(|root| !is_in_workspace(root)));
            project.add(file);
        }
        project.open = project.files.len();
        for path in disk.list(roots) {
            project.load(disk, &path, None);
        }
        let tops = project.files.len();
        let mut linked = BTreeSet::new();
        for top in 0..tops {
            let context = project.choose_context(disk, top, desk.folders.first());
            let definitions = project.contexts[context].included.clone().into_iter().filter(|path| path.is_file());
            let definitions: Vec<usize> = definitions.filter_map(|path| project.load(disk, &path, None)).collect();
            let mut pending = vec![top];
            while let Some(file) = pending.pop() {
                if linked.insert((file, context)) {
                    pending.extend(project.link(disk, file, context, &definitions));
                }
            }
        }
        for member in &mut project.files {
            member.is_foreign &= member.is_built_in || !member.file.document.path().is_some_and(is_in_workspace);
        }
        project
    }

    pub fn module(&self, id: ModuleId) -> &ModuleSketch {
        &self.files[id.file].file.sketch.modules[id.module]
    }

    pub fn modules(&self) -> impl Iterator<Item = ModuleId> {
        (0..self.files.len()).flat_map(|file| self.modules_of(file))
    }

    pub fn modules_of(&self, file: usize) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.files[file].file.sketch.modules.len()).map(move |module| ModuleId { file, module })
    }

    pub fn import(&self, link: &Link) -> &ImportSketch {
        &self.module(link.importer).imports[link.import]
    }

    /// The document must be the guest, or one of the desk's that has a file.
    pub fn index_of(&self, document: &Arc<Document>) -> usize {
        let index = self.files[..self.open].iter().position(|member| Arc::ptr_eq(&member.file.document, document));
        index.expect("a project has all open documents")
    }

    pub fn open_document(&self, path: &Path) -> Option<&Arc<Document>> {
        let index = self.indices.get(&identity(path)).filter(|&&index| index < self.open)?;
        Some(&self.files[*index].file.document)
    }

    /// The file must be open, or a top.
    pub fn context(&self, file: usize) -> &Context {
        &self.contexts[self.files[file].context.expect("every open or listed file has a context")]
    }

    /// The grammar that an open file is judged as part of, which may be the file itself.
    ///
    /// A grammar that has it from a dependency would hide its warnings, so such a one counts only for a foreign file.
    pub fn top_of(&self, file: usize) -> usize {
        let own_starts = |&file: &usize| {
            self.modules_of(file).any(|id| self.module(id).sections.iter().any(|own| own.topic == Topic::Starts))
        };
        let mut best = None;
        for context in 0..self.contexts.len() {
            let links = self.links.iter().filter(|link| link.context == context);
            let links = links.filter(|link| !link.is_dependency || self.files[file].is_foreign);
            let upwards: BTreeSet<_> = links.map(|link| (link.imported.file, link.importer.file)).collect();
            let mut tops = closure([file], &upwards);
            tops.retain(|&top| self.files[top].context == Some(context));
            if tops.is_empty() {
                continue;
            }
            let with_starts = closure((0..self.files.len()).filter(own_starts), &upwards);
            let rank = |top: usize| {
                let is_imported = upwards.range((top, 0)..(top + 1, 0)).any(|&(_, importer)| importer != top);
                let is_ours = !self.files[top].is_foreign;
                let is_built = self.files[top].recipe.is_some();
                let virtues =
                    [is_ours, is_built, with_starts.contains(&top), !is_imported, own_starts(&top), top < self.open];
                (virtues, top == file, std::cmp::Reverse(top))
            };
            best = best.max(tops.into_iter().map(rank).max());
        }
        best.map_or(file, |(.., top)| top.0)
    }

    /// A top, and the files that it imports, directly or not.
    pub fn grammar_of(&self, top: usize) -> BTreeSet<usize> {
        let links = self.links.iter().filter(|link| Some(link.context) == self.files[top].context);
        closure([top], &links.map(|link| (link.importer.file, link.imported.file)).collect())
    }

    fn add(&mut self, file: Arc<File>) -> usize {
        self.indices.insert(file.key.clone(), self.files.len());
        self.files.push(Member { file, context: None, recipe: None, is_foreign: false, is_built_in: false });
        self.files.len() - 1
    }

    /// An open document counts in place of its file.
    fn load(&mut self, disk: &mut Disk, path: &Path, built_in: Option<&str>) -> Option<usize> {
        let open = self.files[..self.open].iter().position(|member| member.file.document.path() == Some(path));
        open.or_else(|| {
            let file = disk.read(path, built_in)?;
            Some(self.indices.get(&file.key).copied().unwrap_or_else(|| self.add(file)))
        })
    }

    /// A text that is no version of any file counts as one in the workspace's first folder.
    fn choose_context(&mut self, disk: &mut Disk, top: usize, workspace: Option<&PathBuf>) -> usize {
        let file = &self.files[top].file;
        let root = file.root.as_ref().or(workspace).map_or(Path::new("."), |root| root);
        let recipe = file.document.original().and_then(|path| disk.recipe_for(&path));
        let own = disk.context(root, file.document.path().and_then(Path::parent).unwrap_or(root), recipe.as_deref());
        self.files[top].recipe = recipe;
        let is_same = |other: &Context| {
            other.root == own.root && other.included == own.included && Arc::ptr_eq(&other.finder, &own.finder)
        };
        let index = self.contexts.iter().position(is_same).unwrap_or(self.contexts.len());
        if index == self.contexts.len() {
            self.contexts.push(own);
        }
        *self.files[top].context.insert(index)
    }

    /// Links the imports of a file, and returns the files that they lead to.
    fn link(&mut self, disk: &mut Disk, index: usize, context: usize, definitions: &[usize]) -> Vec<usize> {
        let file = self.files[index].file.clone();
        let first = self.links.len();
        for importer in self.modules_of(index) {
            for (import, ImportSketch { module, .. }) in file.sketch.modules[importer.module].imports.iter().enumerate()
            {
                let near = [index].iter().chain(definitions).find_map(|&file| self.named(file, module));
                if let Some(imported) = near {
                    self.links.push(Link { importer, import, imported, context, is_dependency: false });
                } else if let Some(target) =
                    disk.find(&self.contexts[context], module, file.sketch.notation, &self.unsaved)
                    && let known = self.indices.get(&target.key).copied()
                    && let Some(file) = known.or_else(|| self.load(disk, &target.path, target.built_in))
                {
                    self.files[file].is_foreign |= target.is_dependency;
                    self.files[file].is_built_in |= target.built_in.is_some();
                    let imported = self.named(file, module).unwrap_or(ModuleId { file, module: 0 });
                    self.links.push(Link { importer, import, imported, context, is_dependency: target.is_dependency });
                }
            }
        }
        self.links[first..].iter().map(|link| link.imported.file).collect()
    }

    fn named(&self, file: usize, name: &str) -> Option<ModuleId> {
        self.modules_of(file).find(|&id| self.module(id).name == name)
    }
}

/// Some nodes of a graph, and all that its edges lead to from them.
pub fn closure<T: Ord + Copy>(starts: impl IntoIterator<Item = T>, edges: &BTreeSet<(T, T)>) -> BTreeSet<T> {
    let mut successors = BTreeMap::<T, Vec<T>>::new();
    edges.iter().for_each(|&(from, to)| successors.entry(from).or_default().push(to));
    let mut pending: Vec<T> = starts.into_iter().collect();
    let mut reached = BTreeSet::new();
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend(successors.get(&node).into_iter().flatten());
        }
    }
    reached
}
