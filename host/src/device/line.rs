//! Sends a command, again and again if need be, until its reply arrives whole.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use bas_firmware::protocol::{BAUD, Command, MAX_TEXT, Reply, VERSION, frame};

use crate::diagnostic::{Failure, Result};
use crate::messages::Wording;
use crate::text::{printable, shown};

/// How long a reply may take before its command is sent again, and how often that is tried.
const RETRY: Duration = Duration::from_millis(400);
const TRIES: u32 = 12;

const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// A serial port, whose reads time out.
pub trait Port: Read + Write {
    /// The clock that tells when a reply is late.
    fn now(&self) -> Instant {
        Instant::now()
    }
}

impl Port for Box<dyn serialport::SerialPort> {}

pub struct Line {
    port: BufReader<Box<dyn Port>>,
    name: String,
    sequence: u8,
    capacity: usize,
    /// The bytes since the last zero.
    frame: Vec<u8>,
    /// The message of the last reply.
    reply: Vec<u8>,
}

impl Line {
    pub fn open(path: &Path) -> Result<Self> {
        // The lock of a pseudo-terminal would outlive a run that was killed.
        let port = serialport::new(path.to_string_lossy(), BAUD).timeout(RETRY / 4).exclusive(false).open();
        let port = port.map_err(|error| Failure::io("open the serial port", path, &error.into()))?;
        port.clear(serialport::ClearBuffer::Input).ok();
        Self::greet(Box::new(port), shown(path))
    }

    pub fn greet(port: Box<dyn Port>, name: String) -> Result<Self> {
        let (port, frame, reply) = (BufReader::new(port), Vec::new(), Vec::new());
        let mut line = Self { port, name, sequence: u8::MAX, capacity: 0, frame, reply };
        let release = match line.exchange(Command::Hello)? {
            // Errors point into the instruction tables, which any release may change.
            Reply::Ready { version: VERSION, capacity: capacity @ 1.., release } if release.0 == RELEASE.as_bytes() => {
                line.capacity = MAX_TEXT.min(capacity).into();
                return Ok(line);
            }
            Reply::Ready { release, .. } => printable(release.0),
            _ => String::new(),
        };
        let cause = format!("the device on `{}` runs bas {release}", line.name);
        Err(Wording::new(cause).fix(format!("flash the firmware of bas {RELEASE}")).into())
    }

    /// The most text that a command may have.
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The reply to a command.
    pub fn exchange(&mut self, command: Command<'_>) -> Result<Reply<'_>> {
        self.sequence = self.sequence.wrapping_add(1);
        for _ in 0..TRIES {
            let deadline = self.port.get_ref().now() + RETRY;
            match self.send(command).and_then(|()| self.receive(command == Command::Hello, deadline)) {
                Err(error) if matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::Interrupted) => {}
                Err(error) => return Err(self.failure(&format!("is gone: {}", error.to_string().to_lowercase()))),
                Ok(()) => return postcard::from_bytes(&self.reply).map_err(|_| self.failure("sent an unknown reply")),
            }
        }
        let cause = format!("timed out: no answer from `{}` in {:.0?}", self.name, RETRY * TRIES);
        Err(Wording::new(cause).fix("check the cable, and that the board runs the bas firmware").into())
    }

    /// The device has done what `predicate` says.
    pub fn failure(&self, predicate: &str) -> Failure {
        Wording::new(format!("the device on `{}` {predicate}", self.name)).into()
    }

    fn send(&mut self, command: Command<'_>) -> io::Result<()> {
        let mut bytes = Vec::new();
        frame::write(self.sequence, &command, |byte| bytes.push(byte));
        self.port.get_mut().write_all(&bytes)
    }

    /// Passes over damaged frames, repeats of earlier replies and whatever an earlier transfer left behind.
    fn receive(&mut self, greeting: bool, deadline: Instant) -> io::Result<()> {
        while self.port.get_ref().now() < deadline {
            match (&mut self.port).take(u8::MAX.into()).read_until(0, &mut self.frame) {
                Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Err(error) if error.kind() != io::ErrorKind::TimedOut => return Err(error),
                _ => {}
            }
            if self.frame.pop_if(|last| *last == 0).is_some()
                && let Some((sequence, message)) = frame::read(&mut std::mem::take(&mut self.frame))
                && sequence == self.sequence
                && greeting == matches!(postcard::from_bytes::<Reply>(message), Ok(Reply::Ready { .. }))
            {
                self.reply = message.to_vec();
                return Ok(());
            }
        }
        Err(io::ErrorKind::TimedOut.into())
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        // Should this not arrive, the device gives up by itself.
        self.send(Command::Bye).ok();
    }
}
