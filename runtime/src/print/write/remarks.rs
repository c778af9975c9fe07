//! Writes the comments and the blank lines of a joint.

use spinney_tables::CommentGap;

use super::Writer;
use crate::print::joint::Role;
use crate::print::source::line_ends;
use crate::print::stream::Height;
use crate::tree::comments::is_continuation;

/// The line ends that a template has at a joint, and which stretch of white space there gets them.
#[derive(Clone, Copy, Default)]
pub(super) struct Parting {
    count: u32,
    /// The number of remarks before them.
    remarks: usize,
}

impl Parting {
    fn after(self, remarks: usize) -> u32 {
        if remarks == self.remarks { self.count } else { 0 }
    }
}

impl<'w> Writer<'w, '_> {
    /// A blank line goes where the author has one, or else at their first line end: a comment stays with what follows
    /// it.
    pub(super) fn parting(&self, index: u32, leads: bool) -> Parting {
        let (source, span) = (self.stream.source, self.stream.rest_of(index as usize));
        let joint = &self.stream.joints[index as usize];
        let count = match joint.role {
            Role::Line(line) if joint.room.has_line_end && joint.written.copied == 0 => line.count,
            _ => 1,
        };
        let own = joint.written.remarks.start as usize..joint.written.remarks.end as usize;
        if leads || own.is_empty() {
            return Parting { count, remarks: 0 };
        }
        let written = source.line_ends_around(own.clone(), span);
        let first_with = |least: u32| written.clone().position(|count| count >= least);
        Parting { count, remarks: [count.max(2), 2, 1].into_iter().find_map(first_with).unwrap_or(own.len()) }
    }

    /// Writes the remarks of a joint. Returns the white space after them.
    pub(super) fn remarks(&mut self, index: u32, parting: Parting) -> &'w str {
        let (source, mut rest) = (self.stream.source, self.stream.rest_of(index as usize));
        let joint = &self.stream.joints[index as usize];
        let own = &joint.written.remarks;
        let has_next = self.stream.tokens.get(index as usize).is_some_and(|next| next.height != Height::LineEnd);
        for (count, span) in source.remarks[own.start as usize..own.end as usize].iter().enumerate() {
            let (blank, remark) = (&source.text[rest.start..span.start], &source.text[span.clone()]);
            let is_inside_line = count == 0 && joint.written.width.is_some() && has_next;
            if !is_inside_line || parting.after(count) > 0 {
                self.end_lines(index, count, blank, parting.after(count));
            }
            if self.page.is_at_line_start() {
                let was_first =
                    rest.start == 0 || source.text[..rest.start].ends_with(['\n', '\r']) || line_ends(blank) > 0;
                let indentation = if was_first { self.page.indentation_at(source.text, span.start) } else { 0 };
                self.page.push_loose(remark, indentation);
            } else if is_inside_line {
                self.page.push_spaces(joint.spaces_before_remarks());
                self.page.push(remark);
            } else if count == 0 && !is_continuation(remark) {
                self.gap_before_comment(blank);
                self.page.push(remark);
            } else {
                self.spaces_as_written(blank);
                self.page.push(remark);
            }
            rest.start = span.end;
        }
        &source.text[rest]
    }

    /// Ends the line after the last remark of a joint, or after its token if it has none.
    pub(super) fn end_last_lines(&mut self, index: u32, blank: &str, parting: Parting) {
        let count = self.stream.joints[index as usize].written.remarks.len();
        self.end_lines(index, count, blank, parting.after(count).max(1));
    }

    /// Ends as many lines as the author did in the white space after so many remarks of a joint, within its bounds.
    fn end_lines(&mut self, index: u32, remarks: usize, blank: &str, least: u32) {
        let joint = &self.stream.joints[index as usize];
        let is_first = remarks == 0 || remarks == 1 && !self.page.has_loose_comments();
        let is_edge =
            joint.role.opens_body() && is_first || joint.role.closes_body() && remarks == joint.written.remarks.len();
        let most = if self.stream.habits.trims && is_edge { 1 } else { u32::from(joint.most_blank_lines) + 1 };
        let written = line_ends(blank);
        let count = if written > 0 { (self.page.ended + written).min(most) } else { 0 };
        self.page.end_lines(count.max(least), self.lexis.line_end);
    }

    /// Writes the spaces between a token and the comment that ends its line.
    fn gap_before_comment(&mut self, blank: &str) {
        match self.stream.habits.comment_gap {
            CommentGap::AsWritten => self.spaces_as_written(blank),
            CommentGap::Spaces(count) => self.page.push_spaces(count),
            CommentGap::Column => {
                self.page.push_spaces(1);
                self.stops.add_comment(&self.page);
            }
        }
    }

    /// The spaces next to a comment may line it up with others.
    pub(super) fn spaces_as_written(&mut self, blank: &str) {
        if blank.bytes().all(|byte| byte == b' ') {
            self.page.push_spaces(blank.len() as u32);
        } else if self.stream.source.syntax.layouts().any(|layout| self.lexis.room_in(layout).has_space) {
            self.page.push_spaces(1);
        } else {
            self.page.push(blank);
        }
    }
}
