//! The service for grammars.
//!
//! - `disk` lists and reads the files of the workspace, and finds the file of an import.
//! - `project` joins them with the open documents, and knows which module imports which.
//! - `names` finds all mentions of one name, for `rename` and `hover` too; `complete` offers names.
//! - `verdict` checks a grammar, and `view` needs only the sketch of one file.
//!
//! A *top* is a file that is a whole grammar. `Exp.sdf` is judged as part of the top `Main.sdf` that imports it.
//!
//! A *guest* is a document that counts only in questions about itself: a text that is in no file, such as the old
//! version that an editor shows in a diff, or a file that a request is about though it is not open.

mod complete;
mod disk;
mod hover;
mod names;
mod project;
mod rename;
mod verdict;
mod view;

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex};

use spinney_front::read_text;
use spinney_lsp::internal::{
    Answer, Change, Coloured, Completions, Depth, Desk, Document, Feature, Fold, Highlight, Layout, News, Place,
    Preferences, Problem, Query, Service, lock,
};
use spinney_lsp::{Heading, Hover};

use self::disk::{Disk, Listing, name_of, sketch_of};
use self::names::Site;
use self::project::Project;
use self::verdict::Verdicts;
pub use self::view::colours;
use crate::options::GrammarOptions;
use crate::tidy;

pub struct GrammarService {
    state: Mutex<State>,
    verdicts: Verdicts,
    /// What it formats by, whatever an editor or a file says.
    flags: Preferences,
}

struct State {
    disk: Disk,
    project: Option<LastProject>,
    /// Whether files have changed since the editor last heard of it.
    has_news: bool,
}

/// With what it was made for.
struct LastProject {
    desk: Arc<Desk>,
    guest: Option<Arc<Document>>,
    project: Arc<Project>,
}

impl GrammarService {
    pub fn new(options: GrammarOptions, flags: Preferences) -> Self {
        let state = State { disk: Disk::new(options.clone()), project: None, has_news: false };
        Self { state: Mutex::new(state), verdicts: Verdicts::new(options), flags }
    }

    fn update(&self, listing: Option<Listing>) {
        let mut state = lock(&self.state);
        if state.disk.update(listing) {
            state.project = None;
            state.has_news = true;
            self.verdicts.doubt();
        }
    }

    fn project(&self, query: &Query) -> Arc<Project> {
        let mut state = lock(&self.state);
        let guest = Some(&query.document).filter(|document| document.path().is_none() || !document.is_open());
        let is_current = |last: &LastProject| {
            Arc::ptr_eq(&last.desk, &query.desk) && last.guest.as_ref().map(Arc::as_ptr) == guest.map(Arc::as_ptr)
        };
        let known = state.project.take().filter(is_current).map(|last| last.project);
        let project = known.unwrap_or_else(|| Arc::new(Project::new(&mut state.disk, &query.desk, guest)));
        state.project = Some(LastProject { desk: query.desk.clone(), guest: guest.cloned(), project: project.clone() });
        project
    }
}

impl Service for GrammarService {
    fn name(&self) -> &str {
        "spinney"
    }

    fn features(&self) -> &[Feature] {
        use Feature::*;
        &[Names, Hover, Outline, Fixes, Thorough, Dependents, Formatting]
    }

    fn triggers(&self) -> &[char] {
        &['.', '/']
    }

    fn refresh(&self, is_urged: bool) -> Option<News> {
        let roots = lock(&self.state).disk.roots_to_list(is_urged);
        // A large workspace takes a while, in which questions are answered as before.
        self.update(roots.map(Listing::of));
        std::mem::take(&mut lock(&self.state).has_news).then(News::default)
    }

    fn read(&self, path: &Path) -> Option<String> {
        let encoding = lock(&self.state).disk.options.encoding.clone();
        read_text(path, encoding.as_deref(), &mut Vec::new())
    }

    fn review(&self, query: &Query, depth: Depth) -> Vec<Problem> {
        self.verdicts.problems(&self.project(query), query, depth)
    }

    fn colours(&self, query: &Query) -> Vec<Coloured> {
        colours(&sketch_of(&query.document))
    }

    fn folds(&self, query: &Query) -> Vec<Fold> {
        view::folds(&sketch_of(&query.document))
    }

    fn outline(&self, query: &Query) -> Vec<Heading> {
        view::outline(&sketch_of(&query.document))
    }

    fn complete(&self, query: &Query, offset: usize) -> Completions {
        let project = self.project(query);
        complete::at(&project, project.index_of(&query.document), offset)
    }

    fn format(&self, query: &Query, layout: &Layout) -> Answer<Option<String>> {
        let document = &query.document;
        match tidy::grammar(
            &name_of(document),
            document.text(),
            self.flags.or(layout.preferences),
            layout.range.clone(),
        ) {
            Ok(text) => Ok(Some(text)),
            Err(refusal) if refusal.is_syntax_error => Ok(None),
            Err(refusal) => Err(refusal.message),
        }
    }

    fn definitions(&self, query: &Query, offset: usize) -> Answer<Vec<Place>> {
        let project = self.project(query);
        let sites = Site::at(&project, &query.document, offset).map(Site::definitions);
        sites.into_iter().flatten().map(Site::visit).collect()
    }

    fn references(&self, query: &Query, offset: usize, with_definitions: bool) -> Answer<Vec<Place>> {
        let project = self.project(query);
        let sites = Site::at(&project, &query.document, offset).map(Site::all);
        sites.into_iter().flatten().filter(|site| with_definitions || site.is_use()).map(Site::visit).collect()
    }

    fn highlights(&self, query: &Query, offset: usize) -> Vec<Highlight> {
        let project = self.project(query);
        let Some(site) = Site::at(&project, &query.document, offset) else { return Vec::new() };
        let own = site.all().into_iter().filter(|other| other.module.file == site.module.file);
        own.map(|site| Highlight { span: site.mention.span.clone(), is_definition: !site.is_use() }).collect()
    }

    fn hover(&self, query: &Query, offset: usize) -> Option<Hover> {
        let project = self.project(query);
        Some(hover::of(Site::at(&project, &query.document, offset)?, &self.verdicts))
    }

    fn renamable(&self, query: &Query, offset: usize) -> Answer<Option<Range<usize>>> {
        let project = self.project(query);
        let site = Site::at(&project, &query.document, offset);
        site.map(|site| rename::sites(site).map(|_| site.mention.span.clone())).transpose()
    }

    fn rename(&self, query: &Query, offset: usize, name: &str) -> Answer<Change> {
        // An edit of a file that has just changed would damage it.
        self.update(None);
        let project = self.project(query);
        let site = Site::at(&project, &query.document, offset);
        rename::change(site.ok_or("only a sort, a constructor or a module can be renamed")?, name.trim())
    }
}
