//! A view of one whole line with room to spare after it, so that a lexer can read many bytes at once with no check for
//! the end of the chunk.

use super::{Block, Cursor, Wide};
use crate::Span;

/// Any position that a byte can count to has 64 bytes after it.
const SIZE: usize = u8::MAX as usize + 64;

/// A line this long is left to the general lexer, so that a position never wraps.
const LONG: usize = 192;

#[derive(Clone, Copy)]
pub(crate) struct Window<'i> {
    /// From the start of the line.
    bytes: &'i [u8; SIZE],
    /// From the lowest: the position in a byte, a byte to spare, the file and the line. In one word, they keep a window
    /// in two registers.
    place: u64,
}

impl<'i> Window<'i> {
    /// Gives `read` line after line, until one is unfit or `read` gives a place in it for the cursor to stay at.
    ///
    /// Each end is found first, so that the CPU can start on a line before it is done with the last.
    #[inline(always)]
    pub fn each_line(cursor: &mut Cursor<'i>, mut read: impl FnMut(Self) -> Option<Self>) {
        let (mut rest, Span { file, mut line, column, .. }) = (cursor.rest(), cursor.span());
        if column != 1 || rest.len() < SIZE || line.checked_add(rest.len() as u32).is_none() {
            return;
        }
        let passed = loop {
            let Some(bytes) = rest.first_chunk() else { break 0 };
            let start = Self { bytes, place: u64::from(line) << 32 | u64::from(file) << 16 };
            let Some(length) = start.line_length() else { break 0 };
            if let Some(stop) = read(start) {
                break stop.passed();
            }
            (rest, line) = (rest.get(length..).unwrap_or_default(), line.wrapping_add(1));
        };
        *cursor = Cursor::at(rest, Span { file, line, column: 1, length: 1 });
        cursor.advance(passed);
    }

    /// The view from the line's end.
    #[inline(always)]
    #[must_use]
    pub fn line_end(self) -> Self {
        self.past(|block| block.between(b'\n', b'\r').not())
    }

    /// With its line end.
    #[inline(always)]
    fn line_length(mut self) -> Option<usize> {
        let mut ends = self.mask::<64>(|block| block.between(b'\n', b'\r'));
        while ends == 0 {
            self = Some(self.after(64)).filter(|further| further.passed() < LONG)?;
            ends = self.mask::<64>(|block| block.between(b'\n', b'\r'));
        }
        let end = self.after(ends.trailing_zeros() as usize);
        match end.chunk() {
            [b'\n', _] => Some(end.passed() + 1),
            [b'\r', next] => Some(end.passed() + 1 + usize::from(*next == b'\n')),
            _ => None,
        }
    }

    /// How many bytes have been passed.
    #[inline(always)]
    pub fn passed(self) -> usize {
        (self.place as u8).into()
    }

    #[inline(always)]
    pub fn chunk<const N: usize>(self) -> &'i [u8; N] {
        self.bytes.get(self.passed()..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; N])
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        u8::from_le_bytes(*self.chunk())
    }

    /// The byte after that.
    #[inline(always)]
    pub fn next(self) -> u8 {
        self.chunk::<2>()[1]
    }

    #[inline(always)]
    pub fn wide(self) -> Wide {
        Wide(u64::from_le_bytes(*self.chunk()))
    }

    #[inline(always)]
    pub fn block(self) -> Block {
        Block::new(self.chunk())
    }

    /// A bit for each of the next `N` bytes that passes `test`.
    #[inline(always)]
    pub fn mask<const N: usize>(self, test: impl Fn(Block) -> Block) -> u64 {
        let mut mask = 0;
        for (n, block) in self.chunk::<N>().as_chunks().0.iter().enumerate() {
            mask |= test(Block::new(block)).mask() << (16 * n);
        }
        mask
    }

    /// The view from `count` bytes further on.
    #[inline(always)]
    #[must_use]
    pub fn after(self, count: usize) -> Self {
        Self { place: self.place.wrapping_add(count as u64), ..self }
    }

    /// The view from after `byte`, if that is next.
    #[inline(always)]
    #[must_use]
    pub fn after_any(self, byte: u8) -> Self {
        self.after((self.byte() == byte).into())
    }

    /// The view from after the bytes that pass `test`, which a line end does not.
    #[inline(always)]
    #[must_use]
    pub fn past(mut self, test: impl Fn(Block) -> Block) -> Self {
        loop {
            let count = self.mask::<32>(&test).trailing_ones();
            self = self.after(count as usize);
            if count < 32 {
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

    /// The view from after any letters, digits and `_`.
    #[inline(always)]
    #[must_use]
    pub fn past_name(self) -> Self {
        self.past(|block| block.letter(b'z').or(block.between(b'0', b'9')).or(block.is(b'_')))
    }

    /// The number that one to eight decimal digits make, and their end.
    #[inline(always)]
    pub fn decimal(self) -> Option<(i64, Self)> {
        let (count, number) = self.wide().decimal();
        (count > 0).then_some((number as i64, self.after(count)))
    }

    /// The same for hexadecimal digits.
    #[inline(always)]
    pub fn hexadecimal(self) -> Option<(i64, Self)> {
        let digits = self.block().letter(b'f').or(self.block().between(b'0', b'9'));
        let count = (digits.mask() & 0xFF).trailing_ones() as usize;
        (count > 0).then_some((self.wide().hexadecimal(count) as i64, self.after(count)))
    }

    /// Whether the line has nothing more but blanks, and what `is_trailer` takes: its end, or a comment.
    #[inline(always)]
    pub fn is_done(self, is_trailer: impl Fn(Self) -> bool) -> bool {
        is_trailer(self) || is_trailer(self.past_blanks())
    }

    #[inline(never)]
    fn past_blanks(self) -> Self {
        self.past(Block::blank)
    }

    /// The text from here to `end`.
    #[inline(always)]
    pub fn text(self, end: Self) -> &'i [u8] {
        self.bytes.get(self.passed()..end.passed()).unwrap_or_default()
    }

    /// The span from here to `end`.
    #[inline(always)]
    pub fn span(self, end: Self) -> Span {
        let (file, line) = ((self.place >> 16) as u16, (self.place >> 32) as u32);
        Span { file, line, column: self.passed() as u32 + 1, length: end.place.wrapping_sub(self.place) as u16 }
    }
}
