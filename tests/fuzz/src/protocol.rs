//! The firmware, on a board that is only a script. An input is the script: steps with a byte 0xFF between them.
//!
//! | A step that starts with | sends |
//! |---|---|
//! | `f` | the rest as the next command, once the replies that need it have been acknowledged; a `Feed` is given its length |
//! | `i` | the same, at once |
//! | `r` | the same, with the last command's sequence number |
//! | `t` | nothing, for one tick per byte |
//! | `l` | the news that bytes were lost |
//! | anything else | itself, as keys or as noise |

use std::cell::RefCell;
use std::collections::VecDeque;
use std::mem::{MaybeUninit, take};

use bas_core::object::Bytes;
use bas_firmware::Board;
use bas_firmware::protocol::{Command, MAX_TEXT, Reply, frame};
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};
use serde::ser::{Serialize, SerializeTuple, Serializer};

/// The numbers of three commands.
const HELLO: u8 = 0;
const FEED: u8 = 3;
const NEXT: u8 = 8;

/// The first may only finish what the script began, so the greeting is repeated, as a host would.
const GREETINGS: [&[u8]; 2] = [&[b'i', HELLO]; 2];

/// Whatever came before, the device answers a greeting. Either end's decoder takes any bytes.
pub fn check(input: &[u8]) {
    frame::read(&mut input.to_vec());
    postcard::from_bytes::<Reply>(input).ok();
    let steps = input.split(|&byte| byte == 0xFF).chain(GREETINGS).collect();
    let script = RefCell::new(Script { steps, ..Script::default() });
    bas_firmware::serve(Port(&script), &mut [MaybeUninit::uninit(); 9 << 10]);
    let bytes = script.into_inner().reply;
    let reply = postcard::from_bytes::<Reply>(&bytes);
    assert!(matches!(reply, Ok(Reply::Ready { .. })), "a greeting got {reply:?}");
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
    reply: Vec<u8>,
}

impl Script<'_> {
    fn advance(&mut self) -> Result<(), ErrorKind> {
        let step = *self.steps.front().ok_or(ErrorKind::NotConnected)?;
        let reply = take(&mut self.reply);
        if let (Ok(Reply::Object(_) | Reply::Error(..)), [b'f', ..]) = (postcard::from_bytes::<Reply>(&reply), step) {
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
        self.sequence = self.sequence.wrapping_add(step);
        let put = |byte| self.due.push_back(Ok(byte));
        match &bytes[..bytes.len().min(usize::from(MAX_TEXT) + 32)] {
            [FEED, text @ ..] => frame::write(self.sequence, &Command::Feed(Bytes(text)), put),
            other => frame::write(self.sequence, &Raw(other), put),
        }
    }
}

/// Bytes with no length before them.
struct Raw<'a>(&'a [u8]);

impl Serialize for Raw<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.0.len())?;
        self.0.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
        tuple.end()
    }
}

#[derive(Clone, Copy)]
struct Port<'p, 'a>(&'p RefCell<Script<'a>>);

impl ErrorType for Port<'_, '_> {
    type Error = ErrorKind;
}

impl Read for Port<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let mut script = self.0.borrow_mut();
        loop {
            if let Some(byte) = script.due.pop_front() {
                buffer[0] = byte?;
                return Ok(1);
            }
            script.advance()?;
        }
    }
}

impl ReadReady for Port<'_, '_> {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(!self.0.borrow().due.is_empty())
    }
}

impl Write for Port<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        let mut script = self.0.borrow_mut();
        for &byte in bytes {
            if byte != 0 {
                script.heard.push(byte);
            } else if let Some((_, reply)) = frame::read(&mut take(&mut script.heard)) {
                assert!(postcard::from_bytes::<Reply>(reply).is_ok(), "{reply:?} is no reply");
                script.reply = reply.to_vec();
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl Board for Port<'_, '_> {
    fn call(self, _code: &mut [u8], _stack: &mut [MaybeUninit<u8>], argument: u32) -> u32 {
        argument
    }

    fn stack(self) -> (usize, usize) {
        (0, 0)
    }
}
