//! The Armv6-M encoder. `tables/sets/thumb/operands.txt` explains each code.

use bas_tables::thumb::{SET, code, objection};
use bas_tables::{Origin, Packing, Slot};

use super::{Draft, Machine, Operand, Operation, Refused, Rules, Spelling};
use crate::Cpu;
use crate::error::Miss;
use crate::int::Int;
use crate::value::{Sense, Value};

pub(crate) static MACHINE: Machine = Machine::new(Cpu::Thumb, &SET, &0xBF00u16.to_le_bytes(), operation, encode);

/// Only `b` takes a predicate, and only a condition: `bl|e` is not `ble`, nor `b|lx` `blx`.
fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    let is_branch = matches!(spelling.0, [b'b', b'|', _, last] if *last != b'x');
    spelling.joined(&SET).filter(|_| is_branch || spelling.0.iter().all(|&byte| byte != b'|')).map(Operation::from)
}

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    draft.search(instruction.operation.mnemonic, &instruction.operands, Thumb)
}

#[derive(Clone, Copy)]
struct Thumb;

impl Rules<'_> for Thumb {
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        match code {
            code::TWICE => {
                draft.encoding.toggle(u32::from(operand.number) << 3);
                draft.put_bits(&slot.field, operand.number)
            }
            code::FLIPS => step(slot, operand, draft),
            code::PLACE => place(slot, draft.value(operand)?, draft),
            code::RIGHT => right_shift(slot, operand, draft),
            _ => list(code, draft),
        }
    }
}

/// A number that is added or subtracted. One that is not known yet cannot be negative.
fn step(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    if draft.read(operand).is_err() {
        return draft.fill(&slot.field, draft.value(operand)?);
    }
    // This packing checks and stores the magnitude. Its sign bit lies beyond the halfword.
    draft.filling.field = slot.field;
    draft.filling.field.packing = Packing::UpDown;
    let magnitude = draft.filling.pack()? as u16;
    draft.encoding.toggle(if draft.filling.value.is_negative() { magnitude | slot.arg } else { magnitude }.into());
    Ok(())
}

/// `[pc, :label]` means that place, as `[:label]` does.
fn place<'d>(slot: &Slot, value: &'d Value, draft: &mut Draft<'d>) -> Result<(), Miss> {
    let mut field = slot.field;
    if value.sense == Sense::Label {
        (field.origin, field.bias) = (Origin::Word, 4);
    }
    draft.fill(&field, value)
}

/// The amount of `lsrs` or `asrs`.
fn right_shift(slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
    const KIND: u32 = 0x1800;
    let amount = draft.count(operand)?;
    if amount == Int::ZERO {
        draft.encoding.toggle(draft.encoding.bits as u32 & KIND);
        return Ok(());
    }
    draft.filling.field = slot.field;
    draft.filling.pack()?;
    draft.encoding.toggle((amount.bits() as u32 % 32) << 6);
    Ok(())
}

/// A register list.
fn list(code: u8, draft: &mut Draft<'_>) -> Result<(), Miss> {
    const R8_TO_R12: u32 = 0x1F00;
    let (instruction, numbers) = (draft.instruction, draft.instruction.list.numbers);
    let base = instruction.operands.first().map_or(0, |base| 1 << (base.number % 16));
    draft.require(numbers & R8_TO_R12 == 0)?;
    let holds_base = numbers & base != 0;
    match code {
        code::OTHERS if holds_base => return Err(Miss::Objection(objection::BASE_LOADED)),
        code::LOADED if !holds_base => return Err(Miss::Objection(objection::BASE_UPDATED)),
        code::STORED if holds_base && numbers & (base - 1) != 0 => draft.caution(objection::BASE_STORED),
        _ if instruction.list.has_twins => draft.caution(objection::REPEATED),
        _ => {}
    }
    draft.encoding.toggle(numbers & 0xFF | u32::from(numbers > 0xFF) << 8);
    Ok(())
}
