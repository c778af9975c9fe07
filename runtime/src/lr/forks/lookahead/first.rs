//! Applies the order of productions within a move: to rivals for sure, and to ways by a guess, as `futures` has it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::automaton::{Entry, Question};
use super::learn::{Cell, Lesson};
use super::shapes::{History, Shapes};
use crate::NONE;
use crate::lr::forks::futures::{self, DEEPEST, NEWEST, Path};

/// Only a parser whose grammar may have orders names [`REFEREE`], so no other has the code.
#[derive(Debug)]
pub(in crate::lr) struct Referee {
    /// Drops the rivals that come later, among the cells from one on.
    pub(super) drop_rivals: fn(&mut Lesson<'_>, usize),
    /// Drops the ways after the move that come later. Returns whether that took a guess.
    pub(super) drop_ways: fn(&mut Lesson<'_>) -> bool,
}

pub(in crate::lr) const REFEREE: Referee = Referee { drop_rivals, drop_ways };

fn shapes_of<'a>(lesson: &Lesson<'a>) -> Shapes<'a> {
    let scene = &lesson.scene;
    let has_lexer = !scene.input.has_scanners();
    Shapes::new(History { machine: scene.machine, automaton: scene.automaton, trail: scene.trail, has_lexer })
}

fn drop_rivals(lesson: &mut Lesson<'_>, first: usize) {
    let machine = lesson.scene.machine;
    let mut shapes = shapes_of(lesson);
    let cells = &mut lesson.own.cells[..];
    for later in first..cells.len() {
        cells[later].is_dropped |= cells[cells[later].previous as usize].is_dropped;
        let mut next = cells[later].first_rival as usize;
        while next < later && !cells[later].is_dropped {
            let earlier = next;
            next = cells[earlier].next_rival as usize;
            let takes_part = |cell: &Cell| {
                !cell.is_dropped && cell.is_loose == cells[later].is_loose && machine.ordered(cell.rule).is_some()
            };
            if !takes_part(&cells[earlier]) || !takes_part(&cells[later]) {
                continue;
            }
            let compare = |shapes: &mut Shapes<'_>| {
                let [ours, theirs] = [earlier, later].map(|cell| shapes.of(cells, cell as u32));
                shapes.compare(ours, theirs)
            };
            match compare(&mut shapes).or_else(|| shapes.use_trail(cells).then(|| compare(&mut shapes))?) {
                Some(Ordering::Greater) => drop_with_heirs(&mut cells[..=later], earlier),
                Some(_) => cells[later].is_dropped = true,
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

fn drop_ways(lesson: &mut Lesson<'_>) -> bool {
    let count = lesson.own.ways.len();
    let mut shapes = shapes_of(lesson);
    let mut is_beaten = alloc::vec![false; count];
    let mut has_guessed = false;
    for (later, earlier) in (0..count).flat_map(|later| (0..later).map(move |earlier| (later, earlier))) {
        let pair = [earlier, later].map(|way| lesson.own.ways[way].top);
        let is_open = !is_beaten[earlier] && !is_beaten[later];
        let Some(alike) = is_open.then(|| Alike::of(&lesson.own.cells, pair)).flatten() else { continue };
        let is_guess = alike.rests[0] != alike.rests[1];
        if is_guess && !may_guess(lesson, alike.rests) {
            continue;
        }
        let first = |lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>| match is_guess {
            true => guess(lesson, shapes, alike.rests),
            false => first_twin(lesson, shapes, &alike),
        };
        let mut winner = first(lesson, &mut shapes);
        if winner.is_none() && shapes.use_trail(&lesson.own.cells) {
            winner = first(lesson, &mut shapes);
        }
        if let Some(winner) = winner {
            is_beaten[if winner == 0 { later } else { earlier }] = true;
            has_guessed |= is_guess;
        }
    }
    let mut is_beaten = is_beaten.into_iter();
    lesson.own.ways.retain(|_| is_beaten.next() == Some(false));
    if shapes.has_used_trail {
        lesson.ask(Question::Trail);
    }
    has_guessed
}

/// Two ways that have just come to have the same states at their tops.
struct Alike {
    /// The cells with those states, from the top down, but for the token.
    cells: Vec<[u32; 2]>,
    /// What is below those. For twins it is the same.
    rests: [u32; 2],
}

impl Alike {
    fn of(cells: &[Cell], [ours, theirs]: [Entry; 2]) -> Option<Self> {
        let at = |cell: u32| cells.get(cell as usize);
        let is_new = at(ours.below)?.rule != NONE || at(theirs.below)?.rule != NONE;
        if (ours.state, ours.position) != (theirs.state, theirs.position) || !is_new {
            return None;
        }
        let mut alike = Self { cells: Vec::new(), rests: [ours.below, theirs.below] };
        while let Some((ours, theirs)) = at(alike.rests[0]).zip(at(alike.rests[1]))
            && alike.rests[0] != alike.rests[1]
            && ours.entry.state == theirs.entry.state
        {
            alike.cells.push(core::mem::replace(&mut alike.rests, [ours.entry.below, theirs.entry.below]));
        }
        Some(alike).filter(|alike| alike.cells.len() <= NEWEST)
    }
}

fn first_twin(lesson: &Lesson<'_>, shapes: &mut Shapes<'_>, twins: &Alike) -> Option<usize> {
    let cells = &lesson.own.cells;
    let paths = [0, 1].map(|twin| {
        let own = || twins.cells.iter().rev().map(|pair| pair[twin]);
        let states = [NONE].into_iter().chain(own().map(|cell| cells[cell as usize].entry.state)).collect();
        Path { states, phrases: own().map(|cell| shapes.of(cells, cell)).collect() }
    });
    futures::compare_twins(lesson.scene.machine, shapes, paths).map(|verdict| usize::from(verdict.is_gt()))
}

fn may_guess(lesson: &mut Lesson<'_>, tops: [u32; 2]) -> bool {
    let states = tops.map(|top| lesson.state(top));
    let is_likely = |&state: &u32| futures::is_likely(lesson.scene.machine, state, states.into_iter());
    !lesson.scene.input.has_scanners() && !states.contains(&NONE) && states.iter().any(is_likely)
}

fn guess(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>, tops: [u32; 2]) -> Option<usize> {
    let stacks = [stack_of(lesson, shapes, tops[0])?, stack_of(lesson, shapes, tops[1])?];
    futures::guess(lesson.scene.machine, shapes, &stacks)
}

/// All the entries from one down, unless there are too many.
fn stack_of(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>, mut next: u32) -> Option<Path<usize>> {
    let mut path = Path { states: Vec::new(), phrases: Vec::new() };
    while path.states.len() < DEEPEST {
        let state = lesson.state(next);
        if state == NONE {
            // The first state has no phrase.
            path.phrases.pop();
            path.states.reverse();
            path.phrases.reverse();
            return Some(path);
        }
        path.states.push(state);
        path.phrases.push(shapes.of(&lesson.own.cells, next));
        next = lesson.own.cells.get(next as usize).map_or(next + 1, |cell| cell.entry.below);
    }
    None
}
