//! The traits of each public type, those that the compiler gives included.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use spinney::*;
use spinney_build as build;
use spinney_workbench as workbench;

trait Portable: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Portable for T {}

macro_rules! have {
    ([$($bounds:tt)*] $($types:ty),*) => {{
        fn has<T: $($bounds)*>() {}
        $(has::<$types>();)*
    }};
}

pub fn run() {
    have!([Portable + Clone + Eq + StdError] Error, SyntaxError, AmbiguityError, LimitError, UsageError);
    have!([Portable + Clone + Eq + StdError] TableError, DecodeError);
    have!([From<SyntaxError> + From<AmbiguityError> + From<LimitError>] Error);
    have!([Portable + Copy + Ord + Hash] Position, ExpectedKind, TokenKind);
    have!([Portable + Clone + Ord + Hash + Display] Expected, Position);
    have!([Portable + Copy + Eq + Hash] Node, NodeKind);
    have!([Portable + Copy + Eq] Limit, Visit);
    have!([Portable + Copy] Untyped, ForestNode, Production);
    have!([Portable + Clone + Eq] DeadEnd, Token);
    have!([Portable + Clone + Eq + Hash + Display + From<u128>] Count);
    have!([Portable + Clone + Default] Limits);
    have!([Portable + Clone] Parser, Forest, Cursor, Walk, Piece, Event, Decoded);
    have!([Portable + Clone + Display] Tree, Reading, Production);
    have!([Portable + Clone + DoubleEndedIterator + ExactSizeIterator] Children, List<&str>);
    have!([Debug + Send + Sync] Recovered, Session, PushParser, EventParser);
    have!([Start] Untyped, crate::calc::starts::Exp);
    have!([FromNode<'static>] Node, &str, char, (), Option<Node>, (char, char), List<Node>, crate::calc::Exp);

    have!([Portable + Clone] build::Grammar, build::Compiled, build::Rule, build::Symbol);
    have!([Portable + Clone + Display] build::Diagnostic, build::Rules);
    have!([Portable + Clone + StdError] build::Error, workbench::Error);
    have!([Portable + Clone + Eq] build::Location);
    have!([Portable + Copy + Eq] build::Lexer, workbench::View, workbench::Format);
    have!([Portable + Copy + Eq + Default] build::Engine, build::Lookahead);

    have!([From<build::Error>] workbench::Error);
    have!([Portable + Clone] workbench::Findings, workbench::Corpus, workbench::Inspection);
    have!([Portable + Clone + Default] workbench::AmbiguitySearch, workbench::Report);
    have!([Portable + Clone + Display] workbench::Finding, workbench::Report);
}
