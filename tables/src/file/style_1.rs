//! Version 1 of style files, whose only hint was `float`.

use alloc::vec::Vec;

use crate::stored::decoded;
use crate::style::{self, Habits, Hint};
use crate::syntax::Constraint;

pub(super) struct Style {
    looks: Vec<Look>,
    step: u32,
}
decoded! { struct Style { looks, step } }

struct Look {
    slots: Option<Vec<Slot>>,
    is_bracket: bool,
    constraints: Vec<Constraint>,
    aligned_lists: Vec<u32>,
}
decoded! { struct Look { slots, is_bracket, constraints, aligned_lists } }

struct Slot {
    before: Space,
    floats: bool,
    separator: Option<[Space; 2]>,
}
decoded! { struct Slot { before, floats, separator } }

struct Space {
    lines: u32,
    width: u32,
}
decoded! { struct Space { lines, width } }

impl From<Style> for style::Style {
    fn from(Style { looks, step }: Style) -> Self {
        Self { looks: looks.into_iter().map(Into::into).collect(), step, habits: Habits::new(step), has_links: false }
    }
}

impl From<Look> for style::Look {
    fn from(Look { slots, is_bracket, constraints, aligned_lists }: Look) -> Self {
        let slots = slots.map(|slots| slots.into_iter().map(Into::into).collect());
        Self { slots, is_bracket, constraints, aligned_lists, ..Self::default() }
    }
}

impl From<Slot> for style::Slot {
    fn from(Slot { before, floats, separator }: Slot) -> Self {
        Self {
            before: before.into(),
            hints: floats.then_some(Hint::Float).into_iter().collect(),
            separator: separator.map(|around| around.map(Into::into)),
        }
    }
}

impl From<Space> for style::Space {
    fn from(Space { lines, width }: Space) -> Self {
        Self { lines, width, is_tabs: false }
    }
}
