//! References that wait for a symbol. Each becomes a patch or a relocation when the symbol arrives, and its slot is
//! then used again.

use bas_tables::Packing;
use bas_tables::mos6502::objection;

use super::site::Hole;
use super::{Blame, Emitter, Result, SymbolId};
use crate::Cpu;
use crate::error::{Fault, Misfit, Span, Store};
use crate::int::Op;
use crate::memory::{Arena, Index, NONE, Table};
use crate::object::{Record, Relocation};
use crate::pack::pack;
use crate::value::{Base, Expr};

/// A fixup's index × 2, plus 1 if it is its right operand that waits. The operands that wait for one symbol form a
/// ring, entered at the newest, so that they are settled oldest first.
pub(super) type Link = Index;

#[derive(Clone, Copy)]
struct Fixup {
    hole: Hole,
    section: Index,
    offset: u32,
    /// The next link for the left and for the right operand. In a free slot, the first is the next free slot.
    next: [Link; 2],
    /// One of its symbols was faulty, so its value means nothing.
    spoiled: bool,
}

pub(super) struct Fixups<'a> {
    slots: Table<'a, Fixup>,
    free: Index,
}

impl<'a> Fixups<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { slots: arena.table(Store::References), free: NONE }
    }

    fn next(&mut self, link: Link) -> Option<&mut Link> {
        self.slots.at_mut(link / 2)?.next.get_mut(link as usize % 2)
    }

    /// Puts `link` into the ring after `newest`, which is `NONE` if the ring is empty.
    fn join(&mut self, newest: Link, link: Link) {
        let oldest = self.next(newest).map_or(link, |next| core::mem::replace(next, link));
        if let Some(next) = self.next(link) {
            *next = oldest;
        }
    }

    /// The position of the oldest reference in a ring.
    pub fn first_use(&mut self, newest: Link) -> Option<Span> {
        let oldest = *self.next(newest)?;
        self.slots.at(oldest / 2).map(|fixup| fixup.hole.span)
    }
}

impl Fixup {
    /// Replaces an awaited operand with the symbol's value.
    fn substitute(&mut self, right: bool, value: &Expr, width: u32) -> core::result::Result<(), Misfit> {
        let expr = &mut self.hole.expr;
        *if right { &mut expr.right } else { &mut expr.left } = value.left;
        let op = if right { expr.op } else { Op::Add };
        if matches!(op, Op::Add | Op::Subtract) || value.left == Base::None {
            expr.number = op.apply(expr.number, value.number, width)?;
        } else if !matches!(value.left, Base::Import(_)) {
            return Err(Misfit::TooComplex);
        }
        if expr.right == Base::None {
            expr.op = Op::Add;
        }
        Ok(())
    }

    fn waits(&self) -> bool {
        matches!(self.hole.expr.left, Base::Awaited(_)) || matches!(self.hole.expr.right, Base::Awaited(_))
    }
}

impl Emitter<'_> {
    /// Leaves a hole in the instruction or datum at `offset` of the current section.
    #[inline(never)]
    pub(super) fn leave(&mut self, hole: &Hole, offset: u32) -> Result {
        let mut fixup = Fixup { hole: *hole, section: self.sections.index, offset, next: [NONE; 2], spoiled: false };
        // A dialect may have held the value since before its symbol was defined.
        for (right, base) in [(false, hole.expr.left), (true, hole.expr.right)] {
            if let Some(value) = SymbolId::awaited(base).map(|id| self.value(id)).filter(|value| value.left != base) {
                fixup.substitute(right, &value, self.width()).blame(hole.span, self)?;
            }
        }
        if !fixup.waits() {
            return self.settle(&fixup);
        }
        let index = match self.fixups.slots.at_mut(self.fixups.free) {
            Some(slot) => core::mem::replace(&mut self.fixups.free, core::mem::replace(slot, fixup).next[0]),
            None => self.fixups.slots.push(fixup).blame(hole.span, self)?,
        };
        for (link, base) in [(index * 2, fixup.hole.expr.left), (index * 2 + 1, fixup.hole.expr.right)] {
            if let Some(newest) = SymbolId::awaited(base).and_then(|id| self.symbols.waiting(id)) {
                self.fixups.join(core::mem::replace(newest, link), link);
            }
        }
        Ok(())
    }

    /// Gives every reference in a ring its symbol's value. With no value, they are dropped.
    pub(super) fn wake(&mut self, newest: Link, value: Option<Expr>) {
        let width = self.width();
        let mut link = self.fixups.next(newest).map_or(NONE, |oldest| core::mem::replace(oldest, NONE));
        while let Some(slot) = self.fixups.slots.at_mut(link / 2) {
            let (index, right) = (link / 2, link % 2 == 1);
            link = if right { slot.next[1] } else { slot.next[0] };
            let substituted = slot.substitute(right, &value.unwrap_or_default(), width);
            slot.spoiled |= value.is_none() || substituted.is_err();
            let fixup = *slot;
            if !fixup.waits() {
                slot.next[0] = core::mem::replace(&mut self.fixups.free, index);
            }
            if substituted.blame(fixup.hole.span, self).is_ok() && !fixup.waits() && !fixup.spoiled {
                self.settle(&fixup).ok();
            }
        }
    }

    /// Fills a hole that waits for nothing more, or passes it on to the linker.
    fn settle(&mut self, &Fixup { hole: Hole { field, expr, span }, section, offset, .. }: &Fixup) -> Result {
        match self.site_at(section, offset).resolve(&expr, field.origin).blame(span, self)? {
            Some(number) => {
                let bits = pack(&field, number).blame(span, self)?;
                if field.packing == Packing::Pointer && bits as u8 == u8::MAX {
                    self.error(span, Fault::Caution(Cpu::Mos6502, objection::PAGE_WRAP));
                }
                self.patch(section, offset + u32::from(field.at), bits);
            }
            None if self.sections.is_dec => return Err(self.error(span, Fault::DecRelocation)),
            None => self.record(&Record::Relocation(Relocation { section: section.into(), offset, field, expr })),
        }
        Ok(())
    }
}
