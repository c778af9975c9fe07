//! A stack that grows on the top of others, and is then put on the one of those that turns out to be right.

use super::{Entry, Stack};
use crate::NONE;
use crate::limits::Budget;
use crate::tree::records::Record;

/// All of such a stack. The first entry says where its records were.
pub(in crate::lr) struct Graft<'a> {
    pub entries: &'a [Entry],
    pub records: &'a [Record],
    pub state: u32,
    pub at: u32,
}

impl Stack {
    /// Starts anew on a state that a token has been shifted to, which ends at the offset `end`. Keeps so many records.
    #[inline]
    pub fn start_on(&mut self, state: u32, at: u32, records: usize, end: u32) {
        self.depth = 0;
        self.state = state;
        self.at = at;
        self.fuel = Budget::INTERVAL;
        self.checked_at = NONE;
        self.pause_at = NONE;
        self.truncate(records);
        self.records.end = end;
    }

    /// The stack has the state on top that the graft has grown on.
    #[inline(never)]
    pub fn graft(&mut self, &Graft { entries, records, state, at }: &Graft<'_>) {
        debug_assert_eq!(entries[0].state, self.state, "a graft has grown on another state");
        let distance = self.records.len().wrapping_sub(entries[0].first);
        for entry in entries {
            self.place(self.depth, Entry { first: entry.first.wrapping_add(distance), ..*entry });
            self.depth += 1;
        }
        let moved = |&record: &Record| {
            let distance = if record.is_leaf() { 0 } else { distance };
            Record { from: record.from.wrapping_add(distance), ..record }
        };
        self.records.items.extend(records.iter().map(moved));
        self.records.end = records.last().map_or(self.records.end, |last| last.end);
        self.state = state;
        self.at = at;
    }
}
