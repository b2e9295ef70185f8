//! Sections: which one is current, and how far each has grown.

use super::{Blame, Emitter, Result, Site};
use crate::error::{Fault, Full, Span, Store};
use crate::memory::{Arena, Index, NONE};
use crate::names::{Names, Scope};
use crate::object::{Bytes, Record, SectionKind};
use crate::value::Base;
use crate::{Cpu, Dialect};

/// What a source says of a section. What it leaves out has a default the first time, and is not compared later.
#[derive(Clone, Copy, Default)]
pub(crate) struct SectionSpec {
    pub kind: Option<SectionKind>,
    /// As a power of 2.
    pub align: Option<u8>,
    pub address: Option<u32>,
}

/// Whether any dialect can give a section an address.
const ADDRESSES: bool = cfg!(any(feature = "retronym", feature = "gold"));

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Section {
    pub kind: SectionKind,
    declared_align: u8,
    pub align: u8,
    address: [Option<u32>; ADDRESSES as usize],
    pub size: u32,
}

impl Section {
    #[inline]
    pub fn address(&self) -> Option<u32> {
        self.address.first().copied().flatten()
    }
}

#[repr(C)]
pub(super) struct Sections<'a> {
    pub is_dec: bool,
    /// Only BAS aligns a section that does not ask for it.
    aligned_by_default: bool,
    /// `NONE` before the first.
    pub index: Index,
    pub current: Section,
    /// The size that the current section may grow to.
    pub limit: u32,
    /// The size up to which instructions and data need no check: the limit, or 0.
    pub clear: u32,
    /// The entry of the current section is stale.
    all: Names<'a, Section>,
}

impl<'a> Sections<'a> {
    pub fn new(arena: Arena<'a>, dialect: Dialect) -> Self {
        let current = Section { kind: SectionKind::Ro, declared_align: 0, align: 0, address: [None; _], size: 0 };
        let (all, aligned_by_default) = (Names::new(arena, Store::Sections), dialect == Dialect::Bas);
        Self { is_dec: false, aligned_by_default, index: NONE, current, limit: 0, clear: 0, all }
    }

    fn default_align(&self, cpu: Cpu) -> u8 {
        if cpu.instruction_align() > 0 { 2 } else { self.aligned_by_default.into() }
    }
}

impl Emitter<'_> {
    /// Starts or continues a section. The one section of a DEC has no name.
    pub fn section(&mut self, name: Option<&[u8]>, spec: SectionSpec, span: Span) -> Result {
        if self.sections.is_dec || (name.is_none() && self.sections.index != NONE) {
            return Err(self.error(span, Fault::DecSection));
        }
        if name.is_none() && self.symbols.imports > 0 {
            return Err(self.error(span, Fault::DecImport));
        }
        let cpu = self.need_cpu(span)?;
        self.settle_triple(cpu);
        self.flush();
        if let Some(entry) = self.sections.all.get_mut(self.sections.index) {
            *entry = self.sections.current;
        }
        let text = name.unwrap_or_default();
        let index = match self.sections.all.find(Scope::ONLY, text) {
            Some(index) if index == self.sections.index => index,
            Some(index) => {
                self.record(&Record::Resume(index.into()));
                index
            }
            None => self.add_section(name, &spec, cpu).blame(span, self)?,
        };
        self.enter(index, cpu);
        let section = &self.sections.current;
        let agrees = spec.kind.is_none_or(|kind| kind == section.kind)
            && spec.align.is_none_or(|align| align == section.declared_align)
            && (!ADDRESSES || spec.address.is_none() || spec.address == section.address());
        if agrees { Ok(()) } else { Err(self.error_about(span, Fault::SectionDiffers, text)) }
    }

    #[inline(never)]
    fn add_section(&mut self, name: Option<&[u8]>, spec: &SectionSpec, cpu: Cpu) -> core::result::Result<Index, Full> {
        let (kind, address) = (spec.kind.unwrap_or(SectionKind::Vs), spec.address.filter(|_| ADDRESSES));
        let align = spec.align.unwrap_or(self.sections.default_align(cpu));
        self.sections.is_dec = name.is_none();
        self.record(&Record::Section { name: name.map(Bytes), kind, align, address: address.map(u64::from) });
        let section = Section { kind, declared_align: align, align, address: [address; _], size: 0 };
        self.sections.all.push(Scope::ONLY, name.unwrap_or_default(), section)
    }

    fn enter(&mut self, index: Index, cpu: Cpu) {
        let Sections { all, current, limit, clear, .. } = &mut self.sections;
        if let Some(section) = all.get(index) {
            *current = *section;
        }
        *limit = cpu.room(current.address().unwrap_or(0).into()).try_into().unwrap_or(u32::MAX);
        if cfg!(not(target_os = "none")) {
            *clear = if current.kind.has_bytes() && !self.listing { *limit } else { 0 };
        }
        self.sections.index = index;
    }

    /// The number of the current section, which is `code` if the source has named none.
    #[inline]
    pub fn need_section(&mut self, span: Span) -> Result<Index> {
        if self.sections.index == NONE {
            self.section(Some(b"code"), SectionSpec::default(), span)?;
        }
        Ok(self.sections.index)
    }

    /// Whether the source has chosen to be a DEC.
    pub fn is_dec(&self) -> bool {
        self.sections.is_dec
    }

    /// The type of the current section, if there is one yet.
    pub fn section_kind(&self) -> Option<SectionKind> {
        (self.sections.index != NONE).then_some(self.sections.current.kind)
    }

    /// How many bytes the current section has so far.
    #[inline]
    pub fn offset(&self) -> u32 {
        self.sections.current.size
    }

    /// How many more bytes the current section can take.
    pub fn room(&mut self, span: Span) -> Result<u32> {
        self.need_section(span)?;
        Ok(self.sections.limit - self.offset())
    }

    /// The place of the next byte, once [`need_section`](Self::need_section) has seen to it that there is one.
    #[inline]
    pub fn site(&self) -> Site {
        self.site_at(self.sections.index, self.offset())
    }

    #[inline]
    pub(super) fn site_at(&self, index: Index, offset: u32) -> Site {
        let Sections { all, current, .. } = &self.sections;
        let section = if index == self.sections.index { current } else { all.get(index).unwrap_or(current) };
        let (base, start) = match (section.address(), self.cpu) {
            (Some(address), Some(cpu)) => (Base::None, cpu.visible(address.into())),
            _ => (Base::Section(index), 0),
        };
        Site { base, here: start + u64::from(offset), align: section.align }
    }

    /// The platform width, which is the widest one until a CPU is named.
    #[inline]
    pub fn width(&self) -> u32 {
        self.cpu.map_or(64, Cpu::width)
    }

    /// Makes the current section start at a multiple of 2 to this power.
    #[inline]
    pub(super) fn raise_align(&mut self, align: u8) {
        if align > self.sections.current.align {
            self.sections.current.align = align;
            self.record(&Record::Align(align));
        }
    }
}
