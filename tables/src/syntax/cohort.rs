//! Which readings a reject removes.
//!
//! Priorities can divide the productions of a sort into *cohorts*, and a reject removes only the readings of its own.
//! With `E "." -> E > "!" E -> E`, the production `"!" E -> E` is one cohort and the rest of `E` another. So
//! `"!" "(" E ")" -> E {reject}` removes every reading of `!(a)` but the negation.

use crate::stored::stored;

/// The number of a cohort within its sort, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cohort(pub u8);
stored! { struct Cohort(number) }

impl Cohort {
    /// That of every production of a sort that is not divided.
    pub const WHOLE: Self = Self(0);
    pub const LAST: Self = Self(32);
}

/// A set of the cohorts of one sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cohorts(u32);

impl Cohorts {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    #[inline]
    pub fn insert(&mut self, cohort: Cohort) {
        self.0 |= Self::bits(cohort);
    }

    #[inline]
    pub fn contains(self, cohort: Cohort) -> bool {
        self.0 != 0 && self.0 & Self::bits(cohort) != 0
    }

    #[inline]
    fn bits(cohort: Cohort) -> u32 {
        if cohort == Cohort::WHOLE { u32::MAX } else { 1 << (cohort.0 - 1) }
    }
}
