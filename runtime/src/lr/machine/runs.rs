//! Skips a run of bytes from one set, many at a time where the processor can.
//!
//! Targets for kernels and firmware turn SSE2 off, and no vector code can be compiled for them.

/// A set of ASCII bytes, with either all other bytes or none.
#[derive(Clone, Debug)]
pub(super) struct ByteSet {
    members: [bool; 256],
    /// Bit `high` of `outside[low]` is set unless byte `high * 16 + low` is in the set.
    outside: [u8; 16],
    /// The top bit of each byte is set unless the bytes above ASCII are in the set.
    narrow: u32,
}

/// Proof that the processor has the instructions of `ByteSet::stops`, or that they are not to be used.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Vectors(bool);

impl Vectors {
    /// Runs code that is inlined here compiled for those instructions, so that skipping a run costs no call. It gets a
    /// copy of this proof that is a constant.
    #[inline(always)]
    pub fn enable<T>(self, work: impl FnOnce(Self) -> T) -> T {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if self.0 {
            #[target_feature(enable = "avx2")]
            fn enabled<T>(work: impl FnOnce(Vectors) -> T) -> T {
                work(Vectors(true))
            }
            #[allow(unsafe_code)]
            // SAFETY: only `Vectors::detect` makes a true `Vectors`, after finding AVX2.
            return unsafe { enabled(work) };
        }
        work(Self(false))
    }

    pub fn detect() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
        return Self(std::is_x86_feature_detected!("avx2"));
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", feature = "std")))]
        Self(cfg!(all(target_arch = "x86_64", target_feature = "avx2")))
    }
}

impl ByteSet {
    pub const EMPTY: Self = Self { members: [false; 256], outside: [u8::MAX; 16], narrow: 0x8080_8080 };

    pub fn new(ascii: impl Fn(u8) -> bool, wide: bool) -> Self {
        let mut set = Self { members: [wide; 256], narrow: if wide { 0 } else { Self::EMPTY.narrow }, ..Self::EMPTY };
        for byte in 0..128 {
            set.members[usize::from(byte)] = ascii(byte);
            set.outside[usize::from(byte & 15)] ^= u8::from(ascii(byte)) << (byte >> 4);
        }
        set
    }

    /// The offset of the first byte from `at` on that is not in the set.
    #[inline(always)]
    pub fn skip(&self, bytes: &[u8], mut at: usize, vectors: Vectors) -> usize {
        let is_member = |byte: &u8| self.members[usize::from(*byte)];
        // Many runs are one byte long, such as a space. Those need not wait for the vectors.
        if !bytes.get(at).is_some_and(is_member) {
            return at;
        }
        at += 1;
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        while vectors.0
            && let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk)
        {
            #[allow(unsafe_code)]
            // SAFETY: only `Vectors::detect` makes a true `Vectors`, after finding AVX2.
            let stops = unsafe { self.stops(chunk) };
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += chunk.len();
        }
        let _ = vectors.0;
        while bytes.get(at).is_some_and(is_member) {
            at += 1;
        }
        at
    }

    /// A bit for each byte that is not in the set.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[target_feature(enable = "avx2")]
    #[allow(unsafe_code)]
    #[inline]
    fn stops(&self, chunk: &[u8; 32]) -> u32 {
        use core::arch::x86_64::*;

        // SAFETY: the arrays have the 16 and the 32 bytes that are read, and the loads need no alignment.
        let (outside, chunk) =
            unsafe { (_mm_loadu_si128(self.outside.as_ptr().cast()), _mm256_loadu_si256(chunk.as_ptr().cast())) };
        // The shuffle gives zero for a byte above ASCII.
        let rows = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(outside), chunk);
        let highs = _mm256_and_si256(_mm256_srli_epi16(chunk, 4), _mm256_set1_epi8(7));
        let bits = _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), highs);
        let ascii = _mm256_cmpeq_epi8(_mm256_and_si256(rows, bits), bits);
        let wide = _mm256_and_si256(chunk, _mm256_set1_epi32(self.narrow as i32));
        _mm256_movemask_epi8(_mm256_or_si256(ascii, wide)) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_paths_stop_at_every_byte_outside_the_set() {
        let member = |byte: u8| byte % 3 != 1;
        for (wide, vectors) in [false, true].into_iter().flat_map(|w| [(w, Vectors(false)), (w, Vectors::detect())]) {
            let set = ByteSet::new(member, wide);
            for (byte, place) in (0..=255u8).flat_map(|byte| [1, 2, 3, 33, 34, 70, 99].map(|place| (byte, place))) {
                let mut bytes = [b'c'; 100];
                bytes[place] = byte;
                let passes = if byte < 128 { member(byte) } else { wide };
                assert_eq!(set.skip(&bytes, 1, vectors), if passes { 100 } else { place });
            }
        }
    }
}
