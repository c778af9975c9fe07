//! The reductions at one position.
//!
//! Reductions are binarised as in BRNGLR (Scott, Johnstone and Economopoulos, 2007): a reduction walks one edge at a
//! time and is remembered at each node that it reaches. In place of right-nulled tables, a reduction that stands on a
//! node of the current position waits there for edges yet to come; empty nodes can be restricted and rejected, so they
//! cannot be made ahead of time.
//!
//! Work is done shortest span first, and within a span in the order of the symbols. All derivations of a node, its
//! rejects too, are thus known before it becomes an edge.

use spinney_tables::RuleId;

use super::graph::Edge;
use super::{DeadEnd, Gss};
use crate::NONE;
use crate::constraints::TrailId;
use crate::error::{LimitError, Stop};
use crate::forest::raw::RawKind;
use crate::interval::Interval;
use crate::limits::{Budget, headroom};
use crate::lr::context::Event;
use crate::lr::machine::{ACCEPT, PAYLOAD, RuleFacts, is_row};
use crate::lr::scanning::input::{ENDED, Input};
use crate::lr::stack::View;

/// How far a reduction has come, and the positions that it has covered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Progress {
    /// A slot; or, for a finished reduction, its goto column with `CLASS`.
    stage: u32,
    span: Interval,
    trail: TrailId,
}

/// What tells forest nodes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    label: Label,
    span: Interval,
    trail: TrailId,
}

/// What a forest node stands for: a whole phrase of a group of rules, or the part of a production from one place on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Label {
    owner: u32,
    /// 0 for a whole phrase. Its bits are inverted if the span starts at a depth of the flat stack, not at a position.
    place: u32,
}

impl Label {
    fn phrase(facts: &RuleFacts) -> Self {
        Self { owner: facts.group, place: 0 }
    }
}

/// The forest nodes of a symbol and of those after it in its rule. Either may be `NONE`.
#[derive(Clone, Copy)]
pub(super) struct Children {
    pub child: u32,
    pub suffix: u32,
}

/// A reduction that has reached a node: its slot, or its class with `CLASS`; its span; its forest node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Memo {
    key: Progress,
    forest: u32,
    next: u32,
}

const CLASS: u32 = 1 << 31;
/// The node for the top of the flat stack.
const TOP: u32 = 0;

/// A reduction with the symbol at `slot` still to pop, and the forest node of those after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiter {
    slot: u32,
    suffix: u32,
    next: u32,
}

/// The greatest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Task {
    /// The complement of the end, the start, and the complements of the order and of the forest node.
    priority: u128,
    node: u32,
    /// A slot to go on from, or with `CLASS` a rule whose node becomes an edge.
    step: u32,
}

impl Gss {
    pub(super) fn reduce_all(&mut self, view: View<'_>, input: &mut dyn Input) -> Result<(), Stop> {
        for index in 0..self.level.len() {
            self.activate(view, input, self.level[index])?;
        }
        while let Some(task) = self.tasks.pop() {
            let forest = !(task.priority as u32);
            match task.step & CLASS {
                0 => self.walk(view, input, task.node, task.step, forest),
                _ => self.commit(view, input, task.node, task.step ^ CLASS, forest)?,
            }
            self.work += 1;
            self.check(view.context.budget)?;
        }
        self.check(view.context.budget).map_err(Stop::from)
    }

    #[inline]
    fn check(&mut self, budget: &Budget) -> Result<(), LimitError> {
        if self.work < Budget::INTERVAL {
            return Ok(());
        }
        self.work = 0;
        budget.check(self.memory()?)
    }

    pub(super) fn memory(&mut self) -> Result<usize, LimitError> {
        let stack = headroom(&mut self.nodes)? + headroom(&mut self.edges)? + headroom(&mut self.memos)?;
        let stack = stack + self.measures.trails.memory();
        Ok(stack + self.raw.memory()? + 32 * (self.shifts.len() + self.tasks.len() + self.shared.len()))
    }

