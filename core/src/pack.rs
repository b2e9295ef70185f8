//! Checks a number against a [`Field`] and turns it into the field's bits.

use bas_tables::{Field, Packing, Range};

use crate::error::{Filling, Misfit};
use crate::int::Int;

/// A workstation links objects for any CPU. A microcontroller has only the packings of its own.
const ARM: bool = cfg!(any(feature = "arm", not(target_os = "none")));
const AARCH64: bool = cfg!(any(feature = "aarch64", not(target_os = "none")));

/// How many bits a field's number has, after its bias and scale.
#[inline]
fn stored_width(field: &Field) -> u32 {
    match field.packing {
        Packing::ArmImmediate | Packing::ArmAddress if ARM => 32,
        Packing::Bitmask32 if AARCH64 => 32,
        Packing::Bitmask64 if AARCH64 => 64,
        Packing::ThumbCall => 24,
        _ => field.width(),
    }
}

/// Whether a field keeps the sign apart from the magnitude.
#[inline]
fn stores_magnitude(field: &Field) -> bool {
    field.packing == Packing::UpDown || (ARM && field.packing == Packing::ArmAddress)
}

/// How many bytes, from the field's first, its bits may be in.
pub(crate) fn reach(field: &Field) -> usize {
    let bits = match field.packing {
        Packing::Plain | Packing::Pointer | Packing::Inverted => field.spread(u64::MAX),
        Packing::UpDown => field.spread(u64::MAX) | 1 << 23,
        _ => u32::MAX.into(),
    };
    8 - bits.leading_zeros() as usize / 8
}

/// The bits for `value`, for a caller that need not tell why there are none.
#[inline]
pub(crate) fn pack(field: &Field, value: Int) -> Option<u64> {
    Filling { field: *field, value }.pack().ok()
}

/// The same, in the caller's own code as far as the field is plain.
#[cfg(not(target_os = "none"))]
#[inline(always)]
pub(crate) fn pack_small(field: &Field, value: i64) -> Option<u64> {
    let bits = value.try_into().ok().and_then(|small| plain(field, small));
    bits.or_else(|| Filling { field: *field, value: value.into() }.pack_any().ok())
}

/// Nearly every number is small, and fits one plain run. That needs no wide arithmetic.
#[inline(always)]
fn plain(field: &Field, small: i32) -> Option<u64> {
    let (Packing::Plain, 0, width @ 1..=32) = (field.packing, field.high.width, field.low.width) else { return None };
    let unbiased = i64::from(small) - i64::from(field.bias);
    let number = unbiased >> (field.scale & 31);
    let fits = matches!(
        (number >> (width - 1), field.range),
        (0, _) | (1, Range::Count | Range::Unsigned | Range::Either) | (-1, Range::Signed | Range::Either)
    );
    (fits && number << (field.scale & 31) == unbiased)
        .then_some((number as u64 & ((1 << width) - 1)).wrapping_shl(field.low.lsb.into()))
}

impl Filling {
    /// One that has yet to be used.
    pub(crate) const BLANK: Self = Self::of(&Field::new(Range::Count, 0));

    /// One whose number is still to be found.
    #[inline]
    pub(crate) const fn of(field: &Field) -> Self {
        Self { field: *field, value: Int::ZERO }
    }

    /// The least and greatest number that the field takes.
    pub fn limits(&self) -> (i128, i128) {
        let field = &self.field;
        let top = i128::from(!u64::MAX.unbounded_shl(stored_width(field)));
        let (least, greatest) = match field.range {
            _ if stores_magnitude(field) => (-top, top),
            Range::Count | Range::Unsigned => (0, top),
            Range::Signed => (!(top >> 1), top >> 1),
            Range::Either => (!(top >> 1), top),
        };
        let written = |stored: i128| (stored << (field.scale & 31)) + i128::from(field.bias);
        (written(least), written(greatest))
    }

    /// The field's bits, counted from its first byte.
    #[inline]
    pub(crate) fn pack(&self) -> Result<u64, Misfit> {
        let small = self.value.to().filter(|_| cfg!(not(target_os = "none")));
        small.and_then(|small| plain(&self.field, small)).map_or_else(|| self.pack_any(), Ok)
    }

