//! The repairs that are tried, and what they cost.
//!
//! There are single insertions, deletions and replacements at the error and a few tokens before it (Burke and Fisher,
//! 1987); taking a broken token for whole; closing the open phrases and skipping words until the rest fits; and,
//! further back, closing phrases or dropping a word where a line is out of place. The result is always a derivation, so
//! typed views stay total.

use alloc::vec::Vec;

use spinney_tables::{SymbolKind, TerminalId};

use super::complete::Completed;
use super::precedent::Edit;
use super::search::{Attempt, Fate, Search};
use crate::error::{Role, Stop};
use crate::interval::Interval;
use crate::lr::forks::threads::{Action, Thread};
use crate::lr::scanning::input::{ENDED, Lexeme};
use crate::{NONE, sorting};

/// What any repair costs, and what it costs more if it is made before the error.
const REPAIR: i64 = 4;
const EARLY: i64 = 5;
/// What it costs to skip a word, and to invent a token that is often forgotten: a closer, a separator or a name.
const SKIPPED: i64 = 2;
const INVENTED: i64 = 3;
/// What it costs more to take a broken token for whole if its opener seems stray: more than to replace that.
const STRAY: i64 = SKIPPED + INVENTED + 2;
/// What a repair saves if it repeats the last one, and costs more if it is another right after the last.
const HABIT: i64 = 2;
const HASTE: i64 = 3;
/// After a long skip, so many tokens must be read for it to be believed.
const PLAUSIBLE: u32 = 3;
/// The most terminals that are invented to close phrases, unless the input has ended; and before a misplaced line.
const MOST_CLOSERS: usize = 24;
const MOST_EARLY_CLOSERS: usize = 2;

/// The state of an attempt that passes over words, and starts another attempt after each.
#[derive(Clone)]
pub(super) struct Skipper {
    closings: Vec<Closing>,
    /// The cells up to here are all that it needs.
    pub cells: usize,
    /// Where the first word starts, or `NONE`, and where the last ends.
    from: u32,
    pub at: u32,
    words: u32,
    is_after_synchronizer: bool,
}

/// A stack after some of its phrases were finished with invented terminals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Closing {
    invented: usize,
    top: u32,
}

