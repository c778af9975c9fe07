//! Decides where long lines end. As in Oppen's printer ("Prettyprinting", 1980), each decision is made once, from left
//! to right, and looks no further ahead than one line. So a group gives way before those inside it.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Flow, IdVec};

use super::measure::{Fit, Reach, Stretch, stretches};
use crate::print::group::{GroupId, GroupKind, Margin};
use crate::print::joint::Role;
use crate::print::plan::is_separator;
use crate::print::stream::{Height, Stream};

/// Where lines are filled, brackets around no more characters than this are worth two more lines only at need.
const SMALL: u32 = 10;

/// How the joints of a group break, besides those that are forced.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    /// Only where what follows does not fit.
    #[default]
    Filling,
    /// It is too long for a line, so also where the author broke it.
    Broken,
    /// Before each of its parts.
    Stacked,
    /// Brackets with their content on lines of its own.
    Block(Rows),
}

/// Where the items of a block start new lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rows {
    Filled,
    AsWritten,
    OneEach,
}

/// Where the next token can go.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The column that the line has reached.
    pub column: u32,
    /// The column at which a new line would start.
    pub fresh: u32,
    /// Whether the item before it has several lines.
    pub follows_lines: bool,
}

pub(super) struct Fitter<'f, 'a> {
    pub stream: &'f Stream<'a>,
    pub width: u32,
    pub modes: IdVec<GroupId, Mode>,
    pub stretches: Vec<Stretch>,
    /// The joints that are forced or come after a token of several lines, and those that the author broke.
    forced: Vec<u32>,
    written: Vec<u32>,
    owns_forced: IdVec<GroupId, bool>,
}

impl<'f, 'a> Fitter<'f, 'a> {
    pub fn new(stream: &'f Stream<'a>) -> Self {
        let (mut forced, mut written) = (Vec::new(), Vec::new());
        let mut owns_forced = stream.groups.parallel(false);
        for ((token, joint), index) in stream.tokens.iter().zip(&stream.joints[1..]).zip(1..) {
            forced.extend((joint.is_forced || token.height != Height::OneLine).then_some(index));
            written.extend(joint.written.has_break.then_some(index));
            owns_forced[joint.owner] |= joint.is_forced;
        }
        let modes = stream.groups.parallel(Mode::Filling);
        Self { stream, width: stream.habits.width, modes, stretches: stretches(stream), forced, written, owns_forced }
    }

    /// Chooses the mode of a group that starts at a column. `margin` is the indentation that a closing bracket would
    /// have.
    pub fn open(&mut self, id: GroupId, column: u32, margin: u32) {
        let group = &self.stream.groups[id];
        let fit = || match self.fit(id, group.tokens.start, column, Reach::Group) {
            Fit::Whole if group.has_written_breaks && self.pushes_comment_out(id, column) => Fit::Nothing,
            fit => fit,
        };
        let is_tall = || self.stream.tokens[group.tokens.start as usize].height == Height::Several;
        self.modes[id] = match group.kind {
            GroupKind::Lines(_) => Mode::Filling,
            GroupKind::Enclosure => match (fit(), group.flow) {
                (Fit::Whole, _) | (Fit::FirstLine, Flow::Keep) => Mode::Filling,
                (fit, Flow::Wrap | Flow::Keep) => self.filled_enclosure(id, fit, column, margin),
                (fit, Flow::Stack | Flow::Fold) => self.stacked_enclosure(id, fit, column, margin),
            },
            _ if group.flow.is_all_or_none() && !group.has_parts() => Mode::Filling,
            _ if group.flow.is_all_or_none() => match fit() {
                Fit::Whole => Mode::Filling,
                Fit::FirstLine if group.flow == Flow::Stack && self.ends_in_body(id) => Mode::Filling,
                Fit::FirstLine if is_tall() && !group.has_written_breaks => Mode::Filling,
                _ => Mode::Stacked,
            },
            GroupKind::Run if !group.has_written_breaks => Mode::Filling,
            _ if fit() == Fit::Whole => Mode::Filling,
            GroupKind::Run | GroupKind::PlainList => Mode::Broken,
        };
    }

    /// Whether the only lines of a group are those of a body in its last part, as in `a or function()` … `end`.
    fn ends_in_body(&self, id: GroupId) -> bool {
        let Stream { groups, tokens, .. } = self.stream;
        let first = self.stretches[groups[id].tokens.start as usize].end;
        Some(first) > groups[id].last_part && !tokens[first as usize - 1].text.ends_with('(')
    }

    /// Whether the comment that ends a line would pass the width, if a group were joined to that line.
    fn pushes_comment_out(&self, id: GroupId, column: u32) -> bool {
        let Range { start, end } = self.stream.groups[id].tokens;
        let line_end = self.stretches[start as usize].end;
        let trailing = self.stream.joints[line_end as usize].written.trailing;
        let is_last = || (end..line_end).all(|index| !self.may_break(index as usize, Reach::Group));
        trailing > 0 && self.rest_fits(start, column) && !self.rest_fits(start, column + trailing) && is_last()
    }

