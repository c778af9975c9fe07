//! Reads ahead from a fork, by the moves that are known and those that it has learnt on the way.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Guesses;
use super::automaton::{Automaton, Link, MoveId, Pattern, Question, Spacing, StageId, Then, Turn};
use super::first::Referee;
use super::learn::Juncture;
use super::nest::{Nested, Nests};
use super::scratch::Scratch;
use crate::error::Stop;
use crate::limits::{Budget, headroom};
use crate::lr::context::{Context, Event};
use crate::lr::forks::Outcome;
use crate::lr::machine::Machine;
use crate::lr::scanning::input::{GapEnds, Input, Lexeme};
use crate::lr::stack::{Fork, Stack};
use crate::{NONE, sorting};

/// The most lexemes and waiting positions of a move, which has a bit for each.
const MOST_POSITIONS: usize = u64::BITS as usize;
/// A longer trail is cut to what matters before a move may depend on it.
const SHORT_TRAIL: usize = 4;

/// What a fork shares with those that are nested in it.
pub(super) struct Trip<'a> {
    pub context: &'a Context<'a>,
    pub automaton: &'a mut Automaton,
    pub scratch: &'a mut Scratch,
    pub referee: Option<&'static Referee>,
    pub guesses: &'a mut Guesses,
    pub waste: &'a mut u64,
    /// How many forks are around the one that is being read.
    pub depth: u32,
}

/// How far one fork has been read.
#[derive(Debug, Default)]
pub(super) struct Reading {
    /// The moves so far, and all their lexemes.
    pub trail: Vec<MoveId>,
    pub lexemes: Vec<Lexeme>,
    /// Once the fork is settled: the way that is right after each move, last first.
    pub ways: Vec<u8>,
    /// The position of the next move.
    pub at: u32,
    /// The positions at which ways wait, ascending. During a move, those at which its lexemes end are among them.
    pub positions: Vec<u32>,
    pub pattern: Vec<Pattern>,
    pub nests: Option<Box<Nests>>,
}

/// What questions are asked of.
pub(super) struct Scene<'a, I: ?Sized> {
    pub machine: &'a Machine,
    pub stack: &'a Stack,
    pub input: &'a I,
    pub at: u32,
    pub lexemes: &'a [Lexeme],
    pub positions: &'a [u32],
    pub automaton: &'a Automaton,
    pub trail: &'a [MoveId],
}

