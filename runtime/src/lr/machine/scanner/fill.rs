//! Makes the row of a scanner's state when a scan first comes to it, and fills in each cell when it is first used.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use spinney_tables::{ConditionId, Scan, ScanId, ScanStep, ScanStepId, Scanners};

use super::{DEAD, ENDS_AFTER, ENDS_BEFORE, Exit, LEAP, NEW, RUN, Run, STEP, Scanner, TAG, WIDE, atom_of};
use crate::lr::machine::rows::Rows;
use crate::lr::machine::runs::{ByteSet, Vectors};

impl Scanner {
    /// `scans` are those of the LR states.
    pub fn new(stored: &Scanners, scans: &[Vec<Scan>]) -> Self {
        let stride = stored.atoms + 1;
        let columns = core::array::from_fn(|byte| if byte < 128 { atom_of(stored, byte as u32) as u8 + 1 } else { 0 });
        let mut is_wide = alloc::vec![false; stored.atoms as usize];
        let ends = stored.alphabet.iter().skip(1).map(|range| range.0).chain([u32::MAX]);
        stored.alphabet.iter().zip(ends).for_each(|(&(_, atom), end)| is_wide[atom as usize] |= end > 128);
        let mut is_start = stored.states.parallel(false);
        scans.iter().flatten().for_each(|scan| is_start[scan.scanner] = true);
        // One more row matches nothing.
        let count = stored.states.len() + 1;
        let rows = Rows::new(count, count * stride as usize);
        let runs = stored.states.ids().map(|_| OnceBox::new()).collect();
        let scanner = Self { rows, stride, columns, is_wide, is_start, runs, vectors: Vectors::detect() };
        // The rows of gaps are thus in the same order in every run.
        stored.gaps.iter().for_each(|&gap| _ = scanner.row(stored, gap));
        scanner
    }

    #[inline]
    pub fn row(&self, stored: &Scanners, state: Option<ScanId>) -> u32 {
        let id = state.map_or(0, |state| state.0 + 1);
        self.rows.row(id, &|id| self.make_row(stored, id.checked_sub(1).map(ScanId)))
    }

    pub fn id(&self, row: u32) -> Option<ScanId> {
        self.rows.id(row).checked_sub(1).map(ScanId)
    }

    fn make_row(&self, stored: &Scanners, state: Option<ScanId>) -> Vec<u32> {
        let mut cells = Vec::with_capacity(self.stride as usize);
        cells.push(WIDE << TAG);
        for &(length, step) in state.map_or(&[][..], |state| &stored.states[state].steps) {
            cells.extend(core::iter::repeat_n(NEW << TAG | step.0, length as usize));
        }
        cells.resize(self.stride as usize, DEAD << TAG);
        cells
    }

    /// Fills in a new cell, and those like it in its row.
    #[cold]
    pub(super) fn fill(&self, stored: &Scanners, row: u32, column: u32, id: ScanStepId) {
        let step = &stored.steps[id];
        let cells = &self.rows.cells()[row as usize..][..self.stride as usize];
        let (inner, at_end) = cells.split_at(cells.len() - 1);
        let is_at_end = column as usize == inner.len();
        // Only a damaged table reads on past the end of the input, or has an empty terminal. Both would go on for ever.
        let is_empty =
            self.id(row).is_some_and(|state| self.is_start[state]) && step.accepts.iter().any(|own| !own.0.is_end());
        let value =
            if is_empty || is_at_end && step.next.is_some() { DEAD << TAG } else { self.cell(stored, id, step) };
        let alike = if is_at_end { at_end } else { inner };
        alike.iter().filter(|cell| cell.get() == NEW << TAG | id.0).for_each(|cell| cell.set(value));
    }

    fn cell(&self, stored: &Scanners, id: ScanStepId, step: &ScanStep) -> u32 {
        match (exit(stored, step), step.next) {
            (Some(exit), _) => exit.cell,
            _ if !step.leaps.is_empty() => LEAP << TAG | id.0,
            _ if !step.accepts.is_empty() => STEP << TAG | id.0,
            (None, None) => DEAD << TAG,
            (None, Some(next)) => self.arrival(stored, next, id),
        }
    }

    /// The cell for the step that only moves into a state. If the state loops, it does so by the same step.
    fn arrival(&self, stored: &Scanners, id: ScanId, arriving: ScanStepId) -> u32 {
        let row = self.row(stored, Some(id));
        let steps = &stored.states[id].steps;
        if !steps.iter().any(|&(_, step)| step == arriving) {
            return row;
        }
        let arrival = RUN << TAG | id.0;
        self.runs[id].get_or_init(|| {
            let loops = |&(length, step): &(u32, _)| core::iter::repeat_n(step == arriving, length as usize);
            let atoms: Vec<bool> = steps.iter().flat_map(loops).collect();
            let wide = atoms.iter().zip(&self.is_wide).all(|(&loops, &wide)| loops || !wide);
            let set = ByteSet::new(|byte| atoms[usize::from(self.columns[usize::from(byte)]) - 1], wide);
            let exits = steps.iter().filter_map(|&(length, step)| Some((length, exit(stored, &stored.steps[step])?)));
            let exit = exits.max_by_key(|&(length, _)| length).map_or(Exit::NONE, |(_, exit)| exit);
            Box::new(Run { arrival, row, set, exit })
        });
        arrival
    }
}

/// The terminal that a state has matched, if that is all there is to it.
fn finished(stored: &Scanners, state: ScanId) -> Option<u32> {
    let [(_, step)] = stored.states[state].steps[..] else { return None };
    let step = &stored.steps[step];
    let [(terminal, ConditionId::ALWAYS)] = step.accepts[..] else { return None };
    step.leaps.is_empty().then_some(terminal.0)
}

/// If a step ends one terminal, before its character or after it.
fn exit(stored: &Scanners, step: &ScanStep) -> Option<Exit> {
    let exit = |tag: u32, terminal, length| Exit { cell: tag << TAG | terminal, terminal, length };
    match (&step.accepts[..], step.next) {
        _ if !step.leaps.is_empty() => None,
        (&[(terminal, ConditionId::ALWAYS)], None) => Some(exit(ENDS_BEFORE, terminal.0, 0)),
        ([], Some(next)) => finished(stored, next).map(|terminal| exit(ENDS_AFTER, terminal, 1)),
        _ => None,
    }
}
