//! The first tier: plain LR on a flat array, for as long as there is one thing to do.
//!
//! An entry holds the state *before* its symbol, so a reduction writes nothing to the stack. That makes it cheap to
//! take back the reductions since the last shift, so that the last tier always starts right after a shift.

mod appender;
mod extents;
mod graft;
mod plain;

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{ProductionId, SymbolId};

use self::extents::Extents;
pub(in crate::lr) use self::graft::Graft;
use crate::NONE;
use crate::error::LimitError;
use crate::interval::Interval;
use crate::limits::{Budget, headroom};
use crate::lr::context::Context;
use crate::lr::machine::{ACCEPT, CONFLICT, Machine, PAYLOAD, REDUCE, REDUCE_WITH_CARE, Reduction, is_row};
use crate::lr::scanning::input::{Input, Lexeme};
use crate::tree::records::{LEAF, Record, Records, extent};

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::lr) struct Entry {
    pub state: u32,
    /// The first record of the symbol's subtree.
    pub first: u32,
    pub start: u32,
}

#[derive(Debug, Default)]
pub(in crate::lr) struct Stack {
    /// Those from `depth` on are stale.
    pub entries: Vec<Entry>,
    pub depth: usize,
    pub state: u32,
    /// The position after the last shift.
    pub at: u32,
    pub records: Records,
    pub extents: Extents,
    /// Entries that were overwritten, so that [`Stack::roll_back`] can restore them.
    pub journal: Vec<Overwritten>,
    pub journaling: bool,
    /// Soon after this position, [`Stack::run`] halts as if it were stuck.
    pub pause_at: u32,
    /// The reductions until the limits are next checked, and the position and depth at the last check.
    fuel: u32,
    checked_at: u32,
    checked_depth: usize,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Overwritten {
    depth: usize,
    entry: Entry,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lr) enum Halt {
    Accepted,
    /// The stack is at a conflict if there is a fork, and else as it was after the last shift.
    Stuck,
    /// The stack is at a fork, where it would pop more entries than it has. So ends one that has grown on another.
    Bottom,
}

/// How far the stack has come between a scan and its shift. It is passed by reference, since a copy of what has just
/// been written stalls the processor.
#[derive(Clone, Copy)]
pub(in crate::lr) struct Fork {
    pub lexeme: Lexeme,
    /// Where the top symbol ends.
    pub end: u32,
    /// The moment after the last shift.
    pub before: Mark,
}

/// A reduction that another tier has made, and the state after it.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Reduced {
    pub rule: u32,
    pub state: u32,
}

/// A moment to return to.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Mark {
    depth: usize,
    state: u32,
    pub at: u32,
    records: usize,
    end: u32,
    pub journal: usize,
}

/// What the tiers of a fork look at, and change only once it is settled.
#[derive(Clone, Copy)]
pub(in crate::lr) struct View<'a> {
    pub context: &'a Context<'a>,
    pub stack: &'a Stack,
}

impl Stack {
    pub fn reset(&mut self, state: u32) {
        self.start_on(state, 0, 0, 0);
        self.journaling = false;
        self.journal.clear();
    }

    /// Parses for as long as there is exactly one thing to do.
    pub fn run<I: Input>(
        &mut self,
        context: &Context<'_>,
        input: &mut I,
        fork: &mut Option<Fork>,
    ) -> Result<Halt, LimitError> {
        let machine = context.machine;
        if self.entries.is_empty() {
            self.grow();
        }
        loop {
            if input.has_scanners() {
                machine.scanner.vectors.enable(
                    #[inline(always)]
                    |vectors| self.run_plainly(machine, input, vectors, fork),
                );
            } else {
                self.run_plainly(machine, input, machine.scanner.vectors, fork);
            }
            if fork.is_none() {
                let lexeme = input.single(machine, self.state, self.at);
                *fork = lexeme.map(|lexeme| Fork { lexeme, end: self.at, before: self.mark() });
            }
            let Some(pending) = fork else { return Ok(Halt::Stuck) };
            let Some(action) = self.take_with_care(context, input, pending)? else { continue };
            let length = || machine.reductions[(action & PAYLOAD) as usize].length as usize;
            if pending.lexeme.is_too_deep() {
                // That is no end of the input, but a token that nests too deep.
            } else if action & CONFLICT != 0 {
                return Ok(Halt::Stuck);
            } else if action & (REDUCE | REDUCE_WITH_CARE) != 0 && length() > self.depth {
                return Ok(Halt::Bottom);
            } else if action & ACCEPT != 0 && machine.ends_plainly(action & PAYLOAD) {
                self.accept(machine, action & PAYLOAD);
                return Ok(Halt::Accepted);
            }
            self.roll_back(pending.before);
            *fork = None;
            return Ok(Halt::Stuck);
        }
    }

