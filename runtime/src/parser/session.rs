//! Parsing many small texts without allocating for each.

use core::fmt;

use super::Parser;
use super::job::Job;
use crate::error::Error;
use crate::lr::{Engine, Keep};
use crate::tree::Tree;
use crate::tree::typed::Untyped;

/// A [`Parser`] with its working memory. Once warm, and given its trees back, the LR engine allocates nothing for a
/// text of a scannerless grammar that has no long forks.
pub struct Session<S = Untyped> {
    parser: Parser<S>,
    engine: Engine,
}

impl<S> Parser<S> {
    /// A parser that keeps its memory from one text to the next.
    pub fn session(&self) -> Session<S> {
        Session { parser: self.clone(), engine: Engine::default() }
    }
}

impl<S> Session<S> {
    /// Parses like [`Parser::parse`].
    ///
    /// # Errors
    /// As for [`Parser::parse`].
    pub fn parse<'input>(&mut self, text: &'input str) -> Result<Tree<'input, S>, Error> {
        Job::new(&self.parser.settings, text)?.tree(&mut self.engine, Keep::Smallest)
    }

    /// Takes back a tree that is no longer needed, to build the next one in its memory.
    pub fn recycle(&mut self, tree: Tree<'_, S>) {
        *self.engine.records() = tree.data.records;
    }
}

impl<S> fmt::Debug for Session<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("parser", &self.parser).finish_non_exhaustive()
    }
}
