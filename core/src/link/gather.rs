//! The first look at an object: its target, the sizes of its sections, its imports and its exports.

use super::{Binding, Error, Export, Fault, Linker, Module, Need, Piece, Place, Section};
use crate::Cpu;
use crate::memory::{Index, NONE};
use crate::names::Scope;
use crate::object::{Bytes, Object, Record, Records, SectionKind};

/// The greatest alignment, as a power of 2.
const MAX_ALIGN: u8 = 32;

impl<'a> Linker<'a> {
    /// Adds an object, as the module of this name. After an error the linker is of no more use.
    pub fn add(&mut self, name: &'a [u8], object: Object<'a>) -> Result<(), Error<'a>> {
        let number = self.modules.len();
        self.gather(name, object).map_err(|fault| Error { object: number, fault })
    }

    fn gather(&mut self, name: &'a [u8], object: Object<'a>) -> Result<(), Fault<'a>> {
        let (pieces, imports) = (self.pieces.end(), self.needs.end());
        let mut module =
            Module { name, object, abi: None, pieces: (pieces, pieces), imports: (imports, imports), busy: 0 };
        let exports = self.measure(&mut module)?;
        (module.pieces.1, module.imports.1) = (self.pieces.end(), self.needs.end());
        (module.pieces.0..module.pieces.1).try_for_each(|piece| self.append(piece))?;
        let number = self.modules.push(module)?;
        for record in exports.into_iter().flatten() {
            if let Ok(Record::Export { linkage, name, section, value }) = record {
                let meaning = self.meaning(&module, section, value).ok_or(Fault::Corrupt)?;
                let older = self.exports.find(linkage.scope(), name.0).unwrap_or(NONE);
                self.exports.push(linkage.scope(), name.0, Export { module: number, meaning, older })?;
            }
        }
        Ok(())
    }

    /// Reads all but the exports, which need the final place of each piece, and gives the records from the first on.
    fn measure(&mut self, module: &mut Module<'a>) -> Result<Option<Records<'a>>, Fault<'a>> {
        let (mut records, mut exports) = (module.object.records(), None);
        let (mut has_triple, mut current, mut count) = (false, NONE, 0);
        while let (from_here, Some(record)) = (records.clone(), records.next()) {
            count += 1;
            match record.map_err(|_| Fault::Corrupt)? {
                Record::Triple { cpu, os, abi } if !has_triple => {
                    self.agree(cpu, os)?;
                    (module.abi, has_triple) = (abi, true);
                }
                Record::Section { name, kind, align: align @ ..=MAX_ALIGN, address } if has_triple => {
                    let section = self.section_for(name, module.name, kind, address)?.into();
                    let start = Place { section, offset: 0 };
                    current = self.pieces.push(Piece { start, size: 0, align, written: 0 })?;
                }
                Record::Resume(section) if section < u32::from(self.pieces.end() - module.pieces.0) => {
                    current = module.pieces.0 + section as Index;
                }
                Record::Data(bytes) => self.grow(current, 1, bytes.0.len())?,
                Record::Skip(count) => self.grow(current, count, 1)?,
                Record::Fill { times, pattern } => self.grow(current, times, pattern.0.len())?,
                Record::Align(align @ ..=MAX_ALIGN) => {
                    let piece = self.pieces.at_mut(current).ok_or(Fault::Corrupt)?;
                    piece.align = piece.align.max(align);
                }
                Record::Import(import) => drop(self.needs.push(Need { import, binding: Binding::Open(0) })?),
                Record::Export { .. } => {
                    exports.get_or_insert(from_here);
                    continue;
                }
                Record::Label { section, offset, .. } if self.has_place(module, section, offset) => continue,
                Record::Patch { .. } | Record::Relocation(_) | Record::Label { .. } | Record::Signature { .. } => {}
                _ => return Err(Fault::Corrupt),
            }
            module.busy = count;
        }
        if has_triple { Ok(exports) } else { Err(Fault::Corrupt) }
    }

    /// Whether the records so far give the newest module such a place.
    fn has_place(&self, module: &Module<'_>, section: u32, offset: u32) -> bool {
        let piece = self.pieces.between(module.pieces.0, self.pieces.end()).get(section as usize);
        piece.is_some_and(|piece| offset <= piece.size)
    }

    /// Checks the object's target against those before it.
    fn agree(&mut self, cpu: Cpu, os: Option<Bytes<'a>>) -> Result<(), Fault<'a>> {
        let number = self.modules.len();
        let earlier = *self.cpu.get_or_insert((cpu, number));
        if earlier.0 != cpu {
            return Err(Fault::OtherCpu { cpu, earlier });
        }
        let Some(os) = os else { return Ok(()) };
        let (earlier, object) = *self.os.get_or_insert((os, number));
        if earlier == os { Ok(()) } else { Err(Fault::OtherOs { os: os.0, earlier: (earlier.0, object) }) }
    }

    /// The merged section for a piece. One with an address cannot follow another, and one with no name joins none.
    fn section_for(
        &mut self,
        name: Option<Bytes<'a>>,
        module: &'a [u8],
        kind: SectionKind,
        address: Option<u64>,
    ) -> Result<Index, Fault<'a>> {
        let found = name.and_then(|name| self.sections.find(Scope::ONLY, name.0));
        match found.and_then(|index| Some((index, self.sections.get(index)?))) {
            Some((_, section)) if section.kind != kind => return Err(Fault::OtherKind(*section, kind)),
            Some((index, _)) if address.is_none() => return Ok(index),
            _ => {}
        }
        let object = self.modules.len();
        let section = Section { name: module, kind, align: 0, address, size: 0, start: 0, object };
        Ok(match name {
            Some(Bytes(name)) => self.sections.push(Scope::ONLY, name, Section { name, ..section })?,
            None => self.sections.push_nameless(section)?,
        })
    }

    #[inline]
    fn grow(&mut self, piece: Index, times: u32, length: usize) -> Result<(), Fault<'a>> {
        let piece = self.pieces.at_mut(piece).ok_or(Fault::Corrupt)?;
        let size = u32::try_from(length).ok().and_then(|length| length.checked_mul(times)?.checked_add(piece.size));
        piece.size = size.ok_or(Fault::Corrupt)?;
        Ok(())
    }

    /// Puts a measured piece at the end of its section. An empty one causes no padding.
    fn append(&mut self, piece: Index) -> Result<(), Fault<'a>> {
        let piece = self.pieces.at_mut(piece).ok_or(Fault::Corrupt)?;
        let section = self.sections.get_mut(piece.start.section as Index).ok_or(Fault::Corrupt)?;
        let align = if piece.size == 0 { 0 } else { piece.align };
        let start = super::layout::align_up(section.size.into(), align);
        let end = start.saturating_add(piece.size.into()).try_into().map_err(|_| Fault::TooLarge(*section))?;
        (piece.start.offset, section.size, section.align) = (start as u32, end, section.align.max(align));
        Ok(())
    }
}