    #[inline(never)]
    fn pack_any(&self) -> Result<u64, Misfit> {
        let (field, mut number) = (&self.field, self.value);
        number.subtract(&u64::from(field.bias).into());
        let (scale, negative) = (u32::from(field.scale & 31), number.is_negative());
        let remainder = number.bits() as u32 & !(u32::MAX << scale);
        number.shift_right(scale);
        if negative && stores_magnitude(field) {
            number.negate();
        }
        let signed =
            !stores_magnitude(field) && (field.range == Range::Signed || (field.range == Range::Either && negative));
        let bits = number.bits();
        // Above the bits that are stored, only copies of a stored sign may be left.
        number.shift_right(stored_width(field).saturating_sub(signed.into()));
        if number != Int::from(-i64::from(signed && negative)) {
            return Err(Misfit::Range);
        }
        if remainder != 0 {
            return Err(Misfit::Multiple);
        }
        arrange(field, bits, negative).ok_or(Misfit::Pattern)
    }
}

/// Puts the bits of a number, or of its magnitude, where the field's packing wants them.
#[inline]
fn arrange(field: &Field, bits: u64, negative: bool) -> Option<u64> {
    Some(match field.packing {
        Packing::Plain | Packing::Pointer | Packing::Inverted | Packing::UpDown => {
            let up = field.packing == Packing::UpDown && !negative;
            field.spread(if field.packing == Packing::Inverted { !bits } else { bits }) | u64::from(up) << 23
        }
        Packing::ThumbCall => thumb_call(bits as u32).into(),
        Packing::ArmImmediate if ARM => rotated(bits as u32)?,
        Packing::ArmAddress if ARM => {
            const ADD: u64 = 1 << 23;
            const SUBTRACT: u64 = 1 << 22;
            // Addresses wrap, so either direction may reach a place that the other cannot.
            let (toward, away) = if negative { (SUBTRACT, ADD) } else { (ADD, SUBTRACT) };
            let around = || Some(rotated((bits as u32).wrapping_neg())? | away);
            rotated(bits as u32).map(|bits| bits | toward).or_else(around)?
        }
        Packing::Bitmask32 if AARCH64 => bitmask(bits << 32 | bits & 0xFFFF_FFFF)? << 10,
        Packing::Bitmask64 if AARCH64 => bitmask(bits)? << 10,
        _ => return None,
    })
}

/// `rotation:imm8`, with the smallest rotation that works.
fn rotated(value: u32) -> Option<u64> {
    let rotation = (0..16).find(|rotation| value.rotate_left(2 * rotation) <= 0xFF)?;
    Some((rotation << 8 | value.rotate_left(2 * rotation)).into())
}

/// `S:imm10` in the first halfword and `J1:J2:imm11` in the second, where each J is its bit XNOR the sign.
fn thumb_call(halfwords: u32) -> u32 {
    let bit = |n: u32| halfwords >> n & 1;
    let j = |n: u32| bit(n) ^ bit(23) ^ 1;
    (bit(23) << 10 | halfwords >> 11 & 0x3FF) | (j(22) << 13 | j(21) << 11 | halfwords & 0x7FF) << 16
}

/// `N:immr:imms` for a value that repeats one rotated run of ones.
fn bitmask(value: u64) -> Option<u64> {
    if value == 0 || value == u64::MAX {
        return None;
    }
    // Turn the value until a run starts at bit 0. One run of ones and one of zeros then make an element.
    let rotation = (value & value.wrapping_add(1)).trailing_zeros() % 64;
    let turned = value.rotate_right(rotation);
    let ones = turned.trailing_ones();
    let size = ones + turned.leading_zeros();
    let (immr, imms) = (rotation.wrapping_neg() & (size - 1), ((size * 2).wrapping_neg() | (ones - 1)) & 0x3F);
    (value.rotate_right(size) == value).then_some((size >> 6 << 12 | immr << 6 | imms).into())
}
