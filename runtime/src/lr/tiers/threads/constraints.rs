//! Layout constraints on threads. In a grammar that has any, each cell has an extent.

use super::{Action, FLAT, Threads, View};
use crate::NONE;
use crate::constraints::Extent;
use crate::lr::constraints::{Link, Stacks};
use crate::lr::scan::input::{Input, Lexeme};
use crate::tree::records::LEAF;

struct ThreadStacks<'a> {
    threads: &'a Threads,
    view: View<'a>,
}

impl Stacks for ThreadStacks<'_> {
    #[inline]
    fn state(&self, top: u32) -> u32 {
        self.threads.state(self.view.stack, top)
    }

    #[inline]
    fn link(&mut self, top: u32, _: u32) -> Option<Link> {
        let (below, _) = self.threads.pop(self.view.stack, top, 1, 0)?;
        Some(Link { below, extent: self.threads.extent_of(self.view, top), next: NONE })
    }
}

impl Threads {
    pub fn truncate(&mut self, cells: usize) {
        self.cells.truncate(cells);
        self.extents.truncate(cells);
    }

    #[inline(never)]
    pub(super) fn may_shift<I: Input + ?Sized>(
        &mut self,
        view: View<'_>,
        input: &I,
        (top, target): (u32, u32),
        lexeme: Lexeme,
    ) -> bool {
        self.measure(view, input);
        let mut climber = core::mem::take(&mut self.climber);
        let token = (lexeme, input.bytes(lexeme.start, lexeme.end));
        let may = climber.may_shift(view.context, &mut ThreadStacks { threads: self, view }, (top, target), token);
        self.climber = climber;
        may
    }

    #[inline(never)]
    pub(super) fn keeps_constraints<I: Input + ?Sized>(
        &mut self,
        view: View<'_>,
        input: &I,
        top: u32,
        rule: u32,
    ) -> bool {
        let context = view.context;
        let Some(production) = context.machine.facts[rule as usize].measured else { return true };
        self.measure(view, input);
        self.gather(view, top, rule);
        context.judge.allows(context.syntax, production, &self.children, context.judge.join_all(&self.children))
    }

    /// Gives the new cells their extents.
    fn measure<I: Input + ?Sized>(&mut self, view: View<'_>, input: &I) {
        let (machine, judge) = (view.context.machine, view.context.judge);
        while let Some(&cell) = self.cells.get(self.extents.len()) {
            let leaf = |tag: u32| match tag != NONE && tag & LEAF != 0 {
                true => judge.token(input.bytes(cell.start, cell.end)),
                false => Extent::HOLLOW,
            };
            let extent = match cell.action {
                Action::Shift(terminal) => leaf(machine.tags[terminal as usize]),
                Action::Invent(_) => Extent::HOLLOW,
                Action::Skip { .. } => self.extent_of(view, cell.previous),
                Action::Reduce(rule) => match machine.facts[rule as usize].measured {
                    Some(production) if !view.context.syntax.productions[production].ignores_layout => {
                        self.gather(view, cell.previous, rule);
                        judge.join_all(&self.children)
                    }
                    _ => leaf(machine.reductions[rule as usize].tag),
                },
            };
            self.extents.push(extent);
        }
    }

    /// Makes `children` the extents of what a rule would take from a top.
    fn gather(&mut self, view: View<'_>, mut top: u32, rule: u32) {
        let machine = view.context.machine;
        self.children.clear();
        for place in (0..machine.reductions[rule as usize].length).rev() {
            let Some((below, _)) = self.pop(view.stack, top, 1, 0) else { break };
            if machine.child_at(rule, place).is_some() {
                self.children.push(self.extent_of(view, top));
            }
            top = below;
        }
        self.children.reverse();
    }

    /// That of the symbol on top.
    #[inline]
    fn extent_of(&self, view: View<'_>, top: u32) -> Extent {
        match (self.extents.get(top as usize), (top ^ FLAT).checked_sub(1)) {
            (Some(&extent), _) => extent,
            (None, Some(entry)) if (entry as usize) < view.stack.depth => {
                view.stack.extent_of(entry as usize, view.stack.depth)
            }
            _ => Extent::HOLLOW,
        }
    }
}
