//! Loads an object into RAM as the assembler writes it. It takes a DEC, or a TAB that could have been one.

use core::mem::MaybeUninit;

use bas_core::Cpu;
use bas_core::object::{Bytes, MAGIC, Record};
use embedded_io::{ErrorKind, ErrorType, Write};
use fixed_slice_vec::FixedSliceVec;

/// Enough for the longest data record.
const RECORD: usize = 132;

const UNFINISHED: &str = "there is no program: type one with no errors";
const TOO_LARGE: &str = "the program or a name in it is too large for the terminal";
const NEEDS_LINKER: &str = "the program needs a linker: keep to one section, with no imports or addresses";

#[derive(Clone, Copy)]
enum State {
    /// So many bytes of the magic number and version are still to come.
    Header(u8),
    Records,
    Loaded,
    Refused(&'static &'static str),
}

pub struct Loader<'m> {
    image: FixedSliceVec<'m, u8>,
    /// The start of a record.
    record: heapless::Vec<u8, RECORD, u8>,
    state: State,
    cpu: Cpu,
    has_section: bool,
}

impl<'m> Loader<'m> {
    const START: State = State::Header(MAGIC.len() as u8 + 1);

    /// Programs start where `memory` does.
    pub fn new(memory: &'m mut [MaybeUninit<u8>]) -> Self {
        let (image, record) = (FixedSliceVec::new(memory), heapless::Vec::new());
        Self { image, record, state: Self::START, cpu: Cpu::Thumb, has_section: false }
    }

    pub fn clear(&mut self) {
        self.image.clear();
        self.record.clear();
        (self.state, self.has_section) = (Self::START, false);
    }

    /// The last program, or why there is none.
    pub fn program(&mut self) -> Result<(Cpu, &mut [u8]), &'static str> {
        match self.state {
            State::Loaded if !self.image.is_empty() => Ok((self.cpu, &mut self.image)),
            State::Refused(reason) => Err(reason),
            _ => Err(UNFINISHED),
        }
    }

    fn take(&mut self, byte: u8) -> Result<State, &'static &'static str> {
        self.record.push(byte).map_err(|_| &TOO_LARGE)?;
        let Ok((record, _)) = postcard::take_from_bytes(&self.record) else { return Ok(State::Records) };
        let (times, pattern): (u32, &[u8]) = match record {
            Record::End => return Ok(State::Loaded),
            Record::Data(Bytes(bytes)) => (1, bytes),
            Record::Skip(count) => (count, &[0]),
            Record::Fill { times, pattern: Bytes(pattern) } => (times, pattern),
            Record::Patch { offset, bits: Bytes(bits), .. } => {
                self.image.iter_mut().skip(offset as usize).zip(bits).for_each(|(byte, bits)| *byte |= bits);
                (0, &[])
            }
            Record::Triple { cpu, .. } => {
                self.cpu = cpu;
                (0, &[])
            }
            Record::Section { .. } if core::mem::replace(&mut self.has_section, true) => return Err(&NEEDS_LINKER),
            Record::Relocation(_) => return Err(&NEEDS_LINKER),
            _ => (0, &[]),
        };
        for _ in 0..times {
            pattern.iter().try_for_each(|&byte| self.image.try_push(byte)).map_err(|_| &TOO_LARGE)?;
        }
        self.record.clear();
        Ok(State::Records)
    }
}

impl ErrorType for Loader<'_> {
    type Error = ErrorKind;
}

impl Write for Loader<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        for &byte in bytes {
            self.state = match self.state {
                State::Header(..=1) => State::Records,
                State::Header(left) => State::Header(left - 1),
                State::Records => self.take(byte).unwrap_or_else(State::Refused),
                over => over,
            };
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}
