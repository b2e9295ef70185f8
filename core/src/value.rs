//! Values that may depend on things that one line cannot know: later labels, other sections, imports.

use bas_tables::{Origin, Run};
use serde::{Deserialize, Serialize};

use crate::error::{Misfit, Span};
use crate::int::{Calculated, Int, Op};
use crate::memory::Index;

/// An unknown in an [`Expr`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Base {
    /// Zero.
    #[default]
    None,
    /// The address of the object's section with this number.
    Section(Index),
    /// The value of the object's import with this number.
    Import(Index),
    /// A symbol that the source has yet to define. No object holds one.
    #[serde(skip)]
    #[doc(hidden)]
    Awaited(Index),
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
    #[inline]
    pub(crate) const fn new(left: Base, number: Int) -> Self {
        Self { left, number, op: Op::Add, right: Base::None, here: 0, slice: None }
    }

    /// Whether it is just its number.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        matches!(self, Self { left: Base::None, right: Base::None, here: 0, slice: None, .. })
    }

    /// The number, if it depends on nothing.
    #[inline]
    pub(crate) fn plain(&self) -> Option<Int> {
        self.is_plain().then_some(self.number)
    }

    /// Becomes `self op other`, folded as far as it is known.
    ///
    /// An unknown may be offset by a number, added to or subtracted from one other unknown, or be the right operand of
    /// a number. Anything more is too complex.
    pub(crate) fn apply(&mut self, op: Op, other: &Self, width: u32) -> Calculated {
        let require = |simple: bool| if simple { Ok(()) } else { Err(Misfit::TooComplex) };
        require(matches!((self.slice, other.slice, other.right), (None, None, Base::None)))?;
        if matches!(op, Op::Add | Op::Subtract) {
            let here = i32::from(self.here) + i32::from(other.here) * if op == Op::Add { 1 } else { -1 };
            self.here = here as i8;
            require(here == self.here.into() && matches!(self.op, Op::Add | Op::Subtract))?;
            self.number.apply(op, &other.number, width)?;
        } else {
            require(self.is_plain())?;
            if other.is_plain() {
                return self.number.apply(op, &other.number, width);
            }
            require(other.number.is_zero() && other.here == 0)?;
        }
        match (self.left, op, other.left) {
            (.., Base::None) => {}
            (Base::None, Op::Add, _) => self.left = other.left,
            (Base::Section(left), Op::Subtract, Base::Section(right)) if left == right => self.left = Base::None,
            _ => {
                require(matches!(self.right, Base::None))?;
                (self.op, self.right) = (op, other.left);
            }
        }
        Ok(())
    }

    /// [`apply`](Self::apply), by value.
    pub(crate) fn combine(mut self, op: Op, other: Self, width: u32) -> Result<Self, Misfit> {
        self.apply(op, &other, width)?;
        Ok(self)
    }

    /// Keeps only the given bits.
    pub(crate) fn cut(&mut self, bits: Run) -> Calculated {
        if self.is_plain() {
            return cut(&mut self.number, Some(bits));
        }
        self.slice.replace(bits).map_or(Ok(()), |_| Err(Misfit::TooComplex))
    }

    /// [`cut`](Self::cut), by value.
    pub(crate) fn sliced(mut self, bits: Run) -> Result<Self, Misfit> {
        self.cut(bits)?;
        Ok(self)
    }

    /// The value, given those of the unknowns, on a platform of `width` bits.
    #[inline]
    pub(crate) fn evaluate(&self, mut left: Int, right: Int, here: u64, width: u32) -> Result<Int, Misfit> {
        left.add(&self.number);
        if self.right != Base::None {
            left.check()?;
            left.apply(self.op, &right, width)?;
        }
        self.conclude(&mut left, here)?;
        Ok(left)
    }

    /// Turns `(left + number) op right` into the value, for an instruction or datum at `here`. If the unknowns cancel,
    /// that starts as just `number`.
    #[inline]
    pub(crate) fn conclude(&self, value: &mut Int, here: u64) -> Calculated {
        let here = Int::from(here);
        for _ in 0..self.here.unsigned_abs() {
            if self.here < 0 { value.subtract(&here) } else { value.add(&here) }
        }
        cut(value, self.slice)
    }
}

#[inline]
fn cut(number: &mut Int, slice: Option<Run>) -> Calculated {
    if let Some(Run { lsb, width }) = slice {
        number.shift_right(lsb.into());
        number.truncate(width.into());
    }
    number.check()
}

impl From<Int> for Expr {
    #[inline]
    fn from(number: Int) -> Self {
        Self::new(Base::None, number)
    }
}

/// Measures `place` from `origin`, for an instruction or datum at `here`.
#[inline]
pub(crate) fn rebase(place: &mut Int, origin: Origin, here: u64) -> Calculated {
    let within: u32 = match origin {
        Origin::Value | Origin::Address => return Ok(()),
        Origin::Distance => 0,
        Origin::Word => 3,
        Origin::Page => {
            *place = Int::from_parts(place.bits() & !0xFFF, place.is_negative());
            0xFFF
        }
    };
    place.subtract(&Int::from(here & !u64::from(within)));
    place.check()
}

/// [`rebase`], by value.
#[inline]
pub(crate) fn measure(origin: Origin, mut place: Int, here: u64) -> Result<Int, Misfit> {
    rebase(&mut place, origin, here)?;
    Ok(place)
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
#[repr(C)]
pub(crate) struct Value {
    pub sense: Sense,
    pub expr: Expr,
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
