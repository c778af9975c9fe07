//! Writes a planned stream: for each token, the joint before it, with its remarks and perhaps a new line.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::IdVec;

use super::fit::Fitter;
use super::lexis::{Filler, Lexis, Verdict};
use super::page::{BlockEnd, Indentation, Page, indentation_at};
use super::stream::{Demand, GroupId, GroupKind, Height, Joint, Margin, Role, Stream, line_ends};
use crate::limits::{LimitError, Limits};

/// The most line ends in a row that are kept of the author's: one blank line.
const MOST_LINE_ENDS: u32 = 2;

/// What is known of a group once its first token has a place.
#[derive(Clone, Copy, Default)]
struct Opened {
    /// That of the line that it starts on.
    indentation: Indentation,
    margin: u32,
    starts_line: bool,
    /// The line on which its latest item starts.
    item_line: u32,
}

/// Where a token was put.
#[derive(Clone, Copy)]
struct Placed {
    column: u32,
    indentation: u32,
}

/// The line ends that a template has at a joint, and which stretch of white space there gets them.
#[derive(Clone, Copy, Default)]
struct Parting {
    count: u32,
    /// The number of remarks before them.
    remarks: usize,
}

impl Parting {
    fn after(self, remarks: usize) -> u32 {
        if remarks == self.remarks { self.count } else { 0 }
    }
}

struct Writer<'w, 'a> {
    stream: &'w Stream<'a>,
    lexis: &'w mut Lexis<'a>,
    fitter: Fitter<'w, 'a>,
    /// The spaces of one step of indentation.
    step: u32,
    page: Page,
    /// That of this line; or, once the group that broke the line has ended, that of the line on which it started.
    indentation: Indentation,
    opened: IdVec<GroupId, Opened>,
    placed: Vec<Placed>,
    /// Those that may be about the next token.
    demands: Vec<&'w Demand>,
}

pub(super) fn write<'a>(
    stream: &Stream<'a>,
    lexis: &mut Lexis<'a>,
    width: u32,
    step: u32,
    limits: &Limits,
) -> Result<String, LimitError> {
    let mut writer = Writer {
        stream,
        lexis,
        fitter: Fitter::new(stream, width),
        step,
        page: Page::default(),
        indentation: Indentation::default(),
        opened: stream.groups.parallel(Opened::default()),
        placed: Vec::with_capacity(stream.tokens.len()),
        demands: Vec::new(),
    };
    let (mut groups, mut demands) = (stream.order.iter().copied().peekable(), stream.demands.iter().peekable());
    let mut open: Vec<GroupId> = Vec::new();
    for (token, index) in stream.tokens.iter().zip(0..) {
        while let Some(ended) = open.pop_if(|id| stream.groups[*id].tokens.end <= index) {
            writer.indentation = writer.opened[ended].indentation;
        }
        while writer.demands.pop_if(|demand| demand.tokens.end <= index).is_some() {}
        writer.demands.extend(core::iter::from_fn(|| demands.next_if(|demand| demand.tokens.start == index)));
        let starts_line = writer.joint(index);
        writer.placed.push(Placed { column: writer.page.column, indentation: writer.indentation.output });
        while let Some(id) = groups.next_if(|&id| stream.groups[id].tokens.start == index) {
            writer.open(id, starts_line);
            open.push(id);
        }
        writer.page.push(token.text);
        limits.check_output(writer.page.text.len())?;
    }
    writer.finish();
    Ok(writer.page.text)
}

