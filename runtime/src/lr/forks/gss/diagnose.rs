//! Says what went wrong once every stack has died, or they have grown past a limit.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{ProductionId, RuleId, SymbolId, TerminalId};

use super::{DeadEnd, Gss};
use crate::error::{Failure, Item, Stop, cite, unclosed_bracket};
use crate::forest::raw::RawKind;
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::lr::machine::Machine;
use crate::lr::scanning::input::{ENDED, Input};
use crate::lr::stack::View;

/// How far down a stack to look for an open bracket.
const DEEPEST_BRACKET: usize = 64;
const MOST_DEAD_ENDS: usize = 20;
/// How many nodes are searched for a missing priority.
const RECENT_NODES: usize = 64;

impl Gss {
    pub(in crate::lr) fn diagnose(&mut self, view: View<'_>, input: &mut dyn Input) -> Result<Failure, Stop> {
        let machine = view.context.machine;
        let syntax = view.context.syntax;
        let mut failure = Failure { violation: view.context.judge.take_violation(), ..Failure::default() };
        if self.at == ENDED {
            // The input was read, but no reading of it counts.
            return Ok(failure);
        }
        let rows: Vec<u32> = self.level[..self.shifted].iter().map(|&node| self.nodes[node as usize].state).collect();
        input.locate(machine, &rows, self.at, &mut failure);
        self.explore(view, input)?;
        let mut can_shift = false;
        for state in self.level.iter().map(|&node| machine.state(self.nodes[node as usize].state)) {
            let can_end = state.reductions.iter().any(|&(rule, _)| machine.is_end(rule));
            can_shift |= can_end || !state.shifts.is_empty();
            failure.tokens.extend(can_end.then_some(None));
            failure.tokens.extend(state.shifts.iter().filter_map(|&(terminal, _)| shown(machine, terminal)));
            failure.items.extend(state.items.iter().filter_map(|&(rule, dot)| machine.item(syntax, rule, dot)));
        }
        failure.waiting = self.waiting(view, input);
        if !can_shift && let Some(edge) = self.oldest_edge(view, self.level[0]) {
            // A reject or a restriction removed the phrase that the last token ends.
            let Interval { start, end } =
                self.bytes_of(view, input, edge.child).unwrap_or(Interval::empty_at(failure.at));
            failure.at = start;
            failure.end = Some(end).filter(|&end| end > start);
            failure.inside = None;
            failure.refused = failure.end;
        }
        let at_end = failure.at as usize >= input.text().len() && failure.end.is_none_or(|end| end == failure.at);
        let bracket = self.open_bracket(view, input);
        failure.bracket =
            bracket.filter(|&(_, _, closer)| at_end || failure.tokens.contains(&Some(closer))).map(|b| (b.0, b.1));
        let earlier = self.dead_ends.iter().rev().filter(|own| own.at < self.at).take(MOST_DEAD_ENDS);
        for &DeadEnd { at, state: row } in earlier.collect::<Vec<_>>().into_iter().rev() {
            let terminals = machine.automaton.terminals.ids().filter(|terminal| machine.can_use(row, terminal.0));
            let mut place = Failure::default();
            input.locate(machine, &[row], at, &mut place);
            failure.dead_ends.push((place.at, terminals.filter_map(|terminal| shown(machine, terminal)).collect()));
        }
        Ok(failure)
    }

