//! Lays out an instruction whose row is chosen: prefixes, REX or VEX, opcode, ModRM, SIB, displacement, tail.

use bas_tables::x86_64::{mark, objection};
use bas_tables::{Class, Field, Origin};

use super::address::{Address, DISPLACEMENT, Displacement};
use super::modifiers::{LOCK, PREFIX, SIZE};
use super::parts::{Parts, REX_B, REX_R, REX_W, REX_X, Rm};
use crate::encode::{Draft, Operand};
use crate::error::Miss;

/// A row's opcode, as the table's legend describes it.
struct Opcode {
    prefix: u8,
    map: u8,
    byte: u8,
    extension: u8,
}

/// Up to eight bytes, the first lowest. Gathering them in one register is much faster than appending each.
#[derive(Default)]
struct Bytes {
    bits: u64,
    length: u8,
}

impl Bytes {
    #[inline]
    fn push(&mut self, byte: u8) {
        self.bits |= u64::from(byte).wrapping_shl(8 * u32::from(self.length));
        self.length = self.length.wrapping_add(1);
    }

    /// Pushes a prefix, where 0 stands for none.
    #[inline]
    fn push_prefix(&mut self, prefix: u8) {
        if prefix != 0 {
            self.push(prefix);
        }
    }
}

impl Parts<'_> {
    /// Checks the size and the prefix against the row, and gives an objection if one does not fit.
    #[inline]
    pub(super) fn check_modifiers(&self, draft: &Draft<'_>) -> Result<(), u8> {
        let (modifiers, marked) = (draft.instruction.operation.modifiers, |mark| draft.marks & mark != 0);
        match (modifiers & SIZE, modifiers & PREFIX) {
            (0, _) if marked(mark::SIZED) && self.address.is_some() => Err(objection::AMBIGUOUS),
            (1.., _) if !self.takes_size => Err(objection::STRAY_SIZE),
            (_, 0) => Ok(()),
            (_, LOCK) if marked(mark::LOCK) && self.address.is_some() => Ok(()),
            (_, LOCK) => Err(objection::LOCK),
            _ if marked(mark::REP) => Ok(()),
            _ => Err(objection::REP),
        }
    }

    /// Replaces the row's opcode in the draft with the whole instruction.
    #[inline]
    pub(super) fn lay_out(&mut self, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let [byte, map, prefix, extension] = (draft.encoding.bits as u32).to_le_bytes();
        let (mut opcode, marks) = (Opcode { prefix, map, byte, extension }, draft.marks);
        if marks & mark::SUFFIX != 0 {
            self.append(core::mem::take(&mut opcode.extension).into(), 8);
        }
        if marks & mark::W != 0 {
            self.rex |= REX_W;
        }
        if self.high_byte && self.rex != 0 {
            return Err(Miss::Objection(objection::HIGH_BYTE));
        }
        if let Some(index) = self.gathers {
            let destination = self.reg | u8::from(self.rex & REX_R == REX_R) << 3;
            if index == destination || index == self.vvvv || destination == self.vvvv {
                draft.caution(objection::GATHER);
            }
        }

        let prefixes = self.prefixes(marks, draft.instruction.operation.modifiers);
        draft.encoding.reset(prefixes.bits as u32, prefixes.length);
        let mut body = if marks & mark::VEX == 0 { self.escapes(&opcode) } else { self.vex(&opcode, marks) };
        body.push(opcode.byte | self.in_opcode);
        let reg = (self.reg | opcode.extension) << 3;
        let address = self.address.filter(|_| matches!(self.rm, Rm::Memory));
        match (self.rm, address) {
            (_, Some(address)) => {
                body.push(address.modrm | reg);
                address.sib.into_iter().for_each(|sib| body.push(sib));
            }
            (Rm::Register(rm), _) => body.push(0xC0 | reg | rm),
            _ => body.push_prefix(opcode.extension),
        }
        draft.encoding.append(body.bits, body.length);
        if let Some(address) = address {
            self.displace(address, draft)?;
        }
        if let Some((field, number)) = self.hole {
            let value = draft.value(&Operand { class: Class::VALUE, number, span: draft.instruction.span })?;
            draft.fill(&Field { at: draft.encoding.length, ..field }, value)?;
        }
        draft.encoding.append(self.tail, self.tail_length);
        Ok(())
    }

    /// The optional prefixes, in the order that GNU as gives them.
    #[inline]
    fn prefixes(&self, marks: u32, modifiers: u16) -> Bytes {
        let mut bytes = Bytes::default();
        bytes.push_prefix(self.address.map_or(0, |address| address.segment));
        if marks & mark::A32 != 0 || self.address.is_some_and(|address| address.narrow) {
            bytes.push(0x67);
        }
        if marks & mark::O16 != 0 {
            bytes.push(0x66);
        }
        bytes.push_prefix((modifiers >> 8) as u8);
        bytes
    }

    /// The mandatory prefix, REX, and the bytes that select the map.
    #[inline]
    fn escapes(&self, opcode: &Opcode) -> Bytes {
        let mut bytes = Bytes::default();
        bytes.push_prefix(opcode.prefix);
        bytes.push_prefix(self.rex);
        match opcode.map {
            0 => {}
            0x0F => bytes.push(0x0F),
            map => [0x0F, map].into_iter().for_each(|byte| bytes.push(byte)),
        }
        bytes
    }

    /// The same three things as a VEX prefix, which is short if it needs none of W, X, B and the later maps.
    fn vex(&self, opcode: &Opcode, marks: u32) -> Bytes {
        let pp = match opcode.prefix {
            0x66 => 1,
            0xF3 => 2,
            0xF2 => 3,
            _ => 0,
        };
        let map = match opcode.map {
            0x38 => 2,
            0x3A => 3,
            _ => 1,
        };
        let (inverted_rxb, w) = (!self.rex << 5, (self.rex & 8) << 4);
        let last = (!self.vvvv & 15) << 3 | u8::from(marks & mark::L != 0) << 2 | pp;
        if map == 1 && self.rex & (REX_W | REX_X | REX_B) & 15 == 0 {
            Bytes { bits: u16::from_le_bytes([0xC5, inverted_rxb & 0x80 | last]).into(), length: 2 }
        } else {
            Bytes { bits: u32::from_le_bytes([0xC4, inverted_rxb | map, w | last, 0]).into(), length: 3 }
        }
    }

    #[inline]
    fn displace(&self, address: &Address<'_>, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let mut field = Field { at: draft.encoding.length, ..DISPLACEMENT };
        match address.displacement {
            Displacement::Known(number, length) => {
                draft.encoding.append((number as u32).into(), length);
                return Ok(());
            }
            Displacement::Relative => {
                field.origin = Origin::Distance;
                field.bias = u16::from(field.at) + 4 + u16::from(self.tail_length);
            }
            Displacement::Unknown => {}
            Displacement::Far => return Err(Miss::Objection(objection::FAR)),
        }
        draft.encoding.append(0, 4);
        address.value.map_or(Ok(()), |value| draft.fill(&field, value))
    }
}
