//! Writes the result of a link as an object again: a TAB that can be linked further, or a DEC to load and run.

use super::{Error, Fault, Linker, Meaning, Place, Report, Section};
use crate::Failed;
use crate::object::{Bytes, MAX_DATA, Output, Record, SectionKind, Writer};

impl<'a> Linker<'a> {
    /// Writes a TAB with the merged sections, every label and export, and what is still open. `contents` is as for
    /// [`write`](Self::write).
    pub fn write_tab(
        &mut self,
        contents: &mut [u8],
        output: &mut impl embedded_io::Write,
        report: Report<'_, 'a>,
    ) -> Result<(), Failed> {
        let mut writer = self.begin(output);
        for &Section { name, kind, align, address, .. } in self.sections() {
            writer.record(&Record::Section { name: Some(Bytes(name)), kind, align, address });
        }
        self.open_imports().for_each(|import| writer.record(&Record::Import(*import)));
        let mut keep = |relocation: &_| {
            writer.record(&Record::Relocation(*relocation));
            true
        };
        self.write(contents, &mut keep, report)?;
        for (number, section) in (0..).zip(self.sections()) {
            writer.record(&Record::Resume(number));
            append(&mut writer, section, contents);
        }
        self.end(writer, &|place| place, report)
    }

    /// Writes a DEC whose one section holds all the others, as [`lay_out`](Self::lay_out) arranged them. `contents` is
    /// as for [`write`](Self::write).
    pub fn write_dec(
        &mut self,
        contents: &mut [u8],
        output: &mut impl embedded_io::Write,
        report: Report<'_, 'a>,
    ) -> Result<(), Failed> {
        self.write(contents, &mut |_| false, report)?;
        let address = |section: &Section<'_>| section.address.unwrap_or(0);
        let filled = self.order.iter().filter_map(|&index| self.sections.get(index));
        let lowest = filled.clone().next().or(self.sections().next());
        let (start, first_kind) = lowest.map_or((0, SectionKind::Vs), |section| (address(section), section.kind));
        let kind = filled.clone().try_fold(first_kind, |kind, section| {
            let end = (address(section) - start).saturating_add(section.size.into());
            let fault = if end > u32::MAX.into() { Fault::TooLarge(*section) } else { Fault::DecKind(*section) };
            let kind = covering(kind, section.kind).filter(|_| end <= u32::MAX.into());
            kind.ok_or(Error { object: section.object, fault })
        });
        let kind = kind.map_err(&mut *report).map_err(|()| Failed)?;
        let align = filled.clone().map(|section| section.align).max().unwrap_or(0);
        let align = align.min(start.trailing_zeros() as u8);
        let mut writer = self.begin(output);
        let fixed = self.floating.is_none() && lowest.is_some();
        writer.record(&Record::Section { name: None, kind, align, address: fixed.then_some(start) });
        let mut size = 0;
        for section in filled {
            let offset = (address(section) - start) as u32;
            skip(&mut writer, offset - size);
            append(&mut writer, section, contents);
            size = offset + section.size;
        }
        let flatten = |Place { section, offset }| {
            let base = self.sections.get(section as _).map_or(0, address).saturating_sub(start);
            Place { section: 0, offset: base.saturating_add(offset.into()).min(size.into()) as u32 }
        };
        self.end(writer, &flatten, report)
    }

    /// Starts an object. It has an ABI only if every module has that one, so that no export matches less than before.
    fn begin<'w>(&self, output: &'w mut dyn Output) -> Writer<'w> {
        let mut writer = Writer::new(output);
        let abi = self.modules.first().and_then(|module| module.abi);
        let abi = abi.filter(|_| self.modules.iter().all(|module| module.abi == abi));
        if let Some(cpu) = self.cpu() {
            writer.record(&Record::Triple { cpu, os: self.os().map(Bytes), abi });
        }
        writer
    }

    /// Writes the symbols, at the places that `moved` gives, and ends the object.
    fn end(
        &self,
        mut writer: Writer<'_>,
        moved: &dyn Fn(Place) -> Place,
        report: Report<'_, 'a>,
    ) -> Result<(), Failed> {
        for symbol in self.symbols() {
            let name = Bytes(symbol.name);
            writer.record(&match (symbol.meaning, symbol.export) {
                (Meaning::Place(place), None) => {
                    let Place { section, offset } = moved(place);
                    Record::Label { name, section, offset }
                }
                (Meaning::Place(place), Some(linkage)) => {
                    let Place { section, offset } = moved(place);
                    Record::Export { linkage, name, section: Some(section), value: u64::from(offset).into() }
                }
                (Meaning::Number(value), Some(linkage)) => Record::Export { linkage, name, section: None, value },
                (Meaning::Number(_), None) => continue,
            });
        }
        let records = self.modules.iter().flat_map(|module| module.object.records().flatten());
        records.filter(|record| matches!(record, Record::Signature { .. })).for_each(|record| writer.record(&record));
        if writer.finish() {
            return Ok(());
        }
        report(Error { object: 0, fault: Fault::Output });
        Err(Failed)
    }
}

/// The type that allows what both of these do.
fn covering(one: SectionKind, other: SectionKind) -> Option<SectionKind> {
    use SectionKind::{Hd, Ro, Rw, Vs, Wr};
    match (one, other) {
        _ if one == other => Some(one),
        (Ro | Hd | Vs, Ro | Hd | Vs) => Some(Vs),
        (Ro | Rw | Wr, Ro | Rw | Wr) => Some(Rw),
        _ => None,
    }
}

fn skip(writer: &mut Writer<'_>, count: u32) {
    if count > 0 {
        writer.record(&Record::Skip(count));
    }
}

/// Appends a section's bytes. Long runs of zeros take one record each.
fn append(writer: &mut Writer<'_>, section: &Section<'_>, contents: &[u8]) {
    let bytes = contents.get(section.start as usize..section.end() as usize).unwrap_or_default();
    let mut zeros = section.size - bytes.len() as u32;
    for chunk in bytes.chunks(MAX_DATA) {
        if chunk.iter().all(|&byte| byte == 0) {
            zeros += chunk.len() as u32;
        } else {
            skip(writer, core::mem::take(&mut zeros));
            writer.record(&Record::Data(Bytes(chunk)));
        }
    }
    skip(writer, zeros);
}
