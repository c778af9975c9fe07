//! Of rivals whose productions have an order, drops those that come later.
//!
//! Their trees are first compared as far as this move has made them. If that does not decide, the phrases of the stage
//! are rebuilt from the trail, and the move then holds only after the same trail.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use spinney_tables::{ProductionId, RuleId};

use super::automaton::{Automaton, FLAT, MoveId};
use super::learn::Cell;
use crate::NONE;
use crate::forest::graph::mix;
use crate::lr::machine::Machine;
use crate::order::{self, Trees};

/// A longer trail is unlikely to come again.
const LONGEST_TRAIL: usize = 24;

/// [`drop_later`]. Only a parser whose grammar may have orders names that, so no other has the code.
pub(in crate::lr) type DropLater = fn(Contest<'_>) -> Evidence;

pub(in crate::lr) struct Contest<'a> {
    pub(super) machine: &'a Machine,
    pub(super) automaton: &'a Automaton,
    pub(super) trail: &'a [MoveId],
    /// Whether two tokens that start in one place are the same.
    pub(super) has_lexer: bool,
    pub(super) cells: &'a mut [Cell],
    /// The cells from this one on are the reductions.
    pub(super) first: usize,
}

/// What the verdicts rest on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lr) enum Evidence {
    Stage,
    Trail,
}

pub(in crate::lr) fn drop_later(contest: Contest<'_>) -> Evidence {
    let mut judge = Judge { contest, shapes: Shapes::default(), of_cells: Vec::new(), evidence: Evidence::Stage };
    for later in judge.contest.first..judge.contest.cells.len() {
        for earlier in judge.contest.first..later {
            if judge.are_rivals(earlier, later)
                && let Some(verdict) = judge.compare(earlier, later)
            {
                judge.drop(if verdict.is_le() { later } else { earlier });
            }
        }
    }
    judge.evidence
}

struct Judge<'a> {
    contest: Contest<'a>,
    shapes: Shapes,
    /// The shape of each cell, as far as it has been asked for.
    of_cells: Vec<Option<usize>>,
    evidence: Evidence,
}

/// A node of a tree. A *closed* one has no production.
struct Shape {
    production: Option<ProductionId>,
    children: Range<usize>,
    size: u32,
    /// Equal for equal trees that start in one place.
    fingerprint: u64,
}

#[derive(Default)]
struct Shapes {
    all: Vec<Shape>,
    children: Vec<usize>,
}

/// The fingerprint of each token. That of another closed shape is its cell, or its place on the flat stack.
const TOKEN: u32 = NONE;

