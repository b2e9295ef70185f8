//! `--map` and `--sym`: where the sections and symbols went, for people and for Game Boy debuggers.

use std::io::{self, Write};

use bas_core::Cpu;
use bas_core::link::{Meaning, Symbol};

use crate::link::{Program, address};
use crate::text::{printable, shown};

pub fn map(program: &Program<'_>, out: &mut impl Write) -> io::Result<()> {
    let digits = program.address_digits();
    let width = digits.max("address".len());
    let column = |address: u64| format!("{:width$}", format!("{address:0digits$x}"));
    let mut sections: Vec<_> = program.sections.iter().collect();
    sections.sort_by_key(|section| section.address);
    writeln!(out, "Sections\n{:width$}  {:>10}  type  {:>5}  name", "address", "bytes", "align")?;
    let mut end = None;
    for section in sections {
        let start = address(section);
        if let Some(end) = end.filter(|&end| end < start && section.size > 0) {
            writeln!(out, "{}  {:10}  free", column(end), start - end)?;
        }
        let (size, kind, align, name) = (section.size, section.kind.name(), 1u64 << section.align, section.name);
        writeln!(out, "{}  {size:10}  {kind:4}  {align:5}  {}", column(start), printable(name))?;
        end = section.address.filter(|_| size > 0).map(|start| start.saturating_add(size.into())).or(end);
    }
    let is_small = matches!(program.cpu, Cpu::Z80 | Cpu::Sm83 | Cpu::Mos6502);
    if let Some(end) = end.filter(|&end| is_small && end < 0x1_0000) {
        writeln!(out, "{}  {:10}  free", column(end), 0x1_0000 - end)?;
    }

    writeln!(out, "\nLabels\n{:width$}  scope     name", "address")?;
    let file = |symbol: &Symbol<'_>| shown(&program.modules[symbol.object].path);
    for (address, symbol) in labels(program) {
        let scope = if symbol.export.is_some() { "exported" } else { "local" };
        writeln!(out, "{}  {scope:8}  {}  ({})", column(address), printable(symbol.name), file(&symbol))?;
    }
    let mut title = "\nConstants\n";
    for symbol in program.linker.symbols() {
        if let Meaning::Number(number) = symbol.meaning {
            let title = std::mem::take(&mut title);
            writeln!(out, "{title}{} = {}  ({})", printable(symbol.name), number.get(), file(&symbol))?;
        }
    }
    Ok(())
}

/// One `BANK:ADDRESS name` a line.
pub fn sym(program: &Program<'_>, out: &mut impl Write) -> io::Result<()> {
    labels(program).into_iter().try_for_each(|(address, symbol)| {
        let is_first_bank = program.cpu == Cpu::Sm83 && (0x4000..0x8000).contains(&address);
        let bank = if is_first_bank { 1 } else { address >> 16 };
        // A blank would end the name, and a semicolon start a comment.
        writeln!(out, "{bank:02X}:{:04X} {}", address as u16, printable(symbol.name).replace([' ', '\t', ';'], "_"))
    })
}

/// Every label, by address.
fn labels<'a>(program: &Program<'a>) -> Vec<(u64, Symbol<'a>)> {
    let with_address = |symbol: Symbol<'a>| match symbol.meaning {
        Meaning::Place(place) => Some((program.address(place), symbol)),
        Meaning::Number(_) => None,
    };
    let mut labels: Vec<_> = program.linker.symbols().filter_map(with_address).collect();
    labels.sort_by_key(|(address, _)| *address);
    labels
}
