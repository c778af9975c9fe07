//! What a printer needs besides the normal form. It is kept out of the tables, so that a parser does not carry it.
//!
//! Users check it in with their parsers, so these types change by the rule for tables, in `docs/tables.md`.

mod words;

use alloc::vec::Vec;

pub use self::words::{CommentGap, Depth, Flow, Habits, Hint, Tightness, Trait};
use crate::ids::IdVec;
use crate::stored::stored;
use crate::syntax::{Constraint, Origin};

#[derive(Clone, Debug)]
pub struct Style {
    pub looks: IdVec<Origin, Look>,
    /// The columns of one step of indentation in the templates: what most of them have.
    pub step: u32,
    pub habits: Habits,
    /// Whether any slot has [`Hint::Link`].
    pub has_links: bool,
}
stored! { struct Style { looks, step, habits, has_links } }

/// How one production is printed.
#[derive(Clone, Debug, Default)]
pub struct Look {
    /// Of a template: one for each child.
    pub slots: Option<Vec<Slot>>,
    pub is_bracket: bool,
    /// Those that start with `pp-`.
    pub constraints: Vec<Constraint>,
    /// The children that `pp-align-list` names.
    pub aligned_lists: Vec<u32>,
    pub traits: Vec<Trait>,
    /// The first group of priorities that names it, counted from 1. `+` and `-` have the same one, and `*` another.
    pub tier: u32,
}
stored! { struct Look { slots, is_bracket, constraints, aligned_lists, traits, tier } }

#[derive(Clone, Debug)]
pub struct Slot {
    pub before: Space,
    pub hints: Vec<Hint>,
    /// Of a list: what stands before and after each separator. That of `" |\n"` is one space, and one line end.
    pub separator: Option<[Space; 2]>,
}
stored! { struct Slot { before, hints, separator } }

/// Line ends, and then columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Space {
    pub lines: u32,
    pub width: u32,
    /// Inside a line: whether the width counts tabs, and not spaces.
    pub is_tabs: bool,
}
stored! { struct Space { lines, width, is_tabs } }

impl Space {
    pub const LINE_END: Self = Self { lines: 1, width: 0, is_tabs: false };
}
