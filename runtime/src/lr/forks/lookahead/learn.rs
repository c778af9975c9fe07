//! Works out one move, by doing all that each way can do before each lexeme.
//!
//! It may learn of the text and the flat stack only by asking questions, so that the move holds wherever their answers
//! are the same. It knows nothing of extents, so whatever a layout constraint could touch is left to the threads.

use spinney_tables::RuleId;

use super::automaton::{Entry, FLAT, Move, MoveId, Question, Spacing, StageId, Then, Turn};
use super::first::Referee;
use super::nest::opens;
use super::read::{Reading, Scene, Trip};
use super::rivals::{Reject, Rivals};
use super::scratch::{Cell, Scratch, Way};
use crate::NONE;
use crate::error::Stop;
use crate::lr::context::Context;
use crate::lr::machine::{ACCEPT, PAYLOAD, REDUCE_WITH_CARE, is_row};
use crate::lr::scanning::input::Input;
use crate::lr::stack::Stack;
use crate::merit::Merit;

/// The most cells on the way to a stage.
const MOST_CELLS: usize = 1536;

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
