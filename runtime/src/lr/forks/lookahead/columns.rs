//! Moves under layout constraints. The threads work them out, and the automaton only remembers them.
//!
//! Before each statement of an indented language, the stack forks: the block may go on, or end, and so may each block
//! around it. If constraints measure nothing but the columns of first tokens, the outcome depends only on the terminal,
//! its column, and the *profile* of the stack: the state of each entry, and its column if that can be measured.
//!
//! ```text
//! def f():            Statement+ 1    "def" 1    Name    Parameters    ":"    Newline    Statement+ 5
//!     x = 1
//!     return x        Before "return" at 5: shift.
//! ```
//!
//! That is the profile in every function at the top of a file, so the move is learnt once. Profiles in the middle of a
//! line seldom come twice, so this is only for a terminal that starts one.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Id, RuleId};

use super::automaton::{Automaton, Link, Move, MoveId, Node, Then, WayStep, WayStepId};
use crate::NONE;
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::lr::forks::threads::Threads;
use crate::lr::machine::Machine;
use crate::lr::stack::Stack;

/// Deeper stacks seldom come twice.
const DEEPEST: usize = 128;
/// Tells a terminal from the state of one more entry.
const TERMINAL: u32 = 1 << 31;

/// That of the flat stack, as it was at the last fork. It is a path of links, so profiles share their bottoms.
#[derive(Debug, Default)]
pub(super) struct Profile {
    layers: Vec<Layer>,
    /// For each state that has been asked about: whether a constraint can measure the symbol that leads to it.
    is_measured: Vec<Option<bool>>,
    /// The link that is missing for the move that the threads are working out.
    unknown: Option<(Node, u32)>,
}

/// The profile up to one entry. If that has the same records and state as before, nothing below it has changed.
#[derive(Debug)]
struct Layer {
    records: Range<u32>,
    state: u32,
    node: Node,
    /// Whether it was measured and found hollow. The next symbol may then be the first of their phrase.
    is_hollow: bool,
}

impl Profile {
    /// Must come whenever the stack has changed other than by going on, and when the automaton has been forgotten.
    #[inline]
    pub fn clear(&mut self) {
        self.layers.clear();
        self.unknown = None;
    }

    /// The move for a fork before a terminal that lies at `bytes`, if it is known.
    #[inline(never)]
    pub fn find(
        &mut self,
        context: &Context<'_>,
        automaton: &mut Automaton,
        stack: &mut Stack,
        terminal: u32,
        bytes: Interval,
    ) -> Option<MoveId> {
        if stack.depth > DEEPEST || !context.judge.asks_only_columns() {
            return None;
        }
        stack.measure(context);
        let top = self.update(context, automaton, stack);
        let node = automaton.branch(top, terminal | TERMINAL);
        let column = context.judge.first_column(context.judge.token(bytes));
        let Some(Link::Move(id)) = automaton.link(node, column) else {
            self.unknown = Some((node, column));
            return None;
        };
        Some(id)
    }

    /// Remembers how the threads have settled a fork, if it is one that was not found and the same would happen again.
    pub fn learn(&mut self, automaton: &mut Automaton, threads: &Threads) {
        let Some((node, column)) = self.unknown.take() else { return };
        let Some((mut reductions, shift)) = threads.repeatable_step() else { return };
        let first_step = WayStepId::new(automaton.steps.len());
        let reductions = automaton.add_reductions(&mut reductions);
        automaton.steps.push(WayStep { from: 0, lexeme: Some(0), reductions, shift });
        automaton.add_move(node, column, &[], Move { first_step, lexemes: 1, ..Move::new(Then::Settled) });
    }

    /// Returns the end of the path.
    fn update(&mut self, context: &Context<'_>, automaton: &mut Automaton, stack: &Stack) -> Node {
        let machine = context.machine;
        let records = |entry: usize| stack.records_of(entry, stack.depth);
        let is_unchanged = |&entry: &usize| {
            let known = &self.layers[entry];
            known.records == records(entry) && !known.records.is_empty() && known.state == stack.state_at(entry + 1)
        };
        let unchanged = (0..self.layers.len().min(stack.depth)).rfind(is_unchanged).map_or(0, |entry| entry + 1);
        self.layers.truncate(unchanged);
        self.is_measured.resize(machine.automaton.states.len(), None);
        let mut node =
            self.layers.last().map_or_else(|| automaton.branch(Node::PROFILES, stack.state_at(0)), |last| last.node);
        for entry in unchanged..stack.depth {
            let state = stack.state_at(entry + 1);
            node = automaton.branch(node, state);
            let is_measured =
                self.is_measured[machine.id(state).index()].get_or_insert_with(|| is_measured(machine, state));
            let mut is_hollow = false;
            if *is_measured || self.layers.last().is_some_and(|last| last.is_hollow) {
                let column = context.judge.first_column(stack.extent_of(context, entry, stack.depth));
                node = automaton.branch(node, column);
                is_hollow = column == NONE;
            }
            self.layers.push(Layer { records: records(entry), state, node, is_hollow });
        }
        node
    }
}

/// Whether the symbol before the dot of some item is its first, or a constraint names it.
#[cold]
fn is_measured(machine: &Machine, state: u32) -> bool {
    machine.state(state).items.iter().any(|&(RuleId(rule), dot)| {
        let child = dot.checked_sub(1).and_then(|place| machine.child_at(rule, place));
        let named = machine.facts[rule as usize].measured.zip(child);
        dot == 1 || named.is_some_and(|(production, child)| machine.syntax.productions[production].measures(child))
    })
}
