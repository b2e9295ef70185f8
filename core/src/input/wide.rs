//! Looks at eight bytes at once. A loop over bytes ends at a point that the CPU cannot predict; these have no branch.

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = ONES << 7;

/// Eight bytes of text, the first one lowest.
#[derive(Clone, Copy)]
pub(crate) struct Wide(pub u64);

/// The top bits of some bytes of a [`Wide`]. Only the first is sure to be right.
#[derive(Clone, Copy)]
pub(crate) struct Stops(u64);

impl Wide {
    /// The bytes below `limit`, which is at most 128.
    #[inline(always)]
    pub fn below(self, limit: u8) -> Stops {
        Stops(self.0.wrapping_sub(ONES * u64::from(limit)) & !self.0 & TOPS)
    }

    /// Those, and the bytes beyond ASCII.
    #[inline(always)]
    pub fn below_or_beyond(self, limit: u8) -> Stops {
        Stops((self.0.wrapping_sub(ONES * u64::from(limit)) | self.0) & TOPS)
    }

    #[inline(always)]
    pub fn equal(self, byte: u8) -> Stops {
        Self(self.0 ^ (ONES * u64::from(byte))).below(1)
    }

    /// How many bytes from the first are `byte`.
    #[inline(always)]
    pub fn repeats(self, byte: u8) -> usize {
        Stops(self.0 ^ (ONES * u64::from(byte))).count()
    }

    /// The bytes before the first stop, and zeros.
    #[inline(always)]
    pub fn before(self, stops: Stops) -> u64 {
        self.0 & ((stops.0 & stops.0.wrapping_neg()) >> 7).wrapping_sub(1)
    }

    /// How many bytes from the first are digits, and their number if there is one.
    #[inline(always)]
    pub fn decimal(self) -> (usize, u64) {
        // Most have at most three, which take narrower constants.
        let few = self.0 as u32 ^ 0x3030_3030;
        if let Some(stops) = core::num::NonZero::new((few.wrapping_add(0x7676_7676) | few) & 0x8080_8080) {
            let count = stops.trailing_zeros() / 8;
            let pairs = few.wrapping_shl((8 * count).wrapping_neg()).wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
            return (count as usize, (pairs.wrapping_mul(100 << 16 | 1) >> 16).into());
        }
        let digits = self.0 ^ (ONES * 0x30);
        let count = Stops((digits.wrapping_add(ONES * 0x76) | digits) & TOPS).count();
        (count, Self::join(digits, count, 10))
    }

    /// The number that the first `count` bytes make, which are hexadecimal digits.
    #[inline(always)]
    pub fn hexadecimal(self, count: usize) -> u64 {
        Self::join((self.0 & (ONES * 0xF)) + (self.0 >> 6 & ONES) * 9, count, 16)
    }

    /// Joins one to eight digits into pairs, the pairs into fours, and those into one number.
    #[inline(always)]
    fn join(digits: u64, count: usize, base: u64) -> u64 {
        let digits = digits.wrapping_shl((8 * count as u32).wrapping_neg());
        let pairs = digits.wrapping_mul(base << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
        let fours = pairs.wrapping_mul(base.pow(2) << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
        fours.wrapping_mul(base.pow(4) << 32 | 1) >> 32
    }
}

impl Stops {
    /// How many bytes come before the first stop.
    #[inline(always)]
    pub fn count(self) -> usize {
        self.0.trailing_zeros() as usize / 8
    }
}

impl core::ops::BitOr for Stops {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
