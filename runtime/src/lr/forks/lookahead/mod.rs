//! The second tier: settles a fork by reading ahead with a finite automaton, and then takes only the way that is right.
//!
//! Reading costs a scan and a look-up for each token, however many ways are open. The automaton is learnt as inputs
//! need it, since the whole of it can be infinite.
//!
//! | Part | Job |
//! |---|---|
//! | `automaton` | Holds what has been learnt |
//! | `learn` | Works out a move that is not known yet |
//! | `rivals` | Applies rejects, `prefer` and `avoid` within that move |
//! | `first` | Applies the order of productions within it, on the trees that `shapes` makes |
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
mod first;
mod learn;
mod rivals;
mod shapes;
mod shelf;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::automaton::{Automaton, Link, MoveId, Pattern, Question, Spacing, StageId, Then, Turn};
pub(in crate::lr) use self::first::{REFEREE, Referee};
use self::learn::Juncture;
pub(in crate::lr) use self::shelf::Shelf;
use crate::error::Stop;
use crate::limits::{Budget, headroom};
use crate::lr::context::Context;
use crate::lr::forks::Outcome;
use crate::lr::machine::{ACCEPT, Machine, PAYLOAD};
use crate::lr::scanning::input::{GapEnds, Input, Lexeme};
use crate::lr::stack::{Fork, Stack};
use crate::{NONE, sorting};

/// The most lexemes and waiting positions of a move, which has a bit for each.
const MOST_POSITIONS: usize = u64::BITS as usize;
/// A longer trail is cut to what matters before a move may depend on it.
const SHORT_TRAIL: usize = 4;

#[derive(Debug, Default)]
pub(in crate::lr) struct Lookahead {
    /// Taken from the shelf at the first fork.
    scout: Option<Box<Scout>>,
    /// If the grammar has orders.
    pub referee: Option<&'static Referee>,
    pub guesses: Guesses,
}

/// See `futures`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::lr) enum Guesses {
    #[default]
    Forbidden,
    Allowed,
    Made,
}

/// An automaton, and how far it has read ahead in one fork.
#[derive(Debug, Default)]
struct Scout {
    automaton: Automaton,
    /// The moves so far, and all their lexemes.
    trail: Vec<MoveId>,
    lexemes: Vec<Lexeme>,
    /// Once the fork is settled: the way that is right after each move, last first.
    ways: Vec<u8>,
    /// The positions at which ways wait, ascending. During a move, those at which its lexemes end are among them.
    positions: Vec<u32>,
    pattern: Vec<Pattern>,
    referee: Option<&'static Referee>,
    scratch: learn::Scratch,
}

/// What questions are asked of.
struct Scene<'a, I: ?Sized> {
    machine: &'a Machine,
    stack: &'a Stack,
    input: &'a I,
    at: u32,
    lexemes: &'a [Lexeme],
    positions: &'a [u32],
    automaton: &'a Automaton,
    trail: &'a [MoveId],
}

impl<I: Input + ?Sized> Scene<'_, I> {
    #[inline(always)]
    fn answer(&self, question: Question) -> u32 {
        match question {
            Question::StateBelow(entries) => {
                let entry = self.stack.entries.get(self.stack.depth.wrapping_sub(entries as usize));
                entry.map_or(NONE, |entry| entry.state)
            }
            Question::MayEnd { rule, before } => {
                let at = before.map_or(self.at, |lexeme| self.lexemes[usize::from(lexeme)].start);
                self.input.may_end(self.machine, rule, at).into()
            }
            Question::Trail => self.automaton.trail(self.trail),
            Question::Spacing(lexeme) => match self.lexemes[usize::from(lexeme)].start {
                start if start == self.at => Spacing::Nothing as u32,
                start if self.positions.first().is_some_and(|&nearest| nearest <= start) => Spacing::Shared as u32,
                _ => Spacing::Layout as u32,
            },
        }
    }
}

