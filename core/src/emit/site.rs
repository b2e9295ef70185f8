//! Decides whether a value is known at a given place, and what it means in a field there.

use bas_tables::{Field, Origin, Range};

use crate::error::{Misfit, Span};
use crate::int::{Int, Op};
use crate::pack::pack;
use crate::value::{Base, Expr, Sense, Value, measure};

/// The place of an instruction or datum.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// Its section, or nothing if that has an address.
    pub base: Base,
    /// Its distance from `base`.
    pub here: u64,
    /// `base` is a multiple of 2 to this power.
    pub align: u8,
    /// The platform width.
    pub width: u8,
}

/// A field whose value is not known yet.
#[derive(Clone, Copy)]
pub(crate) struct Hole {
    pub field: Field,
    pub expr: Expr,
    pub span: Span,
}

pub(crate) enum Fit {
    /// The field's bits, counted from its first byte.
    Bits(u64),
    Hole(Hole),
}

impl Site {
    /// `expr` measured from `origin`, if that is the same wherever the sections are loaded.
    #[inline]
    pub fn resolve(&self, expr: &Expr, origin: Origin) -> Result<Option<Int>, Misfit> {
        // Nearly every reference is a jump to a plain label.
        if origin == Origin::Distance && (expr.right, expr.here, expr.slice) == (Base::None, 0, None) {
            return (expr.left == self.base).then(|| measure(origin, expr.number, self.here)).transpose();
        }
        self.resolve_any(expr, origin)
    }

    #[inline(never)]
    fn resolve_any(&self, expr: &Expr, origin: Origin) -> Result<Option<Int>, Misfit> {
        if !self.cancels(expr, origin) {
            return Ok(None);
        }
        measure(origin, expr.evaluate(Int::ZERO, Int::ZERO, self.here, self.width.into())?, self.here).map(Some)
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
        match (value.sense, value.expr.plain()) {
            (Sense::Label, _) => self.resolve(&value.expr, Origin::Distance)?.ok_or(Misfit::Unknown),
            (_, Some(number)) => Ok(number),
            (_, None) => self.resolve(&value.expr, Origin::Value)?.ok_or(Misfit::Unknown),
        }
    }

    /// Applies the sign rules, and packs `value` if it is known.
    #[inline]
    pub fn fit(&self, field: &Field, value: &Value) -> Result<Fit, Misfit> {
        // Nearly every reference is a jump to a plain label, which no sign rule concerns.
        if (value.sense, field.origin) == (Sense::Label, Origin::Distance) && cfg!(not(target_os = "none")) {
            return self.fit_as(field, &value.expr, value.span);
        }
        let (mut field, mut expr) = (*field, value.expr);
        let relative = !matches!(field.origin, Origin::Value | Origin::Address);
        match value.sense {
            Sense::Unsigned if relative => return Err(Misfit::SignNeeded),
            Sense::Plus | Sense::Minus if field.range == Range::Count && !relative => return Err(Misfit::SignRefused),
            Sense::Plus | Sense::Minus if field.range == Range::Either => field.range = Range::Signed,
            Sense::Label if field.origin == Origin::Value => field.origin = Origin::Distance,
            _ => {}
        }
        if relative && !matches!(value.sense, Sense::Address | Sense::Label) {
            // A number is the distance itself.
            match (field.origin, expr.slice) {
                (Origin::Word, None) => expr.here = expr.here.saturating_add(1),
                (Origin::Word, Some(_)) => return Err(Misfit::TooComplex),
                _ => field.origin = Origin::Value,
            }
        }
        match expr.plain() {
            Some(number) if matches!(field.origin, Origin::Value | Origin::Address) => {
                pack(&field, number).map(Fit::Bits)
            }
            _ => self.fit_as(&field, &expr, value.span),
        }
    }

    #[inline(always)]
    fn fit_as(&self, field: &Field, expr: &Expr, span: Span) -> Result<Fit, Misfit> {
        match self.resolve(expr, field.origin)? {
            Some(number) => pack(field, number).map(Fit::Bits),
            None => Ok(Fit::Hole(Hole { field: *field, expr: *expr, span })),
        }
    }
}
