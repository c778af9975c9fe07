//! Every type, variant, field, accessor and entry point that the release generated for its own grammars.

#![allow(clippy::type_complexity)]

use std::fmt::Debug;
use std::hash::Hash;

use spinney::{Ast, Error, Lexeme, LimitError, List, Node, Parser, Printer, Separated, Span, Spanned, Tree, View};

type Offsets = std::ops::Range<usize>;

fn is_view<T: Copy + Eq + Hash + Debug + Send + Sync + View<'static> + Spanned>() {}

fn is_owned<T: Clone + Eq + Hash + Debug + Send + Sync + Ast + 'static>() {}

fn any<T>() -> T {
    unreachable!("only types are checked")
}

/// A sort's enum of views, with exactly these variants, and its owned type.
macro_rules! sort {
    ($sort:ident { $($variant:ident($payload:ty)),* $(,)? }) => {
        is_view::<g::$sort>();
        is_owned::<a::$sort>();
        let _ = |sort: g::$sort<'static>| match sort {
            $(g::$sort::$variant(payload) => {
                let _: $payload = payload;
            })*
        };
        let _ = |sort: g::$sort<'static>| {
            let _: (Node, Offsets, &str) = (sort.node(), sort.span(), sort.text());
            let _: [Result<a::$sort, LimitError>; 2] = [sort.to_ast(), sort.to_ast_within(9)];
        };
        let _: fn(&a::$sort) -> Span = a::$sort::span;
    };
}

/// A constructor's view, with at least these accessors.
macro_rules! constructor {
    ($constructor:ty { $($accessor:ident: $result:ty),* $(,)? }) => {
        is_view::<$constructor>();
        let _ = |view: $constructor| {
            let _: (Node, Offsets) = (view.node(), view.span());
            $(let _: $result = view.$accessor();)*
        };
    };
}

/// An owned struct or variant, with exactly these fields and a span, and the function that makes one.
macro_rules! node {
    ($maker:ident($($given:ty),*), a::$sort:ident $(::$variant:ident)? { $($field:ident: $type:ty),* $(,)? }) => {
        let _ = || -> a::$sort { a::$sort::$maker($(any::<$given>()),*) };
        let _ = |$($field: $type,)* span: Span| a::$sort $(::$variant)? { $($field,)* span };
    };
}

/// An owned variant that only holds another sort.
macro_rules! injection {
    ($sort:ident::$variant:ident($type:ty)) => {
        let _: fn($type) -> a::$sort = a::$sort::$variant;
    };
}

/// The methods of both visitors for a sort.
macro_rules! visited {
    ($shared:ident, $mutable:ident, $type:ty) => {{
        struct Visitor;
        impl a::visit::Visit<'_> for Visitor {}
        impl a::visit_mut::VisitMut for Visitor {}
        let _ = |node: &mut $type| {
            a::visit::Visit::$shared(&mut Visitor, node);
            a::visit_mut::VisitMut::$mutable(&mut Visitor, node);
        };
    }};
}

macro_rules! grammars {
    ($($name:ident)*) => {
        pub fn run() {
            $($name::views();
            $name::owned();)*
        }
    };
}

mod bibtex;
mod calc;
mod json;
mod lua;
mod ml;
mod pico;
mod python;
mod sdf2;
mod sdf3;

grammars!(bibtex calc json lua ml pico python sdf2 sdf3);
