//! A *runaway* is a leaf that has lost its end, such as a string without its quote. What it swallowed is read again.

use crate::error::Failure;
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::lr::scanning::input::Input;
use crate::lr::stack::{Mark, Stack};

/// How many times the whole input may be read again.
const REREADINGS: u64 = 16;
/// A leaf that meets the end of the input is a runaway if it has several lines or so many bytes. One that does not is
/// one only once patience has run low, and if it has more bytes than the second number.
const SHORTEST: usize = 256;
const SHORTEST_UNFINISHED: u64 = 1024;

/// Keeps the time linear: each runaway makes recovery less patient with the next long leaf.
pub(super) struct Patience {
    /// The bytes that may still be read again.
    allowance: u64,
}

impl Patience {
    pub fn new(text: &str) -> Self {
        Self { allowance: REREADINGS * text.len() as u64 }
    }

    /// If the leaf under way is too long by now, goes back to its start. Returns the error.
    pub fn cut_short(&mut self, context: &Context<'_>, stack: &mut Stack, input: &dyn Input) -> Option<Failure> {
        let since_token = u64::from(stack.at.saturating_sub(stack.records.end));
        if since_token <= SHORTEST_UNFINISHED.max(self.allowance / REREADINGS) {
            return None;
        }
        let end = stack.at;
        self.drop_pieces(context, stack, input, end).then(|| Failure::runaway(stack.at))
    }

    /// After an error at `end`, the end of the input: if the last leaf is a runaway, goes back to its start.
    pub fn undo(
        &mut self,
        context: &Context<'_>,
        stack: &mut Stack,
        input: &dyn Input,
        recent: &[Mark],
        end: u32,
    ) -> bool {
        if !recent.is_empty() && self.drop_pieces(context, stack, input, end) {
            return true;
        }
        let (&[.., before, _], Some(last)) = (recent, stack.entries[..stack.depth].last()) else { return false };
        let start = last.start;
        let is_runaway = self.allowance > 0 && is_long(input, start, end);
        if is_runaway {
            stack.roll_back(before);
            self.allowance = self.allowance.saturating_sub((end - start).into());
        }
        is_runaway
    }

    /// Pops the pieces of a long leaf, which have no records. Returns whether there is one.
    fn drop_pieces(&mut self, context: &Context<'_>, stack: &mut Stack, input: &dyn Input, end: u32) -> bool {
        let bottom = (0..=stack.depth).rev().find(|&depth| !is_piece(context, stack, depth)).unwrap_or(0);
        let start = stack.entries[..stack.depth].get(bottom).map(|entry| entry.start);
        let Some(start) = start.filter(|&start| is_long(input, start, end)) else { return false };
        stack.pop_to(bottom);
        stack.at = start;
        self.allowance = self.allowance.saturating_sub((end - start).into());
        true
    }
}

/// Whether the last of so many entries is a piece of a leaf.
pub(super) fn is_piece(context: &Context<'_>, stack: &Stack, depth: usize) -> bool {
    context.machine.entered_by(stack.state_at(depth)).is_some_and(|(_, silent)| silent)
}

/// With a lexer, no leaf is: its tokens are as they are.
fn is_long(input: &dyn Input, start: u32, end: u32) -> bool {
    let leaf =
        input.text().get(start as usize..end as usize).filter(|_| input.bytes(start, end) == Interval { start, end });
    leaf.is_some_and(|leaf| leaf.len() > SHORTEST || leaf.trim().contains('\n'))
}
