//! The bytes of recent instructions, by their text. More than half of the instructions in a C library repeat an earlier
//! one letter for letter.

use crate::encode::Fixed;
use crate::error::Store;
use crate::input::Window;
use crate::memory::{Arena, Table};

/// The table stops growing where it would no longer fit a CPU's second cache.
const MOST: usize = 1 << 14;

/// The text of an instruction, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Text([u64; 3]);

pub(super) struct Recall<'a> {
    /// A power of 2 in number, or none. They grow with the source, so that a short one touches little memory.
    entries: Table<'a, (Text, Fixed)>,
    kept: usize,
}

impl Text {
    /// The text up to a line end, a comment or two blanks, and its end, if it is short and mentions no label.
    #[inline(always)]
    pub fn read<'i>(start: &Window<'i>) -> Option<(Self, Window<'i>)> {
        #[inline(never)]
        fn length(start: Window<'_>) -> usize {
            // Control characters, `#`, `%` and `:` stop it.
            let goes_on =
                |byte, next| (byte >= b' ') & (byte != b'#') & (byte != b'%') & (byte != b':') & (byte | next != b' ');
            match start.run_of_pairs(goes_on) {
                16 => 16 + start.after(16).run_of_pairs(goes_on),
                length => length,
            }
        }
        let length = length(*start);
        let end = Some(start.after(length)).filter(|end| length <= size_of::<Self>() && end.byte() <= b'#')?;
        // A window on this has `length` bytes of ones.
        const MASKS: &[u8] = [[0xFF; 24], [0; 24]].as_flattened();
        let (masks, _) = MASKS.get(24 - length..)?.first_chunk::<24>()?.as_chunks();
        let word = |n: usize| masks.get(n).map_or(0, |&mask| start.after(8 * n).wide().0 & u64::from_le_bytes(mask));
        Some((Self([word(0), word(1), word(2)]), end))
    }

    #[inline(always)]
    fn hash(&self) -> usize {
        let [a, b, c] = self.0;
        ((a.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32) ^ b ^ c.rotate_left(20))
            .wrapping_mul(0xD6E8_FEB8_6659_FD93)
            >> 50) as usize
    }
}

impl<'a> Recall<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { entries: arena.table(Store::Text), kept: 0 }
    }

    #[inline(always)]
    pub fn find(&self, text: &Text) -> Option<Fixed> {
        let &(known, bytes) = self.entries.get(text.hash() & self.entries.len().wrapping_sub(1))?;
        (known == *text).then_some(bytes)
    }

    #[inline(always)]
    pub fn keep(&mut self, text: Text, bytes: Fixed) {
        self.kept += 1;
        if self.kept == self.entries.len().max(64) {
            self.grow();
        }
        let index = text.hash() & self.entries.len().wrapping_sub(1);
        if let Some(entry) = self.entries.get_mut(index) {
            *entry = (text, bytes);
        }
    }

    /// An entry that is now in the wrong place is simply not found again.
    #[cold]
    fn grow(&mut self) {
        let count = (self.kept * 4).min(MOST);
        while count <= self.entries.capacity() && self.entries.len() < count {
            self.entries.push((Text([0; 3]), Fixed::default())).ok();
        }
    }
}
