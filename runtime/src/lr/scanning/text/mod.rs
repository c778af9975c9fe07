//! Text as the input of the LR engine. Positions are byte offsets.

mod quick;

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::Range;

use spinney_tables::{Matcher, RuleId, Strictness, SymbolId, TerminalId};

use super::input::{GapEnds, Input, Lexeme};
use crate::constraints::starts_line;
use crate::error::{Failure, Stop, word_end};
use crate::forest::resolve::Offsets;
use crate::interval::Interval;
use crate::lr::machine::scanner::{Only, Vectors};
use crate::lr::machine::{Machine, ScanRows};
use crate::{NONE, sorting};

/// How far a scan reads once the allowance is spent.
const SHORT: usize = 1024;
/// The steps for all tokens and layout that nest too deep: so many, and so many more for each byte. Past those, the
/// second automaton would have been quicker. It is of no help to vetoes, which get more.
const NESTED_STEPS: u64 = 1 << 12;
const NESTED_STEPS_EACH: u64 = 3;
const VETO_STEPS: u64 = 1 << 20;
/// The most steps for one match, during which no limit is checked.
const MOST_STEPS: u64 = 1 << 21;

pub(in crate::lr) struct Text<'input> {
    text: &'input str,
    /// The last gap that was skipped.
    skipped: Skipped,
    /// The bytes that scans may still read before each is cut short. Keeps recovery linear.
    allowance: u64,
    nested_steps: u64,
    veto_steps: Cell<u64>,
    /// The bytes that were last read without a scanner.
    last_nested: Range<u32>,
    /// Whether a veto has met text that it could not see past, or an error lies in such text.
    is_unfit: Cell<bool>,
}

/// A gap, and where it can end. With the usual restrictions that is one place, or none.
struct Skipped {
    gap: u32,
    start: u32,
    earlier: Vec<u32>,
    last: Option<u32>,
}

/// A token or layout that was matched without a scanner.
struct Nested {
    ends: Vec<u32>,
    /// How far the text was read.
    reached: u32,
}

/// Takes its steps from `allowance`. Returns `None` if that runs out, or if it takes a parser to match the symbol.
fn match_nested(machine: &Machine, text: &str, symbol: SymbolId, at: u32, allowance: &mut u64) -> Option<Nested> {
    let granted = MOST_STEPS.min(*allowance) as usize;
    let mut steps = granted;
    let mut matcher = Matcher::new(&machine.syntax, text, Strictness::All);
    let ends = matcher.ends_within(symbol, at as usize..text.len(), &mut steps);
    *allowance -= (granted - steps) as u64;
    let ends = ends?.iter().map(|&end| end as u32).collect();
    (!matcher.is_approximate).then(|| Nested { ends, reached: matcher.reached() as u32 })
}

impl Skipped {
    #[inline(always)]
    fn note(&mut self, gap: u32, start: u32, only_end: u32) {
        self.gap = gap;
        self.start = start;
        self.earlier.clear();
        self.last = Some(only_end);
    }
}

impl<'input> Text<'input> {
    pub fn new(text: &'input str) -> Self {
        Self {
            text,
            skipped: Skipped { gap: NONE, start: NONE, earlier: Vec::new(), last: None },
            allowance: u64::MAX,
            nested_steps: NESTED_STEPS + NESTED_STEPS_EACH * text.len() as u64,
            veto_steps: Cell::new(VETO_STEPS + NESTED_STEPS_EACH * text.len() as u64),
            last_nested: NONE..NONE,
            is_unfit: Cell::new(false),
        }
    }

    pub fn for_recovery(text: &'input str) -> Self {
        Self { allowance: 256 * text.len() as u64 + (16 << 20), ..Self::new(text) }
    }

    /// The result of a parse, unless it is one that only the second automaton can be trusted with.
    pub fn confirm<T>(&self, result: Result<T, Stop>) -> Result<T, Stop> {
        if self.is_unfit.get() && matches!(result, Ok(_) | Err(Stop::Failed(_))) { Err(Stop::Unfit) } else { result }
    }

