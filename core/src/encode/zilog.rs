//! What the encoders of the Z80 and the Game Boy share: conditions, as an operand or as a predicate.

use arrayvec::ArrayVec;
use bas_tables::{Class, MAX_OPERANDS, Set, Slot};

use super::{Draft, Operand, Operation, Refused, Rules, Spelling, join};
use crate::error::Miss;

/// The number of the condition `c`. The word itself has that of the register.
const CARRY: u16 = 3;

/// A CPU's class of conditions.
#[derive(Clone, Copy)]
pub(super) struct Conditions(pub Class);

impl Conditions {
    /// operation = mnemonic ("|" condition)?
    ///
    /// The modifiers are the condition's number plus 1.
    pub fn operation(self, set: &Set, spelling: Spelling<'_>) -> Option<Operation> {
        if let Some(mnemonic) = spelling.joined(set) {
            return Some(mnemonic.into());
        }
        let condition = match spelling.predicate()? {
            b"c" => CARRY,
            name => set.word(name).filter(|word| word.class == self.0)?.number,
        };
        Some(Operation { mnemonic: join(set, spelling.parts())?, modifiers: condition + 1 })
    }

    /// Searches the rows, with the predicate as the first operand.
    #[inline]
    pub fn encode<'d>(self, draft: &mut Draft<'d>, rules: impl Rules<'d>) -> Result<(), Refused> {
        let instruction = draft.instruction;
        let mut joined = ArrayVec::<Operand, { MAX_OPERANDS + 1 }>::new();
        let mut operands = instruction.operands.as_slice();
        if let Some(number) = instruction.operation.modifiers.checked_sub(1) {
            joined.try_push(Operand::new(self.0, number, instruction.span)).ok();
            joined.try_extend_from_slice(operands).ok();
            operands = &joined;
        }
        draft.search(instruction.operation.mnemonic, operands, rules)
    }
}

impl Rules<'_> for Conditions {
    #[inline]
    fn own(&mut self, _code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        draft.put_bits(&slot.field, if operand.class == self.0 { operand.number } else { CARRY })
    }
}
