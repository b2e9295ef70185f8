//! Reads a memory operand, and works out its ModRM, SIB and displacement, which are the same in every row.

use arrayvec::ArrayVec;
use bas_tables::x86_64::{class, objection};
use bas_tables::{Class, Field, MAX_OPERANDS, Origin, Range};

use super::modifiers::{self, SIZE};
use super::parts::{REX_B, REX_X, sign_extended};
use crate::encode::{Draft, Operand};
use crate::error::{Misfit, Miss, Span};
use crate::value::{Sense, Value};

/// As ModRM.rm it means that a SIB byte follows, and as SIB.index that there is no index.
const RSP: u8 = 4;
/// As a base with no displacement, it means `rip` in ModRM.rm and no base in SIB.base.
const RBP: u8 = 5;
const SS: u16 = 2;
const DS: u16 = 3;

pub(super) const DISPLACEMENT: Field = Field { origin: Origin::Address, ..Field::new(Range::Signed, 32) };

type Result<T> = core::result::Result<T, (Miss, Span)>;

fn object<T>(objection: u8, span: Span) -> Result<T> {
    Err((Miss::Objection(objection), span))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Displacement {
    /// A number, which is in the address's bytes already.
    Known,
    /// 32 bits that this line cannot know.
    Unknown,
    /// 32 bits from the end of the instruction to a place.
    Relative,
    /// An address that needs more than 32 bits.
    Far,
}

pub(super) struct Address<'d> {
    /// The segment's prefix, or 0.
    pub segment: u8,
    /// Whether its registers have 32 bits.
    pub narrow: bool,
    /// Whether it is a number alone, with no register.
    pub absolute: bool,
    /// REX.X and REX.B.
    pub rex: u8,
    /// ModRM with its `reg` empty, SIB and displacement, the first lowest.
    pub bytes: u64,
    pub length: u8,
    /// How many of those bytes are the displacement.
    pub stored: u8,
    pub displacement: Displacement,
    pub value: Option<&'d Value>,
}

/// What stands between the brackets.
#[derive(Default)]
struct Terms<'d> {
    segment: Option<u16>,
    base: Option<&'d Operand>,
    index: Option<&'d Operand>,
    /// The scale's logarithm.
    shift: u8,
    value: Option<&'d Value>,
}

fn is_vector(operand: &Operand) -> bool {
    matches!(operand.class, class::XMM | class::YMM)
}

fn is_pointer(operand: &Operand) -> bool {
    matches!(operand.class, class::RIP | class::EIP)
}

impl<'d> Terms<'d> {
    /// address = segment? (register scale? | value)+
    #[inline]
    fn read(mut rest: &'d [Operand], span: Span, draft: &Draft<'d>) -> Result<Self> {
        let mut terms = Self::default();
        if let [Operand { class: class::SEG | class::CS, number, .. }, after @ ..] = rest {
            (terms.segment, rest) = (Some(*number), after);
        }
        if rest.is_empty() {
            return object(objection::ADDRESS, span);
        }
        while let [term, after @ ..] = rest {
            rest = after;
            match term.class {
                Class::VALUE if terms.value.is_none() => terms.value = draft.instruction.value_of(term),
                class::R64 | class::R32 | class::RIP | class::EIP | class::XMM | class::YMM => match rest {
                    [scale @ Operand { class: Class::SCALE, .. }, after @ ..] => {
                        rest = after;
                        terms.add_index(term)?;
                        terms.shift = match scale.number {
                            1 | 2 | 4 | 8 => scale.number.trailing_zeros() as u8,
                            _ => return object(objection::SCALE, scale.span),
                        };
                    }
                    _ => terms.add_register(term)?,
                },
                class::R16 | class::R8 | class::HIGH => return object(objection::REGISTER, term.span),
                _ => return object(objection::ADDRESS, term.span),
            }
        }
        Ok(terms)
    }

    #[inline]
    fn add_register(&mut self, register: &'d Operand) -> Result<()> {
        if is_vector(register) || (self.base.is_some() && register.number != RSP.into()) {
            return self.add_index(register);
        }
        // `rsp` cannot be an index, but with no scale it can change places with the base.
        self.base.replace(register).map_or(Ok(()), |earlier| self.add_index(earlier))
    }

    fn add_index(&mut self, index: &'d Operand) -> Result<()> {
        match index.class {
            _ if self.index.replace(index).is_some() => object(objection::THIRD_REGISTER, index.span),
            class::RIP | class::EIP => object(objection::RIP_INDEX, index.span),
            class::R64 | class::R32 if index.number == RSP.into() => object(objection::STACK_INDEX, index.span),
            _ => Ok(()),
        }
    }

    /// Whether the registers have 32 bits.
    #[inline]
    fn is_narrow(&self) -> Result<bool> {
        match (self.base, self.index) {
            (Some(base), Some(index)) if is_pointer(base) => object(objection::RIP_INDEX, index.span),
            (Some(base), Some(index)) if base.class != index.class && !is_vector(index) => {
                object(objection::REGISTER, index.span)
            }
            (base, index) => Ok(base.or(index).is_some_and(|first| matches!(first.class, class::R32 | class::EIP))),
        }
    }

