//! The data between functions.

use super::compiler::Compiler;
use super::keywords::Command;
use super::runtime::{BSS, RODATA};
use crate::emit::{Emitter, Result};

impl Compiler<'_> {
    /// Defines the symbol of a `global` or a `static`.
    pub fn start_datum(&mut self, out: &mut Emitter<'_>) -> Result {
        let span = self.line.span;
        if self.line.is(Command::Global) { &BSS } else { &RODATA }.enter(span, out)?;
        out.align(self.types.layout(self.line.ty).align, &[], span)?;
        out.label(self.line.symbol(), span)
    }

    /// global = "global" type SYMBOL
    pub fn global(&mut self, out: &mut Emitter<'_>) -> Result {
        self.start_datum(out)?;
        out.skip(self.types.size(self.line.ty).into(), self.line.span)?;
        self.export(out)
    }

    /// static = "static" type SYMBOL "=" BYTE+
    pub fn end_static(&mut self, out: &mut Emitter<'_>) -> Result {
        self.check_size(out)?;
        self.export(out)
    }

    /// Exports the line's symbol, unless it is `!private`.
    pub fn export(&mut self, out: &mut Emitter<'_>) -> Result {
        if self.line.is_private { Ok(()) } else { out.export_by_name(self.line.symbol(), self.line.span) }
    }
}
