//! The generalised LR engine.
//!
//! | Part | Job |
//! |---|---|
//! | `machine` | Turns an automaton into dense rows, once |
//! | `scan` | Finds the terminals that a state can use at a position |
//! | `tiers` | Shifts and reduces: on one stack, after looking ahead if need be; on a few; or on a graph |
//! | `constraints` | Asks the layout constraints whether a token may be shifted |
//! | `recovery` | Repairs errors, so that any text gets a tree |
//!
//! [`Engine`] hands the parse from tier to tier.

mod constraints;
mod machine;
mod recovery;
mod scan;
mod tiers;

use alloc::boxed::Box;
use alloc::vec::Vec;

use spinney_tables::{RuleId, StateId, Syntax, TerminalId};

pub(crate) use self::machine::Machine;
use self::recovery::Checkpoints;
use self::scan::input::{Input, Tokens};
pub(crate) use self::scan::lexer::tokenize;
use self::scan::text::Text;
pub use self::tiers::Tiers;
pub(crate) use self::tiers::gss::Keep;
use self::tiers::gss::{Ambiguities, Gss, Level};
use self::tiers::lookahead::Lookahead;
use self::tiers::stack::{Fork, Halt, Stack};
use self::tiers::threads::{Outcome, Threads, View};
use crate::constraints::Judge;
use crate::error::{AmbiguityError, Failure};
use crate::forest::graph::Graph;
use crate::limits::{Budget, LimitError};
use crate::tokens::Window;
use crate::tree::records::Record;

/// Why an engine stopped before the end.
#[derive(Debug)]
pub(crate) enum Stop {
    Failed(Box<Failure>),
    Limit(LimitError),
    /// It needs the next token.
    Starved,
    /// The input needs the second automaton: too much of it nests too deep, or a pinned phrase has several places.
    Unfit,
}

impl From<LimitError> for Stop {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// Something that the engine did. Spans are byte offsets; `at` is a position of the input.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    Shift {
        terminal: TerminalId,
        span: (u32, u32),
        state: StateId,
    },
    Reduce {
        rule: RuleId,
        span: (u32, u32),
        state: StateId,
        rejected: bool,
    },
    /// Without a terminal, the fork may be between several terminals.
    Fork {
        state: StateId,
        at: u32,
        ways: usize,
        terminal: Option<u32>,
    },
    Merge {
        state: StateId,
        at: u32,
    },
    /// These bytes took one stack, after the lookahead automaton had read them.
    LookedAhead {
        span: (u32, u32),
    },
    /// These bytes took more than one stack; with `graph`, they took the graph-structured one.
    Forked {
        span: (u32, u32),
        graph: bool,
    },
}

/// What stays the same during a parse.
pub(crate) struct Context<'a> {
    pub machine: &'a Machine,
    pub syntax: &'a Syntax,
    pub budget: &'a Budget,
    pub judge: Judge<'a>,
    pub dead_ends: bool,
    /// Whether an error is to name the literal that is missing.
    pub tries_repairs: bool,
    pub observer: Option<&'a dyn Fn(Event)>,
    pub tiers: Tiers,
}

impl Context<'_> {
    /// Only tests leave tiers out, so other builds do not ask.
    #[inline(always)]
    fn tiers(&self) -> Tiers {
        if cfg!(feature = "observe") { self.tiers } else { Tiers::ALL }
    }

    #[inline(always)]
    fn observe(&self, event: impl FnOnce() -> Event) {
        if let Some(observer) = self.observer.filter(|_| cfg!(feature = "observe")) {
            observer(event());
        }
    }
}

/// Text or tokens, with the text that they came from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub tokens: Option<&'a Window>,
}

impl Source<'_> {
    /// In positions.
    fn length(self) -> u32 {
        self.tokens.map_or(self.text.len() as u32, Window::end)
    }

    fn read<T>(self, recovering: bool, read: impl FnOnce(&mut dyn Input) -> Result<T, Stop>) -> Result<T, Stop> {
        if let Some(window) = self.tokens {
            return read(&mut Tokens { window, text: self.text });
        }
        let mut text = if recovering { Text::for_recovery(self.text) } else { Text::new(self.text) };
        let result = read(&mut text);
        text.confirm(result)
    }
}

/// The state of a parse. It can be used again, and keeps its memory.
#[derive(Debug, Default)]
pub(crate) struct Engine {
    stack: Stack,
    lookahead: Lookahead,
    threads: Threads,
    gss: Gss,
    /// Where the graph-structured stack took over, while it is in charge.
    forked_at: Option<u32>,
    ambiguities: Ambiguities,
    /// Only for recovery.
    checkpoints: Checkpoints,
}

impl Engine {
    pub fn start(&mut self, machine: &Machine, entry: usize, keep: Keep) {
        self.stack.reset(machine.rows[machine.automaton.entries[entry]]);
        self.gss.dead_ends.clear();
        self.ambiguities.found.clear();
        (self.ambiguities.keep, self.forked_at) = (keep, None);
    }

    /// The records made so far; after a parse, the tree.
    pub fn records(&mut self) -> &mut Vec<Record> {
        &mut self.stack.records.items
    }

    pub fn ambiguities(&mut self) -> &mut Vec<AmbiguityError> {
        &mut self.ambiguities.found
    }

    /// The earliest position whose token may still be needed.
    pub fn settled(&self) -> u32 {
        self.stack.at
    }

    pub fn parse(&mut self, context: &Context<'_>, source: Source<'_>) -> Result<(), Stop> {
        match source.tokens {
            Some(window) => self.parse_tokens(context, source.text, window),
            None => self.parse_text(context, source.text),
        }
    }

