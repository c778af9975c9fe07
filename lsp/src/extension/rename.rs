//! A rename that knows no rule of the language, and is safe by trial.
//!
//! It is made on copies, which are parsed and given to the author's code again. They must have the same trees, the
//! same mentions, and no more errors; and mentions must be of one thing just where they were. In
//! `let a = 1 in let b = 2 in a`, renaming `a` to `b` fails, since the last name is then of the second definition.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use spinney::{Node, Position};

use super::Hooks;
use super::names::{Indexed, Mention, Search, has_name};
use super::source::{Scene, Source};
use crate::document::{Desk, Document};
use crate::service::{Answer, Change, Edit};

/// Says why a thing cannot be renamed, whatever to.
pub(super) fn admit(search: &Search) -> Answer<()> {
    let name = search.name();
    let own = &search.files[0].source;
    if own.document.is_old_version() {
        return Err("this is only a version of the file; rename it in the file itself".to_owned());
    }
    let broken = search.files.iter().map(|file| &file.source).filter(|source| !source.errors().is_empty());
    let mut doubtful = broken.map(|source| &source.document).chain(&search.unreadable);
    if let Some(document) = doubtful.find(|document| has_name(document.text(), name)) {
        return Err(format!("{} does not parse, so it may have uses of `{name}` that are not known", title(document)));
    }
    if !search.found().any(|(_, mention)| mention.is_definition) {
        return Err(format!("no definition of `{name}` was found"));
    }
    let beside = own.path().and_then(Path::parent);
    let is_ours =
        |path: &Path| path.parent() == beside || own.scene.desk.folders.iter().any(|folder| path.starts_with(folder));
    let is_foreign = |document: &&Arc<Document>| !document.is_open() && !document.path().is_some_and(is_ours);
    match search.found().map(|(document, _)| document).find(is_foreign) {
        Some(document) => Err(format!("`{name}` is also in {}, which is outside the workspace", title(document))),
        None => Ok(()),
    }
}

pub(super) fn change(hooks: &Hooks, search: &Search, name: &str) -> Answer<Change> {
    admit(search)?;
    let drafts: Vec<Draft<'_>> = search.files.iter().map(|file| Draft::new(search, file, name)).collect();
    let mut desk = Desk::clone(&search.files[0].source.scene.desk);
    desk.documents.extend(drafts.iter().map(|draft| (draft.document.uri.clone(), draft.document.clone())));
    let scene = Scene { desk: Arc::new(desk), ..search.files[0].source.scene.clone() };
    let mut pairing = Pairing::default();
    let mut sources = Vec::new();
    for (file, draft) in drafts.iter().enumerate() {
        let renamed = Indexed::new(hooks, draft.parse(&scene)?);
        draft.compare_mentions(file, &renamed, &mut pairing)?;
        sources.push(renamed.source);
    }
    drafts.iter().zip(&sources).try_for_each(|(draft, source)| draft.compare_errors(hooks, source))?;
    Ok(Change { edits: drafts.iter().flat_map(Draft::edits).collect(), moves: Vec::new() })
}

/// A copy of one file, with the new name.
struct Draft<'a> {
    old: &'a Indexed,
    name: &'a str,
    /// What was replaced, in order.
    spans: Vec<Range<usize>>,
    /// Where each of those ends now.
    ends: Vec<usize>,
    document: Arc<Document>,
}

impl<'a> Draft<'a> {
    fn new(search: &Search, old: &'a Indexed, name: &'a str) -> Self {
        let mut spans = Vec::new();
        let mut ends = Vec::new();
        let mut text = String::new();
        let mut copied = 0;
        for Mention { span, .. } in old.mentions.iter().filter(|mention| search.is_of_target(mention)) {
            // One token may both define and use a thing.
            let Some(between) = old.source.text().get(copied..span.start) else { continue };
            text += between;
            text += name;
            copied = span.end;
            spans.push(span.clone());
            ends.push(text.len());
        }
        text += &old.source.text()[copied..];
        let Document { uri, version, .. } = &*old.source.document;
        Self { old, name, spans, ends, document: Arc::new(Document::new(uri.clone(), *version, text)) }
    }

