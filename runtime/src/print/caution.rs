//! What to try when a printed text does not read back.
//!
//! The plan knows each token and its neighbour, but a grammar can make white space matter in any way: by a restriction
//! on a phrase, by a long lookahead, by `prefer`. So the parser is the judge, and each fault that it finds makes the next
//! attempt more cautious: first around that place, and at last everywhere.

use alloc::vec::Vec;
use core::ops::Range;

use super::joint::Role;
use super::stream::{Height, Stream};
use crate::error::Error;

/// The most attempts that mend single places.
const MOST_MENDS: usize = 40;
/// The bytes on either side of a fault that are first mended.
const REACH: usize = 4;
/// In a source of up to so many bytes, each joint is at last tried as the only one without a space.
const SHORT: usize = 48;

#[derive(Default)]
pub(super) struct Caution {
    /// Whether to part two tokens where a longer literal could be read, as with `>` before `>`.
    pub fears_longer_literals: bool,
    mends: Vec<Mend>,
}

struct Mend {
    /// Bytes of the source.
    span: Range<usize>,
    remedy: Remedy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Remedy {
    Spaces,
    /// The layout that the source had. A tree that was built by hand had none.
    AsWritten,
    /// Spaces where the source had layout, and lines as planned.
    SpacesAsWritten,
}

/// Makes attempts until one gives a text. If none does, the fault is that of the first.
pub(super) fn until_good<T>(length: usize, attempt: impl Fn(&Caution) -> Result<T, Error>) -> Result<T, Error> {
    let mut caution = Caution::default();
    let first = match attempt(&caution) {
        Err(Error::Print(fault)) => fault,
        result => return result,
    };
    caution.fears_longer_literals = true;
    for _ in 0..MOST_MENDS {
        match attempt(&caution) {
            Err(Error::Print(fault)) if caution.mend(fault.offset, length) => {}
            Err(Error::Print(_)) => break,
            result => return result,
        }
    }
    let everywhere = |remedy| Mend { span: 0..length, remedy };
    let uniform = [Remedy::Spaces, Remedy::SpacesAsWritten].map(|remedy| alloc::vec![everywhere(remedy)]);
    let places = if length <= SHORT { 1..length } else { 0..0 };
    let but_one =
        places.map(|at| alloc::vec![everywhere(Remedy::Spaces), Mend { span: at..at, remedy: Remedy::AsWritten }]);
    for mends in uniform.into_iter().chain(but_one) {
        caution.mends = mends;
        match attempt(&caution) {
            Err(Error::Print(_)) => {}
            result => return result,
        }
    }
    Err(first.into())
}

impl Caution {
    pub fn is_none(&self) -> bool {
        !self.fears_longer_literals
    }

    /// Adds a mend; or, if one nearby has not helped, gives that the other remedy or a wider reach. Returns whether
    /// there was anything left to try.
    fn mend(&mut self, offset: usize, length: usize) -> bool {
        let around = |span: &Range<usize>, reach: usize| span.start.saturating_sub(reach)..span.end + reach;
        let Some(mend) = self.mends.iter_mut().find(|mend| around(&mend.span, mend.span.len()).contains(&offset))
        else {
            self.mends.push(Mend { span: around(&(offset..offset), REACH), remedy: Remedy::Spaces });
            return true;
        };
        let is_whole = mend.span.start == 0 && mend.span.end >= length;
        *mend = match mend.remedy {
            Remedy::Spaces => Mend { span: mend.span.clone(), remedy: Remedy::AsWritten },
            _ if is_whole => return false,
            _ => Mend { span: around(&mend.span, 2 * mend.span.len()), remedy: Remedy::Spaces },
        };
        true
    }

    pub fn apply(&self, stream: &mut Stream<'_>) {
        for Mend { span, remedy } in &self.mends {
            let first = stream.tokens.partition_point(|token| (token.start as usize) < span.start);
            let last = stream.tokens.partition_point(|token| token.end() <= span.end);
            for index in first.min(last)..=first.max(last) {
                let was_spaced = !stream.span_of(index).is_empty();
                let is_inside_line =
                    index > 0 && stream.tokens.get(index).is_some_and(|own| own.height != Height::LineEnd);
                let joint = &mut stream.joints[index];
                match remedy {
                    Remedy::AsWritten if stream.source.is_written => joint.is_as_written = true,
                    _ if !is_inside_line => {}
                    Remedy::Spaces => joint.spaces = joint.spaces.max(1),
                    Remedy::SpacesAsWritten => joint.spaces = was_spaced.into(),
                    Remedy::AsWritten => {
                        joint.is_tight = true;
                        joint.spaces = 0;
                        joint.is_forced = false;
                        joint.role = Role::Glue;
                    }
                }
            }
        }
    }
}
