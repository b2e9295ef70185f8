//! The assembler's numbers and its arithmetic on them.
//!
//! The arithmetic works in place and from a few primitives, since wide values are costly to move on a small CPU.

use serde::{Deserialize, Serialize};

use crate::error::Misfit;

/// A 65-bit signed integer: wide enough for any signed or unsigned 64-bit one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[repr(C, packed(4))]
pub struct Int {
    bits: u64,
    /// The next 32 bits: 0 or -1, except in the middle of a calculation that [`check`](Self::check) ends.
    #[serde(with = "sign")]
    top: i32,
}

/// An object holds the top bits as one `bool`.
mod sign {
    use serde::{Deserialize, Deserializer, Serializer};

    #[inline]
    pub fn serialize<S: Serializer>(top: &i32, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bool(*top < 0)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<i32, D::Error> {
        bool::deserialize(deserializer).map(|negative| -i32::from(negative))
    }
}

/// The outcome of a calculation in place. After an error the place holds nothing of use.
pub(crate) type Calculated = Result<(), Misfit>;

/// Whether the CPU multiplies, divides and shifts 64 bits itself.
const WIDE_CPU: bool = cfg!(target_pointer_width = "64");

impl Int {
    pub(crate) const ZERO: Self = Self { bits: 0, top: 0 };

    /// `value`, if it fits.
    #[inline]
    pub fn new(value: i128) -> Option<Self> {
        matches!(value >> 64, 0 | -1).then_some(Self::from_parts(value as u64, value < 0))
    }

    /// The number.
    #[inline]
    pub fn get(self) -> i128 {
        i128::from(self.top) << 64 | i128::from(self.bits)
    }

    /// The number with these [`bits`](Self::bits) and this sign.
    #[inline]
    pub(crate) fn from_parts(bits: u64, negative: bool) -> Self {
        Self { bits, top: -i32::from(negative) }
    }

