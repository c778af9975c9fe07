//! The dense form of an automaton, built when a table is loaded.
//!
//! A state is the offset of its row. A row is a header, one action for each column of terminals, and the gotos.

mod runs;
pub(super) mod scanner;

use alloc::sync::Arc;
use alloc::vec::Vec;

use spinney_tables::{
    Automaton, Cohort, Columns, ConditionId, FilterId, IdVec, Order, Place, ProductionId, RuleId, Scan, Sight, State,
    StateId, SymbolId, SymbolKind, Syntax, Terminal, TerminalId,
};

use self::scanner::Scanner;
use crate::NONE;
use crate::constraints::Needs;
use crate::error::Item;
use crate::forest::raw::Slot;
use crate::map::Map;
use crate::tree::records::LEAF;

// An action is 0 for an error, a row for a shift, or one of these tags with a payload.
/// A rule with places, nothing to test and no leaf to make.
pub(super) const REDUCE: u32 = 1 << 31;
/// Any other rule.
pub(super) const REDUCE_WITH_CARE: u32 = 1 << 30;
/// An index into `conflicts`.
pub(super) const CONFLICT: u32 = 1 << 29;
/// Shifts the end of the input, to this row.
pub(super) const ACCEPT: u32 = 1 << 28;
pub(super) const PAYLOAD: u32 = ACCEPT - 1;
/// Shifts a terminal that shares its column. The stored state says where to.
pub(super) const SHARED_SHIFT: u32 = ACCEPT;

/// The two halves of a [`ScanRows`], and the state's id. Each is stored inverted, so that none looks like a row.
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
    /// For `gap`: `scanner` is an index into `Machine::scan_lists`, since the state has terminals after several gaps,
    /// or since the starts of lines are watched.
    pub const SEVERAL: u32 = Self::TIGHT + 1;
}

#[inline(always)]
pub(super) fn is_row(cell: u32) -> bool {
    cell.wrapping_sub(1) < PAYLOAD
}

/// What the hot loop needs of a rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reduction {
    pub length: u32,
    /// The offset of its class's goto in a row.
    pub column: u32,
    /// The tag of the record that it leaves in the tree, or `NONE`.
    pub tag: u32,
    pub condition: ConditionId,
}

/// What the slower tiers need of a rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct RuleFacts {
    pub symbol: SymbolId,
    /// Rules of one group that span the same text share a forest node.
    pub group: u32,
    pub order: u32,
    /// Its first slot; it has one for each place, and at least one.
    pub slot: u32,
    /// The scanner row of the gap that it lies after, if it is loose.
    pub gap: Option<u32>,
    /// The scanner row of what may not come after it.
    pub veto: Option<u32>,
    /// Whether it has a condition or a veto.
    pub looks_ahead: bool,
    pub reject: bool,
    pub cohort: Cohort,
    /// Whether its symbol has a reject rule.
    pub rejectable: bool,
    pub is_start: bool,
    /// Whether its derivations are ever read.
    pub recorded: bool,
    /// Its production, if the grammar has layout constraints and those can see its children.
    pub measured: Option<ProductionId>,
    /// Whether that has constraints itself.
    pub is_constrained: bool,
}

