//! A Game Boy cartridge: ROM banks of 16 KiB, and the header that the console checks before it starts one.

use std::ops::Range;

use bas_core::Cpu;
use bas_core::link::{Layout, Section};

use super::Image;
use crate::diagnostic::Result;
use crate::link::{Program, address};
use crate::messages::Wording;
use crate::text::printable;

const BANK: usize = 0x4000;
const MOST_BANKS: usize = 512;
const WORK_RAM: u64 = 0xC000;

const ENTRY: Range<usize> = 0x100..0x104;
const LOGO: Range<usize> = 0x104..0x134;
/// The part of the header that its own checksum covers.
const CHECKED: Range<usize> = 0x134..0x14D;
const CARTRIDGE_TYPE: usize = 0x147;
const ROM_SIZE: usize = 0x148;
const HEADER_SUM: usize = 0x14D;
const ROM_SUM: Range<usize> = 0x14E..0x150;

/// The cartridge type of an MBC5 with no RAM, which can select every bank.
const MBC5: u8 = 0x19;

/// The boot ROM starts no cartridge without these bytes.
const LOGO_BYTES: [u8; 48] = [
    0xCE, 0xED, 0x66, 0x66, 0xCC, 0x0D, 0x00, 0x0B, 0x03, 0x73, 0x00, 0x83, 0x00, 0x0C, 0x00, 0x0D, 0x00, 0x08, 0x11,
    0x1F, 0x88, 0x89, 0x00, 0x0E, 0xDC, 0xCC, 0x6E, 0xE6, 0xDD, 0xDD, 0xD9, 0x99, 0xBB, 0xBB, 0x67, 0x63, 0x6E, 0x0E,
    0xEC, 0xCC, 0xDD, 0xDC, 0x99, 0x9F, 0xBB, 0xB9, 0x33, 0x3E,
];

pub fn gb(program: &mut Program<'_>) -> Result<Image> {
    if program.cpu != Cpu::Sm83 {
        let cause = format!("a program for {} cannot be written as a Game Boy cartridge", program.cpu.name());
        return Err(Wording::new(cause).fix("the gb format is for the CPU sm83").into());
    }
    let mut layout = Layout::default();
    (layout.base, layout.ram) = (ROM_SUM.end as u64, Some(WORK_RAM));
    program.lay_out(layout)?;
    program.fill(&mut |_| false)?;

    let mut parts = program.loaded().map(|section| Ok((in_rom(section)?, section))).collect::<Result<Vec<_>>>()?;
    parts.sort_by_key(|(range, _)| range.start);
    if let Some([(_, one), (_, other)]) = parts.array_windows().find(|[one, other]| one.0.end > other.0.start) {
        let cause = format!("section `{}` overlaps section `{}`", printable(other.name), printable(one.name));
        return Err(Wording::new(cause).fix("addresses from 0x4000 with no bank are in bank 1").into());
    }
    let mut rom = vec![0; parts.last().map_or(0, |(range, _)| range.end).max(2 * BANK).next_power_of_two()];
    parts.iter().for_each(|(range, section)| rom[range.clone()].copy_from_slice(program.bytes(section)));

    let is_free = |range: Range<usize>| rom[range].iter().all(|&byte| byte == 0);
    let trespasses = |(range, _): &&(Range<usize>, _)| range.start < LOGO.end && range.end > LOGO.start;
    if let Some((_, section)) = parts.iter().find(trespasses).filter(|_| !is_free(LOGO) && rom[LOGO] != LOGO_BYTES) {
        let cause =
            format!("section `{}` has bytes where the cartridge header needs its logo", printable(section.name));
        return Err(Wording::new(cause).fix("leave 0x104 to 0x133 free, and continue the program at 0x150").into());
    }
    if is_free(ENTRY)
        && let Some(entry) = program.entry()?.filter(|&entry| !ENTRY.contains(&(entry as usize)))
    {
        let [low, high] = u16::try_from(entry).map_err(|_| banked_entry(entry))?.to_le_bytes();
        // nop; jp entry
        rom[ENTRY].copy_from_slice(&[0x00, 0xC3, low, high]);
    }
    complete_header(&mut rom);
    Ok(rom.into())
}

fn banked_entry(entry: u64) -> Wording {
    Wording::new(format!("the entry point {entry:#x} is in a bank that is not selected at power-on"))
        .fix("start below 0x4000, and select the bank from there")
}

/// Where a section's bytes are in the file.
fn in_rom(section: &Section<'_>) -> Result<Range<usize>> {
    let (bank, within, size) = (address(section) >> 16, address(section) as u16 as usize, section.size as usize);
    if bank >= MOST_BANKS as u64 || within + size > 2 * BANK {
        let cause = format!("section `{}` at {:#x} does not fit in ROM", printable(section.name), address(section));
        let fix = "ROM is 0 to 0x7FFF, or BANK × 0x10000 + 0x4000 to 0x7FFF up to bank 511; only reserve room in RAM";
        return Err(Wording::new(cause).fix(fix).into());
    }
    let start = (bank as usize).saturating_sub(1) * BANK + within;
    Ok(start..start + size)
}

fn complete_header(rom: &mut [u8]) {
    rom[LOGO].copy_from_slice(&LOGO_BYTES);
    rom[ROM_SIZE] = (rom.len() / (2 * BANK)).ilog2() as u8;
    if rom[ROM_SIZE] > 0 && rom[CARTRIDGE_TYPE] == 0 {
        rom[CARTRIDGE_TYPE] = MBC5;
    }
    rom[HEADER_SUM] = rom[CHECKED].iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte).wrapping_sub(1));
    rom[ROM_SUM].fill(0);
    let sum = rom.iter().fold(0u16, |sum, &byte| sum.wrapping_add(byte.into()));
    rom[ROM_SUM].copy_from_slice(&sum.to_be_bytes());
}
