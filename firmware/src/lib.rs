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
pub mod protocol;
mod serial;
mod session;
mod terminal;

use core::mem::MaybeUninit;

use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};
pub use terminal::report_stop;

/// How often a waiting read fails with [`ErrorKind::TimedOut`], in milliseconds.
pub const TICK: u32 = 250;

/// A serial port, and the little else that the firmware needs from a board.
///
/// A read waits for a byte. It fails with [`ErrorKind::TimedOut`] once in each [`TICK`], with
/// [`ErrorKind::InvalidData`] where bytes were lost, and in any other way only if the port is gone for good.
pub trait Board: ErrorType<Error = ErrorKind> + Read + ReadReady + Write {
    /// Calls the Thumb routine at the start of `code` with `argument` in `r0`, and gives the `r0` that it returns.
    fn call(&mut self, code: &mut [u8], stack: &mut [MaybeUninit<u8>], argument: u32) -> u32;

    /// How many bytes of the stack have ever been used, and how many there are.
    fn stack(&self) -> (usize, usize);
}

/// Serves the port for as long as it exists. All of `memory` is lent to the assembler.
pub fn serve(board: &mut impl Board, memory: &mut [MaybeUninit<u8>]) {
    log!("ready, with {=usize} bytes to lend", memory.len());
    let serial = serial::Serial::new(board);
    terminal::greet(&serial);
    while terminal::serve(&serial, memory) == terminal::Left::ForFrames {
        session::serve(&serial, memory);
    }
}
