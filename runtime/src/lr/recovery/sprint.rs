//! A *sprint* parses the text between errors with all tiers, several times as fast as recovery's own steps.
//!
//! It leaves no way back, so it copies the stack every few kilobytes. If it meets an error, the parse returns to the
//! last such *checkpoint* that is far enough before the error, and recovery steps on from there.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::reach;
use crate::NONE;
use crate::lr::tiers::stack::{Entry, Mark};
use crate::lr::{Context, Engine, Source, Stop};

/// The positions between two checkpoints: so many, and so many more for each entry that one has copied.
const SPACING: usize = 2048;
const SPACING_EACH: usize = 4;

#[derive(Debug)]
pub(in crate::lr) struct Checkpoint {
    mark: Mark,
    entries: Vec<Entry>,
    ambiguities: usize,
}

pub(in crate::lr) type Checkpoints = VecDeque<Checkpoint>;

impl Engine {
    /// Parses the rest of the input, unless that fails.
    pub(in crate::lr) fn sprint(&mut self, context: &Context<'_>, source: Source<'_>) -> Result<(), Stop> {
        let context = &Context { tries_repairs: false, ..*context };
        self.stack.journaling = false;
        self.stack.journal.clear();
        self.take_checkpoint(context);
        let result = self.parse(context, source);
        self.stack.pause_at = NONE;
        if let Err(Stop::Failed(_)) = result {
            self.drop_checkpoints(context, self.gss.at.min(source.length()));
        }
        if let Some(checkpoint) = self.checkpoints.pop_front().filter(|_| result.is_err()) {
            self.stack.journal.clear();
            self.stack.roll_back(checkpoint.mark);
            self.stack.entries[..checkpoint.entries.len()].copy_from_slice(&checkpoint.entries);
            self.ambiguities.found.truncate(checkpoint.ambiguities);
            self.forked_at = None;
        }
        self.checkpoints.clear();
        self.stack.journaling = true;
        result
    }

    #[cold]
    pub(in crate::lr) fn take_checkpoint(&mut self, context: &Context<'_>) {
        self.stack.journal.clear();
        let entries = self.stack.entries[..self.stack.depth].to_vec();
        let spacing = (SPACING + SPACING_EACH * entries.len()).min(NONE as usize) as u32;
        self.stack.pause_at = self.stack.at.saturating_add(spacing);
        let ambiguities = self.ambiguities.found.len();
        self.checkpoints.push_back(Checkpoint { mark: self.stack.mark(), entries, ambiguities });
        self.drop_checkpoints(context, self.stack.at);
    }

    /// Keeps two that are out of reach of an error. The second may lie in a fork that only the first has a start for.
    fn drop_checkpoints(&mut self, context: &Context<'_>, error: u32) {
        let earliest = error.saturating_sub(reach(context));
        while self.checkpoints.get(2).is_some_and(|third| third.mark.at <= earliest) {
            self.checkpoints.pop_front();
        }
    }
}
