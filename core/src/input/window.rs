//! A view of one line with room to spare after it, so that a lexer can read whole words with no check for the end of
//! the chunk.

use super::wide::run;
use super::{Cursor, Wide};
use crate::Span;

/// Any position that a byte can count to has sixteen bytes after it.
const SIZE: usize = u8::MAX as usize + 16;

/// What reaches this far is left to the general lexer, so that the position never wraps.
const REACH: u8 = 200;

#[derive(Clone, Copy)]
pub(crate) struct Window<'i> {
    bytes: &'i [u8; SIZE],
    at: u8,
    /// The span of the first byte. A reference keeps the window small enough for registers.
    start: &'i Span,
}

impl<'i> Window<'i> {
    /// The view from the cursor on, whose span is `start`, unless its chunk ends soon.
    #[inline(always)]
    pub fn new(cursor: &Cursor<'i>, start: &'i Span) -> Option<Self> {
        Some(Self { bytes: cursor.rest().first_chunk()?, at: 0, start })
    }

    /// How many bytes have been passed.
    #[inline(always)]
    pub fn passed(&self) -> usize {
        self.at.into()
    }

    /// Whether 48 more bytes may be passed before this is asked again.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.at < REACH
    }

    #[inline(always)]
    fn chunk<const N: usize>(&self) -> &'i [u8; N] {
        self.bytes.get(self.passed()..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; N])
    }

    #[inline(always)]
    pub fn byte(&self) -> u8 {
        u8::from_le_bytes(*self.chunk())
    }

    #[inline(always)]
    pub fn wide(&self) -> Wide {
        Wide(u64::from_le_bytes(*self.chunk()))
    }

    /// The view from `count` bytes further on.
    #[inline(always)]
    #[must_use]
    pub fn after(self, count: usize) -> Self {
        Self { at: self.at.wrapping_add(count as u8), ..self }
    }

    /// The view from after `byte`, if that is next.
    #[inline(always)]
    #[must_use]
    pub fn after_any(self, byte: u8) -> Self {
        self.after((self.byte() == byte).into())
    }

    /// How many of the next sixteen bytes are `wanted`, from the first on.
    #[inline(always)]
    pub fn run(&self, wanted: impl Fn(u8) -> bool) -> usize {
        run(self.chunk(), self.chunk(), |byte, _| wanted(byte))
    }

    /// The view from the end of a run, or from where the room ends. `wanted` should have no branch.
    #[inline(always)]
    #[must_use]
    pub fn past(self, wanted: impl Fn(u8) -> bool) -> Self {
        self.past_pairs(|byte, _| wanted(byte))
    }

    /// [`past`](Self::past), where `wanted` sees each byte and the one after it.
    #[inline(always)]
    #[must_use]
    pub fn past_pairs(mut self, wanted: impl Fn(u8, u8) -> bool) -> Self {
        loop {
            let count = run(self.chunk(), self.after(1).chunk(), &wanted);
            self = self.after(count);
            if count < 16 || !self.has_room() {
                return self;
            }
        }
    }

    #[inline(always)]
    #[must_use]
    pub fn past_blanks(self) -> Self {
        self.past(|byte| (byte == b' ') | (byte == b'\t'))
    }

    /// The letters, digits and `_` from here on. It is not inlined, as its constants would crowd its caller's registers.
    #[inline(never)]
    pub fn name(self) -> &'i [u8] {
        let in_name = |byte| is_between(byte | 0x20, b'a', b'z') | is_between(byte, b'0', b'9') | (byte == b'_');
        self.text(&self.past(in_name))
    }

    /// The line end, if only blanks and a comment come before it.
    #[inline(always)]
    pub fn line_end(self, starts_comment: impl Fn(Self) -> bool) -> Option<Self> {
        let end = if self.byte() == b'\n' { self } else { self.after(self.trailer(starts_comment)) };
        matches!(end.byte(), b'\n' | b'\r').then_some(end)
    }

    /// The length of the blanks and any comment from here on.
    #[inline(never)]
    fn trailer(self, starts_comment: impl Fn(Self) -> bool) -> usize {
        let mut here = self.past_blanks();
        if here.has_room() && starts_comment(here) {
            here = here.past(|byte| (byte != b'\n') & (byte != b'\r'));
        }
        here.passed() - self.passed()
    }

    /// The text from here to `end`.
    #[inline(always)]
    pub fn text(&self, end: &Self) -> &'i [u8] {
        self.bytes.get(self.passed()..end.passed()).unwrap_or_default()
    }

    /// The span from here to `end`.
    #[inline(always)]
    pub fn span(&self, end: &Self) -> Span {
        let column = self.start.column.wrapping_add(self.at.into());
        Span { column, length: end.at.wrapping_sub(self.at).into(), ..*self.start }
    }
}

/// A test for a run that has no branch.
#[inline(always)]
pub(crate) fn is_between(byte: u8, first: u8, last: u8) -> bool {
    byte.wrapping_sub(first) <= last - first
}
