//! Carries out a host's commands on an assembler.

use core::mem::MaybeUninit;

use bas_core::object::Bytes;
use bas_core::{Assembler, Int, Options, Request};

use crate::Board;
use crate::link::{Link, Reply};
use crate::protocol::{Command, MAX_TEXT, VERSION, frame};

/// The most text that a command may have.
const CAPACITY: u8 = if cfg!(feature = "small") { 48 } else { MAX_TEXT };

/// Holds a `Feed`, whose text follows its number and its length.
type Buffer = [u8; frame::OVERHEAD + 2 + CAPACITY as usize];

/// Serves one transfer after another, until the host leaves.
#[inline(never)]
pub fn serve(board: impl Board, memory: &mut [MaybeUninit<u8>]) {
    let (link, mut buffer) = (Link::new(board), [0; _]);
    while link.accept(&mut buffer) {
        transfer(&link, &mut buffer, memory);
        link.refuse();
    }
}

/// `transfer = Hello Start (Define | Feed | End | Open | Decline)* Finish`
///
/// It returns at the first command that is out of place, or when the link drops it.
fn transfer(link: &Link<impl Board>, buffer: &mut Buffer, memory: &mut [MaybeUninit<u8>]) -> Option<()> {
    let release = Bytes(env!("CARGO_PKG_VERSION").as_bytes());
    let mut reply = Reply::Ready { version: VERSION, capacity: CAPACITY, release };
    let Command::Start(dialect, cpu) = Command::read(link.exchange(&reply, buffer)?)? else { return None };
    let mut options = Options::new(dialect);
    options.cpu = cpu;
    log!("starting {}", options);
    let (mut output, mut observer) = (link, link);
    let mut assembler = Assembler::new(&options, memory, &mut output, &mut observer);
    reply = Reply::Done;
    loop {
        let Some(command) = &Command::read(link.exchange(&reply, buffer)?) else { return None };
        let mut text = &[][..];
        let request = match command {
            Command::Feed(part) => {
                text = part.0;
                assembler.feed(&mut text)
            }
            Command::End => assembler.end(),
            Command::Finish => break,
            _ => obey(&mut assembler, command).map(|()| None)?,
        };
        if let Some(request) = &request {
            reply = ask(request, text);
        } else if assembler.is_halted() {
            reply = Reply::Failed;
        } else {
            reply = Reply::Done;
        }
    }
    reply = if assembler.finish().is_ok() { Reply::Done } else { Reply::Failed };
    log!("finished, with success: {=bool}", reply == Reply::Done);
    link.exchange(&reply, buffer).map(drop)
}

/// Carries out a command that reads no text, if it is in place.
#[inline(never)]
fn obey(assembler: &mut Assembler<'_>, command: &Command<'_>) -> Option<()> {
    match *command {
        Command::Define(&[ref low @ .., top], name) => {
            let bits = low.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            assembler.define(name.0, Int::new(-i128::from(top != 0) << 64 | i128::from(bits))?);
        }
        Command::Open(file) => assembler.open(u16::from_le_bytes(file)),
        Command::Decline => assembler.decline(),
        _ => return None,
    }
    Some(())
}

#[inline(never)]
fn ask<'a>(request: &Request<'a>, unread: &[u8]) -> Reply<'a> {
    Reply::Request { wanted: request.wanted, name: Bytes(request.name), span: request.span, unread: unread.len() as u8 }
}