    fn edits(&self) -> impl Iterator<Item = Edit> {
        let document = &self.old.source.document;
        self.spans.iter().map(|span| Edit { place: document.place(span.clone()), text: self.name.to_owned() })
    }

    /// Where an offset of the old text is now.
    fn moved(&self, offset: usize) -> usize {
        match self.spans.partition_point(|span| span.end <= offset).checked_sub(1) {
            Some(last) => self.ends[last] + (offset - self.spans[last].end),
            None => offset,
        }
    }

    fn parse(&self, scene: &Scene) -> Answer<Source> {
        let old = &self.old.source;
        let is_alike = |new: &Source| new.errors().len() == old.errors().len() && shape(new).eq(shape(old));
        let refusal = || format!("`{}` would not be read as such a name in {}", self.name, title(&self.document));
        scene.source(&self.document).filter(is_alike).ok_or_else(refusal)
    }

    fn compare_mentions(&self, file: usize, new: &Indexed, pairing: &mut Pairing) -> Answer<()> {
        let mut new_mentions = new.mentions.iter();
        for old in &self.old.mentions {
            let span = self.moved(old.span.start)..self.moved(old.span.end);
            let new = new_mentions.next().filter(|new| new.span == span && new.is_definition == old.is_definition);
            let place = || place(&self.old.source, old.span.start);
            let new = new.ok_or_else(|| format!("with `{}`, {} would no longer be this name", self.name, place()))?;
            if !pairing.add(Thing::of(old, file), Thing::of(new, file)) {
                return Err(format!("`{}` is taken: the name at {} would change its meaning", self.name, place()));
            }
        }
        let extra = new_mentions.next().map(|extra| place(&new.source, extra.span.start));
        extra.map_or(Ok(()), |place| Err(format!("`{}` is taken: the name at {place} would get a meaning", self.name)))
    }

    fn compare_errors(&self, hooks: &Hooks, new: &Source) -> Answer<()> {
        let errors = |source| hooks.diagnose(source).into_iter().filter(|diagnostic| diagnostic.is_error);
        let known: BTreeSet<usize> = errors(&self.old.source).map(|error| self.moved(error.span.start)).collect();
        match errors(new).find(|error| !known.contains(&error.span.start)) {
            Some(error) => {
                Err(format!("that would be an error at {}: {}", place(new, error.span.start), error.message))
            }
            None => Ok(()),
        }
    }
}

/// All of a tree but its text.
fn shape(source: &Source) -> impl Iterator<Item = (&str, Option<u32>)> {
    let origin = |node: Node<'_>| node.production().map(|production| production.origin());
    source.tree().walk().nodes().map(move |node| (node.sort(), origin(node)))
}

/// What a mention is of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Thing {
    key: String,
    /// The index of the file in which its key holds; none if it holds in all.
    file: Option<usize>,
}

impl Thing {
    fn of(mention: &Mention, file: usize) -> Self {
        Self { key: mention.key.clone(), file: (!mention.is_shared).then_some(file) }
    }
}

/// Which thing has become which.
#[derive(Default)]
struct Pairing {
    forwards: BTreeMap<Thing, Thing>,
    backwards: BTreeMap<Thing, Thing>,
}

impl Pairing {
    /// False if one thing has become two, or two have become one.
    fn add(&mut self, old: Thing, new: Thing) -> bool {
        let stays_whole = *self.forwards.entry(old.clone()).or_insert_with(|| new.clone()) == new;
        let stays_apart = *self.backwards.entry(new).or_insert_with(|| old.clone()) == old;
        stays_whole && stays_apart
    }
}

fn title(document: &Document) -> String {
    let file_name = document.path().and_then(Path::file_name);
    file_name.map_or_else(|| document.uri.clone(), |name| name.to_string_lossy().into_owned())
}

fn place(source: &Source, offset: usize) -> String {
    format!("{}:{}", title(&source.document), Position::of(source.text(), offset))
}