    /// If the newest stacks are inside a chain of operators that can nest either way, names two of those.
    #[cold]
    pub(super) fn missing_priority(&self, Context { machine, syntax, .. }: &Context<'_>) -> Option<String> {
        let production = |rule: RuleId| machine.automaton.rules[rule].production;
        let is_at = |rule: RuleId, dot: u32| dot == machine.reductions[rule.0 as usize].length;
        let allows = |parent: ProductionId, position: usize, child: ProductionId| {
            let parent = &syntax.productions[parent];
            let child = &syntax.productions[child];
            parent.symbols.len() > 1
                && !parent.is_list()
                && syntax.symbols[parent.symbols[position]].name == syntax.symbols[child.result].name
                && syntax.allows(parent.filter(position), child)
        };
        self.nodes.iter().rev().take(RECENT_NODES).find_map(|node| {
            let items = &machine.state(node.state).items;
            let finished = items.iter().filter(|&&(rule, dot)| dot > 1 && is_at(rule, dot));
            finished.filter_map(|&(rule, _)| production(rule)).find_map(|left| {
                let last = syntax.productions[left].symbols.len().checked_sub(1)?;
                let mut begun = items.iter().filter(|item| item.1 == 1).filter_map(|&(rule, _)| production(rule));
                let right = begun.find(|&right| allows(left, last, right) && allows(right, 0, left))?;
                Some(match (cite(syntax, left), cite(syntax, right)) {
                    (left, right) if left == right => format!("{left}, which has no associativity"),
                    (left, right) => format!("{left}, which has no priority against {right}"),
                })
            })
        })
    }

    /// The items below the longest phrase that is on top of a stack.
    fn waiting(&mut self, view: View<'_>, input: &dyn Input) -> Vec<Item> {
        let machine = view.context.machine;
        let syntax = view.context.syntax;
        let edges: Vec<_> = self.level.clone().into_iter().filter_map(|node| self.oldest_edge(view, node)).collect();
        let starts = edges.iter().filter_map(|edge| Some((self.bytes_of(view, input, edge.child)?.start, edge.to)));
        let Some((_, below)) = starts.min() else { return Vec::new() };
        let items = machine.state(self.nodes[below as usize].state).items.iter();
        items.filter_map(|&(rule, dot)| machine.item(syntax, rule, dot)).collect()
    }

    /// The innermost bracket that is still open: its symbol, its bytes, and the symbol that would close it.
    fn open_bracket(&mut self, view: View<'_>, input: &dyn Input) -> Option<(SymbolId, Interval, SymbolId)> {
        let machine = view.context.machine;
        let mut path = Vec::new();
        let mut node = self.level[0];
        while path.len() < DEEPEST_BRACKET
            && let Some(edge) = self.oldest_edge(view, node)
        {
            path.push((self.nodes[node as usize].state, edge.child));
            node = edge.to;
        }
        // The symbols that an item has passed are its own, so the next item to ask is the one below them.
        let below = |&height: &usize| {
            Some(height + machine.state(path.get(height)?.0).items.iter().map(|item| item.1.max(1) as usize).min()?)
        };
        core::iter::successors(Some(0), below).find_map(|height| {
            let &(state, _) = path.get(height)?;
            let found = machine.state(state).items.iter().map(|&(rule, dot)| {
                let places = &machine.automaton.rules[rule].places;
                let symbols: Vec<_> = places.iter().map(|&place| machine.automaton.symbol_at(place)).collect();
                let (position, closer) = unclosed_bracket(view.context.syntax, &symbols, dot as usize)?;
                let &(_, child) = path.get(height + dot as usize - position - 1)?;
                Some((symbols[position]?, self.bytes_of(view, input, child)?, closer))
            });
            // If some production here needs no closer, the literal may have been an operator.
            found.collect::<Option<Vec<_>>>()?.first().copied()
        })
    }

    fn bytes_of(&self, view: View<'_>, input: &dyn Input, child: u32) -> Option<Interval> {
        match *self.raw.node(child) {
            crate::forest::raw::RawNode { kind: RawKind::Done(entry), .. } => view.stack.bytes_of(entry as usize),
            node => Some(input.bytes(node.start, node.end)),
        }
    }
}

/// What to call a terminal: `Some(None)` for the end of the input, and `None` for layout.
fn shown(machine: &Machine, terminal: TerminalId) -> Option<Option<SymbolId>> {
    if terminal.is_end() { Some(None) } else { machine.automaton.terminals[terminal].shown.map(Some) }
}
