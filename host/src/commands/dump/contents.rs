//! The records of an object, gathered by kind. The names of the fields are the keys of the JSON.

use bas_core::object::{Base, Bytes, Expr, Field, Object, Op, Origin, Packing, Record, Run, VERSION};
use serde::Serialize;

use crate::messages::link::noun;
use crate::text::hex;

#[derive(Default, Serialize)]
pub struct Contents {
    pub kind: &'static str,
    pub version: u8,
    pub cpu: &'static str,
    pub os: Option<String>,
    pub abi: Option<String>,
    pub sections: Vec<Section>,
    pub imports: Vec<Import>,
    pub exports: Vec<Symbol>,
    pub labels: Vec<Symbol>,
    pub relocations: Vec<Relocation>,
    pub signatures: Vec<Signature>,
    #[serde(skip)]
    current: usize,
}

#[derive(Serialize)]
pub struct Section {
    pub name: Option<String>,
    pub r#type: &'static str,
    pub align: u64,
    pub address: Option<u64>,
    pub size: u64,
    /// What these leave out is zeros.
    pub data: Vec<Data>,
}

#[derive(Serialize)]
pub struct Data {
    pub offset: u64,
    #[serde(serialize_with = "as_hex")]
    pub bytes: Vec<u8>,
    pub times: u32,
}

#[derive(Serialize)]
pub struct Import {
    pub name: String,
    pub kind: &'static str,
    pub module: Option<String>,
    pub abi: Option<String>,
}

#[derive(Serialize)]
pub struct Symbol {
    pub name: String,
    pub kind: &'static str,
    pub section: Option<u32>,
    pub value: i128,
}

#[derive(Serialize)]
pub struct Relocation {
    pub section: u32,
    pub offset: u32,
    pub value: String,
    pub field: String,
}

#[derive(Serialize)]
pub struct Signature {
    pub name: String,
    #[serde(serialize_with = "as_hex")]
    pub bytes: Vec<u8>,
}

fn as_hex<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&hex(bytes, ""))
}

fn text(bytes: Bytes<'_>) -> String {
    String::from_utf8_lossy(bytes.0).into_owned()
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
    /// The records must make sense together.
    pub fn new(object: Object<'_>) -> Self {
        let mut contents = Self { kind: "TAB", version: VERSION, ..Self::default() };
        object.records().flatten().for_each(|record| contents.add(record));
        contents
    }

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

    pub fn section_name(&self, number: u32) -> String {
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
}

fn sign(op: Op) -> &'static str {
    ["+", "-", "*", "/", "<", ">", "|>", "&", "|", "^"][op as usize]
}

/// A field in the notation of the instruction tables.
fn field(&Field { at, low, high, scale, range, packing, origin, bias }: &Field) -> String {
    let run = |Run { lsb, width }| (width > 0).then(|| format!("{lsb}:{width}"));
    let terms = [
        Some(format!("{range:?}")),
        (packing != Packing::Plain).then(|| format!("{packing:?}")),
        run(low),
        run(high),
        (scale > 0).then(|| format!("*{}", 1u64 << (scale & 31))),
        (origin != Origin::Value).then(|| format!("{origin:?}")),
        (bias > 0).then(|| format!("bias={bias}")),
        (at > 0).then(|| format!("@{at}")),
    ];
    terms.into_iter().flatten().collect::<Vec<_>>().join(" ").to_lowercase()
}
