//! Runs the scanner automata.
//!
//! A state is the offset of its row. Column 0 is for bytes above ASCII, which are decoded; column `a + 1` is atom `a`.

use alloc::vec::Vec;
use core::ops::Range;

use once_cell::race::OnceBox;
use spinney_tables::{ConditionId, Enclosed, IdVec, ScanId, ScanStep, ScanStepId, Scanners, SymbolId};

use super::rows::Rows;
use super::runs::ByteSet;
pub(in crate::lr) use super::runs::Vectors;
use crate::NONE;
use crate::error::is_word;
use crate::sorting::insert;

mod fill;
mod plain;

pub(in crate::lr) use self::plain::{Plain, Scanned};

// A cell is the next row, or one of these tags with a payload.
const TAG: u32 = 28;
const PAYLOAD: u32 = (1 << TAG) - 1;
/// This terminal ends before the character, and nothing goes on.
const ENDS_BEFORE: u32 = 1;
/// This terminal ends after the character, and nothing goes on.
const ENDS_AFTER: u32 = 2;
/// Moves to this state, which has a [`Run`].
const RUN: u32 = 3;
/// Anything else: this stored step says what to do.
const STEP: u32 = 4;
const WIDE: u32 = 5;
const DEAD: u32 = 6;
/// This stored step has leaps.
const LEAP: u32 = 7;
/// This stored step has not been taken from this row yet.
const NEW: u32 = 8;

/// A terminal and its end; or one of the two constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lr) struct Only {
    pub terminal: u32,
    pub end: u32,
}

impl Only {
    pub const NOTHING: Self = Self { terminal: NONE, end: 0 };
    pub const SEVERAL: Self = Self { terminal: NONE, end: 1 };
}

#[derive(Debug)]
pub(in crate::lr) struct Scanner {
    rows: Rows,
    stride: u32,
    columns: [u8; 256],
    /// For each atom, whether it has characters above ASCII.
    is_wide: Vec<bool>,
    /// For each state, whether an LR state's scan starts there.
    is_start: IdVec<ScanId, bool>,
    runs: IdVec<ScanId, OnceBox<Run>>,
    pub vectors: Vectors,
}

/// A state that loops on a set of bytes, as that inside a name or a string does.
#[derive(Debug)]
struct Run {
    /// The cell that leads here.
    arrival: u32,
    row: u32,
    set: ByteSet,
    exit: Exit,
}

/// The way in which a run mostly ends: a cell of its row, and what that means.
#[derive(Clone, Copy, Debug)]
struct Exit {
    cell: u32,
    terminal: u32,
    /// The bytes that the token still takes, as a closing quote.
    length: u32,
}

impl Exit {
    const NONE: Self = Self { cell: NONE, terminal: NONE, length: 0 };
}

impl Scanner {
    /// Reports each terminal that starts at `at`, with its end. Returns how far it read.
    #[inline(always)]
    pub fn run(&self, stored: &Scanners, text: &str, row: u32, at: usize, mut accept: impl FnMut(u32, usize)) -> usize {
        let (reached, leaping) = self.walk(stored, text, row, at, &mut accept);
        let Some(step) = leaping else { return reached };
        let (reached, found) = self.run_from_leap(stored, text, step, reached);
        found.into_iter().for_each(|(end, terminal)| accept(terminal, end));
        reached
    }

    /// Goes on from a step with leaps. Each enclosure that matches makes a strand, besides the one that does not leap.
    ///
    /// Returns how far any of them read, and the ends and terminals that they found.
    #[inline(never)]
    fn run_from_leap(&self, stored: &Scanners, text: &str, step: ScanStepId, at: usize) -> (usize, Vec<(usize, u32)>) {
        let mut reached = at;
        let mut found = Vec::new();
        // Strands that come to the same step at the same place are one from then on.
        let mut waiting = Vec::new();
        let mut next = Some((at, step));
        while let Some((at, step)) = next {
            let step = &stored.steps[step];
            let after = at + atom_at(stored, text, at).1;
            let ending = step.accepts.iter().filter(|accept| self.holds(stored, text, accept.1, after));
            ending.for_each(|accept| _ = insert(&mut found, (at, accept.0.0)));
            let leaps = self.landings(stored, text, step, at..after);
            for (state, landing) in leaps.chain(step.next.map(|next| (next, Enclosed::Closed(after)))) {
                let (end, leaping) = match landing {
                    Enclosed::Unopened => continue,
                    Enclosed::Unclosed => (text.len(), None),
                    Enclosed::Closed(from) => {
                        let mut accept = |terminal, end| _ = insert(&mut found, (end, terminal));
                        self.walk(stored, text, self.row(stored, Some(state)), from, &mut accept)
                    }
                };
                reached = reached.max(end);
                if let Some(step) = leaping {
                    _ = insert(&mut waiting, (end, step));
                }
            }
            next = (!waiting.is_empty()).then(|| waiting.remove(0));
        }
        (reached, found)
    }

    /// For each leap that a step can start at a character: the state after it, and what its enclosure finds.
    fn landings(
        &self,
        stored: &Scanners,
        text: &str,
        step: &ScanStep,
        character: Range<usize>,
    ) -> impl Iterator<Item = (ScanId, Enclosed)> {
        let open = step.leaps.iter().filter(move |leap| self.holds(stored, text, leap.condition, character.end));
        open.map(move |leap| (leap.next, leap.enclosure.read(text, character.start)))
    }

