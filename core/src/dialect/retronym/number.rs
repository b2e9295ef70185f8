//! Reads literals.

use super::Fault;
use super::token::Token;
use crate::input::digit;

/// `hexadecimal = "$" digit{1,8}`, `binary = "%" digit{1,32}`, with `bits` to a digit.
#[inline]
pub(super) fn packed(text: &[u8], bits: u8, most: u8) -> Token<'static> {
    let push = |number: u64, &byte: &u8| (digit(byte) >> bits == 0).then(|| number << bits | u64::from(digit(byte)));
    match text.iter().try_fold(0, push) {
        Some(_) if text.len() > most.into() => Token::Bad(Fault::Digits(most)),
        Some(number) if !text.is_empty() => Token::Whole(number),
        _ => Token::Bad(Fault::Number),
    }
}

/// `decimal = digit+`, if it fits 64 bits.
#[inline]
pub(super) fn decimal(text: &[u8]) -> Option<u64> {
    let push = |number: u64, &byte: &u8| number.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into());
    text.iter().try_fold(0, push)
}

fn are_digits(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

/// `number / 10`, a byte at a time. The compiler's 128-bit division would cost a firmware kilobytes.
fn tenth(number: u128) -> u128 {
    let mut rest = 0u16;
    u128::from_be_bytes(number.to_be_bytes().map(|byte| {
        let part = rest << 8 | u16::from(byte);
        rest = part % 10;
        (part / 10) as u8
    }))
}

/// `float = digit+ ("." digit+)? (("e" | "E") ("+" | "-")? digit+)?`
pub(super) fn float(text: &[u8]) -> Token<'static> {
    let mut parts = text.splitn(2, |byte| matches!(byte, b'e' | b'E'));
    match (parts.next().and_then(Mantissa::read), parts.next()) {
        _ if are_digits(text) => Token::Bad(Fault::Digits(19)),
        (Some(mantissa), exponent) => mantissa.raised(false, exponent.unwrap_or(b"0")),
        (None, _) => Token::Bad(Fault::Number),
    }
}

/// The part of a float before its exponent: `digits` × 10 to the power `tens`.
///
/// The standard library's parser would cost a firmware kilobytes of tables. This one works with 120 bits, which leaves
/// more than 50 to spare when the result is rounded to 53.
#[derive(Clone, Copy, Default)]
pub(super) struct Mantissa {
    digits: u128,
    tens: i32,
}

impl Mantissa {
    /// Below this, the digits can be multiplied by 10.
    const ROOMY: u128 = 1 << 124;

    pub fn read(text: &[u8]) -> Option<Self> {
        let (mut all, mut parts) = (Self::default(), text.splitn(2, |&byte| byte == b'.'));
        for (part, tens) in [(parts.next()?, 0), (parts.next().unwrap_or(b"0"), -1)] {
            if !are_digits(part) {
                return None;
            }
            for &byte in part {
                let kept = all.digits < Self::ROOMY;
                if kept {
                    all.digits = all.digits * 10 + u128::from(digit(byte));
                }
                all.tens = all.tens.saturating_add(tens + i32::from(!kept));
            }
        }
        Some(all)
    }

    /// The float with this exponent.
    pub fn raised(self, negative: bool, exponent: &[u8]) -> Token<'static> {
        if !are_digits(exponent) {
            return Token::Bad(Fault::Number);
        }
        let exponent = decimal(exponent).and_then(|exponent| exponent.try_into().ok()).unwrap_or(i32::MAX);
        let tens = self.tens.saturating_add(if negative { -exponent } else { exponent }).clamp(-400, 400);
        let (mut digits, mut twos) = (self.digits, 0i32);
        for _ in 0..tens.unsigned_abs() {
            // Keep 124 bits, then take the next power of 10.
            let spare = digits.leading_zeros();
            (digits, twos) = (digits.unbounded_shl(spare) >> 4, twos + 4 - spare as i32);
            digits = if tens > 0 { digits * 10 } else { tenth(digits) };
        }
        let factor = if twos > 0 { 2.0 } else { 0.5 };
        let number = (0..twos.unsigned_abs()).fold(digits as f64, |number, _| number * factor);
        if number.is_finite() { Token::Float(number) } else { Token::Bad(Fault::FloatOverflow) }
    }
}
