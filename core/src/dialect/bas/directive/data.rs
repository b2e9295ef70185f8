//! The directives that take values: `.b` to `.b8`, `.skip`, `.align` and `.const`; and `.incbin`.

use bas_tables::{Field, Range};

use super::super::term::Sort;
use super::{Directive, Due, Expected, Expression, Fault, Kind, Name, State, Token};
use crate::Wanted;
use crate::emit::{Emitter, Result};
use crate::encode::Encoder;
use crate::error::{Filling, Misfit};
use crate::names::Scope;
use crate::value::Value;

#[inline]
pub(in crate::dialect::bas) fn datum(bytes: u8, value: &Value, out: &mut Emitter<'_>) -> Result {
    out.datum(&Field::new(Range::Either, bytes * 8), value)
}

/// A size, which is known at its line and has no sign.
#[inline(never)]
fn size(value: &Value, out: &mut Emitter<'_>) -> Result<u64> {
    let mut filling = Filling::of(&Field::new(Range::Count, 64));
    out.site().fit(value, &mut filling).map_err(|misfit| out.error_in(value.span, misfit.into(), &filling))
}

impl Directive<'_> {
    /// A complete value.
    pub(super) fn value(&mut self, out: &mut Emitter<'_>, read: &Expression, encoder: &mut Encoder<'_>) -> Result {
        match self.name {
            Name::B | Name::B2 | Name::B4 | Name::B8 => datum(1 << self.name as u8, &read.value, out),
            _ => self.known_value(out, read, encoder),
        }
    }

    /// One that must be known at its line.
    #[inline(never)]
    fn known_value(&mut self, out: &mut Emitter<'_>, read: &Expression, encoder: &mut Encoder<'_>) -> Result {
        let (value, is_numeral) = (&read.value, read.sort == Sort::Numeral);
        let least = match self.name {
            Name::Const if is_numeral && value.expr.is_plain() => return self.constant(out, value),
            Name::Const => return Err(out.error(value.span, Fault::NotConstant)),
            Name::Skip | Name::Align => out.need_section(value.span).map(|_| 0)?,
            // A section's alignment is at no place, and must not start the default section.
            _ if is_numeral => 1,
            _ => return Err(out.error(value.span, Misfit::Unknown)),
        };
        let size = size(value, out)?;
        if self.name == Name::Skip {
            return out.skip(size, value.span);
        }
        match (least..33).find(|power| size == 1 << power) {
            None => Err(out.error(value.span, Fault::Alignment(least + 1))),
            Some(power) if self.name == Name::Align => encoder.align(power, value.span, out),
            power => {
                self.section.align = power;
                Ok(())
            }
        }
    }

    /// constant = name ","? value
    pub(super) fn constant_name(&mut self, token: &mut Token<'_, '_>) -> Result<State> {
        if token.kind != Kind::Word || token.text.iter().any(|&byte| Kind::of(byte) != Kind::Word) {
            return Err(token.unexpected(Expected::Name));
        }
        self.due = Due::Value;
        self.declare(token, Scope::CONSTANT).map(|()| State::Sub)
    }

    fn constant(&mut self, out: &mut Emitter<'_>, value: &Value) -> Result {
        let number = value.expr.number;
        if !number.fits_33_bits() && out.need_cpu(value.span)?.width() == 32 {
            return Err(out.error(value.span, Fault::ConstantRange(33)));
        }
        self.symbol.take().map_or(Ok(()), |id| out.constant(id, number, self.span))
    }

    pub(super) fn incbin(&self, out: &mut Emitter<'_>) -> Result {
        // This finds a section that takes no bytes, so that the file's chunks do not each report it.
        out.bytes(&[], self.quote)?;
        out.request(Wanted::Binary, self.string(Due::Name).unwrap_or_default(), self.quote)
    }
}
