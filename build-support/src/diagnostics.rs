//! Errors and warnings, as users see them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use spinney::Position;
use spinney_front::{Kind, Sources};

/// An error or a warning about a grammar. It displays in rustc's style, with an excerpt.
#[derive(Clone)]
pub struct Diagnostic {
    inner: spinney_front::Diagnostic,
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
    /// Sorts by place, and drops repeats and the warnings about dependencies.
    pub(crate) fn all(found: &[spinney_front::Diagnostic], sources: &Arc<Sources>) -> Vec<Self> {
        let is_quiet = |inner: &spinney_front::Diagnostic| {
            !inner.is_error && inner.span().is_some_and(|span| sources[span.file].is_dependency)
        };
        let mut shown: Vec<_> = found.iter().filter(|inner| !is_quiet(inner)).collect();
        shown.sort_by_key(|inner| (inner.is_error, inner.span(), inner.kind, &inner.message));
        shown.dedup();
        shown.into_iter().map(|inner| Self { inner: inner.clone(), sources: sources.clone() }).collect()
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

    /// What to do about it.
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

    /// Internal. Whether its main place is in the top module's file.
    #[doc(hidden)]
    pub fn is_in_root(&self) -> bool {
        self.inner.span().is_some_and(|span| span.file.0 == 0)
    }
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
        Self { diagnostics: Diagnostic::all(&[spinney_front::Diagnostic::error(Kind::File, message)], &Arc::default()) }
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
