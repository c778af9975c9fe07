//! What the owned syntax trees of generated code stand on. `read` makes them from a tree, and `Term` shows them to the
//! printer.

mod lexeme;
pub(crate) mod read;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use self::lexeme::Lexeme;
use self::read::{AstReader, TooDeep};
use crate::edits::Spanned;
#[cfg(feature = "print")]
use crate::print::Term;

/// A type of an owned syntax tree, which `Grammar::ast` generates, or of one of its fields. Only Spinney and generated
/// code implement it.
pub trait Ast {
    /// Internal.
    #[doc(hidden)]
    fn read(reader: &mut AstReader<'_>) -> Result<Self, TooDeep>
    where
        Self: Sized;

    /// Internal. The number and the name of its symbol, if it is a generated type.
    #[doc(hidden)]
    #[cfg(feature = "print")]
    fn sort(&self) -> Option<(u32, &'static str)> {
        None
    }

    /// Internal.
    #[doc(hidden)]
    #[cfg(feature = "print")]
    fn term(&self) -> Term<'_>;
}

/// Where a node of an owned syntax tree was in the text. For a node that you build, take the default.
///
/// **All spans are equal** and hash alike, so that trees compare by their structure. To compare places, compare
/// [`Span::range`].
///
/// ```
/// use spinney::Span;
///
/// assert_eq!(Span::from(3..7), Span::default());
/// assert_eq!(Span::from(3..7).range(), 3..7);
/// ```
#[derive(Clone, Copy, Default)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// Its byte offsets.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Offsets of 4 GiB and more, which no parsed text has, become the largest that fits.
impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(range.start), end: narrow(range.end) }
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
        Deserialize::deserialize(deserializer).map(|(start, end)| Self { start, end })
    }
}

/// A list whose separators say something, as those of `{Term Operator}+` do. With a literal between the items, a list
/// is a `Vec`.
///
/// ```
/// let sum = spinney::Separated::new(vec![1, 2, 3], '+');
/// assert_eq!(sum.separators, ['+', '+']);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Separated<Item, Separator> {
    /// The items.
    pub items: Vec<Item>,
    /// One between each two items.
    pub separators: Vec<Separator>,
}

crate::__serde!(@struct Separated [Item Separator] { items separators } []);

impl<Item, Separator: Clone> Separated<Item, Separator> {
    /// A list with the same separator throughout.
    pub fn new(items: Vec<Item>, separator: Separator) -> Self {
        Self { separators: alloc::vec![separator; items.len().saturating_sub(1)], items }
    }
}

/// Implements [`Ast`] for a type of field, from how it is read and what term it is.
macro_rules! field {
    ([$($parameters:tt)*] $type:ty, |$reader:ident| $read:expr, |$value:pat_param| $term:expr) => {
        impl<$($parameters)*> Ast for $type {
            #[inline]
            fn read($reader: &mut AstReader<'_>) -> Result<Self, TooDeep> {
                $read
            }

            #[cfg(feature = "print")]
            fn term(&self) -> Term<'_> {
                let $value = self;
                $term
            }
        }
    };
}

field!([] Lexeme, |reader| Ok(reader.lexeme()), |lexeme| Term::Text(lexeme.as_str().into()));
field!(
    [] char,
    |reader| Ok(reader.lexeme().chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)),
    |&character| Term::Text(alloc::string::String::from(character).into())
);
field!([] bool, |reader| Ok(reader.option(|_| Ok(()))?.is_some()), |&is_there| Term::Flag(is_there));
field!([](), |reader| reader.tuple(|_, []| Ok(())), |_| Term::Tuple(Vec::new()));
field!(
    [T: Ast] Option<T>,
    |reader| reader.option(T::read),
    |option| Term::Option(option.as_ref().map(|item| item as &dyn Ast))
);
field!(
    [T: Ast] Vec<T>,
    |reader| reader.list(|_| Ok(())),
    |items| Term::List { items: items.iter().map(|item| item as &dyn Ast).collect(), separators: None }
);
field!(
    [T: Ast, S: Ast] Separated<T, S>,
    |reader| {
        let mut separators = Vec::new();
        let items = reader.list(|reader| S::read(reader).map(|own| separators.push(own)))?;
        separators.reverse();
        Ok(Self { items, separators })
    },
    |list| Term::List {
        items: list.items.iter().map(|item| item as &dyn Ast).collect(),
        separators: Some(list.separators.iter().map(|separator| separator as &dyn Ast).collect()),
    }
);

impl<T: Ast> Ast for Box<T> {
    #[inline]
    fn read(reader: &mut AstReader<'_>) -> Result<Self, TooDeep> {
        T::read(reader).map(Box::new)
    }

    #[cfg(feature = "print")]
    fn sort(&self) -> Option<(u32, &'static str)> {
        T::sort(self)
    }

    #[cfg(feature = "print")]
    fn term(&self) -> Term<'_> {
        T::term(self)
    }
}

macro_rules! tuples {
    ($last:ident $value:ident) => {};
    ($first:ident $head:ident $($type:ident $value:ident)+) => {
        field!(
            [$first: Ast, $($type: Ast),+] ($first, $($type),+),
            |reader| reader.tuple(|reader, [$head, $($value),+]| Ok((reader.member($head)?, $(reader.member($value)?),+))),
            |($head, $($value),+)| Term::Tuple(alloc::vec![$head, $($value),+])
        );
        tuples!($($type $value)+);
    };
}
tuples!(A a B b C c D d E e F f G g H h I i J j K k L l);
