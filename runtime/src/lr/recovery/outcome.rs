//! What the winning attempt comes to: the actions to replay, and the literal to name in the message.

use alloc::vec::Vec;

use spinney_tables::TerminalId;

use super::complete::Completed;
use super::search::{Attempt, Search};
use crate::error::{Missing, spellings};
use crate::interval::Interval;
use crate::lr::forks::threads::Action;
use crate::lr::stack::View;

impl Search<'_> {
    /// The cells that led to a top, the first first, as far as the shift that proves progress. The parser proper decides
    /// the rest. Returns whether there is such a shift.
    pub(super) fn first_repair(&self, top: u32) -> (Vec<u32>, bool) {
        let cell = |index: &u32| self.threads.cells.get(*index as usize);
        let mut path: Vec<u32> = core::iter::successors(Some(top), |index| Some(cell(index)?.previous)).collect();
        path.pop();
        path.reverse();
        let proof = path.iter().filter_map(cell).position(|cell| match cell.action {
            Action::Shift(terminal) => cell.end > self.error || TerminalId(terminal).is_end(),
            _ => false,
        });
        path.truncate(proof.map_or(path.len(), |last| last + 1));
        (path, proof.is_some())
    }

    /// The top to replay up to. `None` if the input has ended, and no phrase that is open can be finished.
    pub(super) fn top_of(&mut self, winner: &Attempt) -> Option<u32> {
        winner.threads.iter().find_map(|thread| match self.first_repair(thread.top) {
            (path, true) => path.last().copied(),
            (_, false) => self.close_all(thread.top),
        })
    }

    /// The literal that a repair starts by inventing, if it skips nothing and that literal is not one of many.
    pub(super) fn missing(&mut self, winner: &Attempt, top: u32) -> Option<Missing> {
        let machine = self.view.context.machine;
        let syntax = self.view.context.syntax;
        let (path, _) = self.first_repair(top);
        let mut cells = path.iter().map(|&index| (index, self.threads.cells[index as usize]));
        if cells.clone().any(|(_, cell)| matches!(cell.action, Action::Skip { .. } | Action::Close(_))) {
            return None;
        }
        let (index, terminal, at) = cells.find_map(|(index, cell)| match cell.action {
            Action::Invent(terminal) => Some((index, TerminalId(terminal), cell.end)),
            _ => None,
        })?;
        let literal = machine.automaton.terminals[terminal].symbol?;
        let is_telling = !winner.is_arbitrary || self.is_often_forgotten(index);
        let after = self.input.bytes(at.saturating_sub(1), at).end;
        (is_telling && !spellings(syntax, literal).is_empty()).then_some(Missing { literal, at: after })
    }

    /// Closes every phrase and ends the parse.
    fn close_all(&mut self, mut top: u32) -> Option<u32> {
        let View { context, stack } = self.view;
        // Text that was skipped to the end of the input goes after all that is invented.
        let skip = self.threads.cells.get(top as usize).and_then(|cell| match cell.action {
            Action::Skip { from } => Some((cell.previous, Interval::new(from, cell.end))),
            _ => None,
        });
        top = skip.map_or(top, |(before, _)| before);
        // Each round pops at least one symbol.
        for _ in 0..stack.depth + self.threads.cells.len() + 2 {
            match self.complete(top, self.error, &mut |_| {})? {
                Completed::Phrase(next) => top = next,
                Completed::Input { top: last, terminal } => {
                    let target = context.machine.state(self.threads.state(stack, last)).shift(terminal)?;
                    let last = skip.map_or(last, |(_, span)| self.threads.skip(stack, last, span).top);
                    let row = context.machine.row(target);
                    return Some(self.threads.push(row, last, Interval::empty_at(0), Action::Invent(terminal.0), last));
                }
            }
        }
        None
    }
}
