//! Measures how much of a group fits on the rest of a line.

use alloc::vec::Vec;
use core::ops::Range;

use super::fit::{Fitter, Mode};
use crate::print::group::GroupId;
use crate::print::joint::Role;
use crate::print::stream::{Height, Stream};

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Whole,
    /// All up to a line end that they have in any case.
    FirstLine,
    /// All up to an opening bracket.
    Opener,
    Nothing,
}

/// How far [`Fitter::fit`] looks: to the first joint after that where a line can end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Group,
    /// The group, where a line can also end in small brackets or at any space.
    GroupAtNeed,
    /// One part of the group, such as an item.
    Part,
    /// The token alone, where a line can end at any space.
    Word,
}

/// The tokens from one up to the next line end that there is in any case.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretch {
    pub width: u32,
    /// The joint of that line end.
    pub end: u32,
}

/// One for each token.
pub(super) fn stretches(Stream { tokens, joints, .. }: &Stream<'_>) -> Vec<Stretch> {
    let mut stretches = alloc::vec![Stretch::default(); tokens.len()];
    let mut rest = Stretch::default();
    for (index, token) in tokens.iter().enumerate().rev() {
        let after = &joints[index + 1];
        rest = match after.is_forced || token.height != Height::OneLine || index + 1 == tokens.len() {
            true => Stretch { width: token.width, end: index as u32 + 1 },
            false => Stretch { width: rest.width.saturating_add(after.width() + token.width), ..rest },
        };
        stretches[index] = rest;
    }
    stretches
}

impl Fitter<'_, '_> {
    /// Whether the line can go on from a token, at a column, until it has to end.
    #[inline]
    pub fn rest_fits(&self, from: u32, column: u32) -> bool {
        column.saturating_add(self.stretches[from as usize].width) <= self.width
    }

    /// Whether some tokens have no line end among them in any case.
    pub fn is_one_line(&self, tokens: Range<u32>) -> bool {
        tokens.is_empty() || self.stretches[tokens.start as usize].end >= tokens.end
    }

    pub fn fit(&self, id: GroupId, from: u32, mut column: u32, reach: Reach) -> Fit {
        let group = &self.stream.groups[id];
        let (end, horizon) = (group.tokens.end as usize, group.horizon as usize);
        let is_tall = |index: u32| self.stream.tokens[index as usize - 1].height != Height::OneLine;
        if self.rest_fits(from, column) {
            match self.stretches[from as usize].end {
                stop if stop as usize > end || stop as usize == end && !is_tall(stop) => return Fit::Whole,
                _ if reach == Reach::Group => return Fit::FirstLine,
                _ => {}
            }
        }
        let mut short = Fit::Nothing;
        for (index, token) in self.stream.tokens.iter().enumerate().skip(from as usize) {
            let joint = &self.stream.joints[index];
            if index > from as usize {
                let is_next_part = reach == Reach::Word || reach == Reach::Part && joint.owner == id;
                let may_break = self.may_break(index, reach);
                if (is_next_part || index >= end) && joint.is_forced || (is_next_part || index >= horizon) && may_break
                {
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

    /// Whether some tokens fit on a line of their own, whatever comes after them.
    pub fn fit_alone(&self, tokens: Range<u32>, column: u32) -> bool {
        if tokens.is_empty() || !self.is_one_line(tokens.clone()) {
            return tokens.is_empty();
        }
        let last = tokens.end as usize - 1;
        let after = self.stretches[last].width - self.stream.tokens[last].width;
        column + (self.stretches[tokens.start as usize].width - after) <= self.width
    }

    pub fn may_break(&self, index: usize, reach: Reach) -> bool {
        let joint = &self.stream.joints[index];
        let mode = self.modes[joint.owner];
        joint.room.has_line_end
            && match joint.role {
                Role::Closing => matches!(mode, Mode::Block(_)),
                Role::Spare if matches!(reach, Reach::Word | Reach::GroupAtNeed) => true,
                Role::Glue | Role::Spare | Role::Line(_) => joint.written.has_break && self.heeds_author(joint.owner),
                Role::Link => self.stream.groups[joint.owner].has_parts(),
                Role::Operator if self.is_broken_after(index as u32) => false,
                _ => reach == Reach::GroupAtNeed || !self.is_small(joint.owner),
            }
    }
}
