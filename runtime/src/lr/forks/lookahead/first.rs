//! Applies the order of productions within a move: to rivals for sure, and to ways by a guess, as `futures` has it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::automaton::{FLAT, Question};
use super::learn::{Cell, Lesson, Scratch, Way};
use super::shapes::{History, Shapes};
use crate::NONE;
use crate::lr::forks::futures::{self, DEEPEST, Path, is_likely};
use crate::lr::machine::is_row;

/// Longer ones have been tried when they were shorter.
const LONGEST_TWIN: usize = 3;

/// Only a parser whose grammar may have orders names [`REFEREE`], so no other has the code.
#[derive(Debug)]
pub(in crate::lr) struct Referee {
    /// Drops the rivals that come later, among the cells from one on.
    pub(super) drop_later: fn(&mut Lesson<'_>, usize),
    /// Drops the ways after the move whose twins come first.
    pub(super) drop_twins: fn(&mut Lesson<'_>),
    /// Keeps only one of the ways after the move, if it can. Returns whether it has.
    pub(super) guess: fn(&mut Lesson<'_>) -> bool,
}

pub(in crate::lr) const REFEREE: Referee = Referee { drop_later, drop_twins, guess };

fn shapes_of<'a>(lesson: &Lesson<'a>) -> Shapes<'a> {
    let scene = &lesson.scene;
    let has_lexer = !scene.input.has_scanners();
    Shapes::new(History { machine: scene.machine, automaton: scene.automaton, trail: scene.trail, has_lexer })
}

fn drop_later(lesson: &mut Lesson<'_>, first: usize) {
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

fn drop_twins(lesson: &mut Lesson<'_>) {
    let machine = lesson.scene.machine;
    let mut shapes = shapes_of(lesson);
    let Scratch { cells, ways, .. } = &mut *lesson.own;
    let mut is_beaten = alloc::vec![false; ways.len()];
    for (later, earlier) in (0..ways.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier))) {
        let pair = [&ways[earlier], &ways[later]];
        if is_beaten[earlier] || is_beaten[later] || !have_shifted_alike(pair) {
            continue;
        }
        let Some(entries) = twins(cells, pair.map(|way| way.top.below)) else { continue };
        let compare = |shapes: &mut Shapes<'_>| {
            let paths = entries.each_ref().map(|own| Path {
                states: own
                    .iter()
                    .map(|&cell| cells.get(cell as usize).map_or(NONE, |cell| cell.entry.state))
                    .collect(),
                phrases: own[1..].iter().map(|&cell| shapes.of(cells, cell)).collect(),
            });
            futures::compare_twins(machine, shapes, paths)
        };
        if let Some(verdict) = compare(&mut shapes).or_else(|| shapes.use_trail(cells).then(|| compare(&mut shapes))?) {
            is_beaten[if verdict.is_le() { later } else { earlier }] = true;
        }
    }
    let mut is_beaten = is_beaten.into_iter();
    ways.retain(|_| is_beaten.next() == Some(false));
    if shapes.has_used_trail {
        lesson.ask(Question::Trail);
    }
}

fn have_shifted_alike([ours, theirs]: [&Way; 2]) -> bool {
    (ours.top.state, ours.top.position) == (theirs.top.state, theirs.top.position)
}

/// The cells of two new twins, from where they meet upwards.
fn twins(cells: &[Cell], mut tops: [u32; 2]) -> Option<[Vec<u32>; 2]> {
    let mut twins = [Vec::new(), Vec::new()];
    while tops[0] != tops[1] {
        let [ours, theirs] = [cells.get(tops[0] as usize)?, cells.get(tops[1] as usize)?];
        let is_old = twins[0].is_empty() && ours.rule == NONE && theirs.rule == NONE;
        if is_old || ours.entry.state != theirs.entry.state || twins[0].len() == LONGEST_TWIN {
            return None;
        }
        twins.iter_mut().zip(tops).for_each(|(twin, top)| twin.insert(0, top));
        tops = [ours.entry.below, theirs.entry.below];
    }
    twins.iter_mut().for_each(|twin| twin.insert(0, tops[0]));
    Some(twins).filter(|twins| twins[0].len() > 1)
}

fn guess(lesson: &mut Lesson<'_>) -> bool {
    let machine = lesson.scene.machine;
    let (ways, cells) = (&lesson.own.ways, &lesson.own.cells);
    let states = ways.iter().map(|way| cells[way.top.below as usize].entry.state);
    let is_worth_it = ways.len() > 1
        && !lesson.scene.input.has_scanners()
        && ways.iter().all(|way| way.top.state == ways[0].top.state && is_row(way.shift))
        && states.clone().any(|state| is_likely(machine, state, states.clone()));
    if !is_worth_it {
        return false;
    }
    let mut shapes = shapes_of(lesson);
    let mut winner = first_way(lesson, &mut shapes);
    if winner.is_none() {
        lesson.ask(Question::Trail);
        winner = shapes.use_trail(&lesson.own.cells).then(|| first_way(lesson, &mut shapes)).flatten();
    }
    let Some(winner) = winner else { return false };
    lesson.own.ways.swap(0, winner);
    lesson.own.ways.truncate(1);
    true
}

fn first_way(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>) -> Option<usize> {
    let stacks: Vec<_> = (0..lesson.own.ways.len()).map(|way| stack_of(lesson, shapes, way)).collect::<Option<_>>()?;
    futures::guess(lesson.scene.machine, shapes, &stacks)
}

/// All the entries of a way before its shift, unless there are too many.
fn stack_of(lesson: &mut Lesson<'_>, shapes: &mut Shapes<'_>, way: usize) -> Option<Path<usize>> {
    let mut path = Path { states: Vec::new(), phrases: Vec::new() };
    let mut next = lesson.own.ways[way].top.below;
    while path.states.len() < DEEPEST {
        let entry = lesson.own.cells.get(next as usize).map(|cell| cell.entry);
        let state = entry.map_or_else(|| lesson.ask(Question::StateBelow(next ^ FLAT)), |entry| entry.state);
        if state == NONE {
            // The first state has no phrase.
            path.phrases.pop();
            path.states.reverse();
            path.phrases.reverse();
            return Some(path);
        }
        path.states.push(state);
        path.phrases.push(shapes.of(&lesson.own.cells, next));
        next = entry.map_or(next + 1, |entry| entry.below);
    }
    None
}
