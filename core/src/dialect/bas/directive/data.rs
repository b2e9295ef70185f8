//! The directives that take values: `.b` to `.b8`, `.skip`, `.align` and `.const`; and `.incbin`.

use bas_tables::{Field, Range};

use super::{Directive, Due, Expected, Fault, Kind, Name, State, Text, Token};
use crate::Wanted;
use crate::emit::{Blame, Emitter, Result};
use crate::encode::Encoder;
use crate::error::{Filling, Misfit};
use crate::input::NAME;
use crate::names::Scope;
use crate::value::{Sense, Value};

#[inline]
pub(in crate::dialect::bas) fn datum(bytes: u8, value: &Value, out: &mut Emitter<'_>) -> Result {
    out.datum(&Field::new(Range::Either, bytes * 8), value)
}

/// A size, which is known at its line and has no sign.
fn size(value: &Value, out: &mut Emitter<'_>) -> Result<u64> {
    let number = match (value.sense, value.expr.plain()) {
        (Sense::Plus | Sense::Minus, _) => Err(Misfit::SignRefused),
        (Sense::Unsigned | Sense::Number, Some(number)) => Ok(number),
        _ => out.site(value.span)?.known(value),
    };
    let filling = Filling { field: Field::new(Range::Count, 64), value: number.blame(value.span, out)? };
    filling.pack().map_err(|misfit| out.error_in(value.span, misfit.into(), &filling))
}

/// An alignment of at least `least`, as a power of 2.
fn alignment(value: &Value, least: u8, out: &mut Emitter<'_>) -> Result<u8> {
    let size = size(value, out)?;
    let allowed = size.is_power_of_two() && (least.into()..=1 << 32).contains(&size);
    if allowed { Ok(size.trailing_zeros() as u8) } else { Err(out.error(value.span, Fault::Alignment(least))) }
}

impl Directive<'_> {
    /// A complete value. It is a `numeral` if it starts with a literal or a constant.
    pub(super) fn value(
        &mut self,
        value: &Value,
        numeral: bool,
        encoder: &mut Encoder<'_>,
        out: &mut Emitter<'_>,
    ) -> Result {
        match self.name {
            Name::Data(bytes) => datum(bytes, value, out),
            Name::Skip => size(value, out).and_then(|count| out.skip(count, value.span)),
            Name::Align => alignment(value, 1, out).and_then(|align| encoder.align(align, value.span, out)),
            Name::Const => self.constant(value, numeral, out),
            _ if !numeral => Err(out.error(value.span, Misfit::Unknown)),
            _ => alignment(value, 2, out).map(|align| self.section.align = Some(align)),
        }
    }

    /// constant = name ","? value
    pub(super) fn constant_name(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        if token.kind != Kind::Word || !token.text.iter().all(|&byte| NAME.has(byte)) {
            return Err(token.unexpected(Expected::Name, out));
        }
        self.symbol = Some((out.symbol(Scope::CONSTANT, token.text, token.span)?, token.span));
        Ok(State::Sub { due: Due::Value, separated: false })
    }

    fn constant(&mut self, value: &Value, numeral: bool, out: &mut Emitter<'_>) -> Result {
        let number = value.expr.plain().filter(|_| numeral).ok_or(Fault::NotConstant).blame(value.span, out)?;
        if !matches!(number.get() >> 32, 0 | -1) && out.need_cpu(value.span)?.width() == 32 {
            return Err(out.error(value.span, Fault::ConstantRange(33)));
        }
        self.symbol.take().map_or(Ok(()), |(id, span)| out.constant(id, number, span))
    }

    pub(super) fn incbin(&self, out: &mut Emitter<'_>) -> Result {
        // This finds a section that takes no bytes, so that the file's chunks do not each report it.
        out.bytes(&[], self.quote)?;
        out.request(Wanted::Binary, self.string(Text::Name).unwrap_or_default(), self.quote)
    }
}
