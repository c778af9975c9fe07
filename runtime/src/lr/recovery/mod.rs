//! Recovery parses a token at a time, remembering the way back, and repairs each error.
//!
//! | Part | Job |
//! |---|---|
//! | `repairs` | Proposes changes to the input |
//! | `complete` | Finishes the phrases that a stack has begun |
//! | `broken` | Finds where a token that breaks off could end |
//! | `search` | Lets the proposals read on, and chooses one |
//! | `precedent` | Spares that search where an error comes again |
//! | `indentation` | Tells whether a reading agrees with the text's lines |
//! | `outcome` | Turns the choice into actions, and into a word for the message |
//! | `runaway` | Takes back a leaf that has lost its end |
//! | `sprint` | Gets from one error to near the next at full speed |

mod broken;
mod complete;
mod indentation;
mod outcome;
mod precedent;
mod repairs;
mod runaway;
mod search;
mod sprint;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use self::runaway::{Patience, is_piece};
use self::search::{Lore, Search};
use self::sprint::Checkpoints;
use crate::error::{Failure, Missing, Stop};
use crate::limits::Budget;
use crate::lr::context::Context;
use crate::lr::forks::Outcome;
use crate::lr::forks::gss::{Level, Until};
use crate::lr::forks::lookahead::Shelf;
use crate::lr::forks::runner::Runner;
use crate::lr::scanning;
use crate::lr::scanning::input::{ENDED, Input};
use crate::lr::stack::{Mark, View};
use crate::tokens::Source;

/// How many steps before an error a repair may be made; a step is mostly one token. Layout constraints show a fault of
/// indentation soon, and take long to decide far from the flat stack.
const MEMORY: usize = 8192;
const MEMORY_WITH_CONSTRAINTS: usize = 256;
/// Nor may it be further back than so many positions for each of those steps, unless it is in the last few.
const STEP: usize = 6;
const FEWEST_STEPS: usize = 16;
/// For a message alone: how long the search may take once it is at the error.
const MOST_ROUNDS: u32 = 400;
/// A sprint that fails may have read to the end of the input, so there are only so many.
const MOST_SPRINTS: usize = 64;

/// How a repair left the parse.
struct Repaired {
    has_ended: bool,
    missing: Option<Missing>,
}

/// A parse that repairs its errors.
pub(super) struct Recovery<'a> {
    context: &'a Context<'a>,
    shelf: &'a Shelf,
    runner: &'a mut Runner,
    source: Source<'a>,
    checkpoints: Checkpoints,
}

/// What came of one step.
enum Progress {
    Read,
    Accepted,
    /// With how the graph-structured stack failed.
    Failed(Level),
}

impl<'a> Recovery<'a> {
    pub fn new(context: &'a Context<'a>, shelf: &'a Shelf, runner: &'a mut Runner, source: Source<'a>) -> Self {
        Self { context, shelf, runner, source, checkpoints: Checkpoints::default() }
    }

    /// Parses the rest of the input. The tree is then on the stack. Errors are added to `failures` as they are found.
    pub fn run(&mut self, synchronizers: &[u32], failures: &mut Vec<Failure>) -> Result<(), Stop> {
        match self.sprint() {
            Err(Stop::Failed(_)) => {
                scanning::read(self.source, true, |input| self.recover(input, synchronizers, failures))
            }
            result => result,
        }
    }

