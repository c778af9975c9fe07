//! The traits of each new public type, those that the compiler gives included.

use std::borrow::Borrow;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Deref, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};

use spinney::*;

trait Portable: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Portable for T {}

macro_rules! have {
    ([$($bounds:tt)*] $($types:ty),*) => {{
        fn has<T: $($bounds)*>() {}
        $(has::<$types>();)*
    }};
}

pub fn run() {
    have!([Portable + Clone + Eq + StdError] EditError, PrintError);
    have!([From<PrintError>] Error);
    have!([Portable + Copy + Eq + Hash] Columns, Span);
    have!([Default + From<Range<usize>>] Span);
    have!([Portable + Clone + Eq] LineIndex);
    have!([Portable + Clone] Edits, Printer);
    have!([Portable + Clone + Display + 'static] OwnedTree);
    have!([Portable + Clone + Ord + Hash + Default + Display] Lexeme);
    have!([Deref<Target = str> + AsRef<str> + Borrow<str> + From<&'static str> + From<String>] Lexeme);
    have!([PartialEq<str> + PartialEq<&'static str> + PartialEq<String>] Lexeme);
    have!([Portable + Clone + Eq + Hash] Separated<Lexeme, char>);
    have!([Spanned] Range<usize>, Span, Node, Piece, &Lexeme);
    have!([Ast] Lexeme, char, bool, (), Option<char>, Vec<char>, Box<char>, (char, bool), Separated<char, char>);
    have!([FromNode<'static>] Range<usize>);

    have!([Portable + Copy + Eq + Default] spinney_build::Priorities);
    have!([Portable + Clone + Default] spinney_workbench::Check);
    have!([Portable + Clone] spinney_lsp::Server);
}
