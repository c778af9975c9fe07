//! The dense form of an automaton, made as parses need it.
//!
//! A state is the offset of its row. A row is a header, one action for each column of terminals, and the gotos.

mod fill;
mod plain;
mod rows;
mod rules;
mod runs;
pub(super) mod scanner;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use spinney_tables::{
    Automaton, IdVec, Order, Place, ProductionId, RuleId, ScanId, ScansId, Sharing, Sight, State, StateId, SymbolId,
    SymbolKind, Syntax, Terminal, TerminalId,
};

pub(super) use self::plain::{Header, Plain};
use self::rows::{Cell, Rows};
pub(super) use self::rules::{Reduction, RuleFacts};
use self::scanner::Scanner;
use crate::NONE;
use crate::constraints::Needs;
use crate::error::Item;
use crate::forest::raw::Slot;
use crate::tree::records::LEAF;

// An action is 0 for an error, a row for a shift, or one of these tags with a payload.
/// A rule that has nothing to test.
pub(super) const REDUCE: u32 = 1 << 31;
/// Any other rule.
pub(super) const REDUCE_WITH_CARE: u32 = 1 << 30;
/// An index into the state's conflicts.
pub(super) const CONFLICT: u32 = 1 << 29;
/// Shifts the end of the input, to this row.
pub(super) const ACCEPT: u32 = 1 << 28;
pub(super) const PAYLOAD: u32 = ACCEPT - 1;
/// Only the stored state says where to shift: this is the first time, or the terminal shares its column.
pub(super) const STORED_SHIFT: u32 = ACCEPT;

/// The cells of a [`Header`]. None looks like a row, since its scanner rows are stored inverted.
const HEADER: u32 = 3;

/// The scanner rows that skip a gap, and then find a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ScanRows {
    pub gap: u32,
    pub scanner: u32,
}

impl ScanRows {
    /// For `gap`: nothing is skipped.
    pub const TIGHT: u32 = 1 << 30;
    /// For `gap`: `scanner` is a [`ScansId`], since the state has terminals after several gaps,
    /// or since the starts of lines are watched.
    pub const SEVERAL: u32 = Self::TIGHT + 1;
}

#[inline(always)]
pub(super) fn is_row(cell: u32) -> bool {
    cell.wrapping_sub(1) < PAYLOAD
}

#[derive(Debug)]
struct Conflict {
    action: Cell,
    /// The cell with the other actions.
    rest: u32,
    /// If the action is a shift that a layout constraint may forbid, an index into the state's guards; else `NONE`.
    guard: u32,
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub automaton: Automaton,
    pub(super) syntax: Arc<Syntax>,
    rows: Rows,
    /// Those of each state that has a row.
    conflicts: IdVec<StateId, OnceBox<Vec<Conflict>>>,
    pub(super) reductions: Vec<Reduction>,
    pub(super) facts: Vec<RuleFacts>,
    /// For each terminal, the tag of its record, or `NONE`.
    pub(super) tags: Vec<u32>,
    pub(super) sharing: Sharing,
    /// The offset of the first goto in a row.
    gotos: u32,
    /// For each terminal, a state that shifts it.
    shifters: OnceBox<IdVec<TerminalId, Option<StateId>>>,
    pub(super) slots: Vec<Slot>,
    pub(super) slot_rules: Vec<u32>,
    pub(super) scanner: Scanner,
    pub(super) scan_lists: IdVec<ScansId, OnceBox<Vec<ScanRows>>>,
    /// The scanner row that skips the line gap.
    pub(super) line_gap: Option<u32>,
    pub needs: Needs,
    /// With layout constraints, for each slot: which child its place is, unless it is layout.
    children: Vec<Option<u32>>,
    /// For each production, whether `{ignore-layout}` may hide the first token of its symbol.
    ///
    /// Empty unless extents are *shallow*: they have only a first corner, which is never far below a phrase. They are
    /// then looked up where they are needed, and not worked out for every phrase.
    pub(super) hides_start: Vec<bool>,
}

