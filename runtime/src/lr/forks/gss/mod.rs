//! The last tier: generalised LR on a graph-structured stack, for any grammar, in cubic time.

mod collect;
mod constraints;
mod diagnose;
mod flush;
mod graph;
mod lend;
mod prune;
mod reduce;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use spinney_tables::{StateId, TerminalId};

use self::constraints::Measures;
pub(in crate::lr) use self::flush::Ambiguities;
pub(crate) use self::flush::Keep;
use self::graph::{Edge, Node};
pub(in crate::lr) use self::prune::{Prune, prune};
use self::reduce::{Identity, Memo, Task, Waiter};
use crate::error::Stop;
use crate::forest::raw::{RawForest, RawKind};
use crate::forest::resolve::Known;
use crate::lr::context::Event;
use crate::lr::machine::{ACCEPT, Machine, PAYLOAD, ScanRows, is_row};
use crate::lr::scanning::input::{ENDED, Input, Lexeme};
use crate::lr::stack::{Stack, View};
use crate::map::{FastMap, clear_map};
use crate::{NONE, sorting};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Shift {
    end: u32,
    /// It orders the shifts, as the row would not do in the same way in every run.
    id: StateId,
    state: u32,
    from: u32,
    token: u32,
}

/// When the graph hands back, if the input is not accepted or refused before that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lr) enum Until {
    End,
    Single,
    /// Or single.
    Narrow,
}

#[derive(Clone, Copy)]
pub(in crate::lr) enum Level {
    /// There is one stack again, with this top.
    Single(u32),
    /// All stacks that can go on have this top. It is reported only to those who ask.
    Narrow(u32),
    /// The input is accepted, with this forest node.
    Accepted(u32),
    Dead,
}

#[derive(Debug, Default)]
pub(in crate::lr) struct Gss {
    pub nodes: Vec<Node>,
    edges: Vec<Edge>,
    pub raw: RawForest,
    known: Known,
    /// If the grammar has orders.
    pub prune: Option<Prune>,
    pub at: u32,
    /// The nodes of the current position. The first `shifted` were made by shifts.
    pub level: Vec<u32>,
    pub shifted: usize,
    /// For each state, its node at the current position, if that is at least `level[0]`.
    by_state: Vec<u32>,
    stamp: u32,
    memos: Vec<Memo>,
    waiters: Vec<Waiter>,
    tasks: BinaryHeap<Task>,
    shifts: BinaryHeap<Reverse<Shift>>,
    lexemes: Vec<Lexeme>,
    scanned: Vec<ScanRows>,
    rules: Vec<u32>,
    shared: FastMap<Identity, u32>,
    measures: Measures,
    /// The furthest end of any node. It lies beyond `at` when a node ends after the layout.
    horizon: u32,
    /// Whether to reduce whatever the lookahead.
    any_lookahead: bool,
    root: u32,
    work: u32,
    /// The size of the forest at which it is next collected.
    collect_at: usize,
    pub dead_ends: Vec<DeadEnd>,
}

/// Where a stack had nothing to do.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct DeadEnd {
    at: u32,
    state: u32,
}

impl Gss {
    pub fn start(&mut self, machine: &Machine, stack: &Stack) {
        self.nodes.clear();
        self.edges.clear();
        self.raw.clear();
        self.known = Known::default();
        self.shifts.clear();
        self.tasks.clear();
        self.level.clear();
        clear_map(&mut self.shared);
        self.measures.trails.clear();
        self.by_state.resize(machine.automaton.states.len(), NONE);
        self.at = stack.at;
        self.horizon = 0;
        self.shifted = 1;
        self.any_lookahead = false;
        self.root = NONE;
        self.collect_at = collect::SLACK;
        let top = self.add_node(stack.state, stack.depth as u32);
        self.level.push(top);
        self.begin_level();
    }

    pub fn run(&mut self, view: View<'_>, input: &mut dyn Input, until: Until) -> Result<Level, Stop> {
        self.run_levels(view, input, until).map_err(|stop| match stop {
            Stop::Limit(error) => Stop::Limit(error.suspecting(|| self.missing_priority(view.context))),
            other => other,
        })
    }

