//! The engine as the parser sees it: one call for each kind of parse.

use alloc::sync::Arc;
use alloc::vec::Vec;

use spinney_tables::{Automaton, Syntax};

use crate::error::{AmbiguityError, Failure, Stop};
use crate::forest::graph::Graph;
use crate::lr::context::Context;
use crate::lr::forks::detour::{Detour, detour};
use crate::lr::forks::gss::{Keep, Prune, prune};
use crate::lr::forks::lookahead::{Guesses, REFEREE, Referee, Shelf};
use crate::lr::forks::runner::Runner;
use crate::lr::machine::Machine;
use crate::lr::recovery::{Recovery, find_missing};
use crate::lr::scanning;
use crate::tokens::Source;
use crate::tree::records::Record;

/// An automaton that is ready to run, with what parses have learnt of its forks.
pub(crate) struct Program {
    pub machine: Machine,
    shelf: Shelf,
    prune: Option<Prune>,
    referee: Option<&'static Referee>,
    detour: Option<Detour>,
}

impl Program {
    pub fn new(automaton: Automaton, syntax: &Arc<Syntax>) -> Self {
        Self { machine: Machine::new(automaton, syntax), shelf: Shelf::new(), prune: None, referee: None, detour: None }
    }

    /// Adds the shortcuts for orders and for a lexer with modes, as far as the grammar has those.
    #[inline]
    pub fn extend(&mut self) {
        let syntax = &self.machine.syntax;
        self.prune = syntax.has_orders().then_some(prune);
        self.referee = syntax.has_orders().then_some(&REFEREE);
        self.detour = syntax.lexer.is_some().then_some(detour);
    }
}

/// How to run one parse.
pub(crate) struct Setup<'a> {
    pub program: &'a Program,
    pub context: Context<'a>,
    /// Whether an error is to name the literal that is missing.
    pub tries_repairs: bool,
}

/// The state of a parse. It can be used again, and keeps its memory.
#[derive(Debug, Default)]
pub(crate) struct Engine(Runner);

impl Engine {
    pub fn start(&mut self, program: &Program, entry: usize, keep: Keep) {
        self.0.start(&program.machine, entry, keep);
        self.0.gss.prune = program.prune;
        self.0.lookahead.referee = program.referee;
        self.0.lookahead.guesses = Guesses::Forbidden;
        self.0.detour = program.detour;
    }

    /// The records made so far; after a parse, the tree.
    pub fn records(&mut self) -> &mut Vec<Record> {
        &mut self.0.stack.records.items
    }

    pub fn ambiguities(&mut self) -> &mut Vec<AmbiguityError> {
        &mut self.0.ambiguities.found
    }

    /// The earliest position whose token may still be needed.
    pub fn settled(&self) -> u32 {
        self.0.stack.at
    }

    pub fn parse(&mut self, setup: &Setup<'_>, source: Source<'_>) -> Result<(), Stop> {
        let first_state = self.0.stack.state;
        self.0.lookahead.guesses = Guesses::Allowed;
        let mut result = self.feed(setup, source);
        let guesses = core::mem::take(&mut self.0.lookahead.guesses);
        if guesses == Guesses::Made && matches!(result, Err(Stop::Failed(_))) {
            self.0.restart(first_state);
            result = self.feed(setup, source);
        }
        result.map_err(|stop| self.with_missing(setup, source, stop))
    }

    /// Parses the tokens so far. After [`Stop::Starved`], it can be called again with more. No repair is tried, since
    /// the tokens that would show one to be right have not come yet.
    #[inline]
    pub fn feed(&mut self, setup: &Setup<'_>, source: Source<'_>) -> Result<(), Stop> {
        self.0.parse(&setup.context, &setup.program.shelf, source, &mut |_| {})
    }

    /// Returns the graph of all readings, and its top vertex.
    pub fn parse_forest(&mut self, setup: &Setup<'_>, source: Source<'_>) -> Result<(Graph, u32), Stop> {
        let result = scanning::read(source, false, |input| self.0.parse_forest(&setup.context, input));
        result.map_err(|stop| self.with_missing(setup, source, stop))
    }

    /// The tree is then on the stack. Errors are added to `failures` as they are found.
    pub fn parse_recovering(
        &mut self,
        setup: &Setup<'_>,
        source: Source<'_>,
        synchronizers: &[u32],
        failures: &mut Vec<Failure>,
    ) -> Result<(), Stop> {
        Recovery::new(&setup.context, &setup.program.shelf, &mut self.0, source).run(synchronizers, failures)
    }

    fn with_missing(&mut self, setup: &Setup<'_>, source: Source<'_>, stop: Stop) -> Stop {
        let Stop::Failed(mut failure) = stop else { return stop };
        if setup.tries_repairs && failure.violation.is_none() {
            match scanning::read(source, false, |input| Ok(find_missing(&setup.context, &mut self.0, input))) {
                Ok(missing) => failure.missing = missing,
                Err(unfit) => return unfit,
            }
        }
        Stop::Failed(failure)
    }
}