impl Machine {
    pub fn new(automaton: Automaton, syntax: &Arc<Syntax>) -> Self {
        let sharing = Sharing::new(&automaton);
        let gotos = HEADER + sharing.sharers.len() as u32;
        let states = automaton.states.len();
        // With the last term the first row fits, whatever a damaged table says.
        let cells = states * gotos as usize + automaton.columns.gotos as usize + automaton.classes.len();
        let tag = |terminal: &Terminal| terminal.symbol.filter(|_| !terminal.silent).map_or(NONE, |own| own.0 | LEAF);
        let mut machine = Self {
            syntax: syntax.clone(),
            rows: Rows::new(states, cells),
            conflicts: automaton.states.ids().map(|_| OnceBox::new()).collect(),
            reductions: Vec::with_capacity(automaton.rules.len()),
            facts: Vec::with_capacity(automaton.rules.len()),
            tags: automaton.terminals.iter().map(tag).collect(),
            sharing,
            gotos,
            shifters: OnceBox::new(),
            slots: Vec::new(),
            slot_rules: Vec::new(),
            scanner: Scanner::new(&automaton.scanners, &automaton.scans),
            scan_lists: automaton.scans.iter().map(|_| OnceBox::new()).collect(),
            line_gap: None,
            needs: Needs::of(syntax),
            children: Vec::new(),
            hides_start: Vec::new(),
            automaton: Automaton::default(),
        };
        let last_gap = automaton.scanners.gaps.last().filter(|_| syntax.line_gap().is_some());
        machine.line_gap = last_gap.map(|&scanner| machine.scanner.row(&automaton.scanners, scanner));
        machine.add_rules(&automaton, syntax);
        let sights = (machine.needs.any && !machine.needs.last).then(|| syntax.sights());
        if let Some(sights) = sights.filter(|sights| sights.iter().all(|sight| sight.hiding_depth < Sight::DEEP)) {
            machine.hides_start = syntax.productions.iter().map(|own| sights[own.result].hiding_depth > 0).collect();
        }
        Self { automaton, ..machine }
    }

    /// An action, or [`STORED_SHIFT`].
    #[inline(always)]
    pub(super) fn cell(&self, row: u32, column: usize) -> u32 {
        self.rows.cells()[row as usize + column].get()
    }

    /// The offset of a terminal's action in a row.
    #[inline(always)]
    pub(super) fn column(&self, terminal: u32) -> usize {
        HEADER as usize + self.automaton.columns.of(TerminalId(terminal))
    }

    /// Whether a state has any action for a terminal.
    #[inline(always)]
    pub(super) fn can_use(&self, row: u32, terminal: u32) -> bool {
        self.cell(row, self.column(terminal)) != 0
    }

    #[inline(always)]
    pub(super) fn action(&self, row: u32, terminal: u32) -> u32 {
        self.action_in(&self.rows.cells()[row as usize + self.column(terminal)], row, terminal)
    }

    #[inline(always)]
    fn action_in(&self, cell: &Cell, row: u32, terminal: u32) -> u32 {
        match cell.get() {
            STORED_SHIFT => self.find_shift(cell, row, TerminalId(terminal)),
            action => action,
        }
    }

    /// Every action of a cell, the shift first.
    #[inline]
    pub(super) fn actions(&self, row: u32, terminal: u32) -> impl Iterator<Item = u32> {
        let mut cell = self.action(row, terminal);
        let conflicts = if cell & CONFLICT == 0 { &[] } else { self.conflicts(row) };
        core::iter::from_fn(move || {
            let mut action = core::mem::take(&mut cell);
            if action & CONFLICT != 0 {
                let conflict = &conflicts[(action & PAYLOAD) as usize];
                action = self.action_in(&conflict.action, row, terminal);
                cell = conflict.rest;
            }
            Some(action).filter(|&action| action != 0 && action != STORED_SHIFT)
        })
    }

    #[inline]
    fn conflicts(&self, row: u32) -> &[Conflict] {
        self.conflicts[self.id(row)].get().map_or(&[], Vec::as_slice)
    }

    /// Only a damaged table lacks a goto.
    #[inline(always)]
    pub(super) fn goto(&self, row: u32, reduction: &Reduction) -> Option<u32> {
        self.plain().goto(row, reduction).or_else(|| self.find_goto(row, reduction.column))
    }

    #[inline(always)]
    pub(super) fn scanners(&self, row: u32) -> ScanRows {
        ScanRows { gap: !self.cell(row, 0), scanner: !self.cell(row, 1) }
    }

    pub(super) fn scanner_row(&self, state: Option<ScanId>) -> u32 {
        self.scanner.row(&self.automaton.scanners, state)
    }

    /// The row of a state that shifts a terminal. The first call decodes all states.
    pub(super) fn shifter(&self, terminal: TerminalId) -> Option<u32> {
        let shifters = self.shifters.get_or_init(|| {
            let mut shifters = self.automaton.terminals.parallel(None);
            for (id, state) in self.automaton.states.pairs() {
                state.shifts.iter().for_each(|&(terminal, _)| shifters[terminal] = Some(id));
            }
            Box::new(shifters)
        });
        shifters[terminal].map(|state| self.row(state))
    }

