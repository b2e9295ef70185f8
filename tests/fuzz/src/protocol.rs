//! The firmware, on a board that is only a script. An input is the script: steps with a byte 0xFF between them.
//!
//! | A step that starts with | sends |
//! |---|---|
//! | `f` | the rest as the next command, once the replies that need it have been acknowledged |
//! | `i` | the same, at once |
//! | `r` | the same, with the last command's sequence number |
//! | `t` | nothing, for one tick per byte |
//! | `l` | the news that bytes were lost |
//! | anything else | itself, as keys or as noise |

use std::collections::VecDeque;
use std::mem::{MaybeUninit, take};

use bas_firmware::Board;
use bas_firmware::protocol::{Frame, MAX_DATA, Reply};
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};

/// The numbers of two commands.
const HELLO: u8 = 0;
const NEXT: u8 = 8;

/// The first may only finish what the script began, so the greeting is repeated, as a host would.
const GREETINGS: [&[u8]; 2] = [&[b'i', HELLO]; 2];

/// Whatever came before, the device answers a greeting. Either end's decoder takes any bytes.
pub fn check(input: &[u8]) {
    Frame::<Reply>::read(&mut input.to_vec());
    let steps = input.split(|&byte| byte == 0xFF).chain(GREETINGS).collect();
    let mut script = Script { steps, ..Script::default() };
    bas_firmware::serve(&mut script, &mut [MaybeUninit::uninit(); 9 << 10]);
    assert!(matches!(script.reply, Some(Reply::Ready { .. })), "a greeting got {:?}", script.reply);
}

#[derive(Default)]
struct Script<'a> {
    steps: VecDeque<&'a [u8]>,
    /// What is left of the current step.
    due: VecDeque<Result<u8, ErrorKind>>,
    sequence: u8,
    /// What the device has sent since its last zero.
    heard: Vec<u8>,
    /// Its answer to the current step.
    reply: Option<Reply>,
}

impl Script<'_> {
    fn advance(&mut self) -> Result<(), ErrorKind> {
        let step = *self.steps.front().ok_or(ErrorKind::NotConnected)?;
        if let (Some(Reply::Object | Reply::Name | Reply::Error(_)), [b'f', ..]) = (self.reply.take(), step) {
            self.send(1, &[NEXT]);
            return Ok(());
        }
        self.steps.pop_front();
        match step {
            [b'f' | b'i', command @ ..] => self.send(1, command),
            [b'r', command @ ..] => self.send(0, command),
            [b't', ..] => self.due.extend(step.iter().map(|_| Err(ErrorKind::TimedOut))),
            [b'l', ..] => self.due.push_back(Err(ErrorKind::InvalidData)),
            _ => self.due.extend(step.iter().copied().map(Ok)),
        }
        Ok(())
    }

    /// Frames bytes that may or may not be a command, and may be more than the device has room for.
    fn send(&mut self, step: u8, bytes: &[u8]) {
        let Some((message, data)) = bytes[..bytes.len().min(MAX_DATA + 32)].split_first() else { return };
        self.sequence = self.sequence.wrapping_add(step);
        let mut line = Vec::new();
        Frame { sequence: self.sequence, message, data }.write(|byte| line.push(byte));
        self.due.extend(line.iter().copied().map(Ok));
        let length = line.len();
        Frame::<Reply>::read(&mut line[1..length - 1]);
    }
}

impl ErrorType for Script<'_> {
    type Error = ErrorKind;
}

impl Read for Script<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        loop {
            if let Some(byte) = self.due.pop_front() {
                buffer[0] = byte?;
                return Ok(1);
            }
            self.advance()?;
        }
    }
}

impl ReadReady for Script<'_> {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(!self.due.is_empty())
    }
}

impl Write for Script<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        for &byte in bytes {
            if byte != 0 {
                self.heard.push(byte);
            } else if let Some(frame) = Frame::read(&mut take(&mut self.heard)) {
                assert!(frame.data.len() <= MAX_DATA, "a reply has {} bytes of data", frame.data.len());
                self.reply = Some(frame.message);
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl Board for Script<'_> {
    fn call(&mut self, _code: &mut [u8], _stack: &mut [MaybeUninit<u8>], argument: u32) -> u32 {
        argument
    }

    fn stack(&self) -> (usize, usize) {
        (0, 0)
    }
}
