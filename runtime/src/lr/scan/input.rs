//! What the LR engine reads: text through its scanners, or tokens from a lexer.

use alloc::vec::Vec;
use core::cell::Cell;

use spinney_tables::{ConditionId, SymbolId, TerminalId};

use super::scanner::Only;
use crate::NONE;
use crate::constraints::starts_line;
use crate::error::{Failure, word_end};
use crate::forest::resolve::Offsets;
use crate::lr::Stop;
use crate::lr::machine::{Machine, ScanRows};
use crate::tokens::{SEVERAL, Window};

/// A terminal found between two positions. That of the end of the input is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lr) struct Lexeme {
    pub terminal: u32,
    pub start: u32,
    pub end: u32,
}

impl Lexeme {
    /// Whether it is no token, but says that one nests too deep for its scanner.
    pub fn is_too_deep(&self) -> bool {
        self.terminal == TerminalId::TOO_DEEP.0 && self.start < self.end
    }
}

pub(in crate::lr) trait Input: Offsets {
    /// The lexeme at `at` for a state, if there is plainly just one.
    fn single(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme>;

    /// The same for some scans together. Not for a grammar with layout constraints.
    fn single_for_all(&mut self, machine: &Machine, scans: &[ScanRows], at: u32) -> Option<Lexeme>;

    /// Adds all the lexemes at `at` for a state.
    #[inline]
    fn scan(&mut self, machine: &Machine, row: u32, at: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop> {
        self.scan_for_all(machine, machine.each_scan(&machine.scanners(row)), at, out)
    }

    /// The same for some scans together. A lexeme may come twice.
    fn scan_for_all(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<(), Stop>;

    /// The position after a gap, given by its scanner row; `None` if the restrictions allow it no end.
    fn after_layout(&mut self, machine: &Machine, gap: u32, at: u32) -> Result<Option<u32>, Stop>;

    /// Whether the restrictions and the veto of a rule let it end at `at`.
    fn may_end(&self, machine: &Machine, rule: u32, at: u32) -> bool;

    /// Says where an error lies when none of the states in `rows` can go on at `at`.
    fn locate(&mut self, machine: &Machine, rows: &[u32], at: u32, failure: &mut Failure);

    /// The next word or token after `at`, for recovery to skip. `None` at the end.
    fn next_word(&mut self, machine: &Machine, at: u32) -> Option<(u32, u32)>;

    fn text(&self) -> &str;

    fn offsets(&self) -> &dyn Offsets;
}

/// Positions are byte offsets.
pub(in crate::lr) struct Text<'input> {
    text: &'input str,
    /// The last gap that was skipped.
    skipped: Skipped,
    /// The bytes that scans may still read before each is cut short. Keeps recovery linear.
    allowance: u64,
    /// Whether a veto has met text that nests too deep to see past.
    is_unfit: Cell<bool>,
}

#[derive(Clone, Copy)]
struct Skipped {
    gap: u32,
    start: u32,
    end: Option<u32>,
}

impl<'input> Text<'input> {
    /// How far a scan reads once the allowance is spent.
    const SHORT: usize = 1024;

    pub fn new(text: &'input str) -> Self {
        Self {
            text,
            skipped: Skipped { gap: NONE, start: NONE, end: None },
            allowance: u64::MAX,
            is_unfit: Cell::new(false),
        }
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

    /// Where a gap ends, if that is plainly in one place.
    #[inline(always)]
    fn skip(&mut self, machine: &Machine, gap: u32, at: u32) -> Option<u32> {
        let Only { terminal, end } = machine.scanner.only(&machine.automaton.scanners, self.text, gap, at as usize);
        (terminal == TerminalId::LAYOUT.0).then_some(end)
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
    fn single(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme> {
        let ScanRows { gap, scanner } = machine.scanners(row);
        let start = match gap {
            ..ScanRows::TIGHT => self.skip(machine, gap, at)?,
            ScanRows::TIGHT => at,
            _ => return self.single_with_care(machine, row, at),
        };
        let Only { terminal, end } =
            machine.scanner.only(&machine.automaton.scanners, self.text, scanner, start as usize);
        (terminal != NONE).then_some(Lexeme { terminal, start, end })
    }

    #[inline(always)]
    fn single_for_all(&mut self, machine: &Machine, scans: &[ScanRows], at: u32) -> Option<Lexeme> {
        let (mut single, mut passed, mut start) = (None, ScanRows::TIGHT, at);
        for &ScanRows { gap, scanner } in scans {
            if gap != passed {
                start = if gap == ScanRows::TIGHT { at } else { self.skip(machine, gap, at)? };
                passed = gap;
            }
            match machine.scanner.only(&machine.automaton.scanners, self.text, scanner, start as usize) {
                Only::NOTHING => {}
                Only::SEVERAL => return None,
                Only { terminal, end } => {
                    let lexeme = Lexeme { terminal, start, end };
                    if single.replace(lexeme).is_some_and(|other| other != lexeme) {
                        return None;
                    }
                }
            }
        }
        single.filter(|lexeme| !lexeme.is_too_deep())
    }

    #[inline]
    fn scan_for_all(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<(), Stop> {
        let known = out.len();
        self.each_lexeme(machine, scans, at, |lexeme| out.push(lexeme))?;
        if self.is_unfit.get() || out[known..].iter().any(Lexeme::is_too_deep) { Err(Stop::Unfit) } else { Ok(()) }
    }

    fn after_layout(&mut self, machine: &Machine, gap: u32, at: u32) -> Result<Option<u32>, Stop> {
        if gap == ScanRows::TIGHT {
            return Ok(Some(at));
        }
        if (self.skipped.gap, self.skipped.start) != (gap, at) {
            let (mut after, mut unclear) = (None, false);
            self.run(machine, gap, at, |terminal, end| {
                unclear |= after.replace(end).is_some() || terminal != TerminalId::LAYOUT.0;
            });
            if unclear {
                return Err(Stop::Unfit);
            }
            self.skipped = Skipped { gap, start: at, end: after };
        }
        Ok(self.skipped.end)
    }

    #[inline]
    fn may_end(&self, machine: &Machine, rule: u32, at: u32) -> bool {
        let (condition, veto) = (machine.reductions[rule as usize].condition, machine.facts[rule as usize].veto);
        machine.scanner.holds(&machine.automaton.scanners, self.text, condition, at as usize)
            && veto.is_none_or(|veto| !self.is_vetoed(machine, veto, at))
    }

    fn locate(&mut self, machine: &Machine, rows: &[u32], at: u32, failure: &mut Failure) {
        let mut scans = Vec::new();
        rows.iter().for_each(|&row| scans.extend_from_slice(machine.each_scan(&machine.scanners(row))));
        scans.sort_unstable();
        scans.dedup();
        let ends: Vec<Option<u32>> =
            scans.iter().map(|scan| self.after_layout(machine, scan.gap, at).unwrap_or(None)).collect();
        failure.at = ends.iter().flatten().fold(at, |furthest, &end| furthest.max(end));
        let mut previous = ScanRows::TIGHT;
        for (ScanRows { gap, scanner }, after) in scans.into_iter().zip(ends) {
            if gap != ScanRows::TIGHT && core::mem::replace(&mut previous, gap) != gap {
                // One character that might have begun a comment is more likely a stray operator.
                let inside = self.unfinished(machine, gap, at, true);
                failure.enter(inside.filter(|&(_, began, died)| died != began + 1 || after.is_none()));
            }
            failure.enter(after.and_then(|after| self.unfinished(machine, scanner, after, false)));
        }
    }

    fn next_word(&mut self, machine: &Machine, at: u32) -> Option<(u32, u32)> {
        let gap = machine.scanner.row(machine.automaton.scanners.gaps.first().copied().flatten());
        let start = self.after_layout(machine, gap, at).unwrap_or(None).unwrap_or(at) as usize;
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

    fn offsets(&self) -> &dyn Offsets {
        self
    }
}

impl Text<'_> {
    #[inline(always)]
    fn each_lexeme(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        mut found: impl FnMut(Lexeme),
    ) -> Result<(), Stop> {
        for scan in scans {
            if let Some(start) = self.after_layout(machine, scan.gap, at)? {
                self.run(machine, scan.scanner, start, |terminal, end| found(Lexeme { terminal, start, end }));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn single_with_care(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme> {
        let rows = machine.scanners(row);
        let single = machine.scanner.vectors.enable(
            #[inline(always)]
            || self.single_for_all(machine, machine.each_scan(&rows), at),
        );
        // Only the slower tiers ask the layout constraints about a token that starts a line.
        single.filter(|lexeme| !(machine.needs.line_starts && starts_line(self.text, lexeme.start)))
    }

    #[inline(never)]
    fn is_vetoed(&self, machine: &Machine, row: u32, at: u32) -> bool {
        let mut is_vetoed = false;
        machine.scanner.run(&machine.automaton.scanners, self.visible(at), row, at as usize, |terminal, _| {
            is_vetoed = true;
            self.is_unfit.set(self.is_unfit.get() || terminal == TerminalId::TOO_DEEP.0);
        });
        is_vetoed
    }

    /// If a scan dies inside a token or a comment: its symbol, where it began and where the scan died.
    fn unfinished(&mut self, machine: &Machine, row: u32, at: u32, is_gap: bool) -> Option<(SymbolId, usize, usize)> {
        let stored = &machine.automaton.scanners;
        let (symbol, began, died) = machine.scanner.unfinished(stored, self.visible(at), row, at as usize, is_gap)?;
        self.allowance = self.allowance.saturating_sub(32 * (died - at as usize) as u64);
        Some((symbol, began, died))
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
    fn single(&mut self, machine: &Machine, _: u32, at: u32) -> Option<Lexeme> {
        let token = self.window.get(at).filter(|token| token.kind & SEVERAL == 0 && !machine.needs.line_starts)?;
        Some(Lexeme { terminal: token.kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 })
    }

    #[inline(always)]
    fn single_for_all(&mut self, machine: &Machine, _: &[ScanRows], at: u32) -> Option<Lexeme> {
        self.single(machine, 0, at)
    }

    fn scan_for_all(&mut self, _: &Machine, _: &[ScanRows], at: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop> {
        let lexeme = |kind: &u32| Lexeme { terminal: kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 };
        match self.window.get(at) {
            Some(token) => out.extend(self.window.kinds_of(token).iter().map(lexeme)),
            None if self.window.complete => out.push(Lexeme { terminal: TerminalId::END.0, start: at, end: at }),
            None => return Err(Stop::Starved),
        }
        Ok(())
    }

    fn after_layout(&mut self, _: &Machine, _: u32, at: u32) -> Result<Option<u32>, Stop> {
        Ok(Some(at))
    }

    fn may_end(&self, machine: &Machine, rule: u32, at: u32) -> bool {
        let (condition, stored) = (machine.reductions[rule as usize].condition, &machine.automaton.scanners);
        condition == ConditionId::ALWAYS
            || machine.scanner.holds(stored, self.text, condition, self.window.offset_after(at) as usize)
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

    fn offsets(&self) -> &dyn Offsets {
        self
    }
}
