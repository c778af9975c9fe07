//! The rules of a lexer as a network of *stations*, and how a text moves through it.
//!
//! A *path* is one way of matching the text so far. The paths are kept in the order in which a backtracking matcher
//! would try them. Once one has finished its rule, the later paths of that rule that have passed a lazy fork are
//! dropped. So in `'/*' .*? '*/'`, the path that reads `*/` as the end drops the one that reads it as text.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::{EffectId, Mode};
use crate::fault::{Fault, require};
use crate::ids::{IdVec, stored_ids};
use crate::stored::stored;
use crate::syntax::CharClass;

stored_ids!(StationId);

/// The stack of a path that is in no other rule than its own.
const NO_CALL: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub stations: IdVec<StationId, Station>,
    pub classes: Vec<CharClass>,
}
stored! { struct Network { stations, classes } }

#[derive(Clone, Debug)]
pub enum Station {
    /// Reads a character of a class, or the end of the input.
    Read {
        class: u32,
        next: StationId,
    },
    Fork {
        ways: Vec<StationId>,
        is_lazy: bool,
    },
    Call {
        rule: StationId,
        next: StationId,
    },
    /// Ends a rule. Its effect counts only if no other rule has called it.
    Return(EffectId),
}
stored! { enum Station { Read { class, next }, Fork { ways, is_lazy }, Call { rule, next }, Return(effect) } }

/// Between two characters, a path stands at a station that reads, or has finished its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    pub station: StationId,
    /// The place of its rule in the mode.
    pub rule: u32,
    /// Its innermost call.
    stack: u32,
    is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    outer: u32,
    next: StationId,
}

/// Moves paths. Those that are inside the same calls share them.
pub struct Walker<'a> {
    network: &'a Network,
    calls: Vec<Call>,
    known_calls: BTreeMap<Call, u32>,
    /// Where paths have been since the last character.
    visited: BTreeSet<Path>,
    pending: Vec<Path>,
    /// How many stations one character may take paths through.
    most_visits: usize,
}

impl Network {
    #[inline]
    pub(super) fn validate(&self, effects: usize) -> Result<(), Fault> {
        let known = |station: &StationId| self.stations.has(*station);
        let is_sound = |station: &Station| match station {
            Station::Read { class, next } => (*class as usize) < self.classes.len() && known(next),
            Station::Fork { ways, .. } => ways.iter().all(known),
            Station::Call { rule, next } => known(rule) && known(next),
            Station::Return(effect) => (effect.0 as usize) < effects,
        };
        require(self.stations.iter().all(is_sound), "a station")
    }
}

impl<'a> Walker<'a> {
    #[inline]
    pub fn new(network: &'a Network, most_visits: usize) -> Self {
        let (calls, known_calls, visited, pending) = Default::default();
        Self { network, calls, known_calls, visited, pending, most_visits }
    }

    /// The paths before the first character. None if there are too many.
    #[inline]
    pub fn start(&mut self, mode: &Mode) -> Option<Vec<Path>> {
        let mut paths = Vec::new();
        self.visited.clear();
        for (rule, &station) in (0..).zip(&mode.rules) {
            self.spread(Path { station, rule, stack: NO_CALL, is_lazy: false }, false, &mut None, &mut paths)?;
        }
        Some(paths)
    }

    /// The paths after a character, or after [`CharClass::END`]. None if there are too many.
    #[inline]
    pub fn step(&mut self, paths: &[Path], code: u32) -> Option<Vec<Path>> {
        let mut moved = Vec::new();
        let mut finished_rule = None;
        self.visited.clear();
        for path in paths {
            let is_dropped = path.is_lazy && finished_rule == Some(path.rule);
            if let Station::Read { class, next } = self.network.stations[path.station]
                && !is_dropped
                && self.network.classes[class as usize].contains(code)
            {
                self.spread(Path { station: next, ..*path }, code == CharClass::END, &mut finished_rule, &mut moved)?;
            }
        }
        Some(moved)
    }

    /// That of the first path that has finished its rule.
    #[inline]
    pub fn effect(&self, paths: &[Path]) -> Option<EffectId> {
        paths.iter().find_map(|path| match self.network.stations[path.station] {
            Station::Return(effect) => Some(effect),
            _ => None,
        })
    }

    /// Where each of the calls that a path is in goes on, from the innermost outwards.
    #[inline]
    pub fn returns(&self, path: &Path) -> impl Iterator<Item = StationId> + Clone {
        let at = |call: u32| self.calls.get(call as usize);
        core::iter::successors(at(path.stack), move |call| at(call.outer)).map(|call| call.next)
    }

    /// The bytes that its calls take.
    #[inline]
    pub fn memory(&self) -> usize {
        4 * size_of_val(self.calls.as_slice())
    }

    /// Adds all the paths that one becomes without reading. The end of the input can be read again and again.
    #[inline]
    fn spread(
        &mut self,
        from: Path,
        is_at_end: bool,
        finished_rule: &mut Option<u32>,
        out: &mut Vec<Path>,
    ) -> Option<()> {
        self.pending.clear();
        self.pending.push(from);
        while let Some(path) = self.pending.pop() {
            if !self.visited.insert(path) {
                continue;
            }
            if self.visited.len() > self.most_visits {
                return None;
            }
            match self.network.stations[path.station] {
                Station::Read { class, next } if is_at_end => {
                    if self.network.classes[class as usize].contains(CharClass::END) {
                        self.pending.push(Path { station: next, ..path });
                    }
                }
                Station::Read { .. } if path.is_lazy && *finished_rule == Some(path.rule) => {}
                Station::Read { .. } => out.push(path),
                Station::Fork { ref ways, is_lazy } => {
                    let is_lazy = is_lazy || path.is_lazy;
                    self.pending.extend(ways.iter().rev().map(|&station| Path { station, is_lazy, ..path }));
                }
                Station::Call { rule, next } => {
                    let stack = self.enter(Call { outer: path.stack, next });
                    self.pending.push(Path { station: rule, stack, ..path });
                }
                Station::Return(_) => match self.calls.get(path.stack as usize) {
                    Some(call) => self.pending.push(Path { station: call.next, stack: call.outer, ..path }),
                    None => {
                        *finished_rule = Some(path.rule);
                        out.push(path);
                    }
                },
            }
        }
        Some(())
    }

    #[inline]
    fn enter(&mut self, call: Call) -> u32 {
        *self.known_calls.entry(call).or_insert_with(|| {
            self.calls.push(call);
            self.calls.len() as u32 - 1
        })
    }
}
