//! A view of one line with room to spare after it, so that a lexer can read whole words with no check for the end of
//! the chunk.

use super::{Block, Cursor, Wide};
use crate::Span;

/// Any position that a byte can count to has 32 bytes after it.
const SIZE: usize = u8::MAX as usize + 32;

/// What reaches this far is left to the general lexer, so that the position never wraps.
const REACH: u8 = 160;

#[derive(Clone, Copy)]
pub(crate) struct Window<'i> {
    bytes: &'i [u8; SIZE],
    at: u8,
    /// The span of the first byte. A reference keeps the window small enough for registers.
    start: &'i Span,
}

impl<'i> Window<'i> {
    /// Gives `read` the rest of each line, for as long as the chunk has room and `read` gives the line's end. Otherwise
    /// it gives the place where the cursor is to stay.
    #[inline(always)]
    pub fn each_line(shared: &mut Cursor<'_>, mut read: impl FnMut(Window<'_>) -> Result<Window<'_>, Window<'_>>) {
        let (mut rest, mut start) = (shared.rest(), shared.span());
        while let Some(bytes) = rest.first_chunk() {
            let length = match read(Window { bytes, at: 0, start: &start }) {
                Ok(end) if *end.chunk() == *b"\r\n" => end.passed() + 2,
                Ok(end) => end.passed() + 1,
                Err(stop) => {
                    (rest, start) = (rest.get(stop.passed()..).unwrap_or_default(), stop.span(&stop));
                    break;
                }
            };
            rest = rest.get(length..).unwrap_or_default();
            (start.line, start.column) = (start.line.saturating_add(1), 1);
        }
        if rest.len() < shared.rest().len() {
            *shared = Cursor::at(rest, start);
        }
    }

    /// How many bytes have been passed.
    #[inline(always)]
    pub fn passed(&self) -> usize {
        self.at.into()
    }

    /// Whether 95 more bytes may be passed before this is asked again.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.at < REACH
    }

    #[inline(always)]
    pub fn chunk<const N: usize>(&self) -> &'i [u8; N] {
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

    #[inline(always)]
    pub fn block(&self) -> Block {
        Block::new(self.chunk())
    }

    /// A bit for each of the next 32 bytes that passes `test`.
    #[inline(always)]
    pub fn mask(&self, test: impl Fn(Block) -> Block) -> u64 {
        let (blocks, _) = self.chunk::<32>().as_chunks();
        blocks.iter().rfold(0, |mask, block| mask << 16 | test(Block::new(block)).mask())
    }

    /// The view from the first byte that passes `test`, or from where the room ends.
    #[inline(always)]
    #[must_use]
    pub fn until(mut self, test: impl Fn(Block) -> Block) -> Self {
        loop {
            let mask = self.mask(&test);
            self = self.after((mask | 1 << 32).trailing_zeros() as usize);
            if mask != 0 || !self.has_room() {
                return self;
            }
        }
    }

    /// The view from after up to sixteen blanks.
    #[inline(always)]
    #[must_use]
    pub fn past_indent(self) -> Self {
        self.after(self.block().blank().mask().trailing_ones() as usize)
    }

    /// The letters, digits and `_` from here on.
    #[inline(always)]
    pub fn name(self) -> &'i [u8] {
        self.text(&self.until(|block| block.letter(b'z').or(block.between(b'0', b'9')).or(block.is(b'_')).not()))
    }

    /// The number that one to eight decimal digits make, and their end.
    #[inline(always)]
    pub fn decimal(self) -> Option<(i64, Self)> {
        let (count, number) = self.wide().decimal();
        (count > 0).then(|| (number as i64, self.after(count)))
    }

    /// The same for hexadecimal digits.
    #[inline(always)]
    pub fn hexadecimal(self) -> Option<(i64, Self)> {
        let digits = self.block().letter(b'f').or(self.block().between(b'0', b'9'));
        let count = (digits.mask() & 0xFF).trailing_ones() as usize;
        (count > 0).then(|| (self.wide().hexadecimal(count) as i64, self.after(count)))
    }

    /// The line end, if only blanks and a comment come before it.
    #[inline(always)]
    pub fn line_end(mut self, starts_comment: impl Fn(Self) -> bool) -> Option<Self> {
        if self.byte() == b'\n' {
            return Some(self);
        }
        if matches!(self.byte(), b' ' | b'\t') && self.has_room() {
            self = self.until(|block| block.blank().not());
        }
        if starts_comment(self) && self.has_room() {
            self = self.until(|block| block.is(b'\n').or(block.is(b'\r')));
        }
        matches!(self.byte(), b'\n' | b'\r').then_some(self)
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
