//! What the owned syntax trees of generated code stand on. `read` makes them from a tree, and `Term` shows them to the
//! printer.

#[cfg(feature = "std")]
pub(crate) mod deep;
mod lexeme;
pub(crate) mod read;
mod span;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use self::lexeme::Lexeme;
use self::read::{AstReader, TooDeep};
pub use self::span::Span;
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
