//! Hashes and compares names a word at a time.

use super::Scope;
use crate::input::{Block, Window};

/// A name, perhaps with text after it, which spares a branch on its length.
pub(crate) trait Name: Copy {
    fn text(&self) -> &[u8];

    fn length(self) -> usize;

    /// Its first 24 bytes, padded with zeros.
    fn head(self) -> [u64; 3];

    /// Whether `other` starts with it.
    fn starts(self, other: &[u8]) -> bool;

    /// Puts it at the start of `room`, which has [`ROOM`] bytes to spare.
    #[inline(always)]
    fn write(self, room: &mut [u8]) {
        if let Some(room) = room.get_mut(..self.text().len()) {
            room.copy_from_slice(self.text());
        }
    }

    #[inline(always)]
    fn hash(self, scope: Scope) -> u32 {
        let [a, b, mut c] = self.head();
        if self.length() > 24 {
            c = tail(c, self.text());
        }
        (mix(mix(a, b), c ^ u64::from(scope.0)) >> 32) as u32
    }
}

/// How far a comparison may read, and a copy write.
pub(super) const ROOM: usize = 32;

impl Name for &[u8] {
    #[inline(always)]
    fn text(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn length(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn head(self) -> [u64; 3] {
        let Some(&last) = self.last_chunk() else { return [padded(self), 0, 0] };
        let part = u64::from_le_bytes(last).unbounded_shr(64 - 8 * (self.len() as u32 % 8));
        match *self.as_chunks().0 {
            [a, b, c, ..] => [a, b, c].map(u64::from_le_bytes),
            [a, b] => [u64::from_le_bytes(a), u64::from_le_bytes(b), part],
            [a] => [u64::from_le_bytes(a), part, 0],
            [] => [0; 3],
        }
    }

    #[inline(always)]
    fn starts(self, other: &[u8]) -> bool {
        other.starts_with(self)
    }
}

/// A name in a line, of 1 to 31 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Short<'i>(Window<'i>, usize);

impl<'i> Short<'i> {
    #[inline(always)]
    pub fn new(start: Window<'i>, length: usize) -> Option<Self> {
        (1..ROOM).contains(&length).then_some(Self(start, length))
    }
}

impl Name for Short<'_> {
    #[inline(always)]
    fn text(&self) -> &[u8] {
        self.0.chunk::<ROOM>().get(..self.1).unwrap_or_default()
    }

    #[inline(always)]
    fn length(self) -> usize {
        self.1
    }

    #[inline(always)]
    fn head(self) -> [u64; 3] {
        self.0.words(self.1.min(24)).unwrap_or_default()
    }

    #[inline(always)]
    fn starts(self, other: &[u8]) -> bool {
        let Some(other) = other.first_chunk::<ROOM>() else { return false };
        let half = |bytes: &[u8; ROOM], n: usize| Block::new(bytes.as_chunks().0.get(n).unwrap_or(&[0; 16]));
        let same = |n| half(self.0.chunk(), n).equals(half(other, n)).mask();
        (same(0) | same(1) << 16).trailing_ones() as usize >= self.1
    }

    #[inline(always)]
    fn write(self, room: &mut [u8]) {
        if let Some(room) = room.first_chunk_mut::<ROOM>() {
            *room = *self.0.chunk();
        }
    }
}

/// Every bit of both words reaches every bit of the result.
#[inline(always)]
fn mix(left: u64, right: u64) -> u64 {
    let product = u128::from(left ^ 0x9E37_79B9_7F4A_7C15) * u128::from(right ^ 0xD6E8_FEB8_6659_FD93);
    product as u64 ^ (product >> 64) as u64
}

/// Mixes in the bytes after the head.
#[inline(never)]
fn tail(hash: u64, text: &[u8]) -> u64 {
    let words = text.as_chunks().0.iter().skip(3).chain(text.last_chunk());
    words.fold(hash, |hash, &word| mix(hash, u64::from_le_bytes(word)))
}

/// Fewer than eight bytes, as a word.
#[inline(always)]
fn padded(text: &[u8]) -> u64 {
    let Some((&front, &back)) = text.first_chunk().zip(text.last_chunk()) else {
        return text.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    };
    u64::from(u32::from_le_bytes(front)) | u64::from(u32::from_le_bytes(back)).wrapping_shl(8 * (text.len() as u32 - 4))
}
