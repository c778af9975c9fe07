//! Layout constraints on threads.
//!
//! Most reductions of a thread lead to no shift, so their constraints are decided only once one does.

use alloc::vec::Vec;

use spinney_tables::Sight;

use super::{Action, Cell, FLAT, Threads};
use crate::NONE;
use crate::constraints::Extent;
use crate::forest::resolve::Offsets;
use crate::lr::forks::climb::{Climber, Link, Shifting, Stacks};
use crate::lr::scanning::input::Lexeme;
use crate::lr::stack::View;
use crate::tree::records::LEAF;

/// To look at so many reductions counts as much as to make a cell. In a cycle of empty phrases, each turn may look at
/// all the earlier ones.
const LOOKS_PER_CELL: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Measures {
    /// That of each cell, as far as they have been asked for. None if extents are shallow.
    extents: Vec<Extent>,
    children: Vec<Extent>,
    climber: Climber,
}

struct ThreadStacks<'a> {
    cells: &'a [Cell],
    extents: &'a [Extent],
    view: View<'a>,
    input: &'a dyn Offsets,
}

impl Threads {
    pub fn truncate(&mut self, cells: usize) {
        self.cells.truncate(cells);
        self.measures.extents.truncate(cells);
    }

    /// Whether a top may shift a lexeme to `target`. The cells from `unchecked` on have not been asked yet.
    #[inline(never)]
    pub(super) fn may_shift(
        &mut self,
        view: View<'_>,
        input: &dyn Offsets,
        top: u32,
        target: u32,
        lexeme: Lexeme,
        unchecked: u32,
    ) -> bool {
        self.measure(view, input);
        let Measures { extents, climber, .. } = &mut self.measures;
        let mut stacks = ThreadStacks { cells: &self.cells, extents, view, input };
        let shift = Shifting { top, target, lexeme, bytes: input.bytes(lexeme.start, lexeme.end) };
        climber.may_shift(view.context, &mut stacks, shift) && self.is_sound(view, input, top, None, unchecked)
    }

    /// Whether the reductions from the cell `unchecked` to a top keep their constraints, and then the rule `next`.
    #[inline(never)]
    pub(super) fn is_sound(
        &mut self,
        view: View<'_>,
        input: &dyn Offsets,
        top: u32,
        next: Option<u32>,
        unchecked: u32,
    ) -> bool {
        self.measure(view, input);
        let context = view.context;
        let Measures { extents, children, .. } = &mut self.measures;
        let stacks = ThreadStacks { cells: &self.cells, extents, view, input };
        let made_by = |top: u32| match self.cells.get(top as usize).filter(|_| top >= unchecked)? {
            &Cell { action: Action::Reduce(rule), previous, .. } => Some((rule, previous)),
            _ => None,
        };
        let first = next.map(|rule| (rule, top)).or_else(|| made_by(top));
        let mut looks = 0;
        let is_sound = core::iter::successors(first, |&(_, top)| made_by(top)).all(|(rule, top)| {
            looks += 1;
            let facts = &context.machine.facts[rule as usize];
            let Some(production) = facts.measured.filter(|_| facts.is_constrained) else { return true };
            children.clear();
            stacks.each_child(top, rule, Sight::DEEP, |extent| children.push(extent));
            children.reverse();
            context.judge.allows(context.syntax, production, children, context.judge.join_all(children))
        });
        self.ceiling = self.ceiling.saturating_sub(looks / LOOKS_PER_CELL);
        is_sound
    }

    /// Gives the new cells their extents.
    #[inline]
    fn measure(&mut self, view: View<'_>, input: &dyn Offsets) {
        // Recovery makes long runs of cells, in which even a shallow extent is far to seek.
        let extents = &mut self.measures.extents;
        let is_eager = self.lenient || !view.context.machine.has_shallow_extents();
        while let Some(cell) = self.cells.get(extents.len()).filter(|_| is_eager) {
            let extent = ThreadStacks { cells: &self.cells, extents, view, input }.of_cell(cell, 0);
            extents.push(extent);
        }
    }
}