    /// Reduces before a lexeme and shifts it; or returns the action that it cannot take.
    #[inline(always)]
    fn take_with_care<I: Input>(
        &mut self,
        context: &Context<'_>,
        input: &I,
        fork: &mut Fork,
    ) -> Result<Option<u32>, LimitError> {
        let machine = context.machine;
        loop {
            let action = machine.action(self.state, fork.lexeme.terminal);
            if is_row(action) {
                if self.depth >= self.entries.len() {
                    // A text that only opens brackets never reduces, and so uses no fuel.
                    self.check(context.budget)?;
                }
                self.shift(machine, input, fork.lexeme, action);
                return Ok(None);
            }
            if action & (REDUCE | REDUCE_WITH_CARE) == 0 {
                return Ok(Some(action));
            }
            self.fuel -= 1;
            let is_halted = self.fuel == 0 && self.refuel(context.budget)?;
            if is_halted || !self.reduce_with_care(context, input, action, fork) {
                return Ok(Some(action));
            }
        }
    }

    /// Checks the limits. Returns whether to halt: for a pause, or since the parser has only been reducing, and getting
    /// nowhere, since the last time. That is a cycle in the grammar, which the slower tiers can handle.
    #[cold]
    fn refuel(&mut self, budget: &Budget) -> Result<bool, LimitError> {
        self.fuel = Budget::INTERVAL;
        self.check(budget)?;
        let is_circling = self.checked_at == self.at && self.checked_depth <= self.depth;
        self.checked_at = self.at;
        self.checked_depth = self.depth;
        Ok(is_circling || self.at >= self.pause_at)
    }

    #[cold]
    pub fn check(&mut self, budget: &Budget) -> Result<(), LimitError> {
        headroom(&mut self.records.items)?;
        headroom(&mut self.entries)?;
        if self.records.items.len() > Records::MOST { Err(LimitError::OUT_OF_MEMORY) } else { budget.check(0) }
    }

    #[inline(always)]
    fn place(&mut self, depth: usize, entry: Entry) {
        // Handing the entry to the cold path would spill it, and reading it back would stall the processor.
        if depth >= self.entries.len() {
            self.grow();
        }
        self.entries[depth] = entry;
    }

    #[cold]
    fn grow(&mut self) {
        self.entries.resize(self.entries.len() + self.entries.len().clamp(32, 1024), Entry::default());
    }

    #[inline(always)]
    fn record_token<I: Input + ?Sized>(&mut self, machine: &Machine, input: &I, lexeme: Lexeme) {
        let tag = machine.tags[lexeme.terminal as usize];
        if tag != NONE {
            let Interval { start: from, end } = input.bytes(lexeme.start, lexeme.end);
            self.records.items.push(Record { tag, from, end });
            self.records.end = end;
        }
    }

    /// `entry` is that of the first symbol.
    #[inline(always)]
    fn record_reduction<I: Input + ?Sized>(&mut self, input: &I, reduction: &Reduction, entry: Entry) {
        if reduction.tag & LEAF == 0 {
            self.records.node(ProductionId(reduction.tag), entry.first);
        } else if reduction.tag != NONE {
            self.records.leaf(SymbolId(reduction.tag ^ LEAF), input.bytes(entry.start, self.at.max(entry.start)));
        }
    }

    /// Returns whether the reduction was possible.
    #[inline(always)]
    fn reduce_with_care<I: Input>(&mut self, context: &Context<'_>, input: &I, action: u32, fork: &mut Fork) -> bool {
        let machine = context.machine;
        let rule = action & PAYLOAD;
        let reduction = &machine.reductions[rule as usize];
        let Some(bottom) = self.depth.checked_sub(reduction.length as usize) else { return false };
        if reduction.length == 0 {
            fork.end = if reduction.is_loose { fork.lexeme.start } else { self.at };
            // The hot loop does not grow the journal.
            self.journal.reserve(1);
            if bottom < fork.before.depth {
                self.journal.push(Overwritten { depth: bottom, entry: self.entries[bottom] });
            }
            self.place(bottom, Entry { state: self.state, first: self.records.len(), start: fork.end });
        }
        let facts = &machine.facts[rule as usize];
        if action & REDUCE_WITH_CARE != 0
            && (facts.reject
                || facts.looks_ahead && !input.may_end(machine, rule, fork.end)
                || facts.is_constrained && !self.keeps_constraints(context, rule, bottom..self.depth))
        {
            return false;
        }
        self.finish_reduction(machine, input, reduction, bottom)
    }

    /// Only a damaged table makes it fail.
    #[inline(always)]
    fn finish_reduction<I: Input + ?Sized>(
        &mut self,
        machine: &Machine,
        input: &I,
        reduction: &Reduction,
        bottom: usize,
    ) -> bool {
        let entry = self.entries[bottom];
        self.record_reduction(input, reduction, entry);
        let Some(state) = machine.goto(entry.state, reduction) else { return false };
        self.depth = bottom + 1;
        self.state = state;
        true
    }

