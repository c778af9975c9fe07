//! Chooses among the reductions before one lexeme.
//!
//! Two cells are *rivals* if they have the same state on the same entry. They are then readings of the same text, and
//! whatever can follow one can follow the other, so only one need go on. With `"nil" -> Exp {prefer}` and `Id -> Exp`,
//! that is the first. Where nothing tells rivals apart, the one that goes on is *contested*.

use super::automaton::Then;
use super::scratch::{Cell, rivals};
use crate::lr::machine::{Machine, RuleFacts};

/// A reject that has matched the text from the entry `below` up to the cell `top`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reject {
    pub rule: u32,
    pub top: u32,
    pub below: u32,
    pub is_loose: bool,
}

pub(super) struct Rivals<'a> {
    pub machine: &'a Machine,
    pub cells: &'a mut [Cell],
    /// The cells from this one on are the reductions. Each comes after those that it was made from.
    pub first: usize,
}

impl Rivals<'_> {
    /// Drops the cells that do not go on, with all that was made from them.
    pub fn settle(mut self, rejects: &[Reject]) -> Result<(), Then> {
        self.apply_rejects(rejects)?;
        self.drop_beaten();
        self.merge_equals()?;
        self.pass_contests_up();
        debug_assert!(self.is_settled(), "a cell that goes on has a rival, or rests on a dropped one");
        Ok(())
    }

    fn is_settled(&self) -> bool {
        let kept = || self.cells[self.first..].iter().filter(|cell| !cell.is_dropped);
        kept().enumerate().all(|(index, cell)| {
            !self.cells[cell.previous as usize].is_dropped && !kept().take(index).any(|other| are_rivals(cell, other))
        })
    }

    fn facts(&self, rule: u32) -> &RuleFacts {
        &self.machine.facts[rule as usize]
    }

    fn apply_rejects(&mut self, rejects: &[Reject]) -> Result<(), Then> {
        for index in self.first..self.cells.len() {
            let cell = self.cells[index];
            let own = self.facts(cell.rule);
            let reaches = |reject: &&Reject| {
                let facts = self.facts(reject.rule);
                (facts.group, facts.cohort, reject.is_loose) == (own.group, own.cohort, cell.is_loose)
            };
            let mut reaching = rejects.iter().filter(reaches).peekable();
            let is_rejected = reaching.peek().is_some();
            // On another entry, it may or may not have matched the same text.
            if is_rejected && reaching.all(|reject| reject.below != cell.entry.below) {
                return Err(Then::Threads);
            }
            self.drop_if(index, is_rejected);
        }
        // A reject that itself rests on a rejected node does not count.
        if rejects.iter().any(|reject| self.cells[reject.top as usize].is_dropped) { Err(Then::Graph) } else { Ok(()) }
    }

    fn drop_beaten(&mut self) {
        for index in self.first..self.cells.len() {
            let cell = &self.cells[index];
            let beats = |other: &Cell| !other.is_dropped && self.beats(other, cell);
            let is_beaten = rivals(self.cells, index).any(|other| other != index && beats(&self.cells[other]));
            self.drop_if(index, is_beaten);
        }
    }

    fn merge_equals(&mut self) -> Result<(), Then> {
        for index in (self.first..self.cells.len()).rev() {
            let Cell { previous, is_dropped, leads_to_loser, .. } = self.cells[index];
            self.cells[previous as usize].leads_to_loser |= is_dropped || leads_to_loser;
        }
        for index in self.first..self.cells.len() {
            self.drop_if(index, false);
            let cell = self.cells[index];
            let kept = rivals(self.cells, index).find(|&other| !self.cells[other].is_dropped);
            if let Some(kept) = kept.filter(|&kept| kept < index && !cell.is_dropped) {
                // Readings that differ only inside a token or in layout are one reading.
                let is_hidden = self.are_of_one_phrase(&cell, &self.cells[kept]) && !self.facts(cell.rule).recorded;
                // What is made of the other need not have lost too: it may end elsewhere, or have another rank.
                if !is_hidden && self.cells[kept].leads_to_loser {
                    return Err(Then::Graph);
                }
                self.cells[kept].entry.is_contested |= !is_hidden;
                self.cells[index].is_dropped = true;
            }
        }
        Ok(())
    }

    fn pass_contests_up(&mut self) {
        for index in self.first..self.cells.len() {
            let Cell { entry, previous, rule, .. } = self.cells[index];
            let at = |cell: u32| self.cells.get(cell as usize).filter(|_| cell != entry.below);
            let mut children = core::iter::successors(at(previous), |child| at(child.entry.below));
            let inherits = self.facts(rule).recorded && children.any(|child| child.entry.is_contested);
            self.cells[index].entry.is_contested |= inherits;
        }
    }

    /// Whether `prefer` and `avoid` remove one reading for another. Readings by one rule are told apart by their last
    /// children, which priorities may have kept from being rivals.
    fn beats<'c>(&'c self, mut winner: &'c Cell, mut loser: &'c Cell) -> bool {
        // A reading with its own symbol inside it, over the same span, does not count.
        while self.are_of_one_phrase(winner, loser)
            && !self.machine.syntax.symbols[self.facts(loser.rule).symbol].cyclic
        {
            if winner.rule != loser.rule || winner.previous == loser.previous || winner.previous == winner.entry.below {
                return winner.merit.beats(loser.merit);
            }
            winner = &self.cells[winner.previous as usize];
            loser = &self.cells[loser.previous as usize];
        }
        false
    }

    /// Whether two cells are reductions to one symbol, over just the same span.
    fn are_of_one_phrase(&self, a: &Cell, b: &Cell) -> bool {
        let phrase = |cell: &Cell| {
            let facts = self.machine.facts.get(cell.rule as usize)?;
            Some((facts.group, cell.entry.below, cell.is_loose))
        };
        phrase(a).is_some() && phrase(a) == phrase(b)
    }

    fn drop_if(&mut self, index: usize, condition: bool) {
        let rests_on_dropped = self.cells[self.cells[index].previous as usize].is_dropped;
        self.cells[index].is_dropped |= condition || rests_on_dropped;
    }
}

fn are_rivals(a: &Cell, b: &Cell) -> bool {
    (a.entry.state, a.entry.below) == (b.entry.state, b.entry.below)
}
