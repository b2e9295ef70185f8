//! Settles the edges of a source file: a byte-order mark at the start, Ctrl-Zs or a missing newline at the end.

use super::cursor::{Cursor, Position};
use crate::Span;

const BOM: &[u8] = b"\xEF\xBB\xBF";
const CTRL_Z: &[u8] = b"\x1A";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// `held` is the part of a byte-order mark seen so far.
    Start,
    /// `held` is text that turned out not to be a byte-order mark.
    Text,
    Ended,
}

pub(crate) struct File {
    position: Position,
    stage: Stage,
    held: &'static [u8],
    /// How many Ctrl-Zs follow that. DOS ends a file with one, and CP/M fills its last record with them.
    padding: u32,
}

impl File {
    pub fn new(file: u16) -> Self {
        let position = Position::new(Span { file, line: 1, column: 1, length: 1 });
        Self { position, stage: Stage::Start, held: &[], padding: 0 }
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
        let whole = *input;
        let padding = whole.iter().rev().take_while(|&&byte| [byte] == CTRL_Z).count();
        if let Some(mut text @ [_, ..]) = whole.get(..whole.len() - padding) {
            let going = self.release(read) && self.pass(&mut text, read);
            *input = whole.get(whole.len() - padding - text.len()..).unwrap_or_default();
            if !going {
                return;
            }
        }
        (self.padding, *input) = (self.padding.saturating_add(padding as u32), &[]);
    }

    /// Gives `read` what is still held and a last newline. Tells whether it can go on; if not, call this again later.
    pub fn end(&mut self, read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) -> bool {
        self.padding = 0;
        if !self.release(read) {
            return false;
        }
        if self.stage != Stage::Ended && self.span().column > 1 {
            (self.stage, self.held) = (Stage::Ended, b"\n");
        }
        self.release(read)
    }

    fn release(&mut self, read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) -> bool {
        loop {
            let mut held = self.held;
            let going = held.is_empty() || self.pass(&mut held, read);
            self.held = held;
            if !going || self.padding == 0 {
                return going;
            }
            (self.held, self.padding) = (CTRL_Z, self.padding - 1);
        }
    }

    fn pass(&mut self, text: &mut &[u8], read: &mut dyn FnMut(&mut Cursor<'_>) -> bool) -> bool {
        let mut cursor = Cursor::resume(text, self.position);
        let going = read(&mut cursor);
        (self.position, *text) = (cursor.position(), cursor.rest());
        going
    }
}
