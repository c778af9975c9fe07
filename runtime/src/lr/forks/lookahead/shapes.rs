//! The trees on the stacks of a lesson, as far as they are known.
//!
//! At first the phrases of the stage are *closed*: nothing is known of their insides. They can be rebuilt from the
//! trail, and the move then holds only after the same trail.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use spinney_tables::ProductionId;

use super::automaton::{Automaton, FLAT, LONGEST_TRAIL, MoveId};
use super::scratch::Cell;
use crate::NONE;
use crate::forest::graph::mix;
use crate::lr::machine::Machine;
use crate::lr::stack::Reduced;
use crate::order::{self, Trees};

/// The fingerprint of each token. That of another closed shape is its cell, or its place on the flat stack.
const TOKEN: u32 = NONE;
const USUAL_SHAPES: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct History<'a> {
    pub machine: &'a Machine,
    pub automaton: &'a Automaton,
    pub trail: &'a [MoveId],
    /// Whether two tokens that start in one place are the same.
    pub has_lexer: bool,
}

struct Shape {
    production: Option<ProductionId>,
    children: Range<usize>,
    size: u32,
    /// Equal for equal trees that start in one place.
    fingerprint: u64,
}

pub(super) struct Shapes<'a> {
    history: History<'a>,
    all: Vec<Shape>,
    children: Vec<usize>,
    /// The shape of each cell, as far as it has been asked for.
    of_cells: Vec<Option<usize>>,
    /// A stack of shapes that wait for their parent, and of cells that wait for their shapes.
    pending: Vec<usize>,
    pub has_used_trail: bool,
}

impl<'a> Shapes<'a> {
    pub fn new(history: History<'a>) -> Self {
        let all = Vec::with_capacity(USUAL_SHAPES);
        let [children, pending] = [(); 2].map(|()| Vec::with_capacity(USUAL_SHAPES));
        Self { history, all, children, of_cells: Vec::new(), pending, has_used_trail: false }
    }

    pub fn compare(&self, a: usize, b: usize) -> Option<Ordering> {
        order::compare(&self.history.machine.syntax, self, a, b)
    }

    /// That of a cell, or of an entry of the flat stack. Those that it was made from come first, so nothing recurses
    /// far.
    pub fn of(&mut self, cells: &[Cell], cell: u32) -> usize {
        if cell & FLAT != 0 {
            return self.closed(cell);
        }
        self.of_cells.resize(cells.len(), None);
        let made = core::iter::successors(Some(cell as usize), |&own| Some(cells.get(own)?.previous as usize));
        let known = self.pending.len();
        self.pending.extend(made.take_while(|&own| self.of_cells.get(own) == Some(&None)));
        while self.pending.len() > known
            && let Some(index) = self.pending.pop()
        {
            self.of_cells[index] = Some(self.make(cells, index));
        }
        self.of_cells[cell as usize].unwrap_or_default()
    }

    fn make(&mut self, cells: &[Cell], index: usize) -> usize {
        let History { machine, has_lexer, .. } = self.history;
        let Cell { rule, previous: mut top, entry, .. } = cells[index];
        if entry.is_contested {
            return self.closed(index as u32);
        }
        if rule == NONE {
            let symbol = machine.entered_by(entry.state).map(|(symbol, _)| &machine.syntax.symbols[symbol]);
            let is_token = has_lexer && symbol.is_some_and(|symbol| symbol.kind.is_leaf());
            return self.closed(if is_token { TOKEN } else { index as u32 });
        }
        let length = machine.reductions[rule as usize].length as usize;
        for _ in 0..length {
            let child = self.of(cells, top);
            self.pending.push(child);
            top = cells.get(top as usize).map_or(top.saturating_add(1), |cell| cell.entry.below);
        }
        let first = self.pending.len() - length;
        self.pending[first..].reverse();
        self.reduce(rule, length).unwrap_or_else(|| self.closed(if has_lexer { TOKEN } else { index as u32 }))
    }

    /// Opens the phrases of the stage, if that has not been done and can be. Shapes must then be asked for again.
    pub fn use_trail(&mut self, cells: &[Cell]) -> bool {
        let History { has_lexer, trail, .. } = self.history;
        if !has_lexer || core::mem::replace(&mut self.has_used_trail, true) || trail.len() > LONGEST_TRAIL {
            return false;
        }
        self.of_cells.clear();
        self.of_cells.resize(cells.len(), None);
        let tops = (0..cells.len()).filter(|&cell| cells[cell].entry.position.is_some());
        for (way, mut cell) in (0..).zip(tops) {
            self.replay(way);
            for shape in self.pending.drain(..).rev() {
                let Some(Cell { entry, .. }) = cells.get(cell) else { break };
                self.of_cells[cell] = (!entry.is_contested).then_some(shape);
                cell = entry.below as usize;
            }
        }
        true
    }

    /// Leaves pending the shapes on the stack of a way of the stage, as far as that differs from the flat one.
    fn replay(&mut self, mut way: u8) {
        let History { machine, automaton, trail, .. } = self.history;
        let mut steps = Vec::with_capacity(trail.len());
        for &id in trail.iter().rev() {
            steps.push((automaton.step(id, way), automaton.moves[id].grafts));
            way = automaton.step(id, way).from;
        }
        let mut flat = FLAT;
        let top = self.closed(flat);
        self.pending.push(top);
        let token = self.closed(TOKEN);
        for (step, grafts) in steps.into_iter().rev() {
            for &Reduced { rule, .. } in automaton.reductions(step) {
                let length = machine.reductions[rule as usize].length as usize;
                while self.pending.len() < length {
                    flat += 1;
                    let below = self.closed(flat);
                    self.pending.insert(0, below);
                }
                let shape = self.reduce(rule, length).unwrap_or(token);
                self.pending.push(shape);
            }
            // What is grafted is the same for all ways, as a token is.
            self.pending.extend(core::iter::repeat_n(token, grafts.max(1).into()));
        }
    }

    fn closed(&mut self, fingerprint: u32) -> usize {
        self.all.push(Shape { production: None, children: 0..0, size: 1, fingerprint: fingerprint.into() });
        self.all.len() - 1
    }

    /// Takes so many of the pending shapes for children. None if the rule makes no node that has an order.
    fn reduce(&mut self, rule: u32, length: usize) -> Option<usize> {
        let machine = self.history.machine;
        let mut children = self.pending.drain(self.pending.len() - length..);
        let id = machine.facts[rule as usize].ordered?;
        // The chain from `A+` to `A*` leaves no node.
        if machine.reductions[rule as usize].tag == NONE {
            return children.next();
        }
        let mut fingerprint = mix(0, machine.syntax.productions[id].origin.0.into());
        let mut size = 1u32;
        let first = self.children.len();
        for child in children {
            fingerprint = mix(fingerprint, self.all[child].fingerprint);
            size = size.saturating_add(self.all[child].size);
            self.children.push(child);
        }
        self.all.push(Shape { production: Some(id), children: first..self.children.len(), size, fingerprint });
        Some(self.all.len() - 1)
    }
}

impl Trees for Shapes<'_> {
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
