//! The assembler's numbers and its arithmetic on them.

use serde::{Deserialize, Serialize};

use crate::error::Misfit;

/// A 65-bit signed integer: wide enough for any signed or unsigned 64-bit one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[repr(C, packed(4))]
pub struct Int {
    bits: u64,
    negative: bool,
}

impl Int {
    pub(crate) const ZERO: Self = Self { bits: 0, negative: false };

    /// `value`, if it fits.
    #[inline]
    pub fn new(value: i128) -> Option<Self> {
        matches!(value >> 64, 0 | -1).then_some(Self { bits: value as u64, negative: value < 0 })
    }

    /// The number.
    #[inline]
    pub fn get(self) -> i128 {
        -i128::from(self.negative) << 64 | i128::from(self.bits)
    }

    /// The number with these [`bits`](Self::bits) and this sign.
    #[inline]
    pub(crate) fn from_parts(bits: u64, negative: bool) -> Self {
        Self { bits, negative }
    }

    /// The low 64 bits.
    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.bits
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.negative
    }

    /// The number, if a `T` holds it.
    #[inline]
    pub(crate) fn to<T: TryFrom<i128>>(self) -> Option<T> {
        self.get().try_into().ok()
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(bits: u64) -> Self {
        Self { bits, negative: false }
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Self { bits: value as u64, negative: value < 0 }
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Int {
    fn format(&self, formatter: defmt::Formatter<'_>) {
        defmt::write!(formatter, "{=i128}", self.get());
    }
}

/// A binary operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Op {
    /// `+`
    #[default]
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`, rounding down.
    Divide,
    /// `<`
    ShiftLeft,
    /// `>`, which sees a negative number as an unsigned one of the platform's width.
    ShiftRight,
    /// `|>`
    ShiftRightSigned,
    /// `&`
    And,
    /// `|`
    Or,
    /// `^`
    Xor,
}

impl Op {
    /// The exact result, on a platform of `width` bits.
    pub(crate) fn apply(self, left: Int, right: Int, width: u32) -> Result<Int, Misfit> {
        let (a, b) = (left.get(), right.get());
        let count = || if right.negative { Err(Misfit::NegativeShift) } else { Ok(right.bits.min(65) as u32) };
        let result = match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Multiply => product(a, b),
            Self::Divide if b == 0 => return Err(Misfit::DivisionByZero),
            Self::Divide => Some(quotient(a, b)),
            Self::ShiftLeft => product(a, 1 << count()?),
            Self::ShiftRight | Self::ShiftRightSigned => {
                let unsigned = left.bits & if width < 64 { u32::MAX.into() } else { u64::MAX };
                Some(if self == Self::ShiftRight && a < 0 { unsigned.into() } else { a } >> count()?)
            }
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Xor => Some(a ^ b),
        };
        result.and_then(Int::new).ok_or(Misfit::Overflow)
    }
}

/// The product of two numbers of up to 66 bits, unless it is sure to need more than 65.
#[inline(never)]
fn product(a: i128, b: i128) -> Option<i128> {
    let is_small = |factor: i128| matches!((factor >> 33) as i64, 0 | -1);
    (is_small(a) || is_small(b)).then(|| a.wrapping_mul(b))
}

/// `a / b`, rounded down. This is long division because the compiler's takes 3 KB of a Cortex-M0's flash.
#[inline(never)]
fn quotient(a: i128, b: i128) -> i128 {
    let (a, divisor) = if b < 0 { (-a, -b) } else { (a, b) };
    // Rounding down, !a / b is !(a / b). Either way at most 2⁶⁴ is divided, whose top bit starts the remainder.
    let flip = a >> 127;
    let (mut rest, mut bits) = ((a ^ flip) >> 64, (a ^ flip) as u64);
    if let (0, Ok(low), Ok(divisor @ 1..)) = (rest, u32::try_from(bits), u32::try_from(divisor)) {
        return i128::from(low / divisor) ^ flip;
    }
    if divisor == 1 {
        return a;
    }
    for _ in 0..u64::BITS {
        (rest, bits) = (rest << 1 | i128::from(bits >> 63), bits << 1);
        if rest >= divisor {
            (rest, bits) = (rest - divisor, bits | 1);
        }
    }
    i128::from(bits) ^ flip
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_and_quotients_are_exact() {
        let near = |power: u32| [-1, 0, 1, 12_345].map(|offset| (1i128 << power) + offset);
        let edges = (0..=64).flat_map(near).flat_map(|number| [number, -number]).filter_map(Int::new);
        for (left, right) in edges.clone().flat_map(|left| edges.clone().map(move |right| (left, right))) {
            let (a, b) = (left.get(), right.get());
            let floor = if b < 0 { (-a).checked_div_euclid(-b) } else { a.checked_div_euclid(b) };
            assert_eq!(Op::Divide.apply(left, right, 64).ok(), floor.and_then(Int::new), "{a} / {b}");
            assert_eq!(Op::Multiply.apply(left, right, 64).ok(), a.checked_mul(b).and_then(Int::new), "{a} * {b}");
        }
    }
}
