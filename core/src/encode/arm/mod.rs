//! The A32 encoder. The legends in `tables/sets/arm/` explain each mark and code.

mod numbers;
mod registers;

use bas_tables::arm::{SET, class, code, mark, objection};
use bas_tables::{Slot, Word};

use super::{Draft, Machine, Operand, Operation, Refused, Rules, Spelling, join};
use crate::Cpu;
use crate::error::Miss;

pub(crate) static MACHINE: Machine = Machine {
    other_word: status_fields,
    ..Machine::new(Cpu::Arm, &SET, &0xE320_F000u32.to_le_bytes(), operation, encode)
};

/// The condition that every opcode in the table has.
const ALWAYS: u16 = 0xE;

const PC: u16 = 15;

/// The modifiers are the bits that turn [`ALWAYS`] into the predicate.
fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    let condition = match spelling.predicate() {
        Some(name) => SET.word(name).filter(|word| word.class == class::COND)?.number,
        None => ALWAYS,
    };
    Some(Operation { mnemonic: join(&SET, spelling.parts())?, modifiers: condition ^ ALWAYS })
}

/// fields = ("cpsr_" | "spsr_") ("c" | "x" | "s" | "f")+, with no letter twice
fn status_fields(name: &[u8]) -> Option<Word> {
    let (register, letters) = match name.split_first_chunk()? {
        (b"cpsr_", letters @ [_, ..]) => (0, letters),
        (b"spsr_", letters @ [_, ..]) => (16, letters),
        _ => return None,
    };
    let number = letters.iter().try_fold(register, |number: u16, letter| {
        let field = 1 << b"cxsf".iter().position(|field| field == letter)?;
        (number & field == 0).then_some(number | field)
    })?;
    Some(Word { class: class::FIELDS, number })
}

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    draft.search(instruction.operation.mnemonic, &instruction.operands, Arm)
}

#[derive(Clone, Copy)]
struct Arm;

impl Rules<'_> for Arm {
    #[inline]
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        match code {
            code::OFFSET => numbers::offset(slot, operand, draft),
            code::NEGATES => numbers::constant(slot, operand, draft, u32::wrapping_neg),
            code::INVERTS => numbers::constant(slot, operand, draft, |bits| !bits),
            code::WIDE => numbers::wide(slot, operand, draft),
            code::AMOUNT => numbers::amount(slot, operand, draft),
            code::WIDTH | code::TOP_BIT => numbers::width(slot, operand, draft, code == code::TOP_BIT),
            code::FLOAT => numbers::float(slot, operand, draft),
            code::ZERO => numbers::zero(operand, draft),
            code::FRACTION => numbers::fraction(slot, operand, draft),
            code::LIST => registers::list(draft),
            code::SINGLE => registers::single(slot, operand, draft),
            code::RUN => registers::run(slot, draft),
            _ => registers::register(code, slot, operand.number, draft),
        }
    }

    #[inline]
    fn finish(&mut self, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let (instruction, marks) = (draft.instruction, draft.marks);
        let predicate = instruction.operation.modifiers;
        insist(predicate == 0 || marks & mark::ALWAYS == 0, objection::UNCONDITIONAL)?;
        let is_pc_in_pool = marks & mark::WORD != 0 && word(draft) & 0x0E4F_F000 == 0x040F_F000;
        if is_pc_in_pool {
            draft.trail.inspected();
            insist(word(draft) & 3 == 0, objection::PC_MISALIGNED)?;
        }
        toggle(draft, u32::from(predicate) << 28);
        if marks & mark::WARY != 0 && registers::among(&instruction.operands) >> PC != 0 {
            draft.caution(objection::PC_UNSAFE);
        }
        if marks & mark::DEPRECATED != 0 {
            draft.caution(objection::DEPRECATED);
        }
        Ok(())
    }
}

/// The instruction so far.
#[inline]
fn word(draft: &Draft<'_>) -> u32 {
    draft.encoding.bits as u32
}

#[inline]
fn toggle(draft: &mut Draft<'_>, bits: u32) {
    draft.encoding.toggle(bits);
}

#[inline]
fn clear(draft: &mut Draft<'_>, bits: u32) {
    toggle(draft, word(draft) & bits);
}

/// Passes if `holds`, and objects otherwise.
#[inline]
fn insist(holds: bool, objection: u8) -> Result<(), Miss> {
    if holds { Ok(()) } else { Err(Miss::Objection(objection)) }
}
