//! Checks a number against a [`Field`] and turns it into the field's bits.

use bas_tables::{Field, Packing, Range};

use crate::error::Misfit;
use crate::int::Int;

/// The least and greatest number that the field takes, after its bias and scale.
#[inline]
fn stored_limits(field: &Field) -> (i128, i128) {
    let width = match field.packing {
        Packing::ArmImmediate | Packing::ArmAddress | Packing::Bitmask32 => 32,
        Packing::Bitmask64 => 64,
        Packing::ThumbCall => 24,
        Packing::Plain | Packing::Pointer | Packing::Inverted | Packing::UpDown => field.width(),
    };
    let top = !u64::MAX.unbounded_shl(width);
    let (top, half) = (i128::from(top), i128::from(top >> 1));
    match field.range {
        _ if matches!(field.packing, Packing::UpDown | Packing::ArmAddress) => (-top, top),
        Range::Count | Range::Unsigned => (0, top),
        Range::Signed => (!half, half),
        Range::Either => (!half, top),
    }
}

/// The least and greatest number that the field takes.
pub(crate) fn limits(field: &Field) -> (i128, i128) {
    let (least, greatest) = stored_limits(field);
    let written = |stored: i128| (stored << (field.scale & 31)) + i128::from(field.bias);
    (written(least), written(greatest))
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

/// The bits for `value`, counted from the field's first byte.
#[inline]
pub(crate) fn pack(field: &Field, value: Int) -> Result<u64, Misfit> {
    // Nearly every number is small, and goes into one plain run. That needs no wide arithmetic.
    if let (Some(small), Packing::Plain, 0, width @ 1..=32) =
        (value.to::<i32>(), field.packing, field.high.width, field.low.width)
        && cfg!(not(target_os = "none"))
    {
        let unbiased = i64::from(small) - i64::from(field.bias);
        let number = unbiased >> (field.scale & 31);
        let fits = matches!(
            (number >> (width - 1), field.range),
            (0, _) | (1, Range::Count | Range::Unsigned | Range::Either) | (-1, Range::Signed | Range::Either)
        );
        if fits && number << (field.scale & 31) == unbiased {
            return Ok((number as u64 & ((1 << width) - 1)).wrapping_shl(field.low.lsb.into()));
        }
    }
    pack_any(field, value)
}

#[inline(never)]
fn pack_any(field: &Field, value: Int) -> Result<u64, Misfit> {
    let (unbiased, scale) = (value.get() - i128::from(field.bias), field.scale & 31);
    let number = unbiased >> scale;
    let (least, greatest) = stored_limits(field);
    if number < least || number > greatest {
        return Err(Misfit::Range { value, field: *field });
    }
    if unbiased as u32 & !(u32::MAX << scale) != 0 {
        return Err(Misfit::Multiple { value, of: 1 << scale });
    }
    match field.packing {
        Packing::Plain => Ok(field.spread(number as u64)),
        _ => pack_special(field, number as u64, number < 0).ok_or(Misfit::Pattern { value, packing: field.packing }),
    }
}

fn pack_special(field: &Field, bits: u64, negative: bool) -> Option<u64> {
    let magnitude = if negative { bits.wrapping_neg() } else { bits };
    Some(match field.packing {
        Packing::Plain | Packing::Pointer => field.spread(bits),
        Packing::Inverted => field.spread(!bits),
        Packing::UpDown => field.spread(magnitude) | u64::from(!negative) << 23,
        Packing::ArmImmediate => rotated(bits as u32)?,
        Packing::ArmAddress => {
            // Addresses wrap, so either direction may reach a place that the other cannot.
            let add = rotated(bits as u32).map(|bits| bits | 1 << 23);
            let subtract = rotated((bits as u32).wrapping_neg()).map(|bits| bits | 1 << 22);
            if negative { subtract.or(add)? } else { add.or(subtract)? }
        }
        Packing::ThumbCall => thumb_call(bits as u32).into(),
        Packing::Bitmask32 => bitmask(bits << 32 | bits & 0xFFFF_FFFF)? << 10,
        Packing::Bitmask64 => bitmask(bits)? << 10,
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
