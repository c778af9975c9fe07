//! Applies the order of productions within a move: to rivals for sure, and to ways by a guess, as `futures` has it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::automaton::{Entry, Question};
use super::learn::Lesson;
use super::scratch::{Cell, Scratch, Way};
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
                !cell.is_dropped
                    && cell.is_loose == cells[later].is_loose
                    && machine.facts[cell.rule as usize].ordered.is_some()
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
    let ways = &lesson.own.ways;
    let has_double = |(index, way): (usize, &Way)| ways[..index].iter().any(|other| other.top.state == way.top.state);
    if !ways.iter().enumerate().any(has_double) {
        return false;
    }
    let mut shapes = shapes_of(lesson);
    drop_twins(lesson, &mut shapes);
    let has_guessed = guess(lesson, &mut shapes).is_some();
    if shapes.has_used_trail {
        lesson.ask(Question::Trail);
    }
    has_guessed
}

fn drop_twins(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>) {
    let machine = lesson.scene.machine;
    let Scratch { cells, ways, .. } = &mut *lesson.own;
    let mut is_beaten = alloc::vec![false; ways.len()];
    for (later, earlier) in (0..ways.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier))) {
        let is_open = !is_beaten[earlier] && !is_beaten[later];
        let Some(twins) = is_open.then(|| twins(cells, ways[earlier].top, ways[later].top)).flatten() else { continue };
        let compare = |shapes: &mut Shapes<'_>| {
            let paths = [0, 1].map(|twin| {
                let own = || twins.iter().rev().map(|pair| pair[twin]);
                let states = [NONE].into_iter().chain(own().map(|cell| cells[cell as usize].entry.state)).collect();
                Path { states, phrases: own().map(|cell| shapes.of(cells, cell)).collect() }
            });
            futures::compare_twins(machine, shapes, paths)
        };
        if let Some(verdict) = compare(shapes).or_else(|| shapes.use_trail(cells).then(|| compare(shapes))?) {
            is_beaten[if verdict.is_le() { later } else { earlier }] = true;
        }
    }
    let mut is_beaten = is_beaten.into_iter();
    ways.retain(|_| is_beaten.next() == Some(false));
}

/// If two ways have just become twins: the cells below their tokens, down to where they meet.
fn twins(cells: &[Cell], ours: Entry, theirs: Entry) -> Option<Vec<[u32; 2]>> {
    let at = |cell: u32| cells.get(cell as usize);
    let is_new = at(ours.below)?.rule != NONE || at(theirs.below)?.rule != NONE;
    if (ours.state, ours.position) != (theirs.state, theirs.position) || !is_new {
        return None;
    }
    let mut pairs = Vec::new();
    let mut pair = [ours.below, theirs.below];
    while pair[0] != pair[1] {
        let [ours, theirs] = [at(pair[0])?.entry, at(pair[1])?.entry];
        if ours.state != theirs.state || pairs.len() == NEWEST {
            return None;
        }
        pairs.push(core::mem::replace(&mut pair, [ours.below, theirs.below]));
    }
    Some(pairs)
}

/// Keeps only one way, if all have the same states at their tops.
fn guess(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>) -> Option<()> {
    let machine = lesson.scene.machine;
    let Scratch { cells, ways, .. } = &*lesson.own;
    let are_alike = ways.len() > 1 && ways.iter().all(|way| way.top.state == ways[0].top.state);
    let state = |cell: u32| cells.get(cell as usize).map(|cell| cell.entry.state);
    if !are_alike || lesson.scene.input.has_scanners() {
        return None;
    }
    let mut rests: Vec<u32> = ways.iter().map(|way| way.top.below).collect();
    while rests.iter().all(|&rest| state(rest).is_some() && state(rest) == state(rests[0])) {
        rests.iter_mut().for_each(|rest| *rest = cells[*rest as usize].entry.below);
    }
    let states: Vec<u32> =
        rests.iter().map(|&rest| Some(lesson.state(rest)).filter(|&own| own != NONE)).collect::<Option<_>>()?;
    let is_one_stack = rests.iter().all(|&rest| rest == rests[0]);
    states.iter().find(|&&own| !is_one_stack && futures::is_likely(machine, own, states.iter().copied()))?;
    let first = |lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>| {
        let stacks: Vec<_> = rests.iter().map(|&rest| stack_of(lesson, shapes, rest)).collect::<Option<_>>()?;
        futures::guess(machine, shapes, &stacks)
    };
    let winner =
        first(lesson, shapes).or_else(|| shapes.use_trail(&lesson.own.cells).then(|| first(lesson, shapes))?)?;
    lesson.own.ways.swap(0, winner);
    lesson.own.ways.truncate(1);
    Some(())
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
