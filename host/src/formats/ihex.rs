//! Intel HEX, which leaves the gaps out.

use ihex::Record;

use super::Image;
use crate::diagnostic::Result;
use crate::link::{Program, address};
use crate::messages::Wording;
use crate::text::printable;

/// A record ends at each multiple of this, so none crosses into the next 64 KiB.
const ROW: u64 = 16;

/// Its text takes three times the room, and is held in memory.
const MOST_BYTES: usize = 64 << 20;

pub fn ihex(program: &mut Program<'_>) -> Result<Image> {
    program.complete(0)?;
    if program.contents.len() > MOST_BYTES {
        let cause = format!("ihex holds at most 64 MiB, and this program has {} bytes", program.contents.len());
        return Err(Wording::new(cause).fix("use --format bin or elf").into());
    }
    let (mut text, mut upper) = (Vec::new(), 0);
    let mut add = |record: Record| text.extend(record.to_record_string().unwrap_or_default().bytes().chain(*b"\n"));
    for section in program.loaded() {
        let (mut at, mut rest) = (address(section), program.bytes(section));
        if at.saturating_add(section.size.into()) > 1 << 32 {
            let name = printable(section.name);
            return Err(Wording::new(format!("section `{name}` is beyond the 4 GiB that Intel HEX reaches")).into());
        }
        while !rest.is_empty() {
            if std::mem::replace(&mut upper, at >> 16) != upper {
                add(Record::ExtendedLinearAddress(upper as u16));
            }
            let row;
            (row, rest) = rest.split_at(rest.len().min((ROW - at % ROW) as usize));
            add(Record::Data { offset: at as u16, value: row.to_vec() });
            at += row.len() as u64;
        }
    }
    if program.options.entry.is_some()
        && let Some(entry) = program.entry()?.and_then(|entry| u32::try_from(entry).ok())
    {
        add(Record::StartLinearAddress(entry | u32::from(program.cpu == bas_core::Cpu::Thumb)));
    }
    add(Record::EndOfFile);
    Ok(text.into())
}
