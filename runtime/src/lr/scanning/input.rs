//! What the LR engine reads: text through its scanners, or tokens from a lexer.

use alloc::vec::Vec;

use spinney_tables::{ConditionId, TerminalId};

use crate::NONE;
use crate::error::{Failure, Stop};
use crate::forest::resolve::Offsets;
use crate::interval::Interval;
use crate::lr::machine::scanner::Vectors;
use crate::lr::machine::{Machine, ScanRows};
use crate::tokens::{Buffered, SEVERAL, Window};

/// The position after the end of the input has been shifted.
pub(in crate::lr) const ENDED: u32 = NONE;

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

/// In how many places the layout before some lexemes can end. Without `LAYOUT? -/- [\/].[\/]`, that is both before a
/// comment and after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lr) enum GapEnds {
    One,
    Several,
}

pub(in crate::lr) trait Input: Offsets {
    /// The lexeme at `at` for a state, if there is plainly just one.
    fn single(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme>;

    /// Gives the lexeme at a position, if there is just one and it takes no care to find.
    fn plain<'a>(&'a self, machine: &'a Machine, vectors: Vectors) -> impl FnMut(ScanRows, u32) -> Option<Lexeme>
    where
        Self: Sized;

    /// Adds all the lexemes at `at` for a state.
    #[inline]
    fn scan(&mut self, machine: &Machine, row: u32, at: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop> {
        self.scan_for_all(machine, machine.each_scan(&machine.scanners(row)), at, out).map(drop)
    }

    /// The same for some scans together. A lexeme may come twice.
    fn scan_for_all(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<GapEnds, Stop>;

    /// The same for the lookahead tier, in whose loop it is inlined. No lexeme comes twice.
    #[inline(always)]
    fn scan_quickly(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<GapEnds, Stop>
    where
        Self: Sized,
    {
        self.scan_for_all(machine, scans, at, out)
    }

    /// Where the empty phrase of a rule lies: after its gap, or nowhere if the restrictions allow that no end.
    fn place_empty(&mut self, machine: &Machine, rule: u32, at: u32) -> Result<Option<u32>, Stop>;

    /// Whether the restrictions and the veto of a rule let it end at `at`.
    fn may_end(&self, machine: &Machine, rule: u32, at: u32) -> bool;

    /// Says where an error lies when none of the states in `rows` can go on at `at`.
    fn locate(&mut self, machine: &Machine, rows: &[u32], at: u32, failure: &mut Failure);

    /// The next word or token after `at`, for recovery to skip. `None` at the end.
    fn next_word(&mut self, machine: &Machine, at: u32) -> Option<Interval>;

    fn has_scanners(&self) -> bool;

    fn tokens(&self) -> Option<Tokens<'_>> {
        None
    }

    fn text(&self) -> &str;

    fn offsets(&self) -> &dyn Offsets;
}

/// Positions count tokens.
#[derive(Clone, Copy)]
pub(in crate::lr) struct Tokens<'a> {
    pub window: &'a Window,
    pub text: &'a str,
}

impl Tokens<'_> {
    #[inline(never)]
    fn only_usable(&self, machine: &Machine, row: u32, token: &Buffered) -> Option<u32> {
        let kinds = self.window.kinds_of(token).iter().copied();
        let mut usable = kinds.filter(|kind| machine.can_use(row, kind + TerminalId::FIRST_TOKEN));
        usable.next().filter(|_| usable.next().is_none())
    }
}

impl Offsets for Tokens<'_> {
    #[inline(always)]
    fn bytes(&self, start: u32, end: u32) -> Interval {
        self.window.bytes(start, end)
    }
}

impl Input for Tokens<'_> {
    #[inline(always)]
    fn plain<'a>(&'a self, machine: &'a Machine, _: Vectors) -> impl FnMut(ScanRows, u32) -> Option<Lexeme> {
        let tokens = if machine.needs.line_starts { &[] } else { &self.window.tokens[..] };
        let base = self.window.base;
        #[inline(always)]
        move |_, at| {
            let token = tokens.get(at.wrapping_sub(base) as usize).filter(|token| token.kind & SEVERAL == 0)?;
            Some(Lexeme { terminal: token.kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 })
        }
    }

    #[inline(always)]
    fn single(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme> {
        let token = self.window.get(at).filter(|_| !machine.needs.line_starts)?;
        let kind = if token.kind & SEVERAL == 0 { token.kind } else { self.only_usable(machine, row, token)? };
        Some(Lexeme { terminal: kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 })
    }

    #[inline]
    fn scan_for_all(&mut self, _: &Machine, _: &[ScanRows], at: u32, out: &mut Vec<Lexeme>) -> Result<GapEnds, Stop> {
        let lexeme = |kind: &u32| Lexeme { terminal: kind + TerminalId::FIRST_TOKEN, start: at, end: at + 1 };
        match self.window.get(at) {
            Some(token) => out.extend(self.window.kinds_of(token).iter().map(lexeme)),
            None if self.window.complete => out.push(Lexeme { terminal: TerminalId::END.0, start: at, end: at }),
            None => return Err(Stop::Starved),
        }
        Ok(GapEnds::One)
    }

    fn place_empty(&mut self, _: &Machine, _: u32, at: u32) -> Result<Option<u32>, Stop> {
        Ok(Some(at))
    }

    fn may_end(&self, machine: &Machine, rule: u32, at: u32) -> bool {
        let condition = machine.facts[rule as usize].condition;
        let stored = &machine.automaton.scanners;
        condition == ConditionId::ALWAYS
            || machine.scanner.holds(stored, self.text, condition, self.window.offset_after(at) as usize)
    }

    fn locate(&mut self, _: &Machine, _: &[u32], at: u32, failure: &mut Failure) {
        self.window.locate(at, self.text, failure);
    }

    fn next_word(&mut self, _: &Machine, at: u32) -> Option<Interval> {
        self.window.get(at).map(|_| Interval::new(at, at + 1))
    }

    #[inline(always)]
    fn has_scanners(&self) -> bool {
        false
    }

    fn tokens(&self) -> Option<Tokens<'_>> {
        Some(*self)
    }

    fn text(&self) -> &str {
        self.text
    }

    fn offsets(&self) -> &dyn Offsets {
        self
    }
}
