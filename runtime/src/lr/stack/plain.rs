//! The hot loop. It takes the tokens, shifts and reductions that need no care, and stops at the first that does.
//!
//! It calls nothing and grows nothing, so that its values stay in registers.

use super::appender::Appender;
use super::{Entry, Fork, Mark, Stack};
use crate::NONE;
use crate::lr::machine::scanner::Vectors;
use crate::lr::machine::{Header, Machine, REDUCE, is_row};
use crate::lr::scanning::input::Input;
use crate::tree::records::Record;

impl Stack {
    /// If it stops between a scan and its shift, it says how far it has come.
    #[inline(always)]
    pub(super) fn run_plainly<I: Input>(&mut self, machine: &Machine, input: &I, vectors: Vectors) -> Option<Fork> {
        let rows = machine.plain();
        let mut scan = input.plain(machine, vectors);
        let mut scans = rows.header(self.state)?.scans;
        let Self { mut depth, mut state, mut at, mut fuel, .. } = *self;
        let entries = &mut self.entries[..];
        let mut end = self.records.end;
        let mut records = Appender::new(&mut self.records.items);
        let stop = 'tokens: loop {
            self.depth = depth;
            self.state = state;
            let Some(lexeme) = scan(scans, at) else { break None };
            let shifted = records.len();
            let column = machine.column(lexeme.terminal) as u32;
            loop {
                let action = rows.cell(state, column).unwrap_or(0);
                if action & REDUCE == 0 {
                    if is_row(action)
                        && let Some(Header { scans: next, tag }) = rows.header(action)
                        && let Some(entry) = entries.get_mut(depth)
                        && records.has_room()
                    {
                        *entry = Entry { state, first: records.len() as u32, start: lexeme.start };
                        if tag != NONE {
                            let bytes = input.bytes(lexeme.start, lexeme.end);
                            end = bytes.end;
                            records.add_if(true, Record { tag, from: bytes.start, end });
                        }
                        depth += 1;
                        state = action;
                        scans = next;
                        at = lexeme.end;
                        continue 'tokens;
                    }
                } else if fuel > 1
                    && let Some(reduction) = rows.reduction(action)
                    && let bottom = depth.wrapping_sub(reduction.length as usize)
                    && let Some(entry) = entries.get(bottom)
                    && let Some(target) = rows.goto(entry.state, reduction)
                    && records.has_room()
                {
                    records.add_if(reduction.tag != NONE, Record { tag: reduction.tag, from: entry.first, end });
                    fuel -= 1;
                    depth = bottom + 1;
                    state = target;
                    continue;
                }
                break 'tokens Some((lexeme, shifted));
            }
        };
        records.finish();
        self.records.end = end;
        self.at = at;
        self.fuel = fuel;
        let (lexeme, records) = stop?;
        let before = Mark { records, journal: 0, ..self.mark() };
        self.depth = depth;
        self.state = state;
        Some(Fork { lexeme, end: at, before })
    }
}
