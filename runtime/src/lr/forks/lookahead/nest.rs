//! Lets the first tier read what is the same for all the ways of a fork.
//!
//! ```text
//! "@" -> P      P Group "!" -> Exp      "(" Exp ")" -> Group
//! "@" -> Q      Q Group "?" -> Exp
//! ```
//!
//! In `@(a + b)!`, one way reduces to `P` and one to `Q`, but both shift `(` to one state. That state *opens*: more
//! must come before it can be popped, and until then no way can tell what is below it. So a flat stack of its own grows
//! on that state, with forks of its own: a *nest*. Before the `!` it would pop the `(`, and ends. Its entries, `Exp`
//! and `)`, are then *grafted* onto every way in one move.
//!
//! Without nests, a stage would hold all that is open in the text, so few would come twice. And each fork inside
//! another would multiply the ways.

use alloc::vec::Vec;
use core::ops::Range;

use super::automaton::{Link, StageId, Then};
use super::read::{Reading, Trip};
use super::scratch::MOST_ENTRIES;
use crate::error::Stop;
use crate::limits::{Budget, headroom};
use crate::lr::forks::{Outcome, observe_halt};
use crate::lr::machine::Machine;
use crate::lr::scanning::input::{Input, Lexeme};
use crate::lr::stack::{Entry, Graft, Halt, Stack};

/// The most forks around a nest. Each takes a call, and copies the records of the nest once.
const DEEPEST: u32 = 24;
/// What a fork reads to no purpose is read again, nests and all, which could double the time at each depth. So there
/// are no nests while the waste is more than so many times the position, and so much more.
const MOST_WASTE_EACH: u64 = 2;
const MOST_WASTE: u64 = 1 << 12;

/// Those of one fork.
#[derive(Debug, Default)]
pub(super) struct Nests {
    /// It has the entries of the last nest, and the records of all.
    stack: Stack,
    inner: Reading,
    /// The state after each of its entries.
    states: Vec<u32>,
    entries: Vec<Entry>,
    finished: Vec<Finished>,
}

#[derive(Debug)]
struct Finished {
    entries: Range<usize>,
    records: Range<usize>,
    state: u32,
    at: u32,
}

enum Ending {
    /// With the next lexeme, if the nest has come as far as that.
    Before(Option<Lexeme>),
    Accepted,
}

pub(super) enum Nested {
    Nothing,
    /// What comes after the graft; and the next lexeme, if the nest has already reduced before it.
    Until(Then, Option<Lexeme>),
}

/// Whether a state opens. One inside a token does not, since its records would depend on the way.
pub(super) fn opens(machine: &Machine, row: u32) -> bool {
    let state = machine.state(row);
    !state.gotos.is_empty()
        && state.reductions.iter().all(|(rule, _)| machine.reductions[rule.0 as usize].length == 0)
        && machine.entered_by(row).is_some_and(|(_, is_silent)| !is_silent)
}

impl Nests {
    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.finished.clear();
    }

    /// Returns whether it is too large to keep.
    pub fn shrink(&mut self) -> bool {
        self.inner.shrink();
        self.stack.records.items.capacity().max(self.stack.entries.capacity()) > Budget::INTERVAL as usize
    }

    #[inline]
    pub fn grafts(&self) -> impl Iterator<Item = Graft<'_>> {
        self.finished.iter().map(|own| Graft {
            entries: &self.entries[own.entries.clone()],
            records: &self.stack.records.items[own.records.clone()],
            state: own.state,
            at: own.at,
        })
    }

    /// Parses until the stack would be popped too far, or meets a fork that it cannot settle alone.
    #[inline(always)]
    fn run<I: Input>(&mut self, trip: &mut Trip<'_>, input: &mut I) -> Result<Ending, Stop> {
        let context = trip.context;
        for round in 1u32.. {
            let mut fork = None;
            let outcome = match self.stack.run(context, input, &mut fork)? {
                Halt::Accepted => Some(Outcome::Accepted),
                Halt::Stuck => {
                    observe_halt(context, &self.stack, input, &fork, trip.depth);
                    self.inner.settle(trip, &mut self.stack, input, &mut fork)?
                }
                Halt::Bottom => None,
            };
            match outcome {
                Some(Outcome::Settled) => {}
                Some(_) => break,
                None => return Ok(Ending::Before(self.stack.lexeme_of(&mut fork))),
            }
            if round.is_multiple_of(Budget::INTERVAL) {
                self.stack.check(context.budget)?;
            }
        }
        Ok(Ending::Accepted)
    }
}

impl Reading {
    /// The ways of `stage` have just shifted to one state, which opens.
    #[inline(never)]
    pub fn nest<I: Input>(&mut self, trip: &mut Trip<'_>, input: &mut I, stage: StageId) -> Result<Nested, Stop> {
        let is_wasteful = *trip.waste > MOST_WASTE + MOST_WASTE_EACH * u64::from(self.at);
        if trip.depth == DEEPEST || is_wasteful || !trip.context.tiers().stack {
            return Ok(Nested::Nothing);
        }
        let nests = self.nests.get_or_insert_default();
        let first_record = nests.finished.last().map_or(0, |last| last.records.end);
        let end = input.bytes(self.at - 1, self.at).end;
        nests.stack.start_on(trip.automaton.entries(stage)[0].state, self.at, first_record, end);
        trip.depth += 1;
        let ending = nests.run(trip, input);
        trip.depth -= 1;
        // Each depth has had its own copy of the records.
        if nests.stack.records.items.len() - first_record > Budget::INTERVAL as usize {
            nests.inner.shrink();
        }
        let Nests { stack, states, entries, finished, .. } = &mut **nests;
        // Only a way can end the parse.
        let Ending::Before(lexeme) = ending? else {
            *trip.waste += u64::from(stack.at - self.at);
            return Ok(Nested::Nothing);
        };
        if stack.depth == 0 {
            return Ok(Nested::Until(Then::Stage(stage), lexeme));
        }
        self.at = stack.at;
        if stack.depth > MOST_ENTRIES {
            return Ok(Nested::Until(Then::Graph, None));
        }
        states.clear();
        states.extend((1..stack.depth + 1).map(|depth| stack.state_at(depth)));
        let label = trip.automaton.graft_label(states);
        let id = match trip.automaton.link(trip.automaton.stages[stage].node, label) {
            Some(Link::Move(id)) => id,
            _ if !trip.automaton.may_learn(stage, trip.referee.is_some()) => {
                return Ok(Nested::Until(Then::Threads, None));
            }
            _ => trip.learn_graft(stage, label, states),
        };
        self.trail.push(id);
        let first_entry = entries.len();
        entries.extend_from_slice(&stack.entries[..stack.depth]);
        headroom(entries)?;
        headroom(finished)?;
        let records = first_record..stack.records.items.len();
        finished.push(Finished { entries: first_entry..entries.len(), records, state: stack.state, at: stack.at });
        Ok(Nested::Until(trip.automaton.moves[id].then, lexeme))
    }
}
