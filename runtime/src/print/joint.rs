//! What may stand between two tokens, and what stood there.

use core::ops::Range;

use super::group::GroupId;
use super::lexis::Room;

#[derive(Clone, Default)]
pub(super) struct Joint {
    pub role: Role,
    /// The group whose indentation it has.
    pub owner: GroupId,
    /// What stands there if the line goes on.
    pub spaces: u32,
    /// Whether those are tabs.
    pub is_tabs: bool,
    pub room: Room,
    /// Whether the line ends there, however much would fit.
    pub is_forced: bool,
    /// Whether the line end of its template goes if an `inline` phrase around it stays on one line.
    pub is_inlined: bool,
    /// Whether it lies in a production that has no template.
    pub is_plain: bool,
    /// Whether a line that starts there is one step further out than its neighbours.
    pub is_outdented: bool,
    pub say: Say,
    /// Whether it is to stay just as it was.
    pub is_as_written: bool,
    /// Whether it is to stay empty unless that loses a token for sure.
    pub is_tight: bool,
    /// The most blank lines in a row that are kept of the author's.
    pub most_blank_lines: u8,
    pub written: Written,
}

/// What the author has a say in at a joint, besides comments and blank lines.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Say {
    Nothing,
    #[default]
    LineEnd,
    /// That, and whether there is a space.
    LineEndAndSpace,
}

/// Why a line might end at a joint.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// Only because the author ended it there.
    #[default]
    Glue,
    /// For that reason, or because nothing else keeps the line within the width.
    Spare,
    /// The template has line ends there.
    Line(Line),
    /// It is after an opening bracket.
    Opening,
    /// It is before a closing bracket.
    Closing,
    /// It is between the items of a list.
    Item,
    /// It is after an item that ends in `;` or `}`, in a list that has no template.
    Statement,
    /// It is before an infix operator, or has the hint `break`.
    Operator,
    /// It has the hint `link`: the second dot of `a.b().c()`.
    Link,
    /// It has the hint `hang`.
    Hang,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Line {
    /// The number of line ends.
    pub count: u32,
    /// The indentation after them, from the margin of their group.
    pub offset: u32,
    /// The most that any line of the template has.
    pub deepest: u32,
    /// Whether just one token of the template is left, such as `end`.
    pub is_last: bool,
}

/// What the author had at a joint.
#[derive(Clone, Default)]
pub(super) struct Written {
    /// The bytes at its start that stay as they are. All else here is about the rest.
    pub copied: u32,
    pub remarks: Range<u32>,
    /// If it has remarks, and they are on the line of the next token: the characters from the first up to that.
    pub width: Option<u32>,
    /// The characters of a comment that ends the line of the token before, with a space.
    pub trailing: u32,
    pub has_break: bool,
}

impl Role {
    /// Whether the line is not meant to end there.
    pub fn is_glue(self) -> bool {
        matches!(self, Self::Glue | Self::Spare)
    }

    pub fn opens_body(self) -> bool {
        matches!(self, Self::Line(line) if line.offset > 0 && line.offset == line.deepest)
    }

    pub fn closes_body(self) -> bool {
        matches!(self, Self::Line(line) if line.offset < line.deepest)
    }
}

impl Joint {
    /// The spaces before remarks that stand inside a line.
    pub fn spaces_before_remarks(&self) -> u32 {
        u32::from(self.room.has_space && (self.role != Role::Opening || self.spaces > 0))
    }

    /// Its characters, if the line goes on.
    pub fn width(&self) -> u32 {
        self.written.width.map_or(self.spaces, |remarks| self.spaces_before_remarks() + remarks)
    }
}
