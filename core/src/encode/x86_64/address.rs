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

#[derive(Clone, Copy)]
pub(super) enum Displacement {
    /// A number, and how many of its bytes are stored.
    Known(i32, u8),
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
    /// With its `reg` field empty.
    pub modrm: u8,
    pub sib: Option<u8>,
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
            (Some(Operand { class: class::RIP | class::EIP, .. }), Some(index)) => {
                object(objection::RIP_INDEX, index.span)
            }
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

    /// The displacement, in its long form.
    #[inline]
    fn displacement(&self, narrow: bool, draft: &Draft<'_>) -> Result<Displacement> {
        let Some(value) = self.value else { return Ok(Displacement::Known(0, 4)) };
        if matches!(value.sense, Sense::Label | Sense::Address) && value.expr.slice.is_none() {
            let from_rip = self.base.is_none_or(|base| matches!(base.class, class::RIP | class::EIP));
            return Ok(if from_rip && self.index.is_none() { Displacement::Relative } else { Displacement::Unknown });
        }
        let number = match draft.site.known(value) {
            Ok(number) => sign_extended(number, value.sense, if narrow { 32 } else { 64 }),
            Err(Misfit::Unknown) => return Ok(Displacement::Unknown),
            Err(misfit) => return Err((misfit.into(), value.span)),
        };
        match number.to::<i32>() {
            Some(number) => Ok(Displacement::Known(number, 4)),
            None if self.base.or(self.index).is_none() => Ok(Displacement::Far),
            None => Err((Misfit::Range { value: number, field: DISPLACEMENT }.into(), value.span)),
        }
    }

    #[inline]
    fn encode(&self, draft: &Draft<'_>) -> Result<Address<'d>> {
        let narrow = self.is_narrow()?;
        let mut displacement = self.displacement(narrow, draft)?;
        let index = self.index.map(|index| index.number as u8);
        let sib = |base: u8| Some(self.shift << 6 | (index.unwrap_or(RSP) & 7) << 3 | base);
        let mut rex = if index >= Some(8) { REX_X } else { 0 };
        let (modrm, sib) = match self.base {
            _ if matches!(displacement, Displacement::Relative) => (RBP, None),
            Some(Operand { class: class::RIP | class::EIP, .. }) => (RBP, None),
            None => (RSP, sib(RBP)),
            Some(base) => {
                rex |= if base.number >= 8 { REX_B } else { 0 };
                let base = base.number as u8 & 7;
                let mode;
                (mode, displacement) = match displacement {
                    Displacement::Known(0, _) if base != RBP => (0x00, Displacement::Known(0, 0)),
                    Displacement::Known(number @ -128..=127, _) => (0x40, Displacement::Known(number & 0xFF, 1)),
                    long => (0x80, long),
                };
                if index.is_some() || base == RSP { (mode | RSP, sib(base)) } else { (mode | base, None) }
            }
        };
        let absolute = self.base.or(self.index).is_none() && sib.is_some();
        let (segment, value) = (self.segment_prefix(), self.value);
        Ok(Address { segment, narrow, absolute, rex, modrm, sib, displacement, value })
    }
}

impl<'d> Address<'d> {
    /// Copies the instruction's operands to `collapsed`, with one of a memory class for `[ … ]`. Its number is that of
    /// its index register.
    #[inline]
    pub fn collapse(draft: &Draft<'d>, collapsed: &mut ArrayVec<Operand, MAX_OPERANDS>) -> Result<Option<Self>> {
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
                operand = Operand { class, number: terms.index.map_or(0, |index| index.number), span };
                (address, rest) = (Some(terms.encode(draft)?), after);
            }
            collapsed.try_push(operand).ok();
        }
        Ok(address)
    }
}
