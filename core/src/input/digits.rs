//! Turns digits into a number.

use crate::Int;

/// Why a run of bytes is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadDigits {
    Empty,
    /// This byte is no digit of the base.
    Digit(u8),
    /// It needs more than 65 bits.
    TooLarge,
}

/// The digits of a whole number, in a base up to 16.
#[derive(Clone, Copy)]
pub(crate) struct Digits<'t> {
    pub text: &'t [u8],
    pub base: u8,
}

/// The worth of a digit, or at least 16 for any other byte.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn digit(byte: u8) -> u8 {
    let (decimal, letter) = (byte.wrapping_sub(b'0'), (byte | 0x20).wrapping_sub(b'a'));
    if decimal < 10 { decimal } else { letter.saturating_add(10) }
}

impl Digits<'_> {
    /// The number, or its negative.
    #[inline]
    pub fn value(self, negative: bool) -> Result<Int, BadDigits> {
        let mut number = Int::ZERO;
        self.read(negative, &mut number).map(|()| number)
    }

    /// Appends the digits to `number`, which is `negative` or not.
    #[inline]
    pub fn read(self, negative: bool, number: &mut Int) -> Result<(), BadDigits> {
        let mut outcome = if self.text.is_empty() { Err(BadDigits::Empty) } else { Ok(()) };
        for &byte in self.text {
            let worth = digit(byte);
            if worth >= self.base {
                return Err(BadDigits::Digit(byte));
            }
            let scaled = number.multiply(&mut u64::from(self.base).into());
            let worth = i32::from(worth);
            number.add(&i64::from(if negative { -worth } else { worth }).into());
            if scaled.and(number.check()).is_err() {
                outcome = Err(BadDigits::TooLarge);
            }
        }
        outcome
    }
}
