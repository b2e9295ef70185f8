//! Looks at sixteen bytes at once, with the CPU's vector instructions.

use wide::{i8x16, u8x16};

/// Bytes of text, or the outcome of a test on each.
#[derive(Clone, Copy)]
pub(crate) struct Block(u8x16);

impl Block {
    #[inline(always)]
    pub fn new(bytes: &[u8; 16]) -> Self {
        Self(u8x16::from_array(*bytes))
    }

    #[inline(always)]
    pub fn is(self, byte: u8) -> Self {
        Self(self.0.simd_eq(u8x16::splat(byte)))
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Self {
        Self(self.0.simd_eq(other.0))
    }

    #[inline(always)]
    pub fn below(self, limit: u8) -> Self {
        Self(self.0.min(u8x16::splat(limit - 1)).simd_eq(self.0))
    }

    /// Moves the range to the top of the signed bytes, where one comparison finds it.
    #[inline(always)]
    pub fn between(self, first: u8, last: u8) -> Self {
        let moved = (self.0 + u8x16::splat(0x7F - last)).cast_signed();
        Self(moved.simd_gt(i8x16::splat((0x7E - last + first).cast_signed())).cast_unsigned())
    }

    /// The letters up to `last`, in either case.
    #[inline(always)]
    pub fn letter(self, last: u8) -> Self {
        Self(self.0 | u8x16::splat(0x20)).between(b'a', last)
    }

    /// Letters, digits and `_`.
    #[inline(always)]
    pub fn name(self) -> Self {
        self.letter(b'z').or(self.between(b'0', b'9')).or(self.is(b'_'))
    }

    #[inline(always)]
    pub fn blank(self) -> Self {
        self.is(b' ').or(self.is(b'\t'))
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn but(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline(always)]
    pub fn not(self) -> Self {
        Self(!self.0)
    }

    /// A bit for each byte that passed, the first lowest.
    #[inline(always)]
    pub fn mask(self) -> u64 {
        self.0.to_bitmask().into()
    }

    /// From the masks of `count` bytes: how many come before the first stop, without their last blanks and with them.
    #[inline(always)]
    pub fn trim(stops: u64, blanks: u64, count: u32) -> (usize, usize) {
        let stop = (stops | 1 << count).trailing_zeros();
        (((!blanks & !(u64::MAX << stop)) << 1 | 1).ilog2() as usize, stop as usize)
    }
}
