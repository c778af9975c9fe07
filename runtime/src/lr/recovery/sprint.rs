//! A *sprint* parses the text between errors with all tiers, several times as fast as recovery's own steps.
//!
//! It leaves no way back, so it copies the stack every few kilobytes. If it meets an error, the parse returns to one of
//! these *checkpoints*, and recovery steps on from there. A repair far before an error is only made at a line that is
//! out of place. So it goes back until it finds a stretch with no such line, or as far as it can if the input has ended.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::search::{Attempt, Fate, Lore, Search};
use super::{Recovery, reach};
use crate::NONE;
use crate::error::Stop;
use crate::lr::context::Context;
use crate::lr::forks::runner::Runner;
use crate::lr::scanning;
use crate::lr::scanning::input::{ENDED, Input};
use crate::lr::stack::{Entry, Mark, View};

/// The positions between two checkpoints: so many, and so many more for each entry that one has copied.
const SPACING: usize = 1024;
const SPACING_EACH: usize = 4;
/// How many positions it first goes back, and by what factor that grows.
const NEAREST: u32 = 3072;
const GROWTH: u32 = 4;
/// The tokens that make a stretch.
const STRETCH: u32 = 128;

#[derive(Debug)]
struct Checkpoint {
    mark: Mark,
    entries: Vec<Entry>,
    ambiguities: usize,
}

#[derive(Debug, Default)]
pub(super) struct Checkpoints {
    kept: VecDeque<Checkpoint>,
    /// No repair is made before this position. Unlike the checkpoints, it does not depend on what the parser has learnt.
    pub earliest: u32,
}

impl Checkpoints {
    fn take(&mut self, context: &Context<'_>, Runner { stack, ambiguities, .. }: &mut Runner) {
        stack.journal.clear();
        let entries = stack.entries[..stack.depth].to_vec();
        let spacing = (SPACING + SPACING_EACH * entries.len()).min(NONE as usize) as u32;
        stack.pause_at = stack.at.saturating_add(spacing);
        self.kept.drain(..self.before(stack.at.saturating_sub(reach(context))));
        self.kept.push_back(Checkpoint { mark: stack.mark(), entries, ambiguities: ambiguities.found.len() });
    }

    /// The second last one before a position, or else the first. The last may lie inside what steps take as one fork.
    fn before(&self, position: u32) -> usize {
        self.kept.partition_point(|own| own.mark.at <= position).saturating_sub(2)
    }
}

impl Recovery<'_> {
    /// Parses the rest of the input, unless that fails.
    pub(super) fn sprint(&mut self) -> Result<(), Stop> {
        let Self { context, shelf, source, .. } = *self;
        self.runner.stack.journaling = false;
        self.checkpoints.kept.clear();
        self.checkpoints.take(context, self.runner);
        let result = self.runner.parse(context, shelf, source, &mut |runner| self.checkpoints.take(context, runner));
        self.runner.stack.pause_at = NONE;
        self.runner.stack.journaling = true;
        self.runner.forked_at = None;
        match &result {
            Ok(()) => {}
            Err(Stop::Failed(failure)) => {
                let error = self.runner.gss.at.min(source.length());
                let has_ended = failure.at as usize >= source.text.trim_end().len();
                let nearest = if has_ended { reach(context) } else { NEAREST };
                scanning::read(source, true, |input| self.go_back_from(input, error, nearest))?;
            }
            Err(_) => self.return_to(0),
        }
        result
    }

    fn go_back_from(&mut self, input: &mut dyn Input, error: u32, nearest: u32) -> Result<(), Stop> {
        let context = self.context;
        let mut distance = nearest;
        loop {
            let earliest = error.saturating_sub(distance.min(reach(context)));
            self.checkpoints.earliest = earliest;
            self.return_to(self.checkpoints.before(earliest));
            if distance >= reach(context) || earliest <= self.checkpoints.kept[0].mark.at {
                return Ok(());
            }
            self.runner.threads.start(context, &mut self.runner.stack, true);
            let view = View { context, stack: &self.runner.stack };
            if Search::new(view, &mut self.runner.threads, input, &mut Lore::default()).has_stretch_at(earliest)? {
                return Ok(());
            }
            distance *= GROWTH;
        }
    }

    /// It must be no later than the last that was returned to.
    fn return_to(&mut self, checkpoint: usize) {
        let Checkpoint { mark, entries, ambiguities } = &self.checkpoints.kept[checkpoint];
        self.runner.stack.journal.clear();
        self.runner.stack.roll_back(*mark);
        self.runner.stack.entries[..entries.len()].copy_from_slice(entries);
        self.runner.ambiguities.found.truncate(*ambiguities);
    }
}

impl Search<'_> {
    /// Whether the live threads read a stretch of tokens from a position on, none of which is out of place.
    fn has_stretch_at(&mut self, start: u32) -> Result<bool, Stop> {
        let mut plain = Attempt { threads: self.threads.alive.clone(), ..Attempt::default() };
        for round in 1.. {
            let is_inside = plain.position() >= start;
            plain.tokens = if is_inside { plain.tokens } else { 0 };
            let fate = self.advance(&mut plain)?;
            if fate == Fate::Failed || fate == Fate::Misfit && is_inside || plain.position() == ENDED {
                return Ok(false);
            }
            if plain.tokens > STRETCH {
                break;
            }
            self.check(round)?;
        }
        Ok(true)
    }
}
