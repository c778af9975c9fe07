//! What a printer needs besides the normal form. It is kept out of the tables, so that a parser does not carry it.
//!
//! Users check it in with their parsers, so these types change by the rule for tables, in `docs/tables.md`.

use alloc::vec::Vec;

use crate::ids::IdVec;
use crate::stored::stored;
use crate::syntax::{Constraint, Origin};

#[derive(Clone, Debug)]
pub struct Style {
    pub looks: IdVec<Origin, Look>,
    /// The spaces of one step of indentation: what most templates have.
    pub step: u32,
}
stored! { struct Style { looks, step } }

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
}
stored! { struct Look { slots, is_bracket, constraints, aligned_lists } }

#[derive(Clone, Debug)]
pub struct Slot {
    pub before: Space,
    pub floats: bool,
    /// Of a list: what stands before and after each separator. That of `" |\n"` is one space, and one line end.
    pub separator: Option<[Space; 2]>,
}
stored! { struct Slot { before, floats, separator } }

/// Line ends, and then spaces.
#[derive(Clone, Copy, Debug, Default)]
pub struct Space {
    pub lines: u32,
    pub width: u32,
}
stored! { struct Space { lines, width } }

impl Space {
    pub fn of(blank: &str) -> Self {
        let last_line = blank.rsplit('\n').next().unwrap_or(blank);
        Self { lines: blank.matches('\n').count() as u32, width: last_line.chars().count() as u32 }
    }
}
