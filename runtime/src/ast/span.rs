//! What a node of an owned syntax tree remembers of the tree that it was made from.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::edits::Spanned;
use crate::interval::Interval;

/// The bit that no index of a record has. With a field of its own, every node of every tree would be larger.
const HAS_ERRORS: u32 = 1 << 31;
const NO_RECORD: u32 = !HAS_ERRORS;

/// Where a node of an owned syntax tree was, in the text and in its tree. For a node that you build, take the default.
///
/// **All spans are equal** and hash alike, so that trees compare by their structure. To compare places, compare
/// [`Span::range`]. The key for a side table is [`Span::id`], never the span.
///
/// ```
/// use spinney::Span;
///
/// assert_eq!(Span::from(3..7), Span::default());
/// assert_eq!(Span::from(3..7).range(), 3..7);
/// ```
#[derive(Clone, Copy)]
pub struct Span {
    start: u32,
    end: u32,
    /// The index of its record or `NO_RECORD`, and perhaps `HAS_ERRORS`.
    record: u32,
}

impl Span {
    /// Its byte offsets.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// A number that no other node or token of its tree has, even one with the same offsets: the key for a side table.
    ///
    /// It is the [`Node::id`](crate::Node::id) of what it was made from. A node that you have built or deserialised
    /// has none.
    pub fn id(self) -> Option<usize> {
        (self.record != NO_RECORD).then_some((self.record & !HAS_ERRORS) as usize)
    }

    /// Whether recovery made up all of it, so that nothing in the text stands for it.
    pub fn is_missing(self) -> bool {
        self.has_errors() && self.start == self.end
    }

    /// Whether recovery skipped text, made up a token or took a broken one for whole, anywhere in it.
    pub fn has_errors(self) -> bool {
        self.record & HAS_ERRORS != 0
    }

    #[inline]
    pub(super) fn of_record(record: u32, Interval { start, end }: Interval, has_errors: bool) -> Self {
        Self { start, end, record: if has_errors { record | HAS_ERRORS } else { record } }
    }

    fn of_no_record(start: u32, end: u32) -> Self {
        Self { start, end, record: NO_RECORD }
    }
}

impl Default for Span {
    #[inline]
    fn default() -> Self {
        Self::of_no_record(0, 0)
    }
}

/// Offsets of 4 GiB and more, which no parsed text has, become the largest that fits.
impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self::of_no_record(narrow(range.start), narrow(range.end))
    }
}

impl Spanned for Span {
    fn byte_range(&self) -> Range<usize> {
        self.range()
    }
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Span {}

impl Hash for Span {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(f)
    }
}

/// Serialises as `[start, end]`.
impl Serialize for Span {
    fn serialize<Out: Serializer>(&self, serializer: Out) -> Result<Out::Ok, Out::Error> {
        (self.start, self.end).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Span {
    fn deserialize<In: Deserializer<'de>>(deserializer: In) -> Result<Self, In::Error> {
        Deserialize::deserialize(deserializer).map(|(start, end)| Self::of_no_record(start, end))
    }
}
