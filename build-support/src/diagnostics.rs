//! Errors and warnings, as users see them.

use std::fmt;
use std::ops::Range;

use spinney::Position;
use spinney_compiler::{Refusal, Report};

/// An error or a warning about a grammar. It displays in rustc's style, with an excerpt.
#[derive(Clone)]
pub struct Diagnostic {
    report: Report,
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
    /// Whether it keeps the grammar from compiling.
    pub fn is_error(&self) -> bool {
        self.report.diagnostic.is_error
    }

    /// Its kind, such as `undefined-sort`. Later releases may add kinds.
    pub fn kind(&self) -> &'static str {
        self.report.diagnostic.kind.code()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.report.diagnostic.message
    }

    /// What else is known, such as a text that shows it.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.report.diagnostic.notes.iter().map(String::as_str)
    }

    /// What to do about it. For an ambiguity, it names no declaration unless that has been tried, which
    /// `spinney check` and `spinney_workbench::Check` do.
    pub fn remedy(&self) -> Option<&str> {
        self.report.diagnostic.help.as_deref()
    }

    /// The places that it is about, the main one first.
    pub fn locations(&self) -> Vec<Location> {
        let location = |(span, label): &(spinney_front::Span, String)| {
            let source = &self.report.sources[span.file];
            Location {
                file: source.shown(),
                span: span.start..span.end,
                position: Position::of(&source.text, span.start),
                label: label.clone(),
            }
        };
        self.report.diagnostic.labels.iter().map(location).collect()
    }

    /// Its text, with the colours of a terminal.
    pub fn colored(&self) -> String {
        self.report.render(true)
    }

    /// Internal. What the compiler said.
    #[doc(hidden)]
    pub fn report(&self) -> &Report {
        &self.report
    }
}

#[doc(hidden)]
impl From<Report> for Diagnostic {
    fn from(report: Report) -> Self {
        Self { report }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report.render(false))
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
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The warnings, then the errors, of which there is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// An error that is about no place in the grammar.
    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Refusal::plain(message).into()
    }
}

#[doc(hidden)]
impl From<Refusal> for Error {
    fn from(Refusal(reports): Refusal) -> Self {
        Self { diagnostics: diagnostics(reports) }
    }
}

/// Internal. The compiler's reports, as users get them.
pub fn diagnostics(reports: Vec<Report>) -> Vec<Diagnostic> {
    reports.into_iter().map(Diagnostic::from).collect()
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
