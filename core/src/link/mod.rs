//! The linker, MIXR: objects in, the bytes of each section out.
//!
//! It trusts nothing in an object, and like the assembler it keeps its tables in lent memory. The steps are
//! [`add`](Linker::add) for each object, [`resolve`](Linker::resolve), [`lay_out`](Linker::lay_out) and
//! [`write`](Linker::write). A partial link skips the layout, and leaves open what it cannot know.

mod error;
mod gather;
mod layout;
mod partial;
mod resolve;
mod write;

use core::mem::MaybeUninit;

pub use error::{Error, Fault};
pub use layout::Layout;

use crate::error::{Filling, Misfit, Store};
use crate::memory::{Arena, Index, Table};
use crate::names::{Names, Scope};
use crate::object::{Base, Bytes, Expr, Field, Import, Linkage, Object, Record, SectionKind};
use crate::{Cpu, Failed, Int};

/// The bits that a field has for a number, counted from its first byte. Some formats keep an addend there.
#[doc(hidden)]
pub fn bits(field: &Field, number: Int) -> Result<u64, Misfit> {
    Filling { field: *field, value: number }.pack()
}

/// Hears of each error.
pub type Report<'r, 'a> = &'r mut dyn FnMut(Error<'a>);

/// The sections of one name from all objects, merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Section<'a> {
    /// Its name. The section of a DEC takes its module's.
    pub name: &'a [u8],
    /// Its type.
    pub kind: SectionKind,
    /// It starts at a multiple of 2 to this power.
    pub align: u8,
    /// Where it loads, once that is known.
    pub address: Option<u64>,
    /// Its length in bytes.
    pub size: u32,
    /// Where its bytes, if it has any, start in what [`Linker::write`] fills.
    pub start: u64,
    /// The number of the first object that has a part in it.
    pub object: usize,
}

/// A place in the linked program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Place {
    /// The number of a merged section.
    pub section: u32,
    /// The offset in it.
    pub offset: u32,
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Meaning {
    /// A label.
    Place(Place),
    /// A constant, or a label outside every section.
    Number(Int),
}

/// A label or an export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Symbol<'a> {
    /// Its name.
    pub name: &'a [u8],
    /// Its value.
    pub meaning: Meaning,
    /// As what other objects see it, if they do.
    pub export: Option<Linkage>,
    /// The number of the object that defines it.
    pub object: usize,
}

/// One object, and its parts of the other tables.
#[derive(Clone, Copy)]
struct Module<'a> {
    name: &'a [u8],
    object: Object<'a>,
    abi: Option<Bytes<'a>>,
    pieces: (Index, Index),
    imports: (Index, Index),
    /// How many of its records come before the labels and exports at its end, which hold nothing to write.
    busy: usize,
}

/// One object's part of a merged section.
#[derive(Clone, Copy)]
struct Piece {
    start: Place,
    size: u32,
    align: u8,
    /// How many of its bytes have been written.
    written: u32,
}

#[derive(Clone, Copy)]
struct Export {
    module: Index,
    meaning: Meaning,
    /// The export of the same name before this one.
    older: Index,
}

#[derive(Clone, Copy)]
struct Need<'a> {
    import: Import<'a>,
    binding: Binding,
}

#[derive(Clone, Copy)]
enum Binding {
    Export(Meaning),
    /// Nothing exports it, so it becomes the import with this number in the output.
    Open(u32),
}

/// Joins objects into a program, or into one larger object.
pub struct Linker<'a> {
    /// With the number of the first object that names it.
    cpu: Option<(Cpu, usize)>,
    os: Option<(Bytes<'a>, usize)>,
    modules: Table<'a, Module<'a>>,
    sections: Names<'a, Section<'a>>,
    pieces: Table<'a, Piece>,
    exports: Names<'a, Export>,
    needs: Table<'a, Need<'a>>,
    /// The different imports that nothing exports, each with the index of the one of the same name before it.
    open: Names<'a, (Import<'a>, Index)>,
    /// Room to sort the numbers of the sections.
    order: Table<'a, Index>,
    /// Addresses count from a start that only the loader will know, which is a multiple of 2 to this power.
    floating: Option<u8>,
}

impl Linkage {
    fn scope(self) -> Scope {
        Scope(self as Index)
    }
}