    /// The same, after a sprint has failed.
    fn recover(
        &mut self,
        input: &mut dyn Input,
        synchronizers: &[u32],
        failures: &mut Vec<Failure>,
    ) -> Result<(), Stop> {
        let context = self.context;
        let mut lore = Lore::default();
        let mut marks: VecDeque<Mark> = VecDeque::new();
        let mut patience = Patience::new(input.text());
        let mut sprints = 0;
        let mut is_error_ahead = true;
        for step in 1usize.. {
            if step % (Budget::INTERVAL as usize / 4) == 0 {
                self.runner.stack.check(context.budget)?;
            }
            if !is_error_ahead
                && sprints < MOST_SPRINTS
                && !is_piece(context, &self.runner.stack, self.runner.stack.depth)
            {
                is_error_ahead = true;
                sprints += 1;
                marks.clear();
                match self.sprint() {
                    Ok(()) => break,
                    Err(Stop::Limit(error)) => return Err(error.into()),
                    Err(_) => {}
                }
            }
            if marks.len() > 2 * memory(context) || marks.is_empty() {
                self.forget(&mut marks, memory(context));
            }
            let (failure, limit) = if let Some(failure) = patience.cut_short(context, &mut self.runner.stack, input) {
                (failure, self.runner.stack.at)
            } else {
                marks.push_back(self.runner.stack.mark());
                let level = match self.step(input, &mut marks)? {
                    Progress::Accepted => break,
                    Progress::Read => continue,
                    Progress::Failed(level) => level,
                };
                is_error_ahead = false;
                let failure = self.runner.gss.diagnose(View { context, stack: &self.runner.stack }, input)?;
                if failure.violation.is_some_and(|own| own.is_worth_waiving() && context.judge.waive(&own)) {
                    report(failures, failure);
                    marks.clear();
                    continue;
                }
                let is_at_end = failure.at as usize >= input.text().trim_end().len();
                let recent = within_reach(context, marks.make_contiguous(), self.checkpoints.earliest);
                if is_at_end && patience.undo(context, &mut self.runner.stack, input, recent, self.runner.gss.at) {
                    // The first error is the one that a parse without recovery gives.
                    (
                        if failures.is_empty() { failure } else { Failure::runaway(self.runner.stack.at) },
                        self.runner.stack.at,
                    )
                } else {
                    (failure, self.go_back(input, recent.first().copied(), level)?)
                }
            };
            marks.clear();
            report(failures, failure);
            let known = failures.len();
            let Some(Repaired { has_ended, missing }) = self.repair(input, synchronizers, &mut lore, limit)? else {
                return Err(Stop::Failed(failures.swap_remove(0).into()));
            };
            let latest = &mut failures[known - 1];
            latest.missing = latest.missing.or(missing);
            context.budget.check(known * 512)?;
            if has_ended {
                break;
            }
        }
        Ok(())
    }

    /// Reads a token, or as many as it takes to have one stack again. Marks lead back only over what threads could do.
    fn step(&mut self, input: &mut dyn Input, marks: &mut VecDeque<Mark>) -> Result<Progress, Stop> {
        let context = self.context;
        let Runner { stack, threads, gss, .. } = self.runner;
        let outcome = threads.settle(context, stack, input, None)?;
        match outcome {
            Outcome::Settled => return Ok(Progress::Read),
            Outcome::Accepted => return Ok(Progress::Accepted),
            Outcome::Dead | Outcome::Unsettled => gss.start(context.machine, stack),
        }
        let level = gss.run(View { context, stack }, input, Until::Single)?;
        let is_accepted = self.runner.flush(context, input, level)?;
        if is_accepted.is_some() || outcome != Outcome::Dead {
            marks.clear();
        }
        Ok(match is_accepted {
            Some(true) => Progress::Accepted,
            Some(false) => Progress::Read,
            None => Progress::Failed(level),
        })
    }

    /// Drops the oldest marks, and what only they needed of the journal.
    fn forget(&mut self, marks: &mut VecDeque<Mark>, kept: usize) {
        marks.drain(..marks.len().saturating_sub(kept));
        let stale = marks.front().map_or(self.runner.stack.journal.len(), |mark| mark.journal);
        self.runner.stack.journal.drain(..stale);
        marks.iter_mut().for_each(|mark| mark.journal -= stale);
    }

    /// Puts the stack where the search for a repair starts. Returns how far the text can be read from there.
    fn go_back(&mut self, input: &dyn Input, oldest: Option<Mark>, level: Level) -> Result<u32, Stop> {
        if let Some(mark) = oldest {
            self.runner.stack.roll_back(mark);
            return Ok(self.runner.gss.at);
        }
        if matches!(level, Level::Dead) && self.runner.gss.at != ENDED {
            self.runner.flush(self.context, input, Level::Single(self.runner.gss.level[0]))?;
        }
        Ok(self.runner.stack.at)
    }