    /// The only terminal that starts at `at`.
    #[inline(always)]
    pub fn only(&self, stored: &Scanners, text: &str, row: u32, at: usize) -> Only {
        match self.plain(text, self.vectors).scan(row, at) {
            Scanned::Match { terminal, end } => Only { terminal, end: end as u32 },
            Scanned::Nothing => Only::NOTHING,
            Scanned::Stopped { row, at } => self.only_with_care(stored, text, row, at),
        }
    }

    #[inline(never)]
    fn only_with_care(&self, stored: &Scanners, text: &str, row: u32, at: usize) -> Only {
        let mut only = Only::NOTHING;
        self.run(stored, text, row, at, |terminal, end| {
            only = if only == Only::NOTHING { Only { terminal, end: end as u32 } } else { Only::SEVERAL };
        });
        only
    }

    /// Follows the automaton until it dies, or comes to a step with leaps. Returns where, and that step.
    #[inline(always)]
    fn walk(
        &self,
        stored: &Scanners,
        text: &str,
        mut row: u32,
        mut at: usize,
        accept: &mut impl FnMut(u32, usize),
    ) -> (usize, Option<ScanStepId>) {
        let bytes = text.as_bytes();
        let cells = self.rows.cells();
        loop {
            let mut column = bytes.get(at).map_or(self.stride - 1, |&byte| u32::from(self.columns[usize::from(byte)]));
            let mut cell = cells[(row + column) as usize].get();
            if cell <= PAYLOAD {
                row = cell;
                at += 1;
                continue;
            }
            if cell >> TAG == ENDS_BEFORE {
                accept(cell & PAYLOAD, at);
                return (at, None);
            }
            let mut after = at + 1;
            if cell >> TAG == WIDE {
                let (atom, width) = atom_at(stored, text, at);
                column = atom + 1;
                cell = cells[(row + column) as usize].get();
                after = at + width;
            }
            let payload = cell & PAYLOAD;
            if cell >> TAG == ENDS_AFTER {
                accept(payload, after);
                return (after, None);
            } else if cell >> TAG == RUN
                && let Some(run) = self.runs[ScanId(payload)].get()
            {
                row = run.row;
                at = run.set.skip(bytes, after, self.vectors);
            } else if cell <= PAYLOAD {
                row = cell;
                at = after;
            } else if cell >> TAG == ENDS_BEFORE {
                accept(payload, at);
                return (at, None);
            } else if cell >> TAG == STEP {
                let step = &stored.steps[ScanStepId(payload)];
                for &(terminal, condition) in &step.accepts {
                    if self.holds(stored, text, condition, after) {
                        accept(terminal.0, at);
                    }
                }
                let Some(next) = step.next else { return (at, None) };
                row = self.row(stored, Some(next));
                at = after;
            } else if cell >> TAG == NEW {
                self.fill(stored, row, column, ScanStepId(payload));
            } else {
                return (at, (cell >> TAG == LEAP).then_some(ScanStepId(payload)));
            }
        }
    }

    /// Whether the text from `at` on passes a condition.
    #[inline]
    pub fn holds(&self, stored: &Scanners, text: &str, mut condition: ConditionId, mut at: usize) -> bool {
        while condition > ConditionId::ALWAYS {
            let column = text.as_bytes().get(at).map_or(0, |&byte| u32::from(self.columns[usize::from(byte)]));
            let (atom, width) = if column > 0 { (column - 1, 1) } else { atom_at(stored, text, at) };
            condition = stored.conditions[condition][atom as usize];
            at += width;
        }
        condition == ConditionId::ALWAYS
    }

    /// If a scan from `start` dies inside a token or a comment: its symbol, where it began and where the scan died.
    pub fn unfinished(
        &self,
        stored: &Scanners,
        text: &str,
        row: u32,
        start: usize,
        is_gap: bool,
    ) -> Option<(SymbolId, usize, usize)> {
        let mut state = &stored.states[self.id(row)?];
        let mut at = start;
        let mut whole = start;
        loop {
            let (atom, width) = atom_at(stored, text, at);
            let mut covered = 0;
            let &(_, step) = state.steps.iter().find(|&&(length, _)| {
                covered += length;
                atom < covered
            })?;
            let mut leaps = self.landings(stored, text, &stored.steps[step], at..at + width);
            let (next, after) = match leaps.find(|&(_, landing)| landing != Enclosed::Unopened) {
                Some((next, Enclosed::Closed(end))) => (Some(next), end),
                Some(_) => {
                    at = text.len();
                    break;
                }
                None => (stored.steps[step].next.filter(|_| width > 0), at + width),
            };
            let Some(next) = next else {
                if stored.steps[step].accepts.iter().any(|accept| self.holds(stored, text, accept.1, at + width)) {
                    return None;
                }
                break;
            };
            state = &stored.states[next];
            at = after;
            whole = if state.inside.is_none() { at } else { whole };
        }
        let began = if is_gap { whole } else { start };
        Some((
            state.inside.filter(|_| at > start && text.get(began..at).is_some_and(|read| !is_word(read)))?,
            began,
            at,
        ))
    }
}

fn atom_of(stored: &Scanners, code: u32) -> u32 {
    stored.alphabet[stored.alphabet.partition_point(|&(start, _)| start <= code) - 1].1
}

/// The atom at an offset, and its length in bytes.
#[inline(never)]
fn atom_at(stored: &Scanners, text: &str, at: usize) -> (u32, usize) {
    match text.get(at..).and_then(|rest| rest.chars().next()) {
        Some(c) => (atom_of(stored, c as u32), c.len_utf8()),
        None => (stored.atoms - 1, 0),
    }
}