impl<'a> Linker<'a> {
    /// A linker whose tables all live in `memory`. It touches only as much of that as the objects need.
    pub fn new(memory: &'a mut [MaybeUninit<u8>]) -> Self {
        let mut arena = Arena::new(memory);
        let mut small = arena.share(5);
        Self {
            cpu: None,
            os: None,
            modules: small.share(2).table(Store::Objects),
            order: small.share(1).table(Store::Sections),
            pieces: small.share(3).table(Store::Sections),
            sections: Names::new(small, Store::Sections),
            open: Names::new(arena.share(4), Store::Symbols),
            needs: arena.share(8).table(Store::Symbols),
            exports: Names::new(arena, Store::Exports),
            floating: None,
        }
    }

    /// The CPU of the objects, once there is one.
    pub fn cpu(&self) -> Option<Cpu> {
        self.cpu.map(|(cpu, _)| cpu)
    }

    /// The operating system, if an object names one.
    pub fn os(&self) -> Option<&'a [u8]> {
        self.os.map(|(os, _)| os.0)
    }

    /// The merged sections, in the order of their numbers, which is that of first appearance.
    pub fn sections(&self) -> impl Iterator<Item = &Section<'a>> + Clone {
        (0..self.sections.end()).filter_map(|index| self.sections.get(index))
    }

    /// Where an offset in a section of one object ended up.
    pub fn locate(&self, object: usize, section: u32, offset: u32) -> Option<Place> {
        self.piece(self.modules.get(object)?, section)?.place(offset)
    }

    /// The exports of this name, latest first.
    pub fn exports(&self, linkage: Linkage, name: &'a [u8]) -> impl Iterator<Item = Symbol<'a>> {
        let latest = self.exports.find(linkage.scope(), name).and_then(|index| self.exports.get(index));
        core::iter::successors(latest, |export| self.exports.get(export.older)).map(move |export| Symbol {
            name,
            meaning: export.meaning,
            export: Some(linkage),
            object: export.module as usize,
        })
    }

    /// Every label and export, object by object. A label that is exported under its own name comes once.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'a>> {
        self.modules.iter().enumerate().flat_map(move |(object, module)| {
            module.object.records().filter_map(move |record| match record.ok()? {
                Record::Label { name: Bytes(name), section, offset } => {
                    let meaning = Meaning::Place(self.piece(module, section)?.place(offset)?);
                    let mut exports = self.exports(Linkage::Label, name);
                    let exported = exports.any(|export| (export.object, export.meaning) == (object, meaning));
                    (!exported).then_some(Symbol { name, meaning, export: None, object })
                }
                Record::Export { linkage, name: Bytes(name), section, value } => {
                    Some(Symbol { name, meaning: self.meaning(module, section, value)?, export: Some(linkage), object })
                }
                _ => None,
            })
        })
    }

    #[inline]
    fn piece(&self, module: &Module<'_>, section: u32) -> Option<&Piece> {
        self.pieces.between(module.pieces.0, module.pieces.1).get(section as usize)
    }

    /// The meaning of an export record.
    fn meaning(&self, module: &Module<'_>, section: Option<u32>, value: Int) -> Option<Meaning> {
        let Some(section) = section else { return Some(Meaning::Number(value)) };
        self.piece(module, section)?.place(value.to()?).map(Meaning::Place)
    }

    /// The value of a place in expressions: a number if its section has an address.
    #[inline]
    fn value(&self, Place { section, offset }: Place) -> Expr {
        let address = self.sections.get(section as Index).and_then(|section| section.address);
        let (base, start) = match (address, self.cpu) {
            (Some(address), _) if self.floating.is_some() => (Base::Section(0), address),
            (Some(address), Some((cpu, _))) => (Base::None, cpu.visible(address)),
            _ => (Base::Section(section as Index), 0),
        };
        Expr::new(base, start.wrapping_add(offset.into()).into())
    }
}

impl Piece {
    /// The place of an offset in it, which may be its end.
    #[inline]
    fn place(&self, offset: u32) -> Option<Place> {
        (offset <= self.size).then_some(Place { offset: self.start.offset.checked_add(offset)?, ..self.start })
    }
}

/// Passes errors on, and remembers that there was one.
struct Verdict<'r, 'a> {
    report: Report<'r, 'a>,
    result: Result<(), Failed>,
}

impl<'r, 'a> Verdict<'r, 'a> {
    fn new(report: Report<'r, 'a>) -> Self {
        Self { report, result: Ok(()) }
    }

    #[cold]
    fn fail(&mut self, object: usize, fault: Fault<'a>) {
        (self.report)(Error { object, fault });
        self.result = Err(Failed);
    }
}