    fn filled_enclosure(&self, id: GroupId, fit: Fit, column: u32, margin: u32) -> Mode {
        let Stream { groups, joints, tokens, habits, .. } = self.stream;
        let (group, span) = (&groups[id], groups[id].tokens.start + 1..groups[id].tokens.end);
        let (opening, inner) = (&joints[span.start as usize], margin + habits.indent);
        if opening.is_plain && !within(&self.written, &span).is_empty() {
            return Mode::Filling;
        }
        let is_one_line = self.fit_alone(span.start..span.end - 1, inner);
        let is_small = self.is_small(id) && !(is_one_line && self.is_needed(id, column, margin));
        let is_useless = is_small || inner >= self.width || span.len() == 2 && !is_one_line;
        let is_forced = !within(&self.forced, &(span.start..span.end - 1)).is_empty() || self.owns_forced[id];
        let is_wanted = self.owns_forced[id] || opening.written.has_break && !is_small;
        if !opening.room.has_line_end || !is_wanted && (is_useless && !is_forced || self.hugs(id, fit, column)) {
            return Mode::Filling;
        }
        let has_trailing_separator = is_separator(tokens[span.end as usize - 2].text);
        Mode::Block(match group.has_written_breaks {
            true if opening.written.has_break || !is_one_line => Rows::AsWritten,
            _ if has_trailing_separator => Rows::OneEach,
            _ => Rows::Filled,
        })
    }

    /// Whether a line fits if small brackets become a block, and not if they stay as they are.
    fn is_needed(&self, id: GroupId, column: u32, margin: u32) -> bool {
        let Range { start, end } = self.stream.groups[id].tokens;
        end - start > 2
            && self.fit(id, start, column, Reach::GroupAtNeed) > Fit::FirstLine
            && self.fit_alone(start..start + 1, column)
            && self.fit(id, end - 1, margin, Reach::GroupAtNeed) == Fit::Whole
    }

    fn stacked_enclosure(&self, id: GroupId, fit: Fit, column: u32, margin: u32) -> Mode {
        let Stream { groups, joints, tokens, habits, .. } = self.stream;
        let (group, content) = (&groups[id], groups[id].tokens.start + 1..groups[id].tokens.end - 1);
        let (opening, inner) = (&joints[content.start as usize], margin + habits.indent);
        let is_round = tokens[group.tokens.start as usize].text.ends_with('(');
        let forced = within(&self.forced, &(content.start..content.end + 1));
        // Among several items, a body in further brackets is not hugged: `f(a, g({` would hide where they end.
        let starts_body = |&index: &u32| {
            let joint = &joints[index as usize];
            let is_body = matches!(joint.role, Role::Line(_) | Role::Opening) || !joint.is_forced;
            is_body && (group.items.is_none() || groups[joint.owner].enclosure == Some(id))
        };
        let hugs = || match (group.flow, fit) {
            (Flow::Stack, Fit::FirstLine) => is_round && forced.first().is_some_and(starts_body),
            (Flow::Stack, _) => group.items.is_none() && self.hugs(id, fit, column),
            (_, Fit::FirstLine) => {
                group.items.is_none() && forced == [content.start + 1] && !joints[forced[0] as usize].is_forced
            }
            _ => false,
        };
        let is_useless = content.is_empty() || inner >= self.width;
        if !opening.room.has_line_end || !self.owns_forced[id] && (is_useless || hugs()) {
            return Mode::Filling;
        }
        let last = &tokens[content.end as usize - 1];
        let is_folded = group.flow == Flow::Fold && !(last.is_optional && last.text == ",");
        Mode::Block(if is_folded && self.fit_alone(content, inner) { Rows::Filled } else { Rows::OneEach })
    }

    /// Whether the brackets stay next to their content, which has lines of its own: `f(a, {` … `})`.
    fn hugs(&self, id: GroupId, fit: Fit, column: u32) -> bool {
        let Stream { groups, joints, tokens, .. } = self.stream;
        let Range { start, end } = groups[id].tokens;
        let is_round = tokens[start as usize].text.ends_with('(');
        let (first_end, last_start) = groups[id].items.unwrap_or((end, start + 1));
        let forced = within(&self.forced, &(start + 1..end));
        let (Some(&first), Some(&last)) = (forced.first(), forced.last()) else {
            let joint = &joints[last_start as usize + 1];
            let is_enclosure = joint.role == Role::Opening && groups[joint.owner].tokens.end + 1 == end;
            let head = (start..=last_start).map(|index| index as usize).take(self.width as usize + 1);
            let width: u32 = head.map(|index| joints[index].width() + tokens[index].width).sum();
            return is_round && is_enclosure && column + width <= self.width && !self.is_small(joint.owner);
        };
        let (head, tail) = (&joints[first as usize], &joints[last as usize]);
        let is_aligned =
            matches!(groups[head.owner].kind, GroupKind::Lines(Margin::Own | Margin::Exact | Margin::Token(_)));
        let ends_well = matches!(tail.role, Role::Line(_) | Role::Closing) || !tail.is_forced;
        let is_one_item = last <= first_end || first > last_start;
        is_aligned && head.is_forced || is_round && fit == Fit::FirstLine && ends_well && is_one_item
    }

