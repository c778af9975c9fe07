//! The driver for recovery: parses a token at a time, remembering the last few, and repairs each error.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::gss::Level;
use super::input::Input;
use super::repair::Search;
use super::stack::Mark;
use super::threads::{Action, Outcome, Thread, View};
use super::{Context, Engine, Stop};
use crate::error::Failure;
use crate::limits::Budget;

/// How many tokens before an error an edit may be made.
const BACKUP: usize = 4;

impl Engine {
    /// Parses all of the input. Returns its errors; the tree is on the stack.
    pub(super) fn recover(
        &mut self,
        context: &Context<'_>,
        input: &mut dyn Input,
        synchronizers: &[u32],
    ) -> Result<Vec<Failure>, Stop> {
        let mut failures = Vec::new();
        let mut marks: VecDeque<Mark> = VecDeque::new();
        self.stack.journaling = true;
        for step in 1u32.. {
            if step % (Budget::INTERVAL / 4) == 0 {
                self.stack.check(context.budget)?;
                let stale = marks.front().map_or(self.stack.journal.len(), |mark| mark.journal);
                self.stack.journal.drain(..stale);
                marks.iter_mut().for_each(|mark| mark.journal -= stale);
            }
            if marks.len() > BACKUP {
                marks.pop_front();
            }
            marks.push_back(self.stack.mark());
            let outcome = self.threads.settle(context, &mut self.stack, input)?;
            match outcome {
                Outcome::Settled => continue,
                Outcome::Accepted => break,
                Outcome::Dead | Outcome::Unsettled => {}
            }
            self.gss.start(context.machine, &self.stack);
            let level = self.gss.run(View { context, stack: &self.stack }, input, true)?;
            let oldest = marks.front().copied().filter(|_| outcome == Outcome::Dead);
            marks.clear();
            match level {
                Level::Single(top)
                    if self.gss.flush(context, &mut self.stack, input, top, &mut self.ambiguities)? =>
                {
                    continue;
                }
                Level::Accepted(root)
                    if self.gss.flush_root(context, &mut self.stack, input, root, &mut self.ambiguities)? =>
                {
                    break;
                }
                _ => {}
            }
            failures.push(self.gss.diagnose(View { context, stack: &self.stack }, input)?);
            context.budget.check(failures.len() * 512)?;
            match oldest {
                Some(mark) => self.stack.roll_back(mark),
                None if matches!(level, Level::Dead) && self.gss.at != super::threads::ENDED => {
                    self.gss.flush(context, &mut self.stack, input, self.gss.level[0], &mut self.ambiguities)?;
                }
                None => {}
            }
            match self.repair(context, input, synchronizers, oldest.is_some())? {
                Some(true) => break,
                Some(false) => {}
                None => return Err(Stop::Failed(failures.swap_remove(0).into())),
            }
        }
        Ok(failures)
    }

    /// Gets past an error. Returns whether that ended the parse, or `None` if the grammar has no sentence at all.
    fn repair(
        &mut self,
        context: &Context<'_>,
        input: &mut dyn Input,
        synchronizers: &[u32],
        approach: bool,
    ) -> Result<Option<bool>, Stop> {
        let mut levels: Vec<Vec<Thread>> = Vec::new();
        self.threads.start(&self.stack, true);
        while !self.threads.alive.is_empty()
            && (levels.is_empty() || approach && self.threads.position() <= self.gss.at)
        {
            levels.drain(..levels.len().saturating_sub(BACKUP));
            levels.push(self.threads.alive.clone());
            self.threads.advance(View { context, stack: &self.stack }, input)?;
        }
        let error = levels.last().and_then(|level| level.iter().map(|thread| thread.at).min()).unwrap_or(self.stack.at);
        let mut discard = 1;
        loop {
            let view = View { context, stack: &self.stack };
            let mut search = Search { view, threads: &mut self.threads, input, error, synchronizers, best: None };
            if let Some(top) = search.run(&levels)? {
                let ended =
                    matches!(self.threads.cells[top as usize].action, Action::Shift(0 | 1) | Action::Invent(0 | 1));
                self.threads.replay(context.machine, &mut self.stack, input, top);
                return Ok(Some(ended));
            }
            // No phrase on the stack can be finished: only reject productions were following it. Give some of it up.
            if self.stack.depth == 0 && discard > 1 {
                return Ok(None);
            }
            let depth = self.stack.depth.saturating_sub(discard);
            let (first, from) = match self.stack.entries[..self.stack.depth].get(depth) {
                Some(entry) => (entry.first as usize, entry.start),
                None => (self.stack.records.items.len(), self.stack.at),
            };
            self.stack.pop_to(depth);
            self.stack.records.items.truncate(first);
            self.stack.records.end = self.stack.records.items.last().map_or(0, |record| record.end);
            if from < error {
                self.stack.records.skipped(input.bytes(from, error));
            }
            self.stack.at = error;
            self.threads.start(&self.stack, true);
            (levels, discard) = (alloc::vec![self.threads.alive.clone()], discard * 2);
        }
    }
}