    fn run_levels(&mut self, view: View<'_>, input: &mut dyn Input, until: Until) -> Result<Level, Stop> {
        // A whole forest shows all its nodes, and layout constraints measure them.
        let may_collect = until != Until::End && !view.context.machine.needs.any;
        loop {
            // Only a violation at the last position explains an error.
            view.context.judge.take_violation();
            self.scan(view, input)?;
            self.reduce_all(view, input)?;
            self.raw.regroup();
            if self.at == ENDED {
                return Ok(if self.root == NONE { Level::Dead } else { Level::Accepted(self.root) });
            }
            if let Some(prune) = self.prune.filter(|_| view.context.compare.is_some() && self.horizon <= self.at) {
                prune(self, view, input)?;
            }
            self.shift_all(view, input);
            let is_past_all_nodes = self.shifts.peek().is_some_and(|next| next.0.end > self.horizon);
            if may_collect && is_past_all_nodes && self.raw.size() > self.collect_at {
                self.collect(view, input)?;
            }
            if !self.next_level(view) {
                return Ok(Level::Dead);
            }
            if until == Until::End || !(self.horizon + 1..ENDED).contains(&self.at) {
                continue;
            }
            if let [top] = self.level[..]
                && self.is_linear(top)
            {
                return Ok(Level::Single(top));
            }
            if let Some(top) = (until == Until::Narrow).then(|| self.only_live_top(view, input)).flatten() {
                return Ok(if self.is_linear(top) { Level::Single(top) } else { Level::Narrow(top) });
            }
        }
    }

    /// The one node of a new level that can do anything with the next token.
    fn only_live_top(&self, view: View<'_>, input: &dyn Input) -> Option<u32> {
        let tokens = input.tokens()?;
        let kinds = tokens.window.kinds_of(tokens.window.get(self.at)?);
        let can_use = |state, kind| view.context.machine.can_use(state, kind + TerminalId::FIRST_TOKEN);
        let is_live = |&node: &u32| kinds.iter().any(|kind| can_use(self.nodes[node as usize].state, kind));
        let mut live = self.level.iter().copied().filter(is_live);
        live.next().filter(|_| live.next().is_none())
    }

    /// After a failure, does every reduction that some lookahead would allow.
    pub fn explore(&mut self, view: View<'_>, input: &mut dyn Input) -> Result<(), Stop> {
        self.any_lookahead = true;
        self.reduce_all(view, input)
    }

    fn scan(&mut self, view: View<'_>, input: &mut dyn Input) -> Result<(), Stop> {
        let machine = view.context.machine;
        self.lexemes.clear();
        self.scanned.clear();
        self.any_lookahead = self.at == ENDED;
        for &node in self.level.iter().filter(|_| !self.any_lookahead) {
            let state = self.nodes[node as usize].state;
            if !self.scanned.contains(&machine.scanners(state)) {
                self.scanned.push(machine.scanners(state));
                input.scan(machine, state, self.at, &mut self.lexemes)?;
            }
        }
        sorting::sort(&mut self.lexemes);
        self.lexemes.dedup();
        Ok(())
    }

    fn shift_all(&mut self, view: View<'_>, input: &dyn Input) {
        let machine = view.context.machine;
        for &node in &self.level {
            self.nodes[node as usize].linear = self.is_linear(node);
        }
        for index in 0..self.lexemes.len() {
            let lexeme @ Lexeme { terminal, start, end } = self.lexemes[index];
            let terminal = TerminalId(terminal);
            let kind = machine.automaton.terminals[terminal].symbol.map_or(RawKind::Hidden, RawKind::Symbol);
            let mut token = NONE;
            let next = if terminal.is_end() { ENDED } else { end };
            for index in 0..self.level.len() {
                let from = self.level[index];
                let first = machine.actions(self.nodes[from as usize].state, terminal.0).next();
                let Some(action) = first.filter(|&action| is_row(action) || action & ACCEPT != 0) else { continue };
                let state = action & PAYLOAD;
                let from = if machine.needs.any { self.shifting(view, input, from, state, lexeme) } else { Some(from) };
                let Some(from) = from else { continue };
                if token == NONE {
                    token = self.raw.add(kind, start, next);
                }
                view.context.observe(|| Event::Shift {
                    terminal,
                    span: input.bytes(start, end),
                    state: machine.id(state),
                });
                self.shifts.push(Reverse(Shift { end: next, id: machine.id(state), state, from, token }));
                self.work += 1;
            }
        }
    }

    /// Moves to the nearest position that a shift reaches, if there is one.
    fn next_level(&mut self, view: View<'_>) -> bool {
        let Some(&Reverse(Shift { end, .. })) = self.shifts.peek() else { return false };
        if end > self.horizon {
            clear_map(&mut self.shared);
        }
        self.at = end;
        self.level.clear();
        self.begin_level();
        while let Some(&Reverse(shift)) = self.shifts.peek().filter(|shift| shift.0.end == end) {
            self.shifts.pop();
            let (node, is_new) = self.node_for(view.context.machine, shift.state);
            if !is_new {
                view.context.observe(|| Event::Merge { state: shift.id, at: end });
            }
            self.add_edge(node, shift.from, shift.token);
        }
        self.shifted = self.level.len();
        // A stack that waits further on is a second stack.
        self.horizon = self.horizon.max(if self.shifts.is_empty() { 0 } else { end.min(ENDED - 1) });
        true
    }

    fn begin_level(&mut self) {
        self.stamp = self.stamp.wrapping_add(1);
        self.memos.clear();
        self.waiters.clear();
    }
}
