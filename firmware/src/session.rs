//! Carries out a host's commands on an assembler.

use core::mem::MaybeUninit;

use bas_core::{Assembler, Options, Request};

use crate::Board;
use crate::link::{Link, Received};
use crate::protocol::{COMMAND_OVERHEAD, Command, MAX_DATA, Reply, VERSION};
use crate::serial::Serial;

/// The most data that a command may have.
const CAPACITY: usize = if cfg!(feature = "small") { 46 } else { MAX_DATA };

/// Serves one transfer after another, until the host leaves.
#[inline(never)]
pub fn serve(serial: &Serial<'_, impl Board>, memory: &mut [MaybeUninit<u8>]) {
    let (link, mut buffer) = (Link::new(serial), [0; CAPACITY + COMMAND_OVERHEAD]);
    while link.accept(&mut buffer) {
        transfer(&link, &mut buffer, memory);
    }
}

/// `transfer = Hello Start (Define | Feed | End | Open | Decline | Finish)*`
fn transfer(link: &Link<'_, '_, impl Board>, buffer: &mut [u8], memory: &mut [MaybeUninit<u8>]) -> Option<()> {
    const READY: Reply = Reply::Ready { version: VERSION, capacity: CAPACITY as u8 };
    let release = env!("CARGO_PKG_VERSION").as_bytes();
    let Command::Start { dialect, cpu } = link.exchange(&READY, release, buffer)?.command else {
        link.refuse();
        return None;
    };
    let mut options = Options::new(dialect);
    options.cpu = cpu;
    log!("starting {}", options);
    let (mut output, mut observer, mut reply) = (link, link, Reply::Done);
    let mut assembler = Assembler::new(&options, memory, &mut output, &mut observer);
    loop {
        let Received { command, data } = link.exchange(&reply, &[], buffer)?;
        let mut data = buffer.get(data.start.into()..data.end.into())?;
        let mut request = None;
        match command {
            Command::Define(value) => assembler.define(data, value),
            Command::Feed => request = assembler.feed(&mut data),
            Command::End => request = assembler.end(),
            Command::Open(file) => assembler.open(file),
            Command::Decline => assembler.decline(),
            Command::Finish => {
                reply = if assembler.finish().is_ok() { Reply::Done } else { Reply::Failed };
                log!("finished, with success: {=bool}", reply == Reply::Done);
                link.exchange(&reply, &[], buffer)?;
                break;
            }
            Command::Hello | Command::Start { .. } | Command::Next | Command::Bye => break,
        }
        if let Some(Request { wanted, name, span, .. }) = request {
            link.tell_name(name);
            reply = Reply::Request { wanted, span, unread: data.len() as u8 };
        } else {
            reply = if assembler.is_halted() { Reply::Failed } else { Reply::Done };
        }
    }
    link.refuse();
    None
}
