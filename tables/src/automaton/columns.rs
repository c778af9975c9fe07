//! The columns of the dense rows: one for each terminal, and those of the gotos.
//!
//! With ten thousand keywords, a column for each would be too many. Terminals that every state treats alike, but for
//! where it shifts them to, then share one.

use alloc::vec::Vec;

use super::{Automaton, ClassId, SetId, State, TerminalId};
use crate::ids::{Id, IdVec};
use crate::stored::stored;

/// Up to so many terminals, each has its own column.
const FEW_TERMINALS: usize = 1024;

/// What it would take all the states to work out.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// That of each terminal, numbered as they first occur. Empty if each has its own.
    pub shared: IdVec<TerminalId, u32>,
    /// The goto columns of all states together.
    pub gotos: u32,
}
stored! { struct Columns { shared, gotos } }

/// Which terminals each column is for.
#[derive(Debug, Default)]
pub struct Sharing {
    /// For each column, how many terminals have it, and the first of those.
    pub sharers: Vec<u32>,
    pub firsts: Vec<TerminalId>,
    /// The sets of terminals, with only the first terminal of each column. Empty if each has its own.
    sets: IdVec<SetId, Vec<TerminalId>>,
}

impl Columns {
    #[inline]
    pub fn of(&self, terminal: TerminalId) -> usize {
        self.shared.get(terminal.index()).map_or(terminal.index(), |&column| column as usize)
    }
}

impl Sharing {
    pub fn new(automaton: &Automaton) -> Self {
        let mut sharing = Self::default();
        for terminal in automaton.terminals.ids() {
            match sharing.sharers.get_mut(automaton.columns.of(terminal)) {
                Some(sharers) => *sharers += 1,
                None => {
                    sharing.sharers.push(1);
                    sharing.firsts.push(terminal);
                }
            }
        }
        if !automaton.columns.shared.is_empty() {
            let is_first = |terminal: &TerminalId| sharing.firsts[automaton.columns.of(*terminal)] == *terminal;
            sharing.sets = automaton.sets.iter().map(|set| set.iter().copied().filter(is_first).collect()).collect();
        }
        sharing
    }

    /// One terminal for each column of a set.
    pub fn set<'a>(&'a self, automaton: &'a Automaton, set: SetId) -> &'a [TerminalId] {
        self.sets.get(set.index()).unwrap_or(&automaton.sets[set])
    }
}

impl Automaton {
    /// Works out the columns. An old file may not have been validated yet, so an index out of range is passed over.
    #[inline]
    pub fn find_columns(&mut self) {
        self.columns.gotos = self.states.iter().map(|state| self.goto_width(state)).fold(0, u32::saturating_add);
        if self.terminals.len() <= FEW_TERMINALS {
            return;
        }
        let mut partition = Partition { of: self.terminals.parallel(0), parts: alloc::vec![Part::default()] };
        partition.split_off(&mut [TerminalId::END].into_iter());
        partition.split_off(&mut [TerminalId::END_AFTER_LAYOUT].into_iter());
        self.sets.iter().for_each(|set| partition.split_off(&mut set.iter().copied()));
        self.states.iter().for_each(|state| partition.split_off(&mut state.shifts.iter().map(|shift| shift.0)));
        self.columns.shared = partition.into_columns();
    }

    /// The number of goto columns in a state's dense row.
    pub fn goto_width(&self, state: &State) -> u32 {
        let width = |class: ClassId| Some(self.classes.get(class.index())?.column.saturating_add(1));
        state.gotos.iter().filter_map(|&(class, _)| width(class)).max().unwrap_or(0)
    }

    /// The size of all dense rows, give or take their headers.
    #[inline]
    pub fn cells(&self) -> usize {
        let sharing = Sharing::new(self);
        let rows = self.states.iter().map(|state| {
            let reductions: usize = state.reductions.iter().map(|&(_, set)| sharing.set(self, set).len()).sum();
            sharing.sharers.len().max(reductions)
        });
        rows.fold(self.scanners.cells().saturating_add(self.columns.gotos as usize), usize::saturating_add)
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
    #[inline]
    fn split_off(&mut self, terminals: &mut dyn Iterator<Item = TerminalId>) {
        let first_new = self.parts.len() as u32;
        for terminal in terminals {
            let Some(old) = self.of.get(terminal.index()).map(|&part| part as usize) else { continue };
            if self.parts[old].offshoot < first_new {
                self.parts[old].offshoot = self.parts.len() as u32;
                self.parts.push(Part::default());
            }
            self.of[terminal] = self.parts[old].offshoot;
        }
    }

    #[inline]
    fn into_columns(mut self) -> IdVec<TerminalId, u32> {
        let mut count = 0;
        for part in self.of.iter_mut() {
            let column = self.parts[*part as usize].column.get_or_insert(count);
            count = count.max(*column + 1);
            *part = *column;
        }
        self.of
    }
}
