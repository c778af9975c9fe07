//! Looks for a change to the input that lets the parse go on.
//!
//! First come single insertions, deletions and replacements at the error and a few tokens before it (Burke and
//! Fisher, 1987). Failing those, open phrases are closed and words skipped until the rest fits. Each candidate is
//! judged by how far threads get after it. The result is always a derivation in the grammar, so typed views stay total.

use alloc::vec::Vec;

use spinney_tables::TerminalId;

use super::complete::Completed;
use crate::NONE;
use crate::lr::Stop;
use crate::lr::scan::input::{Input, Lexeme};
use crate::lr::tiers::threads::{Action, ENDED, Thread, Threads, View};

/// A candidate that reads this many tokens past the error is taken at once.
const CONVINCING: u32 = 400;
/// One that reads fewer than this is no repair.
const PLAUSIBLE: u32 = 3;
/// The most terminals that are invented to close phrases, unless the input has ended.
const MOST_CLOSERS: usize = 24;
/// How many more words are tried for a better place to resume, once there is one.
const PATIENCE: usize = 16;

pub(super) struct Search<'a> {
    pub view: View<'a>,
    pub threads: &'a mut Threads,
    pub input: &'a mut dyn Input,
    /// The position that no reading got past.
    pub error: u32,
    /// If there are any, skipping stops only before or after one of these terminals.
    pub synchronizers: &'a [u32],
    pub best: Option<Best>,
}

#[derive(Clone, Copy)]
pub(super) struct Best {
    /// The first shift past the error.
    top: u32,
    /// The tokens that it reads after that.
    tokens: u32,
}

