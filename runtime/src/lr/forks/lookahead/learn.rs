//! Works out one move, by doing all that each way can do before each lexeme.
//!
//! It may learn of the text and the flat stack only by asking questions, so that the move holds wherever their answers
//! are the same.

use alloc::vec::Vec;

use spinney_tables::{Id, RuleId};

use super::automaton::{
    Automaton, Entry, FLAT, Move, MoveId, Question, Spacing, StageId, Then, Turn, WayStep, WayStepId,
};
use super::first::Referee;
use super::rivals::{Reject, Rivals};
use super::{Scene, Scout};
use crate::error::Stop;
use crate::lr::context::Context;
use crate::lr::machine::{ACCEPT, Machine, PAYLOAD, REDUCE_WITH_CARE, is_row};
use crate::lr::scanning::input::Input;
use crate::lr::stack::Stack;
use crate::map::{FastMap, clear_map};
use crate::merit::Merit;
use crate::{NONE, sorting};

const MOST_WAYS: usize = 128;
/// The most entries of a stage, and the most cells on the way to one.
const MOST_ENTRIES: usize = 512;
const MOST_CELLS: usize = 1536;

/// An entry of the stage, or one that the move makes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub entry: Entry,
    /// The rule that made it, and the top before that; or `NONE` for both.
    pub rule: u32,
    pub previous: u32,
    /// Whether it ends after the layout, in an empty phrase that lies there.
    pub is_loose: bool,
    pub merit: Merit,
    pub is_dropped: bool,
    /// Whether something made from it was restricted, rejected or beaten.
    pub leads_to_loser: bool,
    /// The first of it and its rivals, and the next after it; `NONE` if there is none.
    pub first_rival: u32,
    pub next_rival: u32,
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
    rejects: Vec<Reject>,
    /// Of the reductions before one lexeme: the last cell with each state on each entry.
    last_rivals: FastMap<(u32, u32), u32>,
    pub ways: Vec<Way>,
    answers: Vec<(Question, u32)>,
    entries: Vec<Entry>,
    /// For each cell, its place among `entries`, or `NONE`.
    places: Vec<u32>,
}

/// Where a move is wanted: from a stage, by a label, at a position. Its lexemes are those from `first` on.
pub(super) struct Juncture {
    pub stage: StageId,
    pub label: u32,
    pub at: u32,
    pub first: usize,
}

pub(super) struct Lesson<'a> {
    context: &'a Context<'a>,
    pub scene: Scene<'a, dyn Input + 'a>,
    referee: Option<&'static Referee>,
    pub own: &'a mut Scratch,
}

impl Scout {
    #[inline(never)]
    pub(super) fn learn(
        &mut self,
        context: &Context<'_>,
        stack: &Stack,
        input: &dyn Input,
        Juncture { stage, label, at, first }: Juncture,
    ) -> Result<MoveId, Stop> {
        context.budget.check(0)?;
        let scene = Scene {
            machine: context.machine,
            stack,
            input,
            at,
            lexemes: &self.lexemes[first..],
            positions: &self.positions,
            automaton: &self.automaton,
            trail: &self.trail,
        };
        let mut lesson = Lesson { context, scene, referee: self.referee, own: &mut self.scratch };
        let turn_of = |position: u32| Turn(self.positions.partition_point(|&other| other < position) as u32);
        lesson.begin(self.automaton.entries(stage), |turn| self.pattern[turn.0 as usize - 1].turn);
        let ends = self.lexemes[first..].iter().map(|lexeme| turn_of(lexeme.end));
        let explored = (0..).zip(ends).try_for_each(|(lexeme, end)| lesson.explore(lexeme, end));
        let is_guess = explored.is_ok() && self.referee.is_some_and(|referee| (referee.drop_ways)(&mut lesson));
        let lexemes = self.lexemes.len() - first;
        let new = explored.and_then(|()| self.scratch.finish(context.machine, &mut self.automaton, lexemes));
        let new = new.map(|new| Move { is_guess, ..new });
        let new =
            new.unwrap_or_else(|then| Move { then, first_step: WayStepId(0), lexemes: 0, positions: 0, is_guess });
        if let Some((_, answer)) = self.scratch.answers.iter_mut().find(|answer| answer.0 == Question::Trail) {
            *answer = self.automaton.add_trail(&self.trail);
        }
        self.automaton.pay(self.scratch.cells.len());
        Ok(self.automaton.add_move(stage, label, &self.scratch.answers, new))
    }
}