impl Lookahead {
    /// Does what [`Threads::settle`](super::threads::Threads::settle) does, or returns `None` to leave it to that.
    #[inline(always)]
    pub fn settle<I: Input>(
        &mut self,
        context: &Context<'_>,
        shelf: &Shelf,
        stack: &mut Stack,
        input: &mut I,
        fork: &mut Option<Fork>,
    ) -> Result<Option<Outcome>, Stop> {
        let machine = context.machine;
        // A stage does not know where its ways are in the text, which layout constraints depend on.
        if machine.needs.any {
            return Ok(None);
        }
        // A stage starts where the last token ended. If the stack has already put an empty phrase after the layout that
        // follows, it takes that back, and the automaton makes the same reductions again.
        if let Some(late) = fork.take_if(|fork| fork.end != stack.at) {
            stack.roll_back(late.before);
        }
        let scout = self.scout.get_or_insert_with(|| shelf.take());
        scout.referee = self.referee;
        let outcome = match scout.read(context, stack, input, fork.as_ref().map(|fork| fork.lexeme), &mut self.guesses)
        {
            Ok(Then::Settled) => {
                scout.automaton.earn(scout.trail.len() / 2);
                scout.replay(machine, stack, input, 0)
            }
            Ok(Then::Shared(way)) => scout.replay(machine, stack, input, way),
            Ok(Then::Graph) => {
                scout.shrink();
                if let Some(fork) = fork {
                    stack.roll_back(fork.before);
                }
                Outcome::Unsettled
            }
            Ok(_) | Err(Stop::Starved) => return Ok(None),
            Err(stop) => return Err(stop),
        };
        Ok(Some(outcome))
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
        if let Some(scout) = self.scout.take() {
            shelf.put(scout);
        }
    }
}

impl Scout {
    /// Lets go of what only a very long fork has needed.
    fn shrink(&mut self) {
        if self.lexemes.capacity() > Budget::INTERVAL as usize {
            self.trail = Vec::new();
            self.lexemes = Vec::new();
            self.ways = Vec::new();
        }
    }

    /// Moves from stage to stage until there is none to go to.
    #[inline(always)]
    fn read<I: Input>(
        &mut self,
        context: &Context<'_>,
        stack: &Stack,
        input: &mut I,
        mut only: Option<Lexeme>,
        guesses: &mut Guesses,
    ) -> Result<Then, Stop> {
        let machine = context.machine;
        let mut at = stack.at;
        self.trail.clear();
        self.lexemes.clear();
        self.positions.clear();
        let mut stage = self.automaton.first_stage(machine, stack.state);
        loop {
            debug_assert!(self.positions.is_sorted() && self.positions.first().is_none_or(|&next| next >= at));
            let first = self.lexemes.len();
            if only.is_none() && self.positions.is_empty() {
                only = input.single_for_all(machine, self.automaton.scans(stage), at);
            }
            let label = match only.take() {
                Some(lexeme) => {
                    self.lexemes.push(lexeme);
                    Some(lexeme.terminal)
                }
                None => self.scan(machine, input, stage, at)?,
            };
            let Some(label) = label else { return Ok(Then::Threads) };
            let Self { automaton, trail, positions, .. } = &*self;
            let scene =
                Scene { machine, stack, input, at, lexemes: &self.lexemes[first..], positions, automaton, trail };
            let mut link = self.automaton.link(self.automaton.stages[stage].node, label);
            while let Some(Link::Ask(node, question)) = link {
                if question == Question::Trail
                    && self.trail.len() > SHORT_TRAIL
                    && let Some((length, way)) = self.shared_moves(stage)
                {
                    self.trail.truncate(length);
                    return Ok(Then::Shared(way));
                }
                link = self.automaton.link(node, scene.answer(question));
            }
            let id = match link {
                Some(Link::Move(id)) => id,
                _ if !self.automaton.may_learn(stage, self.referee.is_some()) => return Ok(Then::Threads),
                _ => self.learn(context, stack, input, Juncture { stage, label, at, first })?,
            };
            let taken = &self.automaton.moves[id];
            if taken.is_guess {
                if *guesses == Guesses::Forbidden {
                    return Ok(Then::Graph);
                }
                *guesses = Guesses::Made;
            }
            if taken.then == Then::Graph
                && machine.syntax.lexer.is_some()
                && let Some((length, way)) = self.shared_moves(stage)
            {
                self.trail.truncate(length);
                return Ok(Then::Shared(way));
            }
            self.trail.push(id);
            let Then::Stage(next) = taken.then else { return Ok(taken.then) };
            stage = next;
            at = match self.positions.is_empty() {
                true => self.lexemes[first].end,
                false => self.next_position(taken.positions),
            };
            if self.trail.len().is_multiple_of(Budget::INTERVAL as usize) {
                context.budget.check(headroom(&mut self.trail)? + headroom(&mut self.lexemes)?)?;
            }
        }
    }

