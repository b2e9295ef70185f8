//! Lays out an instruction whose row is chosen: prefixes, REX or VEX, opcode, ModRM, SIB, displacement, tail.
//!
//! It is built from the last byte to the first, so that each step is a shift by a constant.

use bas_tables::x86_64::{mark, objection};
use bas_tables::{Field, Origin, Range};

use super::address::{Address, DISPLACEMENT, Displacement};
use super::modifiers::{LOCK, PREFIX, SIZE};
use super::parts::{Parts, REX_B, REX_R, REX_W, REX_X};
use crate::encode::Draft;
use crate::error::Miss;

const OPERAND_SIZE: u8 = 0x66;
const ADDRESS_SIZE: u8 = 0x67;
const ESCAPE: u8 = 0x0F;

/// The end of an instruction, with its first byte lowest.
struct Bytes {
    bits: u128,
    length: u8,
}

impl Bytes {
    #[inline]
    fn prepend(&mut self, byte: u8) {
        (self.bits, self.length) = (self.bits << 8 | u128::from(byte), self.length.wrapping_add(1));
    }

    /// Prepends a byte for which 0 stands for none.
    #[inline]
    fn prepend_any(&mut self, byte: u8) {
        if byte != 0 {
            self.prepend(byte);
        }
    }
}

