//! The scans that the first two tiers inline. Each leaves what is unusual to those that take more care.

use alloc::vec::Vec;

use spinney_tables::TerminalId;

use super::Text;
use crate::error::Stop;
use crate::lr::machine::scanner::{Plain, Scanned, Vectors};
use crate::lr::machine::{Machine, ScanRows};
use crate::lr::scanning::input::{GapEnds, Input, Lexeme};
use crate::sorting;

/// Two of one scanner, so that each remembers its own last run.
struct PlainScanners<'a> {
    gaps: Plain<'a>,
    tokens: Plain<'a>,
}

impl PlainScanners<'_> {
    /// The lexeme that one scan finds, if any. The outer `None` is for a scan that takes care.
    #[inline(always)]
    fn scan(&mut self, scan: ScanRows, at: u32) -> Option<Option<Lexeme>> {
        let mut start = at as usize;
        if scan.gap != ScanRows::TIGHT {
            start = match self.gaps.scan(scan.gap, start) {
                Scanned::Match { terminal, end } if terminal == TerminalId::LAYOUT.0 => end,
                _ => return None,
            };
        }
        match self.tokens.scan(scan.scanner, start) {
            Scanned::Match { terminal, end } => Some(Some(Lexeme { terminal, start: start as u32, end: end as u32 })),
            Scanned::Nothing => Some(None),
            Scanned::Stopped { .. } => None,
        }
    }
}

/// See [`Input::plain`].
#[inline(always)]
pub(super) fn plain<'a>(
    text: &'a str,
    machine: &'a Machine,
    vectors: Vectors,
) -> impl FnMut(ScanRows, u32) -> Option<Lexeme> {
    let plain = machine.scanner.plain(text, vectors);
    let mut scanners = PlainScanners { gaps: plain, tokens: plain };
    let lists = if machine.needs.line_starts { &[] } else { &*machine.scan_lists };
    #[inline(always)]
    move |scan: ScanRows, at| {
        if scan.gap != ScanRows::SEVERAL {
            return scanners.scan(scan, at)?;
        }
        let mut found = None;
        for &scan in lists.get(scan.scanner as usize)?.get()? {
            if let Some(lexeme) = scanners.scan(scan, at)?
                && found.replace(lexeme).is_some()
            {
                return None;
            }
        }
        found
    }
}

impl Text<'_> {
    /// See [`Input::scan_quickly`].
    #[inline(always)]
    pub(super) fn scan_inlined(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<GapEnds, Stop> {
        let first = out.len();
        let mut passed = ScanRows::TIGHT;
        let mut start = at;
        let mut plain = machine.scanner.plain(self.text, machine.scanner.vectors);
        let mut is_plain = !self.is_unfit.get();
        for &ScanRows { gap, scanner } in scans {
            if gap != passed {
                let end = if gap == ScanRows::TIGHT { Some(at) } else { self.only_end(machine, gap, at) };
                is_plain &= end.is_some();
                start = end.unwrap_or(at);
                passed = gap;
            }
            let known = out.len();
            let mut accept = |terminal, end| {
                let lexeme = Lexeme { terminal, start, end: end as u32 };
                is_plain &= !lexeme.is_too_deep();
                if !out[first..known].contains(&lexeme) {
                    out.push(lexeme);
                }
            };
            match plain.scan(scanner, start as usize) {
                Scanned::Match { terminal, end } => accept(terminal, end),
                Scanned::Nothing => {}
                Scanned::Stopped { row, at } => {
                    _ = machine.scanner.run(&machine.automaton.scanners, self.text, row, at, accept)
                }
            }
        }
        if is_plain { Ok(GapEnds::One) } else { self.scan_again(machine, scans, at, out, first) }
    }

    /// Puts in place of the lexemes from `first` on those that a scan with care finds, each once.
    #[cold]
    fn scan_again(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
        first: usize,
    ) -> Result<GapEnds, Stop> {
        out.truncate(first);
        let ends = self.scan_for_all(machine, scans, at, out)?;
        let mut found = out.split_off(first);
        sorting::sort(&mut found);
        found.dedup();
        out.append(&mut found);
        Ok(ends)
    }
}
