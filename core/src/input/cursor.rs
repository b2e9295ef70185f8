//! Reads one chunk of text. LF, CRLF and CR all appear as one `\n`.

use crate::Span;

#[derive(Clone)]
#[repr(C)]
pub(crate) struct Cursor<'i> {
    rest: &'i [u8],
    line: u32,
    /// The column plus the length of `rest`, which stays the same along a line.
    reach: u32,
    file: u16,
    /// The chunk ended in a CR, so an LF at the start of the next is the same line end.
    after_cr: bool,
}

impl<'i> Cursor<'i> {
    /// Reads `text` as if it stood at `start`.
    #[inline]
    pub fn at(text: &'i [u8], Span { file, line, column, .. }: Span) -> Self {
        Self { rest: text, line, reach: column.wrapping_add(text.len() as u32), file, after_cr: false }
    }

    /// Lets go of the chunk, and keeps the position.
    #[inline]
    pub(super) fn suspend(&self) -> Cursor<'static> {
        Cursor { after_cr: self.after_cr, ..Cursor::at(&[], self.span()) }
    }

    /// Goes on from a suspended cursor, with a chunk that is not empty.
    #[inline]
    pub(super) fn resume<'n>(&self, chunk: &'n [u8]) -> Cursor<'n> {
        let rest = if let ([b'\n', rest @ ..], true) = (chunk, self.after_cr) { rest } else { chunk };
        Cursor { rest, reach: self.reach.wrapping_add(rest.len() as u32), after_cr: false, ..*self }
    }

    /// The bytes that are left, with their line ends as written.
    #[inline]
    pub fn rest(&self) -> &'i [u8] {
        self.rest
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The span of the next byte.
    #[inline]
    pub fn span(&self) -> Span {
        Span { file: self.file, line: self.line, column: self.reach.wrapping_sub(self.rest.len() as u32), length: 1 }
    }

    /// From `start`, on this line, up to the next byte.
    #[inline]
    pub fn since(&self, start: Span) -> Span {
        Span { length: self.span().column.wrapping_sub(start.column).try_into().unwrap_or(u16::MAX), ..start }
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.rest.first().map(|&byte| if byte == b'\r' { b'\n' } else { byte })
    }

    /// Passes the byte that [`peek`](Self::peek) shows.
    #[inline]
    pub fn bump(&mut self) {
        self.rest = match self.rest {
            [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => rest,
            [b'\r', rest @ ..] => {
                self.after_cr = rest.is_empty();
                rest
            }
            _ => return self.advance(1),
        };
        self.line = self.line.saturating_add(1);
        self.reach = (self.rest.len() as u32).wrapping_add(1);
    }

    /// Passes `byte` if it is next.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        if found {
            self.bump();
        }
        found
    }

    /// Passes `count` bytes, none of which ends a line.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    /// Takes a run of bytes. `wanted` must refuse `\n` and `\r`. The run is complete if the cursor is not then empty.
    #[inline]
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'i [u8] {
        let count = self.rest.iter().take_while(|&&byte| wanted(byte)).count();
        self.take(count)
    }

    #[inline]
    pub fn skip_blanks(&mut self) {
        self.take_while(|byte| byte == b' ' || byte == b'\t');
    }

    /// Takes everything up to the line end.
    #[inline]
    pub fn take_line(&mut self) -> &'i [u8] {
        let ends_line = |byte: &u8| matches!(byte, b'\n' | b'\r');
        #[cfg(target_os = "none")]
        let count = 0;
        #[cfg(not(target_os = "none"))]
        let mut count = 0;
        #[cfg(not(target_os = "none"))]
        while let Some(word) = self.rest.get(count..).and_then(<[u8]>::first_chunk) {
            let plain = super::Wide(u64::from_le_bytes(*word)).below(b'\r' + 1).count();
            count += plain;
            if plain < word.len() {
                if self.rest.get(count).is_some_and(ends_line) {
                    return self.take(count);
                }
                count += 1;
            }
        }
        self.take(count + self.rest.iter().skip(count).take_while(|byte| !ends_line(byte)).count())
    }

    #[inline]
    fn take(&mut self, count: usize) -> &'i [u8] {
        let (run, rest) = self.rest.split_at_checked(count).unwrap_or((self.rest, &[]));
        self.rest = rest;
        run
    }
}
