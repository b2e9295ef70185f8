//! What one unit sees of another: the signatures in its object.

use super::{Compiler, Unit};
use crate::dialect::gold::Fault;
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::dialect::gold::signature::{self, Backward};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::Type;
use crate::emit::{Blame, Emitter, Result};
use crate::error::{self, Span};
use crate::memory::{Index, NONE};
use crate::object::{Bytes, Linkage, Record};
use crate::{Wanted, value};

/// The unit whose [interface](crate::dialect::gold::interface) is arriving.
#[derive(Clone, Copy)]
pub struct Loading {
    /// The index of its binding.
    index: Index,
    span: Span,
}

impl Unit<'_> {
    /// Takes the next bytes of an interface. `text` holds the start of a line between two calls.
    pub fn read_interface(&mut self, bytes: &[u8], out: &mut Emitter<'_>) {
        for &byte in bytes {
            let Some(Loading { index, span }) = self.loading else { return };
            let read = match byte {
                b'\n' => self.read_line(index),
                _ => self.text.push(byte).map(drop).map_err(Into::into),
            };
            if read.blame(span, out).is_err() {
                self.end_interface(out);
            }
        }
    }

    /// line = name " " signature, or nothing at the end
    fn read_line(&mut self, unit: Index) -> core::result::Result<(), error::Fault> {
        if self.text.is_empty() {
            self.loading = None;
            return Ok(());
        }
        let mut parts = self.text.split(|&byte| byte == b' ');
        let name = self.scopes.intern(Some(self.scopes.get(unit).name), parts.next().unwrap_or_default())?;
        let binding = signature::read(name, parts.next().unwrap_or_default(), &mut self.types)?;
        let index = self.scopes.bind_global(binding)?;
        if let (Some(unit), Some(export)) = (parts.next(), parts.next()) {
            // It is still found by its own name, but imported by that of its origin.
            let unit = self.scopes.intern(None, unit)?;
            let name = self.scopes.intern(Some(unit), export)?;
            self.scopes.set(index, Binding { name, ..binding });
        }
        self.text.clear();
        Ok(())
    }

    /// The interface has ended, or was not supplied. If it was not complete, uses of the unit fail silently.
    pub fn end_interface(&mut self, out: &mut Emitter<'_>) {
        let Some(Loading { index, span }) = self.loading.take() else { return };
        if !out.failed() {
            out.error(span, Fault::DamagedUnit);
        }
        self.scopes.set(index, Binding::spoiled(self.scopes.get(index).name));
    }
}

impl Compiler<'_, '_, '_> {
    /// use = "use" name
    pub(super) fn use_unit(&mut self) -> Result {
        self.next();
        let name = self.expect_name()?;
        let index = self.bind(name, Ok(Binding::new(name.name, Sort::Unit, Type::UNIT)))?;
        let (text, span) = (self.unit.scopes.text(name.name), self.locate(name.span));
        if text != b"mem" {
            self.coder.out.request(Wanted::Unit, text, span)?;
            self.unit.loading = Some(Loading { index, span });
            self.unit.text.clear();
        }
        Ok(())
    }

    /// Completes the code, and writes the exports.
    #[inline(never)]
    pub fn end_unit(&mut self, end: Span) {
        self.coder.code.span = Span { line: end.line.saturating_sub(1).max(1), ..end };
        self.close_function(Kind::Stop);
        self.settle_calls();
        if !self.coder.out.failed() {
            self.enter_interrupts();
            (0..self.unit.scopes.globals.end()).try_for_each(|index| self.export(index)).ok();
            self.coder.end_unit();
            self.check_size().ok();
        }
        if self.coder.out.failed() {
            // Jumps that an error left without a label need no report of their own.
            self.coder.out.symbols().for_each(|symbol| self.coder.out.spoil(symbol));
        }
    }

    fn export(&mut self, index: Index) -> Result {
        let mut binding = self.unit.scopes.get(index);
        if binding.name == NONE || binding.sort == Sort::Unit || self.unit.scopes.unit_of(binding.name).is_some() {
            return Ok(());
        }
        let (name, place) = (Bytes(self.unit.scopes.text(binding.name)), self.coder.expr(binding.address));
        let out = &mut *self.coder.out;
        if let value::Base::Section(section) = place.left {
            let section = section.into();
            out.record(&Record::Export { linkage: Linkage::Label, name, section: Some(section), value: place.number });
            if !matches!(binding.sort, Sort::Constant | Sort::Mapped) {
                out.record(&Record::Label { name, section, offset: place.number.bits() as u32 });
            }
            binding.address.offset = 0;
        }
        let mut text = Backward::new(&mut self.unit.text);
        if let value::Base::Import(_) = place.left {
            // An object cannot export an address in another, so the signature says whose export it counts from.
            text.origin(&self.unit.scopes, binding.address.base).blame(self.coder.code.span, out)?;
        }
        text.signature(&self.unit.types, &binding).blame(self.coder.code.span, out)?;
        out.record(&Record::Signature { name, signature: Bytes(text.finish()) });
        Ok(())
    }
}