impl Judge<'_> {
    fn are_rivals(&self, a: usize, b: usize) -> bool {
        let Contest { machine, cells, .. } = &self.contest;
        let (a, b) = (&cells[a], &cells[b]);
        let is_ordered = |cell: &Cell| {
            let production = production_of(machine, cell.rule).map(|id| &machine.syntax.productions[id]);
            !cell.is_dropped && production.is_some_and(|own| machine.syntax.order(own).is_some())
        };
        (a.entry.state, a.entry.below, a.is_loose) == (b.entry.state, b.entry.below, b.is_loose)
            && is_ordered(a)
            && is_ordered(b)
    }

    fn compare(&mut self, a: usize, b: usize) -> Option<Ordering> {
        let [ours, theirs] = [a, b].map(|cell| self.shape(cell as u32));
        let verdict = order::compare(&self.contest.machine.syntax, &self.shapes, ours, theirs);
        let Contest { has_lexer, trail, .. } = self.contest;
        if verdict.is_some() || self.evidence == Evidence::Trail || !has_lexer || trail.len() > LONGEST_TRAIL {
            return verdict;
        }
        self.evidence = Evidence::Trail;
        self.rebuild_stage();
        self.compare(a, b)
    }

    /// With all that was made from it.
    fn drop(&mut self, loser: usize) {
        let cells = &mut *self.contest.cells;
        cells[loser].is_dropped = true;
        for index in loser + 1..cells.len() {
            cells[index].is_dropped |= cells[cells[index].previous as usize].is_dropped;
        }
    }

    /// That of a cell, or of an entry of the flat stack. Those that it was made from come first, so nothing recurses far.
    fn shape(&mut self, cell: u32) -> usize {
        if cell & FLAT != 0 {
            return self.shapes.closed(cell);
        }
        self.of_cells.resize(self.contest.cells.len(), None);
        let cells = &*self.contest.cells;
        let made = core::iter::successors(Some(cell as usize), |&own| Some(cells.get(own)?.previous as usize));
        let missing: Vec<usize> = made.take_while(|&own| self.of_cells.get(own) == Some(&None)).collect();
        for index in missing.into_iter().rev() {
            self.of_cells[index] = Some(self.new_shape(index));
        }
        self.of_cells[cell as usize].unwrap_or_default()
    }

    fn new_shape(&mut self, index: usize) -> usize {
        let Contest { machine, has_lexer, .. } = self.contest;
        let Cell { rule, previous: mut top, entry, .. } = self.contest.cells[index];
        if rule == NONE {
            let is_token =
                machine.entered_by(entry.state).is_some_and(|(own, _)| machine.syntax.symbols[own].kind.is_leaf());
            return self.shapes.closed(if has_lexer && is_token { TOKEN } else { index as u32 });
        }
        let mut children = Vec::new();
        for _ in 0..machine.reductions[rule as usize].length {
            children.push(self.shape(top));
            top = self.contest.cells.get(top as usize).map_or(top.saturating_add(1), |cell| cell.entry.below);
        }
        children.reverse();
        self.shapes.reduced(machine, rule, &children, if has_lexer { TOKEN } else { index as u32 })
    }

    /// Gives the entries of the stage the shapes that the trail has made.
    fn rebuild_stage(&mut self) {
        self.of_cells.fill(None);
        let cells = &*self.contest.cells;
        let tops: Vec<usize> = (0..self.contest.first).filter(|&cell| cells[cell].entry.position.is_some()).collect();
        for (way, mut cell) in (0..).zip(tops) {
            for shape in self.replay(way).into_iter().rev() {
                let Some(&Cell { entry, .. }) = self.contest.cells.get(cell) else { break };
                self.of_cells[cell] = (!entry.is_contested).then_some(shape);
                cell = entry.below as usize;
            }
        }
    }

    /// The shapes on the stack of a way, as far as that differs from the flat one.
    fn replay(&mut self, mut way: u8) -> Vec<usize> {
        let Contest { machine, automaton, trail, .. } = self.contest;
        let mut steps = Vec::new();
        for &id in trail.iter().rev() {
            steps.push(automaton.step(id, way));
            way = automaton.step(id, way).from;
        }
        let mut stack = alloc::vec![self.shapes.closed(FLAT)];
        let mut flat = FLAT;
        for step in steps.into_iter().rev() {
            for &rule in automaton.rules(step) {
                let length = machine.reductions[rule as usize].length as usize;
                while stack.len() < length {
                    flat += 1;
                    stack.insert(0, self.shapes.closed(flat));
                }
                let children = stack.split_off(stack.len() - length);
                stack.push(self.shapes.reduced(machine, rule, &children, TOKEN));
            }
            stack.push(self.shapes.closed(TOKEN));
        }
        stack
    }
}

/// None for a rule that makes no node.
fn production_of(machine: &Machine, rule: u32) -> Option<ProductionId> {
    let facts = &machine.facts[rule as usize];
    let makes_node = facts.recorded && !machine.syntax.symbols[facts.symbol].kind.is_leaf();
    machine.automaton.rules[RuleId(rule)].production.filter(|_| makes_node)
}

impl Shapes {
    fn closed(&mut self, fingerprint: u32) -> usize {
        self.all.push(Shape { production: None, children: 0..0, size: 1, fingerprint: fingerprint.into() });
        self.all.len() - 1
    }

    /// `otherwise` is its fingerprint if the rule makes a leaf.
    fn reduced(&mut self, machine: &Machine, rule: u32, children: &[usize], otherwise: u32) -> usize {
        let Some(id) = production_of(machine, rule) else { return self.closed(otherwise) };
        let production = &machine.syntax.productions[id];
        if let ([only], true) = (children, machine.syntax.is_list_chain(production)) {
            return *only;
        }
        let seed = mix(0, production.origin.0.into());
        let fingerprint = children.iter().fold(seed, |all, &child| mix(all, self.all[child].fingerprint));
        let size = children.iter().fold(1u32, |all, &child| all.saturating_add(self.all[child].size));
        let first = self.children.len();
        self.children.extend_from_slice(children);
        self.all.push(Shape { production: Some(id), children: first..self.children.len(), size, fingerprint });
        self.all.len() - 1
    }
}

impl Trees for Shapes {
    type Node = usize;

    fn are_same(&self, a: usize, b: usize) -> bool {
        self.all[a].fingerprint == self.all[b].fingerprint
    }

    fn size(&self, node: usize) -> u32 {
        self.all[node].size
    }

    fn production(&self, node: usize) -> Option<ProductionId> {
        self.all[node].production
    }

    fn children(&self, node: usize, add: &mut impl FnMut(usize)) {
        self.children[self.all[node].children.clone()].iter().copied().for_each(add);
    }

    fn compare_closed(&self, _: usize, _: usize) -> Option<Ordering> {
        None
    }
}
