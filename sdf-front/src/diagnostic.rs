//! Errors and warnings about a grammar, and their text in rustc's style.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::{Sources, Span};

macro_rules! kinds {
    ($($kind:ident $code:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind {
            $($kind,)*
        }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            /// The name that users see. A released name keeps its meaning.
            pub fn code(self) -> &'static str {
                match self {
                    $(Self::$kind => $code,)*
                }
            }
        }
    };
}

kinds! {
    File "file",
    Stale "stale",
    Encoding "encoding",
    Syntax "syntax",
    Limit "limit",
    MissingModule "missing-module",
    ConflictingModule "conflicting-module",
    GuessedLibrary "guessed-library",
    TopModule "top-module",
    UnknownStart "unknown-start",
    NoStart "no-start",
    ParameterCount "parameter-count",
    EndlessImport "endless-import",
    EndlessExpansion "endless-expansion",
    CyclicAlias "cyclic-alias",
    NotRegular "not-regular",
    Unsupported "unsupported",
    UnquotedLiteral "unquoted-literal",
    UndefinedSort "undefined-sort",
    UnproductiveSort "unproductive-sort",
    UnreachableSort "unreachable-sort",
    CyclicSort "cyclic-sort",
    UnknownPriority "unknown-priority",
    PriorityCycle "priority-cycle",
    MissingPriority "missing-priority",
    StrictPriority "strict-priority",
    Ambiguous "ambiguous",
    MissingRestriction "missing-restriction",
    UnreservedKeyword "unreserved-keyword",
    EndlessToken "endless-token",
    OddCharacter "odd-character",
    IgnoredSpace "ignored-space",
    ForeignNotation "foreign-notation",
    UnclearAlternative "unclear-alternative",
    LostConstructor "lost-constructor",
    NameClash "name-clash",
    CircularReject "circular-reject",
    PartialReject "partial-reject",
    UnclearConstraint "unclear-constraint",
    UnusedRenaming "unused-renaming",
    IgnoredAttribute "ignored-attribute",
    IgnoredDeclaration "ignored-declaration",
    UnknownWarning "unknown-warning",
    DuplicateRule "duplicate-rule",
    UndefinedRule "undefined-rule",
    UnmatchedToken "unmatched-token",
    LeftRecursion "left-recursion",
    Prose "prose",
    IgnoredCode "ignored-code",
    Predicate "predicate",
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub is_error: bool,
    pub kind: Kind,
    pub message: Box<str>,
    /// The first is the primary one.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<Box<str>>,
    /// What the help advises, for an editor to do. They are alternatives.
    pub fixes: Box<[Fix]>,
    /// For a likely slip: the productions that it makes mean something else. Their ambiguities are not reported.
    pub taints: Box<[Span]>,
}

/// A text to put in place of a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// Whether it leaves the author nothing to choose.
    pub is_sure: bool,
    pub span: Span,
    pub text: String,
}

pub type Diagnostics = Vec<Diagnostic>;

impl Diagnostic {
    pub fn error(kind: Kind, message: impl Into<String>) -> Self {
        Self {
            is_error: true,
            kind,
            message: message.into().into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Box::default(),
            taints: Box::default(),
        }
    }

    pub fn warning(kind: Kind, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(kind, message) }
    }

    #[must_use]
    pub fn label(mut self, span: impl Into<Option<Span>>, text: impl Into<String>) -> Self {
        self.labels.extend(span.into().map(|span| (span, text.into())));
        self
    }

    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into().into());
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.0)
    }

    pub fn render(&self, sources: &Sources, colored: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&*self.message).id(self.kind.code()));
        let mut files: Vec<_> = self.labels.iter().map(|label| label.0.file).collect();
        files.dedup();
        for file in files {
            let source = &sources[file];
            let labels = self.labels.iter().enumerate().filter(|(_, label)| label.0.file == file);
            let annotations = labels.map(|(index, (span, text))| {
                let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span.start..span.end).label(Some(text.as_str()).filter(|text| !text.is_empty()))
            });
            group = group.element(Snippet::source(&source.text).path(source.shown()).annotations(annotations));
        }
        group = group.elements(self.notes.iter().map(|note| Level::NOTE.message(note)));
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(&**help)));
        if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}
