//! The cells and ways of a move while it is being worked out, and the stage that they make.

use alloc::vec::Vec;

use spinney_tables::Id;

use super::automaton::{Automaton, Entry, Move, Question, Then, Turn, WayStep, WayStepId};
use super::rivals::Reject;
use crate::lr::machine::{ACCEPT, Machine};
use crate::lr::stack::Reduced;
use crate::map::{FastMap, clear_map};
use crate::merit::Merit;
use crate::{NONE, sorting};

const MOST_WAYS: usize = 128;
/// Those of a stage.
pub(super) const MOST_ENTRIES: usize = 512;
const BUCKETS: usize = 1 << 10;

/// An entry of the stage, or one that the move makes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub entry: Entry,
    /// The rule that made it, and the top before that; or `NONE` for both.
    pub rule: u32,
    pub previous: u32,
    /// Whether it ends after the layout, in an empty phrase that lies there.
    pub is_loose: bool,
    /// Known only where there are rivals.
    pub merit: Merit,
    pub is_dropped: bool,
    /// Whether something made from it was restricted, rejected or beaten.
    pub leads_to_loser: bool,
    /// The first of it and its rivals, and the next after it; `NONE` if there is none.
    pub first_rival: u32,
    pub next_rival: u32,
    /// The cell before it in its bucket.
    pub neighbour: u32,
    pub way: u8,
}

impl Cell {
    pub fn new(entry: Entry, way: u8) -> Self {
        let merit = Merit::default();
        Self {
            entry,
            rule: NONE,
            previous: NONE,
            is_loose: false,
            merit,
            is_dropped: false,
            leads_to_loser: false,
            first_rival: NONE,
            next_rival: NONE,
            neighbour: NONE,
            way,
        }
    }
}

/// A cell and its rivals, in order.
pub(super) fn rivals(cells: &[Cell], cell: usize) -> impl Iterator<Item = usize> {
    let at = |index: u32| Some(index as usize).filter(|_| index != NONE);
    core::iter::successors(at(cells[cell].first_rival), move |&rival| at(cells[rival].next_rival))
}

/// A way after the move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    pub top: Entry,
    pub from: u8,
    pub lexeme: Option<u8>,
    pub shift: u32,
}

#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub cells: Vec<Cell>,
    /// The cells that are tops of ways at the position of the move.
    pub tops: Vec<u32>,
    /// Whether the stage has a contested entry.
    pub has_contests: bool,
    pub rejects: Vec<Reject>,
    /// Of the reductions before one lexeme: the last cell for each hash of a state and the entry below it. One that is
    /// left from an earlier lexeme does no harm, so they are never cleared.
    buckets: Vec<u32>,
    /// The first of those reductions, and whether any of them have rivals.
    pub first_cell: usize,
    pub has_rivals: bool,
    pub ways: Vec<Way>,
    /// The first cell that each rule has made from each top.
    made: FastMap<(u32, u32), u32>,
    pub answers: Vec<(Question, u32)>,
    entries: Vec<Entry>,
    /// For each cell, its place among `entries`, or `NONE`; or the first cell that is the same.
    places: Vec<u32>,
}

impl Scratch {
    /// `later` gives the turn that waiting ways have among the positions of the move.
    pub fn begin(&mut self, entries: &[Entry], later: impl Fn(Turn) -> Turn) {
        let Self { cells, tops, ways, answers, .. } = self;
        cells.clear();
        tops.clear();
        ways.clear();
        answers.clear();
        let mut way = 0;
        for &entry in entries {
            match entry.position {
                Some(Turn(0)) => tops.push(cells.len() as u32),
                Some(turn) => {
                    let top = Entry { position: Some(later(turn)), ..entry };
                    ways.push(Way { top, from: way, lexeme: None, shift: 0 });
                }
                None => {}
            }
            cells.push(Cell::new(entry, way));
            way += u8::from(entry.position.is_some());
        }
        self.has_contests = entries.iter().any(|entry| entry.is_contested);
        self.buckets.resize(BUCKETS, NONE);
    }

    /// Adds a reduction, and links it with its rivals.
    #[inline]
    pub fn add(&mut self, mut cell: Cell) {
        let Entry { state, below, .. } = cell.entry;
        let index = self.cells.len() as u32;
        let hash = (state ^ below.rotate_left(16)).wrapping_mul(0x9E37_79B1) >> (u32::BITS - BUCKETS.ilog2());
        let is_current = |other: &u32| (self.first_cell as u32..index).contains(other);
        let last = Some(core::mem::replace(&mut self.buckets[hash as usize], index)).filter(is_current);
        cell.neighbour = last.unwrap_or(NONE);
        cell.first_rival = index;
        let mut next = cell.neighbour;
        while let Some(other) = self.cells.get_mut(next as usize) {
            if (other.entry.state, other.entry.below) == (state, below) {
                other.next_rival = index;
                cell.first_rival = other.first_rival;
                self.has_rivals = true;
                break;
            }
            next = other.neighbour;
        }
        self.cells.push(cell);
    }