impl<'w> Writer<'w, '_> {
    fn open(&mut self, id: GroupId, starts_line: bool) {
        let indentation = self.indentation;
        let margin = match self.stream.groups[id].kind {
            GroupKind::Lines(Margin::Exact) => self.page.column,
            GroupKind::Lines(_) if starts_line => indentation.output,
            GroupKind::Lines(Margin::Own) => self.page.column,
            GroupKind::Lines(Margin::Token(token)) => self.placed[token as usize].column,
            GroupKind::Lines(Margin::LineOf(token)) => self.placed[token as usize].indentation,
            _ => indentation.output,
        };
        self.indentation.output = margin;
        self.opened[id] = Opened { indentation, margin, starts_line, item_line: self.page.line };
        self.fitter.open(id, self.page.column, margin + self.step);
    }

    /// Writes all that comes before a token. Returns whether that is the first of its line.
    fn joint(&mut self, index: u32) -> bool {
        let stream = self.stream;
        let joint = &stream.joints[index as usize];
        if joint.is_as_written {
            self.copy(index as usize);
            return joint.written.has_break;
        }
        if stream.tokens[index as usize].height == Height::LineEnd {
            let blank = self.remarks(index, Parting::default());
            if joint.written.remarks.is_empty() {
                self.page.push_spaces(joint.spaces);
            } else if line_ends(blank) > 0 {
                self.page.end_lines(1, self.lexis.line_end);
            }
            return false;
        }
        let breaks = self.breaks(index);
        // A comment inside a line stays with the token after it, unless the template ends the line or a bracket closes.
        let trails = matches!(joint.role, Role::Line(_) | Role::Closing) && !joint.written.has_break;
        let leads = breaks && joint.written.width.is_some() && !trails;
        let parting = if breaks { self.parting(index, leads) } else { Parting::default() };
        let blank = self.remarks(index, parting);
        if breaks && !leads && (joint.written.remarks.is_empty() || trails || line_ends(blank) > 0) {
            self.end_lines(blank, parting.after(joint.written.remarks.len()).max(1));
        }
        let is_at_line_start = self.page.is_at_line_start();
        let starts_line = is_at_line_start || self.page.has_loose_comments();
        if starts_line {
            self.start_line(index);
        }
        if !is_at_line_start && joint.written.remarks.is_empty() {
            self.page.push_spaces(joint.spaces);
        } else if !is_at_line_start {
            self.spaces_as_written(blank);
        }
        if let Some(column) = self.demanded(index, false).filter(|_| joint.room.has_space) {
            self.page.push_spaces(column.saturating_sub(self.page.column));
        }
        if matches!(joint.role, Role::Opening | Role::Item | Role::Statement) {
            self.opened[joint.owner].item_line = self.page.line;
        }
        starts_line
    }

    fn copy(&mut self, index: usize) {
        let written = &self.stream.source.text[self.stream.span_of(index)];
        if self.page.has_loose_comments() {
            self.page.indent(Indentation::default(), None);
        }
        if !written.is_empty() {
            self.page.push(written);
        }
    }

    fn breaks(&mut self, index: u32) -> bool {
        let joint = &self.stream.joints[index as usize];
        if joint.is_forced && (joint.written.has_break || self.page.is_at_line_start()) {
            return true;
        }
        let may_break = joint.room.has_line_end && (joint.role != Role::Glue || joint.written.has_break) && index > 0;
        let is_wanted = joint.is_forced
            || may_break && {
                let follows_lines = self.opened[joint.owner].item_line != self.page.line;
                self.fitter.breaks(index, self.page.column, self.planned_indentation(index).output, follows_lines)
            };
        let is_safe = |lexis: &mut _| self.stream.judge(lexis, index as usize, Filler::LineEnd) != Verdict::Lost;
        is_wanted && (!joint.written.remarks.is_empty() && joint.room.has_line_end || is_safe(self.lexis))
    }

    /// A blank line goes where the author has one, or else at their first line end: a comment stays with what follows it.
    fn parting(&self, index: u32, leads: bool) -> Parting {
        let (source, span) = (self.stream.source, self.stream.span_of(index as usize));
        let joint = &self.stream.joints[index as usize];
        let count = match joint.role {
            Role::Line(line) if joint.room.has_line_end => line.count,
            _ => 1,
        };
        let own = joint.written.remarks.start as usize..joint.written.remarks.end as usize;
        if leads || own.is_empty() {
            return Parting { count, remarks: 0 };
        }
        let written = source.line_ends_around(own.clone(), span);
        let first_with = |least: u32| written.clone().position(|count| count >= least);
        Parting { count, remarks: first_with(2).or(first_with(1)).unwrap_or(own.len()) }
    }

    /// Writes the remarks of a joint. Returns the white space after them.
    fn remarks(&mut self, index: u32, parting: Parting) -> &'w str {
        let (source, mut rest) = (self.stream.source, self.stream.span_of(index as usize));
        let joint = &self.stream.joints[index as usize];
        let own = &joint.written.remarks;
        for (count, remark) in source.remarks[own.start as usize..own.end as usize].iter().enumerate() {
            let blank = &source.text[rest.start..remark.start];
            let is_inside_line =
                count == 0 && joint.written.width.is_some() && (index as usize) < self.stream.tokens.len();
            let is_inside_line = is_inside_line && self.stream.tokens[index as usize].height != Height::LineEnd;
            if !is_inside_line || parting.after(count) > 0 {
                self.end_lines(blank, parting.after(count));
            }
            if self.page.is_at_line_start() {
                let was_first =
                    rest.start == 0 || source.text[..rest.start].ends_with(['\n', '\r']) || line_ends(blank) > 0;
                let indentation = if was_first { indentation_at(source.text, remark.start) } else { 0 };
                self.page.push_loose(&source.text[remark.clone()], indentation);
            } else if is_inside_line {
                self.page.push_spaces(joint.spaces_before_remarks());
                self.page.push(&source.text[remark.clone()]);
            } else {
                self.spaces_as_written(blank);
                self.page.push(&source.text[remark.clone()]);
            }
            rest.start = remark.end;
        }
        &source.text[rest]
    }

    /// Ends as many lines as the author did in some white space, up to one blank line, and at least so many.
    fn end_lines(&mut self, blank: &str, least: u32) {
        let written = line_ends(blank);
        let count = if written > 0 { (self.page.ended + written).min(MOST_LINE_ENDS) } else { 0 };
        self.page.end_lines(count.max(least), self.lexis.line_end);
    }

    /// The spaces next to a comment may line it up with others.
    fn spaces_as_written(&mut self, blank: &str) {
        if blank.bytes().all(|byte| byte == b' ') {
            self.page.push_spaces(blank.len() as u32);
        } else if self.stream.source.syntax.layouts().any(|layout| self.lexis.room_in(layout).has_space) {
            self.page.push_spaces(1);
        } else {
            self.page.push(blank);
        }
    }

    fn start_line(&mut self, index: u32) {
        let joint = &self.stream.joints[index as usize];
        let mut next = self.planned_indentation(index);
        match self.demanded(index, true) {
            _ if !joint.room.has_space => next.output = 0,
            Some(column) if self.demands.iter().any(|own| own.is_exact && own.tokens.start == index) => {
                next.output = column
            }
            Some(column) if column > next.output => next.output = column.max(column - 1 + self.step),
            _ => {}
        }
        self.page.indent(next, self.block_end(joint));
        self.indentation = next;
    }

    /// The indentation of a line that starts at a token, before layout constraints have their say.
    fn planned_indentation(&self, index: u32) -> Indentation {
        let Stream { source, joints, groups, tokens, .. } = self.stream;
        let joint = &joints[index as usize];
        let (group, opened) = (&groups[joint.owner], &self.opened[joint.owner]);
        let written = self.was_first(index).then(|| indentation_at(source.text, tokens[index as usize].start as usize));
        let steps = match (joint.role, group.kind, written) {
            (Role::Line(_), ..) | (Role::Closing, ..) => 0,
            (_, GroupKind::Enclosure, _) => 1,
            (_, GroupKind::PlainList, _) if opened.starts_line && !self.was_first(group.tokens.start) => 0,
            (.., Some(written)) if joint.is_plain => group.hang * u32::from(written > opened.indentation.source),
            (_, GroupKind::PlainList, _) if opened.starts_line => 0,
            _ if self.follows_line_end(index) => 0,
            _ => group.hang,
        };
        let output = match (joint.role, group.enclosure) {
            (Role::Line(line), _) => opened.margin + line.offset,
            (Role::Closing, _) | (_, None) => opened.margin + steps * self.step,
            (_, Some(enclosure)) => (opened.margin + steps * self.step).max(self.opened[enclosure].margin + self.step),
        };
        Indentation { output, source: written.unwrap_or(self.indentation.source) }
    }

    fn follows_line_end(&self, index: u32) -> bool {
        index == 0 || self.stream.tokens[index as usize - 1].text.ends_with(['\n', '\r'])
    }

    /// Whether a token was the first of its line in the source.
    fn was_first(&self, index: u32) -> bool {
        self.stream.source.is_written
            && (self.stream.joints[index as usize].written.has_break || self.follows_line_end(index))
    }

    fn block_end(&self, joint: &Joint) -> Option<BlockEnd> {
        let margin = self.opened[joint.owner].margin;
        match joint.role {
            Role::Closing => Some(BlockEnd { inner: margin + self.step, is_sure: true }),
            Role::Line(line) if line.deepest > line.offset => {
                Some(BlockEnd { inner: margin + line.deepest, is_sure: line.is_last })
            }
            _ => None,
        }
    }

    /// The least column that layout constraints allow a token.
    fn demanded(&self, index: u32, starts_line: bool) -> Option<u32> {
        let own = self.demands.iter().rev().take_while(|demand| starts_line || demand.tokens.start == index);
        let own = own.filter(|demand| demand.tokens.contains(&index) && (starts_line || !demand.is_for_lines));
        let reference = |token: u32| self.placed.get(token as usize).map_or(0, |placed| placed.column);
        own.map(|demand| demand.reference.map_or(0, reference) + demand.offset).max()
    }

    /// Writes the last joint. A text that was formatted ends in one line end, if the grammar allows it.
    fn finish(&mut self) {
        let index = self.stream.tokens.len();
        let joint = &self.stream.joints[index];
        if joint.is_as_written {
            return self.copy(index);
        }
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
        self.page.indent(Indentation::default(), None);
    }
}