    /// Whether a scan for the state `row` finds all the terminals that `other` can use.
    pub(super) fn scans_for(&self, row: u32, other: u32) -> bool {
        let is_covered = || {
            let state = self.state(other);
            let lookahead = state.reductions.iter().flat_map(|&(_, set)| self.sharing.set(&self.automaton, set));
            state
                .shifts
                .iter()
                .map(|(terminal, _)| terminal)
                .chain(lookahead)
                .all(|terminal| self.can_use(row, terminal.0))
        };
        self.scanners(row) == self.scanners(other) || is_covered()
    }

    /// The scanner row that skips `LAYOUT?`.
    pub(super) fn main_gap(&self) -> u32 {
        self.scanner_row(self.automaton.scanners.gaps.first().copied().flatten())
    }

    /// The symbol of the gap that a scanner row skips.
    pub(super) fn gap_symbol(&self, gap: u32) -> Option<SymbolId> {
        let mut gaps = self.syntax.gaps().zip(self.automaton.scanners.gaps.iter());
        gaps.find(|&(_, &scanner)| self.scanner_row(scanner) == gap).map(|(symbol, _)| symbol)
    }

    /// What the rows of a state stand for.
    #[inline]
    pub(super) fn each_scan<'a>(&'a self, rows: &'a ScanRows) -> &'a [ScanRows] {
        if rows.gap == ScanRows::SEVERAL {
            let scans = ScansId(rows.scanner);
            self.scan_lists[scans].get().map_or_else(|| self.make_scan_list(scans), Vec::as_slice)
        } else {
            core::slice::from_ref(rows)
        }
    }

    #[inline]
    pub(super) fn id(&self, row: u32) -> StateId {
        StateId(self.rows.id(row))
    }

    pub(super) fn state(&self, row: u32) -> &State {
        &self.automaton.states[self.id(row)]
    }

    /// The items that could go on with a terminal, if a layout constraint may forbid that at once.
    #[inline]
    pub(super) fn guard(&self, row: u32, terminal: u32) -> Option<&[(RuleId, u32)]> {
        let cell = Some(self.action(row, terminal)).filter(|cell| cell & CONFLICT != 0)?;
        let guard = self.conflicts(row)[(cell & PAYLOAD) as usize].guard;
        self.state(row).guards.get(guard as usize).map(|guard| &guard.items[..])
    }

    #[inline]
    pub(super) fn has_shallow_extents(&self) -> bool {
        !self.hides_start.is_empty()
    }

    /// Which child of its production a place is, as layout constraints count. None for layout.
    #[inline]
    pub(super) fn child_at(&self, rule: u32, place: u32) -> Option<u32> {
        *self.children.get((self.facts[rule as usize].slot + place) as usize)?
    }

    /// The production of a rule that makes a node, if that has an order.
    #[inline]
    pub(super) fn ordered(&self, rule: u32) -> Option<(ProductionId, Order)> {
        let production = self.facts[rule as usize].ordered?;
        Some((production, self.syntax.productions[production].order?))
    }

    /// Whether a rule is that of `EOF`.
    pub(super) fn is_end(&self, rule: RuleId) -> bool {
        self.syntax.symbols[self.facts[rule.0 as usize].symbol].kind == SymbolKind::End
    }

    /// Whether just one rule ends the parse after the end of the input was shifted to `row`.
    pub(super) fn ends_plainly(&self, row: u32) -> bool {
        matches!(self.state(row).reductions[..], [(rule, _)] if self.reductions[rule.0 as usize].tag & LEAF == 0)
    }

    /// A rule with a dot, in the terms of the normal form. None inside a leaf, unless it is a reject of that leaf.
    pub(super) fn item(&self, syntax: &Syntax, id: RuleId, dot: u32) -> Option<Item> {
        let rule = &self.automaton.rules[id];
        let facts = &self.facts[id.0 as usize];
        let is_hidden = self.automaton.classes[rule.class].silent || syntax.symbols[facts.symbol].kind.is_leaf();
        let passed = rule.places.iter().take(dot as usize).filter_map(|&place| self.automaton.symbol_at(place));
        let child = passed.filter(|&symbol| syntax.symbols[symbol].kind != SymbolKind::Layout).count();
        let is_finished_reject = facts.reject && dot as usize == rule.places.len();
        let production = rule.production.filter(|_| is_finished_reject || !is_hidden)?;
        Some(Item { production, child: if is_finished_reject { usize::MAX } else { child } })
    }

    /// The symbol that was passed to reach a state, and whether it is silent.
    pub(super) fn entered_by(&self, row: u32) -> Option<(SymbolId, bool)> {
        let automaton = &self.automaton;
        let place = automaton.entered_by(self.id(row))?;
        let silent = match place {
            Place::Terminal(terminal) => automaton.terminals[terminal].silent,
            Place::Nonterminal { shortest, .. } => automaton.classes[automaton.rules[shortest].class].silent,
        };
        Some((automaton.symbol_at(place)?, silent))
    }
}