    /// Each lexeme has made its own reductions, from the cell `first` on. Where two have made the same, as a keyword
    /// and a name often do, their ways come to rest on the same cells. A reject of the one can then be seen to reach
    /// the other.
    pub fn share(&mut self, first: usize) {
        let Self { cells, ways, places: originals, made, .. } = self;
        let mut lexemes = ways.iter().filter_map(|way| way.lexeme);
        if lexemes.next().is_none_or(|first| lexemes.all(|other| other == first)) {
            return;
        }
        clear_map(made);
        originals.clear();
        originals.extend(0..cells.len() as u32);
        let original = |originals: &[u32], cell: u32| originals.get(cell as usize).copied().unwrap_or(cell);
        for index in first..cells.len() {
            let cell = &mut cells[index];
            cell.entry.below = original(originals, cell.entry.below);
            if !cell.is_dropped && !cell.entry.is_contested {
                originals[index] = *made.entry((cell.rule, original(originals, cell.previous))).or_insert(index as u32);
            }
        }
        ways.iter_mut().for_each(|way| way.top.below = original(originals, way.top.below));
    }

    /// The state that all ways have on top, if they are several and at one position.
    pub fn only_top(&self) -> Option<u32> {
        let [first, .., last] = self.ways[..] else { return None };
        ((first.top.position, first.top.state) == (last.top.position, last.top.state)).then_some(first.top.state)
    }

    pub fn finish(&mut self, machine: &Machine, automaton: &mut Automaton) -> Result<Move, Then> {
        // Ways in one order make one stage, however they came about.
        sorting::sort_by_key(&mut self.ways, |way| (way.top.position, machine.id(way.top.state)));
        let Self { ways, cells, .. } = &*self;
        let is_contested = |way: &Way| {
            let below = |cell: &&Cell| cells.get(cell.entry.below as usize);
            core::iter::successors(cells.get(way.top.below as usize), below).any(|cell| cell.entry.is_contested)
        };
        let ending = ways.iter().find(|way| way.shift & ACCEPT != 0);
        let can_end = ending.is_none_or(|way| ways.len() == 1 && machine.ends_plainly(way.top.state));
        if !can_end || ways.len() > MOST_WAYS || ways.iter().all(is_contested) {
            return Err(Then::Graph);
        }
        let positions = ways.iter().filter_map(|way| way.top.position).fold(0, |all, turn| all | 1 << turn.0);
        let then = match ways.len() {
            1 => Then::Settled,
            _ => Then::Stage(automaton.stage(machine, self.entries(positions)?)),
        };
        let first_step = WayStepId::new(automaton.steps.len());
        self.ways.iter().for_each(|way| self.add_step(automaton, way));
        Ok(Move { first_step, positions, ..Move::new(then) })
    }

    /// The entries of the next stage: those of each way in turn, from its top down to where it meets an earlier way.
    fn entries(&mut self, positions: u64) -> Result<&[Entry], Then> {
        let Self { cells, ways, entries, places, .. } = self;
        entries.clear();
        places.clear();
        places.resize(cells.len(), NONE);
        for Way { top, .. } in ways.iter() {
            let position = top.position.map(|turn| Turn((positions & ((1 << turn.0) - 1)).count_ones()));
            let mut entry = Entry { position, ..*top };
            while let Some(place) = places.get_mut(entry.below as usize).filter(|place| **place == NONE) {
                *place = entries.len() as u32 + 1;
                entries.push(Entry { below: *place, ..entry });
                entry = Entry { position: None, ..cells[entry.below as usize].entry };
            }
            entries.push(Entry { below: places.get(entry.below as usize).copied().unwrap_or(entry.below), ..entry });
        }
        if entries.len() > MOST_ENTRIES { Err(Then::Graph) } else { Ok(entries) }
    }

    fn add_step(&self, automaton: &mut Automaton, way: &Way) {
        let cells = &self.cells;
        let last = way.lexeme.and(cells.get(way.top.below as usize));
        let made = core::iter::successors(last, |cell| cells.get(cell.previous as usize));
        let mut made =
            made.filter(|cell| cell.rule != NONE).map(|cell| Reduced { rule: cell.rule, state: cell.entry.state });
        let reductions = automaton.add_reductions(&mut made);
        automaton.steps.push(WayStep { from: way.from, lexeme: way.lexeme, reductions, shift: way.shift });
    }
}
