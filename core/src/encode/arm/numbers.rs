//! The numbers that a plain field cannot describe.

use bas_tables::arm::objection;
use bas_tables::{Class, Field, Origin, Slot};

use super::{PC, clear, insist, toggle, word};
use crate::encode::{Draft, FLOAT_UNIT, Operand};
use crate::error::{Misfit, Miss};
use crate::pack::pack;
use crate::value::Sense;

/// The offset of a load or store.
#[inline]
pub(super) fn offset(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    const UP: u32 = 1 << 23;
    let value = draft.value(operand)?;
    // `[pc, :label]` means that place, as `[:label]` does.
    let is_place = value.sense == Sense::Label && word(draft) >> 16 & 15 == PC.into();
    draft
        .fill(&if is_place { Field { origin: Origin::Distance, bias: 8, ..slot.field } } else { slot.field }, value)?;
    if value.sense == Sense::Minus {
        clear(draft, UP);
    }
    Ok(())
}

/// A rotated constant, or else what `flip` makes of it, for the opposite instruction.
#[inline]
pub(super) fn constant(
    slot: &Slot,
    operand: &Operand,
    draft: &mut Draft<'_>,
    flip: fn(u32) -> u32,
) -> Result<(), Miss> {
    // GNU as reads `add Rd, pc, …` as `adr`, which subtracts whenever the top bit is set.
    let is_adr = word(draft) & 0x0FFF_0000 == 0x028F_0000;
    let plain = draft.fill_slot(slot, draft.value(operand)?);
    let number = match plain {
        Err(Miss::Value(Misfit::Pattern)) => draft.filling.value.bits() as u32,
        Ok(()) if is_adr && let Some(top @ 0x8000_0000..) = draft.known(operand).ok().map(|n| n.bits() as u32) => top,
        _ => return plain,
    };
    draft.trail.inspected();
    let Some(bits) = pack(&slot.field, u64::from(flip(number)).into()) else { return plain };
    clear(draft, 0xFFF);
    toggle(draft, u32::from(slot.arg) << 21 | bits as u32);
    Ok(())
}

/// The 16 bits of a `mov` that became `movw`.
pub(super) fn wide(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    draft.fill(&slot.field, draft.value(operand)?).map_err(|miss| match miss {
        Miss::Value(Misfit::Range) if (-1 << 31..1 << 32).contains(&draft.filling.value.get()) => {
            Miss::Objection(objection::TOO_WIDE)
        }
        _ => miss,
    })
}

/// How far a register is shifted.
pub(super) fn amount(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    const KIND: u32 = 0x60;
    const LSL: u32 = 0;
    const ROR: u32 = 0x60;
    let kind = word(draft) & KIND;
    if kind == LSL {
        return draft.fill(&slot.field, draft.value(operand)?);
    }
    // For the other kinds a stored 0 means something else, so the number must be known now.
    let amount = draft.count(operand)?;
    if amount.get() == 0 && slot.arg == 0 {
        clear(draft, KIND);
        return Ok(());
    }
    draft.pack(&Field { bias: (kind != ROR).into(), ..slot.field }, amount)?;
    draft.put_bits(&slot.field, amount.bits() as u16 % 32)
}

/// The width of a bit field, stored as its last bit: counted from the register's bit 0, or from its own.
pub(super) fn width(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>, absolute: bool) -> Result<(), Miss> {
    let (lsb, width) = ((word(draft) >> 7 & 31) as u16, draft.count(operand)?.to::<u16>().unwrap_or(0));
    insist((1..=32 - lsb).contains(&width), objection::PAST_END)?;
    draft.put_bits(&slot.field, width - 1 + if absolute { lsb } else { 0 })
}

/// The eight bits of `vmov`: a sign, three of exponent and four of fraction.
pub(super) fn float(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    let number = draft.known(operand)?;
    let unit = if operand.class == Class::FLOAT { 1 } else { FLOAT_UNIT };
    let magnitude = number.to::<i32>().map(|number| i64::from(number).abs() * unit);
    let stands_for = |bits: u16| i64::from((16 + bits % 16) << ((bits / 16) ^ 4)) * (FLOAT_UNIT / 128);
    let bits = (0..128).find(|&bits| Some(stands_for(bits)) == magnitude);
    let bits = bits.ok_or(Miss::Objection(objection::BAD_FLOAT))?;
    draft.put_bits(&slot.field, u16::from(number.is_negative()) << 7 | bits)
}

/// The 0 that `vcmp` compares with.
pub(super) fn zero(operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    let is_zero = draft.known(operand)?.get() == 0 && draft.value(operand)?.sense != Sense::Minus;
    draft.require(is_zero)
}

/// The fraction bits of a 16-bit number, stored as the count of its other bits.
pub(super) fn fraction(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    let others = draft.count(operand)?.to().and_then(|bits| 16u16.checked_sub(bits));
    draft.put_bits(&slot.field, others.ok_or(Miss::Operand)?)
}
