//! What stays the same from one parse to the next: the loaded tables, and the user's choices.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;

use spinney_tables::{Lexicon, Notation, SymbolId, Syntax, Tables};

use crate::constraints::{Judge, Notes};
use crate::error::{Error, Lines, Memo, Stop, SyntaxError, TableError};
use crate::forest::first::{self, Compare};
use crate::limits::{Budget, Limits};
use crate::lr::{self, Context, Engine, Program, Setup, Tiers, Tokenizer};
use crate::misuse::{RecordCheck, Roles};
use crate::tokens::Window;
use crate::tree::Tree;
use crate::tree::records::Record;

#[derive(Clone)]
pub(super) struct Settings {
    pub core: Arc<Core>,
    pub entry: usize,
    pub limits: Limits,
    pub dead_ends: bool,
    /// Whether syntax errors are only counted, and so need no good words.
    pub is_terse: bool,
    pub orders_in_forests: Orders,
    pub synchronizers: Vec<SymbolId>,
    pub tiers: Tiers,
}

/// Whether the order of productions removes readings from a forest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Orders {
    Count,
    DoNotCount,
}

impl Orders {
    /// For the forest that a user asks for.
    pub fn of(syntax: &Syntax) -> Self {
        if syntax.notation() == Notation::Antlr { Self::Count } else { Self::DoNotCount }
    }
}

pub(super) struct Core {
    pub syntax: Arc<Syntax>,
    /// Tried in order. None for the GLL engine.
    pub programs: Vec<Program>,
    roles: Roles,
    tokenizer: Option<Box<dyn Tokenizer>>,
    /// If the grammar has orders.
    pub compare: Option<Compare>,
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
            programs: automata.into_iter().map(|automaton| Program::new(automaton, &syntax)).collect(),
            roles: Roles::new(&syntax),
            tokenizer: None,
            compare: None,
            syntax,
        })
    }

    /// The same for tables that may have orders, or a lexer with modes.
    #[inline]
    pub fn extended(tables: Tables) -> Result<Self, TableError> {
        let tokenizer = tables.syntax.lexer.as_deref().map(lr::tokenizer);
        let compare = tables.syntax.has_orders().then_some(first::compare as Compare);
        let mut core = Self { tokenizer, compare, ..Self::new(tables)? };
        core.programs.iter_mut().for_each(Program::extend);
        Ok(core)
    }

    /// The errors for the misuses of `non-assoc` among the records from `from` on.
    pub fn misuses<'a>(
        &'a self,
        check: &mut RecordCheck,
        records: &[Record],
        from: usize,
        text: &'a str,
    ) -> impl Iterator<Item = Error> + use<'a> {
        let mut lines = Lines::new(text);
        let offences = check.read(&self.syntax, &self.roles, records, from);
        offences.into_iter().map(move |offence| offence.into_error(&self.syntax, &mut lines))
    }

    pub fn tokenize(&self, text: &str, budget: &Budget) -> Result<Window, Error> {
        if let Some((tokenizer, lexer)) = self.tokenizer.as_ref().zip(self.syntax.lexer.as_ref()) {
            return Ok(tokenizer.tokenize(lexer, text, budget)?);
        }
        #[cfg(feature = "gll")]
        if let Some(gll) = &self.gll {
            return Ok(gll.tokenize(text, budget)?);
        }
        Ok(lr::tokenize(&self.programs[0].machine, &self.syntax, text, budget)?)
    }
}

impl Settings {
    pub fn setup<'a>(
        &'a self,
        program: &'a Program,
        budget: &'a Budget,
        text: &'a str,
        notes: &'a RefCell<Notes>,
    ) -> Setup<'a> {
        let machine = &program.machine;
        let judge = Judge { needs: machine.needs, text, notes };
        let context = Context {
            machine,
            syntax: &self.core.syntax,
            budget,
            judge,
            compare: self.core.compare,
            dead_ends: false,
            observer: None,
            tiers: self.tiers,
        };
        Setup { program, context, tries_repairs: !self.is_terse }
    }

    /// An empty window for a user's tokens.
    pub fn window(&self, text: &str) -> Result<Window, Error> {
        self.limits.admit(text)?;
        match self.core.syntax.lexicon {
            Lexicon::Characters => {
                Err(Error::usage("this grammar is scannerless; build it with a lexer to feed it tokens"))
            }
            Lexicon::Modes => {
                Err(Error::usage("this grammar has its own lexer; build it for an external one to feed it tokens"))
            }
            _ => Ok(Window::new(self.core.syntax.tokens.len())),
        }
    }

    pub fn explain(&self, stop: Stop, text: &str) -> Error {
        match stop {
            Stop::Failed(failure) if self.is_terse => {
                SyntaxError::refusal("refused".into(), failure.at as usize..failure.at as usize, &mut Lines::new(text))
                    .into()
            }
            Stop::Failed(failure) => {
                SyntaxError::new(&self.core.syntax, *failure, &mut Lines::new(text), &mut Memo::default()).into()
            }
            Stop::Limit(error) => error.into(),
            Stop::Unfit if self.core.syntax.productions.iter().any(|production| production.veto.is_some()) => {
                Error::usage(
                    "too much of the text nests too deep for `-/-` to see past; the GLL engine has no such limit",
                )
            }
            Stop::Starved | Stop::Unfit => Error::damaged_tables(),
        }
    }

    /// The first ambiguity so far, or else the first misuse among the records from `from` on.
    pub fn check(&self, engine: &mut Engine, check: &mut RecordCheck, from: usize, text: &str) -> Result<(), Error> {
        if let Some(error) = engine.ambiguities().pop() {
            return Err(error.located(&mut Lines::new(text)).into());
        }
        self.core.misuses(check, engine.records(), from, text).next().map_or(Ok(()), Err)
    }

    /// The tree of a parse that was accepted, if it passes [`Self::check`].
    pub fn finish<'input, S>(&self, engine: &mut Engine, text: &'input str) -> Result<Tree<'input, S>, Error> {
        self.check(engine, &mut RecordCheck::default(), 0, text)?;
        self.take_tree(engine, text)
    }

    pub fn take_tree<'input, S>(&self, engine: &mut Engine, text: &'input str) -> Result<Tree<'input, S>, Error> {
        // Only damaged tables accept an input without making a record.
        if engine.records().is_empty() {
            return Err(Error::damaged_tables());
        }
        Ok(Tree::new(self.core.syntax.clone(), text, core::mem::take(engine.records())))
    }
}
