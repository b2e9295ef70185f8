//! Labels, constants, imports and exports.

use super::fixups::Link;
use super::{Blame, Emitter, Result};
use crate::error::{Failed, Fault, Full, Span, Store, SymbolKind};
use crate::int::Int;
use crate::memory::{Arena, Index, NONE};
use crate::names::{Names, Scope};
use crate::object::{Bytes, Import, Linkage, Record};
use crate::value::{Base, Expr};

/// The scopes of the symbol table.
impl Scope {
    /// Labels, which the object lists for maps and debuggers.
    pub const LABEL: Self = Self(0);
    /// Constants, with those from the options.
    pub const CONSTANT: Self = Self(1);
    /// The names that labels and constants are exported under.
    const EXPORTED_LABEL: Self = Self(2);
    const EXPORTED_CONSTANT: Self = Self(3);
    /// The names of the files that have been asked for.
    pub(super) const FILE: Self = Self(4);
    /// The first scope that a dialect may use as it likes. The object lists no label from these.
    pub const OWN: Self = Self(5);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SymbolId(pub Index);

impl SymbolId {
    #[inline]
    pub(super) fn awaited(base: Base) -> Option<Self> {
        if let Base::Awaited(index) = base { Some(Self(index)) } else { None }
    }
}

/// A label's section, of which a microcontroller has room for only a few.
#[cfg(target_os = "none")]
type SectionNumber = u8;
#[cfg(not(target_os = "none"))]
type SectionNumber = Index;

/// The line of a label, for a hint. It fills the bytes that a [`Symbol`] has to spare, and is 0 if they are too few.
#[derive(Clone, Copy)]
pub(super) struct Line([u8; if cfg!(target_os = "none") { 2 } else { 3 }]);

impl Line {
    #[inline(always)]
    pub fn new(line: u32) -> Self {
        let bytes = if line >> (8 * size_of::<Self>()) == 0 { line.to_le_bytes() } else { [0; 4] };
        Self(bytes.first_chunk().copied().unwrap_or_default())
    }

    fn get(self) -> u32 {
        self.0.iter().rfold(0, |line, &byte| line << 8 | u32::from(byte))
    }
}

/// This takes twelve bytes, or eight on a microcontroller. What is larger and rare goes on in [`Word`](Self::Word)s.
#[derive(Clone, Copy)]
pub(super) enum Symbol {
    /// Not defined yet. It holds the ring of references that wait for it.
    Awaited(Link),
    Label {
        section: SectionNumber,
        offset: u32,
        line: Line,
    },
    /// An [`Int`] in parts.
    Constant {
        low: u32,
        /// The entry with the next 32 bits, or `NONE` if they are copies of the sign.
        high: Index,
        negative: bool,
    },
    Import(Index),
    /// Its definition was faulty or missing, which has been reported.
    Spoiled,
    /// A released temporary. It holds the next one.
    Free(Index),
    /// The name of an export. The line and column of its span are the next two entries. Exports share this table so
    /// that they take no room from a source with none.
    Export {
        symbol: SymbolId,
        file: u16,
        length: u16,
    },
    /// A part of another entry.
    Word(u32),
}

#[repr(C)]
pub(super) struct Symbols<'a> {
    pub all: Names<'a, Symbol>,
    free: Index,
    pub imports: Index,
    /// The entry of the first export.
    exports: Index,
}

impl<'a> Symbols<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { all: Names::new(arena, Store::Symbols), free: NONE, imports: 0, exports: NONE }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn get(&self, id: SymbolId) -> &Symbol {
        self.all.get(id.0).unwrap_or(&Symbol::Spoiled)
    }

    #[inline]
    fn set(&mut self, id: SymbolId, symbol: Symbol) {
        if let Some(entry) = self.all.get_mut(id.0) {
            *entry = symbol;
        }
    }

    #[inline]
    fn word(&self, entry: Index) -> Option<u32> {
        if let Symbol::Word(word) = *self.get(SymbolId(entry)) { Some(word) } else { None }
    }

    /// The ring of an awaited symbol.
    pub fn waiting(&mut self, id: SymbolId) -> Option<&mut Link> {
        if let Some(Symbol::Awaited(newest)) = self.all.get_mut(id.0) { Some(newest) } else { None }
    }
}

