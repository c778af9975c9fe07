//! The rows as they are, for the hot loop. Whatever has not been filled in yet is `None`.

use super::{Cell, HEADER, Machine, PAYLOAD, Reduction, ScanRows, is_row};

/// A hot loop keeps these few values at hand.
#[derive(Clone, Copy)]
pub(in crate::lr) struct Plain<'a> {
    cells: &'a [Cell],
    reductions: &'a [Reduction],
}

/// The start of a row.
pub(in crate::lr) struct Header {
    pub scans: ScanRows,
    /// If a terminal leads to the state, the tag of its record; else `NONE`.
    pub tag: u32,
}

impl Machine {
    #[inline(always)]
    pub(in crate::lr) fn plain(&self) -> Plain<'_> {
        Plain { cells: self.rows.cells(), reductions: &self.reductions }
    }
}

impl<'a> Plain<'a> {
    #[inline(always)]
    pub fn header(&self, row: u32) -> Option<Header> {
        let [gap, scanner, tag] = self.cells.get(row as usize..row as usize + HEADER as usize)? else { return None };
        Some(Header { scans: ScanRows { gap: !gap.get(), scanner: !scanner.get() }, tag: tag.get() })
    }

    #[inline(always)]
    pub fn cell(&self, row: u32, column: u32) -> Option<u32> {
        Some(self.cells.get(row as usize + column as usize)?.get())
    }

    #[inline(always)]
    pub fn reduction(&self, action: u32) -> Option<&'a Reduction> {
        self.reductions.get((action & PAYLOAD) as usize)
    }

    #[inline(always)]
    pub fn goto(&self, row: u32, reduction: &Reduction) -> Option<u32> {
        self.cell(row, reduction.column).filter(|&target| is_row(target))
    }
}
