//! Applies the order of productions within a move: to rivals for sure, and to ways by a *guess*.
//!
//! With `file : batch*` and `batch : line+`, a second line may go on with the batch or start the next, and neither way
//! ever dies. But whatever follows, the tree of the first way comes before that of the second. So only the first goes
//! on. If it reads the whole text, the guess was right; if not, the text is parsed again without guesses.

use alloc::vec::Vec;
use core::cmp::Ordering;

use spinney_tables::{Growth, Order, RuleId, SymbolId};

use super::automaton::{FLAT, Question};
use super::learn::{Cell, Lesson};
use super::shapes::{History, Shapes, production_of};
use crate::NONE;
use crate::lr::machine::{Machine, is_row};

/// The most entries on the stack of a guess, and the most productions that are closed on one.
const DEEPEST: usize = 32;
const MOST_CLOSINGS: usize = 64;

/// Only a parser whose grammar may have orders names [`REFEREE`], so no other has the code.
#[derive(Debug)]
pub(in crate::lr) struct Referee {
    /// Drops the rivals that come later, among the cells from one on.
    pub(super) drop_later: fn(&mut Lesson<'_>, usize),
    /// Keeps only one of the ways after the move, if it can. Returns whether it has.
    pub(super) guess: fn(&mut Lesson<'_>) -> bool,
}

pub(in crate::lr) const REFEREE: Referee = Referee { drop_later, guess };

fn shapes_of<'a>(lesson: &Lesson<'a>) -> Shapes<'a> {
    let scene = &lesson.scene;
    let has_lexer = !scene.input.has_scanners();
    Shapes::new(History { machine: scene.machine, automaton: scene.automaton, trail: scene.trail, has_lexer })
}

fn order_of(machine: &Machine, rule: u32) -> Option<Order> {
    machine.syntax.order(&machine.syntax.productions[production_of(machine, rule)?])
}

fn drop_later(lesson: &mut Lesson<'_>, first: usize) {
    let machine = lesson.scene.machine;
    let mut shapes = shapes_of(lesson);
    let cells = &mut lesson.own.cells[..];
    let place = |cell: &Cell| (cell.entry.state, cell.entry.below, cell.is_loose);
    let takes_part = |cell: &Cell| !cell.is_dropped && order_of(machine, cell.rule).is_some();
    for later in first..cells.len() {
        for earlier in first..later {
            if place(&cells[earlier]) != place(&cells[later])
                || !takes_part(&cells[earlier])
                || !takes_part(&cells[later])
            {
                continue;
            }
            let compare = |shapes: &mut Shapes<'_>| {
                let [ours, theirs] = [earlier, later].map(|cell| shapes.of(cells, cell as u32));
                shapes.compare(ours, theirs)
            };
            match compare(&mut shapes).or_else(|| shapes.use_trail(cells).then(|| compare(&mut shapes))?) {
                Some(Ordering::Greater) => drop_with_heirs(cells, earlier),
                Some(_) => drop_with_heirs(cells, later),
                None => {}
            }
        }
    }
    if shapes.has_used_trail {
        lesson.ask(Question::Trail);
    }
}

fn drop_with_heirs(cells: &mut [Cell], loser: usize) {
    cells[loser].is_dropped = true;
    for index in loser + 1..cells.len() {
        cells[index].is_dropped |= cells[cells[index].previous as usize].is_dropped;
    }
}

/// A guess is made only where it is all but sure to be right: all ways have shifted to one state, and the one that is
/// kept starts the next item of a greedy list.
fn guess(lesson: &mut Lesson<'_>) -> bool {
    let machine = lesson.scene.machine;
    let (ways, cells) = (&lesson.own.ways, &lesson.own.cells);
    let adds_item = |&(rule, dot): &(RuleId, u32)| {
        let is_list = production_of(machine, rule.0).is_some_and(|id| machine.syntax.productions[id].is_list());
        dot == 1 && is_list && order_of(machine, rule.0).is_some_and(|order| order.growth == Growth::Greedy)
    };
    let goes_on = |cell: u32| machine.state(cells[cell as usize].entry.state).items.iter().any(adds_item);
    let has_one_top = ways.iter().all(|way| way.top.state == ways[0].top.state && is_row(way.shift));
    if ways.len() < 2 || lesson.scene.input.has_scanners() || !has_one_top {
        return false;
    }
    let candidates: Vec<usize> = (0..ways.len()).filter(|&way| goes_on(ways[way].top.below)).collect();
    if candidates.is_empty() {
        return false;
    }
    let mut shapes = shapes_of(lesson);
    let mut winner = first_way(lesson, &mut shapes, &candidates);
    if winner.is_none() && shapes.use_trail(&lesson.own.cells) {
        lesson.ask(Question::Trail);
        winner = first_way(lesson, &mut shapes, &candidates);
    }
    let Some(winner) = winner else { return false };
    lesson.own.ways.swap(0, winner);
    lesson.own.ways.truncate(1);
    true
}

