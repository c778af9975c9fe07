//! What the LR engine reads: text through its scanners, or tokens from a lexer.

use alloc::vec::Vec;

use spinney_tables::{ConditionId, TerminalId};

use crate::NONE;
use crate::error::{Failure, word_end};
use crate::forest::resolve::Offsets;
use crate::lr::Stop;
use crate::lr::machine::{Machine, NO_SCANNER};
use crate::tokens::{SEVERAL, Window};

/// A terminal found between two positions. That of the end of the input is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lr) struct Lexeme {
    pub terminal: u32,
    pub start: u32,
    pub end: u32,
}

pub(in crate::lr) trait Input: Offsets {
    /// The lexeme at `at` for a state, if there is plainly just one.
    fn single(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme>;

    /// Adds all the lexemes at `at` for a state.
    fn scan(&mut self, machine: &Machine, row: u32, at: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop>;

    /// The position after the layout at `at`; `None` if the restrictions allow it no end.
    fn after_layout(&mut self, machine: &Machine, at: u32) -> Result<Option<u32>, Stop>;

    fn holds(&self, machine: &Machine, condition: ConditionId, at: u32) -> bool;

    /// Says where an error lies when none of the states in `rows` can go on at `at`.
    fn locate(&mut self, machine: &Machine, rows: &[u32], at: u32, failure: &mut Failure);

    /// The next word or token after `at`, for recovery to skip. `None` at the end.
    fn next_word(&mut self, machine: &Machine, at: u32) -> Option<(u32, u32)>;

    fn text(&self) -> &str;
}

/// Positions are byte offsets.
pub(in crate::lr) struct Text<'input> {
    text: &'input str,
    /// The last position whose layout was skipped, and the result.
    layout: (u32, Option<u32>),
    /// The bytes that scans may still read before each is cut short. Keeps recovery linear.
    allowance: u64,
}

impl<'input> Text<'input> {
    /// How far a scan reads once the allowance is spent.
    const SHORT: usize = 1024;

    pub fn new(text: &'input str) -> Self {
        Self { text, layout: (NONE, None), allowance: u64::MAX }
    }

    pub fn for_recovery(text: &'input str) -> Self {
        Self { allowance: 256 * text.len() as u64 + (16 << 20), ..Self::new(text) }
    }

    fn visible(&self, at: u32) -> &'input str {
        let short = (at as usize + Self::SHORT..).take(4).find_map(|end| self.text.get(..end));
        if self.allowance > 0 { self.text } else { short.unwrap_or(self.text) }
    }

    fn run(&mut self, machine: &Machine, row: u32, at: u32, mut accept: impl FnMut(u32, u32)) {
        let text = if self.allowance > 0 { self.text } else { self.visible(at) };
        let cut = if text.len() < self.text.len() { text.len() } else { usize::MAX };
        let reached = machine.scanner.run(&machine.automaton.scanners, text, row, at as usize, |terminal, end| {
            if end != cut {
                accept(terminal, end as u32);
            }
        });
        self.allowance = self.allowance.saturating_sub((reached - at as usize) as u64);
    }

    #[inline(always)]
    fn only(&self, machine: &Machine, row: u32, start: u32) -> Option<Lexeme> {
        let (mut lexeme, mut found) = (Lexeme { terminal: 0, start, end: 0 }, 0u32);
        machine.scanner.run(&machine.automaton.scanners, self.text, row, start as usize, |terminal, end| {
            (lexeme.terminal, lexeme.end, found) = (terminal, end as u32, found + 1);
        });
        (found == 1).then_some(lexeme)
    }
}

impl Offsets for Text<'_> {
    #[inline(always)]
    fn bytes(&self, start: u32, end: u32) -> (u32, u32) {
        (start, end)
    }
}

