//! The third tier: runs each side of a fork as a plain LR parser that builds nothing, until one is left.
//!
//! Most forks die within a few tokens. The survivor's actions are then replayed on the flat stack. Threads never
//! merge, so a true ambiguity, or a fork that lasts, is left to the graph-structured stack.

mod constraints;

use alloc::vec::Vec;

use spinney_tables::{Cohort, SymbolId, TerminalId};

use self::constraints::Measures;
use crate::error::Stop;
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::lr::forks::Outcome;
use crate::lr::machine::{ACCEPT, CONFLICT, Machine, PAYLOAD, RuleFacts, is_row};
use crate::lr::scanning::input::{ENDED, Input, Lexeme};
use crate::lr::stack::{Fork, Reduced, Stack, View};
use crate::tree::records::LEAF;
use crate::{NONE, sorting};

/// With a depth: the top of a thread that is a part of the flat stack. Other tops are indices of cells.
const FLAT: u32 = 1 << 31;
const MOST_THREADS: usize = 32;
/// For one fork; or for one position, when lenient.
const MOST_CELLS: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lr) enum Action {
    Shift(u32),
    Reduce(u32),
    /// Recovery shifts a terminal that is not there.
    Invent(u32),
    /// Recovery shifts a terminal whose text is broken.
    Close(u32),
    /// Recovery passes over input. The cell is a copy of the one before it.
    Skip {
        from: u32,
    },
}

impl Action {
    pub fn ends_input(self) -> bool {
        matches!(self, Self::Shift(terminal) | Self::Invent(terminal) if TerminalId(terminal).is_end())
    }
}

/// An action, and the stack entry that it pushes.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Cell {
    state: u32,
    below: u32,
    pub start: u32,
    pub end: u32,
    pub action: Action,
    /// The top before the action.
    pub previous: u32,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Thread {
    pub top: u32,
    pub at: u32,
}

/// What is left after some symbols are popped, and where the last of those starts.
#[derive(Clone, Copy)]
pub(in crate::lr) struct Popped {
    pub top: u32,
    pub start: u32,
}

/// The readings that a reject removes, of those that end at the current position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Readings {
    group: u32,
    cohort: Cohort,
    start: u32,
}

