//! The tokens of an owned syntax tree.

use alloc::boxed::Box;
use alloc::string::String;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Deref;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Span;
use crate::edits::Spanned;

/// The most bytes that need no allocation.
const INLINE: usize = 22;

/// The text of a token in an owned syntax tree, and where it was.
///
/// It dereferences to `str`, and compares, hashes, prints and serialises as that. Unlike a `String` it allocates nothing
/// for a short text, and most tokens are short.
///
/// ```
/// let mut name = spinney::Lexeme::from("count");
/// assert!(name == "count" && name.starts_with('c'));
/// name = format!("old_{name}").into();
/// assert_eq!(name.as_str(), "old_count");
/// ```
#[derive(Clone)]
pub struct Lexeme {
    text: Storage,
    span: Span,
}

#[derive(Clone)]
enum Storage {
    /// The bytes after the length are of no account.
    Inline {
        length: u8,
        bytes: [u8; INLINE],
    },
    Boxed(Box<str>),
}

impl Lexeme {
    /// Its text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.text {
            Storage::Inline { length, bytes } => {
                core::str::from_utf8(&bytes[..usize::from(*length)]).unwrap_or_default()
            }
            Storage::Boxed(text) => text,
        }
    }

    /// Where it was in the text; the default for one that you have made.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether recovery made it up. Its text is then empty.
    pub fn is_missing(&self) -> bool {
        self.span.is_missing()
    }

    /// A stretch of a text.
    #[inline]
    pub(super) fn within(text: &str, span: Span) -> Self {
        let own = text.get(span.range()).unwrap_or_default();
        // A copy of constant length is much the quicker.
        let bytes = text.as_bytes().get(span.range().start..).and_then(<[u8]>::first_chunk);
        match bytes.filter(|_| own.len() <= INLINE) {
            Some(&bytes) => Self { text: Storage::Inline { length: own.len() as u8, bytes }, span },
            None => Self { span, ..own.into() },
        }
    }
}

impl From<&str> for Lexeme {
    fn from(text: &str) -> Self {
        let mut bytes = [0; INLINE];
        let text = match bytes.get_mut(..text.len()) {
            Some(own) => {
                own.copy_from_slice(text.as_bytes());
                Storage::Inline { length: text.len() as u8, bytes }
            }
            None => Storage::Boxed(text.into()),
        };
        Self { text, span: Span::default() }
    }
}

impl From<String> for Lexeme {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Default for Lexeme {
    fn default() -> Self {
        "".into()
    }
}

impl Deref for Lexeme {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Lexeme {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Lexeme {
    fn borrow(&self) -> &str {
        self
    }
}

impl Spanned for &Lexeme {
    fn byte_range(&self) -> core::ops::Range<usize> {
        self.span.range()
    }
}

/// Only with a lexeme on the left: more ways to compare a `str` could break the type inference of programs.
macro_rules! comparisons {
    ($($left:ty, $right:ty;)*) => {$(
        impl PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}
comparisons!(Lexeme, Lexeme; Lexeme, str; Lexeme, &str; Lexeme, String;);

impl Eq for Lexeme {}

impl PartialOrd for Lexeme {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Lexeme {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Lexeme {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Debug for Lexeme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Lexeme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl Serialize for Lexeme {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for Lexeme {
    fn deserialize<In: Deserializer<'de>>(deserializer: In) -> Result<Self, In::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}