#[derive(Clone, Copy, Debug)]
struct Conflict {
    action: u32,
    /// The cell with the other actions.
    rest: u32,
    /// If the action is a shift that a layout constraint may forbid, an index into `guards`; else `NONE`.
    guard: u32,
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub automaton: Automaton,
    pub(super) syntax: Arc<Syntax>,
    pub(super) cells: Vec<u32>,
    pub(super) rows: IdVec<StateId, u32>,
    conflicts: Vec<Conflict>,
    /// The items of each guard.
    guards: Vec<Vec<(RuleId, u32)>>,
    pub(super) reductions: Vec<Reduction>,
    pub(super) facts: Vec<RuleFacts>,
    /// For each terminal, the tag of its record, or `NONE`.
    pub(super) tags: Vec<u32>,
    /// For each terminal, its column; empty if each has its own.
    shared_columns: Vec<u32>,
    /// One terminal for each column.
    pub(super) samples: Vec<TerminalId>,
    /// The offset of the first goto in a row.
    gotos: u32,
    /// For each terminal, a state that shifts it, or `NONE`.
    pub(super) shifters: Vec<u32>,
    pub(super) slots: Vec<Slot>,
    pub(super) slot_rules: Vec<u32>,
    pub(super) scanner: Scanner,
    scan_lists: Vec<Vec<ScanRows>>,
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
        let columns = automaton.columns();
        let gotos = HEADER + columns.sharers.len() as u32;
        let mut size = 1;
        let row = |state| {
            let row = size;
            size += gotos + automaton.goto_width(state) as u32;
            row
        };
        let rows = automaton.states.iter().map(row).collect();
        let tag = |terminal: &Terminal| terminal.symbol.filter(|_| !terminal.silent).map_or(NONE, |own| own.0 | LEAF);
        let shares_columns = columns.firsts.len() < columns.of.len();
        let mut machine = Self {
            // The padding keeps a goto from the last row in bounds, whatever a damaged table says.
            cells: alloc::vec![0; size as usize + automaton.classes.len()],
            syntax: syntax.clone(),
            rows,
            conflicts: Vec::new(),
            guards: Vec::new(),
            reductions: Vec::with_capacity(automaton.rules.len()),
            facts: Vec::with_capacity(automaton.rules.len()),
            tags: automaton.terminals.iter().map(tag).collect(),
            shared_columns: if shares_columns { columns.of.to_vec() } else { Vec::new() },
            samples: columns.firsts.clone(),
            gotos,
            shifters: alloc::vec![NONE; automaton.terminals.len()],
            slots: Vec::new(),
            slot_rules: Vec::new(),
            scanner: Scanner::new(&automaton.scanners),
            scan_lists: Vec::new(),
            line_gap: None,
            needs: Needs::of(syntax),
            children: Vec::new(),
            hides_start: Vec::new(),
            automaton: Automaton::default(),
        };
        let last_gap = automaton.scanners.gaps.last().filter(|_| syntax.line_gap().is_some());
        machine.line_gap = last_gap.map(|&scanner| machine.scanner.row(scanner));
        machine.add_rules(&automaton, syntax);
        let sights = (machine.needs.any && !machine.needs.last).then(|| syntax.sights());
        if let Some(sights) = sights.filter(|sights| sights.iter().all(|sight| sight.hiding_depth < Sight::DEEP)) {
            machine.hides_start = syntax.productions.iter().map(|own| sights[own.result].hiding_depth > 0).collect();
        }
        let mut lists = Map::default();
        for (id, state) in automaton.states.pairs() {
            let scans = machine.scan_rows(&automaton, state, &mut lists);
            machine.fill_row(&automaton, &columns, id, state, scans);
        }
        Self { automaton, ..machine }
    }

    fn add_rules(&mut self, automaton: &Automaton, syntax: &Syntax) {
        let mut rejectable = syntax.symbols.parallel(false);
        syntax.productions.iter().for_each(|production| rejectable[production.result] |= production.reject);
        for (id, rule) in automaton.rules.pairs() {
            let class = &automaton.classes[rule.class];
            let symbol = &syntax.symbols[class.symbol];
            let tag = match rule.production {
                _ if class.silent => NONE,
                Some(production) if syntax.is_list_chain(&syntax.productions[production]) => NONE,
                Some(production) if !symbol.kind.is_leaf() => production.0,
                _ => class.symbol.0 | LEAF,
            };
            let column = self.gotos + class.column;
            self.reductions.push(Reduction {
                length: rule.places.len() as u32,
                column,
                tag,
                condition: rule.condition,
            });
            let production = rule.production.map(|production| &syntax.productions[production]);
            let reject = production.is_some_and(|production| production.reject);
            let measured = rule.production.filter(|_| self.needs.any && !class.silent && !symbol.kind.is_leaf());
            self.facts.push(RuleFacts {
                measured,
                is_constrained: measured.is_some_and(|id| !syntax.productions[id].constraints.is_empty()),
                symbol: class.symbol,
                group: class.symbol.0 * 2 + u32::from(class.silent),
                order: symbol.order,
                slot: self.slots.len() as u32,
                gap: rule.gap.map(|gap| self.scanner.row(automaton.scanners.gaps[gap])),
                veto: rule.veto.map(|veto| self.scanner.row(Some(veto.scanner))),
                looks_ahead: rule.condition != ConditionId::ALWAYS || rule.veto.is_some(),
                reject,
                cohort: production.map_or(Cohort::WHOLE, |production| production.cohort),
                rejectable: rejectable[class.symbol],
                is_start: symbol.kind == SymbolKind::Start,
                recorded: !reject && if symbol.kind.is_leaf() { symbol.rank.is_none() } else { !class.silent },
            });
            let filter = |position: usize| match rule.places.get(position) {
                Some(Place::Nonterminal { filter, .. }) => *filter,
                _ => FilterId::OPEN,
            };
            for position in 0..rule.places.len().max(1) {
                let right = if position + 2 == rule.places.len() { filter(position + 1) } else { FilterId::OPEN };
                self.slots.push(Slot { production: rule.production, left: filter(position), right });
                self.slot_rules.push(id.0);
            }
            if self.needs.any {
                self.number_children(automaton, syntax, &rule.places);
            }
        }
    }

    fn number_children(&mut self, automaton: &Automaton, syntax: &Syntax, places: &[Place]) {
        let mut numbers = 0..;
        for &place in places {
            let symbol = automaton.symbol_at(place).filter(|&own| syntax.symbols[own].kind != SymbolKind::Layout);
            self.children.push(symbol.and_then(|_| numbers.next()));
        }
        self.children.resize(self.slots.len(), None);
    }

    /// States with the same scans get the same rows, so that one scan serves them all.
    fn scan_rows(&mut self, automaton: &Automaton, state: &State, lists: &mut Map<Vec<ScanRows>, u32>) -> ScanRows {
        let rows = |scan: &Scan| ScanRows {
            gap: scan.gap.map_or(ScanRows::TIGHT, |gap| self.scanner.row(automaton.scanners.gaps[gap])),
            scanner: self.scanner.row(Some(scan.scanner)),
        };
        match &state.scans[..] {
            [] => ScanRows { gap: ScanRows::TIGHT, scanner: self.scanner.row(None) },
            [only] if !self.needs.line_starts => rows(only),
            several => {
                let index = lists.get_or_make(several.iter().map(rows).collect(), |list| {
                    self.scan_lists.push(list.clone());
                    self.scan_lists.len() as u32 - 1
                });
                ScanRows { gap: ScanRows::SEVERAL, scanner: *index }
            }
        }
    }

    fn fill_row(&mut self, automaton: &Automaton, columns: &Columns, id: StateId, state: &State, scans: ScanRows) {
        let row = self.rows[id] as usize;
        self.cells[row..row + HEADER as usize].copy_from_slice(&[!scans.gap, !scans.scanner, !id.0]);
        let actions = row + HEADER as usize;
        let mut add = |terminal: TerminalId, action: u32| {
            let cell = &mut self.cells[actions + columns.of[terminal] as usize];
            if *cell == 0 {
                *cell = action;
            } else {
                self.conflicts.push(Conflict { action, rest: *cell, guard: NONE });
                *cell = CONFLICT | (self.conflicts.len() as u32 - 1);
            }
        };
        for &(rule, set) in &state.reductions {
            let Reduction { length, tag, condition, .. } = self.reductions[rule.0 as usize];
            let plain = length > 0 && condition == ConditionId::ALWAYS && (tag == NONE || tag & LEAF == 0);
            let RuleFacts { reject, is_constrained, .. } = self.facts[rule.0 as usize];
            let plain = plain && !reject && !is_constrained;
            let suspects = automaton.rules[rule].veto.map_or(&[][..], |veto| &automaton.sets[veto.suspects]);
            for &terminal in &columns.sets[set] {
                let kind = if plain && suspects.binary_search(&terminal).is_err() { REDUCE } else { REDUCE_WITH_CARE };
                add(terminal, kind | rule.0);
            }
        }
        for &(terminal, target) in &state.shifts {
            let column = columns.of[terminal];
            if columns.sharers[column as usize] == 1 {
                add(terminal, self.rows[target] | if terminal.is_end() { ACCEPT } else { 0 });
            } else if columns.firsts[column as usize] == terminal {
                add(terminal, SHARED_SHIFT);
            }
            self.shifters[terminal.0 as usize] = row as u32;
        }
        // A conflict, even of one action, leaves the first tier, which knows nothing of guards.
        for guard in &state.guards {
            for &terminal in &columns.sets[guard.terminals] {
                let cell = &mut self.cells[actions + columns.of[terminal] as usize];
                if *cell & CONFLICT == 0 {
                    self.conflicts.push(Conflict { action: *cell, rest: 0, guard: NONE });
                    *cell = CONFLICT | (self.conflicts.len() as u32 - 1);
                }
                self.conflicts[(*cell & PAYLOAD) as usize].guard = self.guards.len() as u32;
            }
            self.guards.push(guard.items.clone());
        }
        for &(class, target) in &state.gotos {
            self.cells[row + (self.gotos + automaton.classes[class].column) as usize] = self.rows[target];
        }
    }

    /// An action, or [`SHARED_SHIFT`].
    #[inline(always)]
    pub(super) fn cell(&self, row: u32, column: usize) -> u32 {
        self.cells[row as usize + column]
    }

    /// The offset of a terminal's action in a row.
    #[inline(always)]
    pub(super) fn column(&self, terminal: u32) -> usize {
        // A branch is predicted, but a load would be waited for.
        if self.shared_columns.is_empty() { HEADER as usize + terminal as usize } else { self.shared_column(terminal) }
    }

    #[cold]
    fn shared_column(&self, terminal: u32) -> usize {
        (HEADER + self.shared_columns[terminal as usize]) as usize
    }

    #[inline(always)]
    pub(super) fn action(&self, row: u32, terminal: u32) -> u32 {
        self.unshare(self.cell(row, self.column(terminal)), row, terminal)
    }

    #[inline(always)]
    fn unshare(&self, action: u32, row: u32, terminal: u32) -> u32 {
        if action == SHARED_SHIFT { self.shared_shift(row, terminal) } else { action }
    }

    #[cold]
    pub(super) fn shared_shift(&self, row: u32, terminal: u32) -> u32 {
        self.state(row).shift(TerminalId(terminal)).map_or(0, |target| self.rows[target])
    }

    /// Every action of a cell, the shift first.
    #[inline]
    pub(super) fn actions(&self, row: u32, terminal: u32) -> impl Iterator<Item = u32> {
        let mut cell = self.action(row, terminal);
        core::iter::from_fn(move || {
            let conflict = (cell & CONFLICT != 0).then(|| self.conflicts[(cell & PAYLOAD) as usize]);
            let (action, rest) = conflict.map_or((cell, 0), |conflict| (conflict.action, conflict.rest));
            cell = rest;
            Some(self.unshare(action, row, terminal)).filter(|&action| action != 0)
        })
    }

    /// Only a damaged table lacks a goto.
    #[inline(always)]
    pub(super) fn goto(&self, row: u32, reduction: &Reduction) -> Option<u32> {
        Some(self.cells[(row + reduction.column) as usize]).filter(|&cell| is_row(cell))
    }

    #[inline(always)]
    pub(super) fn scanners(&self, row: u32) -> ScanRows {
        ScanRows { gap: !self.cells[row as usize], scanner: !self.cells[row as usize + 1] }
    }

    /// Whether a scan for the state `row` finds all the terminals that `other` can use.
    pub(super) fn scans_for(&self, row: u32, other: u32) -> bool {
        let actions = |row: u32| &self.cells[(row + HEADER) as usize..(row + self.gotos) as usize];
        let lacks = |all, (&own, &other): (&u32, &u32)| all | (own == 0 && other != 0);
        self.scanners(row) == self.scanners(other) || !actions(row).iter().zip(actions(other)).fold(false, lacks)
    }

    /// The scanner row that skips `LAYOUT?`.
    pub(super) fn main_gap(&self) -> u32 {
        self.scanner.row(self.automaton.scanners.gaps.first().copied().flatten())
    }

    /// The symbol of the gap that a scanner row skips.
    pub(super) fn gap_symbol(&self, gap: u32) -> Option<SymbolId> {
        let mut gaps = self.syntax.gaps().zip(self.automaton.scanners.gaps.iter());
        gaps.find(|&(_, &scanner)| self.scanner.row(scanner) == gap).map(|(symbol, _)| symbol)
    }

    /// What the rows of a state stand for.
    #[inline]
    pub(super) fn each_scan<'a>(&'a self, rows: &'a ScanRows) -> &'a [ScanRows] {
        if rows.gap == ScanRows::SEVERAL {
            &self.scan_lists[rows.scanner as usize]
        } else {
            core::slice::from_ref(rows)
        }
    }

    #[inline]
    pub(super) fn id(&self, row: u32) -> StateId {
        StateId(!self.cells[row as usize + 2])
    }

    pub(super) fn state(&self, row: u32) -> &State {
        &self.automaton.states[self.id(row)]
    }

    /// The items that could go on with a terminal, if a layout constraint may forbid that at once.
    #[inline]
    pub(super) fn guard(&self, row: u32, terminal: u32) -> Option<&[(RuleId, u32)]> {
        let cell = Some(self.action(row, terminal)).filter(|cell| cell & CONFLICT != 0)?;
        self.guards.get(self.conflicts[(cell & PAYLOAD) as usize].guard as usize).map(Vec::as_slice)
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
        let facts = &self.facts[rule as usize];
        let makes_node = facts.recorded && !self.syntax.symbols[facts.symbol].kind.is_leaf();
        let production = self.automaton.rules[RuleId(rule)].production.filter(|_| makes_node)?;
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
