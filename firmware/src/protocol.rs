//! The framed serial protocol, which both ends share. `docs/protocol.md` describes it, and it is a promise.
//!
//! The host sends a [`Command`] and the device sends one [`Reply`], strictly in turn. A frame is a sequence number, the
//! message in postcard, its data and a CRC-32, all in COBS and between two zeros.

use bas_core::object::serialize;
use bas_core::{Cpu, Dialect, Error, Int, Span, Wanted};
use serde::{Deserialize, Serialize};

/// Changes whenever an older host or device would misread a newer one.
pub const VERSION: u8 = 1;

/// The speed of the line, with 8 data bits, no parity and 1 stop bit.
pub const BAUD: u32 = 115_200;

/// The most data in one frame. With it, a frame is still one block of COBS.
pub const MAX_DATA: usize = 192;

/// The most bytes in a sequence number and a message.
const MAX_HEAD: usize = 56;

/// The most bytes that a command's frame has between its zeros, beside its data.
pub const COMMAND_OVERHEAD: usize = 18;

/// After this many milliseconds with no sound frame, the device gives up a transfer.
pub const PATIENCE: u32 = 3000;

static CRC: crc::Crc<u32, crc::NoTable> = crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISO_HDLC);

/// From the host. Most stand for a method of [`Assembler`](bas_core::Assembler).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Command {
    /// Drops whatever the device was doing. The answer is [`Reply::Ready`].
    Hello,
    /// Starts a source.
    Start {
        /// Its language.
        dialect: Dialect,
        /// The CPU, if the source names none.
        cpu: Option<Cpu>,
    },
    /// Defines the constant that the data names.
    Define(Int),
    /// The data is the next part of the current file.
    Feed,
    /// The current file has no more bytes.
    End,
    /// Grants the request. Spans in that file will carry this number.
    Open(u16),
    /// Refuses the request.
    Decline,
    /// Completes the object.
    Finish,
    /// Acknowledges a reply that is not the last to its command.
    Next,
    /// Gives the port back to the terminal. It has no reply.
    Bye,
}

/// From the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply {
    /// The device is listening. The data is its release.
    Ready {
        /// Its [`VERSION`].
        version: u8,
        /// The most data that it takes in a frame.
        capacity: u8,
    },
    /// The command makes no sense now, and the transfer is over.
    Lost,
    /// The command is done.
    Done,
    /// The run has failed. Any more text would be ignored.
    Failed,
    /// The command stopped to ask for a file, whose name came before.
    Request {
        /// What for.
        wanted: Wanted,
        /// Where the source asks.
        span: Span,
        /// How many bytes from the end of the command's data must be fed again after that file.
        unread: u8,
    },
    /// The data is the next part of the object. Needs [`Command::Next`].
    Object,
    /// The data is the next part of the name for a coming request or error. Needs [`Command::Next`].
    Name,
    /// An error or warning, whose subject came before if it has one. Needs [`Command::Next`].
    Error(Error),
}

/// One message with what goes around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'d, M> {
    /// One more than that of the command before, modulo 256. A reply has that of its command.
    pub sequence: u8,
    /// A [`Command`] or a [`Reply`].
    pub message: M,
    /// At most [`MAX_DATA`] bytes.
    pub data: &'d [u8],
}

impl<M: Serialize> Frame<'_, &M> {
    /// Gives each byte for the line to `put`, the zeros included.
    pub fn write(&self, mut put: impl FnMut(u8)) {
        let mut head = heapless::Vec::<u8, MAX_HEAD>::new();
        serialize(&(self.sequence, self.message), |bytes| head.extend_from_slice(bytes).unwrap_or(()));
        let head = head.as_slice();
        let mut digest = CRC.digest();
        digest.update(head);
        digest.update(self.data);
        let sum = digest.finalize().to_le_bytes();
        let byte = |at: usize| {
            let in_data = at.wrapping_sub(head.len());
            head.get(at).or(self.data.get(in_data)).or(sum.get(in_data.wrapping_sub(self.data.len()))).copied()
        };
        // COBS puts the distance to the next zero, or to the end, before the first byte and in place of each zero.
        let distance = |from: usize| (from..).take_while(|&at| byte(at).is_some_and(|byte| byte != 0)).count() + 1;
        put(0);
        let (mut next, mut at) = (Some(0), 0);
        while let Some(plain) = next {
            put(if plain == 0 { distance(at) as u8 } else { plain });
            (next, at) = (byte(at), at + 1);
        }
        put(0);
    }
}

impl<'d, M: Deserialize<'d>> Frame<'d, M> {
    /// Decodes the bytes between two zeros, in place. A damaged frame gives nothing.
    pub fn read(bytes: &'d mut [u8]) -> Option<Self> {
        let mut at = 0;
        while let Some(distance @ 1..) = bytes.get_mut(at) {
            at += usize::from(core::mem::take(distance));
        }
        let (summed, sum) = bytes.get(1..at).filter(|_| at == bytes.len())?.split_last_chunk()?;
        let mut digest = CRC.digest();
        digest.update(summed);
        let (&sequence, rest) = summed.split_first().filter(|_| digest.finalize() == u32::from_le_bytes(*sum))?;
        postcard::take_from_bytes(rest).ok().map(|(message, data)| Self { sequence, message, data })
    }
}
