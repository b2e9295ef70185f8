//! What an instruction is recalled by: its text around the value, and the kind of that value.

use crate::input::Window;
use crate::value::{Sense, Value};

/// What stood in the place that was cut out of a text.
#[derive(Clone, Copy)]
pub(crate) enum Filling<'v> {
    /// Nothing was cut out.
    Nothing,
    /// A number. That of a label is its distance from the instruction.
    Known(i64, Sense),
    /// A value that this line cannot know, and whether its symbol is defined in the current section.
    Unknown(&'v Value, bool),
}

/// Numbers of one size and sign are encoded alike. The last size has no bound, and is the exception.
#[inline(always)]
pub(super) fn size(number: i64) -> u8 {
    const BY_LENGTH: &[u8; 32] = b"01222222344444445666666666666666";
    let magnitude = (number ^ number >> 63) as u64;
    BY_LENGTH.get((magnitude << 1 | 1).ilog2() as usize).map_or(7, |digit| digit & 7)
}

impl Filling<'_> {
    #[inline(always)]
    fn kind(self) -> u8 {
        match self {
            Self::Nothing => 0,
            Self::Known(number, sense) => (1 + sense as u8) << 4 | u8::from(number < 0) << 3 | size(number),
            Self::Unknown(value, nearby) => 0x80 | (value.sense as u8) << 1 | u8::from(nearby),
        }
    }
}

/// Up to 24 bytes of text, then up to 7 more and a kind, each padded with zeros.
#[derive(Clone, Copy, Default)]
pub(crate) struct Key([u64; 4]);

impl Key {
    /// The first bytes of `before` and `after`, none of which is zero, if they are few enough.
    #[inline(always)]
    pub fn new(before: (&Window<'_>, usize), filling: Filling<'_>, after: (&Window<'_>, usize)) -> Option<Self> {
        let ([a, b, c], [d]) = (words(before)?, words(Some(after).filter(|after| after.1 < 8)?)?);
        Some(Self([a, b, c, d | u64::from(filling.kind()) << 56]))
    }

    /// Stands for an instruction that was never text. Some word is not zero.
    #[inline(always)]
    pub fn of_words([a, b, c]: [u64; 3]) -> Self {
        Self([a, b, c, 0])
    }

    /// Whether the text after the value has a label, which would mean something else the next time.
    pub fn names_label(&self) -> bool {
        (self.0[3] << 8).to_le_bytes().contains(&b':')
    }

    /// Compares word by word, so that `other` can stay in registers.
    #[inline(always)]
    pub(super) fn is(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |differ, (own, other)| differ | own ^ other) == 0
    }

    #[inline(always)]
    pub(super) fn hash(&self) -> usize {
        let [a, b, c, d] = self.0;
        let product = u128::from(a ^ c.rotate_left(29) ^ 0x9E37_79B9_7F4A_7C15) * u128::from(b ^ 0xD6E8_FEB8_6659_FD93);
        ((product as u64 ^ (product >> 64) as u64 ^ d.rotate_left(8)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 50)
            as usize
    }
}

/// The `length` bytes from `start` on, and zeros.
#[inline(always)]
fn words<const N: usize>((start, length): (&Window<'_>, usize)) -> Option<[u64; N]> {
    // A view of this has `length` bytes of ones.
    const MASKS: &[u8] = [[0xFF; 24], [0; 24]].as_flattened();
    let (masks, _) = MASKS.get(24usize.checked_sub(length)?..)?.first_chunk::<24>()?.as_chunks();
    let (text, _) = start.chunk::<24>().as_chunks();
    let word = |words: &[[u8; 8]], n: usize| words.get(n).map_or(0, |&word| u64::from_le_bytes(word));
    Some(core::array::from_fn(|n| word(text, n) & word(masks, n)))
}
