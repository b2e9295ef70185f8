//! Settles the edges of a source file: a byte-order mark at the start, Ctrl-Zs or a missing newline at the end.

use super::Cursor;
use crate::Span;

const BOM: &[u8] = b"\xEF\xBB\xBF";
const CTRL_Z: u8 = 0x1A;

#[repr(C)]
pub(crate) struct File {
    /// How much of a byte-order mark has been held back. All of it, once the start is past.
    mark: u8,
    /// The line end that its last line lacked has been supplied.
    is_ended: bool,
    /// Where the next byte is.
    position: Cursor<'static>,
    /// Text that comes before any more input.
    due: &'static [u8],
    /// How many Ctrl-Zs have been held back. DOS ends a file with one, and CP/M fills its last record with them.
    padding: u32,
}

impl File {
    #[inline]
    pub fn new(file: u16) -> Self {
        let start = Span { file, line: 1, column: 1, length: 1 };
        Self { mark: 0, is_ended: false, position: Cursor::at(&[], start), due: &[], padding: 0 }
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.position.span()
    }

    /// Gives `read` the next piece of text, and tells whether there was one and it was all read. What is left stays in
    /// `input`. If `is_last`, no input will follow.
    #[inline]
    pub fn feed(&mut self, input: &mut &[u8], is_last: bool, read: impl FnOnce(&mut Cursor<'_>)) -> bool {
        let piece @ [_, ..] = self.piece(input, is_last) else { return false };
        let mut cursor = self.position.resume(piece);
        read(&mut cursor);
        self.position = cursor.suspend();
        let count = piece.len() - cursor.rest().len();
        let _read = if self.due.is_empty() { input.split_off(..count) } else { self.due.split_off(..count) };
        cursor.is_empty()
    }

    /// What is due, or else the start of `input`.
    fn piece<'i>(&mut self, input: &mut &'i [u8], is_last: bool) -> &'i [u8] {
        while self.due.is_empty() {
            match (*input, BOM.split_at_checked(self.mark.into())) {
                ([], _) if !is_last => break,
                ([byte, rest @ ..], Some((_, [next, ..]))) if byte == next => {
                    (self.mark, *input) = (self.mark + 1, rest)
                }
                (_, Some((held, [_, ..]))) => (self.mark, self.due) = (BOM.len() as u8, held),
                ([], _) if self.span().column > 1 && !self.is_ended => (self.is_ended, self.due) = (true, b"\n"),
                ([], _) => break,
                ([CTRL_Z, rest @ ..], _) => (self.padding, *input) = (self.padding.saturating_add(1), rest),
                _ if self.padding > 0 => (self.padding, self.due) = (self.padding - 1, &[CTRL_Z]),
                (mut text, _) => {
                    while let [front @ .., CTRL_Z] = text {
                        text = front;
                    }
                    return text;
                }
            }
        }
        self.due
    }
}
