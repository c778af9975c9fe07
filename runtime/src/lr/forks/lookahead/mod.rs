//! The second tier: settles a fork by reading ahead with a finite automaton, and then takes only the way that is right.
//!
//! Reading costs a scan and a look-up for each token, however many ways are open. The automaton is learnt as inputs
//! need it, since the whole of it can be infinite.
//!
//! | Part | Job |
//! |---|---|
//! | `automaton` | Holds what has been learnt |
//! | `read` | Moves from stage to stage |
//! | `replay` | Carries out the way that is left |
//! | `nest` | Lets the first tier read what is the same for all ways |
//! | `learn` | Works out a move that is not known yet, on the cells of `scratch` |
//! | `rivals` | Applies rejects, `prefer` and `avoid` within that move |
//! | `first` | Applies the order of productions within it, on the trees that `shapes` makes |
//! | `columns` | Has the threads work out a move instead, under layout constraints |
//! | `shelf` | Keeps automata from one parse to the next |
//!
//! - A *way* is one stack that the fork may turn out to be.
//! - A *stage* is a state of the automaton: the ways that are open, as far as they differ from the flat stack.
//! - A *move* leads from a stage over the lexemes at one position. It has a *step* for each way that is open after it:
//!   the way that this comes from, its reductions and its shift.
//! - A *question* is anything else that a move depends on, such as the state two entries down the flat stack.
//! - Ways *wait* if their last token was longer than another's, as `<=` is than `<`.
//!
//! ```text
//! Id -> Table    Table "." Id         -> Exp
//! Id -> Owner    Owner "." Id "(" ")" -> Exp
//! ```
//!
//! In `a.b()`, the stack shifts `a` and halts, since two reductions apply before the `.`. The automaton reads on:
//!
//! | Stage | Its ways | Lexeme | The steps of the move |
//! |---|---|---|---|
//! | 0 | `Id` | `.` | From way 0, reduce to `Table` and shift. From way 0, reduce to `Owner` and shift |
//! | 1 | `Table .` and `Owner .` | `b` | From way 0, shift. From way 1, shift |
//! | 2 | `Table . Id` and `Owner . Id` | `(` | From way 1, shift |
//!
//! The first move asks one question: which state is below `Id`, for the gotos. The last leaves one way, so the fork is
//! settled. Going back from that way through the moves picks one step of each, and those are replayed onto the stack:
//! reduce to `Owner`, then shift `.`, `b` and `(`. For a later `x.y(`, all three moves are known.

mod automaton;
mod columns;
mod first;
mod learn;
mod nest;
mod read;
mod replay;
mod rivals;
mod scratch;
mod shapes;
mod shelf;

use alloc::boxed::Box;

use self::automaton::Automaton;
use self::columns::Profile;
pub(in crate::lr) use self::first::{REFEREE, Referee};
use self::read::{Reading, Trip};
pub(in crate::lr) use self::shelf::Shelf;
use crate::constraints::starts_line;
use crate::error::Stop;
use crate::lr::context::{Context, Event};
use crate::lr::forks::Outcome;
use crate::lr::forks::threads::Threads;
use crate::lr::scanning::input::Input;
use crate::lr::stack::{Fork, Stack};

#[derive(Debug, Default)]
pub(in crate::lr) struct Lookahead {
    /// Taken from the shelf at the first fork.
    scout: Option<Box<Scout>>,
    /// If the grammar has orders.
    pub referee: Option<&'static Referee>,
    pub guesses: Guesses,
    /// The positions that this parse has read ahead to no purpose.
    waste: u64,
}

/// See `futures`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::lr) enum Guesses {
    #[default]
    Forbidden,
    Allowed,
    Made,
}

/// An automaton, with the memory that it takes to use it and to add to it.
#[derive(Debug, Default)]
struct Scout {
    automaton: Automaton,
    scratch: scratch::Scratch,
    reading: Reading,
    profile: Profile,
}

impl Lookahead {
    /// Does what [`Threads::settle`] does, or returns `None` to leave it to that.
    #[inline(always)]
    pub fn settle<I: Input>(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        stack: &mut Stack,
        input: &mut I,
        fork: &mut Option<Fork>,
    ) -> Result<Option<Outcome>, Stop> {
        let Self { scout, referee, guesses, waste } = self;
        let Scout { automaton, scratch, reading, profile } = &mut **scout.get_or_insert_with(|| shelf.take());
        if automaton.is_full {
            automaton.forget();
            profile.clear();
        }
        if context.machine.needs.any {
            if let Some(Fork { lexeme, .. }) = *fork
                && let bytes = input.bytes(lexeme.start, lexeme.end)
                && starts_line(input.text(), bytes.start)
            {
                let Some(id) = profile.find(context, automaton, stack, lexeme.terminal, bytes) else { return Ok(None) };
                context.observe(|| Event::LookedAhead { depth: 0, bytes: bytes.end - bytes.start });
                return Ok(Some(automaton.step(id, 0).take(context.machine, automaton, stack, input, lexeme)));
            }
            if context.machine.needs.line_starts {
                return Ok(None);
            }
        }
        let mut trip = Trip { context, automaton, scratch, referee: *referee, guesses, waste, depth: 0 };
        reading.settle(&mut trip, stack, input, fork)
    }

    /// Notes how the threads have left a fork that this tier has left to them.
    #[inline]
    pub fn note_threads(&mut self, threads: &Threads, outcome: Outcome) {
        self.note_work(threads.cells.len() / 8);
        let Some(scout) = &mut self.scout else { return };
        match outcome {
            Outcome::Settled => scout.profile.learn(&mut scout.automaton, threads),
            _ => scout.profile.clear(),
        }
    }

    /// Notes that a later tier has taken so many steps, which learning might have spared.
    #[inline]
    pub fn note_work(&mut self, steps: usize) {
        if let Some(scout) = &mut self.scout {
            scout.automaton.earn(steps);
        }
    }

    /// Must come before the engine is used with another machine.
    #[inline]
    pub fn put_back(&mut self, shelf: &Shelf) {
        self.waste = 0;
        if let Some(mut scout) = self.scout.take() {
            scout.profile.clear();
            shelf.put(scout);
        }
    }
}
