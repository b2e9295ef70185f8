//! What the terminal prints, without `core::fmt`, which would not fit the smallest image.

use bas_core::{Error, Fault, Observer};

use super::words;
use crate::Board;
use crate::serial::Serial;

pub trait Print {
    fn put(&self, byte: u8);

    /// Ends each line with CR LF.
    #[inline(never)]
    fn bytes(&self, bytes: &[u8]) {
        for &byte in bytes {
            if byte == b'\n' {
                self.put(b'\r');
            }
            self.put(byte);
        }
    }

    #[inline(always)]
    fn text(&self, text: &str) {
        self.bytes(text.as_bytes());
    }

    fn line(&self, text: &str) {
        self.text(text);
        self.text("\n");
    }

    /// Subtracts powers of ten, because the CPU cannot divide.
    #[inline(never)]
    fn decimal(&self, number: u32) {
        let mut rest = number;
        for &power in &[1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1] {
            let mut digit = b'0';
            while let Some(less) = rest.checked_sub(power) {
                (rest, digit) = (less, digit + 1);
            }
            if number >= power || power == 1 {
                self.put(digit);
            }
        }
    }

    #[inline(never)]
    fn hex(&self, number: u32, digits: u32) {
        for place in (0..digits).rev() {
            let digit = (number >> (4 * place) & 0xF) as u8;
            self.put(digit + if digit < 10 { b'0' } else { b'a' - 10 });
        }
    }

    fn dump(&self, code: &[u8]) {
        for (offset, &byte) in code.iter().enumerate() {
            if offset % 16 == 0 {
                self.hex(offset as u32, 4);
                self.put(b':');
            }
            self.put(b' ');
            self.hex(byte.into(), 2);
            if offset % 16 == 15 || offset + 1 == code.len() {
                self.line("");
            }
        }
    }

    fn result(&self, r0: u32) {
        self.text("r0 = ");
        if r0.cast_signed() < 0 {
            self.put(b'-');
        }
        self.decimal(r0.cast_signed().unsigned_abs());
        self.text(" (0x");
        self.hex(r0, 8);
        self.line(")");
    }
}

impl<B: Board> Print for Serial<'_, B> {
    fn put(&self, byte: u8) {
        self.write(byte);
    }
}

impl<B: Board> Serial<'_, B> {
    pub(super) fn memory(&self, lent: usize) {
        let (used, size) = self.board(|board| board.stack()).unwrap_or_default();
        for (text, bytes) in [("stack used ", used), (" of ", size), (", lent ", lent)] {
            self.text(text);
            self.decimal(bytes as u32);
        }
        self.line("");
    }
}

/// Says that the firmware is about to restart: for what reason, and at which address if that is known.
pub fn report_stop(board: &mut impl Board, reason: &str, address: Option<u32>) {
    let serial = Serial::new(board);
    serial.text(reason);
    if let Some(address) = address {
        serial.text(" at 0x");
        serial.hex(address, 8);
    }
    serial.line("");
}

/// Prints each error as `LINE:COLUMN: error: CAUSE`.
pub struct Reporter<'s, 'b, B>(pub &'s Serial<'b, B>);

impl<B: Board> Observer for Reporter<'_, '_, B> {
    fn report(&mut self, &Error { span, ref fault, .. }: &Error, subject: &[u8]) {
        let Self(serial) = self;
        serial.decimal(span.line);
        serial.put(b':');
        serial.decimal(span.column);
        serial.text(if fault.is_warning() { ": warning: " } else { ": error: " });
        serial.text(words::cause(fault));
        if let Fault::Full(full) = fault {
            serial.text(" table is full at ");
            serial.decimal(full.capacity);
        } else if !subject.is_empty() {
            serial.text(": ");
            serial.bytes(subject);
        }
        serial.line("");
    }
}
