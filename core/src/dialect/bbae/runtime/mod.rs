//! What compiled code relies on: its sections, and the routines in BAS that a file gets a private copy of if it uses
//! them.

use bas_tables::{Field, Origin, Range};

use super::MARKER_SECTION;
use super::generate::INNER_LOOP_ALIGN;
use crate::dialect::{Parse, bas};
use crate::emit::{Emitter, Result, SectionSpec, SymbolId};
use crate::error::Span;
use crate::input::Cursor;
use crate::names::Scope;
use crate::object::{Linkage, SectionKind};
use crate::value::Value;

/// A section, under the name that a C linker knows it by.
pub(super) struct Section {
    name: &'static [u8],
    kind: SectionKind,
    align: u8,
}

pub(super) static TEXT: Section = Section { name: b".text", kind: SectionKind::Vs, align: INNER_LOOP_ALIGN };
pub(super) static RODATA: Section = Section { name: b".rodata", kind: SectionKind::Ro, align: 0 };
pub(super) static BSS: Section = Section { name: b".bss", kind: SectionKind::Wr, align: 0 };
/// Holds the address of `_global_init`.
static INIT_ARRAY: Section = Section { name: b".init_array", kind: SectionKind::Rw, align: 3 };
/// Holds the addresses of symbols that may be in a shared library, too far away for an instruction to name.
static POINTERS: Section = Section { name: b".data.rel.ro", kind: SectionKind::Rw, align: 3 };
static MARKER: Section = Section { name: MARKER_SECTION, kind: SectionKind::Ro, align: 0 };

impl Section {
    pub fn enter(&self, span: Span, out: &mut Emitter<'_>) -> Result {
        out.section(
            Some(self.name),
            SectionSpec { kind: Some(self.kind), align: Some(self.align), address: None },
            span,
        )
    }
}

/// Appends the address of a symbol to the current section, and goes back to the code.
fn store_address(symbol: SymbolId, span: Span, out: &mut Emitter<'_>) -> Result {
    let field = Field { origin: Origin::Address, ..Field::new(Range::Unsigned, 64) };
    out.datum(&field, &Value::address(out.value(symbol), span))?;
    TEXT.enter(span, out)
}

/// Has a function called before `main`.
pub(super) fn run_first(function: SymbolId, span: Span, out: &mut Emitter<'_>) -> Result {
    INIT_ARRAY.enter(span, out)?;
    store_address(function, span, out)
}

/// The label of a word that holds a symbol's address.
pub(super) fn pointer_to(symbol: SymbolId, span: Span, out: &mut Emitter<'_>) -> Result<SymbolId> {
    // The scope tells whose it is, and the name is none that BAS can spell.
    let pointer = out.symbol(Scope(Scope::OWN.0 + symbol.0), b"*", span)?;
    if !out.is_defined(pointer) {
        POINTERS.enter(span, out)?;
        out.label(pointer, span)?;
        store_address(symbol, span, out)?;
    }
    Ok(pointer)
}

/// Copies as much of a source as fits, without what is only for its reader, and counts all that there is of that.
#[allow(clippy::indexing_slicing, reason = "this runs at compile time")]
const fn condense<const N: usize>(mut source: &[u8]) -> ([u8; N], usize) {
    let (mut kept, mut length, mut last, mut is_comment) = ([0; N], 0, b'\n', false);
    while let &[byte, ref rest @ ..] = source {
        is_comment = byte == b'#' || (is_comment && byte != b'\n');
        if !(is_comment || matches!((last, byte), (b'\n' | b',', b' ') | (b'\n', b'\n'))) {
            if length < N {
                kept[length] = byte;
            }
            (length, last) = (length + 1, byte);
        }
        source = rest;
    }
    (kept, length)
}

/// The text of a file, in half the flash.
macro_rules! condensed {
    ($file:literal) => {
        &const { condense::<{ condense::<0>(include_bytes!($file)).1 }>(include_bytes!($file)).0 }
    };
}

/// Each is called like a C function.
#[derive(Clone, Copy)]
pub(super) enum Routine {
    Exit,
    Move,
    Remainder,
}

impl Routine {
    fn name(self) -> &'static [u8] {
        match self {
            Self::Exit => b"__bbae_exit",
            Self::Move => b"__bbae_memmove",
            Self::Remainder => b"__bbae_fmod",
        }
    }

    pub fn symbol(self, span: Span, out: &mut Emitter<'_>) -> Result<SymbolId> {
        out.symbol(Scope::LABEL, self.name(), span)
    }

    fn source(self, out: &Emitter<'_>) -> &'static [u8] {
        match self {
            // C's `exit` writes out what `printf` has buffered. A file's own `exit` might call itself for ever.
            Self::Exit if out.find(Scope::LABEL, b"exit").is_none_or(|own| !out.is_defined(own)) => b"jmp :exit\n",
            Self::Exit => b"mov eax, $231; syscall\n",
            Self::Move => condensed!("memmove.bas"),
            Self::Remainder => condensed!("fmod.bas"),
        }
    }
}

/// Adds the routines that the file has called, and imports whatever else it has not defined.
pub(super) fn link(bas: &mut bas::Parser<'_>, end: Span, out: &mut Emitter<'_>) {
    // A relative label that inline code still waits for must not be found in a routine.
    bas.finish(end, out);
    for symbol in out.symbols() {
        let all = [Routine::Exit, Routine::Move, Routine::Remainder];
        if !out.is_defined(symbol)
            && !out.failed()
            && let Some(routine) = all.into_iter().find(|routine| routine.name() == out.name(symbol))
            && TEXT.enter(end, out).and_then(|()| out.label(symbol, end)).is_ok()
        {
            bas.feed(&mut Cursor::at(routine.source(out), end), out);
        }
    }
    MARKER.enter(end, out).ok();
    for symbol in out.symbols() {
        if out.scope(symbol) == Scope::LABEL && !out.is_defined(symbol) {
            out.import_by_name(symbol, Linkage::Label, end).ok();
        }
    }
}
