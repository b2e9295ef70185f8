//! The bytes of recent instructions, by their text. More than half of the instructions in a C library repeat an earlier
//! one letter for letter.

use crate::encode::Fixed;
use crate::error::Store;
use crate::input::Window;
use crate::memory::{Arena, Table};

/// A larger table finds more, but loses as much time to cache misses.
const MOST: usize = 1 << 12;

/// The text of an instruction, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Text([u64; 3]);

/// Aligned, so that a look-up touches one cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Entry(Text, Fixed);

pub(crate) struct Recall<'a> {
    /// A power of 2 in number, or none. They grow with the source, so that a short one touches little memory.
    entries: Table<'a, Entry>,
    kept: usize,
}

impl Text {
    /// The `length` bytes from `start` on, none of which is zero, if they are few enough.
    #[inline(always)]
    pub fn new(start: &Window<'_>, length: usize) -> Option<Self> {
        // A window on this has `length` bytes of ones.
        const MASKS: &[u8] = [[0xFF; 24], [0; 24]].as_flattened();
        let (masks, _) = MASKS.get(24usize.checked_sub(length)?..)?.first_chunk::<24>()?.as_chunks();
        let word = |n: usize| masks.get(n).map_or(0, |&mask| start.after(8 * n).wide().0 & u64::from_le_bytes(mask));
        Some(Self([word(0), word(1), word(2)]))
    }

    /// Stands for an instruction that was never text. Some word is not zero.
    #[inline(always)]
    pub fn of_words(words: [u64; 3]) -> Self {
        Self(words)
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
        let Entry(Text(known), bytes) = self.entries.get(text.hash() & self.entries.len().wrapping_sub(1))?;
        // Word by word, so that `text` can stay in registers.
        (known.iter().zip(text.0).fold(0, |differ, (known, word)| differ | known ^ word) == 0).then_some(*bytes)
    }

    #[inline(always)]
    pub fn keep(&mut self, text: Text, bytes: Fixed) {
        self.kept += 1;
        if self.kept == self.entries.len().max(64) {
            self.grow();
        }
        let index = text.hash() & self.entries.len().wrapping_sub(1);
        if let Some(entry) = self.entries.get_mut(index) {
            *entry = Entry(text, bytes);
        }
    }

    /// Each entry is copied to every place where its hash may now lead.
    #[cold]
    fn grow(&mut self) {
        let (count, old) = ((self.kept * 4).min(MOST), self.entries.len());
        while count <= self.entries.capacity() && self.entries.len() < count {
            let twin = self.entries.get(self.entries.len() - old).copied();
            self.entries.push(twin.unwrap_or(Entry(Text([0; 3]), Fixed::default()))).ok();
        }
    }
}
