//! Lines up the columns of a finished text, as Gravgaard's elastic tabstops do.
//!
//! A *stop* is a place that is to line up: a token with the hint `column`, or a comment that ends its line. Stops of
//! one rank line up over a *run*, the neighbouring lines of one indentation that have a stop of that rank or a later
//! one.
//!
//! ```text
//! Name  string = "a" // The stops of the ranks 0, 1 and that of a comment.
//! Other        = "b" // This line has none of rank 0, so its next stands in for that.
//! Last
//! A = 1              A new run.
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Placed;
use super::page::Page;
use crate::error::LimitError;
use crate::limits::Limits;
use crate::print::source::line_start;
use crate::print::stream::{Height, Stream};

const COMMENT: u32 = u32::MAX;
/// With `column="short"`, cells that are no wider than this always line up.
const NARROW: u32 = 42;

#[derive(Clone, Copy)]
struct Stop {
    offset: usize,
    line: u32,
    column: u32,
    rank: u32,
    is_short: bool,
    /// The spaces that go before it.
    padding: u32,
}

/// A line that has stops.
struct Row {
    stops: Range<usize>,
    /// Whether it can be in one run with the row before it.
    is_joined: bool,
    /// The spaces that it has gained, and those that it may gain in all.
    shift: u32,
    room: u32,
}

#[derive(Default)]
pub(super) struct Stops {
    stops: Vec<Stop>,
    /// The lines before which all runs end, in ascending order.
    partings: Vec<u32>,
}

impl Stops {
    /// For a comment that is about to be written.
    pub fn add_comment(&mut self, page: &Page) {
        let (offset, line, column) = (page.text.len(), page.line, page.column);
        self.stops.push(Stop { offset, line, column, rank: COMMENT, is_short: false, padding: 0 });
    }

    pub fn part_before(&mut self, line: u32) {
        self.partings.push(line);
    }

    pub fn line_up(
        mut self,
        text: String,
        stream: &Stream<'_>,
        placed: &[Placed],
        limits: &Limits,
    ) -> Result<String, LimitError> {
        self.add_cells(stream, placed);
        if self.stops.is_empty() {
            return Ok(text);
        }
        self.stops.sort_by_key(|stop| stop.offset);
        let mut rows = self.rows(&text, stream.habits.width);
        let last_rank = stream.marks.cells.iter().map(|cell| cell.rank).max().unwrap_or(0);
        for rank in (0..=last_rank).chain([COMMENT]) {
            self.pad(&mut rows, rank);
        }
        let length = text.len() + self.stops.iter().map(|stop| stop.padding as usize).sum::<usize>();
        limits.check_output(length)?;
        let mut padded = String::with_capacity(length);
        let mut copied = 0;
        for stop in self.stops.iter().filter(|stop| stop.padding > 0) {
            padded.push_str(&text[copied..stop.offset]);
            padded.extend(core::iter::repeat_n(' ', stop.padding as usize));
            copied = stop.offset;
        }
        padded.push_str(&text[copied..]);
        Ok(padded)
    }

    /// A cell counts if its phrase starts the line, and no later line is lined up with a token that it would move.
    fn add_cells(&mut self, stream: &Stream<'_>, placed: &[Placed]) {
        for cell in &stream.marks.cells {
            let [first, own, last] =
                [cell.phrase.start, cell.token, cell.phrase.end - 1].map(|at| &placed[at as usize]);
            let joint = &stream.joints[cell.token as usize];
            let is_one_line =
                last.line == first.line && stream.tokens[cell.phrase.end as usize - 1].height == Height::OneLine;
            let can_move = is_one_line || !cell.is_short && !last.indentation.is_lined_up();
            if first.starts_line && own.line == first.line && can_move && joint.room.has_space && !joint.is_as_written {
                let (offset, line, column) = (own.offset as usize, own.line, own.column);
                self.stops.push(Stop { offset, line, column, rank: cell.rank, is_short: cell.is_short, padding: 0 });
            }
        }
    }

    fn rows(&self, text: &str, width: u32) -> Vec<Row> {
        let mut rows: Vec<Row> = Vec::new();
        let mut previous: Option<(u32, &str)> = None;
        let mut keys = Keys::default();
        for stops in self.stops.chunk_by(|a, b| a.line == b.line) {
            let (first, last) = (stops[0], stops[stops.len() - 1]);
            let head = &text[line_start(text, first.offset)..first.offset];
            let indentation = &head[..head.len() - head.trim_start().len()];
            let is_neighbour = previous.is_some_and(|(line, own)| line + 1 == first.line && own == indentation);
            if !is_neighbour || self.partings.binary_search(&first.line).is_ok() {
                keys = Keys::default();
            }
            let is_joined = keys.count > 0 && (!first.is_short || keys.admit(head.trim().len() as u32));
            keys.add(head.trim().len() as u32, is_joined);
            let rest = if last.rank == COMMENT { "" } else { text[last.offset..].lines().next().unwrap_or("") };
            let room = width.saturating_sub(last.column + rest.chars().count() as u32);
            let start = rows.last().map_or(0, |row| row.stops.end);
            rows.push(Row { stops: start..start + stops.len(), is_joined, shift: 0, room });
            previous = Some((first.line, indentation));
        }
        rows
    }

    /// Lines up the stops of one rank. A line that would get too long stays as it is.
    fn pad(&mut self, rows: &mut [Row], rank: u32) {
        let stop_in = |stops: &[Stop], row: &Row| row.stops.clone().find(|&index| stops[index].rank >= rank);
        let mut rest = rows;
        while let Some(first) = rest.first() {
            let goes_on = |row: &&Row| row.is_joined && stop_in(&self.stops, row).is_some();
            let more = stop_in(&self.stops, first).map_or(0, |_| rest[1..].iter().take_while(goes_on).count());
            let (run, later) = rest.split_at_mut(1 + more);
            // The first cell of a line counts if a comment follows it, but the last does not.
            let own_stop = |stops: &[Stop], row: &Row| {
                stop_in(stops, row).filter(|&index| rank == 0 || rank == COMMENT || stops[index].rank != COMMENT)
            };
            let columns = run.iter().filter_map(|row| Some(self.stops[own_stop(&self.stops, row)?].column + row.shift));
            let target = columns.max().unwrap_or(0);
            for row in run {
                let Some(index) = own_stop(&self.stops, row) else { continue };
                let shift = target - self.stops[index].column;
                if shift <= row.room {
                    self.stops[index].padding += shift - row.shift;
                    row.shift = shift;
                }
            }
            rest = later;
        }
    }
}

/// The widths of the first cells of the rows that are joined so far.
#[derive(Default)]
struct Keys {
    count: u32,
    sum: u64,
    last: u32,
}

impl Keys {
    /// Whether a cell is narrow like the last, or within two and a half times their mean.
    fn admit(&self, width: u32) -> bool {
        let scaled = u64::from(width) * u64::from(self.count);
        self.last.max(width) <= NARROW || 5 * scaled > 2 * self.sum && 2 * scaled < 5 * self.sum
    }

    fn add(&mut self, width: u32, is_joined: bool) {
        if !is_joined {
            *self = Self::default();
        }
        self.count += 1;
        self.sum += u64::from(width);
        self.last = width;
    }
}
