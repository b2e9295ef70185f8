//! Loads an object into RAM as the assembler writes it, a byte at a time. It takes a DEC, or a TAB that could have been
//! one.

use core::mem::{MaybeUninit, take};

use bas_core::Cpu;
use embedded_io::{ErrorKind, ErrorType, Write};
use fixed_slice_vec::FixedSliceVec;

/// What the next bytes are. Each starts with a varint, which for bytes is their length.
#[derive(Clone, Copy)]
enum Part {
    Tag,
    /// Whether the next part is there.
    Maybe,
    Number,
    Name,
    Cpu,
    /// The operand of the part after it.
    Count,
    Data,
    Zeros,
    Pattern,
    Bits,
}

/// The parts of each record, by its tag, from [`Record::End`](bas_core::object::Record::End) on. The records with none
/// are for a linker.
const RECORDS: [&[Part]; 13] = {
    use Part::*;
    [
        &[],
        &[Cpu, Maybe, Name, Maybe, Name],              // Triple
        &[Maybe, Name, Number, Number, Maybe, Number], // Section
        &[],                                           // Resume
        &[Data],
        &[Zeros],                                       // Skip
        &[Count, Pattern],                              // Fill
        &[Number],                                      // Align
        &[Number, Count, Bits],                         // Patch
        &[],                                            // Relocation
        &[],                                            // Import
        &[Number, Name, Maybe, Number, Number, Number], // Export
        &[Name, Number, Number],                        // Label
    ]
};
const END: u32 = 0;
const SECTION: u32 = 2;

/// The magic number and the version are all below 128, so each byte reads as a number.
const HEADER: &[Part] = &[Part::Number; 5];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Unfinished,
    Loaded,
    TooLarge,
    NeedsLinker,
}

pub struct Loader<'m> {
    /// Of a type that no other table holds, so that the one `try_push` is inlined and its bounds check goes.
    image: FixedSliceVec<'m, [u8; 1]>,
    pub outcome: Outcome,
    pub is_thumb: bool,
    has_section: bool,
    /// What is left of the current record.
    parts: &'static [Part],
    /// The varint so far, and how many bits it has.
    number: (u32, u8),
    /// The length of the current part's bytes, and how many of them are still to come.
    bytes: (usize, usize),
    count: usize,
}

impl<'m> Loader<'m> {
    /// Programs start where `memory` does.
    pub fn new(memory: &'m mut [MaybeUninit<u8>]) -> Self {
        let (image, outcome) = (FixedSliceVec::from_uninit_bytes(memory), Outcome::Unfinished);
        Self {
            image,
            outcome,
            is_thumb: false,
            has_section: false,
            parts: HEADER,
            number: (0, 0),
            bytes: (0, 0),
            count: 0,
        }
    }

    pub fn image(&mut self) -> &mut [u8] {
        self.image.as_flattened_mut()
    }

    pub fn clear(&mut self) {
        self.image.clear();
        (self.outcome, self.has_section, self.parts) = (Outcome::Unfinished, false, HEADER);
        (self.number, self.bytes) = Default::default();
    }

    /// The error ends the load, for good or ill.
    fn take(&mut self, byte: u8) -> Result<(), Outcome> {
        let (part, mut rest) = self.parts.split_first().map_or((Part::Tag, self.parts), |(&part, rest)| (part, rest));
        if self.bytes.1 > 0 {
            self.bytes.1 -= 1;
            self.content(part, byte)?;
        } else {
            let (low, shift) = take(&mut self.number);
            let number = low | u32::from(byte & 0x7F).unbounded_shl(shift.into());
            if byte > 0x7F {
                self.number = (number, shift + 7);
                return Ok(());
            }
            match part {
                Part::Tag if number == END => return Err(Outcome::Loaded),
                Part::Tag if number == SECTION && core::mem::replace(&mut self.has_section, true) => {
                    return Err(Outcome::NeedsLinker);
                }
                Part::Tag => {
                    rest = RECORDS.get(number as usize).filter(|parts| !parts.is_empty()).ok_or(Outcome::NeedsLinker)?
                }
                Part::Maybe if number == 0 => rest = rest.get(1..).unwrap_or_default(),
                Part::Maybe | Part::Number => {}
                Part::Cpu => self.is_thumb = number == Cpu::Thumb as u32,
                Part::Count => self.count = number as usize,
                Part::Zeros => (0..number).try_for_each(|_| self.push(0))?,
                Part::Name | Part::Data | Part::Pattern | Part::Bits => self.bytes = (number as usize, number as usize),
            }
        }
        if self.bytes.1 == 0 {
            self.parts = rest;
        }
        Ok(())
    }

    fn content(&mut self, part: Part, byte: u8) -> Result<(), Outcome> {
        match (part, self.bytes) {
            (Part::Pattern, (length, 0)) => {
                self.push(byte)?;
                for _ in length..length.wrapping_mul(self.count) {
                    self.push(self.image.get(self.image.len() - length).map_or(0, |&[byte]| byte))?;
                }
            }
            (Part::Data | Part::Pattern, _) => self.push(byte)?,
            (Part::Bits, _) => {
                self.image.get_mut(self.count).ok_or(Outcome::NeedsLinker)?[0] |= byte;
                self.count += 1;
            }
            _ => {}
        }
        Ok(())
    }

    fn push(&mut self, byte: u8) -> Result<(), Outcome> {
        let pushed = self.image.len() < self.image.capacity() && self.image.try_push([byte]).is_ok();
        if pushed { Ok(()) } else { Err(Outcome::TooLarge) }
    }
}

impl ErrorType for Loader<'_> {
    type Error = ErrorKind;
}

impl Write for Loader<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        if self.outcome == Outcome::Unfinished {
            self.outcome = bytes.iter().try_for_each(|&byte| self.take(byte)).err().unwrap_or(Outcome::Unfinished);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}
