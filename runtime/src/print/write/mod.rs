//! Writes a planned stream: for each token, the joint before it, with its remarks and perhaps a new line.
//!
//! `fit` and `measure` say where lines end, `indentation` where they start, and `remarks` what becomes of comments and
//! blank lines. `page` has the text, and `columns` lines it up at last.

mod columns;
mod fit;
mod indentation;
mod measure;
mod page;
mod remarks;

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::IdVec;

use self::columns::Stops;
use self::fit::{Choice, Fitter};
use self::page::{Indentation, Page};
use self::remarks::Parting;
use super::group::GroupId;
use super::joint::Role;
use super::lexis::{Filler, Lexis, Verdict};
use super::source::line_ends;
use super::stream::{Demand, Height, Stream};
use crate::error::LimitError;
use crate::limits::Limits;

/// What is known of a group once its first token has a place.
#[derive(Clone, Copy, Default)]
struct Opened {
    /// That of the line that it starts on.
    indentation: Indentation,
    margin: Indentation,
    starts_line: bool,
    /// The line on which its latest item starts.
    item_line: u32,
    /// Whether another item is before that one on its line.
    shares_line: bool,
}

/// Where a token was put.
#[derive(Clone, Copy)]
struct Placed {
    offset: u32,
    line: u32,
    column: u32,
    indentation: Indentation,
    starts_line: bool,
}

struct Writer<'w, 'a> {
    stream: &'w Stream<'a>,
    lexis: &'w mut Lexis<'a>,
    fitter: Fitter<'w, 'a>,
    /// The columns of one step of indentation in the templates.
    step: u32,
    page: Page,
    /// That of this line; or, once the group that broke the line has ended, that of the line on which it started.
    indentation: Indentation,
    opened: IdVec<GroupId, Opened>,
    placed: Vec<Placed>,
    /// Those that may be about the next token.
    demands: Vec<&'w Demand>,
    stops: Stops,
}

pub(super) fn write<'a>(
    stream: &Stream<'a>,
    lexis: &mut Lexis<'a>,
    step: u32,
    limits: &Limits,
) -> Result<String, LimitError> {
    let mut writer = Writer {
        stream,
        lexis,
        fitter: Fitter::new(stream),
        step,
        page: Page::new(stream.habits, stream.source.text.len()),
        indentation: Indentation::default(),
        opened: stream.groups.parallel(Opened::default()),
        placed: Vec::with_capacity(stream.tokens.len()),
        demands: Vec::new(),
        stops: Stops::default(),
    };
    let mut groups = stream.marks.order.iter().copied().peekable();
    let mut demands = stream.marks.demands.iter().peekable();
    let mut open: Vec<GroupId> = Vec::new();
    for (token, index) in stream.tokens.iter().zip(0..) {
        while let Some(ended) = open.pop_if(|id| stream.groups[*id].tokens.end <= index) {
            writer.indentation = writer.opened[ended].indentation;
        }
        while writer.demands.pop_if(|demand| demand.tokens.end <= index).is_some() {}
        writer.demands.extend(core::iter::from_fn(|| demands.next_if(|demand| demand.tokens.start == index)));
        let starts_line = writer.joint(index);
        let Page { text, line, column, .. } = &writer.page;
        let indentation = writer.indentation;
        writer.placed.push(Placed {
            offset: text.len() as u32,
            line: *line,
            column: *column,
            indentation,
            starts_line,
        });
        while let Some(id) = groups.next_if(|&id| stream.groups[id].tokens.start == index) {
            writer.open(id, starts_line);
            open.push(id);
        }
        if !token.is_dropped {
            writer.page.push(token.text);
        }
        limits.check_output(writer.page.text.len())?;
    }
    writer.finish();
    writer.stops.line_up(writer.page.text, stream, &writer.placed, limits)
}

impl Writer<'_, '_> {
    fn open(&mut self, id: GroupId, starts_line: bool) {
        let indentation = self.indentation;
        let margin = self.margin_of(id, starts_line);
        self.indentation = margin;
        self.opened[id] = Opened { indentation, margin, starts_line, item_line: self.page.line, shares_line: false };
        self.fitter.open(id, self.page.column, margin.output);
    }