    /// The class of the whole operand.
    fn class(&self, size: u16) -> Class {
        match (self.index.map(|index| index.class), size) {
            (Some(class::XMM), _) => class::MXMM,
            (Some(class::YMM), _) => class::MYMM,
            (_, modifiers::BYTE) => class::M8,
            (_, modifiers::WORD) => class::M16,
            (_, modifiers::DWORD) => class::M32,
            (_, modifiers::QWORD) => class::M64,
            (_, modifiers::XMMWORD) => class::M128,
            (_, modifiers::YMMWORD) => class::M256,
            _ => class::M,
        }
    }

    /// The prefix for the segment, unless the CPU would use that one anyway.
    fn segment_prefix(&self) -> u8 {
        let on_stack = || self.base.is_some_and(|base| base.number == RSP.into() || base.number == RBP.into());
        match self.segment {
            None => 0,
            Some(segment) if segment == if on_stack() { SS } else { DS } => 0,
            Some(segment @ ..=DS) => 0x26 | (segment as u8) << 3,
            Some(segment) => 0x60 | segment as u8,
        }
    }

    /// The kind of displacement, and the number if it is known.
    #[inline]
    fn displacement(&self, narrow: bool, draft: &mut Draft<'_>) -> Result<(Displacement, i32)> {
        let Some(value) = self.value else { return Ok((Displacement::Known, 0)) };
        if matches!(value.sense, Sense::Label | Sense::Address) && value.expr.slice.is_none() {
            let from_rip = self.index.is_none() && self.base.is_none_or(is_pointer);
            return Ok((if from_rip { Displacement::Relative } else { Displacement::Unknown }, 0));
        }
        let number = match draft.site.read(value, &mut draft.filling.value) {
            Ok(()) => sign_extended(draft.filling.value, value.sense, if narrow { 32 } else { 64 }),
            Err(Misfit::Unknown) => return Ok((Displacement::Unknown, 0)),
            Err(misfit) => return Err((misfit.into(), value.span)),
        };
        match number.to::<i32>() {
            Some(number) => Ok((Displacement::Known, number)),
            None if self.base.or(self.index).is_none() => Ok((Displacement::Far, 0)),
            None => Err((draft.unfit(Misfit::Range, &DISPLACEMENT, number), value.span)),
        }
    }

    #[inline]
    fn encode(&self, draft: &mut Draft<'_>) -> Result<Address<'d>> {
        let narrow = self.is_narrow()?;
        let (displacement, number) = self.displacement(narrow, draft)?;
        let from_rip = displacement == Displacement::Relative || self.base.is_some_and(is_pointer);
        let base = self.base.filter(|_| !from_rip).map(|base| base.number as u8);
        let index = self.index.map_or(RSP, |index| index.number as u8);
        let rex = if index >= 8 { REX_X } else { 0 } | if base >= Some(8) { REX_B } else { 0 };

        let rm = base.unwrap_or(RBP) & 7;
        let (mode, bits, stored) = match (displacement, number) {
            _ if base.is_none() => (0x00, number as u32, 4),
            (Displacement::Known, 0) if rm != RBP => (0x00, 0, 0),
            (Displacement::Known, -128..=127) => (0x40, number as u32 & 0xFF, 1),
            _ => (0x80, number as u32, 4),
        };
        let absolute = base.is_none() && self.index.is_none() && !from_rip;
        let (bytes, length) = if absolute || self.index.is_some() || rm == RSP {
            let sib = self.shift << 6 | (index & 7) << 3 | rm;
            (u64::from(bits) << 16 | u64::from(sib) << 8 | u64::from(mode | RSP), stored + 2)
        } else {
            (u64::from(bits) << 8 | u64::from(mode | rm), stored + 1)
        };
        let (segment, value) = (self.segment_prefix(), self.value);
        Ok(Address { segment, narrow, absolute, rex, bytes, length, stored, displacement, value })
    }
}

impl<'d> Address<'d> {
    /// Copies the instruction's operands to `collapsed`, with one of a memory class for `[ … ]`. Its number is that of
    /// its index register.
    #[inline]
    pub fn collapse(draft: &mut Draft<'d>, collapsed: &mut ArrayVec<Operand, MAX_OPERANDS>) -> Result<Option<Self>> {
        let (mut rest, mut address) = (draft.instruction.operands.as_slice(), None);
        while let [first, after @ ..] = rest {
            let mut operand = *first;
            rest = after;
            if first.class == Class::OPEN {
                let length = after.iter().take_while(|term| term.class != Class::CLOSE).count();
                let Some((inside, [close, after @ ..])) = after.split_at_checked(length) else {
                    return object(objection::ADDRESS, first.span);
                };
                let span = first.span.to(close.span);
                if address.is_some() {
                    return object(objection::TWO_MEMORIES, span);
                }
                let terms = Terms::read(inside, span, draft)?;
                let class = terms.class(draft.instruction.operation.modifiers & SIZE);
                operand = Operand::new(class, terms.index.map_or(0, |index| index.number), span);
                (address, rest) = (Some(terms.encode(draft)?), after);
            }
            collapsed.try_push(operand).ok();
        }
        Ok(address)
    }
}
