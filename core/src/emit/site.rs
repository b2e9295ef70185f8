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

    /// What is measured from `origin`. A number is the distance from here even if the field counts from the word.
    #[inline]
    pub(super) fn target(&self, origin: Origin) -> Expr {
        let from_here = origin == Origin::Word && !self.is_place();
        Expr { here: self.expr.here.saturating_add(from_here.into()), ..self.expr }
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
        let sign = if expr.op == Op::Subtract { -1 } else { 1 };
        let (mut own, mut others) = (i32::from(expr.here), 0);
        for (base, sign) in [(expr.left, 1), (expr.right, sign)] {
            match base {
                Base::None => {}
                _ if base == self.base => own += sign,
                Base::Section(_) if expr.left == expr.right => others += sign,
                _ => return false,
            }
        }
        let align = match origin {
            _ if self.base == Base::None => return others == 0,
            Origin::Value | Origin::Address => return others == 0 && own == 0,
            Origin::Distance => 0,
            Origin::Word => 2,
            Origin::Page => 12,
        };
        others == 0 && own == 1 && expr.slice.is_none() && self.align >= align
    }

    /// `value` as a plain number, if it is known.
    #[inline]
    pub fn known(&self, value: &Value) -> Result<Int, Misfit> {
        let (mut number, origin) =
            (Int::ZERO, if value.sense == Sense::Label { Origin::Distance } else { Origin::Value });
        self.resolve(&value.expr, origin, &mut number).map(|()| number)
    }

    /// The bits for `value` in the field of `filling`, which is left as the sign rules and this place make it.
    /// [`Misfit::Unknown`] calls for a hole.
    #[inline]
    pub fn fit(&self, value: &Value, filling: &mut Filling) -> Result<u64, Misfit> {
        value.adapt(&mut filling.field)?;
        match filling.field.origin {
            origin @ Origin::Word => self.resolve(&value.target(origin), origin, &mut filling.value)?,
            origin => self.resolve(&value.expr, origin, &mut filling.value)?,
        }
        filling.pack()
    }
}