    /// Whether the answer of [`Fitter::breaks`] can be yes. It is much quicker.
    #[inline]
    pub fn is_in_question(&self, index: u32, column: u32) -> bool {
        let joint = &self.stream.joints[index as usize];
        let is_glue = joint.role == Role::Glue && !joint.written.has_break;
        !is_glue && (self.modes[joint.owner] != Mode::Filling || !self.rest_fits(index, column + joint.width()))
    }

    /// Whether to end the line at a joint that is not forced.
    pub fn breaks(&self, index: u32, Choice { column, fresh, follows_lines }: Choice) -> bool {
        let joint = &self.stream.joints[index as usize];
        let (mode, group) = (self.modes[joint.owner], &self.stream.groups[joint.owner]);
        let fit = |column, reach| self.fit(joint.owner, index, column, reach);
        let here = column + joint.width();
        match (joint.role, mode) {
            (Role::Opening | Role::Closing, _) => matches!(mode, Mode::Block(_)),
            (_, Mode::Broken | Mode::Block(Rows::AsWritten)) if joint.written.has_break => true,
            (Role::Operator, Mode::Stacked) if group.is_second => fit(here, Reach::Group) != Fit::Whole,
            (Role::Item | Role::Statement | Role::Operator | Role::Link, Mode::Stacked) => true,
            (Role::Operator, Mode::Block(Rows::OneEach)) if group.flow.is_all_or_none() => true,
            (Role::Glue | Role::Line(_), _) => false,
            (Role::Link, _) if !group.has_parts() => false,
            (Role::Spare, _) => {
                column <= self.width
                    && fit(here, Reach::Word) > Fit::FirstLine
                    && fit(fresh, Reach::Word) <= Fit::FirstLine
            }
            (Role::Hang, _) => match fit(here, Reach::Group) {
                Fit::Whole | Fit::FirstLine => false,
                Fit::Opener => fit(fresh, Reach::Group) == Fit::Whole,
                Fit::Nothing => fresh < column,
            },
            // The author has put the operator at the end of the line.
            (Role::Operator, _) if self.is_broken_after(index) => false,
            (Role::Statement, Mode::Broken | Mode::Block(_)) if !group.has_written_breaks => true,
            (Role::Item | Role::Statement, Mode::Block(rows)) => {
                rows == Rows::OneEach || follows_lines || fit(here, Reach::Part) != Fit::Whole
            }
            _ => match fit(here, Reach::Part) {
                Fit::Whole | Fit::FirstLine => false,
                Fit::Opener => fit(fresh, Reach::Part) == Fit::Whole,
                Fit::Nothing => fresh < column && fresh < self.width && !self.is_small(joint.owner),
            },
        }
    }

    /// Whether a group may end a line just because its author did.
    pub fn heeds_author(&self, id: GroupId) -> bool {
        self.modes[id] != Mode::Filling && !self.stream.groups[id].flow.is_all_or_none()
    }

    pub fn is_broken_after(&self, index: u32) -> bool {
        let [joint, next] = [index, index + 1].map(|index| &self.stream.joints[index as usize]);
        let is_kept = matches!(self.modes[joint.owner], Mode::Broken | Mode::Block(Rows::AsWritten));
        next.owner == joint.owner && next.written.has_break && (is_kept || next.is_forced)
    }

    pub fn is_small(&self, id: GroupId) -> bool {
        let Stream { groups, joints, tokens, .. } = self.stream;
        let content = groups[id].tokens.start as usize + 1..(groups[id].tokens.end as usize).saturating_sub(1);
        groups[id].kind == GroupKind::Enclosure
            && !groups[id].flow.is_all_or_none()
            && content.len() <= SMALL as usize
            && content.map(|index| joints[index].width() + tokens[index].width).sum::<u32>() <= SMALL
    }
}

/// The part of an ascending list that lies in a range.
fn within<'list>(list: &'list [u32], range: &Range<u32>) -> &'list [u32] {
    let rest = &list[list.partition_point(|&index| index < range.start)..];
    &rest[..rest.partition_point(|&index| index < range.end)]
}