impl Lesson<'_> {
    /// `later` gives the turn that waiting ways have among the positions of the move.
    fn begin(&mut self, entries: &[Entry], later: impl Fn(Turn) -> Turn) {
        let Scratch { cells, ways, answers, .. } = self.own;
        cells.clear();
        ways.clear();
        answers.clear();
        let mut way = 0;
        for &entry in entries {
            cells.push(Cell::new(entry, way));
            if let Some(turn) = entry.position.filter(|turn| turn.0 > 0) {
                ways.push(Way {
                    top: Entry { position: Some(later(turn)), ..entry },
                    from: way,
                    lexeme: None,
                    shift: 0,
                });
            }
            way += u8::from(entry.position.is_some());
        }
    }

    /// Adds a way for each shift of one lexeme.
    fn explore(&mut self, lexeme: u8, end: Turn) -> Result<(), Then> {
        let machine = self.scene.machine;
        let terminal = self.scene.lexemes[usize::from(lexeme)].terminal;
        let first_cell = self.own.cells.len();
        let first_way = self.own.ways.len();
        self.own.rejects.clear();
        clear_map(&mut self.own.last_rivals);
        let mut top = 0;
        while let Some(&cell) = self.own.cells.get(top) {
            if top >= first_cell || cell.entry.position == Some(Turn(0)) {
                for action in machine.actions(cell.entry.state, terminal) {
                    if is_row(action) || action & ACCEPT != 0 {
                        let entry = Entry {
                            state: action & PAYLOAD,
                            below: top as u32,
                            is_contested: false,
                            position: Some(end),
                        };
                        self.own.ways.push(Way { top: entry, from: cell.way, lexeme: Some(lexeme), shift: action });
                    } else {
                        self.reduce(top as u32, action, lexeme)?;
                    }
                }
            }
            top += 1;
        }
        if let Some(referee) = self.referee.filter(|_| self.own.rejects.is_empty()) {
            (referee.drop_rivals)(self, first_cell);
        }
        let Scratch { cells, rejects, ways, .. } = self.own;
        Rivals { machine, cells, first: first_cell }.settle(rejects)?;
        ways.extract_if(first_way.., |way| cells[way.top.below as usize].is_dropped).for_each(drop);
        Ok(())
    }

    fn reduce(&mut self, top: u32, action: u32, lexeme: u8) -> Result<(), Then> {
        let machine = self.scene.machine;
        let rule = action & PAYLOAD;
        let last = self.own.cells[top as usize];
        let reduction = &machine.reductions[rule as usize];
        let facts = &machine.facts[rule as usize];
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
        let merit = self.merit(rule, &last);
        let Scratch { cells, last_rivals, .. } = self.own;
        let index = cells.len() as u32;
        let mut first_rival = index;
        if let Some(rival) = last_rivals.insert((state, below), index) {
            cells[rival as usize].next_rival = index;
            first_rival = cells[rival as usize].first_rival;
        }
        cells.push(Cell { rule, previous: top, is_loose, merit, first_rival, ..Cell::new(entry, last.way) });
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

    /// That of a reading by a rule, whose last child is `last`.
    fn merit(&self, rule: u32, last: &Cell) -> Merit {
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
    fn finish(&mut self, machine: &Machine, automaton: &mut Automaton, lexemes: usize) -> Result<Move, Then> {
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
        Ok(Move { then, first_step, lexemes: lexemes as u8, positions, is_guess: false })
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
        let first = automaton.rules.len();
        let last = way.lexeme.and(cells.get(way.top.below as usize));
        let made = core::iter::successors(last, |cell| cells.get(cell.previous as usize));
        automaton.rules.extend(made.map(|cell| cell.rule).filter(|&rule| rule != NONE));
        automaton.rules[first..].reverse();
        let rules = first as u32..automaton.rules.len() as u32;
        automaton.steps.push(WayStep { from: way.from, lexeme: way.lexeme, rules, shift: way.shift });
    }
}
