//! A static executable: the file header, the program headers, the segments and, unless stripped, the symbols.
//!
//! `docs/linking.md` gives the layout of a stripped one to the byte, so that another linker can match it.

use bas_core::link::{Layout, Section};
use bas_core::object::SectionKind;
use object::write::elf::{Encoder, FileHeader, FileHeaderLayout, ProgramHeader, SectionHeader, Sym};
use object::{LittleEndian, elf};

use super::{Target, section_flags, section_type, symbols, terminable, unwritable};
use crate::diagnostic::Result;
use crate::formats::Image;
use crate::link::{Program, address};
use crate::messages::Wording;

/// Without an operating system there are no pages, and a segment only starts on a word.
const BARE_ALIGN: u64 = 4;

pub fn executable(program: &mut Program<'_>, strip: bool) -> Result<Image> {
    let target = Target::of(program.cpu)?;
    let encoder = Encoder::new(LittleEndian, target.is_64(), target.machine);
    let headers_size = |loads: usize| encoder.file_header_size() + (loads as u64 + 1) * encoder.program_header_size();
    let page = (program.linker.os() != Some(b"none")).then_some(target.page);

    let mut permissions: Vec<_> = mapped(program).iter().map(|(_, section)| flags(section.kind).0).collect();
    permissions.sort_unstable();
    permissions.dedup();
    let mut layout = Layout::default();
    layout.base = target.base + headers_size(permissions.len());
    layout.page = page.unwrap_or(0);
    layout.grouped = page.is_some() && program.sections.iter().all(|section| section.address.is_none());
    program.lay_out(layout)?;
    program.fill(&mut |_| false)?;
    let no_code = || Wording::new("the program has no code to start at").fix("put its instructions in a `vs` section");
    let e_entry = program.entry()?.ok_or_else(no_code)? | target.code_bit();
    program.warning = program.missed_entry();

    let mut segments = segments(program, page);
    let (mut body, mut offsets) = (Image::default(), vec![0; program.sections.len()]);
    body.push(vec![0; headers_size(segments.len()) as usize]);
    for Segment { header, sections } in &mut segments {
        header.p_offset = body.length() + header.p_vaddr.wrapping_sub(body.length()) % header.p_align;
        for (number, section) in sections {
            offsets[*number] = header.p_offset + (address(section) - header.p_vaddr);
            if section.kind.has_bytes() {
                body.push_section(offsets[*number], section)?;
                header.p_filesz = body.length() - header.p_offset;
            }
        }
    }

    let segment_num = segments.len() as u32 + 1;
    let mut places = FileHeaderLayout { e_phoff: encoder.file_header_size(), segment_num, ..Default::default() };
    if !strip {
        append_tables(&mut body, &mut places, program, &offsets, target)?;
    }
    let (e_type, e_machine, e_flags) = (elf::ET_EXEC, target.machine, target.flags());
    let header = FileHeader { os_abi: elf::ELFOSABI_NONE, abi_version: 0, e_type, e_machine, e_entry, e_flags };
    let mut headers = Vec::new();
    encoder.file_header(&mut headers, &header, &places).map_err(unwritable)?;
    segments.iter().for_each(|segment| encoder.program_header(&mut headers, &segment.header));
    encoder.program_header(&mut headers, &program_header(elf::PT_GNU_STACK, elf::PF_R | elf::PF_W, 0, 0));
    body.replace_first(headers);
    Ok(body)
}

struct Segment<'a> {
    header: ProgramHeader,
    sections: Vec<(usize, Section<'a>)>,
}

fn program_header(p_type: elf::ProgramType, p_flags: elf::ProgramFlags, start: u64, p_align: u64) -> ProgramHeader {
    ProgramHeader { p_type, p_flags, p_offset: 0, p_vaddr: start, p_paddr: start, p_filesz: 0, p_memsz: 0, p_align }
}

fn flags(kind: SectionKind) -> elf::ProgramFlags {
    let flag = |flag, set| if set { flag } else { elf::ProgramFlags(0) };
    flag(elf::PF_R, kind.is_readable()) | flag(elf::PF_W, kind.is_writable()) | flag(elf::PF_X, kind.is_executable())
}

