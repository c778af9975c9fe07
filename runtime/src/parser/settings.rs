//! What stays the same from one parse to the next: the loaded tables, and the user's choices.

use alloc::sync::Arc;
use alloc::vec::Vec;

use spinney_tables::{Lexicon, SymbolId, Syntax, Tables};

use crate::error::{Error, Lines, SyntaxError, TableError};
use crate::limits::{Budget, Limits};
use crate::lr::{self, Context, Engine, Machine, Stop};
use crate::tokens::Window;
use crate::tree::Tree;

#[derive(Clone)]
pub(super) struct Settings {
    pub core: Arc<Core>,
    pub entry: usize,
    pub limits: Limits,
    pub dead_ends: bool,
    pub synchronizers: Vec<SymbolId>,
}

pub(super) struct Core {
    pub syntax: Arc<Syntax>,
    /// Tried in order. None for the GLL engine.
    pub machines: Vec<Machine>,
    #[cfg(feature = "gll")]
    pub gll: Option<crate::gll::Gll>,
}

impl Core {
    pub fn new(Tables { syntax, automata }: Tables) -> Result<Self, TableError> {
        if automata.is_empty() && !cfg!(feature = "gll") {
            return Err(TableError::NeedsGll);
        }
        let syntax = Arc::new(syntax);
        Ok(Self {
            #[cfg(feature = "gll")]
            gll: automata.is_empty().then(|| crate::gll::Gll::new(&syntax)),
            machines: automata.into_iter().map(|automaton| Machine::new(automaton, &syntax)).collect(),
            syntax,
        })
    }

    pub fn tokenize(&self, text: &str, budget: &Budget) -> Result<Window, Error> {
        #[cfg(feature = "gll")]
        if let Some(gll) = &self.gll {
            return Ok(gll.tokenize(text, budget)?);
        }
        Ok(lr::tokenize(&self.machines[0], &self.syntax, text, budget)?)
    }
}

impl Settings {
    pub fn context<'a>(&'a self, machine: &'a Machine, budget: &'a Budget) -> Context<'a> {
        Context { machine, syntax: &self.core.syntax, budget, dead_ends: false, observer: None }
    }

    /// An empty window for a user's tokens.
    pub fn window(&self, text: &str) -> Result<Window, Error> {
        self.limits.admit(text)?;
        match self.core.syntax.lexicon {
            Lexicon::Characters => {
                Err(Error::usage("this grammar is scannerless; build it with a lexer to feed it tokens"))
            }
            _ => Ok(Window::new(self.core.syntax.tokens.len())),
        }
    }

    pub fn explain(&self, stop: Stop, text: &str) -> Error {
        match stop {
            Stop::Failed(failure) => SyntaxError::new(&self.core.syntax, *failure, &mut Lines::new(text)).into(),
            Stop::Limit(error) => error.into(),
            Stop::Starved | Stop::Unfit => Error::damaged_tables(),
        }
    }

    /// The tree of a parse that was accepted, unless it was ambiguous.
    pub fn finish<'input, S>(&self, engine: &mut Engine, text: &'input str) -> Result<Tree<'input, S>, Error> {
        if let Some(error) = engine.ambiguities().pop() {
            return Err(error.located(&mut Lines::new(text)).into());
        }
        // Only damaged tables accept an input without making a record.
        if engine.records().is_empty() {
            return Err(Error::damaged_tables());
        }
        Ok(Tree::new(self.core.syntax.clone(), text, core::mem::take(engine.records())))
    }
}
