//! The Z80 encoder.

use bas_tables::Slot;
use bas_tables::z80::{SET, class, code};

use super::zilog::Conditions;
use super::{Draft, Machine, Operand, Rules};
use crate::Cpu;
use crate::error::Miss;

const CONDITIONS: Conditions = Conditions(class::CONDITION);

pub(crate) static MACHINE: Machine = Machine::new(
    Cpu::Z80,
    &SET,
    &[0],
    |spelling| CONDITIONS.operation(&SET, spelling),
    |draft| CONDITIONS.encode(draft, Z80(CONDITIONS)),
);

#[derive(Clone, Copy)]
struct Z80(Conditions);

impl Rules<'_> for Z80 {
    #[inline]
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        if code != code::MODE {
            return self.0.own(code, slot, operand, draft);
        }
        match draft.count(operand)?.to() {
            Some(0) => Ok(()),
            Some(mode @ (1u16 | 2)) => draft.put_bits(&slot.field, mode + 1),
            _ => Err(Miss::Operand),
        }
    }
}
