//! Short ways through the emitter for the fast paths. Each does what the general way would, or declines.

use bas_tables::Field;

use super::symbols::Symbol;
use super::{Emitter, Encoding, Hole, SymbolId};
use crate::Span;
use crate::memory::Index;
use crate::names::Scope;
use crate::object::MAX_DATA;
use crate::value::{Base, Value};

impl Encoding<'_> {
    /// The field of its one hole, if that waits for just `value`.
    pub fn hole_for(&self, value: &Value) -> Option<Field> {
        let [hole] = self.holes.as_slice() else { return None };
        (hole.value.expr == value.expr && !value.needs_here(hole.field.origin)).then_some(hole.field)
    }
}

/// Where a label is, seen from the next byte.
pub(crate) enum Reach {
    Behind(i64),
    /// It is not defined yet, or is in another section.
    Unknown,
}

impl Emitter<'_> {
    /// The label of this name, which this may be the first mention of.
    #[inline(always)]
    pub fn reach(&mut self, name: &[u8], span: Span) -> Option<(SymbolId, Reach)> {
        let id = self.symbol(Scope::LABEL, name, span).ok()?;
        match *self.symbols.all.get(id.0)? {
            Symbol::Label { section, offset, .. } if section == self.sections.index => {
                Some((id, Reach::Behind(i64::from(offset) - i64::from(self.offset()))))
            }
            _ => Some((id, Reach::Unknown)),
        }
    }

    /// How many symbols have been mentioned.
    #[inline(always)]
    pub fn mentioned(&self) -> Index {
        self.symbols.all.end()
    }

    /// Forgets the symbols after the first `count`, for which nothing waits.
    #[inline(always)]
    pub fn unmention(&mut self, count: Index) {
        if count < self.mentioned() {
            self.symbols.all.truncate(count);
        }
    }

    /// Appends up to eight bytes at a multiple of 2 to the power `align`, unless that needs a check or a listing.
    #[inline(always)]
    pub fn try_word(&mut self, bits: u64, length: u8, align: u8) -> bool {
        let section = &mut self.sections.current;
        let end = u64::from(section.size) + u64::from(length);
        let aligned = section.size.trailing_zeros().min(section.align.into()) >= align.into();
        if end >= self.sections.clear.into() || !aligned {
            return false;
        }
        section.size = end as u32;
        if self.pending.length + usize::from(length) > MAX_DATA {
            self.flush();
        }
        if let Some(room) =
            self.pending.bytes.get_mut(self.pending.length & MAX_DATA..).and_then(<[u8]>::first_chunk_mut)
        {
            *room = bits.to_le_bytes();
        }
        self.pending.length += usize::from(length);
        true
    }

    /// Leaves a hole in the last `length` bytes.
    #[inline(always)]
    pub fn leave_behind(&mut self, length: u8, field: &Field, value: &Value) {
        self.leave(&Hole { field: *field, value }, self.offset() - u32::from(length)).ok();
    }

    /// The address of the next byte, if its section has one.
    #[inline]
    pub fn address(&self) -> Option<i64> {
        let site = self.site();
        (site.base == Base::None).then_some(site.here as i64)
    }

    /// Whether `base` is the start of the current section.
    #[inline(always)]
    pub fn is_nearby(&self, base: Base) -> bool {
        match base {
            Base::Section(index) => index == self.sections.index,
            other => other == Base::None && self.sections.current.address().is_some(),
        }
    }
}
