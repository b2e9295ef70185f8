//! The 6502 encoder. It chooses between the zero page and a full address.

use bas_tables::Slot;
use bas_tables::mos6502::{SET, code, mark, objection};

use super::{Draft, Machine, Operand, Operation, Refused, Rules, Spelling, join};
use crate::Cpu;
use crate::error::{Misfit, Miss};

pub(crate) static MACHINE: Machine = Machine::new(Cpu::Mos6502, &SET, &[0xEA], operation, encode);

/// The [`Operation::modifiers`] of `.b`, which forces the zero page.
pub(crate) const ZERO_PAGE: u16 = mark::ZERO_PAGE as u16;
/// Those of `.w`, which forces a 16-bit address.
pub(crate) const ABSOLUTE: u16 = mark::ABSOLUTE as u16;

/// operation = mnemonic (".b" | ".w")?
fn operation(spelling: Spelling<'_>) -> Option<Operation> {
    let mut parts = spelling.parts();
    let modifiers = match parts.next_back() {
        Some(b"b") if spelling.0.contains(&b'.') => ZERO_PAGE,
        Some(b"w") => ABSOLUTE,
        _ => return spelling.joined(&SET).map(Operation::from),
    };
    Some(Operation { mnemonic: join(&SET, parts.chain(spelling.predicate()))?, modifiers })
}

fn encode(draft: &mut Draft<'_>) -> Result<(), Refused> {
    let instruction = draft.instruction;
    let Operation { mnemonic, modifiers } = instruction.operation;
    draft.search(mnemonic, &instruction.operands, Width(modifiers))
}

/// The mark that a row must have, or 0 if no width is forced.
#[derive(Clone, Copy)]
struct Width(u16);

impl Rules<'_> for Width {
    #[inline]
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let mut field = slot.field;
        if self.0 == 0 && operand.number != u16::MAX && code != code::POINTER {
            // A small, known address needs none of the general rules.
            draft.trail.vouch(&field);
            return draft.put_bits(&field, operand.number);
        }
        if self.0 == ZERO_PAGE {
            // A row with a full address is refused anyway, but an address beyond the page is the better reason.
            field.low.width = 8;
        }
        draft.fill(&field, draft.value(operand)?)?;
        let known = draft.encoding.holes() == 0;
        match code {
            code::SHORT if !known && self.0 != ZERO_PAGE => return Err(Misfit::Unknown.into()),
            code::POINTER if (draft.encoding.bits >> 8) as u8 == 0xFF => draft.caution(objection::PAGE_WRAP),
            code::POINTER => draft.trail.inspected(),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn finish(&mut self, draft: &mut Draft<'_>) -> Result<(), Miss> {
        match self.0 & !(draft.marks as u16) {
            0 => Ok(()),
            ZERO_PAGE => Err(Miss::Objection(objection::NO_ZERO_PAGE)),
            _ => Err(Miss::Objection(objection::NO_ABSOLUTE)),
        }
    }
}
