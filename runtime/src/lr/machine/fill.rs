//! Makes the row of a state when a parse first comes to it.
//!
//! A new row does not say where its shifts and gotos lead, since those rows need not exist yet. Each such cell is
//! filled in when it is first used.

use alloc::boxed::Box;
use alloc::vec::Vec;

use spinney_tables::{ClassId, ConditionId, Id, Place, Scan, ScansId, StateId, TerminalId};

use super::{
    ACCEPT, CONFLICT, Cell, Conflict, HEADER, Machine, PAYLOAD, REDUCE, REDUCE_WITH_CARE, STORED_SHIFT, ScanRows,
};
use crate::NONE;

/// A row that is being made.
struct Draft {
    cells: Vec<u32>,
    conflicts: Vec<Conflict>,
}

impl Draft {
    fn add(&mut self, column: usize, action: u32) {
        let rest = core::mem::replace(&mut self.cells[column], action);
        if rest != 0 {
            self.chain(column, action, rest);
        }
    }

    fn chain(&mut self, column: usize, action: u32, rest: u32) {
        self.cells[column] = CONFLICT | self.conflicts.len() as u32;
        self.conflicts.push(Conflict { action: Cell::new(action), rest, guard: NONE });
    }

    /// A conflict, even of one action, leaves the first tier, which knows nothing of guards.
    fn guard(&mut self, column: usize, guard: u32) {
        if self.cells[column] & CONFLICT == 0 {
            self.chain(column, self.cells[column], 0);
        }
        self.conflicts[(self.cells[column] & PAYLOAD) as usize].guard = guard;
    }
}

impl Machine {
    #[inline]
    pub(in crate::lr) fn row(&self, state: StateId) -> u32 {
        self.rows.row(state.0, &|id| self.make_row(StateId(id)))
    }

    fn make_row(&self, id: StateId) -> Vec<u32> {
        let Self { automaton, sharing, .. } = self;
        let state = &automaton.states[id];
        let column = |terminal: TerminalId| HEADER as usize + automaton.columns.of(terminal);
        let cells = alloc::vec![0; (self.gotos + automaton.goto_width(state)) as usize];
        let mut draft = Draft { cells, conflicts: Vec::new() };
        let scans = self.scan_rows(state.scans);
        let tag = match automaton.entered_by(id) {
            Some(Place::Terminal(terminal)) => self.tags[terminal.index()],
            _ => NONE,
        };
        draft.cells[..HEADER as usize].copy_from_slice(&[!scans.gap, !scans.scanner, tag]);
        for &(rule, set) in &state.reductions {
            let facts = &self.facts[rule.index()];
            let is_plain = facts.condition == ConditionId::ALWAYS && !facts.reject && !facts.is_constrained;
            let suspects = automaton.rules[rule].veto.map_or(&[][..], |veto| &automaton.sets[veto.suspects]);
            for &terminal in sharing.set(automaton, set) {
                let kind =
                    if is_plain && suspects.binary_search(&terminal).is_err() { REDUCE } else { REDUCE_WITH_CARE };
                draft.add(column(terminal), kind | rule.0);
            }
        }
        for &(terminal, _) in &state.shifts {
            if sharing.firsts[automaton.columns.of(terminal)] == terminal {
                draft.add(column(terminal), STORED_SHIFT);
            }
        }
        for (index, guard) in (0..).zip(&state.guards) {
            sharing.set(automaton, guard.terminals).iter().for_each(|&terminal| draft.guard(column(terminal), index));
        }
        if !draft.conflicts.is_empty() {
            self.conflicts[id].get_or_init(|| Box::new(draft.conflicts));
        }
        draft.cells
    }

    fn scan_rows(&self, scans: ScansId) -> ScanRows {
        match self.automaton.scans[scans][..] {
            [] => ScanRows { gap: ScanRows::TIGHT, scanner: self.scanner_row(None) },
            [only] if !self.needs.line_starts => self.rows_of(only),
            _ => ScanRows { gap: ScanRows::SEVERAL, scanner: scans.0 },
        }
    }

    #[cold]
    pub(super) fn make_scan_list(&self, scans: ScansId) -> &[ScanRows] {
        let list = || self.automaton.scans[scans].iter().map(|&scan| self.rows_of(scan)).collect();
        self.scan_lists[scans].get_or_init(|| Box::new(list()))
    }

    fn rows_of(&self, scan: Scan) -> ScanRows {
        ScanRows {
            gap: scan.gap.map_or(ScanRows::TIGHT, |gap| self.scanner_row(self.automaton.scanners.gaps[gap])),
            scanner: self.scanner_row(Some(scan.scanner)),
        }
    }

    /// The action for a [`STORED_SHIFT`]. The cell keeps it, unless that is for other terminals too.
    #[cold]
    pub(super) fn find_shift(&self, cell: &Cell, row: u32, terminal: TerminalId) -> u32 {
        let Some(target) = self.state(row).shift(terminal) else { return 0 };
        let action = self.row(target) | if terminal.is_end() { ACCEPT } else { 0 };
        if self.sharing.sharers[self.automaton.columns.of(terminal)] == 1 {
            cell.set(action);
        }
        action
    }

    #[cold]
    pub(super) fn find_goto(&self, row: u32, column: u32) -> Option<u32> {
        let is_wanted = |class: ClassId| self.gotos + self.automaton.classes[class].column == column;
        let &(_, target) = self.state(row).gotos.iter().find(|&&(class, _)| is_wanted(class))?;
        let target = self.row(target);
        self.rows.cells()[(row + column) as usize].set(target);
        Some(target)
    }
}
