//! Loads an object into RAM as the assembler writes it. It takes a DEC, or a TAB that could have been one.

use core::mem::MaybeUninit;

use bas_core::Cpu;
use bas_core::object::{Bytes, Output, Record};
use fixed_slice_vec::FixedSliceVec;

use super::words::Phrase;

pub struct Loader<'m> {
    /// Of a type that no other table holds, so that the one `try_push` is inlined and its bounds check goes.
    image: FixedSliceVec<'m, [u8; 1]>,
    /// Why the image cannot be used, even once it is complete.
    flaw: Option<Phrase>,
    is_complete: bool,
    has_section: bool,
    pub is_thumb: bool,
}

impl<'m> Loader<'m> {
    /// Programs start where `memory` does.
    pub fn new(memory: &'m mut [MaybeUninit<u8>]) -> Self {
        let image = FixedSliceVec::from_uninit_bytes(memory);
        Self { image, flaw: None, is_complete: false, has_section: false, is_thumb: false }
    }

    pub fn capacity(&self) -> usize {
        self.image.capacity()
    }

    pub fn clear(&mut self) {
        self.image.clear();
        (self.flaw, self.is_complete, self.has_section) = (None, false, false);
    }

    /// The bytes of the last program, or why there are none.
    pub fn program(&mut self) -> Result<&mut [u8], Phrase> {
        match self.flaw {
            Some(flaw) => Err(flaw),
            None if self.is_complete && !self.image.is_empty() => Ok(self.image.as_flattened_mut()),
            None => Err(Phrase::NoProgram),
        }
    }

    #[inline(never)]
    fn append(&mut self, pattern: &[u8], times: u32) {
        for _ in 0..times {
            for &byte in pattern {
                if self.image.len() >= self.image.capacity() || self.image.try_push([byte]).is_err() {
                    self.flaw = Some(Phrase::TooLarge);
                    return;
                }
            }
        }
    }
}

impl Output for Loader<'_> {
    fn take(&mut self, _bytes: &[u8]) -> bool {
        true
    }

    fn see(&mut self, record: &Record<'_>) {
        match *record {
            Record::End => self.is_complete = true,
            Record::Triple { cpu, .. } => self.is_thumb = cpu == Cpu::Thumb,
            Record::Section { .. } if !self.has_section => self.has_section = true,
            Record::Data(Bytes(bytes)) => self.append(bytes, 1),
            Record::Skip(count) => self.append(&[0], count),
            Record::Fill { times, pattern } => self.append(pattern.0, times),
            Record::Patch { offset, bits, .. } => {
                let bytes = self.image.iter_mut().skip(offset as usize);
                bytes.zip(bits.0).for_each(|([byte], bits)| *byte |= bits);
            }
            Record::Align(_) | Record::Export { .. } | Record::Label { .. } => {}
            _ => self.flaw = Some(Phrase::Unlinked),
        }
    }
}
