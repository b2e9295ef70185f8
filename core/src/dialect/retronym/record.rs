//! Fills the current record with values, row after row.

use bas_tables::{Field, Range, Run};

use super::Fault;
use super::term::Term;
use super::types::{Type, Types, aligned};
use crate::Span;
use crate::emit::{Blame, Emitter, Encoding, Result};
use crate::memory::Arena;
use crate::value::Value;

pub(super) struct Record<'a> {
    pub types: Types<'a>,
    layout: Type,
    /// The width of the only field, if there is just one and it takes whole bytes. Such a record has no rows to track.
    pub plain: Option<u8>,
    /// How many values the open row has, and where it started.
    filled: u32,
    row: Span,
    /// The last byte of the row, which is not emitted until no more fields can join it, and how many bits it has.
    partial: u8,
    bits: u8,
    /// After an error, the values may no longer be in the fields that they were meant for.
    pub astray: bool,
}

fn field(width: u8) -> Field {
    Field::new(if width == 1 { Range::Unsigned } else { Range::Either }, width)
}

impl<'a> Record<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        let (types, layout, row) = (Types::new(arena), Type::default(), Span::default());
        Self { types, layout, plain: Some(8), filled: 0, row, partial: 0, bits: 0, astray: false }
    }

    /// Gives up the record, since a list of types is about to replace it.
    pub fn release(&mut self, out: &mut Emitter<'_>) {
        self.end_row(out);
        self.types.release(core::mem::take(&mut self.layout));
        (self.plain, self.astray) = (None, false);
    }

    pub fn set(&mut self, layout: Type, span: Span, out: &mut Emitter<'_>) -> Result {
        self.layout = layout;
        self.types.enter(layout).blame(span, out)?;
        let width = self.types.next_field().blame(span, out)?;
        self.plain = (layout.fields == 1 && width >= 8).then_some(width);
        Ok(())
    }

    pub fn has_open_row(&self) -> bool {
        self.filled > 0
    }

    /// Something other than a value comes next, so an open row is an error.
    #[inline]
    pub fn end_row(&mut self, out: &mut Emitter<'_>) {
        if self.filled > 0 {
            if !self.astray {
                out.error(self.row, Fault::Unfilled { filled: self.filled, fields: self.layout.fields });
            }
            self.filled = 0;
            self.flush(self.row, out).ok();
        }
    }

    /// Refuses a list that cannot fit the section, before any time is spent on it.
    pub fn check_room(&self, values: u32, span: Span, out: &mut Emitter<'_>) -> Result {
        let room = out.room(span)?;
        let bits = u64::from(values) * u64::from(self.plain.unwrap_or(1));
        if bits > u64::from(room) * 8 { Err(out.error(span, Fault::TooManyValues { values, room })) } else { Ok(()) }
    }

    /// Stores one value many times over, and tells whether there was such a short cut.
    pub fn fill(&mut self, term: &Term, times: u32, span: Span, out: &mut Emitter<'_>) -> Result<bool> {
        let Some(width) = self.plain else { return Ok(false) };
        let value = Value::address(term.expr().blame(span, out)?, span);
        let mut encoding = Encoding::default();
        out.put(&mut encoding, &field(width), &value)?;
        if encoding.holes() > 0 {
            return Ok(false);
        }
        out.fill(times, encoding.bits.to_le_bytes().get(..usize::from(width / 8)).unwrap_or_default(), span)?;
        Ok(true)
    }

    /// Stores a value in the next field.
    #[inline]
    pub fn put(&mut self, term: &Term, span: Span, out: &mut Emitter<'_>) -> Result {
        let value = Value::address(term.expr().blame(span, out)?, span);
        match self.plain {
            Some(width) => out.datum(&field(width), &value),
            None => self.put_in_row(&value, out),
        }
    }

    fn put_in_row(&mut self, value: &Value, out: &mut Emitter<'_>) -> Result {
        let span = value.span;
        if self.layout.fields == 0 {
            return if self.astray { Ok(()) } else { Err(out.error(span, Fault::EmptyRecord)) };
        }
        if self.filled == 0 {
            self.row = span;
            self.types.enter(self.layout).blame(span, out)?;
        }
        let width = self.types.next_field().blame(span, out)?;
        self.filled += 1;
        self.bits = aligned(self.bits.into(), width) as u8;
        if self.bits >= 8 {
            self.flush(span, out)?;
        }
        let stored = if width >= 8 { out.datum(&field(width), value) } else { self.pack(width, value, out) };
        if self.filled == self.layout.fields {
            self.filled = 0;
            self.flush(span, out)?;
        }
        stored
    }

    /// Adds a `bool` or a `nybl` to the partial byte.
    fn pack(&mut self, width: u8, value: &Value, out: &mut Emitter<'_>) -> Result {
        let field = Field { low: Run { lsb: self.bits, width }, ..field(width) };
        self.bits += width;
        let mut encoding = Encoding::default();
        out.put(&mut encoding, &field, value)?;
        self.partial |= encoding.bits as u8;
        // A hole goes ahead of its byte. Only a label can fill it, and a label ends the row first.
        if encoding.holes() > 0 { out.encoding(&encoding, value.span) } else { Ok(()) }
    }

    fn flush(&mut self, span: Span, out: &mut Emitter<'_>) -> Result {
        let (byte, bits) = (core::mem::take(&mut self.partial), core::mem::take(&mut self.bits));
        if bits > 0 { out.bytes(&[byte], span) } else { Ok(()) }
    }
}
