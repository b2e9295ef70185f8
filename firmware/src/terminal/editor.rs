//! Reads a line from a person: echoes it, lets them rub out, and holds back a paste with XOFF.

use embedded_io::ErrorKind;

use super::print::Print;
use super::words::Phrase;
use crate::{Board, Serial};

/// A longer line is passed on in parts, and only the last can be edited.
const LINE: usize = if cfg!(feature = "small") { 47 } else { 127 };

const CTRL_C: u8 = 0x03;
const BACKSPACE: u8 = 0x08;
const XON: u8 = 0x11;
const XOFF: u8 = 0x13;
const ESCAPE: u8 = 0x1B;
const DELETE: u8 = 0x7F;

/// What was read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Source,
    /// A line that starts with `/`.
    Command,
    Cancel,
    /// A zero, which starts a frame.
    Frame,
    /// Nothing, since the port is gone for good.
    Gone,
}

/// What the last bytes make of the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Text,
    /// An LF now is the same line end.
    Return,
    /// Keys such as the arrows send `ESC [ … letter`, which is dropped.
    Escape,
    /// Bytes were lost, so nothing is taken until the paste is over: until a tick has passed in silence.
    Loss,
    LossAndTick,
}

#[repr(C)]
pub struct Editor<B> {
    pub board: B,
    after: After,
    /// XOFF was sent.
    is_holding: bool,
    /// What was read last is only part of its line.
    pub is_partial: bool,
    line: heapless::Vec<u8, LINE, u8>,
}

impl<B: Board> Editor<B> {
    pub fn new(board: B) -> Self {
        Self { board, after: After::Text, is_holding: false, is_partial: false, line: heapless::Vec::new() }
    }

    /// What [`read`](Self::read) read last.
    pub fn line(&self) -> &[u8] {
        &self.line
    }

    #[inline(never)]
    pub fn read(&mut self) -> Entry {
        use After::{Escape, Loss, LossAndTick, Return, Text};

        let starts_line = !core::mem::take(&mut self.is_partial);
        self.line.clear();
        loop {
            let (read, after) = (self.next(), core::mem::replace(&mut self.after, Text));
            self.after = match (read, after) {
                (Ok(0), _) => return Entry::Frame,
                (Ok(CTRL_C), _) => return self.cancel(Phrase::Cancelled),
                (Err(ErrorKind::InvalidData), _) | (Ok(_), Loss | LossAndTick) => Loss,
                (Err(ErrorKind::TimedOut), LossAndTick) => return self.cancel(Phrase::Loss),
                (Err(ErrorKind::TimedOut), Loss) => LossAndTick,
                (Err(ErrorKind::TimedOut), Escape) => Text,
                (Err(ErrorKind::TimedOut), _) => after,
                (Err(_), _) => return Entry::Gone,
                (Ok(ESCAPE), _) | (Ok(b' '..=b'?' | b'[' | b'O'), Escape) => Escape,
                (Ok(_), Escape) | (Ok(b'\n'), Return) => Text,
                (Ok(key), _) => {
                    self.press(key);
                    if key == b'\r' { Return } else { Text }
                }
            };
            match *self.line {
                [b'/', .., b'\n'] if starts_line => return Entry::Command,
                [.., b'\n'] => return Entry::Source,
                _ if self.line.is_full() => {
                    self.is_partial = true;
                    return Entry::Source;
                }
                _ => {}
            }
        }
    }

    fn cancel(&self, reason: Phrase) -> Entry {
        self.board.say(reason);
        Entry::Cancel
    }

    fn press(&mut self, key: u8) {
        match if key == b'\r' { b'\n' } else { key } {
            BACKSPACE | DELETE => {
                // A character of UTF-8 goes as a whole.
                while let Some(last) = self.line.pop() {
                    if last & 0xC0 != 0x80 {
                        return self.board.say(Phrase::RubOut);
                    }
                }
            }
            byte @ (b'\n' | b'\t' | b' '..) => {
                self.line.push(byte).ok();
                self.board.print(byte);
            }
            _ => {}
        }
    }

    /// The next byte. If it was already waiting after a line, the sender is faster than the assembler.
    fn next(&mut self) -> Result<u8, ErrorKind> {
        let is_waiting = self.board.read_ready() == Ok(true);
        if is_waiting != self.is_holding && (self.is_holding || self.line.is_empty()) {
            self.is_holding = is_waiting;
            self.board.put(if is_waiting { XOFF } else { XON });
        }
        self.board.get()
    }
}
