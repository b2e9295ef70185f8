//! Images that are a copy of memory: `bin`, and `prg` with its load address first.

use super::Image;
use crate::diagnostic::Result;
use crate::link::{Program, address};
use crate::messages::Wording;

/// Where a Commodore 64 keeps its BASIC program.
pub const BASIC_START: u64 = 0x0801;

pub fn bin(program: &mut Program<'_>) -> Result<Image> {
    program.complete(0)?;
    append(Image::default(), program)
}

pub fn prg(program: &mut Program<'_>) -> Result<Image> {
    program.complete(BASIC_START)?;
    let start = program.loaded().next().map_or(program.options.base.unwrap_or(BASIC_START), address);
    let end = program.loaded().last().map_or(start, |last| address(last).saturating_add(last.size.into()));
    match u16::try_from(start) {
        Ok(start) if end <= 0x1_0000 => append(start.to_le_bytes().to_vec().into(), program),
        _ => Err(Wording::new(format!("a prg must end by 0x10000, but this one would end at {end:#x}")).into()),
    }
}

/// Appends memory from the lowest address that has a byte to the highest.
fn append(mut image: Image, program: &Program<'_>) -> Result<Image> {
    let (header, start) = (image.length(), program.loaded().next().map_or(0, address));
    program.loaded().try_for_each(|section| image.push_section(header + (address(section) - start), section))?;
    Ok(image)
}
