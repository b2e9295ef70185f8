//! Numeric tokens. A literal keeps its exact value until its type is known.

use super::Fault;
use super::decimal::Binary;
use super::types::Type;
use crate::input::{BadDigits, Digits};

#[derive(Clone, Copy, Default)]
pub(super) struct Literal {
    number: Binary,
    negative: bool,
    /// It has a point or an exponent, or is too large for any integer.
    pub is_float: bool,
    pub suffix: Option<Type>,
}

/// Whether a token is numeric.
#[inline]
pub(super) fn is_numeric(token: &[u8]) -> bool {
    matches!(token, [b'0'..=b'9' | b'-' | b'.', ..])
}

/// Splits a type off the end. The digits of a hexadecimal number take what looks like that of a float.
fn suffix(text: &[u8], is_hex: bool) -> (&[u8], Option<Type>) {
    let start = text.iter().rposition(|&byte| byte == b'i' || (byte == b'f' && !is_hex));
    let split = start.and_then(|start| text.split_at_checked(start));
    split.and_then(|(body, name)| Some((body, Some(Type::named(name)?)))).unwrap_or((text, None))
}

/// Splits at the first of two bytes.
fn split(text: &[u8], at: [u8; 2]) -> (&[u8], Option<&[u8]>) {
    let mut parts = text.splitn(2, |byte| at.contains(byte));
    (parts.next().unwrap_or_default(), parts.next())
}

/// `DIGIT* (. DIGIT*)? ((e|E) (+|-)? DIGIT+)?`, with a digit before the exponent.
fn decimal(text: &[u8]) -> Option<Binary> {
    let (digits, exponent) = split(text, *b"eE");
    let (whole, fraction) = split(digits, *b"..");
    let fraction = fraction.unwrap_or_default();
    let (sign, exponent) = match exponent.unwrap_or(b"0") {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let filled = whole.len() + fraction.len() > 0 && !exponent.is_empty();
    if !filled || ![whole, fraction, exponent].iter().all(|part| part.iter().all(u8::is_ascii_digit)) {
        return None;
    }
    let exponent = exponent.iter().fold(0, |number, digit| (number * 10 + i32::from(digit & 15)).min(1 << 27));
    Some(Binary::from_decimal(digits, (sign * exponent).saturating_sub(fraction.len() as i32)))
}

impl Literal {
    /// `-? (0x HEX+ | DECIMAL) TYPE?`
    pub fn parse(token: &[u8]) -> Result<Self, Fault> {
        let (negative, text) = token.strip_prefix(b"-").map_or((false, token), |text| (true, text));
        let (base, text) = if let [b'0', b'x' | b'X', text @ ..] = text { (16, text) } else { (10, text) };
        let (text, suffix) = suffix(text, base == 16);
        let (number, is_float) = match (Digits { text, base }).value(false) {
            Ok(whole) => (Binary { magnitude: whole.bits(), exponent: 0 }, false),
            Err(BadDigits::TooLarge) if base == 16 || suffix.is_some_and(Type::is_integer) => {
                return Err(Fault::LiteralRange);
            }
            Err(_) if base == 16 || suffix.is_some_and(Type::is_integer) => return Err(Fault::Number),
            Err(_) => (decimal(text).ok_or(Fault::Number)?, true),
        };
        Ok(Self { number, negative, is_float, suffix })
    }

    /// The value that stands for poison of this type.
    pub fn zero(ty: Type) -> Self {
        Self { suffix: Some(ty), ..Self::default() }
    }

    /// Its type where one like `wanted` is needed.
    pub fn ty(&self, wanted: Type) -> Type {
        match self.suffix {
            Some(ty) => ty,
            None if wanted.is_float() || (wanted.is_integer() && !self.is_float) => wanted,
            None if self.is_float => Type::F64,
            None => Type::I64,
        }
    }

    /// Its bits as a `ty`, if it is in range.
    pub fn bits(&self, ty: Type) -> Option<u64> {
        let (magnitude, sign) = (self.number.magnitude, 1u64.wrapping_shl(ty.bits() - 1));
        let float = match ty {
            Type::F32 => self.number.round(23, 8),
            Type::F64 => self.number.round(52, 11),
            _ if self.negative => return (magnitude <= sign).then_some(magnitude.wrapping_neg()),
            _ => return (magnitude <= ty.mask()).then_some(magnitude),
        };
        float.map(|bits| if self.negative { bits | sign } else { bits })
    }

    /// Its value, if it is a whole number from 0 to `limit`.
    pub fn count(&self, limit: u32) -> Result<u32, Fault> {
        let is_whole = self.ty(Type::I64).is_integer() && (!self.negative || self.number.magnitude == 0);
        let count = u32::try_from(self.number.magnitude).ok().filter(|&count| is_whole && count <= limit);
        count.ok_or(Fault::Count(limit))
    }
}
