//! The table's `own` rules: what each operand adds to the instruction.

use bas_tables::x86_64::{SET, class, code, mark, objection};
use bas_tables::{Field, Range, Slot};

use super::BYTE;
use super::address::Address;
use super::modifiers::SIZE;
use crate::encode::{Draft, Instruction, Operand, Rules};
use crate::error::{Misfit, Miss};
use crate::int::Int;
use crate::value::{Sense, Value};

pub(super) const REX_B: u8 = 0x41;
pub(super) const REX_X: u8 = 0x42;
pub(super) const REX_R: u8 = 0x44;
pub(super) const REX_W: u8 = 0x48;
/// With no bit set, the prefix turns `ah`, `ch`, `dh` and `bh` into `spl`, `bpl`, `sil` and `dil`.
const REX: u8 = 0x40;
/// The mode of a ModRM byte whose `rm` is a register.
const DIRECT: u8 = 0xC0;

/// What the operands of one row come to. Registers are cut to their low three bits, and `rex` has the fourth.
#[derive(Clone, Copy)]
pub(super) struct Parts<'a, 'd> {
    instruction: &'d Instruction,
    pub address: Option<&'a Address<'d>>,
    pub reg: u8,
    /// ModRM without its `reg` if `rm` is a register, and else 0.
    pub rm: u8,
    /// Whether `rm` is the address.
    pub in_memory: bool,
    pub in_opcode: u8,
    pub vvvv: u8,
    /// The whole prefix, or 0.
    pub rex: u8,
    pub high_byte: bool,
    /// Whether there is a distance, which may have a size.
    pub jumps: bool,
    /// The vector index of a gather.
    pub gathers: Option<u8>,
    /// The bytes that end the instruction: immediates, a distance or a 64-bit address.
    pub tail: u64,
    pub tail_length: u8,
    /// The slot at the start of the tail and its value, if this line cannot know that.
    pub hole: Option<(u16, &'d Value)>,
    /// That slot, if its value is known, and any other of that size would choose the same row.
    pub gap: Option<u16>,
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

/// Whether an immediate's field takes `number`. It is a short cut: the shared rules say why not.
#[inline]
fn fits(number: Int, sense: Sense, field: &Field) -> bool {
    let has_sign = matches!(sense, Sense::Plus | Sense::Minus);
    let magnitude = if number.is_negative() { !number.bits() } else { number.bits() };
    let length = (u64::BITS - magnitude.leading_zeros()) as u8;
    match field.range {
        Range::Count if has_sign || number.is_negative() => false,
        Range::Signed => length < field.low.width,
        _ if has_sign || number.is_negative() => length < field.low.width,
        _ => length <= field.low.width,
    }
}

/// The size modifier, in bits.
fn size_bits(draft: &Draft<'_>) -> u16 {
    (draft.instruction.operation.modifiers & SIZE) * 8
}

impl<'a, 'd> Parts<'a, 'd> {
    #[inline]
    pub fn new(instruction: &'d Instruction, address: Option<&'a Address<'d>>) -> Self {
        Self {
            instruction,
            address,
            reg: 0,
            rm: 0,
            in_memory: false,
            in_opcode: 0,
            vvvv: 0,
            rex: 0,
            high_byte: false,
            jumps: false,
            gathers: None,
            tail: 0,
            tail_length: 0,
            hole: None,
            gap: None,
        }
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
            Some(address) => (self.in_memory, self.rex) = (true, self.rex | address.rex),
            None => self.rm = DIRECT | self.register(operand, REX_B),
        }
    }

    #[inline]
    pub fn append(&mut self, bits: u64, width: u8) {
        self.tail |= bits.wrapping_shl(8 * u32::from(self.tail_length));
        self.tail_length = self.tail_length.wrapping_add(width / 8);
    }

    /// Appends `value`, or a hole for it unless it must be `known`.
    #[inline]
    fn append_value(&mut self, slot: &Slot, value: &'d Value, known: bool, draft: &mut Draft<'d>) -> Result<(), Miss> {
        draft.filling.field = slot.field;
        match draft.site.fit(value, &mut draft.filling) {
            Ok(bits) => self.append(bits, slot.field.low.width),
            Err(Misfit::Unknown) if !known => {
                self.hole = Some((draft.slot, value));
                self.append(0, slot.field.low.width);
            }
            Err(misfit) => return Err(misfit.into()),
        }
        Ok(())
    }

    #[inline]
    fn immediate(&mut self, slot: &Slot, operand: &Operand, draft: &mut Draft<'d>) -> Result<(), Miss> {
        // Rows differ by the size of a number, except that `int` has one for 3, and that 16 bits may spell a negative.
        let wraps = draft.marks & mark::O16 != 0 && operand.number >= 0x8000;
        self.gap = (!wraps && Some(self.instruction.operation.mnemonic) != const { SET.mnemonic(b"int") })
            .then_some(draft.slot);
        if operand.number >> (slot.field.low.width.clamp(1, 16) - 1) == 0 {
            self.append(operand.number.into(), slot.field.low.width);
            return Ok(());
        }
        let value = self.instruction.value_of(operand).ok_or(Miss::Operand)?;
        // This also warns of a label.
        if let Ok(number) = draft.known(operand) {
            let (number, width) = (sign_extended(number, value.sense, slot.arg), slot.field.low.width);
            if fits(number, value.sense, &slot.field) {
                self.append(number.bits() & u64::MAX.wrapping_shr(u32::from(width).wrapping_neg()), width);
                return Ok(());
            }
            if slot.arg > 32 && width == 32 && number.get() >> 31 == 1 {
                return Err(Miss::Objection(objection::SIGN_EXTENDS));
            }
        }
        self.append_value(slot, value, slot.known, draft)
    }

    #[inline]
    fn target(&mut self, slot: &Slot, operand: &Operand, draft: &mut Draft<'d>) -> Result<(), Miss> {
        let size = size_bits(draft);
        let value = self.instruction.value_of(operand).filter(|_| size == 0 || size == slot.field.low.width.into());
        self.jumps = true;
        self.append_value(slot, value.ok_or(Miss::Operand)?, slot.known && size != BYTE * 8, draft)?;
        // The few distances back that are of a short jump's size, yet too far for it, must not stand for the others.
        let barely_long = slot.field.low.width == 32 && (-0x88..0).contains(&(self.tail as i32));
        self.gap = (!barely_long).then_some(draft.slot);
        Ok(())
    }

    /// The address alone, in place of ModRM.
    fn offset(&mut self, slot: &Slot, draft: &mut Draft<'d>) -> Result<(), Miss> {
        let value = self.address.filter(|address| address.absolute).and_then(|address| address.value);
        self.append_value(slot, value.ok_or(Miss::Operand)?, false, draft)
    }
}

impl<'d> Rules<'d> for Parts<'_, 'd> {
    const SHORTCUTS: bool = false;

