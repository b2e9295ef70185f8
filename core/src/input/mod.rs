//! What the five lexers share: positions, line ends, names that cross chunks, and digits.

#[cfg(not(target_os = "none"))]
mod block;
mod cursor;
mod digits;
mod file;
mod spill;
#[cfg(not(target_os = "none"))]
mod wide;
#[cfg(not(target_os = "none"))]
mod window;

pub(crate) use cursor::Cursor;
pub(crate) use digits::*;
pub(crate) use file::File;
pub(crate) use spill::Spill;
#[cfg(not(target_os = "none"))]
pub(crate) use {
    self::wide::Wide,
    block::Block,
    window::{Lines, Window},
};

/// How many bytes share a cell of a [`ByteSet`]. A cell each is faster, and a bit each is smaller.
const SHARING: usize = if cfg!(target_os = "none") { 8 } else { 1 };

/// A set of bytes, as a table so that testing one takes no branch.
pub(crate) struct ByteSet([u8; 256 / SHARING]);

#[allow(clippy::indexing_slicing, clippy::modulo_one, reason = "every byte has a cell, perhaps to itself")]
impl ByteSet {
    /// The ASCII letters and digits, and `more`.
    pub const fn alphanumeric_and(more: &[u8]) -> Self {
        Self([0; _]).with(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", true).with(more, true)
    }

    /// Just `these`.
    pub const fn of(these: &[u8]) -> Self {
        Self([0; _]).with(these, true)
    }

    /// Every byte except `these`.
    pub const fn all_but(these: &[u8]) -> Self {
        Self([u8::MAX >> (8 - SHARING); _]).with(these, false)
    }

    const fn with(mut self, mut bytes: &[u8], member: bool) -> Self {
        while let &[byte, ref rest @ ..] = bytes {
            let (cell, bit) = (&mut self.0[byte as usize / SHARING], 1 << (byte as usize % SHARING));
            (*cell, bytes) = (if member { *cell | bit } else { *cell & !bit }, rest);
        }
        self
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte) / SHARING] >> (usize::from(byte) % SHARING) & 1 != 0
    }
}

/// Letters, digits and `_`.
pub(crate) static NAME: ByteSet = ByteSet::alphanumeric_and(b"_");

/// Whether a token has a non-breaking space, in UTF-8 or Latin-1. Where names may hold any byte, it would hide in one.
#[inline]
pub(crate) fn has_fake_space(token: &[u8]) -> bool {
    let is_space = |(&byte, &before): (&u8, &u8)| byte == 0xA0 && (before == 0xC2 || before.is_ascii());
    !token.is_ascii() && token.iter().zip(b" ".iter().chain(token)).any(is_space)
}
