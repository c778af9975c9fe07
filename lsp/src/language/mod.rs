//! The service for the language of a parser. It knows nothing but the grammar's normal form.

mod colours;
mod keywords;
mod problems;
mod reading;
mod structure;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use spinney::{Error, Limits, Parser, Printer, Tree};

use self::problems::Audience;
pub(crate) use self::reading::{Memo, Reading};
use crate::document::Document;
use crate::preferences::Preferences;
use crate::service::{Answer, Coloured, Completions, Depth, Feature, Fold, Layout, News, Problem, Query, Service};

#[derive(Clone, Debug)]
pub struct Language {
    parser: Parser,
    printer: Option<Printer>,
    limits: Limits,
    audience: Audience,
}

impl Language {
    pub fn new(parser: Parser) -> Self {
        Self { parser, printer: None, limits: Limits::new().time(Duration::from_secs(5)), audience: Audience::Users }
    }

    #[must_use]
    pub fn with_printer(self, printer: Printer) -> Self {
        Self { printer: Some(printer), ..self }
    }

    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Lets its messages quote the grammar.
    #[must_use]
    pub fn for_author(self) -> Self {
        Self { audience: Audience::Author, ..self }
    }

    pub fn parser(&self) -> &Parser {
        &self.parser
    }

    /// In order, and without overlap.
    pub fn colours(&self, text: &str, cancel: &Arc<AtomicBool>) -> Vec<Coloured> {
        self.colours_of(&Reading::new(self, text, cancel))
    }

    fn colours_of(&self, reading: &Reading) -> Vec<Coloured> {
        reading.tree().map(|tree| colours::of(self.parser.syntax(), tree)).unwrap_or_default()
    }

    fn limits(&self, cancel: &Arc<AtomicBool>) -> Limits {
        self.limits.clone().cancel(cancel.clone())
    }
}

/// Where a service gets its language, which may change while it runs.
pub trait Supplier: Send + Sync {
    /// The language of a document. None for a file of the grammar itself.
    fn language(&self, document: &Document) -> Answer<Option<Arc<Language>>>;

    fn can_format(&self) -> bool;

    /// Whether [`Supplier::lint`] may find anything.
    fn lints(&self) -> bool {
        false
    }

    /// The problems of a tree that have nothing to do with its syntax.
    fn lint(&self, _: &Query, _: &Tree<'_>, _: Depth) -> Vec<Problem> {
        Vec::new()
    }

    fn refresh(&self) -> Option<News>;
}

impl Supplier for Arc<Language> {
    fn language(&self, _: &Document) -> Answer<Option<Arc<Language>>> {
        Ok(Some(self.clone()))
    }

    fn can_format(&self) -> bool {
        self.printer.is_some()
    }

    fn refresh(&self) -> Option<News> {
        None
    }
}

pub struct LanguageService {
    name: String,
    supplier: Box<dyn Supplier>,
    features: Vec<Feature>,
    flags: Preferences,
}

impl LanguageService {
    pub fn new(name: String, supplier: impl Supplier + 'static) -> Self {
        let mut features = vec![Feature::Selections];
        features.extend(supplier.can_format().then_some(Feature::Formatting));
        if supplier.lints() {
            features.extend([Feature::Fixes, Feature::Thorough]);
        }
        Self { name, supplier: Box::new(supplier), features, flags: Preferences::default() }
    }

    /// What it formats by, whatever an editor or a file says.
    #[must_use]
    pub fn with_flags(self, flags: Preferences) -> Self {
        Self { flags, ..self }
    }

    fn language(&self, query: &Query) -> Option<Arc<Language>> {
        self.supplier.language(&query.document).ok()?
    }

    fn reading(&self, query: &Query) -> Option<Arc<Reading>> {
        Some(query.document.reading(&self.language(query)?, &query.cancel))
    }
}

impl Service for LanguageService {
    fn name(&self) -> &str {
        &self.name
    }

    fn features(&self) -> &[Feature] {
        &self.features
    }

    fn refresh(&self, _: bool) -> Option<News> {
        self.supplier.refresh()
    }

    fn review(&self, query: &Query, depth: Depth) -> Vec<Problem> {
        let Query { document, cancel, .. } = query;
        match self.supplier.language(document) {
            Ok(Some(language)) => {
                let reading = document.reading(&language, cancel);
                let mut problems = problems::of(document, &reading.errors, language.audience);
                problems.extend(reading.tree().into_iter().flat_map(|tree| self.supplier.lint(query, tree, depth)));
                problems
            }
            Ok(None) => Vec::new(),
            Err(message) => vec![Problem::error(document.place(0..0), "grammar", message)],
        }
    }

    fn colours(&self, query: &Query) -> Vec<Coloured> {
        let colours = |language: Arc<Language>| language.colours_of(&query.document.reading(&language, &query.cancel));
        self.language(query).map(colours).unwrap_or_default()
    }

    fn folds(&self, query: &Query) -> Vec<Fold> {
        self.reading(query).and_then(|reading| reading.tree().map(structure::folds)).unwrap_or_default()
    }

    fn complete(&self, query: &Query, offset: usize) -> Completions {
        self.language(query).map(|language| keywords::at(&language, query, offset)).unwrap_or_default()
    }

    fn selections(&self, query: &Query, offsets: &[usize]) -> Vec<Vec<Range<usize>>> {
        let reading = self.reading(query);
        let tree = reading.as_deref().and_then(Reading::tree);
        let around = |&offset: &usize| tree.map(|tree| structure::spans_around(tree, offset));
        offsets.iter().map(|offset| around(offset).unwrap_or_default()).collect()
    }

    fn format(&self, query: &Query, layout: &Layout) -> Answer<Option<String>> {
        let Some(language) = self.supplier.language(&query.document)? else { return Ok(None) };
        let Some(printer) = language.printer.clone() else { return Ok(None) };
        let printer = self.flags.or(layout.preferences).apply(printer).with_limits(language.limits(&query.cancel));
        let text = query.document.text();
        match layout.range.clone().map_or_else(|| printer.format(text), |range| printer.format_range(text, range)) {
            Ok(text) => Ok(Some(text)),
            Err(Error::Syntax(_) | Error::Ambiguity(_)) => Ok(None),
            Err(error) => Err(error.to_string()),
        }
    }
}
