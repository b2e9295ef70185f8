//! Values that may depend on things that one line cannot know: later labels, other sections, imports.

use bas_tables::{Origin, Run};
use serde::{Deserialize, Serialize};

use crate::error::{Misfit, Span};
use crate::int::{Int, Op};

/// An unknown in an [`Expr`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Base {
    /// Zero.
    #[default]
    None,
    /// The address of the object's section with this number.
    Section(u32),
    /// The value of the object's import with this number.
    Import(u32),
    /// A symbol that the source has yet to define. No object holds one.
    #[serde(skip)]
    #[doc(hidden)]
    Awaited(u32),
}

/// `slice(((left + number) op right) + here × P)`, where P is the address of the instruction or datum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Expr {
    /// Added to `number` to make the left operand.
    pub left: Base,
    /// The known part.
    pub number: Int,
    /// The operator.
    pub op: Op,
    /// The right operand.
    pub right: Base,
    /// How many times P is added.
    pub here: i8,
    /// The bits that are kept, as an unsigned number.
    pub slice: Option<Run>,
}

impl Expr {
    /// The address of the instruction or datum that holds it.
    pub(crate) const HERE: Self = Self { here: 1, ..Self::new(Base::None, Int::ZERO) };

    #[inline]
    pub(crate) const fn new(left: Base, number: Int) -> Self {
        Self { left, number, op: Op::Add, right: Base::None, here: 0, slice: None }
    }

    /// The number, if it depends on nothing.
    #[inline]
    pub(crate) fn plain(&self) -> Option<Int> {
        let plain = self.left == Base::None && self.right == Base::None && self.here == 0 && self.slice.is_none();
        plain.then_some(self.number)
    }

    /// `self op other`, folded as far as it is known.
    ///
    /// An unknown may be offset by a number, added to or subtracted from one other unknown, or be the right operand of
    /// a number. Anything more is [`Misfit::TooComplex`].
    pub(crate) fn combine(self, op: Op, other: Self, width: u32) -> Result<Self, Misfit> {
        if let (Some(left), Some(right)) = (self.plain(), other.plain()) {
            return op.apply(left, right, width).map(Self::from);
        }
        if self.slice.is_some() || other.slice.is_some() || other.right != Base::None {
            return Err(Misfit::TooComplex);
        }
        if !matches!(op, Op::Add | Op::Subtract) {
            let simple = self.plain().is_some() && other == Self::new(other.left, Int::ZERO);
            return if simple { Ok(Self { op, right: other.left, ..self }) } else { Err(Misfit::TooComplex) };
        }
        let here = if op == Op::Add { self.here.checked_add(other.here) } else { self.here.checked_sub(other.here) };
        let here = here.filter(|_| matches!(self.op, Op::Add | Op::Subtract)).ok_or(Misfit::TooComplex)?;
        let sum = Self { number: op.apply(self.number, other.number, width)?, here, ..self };
        Ok(match (self.left, self.right, other.left) {
            (_, _, Base::None) => sum,
            (Base::None, ..) if op == Op::Add => Self { left: other.left, ..sum },
            (left @ Base::Section(_), _, right) if left == right && op == Op::Subtract => {
                Self { left: Base::None, ..sum }
            }
            (_, Base::None, right) => Self { op, right, ..sum },
            _ => return Err(Misfit::TooComplex),
        })
    }

    /// The given bits of `self`.
    pub(crate) fn sliced(self, bits: Run) -> Result<Self, Misfit> {
        let sliced = Self { slice: Some(bits), ..self };
        match (self.slice, self.plain()) {
            (Some(_), _) => Err(Misfit::TooComplex),
            (None, Some(_)) => sliced.evaluate(Int::ZERO, Int::ZERO, 0, 64).map(Self::from),
            (None, None) => Ok(sliced),
        }
    }

    /// The value, given those of the unknowns, on a platform of `width` bits.
    #[inline]
    pub(crate) fn evaluate(&self, left: Int, right: Int, here: u64, width: u32) -> Result<Int, Misfit> {
        let mut value = left.get() + self.number.get();
        if self.right != Base::None {
            value = self.op.apply(Int::new(value).ok_or(Misfit::Overflow)?, right, width)?.get();
        }
        value += i128::from(self.here) * i128::from(here);
        if let Some(Run { lsb, width }) = self.slice {
            value = value >> lsb.min(65) & ((1 << width.min(65)) - 1);
        }
        Int::new(value).ok_or(Misfit::Overflow)
    }
}

impl From<Int> for Expr {
    #[inline]
    fn from(number: Int) -> Self {
        Self::new(Base::None, number)
    }
}

/// What `place` is when measured from `origin`, for an instruction or datum at `here`.
#[inline]
pub(crate) fn measure(origin: Origin, place: Int, here: u64) -> Result<Int, Misfit> {
    let (place, start) = match origin {
        Origin::Value | Origin::Address => return Ok(place),
        Origin::Distance => (place.get(), here),
        Origin::Word => (place.get(), here & !3),
        Origin::Page => (place.get() & !0xFFF, here & !0xFFF),
    };
    Int::new(place - i128::from(start)).ok_or(Misfit::Overflow)
}

/// How a value was written, which decides what it means in a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    /// A literal with no sign.
    Unsigned,
    /// A literal with `+`.
    Plus,
    /// A literal with `-`, which may be `-0`.
    Minus,
    /// A constant or a computed number. As a jump target it is a distance, like a literal.
    Number,
    /// A place. As a plain value it is its address.
    Address,
    /// A place. As a plain value it is its distance from here.
    Label,
}

/// An operand or datum, as a dialect hands it over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub expr: Expr,
    pub sense: Sense,
    pub span: Span,
}

impl Value {
    /// A computed number.
    pub fn number(number: impl Into<Int>, span: Span) -> Self {
        Self { expr: number.into().into(), sense: Sense::Number, span }
    }

    /// An absolute address, or a part of one.
    pub fn address(expr: Expr, span: Span) -> Self {
        Self { expr, sense: Sense::Address, span }
    }
}