impl Emitter<'_> {
    /// The symbol of this name, which is undefined if this is its first mention.
    #[inline]
    pub fn symbol(&mut self, scope: Scope, name: &[u8], span: Span) -> Result<SymbolId> {
        self.symbols.all.intern(scope, name, Symbol::Awaited(NONE)).map(SymbolId).blame(span, self)
    }

    /// The symbol of this name, if it is defined.
    #[inline]
    pub fn find(&self, scope: Scope, name: &[u8]) -> Option<SymbolId> {
        self.symbols.all.find(scope, name).map(SymbolId).filter(|&id| self.is_defined(id))
    }

    /// Every symbol so far, in the order of first mention.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.all.end()).map(SymbolId)
    }

    pub fn name(&self, id: SymbolId) -> &[u8] {
        self.symbols.all.name(id.0)
    }

    pub fn scope(&self, id: SymbolId) -> Scope {
        self.symbols.all.scope(id.0)
    }

    #[inline]
    pub fn is_defined(&self, id: SymbolId) -> bool {
        !matches!(self.symbols.get(id), Symbol::Awaited(_))
    }

    /// Whether an error about it has been reported, so that its uses need none.
    #[inline]
    pub fn is_spoiled(&self, id: SymbolId) -> bool {
        matches!(self.symbols.get(id), Symbol::Spoiled)
    }

    /// A label's address, a constant's number, or a stand-in for either.
    #[inline]
    pub fn value(&self, id: SymbolId) -> Expr {
        let (base, number) = match *self.symbols.get(id) {
            Symbol::Label { section, offset, .. } => {
                let site = self.site_at(section.into(), offset);
                (site.base, site.here.into())
            }
            Symbol::Constant { low, high, negative } => {
                let high = self.symbols.word(high).unwrap_or(u32::from(negative).wrapping_neg());
                (Base::None, Int::from_parts(u64::from(high) << 32 | u64::from(low), negative))
            }
            Symbol::Import(index) => (Base::Import(index), Int::ZERO),
            _ => (Base::Awaited(id.0), Int::ZERO),
        };
        Expr::new(base, number)
    }

    /// A nameless, undefined symbol, for a compiler's jumps.
    pub fn temporary(&mut self, span: Span) -> Result<SymbolId> {
        let id = SymbolId(self.symbols.free);
        let Symbol::Free(next) = *self.symbols.get(id) else {
            return self.symbols.all.push_nameless(Symbol::Awaited(NONE)).map(SymbolId).blame(span, self);
        };
        self.symbols.free = next;
        self.symbols.set(id, Symbol::Awaited(NONE));
        Ok(id)
    }

    /// Gives back a temporary that will not be mentioned again. If references still wait for it, it stays, and is
    /// reported at the end.
    pub fn release(&mut self, id: SymbolId) {
        match *self.symbols.get(id) {
            Symbol::Free(_) => {}
            Symbol::Awaited(newest) if newest != NONE => {}
            _ => {
                self.symbols.set(id, Symbol::Free(self.symbols.free));
                self.symbols.free = id.0;
            }
        }
    }

    /// Makes a defined symbol undefined, so that it can be defined again.
    pub fn forget(&mut self, id: SymbolId) {
        if self.is_defined(id) {
            self.symbols.set(id, Symbol::Awaited(NONE));
        }
    }

    /// Defines a symbol as the place of the next byte.
    pub fn label(&mut self, id: SymbolId, span: Span) -> Result {
        let (section, offset) = (self.need_section(span)?, self.offset());
        let line = Line::new(span.line);
        self.list(offset, 0, span);
        self.define(id, &Symbol::Label { section: section as SectionNumber, offset, line }, span)
    }

    /// Defines a symbol as a number.
    pub fn constant(&mut self, id: SymbolId, number: Int, span: Span) -> Result {
        let high = if number.fits_33_bits() { NONE } else { self.add_word((number.bits() >> 32) as u32, span)? };
        self.define(id, &Symbol::Constant { low: number.bits() as u32, high, negative: number.is_negative() }, span)
    }

    fn add_word(&mut self, word: u32, span: Span) -> Result<Index> {
        self.symbols.all.push_nameless(Symbol::Word(word)).blame(span, self)
    }

    /// Defines a symbol as an export of another object.
    pub fn import(&mut self, id: SymbolId, import: &Import<'_>, span: Span) -> Result {
        self.record(&Record::Import(*import));
        self.bind_import(id, span)
    }

    /// Defines a symbol as the export of its own name, from any module.
    pub fn import_by_name(&mut self, id: SymbolId, linkage: Linkage, span: Span) -> Result {
        let name = Bytes(self.symbols.all.name(id.0));
        self.writer.record(&Record::Import(Import { linkage, name, module: None, abi: None }));
        self.bind_import(id, span)
    }

    fn bind_import(&mut self, id: SymbolId, span: Span) -> Result {
        if self.sections.is_dec {
            self.spoil(id);
            return Err(self.error(span, Fault::DecImport));
        }
        self.define(id, &Symbol::Import(self.symbols.imports), span)?;
        self.symbols.imports += 1;
        Ok(())
    }

    /// Notes that a symbol's definition was faulty, so that its uses are not reported too.
    pub fn spoil(&mut self, id: SymbolId) {
        if let Symbol::Awaited(newest) = *self.symbols.get(id) {
            self.symbols.set(id, Symbol::Spoiled);
            self.wake(newest);
        }
    }

    fn define(&mut self, id: SymbolId, symbol: &Symbol, span: Span) -> Result {
        let line = match *self.symbols.get(id) {
            Symbol::Awaited(newest) => {
                self.symbols.set(id, *symbol);
                if newest != NONE {
                    self.wake(newest);
                }
                return Ok(());
            }
            Symbol::Spoiled => return Err(Failed),
            Symbol::Label { line, .. } => line.get(),
            _ => 0,
        };
        Err(self.error_of(id, span, Fault::Duplicate(line)))
    }

    /// Reports an error about a symbol's name.
    pub fn error_of(&mut self, id: SymbolId, span: Span, fault: Fault) -> Failed {
        self.reporter.report(span, fault, self.symbols.all.name(id.0))
    }

    /// Offers a symbol to other objects under `name`. It may be defined later. One from [`Scope::CONSTANT`] is exported
    /// as a constant, and any other as a label.
    #[inline(never)]
    pub fn export(&mut self, id: SymbolId, name: &[u8], span: Span) -> Result {
        self.add_export(id, span, |all, scope, export| all.intern(scope, name, export))
    }

    /// Exports a symbol under its own name.
    pub fn export_by_name(&mut self, id: SymbolId, span: Span) -> Result {
        self.add_export(id, span, |all, scope, export| all.intern_namesake(scope, id.0, export))
    }

    fn add_export(
        &mut self,
        id: SymbolId,
        span: Span,
        intern: impl FnOnce(&mut Names<'_, Symbol>, Scope, Symbol) -> core::result::Result<Index, Full>,
    ) -> Result {
        let scope = if self.scope(id) == Scope::CONSTANT { Scope::EXPORTED_CONSTANT } else { Scope::EXPORTED_LABEL };
        let (Span { file, line, column, length }, count) = (span, self.symbols.all.end());
        let entry = intern(&mut self.symbols.all, scope, Symbol::Export { symbol: id, file, length });
        let entry = entry.blame(span, self)?;
        if entry != count {
            return Err(self.error_of(SymbolId(entry), span, Fault::DuplicateExport));
        }
        self.symbols.exports = self.symbols.exports.min(entry);
        self.add_word(line, span)?;
        self.add_word(column, span).map(drop)
    }

    /// If references wait for this symbol, reports the first, and spoils it.
    pub fn report_undefined(&mut self, id: SymbolId, kind: SymbolKind) {
        if let Symbol::Awaited(newest) = *self.symbols.get(id)
            && let Some(span) = self.fixups.first_use(newest)
        {
            self.error_of(id, span, Fault::Undefined(kind));
            self.spoil(id);
        }
    }

    fn kind(&self, id: SymbolId) -> SymbolKind {
        if self.scope(id) == Scope::CONSTANT { SymbolKind::Constant } else { SymbolKind::Label }
    }

    pub(super) fn finish_symbols(&mut self) {
        for id in self.symbols() {
            match *self.symbols.get(id) {
                Symbol::Label { section, offset, .. } if self.scope(id) == Scope::LABEL => {
                    let name = Bytes(self.symbols.all.name(id.0));
                    self.writer.record(&Record::Label { name, section: section.into(), offset });
                }
                _ => self.report_undefined(id, self.kind(id)),
            }
        }
        (self.symbols.exports..self.symbols.all.end()).for_each(|entry| self.finish_export(entry));
    }

    fn finish_export(&mut self, entry: Index) {
        let Symbol::Export { symbol, file, length } = *self.symbols.get(SymbolId(entry)) else { return };
        let kind = self.kind(symbol);
        let (section, value) = match *self.symbols.get(symbol) {
            Symbol::Label { section, offset, .. } => (Some(section.into()), u64::from(offset).into()),
            Symbol::Constant { .. } => (None, self.value(symbol).number),
            Symbol::Spoiled => return,
            _ => {
                let word = |after: Index| self.symbols.word(entry + after).unwrap_or(0);
                let (line, column) = (word(1), word(2));
                self.error_of(symbol, Span { file, line, column, length }, Fault::Undefined(kind));
                return;
            }
        };
        let linkage = if kind == SymbolKind::Constant { Linkage::Constant } else { Linkage::Label };
        self.writer.record(&Record::Export { linkage, name: Bytes(self.symbols.all.name(entry)), section, value });
    }
}
