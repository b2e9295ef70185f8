//! A relocatable object, which `cc` and `ld` link with C.

use std::collections::HashMap;

use bas_core::Cpu;
use bas_core::link::Section;
use bas_core::object::{Base, Linkage};
use object::write::{Object, Relocation, SectionId, Symbol, SymbolId, SymbolSection};
use object::{BinaryFormat, Endianness, FileFlags, RelocationFlags, SectionFlags, SectionKind, SymbolFlags};
use object::{SymbolKind, SymbolScope, elf};

use super::relocations::Entry;
use super::{Target, section_flags, section_type, symbols, terminable, unwritable};
use crate::diagnostic::{Failure, Result};
use crate::formats::Image;
use crate::link::{MOST_PADDING, Program};
use crate::messages::Wording;
use crate::text::printable;

pub fn object(program: &mut Program<'_>) -> Result<Image> {
    let target = Target::of(program.cpu)?;
    if program.options.base.is_some() || program.sections.iter().any(|section| section.address.is_some()) {
        let wording = Wording::new("the sections of an ELF object have no addresses");
        return Err(Failure::wrong_call(wording.fix("leave out --base and --place, and tell the system's linker")));
    }
    // The writer aligns each section in the file as well as in memory.
    if let Some(section) = program.sections.iter().max_by_key(|section| section.align)
        && program.sections.iter().map(|section| 1 << section.align).sum::<u64>() > MOST_PADDING
    {
        let cause = format!("aligning section `{}` could take more than 256 MiB of zeros", printable(section.name));
        return Err(Wording::new(cause).fix("give it a smaller alignment").into());
    }
    let entries = relocations(program, target)?;

    let mut file = Object::new(BinaryFormat::Elf, target.architecture(), Endianness::Little);
    file.flags = FileFlags::Elf { os_abi: elf::ELFOSABI_NONE, abi_version: 0, e_flags: target.flags() };
    let sections = add_sections(&mut file, program, &entries, target);
    for symbol in symbols::all(program, target) {
        let section =
            symbol.section.map_or(SymbolSection::Absolute, |it| SymbolSection::Section(sections[it as usize]));
        add_symbol(&mut file, section, &symbol);
    }
    let mut known = HashMap::new();
    let imports: Vec<_> = program.linker.open_imports().map(|import| import.name.0).collect();
    for entry in &entries {
        // Where the addend must fit the field, a place gets a symbol of its own.
        let value = if target.is_64() { None } else { own_symbol(entry) };
        let local =
            symbols::Symbol { name: b"", section: None, value: 0, size: 0, kind: elf::STT_NOTYPE, is_global: false };
        let symbol = match (entry.symbol, value) {
            (Base::Section(number), None) => file.section_symbol(sections[number as usize]),
            (Base::Section(number), Some(value)) => {
                let section = SymbolSection::Section(sections[number as usize]);
                add_symbol(&mut file, section, &symbols::Symbol { name: b".L", value, ..local })
            }
            (Base::Import(number), _) => *known.entry(imports[number as usize]).or_insert_with_key(|&name| {
                add_symbol(&mut file, SymbolSection::Undefined, &symbols::Symbol { name, is_global: true, ..local })
            }),
            _ => continue,
        };
        let offset = u64::from(entry.offset) + u64::from(entry.field.at);
        let addend = if target.is_64() { entry.explicit_addend() } else { 0 };
        let relocation = Relocation { offset, symbol, addend, flags: RelocationFlags::Elf { r_type: entry.kind } };
        file.add_relocation(sections[entry.section as usize], relocation).map_err(unwritable)?;
    }
    Ok(file.write().map_err(unwritable)?.into())
}

/// The offset of an entry's target in its section, unless it is a pointer, whose field holds any addend.
fn own_symbol(entry: &Entry) -> Option<u64> {
    let is_needed = matches!(entry.symbol, Base::Section(_)) && entry.field.width() < 32;
    u32::try_from(entry.addend).ok().filter(|_| is_needed).map(u64::from)
}

