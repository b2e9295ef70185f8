//! The Game Boy encoder.

use bas_tables::sm83::SET;

use super::{Draft, Machine, Operation, Refused, Spelling};
use crate::Cpu;

pub(crate) static MACHINE: Machine = Machine::new(Cpu::Sm83, &SET, operation, encode);

fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    spelling.joined(&SET).map(Operation::from)
}

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    draft.search(instruction.operation.mnemonic, &instruction.operands, ())
}
