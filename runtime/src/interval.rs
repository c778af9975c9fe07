//! A range that is `Copy`.

use core::ops::Range;

/// From one position or byte offset up to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub start: u32,
    pub end: u32,
}

impl Interval {
    #[inline(always)]
    pub(crate) fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    #[inline(always)]
    pub(crate) fn empty_at(at: u32) -> Self {
        Self { start: at, end: at }
    }

    #[inline(always)]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
