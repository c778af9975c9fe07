//! Layout constraints in the LR engine: the extents of what is on a stack, and the climb before a shift.

use alloc::vec::Vec;

use spinney_tables::{ClassId, RuleId};

use crate::NONE;
use crate::constraints::{Extent, HIGHEST_CLIMB, Newcomer, Verdict};
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::lr::scanning::input::Lexeme;
use crate::map::FastMap;

/// One step down a stack.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub below: u32,
    pub extent: Extent,
    /// Finds the next link of the same top, or is `NONE`.
    pub next: u32,
}

/// One stack, or many that share their parts.
pub(super) trait Stacks {
    fn state(&self, top: u32) -> u32;

    /// `previous` is the `next` of a link of the same top, or `NONE` for its first.
    fn link(&mut self, top: u32, previous: u32) -> Option<Link>;
}

/// A shift that a constraint may forbid: of a lexeme that lies at `bytes`, from a top to the state `target`.
pub(super) struct Shifting {
    pub top: u32,
    pub target: u32,
    pub lexeme: Lexeme,
    pub bytes: Interval,
}

/// A phrase that ends in the new token so far, and stands on a top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Open {
    top: u32,
    class: ClassId,
    extent: Extent,
}

/// Looks for a chain of items, from a new token outwards, of which no constraint is broken.
#[derive(Debug, Default)]
pub(super) struct Climber {
    pending: Vec<Open>,
    seen: FastMap<Open, ()>,
    /// The extents of an item's children, the last first.
    reversed: Vec<Extent>,
    children: Vec<Extent>,
    steps: usize,
}

impl Climber {
    pub fn may_shift(
        &mut self,
        context: &Context<'_>,
        stacks: &mut impl Stacks,
        Shifting { mut top, target, lexeme, bytes }: Shifting,
    ) -> bool {
        let machine = context.machine;
        let newcomer = context.judge.newcomer(bytes);
        // A guard's items have the token somewhere in their next place, which saves the climb up to them.
        let (mut items, mut passed) = match machine.guard(stacks.state(top), lexeme.terminal) {
            _ if machine.tags[lexeme.terminal as usize] == NONE || newcomer.extent.is_hollow() => return true,
            _ if newcomer.starts_line => (&machine.state(target).items[..], 1),
            Some(items) => (items, 0),
            None => return true,
        };
        self.pending.clear();
        self.seen.clear();
        self.steps = 0;
        let mut extent = newcomer.extent;
        loop {
            for &(rule, dot) in items {
                self.reversed.clear();
                self.reversed.push(extent);
                if self.descend(context, stacks, rule, dot.saturating_sub(passed), top, newcomer) {
                    return true;
                }
            }
            let Some(open) = self.pending.pop() else { return false };
            // The items that wait for a phrase are those of the state after it.
            let after = machine.state(stacks.state(open.top)).goto(open.class);
            items = after.map_or(&[], |after| &machine.automaton.states[after].items);
            passed = 1;
            top = open.top;
            extent = open.extent;
        }
    }

    /// Takes an item down each path to where its rule began. Returns whether that settles that the token may come.
    fn descend(
        &mut self,
        context: &Context<'_>,
        stacks: &mut impl Stacks,
        rule: RuleId,
        places: u32,
        top: u32,
        newcomer: Newcomer,
    ) -> bool {
        self.steps += 1;
        let Some(place) = places.checked_sub(1).filter(|_| self.steps < HIGHEST_CLIMB) else {
            return self.steps >= HIGHEST_CLIMB || self.decide(context, rule, top, newcomer);
        };
        let known = self.reversed.len();
        let mut previous = NONE;
        while let Some(link) = stacks.link(top, previous) {
            self.reversed.truncate(known);
            self.reversed.extend(context.machine.child_at(rule.0, place).map(|_| link.extent));
            if self.descend(context, stacks, rule, place, link.below, newcomer) {
                return true;
            }
            previous = link.next;
            if previous == NONE {
                break;
            }
        }
        false
    }

    fn decide(&mut self, context: &Context<'_>, rule: RuleId, top: u32, newcomer: Newcomer) -> bool {
        let judge = context.judge;
        let facts = &context.machine.facts[rule.0 as usize];
        let Some(production) = facts.measured.filter(|_| !facts.is_start && !facts.reject) else { return true };
        self.children.clear();
        self.children.extend(self.reversed.iter().rev());
        match judge.climb(context.syntax, production, (&self.children, judge.join_all(&self.children)), newcomer) {
            Verdict::Alive => return true,
            Verdict::Dead => {}
            Verdict::Onward(extent) => {
                let open = Open { top, class: context.machine.automaton.rules[rule].class, extent };
                if self.seen.insert(open, ()).is_none() {
                    self.pending.push(open);
                }
            }
        }
        false
    }
}