impl Input for Text<'_> {
    #[inline(always)]
    fn single(&mut self, machine: &Machine, row: u32, mut at: u32) -> Option<Lexeme> {
        let (loose, mut scanner) = machine.scanners(row);
        if scanner == NO_SCANNER {
            let layout =
                self.only(machine, machine.scanner.layout, at).filter(|l| l.terminal == TerminalId::LAYOUT.0)?;
            self.layout = (at, Some(layout.end));
            (scanner, at) = (loose, layout.end);
        } else if loose != NO_SCANNER {
            return self.single_of_both(machine, row, at);
        }
        self.only(machine, scanner, at)
    }

    #[inline]
    fn scan(&mut self, machine: &Machine, row: u32, at: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop> {
        let ((loose, tight), known) = (machine.scanners(row), out.len());
        let after = if loose == NO_SCANNER { None } else { self.after_layout(machine, at)? };
        for (scanner, start) in [(loose, after), (tight, Some(at))] {
            if let Some(start) = start.filter(|_| scanner != NO_SCANNER) {
                self.run(machine, scanner, start, |terminal, end| out.push(Lexeme { terminal, start, end }));
            }
        }
        let is_too_deep = |lexeme: &Lexeme| lexeme.terminal == TerminalId::TOO_DEEP.0 && lexeme.start < lexeme.end;
        if out[known..].iter().any(is_too_deep) { Err(Stop::Unfit) } else { Ok(()) }
    }

    fn after_layout(&mut self, machine: &Machine, at: u32) -> Result<Option<u32>, Stop> {
        if self.layout.0 != at {
            let (mut after, mut unclear) = (None, false);
            self.run(machine, machine.scanner.layout, at, |terminal, end| {
                unclear |= after.replace(end).is_some() || terminal != TerminalId::LAYOUT.0;
            });
            if unclear {
                return Err(Stop::Unfit);
            }
            self.layout = (at, after);
        }
        Ok(self.layout.1)
    }

    #[inline]
    fn holds(&self, machine: &Machine, condition: ConditionId, at: u32) -> bool {
        machine.scanner.holds(&machine.automaton.scanners, self.text, condition, at as usize)
    }

    fn locate(&mut self, machine: &Machine, rows: &[u32], at: u32, failure: &mut Failure) {
        let any_loose = rows.iter().any(|&row| machine.scanners(row).0 != NO_SCANNER);
        let after = if any_loose { self.after_layout(machine, at).unwrap_or(None) } else { None };
        let mut scans = Vec::from_iter(any_loose.then_some((machine.scanner.layout, at)));
        for (loose, tight) in rows.iter().map(|&row| machine.scanners(row)) {
            scans.extend(after.map(|after| (loose, after)).into_iter().chain([(tight, at)]));
        }
        scans.sort_unstable();
        scans.dedup();
        failure.at = after.unwrap_or(at);
        for (scanner, start) in scans {
            let found =
                machine.scanner.unfinished(&machine.automaton.scanners, self.visible(start), scanner, start as usize);
            let Some((symbol, began, died)) = found else { continue };
            self.allowance = self.allowance.saturating_sub(32 * (died - start as usize) as u64);
            // One character that might have begun a comment is more likely a stray operator.
            let is_stray = scanner == machine.scanner.layout && died == began + 1 && after.is_some();
            if died as u32 > failure.at && !is_stray {
                (failure.at, failure.inside) = (died as u32, Some((symbol, began as u32)));
            }
        }
    }

    fn next_word(&mut self, machine: &Machine, at: u32) -> Option<(u32, u32)> {
        let start = self.after_layout(machine, at).unwrap_or(None).unwrap_or(at) as usize;
        let end = word_end(self.text, start);
        if start < end {
            return Some((start as u32, end as u32));
        }
        // Layout before the end is skipped like a word, for a state that allows none there.
        (at < start as u32).then_some((at, start as u32))
    }

    fn text(&self) -> &str {
        self.text
    }
}

impl Text<'_> {
    #[inline(never)]
    fn single_of_both(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme> {
        let (loose, tight) = machine.scanners(row);
        let after = self.after_layout(machine, at).ok()?;
        let (mut only, mut found) = (None, 0u32);
        for (scanner, start) in after.map(|after| (loose, after)).into_iter().chain([(tight, at)]) {
            self.run(machine, scanner, start, |terminal, end| {
                (only, found) = (Some(Lexeme { terminal, start, end }), found + 1)
            });
        }
        only.filter(|_| found == 1)
    }
}

/// Positions count tokens.
pub(in crate::lr) struct Tokens<'a> {
    pub window: &'a Window,
    pub text: &'a str,
}

impl Offsets for Tokens<'_> {
    #[inline(always)]
    fn bytes(&self, start: u32, end: u32) -> (u32, u32) {
        self.window.bytes(start, end)
    }
}

impl Input for Tokens<'_> {
    #[inline(always)]
    fn single(&mut self, _: &Machine, _: u32, at: u32) -> Option<Lexeme> {
        let token = self.window.get(at).filter(|token| token.kind & SEVERAL == 0)?;
        Some(Lexeme { terminal: token.kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 })
    }

    fn scan(&mut self, _: &Machine, _: u32, at: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop> {
        let lexeme = |kind: &u32| Lexeme { terminal: kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 };
        match self.window.get(at) {
            Some(token) => out.extend(self.window.kinds_of(token).iter().map(lexeme)),
            None if self.window.complete => out.push(Lexeme { terminal: TerminalId::END.0, start: at, end: at }),
            None => return Err(Stop::Starved),
        }
        Ok(())
    }

    fn after_layout(&mut self, _: &Machine, at: u32) -> Result<Option<u32>, Stop> {
        Ok(Some(at))
    }

    fn holds(&self, machine: &Machine, condition: ConditionId, at: u32) -> bool {
        machine.scanner.holds(&machine.automaton.scanners, self.text, condition, self.window.offset_after(at) as usize)
    }

    fn locate(&mut self, _: &Machine, _: &[u32], at: u32, failure: &mut Failure) {
        self.window.locate(at, self.text, failure);
    }

    fn next_word(&mut self, _: &Machine, at: u32) -> Option<(u32, u32)> {
        self.window.get(at).map(|_| (at, at + 1))
    }

    fn text(&self) -> &str {
        self.text
    }
}
