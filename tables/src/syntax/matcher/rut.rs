//! Passes over characters that leave the matcher as it was, as those of a comment do.
//!
//! The matcher is in a *rut* if a character has led from some items to the very same, and has made no call. The next
//! character then does so too, if each class that was asked about the one says the same of the other.

use alloc::vec::Vec;

use super::{Item, Matcher, Strictness};
use crate::syntax::{CharClass, SymbolId};

/// What has happened at the present offset.
#[derive(Default)]
pub(super) struct Rut<'a> {
    /// The items that went on here, and the size of the chart at that time.
    items: Vec<Item>,
    size: usize,
    /// The classes that were asked about the next character, each with its answer.
    pub answers: Vec<(&'a CharClass, bool)>,
    /// Whether no other character has been looked at.
    pub is_local: bool,
}

impl<'a> Matcher<'a> {
    /// Notes what the restrictions of a symbol ask about the next character.
    #[inline]
    pub(super) fn note_restrictions(&mut self, symbol: SymbolId) {
        let (Some(next), true) = (self.next, self.strictness != Strictness::NoRestrictions) else { return };
        for classes in &self.syntax.symbols[symbol].restrictions {
            let Some(first) = classes.first() else { continue };
            let is_member = first.contains(next.into());
            self.rut.answers.push((first, is_member));
            self.rut.is_local &= !is_member || classes.len() == 1;
        }
    }

    /// The items that are pending are to go on at `end`. Returns where they go on after the rut, if this is one.
    pub(super) fn leave_rut(&mut self, mut end: usize) -> usize {
        let (chart, rut) = (&mut self.chart, &mut self.rut);
        let size = chart.calls.len() + chart.waiters.len();
        if rut.is_local && rut.size == size && chart.later.is_empty() && rut.items == chart.pending {
            let can_end = chart.ends.last() == Some(&self.unread.start);
            let is_alike = |next: &char| rut.answers.iter().all(|&(class, was)| class.contains((*next).into()) == was);
            for next in self.text[end..self.unread.end].chars().take_while(is_alike) {
                chart.ends.extend(can_end.then_some(end));
                end += next.len_utf8();
            }
        }
        rut.items.clone_from(&chart.pending);
        rut.size = size;
        rut.answers.clear();
        rut.is_local = chart.later.is_empty() && !self.notes_obstacles;
        end
    }
}
