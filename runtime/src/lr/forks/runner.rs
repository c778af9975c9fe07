//! Hands a parse from tier to tier.

use super::detour::{Detour, Tiers};
use super::gss::{Ambiguities, Gss, Keep, Level, Until};
use super::lookahead::{Lookahead, Shelf};
use super::threads::Threads;
use crate::error::Stop;
use crate::forest::graph::Graph;
use crate::limits::Budget;
use crate::lr::context::{Context, Event};
use crate::lr::forks::{Outcome, observe_halt};
use crate::lr::machine::Machine;
use crate::lr::scanning::input::{Input, Tokens};
use crate::lr::scanning::text::Text;
use crate::lr::stack::{Fork, Halt, Stack, View};
use crate::tokens::Source;

/// The state of all tiers.
#[derive(Debug, Default)]
pub(in crate::lr) struct Runner {
    pub stack: Stack,
    pub lookahead: Lookahead,
    pub threads: Threads,
    pub gss: Gss,
    /// If the grammar has a lexer with modes; and the stack for that.
    pub detour: Option<Detour>,
    side: Stack,
    /// Where the graph-structured stack took over, while it is in charge.
    pub forked_at: Option<u32>,
    pub ambiguities: Ambiguities,
}

/// Is called soon after the stack has passed its `pause_at`, and must move that on.
type OnPause<'a> = &'a mut dyn FnMut(&mut Runner);

impl Runner {
    pub fn start(&mut self, machine: &Machine, entry: usize, keep: Keep) {
        self.ambiguities.keep = keep;
        self.restart(machine.row(machine.automaton.entries[entry]));
    }

    pub fn restart(&mut self, first_state: u32) {
        self.stack.reset(first_state);
        self.gss.dead_ends.clear();
        self.ambiguities.found.clear();
        self.forked_at = None;
    }

    /// Parses the rest of a source into a tree. After [`Stop::Starved`], it can be called again with more tokens.
    #[inline(always)]
    pub fn parse(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        source: Source<'_>,
        on_pause: OnPause<'_>,
    ) -> Result<(), Stop> {
        match source.tokens {
            Some(window) => self.run(context, shelf, &mut Tokens { window, text: source.text }, on_pause),
            None => self.parse_text(context, shelf, source.text, on_pause),
        }
    }

    fn parse_text(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        text: &str,
        on_pause: OnPause<'_>,
    ) -> Result<(), Stop> {
        let mut text = Text::new(text);
        let result = self.run(context, shelf, &mut text, on_pause);
        text.confirm(result)
    }

    /// Parses all in the last tier. Returns the graph of all readings, and its top vertex.
    pub fn parse_forest(&mut self, context: &Context<'_>, input: &mut dyn Input) -> Result<(Graph, u32), Stop> {
        let view = View { context, stack: &self.stack };
        self.gss.start(context.machine, &self.stack);
        if let Level::Accepted(root) = self.gss.run(view, input, Until::End)?
            && let Some(forest) = self.gss.resolve(view, input, root)?
        {
            return Ok(forest);
        }
        self.fail(context, input)
    }

    fn run<I: Input>(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        input: &mut I,
        on_pause: OnPause<'_>,
    ) -> Result<(), Stop> {
        let result = self.run_tiers(context, shelf, input, on_pause);
        self.lookahead.put_back(shelf);
        result
    }

    #[inline(always)]
    fn run_tiers<I: Input>(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        input: &mut I,
        on_pause: OnPause<'_>,
    ) -> Result<(), Stop> {
        let mut work = 0;
        let mut checked = self.stack.at;
        loop {
            if self.forked_at.is_none() {
                if self.stack.at >= self.stack.pause_at {
                    on_pause(self);
                }
                let mut fork = None;
                if context.tiers().stack && self.stack.run(context, input, &mut fork)? == Halt::Accepted {
                    return Ok(());
                }
                // No tier could do anything without the next token, and a push parser comes here after each one.
                if input.tokens().is_some_and(|Tokens { window, .. }| self.stack.at == window.end() && !window.complete)
                {
                    return Err(Stop::Starved);
                }
                let before = fork.map_or_else(|| self.stack.mark(), |fork| fork.before);
                match self.settle(context, shelf, input, &mut fork, &mut work)? {
                    Outcome::Accepted => return Ok(()),
                    Outcome::Settled => debug_assert!(self.stack.at >= before.at, "a tier has gone back"),
                    Outcome::Dead | Outcome::Unsettled => {
                        debug_assert!(self.stack.is_at(before), "a tier that gave up has changed the stack");
                        self.gss.start(context.machine, &self.stack);
                        self.forked_at = Some(self.stack.at);
                    }
                }
                if work + self.stack.at.abs_diff(checked) / 2 > Budget::INTERVAL {
                    work = 0;
                    checked = self.stack.at;
                    self.stack.check(context.budget)?;
                }
            }
            if self.forked_at.is_some() && self.run_graph(context, shelf, input)? {
                return Ok(());
            }
        }
    }