/// The candidate all of whose trees come before all those of the other ways.
fn first_way(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>, candidates: &[usize]) -> Option<usize> {
    let trees: Vec<Vec<usize>> =
        (0..lesson.own.ways.len()).map(|way| trees_of(lesson, shapes, way)).collect::<Option<_>>()?;
    let is_before = |ours: usize, theirs: usize| shapes.compare(ours, theirs) == Some(Ordering::Less);
    candidates.iter().copied().find(|&way| {
        let mut others = (0..trees.len()).filter(|&other| other != way).flat_map(|other| &trees[other]);
        others.all(|&theirs| trees[way].iter().all(|&ours| is_before(ours, theirs)))
    })
}

/// The trees of the whole text that a way can become, each with an unknown rest.
fn trees_of(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>, way: usize) -> Option<Vec<usize>> {
    let machine = lesson.scene.machine;
    let mut states = Vec::new();
    let mut phrases = Vec::new();
    let mut next = lesson.own.ways[way].top.below;
    while states.len() < DEEPEST {
        let entry = lesson.own.cells.get(next as usize).map(|cell| cell.entry);
        let state = entry.map_or_else(|| lesson.ask(Question::StateBelow(next ^ FLAT)), |entry| entry.state);
        if state == NONE {
            // The first state has no phrase.
            phrases.pop();
            states.reverse();
            phrases.reverse();
            let mut closer =
                Closer { machine, shapes, states, phrases, chain: Vec::new(), closings: 0, trees: Vec::new() };
            return closer.close_top().map(|()| closer.trees).filter(|trees| !trees.is_empty());
        }
        states.push(state);
        phrases.push(shapes.of(&lesson.own.cells, next));
        next = entry.map_or(next + 1, |entry| entry.below);
    }
    None
}

/// Closes the productions that are under way on a stack, in each way that its states allow.
struct Closer<'a, 'b> {
    machine: &'a Machine,
    shapes: &'a mut Shapes<'b>,
    states: Vec<u32>,
    /// One between each two states.
    phrases: Vec<usize>,
    /// The symbols that have been closed, and where they start.
    chain: Vec<(SymbolId, usize)>,
    closings: usize,
    trees: Vec<usize>,
}

impl Closer<'_, '_> {
    fn close_top(&mut self) -> Option<()> {
        let machine = self.machine;
        let top = self.phrases.len();
        let items = machine.state(self.states[top]).items.iter();
        let mut open = items.filter(|&&(rule, dot)| dot < machine.reductions[rule.0 as usize].length);
        open.try_for_each(|&(rule, dot)| self.close(rule.0, top.checked_sub(dot as usize)?..top, None))
    }

    fn close(&mut self, rule: u32, phrases: core::ops::Range<usize>, inner: Option<usize>) -> Option<()> {
        let machine = self.machine;
        let facts = &machine.facts[rule as usize];
        let start = phrases.start;
        // One more layer on a phrase that is under way would only add to what is unknown.
        if self.chain.contains(&(facts.symbol, start)) {
            return Some(());
        }
        self.closings += 1;
        order_of(machine, rule).filter(|_| self.closings <= MOST_CLOSINGS)?;
        let mut children = self.phrases[phrases].to_vec();
        children.extend(inner.into_iter().chain([self.shapes.unknown()]));
        let shape = self.shapes.reduced(rule, &children)?;
        if facts.is_start {
            self.trees.push(shape);
            return Some(());
        }
        self.chain.push((facts.symbol, start));
        let after = machine.goto(self.states[start], &machine.reductions[rule as usize])?;
        for &(parent, dot) in &machine.state(after).items {
            self.close(parent.0, (start + 1).checked_sub(dot as usize)?..start, Some(shape))?;
        }
        self.chain.pop().map(drop)
    }
}
