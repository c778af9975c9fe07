//! Dense rows that are laid out one after the other, each when it is first needed.
//!
//! A text meets few of a large grammar's states, and the memory for the others is never touched. All threads share the
//! rows and none waits for another: a thread that finds a row half made finishes it.
//!
//! So a row's offset depends on what has been parsed before. Whatever must come out the same is ordered by ids.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

#[derive(Debug)]
pub(super) struct Rows {
    /// The cell before each row has its id, inverted so that it is not 0 and does not look like an offset.
    cells: Box<[Cell]>,
    /// For each id, the offset of its row, or 0.
    offsets: Box<[Cell]>,
    /// The number of cells that finished rows take.
    used: Cell,
}

/// A thread that reads an offset from a cell also sees the row there.
#[derive(Debug, Default)]
#[repr(transparent)]
pub(in crate::lr) struct Cell(AtomicU32);

impl Cell {
    pub(super) fn new(value: u32) -> Self {
        Self(AtomicU32::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> u32 {
        self.0.load(Acquire)
    }

    #[inline]
    pub(super) fn set(&self, value: u32) {
        self.0.store(value, Release);
    }

    /// Returns the value that it has afterwards.
    fn set_if(&self, expected: u32, value: u32) -> u32 {
        self.0.compare_exchange(expected, value, AcqRel, Acquire).map_or_else(|other| other, |_| value)
    }
}

impl Rows {
    /// The offset of the row that is made first.
    const FIRST: u32 = 1;

    /// Has room for `count` rows, with so many cells in all.
    pub fn new(count: usize, cells: usize) -> Self {
        Self { cells: zeros(count + cells), offsets: zeros(count), used: Cell::default() }
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline(always)]
    pub fn id(&self, row: u32) -> u32 {
        !self.cells[row as usize - 1].get()
    }

    /// The offset of a row. `make` gives the cells for any id, the same each time.
    ///
    /// A thread that is late can write those over a cell that has been [set](Cell::set) since. So a cell may be set
    /// only to what can be worked out again.
    #[inline]
    pub fn row(&self, id: u32, make: &dyn Fn(u32) -> Vec<u32>) -> u32 {
        match self.offsets[id as usize].get() {
            0 => self.lay_out(id, make),
            row => row,
        }
    }

    #[cold]
    fn lay_out(&self, wanted: u32, make: &dyn Fn(u32) -> Vec<u32>) -> u32 {
        loop {
            let used = self.used.get();
            let known = self.offsets[wanted as usize].get();
            if known != 0 {
                return known;
            }
            // Only a damaged table leaves too little room.
            let Some((label, rest)) = self.cells[used as usize..].split_first() else { return Self::FIRST };
            let id = !label.set_if(0, !wanted);
            let values = make(id);
            let Some(cells) = rest.get(..values.len()) else { return Self::FIRST };
            cells.iter().zip(&values).for_each(|(cell, &value)| cell.0.store(value, Relaxed));
            self.offsets[id as usize].set(used + 1);
            self.used.set_if(used, used + 1 + values.len() as u32);
        }
    }
}

/// The system hands out zeroed pages only as they are touched. To fill a vector of atomics would touch them all.
#[allow(unsafe_code)]
fn zeros(count: usize) -> Box<[Cell]> {
    const { assert!(align_of::<Cell>() == align_of::<u32>()) };
    let zeros = Box::into_raw(alloc::vec![0u32; count].into_boxed_slice());
    // SAFETY: a `Cell` has the size and the valid values of a `u32`, and its alignment has just been checked.
    unsafe { Box::from_raw(zeros as *mut [Cell]) }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    fn make(id: u32) -> Vec<u32> {
        alloc::vec![id; id as usize % 7]
    }

    #[test]
    fn threads_that_race_lay_out_each_row_once() {
        const COUNT: u32 = 2003;
        let rows = Rows::new(COUNT as usize, (0..COUNT).map(|id| make(id).len()).sum());
        let visit = |stride: u32| {
            for id in (0..COUNT).map(|step| step * stride % COUNT) {
                let row = rows.row(id, &make);
                let cells = rows.cells()[row as usize..].iter().map(Cell::get);
                assert_eq!((rows.id(row), cells.take(make(id).len()).collect()), (id, make(id)));
            }
        };
        std::thread::scope(|scope| {
            [1, 1, 5, COUNT - 1].into_iter().for_each(|stride| _ = scope.spawn(move || visit(stride)))
        });
        assert_eq!(rows.used.get() as usize, rows.cells().len());
    }

    #[test]
    fn a_row_without_room_is_the_first() {
        let rows = Rows::new(7, 0);
        assert_eq!([2, 6, 1].map(|id| rows.id(rows.row(id, &make))), [2, 2, 2]);
    }
}
