//! Short ways through the emitter for the fast paths. Each does what the general way would, or declines.

use core::mem::replace;

use bas_tables::{Field, Origin, Packing};

use super::fixups::Fixup;
use super::symbols::{Line, Symbol};
use super::{Emitter, Encoding, Hole, SymbolId};
use crate::memory::{Index, NONE};
use crate::names::{Name, Scope};
use crate::object::{MAX_DATA, Relocation};
use crate::pack::pack_small;
use crate::value::{Base, Expr, Sense, Value};
use crate::{Int, Span};

impl Encoding<'_> {
    /// The field of its one hole, if that waits for just `value`.
    pub fn hole_for(&self, value: &Value) -> Option<Field> {
        let [hole] = self.holes.as_slice() else { return None };
        (hole.value.expr == value.expr && !value.needs_here(hole.field.origin)).then_some(hole.field)
    }
}

impl Emitter<'_> {
    /// Brings the symbols with these hashes into the CPU's cache.
    #[inline(always)]
    pub fn fetch_symbols(&self, hashes: &[u32]) {
        self.symbols.all.fetch(hashes);
    }

    /// The label of this name, which this may be the first mention of. A full table is left for the parser to meet.
    #[inline(always)]
    pub fn hashed_label(&mut self, name: impl Name, hash: u32) -> Option<SymbolId> {
        self.symbols.all.intern_hashed(hash, Scope::LABEL, name, Symbol::Awaited(NONE)).ok().map(SymbolId)
    }

    /// The number of a constant of up to 33 bits.
    #[inline(always)]
    pub fn number(&self, name: impl Name, hash: u32) -> Option<i64> {
        let index = self.symbols.all.find_hashed(hash, Scope::CONSTANT, name)?;
        let &Symbol::Constant { low, high: NONE, negative } = self.symbols.all.get(index)? else { return None };
        Some(i64::from(low) - (i64::from(negative) << 32))
    }

    /// How far a label is from the next byte, if it is defined in this section.
    #[inline(always)]
    pub fn distance(&self, label: SymbolId) -> Option<i64> {
        match *self.symbols.all.get(label.0)? {
            Symbol::Label { section, offset, .. } if section == self.sections.index => {
                Some(i64::from(offset) - i64::from(self.offset()))
            }
            _ => None,
        }
    }

    /// [`label`](Self::label), which reports its own faults.
    #[inline(always)]
    pub fn place_label(&mut self, id: SymbolId, span: Span) {
        let (section, offset) = (self.sections.index, self.offset());
        match self.symbols.all.get_mut(id.0) {
            Some(symbol @ &mut Symbol::Awaited(newest)) if self.sections.clear > 0 => {
                *symbol = Symbol::Label { section, offset, line: Line::new(span.line) };
                if newest != NONE {
                    self.wake(newest);
                }
            }
            _ => drop(self.label(id, span)),
        }
    }

    /// [`leave_behind`](Self::leave_behind), for a value that is just a label.
    #[inline(always)]
    pub fn await_label(&mut self, length: u8, field: &Field, label: SymbolId, span: Span) {
        let (section, offset) = (self.sections.index, self.offset() - u32::from(length));
        if let Some(newest) = self.symbols.waiting(label)
            && let Some(slot) = self.fixups.slots.at_mut(self.fixups.free)
        {
            let (link, expr) = (self.fixups.free * 2, Expr::new(Base::Awaited(label.0), Int::ZERO));
            self.fixups.free = slot.next[0];
            *slot = Fixup { next: [link, NONE], relocation: Relocation { section, offset, field: *field, expr }, span };
            self.fixups.join(replace(newest, link), link);
        } else {
            self.leave_behind(length, field, &Value { expr: self.value(label), sense: Sense::Label, span });
        }
    }

    /// Settles the reference in a slot, if it is a plain one to a label in this section.
    #[inline(always)]
    pub(super) fn settle_plain(&mut self, index: Index) -> Option<()> {
        let slot = self.fixups.slots.at(index)?;
        let Relocation { section, offset: from, ref field, ref expr } = slot.relocation;
        let Expr { left: Base::Awaited(label), right: Base::None, here: 0, slice: None, number, .. } = *expr else {
            return None;
        };
        let &Symbol::Label { section: home, offset, .. } = self.symbols.all.get(label)? else { return None };
        let start = self.site_at(self.sections.index, 0);
        let number = i64::from(number.to::<i32>()?) + i64::from(offset);
        let number = match (field.origin, start.base) {
            _ if section != self.sections.index || home != section || field.packing == Packing::Pointer => return None,
            (Origin::Distance, _) => number - i64::from(from),
            (Origin::Word, Base::Section(_)) if start.align >= 2 => number - i64::from(from & !3),
            (Origin::Value | Origin::Address, Base::None) => number + start.here as i64,
            _ => return None,
        };
        let (bits, at) = (pack_small(field, number)?, from + u32::from(field.at));
        self.fixups.slots.at_mut(index)?.next[0] = replace(&mut self.fixups.free, index);
        self.patch(section, at, bits);
        Some(())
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
        let aligned =
            (u64::from(section.size) | 1u64.wrapping_shl(section.align.into())).trailing_zeros() >= align.into();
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
