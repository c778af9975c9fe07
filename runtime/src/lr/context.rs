//! What stays the same during a parse, and what the workbench and the tests can watch and choose.

use alloc::vec::Vec;

use spinney_tables::{RuleId, StateId, Syntax, TerminalId};

use crate::constraints::Judge;
use crate::forest::first::Compare;
use crate::forest::raw::RawForest;
use crate::forest::resolve::{Known, Offsets, Resolver};
use crate::interval::Interval;
use crate::limits::Budget;
use crate::lr::machine::Machine;

pub(crate) struct Context<'a> {
    pub machine: &'a Machine,
    pub syntax: &'a Syntax,
    pub budget: &'a Budget,
    pub judge: Judge<'a>,
    /// None if the order of productions is not to count.
    pub compare: Option<Compare>,
    pub dead_ends: bool,
    pub observer: Option<&'a dyn Fn(Event)>,
    pub tiers: Tiers,
}

impl<'a> Context<'a> {
    pub(super) fn resolver(&self, raw: &'a RawForest, offsets: &'a dyn Offsets, known: Known) -> Resolver<'a> {
        Resolver::new(self.syntax, raw, &self.machine.slots, offsets, self.budget, self.compare, known)
    }

    /// Only tests leave tiers out, so other builds do not ask.
    #[inline(always)]
    pub(super) fn tiers(&self) -> Tiers {
        if cfg!(feature = "observe") { self.tiers } else { Tiers::ALL }
    }

    #[inline(always)]
    pub(super) fn observe(&self, event: impl FnOnce() -> Event) {
        if let Some(observer) = self.observer.filter(|_| cfg!(feature = "observe")) {
            observer(event());
        }
    }
}

/// Which tiers may run before the last. Any of them can be left out, and the result is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiers {
    pub stack: bool,
    pub lookahead: bool,
    pub threads: bool,
}

impl Tiers {
    pub const ALL: Self = Self { stack: true, lookahead: true, threads: true };
}

/// Something that the engine did. Spans are byte offsets; `at` is a position of the input.
#[derive(Clone, Debug)]
pub enum Event {
    Shift {
        terminal: TerminalId,
        span: Interval,
        state: StateId,
    },
    Reduce {
        rule: RuleId,
        span: Interval,
        state: StateId,
        rejected: bool,
    },
    Fork {
        state: StateId,
        at: u32,
        ways: usize,
    },
    Merge {
        state: StateId,
        at: u32,
    },
    /// One stack is not enough in this state, before these terminals. `depth` forks are around this one.
    Halted {
        depth: u32,
        state: StateId,
        lexemes: Vec<(TerminalId, Interval)>,
    },
    /// So many bytes took one stack, after the lookahead automaton had read them for the last fork of that depth.
    LookedAhead {
        depth: u32,
        bytes: u32,
    },
    /// These bytes took one stack, on top of the graph-structured one.
    Detour {
        span: Interval,
    },
    /// These bytes took more than one stack; with `graph`, they took the graph-structured one.
    Forked {
        span: Interval,
        graph: bool,
    },
}
