//! Decides whether a value is known at a given place, and what it means in a field there.

use bas_tables::{Field, Origin, Range};

use crate::error::{Filling, Misfit};
use crate::int::{Int, Op};
use crate::value::{Base, Expr, Sense, Value, rebase};

/// The place of an instruction or datum.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// Its section, or nothing if that has an address.
    pub base: Base,
    /// Its distance from `base`.
    pub here: u64,
    /// `base` is a multiple of 2 to this power.
    pub align: u8,
}

/// Whether a field's number is measured from somewhere near it.
#[inline]
fn is_relative(origin: Origin) -> bool {
    !matches!(origin, Origin::Value | Origin::Address)
}

impl Value {
    #[inline]
    fn is_place(&self) -> bool {
        matches!(self.sense, Sense::Address | Sense::Label)
    }

    /// Whether it is a number in a field that counts from the word. Like any number, it is the distance from here.
    #[inline]
    pub(super) fn needs_here(&self, origin: Origin) -> bool {
        origin == Origin::Word && !self.is_place()
    }

    /// The sign rules: how the value was written narrows a field's range, and says what it is measured from.
    #[inline]
    fn adapt(&self, field: &mut Field) -> Result<(), Misfit> {
        let relative = is_relative(field.origin);
        match self.sense {
            Sense::Unsigned if relative => return Err(Misfit::SignNeeded),
            Sense::Plus | Sense::Minus if field.range == Range::Count && !relative => return Err(Misfit::SignRefused),
            Sense::Plus | Sense::Minus if field.range == Range::Either => field.range = Range::Signed,
            Sense::Label if field.origin == Origin::Value => field.origin = Origin::Distance,
            _ => {}
        }
        match field.origin {
            _ if !relative || self.is_place() => {}
            Origin::Word if self.expr.slice.is_some() => return Err(Misfit::TooComplex),
            Origin::Word => {}
            // A number is the distance itself.
            _ => field.origin = Origin::Value,
        }
        Ok(())
    }
}

impl Site {
    /// Sets `number` to `expr` measured from `origin`. That is [`Misfit::Unknown`] unless it is the same wherever the
    /// sections are loaded.
    #[inline]
    pub fn resolve(&self, expr: &Expr, origin: Origin, number: &mut Int) -> Result<(), Misfit> {
        *number = expr.number;
        // Nearly every value is a number, or a jump to a plain label.
        if cfg!(not(target_os = "none")) && matches!(expr, Expr { right: Base::None, here: 0, slice: None, .. }) {
            match origin {
                Origin::Value | Origin::Address if expr.left == Base::None => return Ok(()),
                Origin::Distance if expr.left == self.base => return rebase(number, origin, self.here),
                Origin::Distance => return Err(Misfit::Unknown),
                _ => {}
            }
        }
        self.resolve_any(expr, origin, number)
    }

    #[inline(never)]
    fn resolve_any(&self, expr: &Expr, origin: Origin, number: &mut Int) -> Result<(), Misfit> {
        if !self.cancels(expr, origin) {
            return Err(Misfit::Unknown);
        }
        expr.conclude(number, self.here)?;
        rebase(number, origin, self.here)
    }

    /// Whether each unknown is added as often as it is subtracted.
    #[inline]
    fn cancels(&self, expr: &Expr, origin: Origin) -> bool {
        let (mut own, subtracts) = (i32::from(expr.here), expr.op == Op::Subtract);
        if !matches!((expr.left, expr.right), (Base::Section(left), Base::Section(right)) if left == right && subtracts)
        {
            let (Some(left), Some(right)) = (self.share(&expr.left), self.share(&expr.right)) else { return false };
            own += if subtracts { left - right } else { left + right };
        }
        let align = match origin {
            _ if matches!(self.base, Base::None) => return true,
            Origin::Value | Origin::Address => return own == 0,
            Origin::Distance => 0,
            Origin::Word => 2,
            Origin::Page => 12,
        };
        own == 1 && expr.slice.is_none() && self.align >= align
    }

    /// How many times `base` holds the start of this section, unless it is another unknown.
    #[inline]
    fn share(&self, base: &Base) -> Option<i32> {
        match (base, self.base) {
            (Base::None, _) => Some(0),
            (&Base::Section(section), Base::Section(own)) if section == own => Some(1),
            _ => None,
        }
    }

    /// Sets `number` to `value` as a plain number, if it is known.
    #[inline]
    pub fn read(&self, value: &Value, number: &mut Int) -> Result<(), Misfit> {
        self.resolve(&value.expr, if value.sense == Sense::Label { Origin::Distance } else { Origin::Value }, number)
    }

    /// The bits for `value` in the field of `filling`, which is left as the sign rules and this place make it.
    /// [`Misfit::Unknown`] calls for a hole.
    #[inline]
    pub fn fit(&self, value: &Value, filling: &mut Filling) -> Result<u64, Misfit> {
        value.adapt(&mut filling.field)?;
        let (origin, mut expr) = (filling.field.origin, &value.expr);
        let mut copy;
        if value.needs_here(origin) {
            copy = *expr;
            copy.here = copy.here.wrapping_add(1);
            expr = &copy;
        }
        self.resolve(expr, origin, &mut filling.value)?;
        filling.pack()
    }
}
