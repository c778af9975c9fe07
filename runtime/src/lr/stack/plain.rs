//! The hot loop. It takes the tokens, shifts and reductions that need no care, and stops at the first that does.
//!
//! It calls nothing and grows nothing, so that its values stay in registers.

use super::appender::Appender;
use super::{Entry, Fork, Mark, Overwritten, Stack};
use crate::NONE;
use crate::interval::Interval;
use crate::lr::machine::scanner::Vectors;
use crate::lr::machine::{Header, Machine, Plain, REDUCE, Reduction, ScanRows, is_row};
use crate::lr::scanning::input::{Input, Lexeme};
use crate::tree::records::{LEAF, Record};

/// The stack while the loop runs. A step that returns `None` has changed nothing.
struct Hot<'a, I> {
    rows: Plain<'a>,
    input: &'a I,
    entries: &'a mut [Entry],
    records: Appender<'a, Record>,
    journal: Appender<'a, Overwritten>,
    fuel: u32,
    depth: usize,
    state: u32,
    /// Where the top symbol ends: after the layout, if it ends in an empty symbol that lies there.
    top_end: u32,
    /// The offset after the last token that has a record.
    end: u32,
    /// The moment after the last shift.
    before: Mark,
}

impl Stack {
    /// If it stops between a scan and its shift, `fork` says how far it has come.
    #[inline(always)]
    pub(super) fn run_plainly<I: Input>(
        &mut self,
        machine: &Machine,
        input: &I,
        vectors: Vectors,
        fork: &mut Option<Fork>,
    ) {
        *fork = None;
        let rows = machine.plain();
        let mut scan = input.plain(machine, vectors);
        let Some(Header { mut scans, .. }) = rows.header(self.state) else { return };
        self.journal.clear();
        let mut hot = Hot {
            before: self.mark(),
            rows,
            input,
            entries: &mut self.entries,
            records: Appender::new(&mut self.records.items),
            journal: Appender::new(&mut self.journal),
            fuel: self.fuel,
            depth: self.depth,
            state: self.state,
            top_end: self.at,
            end: self.records.end,
        };
        let pending = loop {
            let Some(lexeme) = scan(scans, hot.before.at) else { break None };
            let Some(next) = hot.take(lexeme, machine.column(lexeme.terminal) as u32) else { break Some(lexeme) };
            scans = next;
        };
        hot.records.finish();
        hot.journal.finish();
        self.records.end = hot.end;
        self.fuel = hot.fuel;
        self.depth = hot.depth;
        self.state = hot.state;
        self.at = hot.before.at;
        *fork = pending.map(|lexeme| Fork { lexeme, end: hot.top_end, before: hot.before });
    }
}

impl<I: Input> Hot<'_, I> {
    /// Reduces before a lexeme and shifts it. Returns what to scan for next.
    #[inline(always)]
    fn take(&mut self, lexeme: Lexeme, column: u32) -> Option<ScanRows> {
        loop {
            let action = self.rows.cell(self.state, column)?;
            if !self.records.has_room() {
                return None;
            }
            if action & REDUCE == 0 {
                return self.shift(lexeme, action);
            }
            let reduction = self.rows.reduction(action).filter(|_| self.fuel > 1)?;
            if reduction.is_node {
                // Most reductions take one symbol. A branch for those finds the entry without waiting for the length.
                match reduction.length {
                    1 => self.reduce(reduction, self.depth.wrapping_sub(1))?,
                    length => self.reduce(reduction, self.depth.wrapping_sub(length as usize))?,
                }
            } else {
                self.reduce_otherwise(reduction, lexeme)?;
            }
            self.fuel -= 1;
        }
    }

    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme, target: u32) -> Option<ScanRows> {
        let Header { scans, tag } = self.rows.header(target).filter(|_| is_row(target))?;
        let entry = self.entries.get_mut(self.depth)?;
        *entry = Entry { state: self.state, first: self.records.len() as u32, start: lexeme.start };
        if tag != NONE {
            let Interval { start: from, end } = self.input.bytes(lexeme.start, lexeme.end);
            self.records.add_if(true, Record { tag, from, end });
            self.end = end;
        }
        self.depth += 1;
        self.state = target;
        self.top_end = lexeme.end;
        self.journal.clear();
        let Self { depth, state, end, .. } = *self;
        self.before = Mark { depth, state, at: lexeme.end, records: self.records.len(), end, journal: 0 };
        Some(scans)
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: &Reduction, bottom: usize) -> Option<()> {
        let entry = self.entries.get(bottom)?;
        self.state = self.rows.goto(entry.state, reduction)?;
        self.depth = bottom + 1;
        self.records.add_if(reduction.tag != NONE, Record { tag: reduction.tag, from: entry.first, end: self.end });
        Some(())
    }

    /// By a rule that is empty, or makes a leaf.
    #[inline(always)]
    fn reduce_otherwise(&mut self, reduction: &Reduction, lookahead: Lexeme) -> Option<()> {
        let bottom = self.depth.wrapping_sub(reduction.length as usize);
        let entry = self.entries.get_mut(bottom)?;
        if reduction.length == 0 {
            let target = self.rows.goto(self.state, reduction).filter(|_| self.journal.has_room())?;
            self.journal.add_if(bottom < self.before.depth, Overwritten { depth: bottom, entry: *entry });
            self.top_end = if reduction.is_loose { lookahead.start } else { self.before.at };
            *entry = Entry { state: self.state, first: self.records.len() as u32, start: self.top_end };
            self.state = target;
        } else {
            self.state = self.rows.goto(entry.state, reduction)?;
        }
        self.depth = bottom + 1;
        let mut record = Record { tag: reduction.tag, from: entry.first, end: self.end };
        if reduction.tag & LEAF != 0 && reduction.tag != NONE {
            let bytes = self.input.bytes(entry.start, self.before.at.max(entry.start));
            record = Record::leaf(reduction.tag, bytes, self.end);
            self.end = record.end;
        }
        self.records.add_if(reduction.tag != NONE, record);
        Some(())
    }
}