impl<I: Input + ?Sized> Scene<'_, I> {
    #[inline(always)]
    pub fn answer(&self, question: Question) -> u32 {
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

impl Reading {
    /// Lets go of what only a very long fork has needed.
    pub fn shrink(&mut self) {
        if self.lexemes.capacity() > Budget::INTERVAL as usize {
            *self = Self::default();
        }
        self.nests.take_if(|nests| nests.shrink());
    }

    /// See [`Lookahead::settle`](super::Lookahead::settle).
    #[inline(never)]
    pub fn settle<I: Input>(
        &mut self,
        trip: &mut Trip<'_>,
        stack: &mut Stack,
        input: &mut I,
        fork: &mut Option<Fork>,
    ) -> Result<Option<Outcome>, Stop> {
        let machine = trip.context.machine;
        let from = stack.at;
        let lexeme = stack.lexeme_of(fork);
        let outcome = match self.read(trip, stack, input, lexeme) {
            Ok(Then::Settled) => {
                trip.automaton.earn(self.trail.len() / 2);
                let outcome = self.replay(machine, trip.automaton, stack, input, 0);
                self.observe(trip, input, from, stack.at);
                return Ok(Some(outcome));
            }
            Ok(Then::Shared(way)) => {
                let outcome = self.replay(machine, trip.automaton, stack, input, way);
                self.observe(trip, input, from, stack.at);
                Some(outcome)
            }
            Ok(Then::Graph) if trip.depth == 0 && !machine.needs.any => {
                fork.iter().for_each(|fork| stack.roll_back(fork.before));
                Some(Outcome::Unsettled)
            }
            Ok(_) | Err(Stop::Starved) => None,
            Err(stop) => return Err(stop),
        };
        *trip.waste += u64::from(self.at.saturating_sub(stack.at));
        self.shrink();
        Ok(outcome)
    }

    /// Tells an observer of the bytes between two positions that no nest has read.
    #[inline(always)]
    fn observe(&self, trip: &Trip<'_>, input: &dyn Input, from: u32, to: u32) {
        trip.context.observe(|| {
            let length = |from, to| input.offsets().bytes(from, to).range().len() as u32;
            let grafts = self.nests.iter().flat_map(|nests| nests.grafts()).filter(|graft| graft.at <= to);
            let nested: u32 = grafts.map(|graft| length(graft.entries[0].start.min(graft.at), graft.at)).sum();
            Event::LookedAhead { depth: trip.depth, bytes: length(from, to).saturating_sub(nested) }
        });
    }

    /// Moves from stage to stage until there is none to go to.
    #[inline(always)]
    fn read<I: Input>(
        &mut self,
        trip: &mut Trip<'_>,
        stack: &Stack,
        input: &mut I,
        mut only: Option<Lexeme>,
    ) -> Result<Then, Stop> {
        let machine = trip.context.machine;
        self.at = stack.at;
        self.trail.clear();
        self.lexemes.clear();
        self.positions.clear();
        self.nests.iter_mut().for_each(|nests| nests.clear());
        let mut checked = 0;
        let mut stage = trip.automaton.first_stage(machine, stack.state);
        loop {
            debug_assert!(self.positions.is_sorted() && self.positions.first().is_none_or(|&next| next >= self.at));
            let first = self.lexemes.len();
            if let Some(lexeme) = only.take() {
                self.lexemes.push(lexeme);
            } else {
                let ends = input.scan_quickly(machine, trip.automaton.scans(stage), self.at, &mut self.lexemes)?;
                // Rivals must start in one place.
                if ends == GapEnds::Several {
                    return Ok(Then::Threads);
                }
            }
            let label = match self.lexemes[first..] {
                [only] if self.positions.is_empty() => Some(only.terminal),
                _ => self.label(trip.automaton, first),
            };
            let Some(label) = label else { return Ok(Then::Threads) };
            let automaton = &*trip.automaton;
            let mut link = automaton.link(automaton.stages[stage].node, label);
            while let Some(Link::Ask(node, question)) = link {
                if question == Question::Trail
                    && self.trail.len() > SHORT_TRAIL
                    && let Some(way) = self.keep_shared_moves(automaton, stage)
                {
                    return Ok(Then::Shared(way));
                }
                link = automaton.link(node, self.scene(machine, automaton, stack, input, first).answer(question));
            }
            let id = match link {
                Some(Link::Move(id)) => id,
                _ if !trip.automaton.may_learn(stage, trip.referee.is_some()) => return Ok(Then::Threads),
                _ => self.learn(trip, stack, input, Juncture { stage, label, first })?,
            };
            let taken = trip.automaton.moves[id];
            if taken.is_guess {
                if *trip.guesses == Guesses::Forbidden {
                    return Ok(Then::Graph);
                }
                *trip.guesses = Guesses::Made;
            }
            if taken.then == Then::Graph
                && machine.syntax.lexer.is_some()
                && let Some(way) = self.keep_shared_moves(trip.automaton, stage)
            {
                return Ok(Then::Shared(way));
            }
            self.trail.push(id);
            let Then::Stage(next) = taken.then else { return Ok(taken.then) };
            stage = next;
            self.at = match self.positions.is_empty() {
                true => self.lexemes[first].end,
                false => self.next_position(taken.positions),
            };
            if taken.opens {
                match self.nest(trip, input, stage)? {
                    Nested::Nothing => {}
                    Nested::Until(Then::Stage(next), lexeme) => {
                        stage = next;
                        only = lexeme;
                    }
                    Nested::Until(then, _) => return Ok(then),
                }
            }
            if self.trail.len() - checked >= Budget::INTERVAL as usize {
                checked = self.trail.len();
                trip.context.budget.check(headroom(&mut self.trail)? + headroom(&mut self.lexemes)?)?;
            }
        }
    }

    /// For a move whose lexemes are those from `first` on.
    #[inline(always)]
    pub fn scene<'a, I: ?Sized>(
        &'a self,
        machine: &'a Machine,
        automaton: &'a Automaton,
        stack: &'a Stack,
        input: &'a I,
        first: usize,
    ) -> Scene<'a, I> {
        let Self { at, lexemes, positions, trail, .. } = self;
        Scene { machine, stack, input, at: *at, lexemes: &lexemes[first..], positions, automaton, trail }
    }

    /// Adds the ends of the lexemes from `first` on to the positions, and names the way in which they lie among those.
    /// None if there are too many.
    #[inline(never)]
    fn label(&mut self, automaton: &mut Automaton, first: usize) -> Option<u32> {
        let Self { lexemes, positions, pattern, .. } = self;
        if lexemes.len() - first + positions.len() > MOST_POSITIONS {
            return None;
        }
        pattern.clear();
        // Each turn holds its position until all the positions are known.
        pattern.extend(positions.iter().map(|&end| Pattern { terminal: NONE, turn: Turn(end) }));
        for lexeme in &lexemes[first..] {
            pattern.push(Pattern { terminal: lexeme.terminal, turn: Turn(lexeme.end) });
            if positions.last() != Some(&lexeme.end) {
                sorting::insert(positions, lexeme.end);
            }
        }
        for Pattern { turn, .. } in pattern.iter_mut() {
            *turn = Turn(positions.iter().take_while(|&&position| position < turn.0).count() as u32);
        }
        Some(automaton.label(pattern))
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

    /// If some moves were made before the ways of the last stage parted, keeps only those, and returns their way.
    #[cold]
    fn keep_shared_moves(&mut self, automaton: &Automaton, stage: StageId) -> Option<u8> {
        let count = automaton.entries(stage).iter().filter(|entry| entry.position.is_some()).count();
        let mut ways: Vec<u8> = (0..count as u8).collect();
        for length in (1..self.trail.len()).rev() {
            ways.iter_mut().for_each(|way| *way = automaton.step(self.trail[length], *way).from);
            ways.dedup();
            // The flat stack must be left right after a shift.
            if let [only] = ways[..]
                && automaton.moves[self.trail[length - 1]].grafts == 0
            {
                self.trail.truncate(length);
                return Some(only);
            }
        }
        None
    }
}
