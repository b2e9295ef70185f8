//! The x86-64 encoder.
//!
//! An instruction passes through three steps. [`address`] turns its `[ … ]` into one operand. The table search then
//! picks a row, while [`parts`] gathers what each operand adds. Last, [`bytes`] lays the parts out.

mod address;
mod bytes;
mod modifiers;
mod parts;

use arrayvec::ArrayVec;
use bas_tables::Class;
use bas_tables::x86_64::{SET, class, objection};

use self::address::Address;
pub(crate) use self::modifiers::BYTE;
use self::parts::Parts;
use super::{Draft, Machine, Operand, Refused};
use crate::Cpu;
use crate::error::Miss;

pub(crate) static MACHINE: Machine = Machine::new(Cpu::X86_64, &SET, &[0x90], modifiers::operation, encode);

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    let (mut operands, mut address, mut collapsed) = (instruction.operands.as_slice(), None, ArrayVec::new());
    if operands.iter().any(|operand| operand.class == Class::OPEN) {
        address = Address::collapse(draft, &mut collapsed).map_err(|(miss, span)| draft.refuse(miss, span))?;
        operands = &collapsed;
    }
    let refused = match search(draft, operands, address.as_ref()) {
        Err(refused @ Refused { miss: Miss::Operand, .. }) => refused,
        other => return other,
    };
    // The closest row would blame an operand for what may be the fault of the size modifier alone.
    let Some(memory) = collapsed.iter_mut().find(|operand| (class::M8.0..=class::M256.0).contains(&operand.class.0))
    else {
        return Err(refused);
    };
    memory.class = class::M;
    match search(draft, &collapsed, address.as_ref()) {
        Ok(()) => Err(Refused { miss: Miss::Objection(objection::WRONG_SIZE), span: instruction.span, ..refused }),
        Err(_) => Err(refused),
    }
}

#[inline(never)]
fn search<'d>(draft: &mut Draft<'d>, operands: &[Operand], address: Option<&Address<'d>>) -> Result<(), Refused> {
    draft.search(draft.instruction.operation.mnemonic, operands, Parts::new(draft.instruction, address))
}