    /// Starts the reductions of a node of the current position.
    fn activate(&mut self, view: View<'_>, input: &mut dyn Input, node: u32) -> Result<(), Stop> {
        let machine = view.context.machine;
        let state = self.nodes[node as usize].state;
        let mut rules = core::mem::take(&mut self.rules);
        rules.clear();
        let mut shifts = 0;
        if self.any_lookahead {
            let all = machine.state(state).reductions.iter().map(|&(rule, _)| rule);
            rules.extend(all.filter(|&rule| !machine.is_end(rule)).map(|rule| rule.0));
        } else {
            for action in self.lexemes.iter().flat_map(|lexeme| machine.actions(state, lexeme.terminal)) {
                if is_row(action) || action & ACCEPT != 0 {
                    shifts += 1;
                } else if !rules.contains(&(action & PAYLOAD)) {
                    rules.push(action & PAYLOAD);
                }
            }
            match shifts + rules.len() {
                0 if view.context.dead_ends => self.dead_ends.push(DeadEnd { at: self.at, state }),
                0 | 1 => {}
                ways => view.context.observe(|| Event::Fork { state: machine.id(state), at: self.at, ways }),
            }
        }
        for &rule in &rules {
            let length = machine.reductions[rule as usize].length;
            let facts = &machine.facts[rule as usize];
            if length > 0 {
                self.walk(view, input, node, facts.slot + length - 1, NONE);
                continue;
            }
            let place = if self.at == ENDED { Some(ENDED) } else { input.place_empty(machine, rule, self.at)? };
            if let Some(at) = place {
                self.horizon = self.horizon.max(at.min(ENDED - 1));
                self.complete(
                    view,
                    input,
                    node,
                    facts.slot,
                    Interval::empty_at(at),
                    Children { child: NONE, suffix: NONE },
                );
            }
        }
        self.rules = rules;
        Ok(())
    }

    /// Takes a reduction over each edge of a node, those still to come included.
    fn walk(&mut self, view: View<'_>, input: &dyn Input, node: u32, slot: u32, suffix: u32) {
        if node >= self.level[0] && self.nodes[node as usize].depth == NONE {
            let waiters = &mut self.nodes[node as usize].waiters;
            self.waiters.push(Waiter { slot, suffix, next: *waiters });
            *waiters = self.waiters.len() as u32 - 1;
        }
        let mut edge = self.first_edge(view, node);
        while let Some(&Edge { to, child, next }) = self.edges.get(edge as usize) {
            self.step(view, input, to, child, slot, suffix);
            edge = next;
        }
    }

    #[inline(always)]
    fn step(&mut self, view: View<'_>, input: &dyn Input, to: u32, child: u32, slot: u32, suffix: u32) {
        let machine = view.context.machine;
        self.work += 1;
        let rule = machine.slot_rules[slot as usize] as usize;
        let facts = &machine.facts[rule];
        let span =
            Interval::new(self.raw.node(child).start, self.raw.node(if suffix == NONE { child } else { suffix }).end);
        if slot == facts.slot {
            return self.complete(view, input, to, slot, span, Children { child, suffix });
        }
        let trail =
            facts.measured.map_or(TrailId::EMPTY, |_| self.trail(view, input, slot, Children { child, suffix }));
        let key = Progress { stage: slot, span, trail };
        // A last child stands for itself, and one span can have two: `A{2}` and `A{3}`, in the place of `A{1,3}`.
        let known = self.recall(to, key).find(|&forest| suffix != NONE || forest == child);
        let forest = known.unwrap_or_else(|| {
            let production = machine.slots[slot as usize].production.map_or(NONE, |p| p.0 * 2 + (facts.group & 1));
            let forest = if suffix == NONE {
                child
            } else {
                self.share(to, Label { owner: production, place: slot - facts.slot }, span, trail, RawKind::Part)
            };
            self.schedule(to, key, forest, 0, slot - 1);
            forest
        });
        if suffix != NONE && facts.recorded {
            self.raw.pack(forest, slot, child, suffix);
        }
    }

    /// Ends a reduction at the node below its first symbol.
    #[inline(always)]
    fn complete(
        &mut self,
        view: View<'_>,
        input: &dyn Input,
        bottom: u32,
        slot: u32,
        span: Interval,
        children: Children,
    ) {
        let machine = view.context.machine;
        let rule = machine.slot_rules[slot as usize];
        let reduction = &machine.reductions[rule as usize];
        let facts = &machine.facts[rule as usize];
        if facts.looks_ahead && !input.may_end(machine, rule, span.end) {
            return;
        }
        let mut trail = TrailId::EMPTY;
        if facts.measured.is_some() {
            let own = self.trail(view, input, slot, children);
            let Some(finished) = self.finish_trail(view, rule, own) else { return };
            trail = finished;
        }
        let key = Progress { stage: reduction.column | CLASS, span, trail };
        let kind = RawKind::Symbol(facts.symbol);
        let forest = if facts.reject {
            let forest = self.share(bottom, Label::phrase(facts), span, TrailId::EMPTY, kind);
            self.raw.nodes[forest as usize].rejected.insert(facts.cohort);
            return;
        } else if facts.is_start {
            self.root = self.share(TOP, Label::phrase(facts), Interval::new(0, ENDED), TrailId::EMPTY, kind);
            self.root
        } else {
            let known = self.recall(bottom, key).next();
            known.unwrap_or_else(|| {
                let forest = self.share(bottom, Label::phrase(facts), span, trail, kind);
                self.schedule(bottom, key, forest, facts.order.saturating_add(1), rule | CLASS);
                forest
            })
        };
        if facts.recorded {
            self.raw.pack(forest, slot, children.child, children.suffix);
        }
    }

