//! The registers and lists whose rule depends on the other operands, or rules out `pc`.
//!
//! What Arm's manual calls unpredictable is an error where GNU as makes it one, and otherwise a warning.

use bas_tables::Slot;
use bas_tables::arm::{class, code, mark, objection};

use super::{PC, insist, toggle, word};
use crate::encode::{Draft, Operand};
use crate::error::Miss;

const LOAD: u32 = 1 << 20;
const WRITE_BACK: u32 = 1 << 21;
const USER: u32 = 1 << 22;

/// A register as a set of one.
fn bit(number: impl Into<u32>) -> u32 {
    1 << (number.into() % 32)
}

/// The core registers among `operands`, a bit each.
pub(super) fn among(operands: &[Operand]) -> u32 {
    operands.iter().filter(|operand| operand.class == class::R).fold(0, |all, operand| all | bit(operand.number))
}

/// The register at bit 12, and the next if the instruction takes a pair, a bit each.
fn transferred(draft: &Draft<'_>) -> u32 {
    bit(word(draft) >> 12 & 15) * if draft.marks & mark::PAIR != 0 { 0b11 } else { 1 }
}

/// One register, under any of the codes for one.
#[inline]
pub(super) fn register(code: u8, slot: &Slot, number: u16, draft: &mut Draft<'_>) -> Result<(), Miss> {
    let operands = &draft.instruction.operands;
    let overlaps = |draft: &Draft<'_>| transferred(draft) & bit(number) != 0;
    match code {
        code::TRANSFER if draft.marks & mark::WORD != 0 => {}
        code::TWICE | code::ALSO_N | code::NEXT => {}
        code::EVEN => insist(number & 1 == 0 && number < 14, objection::ODD_PAIR)?,
        code::UPDATED => insist(number != PC, objection::PC_UPDATED)?,
        _ => insist(number != PC, objection::PC)?,
    }
    draft.encoding.or(0, slot.field.spread(number.into()));
    match code {
        code::TWICE | code::TWICE_NOT_PC => toggle(draft, u32::from(number).unbounded_shl(slot.arg.into())),
        code::ALSO_N => toggle(draft, (word(draft) & 0xF000) << 4 | (word(draft) >> 22 & 1) << 7),
        code::NEXT => {
            let before = operands.get(usize::from(slot.arg));
            draft.require(before.is_some_and(|before| number.checked_sub(1) == Some(before.number)))?;
        }
        code::DISTINCT => {
            let uses = operands.iter().filter(|other| (other.class, other.number) == (class::R, number)).count();
            // The second register of a pair need not be written.
            let pair = operands.get(1).filter(|_| draft.marks & mark::PAIR != 0);
            insist(uses == 1 && pair.is_none_or(|first| first.number + 1 != number), objection::REUSED)?;
        }
        code::HIGH if overlaps(draft) => draft.caution(objection::SAME_HALVES),
        code::UPDATED if overlaps(draft) => draft.caution(objection::BASE_REUSED),
        // Bit 5 tells `strd` from `ldrd`.
        code::INDEX if overlaps(draft) && word(draft) & 1 << 5 == 0 => draft.caution(objection::INDEX_REUSED),
        _ => {}
    }
    Ok(())
}

/// The members of the list, a bit each.
fn members(draft: &mut Draft<'_>) -> u32 {
    let list = &draft.instruction.list;
    if list.has_twins {
        draft.caution(objection::REPEATED);
    }
    list.numbers
}

/// The registers of `ldm`, `stm`, `push` or `pop`.
pub(super) fn list(draft: &mut Draft<'_>) -> Result<(), Miss> {
    let (members, word) = (members(draft), word(draft));
    if word & WRITE_BACK != 0 {
        let (base, loads) = (bit(word >> 16 & 15), word & LOAD != 0);
        // A store writes the base's old value if it comes first. With `pc`, a load's `^` returns from an exception.
        if members & base != 0 && (loads || members & (base - 1) != 0) {
            draft.caution(objection::BASE_REUSED);
        } else if word & USER != 0 && !(loads && members & bit(PC) != 0) {
            draft.caution(objection::USER_UPDATED);
        }
    }
    toggle(draft, members);
    Ok(())
}

/// The one register of a `push` or `pop` that becomes `str` or `ldr`.
pub(super) fn single(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    const SP: u16 = 13;
    let members = members(draft);
    draft.require(members.is_power_of_two())?;
    if operand.number == SP {
        // `stm` can store its own base, and `str` cannot.
        draft.require(word(draft) & LOAD != 0)?;
        draft.caution(objection::BASE_REUSED);
    }
    draft.put_bits(&slot.field, operand.number)
}

/// Consecutive VFP registers, stored as the first and a count of words.
pub(super) fn run(slot: &Slot, draft: &mut Draft<'_>) -> Result<(), Miss> {
    let members = members(draft);
    let (first, count) = (members.trailing_zeros(), members.count_ones());
    insist(first + count + members.leading_zeros() == 32, objection::GAPS)?;
    let words = if slot.takes(class::D.list()) { 2 * count } else { count };
    insist(words <= 32, objection::LONG_RUN)?;
    toggle(draft, words);
    draft.put_bits(&slot.field, first as u16)
}
