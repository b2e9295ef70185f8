//! The Armv6-M encoder. `tables/sets/thumb/operands.txt` explains each code.

use bas_tables::thumb::{SET, code, objection};
use bas_tables::{Field, Origin, Packing, Slot};

use super::{Draft, Machine, Operand, Operation, Refused, Rules, Spelling};
use crate::Cpu;
use crate::error::Miss;
use crate::int::Int;
use crate::value::{Sense, Value};

pub(crate) static MACHINE: Machine = Machine::new(Cpu::Thumb, &SET, &0xBF00u16.to_le_bytes(), operation, encode);

/// Only `b` takes a predicate, and only a condition: `bl|e` is not `ble`, nor `b|lx` `blx`.
fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    let is_branch = matches!(spelling.0, [b'b', b'|', _, last] if *last != b'x');
    spelling.joined(&SET).filter(|_| is_branch || !spelling.0.contains(&b'|')).map(Operation::from)
}

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    draft.search(instruction.operation.mnemonic, &instruction.operands, Thumb)
}

#[derive(Clone, Copy)]
struct Thumb;

impl Rules<'_> for Thumb {
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let toggled = match code {
            code::TWICE => draft.put_bits(&slot.field, operand.number).map(|()| operand.number << 3)?,
            code::FLIPS => step(slot, operand, draft)?,
            code::PLACE => return draft.value(operand).and_then(|value| place(slot, value, draft)),
            code::RIGHT => right_shift(slot, operand, draft)?,
            _ => list(code, draft)?,
        };
        draft.encoding.toggle(toggled.into());
        Ok(())
    }
}

/// The bits to toggle for a number that is added or subtracted. One that is not known yet cannot be negative.
fn step(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<u16, Miss> {
    let Ok(number) = draft.known(operand) else { return draft.fill(&slot.field, draft.value(operand)?).map(|()| 0) };
    // This packing checks and stores the magnitude. Its sign bit lies beyond the halfword.
    let magnitude = draft.pack(&Field { packing: Packing::UpDown, ..slot.field }, number)? as u16;
    Ok(if number.is_negative() { magnitude | slot.arg } else { magnitude })
}

/// `[pc, :label]` means that place, as `[:label]` does.
fn place<'d>(slot: &Slot, value: &'d Value, draft: &mut Draft<'d>) -> Result<(), Miss> {
    let (origin, bias) = if value.sense == Sense::Label { (Origin::Word, 4) } else { (Origin::Value, 0) };
    draft.fill(&Field { origin, bias, ..slot.field }, value)
}

/// The bits to toggle for the amount of `lsrs` or `asrs`.
fn right_shift(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<u16, Miss> {
    const KIND: u16 = 0x1800;
    let amount = draft.count(operand)?;
    if amount == Int::ZERO {
        return Ok(draft.encoding.bits as u16 & KIND);
    }
    draft.pack(&slot.field, amount)?;
    Ok((amount.bits() as u16 % 32) << 6)
}

/// The bits of a register list.
fn list(code: u8, draft: &mut Draft<'_>) -> Result<u16, Miss> {
    const R8_TO_R12: u32 = 0x1F00;
    let (instruction, numbers) = (draft.instruction, draft.instruction.list.numbers);
    let base = instruction.operands.first().map_or(0, |base| 1 << (base.number % 16));
    draft.require(numbers & R8_TO_R12 == 0)?;
    let holds_base = numbers & base != 0;
    match code {
        code::OTHERS if holds_base => return Err(Miss::Objection(objection::BASE_LOADED)),
        code::LOADED if !holds_base => return Err(Miss::Objection(objection::BASE_UPDATED)),
        code::STORED if holds_base && numbers & (base - 1) != 0 => draft.caution(objection::BASE_STORED),
        _ if numbers.count_ones() != instruction.list.count.into() => draft.caution(objection::REPEATED),
        _ => {}
    }
    Ok(numbers as u16 & 0xFF | u16::from(numbers > 0xFF) << 8)
}
