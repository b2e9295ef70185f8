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
use bas_tables::x86_64::SET;
#[cfg(feature = "bbae")]
#[allow(unused_imports)]
pub(crate) use modifiers::{BYTE, DWORD, LOCK, QWORD, REP, REPNE, WORD, XMMWORD, YMMWORD};

use self::address::Address;
use self::parts::Parts;
use super::{Draft, Machine, Refused};
use crate::Cpu;

pub(crate) static MACHINE: Machine = Machine::new(Cpu::X86_64, &SET, modifiers::operation, encode);

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    let (mut operands, mut address, mut collapsed) = (instruction.operands.as_slice(), None, ArrayVec::new());
    if operands.iter().any(|operand| operand.class == Class::OPEN) {
        address = Address::collapse(draft, &mut collapsed).map_err(|(miss, span)| draft.refuse(miss, span))?;
        operands = &collapsed;
    }
    draft.search(instruction.operation.mnemonic, operands, Parts::new(address.as_ref()))
}
