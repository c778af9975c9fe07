//! The corners of a phrase.

use spinney_tables::Corner;

use super::Judge;
use crate::NONE;
use crate::interval::Interval;

/// The offset of the character at each corner. `NONE` if the phrase has no such corner, or no constraint asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub(super) first: u32,
    last: u32,
    pub(super) left: u32,
    right: u32,
}

impl Extent {
    /// That of an empty phrase, and of one with `{ignore-layout}`.
    pub const HOLLOW: Self = Self { first: NONE, last: NONE, left: NONE, right: NONE };

    #[inline]
    pub fn is_hollow(self) -> bool {
        self.first == NONE
    }

    #[inline]
    pub(super) fn corner(self, corner: Corner) -> u32 {
        match corner {
            Corner::First => self.first,
            Corner::Last => self.last,
            Corner::Left => self.left,
            Corner::Right => self.right,
        }
    }
}

impl Judge<'_> {
    #[inline]
    pub fn token(self, Interval { start, end }: Interval) -> Extent {
        if start >= end {
            return Extent::HOLLOW;
        }
        let is_character = |&offset: &u32| self.text.is_char_boundary(offset as usize);
        let last = if self.needs.last { (start..end).rfind(is_character).unwrap_or(start) } else { NONE };
        Extent { first: start, last, ..Extent::HOLLOW }
    }

    /// The extent of one phrase followed by another.
    #[inline]
    pub fn join(self, a: Extent, b: Extent) -> Extent {
        match (a.first, b.first) {
            (NONE, _) => b,
            (_, NONE) => a,
            _ if self.needs.sides => self.join_sides(a, b),
            _ => Extent { last: b.last, ..a },
        }
    }

    pub fn join_all(self, children: &[Extent]) -> Extent {
        children.iter().fold(Extent::HOLLOW, |all, &child| self.join(all, child))
    }

    /// Of two corners in one column, the earlier counts.
    #[inline(never)]
    fn join_sides(self, a: Extent, b: Extent) -> Extent {
        let ruler = &mut self.notes.borrow_mut().ruler;
        let mut is_below = |later, earlier| ruler.line(self.text, later) > ruler.line(self.text, earlier);
        let lefts = [a.left, if is_below(b.first, a.first) { b.first } else { NONE }, b.left];
        let rights = [a.right, if is_below(b.last, a.last) { a.last } else { NONE }, b.right];
        let present = |offsets: [u32; 3]| offsets.into_iter().filter(|&offset| offset != NONE);
        let left = present(lefts).min_by_key(|&offset| ruler.column(self.text, offset));
        let right = present(rights).min_by_key(|&offset| !ruler.column(self.text, offset));
        Extent { first: a.first, last: b.last, left: left.unwrap_or(NONE), right: right.unwrap_or(NONE) }
    }
}