    /// The low 64 bits.
    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.bits
    }

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.top < 0
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.bits as u32 | (self.bits >> 32) as u32 | self.top as u32 == 0
    }

    /// The number, if a `T` holds it.
    #[inline]
    pub(crate) fn to<T: TryFrom<i128>>(self) -> Option<T> {
        self.get().try_into().ok()
    }

    /// Whether the number still fits 65 bits.
    #[inline]
    pub(crate) fn check(&self) -> Calculated {
        if matches!(self.top, 0 | -1) { Ok(()) } else { Err(Misfit::Overflow) }
    }

    /// The low 96 bits of `value`.
    #[inline]
    fn wrapping(value: i128) -> Self {
        Self { bits: value as u64, top: (value >> 64) as i32 }
    }

    /// Adds, with no [`check`](Self::check).
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn add(&mut self, other: &Self) {
        *self = Self::wrapping(self.get() + other.get());
    }

    /// Subtracts, with no [`check`](Self::check).
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn subtract(&mut self, other: &Self) {
        *self = Self::wrapping(self.get() - other.get());
    }

    /// Shifts by any count, rounding down.
    #[inline]
    pub(crate) fn shift_right(&mut self, count: u32) {
        if WIDE_CPU {
            return *self = Self::wrapping(self.get() >> count.min(127));
        }
        for _ in 0..count {
            *self = Self { bits: self.bits >> 1 | (self.top as u64) << 63, top: self.top >> 1 };
        }
    }

    /// Whether it is within 2³² of 0, as a constant of a 32-bit platform must be.
    pub(crate) fn fits_33_bits(&self) -> bool {
        (self.bits >> 32) as i32 == self.top
    }

    /// Keeps the low `width` bits, as an unsigned number.
    #[inline]
    pub(crate) fn truncate(&mut self, width: u32) {
        self.bits &= !u64::MAX.unbounded_shl(width);
        self.top &= i32::from(width > 64);
    }

    #[inline(never)]
    fn invert(&mut self) {
        (self.bits, self.top) = (!self.bits, !self.top);
    }

    #[inline]
    pub(crate) fn negate(&mut self) {
        *self = Self::wrapping(-self.get());
    }

    #[inline(never)]
    fn double(&mut self) {
        self.add(&{ *self });
    }

    /// Multiplies exactly, and may use `factor` up.
    #[inline]
    pub(crate) fn multiply(&mut self, factor: &mut Self) -> Calculated {
        if WIDE_CPU && let (Some(a), Some(b)) = (self.to::<i64>(), factor.to::<i64>()) {
            return Self::new(i128::from(a) * i128::from(b)).map(|it| *self = it).ok_or(Misfit::Overflow);
        }
        let mut term = core::mem::take(self);
        if factor.is_negative() {
            factor.negate();
            term.negate();
        }
        while !factor.is_zero() {
            // The product is at least as far from 0 as any of its terms.
            term.check()?;
            if factor.bits & 1 != 0 {
                self.add(&term);
            }
            term.double();
            factor.shift_right(1);
        }
        self.check()
    }

    /// Divides by a number other than 0, rounding down. The compiler's division takes 3 KB of a Cortex-M0's flash.
    fn divide(&mut self, divisor: &mut Self) {
        if WIDE_CPU && let (Some(a), Some(b @ 1..)) = (self.to::<i64>(), divisor.to::<i64>()) {
            return *self = a.div_euclid(b).into();
        }
        if divisor.is_negative() {
            self.negate();
        } else {
            divisor.negate();
        }
        // Rounding down, !a / b is !(a / b).
        let negative = self.is_negative();
        if negative {
            self.invert();
        }
        // The dividend's bits leave at the top, into the remainder, as the quotient's enter at the bottom.
        let mut rest = Self::ZERO;
        for _ in 0..u64::BITS + i32::BITS {
            rest.double();
            rest.bits |= u64::from(self.is_negative());
            self.double();
            rest.add(divisor);
            if rest.is_negative() {
                rest.subtract(divisor);
            } else {
                self.bits |= 1;
            }
        }
        if negative {
            self.invert();
        }
    }

    /// Becomes `self op right` exactly, on a platform of `width` bits.
    pub(crate) fn apply(&mut self, op: Op, right: &Self, width: u32) -> Calculated {
        let right = &mut { *right };
        // Beyond 65 places, a shift changes nothing more.
        let count = right.bits.min(65) as u32;
        match op {
            Op::Add => self.add(right),
            Op::Subtract => self.subtract(right),
            Op::Multiply => self.multiply(right)?,
            Op::Divide if right.is_zero() => return Err(Misfit::DivisionByZero),
            Op::Divide => self.divide(right),
            Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightSigned if right.is_negative() => {
                return Err(Misfit::NegativeShift);
            }
            Op::ShiftLeft => {
                for _ in 0..count {
                    self.check()?;
                    self.double();
                }
            }
            Op::ShiftRight | Op::ShiftRightSigned => {
                if op == Op::ShiftRight && self.is_negative() {
                    self.truncate(if width < 64 { 32 } else { 64 });
                }
                self.shift_right(count);
            }
            Op::And => (self.bits, self.top) = (self.bits & right.bits, self.top & right.top),
            Op::Or => (self.bits, self.top) = (self.bits | right.bits, self.top | right.top),
            Op::Xor => (self.bits, self.top) = (self.bits ^ right.bits, self.top ^ right.top),
        }
        self.check()
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(bits: u64) -> Self {
        Self { bits, top: 0 }
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Self::from_parts(value as u64, value < 0)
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
    #[inline]
    pub(crate) fn apply(self, mut left: Int, right: Int, width: u32) -> Result<Int, Misfit> {
        left.apply(self, &right, width)?;
        Ok(left)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_quotients_and_shifts_are_exact() {
        let near = |power: u32| [-1, 0, 1, 12_345].map(|offset| (1i128 << power) + offset);
        let edges = (0..=64).flat_map(near).flat_map(|number| [number, -number]).filter_map(Int::new);
        for (left, right) in edges.clone().flat_map(|left| edges.clone().map(move |right| (left, right))) {
            let (a, b) = (left.get(), right.get());
            let floor = if b < 0 { (-a).checked_div_euclid(-b) } else { a.checked_div_euclid(b) };
            assert_eq!(Op::Divide.apply(left, right, 64).ok(), floor.and_then(Int::new), "{a} / {b}");
            assert_eq!(Op::Multiply.apply(left, right, 64).ok(), a.checked_mul(b).and_then(Int::new), "{a} * {b}");
        }
        for (left, count) in edges.flat_map(|left| (0..70u32).map(move |count| (left, count))) {
            let (a, right) = (left.get(), Int::from(u64::from(count)));
            let product = a.checked_mul(1 << count).and_then(Int::new);
            assert_eq!(Op::ShiftLeft.apply(left, right, 64).ok(), product, "{a} < {count}");
            assert_eq!(Op::ShiftRightSigned.apply(left, right, 64).ok(), Int::new(a >> count), "{a} |> {count}");
        }
    }
}