/// Fills in the contents, and gives what is left to the system's linker.
fn relocations(program: &mut Program<'_>, target: &Target) -> Result<Vec<Entry>> {
    let with_bits = |entry: Entry| {
        let addend = if own_symbol(&entry).is_some() { 0 } else { entry.addend };
        Some((if target.is_64() { 0 } else { entry.implicit_addend(addend)? }, entry))
    };
    let mut open = Vec::new();
    program.fill(&mut |it| Entry::new(it, target.cpu).and_then(with_bits).map(|entry| open.push(entry)).is_some())?;
    open.sort_by_key(|(_, entry)| (entry.section, entry.offset));
    let linkages: Vec<_> = program.linker.open_imports().map(|import| import.linkage).collect();
    let finish = |(bits, mut entry): (u64, Entry)| {
        let Section { start, size, .. } = program.sections[entry.section as usize];
        let bytes = &mut program.contents[start as usize..][entry.offset as usize..size as usize];
        bytes.iter_mut().skip(entry.field.at.into()).zip(bits.to_le_bytes()).for_each(|(byte, bits)| *byte |= bits);
        let is_foreign_label = matches!(entry.symbol, Base::Import(it) if linkages[it as usize] == Linkage::Label);
        entry.refine(target.cpu, bytes, is_foreign_label);
        entry
    };
    Ok(open.into_iter().map(finish).collect())
}

fn add_sections<'a>(
    file: &mut Object<'a>,
    program: &'a Program<'_>,
    entries: &[Entry],
    target: &Target,
) -> Vec<SectionId> {
    let mut add = |name: Vec<u8>, sh_type, sh_flags, bytes: &'a [u8], size: u32, align: u8| {
        let kind = if sh_type == elf::SHT_NOBITS { SectionKind::UninitializedData } else { SectionKind::Other };
        let id = file.add_section(Vec::new(), name, kind);
        file.section_mut(id).flags = SectionFlags::Elf { sh_type, sh_flags };
        if sh_type == elf::SHT_NOBITS {
            file.append_section_bss(id, size.into(), 1 << align);
        } else {
            file.set_section_data(id, bytes, 1 << align);
        }
        id
    };
    // A dynamic loader writes each address, so constant data that holds one becomes read-only only after that.
    let has_loader = program.linker.os().map_or(target.is_64(), |os| os != b"none");
    let mut holds_address = vec![false; program.sections.len()];
    entries.iter().for_each(|entry| holds_address[entry.section as usize] |= has_loader && entry.is_absolute());
    let own = program.sections.iter().zip(holds_address).map(|(section, holds_address)| {
        let (mut name, mut flags) = (Vec::new(), section_flags(section));
        if holds_address && flags == elf::SHF_ALLOC {
            (name, flags) = (b".data.rel.ro.".to_vec(), flags | elf::SHF_WRITE);
        }
        name.extend(terminable(section.name));
        add(name, section_type(section), flags, program.bytes(section), section.size, section.align)
    });
    let ids = own.collect();
    add(b".note.GNU-stack".to_vec(), elf::SHT_PROGBITS, elf::SectionFlags(0), &[], 0, 0);
    if let Some(attributes) = attributes(target.cpu) {
        add(b".ARM.attributes".to_vec(), elf::SHT_ARM_ATTRIBUTES, elf::SectionFlags(0), attributes, 0, 0);
    }
    ids
}

/// The architecture and profile, from which the system's linker knows what its veneers may use.
fn attributes(cpu: Cpu) -> Option<&'static [u8]> {
    match cpu {
        Cpu::Arm => Some(b"A\x13\0\0\0aeabi\0\x01\x09\0\0\0\x06\x0A\x07A"),
        Cpu::Thumb => Some(b"A\x13\0\0\0aeabi\0\x01\x09\0\0\0\x06\x0C\x07M"),
        _ => None,
    }
}

fn add_symbol(file: &mut Object<'_>, section: SymbolSection, symbol: &symbols::Symbol<'_>) -> SymbolId {
    file.add_symbol(Symbol {
        name: terminable(symbol.name).collect(),
        value: symbol.value,
        size: symbol.size,
        kind: SymbolKind::Label,
        scope: if symbol.is_global { SymbolScope::Dynamic } else { SymbolScope::Compilation },
        weak: false,
        section,
        flags: SymbolFlags::Elf { st_info: symbol.info(), st_other: elf::SymbolOther(0) },
    })
}
