//! What one unit sees of another: the signatures in its object.

use super::{Compiler, Unit};
use crate::dialect::gold::Fault;
use crate::dialect::gold::code::{Base, Operand};
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::dialect::gold::signature::{self, Backward};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::Type;
use crate::emit::{Blame, Emitter, Result};
use crate::error::{self, Span};
use crate::memory::{Index, NONE};
use crate::object::{Bytes, Linkage, MAGIC, Record, VERSION};
use crate::{Wanted, value};

/// The unit whose object is arriving.
#[derive(Clone, Copy)]
pub struct Loading {
    /// The index of its binding.
    index: Index,
    span: Span,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// No byte has come, as when the caller has no such file.
    Asked,
    Header,
    Records,
    Complete,
    /// An error has been reported.
    Broken,
}

impl Unit<'_> {
    /// Takes the next bytes of a used unit's object. `text` holds the start of a record between two calls.
    pub fn read_object(&mut self, mut bytes: &[u8], span: Span, out: &mut Emitter<'_>) {
        let Some(Loading { index, mut stage, .. }) = self.loading else { return };
        while !bytes.is_empty() && !matches!(stage, Stage::Complete | Stage::Broken) {
            // One byte too many makes a buffer that is already full say so.
            let room = self.text.capacity().saturating_sub(self.text.len()).max(1);
            let (next, rest) = bytes.split_at_checked(room).unwrap_or((bytes, &[]));
            let read = self.text.extend(next).map_err(Into::into).and_then(|()| self.read_records(index, stage));
            (bytes, stage) = (rest, read.blame(span, out).unwrap_or(Stage::Broken));
        }
        self.loading = Some(Loading { index, span, stage });
    }

    /// Binds the signatures among the whole records in `text`, and drops those records.
    fn read_records(&mut self, unit: Index, stage: Stage) -> core::result::Result<Stage, error::Fault> {
        let mut rest = match (stage, self.text.split_first_chunk()) {
            (Stage::Records, _) => &*self.text,
            (_, Some((&MAGIC, [VERSION, rest @ ..]))) => rest,
            (_, None | Some((_, []))) => return Ok(Stage::Header),
            _ => return Err(Fault::DamagedUnit.into()),
        };
        loop {
            rest = match postcard::take_from_bytes(rest) {
                Ok((Record::End, _)) => return Ok(Stage::Complete),
                Ok((Record::Signature { name, signature }, rest)) => {
                    let name = self.scopes.intern(Some(self.scopes.get(unit).name), name.0)?;
                    self.scopes.bind_global(signature::read(name, signature.0, &mut self.types)?)?;
                    rest
                }
                Ok((_, rest)) => rest,
                Err(postcard::Error::DeserializeUnexpectedEnd) => break,
                Err(_) => return Err(Fault::DamagedUnit.into()),
            };
        }
        self.text.remove(0, self.text.end() - rest.len() as Index);
        Ok(Stage::Records)
    }

    /// The object has ended, or was not supplied.
    pub fn end_object(&mut self, out: &mut Emitter<'_>) {
        let Some(Loading { index, span, stage }) = self.loading.take().filter(|it| it.stage != Stage::Complete) else {
            return;
        };
        if matches!(stage, Stage::Header | Stage::Records) || !out.failed() {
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
            self.unit.loading = Some(Loading { index, span, stage: Stage::Asked });
            self.unit.text.clear();
        }
        Ok(())
    }

    /// Completes the code, and writes the exports.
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
        if let value::Base::Import(_) = self.coder.expr(binding.address).left {
            // An object cannot export an address in another. Other units get a variable that holds it.
            if binding.sort != Sort::Constant {
                return Ok(());
            }
            let address = self.image(&Operand::known(binding.address, binding.high, 4), binding.ty);
            binding = Binding { sort: Sort::Immutable, address, high: 0, ..binding };
        }
        let (name, place) = (Bytes(self.unit.scopes.text(binding.name)), self.coder.expr(binding.address));
        let out = &mut *self.coder.out;
        if let value::Base::Section(section) = place.left {
            out.record(&Record::Export { linkage: Linkage::Label, name, section: Some(section), value: place.number });
            if !matches!(binding.sort, Sort::Constant | Sort::Mapped) {
                out.record(&Record::Label { name, section, offset: place.number.bits() as u32 });
            }
        }
        let mut text = Backward::new(&mut self.unit.text);
        text.signature(&self.unit.types, &binding).blame(self.coder.code.span, out)?;
        out.record(&Record::Signature { name, signature: Bytes(text.finish()) });
        Ok(())
    }
}
