//! The states that a try has been in, and the moves that a search may still make.
//!
//! No state is entered twice, and a state holds only those bindings that something later looks at. So
//! `f($$$A, $$$B, $$$C, x)` takes time in proportion to the arguments, and not to their cube.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::outline::{Outline, PhraseId, Span};

/// The moves for one text: so many in any case, and so many more for each token.
const MOVES: usize = 60_000_000;
const MOVES_EACH: usize = 500;
/// The moves that it costs to look a state up.
const LOOK_UP: usize = 8;
/// The most states, and the most of their bindings, that are remembered.
const MOST_STATES: usize = 7_000_000;
const MOST_BINDINGS: usize = 1_000_000;

/// The moves that are left for a text.
pub(crate) struct Budget(usize);

/// The budget ran out at this token.
pub(crate) struct Exhausted(pub u32);

#[derive(Default)]
pub(super) struct Memory {
    /// Each with the number of its bindings.
    states: FxHashSet<(State, u32)>,
    bindings: FxHashMap<Vec<Span>, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub step: u32,
    pub frame: u32,
    pub progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Progress {
    Before(u32),
    /// In a run, with this as its last item so far. Where it has started does not matter to what can follow.
    Taking(PhraseId),
}

impl Budget {
    pub fn new(outline: &Outline<'_>) -> Self {
        Self(MOVES + MOVES_EACH * outline.tokens.len())
    }

    pub fn spend(&mut self, moves: usize, token: u32) -> Result<(), Exhausted> {
        self.0 = self.0.checked_sub(moves).ok_or(Exhausted(token))?;
        Ok(())
    }
}

impl Memory {
    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    pub fn forget(&mut self) {
        if !self.is_empty() {
            *self = Self::default();
        }
    }

    /// Returns whether a state is new with these bindings. `token` is blamed if that costs too much.
    pub fn enter(
        &mut self,
        state: State,
        bindings: Vec<Span>,
        budget: &mut Budget,
        token: u32,
    ) -> Result<bool, Exhausted> {
        budget.spend(LOOK_UP, token)?;
        if self.states.len() >= MOST_STATES || self.bindings.len() >= MOST_BINDINGS {
            return Err(Exhausted(token));
        }
        let count = self.bindings.len() as u32;
        Ok(self.states.insert((state, *self.bindings.entry(bindings).or_insert(count))))
    }
}
