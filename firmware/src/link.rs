//! The device's end of the protocol: turns, repeats and giving up.
//!
//! Only the host keeps time between frames. The device answers anything but the next command by repeating its reply,
//! which is still at hand because the code that made it is waiting here.

use core::cell::Cell;

use bas_core::object::{Bytes, Output};
use bas_core::{Error, Observer};
use embedded_io::ErrorKind;

use crate::protocol::{self, Command, MAX_TEXT, PATIENCE, frame};
use crate::{Board, Serial, TICK};

pub type Reply<'a> = protocol::Reply<'a, &'a Error>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No transfer is under way, so only `Hello` makes sense.
    Idle,
    Open,
    /// `Hello` has come, and whatever was under way must be dropped.
    Greeted,
    /// The host has left.
    Closed,
}

pub struct Link<B> {
    board: B,
    state: Cell<State>,
    sequence: Cell<u8>,
}

impl<B: Board> Link<B> {
    pub fn new(board: B) -> Self {
        Self { board, state: Cell::new(State::Idle), sequence: Cell::new(0) }
    }

    /// Waits for a transfer to begin. Tells whether one did, before the host left.
    pub fn accept(&self, buffer: &mut [u8]) -> bool {
        self.exchange(&Reply::Lost, buffer);
        self.state.replace(State::Open) == State::Greeted
    }

    /// Sends a reply, and waits for the next command. There is none once the transfer has been dropped.
    #[inline(never)]
    pub fn exchange<'b>(&self, reply: &Reply<'_>, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
        let (mut ticks, mut is_due) = (0, false);
        loop {
            match self.state.get() {
                State::Open => self.send(reply),
                // The assembler may still be at work on a transfer that was refused.
                State::Idle if is_due => self.send(&Reply::Lost),
                State::Idle => {}
                State::Greeted | State::Closed => return None,
            }
            let length = self.receive(buffer, &mut ticks)?;
            is_due = false;
            let Some((sequence, message)) = buffer.get_mut(..length).and_then(frame::read) else { continue };
            match message {
                [Command::HELLO] => self.state.set(State::Greeted),
                [Command::BYE] => self.state.set(State::Closed),
                _ if self.state.get() == State::Idle => is_due = true,
                _ if sequence == self.sequence.get().wrapping_add(1) => {
                    self.sequence.set(sequence);
                    // The frame is short, so it was decoded where it stood.
                    let end = message.len() + 1;
                    return buffer.get(1..end);
                }
                _ => {
                    ticks = 0;
                    continue;
                }
            }
            self.sequence.set(sequence);
        }
    }

    /// Ends the transfer if it is still open, because its last command made no sense.
    pub fn refuse(&self) {
        if self.state.get() == State::Open {
            self.send(&Reply::Lost);
            self.state.set(State::Idle);
        }
    }

    #[inline(never)]
    fn send(&self, reply: &Reply<'_>) {
        let board = self.board;
        frame::write(self.sequence.get(), reply, move |byte| board.put(byte));
    }

    /// Reads up to the zero that ends a frame, and gives its length, which may be more than `buffer` holds.
    fn receive(&self, buffer: &mut [u8], ticks: &mut u32) -> Option<usize> {
        let mut length = 0;
        loop {
            match self.board.get() {
                Ok(0) if length > 0 => return Some(length),
                Ok(0) | Err(ErrorKind::InvalidData) => {}
                Ok(byte) => {
                    if let Some(room) = buffer.get_mut(length) {
                        *room = byte;
                    }
                    length = length.wrapping_add(1);
                }
                Err(ErrorKind::TimedOut) if *ticks < PATIENCE / TICK => *ticks += 1,
                Err(_) => {
                    log!("the host has gone quiet");
                    self.state.set(State::Closed);
                    return None;
                }
            }
        }
    }

    /// Sends a reply that is not the last to its command. Tells whether the host took it.
    fn tell(&self, reply: &Reply<'_>) -> bool {
        let is_taken = matches!(self.exchange(reply, &mut [0; frame::OVERHEAD + 2]), Some([Command::NEXT]));
        if !is_taken {
            self.refuse();
        }
        is_taken
    }
}

impl<B: Board> Output for &Link<B> {
    fn take(&mut self, bytes: &[u8]) -> bool {
        let tell = |part| self.tell(&Reply::Object(Bytes(part)));
        // A long frame seldom gets through noise. On a microcontroller the core's batches are short already.
        if cfg!(target_os = "none") { tell(bytes) } else { bytes.chunks(MAX_TEXT.into()).all(tell) }
    }
}

impl<B: Board> Observer for &Link<B> {
    fn report(&mut self, error: &Error, subject: &[u8]) {
        log!("{}", error);
        self.tell(&Reply::Error(error, Bytes(subject)));
    }
}
