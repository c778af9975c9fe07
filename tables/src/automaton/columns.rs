//! Which column of the dense tables each terminal has.
//!
//! With ten thousand keywords, a column for each would be too many. Terminals that every state treats alike, but for
//! where it shifts them to, then share one.

use alloc::vec::Vec;

use super::{Automaton, SetId, TerminalId};
use crate::ids::IdVec;

/// Up to so many terminals, each has its own column.
const FEW_TERMINALS: usize = 1024;

pub struct Columns {
    pub of: IdVec<TerminalId, u32>,
    /// For each column, how many terminals have it, and the first of those.
    pub sharers: Vec<u32>,
    pub firsts: Vec<TerminalId>,
    /// The sets of terminals, with only the first terminal of each column.
    pub sets: IdVec<SetId, Vec<TerminalId>>,
}

impl Automaton {
    pub fn columns(&self) -> Columns {
        let count = self.terminals.len();
        if count <= FEW_TERMINALS {
            return Columns {
                of: (0..count as u32).collect(),
                sharers: alloc::vec![1; count],
                firsts: self.terminals.ids().collect(),
                sets: self.sets.clone(),
            };
        }
        let mut partition = Partition { of: self.terminals.parallel(0), parts: alloc::vec![Part::default()] };
        partition.split_off(&mut [TerminalId::END].into_iter());
        partition.split_off(&mut [TerminalId::END_AFTER_LAYOUT].into_iter());
        self.sets.iter().for_each(|set| partition.split_off(&mut set.iter().copied()));
        self.states.iter().for_each(|state| partition.split_off(&mut state.shifts.iter().map(|shift| shift.0)));
        partition.into_columns(&self.sets)
    }
}

struct Partition {
    of: IdVec<TerminalId, u32>,
    parts: Vec<Part>,
}

#[derive(Clone, Copy, Default)]
struct Part {
    /// The last part that was split off it.
    offshoot: u32,
    column: Option<u32>,
}

impl Partition {
    /// Parts these terminals from all others.
    fn split_off(&mut self, terminals: &mut dyn Iterator<Item = TerminalId>) {
        let first_new = self.parts.len() as u32;
        for terminal in terminals {
            let old = self.of[terminal] as usize;
            if self.parts[old].offshoot < first_new {
                self.parts[old].offshoot = self.parts.len() as u32;
                self.parts.push(Part::default());
            }
            self.of[terminal] = self.parts[old].offshoot;
        }
    }

    fn into_columns(mut self, sets: &IdVec<SetId, Vec<TerminalId>>) -> Columns {
        let (mut sharers, mut firsts) = (Vec::new(), Vec::new());
        for (terminal, part) in (0..).zip(self.of.iter_mut()) {
            *part = *self.parts[*part as usize].column.get_or_insert_with(|| {
                sharers.push(0);
                firsts.push(TerminalId(terminal));
                sharers.len() as u32 - 1
            });
            sharers[*part as usize] += 1;
        }
        let is_first = |terminal: &TerminalId| firsts[self.of[*terminal] as usize] == *terminal;
        let sets = sets.iter().map(|set| set.iter().copied().filter(is_first).collect()).collect();
        Columns { of: self.of, sharers, firsts, sets }
    }
}
