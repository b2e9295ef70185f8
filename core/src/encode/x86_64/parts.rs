//! The table's `own` rules: what each operand adds to the instruction.

use bas_tables::x86_64::{class, code, objection};
use bas_tables::{Field, Slot};

use super::address::Address;
use super::modifiers::{BYTE, SIZE};
use crate::emit::Fit;
use crate::encode::{Draft, Operand, Rules};
use crate::error::{Misfit, Miss};
use crate::int::Int;
use crate::value::{Sense, Value};

pub(super) const REX_B: u8 = 0x41;
pub(super) const REX_X: u8 = 0x42;
pub(super) const REX_R: u8 = 0x44;
pub(super) const REX_W: u8 = 0x48;
/// With no bit set, the prefix turns `ah`, `ch`, `dh` and `bh` into `spl`, `bpl`, `sil` and `dil`.
const REX: u8 = 0x40;

/// What ModRM.rm holds.
#[derive(Clone, Copy, Default)]
pub(super) enum Rm {
    /// The row has no such operand.
    #[default]
    None,
    Register(u8),
    Memory,
}

/// What the operands of one row come to. Registers are cut to their low three bits, and `rex` has the fourth.
#[derive(Clone, Copy, Default)]
pub(super) struct Parts<'a> {
    pub address: Option<&'a Address<'a>>,
    pub reg: u8,
    pub rm: Rm,
    pub in_opcode: u8,
    pub vvvv: u8,
    /// The whole prefix, or 0.
    pub rex: u8,
    pub high_byte: bool,
    /// Whether an operand has a use for a size modifier.
    pub takes_size: bool,
    /// The vector index of a gather.
    pub gathers: Option<u8>,
    /// The bytes that end the instruction: immediates, a distance or a 64-bit address.
    pub tail: u64,
    pub tail_length: u8,
    /// A field at the start of the tail that this line cannot know, and the index of its operand's value.
    pub hole: Option<(Field, u16)>,
}

/// A number with no minus sign may spell a negative one as its `width` bits: `$xFFFFFFF0` is −16 to a 32-bit operation.
#[inline]
pub(super) fn sign_extended(number: Int, sense: Sense, width: u16) -> Int {
    let top_bit_alone = number.bits().unbounded_shr(u32::from(width).wrapping_sub(1)) == 1;
    if top_bit_alone && !number.is_negative() && sense != Sense::Plus {
        Int::from((number.bits() | u64::MAX.unbounded_shl(width.into())) as i64)
    } else {
        number
    }
}

/// The size modifier, in bits.
fn size_bits(draft: &Draft<'_>) -> u16 {
    (draft.instruction.operation.modifiers & SIZE) * 8
}

impl<'a> Parts<'a> {
    #[inline]
    pub fn new(address: Option<&'a Address<'a>>) -> Self {
        Self { address, takes_size: address.is_some(), ..Self::default() }
    }

    /// A register's low three bits. `extension` is the REX bit for its fourth.
    #[inline]
    fn register(&mut self, operand: &Operand, extension: u8) -> u8 {
        self.high_byte |= operand.class == class::HIGH;
        self.rex |= match operand.number {
            8.. => extension,
            4.. if operand.class == class::R8 => REX,
            _ => 0,
        };
        operand.number as u8 & 7
    }

    #[inline]
    fn register_or_memory(&mut self, operand: &Operand) {
        // The memory classes are the table's last.
        match self.address.filter(|_| operand.class.0 >= class::M.0) {
            Some(address) => (self.rm, self.rex) = (Rm::Memory, self.rex | address.rex),
            None => self.rm = Rm::Register(self.register(operand, REX_B)),
        }
    }

    #[inline]
    pub fn append(&mut self, bits: u64, width: u8) {
        self.tail |= bits.unbounded_shl(8 * u32::from(self.tail_length));
        self.tail_length = self.tail_length.saturating_add(width / 8);
    }

    /// Appends `value`, or a hole for it unless it must be `known`.
    #[inline]
    fn append_value(&mut self, field: &Field, fit: Fit, index: u16, known: bool) -> Result<(), Miss> {
        match fit {
            Fit::Bits(bits) => self.append(bits, field.low.width),
            Fit::Hole(_) if known => return Err(Misfit::Unknown.into()),
            Fit::Hole(_) => {
                self.hole = Some((*field, index));
                self.append(0, field.low.width);
            }
        }
        Ok(())
    }

    #[inline]
    fn immediate(&mut self, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let mut value: Value = *draft.value(operand)?;
        // This also warns of a label.
        if let Ok(number) = draft.known(operand) {
            let number = sign_extended(number, value.sense, slot.arg);
            if slot.arg > 32 && slot.field.low.width == 32 && number.get() >> 31 == 1 {
                return Err(Miss::Objection(objection::SIGN_EXTENDS));
            }
            if value.sense != Sense::Label {
                value.expr = number.into();
            }
        }
        self.append_value(&slot.field, draft.site.fit(&slot.field, &value)?, operand.number, slot.known)
    }

    #[inline]
    fn target(&mut self, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let size = size_bits(draft);
        draft.require(size == 0 || size == slot.field.low.width.into())?;
        self.takes_size = true;
        let fit = draft.site.fit(&slot.field, draft.value(operand)?)?;
        self.append_value(&slot.field, fit, operand.number, slot.known && size != BYTE * 8)
    }

    /// The address alone, in place of ModRM.
    fn offset(&mut self, slot: &Slot, draft: &mut Draft<'_>) -> Result<(), Miss> {
        let value = self.address.filter(|address| address.absolute).and_then(|address| address.value);
        let fit = draft.site.fit(&slot.field, value.ok_or(draft.mismatch())?)?;
        // No such row has another value.
        self.append_value(&slot.field, fit, 0, false)
    }
}

impl Rules for Parts<'_> {
    #[inline]
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        match code {
            code::REG => self.reg = self.register(operand, REX_R),
            code::RM => self.register_or_memory(operand),
            code::OP => self.in_opcode = self.register(operand, REX_B),
            code::VVVV => self.vvvv = operand.number as u8,
            code::BOTH => {
                self.reg = self.register(operand, REX_R | REX_B);
                self.rm = Rm::Register(self.reg);
            }
            code::HIGH_REG if operand.number >= 8 => self.reg = self.register(operand, REX_R),
            code::LOW_RM if operand.number < 8 => self.rm = Rm::Register(operand.number as u8),
            code::IS4 => self.append(u64::from(operand.number) << 4, 8),
            code::VSIB if [0, slot.arg].contains(&size_bits(draft)) => {
                self.gathers = Some(operand.number as u8);
                self.register_or_memory(operand);
            }
            code::OFFSET => self.offset(slot, draft)?,
            code::IMMEDIATE => self.immediate(slot, operand, draft)?,
            code::EXACTLY if draft.count(operand) == Ok(u64::from(slot.arg).into()) => {}
            code::TARGET => self.target(slot, operand, draft)?,
            _ => return Err(draft.mismatch()),
        }
        Ok(())
    }

    #[inline]
    fn finish(&mut self, draft: &mut Draft<'_>) -> Result<(), Miss> {
        self.check_modifiers(draft).map_err(Miss::Objection)?;
        self.lay_out(draft)
    }
}
