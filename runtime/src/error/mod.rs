//! Why a parse gave no result.

mod ambiguity;
mod cause;
mod excerpt;
mod expected;
mod failure;
mod item;
mod limit;
mod memo;
mod slips;
mod syntax;
mod table;
mod words;

use alloc::string::String;
use core::fmt;
use core::ops::Range;

pub use self::ambiguity::AmbiguityError;
pub(crate) use self::ambiguity::{bracketed, cite};
pub use self::excerpt::Position;
pub(crate) use self::excerpt::{Lines, quoted};
pub use self::expected::{Expected, ExpectedKind};
pub(crate) use self::failure::{
    Failure, Missing, Stop, is_quote, is_word, is_word_character, unclosed_bracket, word_end,
};
pub(crate) use self::item::{Item, Role};
pub use self::limit::{Limit, LimitError};
pub(crate) use self::memo::Memo;
pub(crate) use self::slips::keyword_like;
pub use self::syntax::{DeadEnd, SyntaxError};
pub use self::table::TableError;
pub use self::words::spellings;

/// Why a parse gave no result.
///
/// It displays as a message for people. So does its `Debug` form, which `unwrap` and `?` in `main` print.
/// The alternate form, `{:#}`, adds notes for the author of the grammar, which quote it.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text is not in the language.
    Syntax(SyntaxError),
    /// The text has more than one reading.
    Ambiguity(AmbiguityError),
    /// The parse reached one of its [`Limits`](crate::Limits).
    Limit(LimitError),
    /// This parser cannot do what was asked.
    Usage(UsageError),
    /// A printer found no text that has the tree.
    #[cfg(feature = "print")]
    Print(crate::PrintError),
}

impl Error {
    /// Where in the text it is, for syntax errors, ambiguities, trees that are too deep and faults in formatting.
    pub fn position(&self) -> Option<Position> {
        match self {
            Self::Syntax(error) => Some(error.position()),
            Self::Ambiguity(error) => Some(error.position()),
            Self::Limit(error) => error.position(),
            Self::Usage(_) => None,
            #[cfg(feature = "print")]
            Self::Print(error) => error.position(),
        }
    }

    /// The byte offsets to mark, if it has a [position](Error::position). They may be empty.
    pub fn span(&self) -> Option<Range<usize>> {
        match self {
            Self::Syntax(error) => Some(error.span()),
            Self::Ambiguity(error) => Some(error.span()),
            Self::Limit(error) => error.span(),
            _ => self.position().map(|position| position.offset()..position.offset()),
        }
    }

    /// What is wrong, without the place and the line of the text: for a crate that shows those itself.
    pub fn message(&self) -> String {
        match self {
            Self::Syntax(error) => error.message(),
            Self::Ambiguity(error) => error.message(),
            Self::Limit(error) => error.message(),
            Self::Usage(error) => error.message.clone(),
            #[cfg(feature = "print")]
            Self::Print(error) => error.message.clone(),
        }
    }

    pub(crate) fn damaged_tables() -> Self {
        Self::usage("the tables are damaged; compile the grammar again")
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::Usage(UsageError { message: message.into() })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(error) => error.fmt(f),
            Self::Ambiguity(error) => error.fmt(f),
            Self::Limit(error) => error.fmt(f),
            Self::Usage(error) => error.fmt(f),
            #[cfg(feature = "print")]
            Self::Print(error) => error.fmt(f),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // Only the author of the grammar, or of the program, can do anything about these.
            Self::Ambiguity(_) | Self::Limit(_) => write!(f, "{self:#}"),
            _ => fmt::Display::fmt(self, f),
        }
    }
}

impl core::error::Error for Error {}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(error)
    }
}

impl From<AmbiguityError> for Error {
    fn from(error: AmbiguityError) -> Self {
        Self::Ambiguity(error)
    }
}

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// A request that a parser cannot serve, such as tokens for a scannerless grammar or an unknown start symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsageError {
    message: String,
}

impl fmt::Display for UsageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for UsageError {}
