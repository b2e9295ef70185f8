//! How the terminal prints, without `core::fmt`, which would not fit the smallest image.

use bas_core::{Error, Fault, Observer};

use super::words::{PHRASES, Phrase, cause};
use crate::{Board, Serial};

pub trait Print: Board {
    /// Ends each line with CR LF.
    #[inline(never)]
    fn print(self, byte: u8) {
        if byte == b'\n' {
            self.put(b'\r');
        }
        self.put(byte);
    }

    #[inline(never)]
    fn say(self, phrase: Phrase) {
        let mut current = 0;
        for &byte in PHRASES {
            if byte == 0 {
                current += 1;
            } else if current == phrase as usize {
                self.print(byte);
            }
        }
    }

    #[inline(never)]
    fn decimal(self, number: u32) {
        let (mut rest, mut power) = (number, 1_000_000_000);
        while let Some(digit) = rest.checked_div(power) {
            if number >= power || power == 1 {
                self.put(b'0' + digit as u8);
            }
            (rest, power) = (rest - digit * power, power / 10);
        }
    }

    #[inline(never)]
    fn hex(self, number: u32, digits: u32) {
        for place in (0..digits).rev() {
            let digit = (number >> (4 * place) & 0xF) as u8;
            self.put(digit + if digit < 10 { b'0' } else { b'a' - 10 });
        }
    }

    #[inline(never)]
    fn prompt(self, line: u32) {
        self.decimal(line);
        self.say(Phrase::Prompt);
    }

    fn dump(self, code: &[u8]) {
        for (offset, &byte) in code.iter().enumerate() {
            if offset % 16 == 0 {
                self.hex(offset as u32, 4);
                self.put(b':');
            }
            self.put(b' ');
            self.hex(byte.into(), 2);
            if offset % 16 == 15 || offset + 1 == code.len() {
                self.print(b'\n');
            }
        }
    }

    fn result(self, r0: u32) {
        self.say(Phrase::Result);
        if r0.cast_signed() < 0 {
            self.put(b'-');
        }
        self.decimal(r0.cast_signed().unsigned_abs());
        self.say(Phrase::InHex);
        self.hex(r0, 8);
        self.say(Phrase::EndHex);
    }

    fn memory(self, lent: usize) {
        let (used, size) = self.stack();
        self.figure(Phrase::StackUsed, used as u32);
        self.figure(Phrase::Of, size as u32);
        self.figure(Phrase::Lent, lent as u32);
        self.print(b'\n');
    }

    fn figure(self, phrase: Phrase, number: u32) {
        self.say(phrase);
        self.decimal(number);
    }
}

impl<B: Board> Print for B {}

/// Why the firmware restarts.
#[derive(Clone, Copy)]
pub enum Stop {
    /// A person or a host stopped a routine.
    Asked,
    /// The CPU could not go on.
    Fault,
}

/// Says that the firmware is about to restart: for what reason, and at which address if that is known.
pub fn report_stop(board: impl Board, reason: Stop, address: Option<u32>) {
    board.say(match reason {
        Stop::Asked => Phrase::Stopped,
        Stop::Fault => Phrase::Faulted,
    });
    if let Some(address) = address {
        board.say(Phrase::At);
        board.hex(address, 8);
    }
    board.print(b'\n');
}

/// Prints each error as `LINE:COLUMN: error: CAUSE`.
pub struct Reporter<B>(pub B);

impl<B: Board> Observer for Reporter<B> {
    fn report(&mut self, Error { span, fault, .. }: &Error, subject: &[u8]) {
        let Self(board) = *self;
        board.decimal(span.line);
        board.put(b':');
        board.decimal(span.column);
        board.say(if fault.is_warning() { Phrase::Warning } else { Phrase::Error });
        board.say(cause(fault));
        if let Fault::Full(full) = fault {
            board.figure(Phrase::IsFull, full.capacity);
        } else if !subject.is_empty() {
            board.say(Phrase::Colon);
            subject.iter().for_each(|&byte| board.print(byte));
        }
        board.print(b'\n');
    }
}
