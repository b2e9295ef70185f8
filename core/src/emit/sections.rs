//! Sections: which one is current, and how far each has grown.

use super::{Blame, Emitter, Result, Site};
use crate::error::{Fault, Span, Store};
use crate::memory::{Arena, Index, NONE};
use crate::names::{Names, Scope};
use crate::object::{Bytes, Record, SectionKind};
use crate::value::{Base, Expr};
use crate::{Cpu, Dialect};

/// What a source says of a section. What it leaves out has a default the first time, and is not compared later.
#[derive(Clone, Copy, Default)]
pub(crate) struct SectionSpec {
    pub kind: Option<SectionKind>,
    /// As a power of 2.
    pub align: Option<u8>,
    pub address: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Section {
    pub kind: SectionKind,
    declared_align: u8,
    pub align: u8,
    address: Option<u32>,
    pub size: u32,
    /// The size that it may grow to.
    pub limit: u32,
}

pub(super) struct Sections<'a> {
    /// The entry of the current section is stale.
    all: Names<'a, Section>,
    /// `NONE` before the first.
    pub index: Index,
    pub current: Section,
    /// Where the current section starts.
    pub start: Site,
    /// The size up to which instructions and data need no check: its limit, or 0.
    pub clear: u32,
    pub is_dec: bool,
    /// Only BAS aligns a section that does not ask for it.
    aligned_by_default: bool,
}

impl<'a> Sections<'a> {
    pub fn new(arena: Arena<'a>, dialect: Dialect) -> Self {
        // It has no room, so the first byte finds that there is no section yet.
        let current = Section { kind: SectionKind::Wr, declared_align: 0, align: 0, address: None, size: 0, limit: 0 };
        let all = Names::new(arena, Store::Sections);
        let start = Site { base: Base::None, here: 0, align: 0 };
        Self { all, index: NONE, current, start, clear: 0, is_dec: false, aligned_by_default: dialect == Dialect::Bas }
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
        self.flush();
        if let Some(entry) = self.sections.all.get_mut(self.sections.index) {
            *entry = self.sections.current;
        }
        let text = name.unwrap_or_default();
        let found = self.sections.all.find(Scope::ONLY, text);
        let Some((index, &section)) = found.and_then(|index| Some((index, self.sections.all.get(index)?))) else {
            return self.start_section(name, spec, span);
        };
        if index != self.sections.index {
            self.record(&Record::Resume(index.into()));
        }
        self.enter(index, section);
        let agrees = spec.kind.is_none_or(|kind| kind == section.kind)
            && spec.align.is_none_or(|align| align == section.declared_align)
            && (spec.address.is_none() || spec.address == section.address);
        if agrees { Ok(()) } else { Err(self.error_about(span, Fault::SectionDiffers, text)) }
    }

    #[cold]
    fn start_section(&mut self, name: Option<&[u8]>, spec: SectionSpec, span: Span) -> Result {
        let cpu = self.need_cpu(span)?;
        self.settle_triple(span)?;
        let SectionSpec { kind, align, address } = spec;
        let (kind, align) = (kind.unwrap_or(SectionKind::Vs), align.unwrap_or(self.sections.default_align(cpu)));
        let limit = cpu.room(address.unwrap_or(0).into()).try_into().unwrap_or(u32::MAX);
        let section = Section { kind, declared_align: align, align, address, size: 0, limit };
        let index = self.sections.all.push(Scope::ONLY, name.unwrap_or_default(), section).blame(span, self)?;
        self.enter(index, section);
        self.sections.is_dec = name.is_none();
        self.record(&Record::Section { name: name.map(Bytes), kind, align, address: address.map(u64::from) });
        Ok(())
    }

    /// The number of the current section, which is `code` if the source has named none.
    #[inline]
    pub fn need_section(&mut self, span: Span) -> Result<Index> {
        if self.sections.index == NONE {
            self.start_section(Some(b"code"), SectionSpec::default(), span)?;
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
        Ok(self.sections.current.limit - self.offset())
    }

    fn enter(&mut self, index: Index, section: Section) {
        self.sections.start = self.start_of(index, &section);
        self.sections.clear = if section.kind.has_bytes() && !self.listing { section.limit } else { 0 };
        (self.sections.index, self.sections.current) = (index, section);
    }

    fn start_of(&self, index: Index, section: &Section) -> Site {
        let (base, here) = match (section.address, self.cpu) {
            (Some(address), Some(cpu)) => (Base::None, cpu.visible(address.into())),
            _ => (Base::Section(index.into()), 0),
        };
        Site { base, here, align: section.align }
    }

    /// The place of the next byte.
    #[inline]
    pub fn site(&mut self, span: Span) -> Result<Site> {
        self.need_section(span)?;
        Ok(Site { here: self.sections.start.here + u64::from(self.offset()), ..self.sections.start })
    }

    #[inline]
    pub(super) fn site_at(&self, index: Index, offset: u32) -> Site {
        let other = (index != self.sections.index).then(|| self.sections.all.get(index)).flatten();
        let start = other.map_or(self.sections.start, |section| self.start_of(index, section));
        Site { here: start.here + u64::from(offset), ..start }
    }

    /// The address of a place in a section.
    #[inline]
    pub(super) fn place(&self, section: Index, offset: u32) -> Expr {
        let site = self.site_at(section, offset);
        Expr::new(site.base, site.here.into())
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
            (self.sections.current.align, self.sections.start.align) = (align, align);
            self.record(&Record::Align(align));
        }
    }
}
