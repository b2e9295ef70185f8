//! The `own` rules of the A64 table: operands that are not just a number in a field.

use bas_tables::aarch64::{class, code, mark, objection};
use bas_tables::{Class, Field, Range, Slot};

use crate::encode::{Draft, FLOAT_UNIT, Operand, Rules};
use crate::error::{Misfit, Miss};
use crate::int::Int;
use crate::pack::pack;
use crate::value::Sense;

type Outcome<T = ()> = Result<T, Miss>;

/// Turns an addition into a subtraction and back, and `movn` into `movz`.
const OPPOSITE: u32 = 1 << 30;

// The rules for lists read Q and the element size from the order of these classes.
const _: () = assert!(class::V16B.0 == class::V8B.0 + 1 && class::V2D.0 == class::V8B.0 + 7);
const _: () = assert!(class::VH.0 == class::VB.0 + 1 && class::VD.0 == class::VB.0 + 3);

#[derive(Clone, Copy, Default)]
pub(super) struct A64 {
    /// What an operand leaves for a later one: a low bit, the first register of a pair, or the size of a transfer.
    earlier: u32,
}

impl Rules<'_> for A64 {
    #[inline]
    fn own(&mut self, code: u8, slot: &Slot, operand: &Operand, draft: &mut Draft<'_>) -> Outcome {
        let (number, size) = (u32::from(operand.number), if word(draft) >> 31 == 0 { 32 } else { 64 });
        // The bits to flip in the instruction.
        let bits = match code {
            code::ARITHMETIC | code::ARITHMETIC12 | code::MOVE => match draft.known(operand) {
                Ok(value) if code == code::MOVE => wide_move(register_bits(draft, operand, value, size)?, size)?,
                Ok(value) => arithmetic(draft, value, size, code == code::ARITHMETIC)?,
                Err(Miss::Value(Misfit::Unknown)) => {
                    draft.fill(&slot.field, draft.value(operand)?)?;
                    if code == code::MOVE { OPPOSITE } else { 0 }
                }
                Err(miss) => return Err(miss),
            },
            code::TWICE => number << 16 | number << 5,
            code::INVERSE => (number ^ 1) << 12,
            code::NUMBER if operand.class == Class::VALUE => return draft.fill(&slot.field, draft.value(operand)?),
            code::NUMBER => return draft.put_bits(&slot.field, operand.number),
            // The scaled row explains an offset that is too large, but its range would mislead about one too small.
            code::UNSCALED => match draft.fill(&slot.field, draft.value(operand)?) {
                Err(Miss::Value(Misfit::Range)) if draft.filling.value.is_negative() => {
                    return Err(Miss::Objection(objection::NEGATIVE));
                }
                outcome => return outcome,
            },
            code::STEPS => steps(draft, slot, operand)?,
            code::EXTEND_SHIFT => {
                let count = draft.count(operand)?.to::<u32>();
                count.filter(|&count| count <= 4).ok_or(Miss::Operand)? << 10
            }
            code::INVERSE_MASK => {
                let value = draft.known(operand)?;
                let inverse = !register_bits(draft, operand, value, size)? & u64::MAX >> (64 - size);
                pack(&slot.field, inverse.into()).ok_or_else(|| draft.unfit(Misfit::Pattern, &slot.field, value))?
                    as u32
            }
            code::LEFT_SHIFT | code::LOW_BIT => {
                self.earlier = draft.count(operand).and_then(|count| draft.pack(&slot.field, count))? as u32;
                if code == code::LOW_BIT { 0 } else { insert(self.earlier, size - self.earlier, size) }
            }
            code::EXTRACT_WIDTH | code::INSERT_WIDTH => {
                let (lsb, width) = (self.earlier, draft.count(operand)?.to::<u32>());
                let width = width.filter(|width| (1..=size - lsb).contains(width));
                let width = width.ok_or(Miss::Objection(objection::WIDTH))?;
                if code == code::INSERT_WIDTH { insert(lsb, width, size) } else { lsb << 16 | (lsb + width - 1) << 10 }
            }
            code::EVEN => {
                self.earlier = number;
                return draft.require(number % 2 == 0).and(draft.put_bits(&slot.field, operand.number));
            }
            code::NEXT => return draft.require(number == self.earlier + 1),
            code::FLOAT8 => slot.field.spread(float8(draft, operand)?) as u32,
            code::FLOAT_ZERO => {
                let is_zero = draft.known(operand)? == Int::ZERO && draft.value(operand)?.sense != Sense::Minus;
                return draft.require(is_zero);
            }
            code::BYTE_MASK => slot.field.spread(byte_mask(draft, operand)?) as u32,
            code::ARRANGEMENT | code::REPLICAS => {
                let index = operand.class.0.wrapping_sub(class::V8B.list().0);
                let (q, element) = (u32::from(index & 1), u32::from(index >> 1 & 3));
                self.earlier = u32::from(slot.arg) << if code == code::REPLICAS { element } else { 3 + q };
                q << 30 | element << 10 | number
            }
            code::ELEMENTS => {
                self.earlier = u32::from(slot.arg) << (operand.class.0.wrapping_sub(class::VB.list().0) & 3);
                number
            }
            // A field of no bits takes only its bias, and names that in its message.
            code::TRANSFER => {
                let only = Field { bias: self.earlier as u16, ..Field::new(Range::Unsigned, 0) };
                draft.known(operand).and_then(|size| draft.pack(&only, size))? as u32
            }
            _ => return Err(Miss::Operand),
        };
        draft.encoding.toggle(bits);
        Ok(())
    }

    #[inline]
    fn finish(&mut self, draft: &mut Draft<'_>) -> Outcome {
        if draft.marks & (mark::WRITEBACK | mark::PAIR_LOAD | mark::STATUS) != 0
            && let Some(objection) = unpredictable(word(draft), draft.marks)
        {
            draft.caution(objection);
        }
        Ok(())
    }
}