/// The sections that a loader must provide, with their numbers, by address. An interface is there already.
fn mapped<'a>(program: &Program<'a>) -> Vec<(usize, Section<'a>)> {
    let is_mapped =
        |section: &Section<'_>| section.size > 0 && (section.kind.has_bytes() || section.kind == SectionKind::Wr);
    let mut mapped: Vec<_> = program.sections.iter().copied().enumerate().filter(|(_, it)| is_mapped(it)).collect();
    mapped.sort_by_key(|(_, section)| section.address);
    mapped
}

/// Joins neighbours that have the same permissions. Sections that were placed in one page must share it, and with it
/// the permissions of each.
fn segments<'a>(program: &Program<'a>, page: Option<u64>) -> Vec<Segment<'a>> {
    let align = page.unwrap_or(BARE_ALIGN);
    let joins = |(_, before): &(usize, Section<'_>), (_, section): &(usize, Section<'_>)| {
        let (last, start) = (address(before) + u64::from(before.size - 1), address(section));
        let is_near = start - last <= align.max(1 << section.align);
        let is_alike = flags(before.kind) == flags(section.kind) && before.kind.has_bytes() >= section.kind.has_bytes();
        (is_near && is_alike) || page.is_some_and(|page| last / page == start / page)
    };
    let segment = |sections: &[(usize, Section<'a>)]| {
        let (first, last) = (&sections[0].1, &sections[sections.len() - 1].1);
        let all = sections.iter().fold(elf::ProgramFlags(0), |all, (_, section)| all | flags(section.kind));
        let p_memsz = (address(last) - address(first)).saturating_add(last.size.into());
        let header = ProgramHeader { p_memsz, ..program_header(elf::PT_LOAD, all, address(first), align) };
        Segment { header, sections: sections.to_vec() }
    };
    mapped(program).chunk_by(joins).map(segment).collect()
}

/// Appends the symbols, one table of all names, and the section headers.
fn append_tables(
    image: &mut Image,
    places: &mut FileHeaderLayout,
    program: &Program<'_>,
    offsets: &[u64],
    target: &Target,
) -> Result {
    let count = program.sections.len() as u32;
    if count + 3 >= elf::SHN_LORESERVE.into() {
        let wording = Wording::new(format!("an executable with symbols cannot have {count} sections"));
        return Err(wording.fix("give --strip, or use fewer names").into());
    }
    let encoder = Encoder::new(LittleEndian, target.is_64(), target.machine);
    let mut names = vec![0];
    let mut name = |name: &[u8]| {
        let start = names.len() as u32;
        names.extend(terminable(name).chain([0]));
        start
    };

    let symbols = symbols::all(program, target);
    let mut table = Vec::new();
    encoder.null_symbol(&mut table);
    for symbol in &symbols {
        let start = symbol.section.map_or(0, |number| address(&program.sections[number as usize]));
        let entry = Sym {
            section: symbol.section.map(|number| number + 1),
            st_name: name(symbol.name),
            st_info: symbol.info(),
            st_other: elf::SymbolOther(0),
            st_shndx: elf::SHN_ABS,
            st_value: start.wrapping_add(symbol.value),
            st_size: symbol.size,
        };
        encoder.symbol(&mut table, &entry);
    }

    let header = |(section, &sh_offset): (&Section<'_>, &u64)| SectionHeader {
        sh_name: name(section.name),
        sh_type: section_type(section),
        sh_flags: section_flags(section),
        sh_addr: address(section),
        sh_offset,
        sh_size: section.size.into(),
        sh_link: 0,
        sh_info: 0,
        sh_addralign: 1 << section.align,
        sh_entsize: 0,
    };
    let mut headers: Vec<_> = program.sections.iter().zip(offsets).map(header).collect();
    let locals = 1 + symbols.partition_point(|symbol| !symbol.is_global) as u32;
    let symtab = SectionHeader { sh_name: name(b".symtab"), ..encoder.symtab_section_header(count + 2, locals) };
    let strtab = SectionHeader { sh_name: name(b".strtab"), ..encoder.strtab_section_header() };
    for (header, bytes) in [(symtab, table), (strtab, names)] {
        image.align(encoder.address_size());
        headers.push(SectionHeader { sh_offset: image.length(), sh_size: bytes.len() as u64, ..header });
        image.push(bytes);
    }

    image.align(encoder.address_size());
    (places.e_shoff, places.section_num, places.shstrtab_index) = (image.length(), count + 3, count + 2);
    let mut bytes = Vec::new();
    encoder.null_section_header(&mut bytes, places);
    headers.iter().for_each(|header| encoder.section_header(&mut bytes, header));
    image.push(bytes);
    Ok(())
}
