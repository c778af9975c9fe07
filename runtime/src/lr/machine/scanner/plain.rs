//! Matches most tokens: by ASCII alone, with no shorter match and nothing to test.
//!
//! Each look-up waits for the one before it, unless a branch has told the processor what it will find. So a scan asks
//! whether a run is the one that it met last, and whether it ends as it mostly does, and then uses what it already has.

use once_cell::race::OnceBox;

use super::{ByteSet, DEAD, ENDS_AFTER, ENDS_BEFORE, Exit, PAYLOAD, RUN, Run, Scanner, TAG, Vectors};
use crate::NONE;
use crate::lr::machine::rows::Cell;

static NO_RUN: Run = Run { arrival: NONE, row: 0, set: ByteSet::EMPTY, exit: Exit::NONE };

/// A scanner on a text. A hot loop keeps these few values at hand.
#[derive(Clone, Copy)]
pub(in crate::lr) struct Plain<'a> {
    cells: &'a [Cell],
    columns: &'a [u8; 256],
    end_column: usize,
    runs: &'a [OnceBox<Run>],
    last_run: &'a Run,
    bytes: &'a [u8],
    vectors: Vectors,
}

pub(in crate::lr) enum Scanned {
    Match {
        terminal: u32,
        end: usize,
    },
    Nothing,
    /// Nothing has matched so far, and what comes next takes more care.
    Stopped {
        row: u32,
        at: usize,
    },
}

impl Scanner {
    #[inline(always)]
    pub fn plain<'a>(&'a self, text: &'a str, vectors: Vectors) -> Plain<'a> {
        let Self { rows, columns, runs, .. } = self;
        Plain {
            cells: rows.cells(),
            columns,
            end_column: self.stride as usize - 1,
            runs,
            last_run: &NO_RUN,
            bytes: text.as_bytes(),
            vectors,
        }
    }
}

impl Plain<'_> {
    #[inline(always)]
    pub fn scan(&mut self, mut row: u32, mut at: usize) -> Scanned {
        while let Some(cell) = self.cell(row, at) {
            if cell >> TAG == ENDS_BEFORE {
                return Scanned::Match { terminal: cell & PAYLOAD, end: at };
            }
            if cell <= PAYLOAD {
                row = cell;
                at += 1;
                continue;
            }
            if cell < RUN << TAG {
                return Scanned::Match { terminal: cell ^ ENDS_AFTER << TAG, end: at + 1 };
            }
            if cell != self.last_run.arrival {
                keep_branch();
                // Any other tag makes an index that is out of range.
                let Some(run) = self.runs.get((cell ^ RUN << TAG) as usize).and_then(OnceBox::get) else {
                    if cell == DEAD << TAG {
                        return Scanned::Nothing;
                    }
                    break;
                };
                self.last_run = run;
            }
            let Run { set, exit, .. } = self.last_run;
            row = self.last_run.row;
            at = set.skip(self.bytes, at + 1, self.vectors);
            if self.cell(row, at) == Some(exit.cell) {
                return Scanned::Match { terminal: exit.terminal, end: at + exit.length as usize };
            }
        }
        Scanned::Stopped { row, at }
    }

    #[inline(always)]
    fn cell(&self, row: u32, at: usize) -> Option<u32> {
        let column = match self.bytes.get(at) {
            Some(&byte) => usize::from(self.columns[usize::from(byte)]),
            None => {
                keep_branch();
                self.end_column
            }
        };
        Some(self.cells.get(row as usize + column)?.get())
    }
}

/// The compiler turns no branch that leads here into a conditional move.
#[cold]
fn keep_branch() {}
