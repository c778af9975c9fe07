//! Sets of characters.

use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::stored::stored;

/// Sorted inclusive ranges of code points that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharClass(Vec<(u32, u32)>);
stored! { struct CharClass(ranges) }

impl CharClass {
    /// The last character.
    pub const TOP: u32 = char::MAX as u32;
    /// The end of the input, which only a follow restriction can see.
    pub const END: u32 = Self::TOP + 1;

    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut sorted: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        sorted.sort_unstable();
        Self::of_sorted(sorted)
    }

    fn of_sorted(mut sorted: Vec<(u32, u32)>) -> Self {
        sorted.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1.saturating_add(1);
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        Self(sorted)
    }

    pub fn of(characters: impl IntoIterator<Item = char>) -> Self {
        Self::new(characters.into_iter().map(|character| (character as u32, character as u32)))
    }

    #[inline]
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn contains(&self, code: u32) -> bool {
        let after = self.0.partition_point(|&(_, high)| high < code);
        self.0.get(after).is_some_and(|&(low, _)| low <= code)
    }

    pub fn union(&self, other: &Self) -> Self {
        let (mut sorted, mut others) = (Vec::new(), other.0.iter().peekable());
        for range in &self.0 {
            sorted.extend(core::iter::from_fn(|| others.next_if(|&other| other < range)).chain([range]));
        }
        sorted.extend(others);
        Self::of_sorted(sorted)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for &(mut low, high) in &self.0 {
            let overlapping = &other.0[other.0.partition_point(|&(_, to)| to < low)..];
            for &(from, to) in overlapping.iter().take_while(|&&(from, _)| from <= high) {
                if from > low {
                    ranges.push((low, from - 1));
                }
                low = low.max(to.saturating_add(1));
            }
            ranges.extend((low <= high).then_some((low, high)));
        }
        Self(ranges)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&self.difference(other))
    }

    pub fn complement(&self) -> Self {
        Self(alloc::vec![(0, Self::TOP)]).difference(self)
    }
}

/// Prints SDF that reads back as the same class.
impl fmt::Display for CharClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn character(f: &mut fmt::Formatter<'_>, code: u32, after_number: bool) -> Result<bool, fmt::Error> {
            match char::from_u32(code) {
                Some('\n') => f.write_str("\\n")?,
                Some('\t') => f.write_str("\\t")?,
                Some('\r') => f.write_str("\\r")?,
                Some(c) if c.is_alphabetic() || (c.is_ascii_digit() && !after_number) => f.write_char(c)?,
                Some(c) if c == ' ' || c.is_ascii_punctuation() => write!(f, "\\{c}")?,
                _ if code == CharClass::END => f.write_str("\\EOF")?,
                _ => return write!(f, "\\{code}").map(|()| true),
            }
            Ok(false)
        }
        if self.contains(Self::TOP) && !self.contains(Self::END) {
            return write!(f, "~{}", self.complement());
        }
        f.write_char('[')?;
        let mut after_number = false;
        for &(low, high) in &self.0 {
            // In any other spelling, this range would be read as bytes and take in every character above.
            if low <= 128 && (255..Self::TOP).contains(&high) {
                write!(f, "\\u{{{low:x}}}-\\u{{{high:x}}}")?;
                after_number = false;
                continue;
            }
            after_number = character(f, low, after_number)?;
            if high > low {
                let adjacent = high - low == 1;
                f.write_str(if adjacent { "" } else { "-" })?;
                after_number = character(f, high, after_number && adjacent)?;
            }
        }
        f.write_char(']')
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn operators_agree_with_membership() {
        let (a, b) = (CharClass::new([(5, 9), (0, 2), (20, 30)]), CharClass::new([(2, 6), (8, 8), (25, 40)]));
        for code in 0..50 {
            let (in_a, in_b) = (a.contains(code), b.contains(code));
            assert_eq!(a.union(&b).contains(code), in_a || in_b);
            assert_eq!(a.intersection(&b).contains(code), in_a && in_b);
            assert_eq!(a.difference(&b).contains(code), in_a && !in_b);
            assert_eq!(a.complement().contains(code), !in_a);
        }
    }

    #[test]
    fn a_digit_never_extends_a_numeric_escape() {
        assert_eq!(CharClass::new([(1, 1), (48, 57)]).to_string(), "[\\1\\48-9]");
        assert_eq!(CharClass::of(['"']).complement().to_string(), "~[\\\"]");
    }
}
