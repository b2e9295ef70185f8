//! Settles the edges of a source file: a byte-order mark at the start, a Ctrl-Z or a missing newline at the end.

use super::cursor::{Cursor, Position};
use crate::Span;

const BOM: &[u8] = b"\xEF\xBB\xBF";
const CTRL_Z: &[u8] = b"\x1A";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// `held` is the part of a byte-order mark seen so far.
    Start,
    /// `held` is text that turned out not to be a byte-order mark, or a Ctrl-Z that may be the last byte.
    Text,
    Ended,
}

pub(crate) struct File {
    position: Position,
    stage: Stage,
    held: &'static [u8],
}

impl File {
    pub fn new(file: u16) -> Self {
        Self { position: Position::new(Span { file, line: 1, column: 1, length: 1 }), stage: Stage::Start, held: &[] }
    }

    pub fn span(&self) -> Span {
        self.position.span
    }

    /// Gives `input` to `read`, which tells whether it can go on. What it leaves stays in `input`.
    pub fn feed(&mut self, input: &mut &[u8], read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) {
        while let (Stage::Start, [byte, rest @ ..]) = (self.stage, *input) {
            match BOM.get(..=self.held.len()).filter(|seen| seen.last() == Some(byte)) {
                Some(BOM) => (self.stage, self.held, *input) = (Stage::Text, &[], rest),
                Some(seen) => (self.held, *input) = (seen, rest),
                None => self.stage = Stage::Text,
            }
        }
        if input.is_empty() || !self.release(read) {
            return;
        }
        let whole = *input;
        let mut text = whole.strip_suffix(CTRL_Z).unwrap_or(whole);
        let length = text.len();
        let going = self.pass(&mut text, read);
        *input = whole.get(length - text.len()..).unwrap_or_default();
        if going && *input == CTRL_Z {
            (self.held, *input) = (CTRL_Z, &[]);
        }
    }

    /// Gives `read` what is still held and a last newline. Tells whether it can go on; if not, call this again later.
    pub fn end(&mut self, read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) -> bool {
        if self.held == CTRL_Z {
            self.held = &[];
        }
        if !self.release(read) {
            return false;
        }
        if self.stage != Stage::Ended && self.span().column > 1 {
            (self.stage, self.held) = (Stage::Ended, b"\n");
        }
        self.release(read)
    }

    fn release(&mut self, read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) -> bool {
        let mut held = self.held;
        let going = held.is_empty() || self.pass(&mut held, read);
        self.held = held;
        going
    }

    fn pass(&mut self, text: &mut &[u8], read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) -> bool {
        let mut cursor = Cursor::resume(text, self.position);
        let going = read(&mut cursor);
        (self.position, *text) = (cursor.position(), cursor.rest());
        going
    }
}