/// The instruction so far.
fn word(draft: &Draft<'_>) -> u32 {
    draft.encoding.bits as u32
}

/// `value` as the contents of a register of `size` bits, under the sign rules.
#[inline]
fn register_bits(draft: &mut Draft<'_>, operand: &Operand, value: Int, size: u32) -> Outcome<u64> {
    let range = if draft.value(operand)?.sense == Sense::Plus { Range::Signed } else { Range::Either };
    draft.pack(&Field::new(range, size as u8), value)
}

/// The immediate of `add` and its kin. A negative one makes the opposite operation.
#[inline]
fn arithmetic(draft: &mut Draft<'_>, value: Int, size: u32, may_shift: bool) -> Outcome<u32> {
    // In a 64-bit register, the numbers just below 2⁶⁴ are the small negative ones.
    let negative = value.is_negative() || (size == 64 && value.bits() >> 63 != 0);
    let (magnitude, opposite) = if negative { (value.bits().wrapping_neg(), OPPOSITE) } else { (value.bits(), 0) };
    match magnitude {
        0 if negative => Err(Miss::Objection(objection::ARITHMETIC)),
        0..0x1000 => Ok(opposite | (magnitude as u32) << 10),
        _ if !may_shift => Err(draft.unfit(Misfit::Range, &Field::new(Range::Unsigned, 12), value)),
        _ if magnitude & !0xFF_F000 == 0 => Ok(opposite | 1 << 22 | (magnitude as u32) >> 2),
        _ => Err(Miss::Objection(objection::ARITHMETIC)),
    }
}

/// Makes a `movn` row load `value`: as `movz` if that can, and else as `movn`.
#[inline]
fn wide_move(value: u64, size: u32) -> Outcome<u32> {
    let halfword = |value: u64| {
        let shift = value.trailing_zeros() & 0x30;
        u16::try_from(value >> shift).ok().map(|half| (shift / 16) << 21 | u32::from(half) << 5)
    };
    let zeroing = halfword(value).map(|bits| bits | OPPOSITE);
    zeroing.or_else(|| halfword(!value & u64::MAX >> (64 - size))).ok_or(Miss::Objection(objection::MOVE))
}

/// `immr` and `imms` for moving the low `width` bits of a register up to `lsb`.
fn insert(lsb: u32, width: u32, size: u32) -> u32 {
    (lsb.wrapping_neg() & (size - 1)) << 16 | (width - 1) << 10
}

/// The field holds how many steps of `arg` lead from its bias to the operand. If the step is 0, as for the shift of an
/// index into bytes, it holds the most: there the bit tells `lsl $0` from no shift.
fn steps(draft: &mut Draft<'_>, slot: &Slot, operand: &Operand) -> Outcome<u32> {
    let (value, field) = (draft.count(operand)?.to::<u32>(), &slot.field);
    let reaches = |&steps: &u32| value == Some(u32::from(field.bias) + steps * u32::from(slot.arg));
    let steps = (0..1 << field.low.width.min(2)).rev().find(reaches).ok_or(Miss::Operand)?;
    Ok(field.spread(steps.into()) as u32)
}

/// A sign, three bits of exponent and four of fraction.
fn float8(draft: &mut Draft<'_>, operand: &Operand) -> Outcome<u64> {
    let value = draft.known(operand)?;
    let unit = if operand.class == Class::FLOAT { 1 } else { FLOAT_UNIT as u32 };
    let magnitude = value.to::<i32>().and_then(|value| value.unsigned_abs().checked_mul(unit));
    // In rising order, from 16/128 to 31. The top bit of the exponent is stored inverted.
    let nth = |n: u32| (FLOAT_UNIT as u32 / 128 * (16 + n % 16)) << (n / 16);
    let n = (0..128).find(|&n| magnitude == Some(nth(n))).ok_or(Miss::Objection(objection::FLOAT8))?;
    Ok(u64::from(value.is_negative()) << 7 | u64::from(n ^ 0x40))
}

/// A bit for each byte of a number whose bytes are all 00 or ff.
fn byte_mask(draft: &mut Draft<'_>, operand: &Operand) -> Outcome<u64> {
    let value = draft.known(operand)?;
    register_bits(draft, operand, value, 64)?.to_be_bytes().iter().try_fold(0, |mask, byte| match byte {
        0 | 0xFF => Ok(mask << 1 | u64::from(byte & 1)),
        _ => Err(Miss::Objection(objection::BYTE_MASK)),
    })
}

/// The objection to a load or store that uses one register in two roles that the architecture keeps apart.
fn unpredictable(word: u32, marks: u32) -> Option<u8> {
    let [t, n, t2, s] = [0, 5, 10, 16].map(|lsb| word >> lsb & 31);
    let (is_set, is_base) = (|bit: u32| word >> bit & 1 != 0, |register| register == n && n != 31);
    if marks & mark::STATUS != 0 {
        let is_pair = is_set(21);
        return (s == t || (is_pair && s == t2) || is_base(s)).then_some(objection::STATUS);
    }
    if marks & mark::PAIR_LOAD != 0 && t == t2 {
        return Some(objection::PAIR_LOAD);
    }
    let (is_general, is_pair) = (!is_set(26), !is_set(28));
    let transfers_base = is_general && (is_base(t) || (is_pair && is_base(t2)));
    (marks & mark::WRITEBACK != 0 && transfers_base).then_some(objection::WRITEBACK)
}
