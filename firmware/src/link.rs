//! The device's end of the protocol: turns, repeats and giving up.
//!
//! Only the host keeps time between frames. The device answers anything but the next command by repeating its reply,
//! which is still at hand because the code that made it is waiting here.

use core::cell::Cell;

use bas_core::{Error, Observer};
use embedded_io::{ErrorKind, ErrorType, Write};

use crate::protocol::{COMMAND_OVERHEAD, Command, Frame, MAX_DATA, PATIENCE, Reply};
use crate::serial::Serial;
use crate::{Board, TICK};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No transfer is under way, so only `Hello` makes sense.
    Idle,
    /// `Hello` has come, and whatever was under way must be dropped.
    Greeted,
    Open,
    /// The host has left.
    Closed,
}

pub struct Link<'s, 'b, B> {
    serial: &'s Serial<'b, B>,
    state: Cell<State>,
    sequence: Cell<u8>,
}

/// A command, and where its data is in the buffer.
pub struct Received {
    pub command: Command,
    pub data: core::ops::Range<u8>,
}

impl<'s, 'b, B: Board> Link<'s, 'b, B> {
    pub fn new(serial: &'s Serial<'b, B>) -> Self {
        Self { serial, state: Cell::new(State::Idle), sequence: Cell::new(0) }
    }

    /// Waits for a transfer to begin. Tells whether one did, before the host left.
    pub fn accept(&self, buffer: &mut [u8]) -> bool {
        if self.state.get() == State::Open {
            self.state.set(State::Idle);
        }
        self.exchange(&Reply::Lost, &[], buffer);
        self.state.replace(State::Open) == State::Greeted
    }

    /// Sends a reply, and waits for the next command. There is none once the transfer has been dropped.
    #[inline(never)]
    pub fn exchange(&self, reply: &Reply, data: &[u8], buffer: &mut [u8]) -> Option<Received> {
        let (mut ticks, mut due) = (0, self.state.get() == State::Open);
        while let state @ (State::Idle | State::Open) = self.state.get() {
            if due && state == State::Idle {
                // The assembler may still be at work on a transfer that was refused.
                self.send(&Reply::Lost, &[]);
            } else if due {
                self.send(reply, data);
            }
            due = state == State::Open;
            let Some(length) = self.receive(buffer, &mut ticks) else {
                log!("the host has gone quiet");
                self.state.set(State::Closed);
                break;
            };
            let Some((sequence, received)) = decode(buffer, length) else { continue };
            match received.command {
                Command::Hello => self.state.set(State::Greeted),
                Command::Bye => self.state.set(State::Closed),
                _ if state == State::Idle => due = true,
                _ if sequence == self.sequence.get().wrapping_add(1) => {
                    self.sequence.set(sequence);
                    return Some(received);
                }
                _ => {
                    ticks = 0;
                    continue;
                }
            }
            self.sequence.set(sequence);
        }
        None
    }

    #[inline(never)]
    fn send(&self, message: &Reply, data: &[u8]) {
        Frame { sequence: self.sequence.get(), message, data }.write(|byte| self.serial.write(byte));
    }

    /// Reads up to the zero that ends a frame, and gives its length, which may be more than `buffer` holds.
    fn receive(&self, buffer: &mut [u8], ticks: &mut u32) -> Option<usize> {
        let mut length = 0usize;
        loop {
            match self.serial.read() {
                Ok(0) if length > 0 => return Some(length),
                Ok(0) | Err(ErrorKind::InvalidData) => {}
                Ok(byte) => {
                    if let Some(room) = buffer.get_mut(length) {
                        *room = byte;
                    }
                    length = length.saturating_add(1);
                }
                Err(ErrorKind::TimedOut) if *ticks < PATIENCE / TICK => *ticks += 1,
                Err(_) => return None,
            }
        }
    }

    /// Sends a reply that is not the last to its command. Tells whether the host took it.
    #[inline(never)]
    fn tell(&self, reply: &Reply, data: &[u8]) -> bool {
        match self.exchange(reply, data, &mut [0; COMMAND_OVERHEAD]) {
            Some(Received { command: Command::Next, .. }) => return true,
            Some(_) => self.refuse(),
            None => {}
        }
        false
    }

    /// Ends the transfer, because its last command made no sense.
    pub fn refuse(&self) {
        self.send(&Reply::Lost, &[]);
        self.state.set(State::Idle);
    }

    pub fn tell_name(&self, name: &[u8]) {
        name.chunks(MAX_DATA).all(|part| self.tell(&Reply::Name, part));
    }
}

#[inline(never)]
fn decode(buffer: &mut [u8], length: usize) -> Option<(u8, Received)> {
    let Frame { sequence, message: command, data } = Frame::read(buffer.get_mut(..length)?)?;
    let end = length - size_of::<u32>();
    Some((sequence, Received { command, data: (end - data.len()) as u8..end as u8 }))
}

impl<B> ErrorType for &Link<'_, '_, B> {
    type Error = ErrorKind;
}

/// Sends the object.
impl<B: Board> Write for &Link<'_, '_, B> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        let part = bytes.get(..MAX_DATA).unwrap_or(bytes);
        if self.tell(&Reply::Object, part) { Ok(part.len()) } else { Err(ErrorKind::ConnectionAborted) }
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl<B: Board> Observer for &Link<'_, '_, B> {
    fn report(&mut self, error: &Error, subject: &[u8]) {
        log!("{}", error);
        self.tell_name(subject);
        self.tell(&Reply::Error(*error), &[]);
    }
}
