//! Why a pattern cannot be used.

use std::fmt;
use std::ops::Range;

use spinney::Position;
use spinney::internal::excerpt;

/// A fault in a pattern, a replacement, a condition or a file of rules. It displays with a caret under its place.
#[derive(Clone, PartialEq, Eq)]
pub struct PatternError {
    message: String,
    help: Option<String>,
    /// The text that has the fault.
    text: String,
    span: Range<usize>,
}

impl PatternError {
    pub(crate) fn new(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, text: text.to_owned(), span }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The same fault as one of a larger text, in which `whole` spells the text that has it.
    #[cfg(feature = "rules")]
    pub(crate) fn within(self, text: &str, whole: Range<usize>) -> Self {
        // Escapes can make the two differ, and then the whole is blamed.
        let start = text[whole.clone()].find(&self.text).filter(|_| !self.text.is_empty()).map(|at| whole.start + at);
        let span = start.map_or(whole, |start| start + self.span.start..start + self.span.end);
        Self { text: text.to_owned(), span, ..self }
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The byte offsets of the fault, in the text that was given.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = Position::of(&self.text, self.span.start);
        write!(f, "{position}: {}{}", self.message, excerpt(&self.text, self.span()))?;
        self.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl fmt::Debug for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for PatternError {}

/// Why a text could not be searched or rewritten.
#[derive(Clone)]
#[non_exhaustive]
pub enum Error {
    /// The text does not parse.
    Parse(spinney::Error),
    /// There are too many ways to fit the pattern to the phrase at this place.
    TooCostly(Position),
    /// The tree is of another language than the pattern.
    OtherLanguage,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parse(error) => error.fmt(f),
            Self::TooCostly(position) => write!(
                f,
                "{position}: the search gave up, as there are too many ways to try the pattern here\n\
                 help: write fewer `$$$`; those before a name that is used twice cost most"
            ),
            Self::OtherLanguage => f.write_str("the tree is of another language than the pattern"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<spinney::Error> for Error {
    fn from(error: spinney::Error) -> Self {
        Self::Parse(error)
    }
}
