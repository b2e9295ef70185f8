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

/// The whole lines of a chunk, up to one that is unfit for a window.
///
/// Each end is found before the line is read, so that the CPU can start on a line before it is done with the last.
#[derive(Clone)]
pub(crate) struct Lines<'i> {
    rest: &'i [u8],
    place: u64,
}

impl<'i> Lines<'i> {
    /// If the cursor is at the start of a line, lets `take` have those from there, and moves it to the place that
    /// `take` gives, or else to the first line that is left.
    #[inline(always)]
    pub fn read(cursor: &mut Cursor<'i>, mut take: impl for<'l> FnMut(&mut Lines<'l>) -> Option<Window<'l>>) {
        let mut run = |cursor: &mut Cursor<'_>| {
            let mut lines = Lines::new(cursor)?;
            let stop = take(&mut lines);
            lines.leave(stop, cursor);
            stop.is_none().then_some(())
        };
        if run(cursor).is_none() {
            return;
        }
        // The last lines of the chunk lack the room after them, but a copy has it. A last CR may be half a line end.
        let (rest, mut room) = (cursor.rest(), [0; 2 * SIZE]);
        let last = rest.strip_suffix(b"\r").unwrap_or(rest);
        if let Some(start) = room.get_mut(..last.len()).filter(|_| rest.len() < SIZE) {
            start.copy_from_slice(last);
            let mut copy = Cursor::at(&room, cursor.span());
            run(&mut copy);
            *cursor = Cursor::at(rest.get(room.len() - copy.rest().len()..).unwrap_or_default(), copy.span());
        }
    }

    #[inline(always)]
    fn new(cursor: &Cursor<'i>) -> Option<Self> {
        let (rest, Span { file, line, column, .. }) = (cursor.rest(), cursor.span());
        let fit = column == 1 && rest.len() >= SIZE && u64::from(line) + (rest.len() as u64) < u32::MAX.into();
        fit.then_some(Self { rest, place: u64::from(line) << 32 | u64::from(file) << 16 })
    }

    /// Moves the cursor that they came from to `stop`, or else to the next line.
    fn leave(self, stop: Option<Window<'i>>, cursor: &mut Cursor<'i>) {
        let (line, place) = stop.map_or((self.rest, self.place), |stop| (stop.bytes, stop.place));
        let start = Window { place: place & !0xFF, ..Window::EMPTY };
        let rest = cursor.rest().get(line.as_ptr().addr().wrapping_sub(cursor.rest().as_ptr().addr())..);
        *cursor = Cursor::at(rest.unwrap_or_default(), start.span(start));
        cursor.advance((place as u8).into());
    }
}

impl<'i> Iterator for Lines<'i> {
    type Item = Window<'i>;

    #[inline(always)]
    fn next(&mut self) -> Option<Window<'i>> {
        let start = Window { bytes: self.rest.first_chunk()?, place: self.place };
        (self.rest, self.place) = (self.rest.get(start.line_length()?..)?, self.place.wrapping_add(1 << 32));
        Some(start)
    }
}

impl<'i> Window<'i> {
    pub const EMPTY: Self = Self { bytes: &[0; SIZE], place: 0 };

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

    /// The next `length` bytes, padded with zeros, if they are few enough.
    #[inline(always)]
    pub fn words(self, length: usize) -> Option<[u64; 3]> {
        // A view of this has `length` bytes of ones.
        const MASKS: &[u8] = [[0xFF; 24], [0; 24]].as_flattened();
        let (masks, text) = (MASKS.get(24usize.checked_sub(length)?..)?.first_chunk()?, self.chunk());
        let word = |bytes: &[u8; 24], n: usize| bytes.as_chunks().0.get(n).map_or(0, |&word| u64::from_le_bytes(word));
        Some([word(text, 0) & word(masks, 0), word(text, 1) & word(masks, 1), word(text, 2) & word(masks, 2)])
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
        self.past(Block::name)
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