    /// Tries the two tiers that build nothing until one stack is left, and adds their steps to `work`.
    #[inline(always)]
    fn settle<I: Input>(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        input: &mut I,
        fork: &mut Option<Fork>,
        work: &mut u32,
    ) -> Result<Outcome, Stop> {
        let from = self.stack.at;
        *work += 1;
        observe_halt(context, &self.stack, input, fork, 0);
        if context.tiers().lookahead
            && let Some(outcome) = self.lookahead.settle(context, shelf, &mut self.stack, input, fork)?
        {
            return Ok(outcome);
        }
        if !context.tiers().threads {
            if let Some(fork) = fork {
                self.stack.roll_back(fork.before);
            }
            self.stack.measure(context);
            self.lookahead.note_threads(&self.threads, Outcome::Unsettled);
            return Ok(Outcome::Unsettled);
        }
        let outcome = self.threads.settle(context, &mut self.stack, input, fork.as_ref())?;
        *work += self.threads.cells.len() as u32;
        self.lookahead.note_threads(&self.threads, outcome);
        if outcome == Outcome::Settled {
            context.observe(|| Event::Forked { span: input.bytes(from, self.stack.at), graph: false });
        }
        Ok(outcome)
    }

    /// Runs the last tier. Returns whether it accepted the input.
    fn run_graph(&mut self, context: &Context<'_>, shelf: &Shelf, input: &mut dyn Input) -> Result<bool, Stop> {
        let until = if self.detour.is_some() && context.tiers().stack { Until::Narrow } else { Until::Single };
        let level = loop {
            let nodes = self.gss.raw.nodes.len();
            let level = self.gss.run(View { context, stack: &self.stack }, input, until)?;
            self.lookahead.note_work(2 * self.gss.raw.nodes.len().saturating_sub(nodes));
            let (Level::Narrow(top), Some(detour), Some(tokens)) = (level, self.detour, input.tokens()) else {
                break level;
            };
            let Self { side: stack, lookahead, gss, .. } = self;
            let tiers = Tiers { stack, lookahead, shelf, gss };
            if let Some(level) = detour(View { context, stack: &self.stack }, tiers, tokens, top)? {
                break level;
            }
        };
        let from = self.forked_at.take().unwrap_or_default();
        context.observe(|| Event::Forked {
            span: input.bytes(from, self.gss.at.min(input.text().len() as u32)),
            graph: true,
        });
        self.flush(context, input, level)?.map_or_else(|| self.fail(context, input), Ok)
    }

    /// Puts what the last tier has found on the flat stack. Returns whether the input is accepted, or `None` if it is
    /// wrong.
    pub fn flush(&mut self, context: &Context<'_>, input: &dyn Input, level: Level) -> Result<Option<bool>, Stop> {
        let Self { gss, stack, ambiguities, .. } = self;
        Ok(match level {
            Level::Single(top) => gss.flush(context, stack, input, top, ambiguities)?.then_some(false),
            Level::Accepted(root) => gss.flush_root(context, stack, input, root, ambiguities)?.then_some(true),
            Level::Dead | Level::Narrow(_) => None,
        })
    }

    /// Says why the last tier has died.
    fn fail<T>(&mut self, context: &Context<'_>, input: &mut dyn Input) -> Result<T, Stop> {
        Err(Stop::Failed(self.gss.diagnose(View { context, stack: &self.stack }, input)?.into()))
    }
}