impl Search<'_> {
    /// Starts all the repairs of an attempt that has failed.
    pub(super) fn repair(&mut self, failed: &Attempt) -> Result<(), Stop> {
        let cost = REPAIR + haste(failed);
        self.edit(failed, cost)?;
        if let Some(broken) = self.broken_token(failed) {
            let cost = cost + if broken.seems_stray() { STRAY } else { 0 };
            for lexeme in broken.lexemes() {
                let threads = self.closed(&hindmost(failed), lexeme)?;
                self.start(failed, threads, cost, 1)?;
            }
        }
        let at = failed.position();
        let closings = self.closings(failed, MOST_CLOSERS);
        let cells = self.threads.cells.len();
        let skipper = Skipper { closings, cells, from: NONE, at, words: 0, is_after_synchronizer: true };
        let mut attempt = self.successor(failed, failed.threads.clone(), cost, PLAUSIBLE);
        attempt.skipper = Some(skipper);
        self.attempts.push(attempt);
        Ok(())
    }

    /// Tries edits before the error: all of them if it is near, and else only insertions.
    pub(super) fn edit_early(&mut self, earlier: &Attempt, is_near: bool) -> Result<(), Stop> {
        if is_near {
            self.edit(earlier, REPAIR + EARLY)
        } else {
            self.insert(earlier, &hindmost(earlier), REPAIR + EARLY, 1)
        }
    }

    /// The next token of the text as it stands is out of place: a closer may be missing, or it is one too many.
    pub(super) fn mend_indentation(&mut self, plain: &Attempt) -> Result<(), Stop> {
        let at = plain.position();
        for Closing { invented, top } in self.closings(plain, MOST_EARLY_CLOSERS) {
            if invented > 0 {
                let cost = REPAIR + EARLY + INVENTED * invented as i64;
                self.start(plain, alloc::vec![Thread { top, at }], cost, 1)?;
            }
        }
        match self.without_word(&hindmost(plain)) {
            Some(threads) => self.start(plain, threads, REPAIR + EARLY + SKIPPED, 2).map(drop),
            None => Ok(()),
        }
    }

    /// Tries each insertion, the deletion, and each replacement.
    fn edit(&mut self, parent: &Attempt, cost: i64) -> Result<(), Stop> {
        self.insert(parent, &hindmost(parent), cost, 1)?;
        let Some(threads) = self.without_word(&hindmost(parent)) else { return Ok(()) };
        self.start(parent, threads.clone(), cost + SKIPPED, 2)?;
        self.insert(parent, &threads, cost + SKIPPED, 2)
    }

    /// The attempt that makes these edits, and has yet to be believed.
    pub(super) fn edited(&mut self, parent: &Attempt, edits: &[Edit]) -> Result<Option<Attempt>, Stop> {
        let mut threads = hindmost(parent);
        for &edit in edits {
            threads = match edit {
                Edit::Insert(terminal) => self.with_terminal(&threads, terminal)?,
                Edit::SkipWord => self.without_word(&threads).unwrap_or_default(),
                Edit::Close(end) => match self.broken_token(parent).and_then(|own| own.lexemes().get(end).copied()) {
                    Some(lexeme) => self.closed(&threads, lexeme)?,
                    None => Vec::new(),
                },
            };
        }
        Ok((!threads.is_empty()).then(|| self.successor(parent, threads, REPAIR, PLAUSIBLE)))
    }

    /// Here and in the next three, the threads are all at one position.
    fn without_word(&mut self, threads: &[Thread]) -> Option<Vec<Thread>> {
        let word = self.input.next_word(self.view.context.machine, threads.first()?.at)?;
        Some(threads.iter().map(|thread| self.threads.skip(self.view.stack, thread.top, word)).collect())
    }

    fn with_terminal(&mut self, threads: &[Thread], terminal: u32) -> Result<Vec<Thread>, Stop> {
        let Some(&Thread { at, .. }) = threads.first() else { return Ok(Vec::new()) };
        self.shifted(threads, Lexeme { terminal, start: at, end: at }, true)
    }

    fn closed(&mut self, threads: &[Thread], broken: Lexeme) -> Result<Vec<Thread>, Stop> {
        let shifted = self.shifted(threads, broken, false)?;
        for thread in &shifted {
            self.threads.cells[thread.top as usize].action = Action::Close(broken.terminal);
        }
        Ok(shifted)
    }

    fn shifted(&mut self, threads: &[Thread], lexeme: Lexeme, is_invented: bool) -> Result<Vec<Thread>, Stop> {
        self.threads.alive.clear();
        self.threads.begin_position();
        for &thread in threads {
            self.threads.follow(self.view, self.input, thread, thread.at, lexeme, is_invented)?;
        }
        Ok(self.threads.alive.clone())
    }

    fn insert(&mut self, parent: &Attempt, threads: &[Thread], cost: i64, proof: u32) -> Result<(), Stop> {
        let machine = self.view.context.machine;
        let terminals =
            machine.sharing.firsts.iter().filter(|&&terminal| machine.automaton.terminals[terminal].shown.is_some());
        for &TerminalId(terminal) in terminals {
            let cells = self.threads.cells.len();
            let shifted = self.with_terminal(threads, terminal)?;
            let is_rare = !shifted.iter().any(|thread| self.is_often_forgotten(thread.top));
            let saving = if parent.inserted == Some(terminal) { HABIT + haste(parent) } else { 0 };
            let cost = cost + INVENTED + i64::from(is_rare) - saving;
            match if shifted.is_empty() { None } else { self.start(parent, shifted, cost, proof)? } {
                Some(attempt) => attempt.inserted = Some(terminal),
                None => self.threads.truncate(cells),
            }
        }
        Ok(())
    }

    /// Whether the terminal on top is a closer, a separator, or no literal.
    pub(super) fn is_often_forgotten(&mut self, top: u32) -> bool {
        let machine = self.view.context.machine;
        let syntax = self.view.context.syntax;
        let row = self.threads.state(self.view.stack, top);
        *self.lore.forgotten.entry(row).or_insert_with(|| {
            let items = machine.state(row).items.iter();
            let mut items = items.filter_map(|&(rule, dot)| machine.item(syntax, rule, dot.saturating_sub(1)));
            machine.entered_by(row).is_some_and(|(symbol, _)| syntax.symbols[symbol].kind != SymbolKind::Literal)
                || items.any(|item| matches!(item.role(syntax), Role::Closer | Role::Separator))
        })
    }

    /// The stacks of an attempt as they are, and after each terminal that goes towards finishing them.
    fn closings(&mut self, attempt: &Attempt, most: usize) -> Vec<Closing> {
        let mut closings = Vec::new();
        for Thread { mut top, at } in hindmost(attempt).into_iter().take(4) {
            let mut tops = alloc::vec![top];
            for _ in 0..4 * MOST_CLOSERS {
                match self.complete(top, at, &mut |top| tops.push(top)) {
                    Some(Completed::Phrase(next)) if tops.len() <= most => top = next,
                    _ => break,
                }
            }
            closings.extend((0..=most).zip(tops).map(|(invented, top)| Closing { invented, top }));
        }
        sorting::sort(&mut closings);
        closings
    }

    /// Starts the attempts that resume where a skipper stands, and moves it over one more word.
    pub(super) fn skip_word(&mut self, mut attempt: Attempt) -> Result<(), Stop> {
        let Some(mut skipper) = attempt.skipper.take() else { return Ok(()) };
        let Skipper { from, at, words, .. } = skipper;
        let synchronizer = self.synchronizer_at(at)?;
        let may_resume = skipper.is_after_synchronizer || synchronizer.is_some();
        for closing in skipper.closings.iter().filter(|closing| may_resume && (words > 0 || closing.invented > 0)) {
            let cells = self.threads.cells.len();
            let thread = self.after_skip(closing.top, from, at);
            let mut resumed = self.resumption(&attempt, thread, closing.invented);
            resumed.unproven = PLAUSIBLE.min(words + 1);
            if self.advance(&mut resumed)? == Fate::Failed {
                self.threads.truncate(cells);
            } else {
                self.attempts.push(resumed);
            }
        }
        let Some(Interval { start, end }) = self.input.next_word(self.view.context.machine, at) else {
            // What is still open is closed only if this attempt wins.
            let tops = attempt.threads.iter().map(|thread| self.after_skip(thread.top, from, at).top);
            let threads = tops.map(|top| Thread { top, at: ENDED }).collect();
            let score = attempt.score - INVENTED * (MOST_CLOSERS as i64 + 1);
            self.attempts.push(Attempt { threads, score, unproven: 0, ..attempt });
            return Ok(());
        };
        skipper.from = from.min(start);
        skipper.at = synchronizer.map_or(end, |after| after.max(end));
        skipper.words += 1;
        skipper.is_after_synchronizer = self.synchronizers.is_empty() || synchronizer.is_some();
        attempt.score -= if words > 0 && self.doubtful.contains(&start) { 0 } else { SKIPPED };
        attempt.skipper = Some(skipper);
        self.attempts.push(attempt);
        Ok(())
    }

    fn after_skip(&mut self, top: u32, from: u32, at: u32) -> Thread {
        if from == NONE { Thread { top, at } } else { self.threads.skip(self.view.stack, top, Interval::new(from, at)) }
    }

    /// Where skipping ends is part of the repair, so each end of a first repair starts a family.
    fn resumption(&mut self, skipping: &Attempt, thread: Thread, invented: usize) -> Attempt {
        let family = if skipping.repairs == 1 { self.new_family() } else { skipping.family };
        let score = skipping.score - INVENTED * invented as i64;
        Attempt { threads: alloc::vec![thread], score, family, skipper: None, ..*skipping }
    }

    /// Adds an attempt, if it can read on at all. It must read `proof` tokens past the error to be believed.
    fn start(
        &mut self,
        parent: &Attempt,
        threads: Vec<Thread>,
        cost: i64,
        proof: u32,
    ) -> Result<Option<&mut Attempt>, Stop> {
        let mut attempt = self.successor(parent, threads, cost, proof);
        if self.advance(&mut attempt)? == Fate::Failed {
            return Ok(None);
        }
        self.attempts.push(attempt);
        Ok(self.attempts.last_mut())
    }

    fn successor(&mut self, parent: &Attempt, threads: Vec<Thread>, cost: i64, proof: u32) -> Attempt {
        Attempt {
            threads,
            score: parent.score - cost,
            repairs: parent.repairs + 1,
            family: if parent.repairs == 0 { self.new_family() } else { parent.family },
            unproven: proof,
            is_arbitrary: parent.is_arbitrary,
            ..Attempt::default()
        }
    }

    fn new_family(&mut self) -> u32 {
        self.families += 1;
        self.families
    }

    /// The end of a synchronising token that comes next.
    fn synchronizer_at(&mut self, at: u32) -> Result<Option<u32>, Stop> {
        let machine = self.view.context.machine;
        let mut lexemes = Vec::new();
        for &terminal in self.synchronizers {
            // Any state that can shift the terminal scans for it.
            let Some(row) = machine.shifter(TerminalId(terminal)) else { continue };
            lexemes.clear();
            self.input.scan(machine, row, at, &mut lexemes)?;
            if let Some(lexeme) = lexemes.iter().rfind(|lexeme| lexeme.terminal == terminal) {
                return Ok(Some(lexeme.end));
            }
        }
        Ok(None)
    }
}

fn haste(failed: &Attempt) -> i64 {
    if failed.repairs > 0 && failed.tokens < PLAUSIBLE { HASTE } else { 0 }
}

/// The threads of an attempt that are at its position.
fn hindmost(attempt: &Attempt) -> Vec<Thread> {
    let at = attempt.position();
    attempt.threads.iter().copied().filter(|thread| thread.at == at).collect()
}