impl Readings {
    fn of(facts: &RuleFacts, start: u32) -> Self {
        Self { group: facts.group, cohort: facts.cohort, start }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Reject {
    removes: Readings,
    /// The top that it was reduced from.
    top: u32,
}

/// An action that was put off at a conflict.
#[derive(Clone, Copy, Debug)]
struct Deferred {
    /// The top cell of its thread, and where that ends.
    top: u32,
    end: u32,
    action: u32,
}

#[derive(Debug, Default)]
pub(in crate::lr) struct Threads {
    pub cells: Vec<Cell>,
    pub alive: Vec<Thread>,
    current: Vec<Thread>,
    lexemes: Vec<Lexeme>,
    queue: Vec<Deferred>,
    /// The rejects at this position.
    rejects: Vec<Reject>,
    /// For each cell of this position, whether it rests on a rejected node.
    rejected: Vec<bool>,
    replayed: Vec<u32>,
    /// Recovery wants any thread that gets on, not all of them: it drops what would otherwise end the attempt.
    pub lenient: bool,
    /// Whether something happened that only the graph-structured stack gets exactly right.
    pub inexact: bool,
    /// Whether the fork has come to nothing but its own lexeme, and to no rule that looks at the text.
    is_repeatable: bool,
    /// The number of cells at which work stops.
    ceiling: usize,
    measures: Measures,
}

impl Threads {
    pub fn start(&mut self, context: &Context<'_>, stack: &mut Stack, lenient: bool) {
        stack.measure(context);
        self.truncate(0);
        self.alive.clear();
        self.alive.push(Thread { top: FLAT | stack.depth as u32, at: stack.at });
        self.lenient = lenient;
        self.inexact = false;
        self.is_repeatable = true;
        self.ceiling = MOST_CELLS;
    }

    /// Advances by at least one token, from a fork or from the last shift, and then until one thread is left.
    ///
    /// Unless one is, the stack is left as it was after the last shift.
    #[inline(never)]
    pub fn settle(
        &mut self,
        context: &Context<'_>,
        stack: &mut Stack,
        input: &mut dyn Input,
        fork: Option<&Fork>,
    ) -> Result<Outcome, Stop> {
        self.start(context, stack, false);
        let machine = context.machine;
        let view = View { context, stack };
        match fork {
            Some(fork) => {
                let top = self.alive.pop().map_or(FLAT, |only| only.top);
                self.begin_position();
                self.follow(view, input, Thread { top, at: stack.at }, fork.end, fork.lexeme, false)?;
                self.end_position(view, 0, 0);
            }
            None => self.advance(view, input)?,
        }
        while self.alive.len() > 1 && !self.inexact && self.position() != ENDED {
            match self.advance(view, input) {
                Err(Stop::Starved) => self.inexact = true,
                result => result?,
            }
        }
        let outcome = match self.alive[..] {
            _ if self.inexact => Outcome::Unsettled,
            [] => Outcome::Dead,
            [Thread { top, at }] if at != ENDED || machine.ends_plainly(self.cells[top as usize].state) => {
                self.replay(machine, stack, input, top);
                return Ok(if at == ENDED { Outcome::Accepted } else { Outcome::Settled });
            }
            _ => Outcome::Unsettled,
        };
        if let Some(fork) = fork {
            stack.roll_back(fork.before);
        }
        Ok(outcome)
    }

    /// After a fork has been settled: its reductions, last first, and the state that it has shifted to. None unless
    /// the same would happen wherever the stack and the terminal have the same states and extents.
    #[inline]
    pub fn repeatable_step(&self) -> Option<(impl Iterator<Item = Reduced>, u32)> {
        let (&shift, reductions) = self.replayed.split_first().filter(|_| self.is_repeatable)?;
        let reduced = |&cell: &u32| match self.cells[cell as usize] {
            Cell { action: Action::Reduce(rule), state, .. } => Some(Reduced { rule, state }),
            _ => None,
        };
        Some((reductions.iter().filter_map(reduced), self.cells[shift as usize].state))
    }

    pub fn position(&self) -> u32 {
        self.alive.iter().map(|thread| thread.at).min().unwrap_or(ENDED)
    }

    /// Moves the hindmost threads over one terminal.
    pub fn advance(&mut self, view: View<'_>, input: &mut dyn Input) -> Result<(), Stop> {
        let machine = view.context.machine;
        let at = self.position();
        self.is_repeatable = false;
        core::mem::swap(&mut self.alive, &mut self.current);
        self.alive.clear();
        if self.current.iter().any(|thread| thread.at != at) {
            self.alive.extend(self.current.extract_if(.., |thread| thread.at != at));
        }
        let older = self.alive.len();
        let first_cell = self.cells.len();
        self.begin_position();
        let mut scanned = None;
        for index in 0..self.current.len() {
            let top = self.current[index].top;
            let state = self.state(view.stack, top);
            if scanned.replace(machine.scanners(state)) != Some(machine.scanners(state)) {
                self.lexemes.clear();
                input.scan(machine, state, at, &mut self.lexemes)?;
            }
            for index in 0..self.lexemes.len() {
                self.follow(view, input, Thread { top, at }, at, self.lexemes[index], false)?;
            }
        }
        self.end_position(view, older, first_cell);
        Ok(())
    }

    /// The threads after the first `older`, and the cells from `first_cell` on, were made at this position.
    #[inline]
    fn end_position(&mut self, view: View<'_>, older: usize, first_cell: usize) {
        if !self.rejects.is_empty() {
            self.apply_rejects(view.context.machine, older, first_cell);
        }
        if self.alive.len() > 1 {
            self.drop_surplus(view.stack, older);
        }
    }

    pub fn begin_position(&mut self) {
        self.rejects.clear();
        if self.lenient {
            self.ceiling = self.cells.len() + MOST_CELLS;
        }
    }

    /// Does everything that a thread can on one lookahead. Each shift of it makes a live thread.
    ///
    /// `end` is where the thread's top symbol ends.
    #[inline(always)]
    pub fn follow(
        &mut self,
        view: View<'_>,
        input: &mut dyn Input,
        Thread { mut top, at }: Thread,
        mut end: u32,
        lexeme: Lexeme,
        invented: bool,
    ) -> Result<(), Stop> {
        let machine = view.context.machine;
        let mut action = machine.action(self.state(view.stack, top), lexeme.terminal);
        let mut queued = 0;
        let unchecked = self.cells.len() as u32;
        self.queue.clear();
        loop {
            // With constraints a shift is costly, and more threads than can be kept are of no use.
            if self.cells.len() >= self.ceiling || machine.needs.any && self.alive.len() > MOST_THREADS {
                self.inexact = true;
                return Ok(());
            }
            if is_row(action) || action & ACCEPT != 0 {
                let kind = if invented { Action::Invent(lexeme.terminal) } else { Action::Shift(lexeme.terminal) };
                if !machine.needs.any || self.may_shift(view, input.offsets(), top, action & PAYLOAD, lexeme, unchecked)
                {
                    let top = self.push(action & PAYLOAD, top, Interval::new(lexeme.start, lexeme.end), kind, top);
                    self.alive.push(Thread { top, at: if is_row(action) { lexeme.end } else { ENDED } });
                }
            } else if action & CONFLICT != 0 {
                let state = self.state(view.stack, top);
                machine
                    .actions(state, lexeme.terminal)
                    .for_each(|action| self.queue.push(Deferred { top, end, action }));
            } else if action != 0 {
                let rule = action & PAYLOAD;
                let reduction = &machine.reductions[rule as usize];
                let facts = &machine.facts[rule as usize];
                let makes_leaf = reduction.tag != NONE && reduction.tag & LEAF != 0;
                self.is_repeatable &= !(facts.looks_ahead || facts.rejectable || makes_leaf);
                if facts.gap.is_some() && reduction.length == 0 && !invented {
                    end = input.place_empty(machine, rule, at)?.unwrap_or(NONE);
                }
                if end != NONE
                    && (invented || !facts.looks_ahead || input.may_end(machine, rule, end))
                    && (!facts.reject
                        || !machine.needs.any
                        || self.is_sound(view, input.offsets(), top, Some(rule), unchecked))
                {
                    // A node that ends after the layout may be rejected from another position.
                    self.inexact |= facts.rejectable && end != at;
                    if facts.reject {
                        let popped = self.pop(view.stack, top, reduction.length, end);
                        self.rejects.extend(popped.map(|own| Reject { removes: Readings::of(facts, own.start), top }));
                    } else if let Some(reduced) = self.reduce(view, top, rule, end) {
                        top = reduced;
                        action = machine.action(self.cells[reduced as usize].state, lexeme.terminal);
                        continue;
                    }
                }
            }
            let Some(&next) = self.queue.get(queued) else { return Ok(()) };
            Deferred { top, end, action } = next;
            queued += 1;
        }
    }

    #[inline]
    pub fn state(&self, stack: &Stack, top: u32) -> u32 {
        self.cells.get(top as usize).map_or_else(|| stack.state_at((top ^ FLAT) as usize), |cell| cell.state)
    }

    /// `start` counts if no symbol is popped.
    #[inline]
    pub fn pop(&self, stack: &Stack, mut top: u32, mut count: u32, mut start: u32) -> Option<Popped> {
        while count > 0 {
            let Some(cell) = self.cells.get(top as usize) else {
                let depth = (top ^ FLAT).checked_sub(count)?;
                return Some(Popped { top: FLAT | depth, start: stack.entries.get(depth as usize)?.start });
            };
            top = cell.below;
            start = cell.start;
            count -= 1;
        }
        (top != NONE).then_some(Popped { top, start })
    }

    #[inline]
    pub fn reduce(&mut self, view: View<'_>, top: u32, rule: u32, end: u32) -> Option<u32> {
        let reduction = &view.context.machine.reductions[rule as usize];
        let Popped { top: below, start } = self.pop(view.stack, top, reduction.length, end)?;
        let state = view.context.machine.goto(self.state(view.stack, below), reduction)?;
        Some(self.push(state, below, Interval { start, end }, Action::Reduce(rule), top))
    }

    #[inline]
    pub fn push(
        &mut self,
        state: u32,
        below: u32,
        Interval { start, end }: Interval,
        action: Action,
        previous: u32,
    ) -> u32 {
        self.cells.push(Cell { state, below, start, end, action, previous });
        self.cells.len() as u32 - 1
    }

    /// The same stack at a later position.
    pub fn skip(&mut self, stack: &Stack, top: u32, Interval { start: from, end }: Interval) -> Thread {
        let Popped { top: below, start } = self.pop(stack, top, 1, 0).unwrap_or(Popped { top: NONE, start: 0 });
        Thread {
            top: self.push(self.state(stack, top), below, Interval { start, end }, Action::Skip { from }, top),
            at: end,
        }
    }

    fn apply_rejects(&mut self, machine: &Machine, older: usize, first_cell: usize) {
        let Self { cells, rejects, rejected, .. } = self;
        sorting::sort(rejects);
        rejected.clear();
        let lookup = |rejected: &[bool], top: u32| rejected.get((top as usize).wrapping_sub(first_cell)) == Some(&true);
        for cell in &cells[first_cell..] {
            let is_named = |rule: u32| {
                let readings = Readings::of(&machine.facts[rule as usize], cell.start);
                rejects.binary_search_by_key(&readings, |reject| reject.removes).is_ok()
            };
            rejected
                .push(lookup(rejected, cell.previous) || matches!(cell.action, Action::Reduce(rule) if is_named(rule)));
        }
        let is_rejected = |top: u32| lookup(rejected, top);
        // A reject that itself rests on a rejected node does not count.
        self.inexact |= rejects.iter().any(|reject| is_rejected(reject.top));
        let mut index = 0;
        self.alive.retain(|thread| {
            index += 1;
            index <= older || !is_rejected(thread.top)
        });
    }

    /// Finds threads that have become the same, and so will never part.
    fn drop_surplus(&mut self, stack: &Stack, older: usize) {
        self.inexact |= self.alive.len() > MOST_THREADS;
        self.alive.truncate(MOST_THREADS);
        for index in (older.max(1)..self.alive.len()).rev() {
            let Thread { top, at } = self.alive[index];
            if self.alive[..index].iter().any(|other| other.at == at && self.same_stack(stack, top, other.top)) {
                self.inexact = true;
                self.alive.remove(index);
            }
        }
    }

    #[inline]
    pub fn same_stack(&self, stack: &Stack, mut a: u32, mut b: u32) -> bool {
        for _ in 0..4 {
            if a == b || self.state(stack, a) != self.state(stack, b) {
                break;
            }
            let Some((below_a, below_b)) = self.pop(stack, a, 1, 0).zip(self.pop(stack, b, 1, 0)) else { break };
            a = below_a.top;
            b = below_b.top;
        }
        a == b
    }

    /// Carries out, on the flat stack, the actions that led to `top`.
    pub fn replay(&mut self, machine: &Machine, stack: &mut Stack, input: &dyn Input, mut top: u32) {
        self.replayed.clear();
        while let Some(cell) = self.cells.get(top as usize) {
            self.replayed.push(top);
            top = cell.previous;
        }
        debug_assert_eq!(top, FLAT | stack.depth as u32, "the stack has changed under the threads");
        // Skipped text goes into the tree just before the next terminal, outside the nodes that end before it.
        let mut skipped: Option<Interval> = None;
        for &index in self.replayed.iter().rev() {
            let Cell { state, start, end, action, .. } = self.cells[index as usize];
            if let Action::Shift(_) | Action::Invent(_) | Action::Close(_) = action
                && let Some(Interval { start: from, end }) = skipped.take()
            {
                stack.records.skipped(input.bytes(from, end));
                stack.at = end;
            }
            match action {
                Action::Reduce(rule) => {
                    stack.reduce(machine, input, rule, start);
                    debug_assert_eq!(stack.state, state, "a thread has reduced on another stack");
                }
                _ if action.ends_input() => stack.accept(machine, state),
                Action::Shift(terminal) => stack.shift(machine, input, Lexeme { terminal, start, end }, state),
                Action::Invent(terminal) => {
                    stack.push(state, stack.records.len(), start);
                    let tag = machine.tags[terminal as usize];
                    if tag != NONE {
                        stack.records.missing(SymbolId(tag ^ LEAF));
                    }
                }
                Action::Close(terminal) => {
                    stack.push(state, stack.records.len(), start);
                    stack.records.broken(SymbolId(machine.tags[terminal as usize] ^ LEAF), Interval { start, end });
                    stack.at = end;
                }
                Action::Skip { from } => {
                    skipped = Some(Interval::new(skipped.map_or(from, |earlier| earlier.start), end))
                }
            }
        }
    }
}
