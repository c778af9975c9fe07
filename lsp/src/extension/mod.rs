//! The service for a parser's language, with what its author has added.
//!
//! - `source` is what the author's code is given, and `diagnostic` one thing that it returns.
//! - `names` makes definitions and references of its mentions, and `rename` a safe rename.

mod diagnostic;
mod names;
mod rename;
mod source;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex};

pub use self::diagnostic::Diagnostic;
pub use self::names::Mention;
use self::names::Search;
pub use self::source::Source;
use self::source::{Scene, Shelf};
use crate::answers::{Completion, Heading, Hover};
use crate::document::Place;
use crate::fault::{guarded, lock};
use crate::language::{Language, LanguageService};
use crate::service::{
    Answer, Change, Coloured, Completions, Depth, Feature, Fold, Highlight, Layout, News, Problem, Query, Service,
};

type Hook<T> = Option<Arc<dyn Fn(&Source) -> T + Send + Sync>>;
type HookAtOffset<T> = Option<Arc<dyn Fn(&Source, usize) -> T + Send + Sync>>;

/// The author's code.
#[derive(Clone, Default)]
pub(crate) struct Hooks {
    pub diagnostics: Hook<Vec<Diagnostic>>,
    pub hover: HookAtOffset<Option<Hover>>,
    pub completion: HookAtOffset<Vec<Completion>>,
    pub triggers: Vec<char>,
    pub outline: Hook<Vec<Heading>>,
    pub names: Hook<Vec<Mention>>,
}

impl Hooks {
    /// A token that recovery made up has its syntax error, and is not also an unknown name.
    fn diagnose(&self, source: &Source) -> Vec<Diagnostic> {
        let mut diagnostics = self.diagnostics.as_ref().map(|diagnose| diagnose(source)).unwrap_or_default();
        if diagnostics.iter().any(|diagnostic| diagnostic.span.is_empty()) {
            let missing = source.tree().walk().nodes().filter(|node| node.is_missing());
            let gaps: BTreeSet<usize> = missing.map(|node| node.span().start).collect();
            diagnostics.retain(|Diagnostic { span, .. }| !span.is_empty() || !gaps.contains(&span.start));
        }
        diagnostics
    }
}

pub(crate) struct ExtendedService {
    base: LanguageService,
    language: Arc<Language>,
    hooks: Hooks,
    shelf: Arc<Mutex<Shelf>>,
    features: Vec<Feature>,
}

impl ExtendedService {
    pub fn new(name: String, language: Language, hooks: Hooks) -> Self {
        let language = Arc::new(language);
        let base = LanguageService::new(name, language.clone());
        let mut features = base.features().to_vec();
        if hooks.diagnostics.is_some() {
            features.extend([Feature::Fixes, Feature::Dependents]);
        }
        features.extend(hooks.hover.is_some().then_some(Feature::Hover));
        features.extend(hooks.outline.is_some().then_some(Feature::Outline));
        features.extend(hooks.names.is_some().then_some(Feature::Names));
        Self { base, language, hooks, shelf: Arc::default(), features }
    }

    fn source(&self, Query { document, desk, cancel }: &Query) -> Option<Source> {
        let language = self.language.clone();
        Scene { language, desk: desk.clone(), shelf: self.shelf.clone(), cancel: cancel.clone() }.source(document)
    }

    fn search_here(&self, query: &Query, offset: usize) -> Option<Search> {
        Search::at(&self.hooks, self.source(query)?, offset)
    }

    fn search(&self, query: &Query, offset: usize, new_name: Option<&str>) -> Option<Search> {
        Some(self.search_here(query, offset)?.widened(&self.hooks, new_name))
    }

    fn places(&self, query: &Query, offset: usize, is_wanted: impl Fn(&Mention) -> bool) -> Answer<Vec<Place>> {
        let search = self.search(query, offset, None);
        let found = search.iter().flat_map(Search::found).filter(|(_, mention)| is_wanted(mention));
        Ok(found.map(|(document, mention)| document.place(mention.span.clone())).collect())
    }
}

impl Service for ExtendedService {
    fn name(&self) -> &str {
        self.base.name()
    }

    fn features(&self) -> &[Feature] {
        &self.features
    }

    fn triggers(&self) -> &[char] {
        &self.hooks.triggers
    }

    fn refresh(&self, _: bool) -> Option<News> {
        lock(&self.shelf).update().then(News::default)
    }

    /// A panic in the author's code does not cost the syntax errors.
    fn review(&self, query: &Query, depth: Depth) -> Vec<Problem> {
        let mut problems = self.base.review(query, depth);
        match guarded(|| self.source(query).map(|source| self.hooks.diagnose(&source)).unwrap_or_default()) {
            Ok(found) => problems.extend(found.into_iter().map(|own| own.into_problem(&query.document))),
            Err(fault) => problems.push(Problem::error(query.document.place(0..0), "internal", fault)),
        }
        problems
    }

    fn colours(&self, query: &Query) -> Vec<Coloured> {
        self.base.colours(query)
    }

    fn folds(&self, query: &Query) -> Vec<Fold> {
        self.base.folds(query)
    }

    fn selections(&self, query: &Query, offsets: &[usize]) -> Vec<Vec<Range<usize>>> {
        self.base.selections(query, offsets)
    }

    fn format(&self, query: &Query, layout: &Layout) -> Answer<Option<String>> {
        self.base.format(query, layout)
    }

    fn complete(&self, query: &Query, offset: usize) -> Completions {
        let mut completions = self.base.complete(query, offset);
        if let Some(complete) = &self.hooks.completion
            && let Some(source) = self.source(query)
            && !source.tree().comments().any(|comment| comment.span().start < offset && offset <= comment.span().end)
        {
            completions.items.splice(..0, complete(&source, offset));
        }
        completions
    }

    fn hover(&self, query: &Query, offset: usize) -> Option<Hover> {
        self.hooks.hover.as_ref()?(&self.source(query)?, offset)
    }

    fn outline(&self, query: &Query) -> Vec<Heading> {
        let outline = self.hooks.outline.as_ref().zip(self.source(query));
        outline.map(|(outline, source)| outline(&source)).unwrap_or_default()
    }

    fn definitions(&self, query: &Query, offset: usize) -> Answer<Vec<Place>> {
        self.places(query, offset, |mention| mention.is_definition)
    }

    fn references(&self, query: &Query, offset: usize, with_definitions: bool) -> Answer<Vec<Place>> {
        self.places(query, offset, |mention| with_definitions || !mention.is_definition)
    }

    fn highlights(&self, query: &Query, offset: usize) -> Vec<Highlight> {
        let search = self.search_here(query, offset);
        let mentions = search.iter().flat_map(Search::found).map(|(_, mention)| mention);
        mentions.map(|own| Highlight { span: own.span.clone(), is_definition: own.is_definition }).collect()
    }

    fn renamable(&self, query: &Query, offset: usize) -> Answer<Option<Range<usize>>> {
        let search = self.search(query, offset, None);
        search.map(|search| rename::admit(&search).map(|()| search.target.span)).transpose()
    }

    fn rename(&self, query: &Query, offset: usize, name: &str) -> Answer<Change> {
        let search = self.search(query, offset, Some(name.trim())).ok_or("there is no name here")?;
        rename::change(&self.hooks, &search, name.trim())
    }
}
