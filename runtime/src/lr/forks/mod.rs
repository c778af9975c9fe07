//! Each tier hands over to the next where it cannot be sure, and the first takes over again as soon as one stack is
//! left. `runner` does the handing over, `climb` asks the layout constraints before a shift, and `detour` runs the first
//! two tiers on top of the last. `futures` compares stacks by the order of productions.
//!
//! | Tier | Runs while | What holds when it hands back |
//! |---|---|---|
//! | `stack` | One action applies | |
//! | `lookahead` | A fork is like those before it | The way that is right has been replayed onto the stack |
//! | `threads` | A fork is young, and the lookahead cannot tell; and for recovery | The surviving thread has been replayed onto the stack |
//! | `gss` | Readings stay alive or merge; and for whole forests | One path through the graph has been flushed onto the stack |

mod climb;
pub(super) mod detour;
mod futures;
pub(super) mod gss;
pub(super) mod lookahead;
pub(super) mod runner;
pub(super) mod threads;

use alloc::vec::Vec;

use spinney_tables::TerminalId;

use crate::lr::context::{Context, Event};
use crate::lr::scanning::input::{Input, Lexeme};
use crate::lr::stack::{Fork, Stack};

/// How a tier has left a fork.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lr) enum Outcome {
    /// One way is left, and has been replayed.
    Settled,
    Accepted,
    Dead,
    Unsettled,
}

/// Tells an observer where a stack has halted.
#[inline(always)]
fn observe_halt(context: &Context<'_>, stack: &Stack, input: &mut dyn Input, fork: &Option<Fork>, depth: u32) {
    context.observe(|| {
        let mut lexemes = Vec::from_iter(fork.map(|fork| fork.lexeme));
        if fork.is_none() {
            // The next tier meets the same error.
            _ = input.scan(context.machine, stack.state, stack.at, &mut lexemes);
        }
        let placed = |own: &Lexeme| (TerminalId(own.terminal), input.offsets().bytes(own.start, own.end));
        Event::Halted { depth, state: context.machine.id(stack.state), lexemes: lexemes.iter().map(placed).collect() }
    });
}