    /// Finds the lexemes of a stage, and returns their label: a terminal if there is just one and no way waits.
    #[inline(never)]
    fn scan(&mut self, machine: &Machine, input: &mut dyn Input, stage: StageId, at: u32) -> Result<Option<u32>, Stop> {
        let first = self.lexemes.len();
        let ends = input.scan_for_all(machine, self.automaton.scans(stage), at, &mut self.lexemes)?;
        // Rivals must start in one place.
        if ends == GapEnds::Several || self.lexemes.len() - first + self.positions.len() > MOST_POSITIONS {
            return Ok(None);
        }
        for index in (first..self.lexemes.len()).rev() {
            if self.lexemes[first..index].contains(&self.lexemes[index]) {
                self.lexemes.swap_remove(index);
            }
        }
        Ok(Some(match self.lexemes[first..] {
            [only] if self.positions.is_empty() => only.terminal,
            _ => self.label_pattern(first),
        }))
    }

    /// Adds the ends of the lexemes from `first` on to the positions, and describes how they lie among those.
    fn label_pattern(&mut self, first: usize) -> u32 {
        let Self { positions, pattern, .. } = self;
        pattern.clear();
        // Each turn holds its position until all the positions are known.
        pattern.extend(positions.iter().map(|&end| Pattern { terminal: NONE, turn: Turn(end) }));
        for lexeme in &self.lexemes[first..] {
            pattern.push(Pattern { terminal: lexeme.terminal, turn: Turn(lexeme.end) });
            sorting::insert(positions, lexeme.end);
        }
        for Pattern { turn, .. } in pattern.iter_mut() {
            *turn = Turn(positions.partition_point(|&position| position < turn.0) as u32);
        }
        self.automaton.label(pattern)
    }

    /// Keeps the positions that still have a way, a bit for each, and takes out the first.
    fn next_position(&mut self, mut kept: u64) -> u32 {
        self.positions.retain(|_| {
            let is_kept = kept & 1 == 1;
            kept >>= 1;
            is_kept
        });
        self.positions.remove(0)
    }

    /// How many moves were made before the ways of the last stage parted, if any, and the way that they were then.
    #[cold]
    fn shared_moves(&self, stage: StageId) -> Option<(usize, u8)> {
        let count = self.automaton.entries(stage).iter().filter(|entry| entry.position.is_some()).count();
        let mut ways: Vec<u8> = (0..count as u8).collect();
        for (length, &id) in self.trail.iter().enumerate().skip(1).rev() {
            ways.iter_mut().for_each(|way| *way = self.automaton.step(id, *way).from);
            ways.dedup();
            if let [only] = ways[..] {
                return Some((length, only));
            }
        }
        None
    }

    /// Carries out, on the flat stack, the steps that have led to a way.
    #[inline(always)]
    fn replay<I: Input>(&mut self, machine: &Machine, stack: &mut Stack, input: &I, mut way: u8) -> Outcome {
        let automaton = &self.automaton;
        self.ways.clear();
        for &id in self.trail.iter().rev() {
            self.ways.push(way);
            way = automaton.step(id, way).from;
        }
        debug_assert_eq!(way, 0, "the first stage has one way");
        let mut lexemes = 0;
        for (&id, &way) in self.trail.iter().zip(self.ways.iter().rev()) {
            let step = automaton.step(id, way);
            let first = lexemes;
            lexemes += usize::from(automaton.moves[id].lexemes);
            let Some(lexeme) = step.lexeme else { continue };
            let lexeme = self.lexemes[first + usize::from(lexeme)];
            debug_assert!(lexeme.start >= stack.at, "the lexemes of a way overlap");
            let actions = |stack: &Stack| machine.actions(stack.state, lexeme.terminal);
            for &rule in automaton.rules(step) {
                debug_assert!(actions(stack).any(|own| own & PAYLOAD == rule), "a move was learnt on another stack");
                stack.reduce_before(machine, input, rule, lexeme);
            }
            debug_assert!(actions(stack).any(|own| own == step.shift), "a move was learnt on another stack");
            if step.shift & ACCEPT != 0 {
                stack.accept(machine, step.shift & PAYLOAD);
                return Outcome::Accepted;
            }
            stack.shift(machine, input, lexeme, step.shift);
        }
        Outcome::Settled
    }
}
