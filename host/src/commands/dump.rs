//! `bas dump`: what an object holds, as text or as JSON.

use std::io::{self, Write};

use bas_core::object::{Base, Bytes, Expr, Field, Linkage, Op, Origin, Record, Run, VERSION};
use serde::Serialize;

use crate::cli::{Dump, LayoutOptions};
use crate::diagnostic::Result;
use crate::link;
use crate::module::Module;
use crate::output::Output;
use crate::source::Source;
use crate::text::{hex, printable};

pub fn dump(call: &Dump) -> Result {
    let modules = [Module::read(&Source::named(&call.object)?)?];
    // The linker refuses an object whose records make no sense, so what follows can rely on them.
    link::link(&modules, &LayoutOptions::default(), true, |_| Ok(()))?;
    let mut contents = Contents { kind: "TAB", version: VERSION, ..Contents::default() };
    modules[0].object().records().flatten().for_each(|record| contents.add(record));
    Output::print(|out| {
        if !call.json {
            return contents.write(out);
        }
        serde_json::to_writer_pretty(&mut *out, &contents)?;
        writeln!(out)
    })
}

#[derive(Default, Serialize)]
struct Contents {
    kind: &'static str,
    version: u8,
    cpu: &'static str,
    os: Option<String>,
    abi: Option<String>,
    sections: Vec<Section>,
    imports: Vec<Import>,
    exports: Vec<Symbol>,
    labels: Vec<Symbol>,
    relocations: Vec<Relocation>,
    signatures: Vec<Signature>,
    #[serde(skip)]
    current: usize,
}

#[derive(Serialize)]
struct Section {
    name: Option<String>,
    r#type: &'static str,
    align: u64,
    address: Option<u64>,
    size: u64,
    /// What these leave out is zeros.
    data: Vec<Data>,
}

#[derive(Serialize)]
struct Data {
    offset: u64,
    #[serde(serialize_with = "as_hex")]
    bytes: Vec<u8>,
    times: u32,
}

#[derive(Serialize)]
struct Import {
    name: String,
    kind: &'static str,
    module: Option<String>,
    abi: Option<String>,
}

#[derive(Serialize)]
struct Symbol {
    name: String,
    kind: &'static str,
    section: Option<u32>,
    value: i128,
}

#[derive(Serialize)]
struct Relocation {
    section: u32,
    offset: u32,
    value: String,
    field: String,
}

#[derive(Serialize)]
struct Signature {
    name: String,
    #[serde(serialize_with = "as_hex")]
    bytes: Vec<u8>,
}

fn as_hex<S: serde::Serializer>(bytes: &[u8], serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(&hex(bytes, ""))
}

fn text(bytes: Bytes<'_>) -> String {
    String::from_utf8_lossy(bytes.0).into_owned()
}

fn noun(linkage: Linkage) -> &'static str {
    if linkage == Linkage::Label { "label" } else { "constant" }
}

impl Section {
    fn append(&mut self, bytes: &[u8], times: u32) {
        match self.data.last_mut() {
            Some(last) if (last.offset + last.bytes.len() as u64, last.times, times) == (self.size, 1, 1) => {
                last.bytes.extend(bytes);
            }
            _ => self.data.push(Data { offset: self.size, bytes: bytes.to_vec(), times }),
        }
        self.size += bytes.len() as u64 * u64::from(times);
    }

    fn patch(&mut self, offset: u64, bits: &[u8]) {
        let index = self.data.partition_point(|data| data.offset <= offset).wrapping_sub(1);
        if let Some(data) = self.data.get_mut(index) {
            let bytes = data.bytes.iter_mut().skip((offset - data.offset) as usize);
            bytes.zip(bits).for_each(|(byte, bits)| *byte |= bits);
        }
    }
}

