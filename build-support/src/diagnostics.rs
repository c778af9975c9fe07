//! Errors and warnings, as users see them.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use spinney::Position;
use spinney_front::{Kind, Sources};

use crate::allowances::Allowances;

/// An error or a warning about a grammar. It displays in rustc's style, with an excerpt.
#[derive(Clone)]
pub struct Diagnostic {
    inner: spinney_front::Diagnostic,
    /// The warnings that it stands for, if it is folded from many.
    folded: Vec<spinney_front::Diagnostic>,
    sources: Arc<Sources>,
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    span: Range<usize>,
    position: Position,
    label: String,
}

impl Diagnostic {
    /// Puts likely slips first and the rest by place, drops repeats and what is not to be shown, and folds the warnings
    /// about one idiom.
    pub(crate) fn all(found: &[spinney_front::Diagnostic], sources: &Arc<Sources>, allowed: &Allowances) -> Vec<Self> {
        let mut shown: Vec<_> =
            found.iter().chain(&allowed.slips).filter(|inner| is_shown(inner, sources, allowed)).cloned().collect();
        shown
            .sort_by_cached_key(|own| (own.is_error, own.taints.is_empty(), own.span(), own.kind, own.message.clone()));
        shown.dedup();
        fold(shown, sources)
    }

    /// Whether it keeps the grammar from compiling.
    pub fn is_error(&self) -> bool {
        self.inner.is_error
    }

    /// Its kind, such as `undefined-sort`. Later releases may add kinds.
    pub fn kind(&self) -> &'static str {
        self.inner.kind.code()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// What else is known, such as a text that shows it.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.inner.notes.iter().map(String::as_str)
    }

    /// What to do about it. For an ambiguity, it names no declaration unless that has been tried, which
    /// `spinney check` and `spinney_workbench::Check` do.
    pub fn remedy(&self) -> Option<&str> {
        self.inner.help.as_deref()
    }

    /// The places that it is about, the main one first.
    pub fn locations(&self) -> Vec<Location> {
        let location = |(span, label): &(spinney_front::Span, String)| {
            let source = &self.sources[span.file];
            Location {
                file: source.shown(),
                span: span.start..span.end,
                position: Position::of(&source.text, span.start),
                label: label.clone(),
            }
        };
        self.inner.labels.iter().map(location).collect()
    }

    /// Its text, with the colours of a terminal.
    pub fn colored(&self) -> String {
        self.inner.render(&self.sources, true)
    }

    /// Internal. Itself, or all that were folded into it; and the files that they are about.
    #[doc(hidden)]
    pub fn unfolded(&self) -> (&[spinney_front::Diagnostic], &Sources) {
        (if self.folded.is_empty() { std::slice::from_ref(&self.inner) } else { &self.folded }, &self.sources)
    }
}

/// A warning is not shown if it is allowed, or about a dependency.
pub(crate) fn is_shown(diagnostic: &spinney_front::Diagnostic, sources: &Sources, allowed: &Allowances) -> bool {
    let is_foreign = diagnostic.span().is_some_and(|span| sources[span.file].is_dependency);
    diagnostic.is_error || !is_foreign && !allowed.allow(diagnostic, sources)
}

/// Makes one warning of many that differ only in their subject.
fn fold(all: Vec<spinney_front::Diagnostic>, sources: &Arc<Sources>) -> Vec<Diagnostic> {
    const MOST_APART: usize = 3;
    let idiom = |own: &spinney_front::Diagnostic| {
        let [(_, label)] = &own.labels[..] else { return None };
        (!own.is_error).then(|| (own.kind, label.clone(), own.notes.clone(), own.help.clone()))
    };
    let mut groups = BTreeMap::<_, Vec<spinney_front::Diagnostic>>::new();
    for own in &all {
        idiom(own).into_iter().for_each(|key| groups.entry(key).or_default().push(own.clone()));
    }
    let shown = |mut inner: spinney_front::Diagnostic| {
        let mut folded = Vec::new();
        match idiom(&inner).and_then(|key| groups.get_mut(&key)) {
            Some(group) if group.is_empty() => return None,
            Some(group) if group.len() > MOST_APART => {
                folded = std::mem::take(group);
                inner.message = format!("{}, and {} more like it", inner.message, folded.len() - 1).into();
                inner = folded[1..MOST_APART].iter().fold(inner, |inner, other| inner.label(other.span(), "and here"));
            }
            _ => {}
        }
        Some(Diagnostic { inner, folded, sources: sources.clone() })
    };
    all.into_iter().filter_map(shown).collect()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.inner.render(&self.sources, false))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Location {
    /// The file's path.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Byte offsets into the file's decoded text.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line and column at which it starts.
    pub fn position(&self) -> Position {
        self.position
    }

    /// What is said of it; may be empty.
    pub fn label(&self) -> &str {
        &self.label
    }
}

/// Why a grammar did not compile: all its problems at once.
///
/// Its `Debug` form is the same readable text as its `Display` form, so `unwrap` in a build script shows it well.
#[derive(Clone)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The warnings, then the errors, of which there is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// An error that is about no place in the grammar.
    pub(crate) fn plain(message: impl Into<String>) -> Self {
        let inner = spinney_front::Diagnostic::error(Kind::File, message);
        Self { diagnostics: vec![Diagnostic { inner, folded: Vec::new(), sources: Arc::default() }] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texts: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&texts.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}\n")
    }
}

impl std::error::Error for Error {}
