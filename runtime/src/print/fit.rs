//! Decides where long lines end. As in Oppen's printer ("Prettyprinting", 1980), each decision is made once, from left
//! to right, and looks no further ahead than one line.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::IdVec;

use super::spacing::is_separator;
use super::stream::{Group, GroupId, GroupKind, Height, Margin, Role, Stream};

/// Brackets around no more characters than this are not worth two more lines.
const SMALL: u32 = 10;

/// How the joints of a group break, besides those that are forced.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mode {
    /// Only where what follows does not fit.
    #[default]
    Filling,
    /// It is too long for a line, so also where the author broke it.
    Broken,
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

/// How much of some tokens fits on the rest of a line. From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    /// All up to a line end that they have in any case.
    FirstLine,
    /// All up to an opening bracket.
    Opener,
    Nothing,
}

/// How far [`Fitter::fit`] looks: to the first joint after that where a line can end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Group,
    /// One part of the group, such as an item.
    Part,
}

pub(super) struct Fitter<'f, 'a> {
    stream: &'f Stream<'a>,
    width: u32,
    pub modes: IdVec<GroupId, Mode>,
    /// The joints that are forced or come after a token of several lines, and those that the author broke.
    forced: Vec<u32>,
    written: Vec<u32>,
    owns_forced: IdVec<GroupId, bool>,
    is_small: IdVec<GroupId, bool>,
}

/// Settles which joints are forced. Brackets whose content ends in a separator, `{a, b,}`, ask for a block.
pub(super) fn force(stream: &mut Stream<'_>) {
    for group in stream.groups.iter().filter(|group| group.kind == GroupKind::Enclosure) {
        let (opening, closing) = (group.tokens.start as usize + 1, group.tokens.end as usize - 1);
        let is_block = match stream.tokens[closing - 1].text {
            "," => group.items.is_some() || stream.joints[opening].written.has_break,
            ";" => stream.tokens[closing].text == "}",
            _ => false,
        };
        let is_as_written = || {
            let joints = &stream.joints[opening..=closing];
            joints[0].is_plain && (group.has_written_breaks || joints.iter().any(|joint| joint.written.has_break))
        };
        if is_block && !is_as_written() {
            stream.joints[opening].is_forced = true;
            stream.joints[closing].is_forced = true;
        }
    }
    for (token, joint) in stream.tokens.iter().zip(&mut stream.joints[1..]) {
        let can_break = joint.room.has_line_end || joint.written.width.is_none() && !joint.written.remarks.is_empty();
        joint.is_forced = joint.is_forced && can_break || token.text.ends_with(['\n', '\r']);
    }
}

impl<'f, 'a> Fitter<'f, 'a> {
    pub fn new(stream: &'f Stream<'a>, width: u32) -> Self {
        let (mut forced, mut written) = (Vec::new(), Vec::new());
        let mut owns_forced = stream.groups.parallel(false);
        for ((token, joint), index) in stream.tokens.iter().zip(&stream.joints[1..]).zip(1..) {
            forced.extend((joint.is_forced || token.height != Height::OneLine).then_some(index));
            written.extend(joint.written.has_break.then_some(index));
            owns_forced[joint.owner] |= joint.is_forced;
        }
        let is_small = |group: &Group| {
            let content = group.tokens.start as usize + 1..(group.tokens.end as usize).saturating_sub(1);
            let width = |index: usize| stream.joints[index].width() + stream.tokens[index].width;
            group.kind == GroupKind::Enclosure
                && content.len() <= SMALL as usize
                && content.map(width).sum::<u32>() <= SMALL
        };
        let is_small = stream.groups.iter().map(is_small).collect();
        Self { stream, width, modes: stream.groups.parallel(Mode::Filling), forced, written, owns_forced, is_small }
    }

    /// Chooses the mode of a group that starts at a column. `inner` is the indentation that a block's content would have.
    pub fn open(&mut self, id: GroupId, column: u32, inner: u32) {
        let group = &self.stream.groups[id];
        self.modes[id] = match group.kind {
            GroupKind::Enclosure => self.enclosure(id, column, inner),
            GroupKind::Lines(_) => Mode::Filling,
            GroupKind::Run if !group.has_written_breaks => Mode::Filling,
            _ if self.fit(id, group.tokens.start, column, Reach::Group) == Fit::Whole => Mode::Filling,
            GroupKind::Run | GroupKind::PlainList => Mode::Broken,
        };
    }