impl Contents {
    fn add(&mut self, record: Record<'_>) {
        match record {
            Record::Triple { cpu, os, abi } => {
                (self.cpu, self.os, self.abi) = (cpu.name(), os.map(text), abi.map(text))
            }
            Record::Section { name, kind, align, address } => {
                (self.kind, self.current) = (if name.is_none() { "DEC" } else { "TAB" }, self.sections.len());
                let (name, r#type, align) = (name.map(text), kind.name(), 1 << align);
                self.sections.push(Section { name, r#type, align, address, size: 0, data: Vec::new() });
            }
            Record::Resume(section) => self.current = section as usize,
            Record::Data(bytes) => self.sections[self.current].append(bytes.0, 1),
            Record::Fill { times, pattern } => self.sections[self.current].append(pattern.0, times),
            Record::Skip(count) => self.sections[self.current].size += u64::from(count),
            Record::Align(align) => {
                self.sections[self.current].align = self.sections[self.current].align.max(1 << align)
            }
            Record::Patch { section, offset, bits } => {
                self.sections.get_mut(section as usize).into_iter().for_each(|it| it.patch(offset.into(), bits.0));
            }
            Record::Relocation(it) => {
                let (value, field) = (self.expression(&it.expr), field(&it.field));
                self.relocations.push(Relocation { section: it.section, offset: it.offset, value, field });
            }
            Record::Import(it) => {
                let (module, abi) = (it.module.map(text), it.abi.map(text));
                self.imports.push(Import { name: text(it.name), kind: noun(it.linkage), module, abi });
            }
            Record::Export { linkage, name, section, value } => {
                self.exports.push(Symbol { name: text(name), kind: noun(linkage), section, value: value.get() });
            }
            Record::Label { name, section, offset } => {
                self.labels.push(Symbol {
                    name: text(name),
                    kind: "label",
                    section: Some(section),
                    value: offset.into(),
                });
            }
            Record::Signature { name, signature } => {
                self.signatures.push(Signature { name: text(name), bytes: signature.0.to_vec() });
            }
            _ => {}
        }
    }

    fn section_name(&self, number: u32) -> String {
        let name = self.sections.get(number as usize).and_then(|section| section.name.as_ref());
        name.map_or(format!("section {number}"), |name| format!("\"{name}\""))
    }

    /// A relocation's value, in which `.` is the address of the instruction or datum.
    fn expression(&self, &Expr { left, number, op, right, here, slice }: &Expr) -> String {
        let name = |base| match base {
            Base::Section(number) => Some(self.section_name(number)),
            Base::Import(number) => self.imports.get(number as usize).map(|import| import.name.clone()),
            _ => None,
        };
        let mut value = match (name(left), number.get()) {
            (Some(left), 0) => left,
            (Some(left), number) => format!("{left}{number:+}"),
            (None, number) => number.to_string(),
        };
        if let Some(right) = name(right) {
            value = format!("{value} {} {right}", sign(op));
        }
        value += &if here < 0 { " - ." } else { " + ." }.repeat(here.unsigned_abs().into());
        match slice {
            Some(Run { lsb, width }) => format!("({value})[{}-{lsb}]", i32::from(lsb) + i32::from(width) - 1),
            None => value,
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut line = |text: String| writeln!(out, "{}", printable(text));
        let part = |word: &str, text: &Option<String>| text.as_ref().map_or(String::new(), |it| format!("{word}{it}"));
        let (os, abi) = (part(", os ", &self.os), part(", abi ", &self.abi));
        line(format!("{} version {} for {}{os}{abi}", self.kind, self.version, self.cpu))?;
        for (number, Section { name, r#type, align, address, size, data }) in (0..).zip(&self.sections) {
            let name = name.as_ref().map_or(String::new(), |_| format!(" {}", self.section_name(number)));
            let at = address.map_or(String::new(), |address| format!(", at {address:#x}"));
            line(format!("section{name}: type {type}, align {align}, {size} bytes{at}"))?;
            for Data { offset, bytes, times } in data {
                for (offset, row) in (*offset..).step_by(16).zip(bytes.chunks(16)) {
                    line(format!("  {offset:06x}  {}", hex(row, " ")))?;
                }
                if *times != 1 {
                    line(format!("  {:6}  {times} times in all", ""))?;
                }
            }
        }
        for Import { name, kind, module, abi } in &self.imports {
            line(format!("import {kind} {name}{}{}", part(" from ", module), part(", abi ", abi)))?;
        }
        for (word, symbols) in [("export ", &self.exports), ("", &self.labels)] {
            for Symbol { name, kind, section, value } in symbols {
                let section = section.map_or(String::new(), |number| self.section_name(number) + "+");
                line(format!("{word}{kind} {name} = {section}{value}"))?;
            }
        }
        for Relocation { section, offset, value, field } in &self.relocations {
            line(format!("relocation at {}+{offset}: {value}, as {field}", self.section_name(*section)))?;
        }
        self.signatures.iter().try_for_each(|it| line(format!("signature of {}: {}", it.name, hex(&it.bytes, " "))))
    }
}

fn sign(op: Op) -> &'static str {
    ["+", "-", "*", "/", "<", ">", "|>", "&", "|", "^"][op as usize]
}

/// A field in the notation of the instruction tables.
fn field(&Field { at, low, high, scale, range, packing, origin, bias }: &Field) -> String {
    let run = |Run { lsb, width }| (width > 0).then(|| format!("{lsb}:{width}"));
    let terms = [
        Some(format!("{range:?}")),
        (packing != bas_core::object::Packing::Plain).then(|| format!("{packing:?}")),
        run(low),
        run(high),
        (scale > 0).then(|| format!("*{}", 1u64 << (scale & 31))),
        (origin != Origin::Value).then(|| format!("{origin:?}")),
        (bias > 0).then(|| format!("bias={bias}")),
        (at > 0).then(|| format!("@{at}")),
    ];
    terms.into_iter().flatten().collect::<Vec<_>>().join(" ").to_lowercase()
}
