//! The framed serial protocol, which both ends share. `docs/protocol.md` describes it, and it is a promise.
//!
//! The host sends a [`Command`] and the device sends one [`Reply`], strictly in turn, each in a [`frame`].

pub mod frame;

use bas_core::object::Bytes;
use bas_core::{Cpu, Dialect, Error, Span, Wanted};
use serde::{Deserialize, Serialize};

/// Changes whenever an older host or device would misread a newer one.
pub const VERSION: u8 = 1;

/// The speed of the line, with 8 data bits, no parity and 1 stop bit.
pub const BAUD: u32 = 115_200;

/// The most text in a [`Command::Feed`], so that its length is one byte.
pub const MAX_TEXT: u8 = 127;

/// The bytes of a constant's value: as many as its 65 bits need.
pub const VALUE_SIZE: usize = 9;

/// After this many milliseconds with no sound frame, the device gives up a transfer.
pub const PATIENCE: u32 = 3000;

/// From the host. Most stand for a method of [`Assembler`](bas_core::Assembler).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Command<'a> {
    /// Drops whatever the device was doing. The answer is [`Reply::Ready`].
    Hello,
    /// Starts a source in this language, for this CPU if the source names none.
    Start(Dialect, Option<Cpu>),
    /// Defines a constant with this name. Its value is 64 bits, little-endian, then a byte that is not 0 if all
    /// higher bits are ones.
    Define(&'a [u8; VALUE_SIZE], Bytes<'a>),
    /// The next part of the current file.
    Feed(Bytes<'a>),
    /// The current file has no more bytes.
    End,
    /// Grants the request. Spans in that file will carry this little-endian number.
    Open([u8; 2]),
    /// Refuses the request.
    Decline,
    /// Completes the object.
    Finish,
    /// Acknowledges a reply that is not the last to its command.
    Next,
    /// Gives the port back to the terminal. It has no reply.
    Bye,
}

impl<'a> Command<'a> {
    pub(crate) const HELLO: u8 = 0;
    pub(crate) const NEXT: u8 = 8;
    pub(crate) const BYE: u8 = 9;

    /// Reads the postcard of a command, in a fifth of the flash that postcard's own reader takes.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        use Dialect::{Bas, Bbae, Gold, Retronym, Whitespace};

        let dialect = |&number: &u8| [Bas, Bbae, Retronym, Whitespace, Gold].get(usize::from(number)).copied();
        let counted = |bytes: &'a [u8]| {
            bytes.split_first().filter(|(count, rest)| rest.len() == usize::from(**count)).map(|(_, rest)| Bytes(rest))
        };
        Some(match bytes.split_first()? {
            (&Self::HELLO, _) => Self::Hello,
            (1, [number, _, cpu @ ..]) => {
                Self::Start(dialect(number)?, cpu.first().and_then(|&cpu| Cpu::ALL.get(usize::from(cpu)).copied()))
            }
            (2, fields) => {
                fields.split_first_chunk().and_then(|(value, name)| Some(Self::Define(value, counted(name)?)))?
            }
            (3, text) => Self::Feed(counted(text)?),
            (4, _) => Self::End,
            (5, file) => Self::Open(*file.first_chunk()?),
            (6, _) => Self::Decline,
            (7, _) => Self::Finish,
            (&Self::NEXT, _) => Self::Next,
            (&Self::BYE, _) => Self::Bye,
            _ => return None,
        })
    }
}

/// From the device, which sends its errors by reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply<'a, E = Error> {
    /// The device is listening.
    Ready {
        /// Its [`VERSION`].
        version: u8,
        /// The most text that it takes in a [`Command::Feed`]. No other command may be longer than that one.
        capacity: u8,
        /// Its release.
        #[serde(borrow)]
        release: Bytes<'a>,
    },
    /// The command makes no sense now, and the transfer is over.
    Lost,
    /// The command is done.
    Done,
    /// The run has failed. Any more text would be ignored.
    Failed,
    /// The command stopped to ask for a file.
    Request {
        /// What for.
        wanted: Wanted,
        /// Its name, as the source wrote it.
        name: Bytes<'a>,
        /// Where the source asks.
        span: Span,
        /// How many bytes from the end of the command's text must be fed again after that file.
        unread: u8,
    },
    /// The next part of the object. Needs [`Command::Next`].
    Object(Bytes<'a>),
    /// An error or warning, and its subject. Needs [`Command::Next`].
    Error(E, Bytes<'a>),
}