    /// Pushes a symbol whose records start at `first`, and moves to `state`.
    #[inline]
    pub fn push(&mut self, state: u32, first: u32, start: u32) {
        if self.journaling && self.depth < self.entries.len() {
            self.journal.push(Overwritten { depth: self.depth, entry: self.entries[self.depth] });
        }
        self.place(self.depth, Entry { state: self.state, first, start });
        self.depth += 1;
        self.state = state;
    }

    #[inline]
    pub fn shift<I: Input + ?Sized>(&mut self, machine: &Machine, input: &I, lexeme: Lexeme, state: u32) {
        self.push(state, self.records.len(), lexeme.start);
        self.record_token(machine, input, lexeme);
        self.at = lexeme.end;
    }

    /// Carries out a reduction that is known to be possible. An empty one lies at `start`.
    #[inline]
    pub fn reduce<I: Input + ?Sized>(&mut self, machine: &Machine, input: &I, rule: u32, start: u32) {
        let reduction = &machine.reductions[rule as usize];
        if reduction.length == 0 {
            self.push(self.state, self.records.len(), start);
        }
        let bottom = self.depth - reduction.length.max(1) as usize;
        if self.journaling && reduction.tag & LEAF != 0 && reduction.tag != NONE {
            // Text that recovery skipped inside a leaf is part of the leaf.
            self.truncate(self.entries[bottom].first as usize);
        }
        self.finish_reduction(machine, input, reduction, bottom);
    }

    /// Carries out a reduction that is known to be possible before a lexeme. Not for recovery.
    #[inline(always)]
    pub fn reduce_before<I: Input>(&mut self, machine: &Machine, input: &I, reduced: Reduced, lookahead: Lexeme) {
        let reduction = &machine.reductions[reduced.rule as usize];
        let bottom = self.depth.saturating_sub(reduction.length as usize);
        if reduction.length == 0 {
            let start = if reduction.is_loose { lookahead.start } else { self.at };
            self.place(bottom, Entry { state: self.state, first: self.records.len(), start });
        }
        self.record_reduction(input, reduction, self.entries[bottom]);
        self.depth = bottom + 1;
        self.state = reduced.state;
    }

    /// Gives the tree its root, once the end of the input has been shifted to `row`.
    pub fn accept(&mut self, machine: &Machine, row: u32) {
        let rule = machine.state(row).reductions.first();
        if let Some(production) = rule.and_then(|&(rule, _)| machine.automaton.rules[rule].production) {
            self.records.node(production, 0);
        }
    }

    /// The state after the first `depth` symbols.
    #[inline]
    pub fn state_at(&self, depth: usize) -> u32 {
        if depth == self.depth { self.state } else { self.entries[depth].state }
    }

    pub fn pop_to(&mut self, depth: usize) {
        self.state = self.state_at(depth);
        self.depth = depth;
    }

    /// Those of an entry, in a stack of `depth` entries.
    #[inline]
    pub fn records_of(&self, entry: usize, depth: usize) -> Range<u32> {
        let end = if entry + 1 < depth { self.entries[entry + 1].first } else { self.records.len() };
        self.entries[entry].first..end
    }

    /// The bytes of the tokens of an entry, if it has any that are still recorded.
    pub fn bytes_of(&self, entry: usize) -> Option<Interval> {
        let Range { start, end } = self.records_of(entry, self.depth);
        extent(self.records.items.get(start as usize..end as usize)?)
    }

    pub fn mark(&self) -> Mark {
        let Self { depth, state, at, .. } = *self;
        Mark { depth, state, at, records: self.records.items.len(), end: self.records.end, journal: self.journal.len() }
    }

    /// The lexeme of a fork, for a tier that starts where the last token ended. If the stack has already put an empty
    /// phrase after the layout that follows, it takes its reductions back, and then there is no fork yet.
    #[inline]
    pub fn lexeme_of(&mut self, fork: &mut Option<Fork>) -> Option<Lexeme> {
        if let Some(late) = fork.take_if(|fork| fork.end != self.at) {
            self.roll_back(late.before);
        }
        fork.as_ref().map(|fork| fork.lexeme)
    }

    pub fn is_at(&self, mark: Mark) -> bool {
        (self.depth, self.state, self.at, self.records.items.len()) == (mark.depth, mark.state, mark.at, mark.records)
    }

    pub fn roll_back(&mut self, mark: Mark) {
        self.depth = mark.depth;
        self.state = mark.state;
        self.at = mark.at;
        self.records.end = mark.end;
        self.truncate(mark.records);
        self.restore(mark.journal);
    }

    /// Keeps only so many records.
    #[inline]
    pub fn truncate(&mut self, records: usize) {
        self.records.items.truncate(records);
        self.extents.truncate(records);
    }

    fn restore(&mut self, journal: usize) {
        for Overwritten { depth, entry } in self.journal.drain(journal..).rev() {
            self.entries[depth] = entry;
        }
    }
}