impl<'d> Parts<'_, 'd> {
    /// Checks what concerns the row as a whole, and gives an objection if something does not fit.
    #[inline]
    pub(super) fn check(&self, draft: &Draft<'_>) -> Result<(), u8> {
        let (modifiers, marked) = (draft.instruction.operation.modifiers, |mark| draft.marks & mark != 0);
        match (modifiers & SIZE, modifiers & PREFIX) {
            _ if self.high_byte && (self.rex != 0 || marked(mark::W)) => Err(objection::HIGH_BYTE),
            (0, _) if self.address.is_some() && marked(mark::SIZED) => Err(objection::AMBIGUOUS),
            (1.., _) if self.address.is_none() && !self.jumps => Err(objection::STRAY_SIZE),
            (_, 0) => Ok(()),
            (_, LOCK) if self.address.is_some() && marked(mark::LOCK) => Ok(()),
            (_, LOCK) => Err(objection::LOCK),
            _ if marked(mark::REP) => Ok(()),
            _ => Err(objection::REP),
        }
    }

    /// Replaces the row's opcode in the draft with the whole instruction.
    #[inline]
    pub(super) fn lay_out(&mut self, draft: &mut Draft<'d>) -> Result<(), Miss> {
        let ([opcode, map, prefix, mut extension], marks) = ((draft.encoding.bits as u32).to_le_bytes(), draft.marks);
        if marks & mark::SUFFIX != 0 {
            self.append(core::mem::take(&mut extension).into(), 8);
        }
        if marks & mark::W != 0 {
            self.rex |= REX_W;
        }

        let mut bytes = Bytes { bits: self.tail.into(), length: self.tail_length };
        let (reg, address) = ((self.reg | extension) << 3, self.address.filter(|_| self.in_memory));
        match address {
            Some(address) => {
                bytes.bits = bytes.bits << (8 * (address.length & 7)) | u128::from(address.bytes | u64::from(reg));
                bytes.length = bytes.length.wrapping_add(address.length);
            }
            None if self.rm != 0 => bytes.prepend(self.rm | reg),
            None => bytes.prepend_any(extension),
        }
        bytes.prepend(opcode | self.in_opcode);
        if marks & mark::VEX != 0 {
            self.vex(map, prefix, draft, &mut bytes);
        } else if map | prefix == 0 {
            bytes.prepend_any(self.rex);
        } else {
            if map > ESCAPE {
                bytes.prepend(map);
            }
            [map.min(ESCAPE), self.rex, prefix].into_iter().for_each(|byte| bytes.prepend_any(byte));
        }
        let optional = self.optional_prefixes(draft);
        if optional != [0; 4] {
            optional.into_iter().rev().for_each(|byte| bytes.prepend_any(byte));
        }
        (draft.encoding.bits, draft.encoding.length) = (bytes.bits, bytes.length);

        let tail_at = bytes.length.wrapping_sub(self.tail_length);
        if let Some(address) = address.filter(|address| address.displacement != Displacement::Known) {
            displace(address, tail_at.wrapping_sub(4), draft)?;
        }
        self.vouch(address, tail_at, draft);
        match self.hole.and_then(|(slot, value)| Some((draft.set.slot(slot)?, value))) {
            Some((slot, value)) => draft.fill(&Field { at: tail_at, ..slot.field }, value),
            None => Ok(()),
        }
    }

    /// Tells the trail where the first value went: into the displacement, or else into the tail.
    #[inline]
    fn vouch(&self, address: Option<&Address<'_>>, tail_at: u8, draft: &mut Draft<'_>) {
        match (address.filter(|address| address.value.is_some()), self.gap.and_then(|slot| draft.set.slot(slot))) {
            (Some(&Address { displacement: Displacement::Known, stored, .. }), _) => {
                draft.trail.vouch(&Field { at: tail_at.wrapping_sub(stored), ..Field::new(Range::Signed, 8 * stored) });
            }
            (None, Some(slot)) if self.tail_length == slot.field.low.width / 8 => {
                draft.trail.vouch(&Field { at: tail_at, ..slot.field });
            }
            _ => {}
        }
    }

    /// In the order that GNU as gives them, with 0 for each that is absent.
    #[inline]
    fn optional_prefixes(&self, draft: &Draft<'_>) -> [u8; 4] {
        let (segment, narrow) = self.address.map_or((0, false), |address| (address.segment, address.narrow));
        let address_size = if narrow || draft.marks & mark::A32 != 0 { ADDRESS_SIZE } else { 0 };
        let operand_size = if draft.marks & mark::O16 != 0 { OPERAND_SIZE } else { 0 };
        [segment, address_size, operand_size, (draft.instruction.operation.modifiers >> 8) as u8]
    }

    /// The mandatory prefix, REX and the map as a VEX prefix, which is short if it needs no W, X, B or later map.
    #[inline]
    fn vex(&self, map: u8, prefix: u8, draft: &mut Draft<'_>, bytes: &mut Bytes) {
        let has = |bits: u8| self.rex & bits & 0x0F != 0;
        let pp = match prefix {
            0x66 => 1,
            0xF3 => 2,
            0xF2 => 3,
            _ => 0,
        };
        let last = (!self.vvvv & 15) << 3 | u8::from(draft.marks & mark::L != 0) << 2 | pp;
        if map == ESCAPE && !has(REX_W | REX_X | REX_B) {
            bytes.prepend(u8::from(!has(REX_R)) << 7 | last);
            bytes.prepend(0xC5);
        } else {
            bytes.prepend(u8::from(has(REX_W)) << 7 | last);
            bytes.prepend(!self.rex << 5 | (1 + u8::from(map >= 0x38) + u8::from(map == 0x3A)));
            bytes.prepend(0xC4);
        }
        if let Some(index) = self.gathers {
            let destination = u8::from(has(REX_R)) << 3 | self.reg;
            if index == destination || index == self.vvvv || destination == self.vvvv {
                draft.caution(objection::GATHER);
            }
        }
    }
}

/// Fills in a displacement that had to wait for its place, byte `at`, and for the length of the instruction.
fn displace<'d>(address: &Address<'d>, at: u8, draft: &mut Draft<'d>) -> Result<(), Miss> {
    let field = match address.displacement {
        Displacement::Far => return Err(Miss::Objection(objection::FAR)),
        Displacement::Relative => {
            Field { at, origin: Origin::Distance, bias: draft.encoding.length.into(), ..DISPLACEMENT }
        }
        Displacement::Known | Displacement::Unknown => Field { at, ..DISPLACEMENT },
    };
    address.value.map_or(Ok(()), |value| draft.fill(&field, value))
}