    /// Gets past an error, which lies no later than `limit`. Returns `None` if the grammar has no sentence at all.
    fn repair(
        &mut self,
        input: &mut dyn Input,
        synchronizers: &[u32],
        lore: &mut Lore,
        mut limit: u32,
    ) -> Result<Option<Repaired>, Stop> {
        let context = self.context;
        let mut discard = 1;
        loop {
            self.runner.threads.start(context, &mut self.runner.stack, true);
            let mut search =
                Search::new(View { context, stack: &self.runner.stack }, &mut self.runner.threads, input, lore);
            search.synchronizers = synchronizers;
            let winner = search.run(limit, u32::MAX)?;
            if let Some((top, winner)) = winner.and_then(|winner| Some((search.top_of(&winner)?, winner))) {
                let missing = search.missing(&winner, top);
                let last = self.runner.threads.cells[top as usize].action;
                self.runner.threads.replay(context.machine, &mut self.runner.stack, input, top);
                return Ok(Some(Repaired { has_ended: last.ends_input(), missing }));
            }
            limit = search.error;
            // No phrase on the stack can be finished: only reject productions were following it. Give some of it up.
            if self.runner.stack.depth == 0 && discard > 1 {
                return Ok(None);
            }
            self.give_up(input, discard, limit);
            discard *= 2;
        }
    }

    /// Makes skipped text of some entries of the stack, and of all up to `end`.
    fn give_up(&mut self, input: &dyn Input, entries: usize, end: u32) {
        let stack = &mut self.runner.stack;
        let depth = stack.depth.saturating_sub(entries);
        let (first, from) = match stack.entries[..stack.depth].get(depth) {
            Some(entry) => (entry.first as usize, entry.start),
            None => (stack.records.items.len(), stack.at),
        };
        stack.pop_to(depth);
        stack.truncate(first);
        stack.records.end = stack.records.items.last().map_or(0, |record| record.end);
        if from < end {
            stack.records.skipped(input.bytes(from, end));
        }
        stack.at = end;
    }
}

/// After an error outside recovery: the literal that recovery would insert there. The stack is of no further use.
pub(super) fn find_missing(
    context: &Context<'_>,
    Runner { stack, threads, gss, .. }: &mut Runner,
    input: &mut dyn Input,
) -> Option<Missing> {
    let error = gss.at;
    let earliest = error.saturating_sub(reach(context));
    // There are no marks, but the parse can be taken up again where any symbol on the stack began.
    let entries = &stack.entries[..stack.depth];
    let depth = entries.partition_point(|entry| entry.start < earliest);
    if let Some(&entry) = entries.get(depth) {
        stack.pop_to(depth);
        stack.truncate(entry.first as usize);
        stack.at = entry.start;
    } else if stack.at < earliest {
        return None;
    }
    threads.start(context, stack, true);
    let mut lore = Lore::default();
    let mut search = Search::new(View { context, stack }, threads, input, &mut lore);
    let winner = search.run(error, MOST_ROUNDS).ok()?.filter(|_| search.error == error)?;
    let top = search.top_of(&winner)?;
    search.missing(&winner, top)
}

fn memory(context: &Context<'_>) -> usize {
    if context.machine.needs.any { MEMORY_WITH_CONSTRAINTS } else { MEMORY }
}

/// The same in positions.
fn reach(context: &Context<'_>) -> u32 {
    (STEP * memory(context)) as u32
}

/// The marks that a repair may go back to.
fn within_reach<'a>(context: &Context<'_>, marks: &'a [Mark], earliest: u32) -> &'a [Mark] {
    let earliest = marks.last().map_or(0, |last| last.at.saturating_sub(reach(context))).max(earliest);
    let near = marks.len() - marks.partition_point(|mark| mark.at < earliest);
    &marks[marks.len().saturating_sub(near.clamp(FEWEST_STEPS, memory(context)))..]
}

/// A token that breaks several layout constraints is one error.
fn report(failures: &mut Vec<Failure>, failure: Failure) {
    let culprit = |failure: &Failure| failure.violation.map(|violation| violation.culprit);
    if failure.violation.is_none() || failures.last().and_then(culprit) != culprit(&failure) {
        failures.push(failure);
    }
}
