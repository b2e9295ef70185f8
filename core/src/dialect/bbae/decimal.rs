//! Turns a decimal fraction into a binary one exactly. The standard library would do it with 10 KB of tables.

use arrayvec::ArrayVec;

/// A limb holds four digits.
const BASE: u32 = 10_000;

/// No point halfway between two doubles has more digits, so of later ones it only matters whether any is not 0.
const MAX_DIGITS: usize = 768;

/// Beyond 10 to this power, or its inverse, every number overflows or rounds to 0.
const MAX_ORDER: i32 = 330;

/// Room for the digits, and for those that scaling adds.
const LIMBS: usize = 400;

/// `magnitude` times 2 to the power `exponent`. If that is not exact, the magnitude is odd and has at least 55 bits,
/// so it rounds as the exact number would.
#[derive(Clone, Copy, Default)]
pub(super) struct Binary {
    pub magnitude: u64,
    pub exponent: i16,
}

impl Binary {
    /// `digits`, in which a point is ignored, times 10 to the power `scale`.
    pub fn from_decimal(digits: &[u8], scale: i32) -> Self {
        let mut digits = digits.iter().filter(|&&byte| byte != b'.').skip_while(|&&byte| byte == b'0');
        let order = scale.saturating_add(digits.clone().count() as i32).clamp(-MAX_ORDER, MAX_ORDER);
        let (mut limbs, mut kept) = (ArrayVec::<u16, LIMBS>::new(), 0);
        for digit in digits.by_ref().take(MAX_DIGITS) {
            multiply(&mut limbs, 10, u32::from(digit & 15));
            kept += 1;
        }
        if limbs.is_empty() {
            return Self::default();
        }
        // The point must fall between two limbs. `point` of them are then the fraction.
        multiply(&mut limbs, 10u32.wrapping_pow(((order - kept) & 3) as u32), 0);
        let (mut point, mut exponent) = (-((order - kept) >> 2), 0);
        while limbs.len() as i32 - point > 6 {
            multiply(&mut limbs, BASE / 16, 0);
            (point, exponent) = (point + 1, exponent + 4);
        }
        while limbs.len() as i32 - point < 6 {
            multiply(&mut limbs, 1 << 13, 0);
            exponent -= 13;
        }
        let limb = |_| limbs.pop().unwrap_or(0);
        let whole = (0..6).map(limb).fold(0, |whole, limb| whole * u128::from(BASE) + u128::from(limb));
        // Six limbs are 67 to 80 bits.
        let excess = 64 - ((whole >> 64) as u64).leading_zeros();
        let inexact = whole.trailing_zeros() < excess || limbs.iter().any(|&limb| limb != 0);
        let inexact = inexact || digits.any(|&digit| digit != b'0');
        Self { magnitude: (whole >> excess) as u64 | u64::from(inexact), exponent: exponent + excess as i16 }
    }

    /// The bits of the nearest positive float with so many bits of fraction and exponent, unless that is infinite.
    pub fn round(self, fraction: u32, exponent: u32) -> Option<u64> {
        if self.magnitude == 0 {
            return Some(0);
        }
        let zeros = self.magnitude.leading_zeros();
        let biased = i32::from(self.exponent) + 63 - zeros as i32 + (1 << (exponent - 1)) - 1;
        // A subnormal number loses more bits.
        let dropped = 63 - fraction + (1 - biased).max(0) as u32;
        let scaled = (u128::from(self.magnitude << zeros) << 64).unbounded_shr(dropped);
        let (kept, rest) = ((scaled >> 64) as u64, scaled as u64);
        let rounded = kept + u64::from(rest > 1 << 63 || (rest == 1 << 63 && kept % 2 == 1));
        // The leading bit adds 1 to the exponent, as does a carry out of the fraction.
        let infinite = (1 << exponent) - 1;
        let bits = (((biased - 1).max(0).min(infinite) as u64) << fraction) + rounded;
        (bits >> fraction < infinite as u64).then_some(bits)
    }
}

/// Multiplies a number, least significant limb first, by at most [`BASE`], and adds `carry`.
fn multiply(limbs: &mut ArrayVec<u16, LIMBS>, factor: u32, mut carry: u32) {
    for limb in limbs.iter_mut() {
        let product = u32::from(*limb) * factor + carry;
        (*limb, carry) = ((product % BASE) as u16, product / BASE);
    }
    if carry > 0 {
        limbs.try_push(carry as u16).ok();
    }
}
