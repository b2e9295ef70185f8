//! Reads a line from a person: echoes it, lets them rub out, and holds back a paste with XOFF.

use embedded_io::ErrorKind;

use super::print::Print;
use super::{Entry, Left};
use crate::Board;
use crate::serial::Serial;

/// A longer line is passed on in parts, and only the last can be edited.
const LINE: usize = if cfg!(feature = "small") { 48 } else { 128 };

const CTRL_C: u8 = 0x03;
const BACKSPACE: u8 = 0x08;
const XON: u8 = 0x11;
const XOFF: u8 = 0x13;
const ESCAPE: u8 = 0x1B;
const DELETE: u8 = 0x7F;

/// What the last bytes make of the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Text,
    /// An LF now is the same line end.
    Return,
    /// Keys such as the arrows send `ESC [ … letter`, which is dropped.
    Escape,
    /// Bytes were lost, so nothing is taken until the paste is over.
    Loss,
}

pub struct Editor<'s, 'b, B> {
    pub serial: &'s Serial<'b, B>,
    line: heapless::Vec<u8, LINE, u8>,
    after: After,
    /// XOFF was sent.
    holding: bool,
}

pub fn prompt(serial: &Serial<'_, impl Board>, line: u32) {
    serial.decimal(line);
    serial.text("> ");
}

impl<'s, 'b, B: Board> Editor<'s, 'b, B> {
    pub fn new(serial: &'s Serial<'b, B>) -> Self {
        Self { serial, line: heapless::Vec::new(), after: After::Text, holding: false }
    }

    /// What [`read`](Self::read) read last. It ends in `\n` unless more of its line follows.
    pub fn line(&self) -> &[u8] {
        &self.line
    }

    #[inline(never)]
    pub fn read(&mut self) -> Result<Entry, Left> {
        let starts_line = !self.line.is_full() || self.line.ends_with(b"\n");
        self.line.clear();
        let mut quiet = 0u8;
        while !self.line.is_full() && !self.line.ends_with(b"\n") {
            let read = self.next();
            quiet = if read == Err(ErrorKind::TimedOut) { quiet.saturating_add(1) } else { 0 };
            match (read, self.after) {
                (Ok(0), _) => return Err(Left::ForFrames),
                (Ok(CTRL_C), _) => return Ok(self.cancel("^C")),
                (Err(ErrorKind::InvalidData), _) => self.after = After::Loss,
                (Err(ErrorKind::TimedOut), After::Loss) if quiet > 1 => {
                    return Ok(self.cancel("\nerror: input was lost; turn on XON/XOFF, or paste less at once"));
                }
                (Err(ErrorKind::TimedOut), After::Escape) => self.after = After::Text,
                (Err(ErrorKind::TimedOut), _) | (Ok(_), After::Loss) => {}
                (Ok(byte), _) => self.key(byte),
                (Err(_), _) => return Err(Left::ForGood),
            }
        }
        Ok(if starts_line && self.line.starts_with(b"/") { Entry::Command } else { Entry::Source })
    }

    fn cancel(&mut self, reason: &str) -> Entry {
        self.serial.line(reason);
        self.line.clear();
        self.after = After::Text;
        Entry::Cancel
    }

    fn key(&mut self, byte: u8) {
        match (byte, core::mem::replace(&mut self.after, After::Text)) {
            (ESCAPE, _) | (b' '..=b'?' | b'[' | b'O', After::Escape) => self.after = After::Escape,
            (_, After::Escape) | (b'\n', After::Return) => {}
            (b'\r', _) => {
                self.take(b'\n');
                self.after = After::Return;
            }
            (BACKSPACE | DELETE, _) => {
                // A character of UTF-8 goes as a whole.
                while let Some(last) = self.line.pop() {
                    if last & 0xC0 != 0x80 {
                        return self.serial.text("\x08 \x08");
                    }
                }
            }
            (b'\n' | b'\t' | b' '.., _) => self.take(byte),
            _ => {}
        }
    }

    fn take(&mut self, byte: u8) {
        self.line.push(byte).ok();
        self.serial.bytes(&[byte]);
    }

    /// The next byte. If it was already waiting after a line, the sender is faster than the assembler.
    fn next(&mut self) -> Result<u8, ErrorKind> {
        let waiting = self.serial.board(|board| board.read_ready()) == Some(Ok(true));
        if waiting != self.holding && (self.holding || self.line.is_empty()) {
            self.holding = waiting;
            self.serial.write(if waiting { XOFF } else { XON });
        }
        self.serial.read()
    }
}