impl ThreadStacks<'_> {
    /// That of the symbol on top. `levels` is how far down a hidden first token is looked for.
    #[inline]
    fn extent_of(&self, top: u32, levels: u8) -> Extent {
        let View { context, stack } = self.view;
        match (self.extents.get(top as usize), self.cells.get(top as usize)) {
            (Some(&extent), _) => extent,
            (None, Some(cell)) => self.of_cell(cell, levels),
            (None, None) => {
                let entry = ((top ^ FLAT) as usize).checked_sub(1).filter(|&entry| entry < stack.depth);
                entry.map_or(Extent::HOLLOW, |entry| stack.extent_of(context, entry, stack.depth))
            }
        }
    }

    fn of_cell(&self, cell: &Cell, levels: u8) -> Extent {
        let machine = self.view.context.machine;
        let judge = self.view.context.judge;
        let rule = match cell.action {
            Action::Shift(terminal) | Action::Close(terminal) => {
                return self.of_leaf(cell, machine.tags[terminal as usize]);
            }
            Action::Invent(_) => return Extent::HOLLOW,
            Action::Skip { .. } => return self.extent_of(self.before_skips(cell), levels),
            Action::Reduce(rule) => rule,
        };
        let Some(production) = machine.facts[rule as usize].measured else {
            return self.of_leaf(cell, machine.reductions[rule as usize].tag);
        };
        let is_plain = machine.hides_start.get(production.0 as usize).is_some_and(|&hides| !hides || levels == 0);
        if is_plain && self.extents.is_empty() {
            return self.first_token(cell);
        }
        let mut extent = Extent::HOLLOW;
        if !self.view.context.syntax.productions[production].ignores_layout {
            self.each_child(cell.previous, rule, levels.saturating_sub(1), |child| extent = judge.join(child, extent));
        }
        extent
    }

    fn of_leaf(&self, cell: &Cell, tag: u32) -> Extent {
        let is_leaf = tag != NONE && tag & LEAF != 0;
        if is_leaf { self.view.context.judge.token(self.input.bytes(cell.start, cell.end)) } else { Extent::HOLLOW }
    }

    /// That of a reduction: among the flat entries that it has taken, or else among the cells that led to it.
    fn first_token(&self, cell: &Cell) -> Extent {
        let View { context, stack } = self.view;
        if let Some(entry) = stack.entries[..stack.depth].get((cell.below ^ FLAT) as usize) {
            let extent = stack.first_token(context, entry.first as usize..stack.records.items.len());
            if !extent.is_hollow() {
                return extent;
            }
        }
        let earlier = core::iter::successors(Some(cell), |own| self.cells.get(own.previous as usize));
        let tokens = earlier.take_while(|own| own.end > cell.start).map(|own| match own.action {
            Action::Shift(terminal) | Action::Close(terminal) => {
                self.of_leaf(own, context.machine.tags[terminal as usize])
            }
            Action::Reduce(rule) => self.of_leaf(own, context.machine.reductions[rule as usize].tag),
            Action::Invent(_) | Action::Skip { .. } => Extent::HOLLOW,
        });
        tokens.fold(Extent::HOLLOW, |later, token| context.judge.join(token, later))
    }

    fn before_skips(&self, cell: &Cell) -> u32 {
        let is_skip = |cell: &&Cell| matches!(cell.action, Action::Skip { .. });
        let skips = core::iter::successors(Some(cell), |own| self.cells.get(own.previous as usize).filter(is_skip));
        skips.last().unwrap_or(cell).previous
    }

    /// The extents of what a rule would take from a top, the last first.
    #[inline]
    fn each_child(&self, mut top: u32, rule: u32, levels: u8, mut visit: impl FnMut(Extent)) {
        let machine = self.view.context.machine;
        for place in (0..machine.reductions[rule as usize].length).rev() {
            let Some(below) = self.below(top) else { return };
            if machine.child_at(rule, place).is_some() {
                visit(self.extent_of(top, levels));
            }
            top = below;
        }
    }

    #[inline]
    fn below(&self, top: u32) -> Option<u32> {
        let below = self.cells.get(top as usize).map_or(top.wrapping_sub(1), |cell| cell.below);
        (top != FLAT && below != NONE).then_some(below)
    }
}

impl Stacks for ThreadStacks<'_> {
    #[inline]
    fn state(&self, top: u32) -> u32 {
        self.cells.get(top as usize).map_or_else(|| self.view.stack.state_at((top ^ FLAT) as usize), |cell| cell.state)
    }

    #[inline]
    fn link(&mut self, top: u32, _: u32) -> Option<Link> {
        Some(Link { below: self.below(top)?, extent: self.extent_of(top, Sight::DEEP), next: NONE })
    }
}