    fn parse_text(&mut self, context: &Context<'_>, text: &str) -> Result<(), Stop> {
        let mut text = Text::new(text);
        let result = self.run(context, &mut text);
        text.confirm(result)
    }

    /// Parses the tokens so far. After [`Stop::Starved`], it can be called again with more.
    pub fn parse_tokens(&mut self, context: &Context<'_>, text: &str, window: &Window) -> Result<(), Stop> {
        self.run(context, &mut Tokens { window, text })
    }

    pub fn parse_forest(&mut self, context: &Context<'_>, source: Source<'_>) -> Result<(Graph, u32), Stop> {
        source.read(false, |input| {
            let view = View { context, stack: &self.stack };
            self.gss.start(context.machine, &self.stack);
            if let Level::Accepted(root) = self.gss.run(view, input, false)?
                && let Some(forest) = self.gss.resolve(view, input, root)?
            {
                return Ok(forest);
            }
            self.fail(context, input)
        })
    }

    pub fn parse_recovering(
        &mut self,
        context: &Context<'_>,
        source: Source<'_>,
        synchronizers: &[u32],
        failures: &mut Vec<Failure>,
    ) -> Result<(), Stop> {
        match self.sprint(context, source) {
            Err(Stop::Failed(_)) => {
                source.read(true, |input| self.recover(context, source, input, synchronizers, failures))
            }
            result => result,
        }
    }

    fn run<I: Input>(&mut self, context: &Context<'_>, input: &mut I) -> Result<(), Stop> {
        let result = self.run_tiers(context, input);
        self.lookahead.put_back(context.machine);
        result
    }

    #[inline(always)]
    fn run_tiers<I: Input>(&mut self, context: &Context<'_>, input: &mut I) -> Result<(), Stop> {
        let (mut work, mut checked) = (0, self.stack.at);
        loop {
            if self.forked_at.is_none() {
                if self.stack.at >= self.stack.pause_at {
                    self.take_checkpoint(context);
                }
                let halt = if context.tiers().stack { self.stack.run(context, input)? } else { Halt::Stuck };
                let fork = match halt {
                    Halt::Accepted => return Ok(()),
                    Halt::Stuck => None,
                    Halt::Fork(fork) => Some(fork),
                };
                let before = fork.map_or_else(|| self.stack.mark(), |fork| fork.before);
                match self.settle(context, input, fork, &mut work)? {
                    Outcome::Accepted => return Ok(()),
                    Outcome::Settled => debug_assert!(self.stack.at >= before.at, "a tier has gone back"),
                    Outcome::Dead | Outcome::Unsettled => {
                        debug_assert!(self.stack.is_at(before), "a tier that gave up has changed the stack");
                        self.gss.start(context.machine, &self.stack);
                        self.forked_at = Some(self.stack.at);
                    }
                }
                if work + self.stack.at.abs_diff(checked) / 2 > Budget::INTERVAL {
                    (work, checked) = (0, self.stack.at);
                    self.stack.check(context.budget)?;
                }
            }
            if self.forked_at.is_some() && self.run_graph(context, input)? {
                return Ok(());
            }
        }
    }

    /// Tries the two tiers that build nothing until one stack is left, and adds their steps to `work`.
    #[inline(always)]
    fn settle<I: Input>(
        &mut self,
        context: &Context<'_>,
        input: &mut I,
        mut fork: Option<Fork>,
        work: &mut u32,
    ) -> Result<Outcome, Stop> {
        let from = self.stack.at;
        *work += 1;
        if context.tiers().lookahead
            && let Some(outcome) = self.lookahead.settle(context, &mut self.stack, input, &mut fork)?
        {
            context.observe(|| Event::LookedAhead { span: input.bytes(from, self.stack.at) });
            return Ok(outcome);
        }
        if !context.tiers().threads {
            if let Some(fork) = fork {
                self.stack.roll_back(fork.before);
            }
            self.stack.measure(context);
            return Ok(Outcome::Unsettled);
        }
        let outcome = self.threads.settle(context, &mut self.stack, input, fork.as_ref())?;
        *work += self.threads.cells.len() as u32;
        self.lookahead.note_work(self.threads.cells.len() / 8);
        if outcome == Outcome::Settled {
            context.observe(|| Event::Forked { span: input.bytes(from, self.stack.at), graph: false });
        }
        Ok(outcome)
    }

    /// Runs the last tier. Returns whether it accepted the input.
    fn run_graph(&mut self, context: &Context<'_>, input: &mut dyn Input) -> Result<bool, Stop> {
        let level = self.gss.run(View { context, stack: &self.stack }, input, true)?;
        self.lookahead.note_work(2 * self.gss.raw.nodes.len());
        let from = self.forked_at.take().unwrap_or_default();
        context.observe(|| Event::Forked {
            span: input.bytes(from, self.gss.at.min(input.text().len() as u32)),
            graph: true,
        });
        let Self { gss, stack, ambiguities, .. } = self;
        match level {
            Level::Single(top) if gss.flush(context, stack, input, top, ambiguities)? => Ok(false),
            Level::Accepted(root) if gss.flush_root(context, stack, input, root, ambiguities)? => Ok(true),
            _ => self.fail(context, input),
        }
    }

    /// Says why the last tier has died.
    fn fail<T>(&mut self, context: &Context<'_>, input: &mut dyn Input) -> Result<T, Stop> {
        let mut failure = self.gss.diagnose(View { context, stack: &self.stack }, input)?;
        if context.tries_repairs && failure.violation.is_none() {
            failure.missing = self.find_missing(context, input);
        }
        Err(Stop::Failed(failure.into()))
    }
}