    fn enclosure(&self, id: GroupId, column: u32, inner: u32) -> Mode {
        let Stream { groups, joints, tokens, .. } = self.stream;
        let (group, span) = (&groups[id], groups[id].tokens.start + 1..groups[id].tokens.end);
        let opening = &joints[span.start as usize];
        let fit = self.fit(id, group.tokens.start, column, Reach::Group);
        if fit == Fit::Whole || opening.is_plain && !within(&self.written, &span).is_empty() {
            return Mode::Filling;
        }
        let is_one_line =
            self.fit(id, span.start, inner, Reach::Group) == Fit::Whole || self.content_fits(&span, inner);
        let is_useless = self.is_small[id] || inner >= self.width || span.len() == 2 && !is_one_line;
        let is_forced = !within(&self.forced, &(span.start..span.end - 1)).is_empty() || self.owns_forced[id];
        let is_wanted = self.owns_forced[id] || opening.written.has_break && !self.is_small[id];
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

    /// Whether what is between two brackets fits on a line of its own.
    fn content_fits(&self, span: &Range<u32>, inner: u32) -> bool {
        let content = span.start as usize..span.end as usize - 1;
        let mut column = inner.saturating_sub(self.stream.joints[content.start].spaces);
        within(&self.forced, &(span.start + 1..span.end - 1)).is_empty()
            && content.into_iter().all(|index| {
                column += self.stream.joints[index].width() + self.stream.tokens[index].width;
                column <= self.width
            })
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
            return is_round && is_enclosure && column + width <= self.width && !self.is_small[joint.owner];
        };
        let (head, tail) = (&joints[first as usize], &joints[last as usize]);
        let is_aligned =
            matches!(groups[head.owner].kind, GroupKind::Lines(Margin::Own | Margin::Exact | Margin::Token(_)));
        let ends_well = matches!(tail.role, Role::Line(_) | Role::Closing) || !tail.is_forced;
        let is_one_item = last <= first_end || first > last_start;
        is_aligned && head.is_forced || is_round && fit == Fit::FirstLine && ends_well && is_one_item
    }

    /// Whether to end the line at a joint that is not forced. `fresh` is the column at which the next would start, and
    /// `follows_lines` says that the item before has several.
    pub fn breaks(&self, index: u32, column: u32, fresh: u32, follows_lines: bool) -> bool {
        let joint = &self.stream.joints[index as usize];
        let (mode, group) = (self.modes[joint.owner], &self.stream.groups[joint.owner]);
        let fit = |column| self.fit(joint.owner, index, column, Reach::Part);
        let here = column + joint.width();
        match (joint.role, mode) {
            (Role::Opening | Role::Closing, _) => matches!(mode, Mode::Block(_)),
            (_, Mode::Broken | Mode::Block(Rows::AsWritten)) if joint.written.has_break => true,
            (Role::Glue | Role::Line(_), _) => false,
            // The author has put the operator at the end of the line.
            (Role::Operator, _) if self.is_broken_after(index) => false,
            (Role::Statement, Mode::Broken | Mode::Block(_)) if !group.has_written_breaks => true,
            (Role::Item | Role::Statement, Mode::Block(rows)) => {
                rows == Rows::OneEach || follows_lines || fit(here) != Fit::Whole
            }
            _ => match fit(here) {
                Fit::Whole | Fit::FirstLine => false,
                Fit::Opener => fit(fresh) == Fit::Whole,
                Fit::Nothing => fresh < column && fresh < self.width && !self.is_small[joint.owner],
            },
        }
    }

    fn is_broken_after(&self, index: u32) -> bool {
        let [joint, next] = [index, index + 1].map(|index| &self.stream.joints[index as usize]);
        let is_kept = matches!(self.modes[joint.owner], Mode::Broken | Mode::Block(Rows::AsWritten));
        next.owner == joint.owner && next.written.has_break && (is_kept || next.is_forced)
    }

    fn fit(&self, id: GroupId, from: u32, mut column: u32, reach: Reach) -> Fit {
        let end = self.stream.groups[id].tokens.end as usize;
        let mut short = Fit::Nothing;
        for (index, token) in self.stream.tokens.iter().enumerate().skip(from as usize) {
            let joint = &self.stream.joints[index];
            if index > from as usize {
                let is_beyond = index >= end || reach == Reach::Part && joint.owner == id;
                let may_break = self.may_break(index);
                if is_beyond && (joint.is_forced || may_break) {
                    return Fit::Whole;
                } else if joint.is_forced {
                    return Fit::FirstLine;
                } else if may_break && joint.role == Role::Opening {
                    short = Fit::Opener;
                }
                column += joint.width();
            }
            column += token.width;
            if column > self.width {
                return short;
            } else if token.height != Height::OneLine {
                return if index < end { Fit::FirstLine } else { Fit::Whole };
            }
        }
        Fit::Whole
    }

    fn may_break(&self, index: usize) -> bool {
        let joint = &self.stream.joints[index];
        joint.room.has_line_end
            && match joint.role {
                Role::Closing => matches!(self.modes[joint.owner], Mode::Block(_)),
                Role::Glue | Role::Line(_) => joint.written.has_break && self.modes[joint.owner] != Mode::Filling,
                Role::Operator if self.is_broken_after(index as u32) => false,
                _ => !self.is_small[joint.owner],
            }
    }
}

/// The part of an ascending list that lies in a range.
fn within<'list>(list: &'list [u32], range: &Range<u32>) -> &'list [u32] {
    let rest = &list[list.partition_point(|&index| index < range.start)..];
    &rest[..rest.partition_point(|&index| index < range.end)]
}
