//! The Whitespace encoder. Each mnemonic has one form, so there is nothing to search for.

use bas_tables::whitespace::{SET, mark};
use bas_tables::{Field, Mnemonic};

use crate::emit::{Emitter, Encoding, Result, SymbolId};
use crate::error::Span;
use crate::value::Value;

/// What follows an opcode.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Takes {
    #[default]
    Nothing,
    Number,
    Target,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Opcode {
    code: u8,
    pub takes: Takes,
}

const LABEL: Opcode = Opcode::of(SET.mnemonic(b"label").expect("the table has `label`")).expect("it has a row");
const NUMBER: Field = field(b"push");
const TARGET: Field = field(b"jmp");

/// The field of a mnemonic's operand.
#[allow(clippy::expect_used, reason = "this runs at compile time")]
const fn field(name: &[u8]) -> Field {
    let group = SET.group(SET.mnemonic(name).expect("the table has it").groups().start).expect("it has a group");
    SET.slot(SET.operand(&SET.form(group.parts().start).expect("and a form"), 0).expect("and an operand"))
        .expect("and a slot")
        .field
}

impl Opcode {
    /// Finds an instruction by its lower-case name, read as a little-endian number. A label's mark has no name in a source.
    #[inline]
    pub fn named(name: u64) -> Option<Self> {
        // Eight bytes of 0xFF are the name of the table's unused entries, which have no groups.
        let mnemonic = SET.split_mnemonic((name, &[])).filter(|mnemonic| !mnemonic.groups().is_empty())?;
        Self::of(mnemonic).filter(|opcode| opcode.code != LABEL.code)
    }

    #[inline]
    const fn of(mnemonic: Mnemonic) -> Option<Self> {
        let Some(group) = SET.group(mnemonic.groups().start) else { return None };
        let takes = match group.marks {
            mark::NUMBER => Takes::Number,
            mark::TARGET => Takes::Target,
            _ => Takes::Nothing,
        };
        Some(Self { code: group.opcode as u8, takes })
    }

    /// Appends an instruction that takes nothing.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn emit(self, span: Span, out: &mut Emitter<'_>) -> Result {
        out.encoding(&self.encoding(0), span)
    }

    /// Appends an instruction that takes a number.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn emit_number(self, number: i64, span: Span, out: &mut Emitter<'_>) -> Result {
        let mut encoding = self.encoding(NUMBER.width());
        encoding.or(NUMBER.at, NUMBER.spread(number as u64));
        out.encoding(&encoding, span)
    }

    /// Appends an instruction that takes the label mentioned at `mention`.
    pub fn emit_jump(self, label: SymbolId, mention: Span, span: Span, out: &mut Emitter<'_>) -> Result {
        let target = Value::address(out.value(label), mention);
        let mut encoding = self.encoding(TARGET.width());
        out.put(&mut encoding, &TARGET, &target)?;
        out.encoding(&encoding, span)
    }

    #[inline(always)]
    fn encoding(self, operand_bits: u32) -> Encoding<'static> {
        let mut encoding = Encoding::default();
        encoding.reset(self.code.into(), 1 + operand_bits as u8 / 8);
        encoding
    }
}

/// Defines a label, which in Whitespace is an instruction too.
pub(crate) fn emit_label(label: SymbolId, span: Span, out: &mut Emitter<'_>) -> Result {
    out.label(label, span)?;
    LABEL.emit(span, out)
}
