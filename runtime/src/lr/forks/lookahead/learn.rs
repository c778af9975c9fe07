//! Works out one move, by doing all that each way can do before each lexeme.
//!
//! It may learn of the text and the flat stack only by asking questions, so that the move holds wherever their answers
//! are the same. It knows nothing of extents, so whatever a layout constraint could touch is left to the threads.

use alloc::vec::Vec;

use spinney_tables::{Id, RuleId};

use super::automaton::{
    Automaton, Entry, FLAT, Move, MoveId, Question, Spacing, StageId, Then, Turn, WayStep, WayStepId,
};
use super::first::Referee;
use super::nest::opens;
use super::read::{Reading, Scene, Trip};
use super::rivals::{Reject, Rivals};
use crate::error::Stop;
use crate::lr::context::Context;
use crate::lr::machine::{ACCEPT, Machine, PAYLOAD, REDUCE_WITH_CARE, is_row};
use crate::lr::scanning::input::Input;
use crate::lr::stack::{Reduced, Stack};
use crate::map::{FastMap, clear_map};
use crate::merit::Merit;
use crate::{NONE, sorting};

const MOST_WAYS: usize = 128;
/// The most entries of a stage, and the most cells on the way to one.
pub(super) const MOST_ENTRIES: usize = 512;
const MOST_CELLS: usize = 1536;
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
    neighbour: u32,
    way: u8,
}

impl Cell {
    fn new(entry: Entry, way: u8) -> Self {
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
    from: u8,
    lexeme: Option<u8>,
    shift: u32,
}

#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub cells: Vec<Cell>,
    /// The cells that are tops of ways at the position of the move.
    tops: Vec<u32>,
    /// Whether the stage has a contested entry.
    has_contests: bool,
    rejects: Vec<Reject>,
    /// Of the reductions before one lexeme: the last cell for each hash of a state and the entry below it. One that is
    /// left from an earlier lexeme does no harm, so they are never cleared.
    buckets: Vec<u32>,
    /// The first of those reductions, and whether any of them have rivals.
    first_cell: usize,
    has_rivals: bool,
    pub ways: Vec<Way>,
    /// The first cell that each rule has made from each top.
    made: FastMap<(u32, u32), u32>,
    answers: Vec<(Question, u32)>,
    entries: Vec<Entry>,
    /// For each cell, its place among `entries`, or `NONE`; or the first cell that is the same.
    places: Vec<u32>,
}

/// Where a move is wanted: from a stage, by a label. Its lexemes are those from `first` on.
pub(super) struct Juncture {
    pub stage: StageId,
    pub label: u32,
    pub first: usize,
}

pub(super) struct Lesson<'a> {
    context: &'a Context<'a>,
    pub scene: Scene<'a, dyn Input + 'a>,
    referee: Option<&'static Referee>,
    pub own: &'a mut Scratch,
}

impl Reading {
    #[inline(never)]
    pub fn learn(
        &self,
        trip: &mut Trip<'_>,
        stack: &Stack,
        input: &dyn Input,
        Juncture { stage, label, first }: Juncture,
    ) -> Result<MoveId, Stop> {
        let Trip { context, automaton, scratch, referee, .. } = trip;
        context.budget.check(0)?;
        let scene = self.scene(context.machine, automaton, stack, input, first);
        let mut lesson = Lesson { context, scene, referee: *referee, own: scratch };
        let turn_of = |position: u32| Turn(self.positions.partition_point(|&other| other < position) as u32);
        lesson.own.begin(automaton.entries(stage), |turn| self.pattern[turn.0 as usize - 1].turn);
        let ends = self.lexemes[first..].iter().map(|lexeme| turn_of(lexeme.end));
        let explored = (0..).zip(ends).try_for_each(|(lexeme, end)| lesson.explore(lexeme, end));
        if explored.is_ok() {
            lesson.own.share(automaton.entries(stage).len());
        }
        let is_guess = explored.is_ok() && referee.is_some_and(|referee| (referee.drop_ways)(&mut lesson));
        let lexemes = (self.lexemes.len() - first) as u8;
        let new = explored.and_then(|()| scratch.finish(context.machine, automaton));
        let opens = new.is_ok() && scratch.only_top().is_some_and(|top| opens(context.machine, top));
        let new = Move { lexemes, is_guess, opens, ..new.unwrap_or_else(Move::new) };
        if let Some((_, answer)) = scratch.answers.iter_mut().find(|answer| answer.0 == Question::Trail) {
            *answer = automaton.add_trail(&self.trail);
        }
        automaton.pay(scratch.cells.len());
        Ok(automaton.add_move(automaton.stages[stage].node, label, &scratch.answers, new))
    }
}

