//! The assembler behind a serial port: a terminal for a person, and a framed [`protocol`] for `bas device`.
//!
//! Nothing here touches hardware. A port implements [`Board`] and calls [`serve`].

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

/// Logs with `defmt`, in an image that has logs.
macro_rules! log {
    ($($argument:tt)*) => {
        #[cfg(feature = "log")]
        defmt::info!($($argument)*);
    };
}

mod link;
#[doc(hidden)]
pub mod protocol;
mod session;
mod terminal;

use core::mem::MaybeUninit;

use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};
pub use terminal::{Stop, report_stop};

/// How often a waiting read fails with [`ErrorKind::TimedOut`], in milliseconds.
pub const TICK: u32 = 250;

/// A handle to a serial port, and the little else that the firmware needs from a board. The loop that feeds an
/// assembler, its output and its observer each keep a copy.
///
/// A read waits for a byte. It fails with [`ErrorKind::TimedOut`] once in each [`TICK`], with
/// [`ErrorKind::InvalidData`] where bytes were lost, and in any other way only if the port is gone for good.
pub trait Board: Copy + ErrorType<Error = ErrorKind> + Read + ReadReady + Write {
    /// Calls the Thumb routine at the start of `code` with `argument` in `r0`, and gives the `r0` that it returns.
    fn call(self, code: &mut [u8], stack: &mut [MaybeUninit<u8>], argument: u32) -> u32;

    /// How many bytes of the stack have ever been used, and how many there are.
    fn stack(self) -> (usize, usize);
}

/// A board's port, a byte at a time.
trait Serial: Board {
    fn get(mut self) -> Result<u8, ErrorKind> {
        let mut byte = 0;
        match self.read(core::slice::from_mut(&mut byte))? {
            0 => Err(ErrorKind::NotConnected),
            _ => Ok(byte),
        }
    }

    /// A port that refuses a byte is gone, which the next read will say.
    fn put(mut self, byte: u8) {
        self.write(&[byte]).ok();
    }
}

impl<B: Board> Serial for B {}

/// Serves the port for as long as it exists. All of `memory` is lent to the assembler.
pub fn serve(board: impl Board, memory: &mut [MaybeUninit<u8>]) {
    log!("ready, with {=usize} bytes to lend", memory.len());
    terminal::greet(board);
    while terminal::serve(board, memory) {
        session::serve(board, memory);
    }
}
