//! Carries out, on the flat stack, the steps that have led to the way that is left.

use super::automaton::{Automaton, WayStep};
use super::read::Reading;
use crate::lr::forks::Outcome;
use crate::lr::machine::{ACCEPT, Machine, PAYLOAD};
use crate::lr::scanning::input::{Input, Lexeme};
use crate::lr::stack::Stack;

impl Reading {
    #[inline]
    pub fn replay<I: Input>(
        &mut self,
        machine: &Machine,
        automaton: &Automaton,
        stack: &mut Stack,
        input: &I,
        mut way: u8,
    ) -> Outcome {
        self.ways.clear();
        for &id in self.trail.iter().rev() {
            self.ways.push(way);
            way = automaton.step(id, way).from;
        }
        debug_assert_eq!(way, 0, "the first stage has one way");
        let mut lexemes = 0;
        let mut grafts = self.nests.iter().flat_map(|nests| nests.grafts());
        for (&id, &way) in self.trail.iter().zip(self.ways.iter().rev()) {
            let taken = &automaton.moves[id];
            let step = automaton.step(id, way);
            let first = lexemes;
            lexemes += usize::from(taken.lexemes);
            let Some(lexeme) = step.lexeme else {
                if taken.grafts > 0
                    && let Some(graft) = grafts.next()
                {
                    stack.graft(&graft);
                }
                continue;
            };
            let lexeme = self.lexemes[first + usize::from(lexeme)];
            if step.take(machine, automaton, stack, input, lexeme) == Outcome::Accepted {
                return Outcome::Accepted;
            }
        }
        Outcome::Settled
    }
}

impl WayStep {
    #[inline(always)]
    pub fn take<I: Input>(
        &self,
        machine: &Machine,
        automaton: &Automaton,
        stack: &mut Stack,
        input: &I,
        lexeme: Lexeme,
    ) -> Outcome {
        debug_assert!(lexeme.start >= stack.at, "the lexemes of a way overlap");
        let actions = |stack: &Stack| machine.actions(stack.state, lexeme.terminal);
        for &reduced in automaton.reductions(self) {
            debug_assert!(
                actions(stack).any(|own| own & PAYLOAD == reduced.rule),
                "a move was learnt on another stack"
            );
            stack.reduce_before(machine, input, reduced, lexeme);
        }
        debug_assert!(actions(stack).any(|own| own == self.shift), "a move was learnt on another stack");
        if self.shift & ACCEPT != 0 {
            stack.accept(machine, self.shift & PAYLOAD);
            return Outcome::Accepted;
        }
        stack.shift(machine, input, lexeme, self.shift);
        Outcome::Settled
    }
}