    fn visible(&self, at: u32) -> &'input str {
        let short = (at as usize + SHORT..).take(4).find_map(|end| self.text.get(..end));
        if self.allowance > 0 { self.text } else { short.unwrap_or(self.text) }
    }

    #[inline(never)]
    fn run(&mut self, machine: &Machine, row: u32, at: u32, accept: &mut dyn FnMut(u32, u32)) {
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
    fn only(&self, machine: &Machine, row: u32, at: u32) -> Only {
        machine.scanner.only(&machine.automaton.scanners, self.text, row, at as usize)
    }

    /// Where a gap ends, if that is plainly in one place.
    #[inline(always)]
    fn only_end(&self, machine: &Machine, gap: u32, at: u32) -> Option<u32> {
        let Only { terminal, end } = self.only(machine, gap, at);
        if terminal == TerminalId::LAYOUT.0 { Some(end) } else { self.last_end(machine, gap, at) }
    }

    /// If the gap is the line gap: the last of its ends.
    #[cold]
    fn last_end(&self, machine: &Machine, gap: u32, at: u32) -> Option<u32> {
        if Some(gap) != machine.line_gap {
            return None;
        }
        let mut last = None;
        let mut is_too_deep = false;
        machine.scanner.run(&machine.automaton.scanners, self.visible(at), gap, at as usize, |terminal, end| {
            is_too_deep |= terminal != TerminalId::LAYOUT.0;
            last = Some(end as u32);
        });
        last.filter(|_| !is_too_deep)
    }

    #[inline(never)]
    fn single_with_care(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme> {
        let rows = machine.scanners(row);
        let single = self.single_for_all(machine, machine.each_scan(&rows), at);
        // Only the slower tiers ask the layout constraints about a token that starts a line.
        single.filter(|lexeme| !(machine.needs.line_starts && starts_line(self.text, lexeme.start)))
    }

    #[inline(always)]
    fn single_for_all(&mut self, machine: &Machine, scans: &[ScanRows], at: u32) -> Option<Lexeme> {
        let mut single = None;
        let mut passed = ScanRows::TIGHT;
        let mut start = at;
        for &ScanRows { gap, scanner } in scans {
            if gap == ScanRows::TIGHT {
                start = at;
            } else if gap != passed {
                start = self.only_end(machine, gap, at)?;
                self.skipped.note(gap, at, start);
            }
            passed = gap;
            match self.only(machine, scanner, start) {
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

    /// Makes `skipped` that of a gap.
    #[inline]
    fn skip(&mut self, machine: &Machine, gap: u32, at: u32) -> Result<(), Stop> {
        if (self.skipped.gap, self.skipped.start) != (gap, at) {
            self.skipped = self.ends_of(machine, gap, at)?;
        }
        Ok(())
    }

    fn ends_of(&mut self, machine: &Machine, gap: u32, at: u32) -> Result<Skipped, Stop> {
        let mut earlier = Vec::new();
        let mut last = None;
        let mut is_too_deep = false;
        self.run(machine, gap, at, &mut |terminal, end| {
            is_too_deep |= terminal != TerminalId::LAYOUT.0;
            earlier.extend(last.replace(end));
        });
        if is_too_deep {
            earlier = self.nested_ends(machine, machine.gap_symbol(gap).ok_or(Stop::Unfit)?, at)?;
            last = earlier.pop();
        }
        if Some(gap) == machine.line_gap {
            earlier.clear();
        }
        Ok(Skipped { gap, start: at, earlier, last })
    }

    /// Adds the lexemes that one scan finds after its gap.
    #[inline]
    fn scan_from(&mut self, machine: &Machine, scan: ScanRows, start: u32, out: &mut Vec<Lexeme>) -> Result<(), Stop> {
        let known = out.len();
        self.run(machine, scan.scanner, start, &mut |terminal, end| out.push(Lexeme { terminal, start, end }));
        if out[known..].iter().any(Lexeme::is_too_deep) { self.scan_nested(machine, scan, known, out) } else { Ok(()) }
    }

    /// Mends the lexemes from `known` on, which one scan has found, for the terminals that it could not follow.
    #[cold]
    fn scan_nested(
        &mut self,
        machine: &Machine,
        scan: ScanRows,
        known: usize,
        out: &mut Vec<Lexeme>,
    ) -> Result<(), Stop> {
        let start = out[known].start;
        let nesting = machine.automaton.scanners.nesting.iter();
        let mut own = nesting.filter(|own| Some(own.scanner) == machine.scanner.id(scan.scanner)).peekable();
        // Tables of version 1 do not say which those are.
        own.peek().ok_or(Stop::Unfit)?;
        out.extract_if(known.., |lexeme| lexeme.is_too_deep()).for_each(drop);
        for terminal in own.map(|own| own.terminal) {
            let symbol = machine.automaton.terminals[terminal].symbol.ok_or(Stop::Unfit)?;
            for end in self.nested_ends(machine, symbol, start)?.into_iter().filter(|&end| end > start) {
                let lexeme = Lexeme { terminal: terminal.0, start, end };
                out.extend(Some(lexeme).filter(|lexeme| !out[known..].contains(lexeme)));
            }
        }
        Ok(())
    }

    #[cold]
    fn nested_ends(&mut self, machine: &Machine, symbol: SymbolId, at: u32) -> Result<Vec<u32>, Stop> {
        let found = match_nested(machine, self.text, symbol, at, &mut self.nested_steps).ok_or(Stop::Unfit)?;
        let known = if self.last_nested.start == at { self.last_nested.end } else { 0 };
        self.last_nested = at..found.reached.max(known);
        Ok(found.ends)
    }

    #[inline(never)]
    fn is_vetoed(&self, machine: &Machine, rule: u32, row: u32, at: u32) -> bool {
        let mut is_vetoed = false;
        let mut is_too_deep = false;
        machine.scanner.run(&machine.automaton.scanners, self.visible(at), row, at as usize, |terminal, _| {
            *(if terminal == TerminalId::TOO_DEEP.0 { &mut is_too_deep } else { &mut is_vetoed }) = true;
        });
        if is_vetoed || !is_too_deep {
            return is_vetoed;
        }
        let production = machine.automaton.rules[RuleId(rule)].production;
        let veto = production.and_then(|production| machine.syntax.productions[production].veto);
        let mut steps = self.veto_steps.get();
        let found = veto.and_then(|veto| match_nested(machine, self.text, veto, at, &mut steps));
        self.veto_steps.set(steps);
        self.is_unfit.set(self.is_unfit.get() || found.is_none());
        found.is_none_or(|found| !found.ends.is_empty())
    }

    /// If a scan dies inside a token or a comment: its symbol, where it began and where the scan died.
    fn unfinished(&mut self, machine: &Machine, row: u32, at: u32, is_gap: bool) -> Option<(SymbolId, usize, usize)> {
        let stored = &machine.automaton.scanners;
        let (symbol, began, died) = machine.scanner.unfinished(stored, self.visible(at), row, at as usize, is_gap)?;
        self.allowance = self.allowance.saturating_sub(32 * (died - at as usize) as u64);
        Some((symbol, began, died))
    }

    /// The furthest end of a gap.
    fn after_layout(&mut self, machine: &Machine, gap: u32, at: u32) -> Option<u32> {
        if gap == ScanRows::TIGHT {
            return Some(at);
        }
        self.skip(machine, gap, at).ok()?;
        self.skipped.last
    }
}

impl Offsets for Text<'_> {
    #[inline(always)]
    fn bytes(&self, start: u32, end: u32) -> Interval {
        Interval { start, end }
    }
}

impl Input for Text<'_> {
    #[inline(always)]
    fn plain<'a>(&'a self, machine: &'a Machine, vectors: Vectors) -> impl FnMut(ScanRows, u32) -> Option<Lexeme> {
        quick::plain(self.text, machine, vectors)
    }

    #[inline(always)]
    fn single(&mut self, machine: &Machine, row: u32, at: u32) -> Option<Lexeme> {
        let ScanRows { gap, scanner } = machine.scanners(row);
        let start = match gap {
            ..ScanRows::TIGHT => self.only_end(machine, gap, at)?,
            ScanRows::TIGHT => at,
            _ => {
                // Taken apart, or the lexeme of the other cases would pass through memory too.
                let Lexeme { terminal, start, end } = self.single_with_care(machine, row, at)?;
                return Some(Lexeme { terminal, start, end });
            }
        };
        let Only { terminal, end } = self.only(machine, scanner, start);
        (terminal != NONE).then_some(Lexeme { terminal, start, end })
    }

    #[inline(always)]
    fn scan_quickly(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<GapEnds, Stop> {
        self.scan_inlined(machine, scans, at, out)
    }

    #[inline]
    fn scan_for_all(
        &mut self,
        machine: &Machine,
        scans: &[ScanRows],
        at: u32,
        out: &mut Vec<Lexeme>,
    ) -> Result<GapEnds, Stop> {
        let mut ends = GapEnds::One;
        for &scan in scans {
            let mut last = Some(at);
            if scan.gap != ScanRows::TIGHT {
                self.skip(machine, scan.gap, at)?;
                last = self.skipped.last;
                for index in 0..self.skipped.earlier.len() {
                    ends = GapEnds::Several;
                    self.scan_from(machine, scan, self.skipped.earlier[index], out)?;
                }
            }
            last.map_or(Ok(()), |start| self.scan_from(machine, scan, start, out))?;
        }
        if self.is_unfit.get() { Err(Stop::Unfit) } else { Ok(ends) }
    }

    fn place_empty(&mut self, machine: &Machine, rule: u32, at: u32) -> Result<Option<u32>, Stop> {
        let Some(gap) = machine.facts[rule as usize].gap else { return Ok(Some(at)) };
        self.skip(machine, gap, at)?;
        let Some(&first) = self.skipped.earlier.first() else { return Ok(self.skipped.last) };
        // Of several ends, the first will do if the gap after the phrase can reach all the others from there.
        let from_first = self.ends_of(machine, gap, first)?;
        let reaches_all = from_first.last == self.skipped.last && from_first.earlier == self.skipped.earlier;
        if reaches_all && !machine.automaton.rules[RuleId(rule)].is_pinned { Ok(Some(first)) } else { Err(Stop::Unfit) }
    }

    #[inline]
    fn may_end(&self, machine: &Machine, rule: u32, at: u32) -> bool {
        let condition = machine.facts[rule as usize].condition;
        let veto = machine.facts[rule as usize].veto;
        machine.scanner.holds(&machine.automaton.scanners, self.text, condition, at as usize)
            && veto.is_none_or(|veto| !self.is_vetoed(machine, rule, veto, at))
    }

    fn locate(&mut self, machine: &Machine, rows: &[u32], at: u32, failure: &mut Failure) {
        let mut scans = Vec::new();
        rows.iter().for_each(|&row| scans.extend_from_slice(machine.each_scan(&machine.scanners(row))));
        sorting::sort_by_key(&mut scans, |scan| (scan.gap, machine.scanner.id(scan.scanner)));
        scans.dedup();
        // Only the end of the input could have come after a line end here.
        if scans.iter().any(|scan| Some(scan.gap) == machine.line_gap) {
            scans.retain(|scan| scan.gap != machine.main_gap());
        }
        let ends: Vec<Option<u32>> = scans.iter().map(|scan| self.after_layout(machine, scan.gap, at)).collect();
        failure.at = ends.iter().flatten().fold(at, |furthest, &end| furthest.max(end));
        let mut previous = ScanRows::TIGHT;
        for (ScanRows { gap, scanner }, after) in scans.into_iter().zip(ends) {
            if gap != ScanRows::TIGHT && core::mem::replace(&mut previous, gap) != gap {
                // One character that might have begun a comment is more likely a stray operator.
                let whole_gap = if Some(gap) == machine.line_gap { machine.main_gap() } else { gap };
                let inside = self.unfinished(machine, whole_gap, at, true);
                failure.enter(inside.filter(|&(_, began, died)| died != began + 1 || after.is_none()));
            }
            failure.enter(after.and_then(|after| self.unfinished(machine, scanner, after, false)));
        }
        // No scanner can say what was expected inside a token that nests too deep.
        if self.last_nested.contains(&failure.at) {
            self.is_unfit.set(true);
        }
    }

    fn next_word(&mut self, machine: &Machine, at: u32) -> Option<Interval> {
        let start = self.after_layout(machine, machine.main_gap(), at).unwrap_or(at) as usize;
        let end = word_end(self.text, start);
        if start < end {
            return Some(Interval::new(start as u32, end as u32));
        }
        // Layout before the end is skipped like a word, for a state that allows none there.
        (at < start as u32).then_some(Interval::new(at, start as u32))
    }

    #[inline(always)]
    fn has_scanners(&self) -> bool {
        true
    }

    fn text(&self) -> &str {
        self.text
    }

    fn offsets(&self) -> &dyn Offsets {
        self
    }
}