impl Search<'_> {
    /// `levels` has the threads before each of the last few tokens; the last are those that died.
    /// Returns the top to replay up to.
    pub fn run(&mut self, levels: &[Vec<Thread>]) -> Result<Option<u32>, Stop> {
        let edits = [(true, false), (false, true), (true, true)];
        for (inserts, deletes) in edits {
            for level in levels.iter().rev() {
                if self.edit(level, inserts, deletes)? {
                    return Ok(self.best.map(|best| best.top));
                }
            }
        }
        self.resume(levels.last().map_or(&[], Vec::as_slice))?;
        Ok(self.best.map(|best| best.top))
    }

    /// Tries one kind of edit at one position. Returns whether the search is over.
    fn edit(&mut self, level: &[Thread], inserts: bool, deletes: bool) -> Result<bool, Stop> {
        let machine = self.view.context.machine;
        let Some(at) = level.iter().map(|thread| thread.at).min() else { return Ok(false) };
        let mut starts: Vec<Thread> = level.iter().copied().filter(|thread| thread.at == at).collect();
        if deletes {
            let Some(word) = self.input.next_word(machine, at) else { return Ok(false) };
            starts.iter_mut().for_each(|thread| *thread = self.threads.skip(self.view.stack, thread.top, word));
        }
        if !inserts {
            self.threads.alive.clone_from(&starts);
            return self.judge(self.threads.cells.len());
        }
        for terminal in TerminalId::FIRST_TOKEN..machine.automaton.terminals.len() as u32 {
            let cells = self.threads.cells.len();
            self.threads.alive.clear();
            self.threads.begin_position();
            for &thread in starts.iter().filter(|_| machine.automaton.terminals[TerminalId(terminal)].shown.is_some()) {
                let lexeme = Lexeme { terminal, start: thread.at, end: thread.at };
                self.threads.follow(self.view, self.input, thread, thread.at, lexeme, true)?;
            }
            if self.judge(cells)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs the live threads, and keeps the candidate if it is the best so far. Returns whether it is convincing.
    fn judge(&mut self, cells: usize) -> Result<bool, Stop> {
        let machine = self.view.context.machine;
        let (mut tokens, mut last) = (0, None);
        // The pieces of a leaf do not count: a string that has lost its end would read any number of them.
        for _ in 0..4 * CONVINCING {
            let Some(&thread) = self.threads.alive.iter().max_by_key(|thread| (thread.at, !thread.top)) else { break };
            let action = self.threads.cells.get(thread.top as usize).map(|cell| cell.action);
            tokens += u32::from(
                thread.at > self.error
                    && matches!(action, Some(Action::Shift(terminal)) if machine.tags[terminal as usize] != NONE),
            );
            last = Some(thread);
            if thread.at == ENDED || tokens >= CONVINCING {
                break;
            }
            self.threads.advance(self.view, self.input)?;
        }
        // Reaching the end proves nothing if it takes skipping what another candidate could read.
        let has_ended =
            last.is_some_and(|thread| thread.at == ENDED) && self.best.is_none_or(|best| tokens + 1 >= best.tokens);
        let convincing = tokens >= CONVINCING || has_ended;
        let better =
            |_: &Thread| convincing || tokens >= PLAUSIBLE && self.best.is_none_or(|best| tokens > best.tokens);
        let Some(last) = last.filter(better) else {
            self.threads.truncate(cells);
            return Ok(false);
        };
        // Only the edit and the shift that proves progress are replayed. The parser proper decides the rest.
        let (mut top, mut index) = (last.top, last.top);
        while let Some(cell) = self.threads.cells.get(index as usize) {
            match cell.action {
                Action::Shift(_) if cell.end > self.error => top = index,
                Action::Reduce(_) => {}
                _ => break,
            }
            index = cell.previous;
        }
        self.threads.truncate(top as usize + 1);
        self.best = Some(Best { top, tokens });
        Ok(convincing)
    }

    /// Closes phrases and skips words until the rest fits, or to the end of the input.
    fn resume(&mut self, dead: &[Thread]) -> Result<(), Stop> {
        let machine = self.view.context.machine;
        let mut closings: Vec<(usize, u32)> = Vec::new();
        for thread in dead.iter().take(4) {
            let mut tops = alloc::vec![thread.top];
            let mut top = thread.top;
            for _ in 0..4 * MOST_CLOSERS {
                match self.threads.complete(self.view, top, self.error, &mut |top| tops.push(top)) {
                    Some(Completed::Phrase(next)) if tops.len() <= MOST_CLOSERS => top = next,
                    _ => break,
                }
            }
            closings.extend(tops.into_iter().take(MOST_CLOSERS + 1).enumerate());
        }
        closings.sort_unstable();
        let (mut from, mut at, mut patience) = (NONE, self.error, PATIENCE);
        let mut after_synchronizer = true;
        for step in 1u32.. {
            let synchronizer = self.synchronizer_at(at)?;
            for &(_, top) in closings.iter().filter(|_| after_synchronizer || synchronizer.is_some()) {
                let cells = self.threads.cells.len();
                let thread =
                    if from == NONE { Thread { top, at } } else { self.threads.skip(self.view.stack, top, (from, at)) };
                self.threads.alive.clear();
                self.threads.alive.push(thread);
                if self.judge(cells)? {
                    return Ok(());
                }
            }
            patience -= usize::from(self.best.is_some());
            let Some((start, end)) = self.input.next_word(machine, at).filter(|_| patience > 0) else { break };
            (from, at) = (from.min(start), synchronizer.map_or(end, |after| after.max(end)));
            after_synchronizer = self.synchronizers.is_empty() || synchronizer.is_some();
            if step % 64 == 0 {
                self.view.context.budget.check(0)?;
            }
        }
        if self.best.is_none() {
            let skipped = (from != NONE).then_some((from, at));
            let top = dead.iter().find_map(|thread| self.close_all(thread.top, skipped));
            self.best = top.map(|top| Best { top, tokens: 0 });
        }
        Ok(())
    }

    /// The end of a synchronising token that comes next.
    fn synchronizer_at(&mut self, at: u32) -> Result<Option<u32>, Stop> {
        let machine = self.view.context.machine;
        let mut lexemes = Vec::new();
        for &terminal in self.synchronizers {
            // Any state that can shift the terminal scans for it.
            let Some(row) = machine.shifters.get(terminal as usize).copied().filter(|&row| row != NONE) else {
                continue;
            };
            lexemes.clear();
            self.input.scan(machine, row, at, &mut lexemes)?;
            if let Some(lexeme) = lexemes.iter().rfind(|lexeme| lexeme.terminal == terminal) {
                return Ok(Some(lexeme.end));
            }
        }
        Ok(None)
    }

    /// Closes every phrase and ends the parse.
    fn close_all(&mut self, mut top: u32, skipped: Option<(u32, u32)>) -> Option<u32> {
        let View { context, stack } = self.view;
        // Each round pops at least one symbol.
        for _ in 0..stack.depth + self.threads.cells.len() + 2 {
            match self.threads.complete(self.view, top, self.error, &mut |_| {})? {
                Completed::Phrase(next) => top = next,
                Completed::Input(last, terminal) => {
                    let target = context.machine.state(self.threads.state(stack, last)).shift(TerminalId(terminal))?;
                    let last = skipped.map_or(last, |span| self.threads.skip(stack, last, span).top);
                    return Some(self.threads.push(
                        context.machine.rows[target],
                        last,
                        (0, 0),
                        Action::Invent(terminal),
                        last,
                    ));
                }
            }
        }
        None
    }
}
