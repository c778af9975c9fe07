//! All that the compiler is told. `spinney_build::Grammar` documents each option.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

use spinney_front::{Library, Root, Unsaved};
use spinney_tablegen::Lookahead;

#[derive(Clone, Debug)]
pub struct Options {
    pub root: Root,
    pub include: Vec<PathBuf>,
    /// More modules, in memory.
    pub texts: Vec<String>,
    pub libraries: Option<Arc<dyn Libraries>>,
    pub unsaved: Unsaved,
    pub encoding: Option<String>,
    pub module: Option<String>,
    pub starts: Vec<String>,
    pub lexer: Option<Lexer>,
    pub engine: Engine,
    pub lookahead: Lookahead,
    pub has_complete_priorities: bool,
    pub max_states: Option<usize>,
    /// The kinds of warning that are not shown.
    pub allowed: Vec<String>,
}

/// Where else modules may come from, such as the dependencies of a crate. It is asked only if an import is not found.
pub trait Libraries: Debug + Send + Sync + RefUnwindSafe {
    /// The libraries to search for a module, given the names that its file may have.
    fn to_search(&self, files: &[String]) -> Result<Vec<Library>, String>;

    /// The files whose change can change the answers so far.
    fn consulted(&self) -> Vec<PathBuf>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexer {
    Generated,
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Glr,
    Gll,
}

impl Options {
    pub fn new(root: Root) -> Self {
        Self {
            root,
            include: Vec::new(),
            texts: Vec::new(),
            libraries: None,
            unsaved: Unsaved::default(),
            encoding: None,
            module: None,
            starts: Vec::new(),
            lexer: None,
            engine: Engine::Glr,
            lookahead: Lookahead::Lalr,
            has_complete_priorities: false,
            max_states: None,
            allowed: Vec::new(),
        }
    }
}
