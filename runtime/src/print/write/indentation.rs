//! Says at which column a line starts.

use super::Writer;
use super::page::{BlockEnd, Indentation};
use crate::print::group::{GroupId, GroupKind, Margin};
use crate::print::joint::{Joint, Role, Say};

impl Writer<'_, '_> {
    /// That of a group which starts at the next token.
    pub(super) fn margin_of(&self, id: GroupId, starts_line: bool) -> Indentation {
        let own = self.indentation;
        match self.stream.groups[id].kind {
            GroupKind::Lines(Margin::Exact) => own.lined_up_at(self.page.column),
            GroupKind::Lines(_) if starts_line => own,
            GroupKind::Lines(Margin::Own) => own.lined_up_at(self.page.column),
            GroupKind::Lines(Margin::Token(token)) => own.lined_up_at(self.placed[token as usize].column),
            GroupKind::Lines(Margin::LineOf(token)) => {
                Indentation { source: own.source, ..self.placed[token as usize].indentation }
            }
            _ => own,
        }
    }

    pub(super) fn start_line(&mut self, index: u32) {
        let joint = &self.stream.joints[index as usize];
        let mut next = self.planned_indentation(index);
        match self.demanded(index, true) {
            _ if !joint.room.has_space => next.output = 0,
            Some(column) if self.demands.iter().any(|own| own.is_exact && own.tokens.start == index) => {
                next = next.lined_up_at(column);
            }
            Some(column) if column > next.output => next.output = column - 1 + self.stream.habits.indent,
            _ => {}
        }
        self.page.indent(next, self.block_end(joint), joint.is_outdented);
        self.indentation = next;
    }

    /// The indentation of a line that starts at a token, before layout constraints have their say.
    pub(super) fn planned_indentation(&self, index: u32) -> Indentation {
        let stream = self.stream;
        let joint = &stream.joints[index as usize];
        let (group, opened) = (&stream.groups[joint.owner], &self.opened[joint.owner]);
        let start = stream.tokens[index as usize].start as usize;
        let written = self.was_first(index).then(|| self.page.indentation_at(stream.source.text, start));
        let steps = match (joint.role, group.kind, written) {
            (Role::Line(_), ..) | (Role::Closing, ..) => 0,
            (_, GroupKind::Enclosure, _) => 1,
            _ if joint.say == Say::Nothing => 0,
            (_, GroupKind::PlainList, _) if opened.starts_line && !self.was_first(group.tokens.start) => 0,
            (.., Some(written)) if joint.is_plain => group.hang * u32::from(written > opened.indentation.source),
            (_, GroupKind::PlainList, _) if opened.starts_line => 0,
            _ if self.follows_line_end(index) => 0,
            _ => group.hang,
        };
        let continued = opened.margin.output + steps * stream.habits.indent;
        let output = match (joint.role, group.enclosure) {
            (Role::Line(line), _) => opened.margin.output + self.scaled(line.offset),
            (Role::Closing, _) | (_, None) => continued,
            (_, Some(enclosure)) => continued.max(self.opened[enclosure].margin.output + stream.habits.indent),
        };
        Indentation { output, source: written.unwrap_or(self.indentation.source), ..opened.margin }
    }

    /// The columns in the output for some indentation in a template.
    fn scaled(&self, offset: u32) -> u32 {
        offset / self.step * self.stream.habits.indent + offset % self.step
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
        let margin = self.opened[joint.owner].margin.output;
        match joint.role {
            Role::Closing => Some(BlockEnd { inner: margin + self.stream.habits.indent, is_sure: true }),
            Role::Line(line) if line.deepest > line.offset => {
                Some(BlockEnd { inner: margin + self.scaled(line.deepest), is_sure: line.is_last })
            }
            _ => None,
        }
    }

    /// The least column that layout constraints allow a token.
    pub(super) fn demanded(&self, index: u32, starts_line: bool) -> Option<u32> {
        let own = self.demands.iter().rev().take_while(|demand| starts_line || demand.tokens.start == index);
        let own = own.filter(|demand| demand.tokens.contains(&index) && (starts_line || !demand.is_for_lines));
        let reference = |token: u32| self.placed.get(token as usize).map_or(0, |placed| placed.column);
        own.map(|demand| demand.reference.map_or(0, reference) + demand.offset).max()
    }
}
