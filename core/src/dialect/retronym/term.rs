//! One value of an expression, and arithmetic on it.

use bas_tables::Run;

use super::Fault;
use crate::error::{self, Misfit};
use crate::int::{Int, Op};
use crate::value::Expr;

type Result<T> = core::result::Result<T, error::Fault>;

/// The platform width. It matters only to shifts, which Retronym lacks.
pub(super) const WIDTH: u32 = 32;

#[derive(Clone, Copy)]
pub(super) enum Term {
    Whole(Int),
    Float(f64),
    /// Made from a label, which may be placed or not.
    Label(Expr),
    /// Made from a constant of another file.
    Import(Expr),
}

/// What takes one term, or two, and gives one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Negate,
    /// `lo` or `hi`, by the first bit that it keeps.
    Byte(u8),
    /// `+ - * /`
    Binary(Op),
    Power,
}

impl Term {
    pub const ZERO: Self = Self::Whole(Int::ZERO);

    /// As a stored value or an operand, which must be whole.
    #[inline]
    pub fn expr(&self) -> Result<Expr> {
        match *self {
            Self::Whole(number) => Ok(number.into()),
            Self::Label(expr) | Self::Import(expr) => Ok(expr),
            Self::Float(number) => whole(number).map(Expr::from),
        }
    }

    /// As a number that is whole and known.
    pub fn known(&self) -> Result<Int> {
        self.expr()?.plain().ok_or(Fault::Unknown.into())
    }

    /// As a number of times, with the greatest `u32` for any more.
    pub fn count(&self) -> Result<u32> {
        let count = self.known()?;
        if count.is_negative() { Err(Fault::NegativeCount.into()) } else { Ok(count.to().unwrap_or(u32::MAX)) }
    }

    fn float(&self) -> Option<f64> {
        if let Self::Float(number) = *self { Some(number) } else { self.known().ok().map(|number| number.get() as f64) }
    }

    fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    fn is_unplaced(&self) -> bool {
        matches!(self, Self::Label(expr) if expr.plain().is_none())
    }
}

fn whole(number: f64) -> Result<Int> {
    let whole = Int::new(number as i128).ok_or(Misfit::Overflow)?;
    if whole.get() as f64 == number { Ok(whole) } else { Err(Fault::Fraction.into()) }
}

fn finite(number: f64) -> Result<Term> {
    if number.is_finite() { Ok(Term::Float(number)) } else { Err(Fault::FloatOverflow.into()) }
}

/// Says what went wrong with a label in Retronym's own terms.
fn relocatable(result: core::result::Result<Expr, Misfit>) -> Result<Expr> {
    result.map_err(|misfit| if misfit == Misfit::TooComplex { Fault::Unplaced.into() } else { misfit.into() })
}

impl Operator {
    pub fn is_prefix(self) -> bool {
        matches!(self, Self::Negate | Self::Byte(_))
    }

    /// `left self right`. A prefix has zero on its left.
    pub fn apply(self, left: &Term, right: &Term) -> Result<Term> {
        match self {
            Self::Negate => binary(Op::Subtract, left, right),
            Self::Binary(op) => binary(op, left, right),
            Self::Power => power(left, right),
            Self::Byte(lsb) => {
                let expr = relocatable(right.expr()?.sliced(Run { lsb, width: 8 }))?;
                Ok(expr.plain().map_or(Term::Label(expr), Term::Whole))
            }
        }
    }
}

fn binary(op: Op, left: &Term, right: &Term) -> Result<Term> {
    if let (Term::Whole(left), Term::Whole(right)) = (left, right) {
        return Ok(Term::Whole(op.apply(*left, *right, WIDTH)?));
    }
    if (left.is_float() || right.is_float())
        && let (Some(left), Some(right)) = (left.float(), right.float())
    {
        return match op {
            Op::Add => finite(left + right),
            Op::Subtract => finite(left - right),
            Op::Multiply => finite(left * right),
            _ if right == 0.0 => Err(Misfit::DivisionByZero.into()),
            _ => finite(left / right),
        };
    }
    let from_label = matches!(left, Term::Label(_));
    if right.is_unplaced() && !((op == Op::Add && !left.is_unplaced()) || (op == Op::Subtract && from_label)) {
        return Err(Fault::Unplaced.into());
    }
    let expr = relocatable(left.expr()?.combine(op, right.expr()?, WIDTH))?;
    Ok(if from_label || matches!(right, Term::Label(_)) { Term::Label(expr) } else { Term::Import(expr) })
}

/// Exact for whole numbers, unless the exponent is negative.
fn power(base: &Term, exponent: &Term) -> Result<Term> {
    let times = exponent.known()?;
    let inexact = base.is_float() || exponent.is_float() || times.is_negative();
    let base = if inexact { Term::Float(base.float().ok_or(Fault::Unknown)?) } else { Term::Whole(base.known()?) };
    let (one, magnitude) = (Term::Whole(1u64.into()), times.get().unsigned_abs());
    let mut result = if inexact { Term::Float(1.0) } else { one };
    for bit in (0..u128::BITS - magnitude.leading_zeros()).rev() {
        result = binary(Op::Multiply, &result, &result)?;
        if magnitude >> bit & 1 != 0 {
            result = binary(Op::Multiply, &result, &base)?;
        }
    }
    if times.is_negative() { binary(Op::Divide, &one, &result) } else { Ok(result) }
}
