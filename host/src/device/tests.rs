//! The host against the firmware's own logic, in a thread, over a line that damages what it carries.
//!
//! Time passes only while both ends wait, so a busy machine changes nothing.

use std::cell::Cell;
use std::io;
use std::mem::MaybeUninit;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use bas_core::object::Bytes;
use bas_core::{Cpu, Dialect};
use bas_firmware::protocol::{Command, Reply, frame};
use embedded_io::ErrorKind;

use super::Line;
use crate::assemble::Job;
use crate::cli::SourceOptions;
use crate::source::Source;

/// What becomes of the byte with this number, on its way.
type Noise = fn(usize, u8) -> Vec<u8>;

/// One end of the line. The device sends `None` each time that it asks for a byte.
struct End {
    to: Sender<Option<u8>>,
    from: Receiver<Option<u8>>,
    noise: Noise,
    sent: Cell<usize>,
    /// How many bytes the other end has been given and has not yet asked for. It is -1 while that end waits.
    unread: Cell<isize>,
    now: Instant,
}

impl End {
    /// The host's end and the device's.
    fn pair(noise: Noise) -> (Self, Self) {
        let end = |to, from| Self { to, from, noise, sent: Cell::new(0), unread: Cell::new(0), now: Instant::now() };
        let ((to_device, from_host), (to_host, from_device)) = (channel(), channel());
        (end(to_device, from_device), end(to_host, from_host))
    }

    fn send(&self, bytes: &[u8]) -> usize {
        for &byte in bytes {
            self.sent.update(|sent| sent + 1);
            for byte in (self.noise)(self.sent.get(), byte) {
                self.unread.update(|unread| unread + 1);
                self.to.send(Some(byte)).ok();
            }
        }
        bytes.len()
    }
}

impl super::line::Port for End {
    fn now(&self) -> Instant {
        self.now
    }
}

impl io::Read for End {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.get() >= 0 {
            if let Some(byte) = self.from.recv().map_err(|_| io::ErrorKind::BrokenPipe)? {
                buffer[0] = byte;
                return Ok(1);
            }
            self.unread.update(|unread| unread - 1);
        }
        self.now += Duration::from_millis(100);
        Err(io::ErrorKind::TimedOut.into())
    }
}

impl io::Write for End {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(self.send(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The device's handle to its end.
#[derive(Clone, Copy)]
struct Port<'e>(&'e End);

impl embedded_io::ErrorType for Port<'_> {
    type Error = ErrorKind;
}

impl embedded_io::Read for Port<'_> {
    /// It has no ticks, so the device never gives up.
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        self.0.to.send(None).ok();
        buffer[0] = self.0.from.recv().ok().flatten().ok_or(ErrorKind::BrokenPipe)?;
        Ok(1)
    }
}

impl embedded_io::ReadReady for Port<'_> {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(false)
    }
}

impl embedded_io::Write for Port<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        Ok(self.0.send(bytes))
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl bas_firmware::Board for Port<'_> {
    fn call(self, _code: &mut [u8], _stack: &mut [MaybeUninit<u8>], _argument: u32) -> u32 {
        unreachable!("noise must not reach the terminal")
    }

    fn stack(self) -> (usize, usize) {
        unreachable!("noise must not reach the terminal")
    }
}

/// Whether the device's object is the host's, or else the first message.
fn compare(noise: Noise) -> Result<bool, String> {
    let (host, device) = End::pair(noise);
    std::thread::spawn(move || bas_firmware::serve(Port(&device), &mut Box::new_uninit_slice(1 << 20)));
    let text: String = (0..200).map(|n| format!(":l{n} adds r0, ${n}; b :l{}\n", (n + 9) % 200)).collect();
    let (source, options) =
        (Source::memory("a.bas", text), SourceOptions { cpu: Some(Cpu::Thumb), ..Default::default() });
    let (job, mut object) = (Job::new(&options), Vec::new());
    let line = Line::greet(Box::new(host), "wire".into());
    let fetched = job
        .assemble(&source, &mut object)
        .and(line)
        .and_then(|line| job.assemble_on(line, None, &source, Dialect::Bas));
    fetched.map(|fetched| fetched.object == object).map_err(|mut failure| failure.diagnostics.remove(0).wording.cause)
}

#[test]
fn changed_lost_and_added_bytes_are_made_good() {
    assert_eq!(compare(|at, byte| vec![if at % 701 == 0 { byte ^ 0x10 } else { byte }]), Ok(true));
    assert_eq!(compare(|at, byte| vec![byte; usize::from(at % 613 != 0)]), Ok(true));
    assert_eq!(compare(|at, byte| if at % 557 == 0 { vec![byte, 0, 7] } else { vec![byte] }), Ok(true));
}

#[test]
fn a_line_that_stays_bad_is_refused() {
    let garbled: Noise = |at, byte| vec![if at > 1000 && at % 5 == 0 { !byte } else { byte }];
    let cut: Noise = |at, byte| vec![byte; usize::from(at < 1000)];
    for noise in [garbled, cut] {
        assert!(compare(noise).is_err_and(|cause| cause.starts_with("timed out")));
    }
}

#[test]
fn after_a_refusal_the_device_answers_nothing_but_lost() {
    let (End { to, from: heard, .. }, device) = End::pair(|_, byte| vec![byte]);
    let start = Command::Start(Dialect::Bas, Some(Cpu::Thumb));
    // `End` comes where the first of two errors needs `Next`.
    let commands = [Command::Hello, start, Command::Feed(Bytes(b"?\n?\n")), Command::End, Command::Next, Command::Next];
    for (sequence, command) in (0..).zip(&commands) {
        frame::write(sequence, command, |byte| to.send(Some(byte)).unwrap());
    }
    drop(to);
    bas_firmware::serve(Port(&device), &mut Box::new_uninit_slice(1 << 20));
    let mut bytes: Vec<u8> = heard.try_iter().flatten().collect();
    let frames = bytes.split_mut(|&byte| byte == 0).filter_map(frame::read);
    let replies: Vec<Reply> = frames.map(|(_, message)| postcard::from_bytes(message).unwrap()).collect();
    use Reply::{Done, Error, Lost, Ready};
    assert!(matches!(replies[..], [Ready { .. }, Done, Error(..), Lost, Lost, Lost]), "{replies:?}");
}
