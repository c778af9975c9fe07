//! What generated code stands on. It is no API for people, but users check that code in, so it is frozen.
//!
//! Generated code names only the documented API and the modules here. Those never change: if the generator needs more,
//! it gets a new one. Most of it is a macro that takes facts about the grammar, so the code that those become,
//! and all of `internal` that it uses, may change freely.

pub(crate) mod embedded;
mod owned;
pub(crate) mod serde;
mod views;

/// The first version. `frozen/checked-in-1` uses all of it.
///
/// An *origin* is the number of a production, and a *position* that of a child, literals counted. With
/// `Exp.Add = Exp "+" Exp` as production 3, and `Exp = "(" Exp ")" {bracket}` as 7, `implement!` takes:
///
/// | Input | Implements |
/// |---|---|
/// | `needs gll` | Nothing, but stops a build without that feature |
/// | `printer of TABLES, "calc.style", 0x1234` | `printer()`, from a file and its checksum |
/// | `start Exp<'t> = super::Exp<'t>, is choice false` | `Start` for a marker, with the type of the root |
/// | `tokens TokenKind { Number, Plus }` | The conversions of the kinds, which are in the tables' order |
/// | `sort Exp = "Exp", brackets [(7, 1)] { 3 => Add(exp::Add), 4 => Term(0), }` | A sort's view. A bracket is an origin and the position of its content; a variant holds a constructor, or the child at a position |
/// | `constructor Add = "Exp", made by 3, with text` | A constructor's view, with the method `text` or without |
/// | `owned Exp = 2 "Exp", brackets [(7, 1)] { 3 of 3 => Self::Add { right: 2, left: 0 }, }` | `Ast` and `to_ast`, for symbol 2. An origin has its number of children, and a bracket those after its content; the last field comes first |
/// | `serde enum Exp { Add { left, right }, Term(_), }`, `serde struct Line { exp }` | `Serialize` and `Deserialize` |
pub mod v1 {
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;

    pub use super::embedded::EmbeddedTables as Tables;
    pub use crate::__implement_v1 as implement;
    pub use crate::ast::read::tree_to_ast as to_ast;
    pub use crate::tree::typed::child;
}

/// What the code for ANTLR and ABNF needs besides [`v1`]. `frozen/checked-in-2` uses all of it.
///
/// A field is found by *routes*. Each is an origin, the position of a child, and then a position for each group and a
/// side for each alternative on the way down. With `args : arg (',' arg)* ','?` as production 3, `implement!` takes:
///
/// | Input | Implements |
/// |---|---|
/// | `only Args = args::Args` | `Deref` from a sort to its one constructor |
/// | `owned Args { 3 => Self { args: each [[3, 0], [3, 1, 1]], comma: flag [[3, 2]] } with span, }` | `Ast` and `to_ast`. The field of a variant that only holds another sort is `0`, and has no span beside it |
pub mod v2 {
    pub use alloc::vec::IntoIter;

    pub use super::embedded::extended_tables as tables;
    pub use crate::__implement_v2 as implement;
    pub use crate::tree::gather::{each, flag, one, optional};
}

/// Internal. See `generated::v2`.
#[doc(hidden)]
#[macro_export]
macro_rules! __implement_v2 {
    (only $name:ident = $module:ident::$constructor:ident) => {
        impl<'t> ::core::ops::Deref for $name<'t> {
            type Target = $module::$constructor<'t>;

            fn deref(&self) -> &Self::Target {
                let Self::$constructor(only) = self;
                only
            }
        }
    };
    (owned $($facts:tt)*) => { $crate::__owned!(@gathered $($facts)*); };
}

/// Internal. See `generated::v1`.
#[doc(hidden)]
#[macro_export]
macro_rules! __implement_v1 {
    (needs gll) => { $crate::__require_gll!(); };
    (printer of $tables:ident, $file:literal, $checksum:literal) => {
        $crate::__if_print! {
            /// Formats texts, and prints owned syntax trees.
            pub fn printer() -> $crate::Printer {
                static STYLE: $crate::internal::EmbeddedStyle =
                    $crate::internal::EmbeddedStyle::new(::core::include_bytes!($file), $checksum);
                STYLE.printer(&$tables)
            }
        }
    };
    (start $name:ident<$tree:lifetime> = $root:ty, is choice $is_choice:literal) => {
        impl $crate::Start for $name {
            type Root<$tree> = $root;
            const IS_CHOICE: ::core::primitive::bool = $is_choice;
        }
    };
    (tokens $name:ident { $($kind:ident),* $(,)? }) => {
        impl ::core::convert::From<$name> for $crate::TokenKind {
            #[inline]
            fn from(kind: $name) -> Self {
                match kind {
                    $($name::$kind => $crate::internal::token_kind($name::$kind as ::core::primitive::u32),)*
                }
            }
        }

        impl $name {
            /// The kind that a parser of this grammar reported.
            pub fn of(kind: $crate::TokenKind) -> ::core::option::Option<Self> {
                const ALL: &[$name] = &[$($name::$kind),*];
                ALL.get($crate::internal::token_index(kind)).copied()
            }
        }
    };
    (sort $($facts:tt)*) => { $crate::__view!(sort $($facts)*); };
    (constructor $($facts:tt)*) => { $crate::__view!(constructor $($facts)*); };
    (owned $($facts:tt)*) => { $crate::__owned!($($facts)*); };
    (serde $($facts:tt)*) => { $crate::__serde!($($facts)*); };
}