    #[inline(always)]
    fn recall(&self, node: u32, key: Progress) -> impl Iterator<Item = u32> {
        let node = &self.nodes[node as usize];
        let at = |index: u32| self.memos.get(index as usize);
        let first = at(node.memo).filter(|_| node.stamp == self.stamp);
        core::iter::successors(first, move |memo| at(memo.next))
            .filter(move |memo| memo.key == key)
            .map(|memo| memo.forest)
    }

    fn schedule(&mut self, node: u32, key: Progress, forest: u32, order: u32, step: u32) {
        let own = &mut self.nodes[node as usize];
        self.memos.push(Memo { key, forest, next: if own.stamp == self.stamp { own.memo } else { NONE } });
        own.memo = self.memos.len() as u32 - 1;
        own.stamp = self.stamp;
        let priority = [!key.span.end, key.span.start, !order, !forest]
            .into_iter()
            .fold(0, |all, word| all << 32 | u128::from(word));
        self.tasks.push(Task { priority, node, step });
    }

    /// The forest node of a phrase that stands on `bottom`.
    ///
    /// Entries of the flat stack can be empty, so a phrase that covers some is known by the first, not by its start.
    fn share(&mut self, bottom: u32, label: Label, span: Interval, trail: TrailId, kind: RawKind) -> u32 {
        let mut key = Identity { label, span, trail };
        let depth = self.nodes[bottom as usize].depth;
        if depth != NONE && bottom != TOP {
            key.label.place = !label.place;
            key.span.start = depth;
        }
        let node = *self.shared.entry(key).or_insert_with(|| self.raw.add(kind, span.start, span.end));
        self.measures.trails.give(node, trail);
        node
    }

    /// Makes a finished forest node an edge, unless it was rejected.
    fn commit(
        &mut self,
        view: View<'_>,
        input: &mut dyn Input,
        bottom: u32,
        rule: u32,
        forest: u32,
    ) -> Result<(), Stop> {
        let machine = view.context.machine;
        let mut raw = *self.raw.node(forest);
        let facts = &machine.facts[rule as usize];
        if facts.rejectable && facts.measured.is_some() {
            // A reject reaches the readings of every extent. It is noted on the node without one.
            let plain =
                self.share(bottom, Label::phrase(facts), Interval::new(raw.start, raw.end), TrailId::EMPTY, raw.kind);
            raw.rejected = self.raw.node(plain).rejected;
            self.raw.nodes[forest as usize].rejected = raw.rejected;
        }
        let Some(state) = machine.goto(self.nodes[bottom as usize].state, &machine.reductions[rule as usize]) else {
            return Ok(());
        };
        // The rules of a class are of one cohort, so this rule speaks for all that share the edge.
        let rejected = raw.rejected.contains(facts.cohort);
        let span = || input.bytes(raw.start, raw.end);
        view.context.observe(|| Event::Reduce { rule: RuleId(rule), span: span(), state: machine.id(state), rejected });
        if rejected {
            return Ok(());
        }
        let (node, is_new) = self.node_for(machine, state);
        // Two classes can lead to one state; they are then one edge, and come one after the other.
        let newest = self.edges.get(self.nodes[node as usize].edges as usize);
        let same_child = core::iter::successors(newest, |edge| self.edges.get(edge.next as usize));
        if same_child.take_while(|edge| edge.child == forest).any(|edge| edge.to == bottom) {
            return Ok(());
        }
        self.add_edge(node, bottom, forest);
        if is_new {
            return self.activate(view, input, node);
        }
        view.context.observe(|| Event::Merge { state: machine.id(state), at: self.at });
        let mut waiter = self.nodes[node as usize].waiters;
        while let Some(&Waiter { slot, suffix, next }) = self.waiters.get(waiter as usize) {
            self.step(view, input, bottom, forest, slot, suffix);
            waiter = next;
        }
        Ok(())
    }
}
