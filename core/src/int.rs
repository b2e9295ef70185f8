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
            Self::Multiply => a.checked_mul(b),
            Self::Divide if b == 0 => return Err(Misfit::DivisionByZero),
            Self::Divide if b < 0 => (-a).checked_div_euclid(-b),
            Self::Divide => a.checked_div_euclid(b),
            Self::ShiftLeft => a.checked_mul(1 << count()?),
            Self::ShiftRight if a < 0 => Some((a & ((1 << width) - 1)) >> count()?),
            Self::ShiftRight | Self::ShiftRightSigned => Some(a >> count()?),
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Xor => Some(a ^ b),
        };
        result.and_then(Int::new).ok_or(Misfit::Overflow)
    }
}
