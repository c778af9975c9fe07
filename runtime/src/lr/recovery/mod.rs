//! The driver for recovery: parses a token at a time, remembering the last few, and repairs each error.

mod complete;
mod repair;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use self::repair::Search;
use crate::error::Failure;
use crate::limits::Budget;
use crate::lr::scan::input::Input;
use crate::lr::tiers::gss::Level;
use crate::lr::tiers::stack::Mark;
use crate::lr::tiers::threads::{Action, ENDED, Outcome, Thread, View};
use crate::lr::{Context, Engine, Stop};

/// How many tokens before an error an edit may be made.
const BACKUP: usize = 4;
/// A leaf this long that runs into the end of the input has lost its own end. What it swallowed is read again.
const RUNAWAY: u32 = 256;
/// How many times the whole input may be read again in that way.
const REREADINGS: u64 = 200;

impl Engine {
    /// Parses all of the input. Returns its errors; the tree is on the stack.
    pub(in crate::lr) fn recover(
        &mut self,
        context: &Context<'_>,
        input: &mut dyn Input,
        synchronizers: &[u32],
    ) -> Result<Vec<Failure>, Stop> {
        let mut failures = Vec::new();
        let mut marks: VecDeque<Mark> = VecDeque::new();
        let mut allowance = REREADINGS * input.text().len() as u64;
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
            let outcome = self.threads.settle(context, &mut self.stack, input, None)?;
            match outcome {
                Outcome::Settled => continue,
                Outcome::Accepted => break,
                Outcome::Dead | Outcome::Unsettled => {}
            }
            self.gss.start(context.machine, &self.stack);
            let level = self.gss.run(View { context, stack: &self.stack }, input, true)?;
            let recent: Vec<Mark> = marks.drain(..).filter(|_| outcome == Outcome::Dead).collect();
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
            let failure = self.gss.diagnose(View { context, stack: &self.stack }, input)?;
            let violation = failure.violation;
            let culprit = |failure: &Failure| failure.violation.map(|violation| violation.culprit);
            if violation.is_none() || failures.last().and_then(culprit) != culprit(&failure) {
                failures.push(failure);
            }
            context.budget.check(failures.len() * 512)?;
            if violation.is_some_and(|violation| violation.is_worth_waiving() && context.judge.waive(&violation)) {
                continue;
            }
            let at_end = failures.last().is_some_and(|failure| failure.at as usize >= input.text().trim_end().len());
            let reread = if at_end && allowance > 0 { self.undo_runaway(context, input, &recent) } else { None };
            allowance = allowance.saturating_sub(reread.unwrap_or(0).into());
            let oldest = recent.first().filter(|_| reread.is_none());
            if let Some(&mark) = oldest {
                self.stack.roll_back(mark);
            } else if reread.is_none() && matches!(level, Level::Dead) && self.gss.at != ENDED {
                self.gss.flush(context, &mut self.stack, input, self.gss.level[0], &mut self.ambiguities)?;
            }
            match self.repair(context, input, synchronizers, oldest.is_some())? {
                Some(true) => break,
                Some(false) => {}
                None => return Err(Stop::Failed(failures.swap_remove(0).into())),
            }
        }
        Ok(failures)
    }

    /// If the last leaf is a runaway, goes back to its start and returns its length.
    fn undo_runaway(&mut self, context: &Context<'_>, input: &mut dyn Input, recent: &[Mark]) -> Option<u32> {
        let (stack, end) = (&mut self.stack, self.gss.at);
        let is_piece =
            |depth: usize| context.machine.entered_by(stack.state_at(depth)).is_some_and(|(_, silent)| silent);
        let bottom = (0..=stack.depth).rev().find(|&depth| !is_piece(depth))?;
        let start = stack.entries[..stack.depth].get(bottom).map(|entry| entry.start);
        if let Some(start) = start.filter(|&start| !recent.is_empty() && end - start > RUNAWAY) {
            // Pieces have no records, so they are simply dropped.
            stack.pop_to(bottom);
            stack.at = start;
            return Some(end - start);
        }
        let [.., before, _] = *recent else { return None };
        let start = stack.entries[..stack.depth].last()?.start;
        (end - start > RUNAWAY && input.bytes(start, end) == (start, end))
            .then(|| stack.roll_back(before))
            .map(|()| end - start)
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
        self.threads.start(context, &mut self.stack, true);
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
            self.stack.truncate(first);
            self.stack.records.end = self.stack.records.items.last().map_or(0, |record| record.end);
            if from < error {
                self.stack.records.skipped(input.bytes(from, error));
            }
            self.stack.at = error;
            self.threads.start(context, &mut self.stack, true);
            (levels, discard) = (alloc::vec![self.threads.alive.clone()], discard * 2);
        }
    }
}