impl Trip<'_> {
    /// The move that puts some states on every way.
    #[inline(never)]
    pub fn learn_graft(&mut self, stage: StageId, label: u32, states: &[u32]) -> MoveId {
        let Self { context, automaton, scratch, .. } = self;
        scratch.begin(automaton.entries(stage), |turn| turn);
        for (index, &top) in scratch.tops.iter().enumerate() {
            let mut entry = scratch.cells[top as usize].entry;
            let mut below = top;
            for &state in states {
                entry = Entry { state, below, is_contested: false, position: None };
                below = scratch.cells.len() as u32;
                scratch.cells.push(Cell::new(entry, index as u8));
            }
            let top = Entry { position: Some(Turn(0)), ..entry };
            scratch.ways.push(Way { top, from: index as u8, lexeme: None, shift: 0 });
        }
        let new = scratch.finish(context.machine, automaton).unwrap_or_else(Move::new);
        automaton.pay(scratch.cells.len());
        automaton.add_move(automaton.stages[stage].node, label, &[], Move { grafts: states.len() as u16, ..new })
    }
}

impl Lesson<'_> {
    /// Adds a way for each shift of one lexeme.
    fn explore(&mut self, lexeme: u8, end: Turn) -> Result<(), Then> {
        let first_cell = self.own.cells.len();
        let first_way = self.own.ways.len();
        self.own.rejects.clear();
        self.own.first_cell = first_cell;
        self.own.has_rivals = false;
        for index in 0..self.own.tops.len() {
            self.follow(self.own.tops[index], lexeme, end)?;
        }
        let mut top = first_cell;
        while top < self.own.cells.len() {
            self.follow(top as u32, lexeme, end)?;
            top += 1;
        }
        if self.own.has_rivals && self.scene.machine.needs.any {
            return Err(Then::Threads);
        } else if self.own.has_rivals {
            (first_cell..top).for_each(|cell| self.own.cells[cell].merit = self.merit(&self.own.cells[cell]));
        } else if self.own.rejects.is_empty() && !self.own.has_contests {
            return Ok(());
        }
        if let Some(referee) = self.referee.filter(|_| self.own.rejects.is_empty()) {
            (referee.drop_rivals)(self, first_cell);
        }
        let Scratch { cells, rejects, ways, .. } = self.own;
        Rivals { machine: self.scene.machine, cells, first: first_cell }.settle(rejects)?;
        ways.extract_if(first_way.., |way| cells[way.top.below as usize].is_dropped).for_each(drop);
        Ok(())
    }

    /// Takes each action of one cell.
    #[inline(always)]
    fn follow(&mut self, top: u32, lexeme: u8, end: Turn) -> Result<(), Then> {
        let terminal = self.scene.lexemes[usize::from(lexeme)].terminal;
        let Cell { entry, way, .. } = self.own.cells[top as usize];
        let machine = self.scene.machine;
        if machine.needs.any && machine.guard(entry.state, terminal).is_some() {
            return Err(Then::Threads);
        }
        for action in machine.actions(entry.state, terminal) {
            if is_row(action) || action & ACCEPT != 0 {
                let entry = Entry { state: action & PAYLOAD, below: top, is_contested: false, position: Some(end) };
                self.own.ways.push(Way { top: entry, from: way, lexeme: Some(lexeme), shift: action });
            } else {
                self.reduce(top, action, lexeme)?;
            }
        }
        Ok(())
    }

    fn reduce(&mut self, top: u32, action: u32, lexeme: u8) -> Result<(), Then> {
        let machine = self.scene.machine;
        let rule = action & PAYLOAD;
        let last = self.own.cells[top as usize];
        let reduction = &machine.reductions[rule as usize];
        let facts = &machine.facts[rule as usize];
        if facts.is_constrained {
            return Err(Then::Threads);
        }
        let mut is_loose = last.is_loose || reduction.length == 0 && facts.gap.is_some();
        let may_end = Question::MayEnd { rule, before: is_loose.then_some(lexeme) };
        if facts.looks_ahead && action & REDUCE_WITH_CARE != 0 && self.ask(may_end) == 0 {
            self.own.cells[top as usize].leads_to_loser = true;
            return Ok(());
        }
        if facts.rejectable && is_loose {
            let spacing = self.ask(Question::Spacing(lexeme));
            // The phrase could then be rejected by a later move.
            if spacing == Spacing::Shared as u32 {
                return Err(Then::Graph);
            }
            is_loose = spacing == Spacing::Layout as u32;
        }
        let below = self.pop(top, reduction.length);
        if facts.reject {
            self.own.rejects.push(Reject { rule, top, below, is_loose });
            return Ok(());
        }
        let beneath = self.state(below);
        let state = Some(beneath).filter(|&row| is_row(row)).and_then(|row| machine.goto(row, reduction));
        let (Some(state), 0..MOST_CELLS) = (state, self.own.cells.len()) else { return Err(Then::Graph) };
        let entry = Entry { state, below, is_contested: false, position: None };
        self.own.add(Cell { rule, previous: top, is_loose, ..Cell::new(entry, last.way) });
        Ok(())
    }

    fn pop(&self, mut top: u32, mut count: u32) -> u32 {
        while let Some(cell) = self.own.cells.get(top as usize).filter(|_| count > 0) {
            top = cell.entry.below;
            count -= 1;
        }
        top.saturating_add(count)
    }

    /// That of a cell or of a part of the flat stack; `NONE` below the bottom.
    pub fn state(&mut self, top: u32) -> u32 {
        let state = self.own.cells.get(top as usize).map(|cell| cell.entry.state);
        state.unwrap_or_else(|| self.ask(Question::StateBelow(top ^ FLAT)))
    }

    pub fn ask(&mut self, question: Question) -> u32 {
        let known = self.own.answers.iter().find(|known| known.0 == question).map(|known| known.1);
        known.unwrap_or_else(|| {
            let answer = self.scene.answer(question);
            self.own.answers.push((question, answer));
            answer
        })
    }

    /// That of a reduction. Its last child already has its own.
    fn merit(&self, &Cell { rule, previous, .. }: &Cell) -> Merit {
        let last = &self.own.cells[previous as usize];
        let machine = self.scene.machine;
        let syntax = self.context.syntax;
        let stored = &machine.automaton.rules[RuleId(rule)];
        let Some(production) = stored.production.map(|id| &syntax.productions[id]) else {
            return Merit::neutral(syntax.symbols[machine.facts[rule as usize].symbol].rank);
        };
        // A child on the flat stack may have any rank that its symbol can have.
        Merit::of(syntax, production, || match stored.places[..] {
            [_] if last.rule != NONE => last.merit.rank,
            _ => syntax.symbols[production.symbols[0]].rank,
        })
    }
}

impl Scratch {
    /// `later` gives the turn that waiting ways have among the positions of the move.
    fn begin(&mut self, entries: &[Entry], later: impl Fn(Turn) -> Turn) {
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
    fn add(&mut self, mut cell: Cell) {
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

    /// Each lexeme has made its own reductions, from the cell `first` on. Where two have made the same, as a keyword and
    /// a name often do, their ways come to rest on the same cells. A reject of the one can then be seen to reach the other.
    fn share(&mut self, first: usize) {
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
    fn only_top(&self) -> Option<u32> {
        let [first, .., last] = self.ways[..] else { return None };
        ((first.top.position, first.top.state) == (last.top.position, last.top.state)).then_some(first.top.state)
    }

    fn finish(&mut self, machine: &Machine, automaton: &mut Automaton) -> Result<Move, Then> {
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
