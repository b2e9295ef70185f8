//! One instruction or datum, on its way to the emitter.

use arrayvec::ArrayVec;
use bas_tables::Field;

use super::Site;
use crate::error::{Filling, Misfit};
use crate::memory::ONLY_THUMB;
use crate::value::Value;

/// Room for the longest instruction or datum.
#[cfg(any(feature = "x86_64", feature = "whitespace"))]
pub(super) type Bits = u128;
#[cfg(not(any(feature = "x86_64", feature = "whitespace")))]
pub(super) type Bits = u64;

/// A field whose value is not known yet. The sign rules have been applied to it.
#[derive(Clone, Copy)]
pub(crate) struct Hole<'v> {
    pub field: Field,
    pub value: &'v Value,
}

#[derive(Default)]
pub(crate) struct Encoding<'v> {
    /// Its bytes, little-endian, with zeros in the holes.
    pub bits: Bits,
    pub length: u8,
    /// No form of Thumb has more than one value.
    pub(super) holes: ArrayVec<Hole<'v>, { if ONLY_THUMB { 1 } else { 3 } }>,
}

impl<'v> Encoding<'v> {
    /// Starts again from `bits`, with no holes.
    #[inline]
    pub fn reset(&mut self, bits: u32, length: u8) {
        (self.bits, self.length) = (bits.into(), length);
        self.holes.clear();
    }

    /// How many holes it has.
    #[inline]
    pub fn holes(&self) -> usize {
        self.holes.len()
    }

    /// ORs `bits` in from byte `at`.
    #[inline]
    pub fn or(&mut self, at: u8, bits: u64) {
        self.bits |= Bits::from(bits).wrapping_shl(8 * u32::from(at));
    }

    /// Inverts these bits of the first four bytes.
    #[inline]
    pub fn toggle(&mut self, bits: u32) {
        self.bits ^= Bits::from(bits);
    }

    /// Puts `value` into the field of `filling`, or leaves a hole for it.
    #[inline]
    pub fn fill(&mut self, site: &Site, value: &'v Value, filling: &mut Filling) -> Result<(), Misfit> {
        match site.fit(value, filling) {
            Ok(bits) => self.or(filling.field.at, bits),
            Err(Misfit::Unknown) if self.holes.try_push(Hole { field: filling.field, value }).is_ok() => {}
            Err(misfit) => return Err(misfit),
        }
        Ok(())
    }
}
