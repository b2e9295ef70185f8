//! A frame is a sequence number, a message in postcard and their CRC-32, stuffed with COBS and between two zeros.
//!
//! The COBS is reversed: a count follows the bytes that it counts, so a frame is sent as it is made, with no buffer.

use core::cell::Cell;

use bas_core::object::{Checksum, serialize};
use serde::Serialize;

/// The bytes between the zeros of a short frame, beside its message.
pub const OVERHEAD: usize = 6;

/// The count that ends a long run of bytes, and stands for no zero.
const LONG: u8 = 0xFF;

/// Gives each byte for the line to `put`, the zeros included.
pub fn write(sequence: u8, message: &impl Serialize, mut put: impl FnMut(u8)) {
    put(0);
    let mut writer = Writer { count: 1, sum: Checksum::default(), put };
    serialize(&(sequence, message), |byte| writer.byte(byte));
    writer.sum.to_bytes().into_iter().for_each(|byte| writer.byte(byte));
    (writer.put)(writer.count);
    (writer.put)(0);
}

struct Writer<F> {
    /// One more than the number of bytes since the last count.
    count: u8,
    sum: Checksum,
    put: F,
}

impl<F: FnMut(u8)> Writer<F> {
    fn byte(&mut self, byte: u8) {
        self.sum.push(byte);
        if byte != 0 {
            (self.put)(byte);
            self.count += 1;
        }
        if byte == 0 || self.count == LONG {
            (self.put)(self.count);
            self.count = 1;
        }
    }
}

/// Decodes the bytes between two zeros, in place, into the sequence number and the message. A damaged frame gives
/// nothing.
pub fn read(bytes: &mut [u8]) -> Option<(u8, &[u8])> {
    let cells = Cell::from_mut(&mut *bytes).as_slice_of_cells();
    let (mut places, mut left) = (cells.iter().rev(), 1u8);
    for byte in cells.iter().rev().map(Cell::get) {
        left = left.wrapping_sub(1);
        let is_count = left == 0;
        if is_count {
            left = byte;
        }
        if !is_count || byte != LONG {
            places.next()?.set(if is_count { 0 } else { byte });
        }
    }
    let start = places.len();
    // The last count, like the others, has become a zero.
    let (_, decoded) = bytes.get(start..)?.split_last().filter(|_| left == 1)?;
    Checksum::strip(decoded)?.split_first().map(|(&sequence, message)| (sequence, message))
}