    #[inline]
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'d>) -> Result<(), Miss> {
        match code {
            code::REG => self.reg = self.register(operand, REX_R),
            code::RM => self.register_or_memory(operand),
            code::OP => self.in_opcode = self.register(operand, REX_B),
            code::VVVV => self.vvvv = operand.number as u8,
            code::BOTH => {
                self.reg = self.register(operand, REX_R | REX_B);
                self.rm = DIRECT | self.reg;
            }
            code::HIGH_REG if operand.number >= 8 => self.reg = self.register(operand, REX_R),
            code::LOW_RM if operand.number < 8 => self.rm = DIRECT | operand.number as u8,
            code::IS4 => self.append(u64::from(operand.number) << 4, 8),
            code::VSIB if [0, slot.arg].contains(&size_bits(draft)) => {
                self.gathers = Some(operand.number as u8);
                self.register_or_memory(operand);
            }
            code::OFFSET => self.offset(slot, draft)?,
            code::IMMEDIATE => self.immediate(slot, operand, draft)?,
            code::EXACTLY if draft.count(operand) == Ok(u64::from(slot.arg).into()) => {}
            code::TARGET => self.target(slot, operand, draft)?,
            _ => return Err(Miss::Operand),
        }
        Ok(())
    }

    #[inline]
    fn finish(&mut self, draft: &mut Draft<'d>) -> Result<(), Miss> {
        self.check(draft).map_err(Miss::Objection)?;
        self.lay_out(draft)
    }
}