    /// Writes all that comes before a token. Returns whether that is the first of its line.
    fn joint(&mut self, index: u32) -> bool {
        let stream = self.stream;
        let joint = &stream.joints[index as usize];
        if joint.is_as_written {
            return self.copy(index as usize);
        }
        if self.is_plain_space(index) {
            self.page.push_spaces(joint.spaces);
            self.start_item(index, self.page.line, false);
            return false;
        }
        self.copy_start(index as usize);
        if stream.tokens[index as usize].height == Height::LineEnd {
            let blank = self.remarks(index, Parting::default());
            if joint.written.remarks.is_empty() {
                self.page.push_spaces(joint.spaces);
            } else if line_ends(blank) > 0 {
                self.page.end_lines(1, self.lexis.line_end);
            }
            return false;
        }
        let line = self.page.line;
        let breaks = self.breaks(index);
        // A comment inside a line stays with the token after it, unless the template ends the line or a bracket closes.
        let trails = matches!(joint.role, Role::Line(_) | Role::Closing) && !joint.written.has_break;
        let leads = breaks && joint.written.width.is_some() && !trails;
        let parting = if breaks { self.parting(index, leads) } else { Parting::default() };
        let blank = self.remarks(index, parting);
        if breaks && !leads && (joint.written.remarks.is_empty() || trails || line_ends(blank) > 0) {
            self.end_last_lines(index, blank, parting);
        }
        let is_at_line_start = self.page.is_at_line_start();
        let starts_line = is_at_line_start || self.page.has_loose_comments();
        if starts_line {
            self.start_line(index);
        }
        match joint.written.remarks.is_empty() {
            _ if is_at_line_start => {}
            true if joint.is_tabs => self.page.push_tabs(joint.spaces),
            true => self.page.push_spaces(joint.spaces),
            false => self.spaces_as_written(blank),
        }
        if let Some(column) = self.demanded(index, false).filter(|_| joint.room.has_space) {
            self.page.push_spaces(column.saturating_sub(self.page.column));
        }
        self.start_item(index, line, starts_line);
        starts_line
    }

    /// Whether a joint is its spaces and nothing else, as most are.
    #[inline]
    fn is_plain_space(&self, index: u32) -> bool {
        let joint = &self.stream.joints[index as usize];
        let is_special =
            joint.is_forced || joint.is_tabs || joint.written.copied > 0 || !joint.written.remarks.is_empty();
        let is_demanded = self.demands.last().is_some_and(|demand| demand.tokens.start == index);
        !is_special
            && !is_demanded
            && !self.page.is_at_line_start()
            && !self.fitter.is_in_question(index, self.page.column)
    }

    /// `line` is the one on which the token before has ended. Columns go on only from item to item, and not after
    /// one that has several lines or shares its line.
    #[inline]
    fn start_item(&mut self, index: u32, line: u32, starts_line: bool) {
        let joint = &self.stream.joints[index as usize];
        let opened = &mut self.opened[joint.owner];
        let is_item = matches!(joint.role, Role::Opening | Role::Item | Role::Statement | Role::Line(_));
        if starts_line && (!is_item || opened.item_line != line || opened.shares_line) {
            self.stops.part_before(self.page.line);
        }
        if is_item {
            opened.item_line = self.page.line;
            opened.shares_line = !starts_line && joint.role == Role::Item;
        }
    }

    /// Writes a joint as it was. Returns whether that starts a line.
    fn copy(&mut self, index: usize) -> bool {
        let written = &self.stream.source.text[self.stream.span_of(index)];
        if self.page.has_loose_comments() {
            self.page.indent(Indentation::default(), None, false);
        }
        if !written.is_empty() {
            self.page.push(written);
        }
        let starts_line = line_ends(written) > 0 || index == 0;
        if starts_line {
            self.indentation = self.page.adopt_indentation();
        }
        starts_line
    }

    /// Writes the part of a joint that stays as it was.
    fn copy_start(&mut self, index: usize) {
        let copied = self.stream.joints[index].written.copied as usize;
        if copied > 0 {
            self.page.push(&self.stream.source.text[self.stream.span_of(index)][..copied]);
        }
    }

    fn breaks(&mut self, index: u32) -> bool {
        let joint = &self.stream.joints[index as usize];
        if joint.is_forced && (joint.written.has_break || self.page.is_at_line_start()) {
            return true;
        }
        let column = self.page.column;
        let may_break = joint.room.has_line_end && index > 0 && self.fitter.is_in_question(index, column);
        let is_wanted = joint.is_forced
            || may_break && {
                let follows_lines = self.opened[joint.owner].item_line != self.page.line;
                self.fitter
                    .breaks(index, Choice { column, fresh: self.planned_indentation(index).output, follows_lines })
            };
        let is_safe = |lexis: &mut _| self.stream.judge(lexis, index as usize, Filler::LineEnd) != Verdict::Lost;
        is_wanted && (!joint.written.remarks.is_empty() && joint.room.has_line_end || is_safe(self.lexis))
    }

    /// Writes the last joint. A text that was formatted ends in one line end, if the grammar allows it.
    fn finish(&mut self) {
        let index = self.stream.tokens.len();
        let joint = &self.stream.joints[index];
        if joint.is_as_written {
            self.copy(index);
            return;
        }
        self.copy_start(index);
        let blank = self.remarks(index as u32, Parting::default());
        let can_end = match joint.written.remarks.is_empty() {
            true => self.stream.judge(self.lexis, index, Filler::LineEnd) == Verdict::Apart,
            false => joint.room.has_line_end || line_ends(blank) > 0,
        };
        if can_end && (self.stream.source.is_written || joint.is_forced) {
            self.page.end_lines(1, self.lexis.line_end);
        } else if joint.written.remarks.is_empty() {
            self.page.push_spaces(joint.spaces);
        }
        self.page.indent(Indentation::default(), None, false);
    }
}
