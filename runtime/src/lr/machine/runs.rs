//! Skips a run of bytes from one set, many at a time where the processor can.
//!
//! Targets for kernels and firmware turn SSE2 off, and no vector code can be compiled for them.

/// A set of ASCII bytes, with either all other bytes or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ByteSet {
    /// Bit `high` of `nibbles[low]` says whether byte `high * 16 + low` is in the set.
    nibbles: [u8; 16],
    /// 0xff if the bytes above ASCII are in the set, else 0.
    wide: u8,
}

/// Proof that the processor has the instructions of [`ByteSet::skip_vectors`], or that they are not to be used.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Vectors(bool);

impl Vectors {
    /// Runs code that is inlined here compiled for those instructions, so that skipping a run costs no call.
    #[inline(always)]
    pub fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if self.0 {
            #[target_feature(enable = "avx2")]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            #[allow(unsafe_code)]
            // SAFETY: only `Vectors::detect` makes a true `Vectors`, after finding AVX2.
            return unsafe { enabled(work) };
        }
        work()
    }

    pub fn detect() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
        return Self(std::is_x86_feature_detected!("avx2"));
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", feature = "std")))]
        Self(cfg!(all(target_arch = "x86_64", target_feature = "avx2")))
    }
}

impl ByteSet {
    pub fn new(ascii: impl Fn(u8) -> bool, wide: bool) -> Self {
        let mut nibbles = [0; 16];
        (0..128).for_each(|byte| nibbles[usize::from(byte & 15)] |= u8::from(ascii(byte)) << (byte >> 4));
        Self { nibbles, wide: if wide { 0xff } else { 0 } }
    }

    #[inline(always)]
    fn contains(&self, byte: u8) -> bool {
        if byte < 128 { self.nibbles[usize::from(byte & 15)] >> (byte >> 4) & 1 != 0 } else { self.wide != 0 }
    }

    /// The offset of the first byte from `at` on that is not in the set.
    #[inline(always)]
    pub fn skip(&self, bytes: &[u8], at: usize, vectors: Vectors) -> usize {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if vectors.0 {
            #[allow(unsafe_code)]
            // SAFETY: only `Vectors::detect` makes a true `Vectors`, after finding AVX2.
            return unsafe { self.skip_vectors(bytes, at) };
        }
        let _ = vectors.0;
        self.skip_portably(bytes, at)
    }

    #[inline(never)]
    fn skip_portably(&self, bytes: &[u8], at: usize) -> usize {
        at + bytes.get(at..).unwrap_or_default().iter().take_while(|&&byte| self.contains(byte)).count()
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[target_feature(enable = "avx2")]
    #[allow(unsafe_code)]
    #[inline]
    fn skip_vectors(&self, bytes: &[u8], mut at: usize) -> usize {
        use core::arch::x86_64::*;

        // SAFETY: the array has the 16 bytes that are read, and the load needs no alignment.
        let nibbles = _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(self.nibbles.as_ptr().cast()) });
        let bits = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
        let wide = i32::from(self.wide as i8) as u32;
        while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<32>) {
            // SAFETY: the slice has the 32 bytes that are read, and the load needs no alignment.
            let chunk = unsafe { _mm256_loadu_si256(chunk.as_ptr().cast()) };
            // The shuffle gives zero for a byte above ASCII.
            let rows = _mm256_shuffle_epi8(nibbles, chunk);
            let columns = _mm256_shuffle_epi8(bits, _mm256_and_si256(_mm256_srli_epi16(chunk, 4), _mm256_set1_epi8(7)));
            let outside =
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(rows, columns), _mm256_setzero_si256()));
            let stops = outside as u32 & !(_mm256_movemask_epi8(chunk) as u32 & wide);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += 32;
        }
        self.skip_portably(bytes, at)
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
            for (byte, place) in (0..=255u8).flat_map(|byte| [1, 2, 31, 32, 33, 70, 99].map(|place| (byte, place))) {
                let mut bytes = [b'c'; 100];
                bytes[place] = byte;
                let passes = if byte < 128 { member(byte) } else { wide };
                assert_eq!(set.skip(&bytes, 1, vectors), if passes { 100 } else { place });
            }
        }
    }
}
