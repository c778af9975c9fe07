//! The service for the language of a parser. It knows nothing but the grammar's normal form.
//!
//! Each question parses the text afresh, so there is no tree to keep up to date.

mod colours;
mod keywords;
mod problems;
mod structure;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use spinney::{Error, Limits, Parser, Printer, Tree};

use self::problems::Audience;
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

/// What can be made of a text. Without recovery, a text with an error has no tree.
struct Reading<'text> {
    tree: Option<Tree<'text>>,
    errors: Vec<Error>,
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
        self.read(text, cancel).tree.map(|tree| colours::of(self.parser.syntax(), &tree)).unwrap_or_default()
    }

    fn limits(&self, cancel: &Arc<AtomicBool>) -> Limits {
        self.limits.clone().cancel(cancel.clone())
    }

    fn read<'text>(&self, text: &'text str, cancel: &Arc<AtomicBool>) -> Reading<'text> {
        let parser = self.parser.clone().with_limits(self.limits(cancel));
        let mut errors = Vec::new();
        match parser.parse_recovering_partly(text, &mut errors).map(spinney::Recovered::into_parts) {
            Ok((tree, errors)) => Reading { tree: Some(tree), errors },
            // The GLL engine does not recover.
            Err(Error::Usage(_)) => match parser.parse(text) {
                Ok(tree) => Reading { tree: Some(tree), errors: Vec::new() },
                Err(error @ Error::Ambiguity(_)) => {
                    Reading { tree: parser.parse_first(text).ok(), errors: vec![error] }
                }
                Err(error) => Reading { tree: None, errors: vec![error] },
            },
            Err(error) => {
                errors.push(error);
                Reading { tree: None, errors }
            }
        }
    }
}

/// Where a service gets its language, which may change while it runs.
pub trait Supplier: Send + Sync {
    /// The language of a document. None for a file of the grammar itself.
    fn language(&self, document: &Document) -> Answer<Option<Language>>;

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

impl Supplier for Language {
    fn language(&self, _: &Document) -> Answer<Option<Language>> {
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
        features.extend(supplier.lints().then_some(Feature::Fixes));
        Self { name, supplier: Box::new(supplier), features, flags: Preferences::default() }
    }

    /// What it formats by, whatever an editor or a file says.
    #[must_use]
    pub fn with_flags(self, flags: Preferences) -> Self {
        Self { flags, ..self }
    }

    fn language(&self, query: &Query) -> Option<Language> {
        self.supplier.language(&query.document).ok()?
    }

    fn tree<'query>(&self, query: &'query Query) -> Option<Tree<'query>> {
        self.language(query)?.read(query.document.text(), &query.cancel).tree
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
                let Reading { tree, errors } = language.read(document.text(), cancel);
                let mut problems = problems::of(document, &errors, language.audience);
                problems.extend(tree.iter().flat_map(|tree| self.supplier.lint(query, tree, depth)));
                problems
            }
            Ok(None) => Vec::new(),
            Err(message) => vec![Problem::error(document.place(0..0), "grammar", message)],
        }
    }

    fn colours(&self, query: &Query) -> Vec<Coloured> {
        self.language(query).map(|language| language.colours(query.document.text(), &query.cancel)).unwrap_or_default()
    }

    fn folds(&self, query: &Query) -> Vec<Fold> {
        self.tree(query).map(|tree| structure::folds(&tree)).unwrap_or_default()
    }

    fn complete(&self, query: &Query, offset: usize) -> Completions {
        let text = query.document.text();
        self.language(query).map(|language| keywords::at(&language, text, offset, &query.cancel)).unwrap_or_default()
    }

    fn selections(&self, query: &Query, offsets: &[usize]) -> Vec<Vec<Range<usize>>> {
        let tree = self.tree(query);
        let around = |&offset: &usize| tree.as_ref().map(|tree| structure::spans_around(tree, offset));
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
