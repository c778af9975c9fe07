//! Sets of small numbers, such as kinds of terminals, or atoms.

pub(crate) type Bits = Vec<u64>;

pub(crate) fn members(bits: &[u64]) -> impl Iterator<Item = usize> + Clone {
    (0..).step_by(64).zip(bits).flat_map(|(base, &word)| {
        let rest =
            std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1))).take_while(|&word| word != 0);
        rest.map(move |word| base + word.trailing_zeros() as usize)
    })
}

pub(crate) fn insert(bits: &mut [u64], number: usize) {
    bits[number / 64] |= 1 << (number % 64);
}

/// Returns whether that added anything. Written with an index, since build scripts run it unoptimised.
#[inline]
pub(crate) fn absorb(bits: &mut [u64], other: &[u64]) -> bool {
    let (mut index, mut added) = (0, 0);
    while index < bits.len() {
        added |= other[index] & !bits[index];
        bits[index] |= other[index];
        index += 1;
    }
    added != 0
}
