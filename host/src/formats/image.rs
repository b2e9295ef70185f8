//! An output file as a list of parts, so that neither the sections nor the gaps between them are copied to make it.

use std::io::{self, Read, Write};
use std::ops::Range;

use bas_core::link::Section;

use crate::diagnostic::Result;
use crate::link::MOST_PADDING;
use crate::messages::Wording;
use crate::text::printable;

#[derive(Default)]
pub struct Image {
    parts: Vec<Part>,
    length: u64,
    padding: u64,
    section_offsets: Vec<usize>,
}

enum Part {
    Bytes(Vec<u8>),
    Zeros(u64),
    /// Of the program's contents.
    Contents(Range<usize>),
}

impl Image {
    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn push(&mut self, bytes: Vec<u8>) {
        self.length += bytes.len() as u64;
        self.parts.push(Part::Bytes(bytes));
    }

    /// Appends zeros up to a multiple of `align`.
    pub fn align(&mut self, align: u64) {
        self.push(vec![0; (self.length.next_multiple_of(align) - self.length) as usize]);
    }

    /// Replaces the first part with as many other bytes, for a header that describes what follows it.
    pub fn replace_first(&mut self, bytes: Vec<u8>) {
        self.parts[0] = Part::Bytes(bytes);
    }

    /// Where each section starts.
    pub fn section_offsets(&self) -> &[usize] {
        &self.section_offsets
    }

    pub fn to_vec(&self, contents: &[u8]) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to a vector does not fail.
        let _ = self.write(contents, &mut bytes);
        bytes
    }

    /// Appends zeros up to `offset`, then the bytes of a section.
    pub fn push_section(&mut self, offset: u64, section: &Section<'_>) -> Result {
        let gap = offset - self.length;
        self.padding = self.padding.saturating_add(gap);
        if self.padding > MOST_PADDING {
            let (name, padding) = (printable(section.name), self.padding);
            let cause = format!("the gaps before section `{name}` would take {padding} zeros; the limit is 256 MiB");
            return Err(Wording::new(cause)
                .fix("check its address and alignment; --format ihex leaves gaps out")
                .into());
        }
        let start = section.start as usize;
        self.parts.extend([Part::Zeros(gap), Part::Contents(start..start + section.size as usize)]);
        self.section_offsets.push(offset as usize);
        self.length = offset + u64::from(section.size);
        Ok(())
    }

    pub fn write(&self, contents: &[u8], output: &mut impl Write) -> io::Result<()> {
        self.parts.iter().try_for_each(|part| match part {
            Part::Bytes(bytes) => output.write_all(bytes),
            Part::Zeros(count) => io::copy(&mut io::repeat(0).take(*count), output).map(drop),
            Part::Contents(range) => output.write_all(&contents[range.clone()]),
        })
    }
}

impl From<Vec<u8>> for Image {
    fn from(bytes: Vec<u8>) -> Self {
        let mut image = Self::default();
        image.push(bytes);
        image
    }
}
