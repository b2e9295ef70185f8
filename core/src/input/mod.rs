//! What the five lexers share: positions, line ends, names that cross chunks, and digits.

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
pub(crate) use {wide::Wide, window::Window};

/// A set of bytes, as a table so that testing one takes no branch.
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    /// The ASCII letters and digits, and `more`.
    #[allow(clippy::indexing_slicing, reason = "this runs at compile time")]
    pub const fn alphanumeric_and(mut more: &[u8]) -> Self {
        let (mut set, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            set[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        while let [byte, rest @ ..] = more {
            (set[*byte as usize], more) = (true, rest);
        }
        Self(set)
    }

    /// Every byte except `these`.
    #[allow(clippy::indexing_slicing, reason = "this runs at compile time")]
    pub const fn all_but(mut these: &[u8]) -> Self {
        let mut set = [true; 256];
        while let [byte, rest @ ..] = these {
            (set[*byte as usize], these) = (false, rest);
        }
        Self(set)
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0.get(usize::from(byte)) == Some(&true)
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
